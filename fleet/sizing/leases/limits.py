"""How many cars may be bound for long, while a doubt hangs over the need."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from fleet.arrays import Flags, Floats, Ints

LOOK_AHEAD = 11  # months: a month's sure cars are those of the busiest in the year from then
MOST_POOLS = 8  # with a limit of their own, the widest doubts first; each makes the model larger


def long_term_limits(
    cars: Ints, sure: Ints, joins: Flags, home: Ints, bound: Flags
) -> tuple[Flags, Floats]:
    """Whose long terms count against each limit, and the most that it allows in each month.

    `cars` and `sure` are by pool, and run LOOK_AHEAD months past the calendar. `joins` says which
    pools each car, and then each new type, may join. `bound` is by car and month: it is owned or
    on its present lease, and so takes the place of a sure car.

    Pools that can pass cars to each other have one limit, lest a long lease come in by way of a
    neighbour. A pool in doubt has another on its own cars, so that the short terms are theirs.
    """
    members, limits = [], []

    def limit(rows: Flags, pools: Flags, others: Ints | int = 0) -> None:
        high, low = (_peaks(each[pools].sum(axis=0)) for each in (cars, sure))
        if (high > low).any():
            free = (low + others - bound[rows[: len(bound)]].sum(axis=0)).clip(0)
            members.append(rows)
            limits.append(np.where(high > low, free, np.inf))

    linked = _linked(joins)
    for pools in np.unique(linked, axis=0):
        limit(joins[:, pools].sum(axis=1) > 0, pools)
    widths = (cars - sure).max(axis=1) * (linked.sum(axis=1) > 1)
    for pool in np.argsort(-widths, kind="stable")[: min(MOST_POOLS, np.count_nonzero(widths))]:
        own = np.append(home == pool, np.zeros(len(joins) - len(home), bool))
        for_other_pools = (own.sum() - _peaks(cars[pool])).clip(0)
        limit(own, np.arange(len(cars)) == pool, for_other_pools)
    shape = len(limits), bound.shape[1]
    return np.array(members, bool).reshape(-1, len(joins)).T, np.array(limits).reshape(shape)


def _peaks(cars: Ints) -> Ints:
    return np.asarray(sliding_window_view(cars, LOOK_AHEAD + 1).max(axis=1))


def _linked(joins: Flags) -> Flags:
    """By pool and pool: a chain of cars that may serve two pools leads from one to the other."""
    shared = joins.astype(np.float32)
    linked = shared.T @ shared + np.eye(joins.shape[1]) > 0
    while ((wider := linked @ linked) != linked).any():
        linked = wider
    return np.asarray(linked)
