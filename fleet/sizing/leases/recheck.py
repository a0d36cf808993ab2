"""Plays a calendar's actions out on the real cars, with none of the solver's steps."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

import numpy as np

from fleet.model import Car, Offer
from fleet.months import first_day, iso_month, month_of
from fleet.sizing.leases.actions import LeaseAction
from fleet.sizing.leases.market import Market
from fleet.sizing.leases.offers import USUAL_TERM, renewal_terms
from fleet.sizing.needs.work.pools import exactly
from fleet.sizing.supply.recheck import Fit, insist
from fleet.sizing.supply.solver.problem import Problem, Term

_OWNED, _MONTHLY = math.inf, -math.inf  # in place of the month after a lease


@dataclass(frozen=True)
class PoolMonth:
    pool: str
    cars: int
    cars_needed: int
    short: int


@dataclass(frozen=True)
class LeaseMonth:
    month: str
    cars: int  # on hand: committed, renewed and leased
    cars_needed: int
    short: int
    cost: float
    committed: int  # on their present leases, or owned
    renewed: int  # or held over, or kept from month to month
    leased: int
    pools: tuple[PoolMonth, ...]


@dataclass
class _OnHand:
    car: Car | None  # None for a new one
    type: str | None
    row: int  # of the limits on long terms
    rent: float
    ends: float  # the month after its term
    status: str
    pool: str | None = None
    size: int = 0
    held_over: bool = False


def recheck(market: Market, asked: Problem, actions: Sequence[LeaseAction]) -> list[LeaseMonth]:
    """Each month as the actions leave it. Raises if one breaks a rule.

    Of `asked` it takes only the need, and the limits on long terms.
    """
    ledger, months = _Ledger(market, asked), []
    by_month: dict[str, list[LeaseAction]] = defaultdict(list)
    for action in actions:
        by_month[action.month].append(action)
    for at in range(market.months):
        name = iso_month(market.start + at)
        cost = ledger.play(at, by_month.pop(name, []))
        pools = ledger.pools(asked.need[:, at].tolist())
        needed, short = sum(each.cars_needed for each in pools), sum(each.short for each in pools)
        cars, statuses = ledger.statuses.total(), ledger.statuses
        cost += ledger.rent + exactly(market.storage_cost) * (cars - needed + short)
        kinds = statuses["committed"], statuses["renewed"], statuses["leased"]
        months.append(LeaseMonth(name, cars, needed, short, float(cost), *kinds, pools))
    insist(not by_month, "an action is outside the calendar")
    insist(bool((ledger.long <= asked.most_long).all()), "a car in doubt is signed for long")
    insist(not ledger.unneeded, f"{[*ledger.unneeded][:1]} is on no offer, and is never needed")
    return months


class _Ledger:
    def __init__(self, market: Market, asked: Problem) -> None:
        self.market, self.offers, self.limited = market, market.quoted, asked.limited
        self.fit = Fit(market.rules.needs, self.offers)
        self.terms = cache(lambda kind, lessor: renewal_terms(self.offers, kind, lessor))
        self.exactly = cache(exactly)
        self.cars: dict[str, _OnHand] = {}
        self.counts: Counter[str | None] = Counter()
        self.litres: Counter[str | None] = Counter()
        self.statuses: Counter[str] = Counter()
        self.taken: Counter[int] = Counter()  # by offer
        self.rent, self.long = Fraction(0), np.zeros(asked.most_long.shape)
        self.unneeded: set[str] = set()  # new cars that nobody offered, until a pool needs them
        self.ending: dict[float, list[str]] = defaultdict(list)
        self.coming: dict[int, list[tuple[int, Car]]] = defaultdict(list)
        self.retiring: dict[int, list[str]] = defaultdict(list)
        self.riders: dict[object, list[str]] = defaultdict(list)
        for row, car in enumerate(self.fit.cars.values()):
            comes = max(0, month_of(car.lease_start) - market.start) if car.lease_start else 0
            self.coming[comes].append((row, car))
            if car.retire_by:
                month = month_of(car.retire_by) - market.start
                last = month if self._runs(car, month) else month - 1
                self.retiring[max(comes, last + 1)].append(car.name)
            if car.lease and car.monthly_cost:
                self.riders[self._rider(car)].append(car.name)

    def play(self, month: int, actions: list[LeaseAction]) -> Fraction:
        """Their one-off costs."""
        for row, car in self.coming.pop(month, []):
            self._arrive(row, car)
        for name in self.retiring.pop(month, []):
            if name in self.cars:
                retired = self._remove(name)
                retired.pool, retired.size = None, 0
                self._add(name, retired)
        decided = {self.fit.cars.get(each.car) for each in actions if each.action != "move"}
        cost = sum((self.exactly(self._apply(action, month)) for action in actions), Fraction(0))
        lapsed = [name for name in self.ending.pop(month, []) if name in self.cars]
        lapsed = [name for name in lapsed if self.cars[name].ends == month]
        insist(not lapsed, f"nothing is decided for {lapsed[:1]} when its lease ends")
        for rider in {self._rider(car) for car in decided if car and car.lease}:
            staying = [self.cars[name] for name in self.riders[rider] if name in self.cars]
            terms = {(each.ends, each.held_over) for each in staying}
            whole = len(terms) <= 1 and len(staying) in (0, len(self.riders[rider]))
            insist(whole or not self.market.whole_leases, f"the rider {rider[1]} is split")
        return cost

    def pools(self, need: list[int]) -> tuple[PoolMonth, ...]:
        pools, spare = [], {}
        for each, wanted in zip(self.market.rules.needs.pools, need, strict=True):
            pool, order = each.pool.name, each.litres_a_car
            lack = math.ceil(round(wanted * order, 6)) - self.litres[pool]
            for_room = math.floor(round((lack - 1) / max(order, 1), 9)) + 1
            short = max(0, wanted - self.counts[pool], for_room)
            pools.append(PoolMonth(pool, self.counts[pool], wanted, short))
            spare[pool] = -lack if self.counts[pool] > wanted else 0
        working = (name for name in self.unneeded if name in self.cars and self.cars[name].pool)
        self.unneeded -= {n for n in working if self.cars[n].size > spare[self.cars[n].pool or ""]}
        return tuple(pools)

    def _rider(self, car: Car) -> tuple[object, ...]:
        lengths = [term.months for term in self.terms(car.type, car.lessor)]
        usual = [] if self.market.months_left(car) is None else [USUAL_TERM]
        ends = car.lease_end, self.market.first_choice(car)
        return car.lessor, car.lease, ends, *(lengths or usual)

    def _runs(self, car: Car | None, month: int) -> bool:
        """It may run to that month's last day."""
        if not car or not car.retire_by:
            return True
        return (first_day(self.market.start + month + 1) - car.retire_by).days <= 1

    def _arrive(self, row: int, car: Car) -> None:
        left = self.market.months_left(car)
        ends = _OWNED if not car.monthly_cost else _MONTHLY if left is None else left
        status = "committed" if ends > 0 else "renewed"
        on_hand = _OnHand(car, car.type, row, car.monthly_cost or 0, ends, status)
        if size := self.fit.size_if_allowed(car, self.fit.homes[car.name]):
            on_hand.pool, on_hand.size = self.fit.homes[car.name], size
        self._add(car.name, on_hand)

    def _add(self, name: str, car: _OnHand) -> None:
        self.cars[name] = car
        self.ending[car.ends].append(name)
        self._count(car, 1)

    def _remove(self, name: str) -> _OnHand:
        insist(name in self.cars, f"{name} is not on hand")
        self._count(self.cars[name], -1)
        return self.cars.pop(name)

    def _count(self, car: _OnHand, sign: int) -> None:
        self.counts[car.pool] += sign
        self.litres[car.pool] += sign * car.size
        self.statuses[car.status] += sign
        self.rent += sign * self.exactly(car.rent)

    def _apply(self, action: LeaseAction, month: int) -> float:
        """Its one-off cost."""
        name, pool, market = action.car, action.to_pool, self.market
        if action.action == "lease":
            return self._lease(action, month).delivery_cost
        car, cost = self._remove(name), 0.0
        if action.action == "return":
            insist(car.ends in (month, _MONTHLY), f"{name} goes back before its lease ends")
            own = car.car.return_cost if car.car else None
            return market.return_cost if own is None else own
        if action.action == "renew":
            self._renew(car, action, month)
        else:
            insist(action.action == "move" and pool not in (None, car.pool), f"{name} goes nowhere")
            insist(self._runs(car.car, month), f"{name} runs past its Retire By")
            size = self.fit.size(car.car, pool or "") if car.car else None
            car.pool, car.size = pool, size or self.fit.new_size(car.type, pool)
            cost = market.rules.move_cost
        self._add(name, car)
        return cost

    def _renew(self, car: _OnHand, action: LeaseAction, month: int) -> None:
        market, term, terms = self.market, action.term or 0, self.terms(car.type, action.lessor)
        if action.holdover:
            rent = round(car.rent * market.holdover_rate, 6)
            allowed = 0 < term <= market.holdover_months and action.monthly_cost == rent
        else:
            allowed = (term, action.monthly_cost) in (terms or [Term(USUAL_TERM, car.rent)])
            if car.car:
                self._bind(car, month, term, [terms[0].months if terms else term])
            else:
                self._bind(car, month, term, self._terms_of_type(car.type))
        monthly = car.ends == _MONTHLY and terms and not action.holdover
        in_turn = monthly or (car.ends == month and not car.held_over)
        own_lessor = not car.car or car.car.lessor == action.lessor
        insist(bool(allowed and in_turn and own_lessor), f"{action.car} cannot be renewed so")
        insist(self._runs(car.car, month + term - 1), f"{action.car} runs past its Retire By")
        car.rent, car.ends, car.held_over = action.monthly_cost, month + term, action.holdover
        car.status = "renewed" if car.car else "leased"

    def _terms_of_type(self, kind: str | None) -> list[int]:
        return [each.term for each in self.offers if each.type == kind] or [USUAL_TERM]

    def _bind(self, car: _OnHand, month: int, term: int, on_offer: list[int]) -> None:
        if term > (short := self.market.short_term(on_offer)):
            first = min(month + short, self.market.months - 1)
            self.long[self.limited[car.row], first : month + term] += 1

    def _lease(self, action: LeaseAction, month: int) -> Offer:
        name, kind, pool = action.car, action.type or "", action.to_pool
        insist(name not in self.cars, f"{name} is leased twice")
        offers = self.market.offers
        if not self.offers:
            highest = max((car.monthly_cost or 0 for car in self.fit.of_type(kind)), default=0)
            offers = [Offer(kind, USUAL_TERM, highest)]
            self.unneeded.add(name)
        most = {
            at: math.inf if each.available is None else each.available
            for at, each in enumerate(offers)
            if (each.type, each.lessor) == (kind, action.lessor)
        }
        terms = action.term, action.monthly_cost, action.one_off_cost
        able = [
            at
            for at in most
            if (offers[at].term, offers[at].monthly_cost, offers[at].delivery_cost) == terms
            and offers[at].lead_time <= month
            and self.taken[at] < most[at]
        ]
        in_stock = sum(self.taken[at] for at in most) < max(most.values(), default=0)
        insist(bool(able) and in_stock, f"no offer has {name} to give in {action.month}")
        at = able[0]
        self.taken[at] += 1
        row = len(self.fit.cars) + self.market.new.types.index(kind)
        car = _OnHand(None, kind, row, action.monthly_cost, month + offers[at].term, "leased", pool)
        car.size = self.fit.new_size(kind, pool) if pool else 0
        self._bind(car, month, offers[at].term, self._terms_of_type(kind))
        self._add(name, car)
        return offers[at]
