"""Sends cars back sooner, where their pools can do without them.

It saves little, but the rechecks rely on it: no car is kept or leased that no pool needs.
"""

from dataclasses import replace

import numpy as np

from fleet.arrays import Ints
from fleet.sizing.supply.solver import tuning
from fleet.sizing.supply.solver.calendar import Calendar
from fleet.sizing.supply.solver.problem import NO_POOL, NO_RIDER, RETURN


def trimmed(calendar: Calendar) -> Calendar:
    """Cars that nobody offered go first, and then the greatest savings. No rider is split anew."""
    problem, (cars, litres) = calendar.problem, calendar.supply()
    none = np.full((1, problem.months), np.iinfo(np.int64).max // 2)  # the row of NO_POOL
    spare, room = np.vstack([cars - problem.need, none]), np.vstack([litres - problem.litres, none])
    pool, until, months = calendar.pool.copy(), calendar.until.copy(), np.arange(problem.months)
    size = np.where(pool == NO_POOL, 0, problem.size[calendar.row[:, None], pool])
    may_go = np.zeros((len(pool), problem.months + 1), bool)
    for step, signed in calendar.steps():
        may_go[signed, step.start] = True
    in_rider = np.flatnonzero(problem.rider != NO_RIDER)
    returns = np.zeros((len(problem.split_cost), problem.months + 1), bool)
    for (rider, month), options in calendar.rider_options().items():
        returns[rider, month] = RETURN in options
    may_go[in_rider] &= returns[problem.rider[in_rider]]
    may_go[np.arange(len(pool)), until] = True

    def soonest(which: slice) -> Ints:
        needed = (spare[pool[which], months] < 1) | (room[pool[which], months] < size[which])
        free_from = (needed * (months + 1)).max(axis=1)
        free = np.arange(problem.months + 1) >= free_from[:, None]
        return np.asarray((may_go[which] & free).argmax(axis=1))

    later = months >= soonest(slice(None))[:, None]
    saving = ((calendar.rents() + problem.move * calendar.moves()) * later).sum(axis=1)
    saving[: problem.cars] += tuning.TIE * problem.dislike
    unoffered = problem.last_resort & (np.arange(len(pool)) >= problem.cars)
    order = np.lexsort((-saving, ~unoffered))
    could_go = np.flatnonzero((later & calendar.on_hand()).any(axis=1))
    for car in order[np.isin(order, could_go)].tolist():
        until[car] = month = soonest(slice(car, car + 1))[0]
        spare[pool[car, month:], months[month:]] -= 1
        room[pool[car, month:], months[month:]] -= size[car, month:]
        pool[car, month:] = NO_POOL
    return replace(calendar, pool=pool, until=until)
