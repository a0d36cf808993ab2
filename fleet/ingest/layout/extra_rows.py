"""Removes rows that are no records: repeated headers, headings, totals and footnotes.

Each rule errs towards keeping a row. A total that is kept becomes an error that the user sees;
a shipment taken for a total would undersize the fleet.
"""

import re
from functools import partial
from itertools import product

import numpy as np

from fleet.arrays import Flags, Floats
from fleet.ingest.lane_names import split_lane
from fleet.ingest.layout.cells import Cells, as_text, is_broken
from fleet.ingest.layout.filters import RowFilters
from fleet.ingest.layout.groups import apply_headings, fill_down, spread_labels
from fleet.ingest.layout.table import Table
from fleet.ingest.layout.unread import warn_of_notices
from fleet.ingest.names import adds_up, is_total, looks_like_car, name_key, tidy
from fleet.ingest.numerals import parse_number, split_number
from fleet.ingest.schema import DETAIL

_LABELS = ("car", "origin", "destination", "lane")


def remove_extra_rows(table: Table, known_names: set[str], fill: bool, filters: RowFilters) -> None:
    """Leave only the table's records in it, with their labels filled in.

    `known_names` gathers the labels of sound rows, so that a place called TOTAL stays one.
    """
    _refuse_records_above_header(table)
    keys = (table.spec.quantity, *_LABELS)
    apply_headings(
        table, np.logical_or.reduce([table[x].holds("") for x in keys if x and x in table])
    )
    _skip_totals_and_text(table, known_names)
    totals, quantity = _bare_totals(table), table.spec.quantity
    records = ~totals & ~table[quantity].holds("") if quantity else ~totals
    if not fill:  # trucks with no car must not pass for a grouped report, once she skips them
        records &= ~filters.unwanted(table)
    fill_down(table, records, fill)
    table.skip(totals, quantity or table.spec.label, "Totals skipped", "total")
    _skip_bare_headings(table)
    spread_labels(table)
    _reject_shifted_rows(table)
    unread = np.setdiff1d(np.arange(len(table.grid.rows)), table.rows, assume_unique=True)
    warn_of_notices(table.sheet, table.grid, unread.tolist(), table.log)


def skip_repeated_headers(table: Table) -> None:
    """All that a feed needs: any other stray line has no time, and is counted with those."""
    table.drop(_repeated_headers(table))


def _skip_totals_and_text(table: Table, known_names: set[str]) -> None:
    repeats = _repeated_headers(table)
    labelled = _labelled(table) & ~repeats
    for key in _LABELS[1:] if table.spec.quantity else ():
        known_names.update(name_key(str(name)) for name in table[key].take(labelled).distinct)
    known_names.discard("")
    totals = _totals(table, ~labelled & ~repeats, known_names)
    if table.spec is not DETAIL:
        totals |= _totals_of_rows(table, known_names) & ~repeats
    records = labelled & ~totals
    if table.spec.quantity:
        for at in np.flatnonzero(~labelled & ~repeats & ~totals).tolist():
            records[at] = _names_a_car(table, at)  # its lane may be in a heading above
        records &= ~table[table.spec.quantity].holds("")
    elif "lane" not in table:
        records |= ~table["origin"].holds("") & ~table["destination"].holds("") & ~totals
    asides = _asides(table, records, repeats, totals, known_names)
    table.drop(repeats)
    table.skip(totals[~repeats], "car", "Totals skipped", "total")
    table.skip(asides[~repeats & ~totals], "car", "Text skipped", "title or footnote")


def _totals_of_rows(table: Table, known_names: set[str]) -> Flags:
    """Rows labelled as records are, but for a `Total` or an `ALTON Total` in one column.

    A Product of `Total` may be a lane's only row, so it is settled with the forecast.
    """
    totals = np.zeros(len(table), bool)
    for key in ("origin", "destination", "lane", "month", "type", "term"):
        if key in table and (key != "type" or "car" not in table):
            texts = [x for x in table[key].distinct if isinstance(x, str)]
            parts = {*map(name_key, texts), *known_names, "loads", "volume"}
            marks = {
                text for text in texts if adds_up(text, parts) and not _is_known(text, known_names)
            }
            totals |= table[key].where(is_total if key == "month" else marks.__contains__)
    return totals


def _is_known(label: str, known_names: set[str]) -> bool:
    """Say whether a label is a place of Detail, or a lane that ends at one, as `PLANT - TOTAL`."""
    _, destination = split_lane(label)
    return name_key(label) in known_names or name_key(destination) in known_names


def _repeated_headers(table: Table) -> Flags:
    """Rows that equal a line of the header, or of the title above it, in every column read."""
    repeats = np.zeros(len(table), bool)
    for line in table.grid.rows[: table.header.last_row + 1]:
        same = ~repeats
        for key, cells in table.columns.items():
            if same.any() and not table.header[key].in_headings:
                same &= cells.holds(Cells.from_sheet([line[table.header[key].index]])[0])
        repeats |= same
    return repeats


def _labelled(table: Table) -> Flags:
    """Rows that name a car and, in a table of lanes, a lane."""
    label = "lane" if table.spec.label == "origin" and "lane" in table else table.spec.label
    labelled = ~table[label].where(lambda value: value == "" or is_total(value))
    for key in _LABELS[1:]:
        if key in table:
            labelled &= ~table[key].holds("")
    return labelled


def _names_a_car(table: Table, at: int) -> bool:
    car = table["car"][at]
    if isinstance(car, float):  # alone, it may be a count of cars
        return "car_mark" in table and table["car_mark"][at] != ""
    return isinstance(car, str) and looks_like_car(car) and not car.isdigit() and not is_total(car)


def _totals(table: Table, candidates: Flags, known_names: set[str]) -> Flags:
    totals = np.zeros(len(table), bool)
    if not candidates.any():
        return totals
    dated = table["ship_date"].where(lambda x: re.search(r"\d", str(x)) and not is_total(x))
    dated &= ~table["origin"].holds("") & ~table["destination"].holds("") | table["car"].where(
        lambda car: type(car) is float
    )
    for at in np.flatnonzero(candidates).tolist():
        words = [tidy(cell) for cell in table.raw_row(at) if isinstance(cell, str) and cell]
        if any(is_total(word) and not _is_known(word, known_names) for word in words):
            # A star in the margin marks a subtotal by car or by date, which lacks the other.
            lacks_one = "ship_date" in table and "" in (table["ship_date"][at], table["car"][at])
            starred = lacks_one and set(words[0]) == {"*"}
            totals[at] = starred or not (dated[at] or _names_a_car(table, at))
    return totals


def _asides(
    table: Table, records: Flags, repeats: Flags, totals: Flags, known_names: set[str]
) -> Flags:
    """Prose under the table, or under a page of it."""
    asides = np.zeros(len(table), bool)
    for end in (*np.flatnonzero(repeats).tolist(), len(table)):
        for at in range(end - 1, -1, -1):
            if records[at] or repeats[at]:
                break
            asides[at] = not totals[at] and _is_prose(table, at, known_names)
    return asides


def _is_prose(table: Table, at: int, known_names: set[str]) -> bool:
    values = {key: cells[at] for key, cells in table.columns.items() if cells[at] != ""}
    spec = table.spec
    figures = (
        value
        for key, value in values.items()
        if key == spec.quantity or (spec.quantity is None and spec[key].numeric)
    )
    if any(split_number(as_text(value)) for value in figures):
        return False
    if _names_a_car(table, at) or any(map(is_broken, values.values())):
        return False
    if any(name_key(str(values.get(key, ""))) in known_names for key in _LABELS):
        return False
    return any(
        isinstance(cell, str) and re.search(r"[^\d\s.,]", cell) for cell in table.raw_row(at)
    )


def _bare_totals(table: Table) -> Flags:
    """Rows with no car and no date, whose figure is the sum of a group above or below them."""
    bare = table[table.spec.label].holds("") & table["ship_date"].holds("")
    if table.spec.label == "origin":
        bare &= table["lane"].holds("")
    unlabelled = np.logical_and.reduce([table[key].holds("") for key in _LABELS]) & bare
    totals = np.zeros(len(table), bool)
    for key, mark in product(table.columns, ("point", "comma")) if bare.any() else ():
        figures = table[key].map(partial(parse_number, decimal=mark), float)
        if len(table) > 2 and unlabelled[-1] and abs(np.nansum(figures[~bare]) - figures[-1]) <= 1:
            totals[-1] = True
        if key == table.spec.quantity:
            totals[bare] |= _sums_of_groups(figures, bare)
    return totals


def _sums_of_groups(figures: Floats, bare: Flags) -> Flags:
    """For each bare row, whether it adds up the records from it to another one, or to an end."""
    sums, rows = np.nancumsum(np.where(bare, 0, figures)), np.cumsum(~bare)
    sums, rows = (np.concatenate([[0], each[bare], each[-1:]]) for each in (sums, rows))
    added = np.zeros(bare.sum())
    for wanted in (sums[1:-1] + figures[bare], sums[1:-1] - figures[bare]):
        other = np.searchsorted(sums, wanted - 1).clip(max=len(sums) - 1)
        equal = np.abs(sums[other] - wanted) <= 1
        added = np.maximum(added, equal * np.abs(rows[other] - rows[1:-1]))
    # By itself, the total of one load could be a second load of the same size.
    return (added > 0) & (added > 1).any()


def _skip_bare_headings(table: Table) -> None:
    """A name or two among the records, with no figure and no date."""
    if table.spec.quantity is None or not (bare := table[table.spec.quantity].holds("")).any():
        return
    headings = np.zeros(len(table), bool)
    label = table.spec.label
    for at in np.flatnonzero(bare[:-1])[::-1].tolist():
        cells = [cell for cell in table.raw_row(at) if cell != ""]
        if len(cells) > 2 or any(is_broken(each[at]) for each in table.columns.values()):
            continue
        own = as_text(table.raw_row(at)[table.header[label].index]).strip()
        # One that names a car is a load left unfinished, unless the rows below repeat the name.
        repeated = own in (table[key][at + 1] for key in _LABELS[1:]) or (
            table[label][at + 1] == own and table.raw_row(at + 1)[table.header[label].index] == ""
        )
        is_record = own and (label != "car" or looks_like_car(own)) and not repeated
        headings[at] = not is_record and (headings[at + 1] or not bare[at + 1])
    table.skip(headings, label, "Text skipped", "heading")


def _refuse_records_above_header(table: Table) -> None:
    """Sorting a sheet can carry its header down among the rows."""
    if (key := table.spec.quantity) is None or table.spec.label != "car":
        return
    grid, header = table.grid, table.header
    for at, row in enumerate(grid.rows[: header.first_row]):
        car, figure = (as_text(row[header[name].index]).strip() for name in ("car", key))
        if looks_like_car(car) and not is_total(car) and split_number(figure):
            message = (
                f"This row looks like a {table.spec.row}, but stands above the header in row "
                f"{grid.top + header.first_row + 1}. Move the header up, or delete the row."
            )
            place = (table.sheet.label, f"{table.letter('car')}{grid.top + at + 1}")
            table.log.reject(place, grid.top + at + 1, "Row above the header", message)


def _reject_shifted_rows(table: Table) -> None:
    """In a text file, an unquoted `25,400` becomes two cells and pushes the others along."""
    if table.grid.widths is None:
        return
    width = max(table.grid.widths[table.header.first_row : table.header.last_row + 1])
    shifted = np.array(table.grid.widths)[table.rows] > width
    for at in np.flatnonzero(shifted).tolist():
        shifted[at] = any(cell.strip() for cell in table.raw_row(at)[width:])
    message = (
        f"The row has more cells than the header's {width}, so its values may be in the wrong "
        "columns. Put quotes around a value that holds the separator."
    )
    table.reject(table.spec.quantity or table.spec.label, shifted, "Shifted row", lambda _: message)
