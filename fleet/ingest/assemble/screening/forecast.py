"""Finds a column that holds several versions of the forecast, such as a budget and an outlook.

Forecast rows for one lane, product and month, here called one slot, are added up. That is right if
they are for different customers, and wrong if they are versions. Only the user can say which, so
this module names the unread column in which the rows differ.

An unread column with few values is a `Category`, whose `codes` give each row's position in its
`values`. The option `--only "Version=Budget"` keeps only those rows, and makes the column
`confirmed`. A warning's `alert` is a short form of it, which is printed beside the program's
answer. `SIZING` limits an alert to the answers that depend on future orders.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fleet.arrays import Flags, Ints
from fleet.findings import SIZING
from fleet.ingest.assemble.forecast_rows import has_figure
from fleet.ingest.assemble.screening.groups import NEARLY_ALL, NO_COLUMN, Screening
from fleet.ingest.layout.categories import Category
from fleet.ingest.layout.cells import Cells
from fleet.ingest.layout.filters import EVERY_VALUE
from fleet.ingest.log import Log
from fleet.ingest.names import place_key, product_key
from fleet.ingest.values.records import Records
from fleet.phrases import count, listing, quoted


class _ColumnRank(NamedTuple):
    """How well a column tells the rows of a slot apart. The lowest is the best."""

    is_unconfirmed: bool  # `--only` does not name it
    repeats_left: int  # rows that repeat both the slot and the value of an earlier row
    value_count: int


def check_versions(forecast: Records, log: Log) -> bool:
    """Return whether some column explains the rows that share a slot, and warn of that column.

    There is no warning if the user has named the column in `--only`.
    """
    if not len(forecast):
        return False
    filled = has_figure(forecast)
    slots = _slot_numbers(forecast)[filled]
    if not _count_repeats(slots):
        return False
    column = _best_separating_column(Screening.of(forecast, log).columns, slots, filled)
    if column is None:
        return False
    if not column.confirmed:
        sharing_rows = int((np.bincount(slots)[slots] > 1).sum())
        _warn_of_versions(column, sharing_rows, log)
    return True


def _slot_numbers(forecast: Records) -> Ints:
    """Return a number for each row, which rows with one lane, product and month share."""
    slots = zip(
        map(place_key, forecast["origin"]),
        map(place_key, forecast["destination"]),
        forecast["origin_state"],
        forecast["destination_state"],
        forecast["month"],
        map(product_key, forecast["product"]),
        strict=True,
    )
    return Cells.of(list(slots)).codes


def _count_repeats(numbers: Ints) -> int:
    """Return how many of the numbers repeat an earlier one: 2 for `[7, 7, 7, 8]`."""
    return len(numbers) - len(np.unique(numbers))


def _best_separating_column(
    columns: Sequence[Category], slots: Ints, filled: Flags
) -> Category | None:
    """Return the column whose values best tell apart the rows that share a slot, or None.

    A column must tell nearly all of them apart, or any at all if `--only` names it. `slots` has
    the slot of each row that `filled` marks.
    """
    repeats = _count_repeats(slots)
    column_by_rank: dict[_ColumnRank, Category] = {}
    for column in columns:
        slot_and_value = slots * len(column.values) + column.codes[filled]
        repeats_left = _count_repeats(slot_and_value)
        separates_nearly_all = repeats - repeats_left >= NEARLY_ALL * repeats
        if separates_nearly_all or (column.confirmed and repeats_left < repeats):
            rank = _ColumnRank(not column.confirmed, repeats_left, len(column.values))
            column_by_rank.setdefault(rank, column)
    return column_by_rank[min(column_by_rank)] if column_by_rank else None


def _warn_of_versions(column: Category, sharing_rows: int, log: Log) -> None:
    # NO_COLUMN stands in for the value on a sheet that lacks the column.
    values = [value for value in column.values if value != NO_COLUMN]
    flags = listing((f'--only "{column.name}={value}"' for value in values), most=4, last="or")
    rows = (
        f"{count(sharing_rows, 'row')} of the Forecast that share a lane and month, and differ in "
        f"{quoted(column.header)}"
    )
    message = (
        f"Added up {rows}. If those are versions, choose one with {flags}. If they add up, "
        f'--only "{column.name}={EVERY_VALUE}" ends this warning.'
    )
    alert = f"it adds up {rows} (if those are versions, add {flags})"
    log.warn(column.place, "Repeated forecast", message, alert, SIZING)
