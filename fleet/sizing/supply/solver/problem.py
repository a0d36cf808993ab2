"""The lease calendar as numbers. Months count from 0, and a car is on hand up to its `until`."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fleet.arrays import Floats, Ints

NO_POOL = -1
OWN = -1  # in place of an offer, for a car that the fleet has


@dataclass(frozen=True, eq=False)
class NewOffer:
    row: int  # of `Problem.size`
    available: float
    cost: Floats  # by first month and `until`; inf where its lead time or the terms forbid that


@dataclass(frozen=True, eq=False)
class Problem:
    """Each car's cost depends only on when it goes back, since it takes the cheapest terms to then.

    A calendar first has the fewest car-months short, and then the least cost:
    the cars' costs + `move` for each change of pool - `storage` for each need that is met.
    """

    cost: Floats  # by car and `until`, with storage for every month; inf where no lease ends then
    size: Ints  # by car, then type of new car, and by pool; 0 where it may not join
    home: Ints  # by car
    offers: tuple[NewOffer, ...]
    need: Ints  # by pool and month
    order: Floats  # by pool: the litres that each needed car stands for
    move: float
    storage: float
    step: float  # every calendar's cost is a multiple of this

    @property
    def cars(self) -> int:
        return len(self.cost)

    @property
    def pools(self) -> int:
        return len(self.need)

    @property
    def months(self) -> int:
        return int(self.need.shape[1])

    def at_no_cost(self) -> Problem:
        """The same choices for nothing, so that only the shortage counts."""

        def free(cost: Floats) -> Floats:
            return np.where(np.isfinite(cost), 0, np.inf)

        offers = tuple(replace(offer, cost=free(offer.cost)) for offer in self.offers)
        return replace(self, cost=free(self.cost), offers=offers, move=0, storage=0)

    @cached_property
    def litres(self) -> Ints:
        return np.ceil((self.need * self.order[:, None]).round(6)).astype(np.int64)


@dataclass(eq=False)
class Calendar:
    """The fleet's cars, and then the new ones."""

    problem: Problem
    row: Ints  # of `Problem.size`
    offer: Ints
    start: Ints
    until: Ints
    cost: Floats  # by car and `until`
    pool: Ints  # by car and month

    @classmethod
    def keeping_all(cls, problem: Problem) -> Calendar:
        cars, months = problem.cars, problem.months
        offer, start, until = (np.full(cars, each) for each in (OWN, 0, months))
        pool = np.full((cars, months), NO_POOL)
        return cls(problem, np.arange(cars), offer, start, until, problem.cost, pool)

    def lease(self, offer: Ints, start: Ints, until: Ints) -> Ints:
        """Add new cars, and return their numbers."""
        offers, first = self.problem.offers, len(self.row)
        costs = [offers[each].cost[month] for each, month in zip(offer, start, strict=True)]
        self.row = np.append(self.row, [offers[each].row for each in offer]).astype(np.int64)
        self.offer, self.start = np.append(self.offer, offer), np.append(self.start, start)
        self.until, self.cost = np.append(self.until, until), np.vstack([self.cost, *costs])
        self.pool = np.vstack([self.pool, np.full((len(offer), self.problem.months), NO_POOL)])
        return np.arange(first, len(self.row))

    def without_unused(self) -> Calendar:
        used = (self.offer == OWN) | (self.until > self.start)
        columns = ("row", "offer", "start", "until", "cost", "pool")
        return replace(self, **{key: getattr(self, key)[used] for key in columns})

    def homes(self) -> Ints:
        """Each car's pool before the calendar starts."""
        return np.append(self.problem.home, np.full(len(self.row) - self.problem.cars, NO_POOL))

    def supply(self) -> tuple[Ints, Ints]:
        """Cars and litres, by pool and month."""
        problem, (car, month) = self.problem, np.nonzero(self.pool != NO_POOL)
        pool = self.pool[car, month]
        cars, litres = (
            np.bincount(pool * problem.months + month, weights, problem.need.size)
            .astype(np.int64)
            .reshape(problem.need.shape)
            for weights in (None, problem.size[self.row[car], pool])
        )
        return cars, litres

    def short(self) -> Ints:
        """By pool and month, the cars lacking: in number, or in mean orders' worth of room."""
        problem, (cars, litres) = self.problem, self.supply()
        room = (problem.litres - litres) / np.maximum(problem.order, 1)[:, None]
        lacking = np.maximum(problem.need - cars, np.ceil(room.round(9)).astype(np.int64))
        return np.asarray(lacking.clip(0, problem.need))

    def moves(self) -> Ints:
        """By car and month, 1 where it joins another pool. A new car is delivered to its first."""
        before = np.column_stack([self.homes(), self.pool[:, :-1]])
        delivered = (self.offer != OWN)[:, None] & (
            np.arange(self.problem.months) == self.start[:, None]
        )
        return np.asarray((self.pool != before) & (self.pool != NO_POOL) & ~delivered, np.int64)

    def score(self) -> tuple[int, float]:
        """Car-months short, and the cost."""
        problem, short = self.problem, int(self.short().sum())
        leases = self.cost[np.arange(len(self.row)), self.until].sum()
        met = int(problem.need.sum()) - short
        return short, round(
            float(leases + problem.move * self.moves().sum() - problem.storage * met), 4
        )
