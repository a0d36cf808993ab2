"""Reads months and longer periods as sales plans write them: `Jan-27`, `01/2027` or `Q1 2027`.

A month is returned as one number, 12 times its year plus 0 for January to 11 for December. Names
may be in English, French or Spanish, and any date in a month stands for that month.
"""

import re
from collections.abc import Iterable, Sequence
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
FILLERS = ("de", "del", "of", "le", "el", "the")  # words in a date that say nothing
MONTH_AS_DAY = "Excel seems to have taken Jan-27 for the 27th of January. Type it as Jan 2027."
_YEARS = range(1990, 2100)
_SERIALS = range(32_874, 73_051)  # Excel's numbers for the days of those years
# A forecast is taken to look at most this many years ahead of the year in which it was typed.
_MOST_YEARS_AHEAD = 7
_PART = "q|qtr|quarter|t|h|half"  # of a year; t is for trimestre
# Words and numbers, each followed by a space: `q 1 `, `1 st half ` or `jan to mar `, with a year
# before or after, or else a year alone
_PERIOD = re.compile(
    r"(?:cy |year )?(?:(?P<year>20\d\d) )?"
    rf"(?:(?P<part>{_PART}) (?P<nth>\d) |(?P<nth_first>\d) (?:\w\w )?(?P<part_last>{_PART}) "
    r"|(?P<first>[a-z]+) (?:to )?(?:(?P<last>[a-z]+) )?)?(?:(?P<year_last>(?:20)?\d\d) )?"
)
_TIME_OF_DAY = re.compile(r"[ t]\d\d?(?::\d\d|\.\d\d\.\d\d\b).*")


@lru_cache(maxsize=1024)
def month_number(word: str) -> int:
    """Return 1 to 12 for a month's name in lower case and without accents, or else 0.

    Three or more of its first letters will do, if they fit one month: `jui` is juin or juillet.
    """
    months = {
        number
        for names in _NAMES
        for number, name in enumerate(names.split(), 1)
        if name.startswith(word)
    }
    if len(word) >= 3 and len(months) == 1:
        return months.pop()
    return _SHORT_NAMES.get(word, 0)


def full_year(digits: str) -> int:
    """Return the year that the digits mean. Two digits mean one from 1970 to 2069."""
    year = int(digits)
    if len(digits) != 2:
        return year
    return year + (2000 if year < 70 else 1900)


class Period(NamedTuple):
    """A run of months, such as one month or a quarter. With no year, it is put in the year 0."""

    start: int  # its first month, as 12 times the year plus 0 to 11
    months: int = 1

    @property
    def has_year(self) -> bool:
        return self.start >= 12

    def in_year(self, year: int) -> "Period":
        """Return the same months of another year."""
        return Period(12 * year + self.start % 12, self.months)


def parse_periods(values: Sequence[Any]) -> list[Period | None]:
    """Return the period that each cell names, or None for a cell that names none."""
    pairs = zip(values, parse_months(values), strict=True)
    return [Period(month) if month else _other_period(value) for value, month in pairs]


def _other_period(value: Any) -> Period | None:
    """Read a quarter, a half, a year, a range of months, or a month with no year; else None."""
    text = f"{value:g}" if isinstance(value, float) else plain(str(value))
    found = _PERIOD.fullmatch(" ".join(re.findall(r"\d+|[^\W\d_]+", text)) + " ")
    if not found or (found["year"] and found["year_last"]):
        return None
    year = found["year"] or found["year_last"]
    # Find the first and the last month, from 1 to 12.
    if nth := found["nth"] or found["nth_first"]:
        part = found["part"] or found["part_last"]
        months = 6 if part.startswith("h") else 3
        first, last = months * (int(nth) - 1) + 1, months * int(nth)
    elif found["first"]:
        first, last = month_number(found["first"]), month_number(found["last"] or found["first"])
    elif year and len(year) == 4:
        first, last = 1, 12
    else:
        return None
    if not 1 <= first <= last <= 12:
        return None
    return Period(first - 1, last + 1 - first).in_year(full_year(year) if year else 0)


def years_became_days(cells: Iterable[object]) -> bool:
    """Say whether Excel seems to have taken the years of these months for days.

    Excel takes Jun-27, as it is typed, for the 27th of June of the year then running. The sign is
    that all the dates are in one year, on days that could be that year or one soon after. Dates
    that are all the last of their month are taken as meant.
    """
    dates = set(filter(None, map(_date_in, cells)))
    if len({when.year for when in dates}) != 1:
        return False
    days_fit_years = all(0 <= when.day - when.year % 100 <= _MOST_YEARS_AHEAD for when in dates)
    return days_fit_years and not all(map(_is_month_end, dates))


def _is_month_end(day: date) -> bool:
    return date.fromordinal(day.toordinal() + 1).day == 1


def _date_in(cell: object) -> date | None:
    """Return the date in a cell, or None. Text is read with its smallest number as the month.

    The largest is the year, so `27/06/2025` and `6/27/2025` are the same day.
    """
    if isinstance(cell, date):
        return cell
    found = re.match(r"(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4})", str(cell))
    if not found:
        return None
    month, day, year = sorted(map(int, found.groups()))
    try:
        return date(year, month, day)
    except ValueError:
        return None


def parse_months(values: Sequence[Any]) -> list[int | None]:
    """Return the month of each cell, or None for a cell that is no month with a year.

    Only its neighbours tell whether 01/02/2027 is January or February, so all the cells are read
    in the order that gives more distinct months, and month first in a tie.
    """
    readings = [[_month(value, day_first) for value in values] for day_first in (False, True)]
    return max(readings, key=lambda months: len(set(months) - {None}))


def _month(value: Any, day_first: bool) -> int | None:
    """Return the month of one cell, or None. `day_first` says how to read 01/02/2027."""
    if isinstance(value, date):
        return _plausible_month(value.year, value.month)
    text = f"{value:.0f}" if isinstance(value, float) else plain(str(value))
    parts = re.findall(r"\d+|[^\W\d_]+", _TIME_OF_DAY.sub("", text))
    parts = [part for part in parts if part not in FILLERS]
    numbers = [part for part in parts if part.isdecimal()]
    words = [part for part in parts if not part.isdecimal() and part != "m"]  # 2027M01
    if not numbers or len(words) > 1 or len(parts) > 3 or max(map(len, numbers)) > 8:
        return None
    if words:  # Jan-27, 15 Jan 2027 or 2027 Jan
        year = numbers[0] if len(numbers[0]) == 4 else numbers[-1]
        return _plausible_month(full_year(year), month_number(words[0]))
    if len(numbers) == 1:
        return _month_of_one_number(int(numbers[0]), text)
    if len(numbers[0]) == 4:  # 2027-01 or 2027-01-15
        return _plausible_month(int(numbers[0]), int(numbers[1]))
    if len(numbers) == 2 and len(numbers[1]) != 4:
        return None  # 1.25 and 3/12 are likelier something else
    month = numbers[1] if day_first and len(numbers) == 3 else numbers[0]
    return _plausible_month(full_year(numbers[-1]), int(month))


def _month_of_one_number(number: int, text: str) -> int | None:
    """Return the month of Excel's number for a day, or of text such as 202701 or 20270115."""
    if number in _SERIALS:
        return month_of(date(1899, 12, 30) + timedelta(number))
    if re.fullmatch(r"1\d{6}", text):  # IBM's century digit, by which 1270115 is 20270115
        text = f"20{text[1:]}"
    if len(text) < 6 or not text[:6].isdecimal():
        return None
    return _plausible_month(int(text[:4]), int(text[4:6]))


def _plausible_month(year: int, month: int) -> int | None:
    """Return the month's number, or None if there is no such month or its year is far off."""
    return month_of(date(year, month, 1)) if year in _YEARS and 1 <= month <= 12 else None
