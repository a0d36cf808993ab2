"""Reads the days of each shipment in the Detail table, and tests them against each other.

A car's round trip, or cycle, has four legs: origin dwell (at the plant), loaded transit,
destination dwell (at the customer) and empty transit. Detail may give those, or their total as
Cycle Time, or both. Legs that are too short would make the fleet look faster than it is, so two
causes of that are mended here.

An *unread* column is one of the sheet's that no field is read from.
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
_REAL_TRANSIT = 2  # days; if one way took at least this long, 0 for the other way is no real time
_ROUNDING = 0.05  # of a cycle; four legs in whole days can fall short of it by as much
_SAME_DAYS = 1  # figures that are typically closer than this differ only by their rounding
# Headers of days at the customer: constructive placement or CP (the car waits for room there),
# placement, customer, destination, consignee, unloading and demurrage (the charge for the wait).
_CUSTOMER_HEADERS = re.compile(r"constr|^cp|placem|cust|dest|consign|unload|demurr")


def read_days(table: Table, options: ReadOptions) -> dict[str, Floats]:
    """Return each row's days for each of DAY_FIELDS, NaN where they are not known."""
    days = {key: read_measure(table, key, options) for key in DAY_FIELDS}
    _blank_unfinished_legs(table, days)
    _lengthen_legs_to_cycle(table, days)
    return days


def _blank_unfinished_legs(table: Table, days: dict[str, Floats]) -> None:
    """Set to NaN, in `days`, the legs of each trip whose transit of 0 cannot be real, and warn.

    Exports give 0 for the legs that a car has yet to run, which would make its cycle short. Such a
    row keeps its origin dwell and a loaded transit above 0, which are over. Its later legs may
    still be running, so they are blanked whatever they hold. Its Cycle Time is left as it is.
    """
    out, dwell, back = days["loaded_transit"], days["destination_dwell"], days["empty_transit"]
    # A short lane may take 0 days each way, but the car still spends time at the customer.
    not_back_yet = (back == 0) & ((dwell == 0) | (out >= _REAL_TRANSIT))
    no_way_out = (out == 0) & (back >= _REAL_TRANSIT)  # a gap in the record, and treated alike
    unfinished = not_back_yet | no_way_out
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
    """Lengthen the legs in `days` if in total they fall short of the Cycle Times, and say so.

    The missing days are added to destination dwell if an unread column shows that they were spent
    at the customer. Otherwise each transit gets half. That is the cautious choice: the reports show
    the cars that shorter dwells would save, and never count on a shorter transit.
    """
    missing = days["cycle_time"] - sum(days[key] for key in LEGS)
    known = ~np.isnan(missing)
    if missing[known].sum() <= _ROUNDING * days["cycle_time"][known].sum():
        return
    # A row's Origin Dwell may be the wait before its load, while its Cycle Time has the wait after
    # the car's return. Its legs can then exceed its cycle, and another row's fall short by as much.
    # So only the net total is added, shared among the short rows in proportion to what they lack.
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


def _customer_column_with(table: Table, added: Floats) -> str | None:
    """Return the header of an unread column of days at the customer that match `added`, or None."""
    for index, header in enumerate(table.header.texts):
        if not table.key_at(index) and _CUSTOMER_HEADERS.search(squeeze(header)):
            decimal = table.decimal or "point"
            figures = table.cells_at(index).map(partial(parse_number, decimal=decimal), float)
            if np.median(np.abs(np.nan_to_num(figures) - added)[added > 0]) < _SAME_DAYS:
                return header
    return None


def _log_added_days(table: Table, added: Floats, counted_as: str) -> None:
    """Tell the user the mean of the days that were added, and the leg that they were added to."""
    column, place = table.header["cycle_time"], table.place("cycle_time", int(added.argmax()))
    summary = (
        f"{quoted(column.header)} is {added[added > 0].mean():.1f} days longer than the four legs "
        f"on {count(int((added > 0).sum()), 'row')}, which were counted as {counted_as}"
    )
    if column.is_chosen:  # the user chose this column with --column
        table.log.note(place, "Missing days", f"{summary}.")
    else:
        # The alert is shown beside the answer. With no header after its `=`, --column leaves Cycle
        # Time unread, so that the legs stand as given.
        alert = f'{summary} (--column "detail.cycle-time=" goes by the legs)'
        message = f'{alert}. To confirm it: --column "detail.cycle-time={column.header}".'
        table.log.warn(place, "Missing days", message, alert)
