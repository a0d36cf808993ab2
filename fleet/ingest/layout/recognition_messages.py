"""Tells the user why `recognition` did not find a table or read a sheet, and what would mend it.

A `refuse_` function logs an error that stops the run. The others log warnings and notes.

Detail is the table of shipments, Events that of the railroad's sightings of cars, and Cost Per Car
that of the leases. A sheet's header can be read as that of any table: `header.candidates` are then
the fields that it matches, and `header.missing` the required ones that it lacks. An *alert* is a
warning's short form, which is printed beside the answer.
"""

import re
from collections.abc import Sequence

from fleet.findings import LEASING
from fleet.ingest.files.grid import HEAD_ROWS, Sheet, cell_name
from fleet.ingest.layout.header_search import sheet_header
from fleet.ingest.layout.headers import LANE_KEYS, Header, LocatedTable, rows_under
from fleet.ingest.layout.month_columns import month_columns
from fleet.ingest.layout.sheet_contents import lists_trips
from fleet.ingest.layout.unread import mention_sheet, warn_of_unread_sheet
from fleet.ingest.log import NOWHERE, Log
from fleet.ingest.names import plain, tidy
from fleet.ingest.options import ReadOptions, table_named
from fleet.ingest.schema import (
    COST_PER_CAR,
    DETAIL,
    EVENTS,
    FLEET_LIST,
    FORECAST,
    LEASE_OFFERS,
    TABLES,
)
from fleet.phrases import listing, quoted

# How many fields a header must match for the likeness to be more than chance.
_FEWEST_FIELDS = 3
_FEWEST_FIELDS_WITH_A_CLUE = 2  # where the sheet's name, or a telling column, also points that way
_NAME_OF_A_PLAN = re.compile("budget|(?<!ex)plan(?!t)|f(?:ore)?ca?st|outlook|demand")


def mention_unread_sheets(
    unrecognised: Sequence[Sheet], tables: Sequence[LocatedTable], options: ReadOptions, log: Log
) -> None:
    """Log each sheet that fits no table, and any lease column on a sheet where it is not read."""
    places = _places_in_detail(tables)
    for sheet in unrecognised:
        if message := _describe_near_miss(sheet, options):
            warn_of_unread_sheet(sheet, message, log)
        else:
            whole_file = not any(table.sheet.path == sheet.path for table in tables)
            mention_sheet(sheet, places, whole_file, log)
    fleet_lists = [table.sheet for table in tables if table.spec is FLEET_LIST]
    for sheet in (*unrecognised, *fleet_lists):
        _warn_of_lease_columns(sheet, tables, options, log)


def _places_in_detail(tables: Sequence[LocatedTable]) -> set[str]:
    """Return the places in the first shipments, by which other sheets of shipments can be known."""
    places = set()
    for table in tables:
        if table.spec is DETAIL:
            rows = rows_under(table.header, table.sheet.head(), HEAD_ROWS)
            for index in table.header.indexes_of(*LANE_KEYS):
                places |= {plain(tidy(str(row[index]))) for row in rows}
    return places - {""}


def _describe_near_miss(sheet: Sheet, options: ReadOptions) -> str:
    """Return a message on which table a sheet nearly is, or an empty text if it is like none."""
    tried = (sheet_header(sheet, spec, options) for spec in TABLES)
    headers = [header for header in tried if header]
    if any(_looks_like_forecast(sheet, header) for header in headers):
        # Never read by its headers alone: a summary of the history by month looks the same.
        return (
            "It has lanes and months, but was not read. If it is the forecast, call it Forecast "
            f'or add --sheet "forecast={sheet.name}".'
        )
    near = _nearly_complete(sheet, headers)
    if not near:
        return ""
    nearest = max(near, key=lambda header: len(header.candidates))
    missing = listing((field.name for field in nearest.missing), last="or")
    return (
        f"It looks like {nearest.spec.name} but has no {missing} column, so it was not "
        f"read. If it belongs, add {_column_flags(nearest)}."
    )


def _looks_like_forecast(sheet: Sheet, header: Header) -> bool:
    """Tell whether a sheet has months, and either lanes or a name such as `Budget`."""
    if header.spec is not FORECAST:
        return False
    if header.missing and not _NAME_OF_A_PLAN.search(sheet.name.lower()):
        return False
    return bool(month_columns(sheet, header)) or (
        "month" in header and header["month"].has_own_name
    )


def _nearly_complete(sheet: Sheet, headers: Sequence[Header]) -> list[Header]:
    """List those of a sheet's headers, one for each table, that suggest the table was meant.

    A sheet called Events needs only two fields of that table. Any other must be one field short of
    a table, or have rows like shipments, or have an offer's Term.
    """
    if table_named(sheet.name) is EVENTS and sheet.height() > 1:
        return [
            header
            for header in headers
            if header.spec is EVENTS and len(header.candidates) >= _FEWEST_FIELDS_WITH_A_CLUE
        ]
    one_field_short = [
        header
        for header in headers
        if len(header.missing) == 1 and len(header.candidates) >= _FEWEST_FIELDS
    ]
    trips = [header for header in headers if header.spec is DETAIL and lists_trips(sheet, header)]
    offers = [header for header in headers if _is_incomplete_offer(header)]
    return one_field_short + trips + offers


def _is_incomplete_offer(header: Header) -> bool:
    """Tell whether a header of Lease Offers lacks a field, but has a Term and something more."""
    if header.spec is not LEASE_OFFERS or not header.missing:
        return False
    return "term" in header and len(header.candidates) >= _FEWEST_FIELDS_WITH_A_CLUE


def _warn_of_lease_columns(
    sheet: Sheet, tables: Sequence[LocatedTable], options: ReadOptions, log: Log
) -> None:
    """Warn if this sheet has a Lease End or Monthly Cost, and Cost Per Car has no such column."""
    header = sheet_header(sheet, COST_PER_CAR, options)
    if not header or len(header.candidates) < _FEWEST_FIELDS_WITH_A_CLUE:
        return
    cost_headers = [table.header for table in tables if table.spec is COST_PER_CAR]
    for key in ("lease_end", "monthly_cost"):
        is_settled = any(key in costs or key in costs.declined for costs in cost_headers)
        if key in header and not is_settled:
            name = COST_PER_CAR[key].name
            message = (
                f"{quoted(header[key].header)} was not read, since {name} is read only from Cost "
                "Per Car. Add the column there, on each car's row."
            )
            alert = f"{name} is on a sheet where it is not read"
            log.warn((sheet.label, None), "Column not read", message, alert, LEASING)


def refuse_rival_sheets(rivals: Sequence[LocatedTable], log: Log) -> None:
    """Ask the user to say which of several sheets make up one table."""
    spec = rivals[0].spec
    flags = " ".join(f'--sheet "{spec.option}={rival.sheet.name}"' for rival in rivals)
    log.refuse(
        NOWHERE,
        "Several sheets",
        f"{listing(rival.sheet.label for rival in rivals)} could each be {spec.name}. "
        f"Name the one to read, or every one that belongs: {flags}.",
    )


def refuse_no_shipments(sheets: Sequence[Sheet], options: ReadOptions, log: Log) -> None:
    """Explain that no sheet has shipments or events, pointing at the sheet that comes nearest."""
    near = _possible_shipment_tables(sheets, options)
    called_detail = [sheet for sheet in sheets if table_named(sheet.name) is DETAIL]
    if called_detail:  # it would have been taken if it had any row
        place = (called_detail[0].label, None)
        log.refuse(place, "No shipments", "The sheet is empty; add the shipments.")
    elif near:
        tallest_first = sorted(near, key=lambda table: -table.sheet.height())
        nearest = max(tallest_first, key=lambda table: table.header.completeness)
        refuse_missing_fields(nearest, options, log)
    else:
        log.refuse(
            NOWHERE,
            "No shipments",
            f"No shipments were found in {listing(sheet.label for sheet in sheets)}; add a Detail "
            "table with Car, Origin, Destination and Volume (fleet template writes one).",
        )


def _possible_shipment_tables(sheets: Sequence[Sheet], options: ReadOptions) -> list[LocatedTable]:
    """List the ways in which the sheets might be read as Detail or as Events.

    A sheet that is called as any table but Events is left out. Each of the others is listed as
    Detail, and also as Events if it has an event or a place but lacks another field.
    """
    tables = []
    for sheet in sheets:
        if table_named(sheet.name) not in (None, EVENTS):
            continue
        if detail := sheet_header(sheet, DETAIL, options):
            tables.append(LocatedTable(sheet, detail))
        events = sheet_header(sheet, EVENTS, options)
        if events and events.missing and ("event" in events or "place" in events):
            tables.append(LocatedTable(sheet, events))
    return tables


def refuse_missing_fields(table: LocatedTable, options: ReadOptions, log: Log) -> None:
    """Name the required fields that a table has no column for, and the headers that it has."""
    header, grid = table.header, table.sheet.head()
    missing = listing(field.name for field in header.missing)
    message = (
        f"{header.spec.name} has no column for {missing}. "
        f"The headers found are {_list_texts(header)}. "
        f"Say which to use with {_column_flags(header)}."
    )
    if header.spec is DETAIL and "ship_date" not in header and options.days is None:
        message += ' It has no Ship Date either: add --column "ship-date=HEADER" or --days.'
    place = (table.sheet.label, cell_name(grid.top + header.first_row, grid.left))
    log.refuse(place, "Missing column", message)


def refuse_unused_column_options(
    tables: Sequence[LocatedTable], options: ReadOptions, log: Log
) -> None:
    """Refuse each `--column` whose header no table uses.

    A mistyped option must not fall back in silence on the column that it was to replace.
    """
    if not tables:
        return
    used = set()
    for table in tables:
        for key, text in options.headers_for(table.spec).items():
            read_as = "car" if key == "car_digits" else key  # digits are stored as the car
            if read_as in table.header and table.header[read_as].is_chosen:
                used.add(text)
    for name, text in options.column.items():
        if text and text not in used:
            there = "; ".join(
                f"{table.sheet.label} has {_list_texts(table.header)}" for table in tables
            )
            message = f'--column "{name}={text}" matches no column that can be used. {there}.'
            log.refuse(NOWHERE, "No such column", message)


def _column_flags(header: Header) -> str:
    """Return the `--column` options that would supply a header's missing fields."""
    return " ".join(f'--column "{field.option}=HEADER"' for field in header.missing)


def _list_texts(header: Header) -> str:
    return header.listed_texts() or "none"
