"""Limits how many cars may be signed for long terms while the need is in doubt.

A *doubt* is an open question, such as whether a lane goes on, whose answer could lower the need.
The *sure* cars are needed whatever the answer, and only they may be bound for long.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from fleet.arrays import Flags, Floats, Ints

# A month's limit goes by the busiest month of the year from then: itself, and so many more.
PEAK_MONTHS_AHEAD = 11
MOST_POOLS = 8  # with a limit of their own, the widest doubts first; each makes the model larger


class _Scope(NamedTuple):
    """The cars and the pools that one limit is about."""

    rows: Flags  # by car, and then by type of new car
    pools: Flags
    for_other_pools: Ints | int = 0  # by month: those of its cars that its pools do not need


def long_term_limits(
    cars: Ints, sure: Ints, joins: Flags, home: Ints, committed: Flags
) -> tuple[Flags, Floats]:
    """Return whose long terms count against each limit, and the most that each limit allows.

    The first is by row of `joins` and limit, and the second by limit and month. `cars` and `sure`
    are by pool and month, and run PEAK_MONTHS_AHEAD past the calendar. `joins` says which pools
    each car, and then each new type, may join. `committed` is by car and month: the car is owned
    or on its present lease, and so takes the place of a sure car.
    """
    members, limits = [], []
    for rows, pools, for_other_pools in _scopes(cars, sure, joins, home):
        peak, sure_peak = _peaks(cars[pools].sum(axis=0)), _peaks(sure[pools].sum(axis=0))
        in_doubt = peak > sure_peak
        if in_doubt.any():
            taken = committed[rows[: len(committed)]].sum(axis=0)
            members.append(rows)
            limits.append(np.where(in_doubt, (sure_peak + for_other_pools - taken).clip(0), np.inf))
    shape = len(limits), committed.shape[1]
    return np.array(members, bool).reshape(-1, len(joins)).T, np.array(limits).reshape(shape)


def _scopes(cars: Ints, sure: Ints, joins: Flags, home: Ints) -> Iterator[_Scope]:
    """Yield each set of cars and pools that may need a limit.

    Pools that can pass cars to each other have one limit, or a long lease could come in by way of
    a neighbour. Such a pool that is in doubt has another on its own cars, so that the short terms
    go to those cars.
    """
    linked = _linked_pools(joins)
    for pools in np.unique(linked, axis=0):
        yield _Scope(np.asarray(joins[:, pools].any(axis=1)), pools)
    has_neighbours = linked.sum(axis=1) > 1
    cars_in_doubt = np.where(has_neighbours, (cars - sure).max(axis=1), 0)
    widest_first = np.argsort(-cars_in_doubt, kind="stable")
    for pool in widest_first[: min(MOST_POOLS, np.count_nonzero(cars_in_doubt))]:
        own = np.append(home == pool, np.zeros(len(joins) - len(home), bool))
        for_other_pools = (own.sum() - _peaks(cars[pool])).clip(0)
        yield _Scope(own, np.arange(len(cars)) == pool, for_other_pools)


def _peaks(cars: Ints) -> Ints:
    """Return, for each month, the most cars of any month in the year from then."""
    return np.asarray(sliding_window_view(cars, PEAK_MONTHS_AHEAD + 1).max(axis=1))


def _linked_pools(joins: Flags) -> Flags:
    """Mark, by pool and pool, those linked by a chain of cars that may each serve two pools."""
    shared = joins.astype(np.float32)
    linked = shared.T @ shared + np.eye(joins.shape[1]) > 0
    while True:
        wider = linked @ linked
        if np.array_equal(wider, linked):
            return np.asarray(linked)
        linked = wider
