"""Separates dates from times of day, whether a table gives them in one column or in several.

A time of day is called a clock here. It is kept as text, such as `14:05 CST`, until `read_clock`
reads it. The dates are left for `dates` to read, since their order takes a whole column to settle.

A column is a `Cells`: `.apply` converts each of its `distinct` values, and `Cells.zipped` pairs
columns row by row. A *serial* is Excel's count of days from the workbook's `day_zero`.
"""

import re
from datetime import date, datetime, timedelta
from typing import Any, NamedTuple

from fleet.ingest.layout.cells import Cells, as_text, clean_cell
from fleet.ingest.layout.table import Table
from fleet.ingest.month_names import full_year, month_number

STAND_IN_YEAR = 2000  # stands in for a missing year, since it has a 29 February
MINUTES_PER_DAY = 1440
NOT_A_TIME = -1  # in place of a minute of the day
_SECONDS_PER_DAY = 86_400
_MISSING_YEAR = "0000"  # in a date that was put together from columns with no year
_LAST_EPOCH_YEAR = 1904  # Excel dates a bare time at its calendar's start, in 1899, 1900 or 1904
# The hour, the minute, the a or p of am or pm, and what follows, which may be a time zone.
_CLOCK = re.compile(
    r"(\d\d?)(?:[:.h]| h )(\d\d?)(?:[:.]\d\d(?:[.,:]\d+)?)? ?(?:([ap])\.? ?m\b\.?)? ?(.*)", re.I
)
# The date, hour, minute and zone of `20240302T140500Z`.
_RUN_TOGETHER = re.compile(r"(\d{8})[T ]?(\d\d)(\d\d)(?:\d\d)?(Z?)")
# The date, hour and minute of `02.03.2024 14.05` or `2024-03-02 1405`.
_CLOCK_WITH_NO_COLON = re.compile(r"(.*\d.*[-/. ]\w+) (\d\d?)(?:[.h]|(?<=\d\d))(\d\d)(?:\.\d\d)?")
_YEAR_LAST = re.compile(r"(.*) (\d{4})")
# `3/2`, `2-Mar` or `Mar 2`. One of the two groups is the separator.
_MONTH_AND_DAY = re.compile(r"\d\d?([-/. ])(?:\d\d?|[^\W\d_]+)\.?|[^\W\d_]+\.?([-/. ])\d\d?")
_FIRST_SERIAL, _LAST_SERIAL = 20_000, 80_000  # Excel's numbers for the years from 1954 to 2119
_FIRST_UNIX_TIME, _LAST_UNIX_TIME = 1e9, 1.9e9  # seconds, for the years from 2001 to 2030


class Clock(NamedTuple):
    """A time of day, with the time zone that was written after it."""

    minute: int | None  # of the day; None if the cell is blank, and NOT_A_TIME if it is unreadable
    zone: str = ""


class WholeDate(NamedTuple):
    """A date cell that has a year, if need be STAND_IN_YEAR."""

    value: Any
    had_no_year: bool


def date_and_clock(table: Table) -> tuple[Cells, Cells]:
    """Return each row's date and its clock from an Events table, both unread and maybe blank.

    A date comes from the first of these that has one: Time, Date, or Year, Month and Day. A clock
    comes from Hour and Minute, else Time, else Date.
    """
    dates, clocks = [], []
    if "hour" in table:
        clocks.append(Cells.zipped(table["hour"], table["minute"]).apply(_joined_clock))
    dated_elsewhere = "date" in table or "day" in table
    for key in ("time", "date"):
        if key in table:
            numbers_are_clocks = key == "time" and dated_elsewhere
            date_parts, clock_parts = _split_column(table, key, numbers_are_clocks)
            dates.append(date_parts)
            clocks.append(clock_parts)
    if "month" in table and "day" in table:
        dates.append(Cells.zipped(table["year"], table["month"], table["day"]).apply(_joined_date))
    if not clocks:
        clocks.append(table["time"])  # which is all blanks
    return _first_filled(dates), _first_filled(clocks)


def split_off_clock(table: Table, key: str) -> tuple[Cells, Cells]:
    """Return a date column's dates and its times of day, both unread."""
    dates, clocks = _split_column(table, key, numbers_are_clocks=False)
    return dates.apply(_trimmed), clocks


def _trimmed(day: Any) -> Any:
    """Return a date without what joined it to its time, such as a comma or a T."""
    return re.sub(r"(?<=\d)T$", "", day.strip(" ,:-'=\"")) if isinstance(day, str) else day


def _first_filled(columns: list[Cells]) -> Cells:
    """Return for each row the value of the first column that is not blank there."""
    filled = [column for column in columns if any(value != "" for value in column.distinct)]
    if len(filled) < 2:
        return (filled or columns)[0]
    return Cells.zipped(*filled).apply(_first_not_blank)


def _first_not_blank(values: tuple[Any, ...]) -> Any:
    for value in values:
        if value != "":
            return value
    return ""


def _split_column(table: Table, key: str, numbers_are_clocks: bool) -> tuple[Cells, Cells]:
    """Return a column's dates and its clocks. With `numbers_are_clocks`, 1405 means 14:05."""
    cells, day_zero = table[key], table.grid.calendar.day_zero
    dates: list[Any] = []
    clocks: list[str] = []
    for value in cells.distinct:
        # Nearly every cell of a long feed is text like `2024-03-02 14:05`, and takes this short
        # way: it is cut two characters before its first colon, unless a year may come last.
        # That would show as a space before the last four characters, as in `Mar 2 14:05 2024`.
        cut = value.find(":") - 2 if type(value) is str else 0
        if cut > 0 and value[-5:-4] != " ":
            day, clock = value[:cut], value[cut:]
        else:
            day, clock = _split_cell(clean_cell(value), day_zero, numbers_are_clocks)
        dates.append(day)
        clocks.append(clock)
    return cells.recoded(dates), cells.recoded(clocks)


def _split_cell(value: Any, day_zero: int, numbers_are_clocks: bool) -> tuple[Any, str]:
    """Return the date and the clock in a cell of any form, with "" for one that it lacks."""
    if isinstance(value, datetime):
        value += timedelta(seconds=0.5)  # Excel's 14:05 may be a hair short of it
        day = value.date() if value.year > _LAST_EPOCH_YEAR else ""
        return day, f"{value.hour}:{value.minute}"
    if isinstance(value, date):
        return value, ""
    text = as_text(value / timedelta(days=1) if isinstance(value, timedelta) else value)
    if run_together := _RUN_TOGETHER.fullmatch(text):
        day, hour, minute, zone = run_together.groups()
        return day, f"{hour}:{minute} {zone}"
    if numbers_are_clocks and text.isdigit() and len(text) <= 6:
        digits = text.zfill(4 if len(text) <= 4 else 6)  # HHMM or HHMMSS
        return "", f"{digits[:2]}:{digits[2:4]}"
    if re.fullmatch(r"(?:0|\d{5,10})(?:[.,]\d+)?", text):  # as 0.58, 45353.58 or 1709388300
        return _split_number(float(text.replace(",", ".")), day_zero) or (text, "")
    if ":" in text:
        return _split_at_colon(text)
    if no_colon := _CLOCK_WITH_NO_COLON.fullmatch(text):
        day, hour, minute = no_colon.groups()
        # The date must be whole without the last number, which in `Sat Mar 2 2024` is the year.
        if len(re.findall(r"\w+", day)) > 2 and not day[:3].isalpha():
            return day, f"{hour}:{minute}"
    if numbers_are_clocks and _CLOCK.fullmatch(text):
        return "", text
    return text, ""


def _split_at_colon(text: str) -> tuple[str, str]:
    """Return the date and the clock of text whose first colon follows the hour."""
    cut = max(text.find(":") - 2, 0)
    day, clock = text[:cut], text[cut:]
    year_last = _YEAR_LAST.fullmatch(clock)  # as in `Mar 2 14:05 2024`
    if day and year_last:
        return day + year_last[2], year_last[1]
    return day, clock


def _split_number(number: float, day_zero: int) -> tuple[Any, str] | None:
    """Return the date and the clock of a Unix time, an Excel serial or a fraction of a day.

    Return None for any other number.
    """
    zone = ""
    if _FIRST_UNIX_TIME <= number < _LAST_UNIX_TIME:
        number /= _SECONDS_PER_DAY
        day_zero, zone = date(1970, 1, 1).toordinal(), "UTC"
    elif not (number < 1 or _FIRST_SERIAL <= number < _LAST_SERIAL):
        return None
    days, minute = divmod(round(number * _SECONDS_PER_DAY) // 60, MINUTES_PER_DAY)
    is_bare_date = days and not minute and not zone
    day = date.fromordinal(day_zero + days) if days else ""
    clock = "" if is_bare_date else f"{minute // 60}:{minute % 60} {zone}"
    return day, clock


def _joined_date(cells: tuple[Any, ...]) -> str:
    """Return a date such as `2024-3-2` from the cells of its year, month and day."""
    year, month, day = map(as_text, cells)
    if not month and not day:
        return ""
    whole_year = full_year(year.zfill(2)) if year.isdigit() else _MISSING_YEAR
    number = month if month.isdigit() else month_number(month.lower())
    return f"{whole_year}-{number}-{day}"


def _joined_clock(cells: tuple[Any, ...]) -> str:
    """Return a clock from the cells of its hour and minute. The hour's may hold the whole time."""
    hour, minute = map(as_text, cells)
    if not hour:
        return ""
    if minute:
        return f"{hour}:{minute}"
    if len(hour) <= 2:
        return f"{hour}:00"
    _, clock = _split_cell(cells[0], 0, numbers_are_clocks=True)
    return clock


def with_a_year(value: Any) -> WholeDate:
    """Return a date cell, put in STAND_IN_YEAR if it has only a month and a day."""
    if not isinstance(value, str):
        return WholeDate(value, had_no_year=False)
    text = _trimmed(value)
    if text.startswith(f"{_MISSING_YEAR}-"):
        return WholeDate(f"{STAND_IN_YEAR}{text.removeprefix(_MISSING_YEAR)}", had_no_year=True)
    if month_and_day := _MONTH_AND_DAY.fullmatch(text):
        separator = month_and_day[1] or month_and_day[2]
        return WholeDate(f"{text}{separator}{STAND_IN_YEAR}", had_no_year=True)
    return WholeDate(text, had_no_year=False)


def read_clock(text: str) -> Clock:
    """Return the time of day and the zone in text such as `14:05`, `2.05 pm` or `14h05 UTC`."""
    if not text.strip():
        return Clock(None)
    parts = _CLOCK.fullmatch(text.strip(' "').lstrip("T "))
    if not parts:
        return Clock(NOT_A_TIME)
    hour, minute, am_or_pm, zone = int(parts[1]), int(parts[2]), parts[3], parts[4]
    if am_or_pm and hour <= 12:
        hour %= 12
        if am_or_pm.lower() == "p":
            hour += 12
    minute_of_day = 60 * hour + minute
    possible = minute < 60 and minute_of_day <= MINUTES_PER_DAY  # 24:00 is allowed
    return Clock(minute_of_day if possible else NOT_A_TIME, zone)
