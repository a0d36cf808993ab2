"""A solution: what is signed for each car, and where it is each month."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.sizing.supply.solver.problem import NO_POOL, NO_RIDER, RETURN, Option, Problem, Step


class Score(NamedTuple):
    lack: int  # for car-months short, and for signings of cars that nobody offered
    total: float  # the cost, and what its splits and new cars had to save
    splits: float  # the splits' part of that


@dataclass(frozen=True, eq=False)
class Calendar:
    """The fleet's cars, and then the new ones. A car is on hand from `start` up to `until`."""

    problem: Problem
    row: Ints  # of `Problem.size`
    start: Ints
    until: Ints
    pool: Ints  # by car and month
    signed: list[tuple[Step, Ints]]  # with the cars; a step from a car's `until` on is void

    def steps(self) -> Iterator[tuple[Step, Ints]]:
        for step, cars in self.signed:
            if len(cars := cars[step.start < self.until[cars]]):
                yield step, cars

    def on_hand(self) -> Flags:
        month = np.arange(self.problem.months)
        return (self.start[:, None] <= month) & (month < self.until[:, None])

    def supply(self) -> tuple[Ints, Ints]:
        """Cars and litres, by pool and month."""
        problem, (car, month) = self.problem, np.nonzero(self.pool != NO_POOL)
        pool = self.pool[car, month]
        cars, litres = np.zeros((2, *problem.need.shape), np.int64)
        np.add.at(cars, (pool, month), 1)
        np.add.at(litres, (pool, month), problem.size[self.row[car], pool])
        return cars, litres

    def short(self) -> Ints:
        """By pool and month, the cars lacking: in number, or in mean orders' worth of room."""
        problem, (cars, litres) = self.problem, self.supply()
        lacking = np.maximum(problem.need - cars, problem.in_cars(problem.litres - litres))
        return np.asarray(lacking.clip(0))

    def moves(self) -> Flags:
        """By car and month, where it joins another pool. A new car is delivered to its first."""
        first = self.pool[np.arange(len(self.row)), self.start.clip(max=self.problem.months - 1)]
        first[: self.problem.cars] = self.problem.home
        before = np.column_stack([first, self.pool[:, :-1]])
        comes = np.arange(self.problem.months) == self.start[:, None]
        before = np.where(comes, first[:, None], before)
        return np.asarray((self.pool != before) & (self.pool != NO_POOL))

    def rents(self) -> Floats:
        """By car and month."""
        own = np.append(self.problem.rent, np.zeros(len(self.row) - self.problem.cars))
        rents = own[:, None] * self.on_hand()
        for step, cars in self.steps():
            rents[cars, step.start : step.end] = step.rents(own[cars])[:, None]
        return rents

    def costs(self) -> Floats:
        """By month. One more entry has the returns that are still owed at the end."""
        problem = self.problem
        spare = self.on_hand().sum(axis=0) - (problem.need - self.short()).sum(axis=0)
        monthly = self.rents().sum(axis=0) + problem.move * self.moves().sum(axis=0)
        costs = np.append(monthly + problem.storage * spare, 0)
        np.add.at(costs, self.until[: problem.cars], problem.return_cost)
        for step, cars in self.steps():
            if step.kind == "lease":
                costs[step.start] += problem.offers[step.offer].delivery * len(cars)
                np.add.at(costs, self.until[cars], problem.offers[step.offer].return_cost)
        return costs

    def long_terms(self) -> Floats:
        """By limit and month, the cars that count against it."""
        cars_long = np.zeros(self.problem.most_long.shape)
        for step, cars in self.steps():
            counted = self.problem.limited[self.row[cars]].sum(axis=0)
            cars_long[:, step.long.start : step.long.stop] += counted[:, None]
        return cars_long

    def rider_options(self) -> dict[tuple[int, int], set[Option]]:
        """Return what each rider's cars do when their leases end, by rider and month."""
        problem, options = self.problem, defaultdict(set)
        held_over = np.zeros(len(self.row), bool)
        for step, cars in self.steps():
            for rider in set(problem.rider[cars[cars < problem.cars]].tolist()) - {NO_RIDER}:
                options[rider, step.start].add(step.option)
            held_over[cars] |= step.kind == "hold"  # it goes back with no further choice
        until = self.until[: problem.cars]
        going = (problem.rider != NO_RIDER) & (until < problem.months) & ~held_over[: problem.cars]
        for rider, month in zip(problem.rider[going].tolist(), until[going].tolist(), strict=True):
            options[rider, month].add(RETURN)
        return dict(options)

    def score(self) -> Score:
        problem = self.problem
        lack, total = problem.short_weight * self.short().sum(), self.costs().sum()
        for step, cars in self.steps():
            if problem.last_resort:
                lack += step.lack * np.count_nonzero(cars >= problem.cars)
            if step.kind == "lease":
                total += problem.offers[step.offer].hurdle * len(cars)
        splits = sum(
            float(problem.split_cost[rider]) * (len(options) - 1)
            for (rider, _), options in self.rider_options().items()
        )
        return Score(int(lack), round(float(total) + splits, 4), splits)
