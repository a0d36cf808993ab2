"""Turns each table's cells into clean columns, and joins the sheets of one table."""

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
from fleet.ingest.values.numbers import read_numbers
from fleet.ingest.values.places import read_places
from fleet.ingest.values.rents import with_owned_cars_free
from fleet.ingest.values.return_moves import with_empty_moves
from fleet.ingest.values.status import find_cancelled, find_reversals
from fleet.ingest.values.terms import ends_with_terms
from fleet.ingest.values.trip_dates import read_trip_dates
from fleet.ingest.values.volumes import Volumes, to_litres

Columns: TypeAlias = dict[str, NDArray[Any]]
LATER_ENDS = ("amended_end", "returned_on")  # each beats those before it, and Lease End
CAR_DATES = ("lease_end", "qualification_due", "lease_start", "retire_by", *LATER_ENDS)
CYCLE_FIELDS = {
    "actual": "average_cycle_time",
    "optimal": "optimal_cycle_time",
    "recommended": "recommended_cycle_time",
}


@dataclass(frozen=True)
class Records:
    """The sound rows of one table, from however many sheets. Blank is "" or NaN."""

    tables: Sequence[Table]
    table: Ints  # for each record, its table and its position there
    position: Ints
    columns: Columns

    def __len__(self) -> int:
        return len(self.table)

    def __getitem__(self, key: str) -> NDArray[Any]:
        return self.columns[key] if self.tables else np.zeros(0)

    def source(self, at: int) -> tuple[Table, int]:
        return self.tables[int(self.table[at])], int(self.position[at])

    def place(self, key: str, at: int) -> Place:
        table, position = self.source(at)
        return table.place(key, position)

    def changed(self, **columns: NDArray[Any]) -> "Records":
        return Records(self.tables, self.table, self.position, self.columns | columns)

    def repeated(self, times: Ints) -> tuple["Records", Ints]:
        """Each record so many times, and which of its copies each is."""
        copies = np.repeat(np.arange(len(self)), times)
        return self.take(copies), np.arange(len(copies)) - np.searchsorted(copies, copies)

    def take(self, rows: Flags | Ints) -> "Records":
        columns = {key: values[rows] for key, values in self.columns.items()}
        return Records(self.tables, self.table[rows], self.position[rows], columns)


def read_records(
    tables: Sequence[Table],
    spec: TableSpec,
    read: Callable[[Table, ReadOptions], Columns],
    options: ReadOptions,
) -> Records:
    parts = [table for table in tables if table.spec is spec]
    if not parts:
        return Records(parts, np.zeros(0, np.int64), np.zeros(0, np.int64), {})
    for table in parts:
        blank_placeholders(table)
        table.reject_broken_cells()
    columns = [read(table, options) for table in parts]
    records = Records(
        parts,
        np.repeat(np.arange(len(parts)), [len(table) for table in parts]),
        np.concatenate([np.arange(len(table)) for table in parts]),
        {key: np.concatenate([each[key] for each in columns]) for key in columns[0]},
    )
    return records.take(~np.concatenate([table.bad for table in parts]))


def shipment_columns(table: Table, options: ReadOptions) -> Columns:
    for key in ("car", "volume"):
        table.require(key)
    places = read_places(table, required=True)
    density = read_measure(table, "density", options)
    if options.density is not None:
        density[np.isnan(density)] = options.density
    numbers, typed = read_numbers(table, "volume", signed=True)
    if "weight" in table.header["volume"].header.lower() and not table.header["volume"].unit:
        typed = with_unit_column(table, "volume", "weight", typed)
    figures = np.abs(numbers), typed
    strength = read_measure(table, "strength", options)
    volumes = to_litres(table, "volume", figures, options, density, strength)
    dates = read_dates(table, "ship_date", options.date_order)
    return {
        "car": car_ids(table),
        **places,
        "negative": numbers < 0,
        "reversal": find_reversals(table),
        "cancelled": find_cancelled(table),
        "litres": volumes.litres,
        "figure": figures[0],
        "unit": volumes.unit,
        "density": density,
        "date": dates,
        "order_date": read_dates(
            table, "order_date", "ymd" if table.year_first else options.date_order
        ),
        "product": table["product"].map(as_text),
        **with_empty_moves(table, read_days(table, options), dates, options),
        **read_trip_dates(table, dates),
        **_freight(table),
        "cars_on_row": read_numbers(table, "cars_on_row")[0],
    }


def _freight(table: Table) -> Columns:
    return dict(zip(("freight", "freight_currency"), read_freight(table), strict=True))


def assignment_columns(table: Table, options: ReadOptions) -> Columns:
    places = read_places(table, required=False)
    origin = places["origin"]
    keys = (*CYCLE_FIELDS.values(), "weight_limit", "loading_days")
    columns = {key: read_measure(table, key, options) for key in keys}
    for key in CYCLE_FIELDS.values():
        zero = (columns[key] < 0.005) & (origin != "")
        table.unreadable(key, zero, "is no time at all. Correct it, or leave it blank.")
    stranded = (origin == "") & ~table.bad
    stranded &= np.logical_or.reduce([values > 0 for values in columns.values()])
    for at in np.flatnonzero(stranded).tolist():
        message = "The row has a cycle time or weight limit but no lane, so they were not used."
        table.log.warn(table.place("origin", at), "Missing value", message)
    return {"car": car_ids(table), **places, **columns, **_freight(table)}


def car_columns(table: Table, options: ReadOptions) -> Columns:
    for key in ("car", "capacity"):
        table.require(key)
    volumes, cost = read_capacity(table, options), read_money(table, "monthly_cost")
    to_return = read_money(table, "return_cost")
    dates = {key: read_dates(table, key, options.date_order) for key in CAR_DATES}
    dates["lease_end"] = ends_with_terms(table, dates["lease_start"], dates["lease_end"], options)
    return {
        "car": car_ids(table),
        "last_car": table["last_car"].map(as_text),
        "capacity": volumes.litres,
        "unit": volumes.unit,
        "type": table["type"].map(as_text),
        "monthly_cost": with_owned_cars_free(table, cost.amount),
        "cars_on_row": read_numbers(table, "cars_on_row")[0],
        "currency": cost.currency,
        "tare": read_measure(table, "tare", options),
        "products": table["products"].map(product_list),
        "lessor": table["lessor"].map(as_text),
        "lease": table["lease"].map(as_text),
        "return_cost": to_return.amount,
        "one_off_currency": to_return.currency,
        "notice_days": np.ceil(read_measure(table, "notice_days", options).round(6)),
        **dates,
    }


def read_capacity(table: Table, options: ReadOptions) -> Volumes:
    if "capacity" not in table:
        return Volumes(np.full(len(table), np.nan), np.full(len(table), -1))
    density = np.full(len(table), options.density or np.nan)
    figures = read_numbers(table, "capacity")
    volumes = to_litres(table, "capacity", figures, options, density, density * np.nan)
    table.unreadable("capacity", volumes.litres == 0, "is no room at all. Correct it.")
    return volumes


def product_list(value: Any) -> str:
    text = as_text(value)
    return "" if is_placeholder(text) or text.lower() in ("any", "all", "*") else text
