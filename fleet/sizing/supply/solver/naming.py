"""From a model's numbers of cars to a calendar of real ones, valid whatever the model said."""

from collections import defaultdict

import numpy as np

from fleet.arrays import Ints
from fleet.sizing.supply.solver import tuning
from fleet.sizing.supply.solver.guide import Guide
from fleet.sizing.supply.solver.placement import Placement
from fleet.sizing.supply.solver.problem import NO_POOL, OWN, Calendar


def walk(guide: Guide, keep_new: bool = False) -> Calendar:
    """Month by month: choose which cars go back, place the others, and make up what is lacking.

    With `keep_new`, a car that is leased to make up stays to the end.
    """
    calendar, problem = guide.calendar, guide.calendar.problem
    joins = problem.size > 0
    uses, choosy_first = joins.sum(axis=1), np.argsort(joins.sum(axis=0), kind="stable")
    before = calendar.homes()
    ending: dict[int, list[Ints]] = defaultdict(list)
    for lot in guide.lots:
        for month in np.unique(calendar.until[lot])[:-1].tolist():
            ending[month].append(lot)
    for month in range(problem.months):
        _choose_returns(guide, month, ending[month], before)
        cars = np.flatnonzero((calendar.start <= month) & (month < calendar.until))
        new = (calendar.offer[cars] != OWN) & (calendar.start[cars] == month)
        placed = Placement(
            problem, month, calendar.row[cars], before[cars], calendar.until[cars] - month, new
        )
        if guide.group is not None and guide.in_pools is not None:
            groups = np.append(guide.group, np.full(len(calendar.row) - len(guide.group), -1))
            _follow(placed, groups[cars], guide.in_pools[:, :, month])
        placed.fill(choosy_first, uses)
        beyond_help: set[int] = set()
        while lacking := [pool for pool in placed.lacking() if pool not in beyond_help]:
            pool = lacking[0]
            wanted = max(1, int(placed.need[pool] - placed.cars[pool]))
            added = _make_up(guide, month, pool, wanted, keep_new)
            for car in added.tolist():
                placed.add(calendar.row[car], pool, calendar.until[car] - month)
            cars = np.append(cars, added)
            if not len(added):
                beyond_help.add(pool)
            elif placed.cars[pool] > placed.need[pool]:  # its room to spare may help the others
                placed.fill(choosy_first, uses)
        placed.settle_new()
        calendar.pool[cars, month] = placed.pool
        before = calendar.pool[:, month].copy()
    return calendar


def _choose_returns(guide: Guide, month: int, lots: list[Ints], pool: Ints) -> None:
    """The cars that are worth least, and that their pools can spare."""
    calendar, problem = guide.calendar, guide.calendar.problem
    settled = np.ones(len(pool), bool)
    settled[np.concatenate([np.zeros(0, np.int64), *lots])] = False
    here = np.flatnonzero(
        (pool != NO_POOL) & ((calendar.until > month) | ~settled & (calendar.until == month))
    )
    group = np.zeros(len(pool), np.int64)
    wanted = problem.need[None, :, month]
    if guide.group is not None and guide.in_pools is not None:
        group[: len(guide.group)], wanted = guide.group, guide.in_pools[:, :, month]
    spare = np.column_stack([-wanted, np.full(len(wanted), len(pool))])
    np.add.at(spare, (group[here], pool[here]), 1)
    for lot in lots:
        cars = lot[calendar.until[lot] >= month]
        ends = np.sort(calendar.until[cars])
        going, last = int((ends == month).sum()), ends[-1]
        net = calendar.cost[cars] - guide.worth[calendar.row[cars]]
        saving = net[:, last] - net[:, month]
        for _ in range(going):
            missed = spare[group[cars], pool[cars]] <= 0
            best = (saving - (problem.move + tuning.TIE) * missed).argmax()
            spare[group[cars[best]], pool[cars[best]]] -= 1
            saving[best] = -np.inf
        calendar.until[cars[np.argsort(saving, kind="stable")[:going]]] = month
        calendar.until[cars[np.argsort(-saving, kind="stable")[: len(cars) - going]]] = ends[going:]


def _follow(placed: Placement, group: Ints, wanted: Ints) -> None:
    """Give each pool the cars of each group that an exact model gave it."""
    have = np.zeros((len(wanted), wanted.shape[1] + 1), np.int64)
    np.add.at(have, (group[group >= 0], placed.pool[group >= 0]), 1)
    spare = have - np.column_stack([wanted, np.zeros(len(wanted), np.int64)])
    for own, pool in np.argwhere(spare < 0).tolist():
        cars = np.flatnonzero(group == own)
        for car in cars[np.argsort(~placed.new[cars], kind="stable")].tolist():
            if spare[own, pool] < 0 < spare[own, placed.pool[car]]:
                spare[own, placed.pool[car]] -= 1
                spare[own, pool] += 1
                placed.put(car, pool)


def _make_up(guide: Guide, month: int, pool: int, wanted: int, keep_new: bool) -> Ints:
    """Up to so many cars for the pool: the cheaper of ones that were to go back, and new ones."""
    calendar, problem = guide.calendar, guide.calendar.problem
    gone = np.flatnonzero((calendar.until <= month) & (problem.size[calendar.row, pool] > 0))
    last = calendar.until[gone]
    was = np.where(last > 0, calendar.pool[gone, last - 1], calendar.homes()[gone])
    added = calendar.cost[gone] - calendar.cost[gone, last][:, None]
    added[was != pool] += problem.move
    taken = np.bincount(calendar.offer[calendar.offer != OWN], minlength=len(problem.offers))
    offers = [
        at
        for at, offer in enumerate(problem.offers)
        if taken[at] < offer.available and problem.size[offer.row, pool] > 0
    ]
    rows = np.append(calendar.row[gone], [problem.offers[at].row for at in offers]).astype(np.int64)
    added = np.vstack([added, *(problem.offers[at].cost[month] for at in offers)])
    first = problem.months if keep_new else month + 1
    # Its later months are worth something, but never more than they cost.
    earned = guide.worth[rows, first:] - guide.worth[rows, month][:, None]
    net = np.maximum(added[:, first:] - earned, 0) + tuning.TIE * added[:, first:]
    best, until = net.min(axis=1, initial=np.inf), first + net.argmin(axis=1)
    order = np.argsort(best, kind="stable")[: int(np.isfinite(best).sum())]
    if not len(order):
        return order
    if order[0] >= len(gone):
        offer = offers[order[0] - len(gone)]
        cars = int(min(wanted, problem.offers[offer].available - taken[offer]))
        return calendar.lease(*(np.full(cars, each) for each in (offer, month, until[order[0]])))
    chosen = order[:wanted][np.cumprod(order[:wanted] < len(gone)) > 0]
    for at in chosen.tolist():
        calendar.pool[gone[at], last[at] : month], calendar.until[gone[at]] = was[at], until[at]
    return np.asarray(gone[chosen])
