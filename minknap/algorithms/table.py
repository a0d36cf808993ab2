"""The table behind both dynamic programs: the greatest value at each exact total cost."""

import numpy as np

from minknap.limits import Limits
from minknap.model import MAX_TOTAL, Ints
from minknap.relaxation import first_copies

# Adding any total of an instance to this neither overflows nor reaches a real entry.
UNREACHABLE = -MAX_TOTAL

# Up to this many copies, trying each count is quicker than halving.
_FEW_COPIES = 48


class Table:
    """Row by row, A(i, c) = max over k of A(i - 1, c - k * cost_i) + the k best values of step i.

    A step is all the items of one cost. Their k best are the k of greatest value, ties in the
    given order, so a step needs only to choose k. Costs are positive, and values are all
    non-negative or all non-positive.
    """

    def __init__(self, costs: Ints, values: Ints, copies: Ints, budget: int, limits: Limits):
        self._copies = np.minimum(copies, budget // costs)
        order = np.lexsort((-values, costs))
        order = order[self._copies[order] > 0]
        starts = np.flatnonzero(np.diff(costs[order])) + 1
        groups = np.split(order, starts) if len(order) else []
        self._steps: list[tuple[int, Ints, np.ndarray]] = []

        counts = [
            min(int(self._copies[group].sum()), budget // int(costs[group[0]])) for group in groups
        ]
        working_rows = 3 if max(counts, default=0) <= _FEW_COPIES else 16
        choice_bytes = sum(np.min_scalar_type(count).itemsize for count in counts)
        limits.check_memory((budget + 1) * (8 * working_rows + choice_bytes))

        self.row: Ints = np.full(budget + 1, UNREACHABLE, dtype=np.int64)
        self.row[0] = 0
        reach = 0
        for group, count in zip(groups, counts, strict=True):
            limits.check_time()
            cost = int(costs[group[0]])
            reach = min(budget, reach + cost * count)
            gains = values[group]
            if count > 1:
                gains = np.repeat(gains, first_copies(self._copies[group], count)).cumsum()
            step = _step_by_trying if count <= _FEW_COPIES else _step_by_halving
            self._steps.append(
                (cost, group, step(self.row[: reach + 1], cost, gains[:count], limits))
            )

    def counts_at(self, total_cost: int) -> Ints:
        """The selection behind one entry of the last row."""
        counts = np.zeros(len(self._copies), dtype=np.int64)
        for cost, group, choices in reversed(self._steps):
            if taken := int(choices[total_cost]):
                counts[group] = first_copies(self._copies[group], taken)
                total_cost -= taken * cost
        return counts


def _step_by_trying(row: Ints, cost: int, gains: Ints, limits: Limits) -> np.ndarray:
    """Update the row in place, and return the count chosen at each entry."""
    choices = np.zeros(len(row), dtype=np.uint8)
    before = row.copy() if len(gains) > 1 else row
    for count, gain in enumerate(gains.tolist(), start=1):
        limits.check_time()
        shift = count * cost
        offered = before[:-shift] + gain
        better = offered > row[shift:]
        np.maximum(choices[shift:], better.view(np.uint8) * np.uint8(count), out=choices[shift:])
        np.maximum(row[shift:], offered, out=row[shift:])
    return choices


def _step_by_halving(row: Ints, cost: int, gains: Ints, limits: Limits) -> np.ndarray:
    """The same step in O(len(row) * log(len(row) / cost)), however many copies there are.

    The gains are concave, so along c, c + cost, c + 2 * cost, ... the best entry to come from
    never moves back. Each round settles the entries midway between settled ones, searching only
    between their neighbours' sources.
    """
    gains = np.append(0, gains)
    size = len(row)
    source = np.zeros(size, dtype=np.int64)
    source[:cost] = np.arange(cost)
    result = row.copy()
    places = -(-size // cost)
    stride = 1 << (places - 1).bit_length()
    while stride := stride // 2:
        limits.check_time()
        jump = stride * cost
        entries = (np.arange(jump, size, 2 * jump)[:, None] + np.arange(cost)).ravel()
        entries = entries[entries < size]
        low = np.maximum(source[entries - jump], entries - (len(gains) - 1) * cost)
        after = entries + jump
        high = np.where(after < size, source[np.minimum(after, size - 1)], entries)
        lengths = (np.minimum(high, entries) - low) // cost + 1
        starts = lengths.cumsum() - lengths
        offsets = np.arange(int(lengths.sum())) - np.repeat(starts, lengths)
        sources = np.repeat(low, lengths) + offsets * cost
        offered = row[sources] + gains[np.repeat((entries - low) // cost, lengths) - offsets]
        result[entries] = best = np.maximum.reduceat(offered, starts)
        winners = np.where(offered == np.repeat(best, lengths), sources, -1)
        source[entries] = np.maximum.reduceat(winners, starts)
    row[:] = result
    return ((np.arange(size) - source) // cost).astype(np.min_scalar_type(len(gains) - 1))
