"""Judges rows by their *labels*: the cells that say which car and lane a row is about.

`extra_rows` and `totals` use these tests to tell records from totals, headings and footnotes.

A *record* is a row of data. A *lane* is a route, given as Origin and Destination or in one column.
A car's id is a *mark* and a number, as in `ABCX 123`. `table[key]` gives a field's cells, all blank
if it has no column, and a *position* counts the rows still in the table.
"""

from fleet.arrays import Flags
from fleet.ingest.layout.headers import LANE_KEYS
from fleet.ingest.layout.table import Table
from fleet.ingest.names import is_total, looks_like_car

LABEL_KEYS = ("car", *LANE_KEYS)


def fully_labelled(table: Table) -> Flags:
    """Mark the rows that have a name, and a value in each column of the lane.

    The name is in the field `table.spec.label`: the car in most tables, the origin in a forecast. A
    word such as `Total` does not count as a name.
    """
    key = table.spec.label
    if key == "origin" and "lane" in table:
        key = "lane"
    labelled = ~table[key].where(lambda value: value == "" or is_total(value))
    for key in LANE_KEYS:
        if key in table:
            labelled &= ~table[key].holds("")
    return labelled


def has_both_ends(table: Table) -> Flags:
    """Mark the rows that have both an origin and a destination."""
    return ~table["origin"].holds("") & ~table["destination"].holds("")


def names_a_car(table: Table, position: int) -> bool:
    """Tell whether a row has a car's id. A number with no mark may be a count of cars instead."""
    car = table["car"][position]
    if isinstance(car, float):
        return "car_mark" in table and table["car_mark"][position] != ""
    return isinstance(car, str) and looks_like_car(car) and not car.isdigit() and not is_total(car)
