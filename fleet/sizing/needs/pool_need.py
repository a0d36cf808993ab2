"""What one pool is to have: its cars for the year and for each month, and their capacity.

A pool is a group of lanes that share cars. A *doubt* is something that its data cannot tell, such
as whether a silent lane has closed. So the pool's `Range` (in need_range.py) simulates it twice:
`low_reading` has every doubt turn out low, and `high_reading` high. The count to act on is
today's cars, brought within the two results.

The *margin* is the cars for a year that is busier than the last, or than the forecast. By default
they are kept if the pool has them, but not leased. Every count includes the *reserve*, a share of
extra cars for those in the repair shop.

Say that a pool has 47 cars. With its doubts low it needs 40, or 43 with the margin, and with them
high 50, or 54. Then `cars` is 47, `cars_plain` 40, `cars_without_doubt`, `cars_safe` and `cars_low`
are all 43, and `cars_high` is 50, since the margin is not leased.

Where the data has only whole cycles (the days from a load to the car's next), nothing shows how
much of them is waiting. Such a range `has_no_low_end`, and no car is put down to doubt or margin.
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
    """A need, with an entry for each month. For a fleet, each array has a row for each pool."""

    cars: Ints  # the count to act on
    sure: Ints  # of those, the cars needed however the doubts turn out, which suit long leases
    loads: Floats  # that are expected to ship


@dataclass(frozen=True, eq=False)
class Need:
    """What one pool is to have in one year."""

    pool: Pool
    range: Range
    cars: int  # the count to act on
    lends: bool = False  # another pool counts on borrowing its cars, so it keeps them all year
    standby: int = 0  # spare cars to hold on top of `cars`, until a lane's future is known
    unlisted: int = 0  # of `cars`, those that ran lately but are missing from the lease list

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
            # The pool ran so full that orders may have waited, and that doubt keeps all the rest.
            return self.cars_plain
        return min(self.cars, self.range.low_by_doubts)

    @property
    def cars_plain(self) -> int:
        """The count less the cars that are only kept for a doubt, or as an unleased margin."""
        if self.range.has_no_low_end:
            return self.cars
        promised = self.range.promised_need(self.range.low_reading)  # has the margin only if leased
        return min(self.cars, self.range.low_by_doubts, promised)

    @property
    def cars_safe(self) -> int:
        """The cars needed with the whole margin, if every doubt turns out low."""
        if self.range.has_no_low_end:
            return self.cars
        return self.range.safe_need(self.range.low_reading)

    @property
    def level(self) -> int:
        """The cars that would do if orders came evenly: a floor, with no reserve.

        It is taken with the doubts low or high, whichever gives fewer, and is never over the count.
        """
        return min(self.range.lowered.level, self.range.high_reading.level, self.cars)

    @cached_property
    def room(self) -> capacity.PoolCapacity:
        """The pool's weight limits and load size, which decide what a car can carry in it."""
        return capacity.pool_room(self.range.high_reading)

    @cached_property
    def litres_a_car(self) -> float:
        """The usable litres that the pool's cars must have on average, when cars are chosen.

        It is the mean of the pool's own largest cars, as many as it needs, kept within two limits.
        It need not be over the mean order. And it may not be further under that than the cars of
        the history were: if they averaged 95% of an order, 95% is the least.
        """
        order_litres = capacity.mean_order(self.range.high_reading)
        if not len(self.pool.cars):
            return order_litres
        capacities = self.room.of_cars(self.range.base.baseline.fleet, self.pool.cars)
        largest = np.sort(capacities)[::-1][: max(self.cars, 1)]
        least = order_litres * capacity.least_share(self.range.as_it_ran)
        return float(within(largest.mean(), least, order_litres))

    @property
    def litres(self) -> int:
        """The capacity that all the pool's cars must bring together."""
        of_cars = self.cars * self.litres_a_car
        if self.scenario.service:
            return whole_cars(of_cars)
        # With `--service 0` no order has to be on time, so an even pace need only move the volume.
        at_even_pace = capacity.level_litres(self.range.high_reading) * (1 + self.scenario.reserve)
        if self.cars < self.cars_high:  # that volume is the high end's, which takes more cars
            return whole_cars(min(at_even_pace, of_cars))
        return whole_cars(at_even_pace)

    @property
    def years(self) -> int:
        """The number of years ahead whose needs can differ. Later years repeat the last.

        That is one, or with a forecast, the years that it reaches into and one more.
        """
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
        loads = np.hstack([year.range.high_reading.monthly_loads for year in years])

        cars = within(today, low, high)
        if any(assumption.kind == "beyond-forecast" for assumption in self.range.assumptions):
            # The volume past the forecast is in doubt. The cars to keep through that doubt are not
            # today's, but those on hand when the forecast ends.
            end = self.range.base.baseline.forecast_months
            at_the_end = cars[min(end, len(cars)) - 1]
            cars[end:] = within(at_the_end, low[end:], high[end:])

        # Months past the years that were sized repeat the last of those years.
        month = np.arange(months)
        month = np.where(month < len(cars), month, len(cars) - 12 + month % 12)
        counts = cars.astype(np.int64)
        return Monthly(counts[month], np.minimum(sure, counts)[month], loads[month])

    @cached_property
    def _monthly_range(self) -> MonthlyRange:
        """Each month's range. That of a pool that lends never falls below its year's count.

        Its cars are at work in the other pool in its own quiet months. So they are all sure too,
        except in a month whose count hangs on a doubt.
        """
        low, sure, high = self.range.by_month()
        if not self.lends:
            return MonthlyRange(low, sure, high)
        in_doubt = sure < high
        sure = np.where(in_doubt, sure, self.cars)
        return MonthlyRange(np.maximum(low, self.cars), sure, np.maximum(high, self.cars))

    def _monthly_today(self) -> Floats:
        """Return, for each of 12 months, the cars that `by_month` brings within its range.

        They are today's cars, or the year's count where the margin is leased, plus the standby.
        """
        if not self.scenario.leases_margin:
            return np.full(12, float(self.range.today + self.standby))
        cars = np.full(12, float(self.cars + self.standby))
        if not self.range.base.forecast:
            return cars
        # A leased margin grows with the work: a month with half the year's high end gets half.
        cars *= self._monthly_range.high / max(1, self.cars_high)
        return np.asarray(np.ceil(cars.round(6)))
