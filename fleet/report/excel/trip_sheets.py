"""The sheets of the `cycles` report that go trip by trip: Trips and Rejected.

A railcar's trip has four legs: dwell (days standing) at the origin, loaded transit, dwell at the
destination and empty transit. Their times come from the railroads' tracking events, or from the
input's Detail table of shipments. A time is estimated where its event is missing. `Trips` holds
numpy arrays with an entry for each trip, and NaN for an unknown time.
"""

from datetime import date
from itertools import compress

import numpy as np

from fleet.arrays import Floats
from fleet.model import LEGS, Trips
from fleet.phrases import listing
from fleet.report.excel.book import Book
from fleet.report.excel.style import (
    CLOCK,
    DATE,
    DAYS,
    TEXT,
    WRAP_WIDTH,
    Column,
    Row,
    Value,
    date_serial,
)
from fleet.report.sentences.cycles import USE_LABELS
from fleet.sizing.cycles.cycles import Cycles


def add_trips(book: Book, result: Cycles) -> None:
    """Add the sheet of every trip and the days of its legs.

    Tracking events add the time of day, the days in the shop and in storage, and a note. The values
    are made column by column, since a large fleet has very many trips.
    """
    trips, tracked = result.trips, result.fleet.tracking is not None
    columns: list[Column] = []
    values: list[list[Value]] = []

    def add(column: Column, cells: list[Value]) -> None:
        columns.append(column)
        values.append(cells)

    add(Column("Car", TEXT), trips.car.tolist())
    add(Column("Origin", TEXT), trips.origin.tolist())
    add(Column("Destination", TEXT), trips.destination.tolist())
    # A release, when the loaded car leaves, is a date's ordinal with the time as its fraction.
    time_of_day, ordinal = np.modf(trips.released)
    excel_day = ordinal + date_serial(date.min) - 1  # the ordinal of `date.min` is 1
    add(Column("Released" if tracked else "Shipped", DATE), _cells(excel_day))
    if tracked:
        add(Column("Time", CLOCK), _cells_above_zero(time_of_day, decimals=8))
    for leg, days in zip(LEGS, trips.legs.T, strict=True):
        add(Column(USE_LABELS[leg], DAYS, "Days"), _cells(days))
    add(Column("Whole cycle", DAYS, "Days"), _cells(trips.whole_cycles(trips.legs)))
    note = "Origin dwell is that before the load. A blank leg is unknown."
    if tracked:
        add(Column("Shop", DAYS, "Days kept apart"), _cells_above_zero(trips.shop))
        add(Column("Storage", DAYS, "Days kept apart"), _cells_above_zero(trips.storage))
        add(Column("Note", TEXT, width=WRAP_WIDTH), _notes(trips))
        note += " Times are as the feed gives them."
    rows = list(map(Row, zip(*values, strict=True)))
    book.table_sheet("Trips", "Every trip", [note], columns, rows, filters=True)


def _cells(days: Floats, decimals: int = 2) -> list[Value]:
    """Return the days rounded, with None for a blank cell in place of NaN."""
    cells: list[Value] = np.where(np.isnan(days), np.array(None), days.round(decimals)).tolist()
    return cells


def _cells_above_zero(days: Floats, decimals: int = 2) -> list[Value]:
    """Return the days rounded, with None for a blank cell in place of 0 or NaN."""
    return _cells(np.where(days > 0, days, np.nan), decimals)


def _notes(trips: Trips) -> list[Value]:
    """Return a note for each trip that is under way or partly estimated, and None for the rest."""
    notes: list[Value] = [None] * len(trips)
    names = ("release", *(USE_LABELS[leg].lower() for leg in LEGS))
    is_estimated = np.column_stack([trips.release_estimated, trips.estimated])  # by trip and name
    under_way = trips.under_way
    for trip in np.flatnonzero(trips.any_estimate | under_way).tolist():
        sentences = []
        if under_way[trip]:
            sentences.append("Under way.")
        if estimated := listing(compress(names, is_estimated[trip])):
            sentences.append(f"Estimated: {estimated}.")
        notes[trip] = " ".join(sentences)
    return notes


def add_rejected(book: Book, result: Cycles) -> None:
    """Add the sheet of the trips and rows that could not be used whole, with the cause of each."""
    columns = [Column("Car", TEXT), Column("Date", DATE), Column("Cause", TEXT, width=95)]
    columns += [Column("Sheet", TEXT), Column("Cell", TEXT)]
    note = "The trips and the rows of Detail that could not be used whole. Known legs count."
    rows = list(map(Row, result.rejected))
    notes = [note if rows else "There are none."]
    book.table_sheet("Rejected", "What was left over, and why", notes, columns, rows, filters=True)
