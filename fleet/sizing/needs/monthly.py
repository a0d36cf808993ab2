"""Each month's need, for a fleet that may change size on the first of the month."""

import math
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.sizing.needs.queueing import Queue, sizes_at_once, smallest_fleet
from fleet.sizing.needs.serving import NEVER, Draws
from fleet.sizing.needs.tuning import TICKS
from fleet.sizing.needs.work.pools import whole_cars


class Months(NamedTuple):
    """A year of one pool, month by month, in a mean run."""

    cars: Ints  # in service
    out: Floats  # on the mean day, if no order waited
    orders: Floats
    on_time: Floats


def monthly_cars(queue: Queue, edges: Ints, service: Fraction, most: Floats) -> Months:
    """Month after month, the fewest cars that give its orders the service level, up to its `most`.

    `edges` are the first ticks of the months, and of the one after. Each month starts with the cars
    that the one before left out.
    """
    draws, days = queue.draws, np.arange(edges[0], edges[-1], TICKS)
    out = np.add.reduceat(queue.in_use(days).mean(axis=0), days.searchsorted(edges[:-1]))
    out *= TICKS / np.diff(edges)
    # When the cars that left before the first month are back; none of those orders waited.
    before = draws.between(-NEVER, edges[0])
    free = np.where(before.arrival < NEVER, before.arrival + before.cycle, edges[0])
    free.sort(axis=1)
    cars, orders, on_time = np.zeros((3, len(out)), np.int64)
    for at, (start, end) in enumerate(pairwise(edges.tolist())):
        least = np.sort(queue.least_cars[(draws.arrival >= start) & (draws.arrival < end)])
        wanted, orders[at] = math.ceil(service * len(least)), len(least)
        still_out, late_back = np.sort([(free > start + by).sum(axis=1) for by in (0, queue.grace)])
        low = max(
            whole_cars(out[at]),
            int(still_out[(queue.runs - 1) // 2]),  # in the median run
            int(late_back[int(service * (queue.runs - 1))]) if wanted else 0,
            int(least[wanted - 1]) if wanted else int(len(least) > 0),
        )
        cars[at] = min(low, most[at])
        if len(least) and cars[at]:
            month = _Month(queue, draws.between(start, end), free, start)
            cars[at] = month.size(int(cars[at]), most[at], wanted)
            on_time[at], free = month.on_time[cars[at]].sum(), month.after[cars[at]]
    return Months(cars, out, orders / queue.runs, on_time / queue.runs)


class _Month:
    """One month's orders, served by fleets that start it as the month before ended."""

    def __init__(self, queue: Queue, orders: Draws, free: Ints, start: int) -> None:
        self.queue, self.start = queue, start
        self.orders = Draws(orders.arrival, orders.cycle, orders.arrival < NEVER)
        self.free = np.maximum(free, start - queue.grace - 1)
        self.on_time: dict[int, Ints] = {}
        self.after: dict[int, Ints] = {}  # when each car is free again

    def size(self, low: int, most: float, wanted: int) -> int:
        if most < math.inf:
            sizes = np.linspace(most, low, sizes_at_once(low, len(self.free)))
            self.attempt(np.unique(sizes.round().astype(int)).tolist())
            if low == most or self.on_time[int(most)].sum() < wanted:
                return int(most)
        return smallest_fleet(low, wanted, len(self.free), self.on_time, self.attempt)

    def attempt(self, sizes: list[int]) -> None:
        runs, had = self.free.shape
        fleets = np.full((len(sizes), runs, sizes[-1]), NEVER)
        for fleet, cars in zip(fleets, sizes, strict=True):
            kept = min(cars, had)  # the cars that go are those that are back first
            fleet[:, : cars - kept] = self.start
            fleet[:, cars - kept : cars] = self.free[:, had - kept :]
        fleets.sort(axis=2)
        served = self.queue.serve(fleets, self.orders, self.queue.grace, sizes[0])
        for cars, on_time, back in zip(sizes, *served, strict=True):
            self.on_time[cars], self.after[cars] = on_time, back[:, :cars]
