"""From the rules to the solver's numbers, and from its answer back to named cars."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

import numpy as np

from fleet.arrays import Flags, Ints
from fleet.sizing.supply.recheck import CarAction, is_held
from fleet.sizing.supply.rules import NewCars, Rules
from fleet.sizing.supply.solver.calendar import Calendar
from fleet.sizing.supply.solver.problem import (
    NEVER,
    NO_POOL,
    NO_RIDER,
    NO_TYPE,
    Lease,
    Menu,
    NewOffer,
    Problem,
)


def held_cars(rules: Rules, by: date | None) -> Flags:
    return np.array([is_held(car, by, rules.fleet.last_date) for car in rules.cars])


def serving(rules: Rules) -> Flags:
    """A plan is for a year. A car counts if it comes within it, and may run to its end."""
    return (rules.starts < 12) & (rules.retires >= 12)


def make_problem(rules: Rules, new: NewCars, by: date | None) -> Problem:
    """A calendar of one month, in which every car that is not held may go back at once."""
    needs, cars = rules.needs.pools, len(rules.cars)
    leases = [
        Lease(int(held), None, Menu(), NEVER if serves else 0, monthly=True)
        for held, serves in zip(held_cars(rules, by), serving(rules), strict=True)
    ]
    size = np.vstack([rules.size, new.size])
    return Problem(
        leases=tuple(leases),
        rent=rules.rents,
        return_cost=np.zeros(cars),
        start=np.zeros(cars, np.int64),
        home=rules.working_home,
        rider=np.full(cars, NO_RIDER),
        type_row=np.full(cars, NO_TYPE),  # a plan leases as few as it can, so it never swaps
        dislike=np.zeros(cars),
        size=size,
        limited=np.zeros((len(size), 0), bool),
        most_long=np.zeros((0, 1)),
        offers=tuple(NewOffer(cars + at, 1, cost, Menu()) for at, cost in enumerate(new.costs)),
        last_resort=True,
        need=np.array([[need.cars if rules.needs.scenario.service else 0] for need in needs]),
        litres=np.array([[need.litres] for need in needs]),
        order=np.array([need.litres_a_car for need in needs]),
        move=rules.move_cost,
    )


def soonest_go_back(rules: Rules, plan: Calendar, by: date | None) -> Ints:
    """Each car's pool. Among cars that are alike, those whose leases end first are returned."""
    alike: dict[object, list[int]] = defaultdict(list)
    for row in np.flatnonzero(~held_cars(rules, by) & serving(rules)).tolist():
        car = rules.cars[row]
        alike[car.monthly_cost, car.capacity, car.tare_kg, car.products, rules.homes[row]].append(
            row
        )
    pool = plan.pool[: len(rules.cars), 0].copy()
    for rows in alike.values():
        rows.sort(key=lambda row: (rules.cars[row].lease_end or date.min, pool[row] != NO_POOL))
        pool[rows] = sorted(pool[rows].tolist(), key=lambda number: number != NO_POOL)
    return pool


def standing_by(rules: Rules, pool: Ints, by: date | None) -> Flags:
    """The cheapest of the spare cars that could serve a pool in doubt."""
    idle, kept = (pool == NO_POOL) & serving(rules), np.zeros(len(pool), bool)
    spare = idle & ~held_cars(rules, by)
    for at, need in enumerate(rules.needs.pools):
        if need.standby:
            able = np.flatnonzero(idle & ~kept & (rules.size[:, at] > 0))
            cheapest = np.argsort(rules.rents[able] * spare[able], kind="stable")
            kept[able[cheapest[: need.standby]]] = True
    return np.asarray(kept & spare)


def new_leases(plan: Calendar) -> list[tuple[int, int]]:
    """The pool and the type of each new car."""
    own = plan.problem.cars
    cars = own + np.flatnonzero(plan.until[own:])
    return sorted(zip(plan.pool[cars, 0].tolist(), (plan.row[cars] - own).tolist(), strict=True))


def name_actions(
    rules: Rules, new: NewCars, plan: Calendar, pool: Ints, standby: Flags, by: date | None
) -> Iterator[CarAction]:
    names = [need.pool.name for need in rules.needs.pools]
    stays = standby | held_cars(rules, by)
    for row, (car, number) in enumerate(zip(rules.cars, pool.tolist(), strict=True)):
        home, place = rules.homes[row], None if number == NO_POOL else names[number]
        if place is None:
            action = "keep" if stays[row] else "return"
        else:
            action = "keep" if place == home else "move"
        renew = bool(action != "return" and by and car.lease_end and car.lease_end <= by)
        yield CarAction(
            car.name, car.type, car.monthly_cost or 0, action, home, place, car.lease_end, renew
        )
    for serial, (number, kind) in enumerate(new_leases(plan), 1):
        name, cost = f"New car {serial}", new.costs[kind]
        yield CarAction(name, new.types[kind], cost, "lease", None, names[number], None)
