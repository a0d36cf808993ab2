"""Decides which sheet holds which table, and finds each table's header.

A sheet is taken for a table by `--sheet`, else by its name, else by its headers. One table may be
spread over several sheets. Detail is the table of shipments, and Events that of the railroad's
sightings of cars, whose sheets are called *feeds*; one of the two must be there.
`recognition_messages` explains what was not found.

The other tables are Fleet List (the cars), Cost Per Car (their leases), Forecast and Lease Offers.
A `TableSpec` describes one of them, and a `LocatedTable` is a sheet with its header. A sheet's
*height* is its number of rows. `log.refuse` logs an error and sets `log.fatal`, but does not raise,
so that the user sees all the errors at once.

A sheet's `name` is on its tab, and its `label`, for messages, may be its file's name. `squeeze`
drops case, spaces and punctuation. `height()` does not load a sheet; `head()` loads a worksheet.
"""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from fleet.errors import InputError
from fleet.ingest.files.grid import MAX_ROWS, Sheet, too_many_rows
from fleet.ingest.layout.car_ids import settle_car_ids
from fleet.ingest.layout.feeds import events_header
from fleet.ingest.layout.header_search import sheet_header
from fleet.ingest.layout.headers import LocatedTable
from fleet.ingest.layout.month_columns import split_by_month
from fleet.ingest.layout.recognition_messages import (
    mention_unread_sheets,
    refuse_missing_fields,
    refuse_no_shipments,
    refuse_rival_sheets,
    refuse_unused_column_options,
)
from fleet.ingest.layout.rivals import settle_rivals
from fleet.ingest.layout.sheet_contents import fitting_headers, lists_trips
from fleet.ingest.layout.unread import warn_of_unread_sheet
from fleet.ingest.log import NOWHERE, Log
from fleet.ingest.names import squeeze
from fleet.ingest.options import ReadOptions, table_named
from fleet.ingest.schema import (
    DETAIL,
    EVENTS,
    FLEET_LIST,
    FORECAST,
    LEASE_OFFERS,
    TABLES,
    TableSpec,
)
from fleet.phrases import listing, quoted

# A second sheet that fits a table, but has other columns than the tallest, may still be a part of
# it: if the tallest has over 100 rows, and the second over a tenth as many. Otherwise the second is
# passed over with a warning.
_MOST_TIMES_SMALLER = 10
_MOST_ROWS_OF_SMALL_SHEET = 100


class _NamedSheet(NamedTuple):
    """A sheet that `--sheet`, or its own name, says is a certain table."""

    sheet: Sheet
    spec: TableSpec


class _OversizedSheet(NamedTuple):
    """A worksheet that is past the limits on size, with the error that says so."""

    sheet: Sheet
    error: InputError


def recognise(sheets: Sequence[Sheet], options: ReadOptions, log: Log) -> list[LocatedTable]:
    """Return the tables to read, with Detail first, and log what was left unread and why.

    Every header is complete, unless `log.fatal` is set. Raises `InputError` for a table that is
    past the limits on size. The sheets of one file must be next to each other in `sheets`.
    """
    # The tables that the user leaves out, as with `--sheet forecast=`. A sheet with such a name is
    # dropped now, and one that is recognised by its headers is dropped further down.
    declined = [spec for spec in map(table_named, options.unread) if spec]
    sheets = [sheet for sheet in sheets if table_named(sheet.name) not in declined]

    # Sheets that have a table's name.
    named = _named_sheets(sheets, options, log)
    tables = _locate_named(named, options, log)

    # The other sheets go by their headers.
    named_ids = {id(sheet) for sheet, _ in named}
    unnamed = [sheet for sheet in sheets if id(sheet) not in named_ids]
    unnamed, oversized = _split_off_oversized(unnamed)
    if not any(spec is DETAIL for _, spec in named):
        _check_height_of_possible_detail(unnamed, options)
    feeds, unnamed = _split_off_feeds(unnamed, options)
    if EVENTS not in declined:
        if _is_named_by_option(EVENTS, options):
            _warn_of_rival_sheets(feeds, log)
        else:
            tables += feeds  # every one, since an event that is given twice counts once
    unrecognised: list[Sheet] = []
    for _, sheets_of_file in groupby(unnamed, key=lambda sheet: sheet.path):
        located, left_over = _locate_by_headers(list(sheets_of_file), tables, options, log)
        tables += located
        unrecognised += left_over

    # What was not found, or not read.
    mention_unread_sheets(unrecognised, tables, options, log)
    if not any(table.spec in (DETAIL, EVENTS) for table in tables) and not log.fatal:
        if oversized:
            raise oversized[0].error
        refuse_no_shipments(sheets, options, log)
    for sheet, error in oversized:
        warn_of_unread_sheet(sheet, f"Not read. {error}", log)

    tables = [table for table in tables if table.spec not in declined]
    _check_tables(tables, options, log)
    tables.sort(key=lambda table: TABLES.index(table.spec))
    if not log.fatal:
        tables = _settle_columns_by_values(tables, log)
    return _split_forecasts(tables, log)


def _named_sheets(sheets: Sequence[Sheet], options: ReadOptions, log: Log) -> list[_NamedSheet]:
    """List the sheets that `--sheet` names, and then those whose own name is a table's.

    A sheet's own name does not count for a table that `--sheet` has given. An error is logged for a
    `--sheet` that matches nothing.
    """
    named: dict[int, _NamedSheet] = {}  # by the id of the sheet
    for name, table_name in options.sheet.items():
        spec = table_named(table_name)
        matching = [
            sheet for sheet in sheets if squeeze(name) in map(squeeze, (sheet.name, sheet.label))
        ]
        if spec and matching:
            named |= {id(sheet): _NamedSheet(sheet, spec) for sheet in matching}
        else:
            labels = listing((sheet.label for sheet in sheets), most=30)
            message = f"--sheet names {quoted(name)}, but the sheets are {labels}."
            log.refuse(NOWHERE, "No such sheet", message)
    given_by_option = [spec for _, spec in named.values()]
    for sheet in sheets:
        spec = table_named(sheet.name)
        if spec is EVENTS:
            continue  # a sheet called Events may hold anything, so it goes by its headers
        if spec is FLEET_LIST and lists_trips(sheet, sheet_header(sheet, DETAIL, options)):
            continue  # shipments, in spite of the name
        if spec and spec not in given_by_option:
            named.setdefault(id(sheet), _NamedSheet(sheet, spec))
    return list(named.values())


def _locate_named(
    named: Sequence[_NamedSheet], options: ReadOptions, log: Log
) -> list[LocatedTable]:
    """Find the header of each named sheet, and pass over a sheet that has nothing to read."""
    for spec in TABLES:
        _check_height(spec, [sheet for sheet, named_as in named if named_as is spec])
    tables = []
    for sheet, spec in named:
        header = sheet_header(sheet, spec, options)
        # There is no header on an empty sheet, and no `candidates` if no column is known. A sheet
        # called Forecast or Offers may be mere notes, so only those two are let off with a warning.
        if header and not header.candidates and spec in (FORECAST, LEASE_OFFERS):
            message = f"It has none of the columns of {spec.name}, so it was not read."
            warn_of_unread_sheet(sheet, message, log)
        elif header:
            tables.append(LocatedTable(sheet, header))
        elif spec is not DETAIL:  # `recognise` logs an error if no other sheet has shipments
            log.note((sheet.label, None), "Empty table", "The sheet is empty, so it was not used.")
    return tables


def _check_height(spec: TableSpec, sheets: Sequence[Sheet]) -> None:
    """Raise `InputError` if the sheets, less a header each, have too many rows for one table."""
    if _have_too_many_rows(sheets):
        raise too_many_rows(spec.name)


def _have_too_many_rows(sheets: Sequence[Sheet]) -> bool:
    return sum(sheet.height() - 1 for sheet in sheets) > MAX_ROWS


def _check_height_of_possible_detail(unnamed: Sequence[Sheet], options: ReadOptions) -> None:
    """Raise `InputError` if the unnamed sheets that may be Detail have too many rows together.

    Every worksheet counts, since reading their headers would load them all. The header of a text
    file (a sheet with a `separator`) is cheap to read, so a feed among those does not count.
    """
    if not _have_too_many_rows(unnamed):
        return
    worksheets = [sheet for sheet in unnamed if not sheet.separator]
    text_files = [sheet for sheet in unnamed if sheet.separator]
    _, other_text_files = _split_off_feeds(text_files, options)
    _check_height(DETAIL, worksheets + other_text_files)


def _is_named_by_option(spec: TableSpec, options: ReadOptions) -> bool:
    return any(table_named(table_name) is spec for table_name in options.sheet.values())


def _split_off_oversized(sheets: Sequence[Sheet]) -> tuple[list[Sheet], list[_OversizedSheet]]:
    """Return the sheets within the limits on size, and the worksheets that are past them.

    An oversized worksheet may have nothing to do with the fleet. A text file, which is a sheet with
    a `separator`, was given on purpose, so its error is raised, as is any that is not about size.
    """
    readable, oversized = [], []
    for sheet in sheets:
        try:
            sheet.height()
        except InputError as error:
            if error.findings[0].topic != "Limit" or sheet.separator:
                raise
            oversized.append(_OversizedSheet(sheet, error))
        else:
            readable.append(sheet)
    return readable, oversized


def _split_off_feeds(
    sheets: Sequence[Sheet], options: ReadOptions
) -> tuple[list[LocatedTable], list[Sheet]]:
    """Return the sheets of tracking events as tables, and the other sheets."""
    feeds, others = [], []
    for sheet in sheets:
        if header := events_header(sheet, options):
            feeds.append(LocatedTable(sheet, header))
        else:
            others.append(sheet)
    return feeds, others


def _locate_by_headers(
    sheets: list[Sheet], earlier: Sequence[LocatedTable], options: ReadOptions, log: Log
) -> tuple[list[LocatedTable], list[Sheet]]:
    """Return the tables among one file's unnamed sheets, and the sheets that fit no table.

    The file gives at most one sheet for each table, and none for a table that `--sheet` names or
    that `earlier` already has from this file. One sheet may be both Fleet List and Cost Per Car.
    """
    fitting = [
        LocatedTable(sheet, header)
        for sheet in sheets
        for header in fitting_headers(sheet, options)
    ]
    earlier_in_file = [table.spec for table in earlier if table.sheet.path == sheets[0].path]
    located = []
    for spec in TABLES:
        rivals = [table for table in fitting if table.spec is spec]
        if spec in earlier_in_file or _is_named_by_option(spec, options):
            _warn_of_rival_sheets(_tallest_first(rivals), log)
        elif rivals:
            located.append(_choose_sheet(rivals, log))
    left_over = [sheet for sheet in sheets if not any(table.sheet is sheet for table in fitting)]
    return located, left_over


def _choose_sheet(rivals: Sequence[LocatedTable], log: Log) -> LocatedTable:
    """Return the tallest of the sheets that fit one table, and tell the user of the others.

    If another may be a part of the table, that is an error, and the user must choose. The tallest
    is returned even then, so that the checks that follow can report their errors too.
    """
    tallest, *others = _tallest_first(rivals)
    parts = [table for table in others if _could_be_a_part(table, tallest)]
    if parts:
        refuse_rival_sheets([table for table in rivals if table is tallest or table in parts], log)
    message = f"Read as {tallest.spec.name}, going by its headers."
    log.note((tallest.sheet.label, None), "Sheet recognised", message)
    if not parts:
        _warn_of_rival_sheets(others, log)
    return tallest


def _tallest_first(tables: Sequence[LocatedTable]) -> list[LocatedTable]:
    return sorted(tables, key=lambda table: -table.sheet.height())


def _could_be_a_part(rival: LocatedTable, tallest: LocatedTable) -> bool:
    """Tell whether a second sheet has the tallest's columns, or is too large to pass over."""
    if set(rival.header.texts) - {""} == set(tallest.header.texts) - {""}:
        return True
    rows = tallest.sheet.height()
    return rows > _MOST_ROWS_OF_SMALL_SHEET and rival.sheet.height() * _MOST_TIMES_SMALLER > rows


def _warn_of_rival_sheets(rivals: Sequence[LocatedTable], log: Log) -> None:
    for rival in rivals:
        message = (
            f"It has the headers of {rival.spec.name} but was not read. If it belongs, name each "
            f'sheet to read, as in --sheet "{rival.spec.option}={rival.sheet.name}".'
        )
        warn_of_unread_sheet(rival.sheet, message, log)


def _check_tables(tables: Sequence[LocatedTable], options: ReadOptions, log: Log) -> None:
    """Check each table's size and columns, and note any that is spread over several sheets."""
    for spec in TABLES:
        sheets = [table.sheet for table in tables if table.spec is spec]
        _check_height(spec, sheets)
        if len(sheets) > 1:
            labels = listing(sheet.label for sheet in sheets)
            log.note(NOWHERE, "Several sheets", f"{spec.name} is {labels} together.")
    refuse_unused_column_options(tables, options, log)
    for table in tables:
        if table.header.missing:
            refuse_missing_fields(table, options, log)


def _settle_columns_by_values(tables: Sequence[LocatedTable], log: Log) -> list[LocatedTable]:
    """Return the tables after their values have decided between columns that fit one field.

    The rivals of `settle_rivals` are such columns, and not sheets.
    """
    headers = settle_car_ids(tables, log)
    return [
        LocatedTable(table.sheet, settle_rivals(table.sheet, header))
        for table, header in zip(tables, headers, strict=True)
    ]


def _split_forecasts(tables: Sequence[LocatedTable], log: Log) -> list[LocatedTable]:
    """Return the tables, with a Forecast that has a column for each month as one table a month."""
    split = []
    for table in tables:
        if table.spec is FORECAST and not table.header.missing:
            headers = split_by_month(table.sheet, table.header, log)
            split += [LocatedTable(table.sheet, header) for header in headers]
        else:
            split.append(table)
    return split
