"""What one pool is to have: its cars for the year and for each month, and their capacity."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.sizing.needs import capacity
from fleet.sizing.needs.need_range import MonthlyRange, Range, within
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.work.pools import Pool, whole_cars


class Monthly(NamedTuple):
    """The need month by month, with the reserve: of one pool, or with a row for each."""

    cars: Ints  # the count to act on
    sure: Ints  # those of them that no named doubt could free
    loads: Floats


@dataclass(frozen=True, eq=False)
class Need:
    """What one pool is to have in one year."""

    pool: Pool
    range: Range
    cars: int  # the count to act on
    lends: bool = False  # to a pool that counts on it, so none of its months is quiet
    standby: int = 0  # spare cars to hold until a lane's future is known
    unlisted: int = 0  # the cars in doubt that it counts on

    @property
    def scenario(self) -> Scenario:
        return self.range.scenario

    @property
    def cars_low(self) -> int | None:
        return None if self.range.has_no_low_end else self.range.low

    @property
    def cars_high(self) -> int:
        return self.range.high

    @property
    def cars_without_doubt(self) -> int:
        """The count with every doubt at its low end, if the data gives one."""
        if self.range.has_no_low_end:
            return self.cars
        if self.range.held_back:
            return self.cars_plain  # the rest is kept for the orders that may have waited
        return min(self.cars, self.range.low_by_doubts)

    @property
    def cars_plain(self) -> int:
        """The same count without the cars that are only kept as a margin."""
        if self.range.has_no_low_end:
            return self.cars
        promised = self.range.promised_need(self.range.lowest)
        return min(self.cars, self.range.low_by_doubts, promised)

    @property
    def cars_safe(self) -> int:
        """The same count with the whole margin."""
        if self.range.has_no_low_end:
            return self.cars
        return self.range.safe_need(self.range.lowest)

    @property
    def level(self) -> int:
        """The cars that would do if orders came evenly."""
        return min(self.range.lowered.level, self.range.upper.level, self.cars)

    @cached_property
    def room(self) -> capacity.Room:
        return capacity.pool_room(self.range.upper)

    @cached_property
    def litres_a_car(self) -> float:
        """The capacity that each car must bring: that of the pool's own, up to the mean order."""
        order = capacity.mean_order(self.range.upper)
        if not len(self.pool.cars):
            return order
        capacities = self.room.of_cars(self.range.base.baseline.fleet, self.pool.cars)
        largest = np.sort(capacities)[::-1][: max(self.cars, 1)]
        least = order * capacity.least_share(self.range.as_it_ran)
        return float(within(largest.mean(), least, order))

    @property
    def litres(self) -> int:
        """The capacity that all the pool's cars must bring together."""
        of_cars = self.cars * self.litres_a_car
        if self.scenario.service:
            return whole_cars(of_cars)
        level = capacity.level_litres(self.range.upper) * (1 + self.scenario.reserve)
        if self.cars < self.cars_high:
            return whole_cars(min(level, of_cars))
        return whole_cars(level)

    @property
    def years(self) -> int:
        """The number of years whose needs can differ. Later years repeat the last."""
        return self.range.base.baseline.years if self.range.base.forecast else 1

    def in_year(self, year: int) -> "Need":
        """Return the same pool's need in a year ahead. The first is year 0."""
        if year == 0:
            return self
        if year not in self._later_years:
            later = replace(self.range, base=replace(self.range.base, year=year))
            self._later_years[year] = replace(self, range=later, cars=later.count)
        return self._later_years[year]

    @cached_property
    def _later_years(self) -> dict[int, "Need"]:
        return {}

    def by_month(self, months: int) -> Monthly:
        """Return the count for each of so many months: today's cars, within that month's range."""
        years = [self.in_year(year) for year in range(min(self.years, math.ceil(months / 12)))]
        low, sure, high = np.hstack([year._monthly_range for year in years])
        today = np.hstack([year._monthly_today() for year in years])
        loads = np.hstack([year.range.upper.monthly_loads for year in years])

        cars = within(today, low, high)
        end = self.range.base.baseline.forecast_months
        if any(assumption.kind == "beyond-forecast" for assumption in self.range.assumptions):
            # Past the forecast, the cars to keep are those that she will have when it ends.
            cars[end:] = within(cars[min(end, len(cars)) - 1], low[end:], high[end:])

        month = np.arange(months)
        month = np.where(month < len(cars), month, len(cars) - 12 + month % 12)
        counts = cars.astype(np.int64)
        return Monthly(counts[month], np.minimum(sure, counts)[month], loads[month])

    @cached_property
    def _monthly_range(self) -> MonthlyRange:
        low, sure, high = self.range.by_month()
        if not self.lends:
            return MonthlyRange(low, sure, high)
        sure = np.where(sure < high, sure, self.cars)
        return MonthlyRange(np.maximum(low, self.cars), sure, np.maximum(high, self.cars))

    def _monthly_today(self) -> Floats:
        """Return the cars to keep in each month, as far as its range allows."""
        if not self.scenario.leases_margin:
            return np.full(12, float(self.range.today + self.standby))
        cars = np.full(12, float(self.cars + self.standby))
        if not self.range.base.forecast:
            return cars
        # They have grown with the work, so they follow the forecast's months too.
        cars *= self._monthly_range.high / max(1, self.cars_high)
        return np.asarray(np.ceil(cars.round(6)))
