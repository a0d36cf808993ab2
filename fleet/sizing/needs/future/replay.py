"""`--future history`: the history's exact dates again, with cycles drawn independently."""

import math

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.model import Fleet
from fleet.sizing.needs.serving import Draws
from fleet.sizing.needs.work.cycle_days import Observed
from fleet.sizing.needs.work.orders import Orders
from fleet.sizing.needs.work.pools import exactly


def replay(
    fleet: Fleet,
    orders: Orders,
    cycles: Observed,
    growth: float,
    runs: int,
    random: np.random.Generator,
) -> Draws:
    by_date = np.lexsort((orders.lane, orders.day))
    picked = by_date[_grown(len(by_date), growth, runs, random)]
    day, lane = orders.day[picked], orders.lane[picked]
    if np.isnan(day).any():
        day, lane = np.resize(day, (runs, day.shape[1])), np.resize(lane, (runs, day.shape[1]))
        dated = np.sort(fleet.shipments.day[~np.isnan(fleet.shipments.day)])
        day[np.isnan(day)] = random.choice(dated, int(np.isnan(day).sum()))
    # One pass fills the pipeline, unless a cycle is longer than a pass.
    passes = 1 + math.ceil(cycles.means.max() / orders.period)
    arrival = np.concatenate([day + orders.period * at for at in range(1 - passes, 1)], axis=1)
    scored = np.arange(arrival.shape[1]) >= arrival.shape[1] - day.shape[1]
    lane, counts = np.tile(lane, passes), cycles.counts
    chosen = (random.random((runs, lane.shape[1])) * counts[lane]).astype(np.int64)
    # Sorted, so that one draw picks a long cycle on every basis alike.
    lengths: Floats = cycles.days[np.lexsort((cycles.days, cycles.lane))]
    cycle = lengths[(np.cumsum(counts) - counts)[lane] + chosen]
    run, arrival, scored = (
        np.broadcast_to(each, cycle.shape).ravel()
        for each in (np.arange(runs)[:, None], arrival, scored)
    )
    return Draws.of(runs, run, arrival, cycle.ravel(), scored)


def _grown(orders: int, growth: float, runs: int, random: np.random.Generator) -> Ints:
    """Which of the history's orders each run has: all of them, and a share again or fewer."""
    wanted = max(1, math.ceil(orders * (1 + exactly(growth))))
    whole, part = divmod(wanted, orders)
    every = np.tile(np.arange(orders), (runs if part else 1, whole))
    if part:
        some = np.array([random.choice(orders, part, replace=False) for _ in range(runs)])
        every = np.concatenate([every, some], axis=1)
    return np.sort(every, axis=1)
