"""The terms on which each car can stay or come, and from those the solver's numbers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache, cached_property

import numpy as np

from fleet.arrays import Ints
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

# The months of its rent that a new car must save to replace another, whatever costs are given.
# It is more among riders, or one would be handed back and leased anew only to spare a split.
# It is most while the need is in doubt, since the saving may then never come.
CHANGE, CHANGE_AMONG_RIDERS, CHANGE_IN_DOUBT = 1, 3, 6


@dataclass(frozen=True, eq=False)
class Market:
    """The rules of the calendar, for the cars of `rules` and for new ones."""

    rules: Rules
    quoted: Sequence[Offer]  # those of Lease Offers that are weighed
    months: int  # the horizon
    return_cost: float
    storage_cost: float
    holdover_months: int
    holdover_rate: float
    whole_leases: bool
    notice: int

    @property
    def start(self) -> int:
        return self.rules.needs.start

    @cached_property
    def new(self) -> NewCars:
        return self.rules.new_cars([each for each in self.quoted if each.available != 0])

    @cached_property
    def offers(self) -> list[Offer]:
        """For new cars. With none quoted, each type can be had as `plan` has it."""
        if self.quoted:
            return [each for each in self.quoted if each.available != 0]
        usual = zip(self.new.types, self.new.costs, strict=True)
        return [Offer(name, USUAL_TERM, cost) for name, cost in usual]

    def arrival(self, car: Car) -> int:
        """Return the month from which the car counts, with the calendar's first as 0."""
        return max(0, month_of(car.lease_start or date.min) - self.start)

    def months_left(self, car: Car) -> int | None:
        """Count the months up to the end of the car's lease, or None if it runs month to month.

        A lease that ends after the history and before the calendar is still to decide, and has 0.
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
        """Return the first month in which the car could be gone. One on order comes for a month."""
        if not car.monthly_cost:
            return self.months
        left = self.months_left(car)
        if left is None:
            left = self.arrival(car) + 1 if self.arrival(car) else 0
        return min(left, self.months)

    def short_term(self, terms: Sequence[int]) -> int:
        """Years are long even as a car's shortest term, if other cars can be had for less."""
        return min(*terms, max(USUAL_TERM, self._shortest))

    @cached_property
    def _shortest(self) -> int:
        return min((each.term for each in self.quoted), default=USUAL_TERM)

    @cached_property
    def leases(self) -> tuple[Lease, ...]:
        """Each car's present one."""
        terms_of = cache(lambda kind, lessor: tuple(renewal_terms(self.quoted, kind, lessor)))
        leases = []
        for car, retires in zip(self.rules.cars, self.rules.retires.tolist(), strict=True):
            terms = terms_of(car.type, car.lessor)
            monthly = bool(car.monthly_cost) and self.months_left(car) is None
            if car.monthly_cost and not monthly and not terms:
                terms = (Term(USUAL_TERM, None),)
            menu = Menu(terms, self.short_term([terms[0].months])) if terms else Menu()
            leases.append(Lease(self.first_choice(car), None, menu, retires, monthly))
        return tuple(leases)

    def make_problem(self, need: Ints, sure: Ints) -> Problem:
        """`need` and `sure` run past the horizon, as `long_term_limits` asks."""
        rules, cars = self.rules, self.rules.cars
        # An offer names its type. Only one that is made up for want of offers may be a last resort.
        size = np.vstack([rules.size, self.new.size * (self.new.suited | (not self.quoted))])
        offers = tuple(map(self._new_offer, self.offers))
        joins = size > 0
        joins[np.setdiff1d(np.arange(len(cars), len(size)), [each.row for each in offers])] = False
        month, start = np.arange(self.months), rules.starts.clip(max=self.months)
        until = np.array([min(lease.ends, lease.retires) for lease in self.leases])
        bound = (start[:, None] <= month) & (month < until[:, None])
        limited, most_long = long_term_limits(need, sure, joins, rules.working_home, bound)
        order = np.array([each.litres_a_car for each in rules.needs.pools])
        need = need[:, : self.months]
        return Problem(
            leases=self.leases,
            rent=rules.rents,
            return_cost=np.array([self.cost_to_return(car) for car in cars], float),
            start=start,
            home=rules.working_home,
            rider=self.riders,
            type_row=np.array([self._type_rows.get(car.type, NO_TYPE) for car in cars]),
            dislike=np.array([self._dislike(car.qualification_due) for car in cars]),
            size=size,
            limited=limited,
            most_long=most_long,
            offers=offers,
            last_resort=not self.quoted,
            need=need,
            litres=np.ceil((need * order[:, None]).round(6)).astype(np.int64),
            order=order,
            move=rules.move_cost,
            storage=self.storage_cost,
            holdover_months=self.holdover_months,
            holdover_rate=self.holdover_rate,
            whole_riders=self.whole_leases,
        )

    @cached_property
    def _type_rows(self) -> dict[str | None, int]:
        """Each type's row of `Problem.size`."""
        return {name: row for row, name in enumerate(self.new.types, len(self.rules.cars))}

    def cost_to_return(self, car: Car) -> float:
        if not car.monthly_cost:
            return 0
        return self.return_cost if car.return_cost is None else car.return_cost

    def _new_offer(self, offer: Offer) -> NewOffer:
        terms = renewal_terms(self.quoted, offer.type, offer.lessor)
        terms = terms or [Term(USUAL_TERM, offer.monthly_cost)]
        of_type = [each.term for each in self.quoted if each.type == offer.type]
        months = CHANGE_AMONG_RIDERS if (self.riders != NO_RIDER).any() else CHANGE
        if any(doubt.kind != "unlisted" for doubt in self.rules.needs.doubts):
            months = CHANGE_IN_DOUBT
        return NewOffer(
            row=self._type_rows[offer.type],
            term=offer.term,
            rent=offer.monthly_cost,
            menu=Menu(tuple(terms), self.short_term([offer.term, *of_type])),
            lead_time=offer.lead_time,
            delivery=offer.delivery_cost,
            return_cost=self.return_cost,
            available=math.inf if offer.available is None else offer.available,
            stock=[(each.type, each.lessor) for each in self.offers].index(
                (offer.type, offer.lessor)
            ),
            hurdle=max(0, months * offer.monthly_cost - offer.delivery_cost - self.return_cost),
        )

    @cached_property
    def riders(self) -> Ints:
        """Cars that are offered different lengths of term cannot be held to one."""
        numbers: dict[object, int] = {}
        riders = np.full(len(self.leases), NO_RIDER)
        for at, (car, lease) in enumerate(zip(self.rules.cars, self.leases, strict=True)):
            if car.lease and car.monthly_cost:
                lengths = tuple(term.months for term in lease.menu.terms)
                key = car.lessor, car.lease, car.lease_end, lease.ends, lengths
                riders[at] = numbers.setdefault(key, len(numbers))
        return riders

    def _dislike(self, due: date | None) -> float:
        """The sooner its qualification falls due, the more."""
        return float(np.clip(1 - (month_of(due) - self.start) / self.months, 0, 1)) if due else 0.0
