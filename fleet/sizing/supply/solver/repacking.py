"""Improves a plan, a calendar of one month: each pool chooses again from its cars and the unused.

That is a minimum knapsack. It is solved over a *core* (Balas and Zemel, 1980): the pool's own cars
that cost the most for a litre, and the unused cars that cost the least.

A *pool* is a set of lanes that share their cars, and needs both a number of cars and *room*, their
litres in all. In a plan, `Problem.ends` is 0 for a car that may go back and 1 for one that must
stay, and `Problem.retires` is 0 for a car that may not run.
"""

from dataclasses import replace

import numpy as np

import minknap
from fleet.arrays import Ints
from fleet.sizing.supply.solver import tuning
from fleet.sizing.supply.solver.calendar import Calendar
from fleet.sizing.supply.solver.problem import NO_POOL, Problem
from fleet.sizing.supply.solver.program import Clock


def repacked(plan: Calendar, clock: Clock) -> Calendar:
    """Return the plan with cheaper cars in each pool that is not short. New cars stay put."""
    problem, all_pools = plan.problem, plan.pool.copy()
    spare_cars, spare_room = plan.surplus()
    pool_of = all_pools[: problem.cars, 0]  # a view, by car of the fleet
    for pool in np.flatnonzero(plan.short() == 0).tolist():
        if clock.left:
            _choose_again(problem, pool_of, pool, spare_cars[pool, 0], spare_room[pool, 0])
    idle = (pool_of == NO_POOL) & (problem.ends > 0) & (problem.retires[: problem.cars] > 0)
    pool_of[idle] = problem.home[idle]  # paid for anyway, so it stays as a spare
    until = plan.until.copy()
    # 1 for a car that must stay or is in a pool, and 0 for one that goes back.
    until[: problem.cars] = np.maximum(problem.ends, pool_of != NO_POOL)
    signed = [(arc, cars) for arc, cars in plan.signed if arc.kind == "lease"]
    signed += [
        (problem.keeping_arcs(problem.leases[car])[0], np.array([car]))  # it stays for the month
        for car in np.flatnonzero(until[: problem.cars] > problem.ends).tolist()
    ]
    return replace(plan, pool=all_pools, until=until, signed=signed)


def _choose_again(
    problem: Problem, pool_of: Ints, pool: int, spare_cars: int, spare_room: int
) -> None:
    """Change `pool_of`, each car's pool, so that this pool has the cheapest cars of its core.

    The pool now has `spare_cars` and `spare_room` beyond its need, so the cars that are chosen may
    fall short of those that they replace by that much.
    """
    size = np.where(problem.retires > 0, problem.size[:, pool], 0)[: problem.cars]
    # A car that cannot go back is paid for anyway.
    rent = np.where(problem.ends == 0, problem.rent[: problem.cars], 0)
    cents = np.rint(100 * (rent + problem.move * (problem.home != pool))).astype(np.int64)
    order = np.argsort(cents / np.maximum(size, 1), kind="stable")
    own = order[pool_of[order] == pool][-tuning.CORE_CARS :]
    unused = order[(pool_of[order] == NO_POOL) & (size[order] > 0)][: tuning.CORE_CARS]
    if len(own) and len(unused):
        core = np.append(own, unused)
        wanted = [max(0, int(size[own].sum() - spare_room)), max(0, int(len(own) - spare_cars))]
        best = minknap.solve(cents[core], [size[core], np.ones_like(core)], wanted)
        taken = core[np.flatnonzero(best.counts)]
        if cents[taken].sum() < cents[own].sum():
            pool_of[own], pool_of[taken] = NO_POOL, pool
