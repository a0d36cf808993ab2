"""Sends cars back sooner, where their pools can do without them.

It saves little, but the rechecks rely on it: no car is kept or leased that no pool needs.
A *rider* is a set of cars on one contract, which is *split* if only some of them go back.

A *pool* is a set of lanes that share their cars, and needs both a number of cars and *room*, their
litres in all. If no lessor offers new cars, they can still be leased as a *last resort*.
"""

from dataclasses import replace

import numpy as np

from fleet.arrays import Flags, Ints
from fleet.sizing.supply.solver import tuning
from fleet.sizing.supply.solver.calendar import Calendar
from fleet.sizing.supply.solver.problem import NO_POOL, NO_RIDER, RETURN


def trimmed(calendar: Calendar) -> Calendar:
    """Return the calendar with each car gone at its first lease end after it is last needed.

    Last-resort cars go first, and then those that save the most. No rider is split anew.
    """
    problem = calendar.problem
    # By pool and month. The last row is for NO_POOL, which can spare every car.
    endless = np.full((1, problem.months), np.iinfo(np.int64).max // 2)
    spare_cars, spare_room = (np.vstack([surplus, endless]) for surplus in calendar.surplus())
    pool, until, months = calendar.pool.copy(), calendar.until.copy(), np.arange(problem.months)
    size = np.where(pool == NO_POOL, 0, problem.size[calendar.row[:, None], pool])
    may_go = _months_to_go(calendar)

    def soonest_return(cars: slice) -> Ints:
        """Return the first month in which each car could go, with what is now left to spare."""
        pools = pool[cars]
        needed = (spare_cars[pools, months] < 1) | (spare_room[pools, months] < size[cars])
        free_from = np.where(needed, months + 1, 0).max(axis=1)
        free = np.arange(problem.months + 1) >= free_from[:, None]
        return np.asarray((may_go[cars] & free).argmax(axis=1))

    needless = months >= soonest_return(slice(None))[:, None]  # by car and month
    saving = np.where(needless, calendar.rents() + problem.move * calendar.moves(), 0).sum(axis=1)
    saving += tuning.TIE * problem.return_priority[calendar.row]
    unoffered = problem.last_resort & (np.arange(len(pool)) >= problem.cars)
    order = np.lexsort((-saving, ~unoffered))
    could_go = np.asarray((needless & calendar.on_hand()).any(axis=1))
    # Each return leaves less to spare, so each car's month is worked out again in its turn.
    for car in order[could_go[order]].tolist():
        until[car] = month = soonest_return(slice(car, car + 1))[0]
        spare_cars[pool[car, month:], months[month:]] -= 1
        spare_room[pool[car, month:], months[month:]] -= size[car, month:]
        pool[car, month:] = NO_POOL
    return replace(calendar, pool=pool, until=until)


def _months_to_go(calendar: Calendar) -> Flags:
    """Mark, by car and month, when the car may go back: in place of a signing, or as planned.

    A car in a rider may go sooner only in a month when others of that rider go already. The last
    column is for a car that stays to the calendar's end.
    """
    problem = calendar.problem
    may_go = np.zeros((len(calendar.row), problem.months + 1), bool)
    for arc, cars in calendar.arcs():
        may_go[cars, arc.start] = True
    in_rider = np.flatnonzero(problem.rider != NO_RIDER)
    returns = np.zeros((len(problem.split_cost), problem.months + 1), bool)
    for (rider, month), options in calendar.rider_options().items():
        returns[rider, month] = RETURN in options
    may_go[in_rider] &= returns[problem.rider[in_rider]]
    may_go[np.arange(len(may_go)), calendar.until] = True
    return may_go
