"""The primal-dual algorithm of Carnes and Shmoys (Algorithm 2.4)."""

import math
from fractions import Fraction

import numpy as np

from minknap.algorithms.greedy import Ranking
from minknap.limits import Limits
from minknap.model import Answer, Instance
from minknap.relaxation import lower_bound


def primal_dual(instance: Instance, limits: Limits) -> Answer:
    """Raise the dual of the flow cover relaxation, and take each item as its constraint tightens.

    Guarantee: cost <= 2 * OPT. The dual's value is a lower bound.
    Time: O(n log n).

    Let t be the sum of the dual variables. An item smaller than the unmet demand has paid
    size * t, so those items tighten in order of cost / size, and the dual's value is the cost
    taken so far plus t * the unmet demand. An item that could meet the demand alone pays as fast
    as the dual's value grows, so the value at which it tightens is known from then on.
    """
    counts = np.zeros_like(instance.copies)
    short = int(instance.demands[0])
    if not short:
        return Answer(counts, 0)
    ranking = Ranking(instance)
    costs, sizes, left = ranking.costs, ranking.sizes, ranking.copies
    by_size = sorted(range(len(sizes)), key=sizes.__getitem__)
    small_ranks = iter(range(len(sizes)))
    spent, paid = 0, Fraction(0)
    last: tuple[Fraction, int] | None = None  # the first large item to tighten, and at what value

    while True:
        limits.check_time()
        while by_size and sizes[by_size[-1]] >= short:
            large = by_size.pop()
            if left[large]:
                tight = spent + costs[large] - (sizes[large] - short) * paid, large
                last = min(last or tight, tight)
        rank = next((rank for rank in small_ranks if sizes[rank] < short), None)
        if rank is None:
            break
        paid = Fraction(costs[rank], sizes[rank])
        if last is not None and last < (spent + short * paid, rank):
            break
        # All the copies of an item tighten together.
        counts[ranking.order[rank]] = taken = min(left[rank], (short - 1) // sizes[rank])
        left[rank] -= taken
        spent += taken * costs[rank]
        short -= taken * sizes[rank]

    assert last is not None  # the instance is feasible
    counts[ranking.order[last[1]]] += 1
    return Answer(counts, max(lower_bound(instance), math.ceil(last[0])))
