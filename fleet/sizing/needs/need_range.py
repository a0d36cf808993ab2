"""The rule that picks a pool's car count for one year: keep today's cars, if the data allows it.

A pool is a group of lanes that share cars. Its data may leave *doubts*, such as whether the days at
the plant are work or waiting. An `Assumption` is one way in which a doubt may turn out, and a
*reading* is a `PoolModel`: the pool, simulated under some of those assumptions. The low reading
makes every assumption that lowers the need, and the high one every assumption that raises it. Each
reading gives two needs:

- the plain need, for a year like the last, or for the forecast as written;
- the safe need, which adds a *margin* for a year that differs.

A reading's count is today's cars, brought within those two. So the margin keeps cars and leases
none. The count to act on is today's cars again, brought within the two readings' counts.

For example, with needs of 40 and 43 on the low reading, and 50 and 54 on the high one, a pool of 38
cars gets 40, a pool of 47 keeps its 47, and a pool of 60 keeps 54.

If the user asks to lease the margin too (`Scenario.leases_margin`), a reading's count is simply its
safe need. The history can also widen the range: see `Range.schedule_limit` and `Range.held_back`.

These kinds of assumption have rules of their own here:

- "dwell": the days at the plant are mostly a car's wait for an order, and loading is quick;
- "cycle": such a wait is somewhere in cycles (the days for which a load holds a car) of which only
  the total is known, so nothing shows how long it is;
- "silent": a lane that has not shipped for months has closed;
- "beyond-forecast": the forecast's last level lasts past its end.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fleet.arrays import Flags, Floats, Ints
from fleet.sizing.needs.pool_model import PoolModel, cars_out
from fleet.sizing.needs.ran_full import often_no_spare
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.tuning import QUICKEST_LOADING_DAYS
from fleet.sizing.needs.work.assumptions import Assumption, DoubtKind
from fleet.sizing.needs.work.pools import in_service, whole_cars, with_reserve


def within(today: ArrayLike, low: ArrayLike, high: ArrayLike) -> Floats:
    """Return `today`, raised to `low` if it is under that, and cut to `high` if it is over."""
    return np.asarray(np.minimum(np.maximum(today, low), high), float)


def _without_growth_or_forecast(reading: PoolModel) -> PoolModel:
    """Return a reading for the last 12 months' volume. The user's other what-ifs stay."""
    scenario = replace(reading.scenario, growth=0)
    if scenario == reading.scenario and not reading.forecast:
        return reading  # which saves simulating it again
    return replace(reading, scenario=scenario, year=0, follows_forecast=False)


class MonthlyRange(NamedTuple):
    """One pool's lowest and highest count in each month of a year."""

    low: Ints
    # The cars that are needed however the doubts turn out, and so may go on long leases. This is
    # `low` before `Range.schedule_limit` cuts it.
    sure: Ints
    high: Ints


@dataclass(frozen=True, eq=False)
class Range:
    """The counts that one pool could need in one year.

    All include the *reserve*, which is a share of extra cars for those in the repair shop.
    `spare_cars.py` sets `borrowed` and `given_up`, once every pool has been sized alone.
    """

    base: PoolModel  # the reading that makes no assumption
    assumptions: tuple[Assumption, ...]  # the ways in which the pool's doubts may turn out
    own: int  # the cars that are surely in the pool now
    used_from_others: int  # cars that have carried its loads, but are now in other pools
    unlisted: int = 0  # cars that ran in it lately, but are not on the lease list and may be gone
    borrowed: int = 0  # other pools' spare cars that it counts on, having used them before
    given_up: int = 0  # own cars that it does not keep, so that another pool need not lease

    @property
    def scenario(self) -> Scenario:
        return self.base.scenario

    # The count to act on, and the two ends of its range.

    @cached_property
    def count(self) -> int:
        """The count to act on: today's cars, brought within the low and the high end."""
        if self.low == self.high:
            return self.high
        return int(within(self.today, self.low, self.high))

    @cached_property
    def today(self) -> int:
        """The cars that the pool has to start from, with those that it borrows or gives up.

        Where the margin is leased they are scaled by the growth, so that the pool stays as well
        stocked as it is now: 50 cars count as 55 if the work grows by a tenth.
        """
        cars = self.own
        if self.has_no_low_end:
            cars += self.unlisted  # nothing shows that the work could be done without them
        if self.scenario.leases_margin:
            return whole_cars(cars * self.growth) + self.borrowed
        return cars + self.borrowed - self.given_up

    @cached_property
    def low(self) -> int:
        """The low end: the low reading's count, or fewer if fewer cars kept a fixed schedule."""
        return int(min(self.low_by_doubts, self.schedule_limit))

    @cached_property
    def high(self) -> int:
        """The high end: the high reading's count, or all the pool's cars if `held_back`."""
        if self.held_back:
            return max(self.high_by_doubts, self.own_with_growth)
        return self.high_by_doubts

    @cached_property
    def low_by_doubts(self) -> int:
        """The count if every doubt turns out low."""
        return min(self.count_for(self.low_reading), self.high_by_doubts)

    @cached_property
    def high_by_doubts(self) -> int:
        """The count if every doubt turns out high."""
        return self.count_for(self.high_reading)

    def low_by(self, kind: DoubtKind) -> int | None:
        """Return the count if the doubts of this kind turn out low, and all others high.

        That shows how many cars hang on this kind alone. Return None for the kind "cycle", since
        the data gives no low end for that.
        """
        if kind == "cycle":
            return None
        lowering = [assumption for assumption in self._lowering if assumption.kind == kind]
        raising = [assumption for assumption in self._raising if assumption.kind != kind]
        return min(self.count_for(self._assuming(lowering + raising)), self.high_by_doubts)

    @property
    def loading_days(self) -> float | None:
        """The days that the "dwell" assumption gives to loading, or None if there is none."""
        for assumption in self.assumptions:
            if assumption.kind == "dwell":
                return assumption.loading_days
        return None

    def without_leasing_on_a_guess(self) -> "Range":
        """Return a range that adds no car on the strength of a guessed loading time.

        The low reading guesses that loading takes up to 3 days. If even that asks for more cars
        than the pool has, the guess becomes 1 day, which no plant beats. Cars that are still
        lacking then are surely needed.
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
        """Return the cars for a year like the last, or for the forecast as written.

        The two needs are simulated apart, so this one is capped at the safe need.
        """
        return self._with_reserve(min(reading.without_margin.cars, reading.cars))

    def promised(self, reading: PoolModel) -> PoolModel:
        """Return the simulation in which the count must keep the service level.

        That is the reading with its margin if the margin is leased, and else without.
        """
        if self.scenario.leases_margin:
            return reading
        return reading.without_margin

    def promised_need(self, reading: PoolModel) -> int:
        """Return the need that a pool with too few cars leases up to."""
        if self.scenario.leases_margin:
            return self.safe_need(reading)
        return self.plain_need(reading)

    def _with_reserve(self, cars: int) -> int:
        return with_reserve(cars, self.scenario.reserve)

    # The readings. As a rule, `lowered` is the same as `low_reading`, and `raised` the same as
    # `high_reading`.

    @property
    def _lowering(self) -> list[Assumption]:
        return [assumption for assumption in self.assumptions if not assumption.raises_need]

    @property
    def _raising(self) -> list[Assumption]:
        return [assumption for assumption in self.assumptions if assumption.raises_need]

    @cached_property
    def low_reading(self) -> PoolModel:
        """The low reading, with every assumption that lowers the need."""
        return self._assuming(self._lowering)

    @cached_property
    def lowered(self) -> PoolModel:
        """The low reading without the "cycle" assumption, whose figure is only a guess."""
        return self._assuming(
            assumption for assumption in self._lowering if assumption.kind != "cycle"
        )

    @cached_property
    def raised(self) -> PoolModel:
        """The reading with every assumption that raises the need."""
        return self._assuming(self._raising)

    @cached_property
    def high_reading(self) -> PoolModel:
        """The high reading: `raised`, unless `lowered` turns out to take more cars.

        That can happen, since an assumption that lowers the mean can still raise a peak.
        """
        return max(self.raised, self.lowered, key=lambda reading: reading.cars)

    @cached_property
    def as_it_ran(self) -> PoolModel:
        """`raised` for the last 12 months again: no forecast, and none of the user's what-ifs."""
        scenario = self.scenario.as_it_ran()
        return replace(self.raised, scenario=scenario, year=0, follows_forecast=False)

    def _assuming(self, assumptions: Iterable[Assumption]) -> PoolModel:
        """Return the reading that makes these assumptions.

        "beyond-forecast" is left out for a year that the forecast covers to its end.
        """
        made = set(assumptions)
        if self.base.months.stop <= self.base.baseline.forecast_months:
            made = {assumption for assumption in made if assumption.kind != "beyond-forecast"}
        return self.base.assuming(frozenset(made))

    # What the history adds to the simulation.

    @property
    def has_no_low_end(self) -> bool:
        """Whether the low end is a mere guess: the pool has work, and the "cycle" doubt."""
        return self.low_reading.assumes("cycle") and self.lowered.mean_cars_out > 0

    @cached_property
    def growth(self) -> float:
        """The work ahead as a multiple of the last 12 months': 1.1 is a tenth more.

        Work is measured in cars out on a mean day. A forecast can sharpen the season, so with one
        the busiest three months are compared too, and the larger ratio counts.
        """
        ahead, before = self.raised, self.as_it_ran
        if not before.mean_cars_out:
            return 1
        growth = ahead.mean_cars_out / before.mean_cars_out
        if ahead.forecast:
            growth = max(growth, ahead.busiest_cars_out / before.busiest_cars_out)
        return round(growth, 9)

    @cached_property
    def own_with_growth(self) -> int:
        """The pool's own cars, scaled by the growth."""
        return whole_cars(self.own * self.growth)

    @cached_property
    def schedule_limit(self) -> float:
        """The most that the low end may be for a pool that kept a fixed schedule, else infinity.

        The simulation draws cycles at random, and so can ask for more cars than the schedule ever
        took. Say that 20 cars kept it, while the simulation asks 22 for the same work, and 25 with
        the user's growth or forecast. The limit is then 20 + (25 - 22), plus the reserve.
        """
        ahead = self.lowered
        before = _without_growth_or_forecast(ahead)
        saw_a_whole_cycle = before.orders.period >= before.cycles.means.max()
        kept_a_schedule = before.orders.steady
        if not kept_a_schedule or not saw_a_whole_cycle:
            return math.inf
        most_out = int(cars_out(before.orders.day, before.order_cycles).max(initial=0))
        # Other pools may want their cars back, so the pool's own must stand in for those.
        did_it_with = min(most_out, max(self.own, most_out - self.used_from_others))
        for_more_work = max(0, ahead.cars - before.cars)
        return self._with_reserve(did_it_with + for_more_work)

    @cached_property
    def held_back(self) -> bool:
        """Whether the pool so often had no car to spare that it may have made orders wait.

        Its shipments may then understate its demand, so none of its cars is called spare.
        """
        # A closed lane's loads, and days that cars only waited, make a pool look fuller than it is.
        easing = frozenset(
            assumption for assumption in self.assumptions if assumption.kind in ("silent", "dwell")
        )
        before = replace(self.as_it_ran, assumptions=easing)
        key = ("held back", before.pool.name, before.scenario)
        return before.baseline.cached(key, lambda: often_no_spare(before))

    # Month by month.

    def by_month(self) -> MonthlyRange:
        """Return the range in each month, by the same rule as for the year."""
        counts = np.array(
            [self._monthly_count_for(self.low_reading), self._monthly_count_for(self.raised)]
        )
        low, high = counts.min(axis=0), counts.max(axis=0)
        if self.high > self.high_by_doubts > 0:
            # `held_back` raised the year's high end, so each month's rises in proportion.
            scaled = np.ceil(high * self.high / self.high_by_doubts).astype(np.int64)
            high = np.maximum(high, np.minimum(scaled, self.high))
        sure = low
        if self.low < self.low_by_doubts:  # `schedule_limit` cut the year's low end
            low = np.minimum(low, self.low)
        return MonthlyRange(low, sure, high)

    def _monthly_count_for(self, reading: PoolModel) -> Ints:
        """Return today's cars, brought within each month's plain need and its safe need."""
        safe = self._monthly_need(reading)
        if self.scenario.leases_margin or self.today >= safe.max():
            return safe
        plain = self._monthly_need(reading.without_margin)
        # `PoolModel.by_month` sizes a quiet month for more than the service level, say 99% for 95%,
        # since the busy months use up the year's late orders. That is a reason to keep a car, but
        # none to lease one months before the busy time.
        quiet_but_short = (plain < plain.max()) & (plain > self.today)
        if quiet_but_short.any():
            plain = np.where(quiet_but_short & self._today_is_enough(reading), self.today, plain)
        return within(self.today, plain, safe).astype(np.int64)

    def _today_is_enough(self, reading: PoolModel) -> Flags:
        """Mark the months in which today's cars keep the service level, with no margin."""
        cars = np.full(12, in_service(self.today, self.scenario.reserve))
        months = reading.without_margin.months_with(cars)
        on_time = months.on_time >= self.scenario.service * months.orders
        # With fewer cars than are out on average, a month only passes its backlog on.
        keeps_up = cars >= months.out
        return on_time & keeps_up

    def _monthly_need(self, reading: PoolModel) -> Ints:
        """Return the cars that the simulation asks for in each month, with the reserve."""
        return np.array([self._with_reserve(cars) for cars in reading.by_month.cars.tolist()])
