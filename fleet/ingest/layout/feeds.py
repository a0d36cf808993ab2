"""Recognises a sheet of tracking events by its header, for `recognition`.

Such a sheet is a *feed*: the railroad's sightings of cars, one to a row, which is read as the
Events table. It must be told from Detail, which has one row for each load.

`header[key]` is the best match of a column to a field, such as `event`, and
`header.candidates[key]` lists them all. A field is *declined* if the user has left it unread, with
`--column FIELD=`.
"""

from dataclasses import replace

from fleet.ingest.event_codes import Meaning, is_estimate, meaning_of
from fleet.ingest.files.grid import Grid, Sheet
from fleet.ingest.layout.cells import as_text
from fleet.ingest.layout.header_search import find_header, sheet_header
from fleet.ingest.layout.headers import (
    OWN_NAME,
    ROWS_TO_SEE_REPEATS,
    Header,
    Match,
    rows_under,
    values_under,
)
from fleet.ingest.names import squeeze
from fleet.ingest.options import ReadOptions, table_named
from fleet.ingest.schema import DETAIL, EVENTS

# In a feed, more than this share of the loads show several kinds of event. In Detail none should.
_SHARE_WITH_SEVERAL_EVENTS = 0.2
_KEYS_OF_A_LOAD = ("car", "origin", "destination", "lane", "volume", "ship_date")


def events_header(sheet: Sheet, options: ReadOptions) -> Header | None:
    """Return a sheet's header as that of Events, or None if the sheet is no feed.

    A feed has every required field of Events. So may a list of shipments that also shows where each
    car was last seen, but that is Detail.
    """
    header = sheet_header(sheet, EVENTS, options)
    if not header or header.missing or _is_detail(sheet, header, options):
        return None
    grid = sheet.head()
    return _with_estimate_column(_without_absent_time_zone(header, grid), grid)


def _is_detail(sheet: Sheet, events: Header, options: ReadOptions) -> bool:
    """Tell whether a sheet that has the columns of Events is a list of shipments after all."""
    if table_named(sheet.name) is EVENTS:
        return False
    grid = sheet.head()
    down_to_header = replace(grid, rows=grid.rows[: events.last_row + 1])
    detail = find_header(down_to_header, DETAIL, options.headers_for(DETAIL))
    if not detail or detail.missing:
        return False
    return not _loads_have_several_events(events, detail, grid)


def _loads_have_several_events(events: Header, detail: Header, grid: Grid) -> bool:
    """Tell whether rows that have a shipment's columns show one load at several kinds of event.

    `events` and `detail` are one sheet's header, read as that of each table.
    """
    if "event" not in events:  # the events are only described in words, so nothing is compared
        return False
    # Rows are of one load if they agree in these columns. The event's time may have passed for the
    # Ship Date too, and is left out, since it would make every event a load of its own.
    event_times = events.indexes_of("time", "date")
    columns = [index for index in detail.indexes_of(*_KEYS_OF_A_LOAD) if index not in event_times]
    meanings_by_load: dict[tuple[object, ...], set[Meaning]] = {}
    for row in rows_under(events, grid, ROWS_TO_SEE_REPEATS):
        load = tuple(row[index] for index in columns)
        meaning = meaning_of(as_text(row[events["event"].index]))
        meanings_by_load.setdefault(load, set()).add(meaning)
    with_several = sum(len(meanings) > 1 for meanings in meanings_by_load.values())
    return with_several > _SHARE_WITH_SEVERAL_EVENTS * len(meanings_by_load)


def _with_estimate_column(header: Header, grid: Grid) -> Header:
    """Return the header with a column of words such as `Actual` and `ETA` read as Estimated.

    That optional field tells a railroad's forecasts from its real sightings. The column's values
    decide, whatever its header. A header such as `Status` may have passed for Load Status (loaded
    or empty), which then loses the column.
    """
    if "estimated" in header or "estimated" in header.declined:
        return header
    taken = {header[key].index for key in header.candidates if key != "load_status"}
    for index, text in enumerate(header.texts):
        if index in taken:
            continue
        words = {squeeze(str(value)) for value in set(values_under(header, grid, index))}
        if words and all(map(_says_actual_or_estimate, words)):
            candidates = {
                key: matches
                for key, matches in header.candidates.items()
                if matches[0].index != index
            }
            # The values leave no doubt, so the match ranks as if the header were `Estimated`.
            candidates["estimated"] = [Match(OWN_NAME, index, text)]
            return replace(header, candidates=candidates)
    return header


def _says_actual_or_estimate(word: str) -> bool:
    if word == "e":  # under a header that does not say so, this is likelier an empty car
        return False
    # No header is passed, so that `yes` and `no` do not count, but only words such as `projected`.
    return word == "actual" or is_estimate(header="", cell=word)


def _without_absent_time_zone(header: Header, grid: Grid) -> Header:
    """Return the header without its Time Zone, if the rows of a text file have no cell for that.

    The sample feed of the railroad CN is like this. Its header has `Day,Time Zone,Hour`, but every
    row is one cell short, so the hour stands under Time Zone and later cells one to the left.
    """
    if "time_zone" not in header or grid.widths is None:  # only a text file has widths
        return header
    zone, start = header["time_zone"].index, header.last_row + 1
    cell_counts = grid.widths[start:]  # by row; 0 for a blank line
    rows = [row for row, cells in zip(grid.rows[start:], cell_counts, strict=True) if cells]
    header_cells = grid.widths[header.last_row]
    all_one_short = {cells for cells in cell_counts if cells} == {header_cells - 1}
    if not all_one_short or not all(row[zone].isdigit() for row in rows):
        return header

    def shifted(match: Match) -> Match:
        return replace(match, index=match.index - 1) if match.index > zone else match

    candidates = {
        key: [shifted(match) for match in matches]
        for key, matches in header.candidates_without("time_zone").items()
    }
    texts = header.texts[:zone] + header.texts[zone + 1 :]
    return replace(header, candidates=candidates, texts=texts)
