"""Tells the user of sheets and files that were not read, and of exports that were cut short.

Either may mean that shipments are missing, which would undersize the fleet. A *notice* is an
export's own line about that, such as `Only the first 10,000 rows are shown`. An *alert* is the
short form of a warning, which is printed beside the answer.

Detail is the table of shipments, and Events that of the railroad's sightings of cars.
`sheet.head()` has a sheet's first rows, and `plain` removes a text's case and accents.
"""

import re
from collections.abc import Iterable, Sequence
from contextlib import ExitStack, suppress
from datetime import date
from itertools import islice
from typing import Any

from fleet.errors import InputError
from fleet.ingest.files.formats import open_file, unpack
from fleet.ingest.files.grid import HEAD_ROWS, File, Grid, Sheet, cell_name
from fleet.ingest.files.sources import PassedOver
from fleet.ingest.layout.header_search import find_header
from fleet.ingest.log import Log, Place
from fleet.ingest.month_names import month_number
from fleet.ingest.names import plain, tidy
from fleet.ingest.schema import DETAIL, EVENTS, TEMPLATE_TITLE
from fleet.phrases import quoted

_UNREAD_SHEET_ALERT = "a sheet that may belong was not read"
_UNREAD_FILE_ALERT = "a file that may belong was not read"
_CUT_SHORT_ALERT = "the export was cut short, so shipments are missing"

_MOST_CELLS_OF_NOTICE = 3  # a fuller row is data, whose remarks may use the same words
_SEARCHED_CHARACTERS = 500  # a notice is short, and the pattern is slow on a long text
# A sheet looks like shipments if one row in this many does. The rest may be titles and totals.
_ONE_SHIPMENT_IN = 3
_LEAST_LOAD = 50  # a smaller number is likelier a count or some days than a carload
_FEWEST_CELLS_WITHOUT_CAR = 5  # a shorter row with a date and a place may be a line of a summary

# The notices, in English, French and Spanish, without case or accents.
_ROWS = r"(?:rows?|records?|hits|lines?|results?|entries|lignes|enregistrements|filas|registros)"
_NOTICE = re.compile(
    rf"truncat|tronqu|truncad|cut (?:short|off)|exceed\w* the (?:allowed|max|limit)"
    rf"|(?:data|{_ROWS})\b.{{0,25}}\b(?:omitted|omis|omitid|not (?:shown|displayed|exported))"
    rf"|(?:max\w*|limite?)\b.{{0,25}}\b{_ROWS}\b.{{0,40}}(?:reach|exceed|attein|depass|alcanz|exced)"
    rf"|(?:reach|exceed|attein|depass|alcanz|exced|super).{{0,40}}\b(?:max|limit).{{0,30}}{_ROWS}"
    rf"|(?:{_ROWS}|export|download|size) limit"
    rf"|(?:limited|restricted|limitee?s? a|limitad\w+ a)\b.{{0,20}}\d.*{_ROWS}"
    rf"|(?:first|top|primer[ao]s) [\d,. ]+{_ROWS}|\d premi\w+ {_ROWS}|too many {_ROWS}"
    rf"|more (?:data|{_ROWS}) (?:are |is )?(?:available|exist)|not all (?:the )?(?:data|{_ROWS})"
    r"|(?:partial|incomplete) (?:data|result|export|list)"
    r"|(?:data|results?|export|list) .{0,10}incomplete"
    r"|(?:depass|super|exced)\w* (?:le|el) volumen? (?:autorise|permitido)"
)
_PART_OF = re.compile(r"(\d[\d,]*) (?:of|out of|sur|de) (\d[\d,]*)")
_CAR = re.compile(r"([a-z]{2,4})[ -]?\d{1,6}|[a-z]{3}x", re.IGNORECASE)
_DATE = re.compile(
    r"\d{1,4}[-/. ]\w{1,9}\.?[-/. ]\d{2,4}\b.*|[a-z]{3,9}\.? \d\d?,? \d{4}.*|20\d{6}"
)
_FIGURE = re.compile(r"\d[\d,. ]{2,}(?:[a-z]{1,7})?")


def warn_of_notices(sheet: Sheet, grid: Grid, rows: Iterable[int], log: Log) -> None:
    """Warn if a file stops in mid-table, and of the first notice in the given rows of its grid.

    `rows` should be those that hold no record.
    """
    if sheet.unfinished:
        message = "The file stops in the middle of its table. Export it again."
        log.warn((sheet.label, None), "Export cut short", message, _CUT_SHORT_ALERT)
    for row in rows:
        filled = [(column, cell) for column, cell in enumerate(grid.rows[row]) if cell != ""]
        if len(filled) > _MOST_CELLS_OF_NOTICE:
            continue
        for column, cell in filled:
            place = sheet.label, cell_name(grid.top + row, grid.left + column)
            if isinstance(cell, str) and warn_if_notice(cell, place, log):
                return


def warn_if_notice(text: str, place: Place, log: Log) -> bool:
    """Warn if a text says that the export was cut short, and return whether it does."""
    if not _is_notice(plain(tidy(text[:_SEARCHED_CHARACTERS]))):
        return False
    message = (
        f"The export says {quoted(tidy(text))}, so rows seem to be missing. Export "
        "the history again in shorter periods, and name all the files."
    )
    log.warn(place, "Export cut short", message, _CUT_SHORT_ALERT)
    return True


def _is_notice(text: str) -> bool:
    """Tell whether a text says rows are missing: `50 of 80 rows` does, `80 of 80 rows` does not."""
    counts_rows = re.search(_ROWS, text) and "page" not in text
    if counts_rows and (counts := _PART_OF.search(text)):
        shown, total = (int(number.replace(",", "")) for number in counts.groups())
        return shown < total
    return _NOTICE.search(text) is not None


def warn_of_unread_sheet(sheet: Sheet, message: str, log: Log) -> None:
    """Warn, beside the answer, that a sheet which may belong was not read."""
    log.warn((sheet.label, None), "Sheet not read", message, _UNREAD_SHEET_ALERT)


def mention_sheet(sheet: Sheet, places: set[str], whole_file: bool, log: Log) -> None:
    """Log a sheet that holds none of the tables: as a warning if its rows look like shipments.

    `places` are some origins and destinations of the shipments that were read. `whole_file` says
    that nothing else in the sheet's file was read, so that even a sheet of mere notes is named.
    """
    grid = sheet.head()
    rows = _first_filled_rows(grid)
    if not rows or rows[0] == [TEMPLATE_TITLE]:  # the notes in this program's own template
        return
    if len(rows) < HEAD_ROWS:  # a short sheet may be an export's cover page
        warn_of_notices(sheet, grid, range(len(grid.rows)), log)
    has_a_table = sum(len(row) > 1 for row in rows) > 1
    if _look_like_shipments(rows, places):
        message = (
            "Its rows look like shipments, but it has no header that is known, so it was not "
            "read. If it belongs, give it the header row of Detail."
        )
        warn_of_unread_sheet(sheet, message, log)
    elif whole_file or has_a_table:
        log.note((sheet.label, None), "Sheet not read", "It holds none of the tables.")


def mention_files(passed_over: Sequence[PassedOver], log: Log) -> None:
    """Log the files that were not opened as input: as a warning if they may hold shipments."""
    for skipped in passed_over:
        place = (skipped.label, None)
        if any(map(_file_holds_shipments, skipped.files)):
            message = f"It seems to hold shipments or events, but was not read. {skipped.reason}"
            log.warn(place, "File not read", message, _UNREAD_FILE_ALERT)
        elif skipped.suspect:  # it cannot be looked into, such as a locked archive
            message = f"It was not read, and may hold shipments. {skipped.reason} Unpack it."
            log.warn(place, "File not read", message, _UNREAD_FILE_ALERT)
        else:
            log.note(place, "File not read", skipped.reason)


def _file_holds_shipments(file: File) -> bool:
    """Tell whether a file, or any file packed in it, seems to hold shipments or events."""
    with suppress(InputError), ExitStack() as stack:
        members = unpack(file, stack)
        if not members:  # no archive: open it by its content, whatever its suffix
            members = [file._replace(path=file.path.with_suffix(".txt"))]
        for member in members:
            if any(_grid_holds_shipments(sheet.head()) for sheet in open_file(member, stack)):
                return True
    return False


def _grid_holds_shipments(grid: Grid) -> bool:
    for spec in (DETAIL, EVENTS):
        header = find_header(grid, spec, {})
        if header and not header.missing:
            return True
    return _look_like_shipments(_first_filled_rows(grid), set())


def _first_filled_rows(grid: Grid) -> list[list[Any]]:
    """Return the first rows that are not blank, each without its blank cells."""
    rows = ([cell for cell in row if cell != ""] for row in grid.rows)
    return list(islice(filter(None, rows), HEAD_ROWS))


def _look_like_shipments(rows: list[list[Any]], places: set[str]) -> bool:
    shipments = sum(_looks_like_shipment(row, places) for row in rows)
    return shipments > 0 and _ONE_SHIPMENT_IN * shipments >= len(rows)


def _looks_like_shipment(row: list[Any], places: set[str]) -> bool:
    """Tell whether a row with no header has a load's figure, and enough of a car, date and lane.

    With a car, it needs a known place, or else a date and what may be a lane. With none, it needs
    a date, a known place and several cells. `places` are the known origins, destinations and lanes.
    """
    if len(row) == 1 and isinstance(row[0], str):  # columns that were not told apart
        row = re.split(r"\s{2,}", row[0])
    texts = [plain(tidy(cell)) for cell in row if isinstance(cell, str)]
    has_number = any(isinstance(cell, float | int) and cell >= _LEAST_LOAD for cell in row)
    has_figure_as_text = any(
        _FIGURE.fullmatch(text) and not _DATE.fullmatch(text) for text in texts
    )
    if not has_number and not has_figure_as_text:
        return False
    has_date = any(isinstance(cell, date) for cell in row) or any(map(_DATE.fullmatch, texts))
    has_known_place = not places.isdisjoint(texts)
    cars = [text for text in texts if _is_car_id(text)]
    if not cars:
        return has_date and has_known_place and len(row) >= _FEWEST_CELLS_WITHOUT_CAR
    names = [text for text in texts if text[:1].isalpha() and text not in cars]
    may_have_lane = len(names) > 1 or any(" - " in name for name in names)
    return has_known_place or (has_date and may_have_lane)


def _is_car_id(text: str) -> bool:
    """Tell whether a text is a car's id or its mark alone. `jan 2027` has the shape, but is not."""
    match = _CAR.fullmatch(text)
    return match is not None and not month_number(match[1] or "")
