"""Which car may serve which pool, with how many litres and at what cost, as arrays for the solver.

A *pool* is a set of lanes that share their cars. A car may join one if it may carry the pool's
products, and holds its loads within its weight limits. `recheck.py` has these rules a second time.

A car's *size* in a pool is its usable litres there. It *holds the loads* if that is at least
`room.least`: the pool's median load, or its smallest car's size if less. A car is *listed* if it
has a cost row in the user's Cost Per Car table. NO_POOL is -1.
"""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.errors import refusal
from fleet.model import Car, Fleet, Offer
from fleet.months import month_of
from fleet.phrases import count, listing
from fleet.sizing.analysis.modes import CarTypes
from fleet.sizing.needs.needs import Needs
from fleet.sizing.supply.solver.problem import NO_POOL, NO_RETIREMENT

MAX_PAIRS = 20_000_000  # cars times pools: the solver holds several arrays of that size


@dataclass(frozen=True, eq=False)
class NewCars:
    """The types of car that can be leased new. The arrays are by type and pool."""

    types: tuple[str, ...]
    costs: tuple[float, ...]  # by type: its highest monthly cost
    size: Ints  # litres of the type's smallest car that holds the loads; 0 where it may not join
    suited: Flags  # the type has a price (owned cars give none), may carry the products and fits


@dataclass(frozen=True, eq=False)
class Rules:
    """What each car of the fleet now may do. Arrays are by car, in the order of `cars`."""

    needs: Needs
    move_cost: float  # to move one car to another pool

    @property
    def fleet(self) -> Fleet:
        return self.needs.fleet

    @cached_property
    def positions(self) -> Ints:
        """Return each car's place in `Fleet.cars`, which also has the cars that are gone."""
        return np.flatnonzero(self.needs.now.here)

    @cached_property
    def cars(self) -> list[Car]:
        return [self.fleet.cars[position] for position in self.positions.tolist()]

    @cached_property
    def homes(self) -> list[str | None]:
        """Return the name of each car's present pool, if it has one."""
        return [self.needs.homes[position] for position in self.positions.tolist()]

    @cached_property
    def home(self) -> Ints:
        """Return the number of each car's present pool, or NO_POOL."""
        numbers = {need.pool.name: number for number, need in enumerate(self.needs.pools)}
        return np.array([numbers.get(name or "", NO_POOL) for name in self.homes])

    @cached_property
    def working_home(self) -> Ints:
        """Return each car's `home`, or NO_POOL if the car may not serve there."""
        return np.where(self.size[np.arange(len(self.cars)), self.home] > 0, self.home, NO_POOL)

    @cached_property
    def rents(self) -> Floats:
        return np.array([car.monthly_cost or 0 for car in self.cars], float)

    @cached_property
    def rent_now(self) -> float:
        """Return a month's rent of the fleet, without the cars on order."""
        today = self.fleet.last_date or date.max
        here = [not car.lease_start or car.lease_start <= today for car in self.cars]
        return round(float(self.rents[here].sum()), 6)

    @cached_property
    def starts(self) -> Ints:
        """Return the month from which each car counts, with the first month ahead as 0."""
        months = [month_of(car.lease_start or date.min) for car in self.cars]
        return np.array([max(0, month - self.needs.start) for month in months])

    @cached_property
    def retires(self) -> Ints:
        """Return each car's first month that ends after its Retire By, counted like `starts`.

        If January is 0, a Retire By of 31 March gives 3, and one of 30 March gives 2.
        """
        months = np.full(len(self.cars), NO_RETIREMENT)
        for row, car in enumerate(self.cars):
            if car.retire_by and car.retire_by < date.max:
                months[row] = max(0, month_of(car.retire_by + timedelta(1)) - self.needs.start)
        return months

    @cached_property
    def size(self) -> Ints:
        """Return each car's usable litres in each pool, or 0 where it may not join."""
        if len(self.cars) * len(self.needs.pools) > MAX_PAIRS:
            message = f"Cars times pools is past a plan's limit of {MAX_PAIRS:,}; plan by region."
            raise refusal(message, "Limit")
        # Many cars have the same list of products, so each list is tried only once in each pool.
        product_lists = {car.products for car in self.cars}
        numbers = {products: number for number, products in enumerate(product_lists)}
        list_of_car = np.array([numbers[car.products] for car in self.cars])
        listed = np.array([car.listed for car in self.cars])
        size = np.zeros((len(self.cars), len(self.needs.pools)), np.int64)
        for pool, need in enumerate(self.needs.pools):
            usable = need.room.of_cars(self.fleet, self.positions)
            admitted = np.array([need.pool.admits(products) for products in numbers])[list_of_car]
            fits = admitted & (usable >= need.room.least(self.fleet))
            # Nothing is known of a car with no cost row, so it stays where it is.
            may_join = np.where(listed, fits, self.home == pool)
            size[:, pool] = np.where(may_join, usable, 0)
        return size

    def new_cars(self, offers: Sequence[Offer] = ()) -> NewCars:
        """Return the types that can be leased: the fleet's, then those that only an offer has.

        A type that does not suit a pool may join it only if no type does, so that the user gets a
        plan with a warning in place of none.
        """
        own, offered = self._fleet_types(offers), self._offered_types(offers)
        suited = np.vstack([own.suited, offered.suited])
        may_join = suited | ~suited.any(axis=0)
        size = np.where(may_join, np.vstack([own.size, offered.size]), 0)
        return NewCars(own.types + offered.types, own.costs + offered.costs, size, suited)

    def _fleet_types(self, offers: Sequence[Offer]) -> NewCars:
        """Describe new cars like the fleet's own, with a size in every pool, suited or not."""
        fleet, types = self.fleet, CarTypes(self.fleet)
        costs = [
            max(fleet.cars[position].monthly_cost or 0 for position in members)
            for members in types.members
        ]
        size = np.zeros((len(costs), len(self.needs.pools)), np.int64)
        suited = np.zeros(size.shape, bool)
        for number, members in enumerate(types.members):
            if costs[number] > 0 or any(offer.type == types.names[number] for offer in offers):
                suited[number] = self.size[np.searchsorted(self.positions, members)].any(axis=0)
        for pool, need in enumerate(self.needs.pools):
            least = need.room.least(fleet)
            for number, members in enumerate(types.members):
                usable = need.room.of_cars(fleet, members)
                # The smallest of the type that holds the loads, or the largest if none does.
                size[number, pool] = usable[usable >= least].min(initial=usable.max())
            suited[:, pool] &= size[:, pool] >= least
        return NewCars(tuple(types.names), tuple(costs), size, suited)

    def _offered_types(self, offers: Sequence[Offer]) -> NewCars:
        """Describe the types that only an offer has, with a size in every pool, suited or not."""
        # An offer has a capacity only if the fleet lacks its type.
        capacity = {offer.type: offer.capacity for offer in offers if offer.capacity}
        products = {offer.type: offer.products for offer in offers}
        costs = [
            max(offer.monthly_cost for offer in offers if offer.type == name) for name in capacity
        ]
        size = np.zeros((len(capacity), len(self.needs.pools)), np.int64)
        suited = np.zeros(size.shape, bool)
        if capacity:
            capacities = np.array(list(capacity.values()), np.int64)
            # Their tares are unknown, so they are taken to be as heavy as the fleet's heaviest.
            tares = np.full(len(capacity), np.fmax.reduce(self.fleet.tares))
            for pool, need in enumerate(self.needs.pools):
                size[:, pool] = need.room.usable(capacities, tares)
                admitted = np.array([need.pool.admits(products[name]) for name in capacity])
                suited[:, pool] = admitted & (size[:, pool] >= need.room.least(self.fleet))
        return NewCars(tuple(capacity), tuple(costs), size, suited)


def require_costs(fleet: Fleet) -> None:
    """Refuse a fleet whose cars do not all have a cost, in one currency."""
    if fault := cost_fault(fleet):
        topic = "Several currencies" if len(fleet.currencies) > 1 else "No monthly cost"
        raise refusal(f"{fault}: a plan chooses cars by their cost.", topic)


def cost_fault(fleet: Fleet) -> str:
    """Say why Cost Per Car cannot price all its cars, and what to do. Return "" if it can."""
    listed = [car for car in fleet.cars if car.listed]
    unpriced = [car.name for car in listed if car.monthly_cost is None]
    if not listed:
        return "There is no Cost Per Car table. Add one with Car, Capacity and Monthly Cost"
    if len(unpriced) == len(listed):
        return (
            "Cost Per Car has no Monthly Cost. Fill in that column, or name it with "
            '--column "monthly-cost=HEADER"'
        )
    if unpriced:
        return (
            f"Cost Per Car has no Monthly Cost for {count(len(unpriced), 'car')} "
            f"({listing(unpriced)}). Fill it in, with 0 for a car that you own"
        )
    if len(fleet.currencies) > 1:
        return (
            f"Costs are in several currencies ({listing(fleet.currencies)}), which cannot be "
            "added. Convert them to one currency"
        )
    return ""


def make_rules(needs: Needs, move_cost: float | None) -> Rules:
    """Return the rules for these needs. A `move_cost` of None is a tenth of the median rent.

    If most cars are owned, that median is 0, so the median of the leased cars is taken.
    """
    if move_cost is None:
        costs = [car.monthly_cost or 0 for car in needs.fleet.cars if car.listed]
        rents = [cost for cost in costs if cost]
        median = statistics.median(costs) or statistics.median(rents or [0])
        move_cost = round(median / 10, 2)
    return Rules(needs, move_cost)
