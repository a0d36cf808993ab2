"""Gives orders their cars, first come, first served, for many runs and fleet sizes at once."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fleet.arrays import Flags, Floats, Ints
from fleet.sizing.needs.tuning import TICKS

NEVER = 2**60  # in ticks: the arrival of the orders that only pad a run to the others' length


@dataclass(frozen=True, eq=False)
class Draws:
    """A row for each run, and in it the orders by date, in ticks from the first scored day."""

    arrival: Ints
    cycle: Ints
    scored: Flags  # the others only warm the fleet up

    @classmethod
    def of(cls, runs: int, run: Ints, day: Floats, days: Floats, scored: Flags) -> "Draws":
        """From one entry for each order of each run."""
        arrival = np.floor(np.round(day * TICKS, 4)).astype(np.int64)
        order = np.argsort(run * 2**40 + arrival, kind="stable")
        counts = np.bincount(run, minlength=runs)
        filled = np.arange(counts.max(initial=1)) < counts[:, None]
        draws = cls(np.full(filled.shape, NEVER), np.zeros(filled.shape, np.int64), filled.copy())
        draws.arrival[filled], draws.scored[filled] = arrival[order], scored[order]
        draws.cycle[filled] = np.maximum(np.rint(days[order] * TICKS), 1)
        return draws

    def between(self, start: int, end: int) -> "Draws":
        """The orders that arrive from one tick up to another."""
        first, last = ((self.arrival < tick).sum(axis=1, keepdims=True) for tick in (start, end))
        at = first + np.arange(max(1, (last - first).max()))
        inside, at = at < last, np.minimum(at, self.arrival.shape[1] - 1)
        arrival, cycle, scored = (np.take_along_axis(each, at, 1) for each in vars(self).values())
        return Draws(np.where(inside, arrival, NEVER), cycle * inside, scored & inside)


def serve(free: Ints, draws: Draws, grace: int, fewest: int) -> tuple[Ints, Ints]:
    """How many scored orders are on time, and when each car is free afterwards.

    `free` is by fleet, run and car, in order, with NEVER past a fleet's size; `fewest` is the
    smallest size. The next orders get the cars that are free soonest, a block at a time. That is
    what serving them one by one does, up to the first order that starts after a car of the same
    block is back. So a step covers about the shortest cycle's worth of orders.
    """
    real, orders = draws.arrival < NEVER, draws.arrival.shape[1]
    absent = free == NEVER
    latest = max(np.abs(draws.arrival * real).max(), np.abs(free * ~absent).max())
    latest += grace + (orders // fewest + 2) * int(draws.cycle.max())
    kind: Any = np.int32 if latest < 2**29 else np.int64  # the narrower sorts twice as fast
    far = np.iinfo(kind).max // 2
    # A padding order takes a car for no time, and is left out of the test of a block.
    arrival, cycle = np.where(real, draws.arrival, -far).astype(kind), draws.cycle.astype(kind)
    due = np.where(draws.scored, draws.arrival + grace, -far).astype(kind)
    padding, first_padded = (~real * far).astype(kind), int(real.sum(axis=1).min())
    cars: NDArray[Any] = np.where(absent, far, free).astype(kind)
    on_time = np.zeros(cars.shape, np.int32)
    at, reach = 0, fewest
    while at < orders:
        end = min(at + reach, at + fewest, orders)
        start = np.maximum(cars[:, :, : end - at], arrival[:, at:end])
        back = start + cycle[:, at:end]
        if end > first_padded:
            unseen = padding[:, at:end]
            sound = start - unseen <= (back + unseen).min(axis=2, keepdims=True)
        else:
            sound = start <= back.min(axis=2, keepdims=True)
        everywhere = sound.reshape(-1, end - at).all(axis=0)
        served = end - at if everywhere.all() else int(everywhere.argmin())
        on_time[:, :, :served] += start[:, :, :served] <= due[:, at : at + served]
        cars[:, :, :served] = back[:, :, :served]
        cars.sort(axis=2)
        at, reach = at + served, max(served + served // 2 + 4, reach // 2)
    return on_time.sum(axis=2, dtype=np.int64), np.where(absent, NEVER, cars.astype(np.int64))


def serve_or_lose(free: Ints, draws: Draws, grace: int, fewest: int) -> tuple[Ints, Ints]:
    """As `serve`, where an order with no car in time goes another way, and so takes none.

    Within a block, each order takes the next car if that is free in time. A block ends before the
    first order that could have a car which left in the same block.
    """
    fleets, runs, width = free.shape
    cars, on_time = free.reshape(-1, width).copy(), np.zeros(fleets * runs, np.int64)
    real = draws.arrival < NEVER
    due = np.maximum.accumulate(np.where(real, draws.arrival + grace, free.min()), axis=1)
    # The rows are laid end to end, so that one search counts the free cars of all.
    earliest, latest = min(free.min(), due.min()), due.max() + 1
    row = np.arange(len(cars))[:, None]
    apart = row * (latest - earliest + 1)
    at, reach = 0, max(fewest, 8)
    while at < real.shape[1]:
        ahead = slice(at, at + reach)
        by, arrival, cycle, wants, scored = (
            np.tile(each[:, ahead], (fleets, 1))
            for each in (due, draws.arrival, draws.cycle, real, draws.scored)
        )
        line = (np.minimum(cars, latest) + apart).ravel()
        able = line.searchsorted(by + apart, "right") - row * width
        asked = np.cumsum(wants, axis=1)
        taken = asked + np.minimum(np.minimum.accumulate(able - asked, axis=1), 0)
        gets = np.diff(taken, axis=1, prepend=0) > 0
        start = np.maximum(np.take_along_axis(cars, np.maximum(taken - 1, 0), 1), arrival)
        back = np.where(gets, start + cycle, NEVER)
        reused = (np.minimum.accumulate(back, axis=1)[:, :-1] <= by[:, 1:]) & wants[:, 1:]
        served = 1 + int(np.append(reused.any(axis=0), True).argmax())
        gets[:, served:] = False
        on_time += (gets & scored).sum(axis=1)
        cars[np.nonzero(gets)[0], taken[gets] - 1] = back[gets]
        cars.sort(axis=1)
        at, reach = at + served, served + served // 2 + 4
    return on_time.reshape(fleets, runs), cars.reshape(free.shape)
