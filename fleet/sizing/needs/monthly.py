"""Simulates a year month by month, for a fleet that may change size on the first of a month."""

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
    """Find, month after month, the fewest cars that give its orders the service level.

    No month gets more than its entry of `most`. `edges` are the first ticks of the months, and of
    the one after. Each month starts with the cars that the one before left out.
    """
    mean_out = _mean_cars_out(queue, edges)
    free = _back_from_earlier_trips(queue, edges[0])
    cars, orders, on_time = np.zeros((3, len(mean_out)), np.int64)
    for number, (start, end) in enumerate(pairwise(edges.tolist())):
        in_month = (queue.draws.arrival >= start) & (queue.draws.arrival < end)
        least_cars = np.sort(queue.least_cars[in_month])
        orders[number] = len(least_cars)
        wanted = math.ceil(service * len(least_cars))

        # Fewer cars than any of these cannot do, so the search starts from the largest.
        still_out = np.sort((free > start).sum(axis=1))
        bounds = [whole_cars(mean_out[number]), still_out[(queue.runs - 1) // 2]]
        if wanted:
            back_too_late = np.sort((free > start + queue.grace).sum(axis=1))
            bounds += [back_too_late[int(service * (queue.runs - 1))], least_cars[wanted - 1]]
        elif len(least_cars):
            bounds.append(1)
        cars[number] = min(max(bounds), most[number])

        if len(least_cars) and cars[number]:
            month = _Month(queue, queue.draws.between(start, end), free, start)
            cars[number] = month.fewest_cars(int(cars[number]), most[number], wanted)
            on_time[number] = month.on_time[cars[number]].sum()
            free = month.free_after[cars[number]]
    return Months(cars, mean_out, orders / queue.runs, on_time / queue.runs)


def serve_months(queue: Queue, edges: Ints, cars: Ints) -> Months:
    """Count each month's orders, and those on time, for a fleet that has these monthly sizes."""
    free = _back_from_earlier_trips(queue, edges[0])
    orders, on_time = np.zeros((2, len(cars)), np.int64)
    for number, (start, end) in enumerate(pairwise(edges.tolist())):
        size = int(cars[number])
        orders[number] = ((queue.draws.arrival >= start) & (queue.draws.arrival < end)).sum()
        if orders[number] and size:
            month = _Month(queue, queue.draws.between(start, end), free, start)
            month.try_sizes([size])
            on_time[number] = month.on_time[size].sum()
            free = month.free_after[size]
    return Months(cars, _mean_cars_out(queue, edges), orders / queue.runs, on_time / queue.runs)


def _mean_cars_out(queue: Queue, edges: Ints) -> Floats:
    """Return the cars out on each month's mean day, if no order waited."""
    days = np.arange(edges[0], edges[-1], TICKS)
    car_days = np.add.reduceat(queue.in_use(days).mean(axis=0), days.searchsorted(edges[:-1]))
    return np.asarray(car_days * (TICKS / np.diff(edges)))


def _back_from_earlier_trips(queue: Queue, start: int) -> Ints:
    """Return, by run and in order, when the cars that left before `start` are back."""
    before = queue.draws.between(-NEVER, start)
    return np.sort(np.where(before.arrival < NEVER, before.arrival + before.cycle, start), axis=1)


class _Month:
    """One month's orders, served by fleets that start it as the month before ended."""

    def __init__(self, queue: Queue, orders: Draws, free: Ints, start: int) -> None:
        self.queue, self.start = queue, start
        self.orders = Draws(orders.arrival, orders.cycle, orders.arrival < NEVER)
        self.free = np.maximum(free, start - queue.grace - 1)
        # Both are by the fleet sizes tried so far, and then by run.
        self.on_time: dict[int, Ints] = {}
        self.free_after: dict[int, Ints] = {}  # when each car is free again

    def fewest_cars(self, low: int, most: float, wanted: int) -> int:
        """Return the smallest size from `low` to `most` that has `wanted` orders on time."""
        if most < math.inf:
            sizes = np.linspace(most, low, sizes_at_once(low, len(self.free)))
            self.try_sizes(np.unique(sizes.round().astype(int)).tolist())
            if low == most or self.on_time[int(most)].sum() < wanted:
                return int(most)
        return smallest_fleet(low, wanted, len(self.free), self.on_time, self.try_sizes)

    def try_sizes(self, sizes: list[int]) -> None:
        """Serve the month with each of these sizes, which are in rising order."""
        runs, had = self.free.shape
        fleets = np.full((len(sizes), runs, sizes[-1]), NEVER)
        for fleet, cars in zip(fleets, sizes, strict=True):
            kept = min(cars, had)  # the cars that go are those that are back first
            fleet[:, : cars - kept] = self.start
            fleet[:, cars - kept : cars] = self.free[:, had - kept :]
        fleets.sort(axis=2)
        served = self.queue.serve(fleets, self.orders, self.queue.grace, sizes[0])
        for cars, on_time, back in zip(sizes, *served, strict=True):
            self.on_time[cars] = on_time
            self.free_after[cars] = back[:, :cars]
