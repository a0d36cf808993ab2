"""Branch and bound for any number of dimensions, on a batch of nodes at a time.

A node is a range of counts for each item. It is dropped only by integer arithmetic, or by a
Lagrangian bound from which the worst rounding error has been taken.
"""

import math
from typing import NamedTuple

import numpy as np

from minknap import limits as limits_module
from minknap.algorithms.greedy import greedy
from minknap.exact.presolve import without_surplus
from minknap.exact.simplex import Relaxation
from minknap.limits import Limits
from minknap.model import MAX_TOTAL, Answer, Floats, Instance, Ints

_BATCH_CELLS = 2**16  # nodes times columns, so that a batch stays in the cache
_FIRST_WIDTH = 16
_TRIAL_BATCHES = 4  # per item, in a search of the least certain items only


class _Nodes(NamedTuple):
    low: Ints
    high: Ints
    bases: Ints
    bounds: Floats

    def pick(self, which: np.ndarray | slice) -> "_Nodes":
        return _Nodes(self.low[which], self.high[which], self.bases[which], self.bounds[which])


def branch_and_bound(instance: Instance, limits: Limits, start: Answer | None = None) -> Answer:
    """Search ever more of the items that the relaxation is least sure of, then all that matter."""
    counts, bound = start or greedy(instance, Limits())
    counts = without_surplus(instance, counts)
    nothing, everything = np.zeros_like(instance.copies)[None, :], instance.copies[None, :]
    fractions, root_bound, reduced = _root(instance, limits)
    # A selection holds a whole number of copies, which on correlated instances lifts the bound.
    ones = np.ones_like(instance.costs)
    least_count = math.ceil(_root(instance._replace(costs=ones), limits)[1][0])
    if least_count > max(fractions.sum() - 1, 0):
        instance = instance._replace(
            sizes=np.vstack((instance.sizes, ones)),
            demands=np.append(instance.demands, least_count),
        )
        fractions, root_bound, reduced = _root(instance, limits)
    bound = max(bound, math.ceil(root_bound[0]))
    rounded = np.minimum(np.ceil(fractions).astype(np.int64), instance.copies)
    if instance.is_covered_by(rounded):
        counts = min(counts, without_surplus(instance, rounded), key=instance.cost)

    least_sure = np.argsort(np.abs(reduced[0]), kind="stable")
    width = _FIRST_WIDTH + len(instance.demands)
    while bound < instance.cost(counts) and not limits.expired():
        upper = instance.cost(counts)
        low, high = (ends[0] for ends in _narrowed(nothing, everything, root_bound, reduced, upper))
        free = least_sure[(low < high)[least_sure]]
        is_trial = len(free) > 1.5 * width
        if is_trial:
            free = free[:width]
        fixed = np.where(reduced[0] < 0, high, low)
        fixed[free] = low[free]
        demands = np.maximum(instance.demands - instance.sizes @ fixed, 0)
        sizes = np.minimum(instance.sizes[:, free], demands[:, None])
        rest = Instance(instance.costs[free], sizes, demands, (high - low)[free])

        tree = _Tree(rest, upper - instance.cost(fixed), limits)
        proven = instance.cost(fixed) + tree.search(
            _TRIAL_BATCHES * width if is_trial else math.inf
        )
        if tree.best is not None:
            fixed[free] += tree.best
            counts = without_surplus(instance, fixed)
        if not is_trial:
            bound = max(bound, proven)
            break
        width += width // 2
    return Answer(counts, min(bound, instance.cost(counts)))


def _root(instance: Instance, limits: Limits) -> tuple[Floats, Floats, Floats]:
    """The fractional optimum, then its bound and reduced costs as a batch of one node."""
    relaxation = Relaxation(instance)
    low, high = np.zeros_like(instance.copies)[None], instance.copies[None]
    counts, prices, _ = relaxation.solve(low, high, relaxation.slack_basis[None], limits)
    return counts[0], *_lagrangian(instance, prices, low, high)


def _lagrangian(instance: Instance, prices: Floats, low: Ints, high: Ints) -> tuple[Floats, Floats]:
    """Each node's bound, safely rounded down, and its reduced costs."""
    worth = prices @ instance.sizes.astype(np.float64)
    reduced = instance.costs - worth
    owed = prices @ instance.demands.astype(np.float64)
    bounds = owed + np.einsum("ni,ni->n", reduced, np.where(reduced < 0, high, low))
    magnitude = owed + np.einsum("ni,ni->n", instance.costs + worth, high)
    return bounds - magnitude * (sum(instance.sizes.shape) + 8) * 2.0**-52, reduced


def _narrowed(
    low: Ints, high: Ints, bounds: Floats, reduced: Floats, upper: int
) -> tuple[Ints, Ints]:
    """The ranges without the counts at which the bound would reach `upper`."""
    gaps = np.maximum(_at_least(upper - 1) - bounds, 0) * (1 + 2.0**-48)
    reach = (gaps[:, None] + 1e-20) / (np.abs(reduced) + 1e-60)
    room = np.minimum(np.minimum(reach, float(MAX_TOTAL)).astype(np.int64), high - low)
    low = np.where(reduced < 0, high - room, low)
    return low, low + room


def _at_least(value: int) -> float:
    return math.nextafter(value, math.inf) if abs(value) > 2**53 else float(value)


class _Tree:
    """A depth-first search, many nodes wide, for selections that cost under `upper`."""

    def __init__(self, instance: Instance, upper: int, limits: Limits) -> None:
        self._instance, self._upper, self._limits = instance, upper, limits
        self.best: Ints | None = None
        self._stack: list[_Nodes] = []
        self._stack_bytes = 0
        # The smallest signed type that holds a count keeps a deep stack small.
        self._stored = np.min_scalar_type(-int(instance.copies.max(initial=0)) - 1)

    def search(self, most_batches: float) -> int:
        """Search until done or stopped. Returns a bound on the optimum, `upper` at most."""
        instance = self._instance
        nothing = np.zeros_like(instance.copies)
        if instance.is_covered_by(nothing):
            self._offer(nothing[None, :])
        if self._upper <= 0 or not instance.is_covered_by(instance.copies):
            return self._upper
        relaxation = Relaxation(instance)
        slack_basis = relaxation.slack_basis[None]
        self._push(_Nodes(nothing[None], instance.copies[None], slack_basis, np.zeros(1)))

        dimensions, items = instance.sizes.shape
        widest = max(_BATCH_CELLS // (items + dimensions + dimensions**2 // 4), 1)
        batches = 0
        while self._stack and batches < most_batches and not self._limits.expired():
            if 2 * self._stack_bytes > limits_module.MEMORY_LIMIT:
                break
            # Narrow batches at first reach the leaves, and so a good selection, sooner.
            self._expand(relaxation, self._pop(min(widest, 32 + 4 * batches)))
            batches += 1
        open_bounds = [math.ceil(nodes.bounds.min()) for nodes in self._stack]
        return min([self._upper, *open_bounds])

    def _push(self, nodes: _Nodes) -> None:
        if len(nodes.bounds):
            low, high = nodes.low.astype(self._stored), nodes.high.astype(self._stored)
            self._stack.append(_Nodes(low, high, nodes.bases.copy(), nodes.bounds.copy()))
            self._stack_bytes += sum(values.nbytes for values in self._stack[-1])

    def _pop(self, wanted: int) -> _Nodes:
        parts = []
        while self._stack and wanted > 0:
            nodes = self._stack.pop()
            self._stack_bytes -= sum(values.nbytes for values in nodes)
            parts.append(nodes.pick(slice(wanted)))
            self._push(nodes.pick(slice(wanted, None)))
            wanted -= len(nodes.bounds)
        low, high, bases, bounds = (np.concatenate(values) for values in zip(*parts, strict=True))
        return _Nodes(low.astype(np.int64), high.astype(np.int64), bases, bounds)

    def _expand(self, relaxation: Relaxation, nodes: _Nodes) -> None:
        instance = self._instance
        alive = self._covers(nodes.high) & (nodes.low @ instance.costs < self._upper)
        nodes = nodes.pick(alive & (nodes.bounds <= _at_least(self._upper - 1)))
        if not len(nodes.bounds):
            return
        counts, prices, bases = relaxation.solve(nodes.low, nodes.high, nodes.bases, self._limits)
        bounds, reduced = _lagrangian(instance, prices, nodes.low, nodes.high)
        alive = bounds <= _at_least(self._upper - 1)
        if not alive.any():
            return
        low, high, bases, inherited = nodes._replace(bases=bases).pick(alive)
        counts, bounds, reduced = counts[alive], bounds[alive], reduced[alive]
        self._offer(np.clip(np.ceil(counts - 1e-7).astype(np.int64), low, high))
        low, high = _narrowed(low, high, bounds, reduced, self._upper)

        is_leaf = (low == high).all(axis=1)
        if is_leaf.any():
            self._offer(low[is_leaf])
        parents = np.flatnonzero(~is_leaf)
        parents = parents[bounds[parents].argsort(kind="stable")]
        nodes = _Nodes(low, high, bases, np.maximum(bounds, inherited))
        self._push(self._children(nodes, counts, parents))

    def _children(self, nodes: _Nodes, counts: Floats, parents: Ints) -> _Nodes:
        """Split each parent's range for the item whose fraction weighs most."""
        doubt = np.abs(counts - np.rint(counts))
        scores = np.where(nodes.low < nodes.high, (doubt + 1e-12) * self._instance.costs, -1)
        items = scores.argmax(axis=1)[parents]
        low, high = nodes.low[parents, items], nodes.high[parents, items]
        cuts = np.clip(counts[parents, items].astype(np.int64), low, high - 1)
        # With no fraction to go by, halving keeps the tree shallow.
        cuts = np.where(doubt[parents, items] > 1e-7, cuts, low + (high - low) // 2)
        children = nodes.pick(np.repeat(parents, 2))
        firsts = 2 * np.arange(len(parents))
        children.low[firsts, items] = cuts + 1
        children.high[firsts + 1, items] = cuts
        return children

    def _covers(self, counts: Ints) -> np.ndarray:
        instance = self._instance
        return np.asarray((counts @ instance.sizes.T >= instance.demands).all(axis=1))

    def _offer(self, counts: Ints) -> None:
        """Keep the cheapest of these selections that is feasible, if it is the cheapest yet."""
        costs = counts @ self._instance.costs
        cheaper = np.flatnonzero(costs < self._upper)
        cheaper = cheaper[self._covers(counts[cheaper])]
        if len(cheaper):
            self.best = without_surplus(self._instance, counts[cheaper[costs[cheaper].argmin()]])
            self._upper = self._instance.cost(self.best)
