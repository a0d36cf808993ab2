"""The approximation scheme of Ibarra and Kim for the maximum knapsack (Algorithm 2.2)."""

import math
from fractions import Fraction

from minknap.algorithms.max_dp import max_dp
from minknap.algorithms.scaling import scaled_down
from minknap.bundles import Bundles
from minknap.limits import Limits
from minknap.model import Answer, Instance
from minknap.relaxation import upper_bound


def max_fptas(instance: Instance, limits: Limits, epsilon: Fraction) -> Answer:
    """Divide the profits by epsilon * (the greatest profit) / n and run the dynamic program.

    Guarantee: profit >= (1 - epsilon) * OPT.
    Time and memory: O(n^3 / epsilon). An item of k copies counts as log k items.

    The proof needs the most profitable item to fit. Every bundle does, because the instance holds
    only as many copies of an item as fit.
    """
    bundles = Bundles.of(instance.copies)
    items = bundles.as_items(instance)
    factor = epsilon * int(items.costs.max(initial=0)) / max(len(items.costs), 1)
    if factor <= 1 or instance.has_one_cost():
        return max_dp(instance, limits)  # scaling would add work, or change nothing
    taken, _ = max_dp(items._replace(costs=scaled_down(items.costs, factor)), limits)
    bound = min(upper_bound(instance), math.floor(items.cost(taken) / (1 - epsilon)))
    return Answer(bundles.counts(taken, len(instance.costs)), bound)
