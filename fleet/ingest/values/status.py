"""Finds the rows that record no real load or sighting.

In the Detail table of shipments those are empty moves, cancelled rows and reversals. In the Events
table they are estimates. Exports head the columns that say so in too many ways to list, so a
column is also known by its values.

An *empty move* is a car's trip home, and a *reversal* takes back a load that was booked before. An
*unread* column is one that no field is read from. `table.skip` drops the marked rows with a note,
and `table.reject` logs an error for each. The patterns are for text in lower case, without accents,
spaces or punctuation.
"""

import re
from typing import Any

import numpy as np

from fleet.arrays import Flags
from fleet.ingest.category_words import cancelling_words
from fleet.ingest.event_codes import is_estimate
from fleet.ingest.layout.cells import as_text, has_no_value
from fleet.ingest.layout.table import Table
from fleet.ingest.names import spaced, squeeze
from fleet.ingest.numerals import parse_number
from fleet.phrases import quoted

_EMPTY = re.compile(
    # MT is said as "empty", R is residue, and V is vide or vacío.
    r"e|mt|mty|emty|emp|r|res|v|(?:e|mt)?empty\w*|\w*empty|residu\w*|unloaded|a?vide|(?:en)?vaci[oa]"
)
# C is chargé or cargado, and F is full.
_LOADED = re.compile(r"l|ld|ldd|c|f|full|l?load(?:ed)?|loaded\w+|plein|charge|cargad[oa]|lleno")
_YES = ("y", "yes", "x", "true", "t", "1", "oui", "si", "s")
_NO = ("n", "no", "false", "f", "0", "non")
# Headers that may be over a load status, such as Car Status, L/E Ind or Move Type
_STATUS_HEADERS = (
    r"\w*(?:status|stat|sts|load|empty|mty|etat|statut|estado|estatus|vide|vacio|cargado)\w*"
    r"|\w*(?:le|el|ldmt|lde)(?:ind|indicator|code|cd|flag)|(?:car|equipment)?(?:le|el|ldmt|lde|cv)"
    r"|(?:move|movement|trip|shipment|waybill)(?:type|kind)|condition|charge"
)
# Searched for among a header's words. `L/E Ind` fits, and `Leg Status` does not.
_SURELY_ABOUT_LOADS = re.compile(
    r"empty|vacio|cargado|(?<!up)(?<!down)loaded|\b(?:charge|est)?vide(?!o)"
    r"|^(?:l ?e|e ?l|ld ?mt|c ?v)(?:ind|indicator|code|cd|flag|status|stat|sts)?\b"
)
_SURELY_EMPTY = re.compile(r"emp?ty|mty|vide|vaci|residu")
# Headers that ask a question, to which the cells say yes or no.
_ASKS_IF_LOADED = re.compile(r"(?:is|car)?(?:loaded|load|charge|cargado)(?:flag|ind|indicator|yn)?")
_ASKS_IF_EMPTY = re.compile(r"(?:is|car)?(?:empty|vide|vacio)(?:move|flag|ind|indicator|yn)?")
_MOVEMENT_TYPE_HEADERS = "movementtype|mvt|mvttype|mvmttype|bwart"  # BWART is SAP's own name
# SAP's movement types that undo a goods issue or a transfer.
_REVERSING_TYPES = ("602", "632", "642", "644", "646", "648")


def skip_empty_moves(table: Table) -> None:
    """Drop Detail's rows that a column marks as empty moves, and those with a volume of 0."""
    if "load_status" in table:
        _skip_by_load_status(table)
    elif "load_status" not in table.header.declined:  # by --column "load-status="
        _skip_by_unread_column(table)
    table.skip(table["volume"].where(_is_zero), "volume", "Empty moves", "zero load")


def skip_estimates(table: Table) -> None:
    """Drop the rows of an Events table that a column marks as estimated, and not yet seen."""
    if "estimated" in table:
        header = table.header["estimated"].header
        estimates = table["estimated"].where(lambda cell: is_estimate(header, as_text(cell)))
        table.skip(estimates, "estimated", "Events passed over", "estimated event")


def says_car_is_empty(header: str, cell: Any) -> bool | None:
    """Return True if a cell says that the car is empty, False for loaded, and None for neither.

    A yes or a no counts under a header that asks, such as `Loaded?`.
    """
    word, header = squeeze(as_text(cell)), squeeze(header)
    if word in _YES + _NO:
        if _ASKS_IF_EMPTY.fullmatch(header):
            return word in _YES
        if _ASKS_IF_LOADED.fullmatch(header):
            return word in _NO
    if _LOADED.fullmatch(word):
        return False
    if _EMPTY.fullmatch(word):
        return True
    return None


def _skip_by_load_status(table: Table) -> None:
    """Drop the rows whose Load Status is empty, and reject those whose status cannot be read."""
    header = table.header["load_status"].header

    def is_unreadable(cell: Any) -> bool:
        return not has_no_value(cell) and says_car_is_empty(header, cell) is None

    empty = table["load_status"].where(lambda cell: says_car_is_empty(header, cell))
    table.skip(empty, "load_status", "Empty moves", "empty move")
    table.reject(
        "load_status",
        table["load_status"].where(is_unreadable),
        "Unreadable value",
        lambda value: f"Load Status {quoted(value)} is neither L nor E. Type one of those.",
    )


def _skip_by_unread_column(table: Table) -> None:
    """Drop the empty moves by the first unread column whose values all say loaded or empty.

    A column that seems to mark empty moves, but has other values too, only draws a warning.
    """
    for header, cells in table.other_columns(_STATUS_HEADERS):
        verdicts = {cell: says_car_is_empty(header, cell) for cell in cells.distinct if cell != ""}
        empty = cells.where(verdicts.get)
        if not _is_about_loads(header, verdicts) or not empty.any() or empty.all():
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


def _is_about_loads(header: str, verdicts: dict[Any, bool | None]) -> bool:
    """Tell whether a column is surely about loaded and empty cars.

    `verdicts` has `says_car_is_empty` of each of its values. In a column of other things, R may be
    Released, MT Montana, and Unloaded a load's fate. So one of three signs is needed: a header such
    as L/E; a value such as `Empty`; or E, MT or No beside a word for loaded other than C or F,
    which could be anything.
    """
    empty_words = {squeeze(as_text(cell)) for cell, empty in verdicts.items() if empty}
    loaded_words = {squeeze(as_text(cell)) for cell, empty in verdicts.items() if empty is False}
    if _SURELY_ABOUT_LOADS.search(spaced(header)) or any(map(_SURELY_EMPTY.search, empty_words)):
        return True
    return empty_words <= {"e", "mt", *_NO} and bool(loaded_words - {"c", "f"})


def _is_zero(value: Any) -> bool:
    """Tell whether a cell is 0 with either decimal mark, since the file's own is settled later."""
    if type(value) is float:
        return value == 0
    return parse_number(value, "point") == 0 or parse_number(value, "comma") == 0


def find_cancelled(table: Table) -> Flags:
    """Mark the rows that a column about the shipment itself calls cancelled.

    A column that the user named in `--only` is passed over: those rows were asked for.
    """
    cancelled = np.zeros(len(table), bool)
    for index, header in enumerate(table.header.texts):
        words = cancelling_words(header)
        if words and words.fit_header(header) and index not in table.confirmed:
            cancelled |= table.cells_at(index).apply(as_text).where(words.says_outright)
    return cancelled


def find_reversals(table: Table) -> Flags:
    """Mark the rows whose SAP movement type takes back a load, whatever their volume's sign."""
    reversal = np.zeros(len(table), bool)
    for _, cells in table.other_columns(_MOVEMENT_TYPE_HEADERS):
        reversal |= cells.where(lambda cell: as_text(cell) in _REVERSING_TYPES)
    return reversal
