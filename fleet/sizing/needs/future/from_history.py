"""Draws a pool's possible years, or *runs*, from its orders of the last 12 months.

Orders that come by chance are drawn by the local block bootstrap (Paparoditis and Politis, 2002):
each three weeks are three weeks of the history from near the same date, every order with its own
cycle. That keeps the season, the bunching and the slow spells. Orders that keep a schedule keep it.
A cycle is the days for which an order holds a car.
"""

import math
from typing import NamedTuple

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.sizing.needs import tuning
from fleet.sizing.needs.work.cycle_sample import CycleSample
from fleet.sizing.needs.work.orders import Orders

_FEWEST_BLOCKS = 6  # a history that holds fewer is drawn by the week, so that the runs still differ


class DaySpan(NamedTuple):
    """The days for which orders are drawn, counted from the first ship date."""

    first: float  # early enough that cars are already out when the year starts
    end: float  # the day after the last

    def holds(self, days: Floats) -> Flags:
        """Mark the days that are inside the span."""
        return (days >= self.first) & (days < self.end)


class DrawnOrders(NamedTuple):
    """The orders of all the runs. Each array has an entry for each order."""

    run: Ints
    day: Floats
    cycle: Floats  # days


def by_chance(
    orders: Orders,
    own_cycles: Floats,
    cycles: CycleSample,
    pace: Floats,
    span: DaySpan,
    random: np.random.Generator,
) -> DrawnOrders:
    """Fill the span of each run with blocks of the history's orders from near the same dates.

    `own_cycles` has each order's cycle, or NaN where one must be drawn from `cycles`. `pace` is a
    factor on the rate of orders, by run and day of the year.
    """
    runs, period = len(pace), orders.period
    block_days = tuning.BLOCK_DAYS if period >= _FEWEST_BLOCKS * tuning.BLOCK_DAYS else 7
    blocks_a_run = int((span.end - span.first) // block_days) + 2

    # Each block of each run gets a first day, a pace, and the day of the history that it copies.
    run_start = span.first - random.integers(block_days, size=(runs, 1))
    start = run_start + block_days * np.arange(blocks_a_run)
    shift = 7 * random.integers(-tuning.REACH_WEEKS, tuning.REACH_WEEKS + 1, start.shape)
    middle = ((start + block_days // 2) % pace.shape[1]).astype(np.int64)
    block_pace = np.take_along_axis(pace, middle, axis=1).ravel()
    source = (start + shift).ravel() % period

    # The history is laid out several times over, since a block may run past its end.
    by_day = np.argsort(orders.day % period, kind="stable")
    laps = np.arange(int(block_days * block_pace.max() // period) + 2)
    timeline = (orders.day[by_day] % period + period * laps[:, None]).ravel()

    # At a faster pace, more days of the history go into the block: more orders, of the same sizes.
    # It starts at a random time of day, so that a stretched block gains no day by rounding.
    copied_from = source - random.random(len(source))
    first = timeline.searchsorted(copied_from)
    counts = timeline.searchsorted(copied_from + block_days * block_pace) - first
    block = np.repeat(np.arange(len(counts)), counts)  # by drawn order
    on_timeline = _ranges(first, counts)
    day = start.ravel()[block] + (timeline[on_timeline] - source[block]) / block_pace[block]
    original = by_day[on_timeline % len(by_day)]

    cycle = own_cycles[original]
    unseen = np.flatnonzero(np.isnan(cycle))
    # Random numbers go by block and by original order, so an order keeps its cycle at any pace.
    chance_of_block, chance_of_order = random.random(len(source)), random.random(len(own_cycles))
    lacking = original[unseen]
    chance = (chance_of_block[block[unseen]] + chance_of_order[lacking]) % 1
    cycle[unseen] = cycles.draw_near(orders.lane[lacking], orders.day[lacking], chance)
    return DrawnOrders(block // blocks_a_run, day, cycle)


def on_schedule(
    orders: Orders,
    cycles: CycleSample,
    growth: float,
    runs: int,
    span: DaySpan,
    random: np.random.Generator,
) -> DrawnOrders:
    """Continue the orders' schedule through the span. Runs differ only in their cycles."""
    original, day = _continue_schedule(orders, span)
    slot = np.arange(len(original))  # for each order, the one in that schedule that it copies
    if growth:
        year_start = span.end - tuning.YEAR
        slot, day = _at_another_pace(day, orders.lane[original], 1 + growth, year_start)
    inside = span.holds(day)
    slot, day = slot[inside], day[inside]

    # Random numbers go by slot, so that an order keeps its cycle at any pace. Where growth copies a
    # slot more than once, the further copies get numbers of their own.
    chance = random.random((runs, len(original)))[:, slot]
    is_further_copy = np.ones(len(slot), bool)
    is_further_copy[np.unique(slot, return_index=True)[1]] = False
    chance[:, is_further_copy] = random.random((runs, int(is_further_copy.sum())))

    copied = np.tile(original[slot], runs)
    cycle = cycles.draw_near(orders.lane[copied], orders.day[copied], chance.ravel())
    return DrawnOrders(np.repeat(np.arange(runs), len(day)), np.tile(day, runs), cycle)


def _continue_schedule(orders: Orders, span: DaySpan) -> tuple[Ints, Floats]:
    """Repeat each order through the span and a period to each side of it.

    Return each repeat's position in `orders`, and its day.
    """
    interval = orders.recurs_after
    margin = interval.max()
    first = np.ceil((span.first - margin - orders.day) / interval).astype(np.int64)
    counts = np.ceil((span.end + margin - orders.day) / interval).astype(np.int64) - first
    original = np.repeat(np.arange(len(counts)), counts)
    return original, orders.day[original] + _ranges(first, counts) * interval[original]


def _at_another_pace(day: Floats, lane: Ints, pace: float, anchor: float) -> tuple[Ints, Floats]:
    """Speed each lane's schedule up or down: the same batches of cars, more or less often.

    Return the position of the old order that each new one copies, and the new order's day. The old
    and the new schedules are in step on the day `anchor`.
    """
    copied, days = [], []
    for number in np.unique(lane).tolist():
        on_lane = np.flatnonzero(lane == number)
        on_lane = on_lane[np.argsort(day[on_lane], kind="stable")]
        dates, first, sizes = np.unique(day[on_lane], return_index=True, return_counts=True)
        if np.diff(dates).max(initial=1) == 1:  # loads that leave every day are no batches
            dates = day[on_lane]
            first, sizes = np.arange(len(on_lane)), np.ones(len(on_lane), np.int64)
        # Batches are numbered. Each new one falls at a fractional number among the old ones.
        old = np.arange(len(dates))
        new = np.arange(-len(dates) * math.ceil(pace), len(dates) * math.ceil(pace + 1))
        at_anchor = np.interp(anchor, dates, old)
        among_old = np.round(at_anchor + (new - at_anchor) / pace, 9)
        among_old = among_old[(among_old >= 0) & (among_old <= old[-1])]
        nearest = np.rint(among_old).astype(np.int64)
        copied.append(on_lane[_ranges(first[nearest], sizes[nearest])])
        days.append(np.repeat(np.interp(among_old, old, dates), sizes[nearest]))
    return np.concatenate(copied), np.concatenate(days)


def _ranges(starts: Ints, counts: Ints) -> Ints:
    """Join ranges of whole numbers: starts [5, 20] and counts [2, 3] give [5, 6, 20, 21, 22]."""
    earlier = np.cumsum(counts) - counts
    return np.asarray(np.arange(counts.sum()) + np.repeat(starts - earlier, counts))
