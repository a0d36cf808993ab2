"""Works out every day that one cell could mean, as Excel, exports and people write dates.

`03/04/25` is a different day in each date order, so `readings` returns them all, and the caller
chooses one order for the whole column. An order is named by its parts: dmy is day, month, year.
Days are ordinals, as `date.toordinal` gives them. A *serial* is Excel's count of days, such as
45720, and a *packed* date has its digits run together, as 250304.
"""

import math
import re
from datetime import date, timedelta
from typing import Any, NamedTuple

from fleet.ingest.month_names import FILLERS, full_year, month_number
from fleet.ingest.names import plain

# These patterns are for text in lower case. A zone is like `cst`, `america/chicago` or `-06:00`.
_ZONE = r"(?:[a-z]{1,5}|[a-z]+/[a-z_/]+|(?:utc|gmt)? ?[-+]\d\d?:?(?:\d\d)?)"
# `14:05:30`, `14.05`, `14h05`, or the 2 of `2 pm`
_CLOCK = (
    r"\d\d?(?::\d\d){1,2}(?:[.,:]\d+)?|\d\d?\.\d\d(?:\.\d\d(?:[.,]\d+)?)?|\d\d? ?h(?: ?\d\d)?"
    r"|\d\d?(?= ?[ap]\.? ?m)"
)
# The time of day after a date: what joins the two (such as `t` or `, at `), the clock, any AM or PM
# and any time zone. Only a year may follow, as in `mar 2 14:05 2024`.
_TIME = re.compile(
    rf"(?<=\d)(?:t|,? (?:at |a las? |a |- )?|(?<=\d{{4}}):|(?<=-\d\d-\d\d)-)(?:{_CLOCK})"
    rf" ?(?:[ap]\.? ?m\.?)? ?(?:{_ZONE}\.?)?(?: \(.*\)| [a-z]{{3,4}})?(?=$| \d{{4}}$)"
)
# A serial or a packed date, with or without a time after it
_DIGITS_ONLY = re.compile(r"(\d{5,8})(?:[.,]\d+|[t ]\d{4,6}z?)?|(\d{8})(?:\d\d){2,3}")
# Seconds or milliseconds since 1970, alone or in the /Date(...)/ of .NET
_UNIX = re.compile(r"/date\((\d{13})(?:[-+]\d{4})?\)/|(1\d{9}(?:\d{3})?)")
# As in `7th`, the French `1er` and the Spanish `1ro`
_ORDINAL_SUFFIX = re.compile(r"(?<=\d)(?:st|nd|rd|th|er|ro|o)\b")
_WEEKDAYS = tuple(
    "mon tue wed thu fri sat sun lun mar mer jeu ven sam dim mie jue vie sab dom".split()
)
_UNIX_ZERO = date(1970, 1, 1).toordinal()
_LAST_SERIAL = 2_958_465  # 31 December 9999, which exports use for a lease with no end


class Readings(NamedTuple):
    """A day's ordinal under each `--date-order`, or NaN. Most forms give the same under all."""

    dmy: float = math.nan
    mdy: float = math.nan
    ymd: float = math.nan
    julian: float = math.nan  # a year, and then the number of the day in that year


def digits_of(value: Any) -> str:
    """Return the digits of a serial or a packed date, without its time, or "" for other cells."""
    if isinstance(value, timedelta):
        value = value / timedelta(days=1)
    if isinstance(value, float):
        value = str(int(value)) if math.isfinite(value) else ""
    if not isinstance(value, str):
        return ""
    found = _DIGITS_ONLY.fullmatch(_without_time(value))
    if not found:
        return ""
    return found[1] or found[2]


def readings(value: Any, day_zero: int, packed: bool) -> Readings:
    """Return the day that a cell means under each date order.

    `day_zero` is the day from which the workbook counts its serials. `packed` says that the
    column's numbers of five or six digits are packed dates, and not serials.
    """
    if isinstance(value, date):
        return _in_every_order(value.toordinal())
    if digits := digits_of(value):
        if (len(digits) == 5 and not packed) or int(digits) == _LAST_SERIAL:
            return _in_every_order(day_zero + int(digits))
        if len(digits) > 6:
            return _from_long_packed(int(digits))
        return _from_short_packed(int(digits)) if packed else Readings()
    text = _without_time(f"{value:.0f}" if isinstance(value, float) else str(value))
    if unix := _UNIX.fullmatch(text):
        seconds = int((unix[1] or unix[2])[:10])  # any further digits are milliseconds
        return _in_every_order(_UNIX_ZERO + seconds // 86_400)
    return _from_text(text) if isinstance(value, str) else Readings()


def _without_time(text: str) -> str:
    """Return a date's text in lower case, without accents and without its time of day."""
    text = plain(text).removeprefix("'")
    date_part = _TIME.sub("", text)
    # In `7 12.2024` or `Dec 7 12.24` what looks like a time is part of the date.
    is_whole_date = len(re.findall(r"\d+", date_part)) > 1 or re.search(r"\d{5}", date_part)
    return date_part if is_whole_date else text


def _from_short_packed(number: int) -> Readings:
    """Read up to six digits as three pairs, and as a year and a day of that year."""
    as_pairs = _from_short_numbers(number // 10_000, number // 100 % 100, number % 100)
    # JD Edwards counts years from 1900, so that 124342 is day 342 of 2024.
    year = number // 1000 + 1900 if number >= 100_000 else _year(number // 1000)
    return as_pairs._replace(julian=_nth_day(year, number % 1000))


def _from_long_packed(number: int) -> Readings:
    """Read seven or eight digits year first if that gives a date, and else in the other orders."""
    year = number // 10_000
    if number < 2_000_000:  # IBM's century digit, by which 1241207 is 7 December 2024
        year += 1900
    year_first = _day(year, number // 100 % 100, number % 100)
    if year >= 1900 and not math.isnan(year_first):
        return _in_every_order(year_first)
    first, second, last_year = number // 1_000_000, number // 10_000 % 100, number % 10_000
    return Readings(
        dmy=_day(last_year, second, first),
        mdy=_day(last_year, first, second),
        julian=_nth_day(number // 1000, number % 1000),
    )


def _from_text(text: str) -> Readings:
    """Read a date whose parts are set apart, such as `sat 7th of dec 2024` or `12/7/24`."""
    parts = re.findall(r"\d+|[a-z]+", _ORDINAL_SUFFIX.sub("", text))
    parts = [part for part in parts if part not in FILLERS]
    if len(parts) == 4 and parts[0].startswith(_WEEKDAYS):
        del parts[0]
    numbers = [part for part in parts if part.isdigit()]
    if len(numbers) < 2 or max(map(len, numbers)) > 4:
        return Readings()
    if len(parts) == 2 and len(numbers[1]) == 3 and len(numbers[0]) in (2, 4):  # 2024-342
        return _in_every_order(_nth_day(full_year(numbers[0]), int(numbers[1])))
    if len(parts) != 3:
        return Readings()
    if len(numbers) == 2:
        return _from_named_month(parts, *numbers)
    return _from_numbers(*numbers)


def _from_named_month(parts: list[str], first: str, second: str) -> Readings:
    """Read three parts, of which one is a month's name and the others are `first` and `second`.

    In `07-dec-24` either number may be the year. In `dec 7 24` it can only be the last.
    """
    (month_name,) = (part for part in parts if not part.isdigit())
    month = month_number(month_name)
    year_last = _day(full_year(second), month, int(first))
    year_first = _day(full_year(first), month, int(second))
    if len(first) == 4:
        return _in_every_order(year_first)
    if len(second) == 4 or parts[0] == month_name:
        return _in_every_order(year_last)
    return Readings(dmy=year_last, mdy=year_last, ymd=year_first)


def _from_numbers(first: str, second: str, third: str) -> Readings:
    """Read a date of three numbers, whose lengths show which of them can be the year."""
    start, middle, end = int(first), int(second), int(third)
    if len(first) == 4:
        return _in_every_order(_day(start, middle, end))
    if len(first) == 3:  # a year counted from 1900
        return _in_every_order(_day(1900 + start, middle, end))
    if len(third) != 2:
        return Readings(dmy=_day(end, middle, start), mdy=_day(end, start, middle))
    found = _from_short_numbers(start, middle, end)
    if len(first) == 1:  # no year is written with one digit
        return found._replace(ymd=math.nan)
    return found


def _from_short_numbers(first: int, second: int, third: int) -> Readings:
    """Read three numbers under 100, of which the first or the third is the year.

    So 03, 04, 05 is 3 April 2005, 4 March 2005 or 5 April 2003.
    """
    last_year = _year(third)
    return Readings(
        dmy=_day(last_year, second, first),
        mdy=_day(last_year, first, second),
        ymd=_day(_year(first), second, third),
    )


def _year(two_digits: int) -> int:
    return full_year(f"{two_digits:02}")


def _in_every_order(day: float) -> Readings:
    return Readings(day, day, day, day)


def _day(year: int, month: int, day: int) -> float:
    """Return the date's ordinal, or NaN if there is no such date."""
    try:
        return date(year, month, day).toordinal()
    except ValueError:
        return math.nan


def _nth_day(year: int, number: int) -> float:
    """Return the ordinal of the year's day with this number, from 1, or NaN if it has none."""
    day = _day(year, 1, 1) + number - 1
    return day if number >= 1 and day <= _day(year, 12, 31) else math.nan
