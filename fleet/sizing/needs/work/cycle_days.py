"""The days for which a pool's loads hold a car, with the dwell that a scenario asks for."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.model import DWELL_DAYS, Fleet, Lane, is_stray
from fleet.options.option import EVERY_PLACE
from fleet.sizing.customers import place_key
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.tuning import NEAR_CYCLES, NEAR_DAYS
from fleet.sizing.needs.work.orders import last_year
from fleet.sizing.needs.work.pools import Pool

ORIGIN_DWELL, LOADED_TRANSIT, DESTINATION_DWELL, EMPTY_TRANSIT = range(4)  # columns of the legs
_SHORTEST = 0.01  # days; a cycle of none would hold no car


@dataclass(frozen=True)
class Dwell:
    """The dwell that a question assumes at each end."""

    basis: str = "actual"
    loading_days: float | None = None  # beats the Fleet List's
    unloading_days: tuple[tuple[str, float], ...] = ()
    origin_most: float = math.inf  # for lanes whose loading days are not known
    customer_days: tuple[tuple[str, float], ...] = ()

    @classmethod
    def of(cls, scenario: Scenario) -> "Dwell":
        return cls(
            scenario.basis,
            scenario.loading_days,
            scenario.unloading_days,
            customer_days=scenario.customer_days,
        )

    def loading(self, lane: Lane) -> float | None:
        return lane.loading_days if self.loading_days is None else self.loading_days

    def unloading(self, lane: Lane) -> float:
        """Return the days to which the dwell of this lane's customer is cut."""
        days = _for_customer(self.unloading_days, lane)
        return math.inf if days is None else days

    def at_customer(self, lane: Lane) -> float | None:
        """Return the mean dwell that this lane's customer is set to, if it is."""
        return _for_customer(self.customer_days, lane)


def _for_customer(days_by_place: tuple[tuple[str, float], ...], lane: Lane) -> float | None:
    """Return the figure for the lane's customer, or else that for all customers."""
    days = {place_key(place): days for place, days in days_by_place}
    return days.get(place_key(lane.destination), days.get(EVERY_PLACE))


def customer_dwell(fleet: Fleet, customer: str) -> float:
    """Return a customer's mean dwell in the last 12 months, else ever, else NaN."""
    lanes = [lane for lane in fleet.lanes if place_key(lane.destination) == place_key(customer)]
    if not lanes:
        return math.nan
    dwells = np.concatenate([fleet.shipments.legs[lane.rows, DESTINATION_DWELL] for lane in lanes])
    days = np.concatenate([fleet.shipments.day[lane.rows] for lane in lanes])
    recent = mean_known(dwells[days >= last_year(fleet).start])
    return mean_known(dwells) if math.isnan(recent) else recent


def added_dwell(fleet: Fleet, lane: Lane, dwell: Dwell) -> tuple[Floats, float]:
    """Return the days that `--customer-days` adds to each of a lane's trips, and to a mean trip.

    Each dwell is scaled, so that the customer's slow trips stay its slow ones.
    """
    dwells = fleet.shipments.legs[lane.rows, DESTINATION_DWELL]
    wanted = dwell.at_customer(lane)
    if wanted is None or math.isnan(now := customer_dwell(fleet, lane.destination)):
        return np.zeros(len(dwells)), 0
    if not now:
        return np.full(len(dwells), wanted), wanted
    return np.where(np.isnan(dwells), now, dwells) * (wanted / now - 1), wanted - now


def mean_known(values: Floats) -> float:
    known = values[~np.isnan(values)]
    return float(known.mean()) if len(known) else math.nan


def lacks_return(legs: Floats) -> bool:
    """Return whether a lane's trips were followed to the customer's release, and no further."""
    outward = legs[:, LOADED_TRANSIT] + legs[:, DESTINATION_DWELL]
    homeward = legs[:, [EMPTY_TRANSIT, ORIGIN_DWELL]]
    return bool(np.isnan(homeward).all() and not np.isnan(outward).all())


def with_assumed_return(legs: Floats, cycles: Floats) -> Floats:
    """Fill in a lane's empty transit and origin dwell, if only their sum is known.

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


def lane_cycles(
    fleet: Fleet, lane: Lane, dwell: Dwell, since: float = -math.inf
) -> tuple[Floats, float]:
    """Each of the lane's shipments' cycles, or NaN, and the fixed one to use if it has none.

    Trips before `since` count as unseen, unless they are all that was seen.
    """
    legs, actual = fleet.shipments.legs[lane.rows], fleet.shipments.cycle[lane.rows]
    legs = with_assumed_return(legs, actual)
    added, added_to_mean = added_dwell(fleet, lane, dwell)
    if added_to_mean:
        legs, actual = legs.copy(), np.maximum(actual + added, _SHORTEST)
        legs[:, DESTINATION_DWELL] += added
    early = fleet.shipments.day[lane.rows] < since
    if early.any() and not np.isnan(actual[~early]).all():
        legs, actual = np.where(early[:, None], np.nan, legs), np.where(early, np.nan, actual)
    target, loading = DWELL_DAYS.get(dwell.basis, math.inf), dwell.loading(lane)
    unloading = min(target, dwell.unloading(lane))
    stated = max(lane.cycle_days["actual"] + added_to_mean, _SHORTEST)
    fixed = stated if dwell.basis == "actual" else min(lane.cycle_days[dwell.basis], stated)
    if loading is None and min(unloading, dwell.origin_most) == math.inf:
        return actual, fixed
    if loading is None:
        origin = _at_most(legs[:, ORIGIN_DWELL], min(target, dwell.origin_most))
    else:
        origin = np.full(len(legs), min(loading, target))
    transit = legs[:, LOADED_TRANSIT] + legs[:, EMPTY_TRANSIT]
    destination = _at_most(legs[:, DESTINATION_DWELL], unloading)
    cycles = origin + np.where(transit > 0, transit, np.nan) + destination
    if target == math.inf:  # a trip with no transits still gains what its known dwells do
        gained = np.nan_to_num(legs[:, ORIGIN_DWELL] - origin)
        gained += np.nan_to_num(legs[:, DESTINATION_DWELL] - destination)
        cycles = np.where(np.isnan(cycles), actual - gained, cycles)
    if np.isnan(cycles).all():
        return (actual if fixed == stated else cycles), fixed
    longer = loading is None and mean_known(cycles) > mean_known(actual)
    return (actual if longer else np.maximum(cycles, _SHORTEST)), fixed


def _at_most(dwells: Floats, target: float) -> Floats:
    """A dwell whose mean is already under the target stays as it ran."""
    if target == math.inf or mean_known(dwells) <= target:
        return dwells
    return np.full(len(dwells), target)


def pool_cycles(
    fleet: Fleet, pool: Pool, dwell: Dwell, since: Sequence[float]
) -> tuple[Floats, Floats]:
    """The cycle of each of the pool's rows, or NaN, and each lane's mean."""
    days, means = np.full(len(pool.rows), np.nan), np.zeros(len(pool.lanes))
    for at, lane in enumerate(pool.lanes):
        cycles, means[at] = lane_cycles(fleet, lane, dwell, since[at])
        if np.isnan(cycles).all() or is_stray(fleet.shipments.cycle[lane.rows]):
            continue
        own = pool.lane == at
        days[own], means[at] = cycles[pool.rows[own] - lane.rows.start], mean_known(cycles)
    return days, means


@dataclass(frozen=True, eq=False)
class Observed:
    """Cycles to draw from, by lane and then by day of the period. Every lane has at least one."""

    lane: Ints
    day: Floats
    days: Floats
    period: float

    @classmethod
    def of(cls, lane: Ints, day: Floats, days: Floats, means: Floats, period: float) -> "Observed":
        known = ~np.isnan(days)
        unseen = np.flatnonzero(np.bincount(lane[known], minlength=len(means)) == 0)
        lane, days = np.append(lane[known], unseen), np.append(days[known], means[unseen])
        day = np.append(day[known] % period, np.zeros(len(unseen)))
        order = np.lexsort((days, day, lane))
        return cls(lane[order], day[order], days[order], period)

    @cached_property
    def counts(self) -> Ints:
        return np.bincount(self.lane)

    @cached_property
    def means(self) -> Floats:
        return np.bincount(self.lane, self.days) / self.counts

    def near(self, lane: Ints, day: Floats, chance: Floats) -> Floats:
        """A cycle of the lane from about that day, so that slow weeks stay slow."""
        counts, first = self.counts, np.cumsum(self.counts) - self.counts
        widths = np.minimum(counts, 2 * np.maximum(NEAR_CYCLES, counts * NEAR_DAYS // self.period))
        earliest = self._before - (widths // 2).astype(np.int64)[:, None]
        picked = earliest[lane, np.ceil(day % self.period).astype(np.int64)]
        picked += (chance * widths[lane]).astype(np.int64)
        return np.asarray(self.days[first[lane] + picked % counts[lane]])

    @cached_property
    def _before(self) -> Ints:
        """By lane and whole day of the period, how many of the lane's cycles began earlier."""
        began = np.zeros((len(self.counts), math.ceil(self.period) + 1), np.int64)
        np.add.at(began, (self.lane, self.day.astype(np.int64) + 1), 1)
        return began.cumsum(axis=1)
