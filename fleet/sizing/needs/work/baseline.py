"""What the sizing of every pool starts from."""

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar, cast

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.model import Fleet
from fleet.months import first_day
from fleet.sizing.needs.work.orders import Window
from fleet.sizing.needs.work.pools import Pool

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Baseline:
    """The history that sets the level, its pools, and the months ahead."""

    fleet: Fleet
    window: Window
    runs: int
    start: int  # the first month ahead
    use_forecast: bool
    pools: tuple[Pool, ...]
    next_trip: Ints  # by shipment: the same car's next one, or -1

    @property
    def forecast_months(self) -> int:
        """From the start to the forecast's end."""
        forecast = self.fleet.forecast if self.use_forecast else None
        return max(0, forecast.start + forecast.months - self.start) if forecast else 0

    @property
    def years(self) -> int:
        """That differ. The last of them repeats for ever."""
        return 1 + math.ceil(self.forecast_months / 12)

    def edges(self, first: int, last: int) -> Floats:
        """The first days of the months from `first` to `last` after the start, both included."""
        origin = self.fleet.first_date or first_day(self.start)
        days = [(first_day(self.start + at) - origin).days for at in range(first, last + 1)]
        return np.array(days, float)

    def once(self, key: Hashable, make: Callable[[], T]) -> T:
        """What several scenarios have in common is worked out for the first."""
        if key not in self._known:
            self._known[key] = make()
        return cast(T, self._known[key])

    @cached_property
    def _known(self) -> dict[Hashable, object]:
        return {}
