"""The terms on which each car can stay, and what staying until each month costs."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from fleet.arrays import Floats
from fleet.model import Car, Offer
from fleet.months import month_of
from fleet.sizing.supply.rules import NewCars, Rules

USUAL_TERM = 12  # months, where no offer gives one


class Term(NamedTuple):
    months: int
    monthly_cost: float


@dataclass(frozen=True)
class Renewals:
    """The cheapest run of these terms for each number of months."""

    terms: tuple[Term, ...]  # the shortest first, which wins a tie: it commits to less
    months: int

    @cached_property
    def exactly(self) -> Floats:
        """The last term ends just then. inf where none can."""
        return self._costs(to_the_end=False)

    @cached_property
    def at_least(self) -> Floats:
        """The last term may run past the calendar, and is counted only within it."""
        return self._costs(to_the_end=True)

    def _costs(self, to_the_end: bool) -> Floats:
        costs = np.zeros(self.months + 1)
        for months in range(1, self.months + 1):
            costs[months] = min(self._after(term, months, costs, to_the_end) for term in self.terms)
        return costs

    @staticmethod
    def _after(term: Term, months: int, costs: Floats, to_the_end: bool) -> float:
        if term.months > months:
            return term.monthly_cost * months if to_the_end else math.inf
        return float(term.monthly_cost * term.months + costs[months - term.months])

    def run(self, months: int, to_the_end: bool) -> list[Term]:
        costs, terms = self.at_least if to_the_end else self.exactly, []
        while months > 0:
            terms.append(
                min(
                    self.terms,
                    key=lambda term: round(self._after(term, months, costs, to_the_end), 6),
                )
            )
            months -= terms[-1].months
        return terms


class Contract(NamedTuple):
    """A car's present lease, or a new car's first, and what may follow it."""

    rent: float
    months: int  # that it still runs for
    renewals: Renewals
    return_cost: float
    open_ended: bool = False  # it runs from month to month, so staying takes no action

    def costs(self, start: int) -> Floats:
        """By the month in which the car goes back. In the last entry it never does."""
        months = self.renewals.months
        free, costs = min(start + self.months, months), np.full(months + 1, np.inf)
        costs[free:months] = self.renewals.exactly[: months - free] + self.return_cost
        costs[months] = self.renewals.at_least[months - free]
        costs += self.rent * (free - start)
        return costs


@dataclass(frozen=True, eq=False)
class Market:
    """The rules of the calendar, for the cars of `rules` and for new ones."""

    rules: Rules
    new: NewCars
    start: int
    months: int
    return_cost: float
    storage_cost: float

    @cached_property
    def offers(self) -> Sequence[Offer]:
        """With none given, each type is on offer as `plan` has it."""
        usual = zip(self.new.types, self.new.costs, strict=True)
        return self.rules.fleet.offers or [Offer(name, USUAL_TERM, cost) for name, cost in usual]

    @cached_property
    def contracts(self) -> list[Contract]:
        return [self._contract(car) for car in self.rules.cars]

    def new_contract(self, offer: Offer) -> Contract:
        renewals = self._renewals(offer.type, offer.lessor, offer.monthly_cost)
        return Contract(offer.monthly_cost, offer.term, renewals, self.return_cost)

    def months_left(self, car: Car) -> int | None:
        """None if it has no lease to run. One that ends after the history must still be decided."""
        if not car.lease_end:
            return None
        left, today = month_of(car.lease_end) + 1 - self.start, self.rules.fleet.last_date
        return max(left, 0) if left > 0 or (today and car.lease_end > today) else None

    def _contract(self, car: Car) -> Contract:
        rent = car.monthly_cost or 0
        leaving = self.return_cost if car.return_cost is None else car.return_cost
        left = self.months_left(car)
        if not rent:
            return Contract(0, self.months, _renewals((Term(1, 0),), self.months), 0, True)
        if left is None:
            return Contract(rent, 0, _renewals((Term(1, rent),), self.months), leaving, True)
        return Contract(rent, left, self._renewals(car.type, car.lessor, rent), leaving)

    def _renewals(self, kind: str | None, lessor: str | None, rent: float) -> Renewals:
        terms = [
            Term(each.term, each.monthly_cost)
            for each in self.rules.fleet.offers
            if each.renews(kind, lessor)
        ]
        return _renewals(tuple(sorted(terms)) or (Term(USUAL_TERM, rent),), self.months)


_renewals = cache(Renewals)
