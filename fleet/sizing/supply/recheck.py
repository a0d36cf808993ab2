"""Rechecks a plan from the fleet itself, in exact arithmetic, with none of the solver's arrays."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from fractions import Fraction
from functools import cache

from fleet.model import Car, Offer
from fleet.months import first_day
from fleet.sizing.needs.needs import Needs
from fleet.sizing.needs.work.pools import exactly


@dataclass(frozen=True)
class CarAction:
    car: str
    type: str | None
    monthly_cost: float  # 0 for a car with no cost row
    action: str  # keep, move, return or lease
    from_pool: str | None
    to_pool: str | None  # None if returned, or kept idle
    lease_end: date | None
    renew: bool = False  # it stays, though its lease ends by `by`


@dataclass(frozen=True)
class Totals:
    litres: dict[str, int]
    cars: dict[str, int]
    monthly_cost: Fraction
    objective: Fraction


class FaultyPlan(RuntimeError):
    """The solver's plan breaks a rule. That is a fault in this program, never in the input."""


def insist(holds: bool, fault: str) -> None:
    if not holds:
        raise FaultyPlan(f"The plan failed its recheck and is not shown: {fault}.")


class Fit:
    """The rules for products, weights and loads, worked out again for one car at a time."""

    def __init__(self, needs: Needs, offers: Sequence[Offer] = ()) -> None:
        fleet = self._fleet = needs.fleet
        self._needs = {need.pool.name: need for need in needs.pools}
        self._offered = {offer.type: offer.capacity for offer in offers if offer.capacity}
        self._lists: dict[str | None, frozenset[str]] = {
            each.type: each.products for each in offers
        }
        here = [at for at, present in enumerate(needs.now.here) if present]
        self.cars = {fleet.cars[at].name: fleet.cars[at] for at in here}
        self.homes = {fleet.cars[at].name: needs.homes[at] for at in here}
        self._least = cache(self._least_size)
        self.of_type = cache(lambda name: [car for car in fleet.cars if name and car.type == name])
        self.new_size = cache(self._new_size)

    def size(self, car: Car, pool: str) -> int:
        """Its usable litres. Raises if it may not be there."""
        insist(pool in self._needs, f"{car.name} is sent to {pool}, which is no pool")
        size = self._usable(car.capacity, car.tare_kg, pool)
        if not car.listed:
            insist(pool == self.homes[car.name], f"{car.name} has no cost row, so must stay")
            return size
        self._insist_on_products(car.name, car.products, pool)
        insist(
            size > 0 and size >= self._least(pool),
            f"{car.name} is too small for the loads of {pool}",
        )
        return size

    def size_if_allowed(self, car: Car, pool: str | None) -> int:
        try:
            return self.size(car, pool or "")
        except FaultyPlan:
            return 0

    def _new_size(self, kind: str | None, pool: str) -> int:
        tares = [car.tare_kg for car in self._fleet.cars if car.tare_kg is not None]
        cars = [(car.capacity, car.tare_kg) for car in self.of_type(kind)]
        cars += [
            (size, max(tares, default=None)) for name, size in self._offered.items() if name == kind
        ]
        insist(bool(cars) and pool in self._needs, f"a new car for {pool} has no type or pool")
        self._insist_on_products(f"type {kind}", self._lists.get(kind, frozenset()), pool)
        sizes = [self._usable(*car, pool) for car in cars]
        size = min(
            (each for each in sizes if each >= max(1, self._least(pool))), default=max(sizes)
        )
        insist(size > 0, f"a new car of type {kind} can carry nothing in {pool}")
        return size

    def _insist_on_products(self, name: str, allowed: frozenset[str], pool: str) -> None:
        products = {flow.product.key for flow in self._needs[pool].pool.flows} - {""}
        insist(not allowed or products <= allowed, f"{name} may not carry the products of {pool}")

    def _least_size(self, pool: str) -> float:
        room = self._needs[pool].room
        ran = (self._fleet.cars[at] for at in room.ran.tolist())
        return min(
            [room.median_load, *(self._usable(car.capacity, car.tare_kg, pool) for car in ran)]
        )

    def _usable(self, capacity: int, tare: float | None, pool: str) -> int:
        total = weights = 0
        for lane, weight in self._needs[pool].room.lanes:
            litres = capacity
            if lane.weight_limit_kg is not None and tare is not None:
                payload = exactly(lane.weight_limit_kg) - exactly(tare)
                litres = min(
                    litres, max(0, math.floor(round(payload / exactly(lane.density or 1), 6)))
                )
            total, weights = total + weight * litres, weights + weight
        return total // weights


def is_held(car: Car, by: date | None, today: date | None) -> bool:
    """It stays, used or not: it is owned, has no cost row, is on order, or is leased past `by`."""
    runs_on = by and car.lease_end and car.lease_end > by
    on_order = today and car.lease_start and car.lease_start > today
    return bool(runs_on or on_order or not car.monthly_cost)


def recheck(
    needs: Needs, actions: Iterable[CarAction], move_cost: float, by: date | None
) -> Totals:
    fit, last_day = Fit(needs), first_day(needs.start + 12) - timedelta(1)
    undecided, standby = dict(fit.cars), sum(need.standby for need in needs.pools)
    litres = {need.pool.name: 0 for need in needs.pools}
    cars, monthly, moves = dict(litres), Fraction(0), 0
    for each in actions:
        pool = each.to_pool
        if each.action == "lease":
            size = fit.new_size(each.type, pool or "")
            cost = max(car.monthly_cost or 0 for car in fit.of_type(each.type))
        else:
            insist(each.car in undecided, f"{each.car} is unknown or is used twice")
            car = undecided.pop(each.car)
            home, cost = fit.homes[car.name], car.monthly_cost or 0
            held = is_held(car, by, needs.fleet.last_date)
            stands_by = pool is None and each.action == "keep" and not held
            idle = "keep" if stands_by or held else "return"
            comes, retires = car.lease_start or date.min, car.retire_by or date.max
            in_time = comes <= last_day <= retires
            insist(pool is None or in_time, f"{car.name} cannot run for the year ahead")
            action = idle if pool is None else "keep" if pool == home else "move"
            insist((each.action, each.from_pool) == (action, home), f"{car.name} should {action}")
            moves, standby = moves + (action == "move"), standby - stands_by
            size = 0 if pool is None else fit.size(car, pool)
        insist(each.monthly_cost == cost, f"{each.car} has the wrong cost")
        monthly += exactly(cost) if each.action != "return" else 0
        if pool is not None:
            litres[pool], cars[pool] = litres[pool] + size, cars[pool] + 1
    insist(not undecided, f"{len(undecided)} cars have no action")
    insist(standby >= 0, "idle cars are kept for no reason")
    for need in needs.pools:
        name, wanted = need.pool.name, need.cars if needs.scenario.service else 0
        insist(litres[name] >= need.litres and cars[name] >= wanted, f"{name} is left short")
    return Totals(litres, cars, monthly, monthly + moves * exactly(move_cost))
