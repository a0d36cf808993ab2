"""Limits how many cars may be signed for long terms while the need is in doubt.

A *pool* is a set of routes that share their cars. A *doubt* is an open question, such as whether a
customer goes on ordering, whose answer could lower a pool's need. The *sure* need stands whatever
the answer. A term is *long* if it is over the car's short term: 36 months, say, where 12 can be
had.

If a pool needs 20 cars, 15 of them sure, and 10 are owned or still on lease, then 5 may be signed
for long. The other 5 take short terms, so that they can go back if they prove needless.

A *row* is a car of the fleet or, after all those, a type of new car.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from fleet.arrays import Flags, Floats, Ints

# A month's limit goes by the busiest of that month and the next 11, so that a seasonal dip does not
# lower it.
PEAK_MONTHS_AHEAD = 11
# At most this many pools get a limit of their own, since each makes the solver's model larger.
MOST_POOLS = 8


class _Scope(NamedTuple):
    """The cars and the pools that one limit is about."""

    rows: Flags  # by row: the limit applies to it
    pools: Flags  # by pool: its need sets the limit
    # By month, how many of the cars are beyond the pools' peak need. If those are kept, it is for
    # other pools, which this doubt does not touch, so the limit is that much higher.
    surplus: Ints | int = 0


def long_term_limits(
    need: Ints, sure: Ints, joins: Flags, home: Ints, committed: Flags
) -> tuple[Flags, Floats]:
    """Return the limits as two arrays: which rows each applies to, and how many cars it allows.

    The first array is indexed [row, limit], and the second [limit, month]. A month has no limit
    (infinity) if the peak need of the year from then is all sure. The arguments are:

        need, sure  [pool, month]  cars, for PEAK_MONTHS_AHEAD more months than are planned
        joins       [row, pool]    such a car may serve the pool
        home        [car]          the number of its present pool, or -1
        committed   [car, month]   it is owned or on its present lease, so it meets some sure need
    """
    members, limits = [], []
    for rows, pools, surplus in _scopes(need, sure, joins, home):
        peak, sure_peak = _peaks(need[pools].sum(axis=0)), _peaks(sure[pools].sum(axis=0))
        in_doubt = peak > sure_peak
        if in_doubt.any():
            taken = committed[rows[: len(committed)]].sum(axis=0)  # the rows of the fleet's cars
            members.append(rows)
            limits.append(np.where(in_doubt, (sure_peak + surplus - taken).clip(0), np.inf))
    shape = len(limits), committed.shape[1]
    return np.array(members, bool).reshape(-1, len(joins)).T, np.array(limits).reshape(shape)


def _scopes(need: Ints, sure: Ints, joins: Flags, home: Ints) -> Iterator[_Scope]:
    """Yield each set of cars and pools that may need a limit. The arguments are its caller's.

    Pools that can pass cars to each other share one limit, or a car could be signed for long in one
    pool and then moved to the pool in doubt. That limit does not say which cars take the short
    terms. So a pool in doubt that has such neighbours gets a second limit, on the cars now in it.
    Only the MOST_POOLS with the most cars in doubt in any one month are yielded for that.
    """
    linked = _linked_pools(joins)
    for pools in np.unique(linked, axis=0):
        yield _Scope(np.asarray(joins[:, pools].any(axis=1)), pools)
    has_neighbours = linked.sum(axis=1) > 1
    cars_in_doubt = np.where(has_neighbours, (need - sure).max(axis=1), 0)
    widest_first = np.argsort(-cars_in_doubt, kind="stable")
    for pool in widest_first[: min(MOST_POOLS, np.count_nonzero(cars_in_doubt))]:
        own = np.append(home == pool, np.zeros(len(joins) - len(home), bool))
        surplus = (own.sum() - _peaks(need[pool])).clip(0)
        yield _Scope(own, np.arange(len(need)) == pool, surplus)


def _peaks(cars: Ints) -> Ints:
    """Return, for each month, the most cars of any month in the year from then."""
    return np.asarray(sliding_window_view(cars, PEAK_MONTHS_AHEAD + 1).max(axis=1))


def _linked_pools(joins: Flags) -> Flags:
    """Mark, by pool and pool, those linked by a chain of rows that may each serve two pools.

    A type of new car links pools as a car does, since one could be leased for one pool and moved.
    """
    shared = joins.astype(np.float32)  # a large product is much faster in floats
    linked = shared.T @ shared + np.eye(joins.shape[1]) > 0
    while True:
        wider = linked @ linked
        if np.array_equal(wider, linked):
            return np.asarray(linked)
        linked = wider
