"""What cars are worth at a coarse model's prices, and the bound that this gives."""

from collections import defaultdict
from functools import cache

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.sizing.supply.solver.model import Model
from fleet.sizing.supply.solver.problem import Lease


def worth(model: Model, size: Floats | Ints) -> Floats:
    """What cars of these sizes, by region, earn up to each month."""
    a_car, a_litre = (
        model.program.prices(name).reshape(-1, model.problem.months)
        for name in ("a region is its pools", "room needed")
    )
    best = np.zeros((len(size), model.problem.months))
    for region, sizes in enumerate(size.T):
        able = sizes > 0
        earned = a_car[region] + sizes[able, None] * a_litre[region] / model.unit
        best[able] = np.maximum(best[able], earned)
    return np.column_stack([np.zeros(len(size)), np.cumsum(best, axis=1)])


def real_cars_gain(model: Model) -> float:
    """What to add to the model's optimum to make it a bound for the real cars.

    At its prices, each car of a cohort takes the steps that pay best, and the sum is its optimum
    (Lagrangian duality). Any prices give a bound, so the real cars can take the cohorts' place.
    """
    problem, classes = model.problem, model.classes
    real = _net_cost(model, problem.rent, worth(model, classes.car_size[: problem.cars]))
    rents, earned = model.cohort_rent[classes.cohort], worth(model, model.size)[classes.group]
    return real - _net_cost(model, rents, earned)


def _net_cost(model: Model, rent: Floats, earned: Floats) -> float:
    problem = model.problem
    limits = model.program.prices("cars on long terms").reshape(-1, problem.months)
    long = problem.limited[: problem.cars].astype(float) @ np.pad(limits, ((0, 0), (0, 1)))
    alike = defaultdict(list)
    for car, lease in enumerate(problem.leases):
        alike[lease.menu, lease.retires].append(car)
    until, everyone = np.minimum(problem.ends, problem.retires), np.arange(problem.cars)
    total = (earned[everyone, np.minimum(problem.start, until)] - earned[everyone, until]).sum()
    for cars in alike.values():
        leases = [problem.leases[car] for car in cars]
        total += _best_steps(model, leases, rent[cars], earned[cars].T, long[cars].T)
    return float(total)


def _best_steps(
    model: Model, leases: list[Lease], rent: Floats, earned: Floats, long: Floats
) -> float:
    """The sum of each car's shortest path from its lease on. All the cars are walked at once."""

    @cache
    def onward(lease: Lease) -> Floats:
        best = np.zeros(len(rent))
        for step in model.problem.steps(lease):
            net = model.problem.cost(step, rent) - earned[step.end] + earned[step.start]
            net += long[step.long.start] - long[step.long.stop]
            best = np.minimum(best, net + onward(step.then) if step.then else net)
        return best

    return float(sum(onward(lease)[at] for at, lease in enumerate(leases)))
