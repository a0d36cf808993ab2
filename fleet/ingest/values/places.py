"""Each row's origin and destination, with their states."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fleet.ingest.lane_names import split_lane
from fleet.ingest.layout.cells import Cells, as_text, has_no_value
from fleet.ingest.layout.table import Table
from fleet.ingest.numerals import is_placeholder
from fleet.ingest.states import state_code

ENDS = ("origin", "destination")
_STATE_HEADERS = r"\w*(?:state|province|prov|region|estado|etat)(?:code|cd|abbr)?\d?|st\d?|rg|sp"
_HINTS = {"origin": "orig|from|shipper|plant", "destination": "dest|to\\b|shipto|consignee|cust"}


def read_places(table: Table, required: bool) -> dict[str, NDArray[Any]]:
    if "lane" not in table:
        table.require("origin", required or ~table["destination"].holds(""))
        table.require("destination", required or ~table["origin"].holds(""))
        places = {end: table[end].map(as_text) for end in ENDS}
    else:
        lanes = table["lane"]
        table.require("lane", required)
        ends = Cells(lanes.codes, [split_lane(as_text(value)) for value in lanes.distinct])
        told = lanes.where(has_no_value)
        table.unreadable(
            "lane",
            ~ends.where(all) & ~told,
            'does not name two places. Write it as "GIMLI - RELAY", with spaces around the dash.',
        )
        places = {"origin": ends.map(lambda x: x[0]), "destination": ends.map(lambda x: x[1])}
    columns = _state_columns(table)
    return places | {f"{end}_state": columns[end].map(_state) for end in ENDS}


def _state(cell: Any) -> str:
    text = as_text(cell)
    return "" if is_placeholder(text) else state_code(text) or text.upper()


def _could_be_state(header: str, text: str) -> bool:
    """Railroads have codes of their own for Mexico's, so under a plain header any pair will do."""
    coded = re.search("state|prov|estado", header, re.I) and re.fullmatch("[A-Z]{2}", text)
    return not text or bool(coded or state_code(text))


def _state_columns(table: Table) -> dict[str, Cells]:
    """A column headed only State, with states in it, belongs to the place on its left."""
    columns = {end: table[f"{end}_state"] for end in ENDS}
    open_ends = [x for x in ENDS if f"{x}_state" not in (*table.columns, *table.header.declined)]
    found = [
        (index, header, cells)
        for index, header, cells in table.other_columns_at(_STATE_HEADERS)
        if np.mean([_could_be_state(header, as_text(x)) for x in cells.distinct] or 0) > 0.5
    ]
    for number, (index, header, cells) in enumerate(found):
        hinted = [end for end in ENDS if re.search(_HINTS[end], header.lower())]
        left = [x for x in ENDS if x in table and table.header[x].index < index]
        nearest = max(left, key=lambda x: table.header[x].index, default="destination")
        together = len(found) == 2 and found[0][0] + 1 == found[1][0]
        end = hinted[0] if hinted else ENDS[number] if together else nearest
        if end in open_ends:
            open_ends.remove(end)
            columns[end] = cells
    return columns
