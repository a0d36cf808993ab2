"""Problems, calendars and solutions that are written by hand, to test one stage of the solver.

A calendar is drawn as a line for each car, with a mark for each month: the number of its pool, "."
if it is idle, or "-" if it is not on hand. So "011-" moves to pool 1 and goes back in month 3.
"""

from typing import NamedTuple

import numpy as np

from fleet.sizing.supply.solver.calendar import Calendar
from fleet.sizing.supply.solver.classes import Classes
from fleet.sizing.supply.solver.problem import (
    NO_POOL,
    NO_RETIREMENT,
    NO_RIDER,
    NO_TYPE,
    Lease,
    Menu,
    NewOffer,
    Problem,
    Term,
)
from fleet.sizing.supply.solver.program import Clock
from tests.fleet.sizing.supply.solver.problems import LITRES, RENEWALS, RENT, clock

PENALTY = 100_000  # for a unit of shortfall: far more than any cost in these problems


def menu(*terms):
    """Return a menu of (months, rent). A term of over two months is long."""
    return Menu(tuple(Term(*term) for term in terms), short_term=2)


class Car(NamedTuple):
    """One car. Unless told otherwise, it can be renewed for two months at its own rent."""

    ends: int = 99
    rent: float = RENT
    home: int = 0
    size: int | list = LITRES  # in every pool, or by pool
    rider: int = NO_RIDER
    menu: Menu = menu((2, None))
    retires: int = NO_RETIREMENT
    monthly: bool = False
    start: int = 0
    priority: float = 0
    return_cost: float = 0
    limited: bool = True  # its long terms count against the limit, if there is one
    like_new: bool = True  # it is of the first type of new car


def offer(term=2, rent=RENT, new_type=0, menu=RENEWALS, **terms):
    return NewOffer(new_type, term, rent, menu, **terms)


def fleet_of(cars, need, litres=None, offers=(), new_sizes=(LITRES,), limit=None, **settings):
    """Return a problem with `need` by pool and month. An order is 100 litres, and a move costs 70.

    `limit` is the most cars on long terms, and `new_sizes` has a size for each type of new car.
    """
    need, new = np.array(need), len(new_sizes)
    pools, months = need.shape
    sizes = [car.size for car in cars] + list(new_sizes)
    new_rows = range(len(cars), len(sizes))
    limits = 0 if limit is None else 1
    limited = np.array([car.limited for car in cars] + [True] * new)
    usual = {"last_resort": False, "move": 70, "mean_order": np.full(pools, float(LITRES))}
    return Problem(
        leases=tuple(Lease(car.ends, None, car.menu, car.retires, car.monthly) for car in cars),
        rent=np.array([car.rent for car in cars] + [0] * new, float),
        return_cost=np.array([car.return_cost for car in cars], float),
        start=np.array([car.start for car in cars]),
        home=np.array([car.home for car in cars]),
        rider=np.array([car.rider for car in cars] + [NO_RIDER] * new),
        type_row=np.array([len(cars) if car.like_new else NO_TYPE for car in cars] + [*new_rows]),
        return_priority=np.array([car.priority for car in cars] + [0] * new, float),
        size=np.array([np.broadcast_to(size, pools) for size in sizes]),
        under_limit=limited[:, None].repeat(limits, axis=1),
        most_long=np.full((limits, months), limit, float),
        offers=tuple(each._replace(row=new_rows[each.row]) for each in offers),
        need=need,
        litres=need * LITRES if litres is None else np.array(litres),
        **(usual | settings),
    )


def arc_after(problem, lease, option):
    (arc,) = [arc for arc in problem.arcs(lease) if arc.option == option]
    return arc


def drawn(problem, lines, options=None):
    """Return the calendar that the lines draw. The cars after the fleet's take the first offer.

    At each lease end, a car that stays takes the next of its `options`, or else its last term.
    """
    rows, starts, untils, signed = [], [], [], {}
    for car, line in enumerate(lines):
        if car < problem.cars:
            row, start, lease = car, problem.start[car], problem.leases[car]
        else:
            row, start = problem.offers[0].row, len(line) - len(line.lstrip("-"))
            delivery = problem.deliveries[start][0]
            signed.setdefault(delivery, []).append(car)
            lease = delivery.next_lease
        until, told = len(line.rstrip("-")), list((options or {}).get(car, []))
        while lease and lease.ends < until:
            arc = arc_after(problem, lease, told.pop(0)) if told else problem.arcs(lease)[-1]
            signed.setdefault(arc, []).append(car)
            lease = arc.next_lease
        rows.append(row)
        starts.append(start)
        untils.append(until)
    pools = [[int(mark) if mark.isdigit() else NO_POOL for mark in line] for line in lines]
    signings = [(arc, np.array(cars)) for arc, cars in signed.items()]
    return Calendar(problem, *map(np.array, (rows, starts, untils, pools)), signings)


def picture(calendar):
    """Return the lines that draw a calendar."""
    marks = np.where(calendar.pool == NO_POOL, ".", calendar.pool.astype(str))
    return ["".join(line) for line in np.where(calendar.on_hand(), marks, "-")]


def signings(calendar):
    """List, by car, what is signed for it in order, such as "hold 1" or "renew 2"."""
    by_car = [[] for _ in calendar.row]
    for arc, cars in sorted(calendar.arcs(), key=lambda signing: signing[0].start):
        for car in cars:
            by_car[car].append(f"{arc.kind} {arc.months}")
    return by_car


def as_one(problem):
    """Return classes that keep the pools apart, and take all the fleet's cars as alike."""
    alike = np.zeros(problem.cars, np.int64)
    new_rows = np.unique([each.row for each in problem.offers]).astype(np.int64)
    return Classes(np.arange(problem.pools), problem.size, alike, alike, alike, new_rows)


def by_flow(model, figures):
    """Return an array by flow, from figures by month and arc, such as {(1, "renew 2"): 3}."""
    names = [(arc.start, f"{arc.kind} {arc.months}") for arc in model.arcs]
    assert all(names.count(name) == 1 for name in figures)
    return np.array([figures.get(name, 0) for name in names], float)


def optimum(model):
    """Solve a model for the least shortfall and then the least cost, and return its result."""
    model.program.cost += PENALTY * model.shortfall
    return model.program.solve(clock(), integer=model.classes.exact, mip_rel_gap=0)


def no_time():
    return Clock(0, lambda *_: None)
