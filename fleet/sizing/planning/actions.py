"""From the rules to the solver's numbers, and from its answer back to named cars."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

import numpy as np

from fleet.arrays import Flags, Ints
from fleet.sizing.planning.solver.problem import UNUSED, Assignment, Problem
from fleet.sizing.supply.recheck import CarAction, is_held
from fleet.sizing.supply.rules import NO_POOL, NewCars, Rules, cents


def make_problem(rules: Rules, new: NewCars, by: date | None) -> Problem:
    """The last type of new car is a stand-in, which shows where nothing can be leased."""
    needs, pools = rules.needs.pools, np.arange(len(rules.needs.pools))
    rent = np.array([cents(car.monthly_cost or 0) for car in rules.cars])
    held = np.array([is_held(car, by) for car in rules.cars])
    stand_in = np.where(new.size.any(axis=0), 0, max(car.capacity for car in rules.cars))
    return Problem(
        cost=np.where(held, 0, rent)[:, None]
        + (rules.home[:, None] != pools) * cents(rules.move_cost),
        size=rules.size,
        new_cost=np.array([*map(cents, new.costs), rent.max()]),
        new_size=np.vstack([new.size, stand_in]),
        demand=np.array([need.litres for need in needs]),
        count=np.array([need.cars * bool(need.scenario.service) for need in needs]),
        most_new=0,
        fixed=int(rent[held].sum()),
    )


def soonest_go_back(rules: Rules, plan: Assignment, by: date | None) -> Ints:
    """Each car's pool. Among cars that are alike, those whose leases end first are returned."""
    alike: dict[object, list[int]] = defaultdict(list)
    for row, car in enumerate(rules.cars):
        if not is_held(car, by):
            alike[
                car.monthly_cost, car.capacity, car.tare_kg, car.products, rules.homes[row]
            ].append(row)
    pool = plan.pool.copy()
    for rows in (rows for rows in alike.values() if len(rows) > 1):
        ending = sorted(
            rows, key=lambda row: (rules.cars[row].lease_end or date.min, pool[row] != UNUSED)
        )
        pool[ending] = sorted(pool[ending].tolist(), key=lambda number: number != UNUSED)
    return pool


def standing_by(rules: Rules, pool: Ints, by: date | None) -> Flags:
    """The cheapest of the spare cars that could serve a pool in doubt."""
    spare = (pool == UNUSED) & np.array([not is_held(car, by) for car in rules.cars])
    held, kept = (pool == UNUSED) & ~spare, np.zeros(len(pool), bool)
    rent = np.array([car.monthly_cost or 0 for car in rules.cars])
    for at, need in enumerate(rules.needs.pools):
        if need.standby:
            able = np.flatnonzero((spare | held) & ~kept & (rules.size[:, at] > 0))
            kept[able[np.argsort(rent[able] * spare[able], kind="stable")][: need.standby]] = True
    return np.asarray(kept & spare)


def name_actions(
    rules: Rules, new: NewCars, pool: Ints, leases: Ints, standby: Flags, by: date | None
) -> Iterator[CarAction]:
    names = [need.pool.name for need in rules.needs.pools]
    for row, (car, number) in enumerate(zip(rules.cars, pool.tolist(), strict=True)):
        home, place = rules.homes[row], None if number == UNUSED else names[number]
        if place is not None:
            action = "keep" if place == home else "move"
        elif is_held(car, by):  # paid for anyway, so it stays as a spare
            may_stay = rules.home[row] != NO_POOL and rules.size[row, rules.home[row]]
            action, place = "keep", home if may_stay else None
        else:
            action = "keep" if standby[row] else "return"
        renew = bool(action != "return" and by and car.lease_end and car.lease_end <= by)
        yield CarAction(
            car.name, car.type, car.monthly_cost or 0, action, home, place, car.lease_end, renew
        )
    each = np.repeat(np.argwhere(leases.T), leases.T[leases.T > 0], 0)
    for serial, (number, kind) in enumerate(each.tolist(), 1):
        yield CarAction(
            f"New car {serial}",
            new.types[kind],
            new.costs[kind],
            "lease",
            None,
            names[number],
            None,
        )
