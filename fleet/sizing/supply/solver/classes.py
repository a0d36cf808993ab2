"""Which cars and pools a model takes as alike."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fleet.arrays import Floats, Ints
from fleet.sizing.supply.solver import tuning
from fleet.sizing.supply.solver.problem import Lease, Problem


class Node(NamedTuple):
    """Cars that face the same choice. Once on an offer, their own rents no longer part them."""

    lot: int
    cohort: int
    lease: Lease

    @classmethod
    def of(cls, lot: int, cohort: int, lease: Lease) -> "Node":
        return cls(lot, cohort if lease.rent is None else 0, lease)


@dataclass(frozen=True, eq=False)
class Classes:
    """Pools make regions. Cars make groups, alike in size; those make lots, under the same limits;
    and those make cohorts, alike in rent. New cars' groups and lots come after the fleet's."""

    region: Ints  # by pool
    car_size: Ints  # by row of `Problem.size` and region: its largest in any of the pools
    group: Ints  # by car, as are the next two
    lot: Ints
    cohort: Ints
    new_rows: Ints  # by group of new cars, its row of `Problem.size`
    exact: bool = False  # each region is one pool, each cohort one group, and its cars the same

    def group_size(self) -> Floats:
        own = mean_by(self.group, self.car_size[: len(self.group)])
        return np.vstack([own, self.car_size[self.new_rows]])

    def lots(self) -> tuple[Ints, Ints]:
        """Each lot's group, and a row of `Problem.size` that stands for it."""
        first = np.unique(self.lot, return_index=True)[1]
        new_groups = self.group.max() + 1 + np.arange(len(self.new_rows))
        return np.append(self.group[first], new_groups), np.append(first, self.new_rows)

    def first_nodes(self, problem: Problem) -> Iterator[Node]:
        return map(Node, self.lot.tolist(), self.cohort.tolist(), problem.leases)


def reachable(problem: Problem, firsts: Iterable[Node]) -> Iterator[Node]:
    """Those with a choice to make, each once."""
    waiting = list(dict.fromkeys(firsts))
    seen = set(waiting)
    for node in waiting:
        if steps := problem.steps(node.lease):
            yield node
        for step in steps:
            if step.then and (then := Node.of(node.lot, node.cohort, step.then)) not in seen:
                seen.add(then)
                waiting.append(then)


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


def coarse_classes(problem: Problem, most_stock: int) -> Classes:
    """As fine as this number of columns for cars in regions, and half as many nodes, allow."""

    def few_nodes(classes: Classes) -> bool:
        nodes = reachable(problem, classes.first_nodes(problem))
        return next(islice(nodes, most_stock // 2, None), None) is None

    mean_size = problem.size.sum(axis=0) / np.maximum((problem.size > 0).sum(axis=0), 1)
    barred = (problem.size == 0).astype(np.float32)
    barred[problem.cars :] *= problem.cars**0.5  # a new type can come to be the whole fleet
    shared = barred.T @ barred
    differing = shared.diagonal()[:, None] + shared.diagonal() - 2 * shared
    for apart, width in tuning.MERGING:
        like_barred = (differing <= apart * len(barred)).argmax(axis=1)
        region = number(_binned(mean_size, apart), like_barred)
        pools = (problem.size[:, region == at] for at in range(region.max() + 1))
        car_size = np.column_stack([sizes.max(axis=1) for sizes in pools])
        own = car_size[: problem.cars]
        group = number(own > 0, _binned(own.max(axis=1), width))
        lot = number(group, problem.limited[: problem.cars])
        classes = Classes(region, car_size, group, lot, lot, _new_rows(problem))
        stock = np.count_nonzero(mean_by(group, own)) * problem.months
        if stock <= most_stock and few_nodes(classes):
            break
    for width in tuning.RENT_BINS:
        cohort = number(lot, _binned(problem.rent, width), problem.dislike > 0)
        if few_nodes(classes := replace(classes, cohort=cohort)):
            break
    return classes


def exact_classes(problem: Problem) -> Classes:
    """A relaxation only in that a group's cars are not told apart once their terms differ."""
    numbers: dict[Lease, int] = {}
    lease = [numbers.setdefault(each, len(numbers)) for each in problem.leases]
    sizes, limits = problem.size[: problem.cars], problem.limited[: problem.cars]
    facts = problem.rent, problem.start, problem.home, problem.rider, problem.dislike > 0
    group = number(sizes, limits, lease, *facts)
    pools = np.arange(problem.pools)
    return Classes(pools, problem.size, group, group, group, _new_rows(problem), exact=True)
