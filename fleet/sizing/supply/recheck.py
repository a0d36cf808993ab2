"""Rechecks a plan from the fleet itself, in exact arithmetic, with none of the solver's arrays.

A *plan* gives each rail tank car one pool for the year ahead, or returns it. The rules are written
here a second time on purpose, so that a fault in `rules.py` or in the solver cannot reach the user.
The `Needs`, which are found before either, are taken on trust. The recheck of a lease calendar,
which decides month by month, uses `Fit` and `insist` too.

A *pool* is a set of lanes (routes) that share their cars, and a car's *home* is its present pool.
A pool's `room` has its lanes' weight limits, its median load and the cars that have run in it.

A car is *listed* if it has a *cost row* in the user's Cost Per Car table, and *owned* if that cost
is 0. A car on *standby* is idle, but kept until a lane's future is known. `by` is the user's last
day for returns, or None to ignore lease ends.
"""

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
    """What a plan does with one car of the fleet, or one new car that it leases."""

    car: str
    type: str | None
    monthly_cost: float  # 0 for a car with no cost row
    action: str  # keep, move, return or lease
    from_pool: str | None
    to_pool: str | None  # None if returned, or kept idle
    lease_end: date | None
    renew: bool = False  # it stays, though its lease ends by `by`; a note, which is not rechecked


@dataclass(frozen=True)
class Totals:
    """What a plan's actions add up to."""

    litres: dict[str, int]  # by pool
    cars: dict[str, int]  # by pool
    monthly_cost: Fraction
    objective: Fraction  # the monthly cost, and the cost of the moves


class FaultyPlan(RuntimeError):
    """The solver's plan breaks a rule. That is a fault in this program, never in the input."""


def insist(holds: bool, fault: str) -> None:
    """Raise FaultyPlan, naming the `fault`, unless a rule `holds`."""
    if not holds:
        raise FaultyPlan(f"The plan failed its recheck and is not shown: {fault}.")


class Fit:
    """The rules for products, weights and loads, worked out again for one car at a time.

    `cars` has the cars of the fleet now, and `homes` their present pools, both by the car's name.
    `of_type(name)` lists every car of a type, even those that are gone, and `new_size` is
    `_find_new_size` with a cache. `offers` are the lessors' quotes, which only a calendar has.
    """

    def __init__(self, needs: Needs, offers: Sequence[Offer] = ()) -> None:
        fleet = self._fleet = needs.fleet
        self._needs = {need.pool.name: need for need in needs.pools}
        self._has_quotes = bool(offers)
        self._offered_capacity: dict[str | None, int] = {
            offer.type: offer.capacity for offer in offers if offer.capacity
        }
        self._offered_products: dict[str | None, frozenset[str]] = {
            offer.type: offer.products for offer in offers
        }
        here = [number for number, present in enumerate(needs.now.here) if present]
        self.cars = {fleet.cars[number].name: fleet.cars[number] for number in here}
        self.homes = {fleet.cars[number].name: needs.homes[number] for number in here}
        self._least_size = cache(self._find_least_size)
        self.of_type = cache(lambda name: [car for car in fleet.cars if name and car.type == name])
        self.new_size = cache(self._find_new_size)

    def size(self, car: Car, pool: str) -> int:
        """Return the car's usable litres in the pool. Raise FaultyPlan if it may not be there."""
        insist(pool in self._needs, f"{car.name} is sent to {pool}, which is no pool")
        size = self._usable(car.capacity, car.tare_kg, pool)
        if not car.listed:
            insist(pool == self.homes[car.name], f"{car.name} has no cost row, so must stay")
            return size
        self._insist_on_products(car.name, car.products, pool)
        insist(
            size > 0 and size >= self._least_size(pool),
            f"{car.name} is too small for the loads of {pool}",
        )
        return size

    def size_if_allowed(self, car: Car, pool: str | None) -> int:
        """Return the car's usable litres in the pool, or 0 if it may not be there."""
        try:
            return self.size(car, pool or "")
        except FaultyPlan:
            return 0

    def _find_new_size(self, car_type: str | None, pool: str) -> int:
        """Return a new car's usable litres in the pool. Raise FaultyPlan if it may not be there.

        A new car is taken to be like the smallest of its type that holds the pool's loads, so as
        not to count on more than may come. If none holds them, it is like the largest.

        A quoted type must suit the pool. With no quotes, one that does not may be a last resort.
        """
        cars = [(car.capacity, car.tare_kg) for car in self.of_type(car_type)]
        if car_type in self._offered_capacity:  # its tare is unknown, so take the heaviest
            tares = [car.tare_kg for car in self._fleet.cars if car.tare_kg is not None]
            cars.append((self._offered_capacity[car_type], max(tares, default=None)))
        insist(bool(cars) and pool in self._needs, f"a new car for {pool} has no type or pool")
        products = self._offered_products.get(car_type, frozenset())
        self._insist_on_products(f"type {car_type}", products, pool)
        sizes = [self._usable(capacity, tare, pool) for capacity, tare in cars]
        large_enough = [size for size in sizes if size >= max(1, self._least_size(pool))]
        size = min(large_enough, default=max(sizes))
        insist(size > 0, f"a new car of type {car_type} can carry nothing in {pool}")
        if self._has_quotes:
            suits = bool(large_enough) and self._type_may_join(car_type, pool)
            insist(suits, f"a new car of type {car_type} does not suit {pool}")
        return size

    def _type_may_join(self, car_type: str | None, pool: str) -> bool:
        """Tell whether one of the fleet's cars of the type may be in the pool, if it has any."""
        if car_type in self._offered_capacity:  # only a type that the fleet lacks has one
            return True
        present = (car for car in self.of_type(car_type) if car.name in self.cars)
        return any(self.size_if_allowed(car, pool) for car in present)

    def _insist_on_products(self, name: str, allowed: frozenset[str], pool: str) -> None:
        """Raise FaultyPlan unless the pool's products are `allowed`. An empty list allows any."""
        # The key "" is that of loads whose product is not named.
        products = {flow.product.key for flow in self._needs[pool].pool.flows} - {""}
        insist(not allowed or products <= allowed, f"{name} may not carry the products of {pool}")

    def _find_least_size(self, pool: str) -> float:
        """Return the usable litres that a car needs to join the pool.

        That is the pool's median load, or the size of the smallest car that ran there if that is
        less.
        """
        room = self._needs[pool].room
        ran = (self._fleet.cars[number] for number in room.ran.tolist())
        return min(
            [room.median_load, *(self._usable(car.capacity, car.tare_kg, pool) for car in ran)]
        )

    def _usable(self, capacity: int, tare: float | None, pool: str) -> int:
        """Return the litres that a car may carry, as a weighted mean over the pool's lanes.

        On a lane with a weight limit, the load may weigh that limit less the `tare`, the empty
        car's kg. A litre with no density weighs 1 kg. A lane's `share` is of the days that the
        pool's cars are out, in whole millionths.
        """
        total = shares = 0
        for lane, share in self._needs[pool].room.lanes:
            litres = capacity
            if lane.weight_limit_kg is not None and tare is not None:
                payload = exactly(lane.weight_limit_kg) - exactly(tare)
                # Rounded to 6 places first, so that a converted unit's noise loses no litre.
                by_weight = math.floor(round(payload / exactly(lane.density or 1), 6))
                litres = min(capacity, max(0, by_weight))
            total += share * litres
            shares += share
        return total // shares


def is_held(car: Car, by: date | None, today: date | None) -> bool:
    """Tell whether a car must stay in the fleet, used or not.

    It must if it has no rent (it is owned, or has no cost row), is on order, or is leased past the
    date `by`. `today` is the day of the last shipment.
    """
    runs_on = by and car.lease_end and car.lease_end > by
    on_order = today and car.lease_start and car.lease_start > today
    return bool(runs_on or on_order or not car.monthly_cost)


def recheck(
    needs: Needs, actions: Iterable[CarAction], move_cost: float, by: date | None
) -> Totals:
    """Add up a plan's actions. Raise FaultyPlan if one breaks a rule, or a pool is left short."""
    fit = Fit(needs)
    undecided = dict(fit.cars)
    litres = {need.pool.name: 0 for need in needs.pools}
    cars = dict(litres)
    monthly_cost, moves, on_standby = Fraction(0), 0, 0
    for action in actions:
        pool = action.to_pool
        if action.action == "lease":
            size = fit.new_size(action.type, pool or "")
            # A new car is priced as the dearest of its type.
            cost = max(car.monthly_cost or 0 for car in fit.of_type(action.type))
        else:
            insist(action.car in undecided, f"{action.car} is unknown or is used twice")
            car = undecided.pop(action.car)
            held = is_held(car, by, needs.fleet.last_date)
            insist(
                pool is None or _serves_the_year(car, needs.start),
                f"{car.name} cannot run for the year ahead",
            )
            _insist_on_action_word(action, fit.homes[car.name], held)
            if action.action == "move":
                moves += 1
            elif action.action == "keep" and pool is None and not held:
                on_standby += 1
            size = 0 if pool is None else fit.size(car, pool)
            cost = car.monthly_cost or 0
        insist(action.monthly_cost == cost, f"{action.car} has the wrong cost")
        if action.action != "return":
            monthly_cost += exactly(cost)
        if pool is not None:
            litres[pool] += size
            cars[pool] += 1
    insist(not undecided, f"{len(undecided)} cars have no action")
    standby_wanted = sum(need.standby for need in needs.pools)
    insist(on_standby <= standby_wanted, "idle cars are kept for no reason")
    for need in needs.pools:
        # With no service level (a share of orders on time), a pool needs litres, but no set count.
        wanted = need.cars if needs.scenario.service else 0
        name = need.pool.name
        insist(litres[name] >= need.litres and cars[name] >= wanted, f"{name} is left short")
    return Totals(litres, cars, monthly_cost, monthly_cost + moves * exactly(move_cost))


def _serves_the_year(car: Car, first_month: int) -> bool:
    """Tell whether the car comes within the plan's year, and may run to the year's last day.

    A car on order counts in full even if it comes in the last month. The user is warned of that.
    """
    last_day = first_day(first_month + 12) - timedelta(1)
    return (car.lease_start or date.min) <= last_day <= (car.retire_by or date.max)


def _insist_on_action_word(action: CarAction, home: str | None, held: bool) -> None:
    """Raise FaultyPlan unless the action starts at home, and "keep", "move" or "return" fits it.

    An idle car that is not held may be returned or kept on standby. `recheck` caps those kept.
    """
    if action.to_pool is not None:
        name = "keep" if action.to_pool == home else "move"
    elif held or action.action == "keep":
        name = "keep"
    else:
        name = "return"
    insist((action.action, action.from_pool) == (name, home), f"{action.car} should {name}")
