"""Which car may serve which pool, with what room and at what cost."""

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
from fleet.sizing.supply.solver.problem import NEVER, NO_POOL

MAX_PAIRS = 20_000_000


@dataclass(frozen=True, eq=False)
class NewCars:
    """What can be leased, by type and pool."""

    types: tuple[str, ...]
    costs: tuple[float, ...]  # the type's highest
    size: Ints  # the type's smallest that holds the pool's loads; 0 where it may not join
    suited: Flags  # its cars cost something, may carry the products and hold the loads


@dataclass(frozen=True, eq=False)
class Rules:
    """Rows are the cars of the fleet now, and columns are the pools."""

    needs: Needs
    move_cost: float

    @property
    def fleet(self) -> Fleet:
        return self.needs.fleet

    @cached_property
    def positions(self) -> Ints:
        """In `Fleet.cars`."""
        return np.flatnonzero(self.needs.now.here)

    @cached_property
    def cars(self) -> list[Car]:
        return [self.fleet.cars[at] for at in self.positions.tolist()]

    @cached_property
    def homes(self) -> list[str | None]:
        return [self.needs.homes[at] for at in self.positions.tolist()]

    @cached_property
    def home(self) -> Ints:
        numbers = {need.pool.name: at for at, need in enumerate(self.needs.pools)}
        return np.array([numbers.get(name or "", NO_POOL) for name in self.homes])

    @cached_property
    def working_home(self) -> Ints:
        """`home`, where the car may serve there."""
        return np.where(self.size[np.arange(len(self.cars)), self.home] > 0, self.home, NO_POOL)

    @cached_property
    def rents(self) -> Floats:
        return np.array([car.monthly_cost or 0 for car in self.cars], float)

    @cached_property
    def rent_now(self) -> float:
        """A month's, without the cars on order."""
        today = self.fleet.last_date or date.max
        here = [not car.lease_start or car.lease_start <= today for car in self.cars]
        return round(float(self.rents[here].sum()), 6)

    @cached_property
    def starts(self) -> Ints:
        """The month from which each car counts, with the first month ahead as 0."""
        months = [month_of(car.lease_start or date.min) for car in self.cars]
        return np.array([max(0, month - self.needs.start) for month in months])

    @cached_property
    def retires(self) -> Ints:
        """The first month that each car may not run to the end of."""
        months = np.full(len(self.cars), NEVER)
        for at, car in enumerate(self.cars):
            if car.retire_by and car.retire_by < date.max:
                months[at] = max(0, month_of(car.retire_by + timedelta(1)) - self.needs.start)
        return months

    @cached_property
    def size(self) -> Ints:
        """Each car's usable litres in each pool, or 0 where it may not join."""
        if len(self.cars) * len(self.needs.pools) > MAX_PAIRS:
            message = f"Cars times pools is past a plan's limit of {MAX_PAIRS:,}; plan by region."
            raise refusal(message, "Limit")
        numbers = {each: at for at, each in enumerate({car.products for car in self.cars})}
        list_of = np.array([numbers[car.products] for car in self.cars])
        listed = np.array([car.listed for car in self.cars])
        size = np.zeros((len(self.cars), len(self.needs.pools)), np.int64)
        for at, need in enumerate(self.needs.pools):
            usable = need.room.of_cars(self.fleet, self.positions)
            admitted = np.array([need.pool.admits(products) for products in numbers])[list_of]
            fits = admitted & (usable >= need.room.least(self.fleet))
            # Nothing is known of a car with no cost row, so it stays where it is.
            size[:, at] = usable * np.where(listed, fits, self.home == at)
        return size

    def new_cars(self, offers: Sequence[Offer] = ()) -> NewCars:
        """The fleet's types, then those that only an offer has."""
        fleet, types = self.fleet, CarTypes(self.fleet)
        others = {offer.type: offer.capacity for offer in offers if offer.capacity}
        costs = [max(fleet.cars[at].monthly_cost or 0 for at in each) for each in types.members]
        costs += [max(each.monthly_cost for each in offers if each.type == name) for name in others]
        size = np.zeros((len(costs), len(self.needs.pools)), np.int64)
        suited = np.ones(size.shape, bool)
        for kind, members in enumerate(types.members):
            rows = np.searchsorted(self.positions, members)
            priced = costs[kind] > 0 or any(each.type == types.names[kind] for each in offers)
            suited[kind] = self.size[rows].any(axis=0) & priced
        capacities = np.array(list(others.values()), np.int64)
        lists = {offer.type: offer.products for offer in offers}
        tares = np.full(len(others), np.fmax.reduce(fleet.tares))  # unknown, so the heaviest
        for at, need in enumerate(self.needs.pools):
            least = need.room.least(fleet)
            usable = (need.room.of_cars(fleet, members) for members in types.members)
            own = [each[each >= least].min(initial=each.max()) for each in usable]
            size[:, at] = [*own, *need.room.usable(capacities, tares)]
            suited[:, at] &= size[:, at] >= least
            suited[len(own) :, at] &= np.array(
                [need.pool.admits(lists[name]) for name in others], bool
            )
        size *= suited | ~suited.any(axis=0)  # an unsuited type only where there is no other
        return NewCars((*types.names, *others), tuple(costs), size, suited)


def require_costs(fleet: Fleet) -> None:
    if fault := cost_fault(fleet):
        topic = "Several currencies" if len(fleet.currencies) > 1 else "No monthly cost"
        raise refusal(f"{fault}: a plan chooses cars by their cost.", topic)


def cost_fault(fleet: Fleet) -> str:
    """Why Cost Per Car cannot price all its cars, and what to do. Blank if it can."""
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
    """By default a move costs a tenth of the median rent: the paid cars', if most are owned."""
    if move_cost is None:
        costs = [car.monthly_cost or 0 for car in needs.fleet.cars if car.listed]
        median = statistics.median(costs) or statistics.median(list(filter(None, costs)) or [0])
        move_cost = round(median / 10, 2)
    return Rules(needs, move_cost)
