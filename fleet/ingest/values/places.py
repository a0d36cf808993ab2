"""Reads each row's origin and destination, the two ends of its lane, with their states.

The states tell two towns of one name apart. An *unread* column is one that no field is read from,
and a field is *declined* if the user turned it off, as with `--column "origin-state="`.

`table[key]` is a field's `Cells`, all blank if it has no column. A row's value is
`distinct[codes[row]]`; `map` gives an array by row, and `where` and `holds` give a mask of rows.
`table.require(key, rows)` logs an error for each blank in `rows`: a mask, or True for all rows.
`table.unreadable` logs one for each row of a mask.
"""

import re
from typing import Any

from fleet.arrays import Names
from fleet.ingest.lane_names import split_lane
from fleet.ingest.layout.cells import Cells, as_text, has_no_value
from fleet.ingest.layout.table import Table
from fleet.ingest.names import spaced
from fleet.ingest.numerals import is_placeholder
from fleet.ingest.states import state_code

ENDS = ("origin", "destination")
# For headers in lower case and without punctuation. `rg` is SAP's region, `sp` state or province.
_STATE_HEADERS = r"\w*(?:state|province|prov|region|estado|etat)(?:code|cd|abbr)?\d?|st\d?|rg|sp"
_WORDS_FOR_END = {
    "origin": r"orig|from|shipper|plant",
    "destination": r"dest|\b(?:sold|bill|deliver)?to\b|shipto|consignee|cust",
}


def read_places(table: Table, required: bool) -> dict[str, Names]:
    """Return the columns `origin`, `destination`, `origin_state` and `destination_state`.

    Unless a lane is `required`, a row may leave both of its ends blank, but not just one.
    """
    if "lane" in table:
        places = _ends_from_lane(table, required)
    else:
        # An end is needed on every row, or else on those that have the other end.
        table.require("origin", required or ~table["destination"].holds(""))
        table.require("destination", required or ~table["origin"].holds(""))
        places = {end: table[end].map(as_text) for end in ENDS}
    states = _state_columns(table)
    return places | {f"{end}_state": states[end].map(_state_name) for end in ENDS}


def _ends_from_lane(table: Table, required: bool) -> dict[str, Names]:
    """Return the origins and destinations from one column of lanes such as `GIMLI - RELAY`."""
    lanes = table["lane"]
    table.require("lane", required)
    ends = Cells(lanes.codes, [split_lane(as_text(lane)) for lane in lanes.distinct])
    has_both_ends = ends.where(all)  # neither of the pair is ""
    # A blank or a cell such as #N/A has an error of its own already.
    table.unreadable(
        "lane",
        ~has_both_ends & ~lanes.where(has_no_value),
        'does not name two places. Write it as "GIMLI - RELAY", with spaces around the dash.',
    )
    return {"origin": ends.map(lambda pair: pair[0]), "destination": ends.map(lambda pair: pair[1])}


def _state_name(cell: Any) -> str:
    """Return a known state's code, "" for text such as `n/a`, or else the text in capitals."""
    text = as_text(cell)
    if is_placeholder(text):
        return ""
    return state_code(text) or text.upper()


def _state_columns(table: Table) -> dict[str, Cells]:
    """Return the cells with each end's state: its own field's, or else an unread column's.

    An unread column of states belongs to the end that its header names. If there are just two, side
    by side, they are the origin's and the destination's. Any other goes with the place on its left.
    """
    columns = {end: table[f"{end}_state"] for end in ENDS}
    settled = (*table.columns, *table.header.declined)
    ends_with_no_state = [end for end in ENDS if f"{end}_state" not in settled]
    candidates = {
        index: cells
        for index, header, cells in table.other_columns_at(_STATE_HEADERS)
        if _holds_mostly_states(header, cells)
    }
    side_by_side = len(candidates) == 2 and max(candidates) - min(candidates) == 1
    for number, (index, cells) in enumerate(candidates.items()):
        by_position = ENDS[number] if side_by_side else _end_to_the_left(table, index)
        end = _end_named_in(table.header.texts[index]) or by_position
        if end in ends_with_no_state:
            ends_with_no_state.remove(end)
            columns[end] = cells
    return columns


def _holds_mostly_states(header: str, cells: Cells) -> bool:
    """Tell whether over half of the distinct values could be states. A blank counts as one."""
    could_be = [_could_be_state(header, as_text(cell)) for cell in cells.distinct]
    return sum(could_be) > len(could_be) / 2


def _could_be_state(header: str, text: str) -> bool:
    """Tell whether a cell is blank or a state.

    Railroads have codes of their own for Mexico's states, so any two capitals will do under a
    header, as it was typed, that plainly says state.
    """
    is_code = re.search("state|prov|estado", header, re.I) and re.fullmatch("[A-Z]{2}", text)
    return not text or bool(is_code or state_code(text))


def _end_named_in(header: str) -> str | None:
    for end in ENDS:
        if re.search(_WORDS_FOR_END[end], spaced(header)):
            return end
    return None


def _end_to_the_left(table: Table, index: int) -> str:
    """Return the end whose column is nearest on the left of column `index`.

    If neither is on the left, as when one column holds the whole lane, return the destination.
    """
    on_the_left = [end for end in ENDS if end in table and table.header[end].index < index]
    return max(on_the_left, key=lambda end: table.header[end].index, default="destination")
