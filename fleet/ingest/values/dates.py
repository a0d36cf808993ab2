"""Reads a column of dates as ordinals (`date.toordinal`), with NaN where there is none.

Each cell is read in every order of day, month and year, and each result is a reading. Readings
outside the likely years are dropped, and `date_order` chooses one order for the whole column.

A short number is an Excel serial, counted from the workbook's `day_zero`, unless the column is
packed: that is, its dates are digits run together, such as 240131.

A column is a `Cells`: its `distinct` values, and `codes`, each row's index among them. So each
value is read once, and `[cells.codes]` spreads the results over the rows. `table.unreadable` logs a
fault for each marked row.
"""

import re
from collections.abc import Callable
from datetime import date, timedelta
from typing import Any, NamedTuple

import numpy as np

from fleet.arrays import Flags, Floats
from fleet.ingest.date_forms import digits_of, readings
from fleet.ingest.files.grid import BrokenCell, Calendar
from fleet.ingest.layout.cells import Cells, as_text
from fleet.ingest.layout.table import Table
from fleet.ingest.log import Log, Place
from fleet.ingest.month_names import parse_periods
from fleet.ingest.names import squeeze
from fleet.ingest.numerals import is_placeholder
from fleet.ingest.values.date_order import ask_for_order, choose_order
from fleet.months import first_day
from fleet.options.reading import DATE_ORDERS
from fleet.phrases import quoted


class _Years(NamedTuple):
    """The years in which a kind of date is believed, both included."""

    first: int
    last: int


_SHIPPING_YEARS = _Years(1980, 2069)
_LEASE_YEARS = _Years(1950, 2199)
# Systems that must have a date use an end of their calendar for none, or the start of Unix time.
_CALENDAR_START, _CALENDAR_END = date(1901, 1, 1).toordinal(), date(2099, 1, 1).toordinal()
_UNIX_ZERO = date(1970, 1, 1).toordinal()
# Words in a date column for a lease with no end. MTM and M2M are month to month.
_NO_END = re.compile(r"m[2t]m|month(?:tomonth|ly)|evergreen|open(?:ended)?|owned|never|noend\w*")
_FAR = 365  # days; in `read_dates_near`, a date this far off counts the same as an unreadable one
_LONGEST_YEAR = 366  # days
_SLIP_RARITY = 5  # typing slips spoil fewer than one value in this many
_FEWEST_SWAPPED = 5  # fewer dates than this may all fall on days 1 to 12 by chance
_ORDERS_IN_WORDS = {
    "dmy": "day before month",
    "mdy": "month before day",
    "ymd": "year first",
    "julian": "year and the day's number",
}


def read_dates(table: Table, key: str, order: str | None) -> Floats:
    """Return a field's dates as ordinals, NaN where blank or bad. `order` is the user's, if any.

    Bad cells are logged. If the dates start with the year, `table.year_first` is set.
    """
    if key not in table:
        return np.full(len(table), np.nan)
    cells, day_zero = table[key], table.grid.calendar.day_zero
    is_shipping = key in ("ship_date", "order_date")
    years = _SHIPPING_YEARS if is_shipping else _LEASE_YEARS
    packed = _is_packed(cells.distinct, day_zero, years.last)
    if key != "ship_date":  # a shipment has a day, but a lease may end in `Jun 2027` or never
        cells = _with_months_and_blanks_settled(table, key, packed)

    # Read each value in every order, and mark the readings that fall in the likely years.
    candidates = _all_readings(cells.distinct, day_zero, packed)
    possible = _within(candidates, years)
    if is_shipping:
        possible |= _projected_past_last_year(candidates, possible)
    readable = np.asarray(possible.any(axis=1))[cells.codes]
    if not readable.all():
        is_date = np.asarray(np.isfinite(candidates).any(axis=1))[cells.codes]
        _log_bad_dates(table, key, ~readable & ~cells.where(_is_blank_or_error), is_date, years)

    # Choose one order for the column, and log the dates that only another order can read.
    days_by_order = _by_order(np.where(possible, candidates, np.nan)[cells.codes])
    order, rivals = choose_order(days_by_order, order, close_together=key == "ship_date")
    if rivals:
        days_by_rival = {rival: days_by_order[rival] for rival in rivals}
        ask_for_order(cells, days_by_rival, lambda row: table.place(key, row), table.log)
    table.year_first |= order == "ymd"
    fault = (
        f"is not a date with the {_ORDERS_IN_WORDS[order]}, as this column is read. "
        "Retype it as in 2024-01-31."
    )
    table.unreadable(key, readable & np.isnan(days_by_order[order]), fault)
    _warn_of_swapped_dates(table, key, days_by_order["dmy"], days_by_order["mdy"])
    return np.array(days_by_order[order])


def _log_bad_dates(table: Table, key: str, bad: Flags, is_date: Flags, years: _Years) -> None:
    """Log each `bad` row as no date at all or, where `is_date`, as one outside the likely years."""
    retype = "Type it as in 2024-01-31."
    table.unreadable(key, bad & ~is_date, f"is not a date. {retype}")
    fault = f"is not a date from {years.first} to {years.last}. {retype}"
    table.unreadable(key, bad & is_date, fault)


def read_event_dates(
    cells: Cells, order: str | None, place: Callable[[str, int], Place], log: Log
) -> Floats:
    """Return the dates of tracking events as ordinals, NaN where bad.

    `cells` are those of all the files together, since one day's file cannot show the order.
    """
    day_zero = Calendar().day_zero
    packed = _is_packed(cells.distinct, day_zero, _SHIPPING_YEARS.last)
    candidates = _all_readings(cells.distinct, day_zero, packed)
    candidates[~_within(candidates, _SHIPPING_YEARS)] = np.nan
    days_by_order = _by_order(candidates)
    order, rivals = choose_order(days_by_order, order, close_together=True)
    if rivals:
        days_by_rival = {rival: days_by_order[rival][cells.codes] for rival in rivals}
        ask_for_order(cells, days_by_rival, lambda row: place("date", row), log)
    return np.asarray(days_by_order[order][cells.codes])


def read_dates_near(cells: Cells, others: Floats, day_zero: int) -> Floats:
    """Return the dates as ordinals, read in the order that puts them nearest to `others`.

    `others` is another date of each row. What is no date, such as `In transit`, is NaN.
    """
    packed = _is_packed(cells.distinct, day_zero, _SHIPPING_YEARS.last)
    candidates = _all_readings(cells.distinct, day_zero, packed)
    too_early = candidates < date(_SHIPPING_YEARS.first, 1, 1).toordinal()
    candidates[too_early | (candidates >= _CALENDAR_END)] = np.nan
    days = candidates[cells.codes]
    distance = np.fmin(np.abs(days - others[:, None]), _FAR)
    return np.array(days[:, distance.sum(axis=0).argmin()])


def dates_in(cells: Cells, day_zero: int) -> Floats:
    """Return the ordinals of any dates in a column that is not known to hold dates.

    They are read in the order that reads the most. A bare number is not taken for a date.
    """
    texts = ["" if digits_of(value) else value for value in cells.distinct]
    candidates = _all_readings(texts, day_zero, packed=False)
    candidates[~_within(candidates, _LEASE_YEARS)] = np.nan
    return np.array(candidates[cells.codes, np.isnan(candidates).sum(axis=0).argmin()])


def _all_readings(values: list[Any], day_zero: int, packed: bool) -> Floats:
    """Return ordinals with a row for each value and a column for each of DATE_ORDERS."""
    ordinals = np.array([readings(value, day_zero, packed) for value in values], float)
    return ordinals.reshape(-1, len(DATE_ORDERS))


def _by_order(candidates: Floats) -> dict[str, Floats]:
    return dict(zip(DATE_ORDERS, candidates.T, strict=True))


def _within(days: Floats, years: _Years) -> Flags:
    first, last = date(years.first, 1, 1), date(years.last, 12, 31)
    return (days >= first.toordinal()) & (days <= last.toordinal())


def _projected_past_last_year(candidates: Floats, possible: Flags) -> Flags:
    """Mark the readings after the last likely year that follow on with no gap of over a year.

    A made-up history that runs from 2060 to 2075 is thus read whole, while a lone 2204 is still a
    slip. Only dates that every order reads alike count as following on.
    """
    unambiguous = candidates[np.ptp(candidates, axis=1) == 0, 0]
    last_possible = reached = candidates[possible].max(initial=0)
    for day in np.sort(unambiguous[unambiguous > last_possible]).tolist():
        if day - reached > _LONGEST_YEAR:
            break
        reached = day
    return np.asarray((candidates > last_possible) & (candidates <= reached))


def _is_blank_or_error(value: Any) -> bool:
    """Tell whether a cell stands for a blank, or is an error cell, which has its own message.

    SAP and IBM i write zeros for a blank date.
    """
    zeros = isinstance(value, str) and re.fullmatch(r"0[0./-]*", value) is not None
    return zeros or value in (0, timedelta(0)) or is_placeholder(value) or type(value) is BrokenCell


def _is_packed(values: list[Any], day_zero: int, last_year: int) -> bool:
    """Tell whether a column's numbers of five or six digits are dates run together, like 240131.

    As an Excel serial, 240131 would be in the year 2557. So a column is packed if about a fifth or
    more of its values would be serials outside the likely years.
    """
    short_numbers = [int(digits) for digits in map(digits_of, values) if 5 <= len(digits) <= 6]
    as_serials = np.array(short_numbers, float) + day_zero
    unlikely = (~_within(as_serials, _Years(_SHIPPING_YEARS.first, last_year))).sum()
    return bool(unlikely and _SLIP_RARITY * unlikely >= len(values) - 1)


def _with_months_and_blanks_settled(table: Table, key: str, packed: bool) -> Cells:
    """Return a field's cells with each month as a day, and blanks for what stands for no date.

    Words such as `Evergreen` stand for no date, as do dates such as 9999-12-31.
    """
    day_zero = table.grid.calendar.day_zero

    def settled(value: Any) -> Any:
        if _NO_END.fullmatch(squeeze(str(value))):
            return ""
        days = [day for day in readings(value, day_zero, packed) if day > 0]
        if not days:
            return _day_for_month(value, key) or value
        is_real = any(_CALENDAR_START < day < _CALENDAR_END and day != _UNIX_ZERO for day in days)
        return value if is_real else ""

    typed = _with_months_as_text(table, key)
    cells = Cells(typed.codes, list(map(settled, typed.distinct)))
    blanked = cells.holds("") & ~typed.holds("")
    if blanked.any():
        row = int(blanked.argmax())
        message = f"{quoted(typed[row])} stands for no date, so it and its like were read as blank."
        table.log.note(table.place(key, row), "No date", message)
    return cells


def _day_for_month(value: Any, key: str) -> date | None:
    """Return the day that a month such as `Jun 2027` or `6/27` stands for, or None for no month.

    That is the month's first day for a Lease Start, and otherwise its last. An Order Date must name
    its day. A year or a quarter will do only for Qualification Due, the tank's next inspection.
    """
    text = as_text(value)
    (period,) = parse_periods([re.sub(r"^(\d\d?)/(\d\d)$", r"\1/20\2", text)])
    has_day = len(re.findall(r"\d+|[a-z]{3,}", text.lower())) > 2
    if not period or not period.has_year or has_day or key == "order_date":
        return None
    if period.months > 1 and key != "qualification_due":  # a car's stencil gives only its year
        return None
    if key == "lease_start":
        return first_day(period.start)
    return first_day(period.start + period.months) - timedelta(1)


def _with_months_as_text(table: Table, key: str) -> Cells:
    """Return a field's cells, with `2027-06` for a date that Excel shows as only that month.

    Excel stores such a month as its 1st, which is not when a lease of that month ends.
    """
    cells = table[key]
    on_the_first = cells.where(lambda value: isinstance(value, date) and value.day == 1)
    if key in ("order_date", "lease_start") or not on_the_first.any():
        return cells
    month_cells, column = table.grid.month_cells(), table.header[key].index
    values = cells.map(lambda value: value).tolist()
    for row in np.flatnonzero(on_the_first).tolist():
        if (int(table.rows[row]), column) in month_cells:
            values[row] = f"{values[row]:%Y-%m}"
    return Cells.of(values)


def _warn_of_swapped_dates(table: Table, key: str, dmy: Floats, mdy: Floats) -> None:
    """Warn if Excel seems to have opened the dates in the wrong locale.

    It then turns 03/04 into the wrong date, and leaves 13/04 as text. `dmy` and `mdy` are each
    row's date in those two orders.
    """
    converted = [value for value in table[key].distinct if isinstance(value, date)]
    all_swappable = len(converted) >= _FEWEST_SWAPPED and all(day.day <= 12 for day in converted)
    fits_one_order = np.isnan(dmy) ^ np.isnan(mdy)  # text such as 13/04/2025
    has_ambiguous_text = (np.abs(dmy - mdy) > 0).any()
    if all_swappable and fits_one_order.any() and not has_ambiguous_text:
        table.log.warn(
            table.place(key, int(fits_one_order.argmax())),
            "Date order",
            "Every date with a day above 12 is text and the others are real dates, so Excel may "
            "have swapped their days and months. Check them against the original export.",
            alert="Excel may have swapped days and months",
        )
