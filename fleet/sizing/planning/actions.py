"""States a plan as the solver's problem, and turns the solver's answer into actions on named cars.

A *plan* gives each railcar one pool for the year ahead, or returns it. The solver works on
calendars of months, so that one choice is put to it as a calendar of one month.

`by` is the user's last day for returns, or None to ignore lease ends. A car whose lease runs past
it is *held*, as is one that is owned or on order, and stays whether it is used or not. Arrays are
by car, in the order of `Rules.cars`.

A *pool* is a set of lanes that share their cars, and NO_POOL marks a car that is idle or goes back.
A pool is *in doubt* while a lane's future is unknown, and then keeps some idle cars on *standby*.
"""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

import numpy as np

from fleet.arrays import Flags, Ints
from fleet.sizing.supply.recheck import CarAction, is_held
from fleet.sizing.supply.rules import NewCars, Rules
from fleet.sizing.supply.solver.calendar import Calendar
from fleet.sizing.supply.solver.grouping import grouped
from fleet.sizing.supply.solver.problem import (
    NO_POOL,
    NO_RETIREMENT,
    NO_RIDER,
    NO_TYPE,
    Lease,
    Menu,
    NewOffer,
    Problem,
)

_NO_RENEWALS = Menu(terms=(), short_term=1)  # one month has no renewals, and no long terms


class _Likeness(NamedTuple):
    """All that two cars must share for a plan to be as good with either."""

    monthly_cost: float | None
    capacity: int
    tare_kg: float | None
    products: frozenset[str]
    home: str | None


def held_cars(rules: Rules, by: date | None) -> Flags:
    """Mark the cars that must stay in the fleet, used or not."""
    today = rules.fleet.last_date  # the day of the last shipment
    return np.array([is_held(car, by, today) for car in rules.cars])


def serves_the_year(rules: Rules) -> Flags:
    """Mark the cars that a plan can count on: they come within its year, and may run to its end.

    A car on order counts even if it comes in the last month. The user is warned of that.
    """
    return (rules.starts < 12) & (rules.retires >= 12)  # in months from the year's start


def make_problem(rules: Rules, new: NewCars, by: date | None) -> Problem:
    """Return the plan as a calendar of one month, in which any car that is not held may go back.

    A held car's lease covers the month. Any other car's has ended, and it may stay from month to
    month. New cars are a `last_resort`: the solver leases as few as it can, even if they are
    cheaper.
    """
    needs, cars = rules.needs.pools, len(rules.cars)
    leases = [
        Lease(
            ends=1 if held else 0,
            rent=None,  # the car's present rent, which is in `Problem.rent`
            menu=_NO_RENEWALS,
            retires=NO_RETIREMENT if serves else 0,
            monthly=True,
        )
        for held, serves in zip(held_cars(rules, by), serves_the_year(rules), strict=True)
    ]
    offers = [
        NewOffer(row, term=1, rent=cost, menu=_NO_RENEWALS)
        for row, cost in enumerate(new.costs, start=cars)
    ]
    size = np.vstack([rules.size, new.size])
    return Problem(
        leases=tuple(leases),
        rent=np.append(rules.rents, np.zeros(len(new.types))),  # a new car's is in its offer
        return_cost=np.zeros(cars),
        start=np.zeros(cars, np.int64),
        home=rules.working_home,  # each car's present pool, unless it may not serve there
        rider=np.full(len(size), NO_RIDER),
        # Types only serve to swap a new car for one that is going back, which a plan never does.
        type_row=np.full(len(size), NO_TYPE),
        return_priority=np.zeros(len(size)),
        size=size,
        under_limit=np.zeros((len(size), 0), bool),
        most_long=np.zeros((0, 1)),
        offers=tuple(offers),
        last_resort=True,
        # With no service level (a share of orders on time), a pool needs litres, but no set count.
        need=np.array([[need.cars if rules.needs.scenario.service else 0] for need in needs]),
        litres=np.array([[need.litres] for need in needs]),
        mean_order=np.array([need.litres_a_car for need in needs]),
        move=rules.move_cost,
    )


def assign_pools(rules: Rules, plan: Calendar, by: date | None) -> Ints:
    """Return each car's pool, or NO_POOL. Of like cars, those whose leases end first go back.

    The solver sees no lease ends in a plan, so like cars trade places here.
    """
    free = np.flatnonzero(~held_cars(rules, by) & serves_the_year(rules)).tolist()
    pool = plan.pool[: len(rules.cars), 0].copy()
    for rows in grouped((_likeness(rules, row), row) for row in free).values():
        # Order the cars by lease end, and deal out their pools again with the NO_POOLs first.
        # A car with no lease end can go at once. Among equal ends, the solver's choice stands.
        rows.sort(key=lambda row: (rules.cars[row].lease_end or date.min, pool[row] != NO_POOL))
        pool[rows] = sorted(pool[rows].tolist(), key=lambda number: number != NO_POOL)
    return pool


def _likeness(rules: Rules, row: int) -> _Likeness:
    car = rules.cars[row]
    return _Likeness(car.monthly_cost, car.capacity, car.tare_kg, car.products, rules.homes[row])


def choose_standby(rules: Rules, pool: Ints, by: date | None) -> Flags:
    """Mark the cars that were to go back, but are kept on standby for a pool in doubt.

    Each such pool takes the cheapest idle cars that could serve it. An idle car that is held costs
    nothing more, so it is taken first, and is not marked.
    """
    idle = (pool == NO_POOL) & serves_the_year(rules)
    could_go = idle & ~held_cars(rules, by)
    cost_to_keep = np.where(could_go, rules.rents, 0)
    kept = np.zeros(len(pool), bool)
    for number, need in enumerate(rules.needs.pools):
        if need.standby:
            able = np.flatnonzero(idle & ~kept & (rules.size[:, number] > 0))
            cheapest = np.argsort(cost_to_keep[able], kind="stable")
            kept[able[cheapest[: need.standby]]] = True
    return np.asarray(kept & could_go)


def new_leases(plan: Calendar) -> list[tuple[int, int]]:
    """List the pool and the type of each new car, by their numbers and in order."""
    fleet_size = plan.problem.cars  # the new cars, and their types' rows, come after the fleet's
    # `until` is the month in which a car is gone: 0 if the solver added it, then did without it.
    new_cars = fleet_size + np.flatnonzero(plan.until[fleet_size:])
    pools, types = plan.pool[new_cars, 0], plan.row[new_cars] - fleet_size
    return sorted(zip(pools.tolist(), types.tolist(), strict=True))


def name_actions(
    rules: Rules, new: NewCars, plan: Calendar, pool: Ints, standby: Flags, by: date | None
) -> Iterator[CarAction]:
    """Yield an action for each car of the fleet, given its `pool`, and then for each new car."""
    pool_names = [need.pool.name for need in rules.needs.pools]
    stays = standby | held_cars(rules, by)
    for row, (car, number) in enumerate(zip(rules.cars, pool.tolist(), strict=True)):
        home = rules.homes[row]
        to_pool = None if number == NO_POOL else pool_names[number]
        if to_pool is None:
            action = "keep" if stays[row] else "return"
        else:
            action = "keep" if to_pool == home else "move"
        renew = bool(action != "return" and by and car.lease_end and car.lease_end <= by)
        yield CarAction(
            car=car.name,
            type=car.type,
            monthly_cost=car.monthly_cost or 0,
            action=action,
            from_pool=home,
            to_pool=to_pool,
            lease_end=car.lease_end,
            renew=renew,
        )
    for serial, (number, car_type) in enumerate(new_leases(plan), 1):
        yield CarAction(
            car=f"New car {serial}",
            type=new.types[car_type],
            monthly_cost=new.costs[car_type],
            action="lease",
            from_pool=None,
            to_pool=pool_names[number],
            lease_end=None,
        )
