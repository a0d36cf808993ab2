"""Draws a pool's possible years, or *runs*, around a forecast.

The forecast gives each month's loads, and the history gives the way in which orders bunch. The
history's orders are put on an *order clock*, which advances by one for each order expected. That
takes their season out. Weeks of them are drawn at random, and put back on the calendar by the
forecast's own order clock. If the forecast has 10 loads in January and 30 in February, time 5 on
that clock is the middle of January, and time 25 the middle of February.

A pool is the lanes that use the same cars, and a cycle is the days for which an order holds a car.
Orders are `steady` if they keep a schedule.
"""

from typing import NamedTuple

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.sizing.needs.future.from_history import DrawnOrders
from fleet.sizing.needs.work.cycle_sample import CycleSample
from fleet.sizing.needs.work.daily import moving_mean, per_day
from fleet.sizing.needs.work.forecast import ExpectedLoads
from fleet.sizing.needs.work.orders import Orders

# The pace around an order is measured over this many weeks, or this many order dates if that is
# longer. Over a still longer time, a sharp season would be mistaken for bunching.
_PACE_WEEKS, _PACE_DATES = 4, 16
_LONGEST_GAP = 8  # times the mean of the gaps near it; a longer one is a season's end, not chance
_LONGEST_USUAL_GAP = 14  # days; a longer pause does not make the working weeks any thinner
_FEWEST_DATES = 10  # to show the bunching; with fewer, orders are taken to come at random
_RANDOM_DATES = 1000  # made up for such orders: enough that their gaps are a fair sample
_SEASON_SHIFT = 45  # days by which a slow spell may come earlier or later
_GOLDEN = (5**0.5 - 1) / 2  # its multiples spread most evenly between 0 and 1
_TINY = 1e-9  # against float noise, and division by 0


class _Rhythm(NamedTuple):
    """The way in which a pool's orders bunch, with their season taken out."""

    sizes: Ints  # by order date: its loads
    gaps: Floats  # by order date: the time to the next, on the order clock
    dates_a_week: int  # this many order dates in a row are drawn together


def around_forecast(
    history: Orders,
    expected: ExpectedLoads,
    cycles: CycleSample,
    pace: Floats,
    random: np.random.Generator,
) -> DrawnOrders:
    """Draw orders that follow the expected loads, and bunch as those of `history` do.

    `pace` is a factor on the expected loads, by run and month.
    """
    runs, monthly = len(pace), expected.loads.sum(axis=0)
    # By run, the order clock at the start of each month and at the end of the last.
    clocks = np.column_stack([np.zeros(runs), np.cumsum(monthly * pace, axis=1)])
    for_orders, for_lanes, for_cycles = random.spawn(3)
    run, time = _draw_order_times(history, clocks[:, -1], for_orders)

    # Turn each order's time on the clock into a day of the calendar.
    month = _search_rows(clocks[:, 1:], run, time + _TINY)
    month_length = np.maximum(np.diff(clocks), _TINY)
    share_of_month = (time - _cells(clocks, run, month)) / _cells(month_length, run, month)
    day = expected.edges[month] + share_of_month * np.diff(expected.edges)[month]

    # Give each order a lane, by the lanes' shares of its month. Random numbers go by an order's
    # rank in its run, so that it keeps them at any pace.
    first_of_run = run.searchsorted(np.arange(runs))
    rank = np.arange(len(run)) - first_of_run[run]
    by_rank_and_run = (rank.max(initial=0) + 1, runs)
    if history.steady:
        lane_chance = (rank + run) * _GOLDEN % 1  # the lanes alternate evenly
    else:
        lane_chance = _cells(for_lanes.random(by_rank_and_run), rank, run)
    lane_shares = np.cumsum(expected.loads, axis=0) / np.maximum(monthly, _TINY)
    lane = _search_rows(lane_shares.T, month, lane_chance)

    # Give each order one of its lane's past cycles, from about the same time of year.
    shift = random.integers(-_SEASON_SHIFT, _SEASON_SHIFT + 1, runs)
    cycle_chance = _cells(for_cycles.random(by_rank_and_run), rank, run)
    return DrawnOrders(run, day, cycles.draw_near(lane, day + shift[run], cycle_chance))


def _cells(table: Floats, row: Ints, column: Ints) -> Floats:
    """Return `table[row, column]`, which numpy takes several times as long to look up."""
    return np.asarray(table.take(row * table.shape[1] + column))


def _search_rows(table: Floats, row: Ints, value: Floats) -> Ints:
    """Return for each value the first column in its row of `table` that is greater, else the last.

    Each row must rise. The rows are laid end to end, so that one search serves all the values.
    """
    row_offset, columns = table.max() + 1, table.shape[1]
    line = (table + row_offset * np.arange(len(table))[:, None]).ravel()
    column = line.searchsorted(value + row_offset * row, "right") - row * columns
    return np.asarray(np.minimum(column, columns - 1))


def _draw_order_times(
    history: Orders, ends: Floats, random: np.random.Generator
) -> tuple[Ints, Floats]:
    """Return each drawn order's run, and its time on the order clock. Each run stops at `ends`."""
    sizes, gaps, dates_a_week = _find_rhythm(history, random)
    runs = len(ends)
    # More order dates than the longest run can use: a fifth over, and six standard deviations.
    plenty = int(1.2 * ends.max() / sizes.mean() + 6 * np.sqrt(ends.max())) + 2 * dates_a_week
    if history.steady:  # every run goes through the schedule in order, from time 0
        dates = np.tile(np.arange(plenty), (runs, 1))
        share_of_gap_before = 0.0
    else:  # each run strings random weeks together, with each date in the middle of its gap
        chance = random.random((plenty // dates_a_week, runs)).T
        week_starts = (chance * len(sizes)).astype(np.int64)
        dates = week_starts[:, :, None] + np.arange(dates_a_week)
        share_of_gap_before = 0.5
    dates = dates.reshape(runs, -1) % len(sizes)  # by run: positions in the rhythm
    drawn_gaps = gaps[dates]
    times = np.cumsum(drawn_gaps, axis=1) - drawn_gaps * (1 - share_of_gap_before)
    loads = np.where(times < ends[:, None] - _TINY, sizes[dates], 0)
    return np.repeat(np.arange(runs), loads.sum(axis=1)), np.repeat(times, loads.ravel())


def _find_rhythm(orders: Orders, random: np.random.Generator) -> _Rhythm:
    """Return the rhythm of the orders: even on a schedule, random if too few show one."""
    dates, sizes = np.unique(orders.day, return_counts=True)
    if orders.steady:
        ships_daily = len(dates) > 1 and np.median(np.diff(dates)) == 1
        if ships_daily:  # loads that leave every day are no batches
            sizes = np.ones(1, np.int64)
        return _Rhythm(sizes, sizes.astype(float), 1)
    if len(dates) < _FEWEST_DATES:
        sizes = np.resize(sizes if len(sizes) else 1, _RANDOM_DATES)
        gaps = random.exponential(size=len(sizes))
        return _Rhythm(sizes, gaps * sizes.sum() / gaps.sum(), 1)
    return _observed_rhythm(per_day(orders.day, orders.period))


def _observed_rhythm(daily: Floats) -> _Rhythm:
    """Return the rhythm of these daily orders, with each gap measured at the pace around it."""
    dates = np.flatnonzero(daily)
    loads = daily[dates]
    gap_days = np.diff(dates, append=dates[0] + len(daily)).astype(float)
    dates_a_week = 7 / np.mean(np.minimum(gap_days, _LONGEST_USUAL_GAP))
    neighbours = max(_PACE_DATES, round(_PACE_WEEKS * dates_a_week))
    off_season = gap_days > _LONGEST_GAP * _mean_of_neighbours(gap_days, neighbours)
    gap_days = np.where(off_season, np.median(gap_days), gap_days)
    # Days times the local loads a day gives time on the order clock. It must add up to the loads.
    loads_near = _mean_of_neighbours(loads, neighbours)
    gaps = gap_days * loads_near / _mean_of_neighbours(gap_days, neighbours)
    gaps = gaps * loads.sum() / gaps.sum()
    return _Rhythm(loads.astype(np.int64), gaps, max(1, round(dates_a_week)))


def _mean_of_neighbours(values: Floats, neighbours: int) -> Floats:
    """Return the mean of about `neighbours` values around each value.

    The value itself is left out, since a long gap that counted itself would explain itself away.
    """
    width = min(neighbours, len(values) - 1) // 2 * 2 + 1
    return (moving_mean(values, width) * width - values) / (width - 1)
