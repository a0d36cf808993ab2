"""What the sizing of every pool starts from, whatever the scenario.

A pool is the lanes that use the same cars, and a scenario is the user's question with its what-ifs.
"""

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeAlias, TypeVar, cast

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.model import Fleet
from fleet.months import first_day
from fleet.sizing.needs.work.orders import Window, ship_days
from fleet.sizing.needs.work.pools import Pool

T = TypeVar("T")
# The car counts that have been found for one fleet, each by a key that holds all it depends on.
KnownCounts: TypeAlias = dict[Hashable, int]


@dataclass(frozen=True, eq=False)
class Baseline:
    """A fleet with its pools, the part of its history that sets the level, and the months ahead."""

    fleet: Fleet
    window: Window  # the last 12 months
    runs: int  # how many possible years are simulated
    start: int  # the first month ahead, as the month number that `fleet.months.month_of` gives
    use_forecast: bool
    pools: tuple[Pool, ...]
    next_trip: Ints  # by shipment: the same car's next one, or -1
    known_counts: KnownCounts = field(default_factory=dict)  # may come from earlier questions

    @property
    def forecast_months(self) -> int:
        """The number of months from the start to the forecast's end, or 0 if none is used."""
        forecast = self.fleet.forecast
        if not forecast or not self.use_forecast:
            return 0
        return max(0, forecast.start + forecast.months - self.start)

    @property
    def years(self) -> int:
        """The number of years ahead whose needs can differ. Later years repeat the last.

        They are those that the forecast reaches into, and one more.
        """
        return 1 + math.ceil(self.forecast_months / 12)

    def edges(self, first: int, last: int) -> Floats:
        """Return the first day of each month from `first` to `last`, both included.

        Months are counted from the start, and days from the first ship date.
        """
        day_zero = self.fleet.first_date or first_day(self.start)
        days = [(first_day(self.start + month) - day_zero).days for month in range(first, last + 1)]
        return np.array(days, float)

    def recent_loads(self, pool: Pool) -> Flags:
        """Mark the pool's loads that shipped in the last 12 months."""
        return self.window.holds(ship_days(self.fleet, pool, self.window))

    def cached(self, key: Hashable, make: Callable[[], T]) -> T:
        """Return the result of `make`, which is called only the first time that `key` is asked for.

        Scenarios thus share what they have in common. The key must hold all that `make` depends on.
        """
        if key not in self._cache:
            self._cache[key] = make()
        return cast(T, self._cache[key])

    @cached_property
    def _cache(self) -> dict[Hashable, object]:
        return {}
