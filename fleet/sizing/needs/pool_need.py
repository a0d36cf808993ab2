"""What one pool is to have: its cars for the year and for each month, and their capacity.

A pool is a group of lanes that share cars. Its `Range` (in need_range.py) has the rule that picks
the count: today's cars, brought within the counts for its *doubts* turning out low and high. A
doubt is something that the data cannot tell. The *margin* is the cars for a year that is busier
than the last or than the forecast. By default they are kept if the pool has them, but not leased.
"""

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
    """A need month by month, with the reserve. For a whole fleet, each has a row for each pool."""

    cars: Ints  # the count to act on
    sure: Ints  # the cars that no doubt could free, which may be signed for long
    loads: Floats


@dataclass(frozen=True, eq=False)
class Need:
    """What one pool is to have in one year."""

    pool: Pool
    range: Range
    cars: int  # the count to act on
    lends: bool = False  # another pool counts on borrowing its cars, so it keeps them all year
    standby: int = 0  # spare cars to hold until a lane's future is known
    unlisted: int = 0  # the cars that it counts on, though the lease list lacks them

    @property
    def scenario(self) -> Scenario:
        return self.range.scenario

    @property
    def cars_low(self) -> int | None:
        """The low end of the count's range, or None if the data gives none."""
        if self.range.has_no_low_end:
            return None
        return self.range.low

    @property
    def cars_high(self) -> int:
        return self.range.high

    @property
    def cars_without_doubt(self) -> int:
        """The count less the cars that are only kept for a doubt."""
        if self.range.has_no_low_end:
            return self.cars
        if self.range.held_back:
            return self.cars_plain  # the rest is kept for the orders that may have waited
        return min(self.cars, self.range.low_by_doubts)

    @property
    def cars_plain(self) -> int:
        """The count less the cars that are only kept for a doubt or as a margin."""
        if self.range.has_no_low_end:
            return self.cars
        promised = self.range.promised_need(self.range.lowest)
        return min(self.cars, self.range.low_by_doubts, promised)

    @property
    def cars_safe(self) -> int:
        """The cars needed with the whole margin, if every doubt turns out low."""
        if self.range.has_no_low_end:
            return self.cars
        return self.range.safe_need(self.range.lowest)

    @property
    def level(self) -> int:
        """The cars that would do if orders came evenly."""
        return min(self.range.lowered.level, self.range.upper.level, self.cars)

    @cached_property
    def room(self) -> capacity.PoolCapacity:
        """The litres that a car of any size can carry on the pool's lanes."""
        return capacity.pool_room(self.range.upper)

    @cached_property
    def litres_a_car(self) -> float:
        """The capacity that a car must bring on average.

        It is that of the pool's own largest cars, but no more than the mean order takes, and no
        smaller a share of an order than the pool has managed with.
        """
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
        # With no service level, it is enough to carry the volume at an even pace.
        level = capacity.level_litres(self.range.upper) * (1 + self.scenario.reserve)
        if self.cars < self.cars_high:
            return whole_cars(min(level, of_cars))
        return whole_cars(level)

    @property
    def years(self) -> int:
        """The number of years whose needs can differ. Later years repeat the last."""
        if not self.range.base.forecast:
            return 1
        return self.range.base.baseline.years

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
        """The needs that `in_year` has made, kept so that each is simulated only once."""
        return {}

    def by_month(self, months: int) -> Monthly:
        """Return the count for each of the next months: today's cars, within that month's range."""
        years = [self.in_year(year) for year in range(min(self.years, math.ceil(months / 12)))]
        low, sure, high = np.hstack([year._monthly_range for year in years])
        today = np.hstack([year._monthly_today() for year in years])
        loads = np.hstack([year.range.upper.monthly_loads for year in years])

        cars = within(today, low, high)
        end = self.range.base.baseline.forecast_months
        if any(assumption.kind == "beyond-forecast" for assumption in self.range.assumptions):
            # Past the forecast, the cars to keep are those on hand when it ends.
            at_the_end = cars[min(end, len(cars)) - 1]
            cars[end:] = within(at_the_end, low[end:], high[end:])

        # Months past the years that were sized repeat the last of those years.
        month = np.arange(months)
        month = np.where(month < len(cars), month, len(cars) - 12 + month % 12)
        counts = cars.astype(np.int64)
        return Monthly(counts[month], np.minimum(sure, counts)[month], loads[month])

    @cached_property
    def _monthly_range(self) -> MonthlyRange:
        """Each month's range. That of a pool that lends never falls below its year's count."""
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
        # A leased margin grows with the work, so it follows the forecast's months too.
        cars *= self._monthly_range.high / max(1, self.cars_high)
        return np.asarray(np.ceil(cars.round(6)))
