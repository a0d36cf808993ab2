"""Draws the runs of `--future history`, in which the history's orders come on their exact dates.

A run is one simulated pass through the history. Each order's cycle, the days for which it holds a
car, is drawn independently from all those of its lane.
"""

import math

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.model import Fleet
from fleet.sizing.needs.serving import Draws
from fleet.sizing.needs.work.cycle_sample import CycleSample
from fleet.sizing.needs.work.orders import Orders
from fleet.sizing.needs.work.pools import exactly


def replay(
    fleet: Fleet,
    orders: Orders,
    cycles: CycleSample,
    growth: float,
    runs: int,
    random: np.random.Generator,
) -> Draws:
    """Return runs of the history's orders, after unscored passes of them that warm the fleet up.

    An undated order gets a random one of the fleet's ship dates.
    """
    by_date = np.lexsort((orders.lane, orders.day))
    picked = by_date[_pick_with_growth(len(by_date), growth, runs, random)]
    day, lane = orders.day[picked], orders.lane[picked]  # by run and order, or one row for all runs
    orders_a_pass = day.shape[1]
    if np.isnan(day).any():
        day, lane = np.resize(day, (runs, orders_a_pass)), np.resize(lane, (runs, orders_a_pass))
        ship_dates = np.sort(fleet.shipments.day[~np.isnan(fleet.shipments.day)])
        day[np.isnan(day)] = random.choice(ship_dates, int(np.isnan(day).sum()))

    # One earlier pass is enough to send the cars out, unless a cycle is longer than a pass.
    warm_ups = math.ceil(cycles.means.max() / orders.period)
    arrival = np.concatenate([day + orders.period * lap for lap in range(-warm_ups, 1)], axis=1)
    scored = np.arange(arrival.shape[1]) >= warm_ups * orders_a_pass
    cycle = _draw_cycles(cycles, np.tile(lane, warm_ups + 1), runs, random)

    # `Draws.of` takes flat arrays, with an entry for each order of each run.
    run = np.repeat(np.arange(runs), cycle.shape[1])
    arrival = np.broadcast_to(arrival, cycle.shape).ravel()
    return Draws.of(runs, run, arrival, cycle.ravel(), np.tile(scored, runs))


def _draw_cycles(cycles: CycleSample, lane: Ints, runs: int, random: np.random.Generator) -> Floats:
    """Return a random cycle of each order's lane, by run and order."""
    rank = (random.random((runs, lane.shape[1])) * cycles.counts[lane]).astype(np.int64)
    # Sorted within each lane, so that a random number that picks a long cycle does so in every
    # scenario. Scenarios then differ by their changes, and not by chance.
    lengths: Floats = cycles.length[np.lexsort((cycles.length, cycles.lane))]
    return np.asarray(lengths[cycles.lane_starts[lane] + rank])


def _pick_with_growth(orders: int, growth: float, runs: int, random: np.random.Generator) -> Ints:
    """Return the positions of the history's orders that each run has, with a row for each run.

    Growth repeats a random share of the orders, and a fall leaves one out. If all the runs have the
    same orders, there is only one row.
    """
    wanted = max(1, math.ceil(orders * (1 + exactly(growth))))
    whole_copies, rest = divmod(wanted, orders)
    picked = np.tile(np.arange(orders), (runs if rest else 1, whole_copies))
    if rest:
        sampled = np.array([random.choice(orders, rest, replace=False) for _ in range(runs)])
        picked = np.concatenate([picked, sampled], axis=1)
    return np.sort(picked, axis=1)
