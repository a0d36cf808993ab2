"""Possible years, drawn from the last 12 months.

Orders that come by chance are drawn by the local block bootstrap (Paparoditis and Politis, 2002):
each three weeks are three weeks of the history from near the same date, every order with its own
cycle. That keeps the season, the bunching and the slow spells. Orders that keep a schedule keep it.
"""

import math
from typing import NamedTuple

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.sizing.needs import tuning
from fleet.sizing.needs.work.cycle_days import Observed
from fleet.sizing.needs.work.orders import Orders


class Stretch(NamedTuple):
    """The days to draw, counted from the first ship date."""

    first: float  # early enough to fill the pipeline
    end: float


class Drawn(NamedTuple):
    """An entry for each order of each run."""

    run: Ints
    day: Floats
    days: Floats  # its cycle


def by_chance(
    orders: Orders,
    own: Floats,
    cycles: Observed,
    pace: Floats,
    stretch: Stretch,
    random: np.random.Generator,
) -> Drawn:
    """`own` has each order's cycle, or NaN. `pace` is by run and day: 1 is as it was."""
    runs, period = len(pace), orders.period
    block = tuning.BLOCK_DAYS if period >= 6 * tuning.BLOCK_DAYS else 7
    blocks = int((stretch.end - stretch.first) // block) + 2
    start = stretch.first - random.integers(block, size=(runs, 1)) + block * np.arange(blocks)
    shift = 7 * random.integers(-tuning.REACH_WEEKS, tuning.REACH_WEEKS + 1, start.shape)
    middle = ((start + block // 2) % pace.shape[1]).astype(np.int64)
    speed = np.take_along_axis(pace, middle, axis=1).ravel()
    # At a faster pace, more days of the history go into the block: more orders, of the same sizes.
    source = (start + shift).ravel() % period
    by_day = np.argsort(orders.day % period, kind="stable")
    rounds = np.arange(int(block * speed.max() // period) + 2)
    line = (orders.day[by_day] % period + period * rounds[:, None]).ravel()
    part = random.random(len(source))  # of a day, so that a stretched block gains none by rounding
    first, last = (line.searchsorted(source - part + days) for days in (0, block * speed))
    piece = np.repeat(np.arange(len(first)), last - first)
    at = np.arange(len(piece)) + (last - np.cumsum(last - first))[piece]
    day = start.ravel()[piece] + (line[at] - source[piece]) / speed[piece]
    picked = by_day[at % len(by_day)]
    days = own[picked]
    unseen = np.flatnonzero(np.isnan(days))
    like = picked[unseen]
    # By piece and by order, so that an order keeps its cycle at any pace.
    chance = (random.random(len(source))[piece[unseen]] + random.random(len(own))[like]) % 1
    days[unseen] = cycles.near(orders.lane[like], orders.day[like], chance)
    return Drawn(piece // blocks, day, days)


def on_schedule(
    orders: Orders,
    cycles: Observed,
    growth: float,
    runs: int,
    stretch: Stretch,
    random: np.random.Generator,
) -> Drawn:
    """Every run has the same dates."""
    margin = orders.recurs.max()
    first = np.ceil((stretch.first - margin - orders.day) / orders.recurs).astype(np.int64)
    times = np.ceil((stretch.end + margin - orders.day) / orders.recurs).astype(np.int64) - first
    at = np.repeat(np.arange(len(times)), times)
    assumption = np.arange(len(at)) - (np.cumsum(times) - times)[at] + first[at]
    day = orders.day[at] + assumption * orders.recurs[at]
    like = np.arange(len(at))
    if growth:
        like, day = _hastened(day, orders.lane[at], 1 + growth, stretch.end - tuning.YEAR)
    # By the order that each is like, so that it keeps its cycle at any pace.
    chance = random.random((runs, len(at)))
    inside = (day >= stretch.first) & (day < stretch.end)
    like, day = like[inside], day[inside]
    again = np.ones(len(like), bool)
    again[np.unique(like, return_index=True)[1]] = False
    chance = chance[:, like]
    chance[:, again] = random.random((runs, int(again.sum())))
    at = np.tile(at[like], runs)
    days = cycles.near(orders.lane[at], orders.day[at], chance.ravel())
    return Drawn(np.repeat(np.arange(runs), len(day)), np.tile(day, runs), days)


def _hastened(day: Floats, lane: Ints, pace: float, anchor: float) -> tuple[Ints, Floats]:
    """Each lane's schedule at another pace: the same sizes of order, more or less often.

    It gives the old order that each new one is like, and its day. The lanes keep step at `anchor`.
    """
    picks, days = [], []
    for number in np.unique(lane).tolist():
        own = np.flatnonzero(lane == number)
        own = own[np.argsort(day[own], kind="stable")]
        dates, first, counts = np.unique(day[own], return_index=True, return_counts=True)
        if np.diff(dates).max(initial=1) == 1:  # loads that leave every day are no blocks
            dates, first, counts = day[own], np.arange(len(own)), np.ones(len(own), np.int64)
        old = np.arange(len(dates))
        at_anchor = np.interp(anchor, dates, old)
        new = np.arange(-len(dates) * math.ceil(pace), len(dates) * math.ceil(pace + 1))
        assumptions = np.round(at_anchor + (new - at_anchor) / pace, 9)
        assumptions = assumptions[(assumptions >= 0) & (assumptions <= old[-1])]
        like = np.rint(assumptions).astype(np.int64)
        sizes = counts[like]
        within = np.arange(sizes.sum()) - np.repeat(np.cumsum(sizes) - sizes, sizes)
        picks.append(own[np.repeat(first[like], sizes) + within])
        days.append(np.repeat(np.interp(assumptions, old, dates), sizes))
    return np.concatenate(picks), np.concatenate(days)
