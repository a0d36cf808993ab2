"""The dual simplex method on many nodes of a search tree at once.

Its results only guide the search. Any non-negative prices give a valid bound, so an inaccurate or
unfinished solve costs time and nothing else.
"""

from typing import NamedTuple

import numpy as np

from minknap.limits import Limits
from minknap.model import Floats, Instance, Ints

_FEASIBLE = 1e-9
_SMALLEST_PIVOT = 1e-9
_NO_LIMIT = 1e30


class Relaxed(NamedTuple):
    """One row per node."""

    counts: Floats
    prices: Floats  # of a unit of size in each dimension
    bases: Ints


class Relaxation:
    """min costs @ x, with sizes @ x - slack = demands, slack >= 0 and x between a node's bounds."""

    def __init__(self, instance: Instance) -> None:
        dimensions, self._items = instance.sizes.shape
        self._row_units = np.maximum(instance.sizes.max(axis=1), 1).astype(np.float64)
        self._cost_unit = float(instance.costs.max())
        self._matrix = np.hstack((instance.sizes / self._row_units[:, None], -np.eye(dimensions)))
        self._demands = instance.demands / self._row_units
        self._costs = np.append(instance.costs / self._cost_unit, np.zeros(dimensions))
        # Without ties, the sign of a reduced cost says which bound its item is at.
        self._untied = self._costs * (1 + 1e-9 * np.sin(np.arange(len(self._costs)) ** 2.0))
        self.slack_basis = np.arange(self._items, self._items + dimensions, dtype=np.int64)

    def solve(self, low: Ints, high: Ints, bases: Ints, limits: Limits) -> Relaxed:
        """Solve each node, starting from its basis."""
        with np.errstate(all="ignore"):
            counts, inverses, bases = self._pivot(low, high, bases, limits)
            prices = (self._costs[bases][:, None, :] @ inverses)[:, 0]
            prices *= self._cost_unit / self._row_units
        prices = np.where((prices > 0) & (prices < 1e60), prices, 0.0)
        return Relaxed(np.fmin(np.fmax(counts[:, : self._items], low), high), prices, bases)

    def _invert(self, bases: Ints) -> tuple[Floats, Ints]:
        try:
            return np.linalg.inv(self._matrix.T[bases].transpose(0, 2, 1)), bases.copy()
        except np.linalg.LinAlgError:
            return self._invert(np.tile(self.slack_basis, (len(bases), 1)))

    def _pivot(
        self, item_low: Ints, item_high: Ints, bases: Ints, limits: Limits
    ) -> tuple[Floats, Floats, Ints]:
        matrix, items = self._matrix, self._items
        low = np.zeros((len(bases), matrix.shape[1]))
        room = np.full(low.shape, _NO_LIMIT)
        low[:, :items], room[:, :items] = item_low, item_high - item_low
        inverses, bases = self._invert(bases)
        reduced = self._untied - (self._untied[bases][:, None, :] @ inverses)[:, 0] @ matrix
        results = np.empty_like(low), np.empty_like(inverses), np.empty_like(bases)
        nodes = np.arange(len(bases))

        for pivots_left in range(30 + 6 * len(matrix), -1, -1):
            each = np.arange(len(nodes))
            basic = each[:, None], bases
            reduced[basic] = 0
            np.maximum(reduced[:, items:], 0, out=reduced[:, items:])
            counts = low + room * (reduced < 0)
            above = (inverses @ (self._demands - counts @ matrix.T)[:, :, None])[:, :, 0]
            counts[basic] += above
            errors = np.maximum(-above, above - room[basic])
            going = errors.max(axis=1) > _FEASIBLE
            if not pivots_left or limits.expired():
                going[:] = False
            if not going.all():
                for result, values in zip(results, (counts, inverses, bases), strict=True):
                    result[nodes[~going]] = values[~going]
                if not going.any():
                    break
                nodes, low, room, reduced, inverses, bases, above, errors = (
                    values.compress(going, axis=0)
                    for values in (nodes, low, room, reduced, inverses, bases, above, errors)
                )
                each = np.arange(len(nodes))

            # Leave by the steepest edge.
            lengths = np.sqrt(np.einsum("nij,nij->ni", inverses, inverses))
            leaving = np.where(errors > _FEASIBLE, errors / lengths, -1).argmax(axis=1)
            direction = np.sign(above[each, leaving])
            row = inverses[each, leaving]
            slopes = (row * direction[:, None]) @ matrix
            slopes[each[:, None], bases] = 0
            entering, step = _long_step(reduced, slopes, room, errors[each, leaving])

            reduced -= step[:, None] * slopes
            reduced[each, bases[each, leaving]] = -step * direction
            column = (inverses @ matrix.T[entering][:, :, None])[:, :, 0]
            row /= column[each, leaving][:, None]
            inverses -= column[:, :, None] * row[:, None, :]
            inverses[each, leaving] = row
            bases[each, leaving] = entering
        return results


def _long_step(
    reduced: Floats, slopes: Floats, room: Floats, errors: Floats
) -> tuple[Ints, Floats]:
    """The entering column and the step, passing the items whose flip does not mend the error."""
    each = np.arange(len(reduced))
    steepness = np.abs(slopes)
    eligible = ((reduced < 0) == (slopes < 0)) & (steepness > _SMALLEST_PIVOT) & (room > 0)
    steps = np.where(eligible, reduced / slopes, np.inf)
    order = steps.argsort(axis=1)
    mended = (steepness * room * eligible).take(order + (each * steps.shape[1])[:, None])
    passed = (mended.cumsum(axis=1) < errors[:, None] * (1 - 1e-12)).sum(axis=1)
    entering = order[each, np.minimum(passed, eligible.sum(axis=1) - 1)]
    return entering, steps[each, entering]
