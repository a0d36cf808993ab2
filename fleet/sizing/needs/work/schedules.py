"""Tells orders that follow a schedule from orders that come by chance.

A pool (the lanes that use the same cars) is *steady* if its orders follow a schedule, such as ten
cars every Monday. Its simulated years keep the schedule, where those of other pools shuffle the
weeks. A *pattern* is the run of order dates that repeats: 3 cars on Monday and 2 on Thursday is a
pattern of two dates, which fills 7 days.
"""

from typing import NamedTuple

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.sizing.needs.tuning import BLOCK_DAYS, SCHEDULED_BELOW
from fleet.sizing.needs.work.daily import chance_variance

_LONGEST_PATTERN = 62  # order dates: two months of daily loads
_FEWEST_DATES = 3  # that can show a schedule; the loads of a lane with fewer are strays
# Strays leave a pool steady if they are on at most this many lanes, or this share of its orders.
_MOST_STRAY_LANES = 3
_MOST_STRAY_SHARE = 0.05
_FEWEST_STRETCHES = 4  # of a few weeks; orders that span fewer give no variance to go by


class Schedule(NamedTuple):
    """How scheduled orders repeat. The defaults are for even orders with no exact pattern."""

    since: float = -np.inf  # the day from which the orders make whole patterns
    period: float = np.nan  # the days that those patterns fill


class SteadyOrders(NamedTuple):
    """How the orders of a steady pool go on into the next year."""

    kept: Flags  # by order: false for those of a pattern that the history's start cut short
    recurs_after: Floats  # by order, in days


class _Series(NamedTuple):
    """The orders of one lane, or of the whole pool, and the schedule that they keep."""

    members: Flags  # by order
    schedule: Schedule | None


def find_schedule(day: Floats) -> Schedule | None:
    """Return the schedule that orders on these days keep, or None if they come by chance.

    They keep one if their sizes and gaps repeat exactly, or if they are far more even than chance.
    """
    dates, counts = np.unique(day, return_counts=True)
    gaps = np.diff(dates)
    for length in range(1, min(_LONGEST_PATTERN, len(dates) // 2) + 1):
        same_loads = np.array_equal(counts[length:], counts[:-length])
        if same_loads and np.array_equal(gaps[length:], gaps[:-length]):
            patterns, left_over = divmod(len(dates), length)
            return Schedule(dates[left_over], patterns * gaps[:length].sum())
    if len(dates) >= _FEWEST_DATES and _dispersion(dates, counts) < SCHEDULED_BELOW:
        return Schedule()
    return None


def _dispersion(dates: Floats, counts: Ints) -> float:
    """Return the variance over the mean of the orders in a stretch of a few weeks.

    Orders at random give 1, and perfectly even ones 0. Cars that always go together count as one
    order. A history that is too short to tell gives infinity.
    """
    span = dates[-1] - dates[0]
    # A stretch is about a sixth of the span, in whole weeks from one to three. Where orders are
    # rare, it is one and a half mean gaps, so that it holds some.
    whole_weeks = max(min(BLOCK_DAYS, 7 * (span // (6 * 7))), 7)
    gap_and_a_half = int(1.5 * span / (len(dates) - 1))
    stretch = int(max(whole_weeks, gap_and_a_half))
    if span < _FEWEST_STRETCHES * stretch:
        return np.inf
    every_day = np.arange(dates[0], dates[-1] + 1)
    cars_together = np.gcd.reduce(counts)
    orders_so_far = np.interp(every_day, dates, np.cumsum(counts) - counts) / cars_together
    orders = orders_so_far[stretch:] - orders_so_far[:-stretch]
    return float(chance_variance(orders, stretch) / orders.mean())


def steady_orders(day: Floats, lane: Ints, period: float, all_year: Flags) -> SteadyOrders | None:
    """Return how a pool's orders repeat, or None if the pool is not steady.

    A pool is steady if each lane keeps a schedule, or all of them do together. `day` and `lane` are
    by order, and span a history that repeats after `period` days. `all_year` marks lanes that keep
    their schedule all year, however late they opened. A schedule that ran for only a season comes
    again after `period`, like any other order.
    """
    all_series = _lane_schedules(day, lane)
    if all_series is None:
        joint_schedule = find_schedule(day)
        if joint_schedule is None:
            return None
        all_series = [_Series(np.ones(len(day), bool), joint_schedule)]

    kept, recurs_after = np.ones(len(day), bool), np.full(len(day), period)
    for members, schedule in all_series:
        dates = np.unique(day[members])
        # The pause from the last order round to the first is no longer than two of the gaps.
        ran_all_year = period - np.ptp(dates) <= 2 * np.diff(dates).max(initial=0)
        assumed_all_year = all_year[lane[members]].all()
        if schedule and schedule.period > 0 and (ran_all_year or assumed_all_year):
            # An exact pattern goes on without a break, so only whole patterns may repeat.
            kept[members] = day[members] >= schedule.since
            recurs_after[members] = schedule.period
        elif assumed_all_year:  # with no exact pattern, the orders start again one usual gap later
            recurs_after[members] = np.ptp(dates) + np.median(np.diff(dates))
    return SteadyOrders(kept, recurs_after)


def _lane_schedules(day: Floats, lane: Ints) -> list[_Series] | None:
    """Return each lane's schedule, or None if a lane ships by chance or too many loads stray."""
    all_series, stray_lanes, stray_orders = [], 0, 0
    for number in np.unique(lane).tolist():
        on_lane = lane == number
        schedule = find_schedule(day[on_lane])
        if len(np.unique(day[on_lane])) < _FEWEST_DATES:
            stray_lanes += 1
            stray_orders += int(on_lane.sum())
        elif schedule is None:
            return None
        all_series.append(_Series(on_lane, schedule))
    if stray_lanes > _MOST_STRAY_LANES and stray_orders > _MOST_STRAY_SHARE * len(day):
        return None
    return all_series
