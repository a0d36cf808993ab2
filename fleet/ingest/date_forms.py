"""Every day that one cell could mean, as Excel, exports and people write dates."""

import math
import re
from datetime import date, timedelta
from typing import Any, NamedTuple

from fleet.ingest.month_names import FILLERS, full_year, month_number
from fleet.ingest.names import plain

_ZONE = r"(?:[a-z]{1,5}|[a-z]+/[a-z_/]+|(?:utc|gmt)? ?[-+]\d\d?:?(?:\d\d)?)"
_CLOCK = (
    r"\d\d?(?::\d\d){1,2}(?:[.,:]\d+)?|\d\d?\.\d\d(?:\.\d\d(?:[.,]\d+)?)?|\d\d? ?h(?: ?\d\d)?"
    r"|\d\d?(?= ?[ap]\.? ?m)"
)
_TIME = re.compile(
    rf"(?<=\d)(?:t|,? (?:at |a las? |a |- )?|(?<=\d{{4}}):|(?<=-\d\d-\d\d)-)(?:{_CLOCK})"
    rf" ?(?:[ap]\.? ?m\.?)? ?(?:{_ZONE}\.?)?(?: \(.*\)| [a-z]{{3,4}})?(?=$| \d{{4}}$)"
)
_PACKED = re.compile(r"(\d{5,8})(?:[.,]\d+|[t ]\d{4,6}z?)?|(\d{8})(?:\d\d){2,3}")
_UNIX = re.compile(r"/date\((\d{13})(?:[-+]\d{4})?\)/|(1\d{9}(?:\d{3})?)")
_SUFFIX = re.compile(r"(?<=\d)(?:st|nd|rd|th|er|ro|o)\b")
_WEEKDAYS = tuple(
    "mon tue wed thu fri sat sun lun mar mer jeu ven sam dim mie jue vie sab dom".split()
)
_UNIX_ZERO = date(1970, 1, 1).toordinal()
_LAST_SERIAL = 2_958_465  # 31 December 9999, which stands for no end


class Readings(NamedTuple):
    """A day's ordinal under each `--date-order`, or NaN. Most forms give the same under all."""

    dmy: float = math.nan
    mdy: float = math.nan
    ymd: float = math.nan
    julian: float = math.nan


def digits_of(value: Any) -> str:
    """Of a date that is only a number, without its time."""
    if isinstance(value, timedelta):
        value = value / timedelta(days=1)
    if isinstance(value, float):
        value = str(int(value)) if math.isfinite(value) else ""
    found = _PACKED.fullmatch(_without_time(value)) if isinstance(value, str) else None
    return found[1] or found[2] if found else ""


def readings(value: Any, day_zero: int, packed: bool) -> Readings:
    """`packed` says that the column's short numbers are dates run together, not Excel's serials."""
    if isinstance(value, date):
        return _only(value.toordinal())
    if digits := digits_of(value):
        if (len(digits) == 5 and not packed) or int(digits) == _LAST_SERIAL:
            return _only(day_zero + int(digits))
        return _run_together(digits) if packed or len(digits) > 6 else Readings()
    text = _without_time(f"{value:.0f}" if isinstance(value, float) else str(value))
    if unix := _UNIX.fullmatch(text):
        return _only(_UNIX_ZERO + int((unix[1] or unix[2])[:10]) // 86_400)
    return _from_text(text) if isinstance(value, str) else Readings()


def _without_time(text: str) -> str:
    text = plain(text).removeprefix("'")
    bare = _TIME.sub("", text)
    # In `7 12.2024` or `Dec 7 12.24` what looks like a time is part of the date.
    return bare if len(re.findall(r"\d+", bare)) > 1 or re.search(r"\d{5}", bare) else text


def _run_together(digits: str) -> Readings:
    number = int(digits)
    if len(digits) <= 6:
        first, second, third = number // 10_000, number // 100 % 100, number % 100
        # JD Edwards counts years from 1900, so that 124342 is day 342 of 2024.
        year = number // 1000 + 1900 if number >= 100_000 else _year(number // 1000)
        return _three_numbers(first, second, third)._replace(julian=_nth_day(year, number % 1000))
    year = number // 10_000 + (1900 if number < 2_000_000 else 0)  # IBM's century digit
    if year >= 1900 and (day := _day(year, number // 100 % 100, number % 100)) > 0:
        return _only(day)
    first, second, year = number // 1_000_000, number // 10_000 % 100, number % 10_000
    julian = _nth_day(number // 1000, number % 1000)
    return Readings(_day(year, second, first), _day(year, first, second), julian=julian)


def _from_text(text: str) -> Readings:
    parts = re.findall(r"\d+|[a-z]+", _SUFFIX.sub("", text))
    parts = [part for part in parts if part not in FILLERS]
    if len(parts) == 4 and parts[0].startswith(_WEEKDAYS):
        del parts[0]
    numbers = [part for part in parts if part.isdigit()]
    if len(numbers) < 2 or max(map(len, numbers)) > 4:
        return Readings()
    if len(parts) == 2 and len(numbers[1]) == 3 and len(numbers[0]) in (2, 4):
        return _only(_nth_day(full_year(numbers[0]), int(numbers[1])))
    if len(parts) != 3:
        return Readings()
    if len(numbers) == 2:
        month = month_number(next(part for part in parts if not part.isdigit()))
        usual, year_first = (_day(full_year(y), month, int(d)) for d, y in (numbers, numbers[::-1]))
        if len(numbers[0]) == 4:
            return _only(year_first)
        if len(numbers[1]) == 4 or not parts[0].isdigit():
            return _only(usual)
        return Readings(usual, usual, year_first)
    first, second, third = map(int, numbers)
    if len(numbers[0]) >= 3:
        return _only(_day(first + 1900 * (len(numbers[0]) == 3), second, third))
    if len(numbers[2]) != 2:
        return Readings(_day(third, second, first), _day(third, first, second))
    found = _three_numbers(first, second, third)
    return found if len(numbers[0]) == 2 else found._replace(ymd=math.nan)


def _three_numbers(first: int, second: int, third: int) -> Readings:
    last = _year(third)
    return Readings(
        _day(last, second, first), _day(last, first, second), _day(_year(first), second, third)
    )


def _year(short: int) -> int:
    return full_year(f"{short:02}")


def _only(day: float) -> Readings:
    return Readings(day, day, day, day)


def _day(year: int, month: int, day: int) -> float:
    try:
        return date(year, month, day).toordinal()
    except ValueError:
        return math.nan


def _nth_day(year: int, number: int) -> float:
    day = _day(year, 1, 1) + number - 1
    return day if number >= 1 and day <= _day(year, 12, 31) else math.nan
