"""Reads each shipment's days: its four legs and its Cycle Time, tested against each other."""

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
_AT_THE_CUSTOMER = re.compile(r"constr|^cp|placem|cust|dest|consign|unload|demurr")


def read_days(table: Table, options: ReadOptions) -> dict[str, Floats]:
    """Return a column for each of DAY_FIELDS."""
    days = {key: read_measure(table, key, options) for key in DAY_FIELDS}
    _blank_unfinished_legs(table, days)
    _add_missing_days(table, days)
    return days


def _blank_unfinished_legs(table: Table, days: dict[str, Floats]) -> None:
    """Exports give 0 for the legs that a car has yet to run, which would make its cycle short."""
    _, out, dwell, back = (days[key] for key in LEGS)
    unfinished = (back == 0) & ((dwell == 0) | (out >= _REAL_TRANSIT))
    unfinished |= (out == 0) & (back >= _REAL_TRANSIT)
    if unfinished.any():
        out[unfinished & (out == 0)] = dwell[unfinished] = back[unfinished] = np.nan
        message = (
            f"A transit of 0 days was taken for a trip that is not over, on "
            f"{count(int(unfinished.sum()), 'row')} from this one. "
            "The loads count; their cycles do not."
        )
        place = table.place("empty_transit", int(unfinished.argmax()))
        table.log.warn(place, "Unfinished trip", message)


def _add_missing_days(table: Table, days: dict[str, Floats]) -> None:
    """Lengthen the legs to the Cycle Time, where that is longer on the whole.

    The days go to the customer if an unread column says so. Otherwise they go to the transits,
    which no what-if shortens.
    """
    missing = days["cycle_time"] - sum(days[key] for key in LEGS)
    known = ~np.isnan(missing)
    if missing[known].sum() <= _ROUNDING * days["cycle_time"][known].sum():
        return
    # A row can be over as well as under, where its Origin Dwell is the one before the load.
    added = np.nan_to_num(missing).clip(min=0)
    added *= missing[known].sum() / added.sum()
    if header := _customers_column_of(table, added):
        days["destination_dwell"] += added
        where = f"the customer's, going by {quoted(header)}"
    else:
        days["loaded_transit"] += added / 2
        days["empty_transit"] += added / 2
        where = "transit"
    match, place = table.header["cycle_time"], table.place("cycle_time", int(added.argmax()))
    done = (
        f"{quoted(match.header)} is {added[added > 0].mean():.1f} days longer than the four legs "
        f"on {count(int((added > 0).sum()), 'row')}, which were counted as {where}"
    )
    if match.rank < 0:
        table.log.note(place, "Missing days", f"{done}.")
    else:
        alert = f'{done} (--column "detail.cycle-time=" goes by the legs)'
        message = f'{alert}. To confirm it: --column "detail.cycle-time={match.header}".'
        table.log.warn(place, "Missing days", message, alert)


def _customers_column_of(table: Table, days: Floats) -> str | None:
    """Return the header of an unread column that has these days, and puts them at the customer."""
    for index, header in enumerate(table.header.texts):
        if not table.key_at(index) and _AT_THE_CUSTOMER.search(squeeze(header)):
            decimal = table.decimal or "point"
            figures = table.cells_at(index).map(partial(parse_number, decimal=decimal), float)
            if np.median(np.abs(np.nan_to_num(figures) - days)[days > 0]) < 1:
                return header
    return None
