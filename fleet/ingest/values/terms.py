"""A lease's term: the end that it gives a car, and the months that it gives an offer."""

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
_MOST_YEARS = 10  # that a lease runs, so a larger figure is in months


def ends_with_terms(table: Table, starts: Floats, ends: Floats, options: ReadOptions) -> Floats:
    """Return each row's Lease End, or where that is blank, the end of its Term."""
    open_rows = table["lease_end"].where(is_placeholder) | np.isnan(ends).all()
    if not np.isnan(ends).all():
        open_rows &= ~np.isnan(starts)  # beside real ends, a Term alone is only a remark
    if "term" not in table or not open_rows.any():
        return ends
    terms = table["term"]
    blanked = np.where(open_rows, terms.codes, len(terms.distinct))
    table.columns["term"] = Cells(blanked, [*terms.distinct, ""])
    months = read_measure(table, "term", options)
    days = _days_of(table, months)
    table.unreadable("term", (months > 0) & np.isnan(starts), "has no Lease Start to count from.")
    ends = ends.copy()
    for at in np.flatnonzero((starts > 0) & (months.round() > 0)).tolist():
        start = date.fromordinal(int(starts[at]))
        by_days = starts[at] + days[at] - 1
        ends[at] = _last_day(start, round(months[at])) if np.isnan(by_days) else by_days
    over = _may_be_years(table, months) & (ends < date.today().toordinal())
    _ask_if_years(table, over, "were read in months, and so are over")
    return ends


def _last_day(start: date, months: int) -> int:
    """Return the day before the start's date comes round, or the end of a month that lacks it."""
    month = month_of(start) + months
    return min(first_day(month).toordinal() + start.day - 2, first_day(month + 1).toordinal() - 1)


def _days_of(table: Table, months: Floats) -> Floats:
    """Return the days of each term that is given in days or weeks, and NaN for the others."""
    units = units_of(table, "term")
    days_each = units.map(lambda unit: factor_of(unit, "days", 1) or np.nan, float)
    months_each = units.map(lambda unit: factor_of(unit, "months", 1) or np.nan, float)
    return np.asarray((months / months_each * days_each).round())


def offer_terms(table: Table, options: ReadOptions) -> Floats:
    """Return each offer's Term in months. One in days or weeks is rounded, if that is near."""
    months = read_measure(table, "term", options).round(6)
    by_calendar = _days_of(table, months) / _DAYS_IN_A_MONTH
    near = np.abs(by_calendar - by_calendar.round()) <= _ROUNDING
    months = np.where(near & (months % 1 > 0), by_calendar.round(), months)
    fault = "is not a whole number of months from 1 up."
    table.unreadable("term", (months < 1) | (months % 1 > 0), fault)
    return months


def offers_in_doubt(table: Table, months: Floats, rents: Floats) -> Floats:
    """Return the terms, with NaN for one that may be in years: short, yet cheaper than a long one.

    Read as months, it would be renewed again and again at a rate that no lessor gives.
    """
    suspects = _may_be_years(table, months)
    quotes = Cells.zipped(table["type"], table["lessor"]).codes
    for at in np.flatnonzero(suspects).tolist():
        longer = (quotes == quotes[at]) & (months > _MOST_YEARS)
        suspects[at] = (rents[longer] > rents[at]).any()
    _ask_if_years(table, suspects, "are cheaper than longer ones, and were left out")
    return np.where(suspects, np.nan, months)


def _may_be_years(table: Table, months: Floats) -> Flags:
    """Mark the small figures with no unit, in a column whose others are plainly months."""
    bare = units_of(table, "term").holds("")
    return np.asarray(bare & (months <= _MOST_YEARS) & (months[bare] > _MOST_YEARS + 1).any())


def _ask_if_years(table: Table, rows: Flags, effect: str) -> None:
    if not rows.any():
        return
    at = int(rows.argmax())
    term = quoted(table["term"][at]).strip('"')
    alert = (
        f"{quoted(table.header['term'].header)} may be in years on {count(int(rows.sum()), 'row')}"
        f' of {table.spec.name} (type "{term} years" or "{term} months")'
    )
    message = f"{alert}. Such terms {effect}."
    table.log.warn(table.place("term", at), "Doubtful unit", message, alert, LEASING)
