"""The rule that picks a pool's car count for one year: keep today's cars, if the data allows it.

A pool is a group of lanes that share cars. Its data may leave *doubts*, such as whether the days
at the plant are work or waiting, and an `Assumption` is one way in which a doubt may turn out.
So the pool is simulated on two *readings* of its data: one with every assumption that lowers the
need, and one with every assumption that raises it. Each reading gives two needs:

- the plain need, for a year like the last, or for the forecast as written;
- the safe need, which adds a margin for a year that differs.

A reading's count is today's cars, brought within those two. So the margin keeps cars and leases
none. The count to act on is today's cars again, brought within the two readings' counts.

For example, with needs of 40 and 43 on the low reading, and 50 and 54 on the high one, a pool of
38 cars gets 40, a pool of 47 keeps its 47, and a pool of 60 keeps 54.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fleet.arrays import Flags, Floats, Ints
from fleet.sizing.needs.doubts import often_no_spare
from fleet.sizing.needs.pool_model import PoolModel, cars_out
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.tuning import QUICKEST_LOADING_DAYS
from fleet.sizing.needs.work.assumptions import Assumption, DoubtKind
from fleet.sizing.needs.work.pools import in_service, whole_cars, with_reserve


def within(today: ArrayLike, low: ArrayLike, high: ArrayLike) -> Floats:
    """Return `today`, raised to `low` if it is under that, and cut to `high` if it is over."""
    return np.asarray(np.minimum(np.maximum(today, low), high), float)


class MonthlyRange(NamedTuple):
    """One pool's lowest and highest count in each month of a year."""

    low: Ints
    sure: Ints  # the cars that no doubt could free, which may be signed for long
    high: Ints


@dataclass(frozen=True, eq=False)
class Range:
    """The counts that one pool could need in one year. All include the reserve for the shop."""

    base: PoolModel  # the data taken at its word
    assumptions: tuple[Assumption, ...]  # the ways in which its doubts may turn out
    own: int  # the cars that are surely in the pool now
    borrows: int  # cars of other pools that carried its loads
    unlisted: int = 0  # cars that ran in it lately, but that the lease list lacks
    lent: int = 0  # the borrowed cars that their own pools can spare
    given: int = 0  # its own cars that another pool would otherwise have to lease

    @property
    def scenario(self) -> Scenario:
        return self.base.scenario

    # The count to act on, and the two ends of its range.

    @cached_property
    def count(self) -> int:
        """Today's cars, brought within the low and the high end."""
        if self.low == self.high:
            return self.high
        return int(within(self.today, self.low, self.high))

    @cached_property
    def today(self) -> int:
        """The cars that the pool has. Where the margin is leased, they grow with the work."""
        cars = self.own
        if self.has_no_low_end:
            cars += self.unlisted  # nothing shows that the work could be done without them
        if self.scenario.leases_margin:
            return whole_cars(cars * self.growth) + self.lent
        return cars + self.lent - self.given

    @cached_property
    def low(self) -> int:
        """The low end: the low reading's count, or fewer if fewer cars kept a fixed schedule."""
        return int(min(self.low_by_doubts, self.got_by))

    @cached_property
    def high(self) -> int:
        """The high end: the high reading's count, or all the cars of a pool that ran full."""
        if self.held_back:
            return max(self.high_by_doubts, self.own_grown)
        return self.high_by_doubts

    @cached_property
    def low_by_doubts(self) -> int:
        """The count if every doubt turns out low."""
        return min(self.count_for(self.lowest), self.high_by_doubts)

    @cached_property
    def high_by_doubts(self) -> int:
        """The count if every doubt turns out high."""
        return self.count_for(self.upper)

    def low_by(self, kind: DoubtKind) -> int | None:
        """Return the count if the doubts of this kind turn out low, and all others high.

        Return None for a wait hidden in whole cycles, since the data gives no low end for that.
        """
        if kind == "cycle":
            return None
        lowering = [assumption for assumption in self._lowering if assumption.kind == kind]
        raising = [assumption for assumption in self._raising if assumption.kind != kind]
        return min(self.count_for(self._assuming(lowering + raising)), self.high_by_doubts)

    @property
    def loading_days(self) -> float | None:
        """The loading time of the low reading, or None if the days at the plant are in no doubt."""
        for assumption in self.assumptions:
            if assumption.kind == "dwell":
                return assumption.loading_days
        return None

    def leasing_on_no_guess(self) -> "Range":
        """Return a range that adds no car on the strength of a guessed loading time.

        If even the low end is above today's cars, it is found again with the quickest loading.
        """
        if (self.loading_days or 0) <= QUICKEST_LOADING_DAYS or self.low <= self.today:
            return self
        assumptions = list(self.assumptions)
        for number, assumption in enumerate(assumptions):
            if assumption.kind == "dwell":
                assumptions[number] = replace(assumption, loading_days=QUICKEST_LOADING_DAYS)
        return replace(self, assumptions=tuple(assumptions))

    # The count of one reading.

    def count_for(self, reading: PoolModel) -> int:
        """Return today's cars, brought within a reading's plain need and its safe need."""
        safe = self.safe_need(reading)
        if self.scenario.leases_margin or self.today >= safe:
            return safe
        return max(self.today, self.plain_need(reading))

    def safe_need(self, reading: PoolModel) -> int:
        """Return the cars for a year that may differ from the last, or from the forecast."""
        return self._with_reserve(reading.cars)

    def plain_need(self, reading: PoolModel) -> int:
        """Return the cars for a year like the last, or for the forecast as written."""
        return self._with_reserve(min(reading.without_margin.cars, reading.cars))

    def promised(self, reading: PoolModel) -> PoolModel:
        """Return the reading that the service level is promised on. Only a leased margin counts."""
        if self.scenario.leases_margin:
            return reading
        return reading.without_margin

    def promised_need(self, reading: PoolModel) -> int:
        """Return the need up to which cars are leased."""
        if self.scenario.leases_margin:
            return self.safe_need(reading)
        return self.plain_need(reading)

    def _with_reserve(self, cars: int) -> int:
        return with_reserve(cars, self.scenario.reserve)

    # The readings.

    @property
    def _lowering(self) -> list[Assumption]:
        return [assumption for assumption in self.assumptions if not assumption.raises]

    @property
    def _raising(self) -> list[Assumption]:
        return [assumption for assumption in self.assumptions if assumption.raises]

    @cached_property
    def lowest(self) -> PoolModel:
        """The reading with every assumption that lowers the need."""
        return self._assuming(self._lowering)

    @cached_property
    def lowered(self) -> PoolModel:
        """The lowest reading for which the data gives a figure: whole cycles stay as they ran."""
        return self._assuming(
            assumption for assumption in self._lowering if assumption.kind != "cycle"
        )

    @cached_property
    def raised(self) -> PoolModel:
        """The reading with every assumption that raises the need."""
        return self._assuming(self._raising)

    @cached_property
    def upper(self) -> PoolModel:
        """The reading that takes the most cars. What lowers the mean can still raise a peak."""
        return max(self.raised, self.lowered, key=lambda reading: reading.cars)

    @cached_property
    def as_it_ran(self) -> PoolModel:
        """The last 12 months again, with none of the changes that the question makes."""
        scenario = self.scenario.as_it_ran()
        return replace(self.raised, scenario=scenario, year=0, follows_forecast=False)

    def _assuming(self, assumptions: Iterable[Assumption]) -> PoolModel:
        """Return the reading that makes those of these assumptions which bear on its year."""
        made = set(assumptions)
        if self.base.months.stop <= self.base.baseline.forecast_months:
            made = {assumption for assumption in made if assumption.kind != "beyond-forecast"}
        return self.base.assuming(frozenset(made))

    # What the history adds to the simulation.

    @property
    def has_no_low_end(self) -> bool:
        """Whether the data has only whole cycles, waiting and all, so the low end is a guess."""
        return self.lowest.assumes("cycle") and self.lowered.mean_cars_out > 0

    @cached_property
    def growth(self) -> float:
        """The work ahead over that of the last 12 months, on the whole or at its peak."""
        ahead, before = self.raised, self.as_it_ran
        if not before.mean_cars_out:
            return 1
        growth = ahead.mean_cars_out / before.mean_cars_out
        if ahead.forecast:
            growth = max(growth, ahead.busiest_cars_out / before.busiest_cars_out)
        return round(growth, 9)

    @cached_property
    def own_grown(self) -> int:
        """The pool's own cars, scaled by the growth."""
        return whole_cars(self.own * self.growth)

    @cached_property
    def got_by(self) -> float:
        """The cars with which the pool kept a fixed schedule, plus those that the question adds.

        The simulation can ask for more, though the history shows that they were enough. With no
        fixed schedule there is no such limit, and this is infinite.
        """
        ahead = self.lowered
        scenario = replace(ahead.scenario, growth=0)
        before = ahead
        if scenario != ahead.scenario or ahead.forecast:
            before = replace(ahead, scenario=scenario, year=0, follows_forecast=False)
        saw_a_whole_cycle = before.orders.period >= before.cycles.means.max()
        if not before.orders.steady or not saw_a_whole_cycle:
            return math.inf
        most_out = int(cars_out(before.orders.day, before.order_cycles).max(initial=0))
        # Borrowed cars may be wanted at home, so they count only as far as the pool has its own.
        had = min(most_out, max(self.own, most_out - self.borrows))
        return self._with_reserve(had + max(0, ahead.cars - before.cars))

    @cached_property
    def held_back(self) -> bool:
        """Whether the pool so often had no car to spare that it may have made orders wait."""
        # A closed lane and a hidden wait would both make a pool look fuller than it is.
        taken = frozenset(
            assumption for assumption in self.assumptions if assumption.kind in ("silent", "dwell")
        )
        before = replace(self.as_it_ran, assumptions=taken)
        key = ("held back", before.pool.name, before.scenario)
        return before.baseline.cached(key, lambda: often_no_spare(before))

    # Month by month.

    def by_month(self) -> MonthlyRange:
        """Return the range in each month, by the same rule as for the year."""
        counts = np.array(
            [self._monthly_count_for(self.lowest), self._monthly_count_for(self.raised)]
        )
        low, high = counts.min(axis=0), counts.max(axis=0)
        if self.high > self.high_by_doubts > 0:  # every month may have held orders back
            scaled = np.ceil(high * self.high / self.high_by_doubts).astype(np.int64)
            high = np.maximum(high, np.minimum(scaled, self.high))
        sure = low
        if self.low < self.low_by_doubts:
            low = np.minimum(low, self.low)
        return MonthlyRange(low, sure, high)

    def _monthly_count_for(self, reading: PoolModel) -> Ints:
        """Return today's cars, brought within each month's plain need and its safe need."""
        safe = self._monthly_need(reading)
        if self.scenario.leases_margin or self.today >= safe.max():
            return safe
        plain = self._monthly_need(reading.without_margin)
        quiet_but_short = (plain < plain.max()) & (plain > self.today)
        if quiet_but_short.any():
            plain = np.where(quiet_but_short & self._today_is_enough(reading), self.today, plain)
        return within(self.today, plain, safe).astype(np.int64)

    def _today_is_enough(self, reading: PoolModel) -> Flags:
        """Mark the months in which today's cars keep the service level.

        A quiet month's need is set for more than that level, so that the year keeps it. That is a
        reason to keep a car, and none to lease one months before the busy time.
        """
        cars = np.full(12, in_service(self.today, self.scenario.reserve))
        months = reading.without_margin.months_with(cars)
        # With fewer cars than are out on average, a month only passes its backlog on.
        return (months.on_time >= self.scenario.service * months.orders) & (cars >= months.out)

    def _monthly_need(self, reading: PoolModel) -> Ints:
        """Return the cars that the simulation asks for in each month, with the reserve."""
        return np.array([self._with_reserve(cars) for cars in reading.by_month.cars.tolist()])
