"""Undoes swaps: a car that goes back in the month in which a new car of its type is leased.

The search can arrive at one to avoid splitting a rider, or by rounding. No fleet manager would
sign it, so the car that was to go back stays in the new car's place.

An *arc* is one signing, such as a renewal. A *rider* is a set of cars on one contract.

A *holdover* keeps a car a few months past its lease. A *limit* caps the cars on long terms. If no
lessor offers new cars, they can still be leased as a *last resort*.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fleet.arrays import Floats
from fleet.sizing.supply.solver.calendar import Calendar
from fleet.sizing.supply.solver.grouping import grouped
from fleet.sizing.supply.solver.problem import NO_POOL, NO_RIDER, Arc, Lease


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
    """A calendar as each car's own list of arcs, so that one car can take over another's work."""

    def __init__(self, calendar: Calendar) -> None:
        problem = self.problem = calendar.problem
        self.original, self.row = calendar, calendar.row
        self.until, self.pool = calendar.until.copy(), calendar.pool.copy()
        self.long_left = problem.most_long - calendar.long_terms()  # by limit and month
        self.type_row, self.rent = problem.type_row[self.row], problem.rent[self.row]  # by car
        self.may_stay = (problem.rider[self.row] == NO_RIDER) | (not problem.whole_riders)
        in_order = sorted(calendar.arcs(), key=lambda signing: signing[0].start)
        self.arcs = grouped((car, arc) for arc, cars in in_order for car in cars.tolist())

    def calendar(self) -> Calendar:
        cars_by_arc = grouped((arc, car) for car, arcs in self.arcs.items() for arc in arcs)
        signed = [(arc, np.array(cars)) for arc, cars in cars_by_arc.items()]
        signed.sort(key=lambda signing: signing[0].start)
        return replace(self.original, until=self.until, pool=self.pool, signed=signed)

    def replace_if_swapped(self, new_car: int) -> None:
        """Keep a like car that goes back as the new car comes, if one costs no more.

        If the new car is a last resort, the like car is kept whatever it costs.
        """
        arcs = self.arcs[new_car]
        candidates = self._could_replace(new_car) if arcs else []
        if not candidates:
            return
        # What the limits would allow with the new car cancelled.
        long_left = self.long_left + self._long_months(new_car, arcs)
        new_cost = sum(self.problem.cost(arc, 0) for arc in arcs)
        too_dear = set()
        for car in candidates:
            kept, lease, holdover_cost = self._last_choice(car)
            rent = self.rent[car]
            if (lease, rent) in too_dear:
                continue
            path = self.problem.cheapest_path(self.row[car], lease, self.until[new_car], long_left)
            if path.cost <= new_cost + holdover_cost or (path.arcs and self.problem.last_resort):
                self.long_left = long_left - self._long_months(car, path.arcs)
                self._hand_over(new_car, car, [*kept, *path.arcs])
                return
            too_dear.add((lease, rent))  # other cars on the same terms need not be tried

    def _could_replace(self, new_car: int) -> list[int]:
        """List the cars of a new car's type that go back as it comes, and are no smaller.

        Those that are already in its first pool come first, and then those with the least priority
        to go back.
        """
        problem, month = self.problem, self.original.start[new_car]
        like = (self.type_row == self.row[new_car]) & (self.until == month) & self.may_stay
        # Of the new cars, only those that came earlier. A cancelled one's `until` is its start.
        like[problem.cars :] &= self.original.start[problem.cars :] < month
        cars = np.flatnonzero(like)
        pools = np.setdiff1d(self.pool[new_car], NO_POOL)
        sizes = problem.size[self.row[cars]][:, pools]
        cars = cars[(sizes >= problem.size[self.row[new_car], pools]).all(axis=1)]

        def rank(car: int) -> tuple[bool, float]:
            last_pool = self.pool[car, month - 1] if month else problem.home[car]
            return last_pool != self.pool[new_car, month], problem.return_priority[self.row[car]]

        return sorted(cars.tolist(), key=rank)

    def _last_choice(self, car: int) -> tuple[list[Arc], Lease | None, float]:
        """Return the car's arcs up to its last lease end, that lease, and any holdover's cost.

        A car that was held over cannot be renewed, so its holdover is undone.
        """
        arcs = self.arcs[car]
        if not arcs:
            return [], self.problem.leases[car], 0
        last = arcs[-1]
        if last.kind == "hold":
            return arcs[:-1], last.last_lease, float(self.problem.cost(last, self.rent[car]))
        return arcs, last.next_lease, 0

    def _long_months(self, car: int, arcs: Sequence[Arc]) -> Floats:
        """Return, by limit and month, 1 where these arcs count the car against the limit."""
        by_arc = (self.problem.long_terms(arc, self.row[[car]]) for arc in arcs if arc.long_months)
        return sum(by_arc, np.zeros(self.long_left.shape))

    def _hand_over(self, new_car: int, car: int, arcs: list[Arc]) -> None:
        """Give the car these arcs and the new car's pools, and cancel the new car."""
        start, end = self.original.start[new_car], self.until[new_car]
        self.arcs[car], self.arcs[new_car] = arcs, []
        self.until[car], self.until[new_car] = arcs[-1].end, start
        self.pool[car, start:end] = self.pool[new_car, start:end]
        self.pool[car, end : arcs[-1].end] = self.pool[new_car, end - 1]
        self.pool[new_car] = NO_POOL
