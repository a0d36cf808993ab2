"""The dynamic program over costs (section 4.1)."""

import numpy as np

from minknap.algorithms.table import Table
from minknap.limits import Limits
from minknap.model import Answer, Instance, Ints
from minknap.relaxation import fill, ratio_order


def dp(instance: Instance, limits: Limits) -> Answer:
    """Find the greatest size at each total cost, then the least cost that meets the demand.

    Guarantee: cost = OPT.
    Time and memory: O(g * C) for g different costs and C the cost of a greedy selection, times
    log C for costs with many copies. With one cost it is a sort, O(n log n).

    Among items of equal cost it takes larger sizes first, ties in the caller's order, and uses up
    one item's copies before it starts the next.
    """
    counts = cheapest_cover(instance, limits)
    assert counts is not None  # the instance is feasible and there is no budget
    return Answer(counts, instance.cost(counts))


def cheapest_cover(instance: Instance, limits: Limits, budget: int | None = None) -> Ints | None:
    """An optimal selection of a feasible instance. It may be None if that exceeds the budget."""
    costs, sizes, copies = instance.costs, instance.sizes[0], instance.copies
    demand = int(instance.demands[0])
    if not demand or (costs == costs[0]).all():
        return _largest_first(sizes, copies, demand)

    counts = _largest_first(sizes, np.where((costs == 0) & (sizes > 0), copies, 0), demand)
    demand -= int(sizes @ counts)
    if demand <= 0:
        return counts

    paid = np.flatnonzero((costs > 0) & (sizes > 0) & (copies > 0))
    unit = int(np.gcd.reduce(costs[paid]))
    costs, sizes, copies = costs[paid] // unit, sizes[paid], copies[paid]
    width = int(costs @ fill(ratio_order(costs, np.minimum(sizes, demand)), sizes, copies, demand))
    if budget is not None:
        width = min(width, budget // unit)
    table = Table(costs, sizes, copies, width, limits)
    enough = table.row >= demand
    if not enough.any():
        return None
    counts[paid] = table.counts_at(int(enough.argmax()))
    return counts


def _largest_first(sizes: Ints, copies: Ints, demand: int) -> Ints:
    return fill((-sizes).argsort(kind="stable"), sizes, copies, demand)
