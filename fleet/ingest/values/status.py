"""Which rows of Detail are no load: empty moves, cancelled rows and reversals.

Exports head these columns in too many ways to list, so one is also known by its values.
"""

import re
from typing import Any

import numpy as np

from fleet.arrays import Flags
from fleet.ingest.category_words import cancelling_words
from fleet.ingest.event_codes import is_estimate
from fleet.ingest.files.grid import BrokenCell
from fleet.ingest.layout.cells import as_text
from fleet.ingest.layout.table import Table
from fleet.ingest.names import squeeze
from fleet.ingest.numerals import parse_number
from fleet.phrases import quoted

_EMPTY = re.compile(
    r"e|mt|mty|emty|emp|r|res|v|(?:e|mt)?empty\w*|\w*empty|residu\w*|unloaded|a?vide|(?:en)?vaci[oa]"
)
_LOADED = re.compile(r"l|ld|ldd|c|f|full|l?load(?:ed)?|loaded\w+|plein|charge|cargad[oa]|lleno")
_YES = ("y", "yes", "x", "true", "t", "1", "oui", "si", "s")
_NO = ("n", "no", "false", "f", "0", "non")
_STATUS_HEADERS = (
    r"\w*(?:status|stat|sts|load|empty|mty|etat|statut|estado|estatus|vide|vacio|cargado)\w*"
    r"|\w*(?:le|el|ldmt|lde)(?:ind|indicator|code|cd|flag)|(?:car|equipment)?(?:le|el|ldmt|lde|cv)"
    r"|(?:move|movement|trip|shipment|waybill)(?:type|kind)|condition|charge"
)
_ABOUT_LOADS = re.compile(r"empty|vide|vacio|loaded|cargado|^(?:le|el|ldmt|cv)")
_SURELY_EMPTY = re.compile(r"emp?ty|mty|vide|vaci|residu")
_SAYS_LOADED = re.compile(r"(?:is|car)?(?:loaded|load|charge|cargado)(?:flag|ind|indicator|yn)?")
_SAYS_EMPTY = re.compile(r"(?:is|car)?(?:empty|vide|vacio)(?:move|flag|ind|indicator|yn)?")
# SAP's movement types that undo a goods issue or a transfer.
_REVERSING_TYPES = ("602", "632", "642", "644", "646", "648")


def skip_empty_moves(table: Table) -> None:
    if "load_status" in table:
        match = table.header["load_status"]
        empty = table["load_status"].where(lambda cell: is_empty(match.header, cell))
        table.skip(empty, "load_status", "Empty moves", "empty move")
        table.reject(
            "load_status",
            table["load_status"].where(
                lambda cell: (
                    cell != ""
                    and not isinstance(cell, BrokenCell)
                    and is_empty(match.header, cell) is None
                )
            ),
            "Unreadable value",
            lambda value: f"Load Status {quoted(value)} is neither L nor E. Type one of those.",
        )
    elif "load_status" not in table.header.declined:
        _skip_by_other_column(table)
    table.skip(table["volume"].where(_is_zero), "volume", "Empty moves", "zero load")


def skip_estimates(table: Table) -> None:
    if "estimated" in table:
        header = table.header["estimated"].header
        estimates = table["estimated"].where(lambda cell: is_estimate(header, as_text(cell)))
        table.skip(estimates, "estimated", "Events passed over", "estimated event")


def is_empty(header: str, cell: Any) -> bool | None:
    """None if the cell says neither."""
    word, header = squeeze(as_text(cell)), squeeze(header)
    if word in _YES + _NO and (_SAYS_LOADED.fullmatch(header) or _SAYS_EMPTY.fullmatch(header)):
        return (word in _YES) == bool(_SAYS_EMPTY.fullmatch(header))
    return False if _LOADED.fullmatch(word) else True if _EMPTY.fullmatch(word) else None


def _skip_by_other_column(table: Table) -> None:
    for header, cells in table.other_columns(_STATUS_HEADERS):
        verdicts = {cell: is_empty(header, cell) for cell in cells.distinct if cell != ""}
        empty = cells.where(verdicts.get)
        words = {squeeze(as_text(cell)) for cell, verdict in verdicts.items() if verdict}
        # In a column of other things, R may be Released, MT Montana, and Unloaded a load's fate.
        loaded = {squeeze(as_text(cell)) for cell, verdict in verdicts.items() if verdict is False}
        sure = (
            _ABOUT_LOADS.search(squeeze(header))
            or any(map(_SURELY_EMPTY.search, words))
            or (words <= {"e", "mt", *_NO} and loaded - {"c", "f"})
        )
        if not sure or not empty.any() or empty.all():
            continue
        if None not in verdicts.values():
            table.skip(empty, "car", "Empty moves", "empty move", f", going by {quoted(header)}")
            return
        message = (
            f"{quoted(header)} seems to mark empty moves, but has other values too, so every "
            "row was counted as a load. Delete the rows that are empty moves."
        )
        place = table.place("car", int(empty.argmax()))
        table.log.warn(place, "Empty moves", message, "empty moves may be counted as loads")


def _is_zero(value: Any) -> bool:
    """With either decimal mark, since the file's own is settled later."""
    if type(value) is float:
        return value == 0
    return parse_number(value, "point") == 0 or parse_number(value, "comma") == 0


def find_cancelled(table: Table) -> Flags:
    """Mark the rows that a column about the shipment itself calls cancelled."""
    cancelled = np.zeros(len(table), bool)
    for index, header in enumerate(table.header.texts):
        words = cancelling_words(header)
        if words and words.fit_header(header) and index not in table.confirmed:
            cancelled |= table.cells_at(index).apply(as_text).where(words.is_plain)
    return cancelled


def find_reversals(table: Table) -> Flags:
    """The rows that a column marks as taking back a load, whatever their sign."""
    reversal = np.zeros(len(table), bool)
    for _, cells in table.other_columns("movementtype|mvt|mvttype|mvmttype|bwart"):
        reversal |= cells.where(lambda cell: as_text(cell) in _REVERSING_TYPES)
    return reversal
