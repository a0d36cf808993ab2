"""Which cars to hold, as numbers. Months count from 0, and a plan is a calendar of one month."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.sizing.supply.solver import tuning

NO_POOL = NO_RIDER = NO_TYPE = -1
NEVER = 10**6  # as a month
Option = tuple[str, int]  # the kind of a step, and its months
RETURN: Option = ("return", 0)


class Term(NamedTuple):
    months: int
    rent: float | None  # None for the car's own


class Menu(NamedTuple):
    """The terms on which a car can be renewed."""

    terms: tuple[Term, ...] = ()
    short: int = NEVER  # months; a term that runs past them is long


class Lease(NamedTuple):
    """A lease that is running out: all that a car's next step depends on."""

    ends: int  # the first month that it does not cover
    rent: float | None  # None for the car's own
    menu: Menu
    retires: int = NEVER  # the first month in which the car may not run
    monthly: bool = False  # it may go on from month to month


class NewOffer(NamedTuple):
    row: int  # of `Problem.size`
    term: int
    rent: float
    menu: Menu
    lead_time: int = 0
    delivery: float = 0
    return_cost: float = 0
    available: float = np.inf
    stock: int = 0  # offers with one number draw on the same cars, the most that any of them has
    hurdle: float = 0  # what it must save beyond its costs, to take another car's place


@dataclass(frozen=True, eq=False, slots=True)
class Step:
    """What is done with a car when its lease ends, or how a new car comes."""

    kind: Literal["return", "hold", "stay", "renew", "lease"]
    after: Lease | None  # None for a new car
    start: int
    end: int  # within the calendar
    months: int = 0
    rent: float | None = 0  # None for the car's own
    rate: float = 1  # times the rent
    then: Lease | None = None  # None if the car then goes back
    long: range = range(0)  # the months for which it binds the car, and a short term would not
    offer: int = -1

    @property
    def option(self) -> tuple[str, int]:
        """What the cars of one rider must agree in."""
        return self.kind, self.months

    @property
    def lack(self) -> int:
        """On a car that nobody offered. Renewing one is less bad than finding another."""
        return {"return": 0, "lease": 2}.get(self.kind, 1)

    def rents(self, own: Floats) -> Floats:
        """A month's, for cars with these rents of their own."""
        return self.rate * (own if self.rent is None else np.full(len(own), self.rent))


@dataclass(frozen=True, eq=False)
class Problem:
    """A calendar first has the least `Score.lack`, and then the least `Score.total`."""

    leases: tuple[Lease, ...]  # by car of the fleet, as are the next seven
    rent: Floats
    return_cost: Floats
    start: Ints
    home: Ints
    rider: Ints
    type_row: Ints  # the row of `size` for new cars of its type, or NO_TYPE
    dislike: Floats  # from 0 to 1; among equals, the highest goes back first
    size: Ints  # by car, then type of new car, and by pool; 0 where it may not join
    limited: Flags  # by row of `size` and limit: its long terms count against that limit
    most_long: Floats  # by limit and month
    offers: tuple[NewOffer, ...]
    last_resort: bool  # nobody made those offers
    need: Ints  # by pool and month
    litres: Ints
    order: Floats  # by pool: the litres that a missing car stands for
    move: float
    storage: float = 0
    holdover_months: int = 0
    holdover_rate: float = 1
    whole_riders: bool = False
    _steps: dict[Lease, list[Step]] = field(default_factory=dict)

    @property
    def cars(self) -> int:
        return len(self.leases)

    @property
    def pools(self) -> int:
        return len(self.need)

    @property
    def months(self) -> int:
        return int(self.need.shape[1])

    @cached_property
    def ends(self) -> Ints:
        return np.array([min(lease.ends, self.months) for lease in self.leases], np.int64)

    @cached_property
    def retires(self) -> Ints:
        return np.array([lease.retires for lease in self.leases], np.int64)

    @cached_property
    def split_cost(self) -> Floats:
        """By rider, what a split must save: a month of its rent."""
        return np.bincount(self.rider + 1, self.rent)[1:].astype(float)

    @cached_property
    def most_short(self) -> Ints:
        return np.maximum(self.need, self.in_cars(self.litres))

    @property
    def short_weight(self) -> int:
        """The lack of a car-month short."""
        return tuning.SHORT_WEIGHT if self.last_resort else 1

    def in_cars(self, litres: Ints) -> Ints:
        cars = (litres - 1) / np.maximum(self.order, 1)[:, None]
        return np.asarray(np.floor(cars.round(9)), np.int64) + 1

    def steps(self, lease: Lease) -> list[Step]:
        """The return comes first, and the shortest term before the others."""
        if lease not in self._steps:
            self._steps[lease] = self._make_steps(lease) if lease.ends < self.months else []
        return self._steps[lease]

    def _make_steps(self, lease: Lease) -> list[Step]:
        now = lease.ends
        steps = []
        if lease.monthly:
            steps.append(
                Step("stay", lease, now, now + 1, 1, None, then=lease._replace(ends=now + 1))
            )
        else:
            for months in range(1, min(self.holdover_months + 1, self.months - now)):
                steps.append(
                    Step("hold", lease, now, now + months, months, lease.rent, self.holdover_rate)
                )
        steps += [self._signing(now, term, lease.menu, lease) for term in lease.menu.terms]
        in_time = [step for step in steps if now + step.months <= lease.retires]
        return [Step("return", lease, now, now), *in_time]

    @cached_property
    def deliveries(self) -> list[list[Step]]:
        """By month, the ways in which a new car can come."""
        return [
            [
                self._signing(month, Term(offer.term, offer.rent), offer.menu, None, at)
                for at, offer in enumerate(self.offers)
                if offer.lead_time <= month and offer.available
            ]
            for month in range(self.months)
        ]

    def _signing(
        self, start: int, term: Term, menu: Menu, after: Lease | None, offer: int = -1
    ) -> Step:
        end, long = min(start + term.months, self.months), range(0)
        if term.months > menu.short:  # the calendar's end must not hide that it is long
            long = range(min(start + menu.short, self.months - 1), end)
        then = Lease(start + term.months, term.rent, menu, after.retires if after else NEVER)
        return Step(
            "renew" if after else "lease",
            after,
            start,
            end,
            term.months,
            term.rent,
            1,
            then,
            long,
            offer,
        )

    def cost(self, step: Step, own: Floats | float) -> Floats | float:
        """With storage for every month. A new car owes its return from the day that it comes."""
        rent = own if step.rent is None else step.rent
        cost = (step.rate * rent + self.storage) * (step.end - step.start)
        if step.kind == "lease":
            offer = self.offers[step.offer]
            return cost + offer.delivery + offer.return_cost + offer.hurdle
        return cost

    @cached_property
    def fixed_cost(self) -> float:
        """What no choice changes. Storage is refunded for each car that is needed."""
        present = (self.rent + self.storage) @ (self.ends - self.start).clip(0)
        return float(present + self.return_cost.sum() - self.storage * self.need.sum())
