"""The cars that one pool's work takes, under one reading of its doubts."""

import math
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
    """The work, run through its possible years. Counts are of cars in service, with no reserve."""

    def assuming(self, assumptions: frozenset[Assumption]) -> "PoolModel":
        """Return the same trial with these turns taken. Its results are worked out only once."""
        if assumptions == self.assumptions:
            return self
        if assumptions not in self._variants:
            self._variants[assumptions] = replace(self, assumptions=assumptions)
        return self._variants[assumptions]

    @cached_property
    def _variants(self) -> dict[frozenset[Assumption], "PoolModel"]:
        return {}

    @cached_property
    def without_margin(self) -> "PoolModel":
        """The same trial for a year like the last, or for the forecast as written."""
        return replace(self, with_margin=False)

    @property
    def level(self) -> int:
        return whole_cars(self.load)

    @cached_property
    def years(self) -> Queue:
        return make_queue(draw_years(self), self.scenario)

    @cached_property
    def queue(self) -> Queue:
        """What the year's count is tried on."""
        if self.replayed and self.load:
            return make_queue(draw_replay(self), self.scenario)
        if self._fall == 1:
            return self.years
        # The busier months before the year had their own fleet, and leave this one no backlog.
        draws = self.years.draws
        cycle = np.where(draws.arrival < 0, np.ceil(draws.cycle * self._fall), draws.cycle)
        return make_queue(replace(draws, cycle=cycle.astype(np.int64)), self.scenario)

    @cached_property
    def _fall(self) -> float:
        """The pace of the year's busiest month over that of the month before, if that is less."""
        if not self.forecast:
            return 1
        expected = self.expected(range(self.months.start - 1, self.months.stop))
        before, *ahead = self.cycles.means @ expected.loads / np.diff(expected.edges)
        busiest = max(ahead) * (1 + self.scenario.growth)
        return float(min(1, busiest / before)) if before else 1

    @cached_property
    def cars(self) -> int:
        """For the year. It is found once for all the questions that ask the same of this pool."""
        reserve = self.scenario.reserve if self.scenario.shortage_cost else 0
        asked = replace(self.scenario, reserve=reserve, cycle_days=None)
        # A change to other pools' lanes leaves this pool's count as it is.
        asked = replace(asked, unloading_days=(), customer_days=(), close_lane=())
        lanes = tuple(
            (self.dwell.unloading(lane), self.dwell.at_customer(lane), self.scenario.closes(lane))
            for lane in self.pool.lanes
        )
        assumed = (lanes, self.round_trip, self.assumptions, self.with_margin)
        key = ("cars", self.pool.name, asked, assumed, self.year, self.forecast)
        return self.baseline.once(key, self._size)

    def _size(self) -> int:
        if self.scenario.shortage_cost:
            return self.queue.cheapest(self._yearly_cost)
        if not self.scenario.service:
            return self.level
        return self.queue.cars_needed(exactly(self.scenario.service), self.level)

    def missed(self, cars: int) -> float:
        """The orders of a year that so many cars do not ship on time."""
        return self.queue.missed(cars) * self._runs_a_year

    @property
    def _runs_a_year(self) -> float:
        return YEAR / self.baseline.fleet.repeat_days if self.replayed else 1

    def _yearly_cost(self, cars: int, missed: float) -> float:
        shortage = missed * self._runs_a_year * (self.scenario.shortage_cost or 0)
        return self.yearly_rent(with_reserve(cars, self.scenario.reserve)) + shortage

    def yearly_rent(self, cars: int) -> float:
        """Of so many cars: those that the pool owns first, then like its leased ones."""
        owned, rent = self._rents
        return 12 * rent * max(0, cars - owned)

    @cached_property
    def _rents(self) -> tuple[int, float]:
        fleet = self.baseline.fleet
        costs = [fleet.cars[at].monthly_cost for at in self.pool.cars.tolist()]
        paid = [cost for cost in costs if cost]
        return costs.count(0), math.fsum(paid) / len(paid) if paid else usual_rent(fleet)

    @cached_property
    def by_month(self) -> Months:
        """The year's count, and fewer in the months that can spare them at no real loss."""
        scenario, ticks = self.scenario, self._month_ticks
        if scenario.each_month or not scenario.service:
            return monthly_cars(self.years, ticks, exactly(scenario.service), np.full(12, np.inf))
        share = self.queue.share(self.cars) if scenario.shortage_cost else scenario.service
        loss = Fraction(f"{min(MOST_QUIET_LOSS, QUIET_LOSS * (1 - share)):.9f}")
        most = np.maximum(
            self.cars, self._still_out(ticks[:-1]) if self._fall < 1 else np.zeros(12)
        )
        return monthly_cars(self.years, ticks, 1 - loss, most)

    def months_with(self, cars: Ints) -> Months:
        """Simulate the year with so many cars in service in each month."""
        return serve_months(self.years, self._month_ticks, cars)

    @property
    def _month_ticks(self) -> Ints:
        return np.asarray((self.edges - self.edges[0]) * TICKS, np.int64)

    def _still_out(self, ticks: Ints) -> Floats:
        """The cars that left before the year, and cannot go back until they are home."""
        draws = self.years.draws
        back = np.where(draws.arrival < 0, draws.arrival + draws.cycle, 0)
        return np.floor([np.median((back > tick).sum(axis=1)) for tick in ticks.tolist()])

    @property
    def monthly_loads(self) -> Floats:
        if not self.forecast:
            return self.by_month.orders
        return np.asarray(self.expected(self.months).loads.sum(axis=0) * (1 + self.scenario.growth))


def usual_rent(fleet: Fleet) -> float:
    """A month's, for a car where the pool's own tell nothing. 0 if nothing does."""
    return fleet.mean_monthly_cost or min((each.monthly_cost for each in fleet.offers), default=0)


def make_queue(draws: Draws, scenario: Scenario) -> Queue:
    return Queue(draws, int(exactly(scenario.grace) * TICKS), loses=bool(scenario.shortage_cost))


def cars_out(day: Floats, days: Floats) -> Ints:
    """At the end of each of these ship dates."""
    back = np.sort(np.round(day + days, 2))
    return np.sort(day).searchsorted(day, "right") - back.searchsorted(day, "right")
