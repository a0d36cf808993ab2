"""Tells which column was read for a field that several columns could be."""

from fleet.findings import Level
from fleet.ingest.files.grid import column_name
from fleet.ingest.layout.headers import Match
from fleet.ingest.layout.table import Table
from fleet.phrases import listing, quoted

_TOPIC = "Choice of column"


def mention_choices(table: Table) -> None:
    """Log each choice: beside the answer if it is contested, and otherwise as a note."""
    candidates = table.header.candidates
    twice = [found for found in candidates.values() if found[1:] and _are_twins(*found[:2])]
    side_by_side = len(twice) == len(table.columns) and not table.grid.merges
    for key in table.columns:
        first, *others = candidates[key]
        others = [other for other in others if not _share_a_header(table, first, other)]
        if not others:
            continue
        twins = _are_twins(first, others[0])
        if first.rank < 0 and not twins:
            continue
        field, place = table.spec[key], table.place(key)
        rival = "@" + column_name(table.grid.left + others[0].index) if twins else others[0].header
        rivals = listing((quoted(other.header) for other in others), last="or")
        choice = f"{field.name} was read from {quoted(first.header)}, not {rivals}"
        flag = f'--column "{field.option}={rival}"'
        message = f"{choice}. To change that: {flag}."
        if side_by_side and twins:
            table.log.warn(place, _TOPIC, message, "a second table beside the first was not read")
        elif key in table.header.contested:
            message += f' To confirm it: --column "{field.option}={first.header}".'
            alert = f"{choice} ({flag} changes that)"
            table.log.warn(place, _TOPIC, message, alert, table.spec.bears_on)
        else:
            level: Level = "warning" if twins else "note"
            table.log.add(level, place, _TOPIC, message)


def _are_twins(first: Match, other: Match) -> bool:
    return first.header == other.header


def _share_a_header(table: Table, first: Match, other: Match) -> bool:
    """Tell whether both columns stand under one merged cell."""
    if table.grid.rows[table.header.last_row][other.index] != "":
        return False
    left, right = sorted((first.index, other.index))
    return any(
        merge.top == table.header.first_row and merge.left <= left and right <= merge.right
        for merge in table.grid.merges
    )
