"""Turns a coarse model's optimum into a true lower bound for the real cars.

A coarse model gives all the cars of a cohort one size and one rent, so its optimum is no bound.
But at the model's dual prices, that optimum is a sum over cars, each on its cheapest path of arcs
(Lagrangian duality). Any prices give a bound, so the real cars can take the cohorts' place.

A *cohort* is a set of like cars, and a *region* a set of like pools of lanes. An *arc* is one
choice at a lease's end, such as a renewal. A car *earns* the dual prices of what it gives a region:
one car, and its litres. It pays the dual price of any cap on long terms that it counts against.
"""

from functools import cache

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.sizing.supply.solver.grouping import grouped
from fleet.sizing.supply.solver.model import Model
from fleet.sizing.supply.solver.problem import Lease


def bound_correction(model: Model) -> float:
    """Return what to add to a solved model's optimum to make it a bound for the real cars.

    That is the cars' net cost at their real sizes and rents, less that at their cohorts' means.
    """
    problem, classes = model.problem, model.classes
    real = _net_cost(
        model, problem.rent[: problem.cars], _earnings(model, classes.car_size[: problem.cars])
    )
    rents, earned = (
        model.cohort_rent[classes.cohort],
        _earnings(model, model.car_litres)[classes.group],
    )
    return real - _net_cost(model, rents, earned)


def _earnings(model: Model, size: Floats | Ints) -> Floats:
    """Return, by car and month, the sum of what the car earns in all the months before.

    `size` is litres by car and region, or 0 where the car may not serve. In each month a car serves
    the region that pays it best. So the earnings of a term are the difference of two entries.
    """
    car_price, litre_price = (
        model.program.dual_prices(name).reshape(-1, model.problem.months)
        for name in ("a region is its pools", "room needed")
    )
    best = np.zeros((len(size), model.problem.months))
    for region, sizes in enumerate(size.T):
        able = sizes > 0
        earned = car_price[region] + sizes[able, None] * litre_price[region] / model.litre_scale
        best[able] = np.maximum(best[able], earned)
    return np.column_stack([np.zeros(len(size)), np.cumsum(best, axis=1)])


def _net_cost(model: Model, rent: Floats, earned: Floats) -> float:
    """Return the fleet's cost less its earnings, with each car on its own cheapest path."""
    problem = model.problem
    # The model counts long terms by a running sum, so a term pays the price of the row where it
    # begins less that of the row where it ends. The padding is for an end past the calendar.
    limits = model.program.dual_prices("cars on long terms").reshape(-1, problem.months)
    long = problem.under_limit[: problem.cars].astype(float) @ np.pad(limits, ((0, 0), (0, 1)))
    until = np.minimum(problem.ends, problem.retires[: problem.cars])
    fleet = np.arange(problem.cars)
    # The present leases' rent is the same either way, so only their earnings count.
    total = (earned[fleet, np.minimum(problem.start, until)] - earned[fleet, until]).sum()
    alike = grouped(((lease.menu, lease.retires), car) for car, lease in enumerate(problem.leases))
    for cars in alike.values():
        leases = [problem.leases[car] for car in cars]
        total += _shortest_paths(model, leases, rent[cars], earned[cars].T, long[cars].T)
    return float(total)


def _shortest_paths(
    model: Model, leases: list[Lease], rent: Floats, earned: Floats, long: Floats
) -> float:
    """Return the sum of each car's least net cost from the end of its lease on.

    The cars share their arcs, so all are walked at once. `earned` and `long` are by month and car.
    The fall in `long` between two months is the price of being on a long term between them.
    """

    @cache
    def onward(lease: Lease) -> Floats:
        best = np.zeros(len(rent))
        for arc in model.problem.arcs(lease):
            net = model.problem.cost(arc, rent) - earned[arc.end] + earned[arc.start]
            net += long[arc.long_months.start] - long[arc.long_months.stop]
            best = np.minimum(best, net + onward(arc.next_lease) if arc.next_lease else net)
        return best

    return float(sum(onward(lease)[car] for car, lease in enumerate(leases)))
