"""Knows a sheet of tracking events by its header."""

from dataclasses import replace

from fleet.ingest.event_codes import Meaning, is_estimate, meaning_of
from fleet.ingest.files.grid import HEAD_ROWS, Grid, Sheet
from fleet.ingest.layout.cells import as_text
from fleet.ingest.layout.headers import Header, Match, find_header, values_under
from fleet.ingest.names import squeeze
from fleet.ingest.options import ReadOptions, table_named
from fleet.ingest.schema import DETAIL, EVENTS

_FOLLOWED = 0.2  # of the loads; a Detail has one row for each


def events_header(sheet: Sheet, options: ReadOptions) -> Header | None:
    """None unless it has every field, and is no Detail that shows each car's last event."""
    grid = sheet.head()
    header = find_header(grid, EVENTS, options.headers_for(EVENTS))
    if not header or header.missing:
        return None
    top = replace(grid, rows=grid.rows[: header.last_row + 1])
    detail = find_header(top, DETAIL, options.headers_for(DETAIL))
    could_be_detail = detail and not detail.missing and table_named(sheet.name) is not EVENTS
    if detail and could_be_detail and not _follows_loads(header, detail, grid):
        return None
    return _with_estimates(_without_absent_zone(header, grid), grid)


def _with_estimates(header: Header, grid: Grid) -> Header:
    """The column that marks estimates is also known by its values, whatever its header."""
    if "estimated" in header or "estimated" in header.declined:
        return header
    read = {header[key].index for key in header.candidates if key != "load_status"}
    for at, text in enumerate(header.texts):
        words = {squeeze(str(value)) for value in set(values_under(header, grid, at))}
        if (
            at not in read
            and words
            and all(x == "actual" or (x != "e" and is_estimate("", x)) for x in words)
        ):
            others = {x: found for x, found in header.candidates.items() if found[0].index != at}
            return replace(header, candidates=others | {"estimated": [Match(0, at, text, "")]})
    return header


def _follows_loads(header: Header, detail: Header, grid: Grid) -> bool:
    """Whether rows that carry their waybill's columns show one load at several kinds of event."""
    if "event" not in header:
        return False
    own = {header[key].index for key in ("time", "date") if key in header}
    keys = ("car", "origin", "destination", "lane", "volume", "ship_date")
    columns = [detail[key].index for key in keys if key in detail and detail[key].index not in own]
    loads: dict[tuple[object, ...], set[Meaning]] = {}
    for row in grid.rows[header.last_row + 1 :][: 5 * HEAD_ROWS]:
        meaning = meaning_of(as_text(row[header["event"].index]))
        loads.setdefault(tuple(row[at] for at in columns), set()).add(meaning)
    return sum(len(meanings) > 1 for meanings in loads.values()) > _FOLLOWED * len(loads)


def _without_absent_zone(header: Header, grid: Grid) -> Header:
    """CN's sample heads a Time Zone that its rows lack, so their later cells stand to the left."""
    if "time_zone" not in header or grid.widths is None:
        return header
    zone, body = header["time_zone"].index, slice(header.last_row + 1, None)
    rows = [row for row, width in zip(grid.rows[body], grid.widths[body], strict=True) if width]
    short = set(grid.widths[body]) - {0} == {grid.widths[header.last_row] - 1}
    if not short or not all(row[zone].isdigit() for row in rows):
        return header
    shifted = {
        key: [replace(each, index=each.index - (each.index > zone)) for each in matches]
        for key, matches in header.candidates.items()
        if key != "time_zone"
    }
    return replace(header, candidates=shifted, texts=header.texts[:zone] + header.texts[zone + 1 :])
