"""Decides which sheet holds which table."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

from fleet.errors import InputError
from fleet.findings import LEASING
from fleet.ingest.files.grid import HEAD_ROWS, MAX_ROWS, Sheet, cell_name, too_many_rows
from fleet.ingest.layout.car_ids import settle_car_ids
from fleet.ingest.layout.feeds import events_header
from fleet.ingest.layout.fitting import holds_dates
from fleet.ingest.layout.headers import Header, find_header, values_under
from fleet.ingest.layout.month_columns import month_columns, split_by_month
from fleet.ingest.layout.rivals import settle_rivals
from fleet.ingest.layout.unread import UNREAD, mention_sheet
from fleet.ingest.log import NOWHERE, Log
from fleet.ingest.names import plain, squeeze, tidy
from fleet.ingest.options import ReadOptions, table_named
from fleet.ingest.schema import (
    COST_PER_CAR,
    DETAIL,
    EVENTS,
    FLEET_LIST,
    FORECAST,
    LEASE_OFFERS,
    TABLES,
    TableSpec,
)
from fleet.phrases import listing, quoted


@dataclass(frozen=True)
class Found:
    sheet: Sheet
    header: Header


def recognise(sheets: Sequence[Sheet], options: ReadOptions, log: Log) -> list[Found]:
    """The sheets to read, each with a complete header. Detail comes first."""
    unread = [table_named(name) for name in options.unread]
    sheets = [each for each in sheets if not (spec := table_named(each.name)) or spec not in unread]
    named = _by_name(sheets, options, log)
    for spec in TABLES:
        _check_height(spec, [sheet for sheet, table in named if table is spec])
    found = [each for pair in named if (each := _read_header(*pair, options, log))]
    taken = {id(sheet) for sheet, _ in named}
    others, oversized = [], []
    for sheet in (sheet for sheet in sheets if id(sheet) not in taken):
        try:
            sheet.height()
            others.append(sheet)
        except InputError as failure:
            if failure.findings[0].topic != "Limit" or sheet.separator:
                raise
            oversized.append((sheet, failure))
    if not any(spec is DETAIL for _, spec in named):  # telling them apart would load them all
        _check_height(DETAIL, others)
    # Every sheet of events is read, since an event that is given twice counts once.
    feeds = {id(sheet): events_header(sheet, options) for sheet in others}
    if EVENTS not in unread and EVENTS not in map(table_named, options.sheet.values()):
        found += [Found(sheet, header) for sheet in others if (header := feeds[id(sheet)])]
    others = [sheet for sheet in others if not feeds[id(sheet)]]
    strangers: list[Sheet] = []
    for _, in_file in groupby(others, key=lambda sheet: sheet.path):
        found += _by_headers(list(in_file), found, strangers, options, log)
    places = _places(found)
    for sheet in strangers:
        whole_file = not any(each.sheet.path == sheet.path for each in found)
        if not _explain_near_miss(sheet, options, log):
            mention_sheet(sheet, places, whole_file, log)
    for sheet in strangers + [each.sheet for each in found if each.header.spec is FLEET_LIST]:
        _mention_lease_columns(sheet, found, options, log)
    if not any(each.header.spec in (DETAIL, EVENTS) for each in found) and not log.fatal:
        if oversized:
            raise oversized[0][1]
        _explain_no_detail(sheets, options, log)
    found = [each for each in found if each.header.spec not in unread]
    for sheet, limit in oversized:
        log.warn((sheet.label, None), "Sheet not read", f"Not read. {limit}", alert=UNREAD)
    for spec in TABLES:
        parts = [each.sheet for each in found if each.header.spec is spec]
        _check_height(spec, parts)
        if len(parts) > 1:
            names = listing(part.label for part in parts)
            log.note(NOWHERE, "Several sheets", f"{spec.name} is {names} together.")
    _check_column_options(found, options, log)
    for each in found:
        if each.header.missing:
            _explain_missing_fields(each, options, log)
    found.sort(key=lambda each: TABLES.index(each.header.spec))
    if not log.fatal:
        found = _tested_on_values(found, log)
    return [
        Found(each.sheet, header)
        for each in found
        for by_month in [each.header.spec is FORECAST and not each.header.missing]
        for header in (split_by_month(each.sheet, each.header, log) if by_month else [each.header])
    ]


def _tested_on_values(found: list[Found], log: Log) -> list[Found]:
    """Let the values overrule the headers, where several columns could be one field."""
    headers = settle_car_ids([(table.sheet, table.header) for table in found], log)
    return [
        Found(table.sheet, settle_rivals(table.sheet, header))
        for table, header in zip(found, headers, strict=True)
    ]


def _by_name(
    sheets: Sequence[Sheet], options: ReadOptions, log: Log
) -> list[tuple[Sheet, TableSpec]]:
    pairs: dict[int, tuple[Sheet, TableSpec]] = {}
    for name, table in options.sheet.items():
        matches = [
            sheet for sheet in sheets if squeeze(name) in map(squeeze, (sheet.name, sheet.label))
        ]
        if (spec := table_named(table)) and matches:
            pairs |= {id(sheet): (sheet, spec) for sheet in matches}
        else:
            there = listing((sheet.label for sheet in sheets), most=30)
            message = f"--sheet names {quoted(name)}, but the sheets are {there}."
            log.refuse(NOWHERE, "No such sheet", message)
    chosen = [spec for _, spec in pairs.values()]
    for sheet in sheets:
        # A sheet called Events may hold anything, so it goes by its headers.
        spec = table_named(sheet.name)
        if spec is FLEET_LIST and _lists_trips(sheet, _header(sheet, DETAIL, options)):
            continue
        if spec and spec not in (*chosen, EVENTS):
            pairs.setdefault(id(sheet), (sheet, spec))
    return list(pairs.values())


def _check_height(spec: TableSpec, sheets: Sequence[Sheet]) -> None:
    if sum(sheet.height() - 1 for sheet in sheets) > MAX_ROWS:
        raise too_many_rows(spec.name)


def _header(sheet: Sheet, spec: TableSpec, options: ReadOptions) -> Header | None:
    return find_header(sheet.head(), spec, options.headers_for(spec))


def _read_header(sheet: Sheet, spec: TableSpec, options: ReadOptions, log: Log) -> Found | None:
    header = _header(sheet, spec, options)
    if header and not header.candidates and spec in (FORECAST, LEASE_OFFERS):
        message = f"It has none of the columns of {spec.name}, so it was not read."
        log.warn((sheet.label, None), "Sheet not read", message, UNREAD)
    elif header:
        return Found(sheet, header)
    elif spec is not DETAIL:
        log.note((sheet.label, None), "Empty table", "The sheet is empty, so it was not used.")
    return None


def _identify(sheet: Sheet, options: ReadOptions) -> list[Header]:
    """The tables that the sheet's headers fit. One list of cars can be both of the smaller two."""
    specs = (DETAIL, FLEET_LIST, COST_PER_CAR, LEASE_OFFERS)
    detail, lanes, cars, offers = (_header(sheet, spec, options) for spec in specs)
    if not (detail and lanes and cars and offers):
        return []
    if not detail.missing:
        return [detail]
    if ("ship_date" in detail and len(detail.missing) == 1) or _lists_trips(sheet, detail):
        return []  # shipments with a column missing are no list of cars
    if not offers.missing and "car" not in cars:
        return [offers]
    return [each for each in (lanes, cars) if not each.missing and each.is_substantial]


def _lists_trips(sheet: Sheet, detail: Header | None) -> bool:
    """Whether its cars, or with none its lanes, come again and again on other dates."""
    if not detail or not ({"origin", "lane"} & set(detail.candidates)):
        return False
    keys = ["car"] if "car" in detail else ["origin", "destination", "lane"]
    columns = [detail[key].index for key in keys if key in detail]
    rows = sheet.head().rows[detail.last_row + 1 :][: 5 * HEAD_ROWS]
    labelled = [(tuple(row[at] for at in columns), row) for row in rows if row[columns[0]] != ""]
    labels = len({label for label, _ in labelled})
    return any(
        len({(label, row[at]) for label, row in labelled}) >= 1.5 * labels > 0
        for at in range(len(detail.texts))
        if holds_dates(values_under(detail, sheet.head(), at))
        or ("ship_date" in detail and detail["ship_date"].index == at)
    )


def _by_headers(
    sheets: list[Sheet],
    found: Sequence[Found],
    strangers: list[Sheet],
    options: ReadOptions,
    log: Log,
) -> Iterable[Found]:
    """Among one file's sheets that their names did not settle. The rest join `strangers`."""
    fits = [Found(sheet, header) for sheet in sheets for header in _identify(sheet, options)]
    chosen = []
    for spec in TABLES:
        rivals = [each for each in fits if each.header.spec is spec]
        rivals.sort(key=lambda each: -each.sheet.height())
        settled = any(table_named(table) is spec for table in options.sheet.values()) or any(
            each.header.spec is spec and each.sheet.path == sheets[0].path for each in found
        )
        if rivals and not settled:
            first, *rivals = rivals
            if close := [each for each in rivals if _could_be_a_part(each, first)]:
                _explain_rivals([each for each in fits if each is first or each in close], log)
                rivals = []
            chosen.append(first)
            message = f"Read as {spec.name}, going by its headers."
            log.note((first.sheet.label, None), "Sheet recognised", message)
        for rival in rivals:
            log.warn(
                (rival.sheet.label, None),
                "Sheet not read",
                f"It has the headers of {spec.name} but was not read. If it belongs, name each "
                f'sheet to read, as in --sheet "{spec.option}={rival.sheet.name}".',
                alert=UNREAD,
            )
    strangers += [sheet for sheet in sheets if not any(each.sheet is sheet for each in fits)]
    return chosen


def _could_be_a_part(rival: Found, first: Found) -> bool:
    same_columns = set(rival.header.texts) - {""} == set(first.header.texts) - {""}
    return same_columns or rival.sheet.height() * 10 > first.sheet.height() > 100


def _places(found: Sequence[Found]) -> set[str]:
    """Some of the places in Detail, to know other shipments by."""
    return {
        plain(tidy(str(row[each.header[key].index])))
        for each in found
        for key in ("origin", "destination", "lane")
        if each.header.spec is DETAIL and key in each.header
        for row in each.sheet.head().rows[each.header.last_row + 1 :][:HEAD_ROWS]
    } - {""}


def _explain_near_miss(sheet: Sheet, options: ReadOptions, log: Log) -> bool:
    headers = [header for spec in TABLES if (header := _header(sheet, spec, options))]
    near = [each for each in headers if len(each.missing) == 1 and len(each.candidates) >= 3]
    near += [each for each in headers if each.spec is DETAIL and _lists_trips(sheet, each)]
    near += [each for each in headers if each.spec is LEASE_OFFERS and _quotes_rates(each)]
    if table_named(sheet.name) is EVENTS and sheet.height() > 1:
        near = [each for each in headers if each.spec is EVENTS and len(each.candidates) >= 2]
    planned = re.search("budget|plan(?!t)|f(?:ore)?ca?st|outlook|demand", sheet.name.lower())
    plan = next((x for x in headers if x.spec is FORECAST and (planned or not x.missing)), None)
    if plan and (month_columns(sheet, plan) or ("month" in plan and plan["month"].rank == 0)):
        # Never by its headers alone: a summary of the history by month looks the same.
        message = (
            "It has lanes and months, but was not read. If it is the forecast, call it Forecast "
            f'or add --sheet "forecast={sheet.name}".'
        )
        log.warn((sheet.label, None), "Sheet not read", message, UNREAD)
    elif near:
        header = max(near, key=lambda each: len(each.candidates))
        lacking = listing((field.name for field in header.missing), last="or")
        message = (
            f"It looks like {header.spec.name} but has no {lacking} column, so it was not "
            f"read. If it belongs, add {_column_flags(header)}."
        )
        log.warn((sheet.label, None), "Sheet not read", message, alert=UNREAD)
    else:
        return False
    return True


def _quotes_rates(offers: Header) -> bool:
    return bool(offers.missing) and "term" in offers and len(offers.candidates) > 1


def _mention_lease_columns(
    sheet: Sheet, found: Sequence[Found], options: ReadOptions, log: Log
) -> None:
    """Those on a sheet that is not read as Cost Per Car, if that table lacks them."""
    header = _header(sheet, COST_PER_CAR, options)
    costs = [each.header for each in found if each.header.spec is COST_PER_CAR]
    for key in ("lease_end", "monthly_cost") if header and len(header.candidates) > 1 else ():
        if header and key in header and not any(key in x or key in x.declined for x in costs):
            name = COST_PER_CAR[key].name
            message = (
                f"{quoted(header[key].header)} was not read, since {name} is read only from Cost "
                "Per Car. Add the column there, on each car's row."
            )
            alert = f"{name} is on a sheet where it is not read"
            log.warn((sheet.label, None), "Column not read", message, alert, LEASING)


def _explain_rivals(rivals: list[Found], log: Log) -> None:
    spec = rivals[0].header.spec
    flags = " ".join(f'--sheet "{spec.option}={each.sheet.name}"' for each in rivals)
    log.refuse(
        NOWHERE,
        "Several sheets",
        f"{listing(each.sheet.label for each in rivals)} could each be {spec.name}. "
        f"Name the one to read, or every one that belongs: {flags}.",
    )


def _explain_no_detail(sheets: Sequence[Sheet], options: ReadOptions, log: Log) -> None:
    near = [
        Found(sheet, header)
        for sheet in sheets
        for spec in (DETAIL, EVENTS)
        if table_named(sheet.name) in (None, EVENTS) and (header := _header(sheet, spec, options))
        if spec is DETAIL or (header.missing and ("event" in header or "place" in header))
    ]
    if empty := [sheet for sheet in sheets if table_named(sheet.name) is DETAIL]:
        log.refuse((empty[0].label, None), "No shipments", "The sheet is empty; add the shipments.")
    elif near:
        best = max(near, key=lambda each: (each.header.score, each.sheet.height()))
        _explain_missing_fields(best, options, log)
    else:
        log.refuse(
            NOWHERE,
            "No shipments",
            f"No shipments were found in {listing(sheet.label for sheet in sheets)}; add a Detail "
            "table with Car, Origin, Destination and Volume (fleet template writes one).",
        )


def _column_flags(header: Header) -> str:
    return " ".join(f'--column "{field.option}=HEADER"' for field in header.missing)


def _headers_found(found: Found) -> str:
    return listing(map(quoted, filter(None, found.header.texts)), most=60) or "none"


def _explain_missing_fields(found: Found, options: ReadOptions, log: Log) -> None:
    header, grid = found.header, found.sheet.head()
    flags = _column_flags(header)
    message = (
        f"{header.spec.name} has no column for {listing(each.name for each in header.missing)}. "
        f"The headers found are {_headers_found(found)}. Say which to use with {flags}."
    )
    if header.spec is DETAIL and "ship_date" not in header and options.days is None:
        message += ' It has no Ship Date either: add --column "ship-date=HEADER" or --days.'
    place = (found.sheet.label, cell_name(grid.top + header.first_row, grid.left))
    log.refuse(place, "Missing column", message)


def _check_column_options(found: Sequence[Found], options: ReadOptions, log: Log) -> None:
    """A mistyped `--column` must not fall back in silence on the column it was to replace."""
    used = {
        header
        for each in found
        for key, header in options.headers_for(each.header.spec).items()
        for read_as in ("car" if key == "car_digits" else key,)
        if read_as in each.header and each.header[read_as].rank < 0
    }
    for name, header in options.column.items():
        if header and header not in used and found:
            there = "; ".join(f"{each.sheet.label} has {_headers_found(each)}" for each in found)
            message = f'--column "{name}={header}" matches no column that can be used. {there}.'
            log.refuse(NOWHERE, "No such column", message)
