"""Draws a pool's possible years, or *runs*, from its orders of the last 12 months.

Orders that come by chance are drawn by the local block bootstrap (Paparoditis and Politis, 2002):
each three weeks are three weeks of the history from near the same date, every order with its own
cycle. That keeps the season, the bunching and the slow spells. Orders that keep a schedule keep it.
A pool is the lanes that use the same cars, and a cycle is the days for which an order holds a car.
The history's orders span `Orders.period` days, and are taken to repeat after that.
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


class _Blocks(NamedTuple):
    """The blocks of all the runs, one run after another. Each array has an entry for each block."""

    start: Floats  # its first day
    source: Floats  # the day of the history from which it copies
    pace: Floats  # a factor on its rate of orders
    days: int  # the length of every block
    in_a_run: int  # how many blocks each run has


class _Copies(NamedTuple):
    """The orders that fill the blocks. Each array has an entry for each order."""

    block: Ints  # a position in the arrays of `_Blocks`
    original: Ints  # the order that it copies, as a position in `Orders`
    day: Floats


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
    blocks = _choose_blocks(orders.period, pace, span, random)
    block, original, day = _copy_orders(orders, blocks, random)

    cycle = own_cycles[original]
    unseen = np.flatnonzero(np.isnan(cycle))
    # Random numbers go by block and by original order, so an order keeps its cycle at any pace.
    chance_of_block = random.random(len(blocks.start))
    chance_of_order = random.random(len(own_cycles))
    lacking = original[unseen]
    chance = (chance_of_block[block[unseen]] + chance_of_order[lacking]) % 1
    cycle[unseen] = cycles.draw_near(orders.lane[lacking], orders.day[lacking], chance)
    return DrawnOrders(block // blocks.in_a_run, day, cycle)


def _choose_blocks(
    period: float, pace: Floats, span: DaySpan, random: np.random.Generator
) -> _Blocks:
    """Cut each run's span into blocks, and choose the part of the history that each copies."""
    block_days = tuning.BLOCK_DAYS if period >= _FEWEST_BLOCKS * tuning.BLOCK_DAYS else 7
    in_a_run = int((span.end - span.first) // block_days) + 2  # with a part block at each end
    # Each run starts on a day of its own, so that the runs' blocks do not all meet on one date.
    run_start = span.first - random.integers(block_days, size=(len(pace), 1))
    start = run_start + block_days * np.arange(in_a_run)
    shift = 7 * random.integers(-tuning.REACH_WEEKS, tuning.REACH_WEEKS + 1, start.shape)
    middle = ((start + block_days // 2) % pace.shape[1]).astype(np.int64)
    return _Blocks(
        start=start.ravel(),
        source=np.asarray((start + shift).ravel() % period),
        pace=np.take_along_axis(pace, middle, axis=1).ravel(),
        days=block_days,
        in_a_run=in_a_run,
    )


def _copy_orders(orders: Orders, blocks: _Blocks, random: np.random.Generator) -> _Copies:
    """Fill each block with copies of the history's orders from its source day on."""
    period = orders.period
    # The history is laid out several times over, since a block may run past its end.
    by_day = np.argsort(orders.day % period, kind="stable")
    laps = np.arange(int(blocks.days * blocks.pace.max() // period) + 2)
    timeline = (orders.day[by_day] % period + period * laps[:, None]).ravel()

    # At a pace of 2, six weeks of the history are squeezed into a block of three. The copy starts
    # at a random time of day, so that such a block gains no day's orders by rounding.
    copied_from = blocks.source - random.random(len(blocks.source))
    first = timeline.searchsorted(copied_from)
    counts = timeline.searchsorted(copied_from + blocks.days * blocks.pace) - first
    block = np.repeat(np.arange(len(counts)), counts)
    on_timeline = _ranges(first, counts)
    day = blocks.start[block] + (timeline[on_timeline] - blocks.source[block]) / blocks.pace[block]
    return _Copies(block, by_day[on_timeline % len(by_day)], day)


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
    # A slot is one order of that continued schedule. Growth copies some slots more than once.
    slot = np.arange(len(original))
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
        # A batch is the cars of one date. At a pace of 2, new batches fall at old batch 0, 0.5, 1,
        # 1.5 and so on. Each takes its day by interpolation, and its size from the nearest old one.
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
