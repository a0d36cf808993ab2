"""Marks the rows of a table that are totals, so that `extra_rows` can remove them.

A total is known by a word such as `Subtotal`, or else by its figure being a sum of other rows. Each
rule errs towards keeping a row, since a shipment taken for a total would undersize the fleet.
`known_names` are the places and lanes of real records, so that a customer called TOTAL is no sum.

A row's *labels* are its car and lane. Its *name* is the field `table.spec.label`: the car in most
tables, the origin in a forecast. `table[key]` gives a field's cells, all blank if it has no column,
and a *position* counts the rows still in the table.
"""

import re
from functools import partial
from itertools import product

import numpy as np

from fleet.arrays import Flags, Floats
from fleet.ingest.lane_names import split_lane
from fleet.ingest.layout.headers import LANE_KEYS
from fleet.ingest.layout.labels import LABEL_KEYS, has_both_ends, names_a_car
from fleet.ingest.layout.table import Table
from fleet.ingest.names import is_total, labels_a_sum, name_key, tidy
from fleet.ingest.numerals import parse_number

_ROUNDING = 1  # a total may be printed as a whole number
_FEWEST_ROWS_ADDED = 2  # the total of one load could be a second load of the same size


def totals_by_word(table: Table, candidates: Flags, known_names: set[str]) -> Flags:
    """Mark those of the candidate rows that have a word such as `Total`, and are no shipment."""
    totals = np.zeros(len(table), bool)
    if not candidates.any():
        return totals
    has_date = table["ship_date"].where(
        lambda date: re.search(r"\d", str(date)) and not is_total(date)
    )
    has_car_number = table["car"].where(lambda car: type(car) is float)
    is_dated_shipment = has_date & (has_both_ends(table) | has_car_number)
    for position in np.flatnonzero(candidates).tolist():
        texts = [tidy(cell) for cell in table.raw_row(position) if isinstance(cell, str) and cell]
        if any(is_total(text) and not _is_known_place(text, known_names) for text in texts):
            is_record = is_dated_shipment[position] or names_a_car(table, position)
            totals[position] = not is_record or _is_starred_subtotal(table, position, texts[0])
    return totals


def _is_starred_subtotal(table: Table, position: int, first_text: str) -> bool:
    """Tell whether a row starts with a cell of stars, as in `**`, and lacks its car or its date.

    Some reports mark a subtotal so. One by car has no date, and one by date has no car.
    """
    if "ship_date" not in table or set(first_text) != {"*"}:
        return False
    return "" in (table["ship_date"][position], table["car"][position])


def labelled_totals(table: Table, known_names: set[str]) -> Flags:
    """Mark the rows whose month, lane, term or type says that they are a sum, as `Total` does.

    `ALTON Total` counts too, and such a row may have all its other labels. A Product of `Total` is
    not marked: it may be a lane's only row, so that is settled when the forecast is assembled.
    """
    totals = table["month"].where(is_total)
    keys = [*LANE_KEYS, "term"]
    if "car" not in table:  # beside a car, a Type of `All` is only a name
        keys.append("type")
    for key in keys:
        if key in table:
            texts = [value for value in table[key].distinct if isinstance(value, str)]
            things_to_add = {*map(name_key, texts), *known_names, "loads", "volume"}
            names_of_totals = {
                text
                for text in texts
                if labels_a_sum(text, things_to_add) and not _is_known_place(text, known_names)
            }
            totals |= table[key].where(names_of_totals.__contains__)
    return totals


def _is_known_place(label: str, known_names: set[str]) -> bool:
    """Tell whether a label is a known name, or a lane that ends at one, as `PLANT - TOTAL` may."""
    _, destination = split_lane(label)
    return name_key(label) in known_names or name_key(destination) in known_names


def totals_by_sum(table: Table) -> Flags:
    """Mark the rows with no name and no date whose figure is the sum of other rows.

    A last row with no label at all may add up any column. Any other row must add up the table's
    quantity, such as Volume, over a group of rows just above or below it.
    """
    nameless = table[table.spec.label].holds("") & table["ship_date"].holds("")
    if table.spec.label == "origin":
        nameless &= table["lane"].holds("")
    totals = np.zeros(len(table), bool)
    if not nameless.any():
        return totals
    may_end_in_total = (
        len(table) > _FEWEST_ROWS_ADDED
        and nameless[-1]
        and all(table[key][-1] == "" for key in LABEL_KEYS)
    )
    # The decimal mark is not known yet, so both are tried.
    for key, decimal_mark in product(table.columns, ("point", "comma")):
        figures = table[key].map(partial(parse_number, decimal=decimal_mark), float)
        if may_end_in_total and abs(np.nansum(figures[~nameless]) - figures[-1]) <= _ROUNDING:
            totals[-1] = True
        if key == table.spec.quantity:
            totals[nameless] |= _are_sums_of_groups(figures, nameless)
    return totals


def _are_sums_of_groups(figures: Floats, nameless: Flags) -> Flags:
    """Return, for each nameless row, whether its figure adds up a run of the named rows.

    The run goes from that row, up or down, to another nameless row or to an end of the table. The
    sum of a single row counts only if the table also has a total of several.
    """
    # The boundaries are the table's start, each nameless row, and the table's end. A run's sum is
    # the difference between the running sums at two boundaries.
    running_sums = np.nancumsum(np.where(nameless, 0, figures))
    running_rows = np.cumsum(~nameless)
    sums = np.concatenate([[0], running_sums[nameless], running_sums[-1:]])  # by boundary
    rows = np.concatenate([[0], running_rows[nameless], running_rows[-1:]])  # by boundary
    own_sums, own_rows = sums[1:-1], rows[1:-1]  # by nameless row
    rows_added = np.zeros(nameless.sum())
    for wanted in (own_sums + figures[nameless], own_sums - figures[nameless]):  # down, then up
        boundary = np.searchsorted(sums, wanted - _ROUNDING).clip(max=len(sums) - 1)
        is_sum = np.abs(sums[boundary] - wanted) <= _ROUNDING
        rows_added = np.maximum(rows_added, np.where(is_sum, np.abs(rows[boundary] - own_rows), 0))
    has_true_totals = (rows_added >= _FEWEST_ROWS_ADDED).any()
    return (rows_added > 0) & has_true_totals
