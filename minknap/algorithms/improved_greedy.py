"""The improved greedy algorithm (end of section 2.4)."""

import numpy as np

from minknap.algorithms.greedy import Ranking
from minknap.limits import Limits
from minknap.model import Answer, Instance
from minknap.relaxation import lower_bound


def improved_greedy(instance: Instance, limits: Limits) -> Answer:
    """Run the greedy; then, for each item it found big, take that item and run it on the rest.

    Guarantee: cost <= 3/2 * OPT.
    Time: O(n^2).
    """
    demand = int(instance.demands[0])
    if not demand:
        return Answer(np.zeros_like(instance.copies), 0)
    ranking = Ranking(instance)
    plain = list(ranking.candidates(demand))
    least, counts = min(plain).cost, ranking.counts(min(plain), demand)
    bound = lower_bound(instance)
    for _, big in plain:
        if least == bound:
            break
        limits.check_time()
        cost, short = ranking.costs[big], demand - ranking.sizes[big]
        if short <= 0:
            if cost < least:
                least, counts = cost, np.zeros_like(counts)
                counts[ranking.order[big]] = 1
            continue
        ranking.copies[big] -= 1
        rest = min(ranking.candidates(short, below=least - cost), default=None)
        if rest is not None and cost + rest.cost < least:
            least, counts = cost + rest.cost, ranking.counts(rest, short)
            counts[ranking.order[big]] += 1
        ranking.copies[big] += 1
    return Answer(counts, max(bound, -(-2 * least // 3)))
