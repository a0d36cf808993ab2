"""Finds the fewest full loads that would have carried a lane's volume.

This is a minimum knapsack problem. An item is one trip of one car: it costs 1, and holds what the
car may carry on the lane. The items must cover the lane's litres. The mode says which trips are
on offer:

    type      Any number of trips by each type of car.
    cycle     As many trips as fit in the period, by each car that ran on the lane or is
              assigned to it.
    original  Only the trips that were made.

A lane runs from a plant to a customer, and its weight limit can keep a car from being filled. A
basis is an assumption about how long cars stand at each end. It sets the round trips ("turns") that
one car can make in the period. `algorithm` names a method of the knapsack solver, `minknap`.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

import minknap
from fleet.arrays import Ints
from fleet.errors import refusal
from fleet.model import Fleet, Lane


@dataclass(frozen=True, eq=False)
class Loads:
    """The cars (or, in `type` mode, the types) picked to carry a lane, and their trips.

    The arrays have an entry for each car or type that is picked, the largest first.
    """

    items: Ints  # positions in `Fleet.cars`, or in `CarTypes.names`
    litres: Ints  # usable capacity
    trips: Ints
    short_litres: int  # the volume left over, if even all the trips on offer cannot carry it


class CarTypes:
    """A fleet's cars, grouped by the Type that the user gave them. Cars with none are left out.

    `names` has the types in alphabetical order. `members` has each type's cars in that order, as
    positions in `Fleet.cars`.
    """

    def __init__(self, fleet: Fleet) -> None:
        members: dict[str, list[int]] = {}
        for position, car in enumerate(fleet.cars):
            if car.type is not None:
                members.setdefault(car.type, []).append(position)
        self.names = tuple(sorted(members))
        self.members = [np.array(members[name]) for name in self.names]
        self._fleet = fleet
        self._cache: dict[object, Ints] = {}

    def capacities(self, lane: Lane, rule: str) -> Ints:
        """Return the litres that each type may carry on the lane.

        With the rule "min" that is the least of the type's cars, and else their mean, rounded down.
        """
        # Lanes differ only by their weight limit and, under a limit, by their density.
        key = (rule, lane.weight_limit_kg, lane.density if lane.weight_limit_kg else None)
        if key not in self._cache:
            sizes = []
            for cars in self.members:
                usable = self._fleet.usable_capacity(lane, cars)
                sizes.append(usable.min() if rule == "min" else usable.sum() // len(usable))
            self._cache[key] = np.array(sizes, np.int64)
        return self._cache[key]


def solve_type_mode(lane: Lane, sizes: Ints, algorithm: str) -> Loads:
    """Return the fewest loads, given any number of trips by types that hold `sizes` litres."""
    trips_to_carry_all = -(-lane.litres // np.maximum(sizes, 1))  # division, rounded up
    on_offer = np.where(sizes > 0, trips_to_carry_all, 0)
    return _fewest_trips(lane, np.arange(len(sizes)), sizes, on_offer, algorithm)


def solve_cycle_mode(
    fleet: Fleet, lane: Lane, turns_by_basis: Mapping[str, int], algorithm: str
) -> dict[str, Loads]:
    """Return the fewest loads by basis, where each of the lane's cars may make that many turns."""
    # An assigned car has a capacity of 0 if the files neither give one nor show a load of it.
    assigned = np.array([car for car in lane.assigned if fleet.cars[car].capacity], np.int64)
    cars = np.union1d(fleet.shipments.car[lane.rows], assigned)
    sizes = fleet.usable_capacity(lane, cars)
    # Bases with the same number of turns are solved only once.
    loads_by_turns = {
        turns: _fewest_trips(lane, cars, sizes, np.full(len(cars), turns), algorithm)
        for turns in set(turns_by_basis.values())
    }
    return {basis: loads_by_turns[turns] for basis, turns in turns_by_basis.items()}


def solve_original_mode(fleet: Fleet, lane: Lane, algorithm: str) -> Loads:
    """Return the fewest loads, where no car makes more trips on the lane than it did."""
    cars, trips = np.unique(fleet.shipments.car[lane.rows], return_counts=True)
    return _fewest_trips(lane, cars, fleet.usable_capacity(lane, cars), trips, algorithm)


def _fewest_trips(lane: Lane, items: Ints, sizes: Ints, on_offer: Ints, algorithm: str) -> Loads:
    """Pick the fewest trips that cover the lane's volume, or all of them if they cannot.

    Each car or type in `items` holds `sizes` litres, and can make up to `on_offer` trips.
    """
    largest_first = np.argsort(-sizes, kind="stable")
    items, sizes, trips = items[largest_first], sizes[largest_first], on_offer[largest_first]
    short_litres = max(0, lane.litres - int(sizes @ trips))
    if not short_litres:
        costs = np.ones(len(items), np.int64)
        try:
            solution = minknap.solve(costs, sizes, lane.litres, copies=trips, algorithm=algorithm)
        except minknap.TooLarge as limit:
            message = f"--algorithm {algorithm} cannot solve {lane.name}: {limit}"
            raise refusal(message, "Limit") from None
        trips = np.array(solution.counts, np.int64)
    picked = trips > 0
    return Loads(items[picked], sizes[picked], trips[picked], short_litres)
