"""The cost scaling that turns an exact algorithm into an approximation scheme (section 4.1)."""

import math
from collections.abc import Callable
from fractions import Fraction

import numpy as np

from minknap.bundles import Bundles
from minknap.limits import Limits
from minknap.model import MAX_TOTAL, Answer, Instance, Ints
from minknap.relaxation import lower_bound

# Finds an optimal selection, and may give None instead of one that costs more than the budget.
Cover = Callable[[Instance, Limits, int | None], Ints | None]


def scaled_down(values: Ints, factor: Fraction) -> Ints:
    """floor(value / factor), exactly."""
    scaled = [value * factor.denominator // factor.numerator for value in values.tolist()]
    return np.array(scaled, dtype=np.int64)


def approximate(instance: Instance, limits: Limits, epsilon: Fraction, cover: Cover) -> Answer:
    """Solve each subproblem P_i, the i cheapest items with their costs divided by
    epsilon * c_i / i, and keep the selection of least true cost.

    Copies are first bundled into 0/1 items. That instance has the same optimum, so the guarantee
    carries over. A subproblem is skipped where another gives the same guarantee.
    """
    instance = instance._replace(copies=instance.useful_copies())
    if instance.has_one_cost():
        # Equal costs stay equal when scaled, so there is one subproblem and it is exact.
        counts = cover(instance, limits, None)
        assert counts is not None
        return Answer(counts, instance.cost(counts))

    bundles = Bundles.of(instance.copies)
    by_cost = np.argsort(instance.costs[bundles.owners] * bundles.copies, kind="stable")
    bundles = Bundles(bundles.owners[by_cost], bundles.copies[by_cost])
    items = bundles.as_items(instance)
    costs = items.costs.tolist()
    missed = (items.sizes.cumsum(axis=1) < items.demands[:, None]).sum(axis=0)
    factors = {
        i: max(epsilon * cost / i, Fraction(1))  # below 1, scaling would only add work
        for i, cost in enumerate(costs, start=1)
        if not missed[i - 1] and (i == len(costs) or costs[i] > cost)
    }
    # An unscaled subproblem is solved exactly, and so stands for all the smaller ones.
    first = max((i for i, factor in factors.items() if factor == 1), default=0)

    best, least = np.zeros_like(items.copies), MAX_TOTAL
    for i, factor in factors.items():
        if i < first:
            continue
        if costs[i - 1] >= least:
            break
        limits.check_time()
        subproblem = items.subset(np.arange(i))
        scaled = subproblem._replace(costs=scaled_down(subproblem.costs, factor))
        taken = cover(scaled, limits, least // factor)
        if taken is not None and subproblem.cost(taken) < least:
            best[:i], least = taken, subproblem.cost(taken)

    bound = least if first == len(costs) else math.ceil(least / (1 + epsilon))
    return Answer(bundles.counts(best, len(instance.costs)), max(bound, lower_bound(instance)))
