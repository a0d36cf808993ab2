"""Simulates one pool of cars through many possible years, to find the cars that it needs.

A pool is a group of lanes that share cars. Its `Workload` has the orders and cycles (the days for
which a load holds a car), under one set of assumptions. This module draws years of orders from
that, called *runs*, and queues them for cars. Times are in *ticks*, hundredths of a day, from the
year's start. Orders at negative ticks only warm the fleet up, so that cars are out when it starts.

An order is on time if it gets a car within the days of *grace*. The aim is a share of orders on
time (`scenario.service`), or else the least cost, if a missed load has a price
(`scenario.shortage_cost`). The *reserve* is a share of extra cars for those in the repair shop.
"""

import math
from collections.abc import Hashable
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.model import Fleet
from fleet.sizing.needs.future.drawing import draw_replay, draw_years
from fleet.sizing.needs.monthly import Months, monthly_cars, serve_months
from fleet.sizing.needs.queueing import Queue
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.serving import Draws
from fleet.sizing.needs.tuning import MOST_QUIET_LOSS, QUIET_LOSS, TICKS, YEAR
from fleet.sizing.needs.work.assumptions import Assumption
from fleet.sizing.needs.work.pools import exactly, whole_cars, with_reserve
from fleet.sizing.needs.work.workload import Workload


class PoolModel(Workload):
    """A pool's workload, with its simulation. Counts are of cars in service, with no reserve."""

    # The same pool under other assumptions.

    def assuming(self, assumptions: frozenset[Assumption]) -> "PoolModel":
        """Return this model with these assumptions in place of its own."""
        if assumptions == self.assumptions:
            return self
        if assumptions not in self._variants:
            self._variants[assumptions] = replace(self, assumptions=assumptions)
        return self._variants[assumptions]

    @cached_property
    def _variants(self) -> dict[frozenset[Assumption], "PoolModel"]:
        """The models that `assuming` has made, kept so that each is simulated only once."""
        return {}

    @cached_property
    def without_margin(self) -> "PoolModel":
        """This model for a year like the last, or for the forecast as written."""
        return replace(self, with_margin=False)

    # The simulated orders.

    @cached_property
    def years(self) -> Queue:
        """The queue of the possible years' orders, on which the months are sized."""
        return make_queue(draw_years(self), self.scenario)

    @cached_property
    def queue(self) -> Queue:
        """The queue on which the count for the whole year is found. As a rule it is `years`.

        It differs if the user asks to replay the history's exact dates, or if the forecast falls.
        """
        if self.replayed and self.mean_cars_out:
            return make_queue(draw_replay(self), self.scenario)
        if self._slowdown == 1:
            return self.years
        # The busier months before the year had a larger fleet, and leave this one no backlog. So
        # the warm-up's cycles are shortened until its work is that of the year's busiest month.
        draws = self.years.draws
        cycle = np.where(draws.arrival < 0, np.ceil(draws.cycle * self._slowdown), draws.cycle)
        return make_queue(replace(draws, cycle=cycle.astype(np.int64)), self.scenario)

    @cached_property
    def _slowdown(self) -> float:
        """How far the forecast falls into this year, as a factor. It is 1 if there is no fall.

        At 0.5, even the year's busiest month has only half the work of the month before the year.
        """
        if not self.forecast:
            return 1
        expected = self.expected(range(self.months.start - 1, self.months.stop))
        cars_out_by_month = self.cycles.means @ expected.loads / np.diff(expected.edges)
        before, *ahead = cars_out_by_month
        if not before:
            return 1
        busiest = max(ahead) * (1 + self.scenario.growth)
        return float(min(1, busiest / before))

    # The count for the year.

    @property
    def level(self) -> int:
        """The cars that would do if orders came evenly."""
        return whole_cars(self.mean_cars_out)

    @cached_property
    def cars(self) -> int:
        """The fewest cars that keep the service level, or the cheapest if a miss has a price."""
        key, known = self._what_sets_the_count(), self.baseline.known_counts
        if key not in known:
            known[key] = self._find_cars()
        return known[key]

    def _what_sets_the_count(self) -> Hashable:
        """Return a key that is equal for all the models that must come to the same count."""
        scenario = self.scenario
        if not scenario.shortage_cost:  # only a price makes the reserve's rent matter
            scenario = replace(scenario, reserve=0)
        # Options that name places count only by what they do to this pool's own lanes.
        scenario = replace(
            scenario, cycle_days=None, unloading_days=(), customer_days=(), close_lane=()
        )
        lanes = tuple(
            (self.dwell.unloading(lane), self.dwell.at_customer(lane), self.scenario.closes(lane))
            for lane in self.pool.lanes
        )
        assumed = (self.round_trip, self.assumptions, self.with_margin)
        return (
            self.pool.name,
            scenario,
            lanes,
            assumed,
            self.baseline.start,
            self.year,
            self.forecast,
        )

    def _find_cars(self) -> int:
        if self.scenario.shortage_cost:
            return self.queue.cheapest(self._yearly_cost)
        if not self.scenario.service:
            return self.level
        return self.queue.cars_needed(exactly(self.scenario.service), self.level)

    def missed(self, cars: int) -> float:
        """Return the orders of a year that a fleet of this size does not ship on time."""
        return self.queue.missed(cars) * self._runs_a_year

    @property
    def _runs_a_year(self) -> float:
        """The simulated runs that fill a year: one, unless each replays the whole history."""
        if self.replayed:
            return YEAR / self.baseline.fleet.repeat_days
        return 1

    def _yearly_cost(self, cars: int, missed_in_a_run: float) -> float:
        """Return a year's rent for these cars and their reserve, plus the price of the misses."""
        shortage = missed_in_a_run * self._runs_a_year * (self.scenario.shortage_cost or 0)
        return self.yearly_rent(with_reserve(cars, self.scenario.reserve)) + shortage

    def yearly_rent(self, cars: int) -> float:
        """Return a year's rent for this many cars. Owned cars come first, and are free."""
        owned, rent = self._owned_cars_and_mean_rent
        return 12 * rent * max(0, cars - owned)

    @cached_property
    def _owned_cars_and_mean_rent(self) -> tuple[int, float]:
        """The number of the pool's cars whose rent is 0, and the mean monthly rent of the rest."""
        fleet = self.baseline.fleet
        rents = [fleet.cars[car].monthly_cost for car in self.pool.cars.tolist()]
        paid = [rent for rent in rents if rent]
        if not paid:
            return rents.count(0), usual_rent(fleet)
        return rents.count(0), math.fsum(paid) / len(paid)

    # Month by month.

    @cached_property
    def by_month(self) -> Months:
        """The cars of each month: the year's count, or fewer where that loses almost no order.

        For 95% on time in the year, a month gives up cars only while it keeps 99%. With
        `--each-month`, every month is sized alone for the service level, and may exceed the year.
        """
        scenario, edges = self.scenario, self._month_ticks
        if scenario.each_month or not scenario.service:
            return monthly_cars(self.years, edges, exactly(scenario.service), np.full(12, np.inf))

        service = scenario.service
        if scenario.shortage_cost:
            service = self.queue.share(self.cars)  # what the cheapest count achieves
        may_be_late = min(MOST_QUIET_LOSS, QUIET_LOSS * (1 - service))
        quiet_service = 1 - Fraction(f"{may_be_late:.9f}")
        most = np.full(12, float(self.cars))
        if self._slowdown < 1:  # cars of the busier year before cannot go until they are home
            most = np.maximum(most, self._still_out(edges[:-1]))
        return monthly_cars(self.years, edges, quiet_service, most)

    def months_with(self, cars: Ints) -> Months:
        """Simulate the year with these numbers of cars in service, one for each month."""
        return serve_months(self.years, self._month_ticks, cars)

    @property
    def _month_ticks(self) -> Ints:
        """The first tick of each of the year's months, and of the month after."""
        return np.asarray((self.edges - self.edges[0]) * TICKS, np.int64)

    def _still_out(self, ticks: Ints) -> Floats:
        """Count the cars that left before the year and are out at each tick, in the median run."""
        draws = self.years.draws
        back = np.where(draws.arrival < 0, draws.arrival + draws.cycle, 0)
        return np.floor([np.median((back > tick).sum(axis=1)) for tick in ticks.tolist()])

    @property
    def monthly_loads(self) -> Floats:
        """The loads expected in each month of the year."""
        if not self.forecast:
            return self.by_month.orders
        return np.asarray(self.expected(self.months).loads.sum(axis=0) * (1 + self.scenario.growth))


def usual_rent(fleet: Fleet) -> float:
    """Return the leased cars' mean monthly rent, else the lowest that is offered, else 0."""
    if fleet.mean_monthly_cost:
        return fleet.mean_monthly_cost
    return min((offer.monthly_cost for offer in fleet.offers), default=0)


def make_queue(draws: Draws, scenario: Scenario) -> Queue:
    """Queue simulated orders with the scenario's grace. If a miss has a price, late ones leave."""
    return Queue(draws, int(exactly(scenario.grace) * TICKS), loses=bool(scenario.shortage_cost))


def cars_out(day: Floats, days: Floats) -> Ints:
    """Count, for each trip, the cars out at the end of its ship `day`. Trips last `days`."""
    back = np.sort(np.round(day + days, 2))
    return np.sort(day).searchsorted(day, "right") - back.searchsorted(day, "right")
