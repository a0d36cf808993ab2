"""Tests whether the shipments' Order Date really is the day on which a car was wanted.

A load that ships after its Order Date counts as late. But in an ERP export that column is more
often the day that the order was typed in, and a Due Date is the invoice's. So a column that was
only guessed from its header must agree with the history. One that `--column` names is believed.

`linked.detail` has the shipments, whose `date` is the Ship Date. Dates are day numbers, and a blank
is NaN. A cycle is a car's round trip, and `cycles` has each lane's. A warning's `alert` is a short
form of it, which is printed beside the program's answer. `SIZING` limits an alert to the answers
that depend on future orders.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fleet.arrays import Flags
from fleet.findings import SIZING
from fleet.ingest.assemble.cycle_times import FROM_GAPS, LaneCycle
from fleet.ingest.assemble.linking import LOADED_TRANSIT, LONGEST_WAIT, LinkedTables
from fleet.ingest.log import Log
from fleet.model import DWELL_DAYS
from fleet.phrases import count, quoted

_ON_TIME_DAYS = 3  # a load may ship this early or late, and still be on its day
# A car that stands at the plant for longer than the 6 days that a plan allows for loading is idle.
_LONGEST_LOADING_DAYS = DWELL_DAYS["recommended"]
_TOPIC = "Order dates"


def check_order_dates(linked: LinkedTables, cycles: Sequence[LaneCycle], log: Log) -> LinkedTables:
    """Return the tables, with every order date blank if the history contradicts the dates.

    Also warn of single order dates that are too far from their Ship Dates. `linked.order_dates` has
    those as NaN already.
    """
    detail = linked.detail
    has_both_dates = ~np.isnan(detail["date"] - detail["order_date"])
    if not has_both_dates.any():
        return linked
    if not _is_column_believable(linked, cycles, has_both_dates, log):
        return replace(linked, detail=detail.changed(order_date=np.full(len(detail), np.nan)))
    too_far = has_both_dates & np.isnan(linked.order_dates)
    if too_far.any():
        message = (
            f"The Order Date is over {LONGEST_WAIT} days from the Ship Date on "
            f"{count(int(too_far.sum()), 'row')}, from this one on. The Ship Date was used."
        )
        log.warn(detail.place("order_date", int(too_far.argmax())), "Stray order date", message)
    return linked


def _is_column_believable(
    linked: LinkedTables, cycles: Sequence[LaneCycle], has_both_dates: Flags, log: Log
) -> bool:
    """Tell whether to use the column of order dates, and report any doubt about it.

    A column that the user named is always used. Another is not used if most loads shipped early, or
    if most were late although cars stood idle. If most were late and cars were busy, it is used
    with a warning.
    """
    table, _ = linked.detail.source(int(has_both_dates.argmax()))
    column, place = table.header["order_date"], table.place("order_date")
    if column.is_chosen:
        return True
    days_late = linked.detail["date"] - linked.detail["order_date"]
    early, late = days_late < -_ON_TIME_DAYS, days_late > _ON_TIME_DAYS
    loads = int(has_both_dates.sum())
    header, use_flag = quoted(column.header), f'--column "order-date={column.header}"'
    if early.sum() > loads / 2:
        message = f"{header} is mostly after the Ship Date, so it was not used. {use_flag} uses it."
        log.note(place, _TOPIC, message)
        return False
    if late.sum() <= loads / 2:
        return True
    lateness = (
        f"{header} says that {late.sum():,} of {count(loads, 'load')} were late, "
        f"typically by {count(round(float(np.median(days_late[late]))), 'day')}"
    )
    if _cars_stood_idle(linked, cycles, late):
        alert = f"{lateness}, yet cars stood idle, so it was not used ({use_flag} uses it)"
        log.warn(place, _TOPIC, f'{alert}. To confirm it: --column "order-date=".', alert, SIZING)
        return False
    alert = f'{lateness} (if it is when orders were typed in, add --column "order-date=")'
    log.warn(place, _TOPIC, f"{alert}. To confirm it: {use_flag}.", alert, SIZING)
    return True


def _cars_stood_idle(linked: LinkedTables, cycles: Sequence[LaneCycle], late: Flags) -> bool:
    """Tell whether most late loads left in a car that had been back for longer than loading takes.

    While orders really wait for cars, each car is loaded as soon as it is back.
    """
    # A lane's cycle that was estimated from the gaps between loads includes the idle days, so it
    # cannot say when a car was back.
    cycle_by_lane = np.array(
        [np.nan if cycle.source == FROM_GAPS else cycle.days["actual"] for cycle in cycles]
    )
    # A trip's days away are its three legs from the loaded transit on: out, at the customer and
    # back. Failing those, take the trip's whole cycle, and failing that its lane's.
    days_away = linked.legs[:, LOADED_TRANSIT:].sum(axis=1)
    for fallback in (linked.cycles, cycle_by_lane[linked.detail_lane]):
        days_away = np.where(np.isnan(days_away), fallback, days_away)
    previous_load, _ = linked.neighbouring_loads  # the row of the car's load before, or -1
    shipped = linked.detail["date"]
    came_back = np.where(previous_load >= 0, (shipped + days_away)[previous_load], np.nan)
    days_stood = (shipped - came_back)[late]
    idle, prompt = days_stood > _LONGEST_LOADING_DAYS, days_stood <= _LONGEST_LOADING_DAYS
    return bool(idle.sum() > prompt.sum())  # a load with NaN is neither
