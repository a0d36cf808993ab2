"""Meet in the middle: list the low-loss flips of two halves of the items, and pair them up.

When the lists hold every flip set that loses less than the gap, the best pair is optimal. When
they cannot, two lists of N still try N * N selections, which is how an exact fill is found on
subset-sum and strongly correlated instances. Each round makes the lists longer.
"""

import math
from collections.abc import Callable, Generator, Iterator
from fractions import Fraction

import numpy as np
from numpy.random import default_rng

from minknap.exact.prices import Prices
from minknap.exact.problem import Problem
from minknap.exact.states import COST, LOSS, SIZE, STEP_WORK, Layout, States, front, with_flips
from minknap.model import MAX_TOTAL, Floats, Ints

_FIRST_LENGTH = 2**9
_GROWTH = 4
_LONGEST = 2**27  # of the estimate, which can be far above a list's true length
_LOSS_UNITS = 2**40  # a list's loss budget, as an integer
_SHIFTS = 3
_SHIFT_SAMPLES = 4096
_BLOCK = 2**16  # states paired at a time, to stay in the cache


class MeetSearch:
    def __init__(self, problem: Problem, current_prices: Callable[[], list[Prices]]) -> None:
        self._problem = problem
        self._current_prices = current_prices

    def steps(self) -> Iterator[int]:
        """Yield the work done now and then, until solved or out of memory."""
        length = _FIRST_LENGTH
        while length <= _LONGEST:
            choices = self._current_prices()
            yield 10 * STEP_WORK + len(self._problem.costs)
            prices = min(choices, key=lambda each: _log_sets_within(each.losses, each.gap()))
            if not (yield from self._round(prices, length)):
                return
            length *= _GROWTH

    def _round(self, prices: Prices, length: int) -> Generator[int, None, bool]:
        problem, losses, gap = self._problem, prices.losses, prices.gap()
        base = prices.base
        if problem.best is not None:
            base = np.where(losses == 0, problem.best, base)
        layout = Layout(problem, base)
        items = _by_loss(losses, base)
        items = items[losses[items] <= gap]
        halves = [items[0::2], items[1::2]]

        # Finishing in one longer round costs less than this round and the next.
        is_last = _log_sets_within(losses[halves[0]], gap) <= math.log(_GROWTH * length)
        budget = gap if is_last else min(gap, _affordable_loss(losses[halves[0]], length))
        exhaustive = is_last or budget > 0
        if exhaustive:
            halves = [half[losses[half] <= budget] for half in halves]
        else:
            halves, budget = [half[: length.bit_length() - 1] for half in halves], gap

        lists = []
        for half in halves:
            states = States(layout, with_loss=True)
            # Large losses first: few sets can afford them, so the list stays short until the end.
            for item in half[::-1].tolist():
                if not states.can_grow():
                    return False
                loss = int(losses[item] / budget * (_LOSS_UNITS - 1)) if budget else 0
                states.add_item(item, lambda rows: rows[LOSS] <= _LOSS_UNITS, loss)
                yield STEP_WORK + len(states)
            lists.append(states)

        left, right = lists
        yield from self._pair_up(layout, left, right, [])
        if exhaustive:
            problem.prove(math.floor(prices.bound + Fraction(budget)) + 1)
        outside = np.setdiff1d(items, np.concatenate(halves))
        if len(outside) and not problem.solved:
            for shift in self._shifts(layout, left, right, outside):
                yield from self._pair_up(layout, left, right, shift)
        return True

    def _pair_up(
        self, layout: Layout, left: States, right: States, shift: list[int]
    ) -> Iterator[int]:
        """Offer the cheapest selection made of a state from each list and the flips in `shift`."""
        offset = layout.flips[:, shift].sum(axis=1, keepdims=True)
        for start in range(0, len(left), _BLOCK):
            block = left.rows[:2, start : start + _BLOCK] + offset
            cost, first, second = self._cheapest_pair(layout, block, right.rows)
            if cost < self._problem.upper:
                flips = left.flipped(start + first) + right.flipped(second) + shift
                self._problem.offer(with_flips(layout.base, flips))
            yield STEP_WORK + block.shape[1]

    def _shifts(
        self, layout: Layout, left: States, right: States, outside: Ints
    ) -> Iterator[list[int]]:
        """Flips outside the lists that move the demand to where the pairs are dense.

        They are found as the swap that best completes one of many random pairs.
        """
        rng = default_rng(len(left))
        none = layout.flips.shape[1]
        flips = np.column_stack((layout.flips, np.zeros(2, dtype=np.int64)))
        drops = np.append(outside[layout.base[outside]], none)
        adds = np.append(outside[~layout.base[outside]], none)
        added = flips[:, adds] + layout.origin[:, None]
        kept = front(added[SIZE], added[COST], np.arange(len(adds)))
        tried: list[list[int]] = [[]]
        for _ in range(_SHIFTS):
            samples = min(_SHIFT_SAMPLES, 4 * len(left))
            dropped = rng.choice(drops, samples)
            pairs = left.rows[:2, rng.integers(len(left), size=samples)] - layout.origin[:, None]
            pairs += right.rows[:2, rng.integers(len(right), size=samples)] + flips[:, dropped]
            _, first, second = self._cheapest_pair(layout, pairs, added[:, kept])
            shift = [int(item) for item in (dropped[first], adds[kept[second]]) if item != none]
            if shift not in tried:
                tried.append(shift)
                yield shift

    def _cheapest_pair(self, layout: Layout, rows: Ints, ranked: Ints) -> tuple[int, int, int]:
        """The cost and positions of the cheapest feasible pair. `ranked` is a sorted front."""
        problem = self._problem
        base_size, base_cost = layout.value(layout.origin).tolist()
        wanted = np.maximum(problem.demand + base_size - layout.value(rows[SIZE]), 0)
        own_costs = layout.value(rows[COST]) - base_cost
        extra_counts = 1
        if layout.counted:
            counts = problem.min_count + layout.count(layout.origin[:1]) - layout.count(rows[SIZE])
            extra_counts = int(layout.count(ranked[SIZE, -1:])[0] - counts.min()) + 1
        best = MAX_TOTAL, 0, 0
        for extra in range(extra_counts):
            keys = wanted + ((counts + extra) << layout.shift) if layout.counted else wanted
            partners = ranked[SIZE].searchsorted(keys[::-1])[::-1]  # rising keys search faster
            found = partners < ranked.shape[1]
            stored = ranked[COST].take(partners, mode="clip")
            if layout.counted:
                found &= layout.count(stored) == counts + extra
            costs = np.where(found, own_costs + layout.value(stored), MAX_TOTAL)
            first = int(costs.argmin())
            best = min(best, (int(costs[first]), first, int(partners[first])))
        return best


def _by_loss(losses: Floats, base: np.ndarray) -> Ints:
    """Items by rising loss. Ties alternate between taken and not, so any prefix is balanced."""
    ties = losses == 0
    turn = np.where(base, (base & ties).cumsum(), (~base & ties).cumsum())
    return np.lexsort((turn, losses))


def _tilts(losses: Floats) -> tuple[Floats, Floats]:
    """Values t, and log(sum of exp(-t * loss) over all sets of items), for a Chernoff bound:
    at most exp(t * budget + that) sets lose no more than the budget."""
    positive = losses[losses > 0]
    low, high = (positive.min(), positive.sum()) if len(positive) else (1.0, 1.0)
    tilts = np.geomspace(0.1 / high, 10 / low, 48)
    return tilts, np.log1p(np.exp(-np.minimum(tilts[:, None] * losses, 50))).sum(axis=1)


def _log_sets_within(losses: Floats, budget: float) -> float:
    """The logarithm of a bound on how many sets of items lose no more than the budget."""
    losses = losses[losses <= budget]
    stride = len(losses) // 256 + 1  # a sample is enough to tell huge from small
    tilts, logs = _tilts(np.sort(losses)[::stride])
    return min(float((tilts * budget + stride * logs).min()), len(losses) * math.log(2))


def _affordable_loss(rising_losses: Floats, length: int) -> float:
    """A budget within which about `length` sets fall at most. Not positive if too many tie."""
    tilts, logs = _tilts(rising_losses[:256])
    budget = float(((math.log(length) - logs) / tilts).max())
    return min(budget, float(rising_losses[256]) / 2) if len(rising_losses) > 256 else budget
