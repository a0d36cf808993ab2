"""Plays a calendar's actions out on the real cars, with none of the solver's arrays."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from fleet.arrays import Ints
from fleet.model import Car, Offer
from fleet.months import iso_month
from fleet.sizing.leases.actions import LeaseAction
from fleet.sizing.leases.terms import USUAL_TERM, Market
from fleet.sizing.needs.work.pools import exactly
from fleet.sizing.supply.recheck import Fit, insist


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
    renewed: int  # or kept from month to month
    leased: int
    pools: tuple[PoolMonth, ...]


@dataclass
class _OnHand:
    car: Car | None  # None for a new one
    type: str | None
    rent: float
    ends: float  # the month after its term; inf if it is owned, -inf from month to month
    pool: str | None
    size: int
    status: str


def recheck(
    market: Market, need: Ints, actions: Sequence[LeaseAction]
) -> tuple[list[LeaseMonth], Fraction]:
    """Each month as the actions leave it, and the total cost. Raises if one breaks a rule."""
    ledger, months, total = _Ledger(market), [], Fraction(0)
    by_month: dict[str, list[LeaseAction]] = defaultdict(list)
    for action in actions:
        by_month[action.month].append(action)
    for at in range(market.months):
        name = iso_month(market.start + at)
        cost = sum((ledger.apply(action, at) for action in by_month.pop(name, [])), Fraction(0))
        lapsed = [
            car
            for car in ledger.ending.pop(at, [])
            if car in ledger.cars and ledger.cars[car].ends == at
        ]
        insist(not lapsed, f"nothing is decided for {lapsed[:1]} when its lease ends")
        pools = []
        for each, wanted in zip(market.rules.needs.pools, need[:, at].tolist(), strict=True):
            pool, order = each.pool.name, each.litres_a_car
            lack = math.ceil(round(wanted * order, 6)) - ledger.litres[pool]
            short = max(0, wanted - ledger.counts[pool], math.ceil(round(lack / max(order, 1), 9)))
            pools.append(PoolMonth(pool, ledger.counts[pool], wanted, min(short, wanted)))
        needed, short = sum(each.cars_needed for each in pools), sum(each.short for each in pools)
        cost += ledger.rent + exactly(market.storage_cost) * (len(ledger.cars) - needed + short)
        statuses = (ledger.statuses[each] for each in ("committed", "renewed", "leased"))
        committed, renewed, leased = statuses
        months.append(
            LeaseMonth(
                name,
                len(ledger.cars),
                needed,
                short,
                float(cost),
                committed,
                renewed,
                leased,
                tuple(pools),
            )
        )
        total += cost
    insist(not by_month, "an action is outside the calendar")
    return months, total


class _Ledger:
    def __init__(self, market: Market) -> None:
        self.market, self.offers = market, market.rules.fleet.offers
        self.fit = Fit(market.rules.needs, self.offers)
        self.cars: dict[str, _OnHand] = {}
        self.counts: Counter[str | None] = Counter()
        self.litres: Counter[str | None] = Counter()
        self.statuses: Counter[str] = Counter()
        self.taken: Counter[int] = Counter()
        self.ending: dict[float, list[str]] = defaultdict(list)
        self.rent = Fraction(0)
        for name, car in self.fit.cars.items():
            left = market.months_left(car)
            ends = math.inf if not car.monthly_cost else -math.inf if left is None else left
            home = self.fit.homes[name]
            size = self.fit.size_if_allowed(car, home)
            status = "committed" if ends > 0 else "renewed"
            self._add(
                name,
                _OnHand(
                    car, car.type, car.monthly_cost or 0, ends, home if size else None, size, status
                ),
            )

    def _add(self, name: str, car: _OnHand, sign: int = 1) -> None:
        self.counts[car.pool] += sign
        self.litres[car.pool] += sign * car.size
        self.statuses[car.status] += sign
        self.rent += sign * exactly(car.rent)
        if sign > 0:
            self.cars[name] = car
            self.ending[car.ends].append(name)

    def apply(self, action: LeaseAction, month: int) -> Fraction:
        """Its one-off cost."""
        name, pool = action.car, action.to_pool
        if action.action == "lease":
            insist(name not in self.cars, f"{name} is leased twice")
            size = self.fit.new_size(action.type, pool) if pool else 0
            self._add(
                name,
                _OnHand(
                    None,
                    action.type,
                    action.monthly_cost,
                    month + (action.term or 0),
                    pool,
                    size,
                    "leased",
                ),
            )
            return exactly(self._offer(action, month).delivery_cost)
        insist(name in self.cars, f"{name} is not on hand")
        car, cost = self.cars.pop(name), 0.0
        self._add(name, car, -1)
        if action.action == "return":
            insist(car.ends in (month, -math.inf), f"{name} goes back before its lease ends")
            own = car.car.return_cost if car.car else None
            return exactly(self.market.return_cost if own is None else own)
        if action.action == "renew":
            terms = [
                (each.term, each.monthly_cost)
                for each in self.offers
                if each.renews(car.type, action.lessor)
            ]
            offered = (action.term, action.monthly_cost) in (terms or [(USUAL_TERM, car.rent)])
            insist(car.ends == month and offered, f"{name} cannot be renewed so")
            car.rent, car.ends = action.monthly_cost, month + (action.term or 0)
            car.status = "renewed" if car.car else "leased"
        else:
            insist(action.action == "move" and pool not in (None, car.pool), f"{name} goes nowhere")
            car.size = (
                self.fit.size(car.car, pool or "") if car.car else self.fit.new_size(car.type, pool)
            )
            car.pool, cost = pool, self.market.rules.move_cost
        self._add(name, car)
        return exactly(cost)

    def _offer(self, action: LeaseAction, month: int) -> Offer:
        highest = max((car.monthly_cost or 0 for car in self.fit.of_type(action.type)), default=0)
        offers = self.offers or [Offer(action.type or "", USUAL_TERM, highest)]
        wanted = (action.type, action.lessor, action.term, action.monthly_cost, action.one_off_cost)
        able = [
            at
            for at, each in enumerate(offers)
            if (each.type, each.lessor, each.term, each.monthly_cost, each.delivery_cost) == wanted
            and each.lead_time <= month
            and self.taken[at] < (math.inf if each.available is None else each.available)
        ]
        insist(bool(able), f"no offer has {action.car} to give in {action.month}")
        self.taken[able[0]] += 1
        return offers[able[0]]
