"""Possible years around a forecast. It gives each month's loads; the history gives the bunching.

The history's orders are put on a clock that ticks once for each order expected, which takes their
season out. Weeks of them are drawn at random, and put back on the calendar by the forecast's clock.
"""

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.sizing.needs.future.from_history import Drawn
from fleet.sizing.needs.work.cycle_days import Observed
from fleet.sizing.needs.work.daily import per_day, smoothed
from fleet.sizing.needs.work.forecast import Expected
from fleet.sizing.needs.work.orders import Orders

# The least that a local pace is measured over. More would take a sharp season for bunching.
_PACE_WEEKS, _PACE_DATES = 4, 16
_LONGEST_GAP = 8  # times its neighbours; a longer one is a season's end, not chance
_FEWEST_DATES = 10  # to show the bunching; with fewer, orders are taken to come at random
_SEASON_SHIFT = 45  # days by which a slow spell may come earlier or later
_GOLDEN = (5**0.5 - 1) / 2  # its multiples spread most evenly between 0 and 1


def around_forecast(
    bunching: Orders,
    expected: Expected,
    cycles: Observed,
    pace: Floats,
    random: np.random.Generator,
) -> Drawn:
    """`pace` is by run and month: 1 is as forecast."""
    runs, monthly = len(pace), expected.loads.sum(axis=0)
    clocks = np.column_stack([np.zeros(runs), np.cumsum(monthly * pace, axis=1)])
    for_orders, for_lanes, for_cycles = random.spawn(3)
    run, tick = _order_ticks(bunching, clocks[:, -1], for_orders)
    # Chances go by an order's place in its run, so that it keeps them at any pace.
    place = np.arange(len(run)) - run.searchsorted(run)
    table = (place.max(initial=0) + 1, runs)
    month = _search_rows(clocks[:, 1:], run, tick + 1e-9)
    through = (tick - clocks[run, month]) / np.maximum(np.diff(clocks)[run, month], 1e-9)
    day = expected.edges[month] + through * np.diff(expected.edges)[month]
    chance = (place + run) * _GOLDEN % 1 if bunching.steady else for_lanes.random(table)[place, run]
    lane_shares = np.cumsum(expected.loads, axis=0) / np.maximum(monthly, 1e-9)
    lane = _search_rows(lane_shares.T, month, chance)
    shift = random.integers(-_SEASON_SHIFT, _SEASON_SHIFT + 1, runs)
    return Drawn(
        run, day, cycles.near(lane, day + shift[run], for_cycles.random(table)[place, run])
    )


def _search_rows(ends: Floats, row: Ints, value: Floats) -> Ints:
    """The first column of its row that each value is below. Rows are laid end to end for it."""
    apart, columns = ends.max() + 1, ends.shape[1]
    line = (ends + apart * np.arange(len(ends))[:, None]).ravel()
    found = line.searchsorted(value + apart * row, "right") - row * columns
    return np.asarray(np.minimum(found, columns - 1))


def _order_ticks(
    bunching: Orders, ends: Floats, random: np.random.Generator
) -> tuple[Ints, Floats]:
    """Each order's run, and its time on a clock that ticks once for each order expected."""
    sizes, gaps, week = _rhythm(bunching, random)
    plenty = int(1.2 * ends.max() / sizes.mean() + 6 * np.sqrt(ends.max())) + 2 * week
    if bunching.steady:
        assumption = np.tile(np.arange(plenty), (len(ends), 1))
    else:
        weeks = (random.random((plenty // week, len(ends))).T * len(sizes)).astype(np.int64)
        assumption = weeks[:, :, None] + np.arange(week)
    assumption = assumption.reshape(len(ends), -1) % len(sizes)
    ticks = np.cumsum(gaps[assumption], axis=1) - gaps[assumption] * (1 if bunching.steady else 0.5)
    run, at = np.nonzero(ticks < ends[:, None] - 1e-9)
    loads = sizes[assumption[run, at]]
    return np.repeat(run, loads), np.repeat(ticks[run, at], loads)


def _rhythm(orders: Orders, random: np.random.Generator) -> tuple[Ints, Floats, int]:
    """The loads of each order date, the loads expected until the next, and the dates in a week."""
    dates, sizes = np.unique(orders.day, return_counts=True)
    if orders.steady:
        daily = np.median(np.diff(dates)) == 1 if len(dates) > 1 else False
        sizes = np.ones(1, np.int64) if daily else sizes
        return sizes, sizes.astype(float), 1
    if len(dates) < _FEWEST_DATES:
        sizes = np.resize(sizes if len(sizes) else 1, 1000)
        gaps = random.exponential(size=len(sizes))
        return sizes, gaps * sizes.sum() / gaps.sum(), 1
    daily = per_day(orders.day, orders.period)
    busy = np.flatnonzero(daily)
    loads, days = daily[busy], np.diff(busy, append=busy[0] + len(daily)).astype(float)
    a_week = 7 / np.mean(np.minimum(days, 14))
    near = max(_PACE_DATES, round(_PACE_WEEKS * a_week))
    days = np.where(days > _LONGEST_GAP * _around(days, near), np.median(days), days)
    gaps = days * _around(loads, near) / _around(days, near)
    return loads.astype(np.int64), gaps * loads.sum() / gaps.sum(), max(1, round(a_week))


def _around(values: Floats, near: int) -> Floats:
    """The mean of so many neighbours. A long gap that counted itself would explain itself away."""
    width = min(near, len(values) - 1) // 2 * 2 + 1
    return (smoothed(values, width) * width - values) / (width - 1)
