"""A forecast with a column for each period is read as one narrow table for each."""

import re
from dataclasses import replace
from itertools import product
from typing import Any

from fleet.findings import SIZING
from fleet.ingest.files.grid import HEAD_ROWS, Sheet, cell_name
from fleet.ingest.layout.cells import as_text
from fleet.ingest.layout.fitting import fits
from fleet.ingest.layout.headers import Header, Match, values_under
from fleet.ingest.log import Log, Place
from fleet.ingest.month_names import MONTH_AS_DAY, Period, parse_periods, years_became_days
from fleet.ingest.names import is_total, squeeze
from fleet.ingest.units import means_loads, names_a_unit
from fleet.ingest.vocabulary import BRACKETS
from fleet.months import month_name
from fleet.phrases import listing, quoted

_IDLE = re.compile(
    r"\b(?:sum of|forecast|fcst|plan|budget|actuals?|act|est|volume|vol|qty)\b|(?<=\d) ?[abef]$",
    re.IGNORECASE,
)
_NO_VOLUME = re.compile(r"%|price|growth|var|rate|cycle|days|size|per ", re.IGNORECASE)
_A_QUANTITY = re.compile(
    r"\b(?!20\d\d\b|1,?000\b)[1-9][\d,.]+ (?:US |imp )?\w+"
)  # a load's size, say
_YEAR = re.compile(r"(?<![\d/-])20\d\d(?![\d/-])")


def month_columns(sheet: Sheet, header: Header) -> dict[int, Period]:
    """The period over each column that has one, on a line of the header or the one above it."""
    rows = sheet.head().rows
    lines = rows[max(header.first_row - 1, 0) : header.last_row + 1][::-1]
    read = (parse_periods([_split_unit(cell)[0] for cell in line]) for line in lines)
    found = ({at: period for at, period in enumerate(line) if period} for line in read)
    periods = max(found, key=len)
    for at, period in periods.items():
        years = [x for line in lines if _YEAR.fullmatch(x := as_text(line[at]).strip())]
        if years and not period.has_year:
            periods[at] = period.in_year(int(years[0]))
    if periods and "year" not in header and not any(x.has_year for x in periods.values()):
        # A title's year may be a fiscal one, so it dates only a row that starts with January.
        years = _YEAR.findall(" ".join([sheet.name, *_remarks(sheet, header)]))
        if len(set(years)) == 1 and periods[min(periods)].start == 0:
            periods[min(periods)] = periods[min(periods)].in_year(int(years[0]))
    return _run_on(periods)


def _run_on(periods: dict[int, Period]) -> dict[int, Period]:
    """A month with no year is the next of its name. A quarter may add up those beside it."""
    columns = list(periods)
    dated = next((n for n, at in enumerate(columns) if periods[at].has_year), len(columns))
    for step, run in ((1, columns[dated:]), (-1, columns[: dated + 1][::-1])):
        last = None
        for at in run:
            if last and last.has_year and not periods[at].has_year:
                same_year = periods[at].in_year(last.start // 12)
                turned = step * (same_year.start - last.start) <= 0
                turned &= same_year.months <= last.months
                periods[at] = same_year.in_year(last.start // 12 + step * turned)
            if not last or periods[at].months <= last.months:
                last = periods[at]
    return periods


def _is_unit(text: str) -> bool:
    return names_a_unit(text, "volume") or means_loads(text)


def _split_unit(cell: Any) -> tuple[Any, str]:
    """`Jan-27 Fcst (gal)` as `Jan-27` and `gal`."""
    if not isinstance(cell, str):
        return cell, ""
    words = _IDLE.sub(" ", BRACKETS.sub(" ", cell.replace("_", " ")).strip()).split()
    units = [word for word in words if len(word) > 2 and _is_unit(word)]
    bracketed = [x for x in BRACKETS.findall(cell) if not _IDLE.fullmatch(x) and x not in "ABEF"]
    return " ".join(x for x in words if x not in units), " ".join(units + bracketed)


def _remarks(sheet: Sheet, header: Header) -> list[str]:
    """The texts of the titles and footnotes."""
    rows = sheet.head().rows[: header.last_row + HEAD_ROWS]
    alone = [row for row in rows[header.last_row + 1 :] if row.count("") == len(row) - 1]
    return [as_text(x).strip() for row in rows[: header.first_row] + alone for x in row if x != ""]


def _stated_unit(texts: list[str]) -> str:
    """The longest run of words that is a unit, as in `Volumes in thousands of gallons`."""
    for text in texts:
        words = re.sub(r"[()\[\]:;]|[,.](?!\d)", " ", _A_QUANTITY.sub("", text)).split()[:40]
        for length, at in product((4, 3, 2, 1), range(len(words))):
            run = " ".join(words[at : at + length])
            # In a title, `to` is no tonne, and `railcar` no count of loads.
            doubtful = len(run) < 3 or (means_loads(run) and "loads" not in run.lower())
            set_off = run == text or f"({run})" in text or f" in {run}" in text
            if at + length <= len(words) and _is_unit(run) and (set_off or not doubtful):
                return run
    return ""


def split_by_month(sheet: Sheet, header: Header, log: Log) -> list[Header]:
    grid, remarks = sheet.head(), _remarks(sheet, header)
    lower = replace(header, last_row=header.last_row + 1)
    if (
        "month" not in header
        and not month_columns(sheet, header)
        and _has_months_alone(sheet, lower)
    ):
        header = lower
    lines = grid.rows[max(header.first_row - 1, 0) : header.last_row + 1]

    def place(column: int) -> Place:
        return sheet.label, cell_name(grid.top + header.last_row, grid.left + column)

    stated = _stated_unit(remarks)
    if stated:
        message = (
            f"A title or note says {quoted(stated)}, which holds where a figure says no other."
        )
        log.note(place(0), "Assumed unit", message)
    if "month" in header and ("volume" in header or "loads" in header):
        if "volume" not in header or header["volume"].unit:
            return [header]
        volume = replace(header["volume"], unit=stated)
        return [replace(header, candidates={**header.candidates, "volume": [volume]})]
    periods = month_columns(sheet, header)
    if fault := _fault(periods, header, lines[-1]):
        log.refuse(place(fault[0]), "Forecast months", fault[1])
        return []
    if unread := _unread(sheet, header, periods):
        message = (
            f"The figures under {listing(quoted(header.texts[at]) for at in unread)} were not "
            "read. If they are more of the forecast, head each as in Jul-27, Q3 2027 or 2028."
        )
        alert = "columns of the forecast were not read"
        log.warn(place(unread[0]), "Column not read", message, alert, SIZING)
    labels = {x: found for x, found in header.candidates.items() if found[0].index not in periods}
    labels.pop("loads", None)
    header = replace(header, contested=())
    parts, stated = [], stated or _stated_unit(list(header.texts))
    for at, period in periods.items():
        own = next(filter(None, (_split_unit(line[at])[1] for line in lines[::-1])), "")
        text = header.texts[at] or month_name(period.in_year(period.start // 12 or 1).start)
        volume = Match(0, at, text, own or stated)
        parts.append(replace(header, candidates=labels | {"volume": [volume]}, period=period))
    return parts


def _has_months_alone(sheet: Sheet, header: Header) -> bool:
    """Whether the header's last line has months, and no lane."""
    label = header["lane" if "lane" in header else "origin"].index
    line = sheet.head().rows[header.last_row :][:1]
    return bool(line and line[0][label] == "" and month_columns(sheet, header))


def _fault(periods: dict[int, Period], header: Header, row: list[Any]) -> tuple[int, str] | None:
    """The column where the periods make no sense, and why."""
    undated = [x.start for x in periods.values() if not x.has_year and x.months == 1]
    by_row = "year" in header and undated == sorted(undated)  # October first is a fiscal year
    if not periods or not (by_row or all(x.has_year for x in periods.values())):
        return 0, (
            "The Forecast needs a Month column with Volume or Loads, or a column for each month, "
            'headed as in Jan-27 or 2027-01. Name a column as in --column "loads=HEADER", or '
            'leave the sheet out with --sheet "forecast=".'
        )
    if len(periods) > 1 and years_became_days(row[at] for at in periods):
        return min(periods), MONTH_AS_DAY
    covered = {x.start + month for x in periods.values() for month in range(x.months)}
    seen: set[Period] = set()
    for at, period in sorted(periods.items(), key=lambda pair: pair[1]):
        if period.has_year and period in seen:
            return at, f"{month_name(period.start)} heads two columns. Keep one."
        begun = any(x.months == 1 and x.start < period.start for x in seen)
        if period.has_year and begun and period.start - 1 not in covered:
            gap = max(month for month in covered if month < period.start) + 1
            return at, f"No column is headed {month_name(gap)}. Mend its header, or add one."
        seen.add(period)
    return None


def _unread(sheet: Sheet, header: Header, periods: dict[int, Period]) -> list[int]:
    """The columns of figures among and after the periods, but for their totals."""
    years = "|".join({f"{period.start // 12 % 100:02}" for period in periods.values()})
    read = {*periods, *(header[key].index for key in header.candidates if key != "loads")}
    return [
        at
        for at, text in enumerate(header.texts)
        if at > min(periods) and at not in read
        if not is_total(text) and not _NO_VOLUME.search(text)
        if not re.fullmatch(rf"(?:fy|fullyear|annual|year|ytd)(?:20)?(?:{years})?", squeeze(text))
        if (values := values_under(header, sheet.head(), at)) and fits(header.spec["loads"], values)
    ]
