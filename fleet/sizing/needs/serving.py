"""Simulates a queue: each order takes the car that is free soonest, first come, first served.

A loop over the orders would be too slow in Python. So many runs (simulated years) and fleet sizes
are served at once, and in each step a whole block of orders. Times are in ticks, which are
hundredths of a day. An order is on time if it gets a car within the *grace*. A *fleet* here is one
of the sizes that are tried. Runs with fewer orders than the longest end in dummy *padding* orders.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fleet.arrays import Flags, Floats, Ints
from fleet.sizing.needs.tuning import TICKS

# The tick at which a padding order arrives, and at which a car that a fleet lacks is free.
NEVER = 2**60
_RUNS_APART = 2**40  # ticks; more than any run lasts, so that one key sorts by run and then time
_SAFE_IN_INT32 = 2**29  # ticks; leaves room to add the stand-in for NEVER


@dataclass(frozen=True, eq=False)
class Draws:
    """Simulated orders, by run and in order of arrival. Padding makes the runs equally long."""

    arrival: Ints  # the tick, counted from the first scored day
    cycle: Ints  # the ticks for which the order holds its car; 0 for padding
    scored: Flags  # whether it counts; earlier orders only warm the fleet up

    @classmethod
    def of(cls, runs: int, run: Ints, day: Floats, days: Floats, scored: Flags) -> "Draws":
        """Arrange a flat list of orders, each with its run, its `day` and its cycle in `days`."""
        arrival = np.floor(np.round(day * TICKS, 4)).astype(np.int64)
        order = np.argsort(run * _RUNS_APART + arrival, kind="stable")
        orders_by_run = np.bincount(run, minlength=runs)
        filled = np.arange(orders_by_run.max(initial=1)) < orders_by_run[:, None]
        draws = cls(np.full(filled.shape, NEVER), np.zeros(filled.shape, np.int64), filled.copy())
        draws.arrival[filled] = arrival[order]
        draws.cycle[filled] = np.maximum(np.rint(days[order] * TICKS), 1)
        draws.scored[filled] = scored[order]
        return draws

    def between(self, start: int, end: int) -> "Draws":
        """Return the orders that arrive from tick `start` up to, but not at, tick `end`."""
        runs, orders = self.arrival.shape
        first = (self.arrival < start).sum(axis=1, keepdims=True)
        stop = (self.arrival < end).sum(axis=1, keepdims=True)
        columns = first + np.arange(max(1, (stop - first).max()))
        inside = columns < stop
        cells = orders * np.arange(runs)[:, None] + np.minimum(columns, orders - 1)
        return Draws(
            arrival=np.where(inside, self.arrival.take(cells), NEVER),
            cycle=np.where(inside, self.cycle.take(cells), 0),
            scored=inside & self.scored.take(cells),
        )


def serve(free_at: Ints, draws: Draws, grace: int, fewest_cars: int) -> tuple[Ints, Ints]:
    """Serve every order, however long it waits. Return the orders on time, and the new `free_at`.

    `free_at` has the tick at which each car is free, by fleet and run and in rising order, with
    NEVER past a fleet's size. `fewest_cars` is the smallest fleet's size. The orders on time are
    the scored ones, counted by fleet and run.

    Each step pairs the next orders with the cars that are free soonest. That is what serving them
    one by one does, up to the first order that would start after a car of the same block is back.
    The block ends there, so a step covers about the shortest cycle's worth of orders.
    """
    orders = draws.arrival.shape[1]
    is_padding, is_absent = draws.arrival == NEVER, free_at == NEVER
    integer = _narrowest_integer(free_at, draws, grace, fewest_cars)
    far = np.iinfo(integer).max // 2  # stands in for NEVER

    # A padding order has always been there, takes a car for no time, and is never on time.
    arrival, cycle = draws.arrival.astype(integer), draws.cycle.astype(integer)
    arrival[is_padding] = -far
    due = np.where(draws.scored, arrival + integer(grace), integer(-far))
    padding = is_padding * integer(far)
    first_padding = orders - int(is_padding.sum(axis=1).max())

    cars: NDArray[Any] = np.where(is_absent, far, free_at).astype(integer)
    starts = np.empty((*cars.shape[:2], orders), integer)
    first, block_size = 0, fewest_cars
    while first < orders:
        # Pair the next orders with the cars that are free soonest, in every fleet and run.
        end = min(first + block_size, first + fewest_cars, orders)
        start = np.maximum(cars[:, :, : end - first], arrival[:, first:end])
        back = start + cycle[:, first:end]
        # The pairing holds for the orders that start before any of these cars is back.
        if end > first_padding:  # padding must not end a block
            ignored = padding[:, first:end]
            in_block = start - ignored <= (back + ignored).min(axis=2, keepdims=True)
        else:
            in_block = start <= back.min(axis=2, keepdims=True)
        # Serve as many orders as hold in all fleets and runs. The rest go into the next block.
        served = _leading_trues(in_block.reshape(-1, end - first).all(axis=0))
        starts[:, :, first : first + served] = start[:, :, :served]
        cars[:, :, :served] = back[:, :, :served]
        cars.sort(axis=2)
        first += served
        block_size = max(_next_block_size(served), block_size // 2)
    on_time = (starts <= due).sum(axis=2, dtype=np.int64)
    return on_time, np.where(is_absent, NEVER, cars.astype(np.int64))


def _narrowest_integer(free_at: Ints, draws: Draws, grace: int, fewest_cars: int) -> Any:
    """Return int32 if it can hold every tick of the simulation, since it sorts twice as fast."""
    earliest = min(draws.arrival[:, 0].min(), free_at.min(), 0)
    last_order = draws.arrival.max(where=draws.arrival < NEVER, initial=0)
    last_car = free_at.max(where=free_at < NEVER, initial=0)
    most_trips = draws.arrival.shape[1] // fewest_cars + 2
    latest = max(-earliest, last_order, last_car) + grace + most_trips * int(draws.cycle.max())
    if latest < _SAFE_IN_INT32:
        return np.int32
    return np.int64


def _leading_trues(flags: Flags) -> int:
    """Count the true flags before the first false one."""
    if flags.all():
        return len(flags)
    return int(flags.argmin())


def _next_block_size(served: int) -> int:
    """Return how many orders to look at next: a little more than the last step could serve."""
    return served + served // 2 + 4


def serve_or_lose(free_at: Ints, draws: Draws, grace: int, fewest_cars: int) -> tuple[Ints, Ints]:
    """Serve the orders that can have a car in time. The others leave, and take none.

    The arguments and the results are those of `serve`. Within a block, each order takes the next
    car if that is free in time. A block ends before the first order that could have a car which
    left in the same block.
    """
    fleets, runs, width = free_at.shape
    cars = free_at.reshape(-1, width).copy()  # a row for each fleet and run
    on_time = np.zeros(fleets * runs, np.int64)
    is_order = draws.arrival < NEVER
    # Padding is due with the last order before it, which keeps each run in rising order.
    dues = np.maximum.accumulate(np.where(is_order, draws.arrival + grace, free_at.min()), axis=1)
    span = (min(free_at.min(), dues.min()), dues.max() + 1)

    first, block_size = 0, max(fewest_cars, 8)
    while first < is_order.shape[1]:
        block = slice(first, first + block_size)
        due = np.tile(dues[:, block], (fleets, 1))
        arrival = np.tile(draws.arrival[:, block], (fleets, 1))
        cycle = np.tile(draws.cycle[:, block], (fleets, 1))
        wants_car = np.tile(is_order[:, block], (fleets, 1))
        scored = np.tile(draws.scored[:, block], (fleets, 1))

        # The cars taken up to each order: those asked for, less the worst shortfall so far. If
        # three orders find 1, 1 and 3 cars free in time, `taken` is 1, 1, 2: the second is lost.
        asked = np.cumsum(wants_car, axis=1)
        surplus = _count_free_by(cars, due, *span) - asked
        taken = asked + np.minimum(np.minimum.accumulate(surplus, axis=1), 0)
        gets_car = np.diff(taken, axis=1, prepend=0) > 0
        start = np.maximum(np.take_along_axis(cars, np.maximum(taken - 1, 0), 1), arrival)
        back = np.where(gets_car, start + cycle, NEVER)

        # Serve the orders before the first that, in any row, could reuse a car of this block.
        first_back = np.minimum.accumulate(back, axis=1)
        could_reuse = (first_back[:, :-1] <= due[:, 1:]) & wants_car[:, 1:]
        served = 1 + _leading_trues(np.asarray(~could_reuse.any(axis=0)))
        gets_car[:, served:] = False
        on_time += (gets_car & scored).sum(axis=1)
        cars[np.nonzero(gets_car)[0], taken[gets_car] - 1] = back[gets_car]
        cars.sort(axis=1)
        first += served
        block_size = _next_block_size(served)
    return on_time.reshape(fleets, runs), cars.reshape(free_at.shape)


def _count_free_by(cars: Ints, due: Ints, earliest: int, latest: int) -> Ints:
    """Count, row by row, the cars that are free by each due tick.

    No tick is before `earliest`, and every due tick is before `latest`.
    """
    # The rows are laid end to end, so that one search does for all.
    row = np.arange(len(cars))[:, None]
    offset = row * (latest - earliest + 1)
    line = (np.minimum(cars, latest) + offset).ravel()
    return np.asarray(line.searchsorted(due + offset, "right") - row * cars.shape[1])
