"""Reads the Detail, Fleet List and Cost Per Car tables into clean columns, held as `Records`.

One kind of table may be spread over several sheets or files, each of which is a `Table`. A record
is one usable row of any of them, and remembers its cell, so that a message can point to it.

Detail has the shipments, Fleet List each car's lane, and Cost Per Car each car's lease. A column is
named by its *key*, such as "ship_date". `table.require` logs an error for each blank, and
`table.unreadable` a fault for each marked row. Dates are ordinals, and a `unit` is a position in
`units.UNITS`.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fleet.arrays import Flags, Ints
from fleet.ingest.layout.cells import as_text
from fleet.ingest.layout.table import Table
from fleet.ingest.log import Place
from fleet.ingest.numerals import is_placeholder
from fleet.ingest.options import ReadOptions
from fleet.ingest.schema import TableSpec
from fleet.ingest.values.blanks import blank_placeholders
from fleet.ingest.values.car_names import car_ids
from fleet.ingest.values.dates import read_dates
from fleet.ingest.values.leg_days import read_days
from fleet.ingest.values.measures import read_measure, with_unit_column
from fleet.ingest.values.money import read_freight, read_money
from fleet.ingest.values.numbers import Figures, read_numbers
from fleet.ingest.values.places import read_places
from fleet.ingest.values.rents import with_owned_cars_free
from fleet.ingest.values.return_moves import with_empty_moves
from fleet.ingest.values.status import find_cancelled, find_reversals
from fleet.ingest.values.terms import ends_with_terms
from fleet.ingest.values.trip_dates import read_trip_dates
from fleet.ingest.values.volumes import Volumes, no_volumes, to_litres

Columns: TypeAlias = dict[str, NDArray[Any]]
CAR_DATES = (
    "lease_end",
    "qualification_due",
    "lease_start",
    "retire_by",
    "amended_end",
    "returned_on",
)
# The Fleet List's field for each kind of cycle time, which is the days of a round trip. The optimal
# one allows 3 days at each end, and the recommended one 6.
CYCLE_FIELDS = {
    "actual": "average_cycle_time",
    "optimal": "optimal_cycle_time",
    "recommended": "recommended_cycle_time",
}
_SHORTEST_CYCLE = 0.005  # days; anything less shows as 0.00


@dataclass(frozen=True)
class Records:
    """The usable rows of one kind of table, from however many sheets, as an array for each field.

    Every array is indexed by record. A blank is "" or NaN.
    """

    tables: Sequence[Table]
    table: Ints  # the position in `tables` of the one that the record came from
    position: Ints  # the record's row in that table
    columns: Columns

    def __len__(self) -> int:
        return len(self.table)

    def __getitem__(self, key: str) -> NDArray[Any]:
        """Return a column. If the user gave no such table, every column is empty."""
        return self.columns[key] if self.tables else np.zeros(0)

    def source(self, record: int) -> tuple[Table, int]:
        """Return the table that a record came from, and its row there."""
        return self.tables[int(self.table[record])], int(self.position[record])

    def place(self, key: str, record: int) -> Place:
        """Return the sheet and the cell from which a record's field was read."""
        table, position = self.source(record)
        return table.place(key, position)

    def changed(self, **columns: NDArray[Any]) -> "Records":
        """Return a copy with the given columns added or replaced."""
        return Records(self.tables, self.table, self.position, self.columns | columns)

    def repeated(self, times: Ints) -> tuple["Records", Ints]:
        """Return each record as often as `times` says, and each copy's number, counted from 0.

        With `times` of 2 and 1, the records A and B become A, A, B, numbered 0, 1, 0.
        """
        originals = np.repeat(np.arange(len(self)), times)
        first_copy = np.searchsorted(originals, originals)
        return self.take(originals), np.arange(len(originals)) - first_copy

    def take(self, rows: Flags | Ints) -> "Records":
        """Return the records that `rows` marks, or whose numbers it lists."""
        columns = {key: values[rows] for key, values in self.columns.items()}
        return Records(self.tables, self.table[rows], self.position[rows], columns)


def every_row(tables: Sequence[Table], columns: Columns) -> Records:
    """Return a record for every row of the tables, one table after another."""
    sizes = [len(table) for table in tables]
    table_of_record = np.repeat(np.arange(len(tables)), sizes)
    positions = np.concatenate([np.arange(size) for size in sizes])
    return Records(tables, table_of_record, positions, columns)


def read_records(
    tables: Sequence[Table],
    spec: TableSpec,
    read: Callable[[Table, ReadOptions], Columns],
    options: ReadOptions,
) -> Records:
    """Return the records of all the tables of the kind `spec`, without the rows that have errors.

    `read` turns one such table into columns.
    """
    tables = [table for table in tables if table.spec is spec]
    if not tables:
        return Records(tables, np.zeros(0, np.int64), np.zeros(0, np.int64), {})
    for table in tables:
        blank_placeholders(table)
        table.reject_broken_cells()
    parts = [read(table, options) for table in tables]
    columns = {key: np.concatenate([part[key] for part in parts]) for key in parts[0]}
    return every_row(tables, columns).take(~np.concatenate([table.has_error for table in tables]))


def shipment_columns(table: Table, options: ReadOptions) -> Columns:
    """Return the columns of one Detail table, which has a row for each shipment.

    `figure` is the volume in its own `unit`. Neither it nor `litres` has a sign: `negative` marks
    the rows that had a minus. `reversal` marks those that a code says take back an earlier load.
    """
    for key in ("car", "volume"):
        table.require(key)
    places = read_places(table, required=True)
    density = read_measure(table, "density", options)
    if options.density is not None:
        density[np.isnan(density)] = options.density
    signed_numbers, units = read_numbers(table, "volume", signed=True)
    volume_column = table.header["volume"]
    # A load that is given as Net Weight may have its unit in a column such as Weight Unit.
    if "weight" in volume_column.header.lower() and not volume_column.unit:
        units = with_unit_column(table, "volume", "weight", units)
    figures = Figures(np.abs(signed_numbers), units)
    strength = read_measure(table, "strength", options)
    volumes = to_litres(table, "volume", figures, options, density, strength)
    shipped = read_dates(table, "ship_date", options.date_order)
    # Order dates start with the year if the ship dates do.
    date_order = "ymd" if table.year_first else options.date_order
    return {
        "car": car_ids(table),
        **places,
        "negative": signed_numbers < 0,
        "reversal": find_reversals(table),
        "cancelled": find_cancelled(table),
        "litres": volumes.litres,
        "figure": figures.numbers,
        "unit": volumes.unit,
        "density": density,
        "date": shipped,
        "order_date": read_dates(table, "order_date", date_order),
        "product": table["product"].map(as_text),
        # The days of the four legs and the cycle, completed from any rows for the empty way back
        **with_empty_moves(table, read_days(table, options), shipped, options),
        **read_trip_dates(table, shipped),
        **_freight_columns(table),
        "cars_on_row": read_numbers(table, "cars_on_row").numbers,
    }


def _freight_columns(table: Table) -> Columns:
    freight = read_freight(table)
    return {"freight": freight.amount, "freight_currency": freight.currency}


def fleet_list_columns(table: Table, options: ReadOptions) -> Columns:
    """Return the columns of one Fleet List, which gives cars their lanes and lanes their times."""
    places = read_places(table, required=False)
    has_lane = places["origin"] != ""
    keys = (*CYCLE_FIELDS.values(), "weight_limit", "loading_days")
    measures = {key: read_measure(table, key, options) for key in keys}
    for key in CYCLE_FIELDS.values():
        is_zero = (measures[key] < _SHORTEST_CYCLE) & has_lane
        table.unreadable(key, is_zero, "is no time at all. Correct it, or leave it blank.")
    has_measure = np.logical_or.reduce([values > 0 for values in measures.values()])
    for row in np.flatnonzero(has_measure & ~has_lane & ~table.has_error).tolist():
        message = "The row has a cycle time or weight limit but no lane, so they were not used."
        table.log.warn(table.place("origin", row), "Missing value", message)
    return {"car": car_ids(table), **places, **measures, **_freight_columns(table)}


def cost_per_car_columns(table: Table, options: ReadOptions) -> Columns:
    """Return the columns of one Cost Per Car table, which gives each car's size and its lease."""
    for key in ("car", "capacity"):
        table.require(key)
    capacity = read_capacity(table, options)
    rent, return_cost = read_money(table, "monthly_cost"), read_money(table, "return_cost")
    dates = {key: read_dates(table, key, options.date_order) for key in CAR_DATES}
    dates["lease_end"] = ends_with_terms(table, dates["lease_start"], dates["lease_end"], options)
    return {
        "car": car_ids(table),
        "last_car": table["last_car"].map(as_text),  # if the row is for a range of cars
        "capacity": capacity.litres,
        "unit": capacity.unit,
        "type": table["type"].map(as_text),
        "monthly_cost": with_owned_cars_free(table, rent.amount),
        "cars_on_row": read_numbers(table, "cars_on_row").numbers,
        "currency": rent.currency,
        "tare": read_measure(table, "tare", options),
        "products": table["products"].map(product_list),
        "lessor": table["lessor"].map(as_text),
        "lease": table["lease"].map(as_text),
        "return_cost": return_cost.amount,
        "one_off_currency": return_cost.currency,  # of the cost that is paid once
        # Rounding first keeps float noise from raising a whole number to the next.
        "notice_days": np.ceil(read_measure(table, "notice_days", options).round(6)),
        **dates,
    }


def read_capacity(table: Table, options: ReadOptions) -> Volumes:
    """Return each row's Capacity in litres. One that is given as a weight needs `--density`."""
    if "capacity" not in table:
        return no_volumes(len(table))
    density = np.full(len(table), options.density or np.nan)
    no_strength = np.full(len(table), np.nan)
    figures = read_numbers(table, "capacity")
    volumes = to_litres(table, "capacity", figures, options, density, no_strength)
    table.unreadable("capacity", volumes.litres == 0, "is no room at all. Correct it.")
    return volumes


def product_list(value: Any) -> str:
    """Return the text of a cell that lists products, or "" if it allows any product."""
    text = as_text(value)
    return "" if is_placeholder(text) or text.lower() in ("any", "all", "*") else text
