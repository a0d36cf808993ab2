"""Rechecks a lease calendar by playing its actions out on the real cars, one month at a time.

A *calendar* says which rail tank cars to return, renew, move and lease in each month. The recheck
shares the need and the limits with the solver, but none of its working, so that a fault there
cannot reach the user. The months that the user is shown come from here. The first is month 0.

A *pool* is a set of lanes (routes) that share their cars, and needs both a number of cars and their
litres. An *order* is one carload. A *rider* is the cars on one contract that face the same choice.
A *holdover* keeps a car a few months past its lease.

A term is *long* if it passes `Market.short_term`: 36 months, say, where 12 can be had. While a
pool's need may yet fall, *limits* cap the cars on long terms, so that the rest can go back soon.

*Quoted* offers are those in the user's Lease Offers table. If there are none, offers are made up,
and a new car may be leased only where a pool needs it.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Literal

import numpy as np

from fleet.model import Car, Offer
from fleet.months import first_day, iso_month, month_of
from fleet.sizing.leases.actions import LeaseAction
from fleet.sizing.leases.market import Market, Rider
from fleet.sizing.leases.offers import USUAL_TERM, renewal_terms
from fleet.sizing.needs.work.pools import exactly
from fleet.sizing.supply.recheck import Fit, insist
from fleet.sizing.supply.solver.problem import Problem, Term

# Values of `_CarOnHand.ends` for cars with no term: one never ends, and the other may at any time.
_OWNED, _MONTH_TO_MONTH = math.inf, -math.inf


@dataclass(frozen=True)
class PoolMonth:
    """One pool's cars in one month of a calendar."""

    pool: str
    cars: int
    cars_needed: int
    short: int


@dataclass(frozen=True)
class LeaseMonth:
    """The whole fleet's cars and cost in one month of a calendar."""

    month: str
    cars: int  # on hand: committed, renewed and leased
    cars_needed: int
    short: int
    cost: float
    committed: int  # on their present leases, or owned
    renewed: int  # renewed, held over, or kept from month to month
    leased: int  # new cars
    pools: tuple[PoolMonth, ...]


@dataclass
class _CarOnHand:
    """One car's state, as the actions so far have left it."""

    fleet_car: Car | None  # None for a new one
    type: str | None
    # Its row of `Problem.under_limit`, which says what limits it counts against. The rows are the
    # fleet's cars in order, and then the types of new car.
    row: int
    rent: float
    ends: float  # the month after its term
    status: Literal["committed", "renewed", "leased"]
    pool: str | None = None
    size: int = 0  # its usable litres in that pool
    held_over: bool = False


def recheck(market: Market, problem: Problem, actions: Sequence[LeaseAction]) -> list[LeaseMonth]:
    """Return each month as the actions leave it. Raise FaultyPlan if an action breaks a rule.

    Of the `problem` it takes only the need, and the limits on long terms.
    """
    ledger = _Ledger(market, problem)
    by_month: dict[str, list[LeaseAction]] = defaultdict(list)
    for action in actions:
        by_month[action.month].append(action)
    months = []
    for month in range(market.months):
        name = iso_month(market.start + month)
        one_off_costs = ledger.play(month, by_month.pop(name, []))
        months.append(ledger.close_month(name, problem.need[:, month].tolist(), one_off_costs))
    insist(not by_month, "an action is outside the calendar")
    within_limits = bool((ledger.on_long_terms <= problem.most_long).all())
    insist(within_limits, "a car in doubt is signed for long")
    never_needed = list(ledger.not_yet_needed)
    insist(not never_needed, f"{never_needed[:1]} is on no offer, and is never needed")
    return months


class _Ledger:
    """The cars on hand, with running totals of them, as the months are played in turn."""

    def __init__(self, market: Market, problem: Problem) -> None:
        self.market, self.under_limit = market, problem.under_limit
        self.fit = Fit(market.rules.needs, market.quoted)
        self.terms = cache(lambda car_type, lessor: renewal_terms(market.quoted, car_type, lessor))
        self.exactly = cache(exactly)  # turns a float into a Fraction, so that sums are exact
        self.cars: dict[str, _CarOnHand] = {}  # by name
        self.cars_in_pool: Counter[str | None] = Counter()
        self.litres_in_pool: Counter[str | None] = Counter()
        self.cars_by_status: Counter[str] = Counter()
        self.rent = Fraction(0)  # a month's, of all the cars on hand
        self.leased_by_offer: Counter[int] = Counter()
        self.on_long_terms = np.zeros(problem.most_long.shape)  # by limit and month
        self.not_yet_needed: set[str] = set()  # the names of new cars on made-up offers
        # By month: the cars whose terms end, those that come, and those that may no longer run.
        self.ending: dict[float, list[str]] = defaultdict(list)
        self.coming: dict[int, list[tuple[int, Car]]] = defaultdict(list)
        self.retiring: dict[int, list[str]] = defaultdict(list)
        self.riders: dict[Rider, list[str]] = defaultdict(list)
        for row, car in enumerate(self.fit.cars.values()):
            comes = max(0, month_of(car.lease_start) - market.start) if car.lease_start else 0
            self.coming[comes].append((row, car))
            if car.retire_by:
                month = month_of(car.retire_by) - market.start
                retires = month + 1 if self._may_run(car, month) else month
                self.retiring[max(comes, retires)].append(car.name)
            if car.lease and car.monthly_cost:
                self.riders[self._rider(car)].append(car.name)

    def play(self, month: int, actions: list[LeaseAction]) -> Fraction:
        """Carry out one month's arrivals, retirements and actions. Return their one-off costs."""
        for row, car in self.coming.pop(month, []):
            self._arrive(row, car)
        # A retired car only leaves its pool. It pays rent until an action returns it.
        for name in self.retiring.pop(month, []):
            if name in self.cars:
                retired = self._remove(name)
                retired.pool, retired.size = None, 0
                self._add(name, retired)
        cost = sum((self.exactly(self._apply(action, month)) for action in actions), Fraction(0))
        ending = self.ending.pop(month, [])
        lapsed = [name for name in ending if name in self.cars and self.cars[name].ends == month]
        insist(not lapsed, f"nothing is decided for {lapsed[:1]} when its lease ends")
        if self.market.whole_leases:
            self._insist_on_whole_riders(actions)
        return cost

    def close_month(self, name: str, need: list[int], one_off_costs: Fraction) -> LeaseMonth:
        """Sum up the month that was just played, given the cars that each pool needs in it."""
        pools, spare_litres = [], {}
        for pool_need, wanted in zip(self.market.rules.needs.pools, need, strict=True):
            pool, mean_order = pool_need.pool.name, pool_need.litres_a_car
            cars = self.cars_in_pool[pool]
            missing_litres = math.ceil(round(wanted * mean_order, 6)) - self.litres_in_pool[pool]
            # The missing litres in cars, rounded up: at 100 litres an order, 101 litres are two.
            # Litres are whole and an order need not be, so under a litre over takes no further car.
            short_by_litres = math.floor(round((missing_litres - 1) / max(mean_order, 1), 9)) + 1
            pools.append(PoolMonth(pool, cars, wanted, max(0, wanted - cars, short_by_litres)))
            # A pool with no car over its number can spare none, whatever its litres.
            spare_litres[pool] = -missing_litres if cars > wanted else 0
        self._note_needed_cars(spare_litres)
        on_hand, short = self.cars_by_status.total(), sum(pool.short for pool in pools)
        spare_cars = on_hand - (sum(need) - short)
        storage = self.exactly(self.market.storage_cost) * spare_cars
        return LeaseMonth(
            month=name,
            cars=on_hand,
            cars_needed=sum(need),
            short=short,
            cost=float(one_off_costs + self.rent + storage),
            committed=self.cars_by_status["committed"],
            renewed=self.cars_by_status["renewed"],
            leased=self.cars_by_status["leased"],
            pools=tuple(pools),
        )

    def _note_needed_cars(self, spare_litres: dict[str, int]) -> None:
        """Strike off `not_yet_needed` each car that holds more than its pool can spare."""
        for name in list(self.not_yet_needed):
            car = self.cars.get(name)
            if car and car.pool and car.size > spare_litres[car.pool]:
                self.not_yet_needed.remove(name)

    def _insist_on_whole_riders(self, actions: list[LeaseAction]) -> None:
        """Raise FaultyPlan unless each rider that was acted on is all gone, or all on one term."""
        decided = {self.fit.cars.get(action.car) for action in actions if action.action != "move"}
        for rider in {self._rider(car) for car in decided if car and car.lease}:
            staying = [self.cars[name] for name in self.riders[rider] if name in self.cars]
            terms = {(car.ends, car.held_over) for car in staying}
            whole = len(terms) <= 1 and len(staying) in (0, len(self.riders[rider]))
            insist(whole, f"the rider {rider.lease} is split")

    def _rider(self, car: Car) -> Rider:
        """Return all that the car must share with others to be in one rider with them.

        One contract makes several riders if its cars cannot all do the same: if they differ in the
        first month in which they could go (`first_choice`), or in the lengths of term on offer.
        """
        lengths = tuple(term.months for term in self.terms(car.type, car.lessor))
        if not lengths and self.market.months_left(car) is not None:
            lengths = (USUAL_TERM,)
        return Rider(car.lessor, car.lease, car.lease_end, self.market.first_choice(car), lengths)

    def _may_run(self, car: Car | None, month: int) -> bool:
        """Tell whether the car may run to the month's last day. A new car, None, always may."""
        if not car or not car.retire_by:
            return True
        return (first_day(self.market.start + month + 1) - car.retire_by).days <= 1

    def _arrive(self, row: int, car: Car) -> None:
        """Take a car of the fleet on hand: in its home pool if it may serve there, else in none."""
        ends = _OWNED
        if car.monthly_cost:
            months_left = self.market.months_left(car)
            ends = _MONTH_TO_MONTH if months_left is None else months_left
        rent = car.monthly_cost or 0
        # A car whose lease covers no month of the calendar stays only by choice, as if renewed.
        on_hand = _CarOnHand(car, car.type, row, rent, ends, "committed" if ends > 0 else "renewed")
        if size := self.fit.size_if_allowed(car, self.fit.homes[car.name]):
            on_hand.pool, on_hand.size = self.fit.homes[car.name], size
        self._add(car.name, on_hand)

    def _add(self, name: str, car: _CarOnHand) -> None:
        self.cars[name] = car
        self.ending[car.ends].append(name)
        self._count(car, 1)

    def _remove(self, name: str) -> _CarOnHand:
        insist(name in self.cars, f"{name} is not on hand")
        self._count(self.cars[name], -1)
        return self.cars.pop(name)

    def _count(self, car: _CarOnHand, sign: int) -> None:
        """Add the car to the running totals, or with a `sign` of -1, take it off them."""
        self.cars_in_pool[car.pool] += sign
        self.litres_in_pool[car.pool] += sign * car.size
        self.cars_by_status[car.status] += sign
        self.rent += sign * self.exactly(car.rent)

    def _apply(self, action: LeaseAction, month: int) -> float:
        """Carry out one action, and return its one-off cost."""
        if action.action == "lease":
            return self._lease(action, month).delivery_cost
        car = self._remove(action.car)
        if action.action == "return":
            may_go = car.ends in (month, _MONTH_TO_MONTH)
            insist(may_go, f"{action.car} goes back before its lease ends")
            own_cost = car.fleet_car.return_cost if car.fleet_car else None
            return self.market.return_cost if own_cost is None else own_cost
        if action.action == "renew":
            self._renew(car, action, month)
            cost = 0.0
        else:
            self._move(car, action, month)
            cost = self.market.rules.move_cost
        self._add(action.car, car)
        return cost

    def _move(self, car: _CarOnHand, action: LeaseAction, month: int) -> None:
        """Put the car in the action's pool. Raise FaultyPlan if it may not go there.

        `Fit.size` and `Fit.new_size` raise it for a car of the wrong products or size.
        """
        name, pool = action.car, action.to_pool or ""
        insist(action.action == "move" and pool not in ("", car.pool), f"{name} goes nowhere")
        insist(self._may_run(car.fleet_car, month), f"{name} runs past its Retire By")
        if car.fleet_car:
            size = self.fit.size(car.fleet_car, pool)
        else:
            size = self.fit.new_size(car.type, pool)
        insist(size > 0, f"{name} can carry nothing in {pool}")
        car.pool, car.size = pool, size

    def _renew(self, car: _CarOnHand, action: LeaseAction, month: int) -> None:
        """Put the car on the action's term. Raise FaultyPlan if that is not open to it now."""
        market, months = self.market, action.term or 0
        terms = self.terms(car.type, action.lessor)  # the quoted ones, the shortest first
        if action.holdover:  # it ends in a return, so it is never a long term
            rent = round(car.rent * market.holdover_rate, 6)
            offered = 0 < months <= market.holdover_months and action.monthly_cost == rent
        else:
            offered = Term(months, action.monthly_cost) in (terms or [Term(USUAL_TERM, car.rent)])
            if car.fleet_car:  # it is tied to its lessor, whose shortest term is the measure
                self._count_if_long(car, month, months, [terms[0].months if terms else months])
            else:  # a new car could have come from any lessor
                self._count_if_long(car, month, months, self._terms_of_type(car.type))
        # A car on no term may take a quoted one in any month. Any other must wait for its term to
        # end, and cannot be renewed after a holdover.
        takes_an_offer = car.ends == _MONTH_TO_MONTH and terms and not action.holdover
        is_due = takes_an_offer or (car.ends == month and not car.held_over)
        own_lessor = not car.fleet_car or car.fleet_car.lessor == action.lessor
        insist(bool(offered and is_due and own_lessor), f"{action.car} cannot be renewed so")
        last_month = month + months - 1
        insist(self._may_run(car.fleet_car, last_month), f"{action.car} runs past its Retire By")
        car.rent, car.ends, car.held_over = action.monthly_cost, month + months, action.holdover
        car.status = "renewed" if car.fleet_car else "leased"

    def _terms_of_type(self, car_type: str | None) -> list[int]:
        """List the lengths of term that any lessor quotes for the type, or else the usual one."""
        quoted = [offer.term for offer in self.market.quoted if offer.type == car_type]
        return quoted or [USUAL_TERM]

    def _count_if_long(self, car: _CarOnHand, month: int, term: int, on_offer: list[int]) -> None:
        """Count the car against its limits, for the months by which its term passes a short one.

        `on_offer` has lengths of term open to the car, of which only the shortest matters. A long
        term counts in the calendar's last month at least, or a late one would escape the limit.
        """
        short_term = self.market.short_term(on_offer)
        if term > short_term:
            first = min(month + short_term, self.market.months - 1)
            self.on_long_terms[self.under_limit[car.row], first : month + term] += 1

    def _lease(self, action: LeaseAction, month: int) -> Offer:
        """Take a new car on hand, and return the offer that it comes on."""
        name, car_type, pool = action.car, action.type or "", action.to_pool
        insist(name not in self.cars, f"{name} is leased twice")
        offers = self.market.offers  # the quoted ones, less those that can only renew
        # With no quotes, a new car comes on the usual term, at the highest rent of its type.
        if not self.market.quoted:
            highest = max((car.monthly_cost or 0 for car in self.fit.of_type(car_type)), default=0)
            offers = [Offer(car_type, USUAL_TERM, highest)]
            self.not_yet_needed.add(name)
        offer = self._draw_on_offer(offers, action, month)
        row = len(self.fit.cars) + self.market.new.types.index(car_type)
        ends = month + offer.term
        car = _CarOnHand(None, car_type, row, action.monthly_cost, ends, "leased", pool)
        car.size = self.fit.new_size(car_type, pool) if pool else 0
        self._count_if_long(car, month, offer.term, self._terms_of_type(car_type))
        self._add(name, car)
        return offer

    def _draw_on_offer(self, offers: list[Offer], action: LeaseAction, month: int) -> Offer:
        """Take one car from the first offer with the action's terms, and return that offer.

        Raise FaultyPlan if none can deliver by this month, or has a car left. A lessor's offers for
        one type share their cars: offers of 5 cars and of 8 give 8 in all, not 13.
        """
        available = {
            number: math.inf if offer.available is None else offer.available
            for number, offer in enumerate(offers)
            if (offer.type, offer.lessor) == (action.type or "", action.lessor)
        }
        leased = self.leased_by_offer
        able = [
            number
            for number, most in available.items()
            if offers[number].term == action.term
            and offers[number].monthly_cost == action.monthly_cost
            and offers[number].delivery_cost == action.one_off_cost
            and offers[number].lead_time <= month
            and leased[number] < most
        ]
        has_more = sum(leased[number] for number in available) < max(available.values(), default=0)
        insist(bool(able) and has_more, f"no offer has {action.car} to give in {action.month}")
        leased[able[0]] += 1
        return offers[able[0]]
