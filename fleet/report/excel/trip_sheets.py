"""The sheets of the cycles report that go trip by trip."""

from datetime import date
from itertools import compress

import numpy as np

from fleet.arrays import Floats
from fleet.model import LEGS, Trips
from fleet.phrases import listing
from fleet.report.excel.book import Book
from fleet.report.excel.style import CLOCK, DATE, DAYS, TEXT, WIDEST, Column, Row, Value, serial
from fleet.report.sentences.cycles import USE_LABELS
from fleet.sizing.cycles.cycles import Cycles


def add_trips(book: Book, result: Cycles) -> None:
    trips, tracked = result.trips, result.fleet.tracking is not None
    columns = [Column(title, TEXT) for title in ("Car", "Origin", "Destination")]
    columns.append(Column("Released" if tracked else "Shipped", DATE))
    columns += [Column("Time", CLOCK)] * tracked
    columns += [Column(USE_LABELS[leg], DAYS, "Days") for leg in LEGS]
    columns.append(Column("Whole cycle", DAYS, "Days"))
    values = [names.tolist() for names in (trips.car, trips.origin, trips.destination)]
    clock, day = np.modf(trips.released)
    values.append(_cells(day + serial(date.min) - 1))
    values += [_cells(np.where(clock > 0, clock, np.nan), 8)] * tracked
    values += [_cells(days) for days in (*trips.legs.T, trips.whole_cycles(trips.legs))]
    note = "Origin dwell is that before the load. A blank leg is unknown."
    if tracked:
        columns += [Column(title, DAYS, "Days kept apart") for title in ("Shop", "Storage")]
        values += [_cells(np.where(days > 0, days, np.nan)) for days in (trips.shop, trips.storage)]
        columns.append(Column("Note", TEXT, width=WIDEST))
        values.append(_notes(trips))
        note += " Times are as the feed gives them."
    rows = list(map(Row, zip(*values, strict=True)))
    book.listing("Trips", "Every trip", [note], columns, rows, filters=True)


def _cells(days: Floats, decimals: int = 2) -> list[Value]:
    cells: list[Value] = np.where(np.isnan(days), np.array(None), days.round(decimals)).tolist()
    return cells


def _notes(trips: Trips) -> list[Value]:
    notes: list[Value] = [None] * len(trips)
    names = ("release", *(USE_LABELS[leg].lower() for leg in LEGS))
    rough, going = np.column_stack([trips.release_estimated, trips.estimated]), trips.under_way
    for at in np.flatnonzero(trips.any_estimate | going).tolist():
        estimated = listing(compress(names, rough[at]))
        parts = ["Under way."] * bool(going[at]) + [f"Estimated: {estimated}."] * bool(estimated)
        notes[at] = " ".join(parts)
    return notes


def add_rejected(book: Book, result: Cycles) -> None:
    columns = [Column("Car", TEXT), Column("Date", DATE), Column("Cause", TEXT, width=95)]
    columns += [Column("Sheet", TEXT), Column("Cell", TEXT)]
    note = "The trips and the rows of Detail that could not be used whole. Known legs count."
    rows = list(map(Row, result.rejected))
    notes = [note if rows else "There are none."]
    book.listing("Rejected", "What was left over, and why", notes, columns, rows, filters=True)
