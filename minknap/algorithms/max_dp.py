"""The dynamic program over profits for the maximum knapsack (Algorithm 2.1)."""

import numpy as np

from minknap.algorithms.table import Table
from minknap.limits import Limits
from minknap.model import Answer, Instance
from minknap.relaxation import fill, upper_bound


def max_dp(instance: Instance, limits: Limits) -> Answer:
    """Find the least weight at each total profit, then the greatest profit that fits.

    Guarantee: profit = OPT.
    Time and memory: O(g * P) for g different profits and P the fractional optimum, times log P
    for profits with many copies. With one profit it is a sort, O(n log n).
    """
    counts = np.zeros_like(instance.copies)
    earning = np.flatnonzero((instance.costs > 0) & (instance.copies > 0))
    if not len(earning):
        return Answer(counts, 0)
    items = instance.subset(earning)
    items = items._replace(costs=items.costs // np.gcd.reduce(items.costs))
    weights, capacity = items.sizes[0], int(items.demands[0])
    if (items.costs == 1).all():
        heaviest_first = np.argsort(weights, kind="stable")[::-1]
        excess = int(weights @ items.copies) - capacity
        counts[earning] = items.copies - fill(heaviest_first, weights, items.copies, excess)
    else:
        # The least weight is the greatest negated weight.
        table = Table(items.costs, -weights, items.copies, upper_bound(items), limits)
        fits = table.row >= -capacity
        counts[earning] = table.counts_at(len(fits) - 1 - int(fits[::-1].argmax()))
    return Answer(counts, instance.cost(counts))
