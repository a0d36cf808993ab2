"""Removes rows that are no records: repeated headers, headings, totals and footnotes.

Each rule errs towards keeping a row. A total that is kept becomes an error that the user sees;
a shipment taken for a total would undersize the fleet.

A row's *labels* are its car and lane, and its *quantity* is the figure that every record of the
table has, such as Volume. A *heading* names the group of rows below it, as in `Origin: PLANT`.

A *record* is a row of data. `table.spec.label` is the key of the field that names a record, most
often `car`. `table[key]` gives a field's cells, all blank if it has no column, and a *position*
counts the rows still in the table. `table.drop` removes rows in silence, `table.skip` removes them
with a note, and `table.reject` logs an error for them.
"""

import re

import numpy as np

from fleet.arrays import Flags
from fleet.ingest.layout.cells import Cells, as_text, is_broken
from fleet.ingest.layout.filters import RowFilters
from fleet.ingest.layout.groups import apply_headings, fill_down, spread_labels
from fleet.ingest.layout.headers import LANE_KEYS
from fleet.ingest.layout.labels import LABEL_KEYS, fully_labelled, has_both_ends, names_a_car
from fleet.ingest.layout.table import Table
from fleet.ingest.layout.totals import labelled_totals, totals_by_sum, totals_by_word
from fleet.ingest.layout.unread import warn_of_notices
from fleet.ingest.names import is_total, looks_like_car, name_key
from fleet.ingest.numerals import split_number
from fleet.ingest.schema import DETAIL

_MOST_CELLS_OF_HEADING = 2  # an origin and a destination; a fuller row is an unfinished record
_NOT_PART_OF_A_NUMBER = re.compile(r"[^\d\s.,]")


def remove_extra_rows(table: Table, known_names: set[str], fill: bool, filters: RowFilters) -> None:
    """Leave only the table's records in it, with their labels filled in.

    `known_names` is added to: it gathers the places of fully labelled rows, from one table to the
    next, so that a customer called TOTAL is not taken for a sum. `fill` is the option
    `--fill-down`, and `filters` are `--only` and `--skip`, which are applied later.
    """
    _reject_records_above_header(table)
    apply_headings(table, _incomplete_rows(table))
    _skip_totals_and_text(table, known_names)

    # Totals with no words are found before labels are filled down, which would disguise them.
    totals, quantity = totals_by_sum(table), table.spec.quantity
    records = ~totals
    if quantity:
        records &= ~table[quantity].holds("")
    if not fill:
        # Rows that the user leaves out, such as trucks, may have no car. Those blanks must not
        # make the table look like a report that prints each car only once.
        records &= ~filters.unwanted(table)
    fill_down(table, records, fill)
    table.skip(totals, quantity or table.spec.label, "Totals skipped", "total")

    _skip_bare_headings(table)
    spread_labels(table)
    _reject_shifted_rows(table)
    # Any row that is no record may be the export's notice that it was cut short.
    other_rows = np.setdiff1d(np.arange(len(table.grid.rows)), table.rows, assume_unique=True)
    warn_of_notices(table.sheet, table.grid, other_rows.tolist(), table.log)


def skip_repeated_headers(table: Table) -> None:
    """Drop the rows that repeat the header, which is all the cleaning that tracking events need.

    Any other stray line has no time, and is counted among the events that lack one.
    """
    table.drop(_repeated_headers(table))


def _incomplete_rows(table: Table) -> Flags:
    """Mark the rows that are blank in the column of the quantity or of any label."""
    incomplete = np.zeros(len(table), bool)
    for key in (table.spec.quantity, *LABEL_KEYS):
        if key and key in table:
            incomplete |= table[key].holds("")
    return incomplete


def _skip_totals_and_text(table: Table, known_names: set[str]) -> None:
    """Drop repeated headers, totals that say so, and footnotes. Add to `known_names` on the way."""
    repeats = _repeated_headers(table)
    labelled = fully_labelled(table) & ~repeats
    if table.spec.quantity:
        for key in LANE_KEYS:
            known_names.update(name_key(str(name)) for name in table[key].take(labelled).distinct)
    known_names.discard("")
    totals = totals_by_word(table, ~labelled & ~repeats, known_names)
    # In a forecast or a price list, a total may have every label. A shipment that has is kept.
    if table.spec is not DETAIL:
        totals |= labelled_totals(table, known_names) & ~repeats
    records = _sure_records(table, labelled, repeats, totals)
    footnotes = _footnotes(table, records, repeats, totals, known_names)
    # Each step shortens the table, so the later marks are cut to the rows that remain.
    table.drop(repeats)
    table.skip(totals[~repeats], "car", "Totals skipped", "total")
    table.skip(footnotes[~repeats & ~totals], "car", "Text skipped", "title or footnote")


def _repeated_headers(table: Table) -> Flags:
    """Mark the rows that equal a line of the header, or of the title, in every column read."""
    repeats = np.zeros(len(table), bool)
    for line in table.grid.rows[: table.header.last_row + 1]:
        same = ~repeats
        for key, cells in table.columns.items():
            match = table.header[key]
            if same.any() and not match.in_headings:
                cleaned_text = Cells.from_sheet([line[match.index]])[0]
                same &= cells.holds(cleaned_text)
        repeats |= same
    return repeats


def _sure_records(table: Table, labelled: Flags, repeats: Flags, totals: Flags) -> Flags:
    """Mark the rows that are records beyond doubt. No footnote can stand above one on its page."""
    records = labelled & ~totals
    if table.spec.quantity:
        for position in np.flatnonzero(~labelled & ~repeats & ~totals).tolist():
            records[position] = names_a_car(table, position)  # its lane may be in a heading above
        records &= ~table[table.spec.quantity].holds("")
    elif "lane" not in table:
        records |= has_both_ends(table) & ~totals
    return records


def _footnotes(
    table: Table, records: Flags, repeats: Flags, totals: Flags, known_names: set[str]
) -> Flags:
    """Mark the prose below the last record of each page. A repeated header starts a new page."""
    footnotes = np.zeros(len(table), bool)
    for page_end in (*np.flatnonzero(repeats).tolist(), len(table)):
        for position in reversed(range(page_end)):
            if records[position] or repeats[position]:
                break
            footnotes[position] = not totals[position] and _is_prose(table, position, known_names)
    return footnotes


def _is_prose(table: Table, position: int, known_names: set[str]) -> bool:
    """Tell whether a row has words, but no figure of a record, car, known place or error cell."""
    spec = table.spec
    values = {key: cells[position] for key, cells in table.columns.items() if cells[position] != ""}
    if spec.quantity:
        figures = [value for key, value in values.items() if key == spec.quantity]
    else:
        figures = [value for key, value in values.items() if spec[key].numeric]
    if any(split_number(as_text(figure)) for figure in figures):
        return False
    if names_a_car(table, position) or any(map(is_broken, values.values())):
        return False
    if any(name_key(str(values.get(key, ""))) in known_names for key in LABEL_KEYS):
        return False
    return any(
        isinstance(cell, str) and _NOT_PART_OF_A_NUMBER.search(cell)
        for cell in table.raw_row(position)
    )


def _skip_bare_headings(table: Table) -> None:
    """Drop the headings that are only a name or two, with no `Origin:` before them.

    Such a row has no quantity, and stands just above a record or another such heading.
    """
    if table.spec.quantity is None:
        return
    no_quantity = table[table.spec.quantity].holds("")
    headings = np.zeros(len(table), bool)
    # From the bottom up, since each row depends on the next. The last row heads nothing.
    for position in np.flatnonzero(no_quantity[:-1])[::-1].tolist():
        heads_something = headings[position + 1] or not no_quantity[position + 1]
        headings[position] = heads_something and _could_be_bare_heading(table, position)
    table.skip(headings, table.spec.label, "Text skipped", "heading")


def _could_be_bare_heading(table: Table, position: int) -> bool:
    """Tell whether a row with no quantity is only a name or two, and no unfinished record.

    A row with a car's id is an unfinished load, unless the row below has that name as its place, or
    has just had it filled down.
    """
    row = table.raw_row(position)
    if sum(cell != "" for cell in row) > _MOST_CELLS_OF_HEADING:
        return False
    if any(is_broken(cells[position]) for cells in table.columns.values()):
        return False
    key, below = table.spec.label, position + 1
    column = table.header[key].index
    name = as_text(row[column]).strip()
    if not name or (key == "car" and not looks_like_car(name)):
        return True
    is_place_below = any(table[lane_key][below] == name for lane_key in LANE_KEYS)
    was_filled_down = table[key][below] == name and table.raw_row(below)[column] == ""
    return is_place_below or was_filled_down


def _reject_records_above_header(table: Table) -> None:
    """Log an error for each record above the header, where sorting a sheet can leave some."""
    quantity = table.spec.quantity
    if quantity is None or table.spec.label != "car":
        return
    grid, header = table.grid, table.header
    for row_number, row in enumerate(grid.rows[: header.first_row], grid.top + 1):
        car, figure = (as_text(row[header[key].index]).strip() for key in ("car", quantity))
        if looks_like_car(car) and not is_total(car) and split_number(figure):
            message = (
                f"This row looks like a {table.spec.row}, but stands above the header in row "
                f"{grid.top + header.first_row + 1}. Move the header up, or delete the row."
            )
            place = (table.sheet.label, f"{table.letter('car')}{row_number}")
            table.log.reject(place, row_number, "Row above the header", message)


def _reject_shifted_rows(table: Table) -> None:
    """Log an error for each row of a text file that has values beyond the header's last column.

    An unquoted `25,400` becomes two cells, and pushes the others along.
    """
    if table.grid.widths is None:
        return
    width = max(table.grid.widths[table.header.first_row : table.header.last_row + 1])
    shifted = np.array(table.grid.widths)[table.rows] > width
    for position in np.flatnonzero(shifted).tolist():
        shifted[position] = any(cell.strip() for cell in table.raw_row(position)[width:])
    message = (
        f"The row has more cells than the header's {width}, so its values may be in the wrong "
        "columns. Put quotes around a value that holds the separator."
    )
    table.reject(table.spec.quantity or table.spec.label, shifted, "Shifted row", lambda _: message)
