"""Tells the user which column was read for a field that several columns could hold.

A choice is *contested* if the columns' values differ, so that the answer depends on it; `rivals`
decides that. *Twins* are columns with the very same header.

`table.header.candidates` lists each field's possible columns, with the one that was read first. A
column `is_chosen` if the user named it with `--column`. An *alert* is a warning's short form, which
is printed beside the answer.
"""

from collections.abc import Sequence

from fleet.findings import Level
from fleet.ingest.files.grid import column_name
from fleet.ingest.layout.headers import Match
from fleet.ingest.layout.table import Table
from fleet.phrases import listing, quoted

_TOPIC = "Choice of column"


def mention_choices(table: Table) -> None:
    """Log each choice between columns, with the `--column` option that would change it."""
    for key in table.columns:
        read, *others = table.header.candidates[key]
        rivals = [other for other in others if not _share_a_merged_header(table, read, other)]
        if rivals:
            _mention_choice(table, key, read, rivals)


def _mention_choice(table: Table, key: str, read: Match, rivals: Sequence[Match]) -> None:
    """Log which column was read for one field, unless the user chose it by a header of its own.

    A contested choice, or a second table beside the first, gets an alert. Other twins get a
    warning, and any other choice a note.
    """
    twins = _are_twins(read, rivals[0])
    if read.is_chosen and not twins:
        return
    field, place = table.spec[key], table.place(key)
    rival_name = rivals[0].header
    if twins:  # only its letter tells the rival apart
        rival_name = "@" + column_name(table.grid.left + rivals[0].index)
    not_read = listing((quoted(rival.header) for rival in rivals), last="or")
    choice = f"{field.name} was read from {quoted(read.header)}, not {not_read}"
    flag = f'--column "{field.option}={rival_name}"'
    message = f"{choice}. To change that: {flag}."
    if twins and _is_two_tables_side_by_side(table):
        table.log.warn(place, _TOPIC, message, "a second table beside the first was not read")
    elif key in table.header.contested:
        message += f' To confirm it: --column "{field.option}={read.header}".'
        alert = f"{choice} ({flag} changes that)"
        table.log.warn(place, _TOPIC, message, alert, table.spec.bears_on)
    else:
        level: Level = "warning" if twins else "note"
        table.log.add(level, place, _TOPIC, message)


def _are_twins(first: Match, other: Match) -> bool:
    return first.header == other.header


def _is_two_tables_side_by_side(table: Table) -> bool:
    """Tell whether every column that was read has a twin, and no merged cell can explain it."""
    fields_with_twins = sum(
        len(matches) > 1 and _are_twins(matches[0], matches[1])
        for matches in table.header.candidates.values()
    )
    return fields_with_twins == len(table.columns) and not table.grid.merges


def _share_a_merged_header(table: Table, first: Match, other: Match) -> bool:
    """Tell whether two columns stand under one merged cell, and `other` has no text of its own."""
    if table.grid.rows[table.header.last_row][other.index] != "":
        return False
    left, right = sorted((first.index, other.index))
    return any(
        merge.top == table.header.first_row and merge.left <= left and right <= merge.right
        for merge in table.grid.merges
    )
