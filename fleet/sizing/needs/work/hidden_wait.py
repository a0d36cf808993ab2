"""Finds whether a car's wait for an order is hidden in a pool's cycle times.

The trade measures a cycle from one loaded release to the next. Such cycles fill all the days
between a car's loads, so every fleet looks fully used, however many cars it has to spare.
"""

import math
from typing import Literal, TypeAlias

import numpy as np

from fleet.arrays import Flags, Floats
from fleet.model import DWELL_DAYS, Lane
from fleet.sizing.needs import tuning
from fleet.sizing.needs.work.baseline import Baseline
from fleet.sizing.needs.work.cycle_days import (
    ORIGIN_DWELL,
    Dwell,
    pool_cycles,
    with_assumed_return,
)
from fleet.sizing.needs.work.orders import ship_days, waits
from fleet.sizing.needs.work.pools import Pool

# The wait is inside the dwell at the plant, or somewhere in a cycle that has no legs.
HidingPlace: TypeAlias = Literal["dwell", "cycle"]

# Orders were waiting for cars if this share of them took so many days more than the usual lead.
_WAITED_SHARE, _WAITED_DAYS = 1 / 3, 2
_SOME_WAITED = 0.05  # of the orders: enough to measure the dwell of cars that were wanted at once
_SAME_DWELL = 0.5  # days; less waiting than this frees no car to speak of


def hidden_wait(baseline: Baseline, pool: Pool, dwell: Dwell) -> HidingPlace | None:
    """Return where the pool's wait for orders hides, or None if its cycles are all work.

    Loading days in `dwell` replace the dwell at the plant, and so leave nothing hidden there.
    """
    if not baseline.fleet.first_date:
        return None
    dwell = Dwell(dwell.basis, dwell.loading_days)
    return baseline.once(("hidden", pool.name, dwell), lambda: _find(baseline, pool, dwell))


def has_only_ship_dates(lane: Lane) -> bool:
    """Return whether no table gave the lane a cycle time."""
    return lane.cycle_source in ("Gaps between loads", "--cycle-days")


def recent_rows(baseline: Baseline, pool: Pool) -> Flags:
    """Mark the pool's loads that shipped in the last 12 months."""
    shipped = ship_days(baseline.fleet, pool, baseline.window)
    return (shipped >= baseline.window.start) & (shipped < baseline.window.end)


def origin_dwells(baseline: Baseline, pool: Pool) -> Floats:
    """Return the known dwells at the plant of the pool's loads in the last 12 months."""
    dwells = _origin_dwell_by_load(baseline, pool)[recent_rows(baseline, pool)]
    return dwells[~np.isnan(dwells)]


def _origin_dwell_by_load(baseline: Baseline, pool: Pool) -> Floats:
    ships = baseline.fleet.shipments
    by_lane = [
        with_assumed_return(ships.legs[lane.rows], ships.cycle[lane.rows])[:, ORIGIN_DWELL]
        for lane in pool.lanes
    ]
    dwells: Floats = np.full(len(pool.rows), np.nan)
    for number, lane in enumerate(pool.lanes):
        on_lane = pool.lane == number
        dwells[on_lane] = by_lane[number][pool.rows[on_lane] - lane.rows.start]
    return dwells


def quickest_loading(baseline: Baseline, pool: Pool) -> float:
    """Return the fewest days in which the pool's plant is likely to turn a car."""

    def find() -> float:
        dwells = origin_dwells(baseline, pool)
        if not len(dwells):
            return tuning.QUICK_LOADING_DAYS
        quickest_tenth = math.floor(np.quantile(dwells, 0.1))
        return min(tuning.QUICK_LOADING_DAYS, max(tuning.QUICKEST_LOADING_DAYS, quickest_tenth))

    return baseline.once(("quickest loading", pool.name), find)


def _find(baseline: Baseline, pool: Pool, dwell: Dwell) -> HidingPlace | None:
    recent = recent_rows(baseline, pool)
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
    if len(origin_dwells(baseline, pool)) >= recent.sum() / 2:
        if all(dwell.loading(lane) is not None for lane in pool.lanes):
            return None
        return "dwell"
    shorter = [lane.cycle_days[dwell.basis] < lane.cycle_days["actual"] for lane in pool.lanes]
    if most_loads_are_on(shorter):
        return None  # the basis asks for the Fleet List's stated cycles, which hold no waiting
    return "cycle"


def _cycles_fill_the_gaps(baseline: Baseline, pool: Pool, recent: Flags) -> bool:
    """Return whether the recent cycles take up the days from each load to the car's next."""
    ships = baseline.fleet.shipments
    observed, lane_means = pool_cycles(baseline.fleet, pool, Dwell(), [-math.inf] * len(pool.lanes))
    followed = recent & (baseline.next_trip[pool.rows] >= 0)
    trips = pool.rows[followed]
    next_trips = baseline.next_trip[trips]
    cycles = np.where(np.isnan(observed), lane_means[pool.lane], observed)[followed]
    gaps = ships.day[next_trips] - ships.day[trips]
    by_trip = bool(np.isnan(observed[followed]).sum() < followed.sum() / 2)
    # Origin Dwell may be that before the load, or that after the car is back.
    change = ships.legs[next_trips, ORIGIN_DWELL] - ships.legs[trips, ORIGIN_DWELL]
    return _fills(cycles, gaps, by_trip) or _fills(cycles + change, gaps, by_trip)


def _fills(cycles: Floats, gaps: Floats, by_trip: bool) -> bool:
    """Return whether the cycles match the gaps, trip by trip or else in their sum.

    Most trips will do, since a spell in the shop fits no leg.
    """
    known = ~np.isnan(cycles + gaps)
    cycles, gaps = cycles[known], gaps[known]
    if not gaps.any():
        return False
    if not by_trip:
        return bool(abs(cycles.sum() / gaps.sum() - 1) <= tuning.FILLED)
    # Ship dates have no hours, so a trip can be a day out either way.
    slack, allowed = gaps - cycles, tuning.FILLED * np.median(gaps)
    return bool(
        np.median(np.abs(slack)) < 1 + allowed and abs(np.median(slack)) <= max(0.5, allowed)
    )


def _orders_that_waited(days_to_ship: Floats) -> Flags:
    """Mark the orders that took clearly longer than usual to ship. With no order dates, none."""
    if np.isnan(days_to_ship).any():
        return np.zeros(len(days_to_ship), bool)
    usual_lead = max(0.0, float(np.quantile(days_to_ship, 0.05)))
    return days_to_ship > usual_lead + _WAITED_DAYS


def _dwell_is_all_work(dwells: Floats, waited: Flags) -> bool:
    """Return whether cars stood at the plant briefly, and no longer than when an order waited."""
    known = ~np.isnan(dwells)
    if (known & waited).mean() < _SOME_WAITED:
        return False
    usual, when_wanted = dwells[known].mean(), dwells[known & waited].mean()
    return bool(usual <= min(when_wanted + _SAME_DWELL, DWELL_DAYS["recommended"]))
