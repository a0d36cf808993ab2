"""Reads the days of each shipment in the Detail table, and tests them against each other.

A car's round trip has four legs: origin dwell, loaded transit, destination dwell and empty transit.
Detail may give those, or their total as Cycle Time, or both.
"""

import re
from functools import partial

import numpy as np

from fleet.arrays import Floats
from fleet.ingest.layout.table import Table
from fleet.ingest.names import squeeze
from fleet.ingest.numerals import parse_number
from fleet.ingest.options import ReadOptions
from fleet.ingest.values.measures import read_measure
from fleet.model import LEGS
from fleet.phrases import count, quoted

DAY_FIELDS = (*LEGS, "cycle_time")
_REAL_TRANSIT = 2  # days; a car that took so long one way did not take 0 the other
_ROUNDING = 0.05  # of a cycle; four legs in whole days can fall short of it by as much
_SAME_DAYS = 1  # figures that are typically closer than this differ only by their rounding
_CUSTOMER_HEADERS = re.compile(r"constr|^cp|placem|cust|dest|consign|unload|demurr")


def read_days(table: Table, options: ReadOptions) -> dict[str, Floats]:
    """Return each row's days for each of DAY_FIELDS, NaN where they are not known."""
    days = {key: read_measure(table, key, options) for key in DAY_FIELDS}
    _blank_unfinished_legs(table, days)
    _lengthen_legs_to_cycle(table, days)
    return days


def _blank_unfinished_legs(table: Table, days: dict[str, Floats]) -> None:
    """Set to NaN the legs of the trips that are not over, and warn of them.

    Exports give 0 for the legs that a car has yet to run, which would make its cycle short.
    """
    out, dwell, back = days["loaded_transit"], days["destination_dwell"], days["empty_transit"]
    unfinished = (back == 0) & ((dwell == 0) | (out >= _REAL_TRANSIT))
    unfinished |= (out == 0) & (back >= _REAL_TRANSIT)
    if not unfinished.any():
        return
    out[unfinished & (out == 0)] = np.nan
    dwell[unfinished] = np.nan
    back[unfinished] = np.nan
    message = (
        f"A transit of 0 days was taken for a trip that is not over, on "
        f"{count(int(unfinished.sum()), 'row')} from this one. "
        "The loads count; their cycles do not."
    )
    place = table.place("empty_transit", int(unfinished.argmax()))
    table.log.warn(place, "Unfinished trip", message)


def _lengthen_legs_to_cycle(table: Table, days: dict[str, Floats]) -> None:
    """Lengthen the legs to the Cycle Time, where that is longer on the whole, and say so.

    The days go to the customer if an unread column says so. Otherwise they go to the transits,
    which no what-if shortens.
    """
    missing = days["cycle_time"] - sum(days[key] for key in LEGS)
    known = ~np.isnan(missing)
    if missing[known].sum() <= _ROUNDING * days["cycle_time"][known].sum():
        return
    # A row can be over as well as under, where its Origin Dwell is the one before the load.
    # So only the net total is added, shared among the rows that are short.
    added = np.nan_to_num(missing).clip(min=0)
    added *= missing[known].sum() / added.sum()
    if header := _customer_column_with(table, added):
        days["destination_dwell"] += added
        counted_as = f"the customer's, going by {quoted(header)}"
    else:
        days["loaded_transit"] += added / 2
        days["empty_transit"] += added / 2
        counted_as = "transit"
    _log_added_days(table, added, counted_as)


def _customer_column_with(table: Table, days: Floats) -> str | None:
    """Return the header of an unread column that holds `days`, and puts them at the customer."""
    for index, header in enumerate(table.header.texts):
        if not table.key_at(index) and _CUSTOMER_HEADERS.search(squeeze(header)):
            decimal = table.decimal or "point"
            figures = table.cells_at(index).map(partial(parse_number, decimal=decimal), float)
            if np.median(np.abs(np.nan_to_num(figures) - days)[days > 0]) < _SAME_DAYS:
                return header
    return None


def _log_added_days(table: Table, added: Floats, counted_as: str) -> None:
    column, place = table.header["cycle_time"], table.place("cycle_time", int(added.argmax()))
    summary = (
        f"{quoted(column.header)} is {added[added > 0].mean():.1f} days longer than the four legs "
        f"on {count(int((added > 0).sum()), 'row')}, which were counted as {counted_as}"
    )
    if column.is_chosen:  # the user chose this column with --column
        table.log.note(place, "Missing days", f"{summary}.")
    else:
        alert = f'{summary} (--column "detail.cycle-time=" goes by the legs)'
        message = f'{alert}. To confirm it: --column "detail.cycle-time={column.header}".'
        table.log.warn(place, "Missing days", message, alert)
