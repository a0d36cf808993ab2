"""Months as sales plans write them: `Jan-27`, `2027-01`, `01/2027` or any date in them."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date, timedelta
from functools import lru_cache
from typing import Any, NamedTuple

from fleet.ingest.names import plain
from fleet.months import month_of

_NAMES = (
    "january february march april may june july august september october november december",
    "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
)
_SHORT_NAMES = {"set": 9, "setiembre": 9, "mzo": 3, "agto": 8, "sbre": 9}
FILLERS = ("de", "del", "of", "le", "el", "the")
MONTH_AS_DAY = "Excel seems to have taken Jan-27 for the 27th of January. Type it as Jan 2027."
_YEARS = range(1990, 2100)
_SERIALS = range(32_874, 73_051)  # Excel's numbers for the days of those years
_PART = "q|qtr|quarter|t|h|half"
_PERIOD = re.compile(
    r"(?:cy |year )?(?:(?P<year>20\d\d) )?"
    rf"(?:(?P<part>{_PART}) (?P<nth>\d) |(?P<nth_first>\d) (?:\w\w )?(?P<part_last>{_PART}) "
    r"|(?P<first>[a-z]+) (?:to )?(?:(?P<last>[a-z]+) )?)?(?:(?P<year_last>(?:20)?\d\d) )?"
)
_MIDNIGHT = re.compile(r"[ t]\d\d?(?::\d\d|\.\d\d\.\d\d\b).*")


@lru_cache(maxsize=1024)
def month_number(word: str) -> int:
    """From 1 to 12 for a month's name or its first letters, in plain lower case, else 0."""
    named = {
        number
        for names in _NAMES
        for number, name in enumerate(names.split(), 1)
        if name.startswith(word)
    }
    return named.pop() if len(word) >= 3 and len(named) == 1 else _SHORT_NAMES.get(word, 0)


def full_year(digits: str) -> int:
    year = int(digits)
    return year + (2000 if year < 70 else 1900) if len(digits) == 2 else year


class Period(NamedTuple):
    """A month, a quarter, a half or a year. With no year, it lies in the year 0."""

    start: int  # as `fleet.months` counts
    months: int = 1

    @property
    def has_year(self) -> bool:
        return self.start >= 12

    def in_year(self, year: int) -> "Period":
        return Period(12 * year + self.start % 12, self.months)


def parse_periods(values: Sequence[Any]) -> list[Period | None]:
    pairs = zip(values, parse_months(values), strict=True)
    return [Period(month) if month else _other_period(value) for value, month in pairs]


def _other_period(value: Any) -> Period | None:
    text = f"{value:g}" if isinstance(value, float) else plain(str(value))
    found = _PERIOD.fullmatch(" ".join(re.findall(r"\d+|[^\W\d_]+", text)) + " ")
    if not found or (found["year"] and found["year_last"]):
        return None
    year = found["year"] or found["year_last"]
    if number := found["nth"] or found["nth_first"]:
        months = 6 if (found["part"] or found["part_last"]).startswith("h") else 3
        first, last = months * (int(number) - 1) + 1, months * int(number)
    elif found["first"]:
        first, last = month_number(found["first"]), month_number(found["last"] or found["first"])
    else:
        first, last = 1, 12 if year and len(year) == 4 else 0
    if not 1 <= first <= last <= 12:
        return None
    return Period(first - 1, last + 1 - first).in_year(full_year(year) if year else 0)


def years_became_days(cells: Iterable[object]) -> bool:
    """Excel takes Jun-27, as it is typed, for the 27th of June of the year then running."""
    days = {day for cell in cells if (day := _date_in(cell))}
    if len({day.year for day in days}) != 1:
        return False
    month_ends = (month_of(date.fromordinal(day.toordinal() + 1)) > month_of(day) for day in days)
    return all(0 <= day.day - day.year % 100 <= 7 for day in days) and not all(month_ends)


def _date_in(cell: object) -> date | None:
    """The date that a cell has. In text, the larger of its two small numbers is the day."""
    if isinstance(cell, date):
        return cell
    found = re.match(r"(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4})", str(cell))
    with suppress(ValueError):
        month, day, year = sorted(map(int, found.groups() if found else ()))
        return date(year, month, day)
    return None


def parse_months(values: Sequence[Any]) -> list[int | None]:
    """Read together, since only its neighbours tell whether 01/02/2027 is January or February."""
    readings = [[_month(value, day_first) for value in values] for day_first in (False, True)]
    return max(readings, key=lambda months: len(set(months) - {None}))


def _month(value: Any, day_first: bool) -> int | None:
    if isinstance(value, date):
        return _within_reason(value.year, value.month)
    text = f"{value:.0f}" if isinstance(value, float) else plain(str(value))
    parts = re.findall(r"\d+|[^\W\d_]+", _MIDNIGHT.sub("", text))
    parts = [part for part in parts if part not in FILLERS]
    numbers = [part for part in parts if part.isdecimal()]
    words = [part for part in parts if not part.isdecimal() and part != "m"]  # 2027M01
    if not numbers or len(words) > 1 or len(parts) > 3 or max(map(len, numbers)) > 8:
        return None
    if words:
        year = numbers[0] if len(numbers[0]) == 4 else numbers[-1]
        return _within_reason(full_year(year), month_number(words[0]))
    if len(numbers) == 1:
        if int(numbers[0]) in _SERIALS:
            return month_of(date(1899, 12, 30) + timedelta(int(numbers[0])))
        if re.fullmatch(r"1\d{6}", text):  # IBM's century digit
            text = f"20{text[1:]}"
        return (
            _within_reason(int(text[:4]), int(text[4:6]))
            if text[:6].isdecimal() and len(text) > 5
            else None
        )
    if len(numbers[0]) == 4:
        return _within_reason(int(numbers[0]), int(numbers[1]))
    if len(numbers) == 2 and len(numbers[1]) != 4:
        return None  # 1.25 and 3/12 are likelier something else
    return _within_reason(full_year(numbers[-1]), int(numbers[day_first and len(numbers) == 3]))


def _within_reason(year: int, month: int) -> int | None:
    return month_of(date(year, month, 1)) if year in _YEARS and 1 <= month <= 12 else None
