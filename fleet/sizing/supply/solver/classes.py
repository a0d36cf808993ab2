"""Which cars and pools a model takes as alike."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fleet.arrays import Floats, Ints
from fleet.sizing.supply.solver import tuning
from fleet.sizing.supply.solver.problem import Problem


@dataclass(frozen=True, eq=False)
class Classes:
    """Pools make regions. Cars make groups, alike in size, and those make cohorts, alike in cost.

    The groups of new cars come after those of the fleet.
    """

    region: Ints  # by pool
    car_size: Ints  # by row of `Problem.size` and region: its largest in any of the pools
    group: Ints  # by car
    cohort: Ints  # by car
    new_rows: Ints  # by group of new cars, its row of `Problem.size`
    exact: bool  # each region is one pool, each cohort one group, and their cars are the same
    most_new: float = np.inf  # on hand in one group of new cars

    @property
    def own_groups(self) -> int:
        return int(self.group.max()) + 1

    @property
    def groups(self) -> int:
        return self.own_groups + len(self.new_rows)

    def group_size(self) -> Floats:
        own = mean_by(self.group, self.car_size[: len(self.group)])
        return np.vstack([own, self.car_size[self.new_rows]])


def mean_by(numbers: Ints, rows: Floats | Ints) -> Floats:
    order = np.argsort(numbers, kind="stable")
    counts = np.bincount(numbers)
    return np.asarray(np.add.reduceat(rows[order], np.cumsum(counts) - counts) / counts[:, None])


def number(*keys: ArrayLike) -> Ints:
    """The same number for rows that agree in every key."""
    rows = np.column_stack(keys) + 0.0  # or -0.0 would differ from 0.0
    numbers: dict[bytes, int] = {}
    return np.array([numbers.setdefault(row.tobytes(), len(numbers)) for row in rows])


def _binned(values: Floats | Ints, width: float) -> Floats:
    return np.asarray(np.floor(np.log(np.maximum(values, 1)) / np.log1p(width)))


def _new_rows(problem: Problem) -> Ints:
    return np.unique([offer.row for offer in problem.offers]).astype(np.int64)


def coarse_classes(problem: Problem, in_pools: int, returns: int) -> Classes:
    """As fine as these numbers of columns allow."""
    for apart, width in tuning.MERGING:
        region = number(_binned(_mean_size(problem), apart), _barred(problem, apart))
        pools = (problem.size[:, region == at] for at in range(region.max() + 1))
        car_size = np.column_stack([sizes.max(axis=1) for sizes in pools])
        own = car_size[: problem.cars]
        group = number(own > 0, _binned(own.max(axis=1), width))
        if np.count_nonzero(mean_by(group, own)) * problem.months <= in_pools:
            break
    return Classes(
        region, car_size, group, _cohorts(problem, group, returns), _new_rows(problem), exact=False
    )


def _cohorts(problem: Problem, group: Ints, columns: int) -> Ints:
    ends = np.isfinite(problem.cost)
    # What a car costs past its present lease, which is all that can be chosen.
    to_keep = problem.cost[:, -1] - problem.cost[np.arange(problem.cars), ends.argmax(axis=1)]
    for width in tuning.COST_BINS:
        cohort = number(group, ends, _binned(to_keep - min(0, to_keep.min()), width))
        if ends[np.unique(cohort, return_index=True)[1]].sum() <= columns:
            break
    return cohort


def _mean_size(problem: Problem) -> Floats:
    return np.asarray(problem.size.sum(axis=0) / np.maximum((problem.size > 0).sum(axis=0), 1))


def _barred(problem: Problem, apart: float) -> Ints:
    """A number for each pool, the same where about the same cars are barred."""
    barred = (problem.size == 0).astype(np.float32)
    counts = barred.sum(axis=0)
    differing = counts[:, None] + counts - 2 * barred.T @ barred
    return np.asarray((differing <= apart * len(barred)).argmax(axis=1))


def exact_classes(problem: Problem) -> Classes:
    """A relaxation only in that a group's cars are not told apart once their terms differ."""
    choice = problem.cost - problem.cost[:, -1:]
    group = number(problem.size[: problem.cars], choice.round(6), problem.home)
    return Classes(
        np.arange(problem.pools), problem.size, group, group, _new_rows(problem), exact=True
    )


def single_cars(problem: Problem) -> Classes:
    """The problem itself. A type has a group for each new car that the pools could use at once."""
    rows, cars = _new_rows(problem), np.arange(problem.cars)
    size = problem.size[rows]
    enough = np.maximum(
        problem.need.max(axis=1), -(-problem.litres.max(axis=1) // np.maximum(size, 1))
    )
    on_offer = [sum(each.available for each in problem.offers if each.row == row) for row in rows]
    slots = np.minimum((enough * (size > 0)).sum(axis=1), on_offer).astype(np.int64)
    return Classes(
        np.arange(problem.pools), problem.size, cars, cars, np.repeat(rows, slots), True, 1
    )
