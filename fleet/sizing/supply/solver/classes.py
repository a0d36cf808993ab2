"""Decides which cars and pools a model takes as alike, so that the model is small enough to solve.

The *model* is a linear program that picks the railcars' leases and pools over a *calendar* of
months. It counts like cars together. Pools are merged into *regions*, and cars are classed so:

    group     Cars that may join the same regions, and whose largest sizes are alike.
    subgroup  A group's cars that count against the same *limits*. A limit caps how many cars may be
              signed for many months while a need is in doubt.
    cohort    A subgroup's cars with like rents. Those soon due in the shop, which are the first to
              go back (`return_priority` over 0), are kept apart.

A *cell* is a model's column for one group in one region in one month.

A *pool* is a set of lanes that share their cars, and a car's *size* is its usable litres there, or
0 if it may not join. `Problem.size` has a row for each car, and then for each type of new car.
"""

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
    """Like cars whose lease ends in the same month, so that they face the same choice."""

    subgroup: int
    cohort: int
    lease: Lease

    @classmethod
    def of(cls, subgroup: int, cohort: int, lease: Lease) -> "Node":
        """Return the node of such cars, in cohort 0 unless they still pay their present rents.

        Cohorts differ in rent, so they can merge once all pay an offer's. A `lease.rent` of None
        means that each car pays its own present rent.
        """
        return cls(subgroup, cohort if lease.rent is None else 0, lease)


@dataclass(frozen=True, eq=False)
class Classes:
    """One way to class the pools and the cars.

    Each type of new car is a group and a subgroup of its own, numbered after the fleet's.
    """

    region: Ints  # by pool
    car_size: Ints  # by row of `Problem.size` and region: its largest in any of the region's pools
    group: Ints  # by car
    subgroup: Ints  # by car
    cohort: Ints  # by car
    new_rows: Ints  # by group of new cars: its row of `Problem.size`
    exact: bool = False  # each region is one pool, each cohort one group, and its cars the same

    def group_size(self) -> Floats:
        """Return the mean litres of a car, by group and region."""
        own = mean_by(self.group, self.car_size[: len(self.group)])
        return np.vstack([own, self.car_size[self.new_rows]])

    def subgroups(self) -> tuple[Ints, Ints]:
        """Return, by subgroup, its group, and a row of `Problem.size` that stands for it."""
        first_car = np.unique(self.subgroup, return_index=True)[1]
        new_groups = self.group.max() + 1 + np.arange(len(self.new_rows))
        return np.append(self.group[first_car], new_groups), np.append(first_car, self.new_rows)

    def first_nodes(self, problem: Problem) -> Iterator[Node]:
        """Yield, for each car of the fleet, the node at the end of its present lease."""
        return map(Node, self.subgroup.tolist(), self.cohort.tolist(), problem.leases)


def reachable(problem: Problem, first_nodes: Iterable[Node]) -> Iterator[Node]:
    """Yield, once each, the nodes within the calendar that cars can reach from the first ones.

    A node's *arcs* are what can be done when its lease ends, such as a return or a renewal. It has
    none if the lease outlasts the calendar.
    """
    queue = list(dict.fromkeys(first_nodes))
    seen = set(queue)
    for node in queue:  # which grows as later nodes are found
        if arcs := problem.arcs(node.lease):
            yield node
        for lease in [arc.next_lease for arc in arcs if arc.next_lease]:
            if (later := Node.of(node.subgroup, node.cohort, lease)) not in seen:
                seen.add(later)
                queue.append(later)


def mean_by(labels: Ints, rows: Floats | Ints) -> Floats:
    """Return the mean of the rows that have each label. Labels run from 0, with no gaps."""
    order = np.argsort(labels, kind="stable")
    counts = np.bincount(labels)
    return np.asarray(np.add.reduceat(rows[order], np.cumsum(counts) - counts) / counts[:, None])


def label_alike(*keys: ArrayLike) -> Ints:
    """Return a label from 0 up for each row, the same for rows that agree in every key."""
    rows = np.column_stack(keys) + 0.0  # or the bytes of -0.0 would differ from those of 0.0
    labels: dict[bytes, int] = {}
    return np.array([labels.setdefault(row.tobytes(), len(labels)) for row in rows])


def _binned(values: Floats | Ints, width: float) -> Floats:
    """Return each value's bin on a log scale: with a `width` of 0.01, a bin spans 1%."""
    return np.asarray(np.floor(np.log(np.maximum(values, 1)) / np.log1p(width)))


def _new_rows(problem: Problem) -> Ints:
    """Return the rows of `Problem.size` for the types of new car that are on offer."""
    return np.unique([offer.row for offer in problem.offers]).astype(np.int64)


def coarse_classes(problem: Problem, most_cells: int) -> Classes:
    """Return the finest classes with up to `most_cells` cells, and `most_cells // 2` nodes.

    Only the cells of the fleet's own cars are counted. Pools and sizes are merged first, from fine
    to coarse as far as is needed, and then rents. If no classes are small enough, the coarsest are
    returned.

    Two pools are *near* if they bar nearly the same cars. Pools merge if the first pool that is
    near each is the same one, and their mean sizes fall in one bin.
    """

    def has_few_nodes(classes: Classes) -> bool:
        nodes = reachable(problem, classes.first_nodes(problem))
        return len(list(islice(nodes, most_cells // 2 + 1))) <= most_cells // 2

    mean_size = problem.size.sum(axis=0) / np.maximum((problem.size > 0).sum(axis=0), 1)
    barred = (problem.size == 0).astype(np.float32)
    # A new type can come to be the whole fleet, so it counts as much as all the cars. The matrix
    # product below squares each entry, hence the root.
    barred[problem.cars :] *= problem.cars**0.5
    both = barred.T @ barred  # by pool and pool: the cars that both bar
    only_one = both.diagonal()[:, None] + both.diagonal() - 2 * both  # those that just one bars
    # `pool_tolerance` is both the share of rows in which near pools may differ, and a bin's width.
    for pool_tolerance, size_width in tuning.MERGING:
        first_like_pool = (only_one <= pool_tolerance * len(barred)).argmax(axis=1)
        region = label_alike(_binned(mean_size, pool_tolerance), first_like_pool)
        by_region = (problem.size[:, region == number] for number in range(region.max() + 1))
        car_size = np.column_stack([sizes.max(axis=1) for sizes in by_region])
        own = car_size[: problem.cars]
        group = label_alike(own > 0, _binned(own.max(axis=1), size_width))
        subgroup = label_alike(group, problem.under_limit[: problem.cars])
        # For now, each subgroup is one cohort.
        classes = Classes(region, car_size, group, subgroup, subgroup, _new_rows(problem))
        cells = np.count_nonzero(mean_by(group, own)) * problem.months
        if cells <= most_cells and has_few_nodes(classes):
            break
    # Split the subgroups that the loop above ended on, by the finest bins of rent that will do.
    for rent_width in tuning.RENT_BINS:
        cohort = label_alike(
            subgroup,
            _binned(problem.rent[: problem.cars], rent_width),
            problem.return_priority[: problem.cars] > 0,
        )
        if has_few_nodes(classes := replace(classes, cohort=cohort)):
            break
    return classes


def exact_classes(problem: Problem) -> Classes:
    """Return classes that merge no pools, and only cars that are the same in every way.

    Their model can still cost a little less than real cars do, since it counts a group's cars in
    each pool, and does not know which of them is on which term. A real car may need a move when
    another's term ends, which the model does not see.
    """
    lease_labels: dict[Lease, int] = {}
    group = label_alike(
        problem.size[: problem.cars],
        problem.under_limit[: problem.cars],
        [lease_labels.setdefault(lease, len(lease_labels)) for lease in problem.leases],
        problem.rent[: problem.cars],
        problem.start,  # the month in which the car comes
        problem.home,  # its present pool
        problem.rider[: problem.cars],  # its contract
        problem.return_priority[: problem.cars] > 0,
    )
    region = np.arange(problem.pools)
    # Each group is its own subgroup and cohort too.
    return Classes(region, problem.size, group, group, group, _new_rows(problem), exact=True)
