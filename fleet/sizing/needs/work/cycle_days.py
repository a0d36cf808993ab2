"""Works out what each past load's cycle would be with the dwell that a scenario asks for.

A cycle is the days for which one load holds a car. Its four *legs* are the dwell (the days
standing) at the plant, the loaded transit, the dwell at the customer and the empty transit. NaN
marks what is not known. The *basis* is "actual" for the dwells as they were, or "recommended" or
"optimal" to cut them to 6 or 3 days. A lane has one cycle time for each basis, in
`Lane.cycle_days`.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fleet.arrays import Floats
from fleet.model import (
    DESTINATION_DWELL,
    DWELL_DAYS,
    EMPTY_TRANSIT,
    LOADED_TRANSIT,
    ORIGIN_DWELL,
    Fleet,
    Lane,
    too_few_cycles,
)
from fleet.options.option import EVERY_PLACE
from fleet.sizing.customers import place_key
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.work.orders import last_year
from fleet.sizing.needs.work.pools import Pool

_SHORTEST_CYCLE = 0.01  # days; a cycle of none would hold no car


@dataclass(frozen=True)
class Dwell:
    """The settings that change how long cars stand at the plant and at the customer."""

    basis: str = "actual"  # any other cuts the dwell at both ends to its `DWELL_DAYS`
    loading_days: float | None = None  # replaces the dwell at every plant, and `Lane.loading_days`
    unloading_days: tuple[tuple[str, float], ...] = ()  # by customer: a longer dwell is cut to it
    most_at_origin: float = math.inf  # cuts the dwell at plants whose loading days are not known
    customer_days: tuple[tuple[str, float], ...] = ()  # by customer: its mean dwell, up or down

    @classmethod
    def of(cls, scenario: Scenario) -> "Dwell":
        return cls(
            scenario.basis,
            scenario.loading_days,
            scenario.unloading_days,
            customer_days=scenario.customer_days,
        )

    def loading(self, lane: Lane) -> float | None:
        """Return the days that loading takes on this lane, or None if the user has not said."""
        return lane.loading_days if self.loading_days is None else self.loading_days

    def unloading(self, lane: Lane) -> float:
        """Return the days to which the dwell of this lane's customer is cut, or infinity."""
        days = _for_customer(self.unloading_days, lane)
        return math.inf if days is None else days

    def at_customer(self, lane: Lane) -> float | None:
        """Return the mean dwell that this lane's customer is set to, or None."""
        return _for_customer(self.customer_days, lane)


def _for_customer(days_by_place: tuple[tuple[str, float], ...], lane: Lane) -> float | None:
    """Return the figure for the lane's customer, or else that for all customers."""
    days = {place_key(place): days for place, days in days_by_place}
    return days.get(place_key(lane.destination), days.get(EVERY_PLACE))


class LaneCycles(NamedTuple):
    """The cycles of one lane's loads."""

    by_load: Floats  # NaN where none was seen
    fixed: float  # the lane's cycle time, for use if hardly any cycle was seen


class PoolCycles(NamedTuple):
    """The cycles of one pool's loads."""

    by_load: Floats  # in the order of `Pool.rows`; NaN where none was seen
    lane_means: Floats  # in the order of `Pool.lanes`

    def filled(self, pool: Pool) -> Floats:
        """Return each load's cycle, with its lane's mean where none was seen."""
        return np.where(np.isnan(self.by_load), self.lane_means[pool.lane], self.by_load)


class AddedDwell(NamedTuple):
    """The days that `--customer-days` adds to a lane's trips. Negative days are saved."""

    by_load: Floats
    mean: float


def mean_known(values: Floats) -> float:
    """Return the mean of the values that are not NaN, or NaN if there are none."""
    known = values[~np.isnan(values)]
    return float(known.mean()) if len(known) else math.nan


def customer_dwell(fleet: Fleet, customer: str) -> float:
    """Return a customer's mean dwell in the last 12 months, else ever, else NaN."""
    lanes = [lane for lane in fleet.lanes if place_key(lane.destination) == place_key(customer)]
    if not lanes:
        return math.nan
    dwells = np.concatenate([fleet.shipments.legs[lane.rows, DESTINATION_DWELL] for lane in lanes])
    days = np.concatenate([fleet.shipments.day[lane.rows] for lane in lanes])
    recent = mean_known(dwells[days >= last_year(fleet).start])
    return mean_known(dwells) if math.isnan(recent) else recent


def added_dwell(fleet: Fleet, lane: Lane, dwell: Dwell) -> AddedDwell:
    """Return the days that `--customer-days` adds to each of a lane's trips, and to a mean trip.

    That option sets a customer's mean dwell. Each dwell is scaled, so that slow trips stay the slow
    ones: from a mean of 10 days to one of 5, a dwell of 16 loses 8. An unknown dwell counts as the
    mean.
    """
    dwells = fleet.shipments.legs[lane.rows, DESTINATION_DWELL]
    wanted = dwell.at_customer(lane)
    if wanted is None:
        return AddedDwell(np.zeros(len(dwells)), 0)
    now = customer_dwell(fleet, lane.destination)
    if math.isnan(now):
        return AddedDwell(np.zeros(len(dwells)), 0)
    if now == 0:
        return AddedDwell(np.full(len(dwells), wanted), wanted)
    return AddedDwell(np.where(np.isnan(dwells), now, dwells) * (wanted / now - 1), wanted - now)


def lacks_return(legs: Floats) -> bool:
    """Return whether a lane's trips were followed to the customer's release, and no further."""
    outward = legs[:, LOADED_TRANSIT] + legs[:, DESTINATION_DWELL]
    homeward = legs[:, [EMPTY_TRANSIT, ORIGIN_DWELL]]
    return bool(np.isnan(homeward).all() and not np.isnan(outward).all())


def with_assumed_return(legs: Floats, cycles: Floats) -> Floats:
    """Return a lane's legs with the empty transit and origin dwell filled in, if it lacks both.

    The empty transit is taken to equal the loaded one, as far as the cycles leave room for that,
    and the rest of each cycle is dwell at the plant.
    """
    if not lacks_return(legs):
        return legs
    loaded = legs[:, LOADED_TRANSIT]
    homeward = cycles - loaded - legs[:, DESTINATION_DWELL]
    filled = legs.copy()
    filled[:, EMPTY_TRANSIT] = loaded
    if 0 < mean_known(homeward) < mean_known(loaded):
        filled[:, EMPTY_TRANSIT] *= mean_known(homeward) / mean_known(loaded)
    filled[:, ORIGIN_DWELL] = np.maximum(homeward - filled[:, EMPTY_TRANSIT], 0)
    return filled


def lane_cycles(fleet: Fleet, lane: Lane, dwell: Dwell, since: float = -math.inf) -> LaneCycles:
    """Return the cycle that each of a lane's loads would take with this dwell.

    Trips before the day `since` count as unseen, unless they are all that was seen.
    """
    added = added_dwell(fleet, lane, dwell)
    legs, uncut = _trips_since(fleet, lane, added, since)
    # The lane's one cycle time, as it ran and on the basis, stands in where trips show none.
    uncut_fixed = max(lane.cycle_days["actual"] + added.mean, _SHORTEST_CYCLE)
    fixed = uncut_fixed
    if dwell.basis != "actual":
        fixed = min(lane.cycle_days[dwell.basis], uncut_fixed)

    loading_is_known = dwell.loading(lane) is not None
    limits = (DWELL_DAYS.get(dwell.basis, math.inf), dwell.unloading(lane), dwell.most_at_origin)
    nothing_is_cut = not loading_is_known and min(limits) == math.inf
    if nothing_is_cut:
        return LaneCycles(uncut, fixed)

    cut = _cycles_with_cut_dwell(legs, uncut, lane, dwell)
    if np.isnan(cut).all():
        # No trip has the legs to cut. If the basis has a shorter cycle time, the trips count as
        # unseen, so that all take that time.
        return LaneCycles(uncut if fixed == uncut_fixed else cut, fixed)
    if not loading_is_known and mean_known(cut) > mean_known(uncut):
        return LaneCycles(uncut, fixed)  # a cut in the dwell never makes a lane slower
    return LaneCycles(np.maximum(cut, _SHORTEST_CYCLE), fixed)


def _trips_since(
    fleet: Fleet, lane: Lane, added: AddedDwell, since: float
) -> tuple[Floats, Floats]:
    """Return the legs and the cycle of each of a lane's loads, with the added dwell.

    Those of loads before the day `since` are NaN, unless no later load has a cycle.
    """
    cycles = fleet.shipments.cycle[lane.rows]
    legs = with_assumed_return(fleet.shipments.legs[lane.rows], cycles)
    if added.mean:
        cycles = np.maximum(cycles + added.by_load, _SHORTEST_CYCLE)
        legs = legs.copy()
        legs[:, DESTINATION_DWELL] += added.by_load
    early = fleet.shipments.day[lane.rows] < since
    if early.any() and not np.isnan(cycles[~early]).all():
        return np.where(early[:, None], np.nan, legs), np.where(early, np.nan, cycles)
    return legs, cycles


def _cycles_with_cut_dwell(legs: Floats, uncut: Floats, lane: Lane, dwell: Dwell) -> Floats:
    """Add up each trip's legs, with the dwell at both ends replaced or cut as `dwell` says."""
    basis_days, loading = DWELL_DAYS.get(dwell.basis, math.inf), dwell.loading(lane)
    if loading is None:
        origin = _cut_to(legs[:, ORIGIN_DWELL], min(basis_days, dwell.most_at_origin))
    else:
        origin = np.full(len(legs), min(loading, basis_days))
    destination = _cut_to(legs[:, DESTINATION_DWELL], min(basis_days, dwell.unloading(lane)))
    transit = legs[:, LOADED_TRANSIT] + legs[:, EMPTY_TRANSIT]
    cycles: Floats = origin + np.where(transit > 0, transit, np.nan) + destination
    if basis_days < math.inf:
        return cycles  # on such a basis, a trip with no transits counts as unseen
    # A trip with no transits still saves the days that its known dwells lose.
    saved = np.nan_to_num(legs[:, ORIGIN_DWELL] - origin)
    saved += np.nan_to_num(legs[:, DESTINATION_DWELL] - destination)
    return np.where(np.isnan(cycles), uncut - saved, cycles)


def _cut_to(dwells: Floats, days: float) -> Floats:
    """Set every dwell to `days`, unless their mean is no more than that already."""
    if days == math.inf or mean_known(dwells) <= days:
        return dwells
    return np.full(len(dwells), days)


def pool_cycles(fleet: Fleet, pool: Pool, dwell: Dwell, since: Sequence[float]) -> PoolCycles:
    """Return the cycle that each of a pool's loads would take with this dwell.

    `since` gives for each lane the day from which its trips count. A lane with hardly any cycles
    has its fixed cycle time as its mean.
    """
    by_load, lane_means = np.full(len(pool.rows), np.nan), np.zeros(len(pool.lanes))
    for number, lane in enumerate(pool.lanes):
        cycles, fixed = lane_cycles(fleet, lane, dwell, since[number])
        if np.isnan(cycles).all() or too_few_cycles(fleet.shipments.cycle[lane.rows]):
            lane_means[number] = fixed
        else:
            on_lane = pool.lane == number
            by_load[on_lane] = cycles[pool.rows[on_lane] - lane.rows.start]
            lane_means[number] = mean_known(cycles)
    return PoolCycles(by_load, lane_means)


def whole_history_cycles(fleet: Fleet, pool: Pool) -> PoolCycles:
    """Return the cycles of all of a pool's loads, with no dwell that a scenario asks for."""
    return pool_cycles(fleet, pool, Dwell(), since=[-math.inf] * len(pool.lanes))
