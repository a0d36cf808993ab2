"""Finds whether a car's wait for an order is hidden in a pool's cycle times.

The trade measures a cycle from one loaded departure to the next. Such cycles fill all the days
between a car's loads, so every fleet looks fully used, however many cars it has to spare. A pool is
the lanes that use the same cars. A cycle's *legs* are its two transits and its two *dwells*, the
days standing at the plant (the origin) and at the customer. An order's *lead* is the days from its
Order Date to its Ship Date.
"""

import math
from dataclasses import replace
from typing import Literal, TypeAlias

import numpy as np

from fleet.arrays import Flags, Floats
from fleet.model import DWELL_DAYS, ORIGIN_DWELL, Lane
from fleet.sizing.needs import tuning
from fleet.sizing.needs.work.baseline import Baseline
from fleet.sizing.needs.work.cycle_days import Dwell, whole_history_cycles, with_assumed_return
from fleet.sizing.needs.work.orders import waits
from fleet.sizing.needs.work.pools import Pool

# The wait is inside the dwell at the plant, or somewhere in a cycle that has no legs.
HidingPlace: TypeAlias = Literal["dwell", "cycle"]

_PROMPT_SHARE = 0.05  # of the orders: the quickest to ship, which had a car and show the usual lead
_WAITED_DAYS = 2  # an order that took this much longer than the usual lead waited for a car
_WAITED_SHARE = 1 / 3  # of the orders: if more waited, the pool was short of cars
_SOME_WAITED = 0.05  # of the orders: enough to measure the dwell of cars that were wanted at once
_SAME_DWELL = 0.5  # days; less waiting than this frees no car to speak of


def hidden_wait(baseline: Baseline, pool: Pool, dwell: Dwell) -> HidingPlace | None:
    """Return where the pool's wait for orders hides, or None if its cycles are all work.

    `dwell` has the user's settings. Loading days there replace the dwell at the plant, and so leave
    nothing hidden in it. Without ship dates nothing can be told, and the result is None too.
    """
    if not baseline.fleet.first_date:
        return None
    dwell = Dwell(dwell.basis, dwell.loading_days)  # the other settings have no bearing
    return baseline.cached(
        ("hidden", pool.name, dwell), lambda: _find_hiding_place(baseline, pool, dwell)
    )


def has_only_ship_dates(lane: Lane) -> bool:
    """Return whether no table gave the lane a cycle time."""
    return lane.cycle_source in ("Gaps between loads", "--cycle-days")


def origin_dwells(baseline: Baseline, pool: Pool) -> Floats:
    """Return the known dwells at the plant of the pool's loads in the last 12 months."""
    dwells = _origin_dwell_by_load(baseline, pool)[baseline.recent_loads(pool)]
    return dwells[~np.isnan(dwells)]


def _origin_dwell_by_load(baseline: Baseline, pool: Pool) -> Floats:
    """Return the dwell at the plant of each of the pool's loads, or NaN."""
    shipments = baseline.fleet.shipments
    dwells: Floats = np.full(len(pool.rows), np.nan)
    for number, lane in enumerate(pool.lanes):
        legs = with_assumed_return(shipments.legs[lane.rows], shipments.cycle[lane.rows])
        on_lane = pool.lane == number
        dwells[on_lane] = legs[pool.rows[on_lane] - lane.rows.start, ORIGIN_DWELL]
    return dwells


def quickest_loading(baseline: Baseline, pool: Pool) -> float:
    """Return the fewest days in which the pool's plant is likely to load and release a car.

    That is the dwell that its quickest tenth of loads beat, in whole days, but from 1 to 3.
    """

    def find() -> float:
        dwells = origin_dwells(baseline, pool)
        if not len(dwells):
            return tuning.QUICK_LOADING_DAYS
        quickest_tenth = math.floor(np.quantile(dwells, 0.1))
        return min(tuning.QUICK_LOADING_DAYS, max(tuning.QUICKEST_LOADING_DAYS, quickest_tenth))

    return baseline.cached(("quickest loading", pool.name), find)


def _find_hiding_place(baseline: Baseline, pool: Pool, dwell: Dwell) -> HidingPlace | None:
    """Return where the waiting is in the cycles of the last 12 months, or None if there is none.

    Cycles hold waiting if they fill the gaps between a car's loads, unless order dates show that
    the cars were all busy. It is then in the dwell at the plant, if most loads have a figure for
    that.
    """
    recent = baseline.recent_loads(pool)
    if not recent.any():
        return None
    waited = _orders_that_waited(waits(baseline.fleet, pool)[recent])
    if waited.mean() > _WAITED_SHARE:
        return None  # while orders wait for cars, no car waits for an order
    if _dwell_is_all_work(_origin_dwell_by_load(baseline, pool)[recent], waited):
        return None

    def most_loads_are_on(lanes: list[bool]) -> bool:
        return bool(np.array(lanes)[pool.lane[recent]].mean() >= 0.5)

    only_ship_dates = most_loads_are_on([has_only_ship_dates(lane) for lane in pool.lanes])
    if not only_ship_dates and not _cycles_fill_the_gaps(baseline, pool, recent):
        return None
    most_have_origin_dwell = len(origin_dwells(baseline, pool)) >= recent.sum() / 2
    if most_have_origin_dwell:
        if all(dwell.loading(lane) is not None for lane in pool.lanes):
            return None
        return "dwell"
    shorter = [lane.cycle_days[dwell.basis] < lane.cycle_days["actual"] for lane in pool.lanes]
    if most_loads_are_on(shorter):
        return None  # the basis asks for the Fleet List's stated cycles, which hold no waiting
    return "cycle"


def _cycles_fill_the_gaps(baseline: Baseline, pool: Pool, recent: Flags) -> bool:
    """Return whether the recent cycles take up the days from each load to the car's next."""
    shipments = baseline.fleet.shipments
    has_next = recent & (baseline.next_trip[pool.rows] >= 0)
    trips = pool.rows[has_next]
    next_trips = baseline.next_trip[trips]
    gaps = shipments.day[next_trips] - shipments.day[trips]
    # A lane's Loading Days would cut the waiting out of its cycles, which are wanted as they ran.
    uncut_lanes = tuple(replace(lane, loading_days=None) for lane in pool.lanes)
    seen = whole_history_cycles(baseline.fleet, replace(pool, lanes=uncut_lanes))
    cycles = seen.filled(pool)[has_next]
    # If most trips have no cycle of their own, only the sums can be compared.
    by_trip = bool(np.isnan(seen.by_load[has_next]).sum() < has_next.sum() / 2)
    if _match_gaps(cycles, gaps, by_trip):
        return True
    # A row's dwell at the plant may be the one before its load, not after. The gap to the next load
    # then holds the next row's, so try again with that in its place.
    change = shipments.legs[next_trips, ORIGIN_DWELL] - shipments.legs[trips, ORIGIN_DWELL]
    return _match_gaps(cycles + change, gaps, by_trip)


def _match_gaps(cycles: Floats, gaps: Floats, by_trip: bool) -> bool:
    """Return whether the cycles match the gaps between loads, trip by trip or else in their sum.

    A match on most trips is enough, since a spell in the shop fits no leg.
    """
    known = ~np.isnan(cycles + gaps)
    cycles, gaps = cycles[known], gaps[known]
    if not gaps.any():
        return False
    if not by_trip:
        return bool(abs(cycles.sum() / gaps.sum() - 1) <= tuning.FILLED)
    # Ship dates have no hours, so a trip can be a day out either way, and their median half a day.
    slack, allowed = gaps - cycles, tuning.FILLED * np.median(gaps)
    return bool(
        np.median(np.abs(slack)) < 1 + allowed and abs(np.median(slack)) <= max(0.5, allowed)
    )


def _orders_that_waited(days_to_ship: Floats) -> Flags:
    """Mark the orders that took clearly longer than usual to ship. With no order dates, none."""
    if np.isnan(days_to_ship).any():
        return np.zeros(len(days_to_ship), bool)
    usual_lead = max(0.0, float(np.quantile(days_to_ship, _PROMPT_SHARE)))
    return days_to_ship > usual_lead + _WAITED_DAYS


def _dwell_is_all_work(dwells: Floats, waited: Flags) -> bool:
    """Return whether the dwell at the plant is short, and about the same when an order waits.

    A car that an order is waiting for leaves as soon as it can, so its dwell is all work. If the
    mean dwell is no longer than that, it holds no waiting either. Both arrays are by load.
    """
    known = ~np.isnan(dwells)
    if (known & waited).mean() < _SOME_WAITED:
        return False
    usual, when_wanted = dwells[known].mean(), dwells[known & waited].mean()
    return bool(usual <= min(when_wanted + _SAME_DWELL, DWELL_DAYS["recommended"]))
