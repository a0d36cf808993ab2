"""The checked instance that every algorithm takes, and the answer that it gives."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]

# Every total of an instance is below this, so the sum or difference of two fits in int64.
MAX_TOTAL = 2**62


class Instance(NamedTuple):
    """Items with finite copies. For a maximum knapsack, read profits, weights and capacities.

    The arrays may be the caller's own, so nothing writes to them.
    """

    costs: Ints  # (items,)
    sizes: Ints  # (dimensions, items)
    demands: Ints  # (dimensions,)
    copies: Ints  # (items,)

    def cost(self, counts: Ints) -> int:
        return int(self.costs @ counts)

    def is_covered_by(self, counts: Ints) -> bool:
        return bool((self.sizes @ counts >= self.demands).all())

    def has_one_cost(self) -> bool:
        costs = self.costs[self.copies > 0]
        return bool((costs == costs[:1]).all())

    def subset(self, items: Ints) -> "Instance":
        return Instance(self.costs[items], self.sizes[:, items], self.demands, self.copies[items])

    def useful_copies(self) -> Ints:
        """Each item's copies, less those that could add nothing to any demand."""
        enough = -(-self.demands[:, None] // np.maximum(self.sizes, 1))
        useful: Ints = np.minimum(self.copies, np.where(self.sizes > 0, enough, 0).max(axis=0))
        return useful


class Answer(NamedTuple):
    """Copies taken, and a proven bound on the optimum."""

    counts: Ints
    bound: int
