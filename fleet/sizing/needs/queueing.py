"""The search for a fleet size, on one set of draws."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from fleet.arrays import Ints
from fleet.sizing.needs.serving import NEVER, Draws, serve, serve_or_lose

_BATCH_CELLS = 400_000  # cars times runs times fleet sizes, so that a batch stays in cache
_SMALL_POOL = 8000  # cars times runs
_PROBES = 5  # sizes in each round of a search
_MOST_SECANTS = 8  # tries, after which halving is the surer way


def sizes_at_once(cars: int, runs: int) -> int:
    """Several share the cost of each step, which only a small pool notices."""
    return _PROBES if cars * runs < _SMALL_POOL else 1


def smallest_fleet(
    low: int,
    wanted: int,
    runs: int,
    tried: Mapping[int, Ints],
    attempt: Callable[[list[int]], None],
) -> int:
    """The fewest cars from `low` up that have so many orders on time. `attempt` adds to `tried`."""
    probes = sizes_at_once(low, runs)
    least, step = low, max(1, low // 50)
    while True:
        totals = {cars: int(each.sum()) for cars, each in tried.items() if cars >= least}
        low = max([low, *(cars + 1 for cars, total in totals.items() if total < wanted)])
        high = min((cars for cars, total in totals.items() if total >= wanted), default=None)
        if high is None:
            attempt([low + step * (at + 1) - 1 for at in range(probes)])
            step *= 2
        elif (
            low < high
            and probes == 1
            and (guess := _secant(totals, wanted)) in range(low - 1, high + 1)
        ):
            attempt([min(max(guess, low), high - 1)])
        elif low < high:
            attempt(sorted({low + (high - low) * (at + 1) // (probes + 1) for at in range(probes)}))
        else:
            return high


def _secant(totals: Mapping[int, int], wanted: int) -> int:
    """Where the line through the two nearest tries meets the mark. -1 if it is of no help."""
    nearest = sorted(totals, key=lambda cars: abs(totals[cars] - wanted))[:2]
    if not 2 <= len(totals) <= _MOST_SECANTS or totals[nearest[0]] == totals[nearest[1]]:
        return -1
    first, second = nearest
    return math.ceil(
        first + (wanted - totals[first]) * (second - first) / (totals[second] - totals[first])
    )


class Queue:
    """One set of draws, served by fleets of any size. So one more car can never do worse."""

    def __init__(self, draws: Draws, grace: int, loses: bool = False) -> None:
        self.draws, self.grace = draws, grace
        self.serve = serve_or_lose if loses else serve
        self.runs, self.orders = draws.cycle.shape
        self.scored: Ints = draws.scored.sum(axis=1)
        self._on_time: dict[int, Ints] = {0: np.zeros(self.runs, np.int64)}

    @cached_property
    def returns(self) -> Ints:
        """When the cars come back if no order ever waits, in order."""
        return np.sort(self.draws.arrival + self.draws.cycle, axis=1)

    def cars_out(self, slack: int) -> Ints:
        """For each order, itself and the earlier ones still out `slack` later, if none waited."""
        times = self.draws.arrival + slack
        back = [row.searchsorted(at, "right") for row, at in zip(self.returns, times, strict=True)]
        return np.arange(1, self.orders + 1) - np.array(back, np.int64)

    def in_use(self, ticks: Ints) -> Ints:
        """By run, the cars out at each of these moments, if no order waited."""
        sent = [row.searchsorted(ticks, "right") for row in self.draws.arrival]
        back = [row.searchsorted(ticks, "right") for row in self.returns]
        return np.asarray(np.subtract(sent, back))

    @cached_property
    def least_cars(self) -> Ints:
        """For each order, a fleet too small to have it on time, plus one.

        Waiting only brings cars back later, so this holds however the others fare.
        """
        return np.maximum(self.cars_out(self.grace), 1)

    def wanted(self, service: Fraction) -> int:
        return math.ceil(service * int(self.scored.sum()))

    def lower_bound(self, service: Fraction) -> int:
        served = np.cumsum(np.bincount(self.least_cars[self.draws.scored]))
        return int(np.searchsorted(served, self.wanted(service)))

    def cars_needed(self, service: Fraction, at_least: int = 0) -> int:
        """The smallest fleet that serves this share of all runs' orders on time."""
        if not (wanted := self.wanted(service)):
            return at_least
        low = max(at_least, self.lower_bound(service))
        return smallest_fleet(low, wanted, self.runs, self._on_time, self.try_sizes)

    def cheapest(self, cost: Callable[[int, float], float]) -> int:
        """The fleet with the least `cost`, which is of its size and a run's missed orders.

        Each car gains less than the one before, so the search closes in on the best of a few.
        """
        low, high = 0, int(self.cars_out(0)[self.draws.cycle > 0].max(initial=0))
        while True:
            sizes = sorted(set(np.linspace(low, high, _PROBES).round().astype(int).tolist()))
            self.try_sizes(sizes)
            best = min(range(len(sizes)), key=lambda at: cost(sizes[at], self.missed(sizes[at])))
            if high - low < _PROBES:
                return int(sizes[best])
            low, high = sizes[max(best - 1, 0)], sizes[min(best + 1, len(sizes) - 1)]

    def missed(self, cars: int) -> float:
        """The orders of a mean run that are not on time."""
        return float((self.scored - self.on_time(cars)).mean())

    def on_time(self, cars: int) -> Ints:
        """How many of each run's scored orders are on time."""
        self.try_sizes([cars])
        return self._on_time[cars]

    def share(self, cars: int) -> float:
        return int(self.on_time(cars).sum()) / total if (total := int(self.scored.sum())) else 1.0

    def try_sizes(self, sizes: Iterable[int]) -> None:
        batch: list[int] = []
        for cars in sorted(set(sizes) - set(self._on_time)):
            # The smallest fleet in a batch sets the pace for all, so keep them alike.
            if batch and (cars > 2 * batch[0] + 4 or len(batch) * cars * self.runs > _BATCH_CELLS):
                self._serve(batch)
                batch = []
            batch.append(cars)
        if batch:
            self._serve(batch)

    def _serve(self, sizes: Sequence[int]) -> None:
        start = min(0, int(self.draws.arrival.min()))
        free = np.full((len(sizes), self.runs, min(sizes[-1], self.orders)), start)
        for row, cars in zip(free, sizes, strict=True):
            row[:, cars:] = NEVER
        on_time, _ = self.serve(free, self.draws, self.grace, sizes[0])
        self._on_time.update(zip(sizes, on_time, strict=True))
