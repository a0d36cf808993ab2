"""In a calendar of one month, each pool chooses again from its cars and the unused ones.

That is a minimum knapsack, over the cars that are least sure (Balas and Zemel, 1980).
"""

from dataclasses import replace

import numpy as np

import minknap
from fleet.sizing.supply.solver import tuning
from fleet.sizing.supply.solver.calendar import Calendar
from fleet.sizing.supply.solver.problem import NO_POOL
from fleet.sizing.supply.solver.program import Clock


def repacked(calendar: Calendar, clock: Clock) -> Calendar:
    problem, (cars, litres) = calendar.problem, calendar.supply()
    spare, room = (cars - problem.need)[:, 0], (litres - problem.litres)[:, 0]
    place = calendar.pool.copy()
    pool, rent = place[: problem.cars, 0], problem.rent * (problem.ends == 0)
    for at in np.flatnonzero(calendar.short() == 0).tolist():
        if not clock.left:
            break
        size = problem.size[: problem.cars, at] * (problem.retires > 0)
        cents = np.rint(100 * (rent + problem.move * (problem.home != at))).astype(np.int64)
        order = np.argsort(cents / np.maximum(size, 1), kind="stable")
        own = order[pool[order] == at][-tuning.CORE_CARS :]
        core = np.append(
            own, order[(pool == NO_POOL)[order] & (size[order] > 0)][: tuning.CORE_CARS]
        )
        if len(own) and len(core) > len(own):
            wanted = [max(0, int(size[own].sum() - room[at])), max(0, int(len(own) - spare[at]))]
            best = minknap.solve(cents[core], [size[core], np.ones_like(core)], wanted)
            taken = core[np.flatnonzero(best.counts)]
            if cents[taken].sum() < cents[own].sum():
                pool[own], pool[taken] = NO_POOL, at
                spare[at] += len(taken) - len(own)
                room[at] += size[taken].sum() - size[own].sum()
    idle = (pool == NO_POOL) & (problem.ends > 0) & (problem.retires > 0)
    pool[idle] = problem.home[idle]  # paid for anyway, so it stays as a spare
    until, signed = calendar.until.copy(), [each for each in calendar.signed if not each[0].after]
    until[: problem.cars] = np.maximum(problem.ends, pool != NO_POOL)
    for car in np.flatnonzero(until[: problem.cars] > problem.ends).tolist():
        signed.append((problem.steps(problem.leases[car])[1], np.array([car])))
    return replace(calendar, pool=place, until=until, signed=signed)
