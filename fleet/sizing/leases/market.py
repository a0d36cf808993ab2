"""Works out the terms on which each car can stay or come, and from those the solver's `Problem`.

Months count from the calendar's first, which is 0. A *rider* is a set of cars on one contract. A
term is *long* if it passes the car's `short_term`, and `limits.py` caps the cars on such terms.

A *pool* is a set of lanes that share their cars. The *sure* need is the part that no open question,
or *doubt*, could lower. A car with no monthly cost is owned. The solver's arrays have a *row* for
each car, and then for each type of new car. *Quoted* offers are those in the user's Lease Offers.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from fleet.arrays import Flags, Ints
from fleet.model import Car, Offer
from fleet.months import month_of
from fleet.sizing.leases.limits import long_term_limits
from fleet.sizing.leases.offers import USUAL_TERM, renewal_terms
from fleet.sizing.supply.rules import NewCars, Rules
from fleet.sizing.supply.solver.problem import (
    NO_RIDER,
    NO_TYPE,
    Lease,
    Menu,
    NewOffer,
    Problem,
    Term,
)

# The hurdle: the months of its rent that a new car must save to replace another. Its delivery and
# return costs count towards that. In a fleet with riders it is higher, or the solver would hand
# back a whole rider and lease some cars anew, only to avoid the charge for splitting it. It is
# highest while the need is in doubt, since the saving may then never come.
HURDLE, HURDLE_AMONG_RIDERS, HURDLE_IN_DOUBT = 1, 3, 6


class Rider(NamedTuple):
    """All that cars must share to be of one rider, and so be held to one choice."""

    lessor: str | None
    lease: str | None
    lease_end: date | None
    first_choice: int  # the first month in which its cars could be gone
    term_lengths: tuple[int, ...]  # cars that are offered other lengths cannot be held to one


@dataclass(frozen=True, eq=False)
class Market:
    """The offers and the user's options for one calendar, for the cars of `rules` and new ones."""

    rules: Rules
    quoted: Sequence[Offer]  # those of Lease Offers that are weighed
    months: int  # the horizon
    return_cost: float  # for a car with no Return Cost of its own
    storage_cost: float  # of a spare car for a month
    holdover_months: int  # how late a car may go back
    holdover_rate: float  # times the rent, for those months
    whole_leases: bool  # no rider may be split
    notice: int  # days, for a car with no Notice Days

    @property
    def start(self) -> int:
        """Return the calendar's first month, as `fleet.months` numbers it."""
        return self.rules.needs.start

    @cached_property
    def new(self) -> NewCars:
        """Return the types of car that could be leased new."""
        return self.rules.new_cars(self._with_cars)

    @cached_property
    def _with_cars(self) -> list[Offer]:
        """List the quoted offers that have new cars to give. The others can only renew."""
        return [offer for offer in self.quoted if offer.available != 0]

    @cached_property
    def offers(self) -> list[Offer]:
        """List the offers of new cars. If none is quoted, each type is had at its highest rent."""
        if self.quoted:
            return self._with_cars
        usual = zip(self.new.types, self.new.costs, strict=True)
        return [Offer(name, USUAL_TERM, cost) for name, cost in usual]

    def arrival(self, car: Car) -> int:
        """Return the month from which the car counts, with the calendar's first as 0."""
        return max(0, month_of(car.lease_start or date.min) - self.start)

    def months_left(self, car: Car) -> int | None:
        """Count the months up to the end of the car's lease, or None if it runs month to month.

        A car runs month to month if it has no Lease End, or one that is past. But a lease that ends
        between the last shipment and the calendar's start is still to be decided, and has 0.
        """
        if not car.lease_end:
            return None
        left, today = month_of(car.lease_end) + 1 - self.start, self.rules.fleet.last_date
        if left > self.arrival(car):
            return left
        if not self.arrival(car) and today and car.lease_end >= today:
            return 0
        return None

    def first_choice(self, car: Car) -> int:
        """Return the first month in which the car could be gone, or the horizon if it is owned.

        A car that runs month to month can go at once, or if it is on order, a month after it comes.
        """
        if not car.monthly_cost:
            return self.months
        left = self.months_left(car)
        if left is None:
            left = self.arrival(car) + 1 if self.arrival(car) else 0
        return min(left, self.months)

    def short_term(self, terms: Sequence[int]) -> int:
        """Return the most months that count as a short term, for a car that is offered `terms`.

        That is the shortest of them, but no more than a year or the shortest quote for any car,
        whichever is longer. So for a car that is offered only 60 months, 60 is long if another can
        be had for 12.
        """
        return min(*terms, max(USUAL_TERM, self._shortest_quoted))

    @cached_property
    def _shortest_quoted(self) -> int:
        return min((offer.term for offer in self.quoted), default=USUAL_TERM)

    @cached_property
    def leases(self) -> tuple[Lease, ...]:
        """Return each car's present lease, with the terms on which it can be renewed.

        A car with a lease end and no offer can go on for the usual term at its present rent.
        """
        terms_of = cache(lambda car_type, lessor: renewal_terms(self.quoted, car_type, lessor))
        leases = []
        for car, retires in zip(self.rules.cars, self.rules.retires.tolist(), strict=True):
            terms = tuple(terms_of(car.type, car.lessor))
            monthly = bool(car.monthly_cost) and self.months_left(car) is None
            if car.monthly_cost and not monthly and not terms:
                terms = (Term(USUAL_TERM, None),)
            shortest = terms[0].months if terms else USUAL_TERM
            menu = Menu(terms, self.short_term([shortest]))
            leases.append(Lease(self.first_choice(car), None, menu, retires, monthly))
        return tuple(leases)

    def make_problem(self, need: Ints, sure: Ints) -> Problem:
        """Return the solver's input, given the cars needed and the sure ones, by pool and month.

        Both run past the horizon, as `long_term_limits` asks.
        """
        rules, cars = self.rules, self.rules.cars
        # A quoted offer's type must suit the pool. With no offers, any type may be a last resort.
        new_size = np.where(self.new.suited, self.new.size, 0) if self.quoted else self.new.size
        size = np.vstack([rules.size, new_size])
        offers = tuple(map(self._new_offer, self.offers))
        # By row and pool, where a car could serve. A type that no offer brings can serve nowhere.
        joins = size > 0
        new_rows = np.arange(len(cars), len(size))
        joins[np.setdiff1d(new_rows, [offer.row for offer in offers])] = False
        start = rules.starts.clip(max=self.months)
        under_limit, most_long = long_term_limits(
            need, sure, joins, rules.working_home, self._committed(start)
        )
        mean_order = np.array([pool.litres_a_car for pool in rules.needs.pools])
        need = need[:, : self.months]
        type_rows = [self._type_rows.get(car.type, NO_TYPE) for car in cars]
        priorities = [self._return_priority(car.qualification_due) for car in cars]
        return Problem(
            leases=self.leases,
            rent=np.append(rules.rents, np.zeros(len(new_rows))),
            return_cost=np.array([self.cost_to_return(car) for car in cars], float),
            start=start,
            home=rules.working_home,
            rider=np.append(self.riders, np.full(len(new_rows), NO_RIDER)),
            type_row=np.append(type_rows, new_rows),
            return_priority=np.append(priorities, np.zeros(len(new_rows))),
            size=size,
            under_limit=under_limit,
            most_long=most_long,
            offers=offers,
            last_resort=not self.quoted,
            need=need,
            litres=np.ceil((need * mean_order[:, None]).round(6)).astype(np.int64),
            mean_order=mean_order,
            move=rules.move_cost,
            storage=self.storage_cost,
            holdover_months=self.holdover_months,
            holdover_rate=self.holdover_rate,
            whole_riders=self.whole_leases,
        )

    def _committed(self, start: Ints) -> Flags:
        """Mark, by car and month, where a car can run and is owned or on its present lease."""
        month = np.arange(self.months)
        until = np.array([min(lease.ends, lease.retires) for lease in self.leases])
        return np.asarray((start[:, None] <= month) & (month < until[:, None]))

    @cached_property
    def _type_rows(self) -> dict[str | None, int]:
        """Return each type's row of `Problem.size`."""
        return {name: row for row, name in enumerate(self.new.types, len(self.rules.cars))}

    def cost_to_return(self, car: Car) -> float:
        if not car.monthly_cost:
            return 0
        return self.return_cost if car.return_cost is None else car.return_cost

    def _new_offer(self, offer: Offer) -> NewOffer:
        """Return an offer of new cars as the solver takes it, with the terms that renew them."""
        renewals = renewal_terms(self.quoted, offer.type, offer.lessor)
        renewals = renewals or [Term(USUAL_TERM, offer.monthly_cost)]
        lengths_for_type = [other.term for other in self.quoted if other.type == offer.type]
        suppliers = [(other.type, other.lessor) for other in self.offers]
        must_save = self._hurdle_months * offer.monthly_cost
        return NewOffer(
            row=self._type_rows[offer.type],
            term=offer.term,
            rent=offer.monthly_cost,
            menu=Menu(tuple(renewals), self.short_term([offer.term, *lengths_for_type])),
            lead_time=offer.lead_time,
            delivery=offer.delivery_cost,
            return_cost=self.return_cost,
            available=math.inf if offer.available is None else offer.available,
            supplier=suppliers.index((offer.type, offer.lessor)),
            hurdle=max(0, must_save - offer.delivery_cost - self.return_cost),
        )

    @cached_property
    def _hurdle_months(self) -> int:
        """Return the months of its rent that a new car must save, to replace another."""
        # An "unlisted" doubt is about cars that are missing from the lease list, and does not
        # count.
        if any(doubt.kind != "unlisted" for doubt in self.rules.needs.doubts):
            return HURDLE_IN_DOUBT
        if (self.riders != NO_RIDER).any():
            return HURDLE_AMONG_RIDERS
        return HURDLE

    @cached_property
    def riders(self) -> Ints:
        """Return the number of each car's rider, or NO_RIDER if it is owned or has no Lease."""
        numbers: dict[Rider, int] = {}
        riders = np.full(len(self.leases), NO_RIDER)
        for row, (car, lease) in enumerate(zip(self.rules.cars, self.leases, strict=True)):
            if car.lease and car.monthly_cost:
                lengths = tuple(term.months for term in lease.menu.terms)
                rider = Rider(car.lessor, car.lease, car.lease_end, lease.ends, lengths)
                riders[row] = numbers.setdefault(rider, len(numbers))
        return riders

    def _return_priority(self, qualification_due: date | None) -> float:
        """Return a car's priority to go back, from 0 to 1: the sooner its shop visit, the more."""
        if not qualification_due:
            return 0.0
        months_away = month_of(qualification_due) - self.start
        return float(np.clip(1 - months_away / self.months, 0, 1))
