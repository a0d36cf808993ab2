"""A column of dates: which of its readings is meant, and whether each day is possible."""

import re
from collections.abc import Callable
from datetime import date, timedelta
from typing import Any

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
from fleet.ingest.options import DATE_ORDERS
from fleet.months import first_day
from fleet.phrases import listing, quoted

_SHIPPING_YEARS = (1980, 2069)
_LEASE_YEARS = (1950, 2199)
# Systems that must have a date use the ends of their calendars for none.
_CALENDAR_ENDS = (date(1901, 1, 1).toordinal(), date(2099, 1, 1).toordinal())
_UNIX_ZERO = date(1970, 1, 1).toordinal()
_NO_END = re.compile(r"m[2t]m|month(?:tomonth|ly)|evergreen|open(?:ended)?|owned|never|noend\w*")
_TIGHTER = 4  # an order that spreads the dates over this many times the days is not the one meant
_FAR = 365  # days; a date that is further from its row's other one is as bad as none
_WORDS = {
    "dmy": "day before month",
    "mdy": "month before day",
    "ymd": "year first",
    "julian": "year and the day's number",
}


def read_dates(table: Table, key: str, order: str | None) -> Floats:
    """A field's dates as ordinals, NaN where blank or bad."""
    if key not in table:
        return np.full(len(table), np.nan)
    cells, day_zero = table[key], table.grid.calendar.day_zero
    years = _SHIPPING_YEARS if key in ("ship_date", "order_date") else _LEASE_YEARS
    packed = _is_packed(cells.distinct, day_zero, years[1])
    if key != "ship_date":
        cells = _as_days(table, key, packed)
    found = np.array([readings(each, day_zero, packed) for each in cells.distinct], float)
    found = found.reshape(-1, len(DATE_ORDERS))
    possible = _within(found, years)
    if years is _SHIPPING_YEARS:
        possible |= _runs_on(found, possible)
    is_date = np.isfinite(found)[cells.codes].any(axis=1)
    days = dict(zip(DATE_ORDERS, np.where(possible, found, np.nan)[cells.codes].T, strict=True))
    readable = np.asarray(possible[cells.codes].any(axis=1))
    if not readable.all():
        retype = "Type it as in 2024-01-31."
        table.unreadable(key, ~is_date & ~cells.where(_is_no_date), f"is not a date. {retype}")
        fault = f"is not a date from {years[0]} to {years[1]}. {retype}"
        table.unreadable(key, is_date & ~readable & ~cells.where(_is_no_date), fault)
    order, rivals = _order(days, order, key == "ship_date")
    _ask(cells, rivals, lambda at: table.place(key, at), table.log)
    table.year_first |= order == "ymd"
    fault = (
        f"is not a date with the {_WORDS[order]}, as this column is read. "
        "Retype it as in 2024-01-31."
    )
    table.unreadable(key, readable & np.isnan(days[order]), fault)
    _warn_of_swapped_dates(table, key, days["dmy"], days["mdy"])
    return np.array(days[order])


def _as_days(table: Table, key: str, packed: bool) -> Cells:
    """A month is its last day, or a lease's first. What stands for no date is blank."""

    def as_day(value: Any) -> Any:
        days = [x for x in readings(value, table.grid.calendar.day_zero, packed) if x > 0]
        if _NO_END.fullmatch(squeeze(str(value))):
            return ""
        if days:
            real = any(_CALENDAR_ENDS[0] < x < _CALENDAR_ENDS[1] and x != _UNIX_ZERO for x in days)
            return value if real else ""
        (period,) = parse_periods([re.sub(r"^(\d\d?)/(\d\d)$", r"\1/20\2", as_text(value))])
        has_day = len(re.findall(r"\d+|[a-z]{3,}", as_text(value).lower())) > 2
        if not period or not period.has_year or has_day or key == "order_date":
            return value
        if period.months > 1 and key != "qualification_due":  # which is stencilled as a year
            return value
        after = first_day(period.start + period.months)
        return first_day(period.start) if key == "lease_start" else after - timedelta(1)

    cells = _with_months_as_text(table, key)
    days = Cells(cells.codes, list(map(as_day, cells.distinct)))
    if (blanked := days.holds("") & ~cells.holds("")).any():
        at = int(blanked.argmax())
        message = f"{quoted(cells[at])} stands for no date, so it and its like were read as blank."
        table.log.note(table.place(key, at), "No date", message)
    return days


def _with_months_as_text(table: Table, key: str) -> Cells:
    """Turn a date that Excel shows as a month, and stores as its 1st, back into that month."""
    cells = table[key]
    firsts = cells.where(lambda value: isinstance(value, date) and value.day == 1)
    if key in ("order_date", "lease_start") or not firsts.any():
        return cells
    month_cells, column = table.grid.month_cells(), table.header[key].index
    values = cells.map(lambda value: value).tolist()
    for at in np.flatnonzero(firsts).tolist():
        if (int(table.rows[at]), column) in month_cells:
            values[at] = f"{values[at]:%Y-%m}"
    return Cells.of(values)


def read_event_dates(
    cells: Cells, order: str | None, place: Callable[[str, int], Place], log: Log
) -> Floats:
    """Those of all the files together, since one day's file cannot show the order."""
    day_zero = Calendar().day_zero
    packed = _is_packed(cells.distinct, day_zero, _SHIPPING_YEARS[1])
    found = np.array([readings(each, day_zero, packed) for each in cells.distinct], float)
    found[~_within(found, _SHIPPING_YEARS)] = np.nan
    days = dict(zip(DATE_ORDERS, found.T, strict=True))
    order, rivals = _order(days, order, True)
    rivals = {name: each[cells.codes] for name, each in rivals.items()}
    _ask(cells, rivals, lambda at: place("date", at), log)
    return np.asarray(days[order][cells.codes])


def read_dates_near(cells: Cells, others: Floats, day_zero: int) -> Floats:
    """Return the dates in the order of day and month that puts them nearest to each row's other.

    What is no date, such as `In transit`, is NaN.
    """
    packed = _is_packed(cells.distinct, day_zero, _SHIPPING_YEARS[1])
    found = np.array([readings(value, day_zero, packed) for value in cells.distinct], float)
    found = found.reshape(-1, len(DATE_ORDERS))
    found[(found < date(_SHIPPING_YEARS[0], 1, 1).toordinal()) | (found >= _CALENDAR_ENDS[1])] = (
        np.nan
    )
    days = found[cells.codes]
    distance = np.fmin(np.abs(days - others[:, None]), _FAR)
    return np.array(days[:, distance.sum(axis=0).argmin()])


def dates_in(cells: Cells, day_zero: int) -> Floats:
    """Return the dates of a column that no header speaks for. A bare number is none."""
    texts = ["" if digits_of(value) else value for value in cells.distinct]
    found = np.array([readings(value, day_zero, False) for value in texts], float)
    found = found.reshape(-1, len(DATE_ORDERS))
    found[~_within(found, _LEASE_YEARS)] = np.nan
    return np.array(found[cells.codes, np.isnan(found).sum(axis=0).argmin()])


def _within(days: Floats, years: tuple[int, int]) -> Flags:
    return (days >= date(years[0], 1, 1).toordinal()) & (days <= date(years[1], 12, 31).toordinal())


def _runs_on(found: Floats, possible: Flags) -> Flags:
    """A projection may go on past the last year, as long as it leaves no year out."""
    sure = found[np.ptp(found, axis=1) == 0, 0]
    last = found[possible].max(initial=0)
    for day in np.sort(sure[sure > last]).tolist():
        last = day if day - last <= 366 else last
    return np.asarray((found > found[possible].max(initial=0)) & (found <= last))


def _is_no_date(value: Any) -> bool:
    """Or one that is told of elsewhere. SAP and IBM i write zeros for a blank."""
    zeros = isinstance(value, str) and re.fullmatch(r"0[0./-]*", value) is not None
    return zeros or value in (0, timedelta(0)) or is_placeholder(value) or type(value) is BrokenCell


def _is_packed(values: list[Any], day_zero: int, last_year: int) -> bool:
    """Whether enough short numbers are no serial of a likely day to be more than slips."""
    short = [int(digits) for digits in map(digits_of, values) if 5 <= len(digits) <= 6]
    no_serials = (
        ~_within(np.array(short, float) + day_zero, (_SHIPPING_YEARS[0], last_year))
    ).sum()
    return bool(no_serials and 5 * no_serials >= len(values) - 1)


def _order(
    days: dict[str, Floats], given: str | None, bunched: bool
) -> tuple[str, dict[str, Floats]]:
    """The order that reads the most dates, and does not scatter them over the years.

    Also gives the days under each order that does as well, if there are several.
    """
    read = {order: int((~np.isnan(each)).sum()) for order, each in days.items()}
    under_all = int((~np.isnan(sum(days.values()))).sum())
    if given and (read[given] > under_all or max(read.values()) == under_all):
        return given, {}  # it has no say in a column whose form it does not describe
    if not any(read.values()):
        return "mdy", {}
    span = {x: np.nanmax(days[x]) - np.nanmin(days[x]) for x in days if read[x]}
    # The orders that exports seldom use must not win by a mistyped date or two.
    near = [order for order in span if read[order] >= 0.9 * max(read.values())]
    usual = [order for order in near if order in ("dmy", "mdy")]
    usual = [order for order in usual if read[order] == max(read[each] for each in usual)]
    rare = [x for x in near if x not in ("dmy", "mdy") and read[x] > under_all]
    if usual and rare:
        wide, other = (min(span[order] for order in group) for group in (usual, rare))
        if wide > max(365, _TIGHTER * other):
            usual = []
        elif other > max(365, _TIGHTER * wide) or other == 0 or not bunched:
            rare = []
    rivals = usual + [x for x in rare if read[x] == max(read[each] for each in rare + usual)]
    doubtful = (np.ptp([days[order] for order in rivals], axis=0) > 0).any()
    best = rivals[-1] if rivals == usual else rivals[0]
    return best, {order: days[order] for order in rivals if doubtful}


def _ask(cells: Cells, days: dict[str, Floats], place: Callable[[int], Place], log: Log) -> None:
    if not days:
        return
    at = int((np.ptp(list(days.values()), axis=0) > 0).argmax())
    meanings = {date.fromordinal(int(each[at])): order for order, each in reversed(days.items())}
    choices = (f"--date-order {order} for {day.day} {day:%B %Y}" for day, order in meanings.items())
    message = (
        f"{quoted(cells[at])} can be read in more than one way. "
        f"Add {listing(sorted(choices), last='or')}."
    )
    log.refuse(place(at), "Date order", message)


def _warn_of_swapped_dates(table: Table, key: str, dmy: Floats, mdy: Floats) -> None:
    """Excel in the wrong locale turns 03/04 into the wrong date, and leaves 13/04 as text."""
    real = [value for value in table[key].distinct if isinstance(value, date)]
    one_sided = np.isnan(dmy) != np.isnan(mdy)
    never_doubtful = not (np.abs(dmy - mdy) > 0).any()
    if len(real) >= 5 and one_sided.any() and never_doubtful and all(x.day <= 12 for x in real):
        table.log.warn(
            table.place(key, int(one_sided.argmax())),
            "Date order",
            "Every date with a day above 12 is text and the others are real dates, so Excel may "
            "have swapped their days and months. Check them against the original export.",
            alert="Excel may have swapped days and months",
        )
