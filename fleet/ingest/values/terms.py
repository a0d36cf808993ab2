"""Reads a lease's Term, which is its length: for a car as an end date, for an offer as months.

A Term with no unit is read in months, and the user is warned where it may be in years. Dates are
ordinals, or NaN where blank.

`table[key]` is a field's column, and `table.unreadable` logs a fault for each marked row. An
*offer* is a row of Lease Offers: a type of car that a lessor would lease for a term.
"""

from datetime import date

import numpy as np

from fleet.arrays import Flags, Floats
from fleet.findings import LEASING
from fleet.ingest.layout.cells import Cells
from fleet.ingest.layout.table import Table
from fleet.ingest.numerals import is_placeholder
from fleet.ingest.options import ReadOptions
from fleet.ingest.units import factor_of
from fleet.ingest.values.measures import read_measure, units_of
from fleet.months import first_day, month_of
from fleet.phrases import count, quoted

_DAYS_IN_A_MONTH = 365.25 / 12
_ROUNDING = 0.15  # of a month: 365 days and 26 weeks are whole months, but 45 days are not
_MOST_YEARS = 10  # a lease runs for no more years than this, so a larger figure is in months


def ends_with_terms(table: Table, starts: Floats, ends: Floats, options: ReadOptions) -> Floats:
    """Return each row's Lease End, or where that is blank, the end of its Term from its start."""
    if np.isnan(ends).all():
        needs_term = np.ones(len(table), bool)
    else:  # beside real ends, a Term with no Lease Start is only a remark
        needs_term = table["lease_end"].where(is_placeholder) & ~np.isnan(starts)
    if "term" not in table or not needs_term.any():
        return ends
    _blank_terms(table, ~needs_term)
    months = read_measure(table, "term", options)
    days = _terms_in_days(table, months)
    table.unreadable("term", (months > 0) & np.isnan(starts), "has no Lease Start to count from.")
    ends = ends.copy()
    for row in np.flatnonzero((starts > 0) & (months.round() > 0)).tolist():
        if np.isnan(days[row]):
            ends[row] = _last_day(date.fromordinal(int(starts[row])), round(months[row]))
        else:
            ends[row] = starts[row] + days[row] - 1
    # A 5 that was meant as years, and read as months, mostly gives a lease that has already ended.
    over = _may_be_years(table, months) & (ends < date.today().toordinal())
    _warn_of_terms_in_years(table, over, "were read in months, and so are over")
    return ends


def _blank_terms(table: Table, rows: Flags) -> None:
    """Blank the Term on the marked rows, so that one that is not needed can cause no error."""
    terms = table["term"]
    blank_code = len(terms.distinct)
    table.columns["term"] = Cells(np.where(rows, blank_code, terms.codes), [*terms.distinct, ""])


def _last_day(start: date, months: int) -> int:
    """Return the ordinal of the last day of a lease of so many months.

    One month from 15 January ends on 14 February. From 31 January it ends on February's last day.
    """
    month = month_of(start) + months
    same_day = first_day(month).toordinal() + start.day - 1
    return min(same_day, first_day(month + 1).toordinal()) - 1


def _terms_in_days(table: Table, months: Floats) -> Floats:
    """Return the days of each term that is given in days or weeks, and NaN for the others.

    `months` are the terms as they were read. Dividing by the unit's months gives back the typed
    figure, so that `90 days` is exactly 90 and not three calendar months.
    """
    units = units_of(table, "term")
    days_per_unit = units.map(lambda unit: factor_of(unit, "days", gallon=1) or np.nan, float)
    months_per_unit = units.map(lambda unit: factor_of(unit, "months", gallon=1) or np.nan, float)
    return np.asarray((months / months_per_unit * days_per_unit).round())


def offer_terms(table: Table, options: ReadOptions) -> Floats:
    """Return each offer's Term in months, and log those that are no whole number of them.

    A term in days or weeks is rounded to whole months, if it is near to that.
    """
    months = read_measure(table, "term", options).round(6)  # without float noise
    by_calendar = _terms_in_days(table, months) / _DAYS_IN_A_MONTH
    nearly_whole = np.abs(by_calendar - by_calendar.round()) <= _ROUNDING
    months = np.where(nearly_whole & (months % 1 > 0), by_calendar.round(), months)
    fault = "is not a whole number of months from 1 up."
    table.unreadable("term", (months < 1) | (months % 1 > 0), fault)
    return months


def without_doubtful_terms(table: Table, months: Floats, rents: Floats) -> Floats:
    """Return the offers' terms, with NaN for one that may be in years, and warn of those.

    Such a term is short, yet cheaper than a long one of the same car type and lessor. Read as
    months, it would be renewed again and again at a rate that no lessor gives.
    """
    doubtful = _may_be_years(table, months)
    type_and_lessor = Cells.zipped(table["type"], table["lessor"]).codes
    for row in np.flatnonzero(doubtful).tolist():
        longer = (type_and_lessor == type_and_lessor[row]) & (months > _MOST_YEARS)
        doubtful[row] = (rents[longer] > rents[row]).any()
    _warn_of_terms_in_years(table, doubtful, "are cheaper than longer ones, and were left out")
    return np.where(doubtful, np.nan, months)


def _may_be_years(table: Table, months: Floats) -> Flags:
    """Mark the terms of up to 10 with no unit, if another with no unit is over 11.

    In a column of 36, 60 and 5, the 5 may be years. If all are small, `read_measure` warns instead.
    """
    bare = units_of(table, "term").holds("")
    has_plain_months = (months[bare] > _MOST_YEARS + 1).any()
    return np.asarray(bare & (months <= _MOST_YEARS) & has_plain_months)


def _warn_of_terms_in_years(table: Table, rows: Flags, effect: str) -> None:
    """Warn that the marked rows' terms may be in years. `effect` says what became of them."""
    if not rows.any():
        return
    first = int(rows.argmax())
    term = quoted(table["term"][first]).strip('"')
    alert = (
        f"{quoted(table.header['term'].header)} may be in years on {count(int(rows.sum()), 'row')}"
        f' of {table.spec.name} (type "{term} years" or "{term} months")'
    )
    message = f"{alert}. Such terms {effect}."
    table.log.warn(table.place("term", first), "Doubtful unit", message, alert, LEASING)
