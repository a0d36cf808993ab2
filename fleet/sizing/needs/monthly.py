"""Simulates a year month by month, for a fleet that may change size on the first of a month.

A *run* is one simulated year, and times are in ticks. `edges` are the first tick of each month,
and of the month after the last. `free_at` has, by run and in rising order, the tick at which each
car is free: it carries the cars that are out from one month into the next. An order is on time if
it gets a car within the *grace*, and `service` is the share of orders that must be.
"""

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
    """One pool's simulated year, with an entry for each month, as the mean of the runs."""

    cars: Ints  # in service
    out: Floats  # the cars that are out on the mean day, if no order waited
    orders: Floats
    on_time: Floats  # the orders that got a car in time


def monthly_cars(queue: Queue, edges: Ints, service: Fraction, most: Floats) -> Months:
    """Find, month after month, the fewest cars that give the month's orders the service level.

    No month gets more than its entry of `most`.
    """
    mean_out = _mean_cars_out(queue, edges)
    free_at = _back_from_earlier_trips(queue, edges[0])
    cars, orders, on_time = np.zeros((3, len(mean_out)), np.int64)
    for number, (start, end) in enumerate(pairwise(edges.tolist())):
        month = _Month(queue, start, end, free_at)
        orders[number] = month.order_count
        fewest = max(whole_cars(mean_out[number]), month.lower_bound(service))
        cars[number] = min(fewest, most[number])
        if orders[number] and cars[number]:
            cars[number] = month.fewest_cars(int(cars[number]), most[number], service)
            on_time[number] = month.on_time[cars[number]].sum()
            free_at = month.free_after[cars[number]]
    return Months(cars, mean_out, orders / queue.runs, on_time / queue.runs)


def serve_months(queue: Queue, edges: Ints, cars: Ints) -> Months:
    """Count each month's orders, and those on time, for a fleet that has these monthly sizes."""
    free_at = _back_from_earlier_trips(queue, edges[0])
    orders, on_time = np.zeros((2, len(cars)), np.int64)
    for number, (start, end) in enumerate(pairwise(edges.tolist())):
        month, size = _Month(queue, start, end, free_at), int(cars[number])
        orders[number] = month.order_count
        if orders[number] and size:
            month.try_sizes([size])
            on_time[number] = month.on_time[size].sum()
            free_at = month.free_after[size]
    return Months(cars, _mean_cars_out(queue, edges), orders / queue.runs, on_time / queue.runs)


def _mean_cars_out(queue: Queue, edges: Ints) -> Floats:
    """Return the cars out on each month's mean day, if no order waited."""
    days = np.arange(edges[0], edges[-1], TICKS)
    car_days = np.add.reduceat(queue.in_use(days).mean(axis=0), days.searchsorted(edges[:-1]))
    return np.asarray(car_days * (TICKS / np.diff(edges)))


def _back_from_earlier_trips(queue: Queue, start: int) -> Ints:
    """Return `free_at` for the cars that left before tick `start`, if none of them waited."""
    before = queue.draws.between(-NEVER, start)
    return np.sort(np.where(before.arrival < NEVER, before.arrival + before.cycle, start), axis=1)


class _Month:
    """One month's orders, served by fleets that start the month as the one before ended."""

    def __init__(self, queue: Queue, start: int, end: int, free_at: Ints) -> None:
        self.queue, self.start, self.end = queue, start, end
        orders = queue.draws.between(start, end)
        self.orders = Draws(orders.arrival, orders.cycle, scored=orders.arrival < NEVER)
        self.order_count = int(self.orders.scored.sum())  # in all runs
        # Long-idle cars are all alike, so their ticks are moved up to just before the month.
        self.free_at = np.maximum(free_at, start - queue.grace - 1)
        # Both are by the fleet sizes tried so far, and then by run.
        self.on_time: dict[int, Ints] = {}
        self.free_after: dict[int, Ints] = {}  # the next month's `free_at`

    def lower_bound(self, service: Fraction) -> int:
        """Return the size at which the search for the month's cars starts, with no simulation."""
        queue = self.queue
        # A car that is still out, in the median run, cannot be handed back yet.
        still_out = np.sort((self.free_at > self.start).sum(axis=1))
        bounds = [still_out[(queue.runs - 1) // 2]]
        wanted = math.ceil(service * self.order_count)
        if wanted:
            # Cars that are back too late for the first orders, in the run at the service quantile.
            back_too_late = np.sort((self.free_at > self.start + queue.grace).sum(axis=1))
            bounds.append(back_too_late[int(service * (queue.runs - 1))])
            # The size at which enough orders could be on time, even if no other order waited.
            in_month = (queue.draws.arrival >= self.start) & (queue.draws.arrival < self.end)
            bounds.append(np.sort(queue.least_cars[in_month])[wanted - 1])
        elif self.order_count:
            bounds.append(1)  # even with no service level, orders take a car
        return int(max(bounds))

    def fewest_cars(self, low: int, most: float, service: Fraction) -> int:
        """Return the smallest size from `low` up that keeps the service level, or else `most`."""
        wanted = math.ceil(service * self.order_count)
        if most < math.inf:  # try the cap first: if it is too few, there is nothing to search for
            sizes = np.linspace(most, low, sizes_at_once(low, self.queue.runs))
            self.try_sizes(np.unique(sizes.round().astype(int)).tolist())
            if low == most or self.on_time[int(most)].sum() < wanted:
                return int(most)
        return smallest_fleet(low, wanted, self.queue.runs, self.on_time, self.try_sizes)

    def try_sizes(self, sizes: list[int]) -> None:
        """Serve the month with each of these sizes, which are in rising order."""
        runs, cars_before = self.free_at.shape
        fleets = np.full((len(sizes), runs, sizes[-1]), NEVER)
        for fleet, cars in zip(fleets, sizes, strict=True):
            kept = min(cars, cars_before)  # the cars that go are those that are back first
            fleet[:, : cars - kept] = self.start  # added cars are free from the month's start
            fleet[:, cars - kept : cars] = self.free_at[:, cars_before - kept :]
        fleets.sort(axis=2)
        on_time, free_after = self.queue.serve(fleets, self.orders, self.queue.grace, sizes[0])
        for number, cars in enumerate(sizes):
            self.on_time[cars] = on_time[number]
            self.free_after[cars] = free_after[number, :, :cars]
