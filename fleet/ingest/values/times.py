"""An event's time: its date and its clock, from one column or several."""

import re
from datetime import date, datetime, timedelta
from typing import Any, NamedTuple

from fleet.ingest.layout.cells import Cells, as_text, clean_cell
from fleet.ingest.layout.table import Table
from fleet.ingest.month_names import full_year, month_number

NO_YEAR = 2000  # stands in for a missing year, since it has a 29 February
DAY = 1440  # minutes
_CLOCK = re.compile(
    r"(\d\d?)(?:[:.h]| h )(\d\d?)(?:[:.]\d\d(?:[.,:]\d+)?)? ?(?:([ap])\.? ?m\b\.?)? ?(.*)", re.I
)
_RUN_TOGETHER = re.compile(r"(\d{8})[T ]?(\d\d)(\d\d)(?:\d\d)?(Z?)")
_CLOCK_WITH_NO_COLON = re.compile(r"(.*\d.*[-/. ]\w+) (\d\d?)(?:[.h]|(?<=\d\d))(\d\d)(?:\.\d\d)?")
_YEAR_LAST = re.compile(r"(.*) (\d{4})")
_MONTH_AND_DAY = re.compile(r"\d\d?([-/. ])(?:\d\d?|[^\W\d_]+)\.?|[^\W\d_]+\.?([-/. ])\d\d?")
_SERIALS = (20_000, 80_000)  # Excel's numbers for the years from 1954 to 2119
_UNIX_SECONDS = (1e9, 1.9e9)


class Clock(NamedTuple):
    minute: int | None  # of the day; None if the cell is blank, and -1 if it is no time
    zone: str = ""


def date_and_clock(table: Table) -> tuple[Cells, Cells]:
    """Each row's date and its time of day, as yet unread. Either may be blank."""
    dated_elsewhere = "date" in table or "day" in table
    parts = [
        _split(table, key, key == "time" and dated_elsewhere)
        for key in ("time", "date")
        if key in table
    ]
    dates, clocks = [each[0] for each in parts], [each[1] for each in parts]
    if "month" in table and "day" in table:
        dates.append(Cells.zipped(table["year"], table["month"], table["day"]).apply(_joined_date))
    if "hour" in table:
        clocks.insert(0, Cells.zipped(table["hour"], table["minute"]).apply(_joined_clock))
    return _first_filled(dates), _first_filled(clocks or [table["time"]])


def split_off_clock(table: Table, key: str) -> tuple[Cells, Cells]:
    """Return a date column's dates and its times of day, as yet unread."""
    dates, clocks = _split(table, key, numbers_are_clocks=False)
    return dates.apply(_trimmed), clocks


def _trimmed(day: Any) -> Any:
    """Remove what joined a date to its time."""
    return re.sub(r"(?<=\d)T$", "", day.strip(" ,:-'=\"")) if isinstance(day, str) else day


def _first_filled(columns: list[Cells]) -> Cells:
    filled = [each for each in columns if any(value != "" for value in each.distinct)]
    if len(filled) < 2:
        return (filled or columns)[0]
    return Cells.zipped(*filled).apply(lambda values: next((x for x in values if x != ""), ""))


def _split(table: Table, key: str, numbers_are_clocks: bool) -> tuple[Cells, Cells]:
    cells, day_zero = table[key], table.grid.calendar.day_zero
    dates: list[Any] = []
    clocks: list[str] = []
    for value in cells.distinct:
        # Nearly every cell of a long feed takes this short way.
        if type(value) is str and (cut := value.find(":") - 2) > 0 and value[-5:-4] != " ":
            day, clock = value[:cut], value[cut:]
        else:
            day, clock = _parts(clean_cell(value), day_zero, numbers_are_clocks)
        dates.append(day)
        clocks.append(clock)
    return cells.recoded(dates), cells.recoded(clocks)


def _parts(value: Any, day_zero: int, numbers_are_clocks: bool) -> tuple[Any, str]:
    if isinstance(value, datetime):
        value += timedelta(seconds=0.5)  # Excel's 14:05 may be a hair short of it
        return value.date() if value.year > 1904 else "", f"{value.hour}:{value.minute}"
    if isinstance(value, date):
        return value, ""
    text = as_text(value / timedelta(days=1) if isinstance(value, timedelta) else value)
    if packed := _RUN_TOGETHER.fullmatch(text):
        return packed[1], f"{packed[2]}:{packed[3]} {packed[4]}"
    if numbers_are_clocks and text.isdigit() and len(text) <= 6:
        digits = text.zfill(4 if len(text) <= 4 else 6)
        return "", f"{digits[:2]}:{digits[2:4]}"
    if re.fullmatch(r"(?:0|\d{5,10})(?:[.,]\d+)?", text):
        return _from_number(float(text.replace(",", ".")), day_zero) or (text, "")
    if ":" in text:
        cut = max(text.find(":") - 2, 0)
        late = _YEAR_LAST.fullmatch(text[cut:])  # as in `Mar 2 14:05 2024`
        return (text[:cut] + late[2], late[1]) if late and cut else (text[:cut], text[cut:])
    if found := _CLOCK_WITH_NO_COLON.fullmatch(text):
        whole_date = len(re.findall(r"\w+", found[1])) > 2
        if whole_date and not found[1][:3].isalpha():
            return found[1], f"{found[2]}:{found[3]}"
    return ("", text) if numbers_are_clocks and _CLOCK.fullmatch(text) else (text, "")


def _from_number(number: float, day_zero: int) -> tuple[Any, str] | None:
    zone = ""
    if _UNIX_SECONDS[0] <= number < _UNIX_SECONDS[1]:
        number, day_zero, zone = number / 86_400, date(1970, 1, 1).toordinal(), "UTC"
    elif not (number < 1 or _SERIALS[0] <= number < _SERIALS[1]):
        return None
    days, minute = divmod(round(number * 86_400) // 60, DAY)
    clock = f"{minute // 60}:{minute % 60} {zone}" if minute or zone or not days else ""
    return date.fromordinal(day_zero + days) if days else "", clock


def _joined_date(parts: tuple[Any, ...]) -> str:
    year, month, day = map(as_text, parts)
    if not month and not day:
        return ""
    number = month if month.isdigit() else month_number(month.lower())
    return f"{full_year(year.zfill(2)) if year.isdigit() else '0000'}-{number}-{day}"


def _joined_clock(parts: tuple[Any, ...]) -> str:
    hour, minute = map(as_text, parts)
    if minute or not hour:
        return hour and f"{hour}:{minute}"
    return f"{hour}:00" if len(hour) <= 2 else _parts(parts[0], 0, True)[1]


def with_a_year(value: Any) -> tuple[Any, bool]:
    """The date, in NO_YEAR if it had none, and whether that is so."""
    if not isinstance(value, str):
        return value, False
    text = _trimmed(value)
    if text.startswith("0000-"):
        return f"{NO_YEAR}{text[4:]}", True
    if found := _MONTH_AND_DAY.fullmatch(text):
        return f"{text}{found[1] or found[2]}{NO_YEAR}", True
    return text, False


def read_clock(text: str) -> Clock:
    found = _CLOCK.fullmatch(text.strip(' T"'))
    if not found:
        return Clock(-1 if text.strip() else None)
    hour, minute, half = int(found[1]), int(found[2]), (found[3] or "").lower()
    if half and hour <= 12:
        hour = hour % 12 + 12 * (half == "p")
    possible = minute < 60 and 60 * hour + minute <= DAY
    return Clock(60 * hour + minute if possible else -1, found[4])
