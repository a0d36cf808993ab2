"""Splits a forecast that has a column for each period into one table for each period.

Each of those tables has the same rows and lanes, and reads one period's column as its Volume. A
forecast that has a Month column needs no split, and only gains the unit that its title states.

A *period* is a month, a quarter, a half or a year, and `months` is its length. Its `start` counts
months from the year 0, so `start // 12` is its year. A period whose header gives no year lies in
the year 0, where January has `start` 0. A *lane* is a route, and a *load* is one full car.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

from fleet.findings import SIZING
from fleet.ingest.files.grid import HEAD_ROWS, Sheet, cell_name
from fleet.ingest.layout.cells import as_text
from fleet.ingest.layout.fitting import are_of_kind
from fleet.ingest.layout.headers import OWN_NAME, Header, Match, values_under
from fleet.ingest.log import Log, Place
from fleet.ingest.month_names import MONTH_AS_DAY, Period, parse_periods, years_became_days
from fleet.ingest.names import is_total, spaced, squeeze
from fleet.ingest.units import means_loads, names_a_unit
from fleet.ingest.vocabulary import BRACKETS
from fleet.months import month_name
from fleet.phrases import listing, quoted

# Words beside a period that name neither the period nor a unit, and the F of `2027F`.
_FILLER = re.compile(
    r"\b(?:sum of|forecast|fcst|plan|budget|actuals?|act|est|volume|vol|qty)\b|(?<=\d) ?[abef]$",
    re.IGNORECASE,
)
_SCENARIO_LETTERS = "ABEF"  # actual, budget, estimate and forecast, as in `Jan-27 (F)`
_NOT_A_VOLUME = re.compile(r"price|growth|cycle|days|size|\bvaria|\b(?:var|rates?|per)\b")
# A figure with its unit, such as a load's size, which says nothing of the forecast's unit.
_QUANTITY = re.compile(r"\b(?!20\d\d\b|1,?000\b)[1-9][\d,.]+ (?:US |imp )?\w+")
_PUNCTUATION = re.compile(r"[()\[\]:;]|[,.](?!\d)")
_YEAR = re.compile(r"(?<![\d/-])20\d\d(?![\d/-])")
_SHORTEST_UNIT_WORD = 3  # letters; a shorter word, such as `to` for tonnes, is seldom a unit
_MOST_WORDS_OF_UNIT = 4  # as in `in thousands of gallons`
_SEARCHED_WORDS = 40  # of a title or note; every run of them is tried, which is slow in long prose


class _Fault(NamedTuple):
    """A reason why a forecast's periods cannot be read, and the column where it shows."""

    column: int
    message: str


def month_columns(sheet: Sheet, header: Header) -> dict[int, Period]:
    """Return, by column, the periods on a line of the header or on the row above the header.

    The line with most periods counts. A period with no year takes one from another of those lines,
    from the sheet's name or titles, or from its neighbours.
    """
    lines = _header_lines(sheet, header)
    periods = max(map(_periods_on, lines), key=len)
    for column, period in periods.items():
        texts = (as_text(line[column]).strip() for line in lines)
        years = [text for text in texts if _YEAR.fullmatch(text)]
        if years and not period.has_year:
            periods[column] = period.in_year(int(years[0]))
    if periods and "year" not in header and not any(period.has_year for period in periods.values()):
        _take_year_from_title(periods, sheet, header)
    _take_years_from_neighbours(periods)
    return periods


def _header_lines(sheet: Sheet, header: Header) -> list[list[Any]]:
    """Return the header's rows and the row above them, the lowest first."""
    return sheet.head().rows[max(header.first_row - 1, 0) : header.last_row + 1][::-1]


def _periods_on(line: list[Any]) -> dict[int, Period]:
    periods = parse_periods([_split_off_unit(cell)[0] for cell in line])
    return {column: period for column, period in enumerate(periods) if period}


def _take_year_from_title(periods: dict[int, Period], sheet: Sheet, header: Header) -> None:
    """Give the first period the year in the sheet's name and titles, if they name just one.

    A title's year may be a fiscal one, so it dates only periods that start with January.
    """
    years = _YEAR.findall(" ".join([sheet.name, *_titles_and_notes(sheet, header)]))
    first = min(periods)
    if len(set(years)) == 1 and periods[first].start == 0:
        periods[first] = periods[first].in_year(int(years[0]))


def _take_years_from_neighbours(periods: dict[int, Period]) -> None:
    """Give a year to each period that has none, working outwards from the first that has one."""
    columns = list(periods)
    dated = [position for position, column in enumerate(columns) if periods[column].has_year]
    if dated:
        _carry_year(periods, columns[dated[0] :], step=1)
        _carry_year(periods, columns[dated[0] :: -1], step=-1)


def _carry_year(periods: dict[int, Period], columns: list[int], step: int) -> None:
    """Carry the year of the first of `columns` along the rest: forwards if `step` is 1, else back.

    After `Nov 2027`, `Dec` is in 2027 and `Jan` in 2028. A longer period may add up the months
    beside it, so in `Dec 2027, Q4, Jan` the quarter stays in 2027, and `Jan` follows on from `Dec`.
    """
    previous = periods[columns[0]]
    for column in columns[1:]:
        period = periods[column]
        is_longer = period.months > previous.months
        if previous.has_year and not period.has_year:
            year = previous.start // 12
            moves_on = step * (period.in_year(year).start - previous.start) > 0
            if not moves_on and not is_longer:
                year += step
            periods[column] = period.in_year(year)
        if not is_longer:
            previous = periods[column]


def _is_unit(text: str) -> bool:
    return names_a_unit(text, "volume") or means_loads(text)


def _split_off_unit(cell: Any) -> tuple[Any, str]:
    """Return a header's period and unit: `Jan-27 Fcst (gal)` gives `Jan-27` and `gal`."""
    if not isinstance(cell, str):
        return cell, ""
    unbracketed = BRACKETS.sub(" ", cell.replace("_", " ")).strip()
    words = _FILLER.sub(" ", unbracketed).split()
    units = [word for word in words if len(word) >= _SHORTEST_UNIT_WORD and _is_unit(word)]
    bracketed = [
        text
        for text in BRACKETS.findall(cell)
        if not _FILLER.fullmatch(text) and text not in _SCENARIO_LETTERS
    ]
    return " ".join(word for word in words if word not in units), " ".join(units + bracketed)


def _titles_and_notes(sheet: Sheet, header: Header) -> list[str]:
    """Return the texts above the header, and those below it that stand alone in their rows."""
    rows = sheet.head().rows[: header.last_row + HEAD_ROWS]
    titles = rows[: header.first_row]
    notes = [row for row in rows[header.last_row + 1 :] if row.count("") == len(row) - 1]
    return [as_text(cell).strip() for row in titles + notes for cell in row if cell != ""]


def _stated_unit(texts: Sequence[str]) -> str:
    """Return the unit in the first text that has one, as in `Volumes in thousands of gallons`.

    The longest run of words that is a unit wins. The result is empty if no text has a unit.
    """
    for text in texts:
        words = _PUNCTUATION.sub(" ", _QUANTITY.sub("", text)).split()[:_SEARCHED_WORDS]
        for length, start in product(range(_MOST_WORDS_OF_UNIT, 0, -1), range(len(words))):
            run = " ".join(words[start : start + length])
            if start + length <= len(words) and _is_meant_as_unit(run, text):
                return run
    return ""


def _is_meant_as_unit(run: str, text: str) -> bool:
    """Tell whether a run of words from a title is a unit, and is used as one there.

    Some units are also everyday words: `to` can mean tonnes, and `railcars` loads. Those count only
    if they are the whole title, or stand in brackets or after `in`.
    """
    if not _is_unit(run):
        return False
    is_doubtful = len(run) < _SHORTEST_UNIT_WORD or (
        means_loads(run) and "loads" not in run.lower()
    )
    is_set_off = run == text or f"({run})" in text or f" in {run}" in text
    return is_set_off or not is_doubtful


def split_by_month(sheet: Sheet, header: Header, log: Log) -> list[Header]:
    """Return a Forecast's header once for each column of a period, with that column as Volume.

    A Forecast with a Month column gives one header. If the periods make no sense, an error is
    logged and the list is empty.
    """
    title_unit = _stated_unit(_titles_and_notes(sheet, header))
    header = _with_months_below(sheet, header)
    if title_unit:
        message = (
            f"A title or note says {quoted(title_unit)}, which holds where a figure says no other."
        )
        log.note(_header_cell(sheet, header, 0), "Assumed unit", message)
    if "month" in header and ("volume" in header or "loads" in header):
        return [_with_default_unit(header, title_unit)]
    periods = month_columns(sheet, header)
    if fault := _find_fault(periods, header, sheet.head().rows[header.last_row]):
        log.refuse(_header_cell(sheet, header, fault.column), "Forecast months", fault.message)
        return []
    _warn_of_unread_figures(sheet, header, periods, log)
    return _header_for_each_period(sheet, header, periods, title_unit or _stated_unit(header.texts))


def _header_cell(sheet: Sheet, header: Header, column: int) -> Place:
    grid = sheet.head()
    return sheet.label, cell_name(grid.top + header.last_row, grid.left + column)


def _with_months_below(sheet: Sheet, header: Header) -> Header:
    """Return the header with the next row added, if the months are in that row and not above it.

    The row must be blank under Lane or Origin, or it would be a row of data.
    """
    if "month" in header or month_columns(sheet, header):
        return header
    taller = replace(header, last_row=header.last_row + 1)
    rows = sheet.head().rows
    lane_column = header["lane" if "lane" in header else "origin"].index
    has_no_lane = taller.last_row < len(rows) and rows[taller.last_row][lane_column] == ""
    return taller if has_no_lane and month_columns(sheet, taller) else header


def _with_default_unit(header: Header, unit: str) -> Header:
    """Return the header with `unit` as that of Volume, unless that column names its own."""
    if "volume" not in header or header["volume"].unit:
        return header
    volume = replace(header["volume"], unit=unit)
    return replace(header, candidates={**header.candidates, "volume": [volume]})


def _header_for_each_period(
    sheet: Sheet, header: Header, periods: dict[int, Period], default_unit: str
) -> list[Header]:
    """Return a header for each period, which has the shared label columns and its own Volume."""
    labels = {
        key: matches
        for key, matches in header.candidates_without("loads").items()
        if matches[0].index not in periods
    }
    lines = _header_lines(sheet, header)
    headers = []
    for column, period in periods.items():
        units = [_split_off_unit(line[column])[1] for line in lines]
        unit = next(filter(None, units), default_unit)
        text = header.texts[column] or _first_month(period)
        candidates = labels | {"volume": [Match(OWN_NAME, column, text, unit)]}
        headers.append(replace(header, candidates=candidates, period=period, contested=()))
    return headers


def _first_month(period: Period) -> str:
    """Write the month that a period starts with, as in `Jan 2027`, or `Jan` if it has no year."""
    if period.has_year:
        return month_name(period.start)
    month, _ = month_name(period.in_year(1).start).split()  # the calendar has no year 0
    return month


def _find_fault(periods: dict[int, Period], header: Header, last_line: list[Any]) -> _Fault | None:
    """Return the first reason why the periods cannot be read, or None if they are sound."""
    undated_months = [
        period.start for period in periods.values() if not period.has_year and period.months == 1
    ]
    # Months with no year may take each row's from a Year column, but only if they are in calendar
    # order. If they start with October, say, that column holds a fiscal year.
    dated_by_row = "year" in header and undated_months == sorted(undated_months)
    if not periods or not (dated_by_row or all(period.has_year for period in periods.values())):
        return _Fault(
            0,
            "The Forecast needs a Month column with Volume or Loads, or a column for each month, "
            'headed as in Jan-27 or 2027-01. Name a column as in --column "loads=HEADER", or '
            'leave the sheet out with --sheet "forecast=".',
        )
    # Excel turns a typed `Jan-27` into 27 January of the present year, which loses the year.
    if len(periods) > 1 and years_became_days(last_line[column] for column in periods):
        return _Fault(min(periods), MONTH_AS_DAY)
    return _find_repeat_or_gap(periods)


def _find_repeat_or_gap(periods: dict[int, Period]) -> _Fault | None:
    """Return a fault for the earliest period that comes twice, or that follows a missing month.

    A gap counts only once the forecast has begun to give single months.
    """
    covered = {
        period.start + month for period in periods.values() for month in range(period.months)
    }
    seen: set[Period] = set()
    for column in sorted(periods, key=periods.__getitem__):
        period = periods[column]
        if period.has_year and period in seen:
            return _Fault(column, f"{month_name(period.start)} heads two columns. Keep one.")
        months_have_begun = any(other.months == 1 and other.start < period.start for other in seen)
        if period.has_year and months_have_begun and period.start - 1 not in covered:
            gap = max(month for month in covered if month < period.start) + 1
            message = f"No column is headed {month_name(gap)}. Mend its header, or add one."
            return _Fault(column, message)
        seen.add(period)
    return None


def _warn_of_unread_figures(
    sheet: Sheet, header: Header, periods: dict[int, Period], log: Log
) -> None:
    columns = _unread_figure_columns(sheet, header, periods)
    if columns:
        texts = listing(quoted(header.texts[column]) for column in columns)
        message = (
            f"The figures under {texts} were not "
            "read. If they are more of the forecast, head each as in Jul-27, Q3 2027 or 2028."
        )
        alert = "columns of the forecast were not read"
        log.warn(_header_cell(sheet, header, columns[0]), "Column not read", message, alert, SIZING)


def _unread_figure_columns(sheet: Sheet, header: Header, periods: dict[int, Period]) -> list[int]:
    """List the unread columns of figures among and after the periods, but for totals and rates."""
    # A header such as `FY27` or `Full Year` only adds up periods that are read already.
    short_years = "|".join({f"{period.start // 12 % 100:02}" for period in periods.values()})
    total_of_a_year = rf"(?:fy|fullyear|annual|year|ytd)(?:20)?(?:{short_years})?"
    read = {*periods, *(header[key].index for key in header.candidates if key != "loads")}
    columns = []
    for column, text in enumerate(header.texts):
        if column <= min(periods) or column in read:
            continue
        if is_total(text) or _names_no_volume(text):
            continue
        if re.fullmatch(total_of_a_year, squeeze(text)):
            continue
        values = values_under(header, sheet.head(), column)
        if values and are_of_kind(header.spec["loads"], values):
            columns.append(column)
    return columns


def _names_no_volume(header: str) -> bool:
    """Tell whether a header is that of a percentage, a price, a rate or the like."""
    return "%" in header or _NOT_A_VOLUME.search(spaced(header)) is not None
