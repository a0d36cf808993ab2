"""Undoes swaps: a car that goes back in the month in which a new car of its type is leased.

The search can arrive at one to avoid splitting a rider, or by rounding. No fleet manager would
sign it, so the car that was to go back stays in the new car's place.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from fleet.arrays import Flags, Floats
from fleet.sizing.supply.solver.calendar import Calendar
from fleet.sizing.supply.solver.problem import NO_POOL, NO_RIDER, Lease, Problem, Step


class _Path(NamedTuple):
    """Steps that follow each other for one car, and what they cost."""

    cost: float
    steps: tuple[Step, ...]


_NO_PATH = _Path(np.inf, ())


def without_swaps(calendar: Calendar) -> Calendar:
    """Return the calendar with each new car replaced by a like one that went back as it came.

    A swap stays if keeping the car would cost more, or if the car cannot do the new one's work,
    must retire, or is in a rider that may not be split.
    """
    editor = _Editor(calendar)
    new_cars = range(calendar.problem.cars, len(calendar.row))
    for new_car in sorted(new_cars, key=lambda car: calendar.start[car]):
        editor.replace_if_swapped(new_car)
    return editor.calendar()


class _Editor:
    """A calendar as each car's own list of steps, so that one car can take over another's work."""

    def __init__(self, calendar: Calendar) -> None:
        problem = self.problem = calendar.problem
        self.original, self.row = calendar, calendar.row
        self.until, self.pool = calendar.until.copy(), calendar.pool.copy()
        self.long_left = problem.most_long - calendar.long_terms()
        self.type_row = np.append(problem.type_row, calendar.row[problem.cars :])
        self.may_stay = np.ones(len(calendar.row), bool)
        if problem.whole_riders:
            self.may_stay[: problem.cars] = problem.rider == NO_RIDER
        self.steps: dict[int, list[Step]] = defaultdict(list)
        for step, cars in sorted(calendar.steps(), key=lambda signing: signing[0].start):
            for car in cars.tolist():
                self.steps[car].append(step)

    def calendar(self) -> Calendar:
        cars_by_step = defaultdict(list)
        for car, steps in self.steps.items():
            for step in steps:
                cars_by_step[step].append(car)
        signed = [(step, np.array(cars)) for step, cars in cars_by_step.items()]
        signed.sort(key=lambda signing: signing[0].start)
        return replace(self.original, until=self.until, pool=self.pool, signed=signed)

    def replace_if_swapped(self, new_car: int) -> None:
        """Keep a like car that goes back as this one comes, if there is one that costs no more."""
        steps = self.steps[new_car]
        candidates = self._could_replace(new_car) if steps else []
        if not candidates:
            return
        long_left = self.long_left + self._long_months(new_car, steps)
        new_cost = sum(self.problem.cost(step, 0) for step in steps)
        too_dear = set()
        for car in candidates:
            kept, lease, holdover_cost = self._last_choice(car)
            rent = self._own_rent(car)
            if lease is None or (lease, rent) in too_dear:
                continue
            open_months = (long_left[self.problem.limited[self.row[car]]] >= 1).all(axis=0)
            path = _cheapest_path(self.problem, lease, rent, self.until[new_car], open_months)
            if path.cost <= new_cost + holdover_cost or (path.steps and self.problem.last_resort):
                self.long_left = long_left - self._long_months(car, path.steps)
                self._hand_over(new_car, car, [*kept, *path.steps])
                return
            too_dear.add((lease, rent))

    def _could_replace(self, new_car: int) -> list[int]:
        """List the cars of its type that go back as it comes, and are as large in all its pools.

        Those that are already in its first pool come first, and then those not due for the shop.
        """
        problem, month = self.problem, self.original.start[new_car]
        like = (self.type_row == self.row[new_car]) & (self.until == month) & self.may_stay
        like[problem.cars :] &= self.original.start[problem.cars :] < month
        cars = np.flatnonzero(like)
        pools = np.setdiff1d(self.pool[new_car], NO_POOL)
        sizes = problem.size[self.row[cars]][:, pools]
        cars = cars[(sizes >= problem.size[self.row[new_car], pools]).all(axis=1)]

        def rank(car: int) -> tuple[bool, float]:
            last_pool = self.pool[car, month - 1] if month else problem.home[car]
            dislike = problem.dislike[car] if car < problem.cars else 0
            return last_pool != self.pool[new_car, month], dislike

        return sorted(cars.tolist(), key=rank)

    def _last_choice(self, car: int) -> tuple[list[Step], Lease | None, float]:
        """Return the car's steps up to its last lease end, that lease, and any holdover's cost.

        A car that was held over cannot be renewed, so its holdover is undone.
        """
        steps = self.steps[car]
        if not steps:
            return [], self.problem.leases[car], 0
        last = steps[-1]
        if last.kind == "hold":
            return steps[:-1], last.after, float(self.problem.cost(last, self._own_rent(car)))
        return steps, last.then, 0

    def _own_rent(self, car: int) -> float:
        return float(self.problem.rent[car]) if car < self.problem.cars else 0.0

    def _long_months(self, car: int, steps: Sequence[Step]) -> Floats:
        """Return, by limit and month, 1 where these steps count the car against the limit."""
        counted = np.zeros(self.long_left.shape)
        for step in steps:
            counted[self.problem.limited[self.row[car]], step.long.start : step.long.stop] = 1
        return counted

    def _hand_over(self, new_car: int, car: int, steps: list[Step]) -> None:
        """Give the car these steps and the new car's pools, and cancel the new car."""
        start, end = self.original.start[new_car], self.until[new_car]
        self.steps[car], self.steps[new_car] = steps, []
        self.until[car], self.until[new_car] = steps[-1].end, start
        self.pool[car, start:end] = self.pool[new_car, start:end]
        self.pool[car, end : steps[-1].end] = self.pool[new_car, end - 1]
        self.pool[new_car] = NO_POOL


def _cheapest_path(
    problem: Problem, lease: Lease, rent: float, until: int, open_months: Flags
) -> _Path:
    """Find the cheapest steps that keep a car from this lease's end up to the month `until`.

    `rent` is the car's own. A long term may bind it only in the `open_months`.
    """

    @cache
    def onward(lease: Lease) -> _Path:
        best = _NO_PATH
        for step in problem.steps(lease)[1:]:
            if not open_months[step.long.start : step.long.stop].all():
                continue
            if step.end >= until:
                rest = _Path(0, ())
            else:
                rest = onward(step.then) if step.then else _NO_PATH
            cost = float(problem.cost(step, rent)) + rest.cost
            if cost < best.cost:
                best = _Path(cost, (step, *rest.steps))
        return best

    return onward(lease)
