"""Lagrangian bounds: a price on each unit of size, and one on each copy.

With prices p and q, an item's reduced cost is cost - p * size - q * copies. The base selection
takes the items whose reduced cost is negative. Any selection then costs

    bound + the losses of the items where it differs from the base
          + p * (its size - demand) + q * (its count - limit),

where an item's loss is the magnitude of its reduced cost. The last term is not negative when q > 0
and the limit is a least count, or q < 0 and it is a greatest count.
"""

import math
from fractions import Fraction

import numpy as np

from minknap.exact.problem import Problem
from minknap.limits import Limits
from minknap.model import MAX_TOTAL, Floats, Ints
from minknap.relaxation import ratio_order

_MOST_ROUNDS = 40
_FINEST_PRICE = 2**20  # the largest denominator of a price per copy


class Prices:
    """A given price per copy, and the best price per unit of size to go with it."""

    def __init__(self, problem: Problem, per_copy: Fraction = Fraction(0), limit: int = 0) -> None:
        self._problem = problem
        self.per_copy, self.limit = per_copy, limit
        sizes, scale = problem.sizes, per_copy.denominator
        net = problem.costs * scale - problem.copies * per_copy.numerator
        gaining = int((net < 0).sum())
        self.order = ratio_order(np.maximum(net, 0), sizes)
        if gaining:
            rest = self.order[net[self.order] >= 0]
            self.order = np.concatenate((np.argsort(net, kind="stable")[:gaining], rest))

        last = int(sizes[self.order].cumsum().searchsorted(problem.demand))
        self.split = max(last, gaining)  # the base is order[:split]
        self.base = np.zeros(len(net), dtype=bool)
        self.base[self.order[: self.split]] = True
        short = problem.demand - int(sizes @ self.base)
        item = self.order[last]
        rate = Fraction(int(net[item]), int(sizes[item])) if short > 0 else Fraction(0)
        self.bound = per_copy * limit + (int(net @ self.base) + rate * short) / scale

        self.net_costs = net / scale
        worth = sizes * float(rate / scale)
        rounding = 2.0**-49 * (np.abs(self.net_costs) + worth)
        self.losses: Floats = np.maximum(np.abs(self.net_costs - worth) - rounding, 0)

    def gap(self) -> float:
        """The most that a selection can lose and still be the cheapest yet, rounded up."""
        return float(self._problem.upper - 1 - self.bound) * (1 + 2.0**-50)


def count_range(problem: Problem) -> tuple[int, int]:
    """The least and the greatest count of a feasible selection that costs under `upper`."""
    copies = problem.copies
    sizes, costs = problem.sizes // copies, problem.costs // copies
    least = _copies_within(np.argsort(-sizes), sizes, copies, problem.demand - 1) + 1
    most = _copies_within(np.argsort(costs), costs, copies, problem.upper - 1)
    return max(least, problem.min_count), most


def _copies_within(order: Ints, values: Ints, copies: Ints, total: int) -> int:
    """How many copies, taken in this order, have values that add up to `total` at most."""
    reached = (values * copies)[order].cumsum()
    whole = int(reached.searchsorted(total, side="right"))
    count = int(copies[order[:whole]].sum())
    if whole < len(order):
        count += (total - (int(reached[whole - 1]) if whole else 0)) // int(values[order[whole]])
    return count


def counting_prices(problem: Problem, least: int, most: int, limits: Limits) -> Prices | None:
    """The best prices given that the count is in this range; None if the range does not bind.

    The bound is concave in the price per copy, and each fractional solution gives a tangent. So
    hold one tangent from each side of the peak, and try the price at which they cross.
    """
    near = _fractional_totals(problem, 0.0)
    if least <= near[1] <= most:
        return None
    total_cost, total_copies = int(problem.costs.sum()), int(problem.copies.sum())
    dearest = (MAX_TOTAL - total_cost) // (2 * total_copies)
    limit, sign = (least, 1) if near[1] < least else (most, -1)
    price = float(sign * dearest)
    far = _fractional_totals(problem, price)
    for _ in range(_MOST_ROUNDS):
        if sign * (far[1] - limit) < 0 or far[1] == near[1] or limits.expired():
            break
        price = (far[0] - near[0]) / (far[1] - near[1])
        cost, count = _fractional_totals(problem, price)
        if (near[0] - cost) - price * (near[1] - count) <= 2.0**-48 * cost:
            break
        if sign * (count - limit) < 0:
            near = cost, count
        else:
            far = cost, count

    size = min(Fraction(max(sign * price, 0.0)), Fraction(dearest))
    room = MAX_TOTAL // (total_cost + math.ceil(size) * total_copies)
    per_copy = sign * size.limit_denominator(min(room, _FINEST_PRICE))
    return Prices(problem, per_copy, limit)


def _fractional_totals(problem: Problem, per_copy: float) -> tuple[float, float]:
    """The cost and count of the fractional optimum when each copy is refunded this price."""
    net = problem.costs - per_copy * problem.copies
    order = np.argsort(net / np.maximum(problem.sizes, 1e-30))
    reached = problem.sizes[order].cumsum()
    last = int(reached.searchsorted(problem.demand))
    gaining = int((net < 0).sum())
    taken = order[: max(last + 1, gaining)]
    cost, count = float(problem.costs[taken].sum()), float(problem.copies[taken].sum())
    if last >= gaining:
        item = order[last]
        unused = (int(reached[last]) - problem.demand) / int(problem.sizes[item])
        cost -= unused * int(problem.costs[item])
        count -= unused * int(problem.copies[item])
    return cost, count


def offer_runs(problem: Problem, prices: Prices) -> None:
    """Offer the base with its least certain items chosen afresh, as a run in order of size.

    When many items tie, the base may be far from the count and the demand. Some run of
    neighbours is then close to both.
    """
    by_loss = np.argsort(prices.losses)
    ties = int((prices.losses <= 1e-9 * problem.costs).sum())
    least = max(problem.min_count, prices.limit if prices.per_copy > 0 else 0)
    for extra in (2, 8, 32):
        items = by_loss[: ties + extra]
        items = items[np.argsort(problem.sizes[items] / problem.copies[items])]
        taken = prices.base.copy()
        taken[items] = False
        sizes, copies, costs = (
            np.append(0, values[items].cumsum())
            for values in (problem.sizes, problem.copies, problem.costs)
        )
        ends = np.maximum(
            sizes.searchsorted(sizes + (problem.demand - int(problem.sizes @ taken))),
            copies.searchsorted(copies + (least - int(problem.copies @ taken))),
        )
        starts = np.flatnonzero(ends <= len(items))
        if len(starts):
            start = starts[(costs[np.maximum(ends[starts], starts)] - costs[starts]).argmin()]
            taken[items[start : ends[start]]] = True
            problem.offer(taken)
