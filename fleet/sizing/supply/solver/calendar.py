"""The solver's answer: what is signed for each car, where it is each month, and what that costs.

An *arc* is one signing, such as a renewal or a new lease. A *rider* is a set of cars on one
contract, and it is *split* when they do different things at its end. `problem.py` has the input.

A *pool* is a set of lanes that share their cars. It needs a number of cars, and *room*: litres of
tank capacity in all. A car is *held over* if it goes back a few months after its lease ends.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.sizing.supply.solver.problem import NO_POOL, NO_RIDER, RETURN, Arc, Option, Problem


class Score(NamedTuple):
    """How good a calendar is. Of two scores, the lesser is the better."""

    shortfall: int  # a weighted count of cars missing by month, and of last-resort leases
    total: float  # the cost, plus charges that are never paid: for splits, and new cars' hurdles
    splits: float  # the splits' part of the total


@dataclass(frozen=True, eq=False)
class Calendar:
    """One solution. Its cars are those of the fleet, and then the new ones."""

    problem: Problem
    row: Ints  # by car: its row of `Problem.size`
    start: Ints  # by car: its first month on hand
    until: Ints  # by car: the first month in which it is gone
    pool: Ints  # by car and month; NO_POOL while it is idle or not on hand
    signed: list[tuple[Arc, Ints]]  # each with its cars; void for a car from its `until` on

    def arcs(self) -> Iterator[tuple[Arc, Ints]]:
        """Yield each signed arc with its cars, less those that are gone before it starts."""
        for arc, cars in self.signed:
            if len(staying := cars[arc.start < self.until[cars]]):
                yield arc, staying

    def on_hand(self) -> Flags:
        """Mark, by car and month, where the car is in the fleet."""
        month = np.arange(self.problem.months)
        return (self.start[:, None] <= month) & (month < self.until[:, None])

    def surplus(self) -> tuple[Ints, Ints]:
        """Return the cars and the litres beyond the need, by pool and month. Below 0 is short."""
        car, month = np.nonzero(self.pool != NO_POOL)
        pool = self.pool[car, month]
        cars, litres = -self.problem.need, -self.problem.litres
        np.add.at(cars, (pool, month), 1)
        np.add.at(litres, (pool, month), self.problem.size[self.row[car], pool])
        return cars, litres

    def short(self) -> Ints:
        """Return the cars missing by pool and month: in number, or for room if that is more."""
        cars, litres = self.surplus()
        return np.asarray(np.maximum(-cars, self.problem.in_cars(-litres)).clip(0))

    def moves(self) -> Flags:
        """Mark, by car and month, where a car joins another pool. A delivery is not a move."""
        # By car, where it starts: its home, or for a new car, the pool that it is delivered to.
        first = self.pool[np.arange(len(self.row)), self.start.clip(max=self.problem.months - 1)]
        first[: self.problem.cars] = self.problem.home
        before = np.column_stack([first, self.pool[:, :-1]])
        comes = np.arange(self.problem.months) == self.start[:, None]
        before = np.where(comes, first[:, None], before)
        return np.asarray((self.pool != before) & (self.pool != NO_POOL))

    def rents(self) -> Floats:
        """Return the rent that is paid, by car and month."""
        present = self.problem.rent[self.row]
        rents = np.where(self.on_hand(), present[:, None], 0)
        for arc, cars in self.arcs():
            rents[cars, arc.start : arc.end] = arc.rents(present[cars])[:, None]
        return rents

    def costs(self) -> Floats:
        """Return the cost by month, with one more entry for the returns still owed at the end."""
        problem = self.problem
        spare = self.on_hand().sum(axis=0) - (problem.need - self.short()).sum(axis=0)
        monthly = self.rents().sum(axis=0) + problem.move * self.moves().sum(axis=0)
        costs = np.append(monthly + problem.storage * spare, 0)
        np.add.at(costs, self.until[: problem.cars], problem.return_cost)
        for arc, cars in self.arcs():
            if arc.kind == "lease":
                costs[arc.start] += problem.offers[arc.offer].delivery * len(cars)
                np.add.at(costs, self.until[cars], problem.offers[arc.offer].return_cost)
        return costs

    def long_terms(self) -> Floats:
        """Count, by limit and month, the cars on long terms, which `Problem.most_long` caps."""
        by_arc = (
            self.problem.long_terms(arc, self.row[cars])
            for arc, cars in self.arcs()
            if arc.long_months
        )
        return sum(by_arc, np.zeros(self.problem.most_long.shape))

    def rider_options(self) -> dict[tuple[int, int], set[Option]]:
        """Return what each rider's cars do when their leases end, by rider and month.

        Two options in a set, such as a return and a renewal for 12 months, are one split.
        """
        riders, options = self.problem.rider[self.row], defaultdict(set)
        held_over = np.zeros(len(self.row), bool)
        for arc, cars in self.arcs():
            for rider in set(riders[cars].tolist()) - {NO_RIDER}:
                options[rider, arc.start].add(arc.option)
            held_over[cars] |= arc.kind == "hold"  # such a car goes back with no further choice
        # Returns are not among the signed arcs, so they are found from `until`.
        going = (riders != NO_RIDER) & (self.until < self.problem.months) & ~held_over
        for rider, month in zip(riders[going].tolist(), self.until[going].tolist(), strict=True):
            options[rider, month].add(RETURN)
        return dict(options)

    def score(self) -> Score:
        """Return the shortfall and the total by which the search compares calendars."""
        problem = self.problem
        shortfall, total = problem.short_weight * self.short().sum(), self.costs().sum()
        for arc, cars in self.arcs():
            if problem.last_resort:
                shortfall += arc.shortfall * np.count_nonzero(cars >= problem.cars)
            if arc.kind == "lease":
                total += problem.offers[arc.offer].hurdle * len(cars)
        splits = sum(
            float(problem.split_cost[rider]) * (len(options) - 1)
            for (rider, _), options in self.rider_options().items()
        )
        return Score(int(shortfall), round(float(total) + splits, 4), splits)
