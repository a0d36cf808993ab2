"""Small changes that make a valid calendar cheaper, or as cheap with less to do."""

import numpy as np

from fleet.sizing.supply.solver.problem import NO_POOL, OWN, Calendar


def trim(calendar: Calendar) -> Calendar:
    _send_back_sooner(calendar)
    _renew_in_place_of_leasing(calendar)
    return calendar.without_unused()


def _send_back_sooner(calendar: Calendar) -> None:
    """Where a car's pools can do without it from some month on. The greatest savings go first."""
    problem, (cars, litres) = calendar.problem, calendar.supply()
    none = np.full((1, problem.months), np.iinfo(np.int64).max // 2)  # the row of NO_POOL
    spare, room = np.vstack([cars - problem.need, none]), np.vstack([litres - problem.litres, none])
    months, everyone = np.arange(problem.months), np.arange(len(calendar.row))
    cost = calendar.cost.copy()
    new = calendar.offer != OWN
    cost[new, calendar.start[new]] = 0  # not leased at all
    moves = problem.move * np.column_stack([np.zeros(len(cost)), calendar.moves().cumsum(axis=1)])
    cost += moves
    size = np.where(calendar.pool == NO_POOL, 0, problem.size[calendar.row[:, None], calendar.pool])

    def savings(which: slice) -> np.ndarray:
        pool = calendar.pool[which]
        needed = (spare[pool, months] < 1) | (room[pool, months] < size[which])
        earliest = (needed * (months + 1)).max(axis=1)
        until = np.arange(problem.months + 1)
        allowed = (until >= earliest[:, None]) & (until < calendar.until[which, None])
        now = cost[everyone[which], calendar.until[which]]
        return np.where(allowed, now[:, None] - cost[which], 0)

    gains = savings(slice(None)).max(axis=1)
    for car in np.argsort(-gains, kind="stable")[: np.count_nonzero(gains > 0)].tolist():
        (gain,) = savings(slice(car, car + 1))
        if gain.max() > 0:
            until = calendar.until[car] = gain.argmax()
            spare[calendar.pool[car, until:], months[until:]] -= 1
            room[calendar.pool[car, until:], months[until:]] -= size[car, until:]
            calendar.pool[car, until:] = NO_POOL


def _renew_in_place_of_leasing(calendar: Calendar) -> None:
    """A pool does not give a car back and take a new one in the same month, for no gain."""
    problem = calendar.problem
    leased = np.flatnonzero((calendar.offer != OWN) & (calendar.until > calendar.start))
    before = np.column_stack([calendar.homes(), calendar.pool])
    for new in leased[np.argsort(calendar.start[leased], kind="stable")].tolist():
        start, until = calendar.start[new], calendar.until[new]
        pools = calendar.pool[new, start:until]
        cars = np.flatnonzero(
            (calendar.until == start) & ((calendar.start < start) | (calendar.offer == OWN))
        )
        extra = calendar.cost[cars, until] - calendar.cost[cars, start]
        extra += problem.move * (before[cars, start] != pools[0])
        visited = np.unique(pools[pools != NO_POOL])
        as_large = (
            problem.size[calendar.row[cars, None], visited]
            >= problem.size[calendar.row[new], visited]
        ).all(axis=1)
        able = np.flatnonzero(as_large & (extra <= calendar.cost[new, until] + 1e-9))
        if len(able):
            car = cars[able[extra[able].argmin()]]
            calendar.pool[car, start:until] = before[car, start + 1 : until + 1] = pools
            calendar.until[car], calendar.until[new], calendar.pool[new] = until, start, NO_POOL
