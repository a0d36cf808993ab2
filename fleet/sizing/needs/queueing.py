"""Searches for the size of a fleet, by serving the same simulated orders with several sizes.

A *run* is one simulated year, and `Draws` has each order's arrival and cycle, by run and order.
Times are in ticks, which are hundredths of a day. An order is on time if it gets a car within the
*grace*. Only *scored* orders count: the others come before the year, to send cars out. The *service
level* is the share of scored orders that must be on time.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from fleet.arrays import Ints
from fleet.sizing.needs.serving import NEVER, Draws, serve, serve_or_lose

_BATCH_CELLS = 400_000  # cars times runs times fleet sizes, so that a batch stays in cache
_SMALL_POOL = 8000  # cars times runs; under it, numpy's overhead is most of a simulation's time
_SIZES_A_ROUND = 5  # that are tried together in one round of a search
_MOST_SECANTS = 8  # after this many tries, a search stops interpolating and halves the bracket
_USUAL_EXCESS = 0.03  # of the need over its lower bound, which is where a search looks first


def sizes_at_once(cars: int, runs: int) -> int:
    """Return how many fleet sizes to simulate together. Only a small pool gains by several."""
    if cars * runs < _SMALL_POOL:
        return _SIZES_A_ROUND
    return 1


def smallest_fleet(
    lower_bound: int,
    wanted: int,
    runs: int,
    on_time: Mapping[int, Ints],
    try_sizes: Callable[[list[int]], None],
) -> int:
    """Return the fewest cars, from `lower_bound` up, that have `wanted` orders on time in all.

    `on_time` has each run's orders on time for the sizes tried so far, and `try_sizes` adds to it.
    The search strides upwards until a size is enough, and then narrows the bracket.
    """
    at_once = sizes_at_once(lower_bound, runs)
    stride = max(1, round(_USUAL_EXCESS * lower_bound))
    while True:
        totals = {
            cars: int(by_run.sum()) for cars, by_run in on_time.items() if cars >= lower_bound
        }
        too_few = [cars for cars, total in totals.items() if total < wanted]
        enough = [cars for cars, total in totals.items() if total >= wanted]
        low = max(too_few, default=lower_bound - 1) + 1
        if not enough:
            try_sizes([low - 1 + stride * number for number in range(1, at_once + 1)])
            if len(too_few) > 1:
                stride *= 2
        elif low < min(enough):
            try_sizes(_sizes_between(low, min(enough), at_once, totals, wanted))
        else:
            return min(enough)


def _sizes_between(
    low: int, high: int, at_once: int, totals: Mapping[int, int], wanted: int
) -> list[int]:
    """Choose the next sizes to try, from `low` up to but not including `high`.

    `totals` has the orders on time for each size tried. A single size is interpolated from those if
    possible. Otherwise the sizes split the bracket evenly.
    """
    if at_once == 1:
        guess = _secant(totals, wanted)
        if guess is not None and low - 1 <= guess <= high:
            return [min(max(guess, low), high - 1)]
    parts = at_once + 1
    return sorted({low + (high - low) * part // parts for part in range(1, parts)})


def _secant(totals: Mapping[int, int], wanted: int) -> int | None:
    """Guess the size from the line through the two tries nearest to `wanted`, if there is one."""
    if not 2 <= len(totals) <= _MOST_SECANTS:
        return None
    first, second = sorted(totals, key=lambda cars: abs(totals[cars] - wanted))[:2]
    rise = totals[second] - totals[first]
    if not rise:
        return None
    return math.ceil(first + (wanted - totals[first]) * (second - first) / rise)


class Queue:
    """One set of simulated orders, which fleets of any size serve first come, first served.

    Every size meets the same orders, so one more car can never do worse. With `loses`, an order
    that gets no car in time leaves, and otherwise it waits.
    """

    def __init__(self, draws: Draws, grace: int, loses: bool = False) -> None:
        self.draws, self.grace = draws, grace
        self.serve = serve_or_lose if loses else serve
        self.runs, self.orders = draws.cycle.shape
        self.scored: Ints = draws.scored.sum(axis=1)  # by run: the orders that count
        self._on_time: dict[int, Ints] = {0: np.zeros(self.runs, np.int64)}  # by size, then run

    # The cars in use if no order ever waited. These need no simulation.

    @cached_property
    def returns(self) -> Ints:
        """The ticks at which the cars come back, by run and in rising order."""
        return np.sort(self.draws.arrival + self.draws.cycle, axis=1)

    def cars_out(self, delay: int) -> Ints:
        """Count the cars that each order and the earlier ones hold, `delay` ticks after it came.

        The result is by run and order. Every order is taken to get a car at once.
        """
        moments = self.draws.arrival + delay
        back = [
            returns.searchsorted(ticks, "right")
            for returns, ticks in zip(self.returns, moments, strict=True)
        ]
        return np.arange(1, self.orders + 1) - np.array(back, np.int64)

    def in_use(self, ticks: Ints) -> Ints:
        """Count, by run, the cars that are out at each of these ticks."""
        sent = [arrivals.searchsorted(ticks, "right") for arrivals in self.draws.arrival]
        back = [returns.searchsorted(ticks, "right") for returns in self.returns]
        return np.asarray(np.subtract(sent, back))

    @cached_property
    def least_cars(self) -> Ints:
        """The fewest cars with which each order could be on time, by run and order.

        It needs one for itself, and one for each earlier order that is still out when its grace
        ends. Waiting only brings cars back later, so no smaller fleet of a waiting queue will do.
        """
        return np.maximum(self.cars_out(self.grace), 1)

    def orders_wanted(self, service: Fraction) -> int:
        """Return how many orders of all runs must be on time, for this service level."""
        return math.ceil(service * int(self.scored.sum()))

    def lower_bound(self, service: Fraction) -> int:
        """Return a size below which no fleet keeps this service level."""
        most_on_time = np.cumsum(np.bincount(self.least_cars[self.draws.scored]))  # by size
        return int(np.searchsorted(most_on_time, self.orders_wanted(service)))

    # The two searches.

    def cars_needed(self, service: Fraction, at_least: int = 0) -> int:
        """Return the smallest fleet that serves this share of all runs' orders on time."""
        wanted = self.orders_wanted(service)
        if not wanted:
            return at_least
        low = max(at_least, self.lower_bound(service))
        return smallest_fleet(low, wanted, self.runs, self._on_time, self.try_sizes)

    def cheapest(self, cost: Callable[[int, float], float]) -> int:
        """Return the size with the least `cost(cars, missed orders of a mean run)`.

        Each car gains less than the one before, so the cheapest size lies between the neighbours
        of the cheapest that was tried.
        """
        low, high = 0, self.most_cars_out()
        while True:
            spread = np.linspace(low, high, _SIZES_A_ROUND).round().astype(int)
            sizes = sorted(set(spread.tolist()))
            self.try_sizes(sizes)
            best = int(np.argmin([cost(cars, self.missed(cars)) for cars in sizes]))
            if high - low < _SIZES_A_ROUND:
                return int(sizes[best])
            low, high = sizes[max(best - 1, 0)], sizes[min(best + 1, len(sizes) - 1)]

    def most_cars_out(self) -> int:
        """Return the size with which no order of any run has to wait."""
        is_order = self.draws.cycle > 0  # the rest pad the runs to one length
        return int(self.cars_out(0)[is_order].max(initial=0))

    # What a fleet of one size achieves. Each size is simulated only once.

    def missed(self, cars: int) -> float:
        """Return the orders of a mean run that are not on time."""
        return float((self.scored - self.on_time(cars)).mean())

    def on_time(self, cars: int) -> Ints:
        """Return how many of each run's scored orders are on time."""
        self.try_sizes([cars])
        return self._on_time[cars]

    def share(self, cars: int) -> float:
        """Return the share of all runs' scored orders that are on time, or 1 with no orders."""
        total = int(self.scored.sum())
        if not total:
            return 1.0
        return int(self.on_time(cars).sum()) / total

    def try_sizes(self, sizes: Iterable[int]) -> None:
        """Simulate those of these fleet sizes that are new, in batches."""
        batch: list[int] = []
        for cars in sorted(set(sizes) - set(self._on_time)):
            if batch and not self._fits_in(batch, cars):
                self._serve(batch)
                batch = []
            batch.append(cars)
        if batch:
            self._serve(batch)

    def _fits_in(self, batch: Sequence[int], cars: int) -> bool:
        """Return whether a size may be simulated together with a batch of smaller ones."""
        # `serve` takes no more orders a step than the smallest fleet has cars, so sizes that are
        # over about twice that would be slowed down.
        is_alike = cars <= 2 * batch[0] + 4
        return is_alike and len(batch) * cars * self.runs <= _BATCH_CELLS

    def _serve(self, sizes: Sequence[int]) -> None:
        """Simulate these sizes, which are in rising order, with every car free at the start."""
        start = min(0, int(self.draws.arrival.min()))
        free_at = np.full((len(sizes), self.runs, min(sizes[-1], self.orders)), start)
        for fleet, cars in zip(free_at, sizes, strict=True):
            fleet[:, cars:] = NEVER  # the cars that a smaller fleet lacks are never free
        on_time, _ = self.serve(free_at, self.draws, self.grace, sizes[0])
        self._on_time.update(zip(sizes, on_time, strict=True))
