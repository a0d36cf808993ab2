"""One pool's need: a low and a high count, and the count between them to act on.

Whatever the data cannot tell only widens that range. `within` is the one rule that picks from it.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fleet.arrays import Floats, Ints
from fleet.sizing.needs import capacity
from fleet.sizing.needs.doubts import often_no_spare
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.trial import Trial, cars_out
from fleet.sizing.needs.work.pools import Pool, whole_cars, with_reserve
from fleet.sizing.needs.work.turns import Kind, Turn


def within(today: ArrayLike, low: ArrayLike, high: ArrayLike) -> Floats:
    """Keep what you have, as far as the range allows."""
    return np.asarray(np.minimum(np.maximum(today, low), high), float)


class Monthly(NamedTuple):
    """The need month by month, with the reserve: of one pool, or with a row for each."""

    cars: Ints  # the count to act on
    sure: Ints  # those of them that no named doubt could free
    loads: Floats


@dataclass(frozen=True, eq=False)
class Range:
    """The counts that one pool could need in one year, with the reserve."""

    plain: Trial  # with no turn taken
    turns: tuple[Turn, ...]
    own: int  # the cars that are surely in the pool now
    borrows: int  # cars of other pools that carried its loads

    def reading(self, raising: bool) -> Trial:
        return self._taking([turn for turn in self.turns if turn.raises == raising])

    def _taking(self, turns: list[Turn]) -> Trial:
        past = self.plain.months.stop > self.plain.baseline.forecast_months
        taken = frozenset(
            turn
            for turn in turns
            if turn.kind != "cycle" and (past or turn.kind != "beyond-forecast")
        )
        if taken not in self._trials:
            self._trials[taken] = replace(self.plain, turns=taken)
        return self._trials[taken]

    @cached_property
    def _trials(self) -> dict[frozenset[Turn], Trial]:
        return {frozenset(): self.plain}

    @cached_property
    def upper(self) -> Trial:
        """The reading that takes the most cars."""
        return max(self.reading(True), self.reading(False), key=lambda trial: trial.cars)

    def _reserved(self, cars: int) -> int:
        return with_reserve(cars, self.plain.scenario.reserve)

    @cached_property
    def ran(self) -> Trial:
        """The last 12 months again."""
        scenario = self.plain.scenario.as_it_ran()
        return replace(self.reading(True), scenario=scenario, year=0, follows_forecast=False)

    @cached_property
    def growth(self) -> float:
        """The work ahead over that of the last 12 months, on the whole or at its peak."""
        ahead, ran = self.reading(True), self.ran
        if not ran.load:
            return 1
        if not ahead.forecast:
            return round(ahead.load / ran.load, 9)
        return round(max(ahead.load / ran.load, ahead.busiest_load / ran.busiest_load), 9)

    @cached_property
    def today(self) -> int:
        """Today's cars, scaled by the growth."""
        return whole_cars(self.own * self.growth)

    @cached_property
    def has_no_low_end(self) -> bool:
        """The cycles are the cars' own days, so any fleet looks needed."""
        return any(turn.kind == "cycle" for turn in self.turns) and self.reading(False).load > 0

    @cached_property
    def low_by_doubts(self) -> int:
        lower = self.reading(False)
        low = self._reserved(min(lower.cars, self.upper.cars))
        return min(low, int(self._at_work(np.array(lower.load)))) if self.has_no_low_end else low

    def _at_work(self, out: Floats) -> Ints:
        """With no low end: the cars out on a mean day, but no more than have been running."""
        ran = self.reading(False)
        cars = np.unique(ran.baseline.fleet.shipments.car[ran.pool.rows[ran.orders.at]])
        return np.minimum(np.floor(out + 1e-6), whole_cars(len(cars) * self.growth)).astype(
            np.int64
        )

    @cached_property
    def got_by(self) -> float:
        """The cars with which a pool kept its schedule, and those that the question adds.

        The model can ask for more than that, though the history shows that they were enough.
        """
        trial = self.reading(False)
        scenario = replace(trial.scenario, growth=0)
        again = replace(trial, scenario=scenario, year=0, follows_forecast=False)
        if not again.orders.steady or again.orders.period < again.cycles.means.max():
            return math.inf
        again = trial if scenario == trial.scenario and not trial.forecast else again
        most_out = int(cars_out(again.orders.day, again.held).max(initial=0))
        had = min(most_out, max(self.own, most_out - self.borrows))
        return self._reserved(had + max(0, trial.cars - again.cars))

    @cached_property
    def held_back(self) -> bool:
        silent = frozenset(turn for turn in self.turns if turn.kind == "silent")
        ran = replace(self.ran, turns=silent)
        key = ("held back", ran.pool.name, ran.scenario)
        return ran.baseline.once(key, lambda: often_no_spare(ran))

    @cached_property
    def low(self) -> int:
        return int(min(self.low_by_doubts, self.got_by))

    @property
    def modelled(self) -> int:
        """The high end, before any orders that were held back."""
        return self._reserved(self.upper.cars)

    @cached_property
    def high(self) -> int:
        return max(self.modelled, self.today) if self.held_back else self.modelled

    def pick(self, lent: int = 0) -> int:
        """The count to act on. Today's cars are not worked out where they cannot matter."""
        if self.low == self.high:
            return self.high
        return int(within(self.today + lent, self.low, self.high))

    def low_by(self, kind: Kind) -> int | None:
        """The count if the doubts of this kind alone turn out well. None if nothing tells."""
        if kind == "cycle":
            return None
        trial = self._taking([turn for turn in self.turns if turn.raises != (turn.kind == kind)])
        return self._reserved(min(trial.cars, self.upper.cars))

    def by_month(self) -> tuple[Ints, Ints, Ints]:
        """The low end, that which the named doubts alone give, and the high end."""
        ends = [self.reading(raising).by_month.cars.tolist() for raising in (False, True)]
        reserved = np.array([[self._reserved(cars) for cars in each] for each in ends])
        low, high = reserved.min(axis=0), reserved.max(axis=0)
        if self.high > self.modelled > 0:
            high = np.maximum(high, np.minimum(-(-high * self.high // self.modelled), self.high))
        sure = low
        if self.has_no_low_end:
            low, sure = np.minimum(low, self._at_work(self.reading(False).by_month.out)), 0 * low
        if self.low < self.low_by_doubts:
            low = np.minimum(low, self.low)
        return low, sure, high


@dataclass(frozen=True, eq=False)
class Need:
    """What one pool is to have in the year ahead."""

    pool: Pool
    range: Range
    cars: int  # the count to act on
    lent: int = 0  # other pools' spare cars that it has been using
    lends: bool = False  # to a pool that counts on it, so none of its months is quiet
    standby: int = 0  # spare cars to hold until a lane's future is known
    unlisted: int = 0  # the cars in doubt that it counts on

    @property
    def scenario(self) -> Scenario:
        return self.range.plain.scenario

    @property
    def cars_low(self) -> int | None:
        return None if self.range.has_no_low_end else self.range.low

    @property
    def cars_high(self) -> int:
        return self.range.high

    @property
    def level(self) -> int:
        return min(self.range.reading(False).level, self.range.upper.level, self.cars)

    @cached_property
    def room(self) -> capacity.Room:
        return capacity.pool_room(self.range.upper)

    @cached_property
    def litres_a_car(self) -> float:
        """From the room that has carried the loads so far, up to the mean order."""
        order, fleet = capacity.mean_order(self.range.upper), self.range.plain.baseline.fleet
        if not len(self.pool.cars):
            return order
        own = np.sort(self.room.of_cars(fleet, self.pool.cars))[::-1][: max(self.cars, 1)]
        return float(within(own.mean(), order * capacity.least_share(self.range.ran), order))

    @property
    def litres(self) -> int:
        room = self.cars * self.litres_a_car
        if self.scenario.service:
            return whole_cars(room)
        level = capacity.level_litres(self.range.upper) * (1 + self.scenario.reserve)
        return whole_cars(min(level, room) if self.cars < self.cars_high else level)

    @property
    def years(self) -> int:
        """That can differ. The last of them repeats."""
        return self.range.plain.baseline.years if self.range.plain.forecast else 1

    def in_year(self, year: int) -> "Need":
        if year and year not in self._later:
            counts = replace(self.range, plain=replace(self.range.plain, year=year))
            cars = counts.pick(self.lent)
            self._later[year] = replace(self, range=counts, cars=cars)
        return self._later[year] if year else self

    @cached_property
    def _later(self) -> dict[int, "Need"]:
        return {}

    def by_month(self, months: int) -> Monthly:
        """By the same rule as the year."""
        years = map(self.in_year, range(min(self.years, math.ceil(months / 12))))
        today, low, sure, high, loads = np.hstack([year._months for year in years])
        end = self.range.plain.baseline.forecast_months
        if any(turn.kind == "beyond-forecast" for turn in self.range.turns) and end < len(today):
            today[end:] = within(today, low, high)[end - 1]  # the cars that she will have then
        cars, month = within(today, low, high), np.arange(months)
        month = np.where(month < len(cars), month, len(cars) - 12 + month % 12)
        cars, sure = np.array([cars, np.minimum(sure, cars)], np.int64)[:, month]
        return Monthly(cars, sure, loads[month])

    @cached_property
    def _months(self) -> Floats:
        """Rows of today's cars, the range's three ends, and the loads."""
        low, sure, high = self.range.by_month()
        if self.lends:
            sure = np.where(sure < high, sure, self.cars)
            low, high = np.maximum(low, self.cars), np.maximum(high, self.cars)
        today = np.full(12, float(self.cars + self.standby))
        if self.range.plain.forecast:
            today = np.ceil(np.round(today * high / max(1, self.cars_high), 6))
        return np.array([today, low, sure, high, self.range.upper.monthly_loads])
