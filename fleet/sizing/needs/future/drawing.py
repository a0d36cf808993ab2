"""Draws the possible years, or *runs*, on which a pool's fleet sizes are tried.

A run's orders come from the forecast if there is one, and else from the history. Each run then gets
a level of its own, since next year may be busier or slower than the data says. Orders are also
drawn for a warm-up before the year, so that cars are already out when it starts.

A pool is the lanes that use the same cars, and its `Workload` has their orders and *cycles*, the
days for which each order holds a car. The *margin* allows for a year that really differs from the
last, or from the forecast.
"""

import math
import zlib
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fleet.sizing.needs import tuning
from fleet.sizing.needs.future import level
from fleet.sizing.needs.future.around_forecast import around_forecast
from fleet.sizing.needs.future.from_history import DaySpan, DrawnOrders, by_chance, on_schedule
from fleet.sizing.needs.future.replay import replay
from fleet.sizing.needs.serving import Draws
from fleet.sizing.needs.work.cycle_days import mean_known
from fleet.sizing.needs.work.forecast import most_similar_lane
from fleet.sizing.needs.work.orders import Orders, wanted_days
from fleet.sizing.needs.work.round_trip import cycles_with_waiting
from fleet.sizing.needs.work.workload import Workload

_WARM_UP_CYCLES = 2  # of the slowest lane, so that a backlog has time to build
_SAME_WARM_UP = 1.5  # times the cycles as they ran; longer cycles than that get a longer warm-up
_LEAST_GROWTH = -0.99  # at -1 there would be no orders to draw


class _Years(NamedTuple):
    """The orders of every run, before each run is given a level of its own."""

    orders: DrawnOrders
    level_deviation: float  # the standard deviation of that level, around 1


def draw_years(work: Workload) -> Draws:
    """Return the orders of each possible year, with days counted from the year's start."""
    year_start, runs = work.edges[0], work.baseline.runs
    random, for_levels = _pool_generator(work).spawn(2)
    warm_up = _warm_up_days(work)
    span = DaySpan(year_start - warm_up, work.edges[-1])
    # Of a growth of 10.3%, 10% is drawn as more orders, and the rest only lengthens the cycles. A
    # tiny change thus meets the same orders, and cannot go the wrong way by chance.
    drawn_growth = max(round(work.scenario.growth, 2), _LEAST_GROWTH)
    if work.forecast:
        drawn, deviation = _from_forecast(work, drawn_growth, math.ceil(warm_up / 30), random)
    else:
        drawn, deviation = _from_history(work, drawn_growth, span, random)
    # A run's level scales its cycles. Cycles that are 5% longer keep as many cars out as 5% more
    # orders would, and leave the orders' pattern as it is.
    levels = level.draw_factors(min(deviation, tuning.MOST_DOUBT), runs, for_levels)
    cycle = drawn.cycle * levels[drawn.run]
    cycle *= (1 + work.scenario.growth) / (1 + drawn_growth)
    inside = span.holds(drawn.day)
    day = drawn.day[inside] - year_start
    scored = day >= -1e-9  # the warm-up's orders do not count
    return Draws.of(runs, drawn.run[inside], day, cycle[inside], scored)


def draw_replay(work: Workload) -> Draws:
    """Return runs in which the whole history's orders come again on their exact dates."""
    fleet, growth, runs = work.baseline.fleet, work.scenario.growth, work.baseline.runs
    return replay(fleet, work.level_orders, work.cycles, growth, runs, _pool_generator(work))


def _pool_generator(work: Workload) -> np.random.Generator:
    """Return random numbers that depend only on the seed and the pool's name.

    Every scenario and assumption thus meets the same draws, and their differences are not chance.
    """
    name = zlib.crc32(work.pool.name.casefold().encode())
    return np.random.default_rng([int(work.scenario.seed), name])


def _warm_up_days(work: Workload) -> int:
    """Return for how many days before the year orders are drawn: two of the slowest lane's cycles.

    Another length would change every random draw. So the cycles are taken without the user's
    what-ifs, unless those make them over half as long again.
    """
    longest = max(_longest_cycle_as_it_ran(work), work.cycles.means.max() / _SAME_WARM_UP)
    return math.ceil(_WARM_UP_CYCLES * longest)


def _longest_cycle_as_it_ran(work: Workload) -> float:
    """Return the mean cycle of the pool's slowest lane, without the scenario's changes."""
    if work.round_trip:  # the lanes' stated cycle times may come from the scenario's --cycle-days
        return float(
            np.fmax.reduce(cycles_with_waiting(work.baseline, work.pool).lane_means, initial=0)
        )
    cycles = work.baseline.fleet.shipments.cycle
    stated = [lane.cycle_days["actual"] for lane in work.pool.lanes]
    observed = [mean_known(cycles[lane.rows]) for lane in work.pool.lanes]
    return float(np.nanmax(stated + observed))


def _from_history(
    work: Workload, growth: float, span: DaySpan, random: np.random.Generator
) -> _Years:
    """Draw every run's orders from those of the last 12 months."""
    orders, cycles, baseline, margin = work.orders, work.cycles, work.baseline, work.with_margin
    if not len(orders.day):
        return _Years(DrawnOrders(np.zeros(0, np.int64), np.zeros(0), np.zeros(0)), 0)
    if orders.steady or work.replayed:  # a schedule, or the exact history, goes on as it was
        drawn = on_schedule(orders, cycles, growth, baseline.runs, span, random)
        return _Years(drawn, 0 if work.replayed else level.cycle_deviation(cycles, margin))

    earlier = baseline.cached(
        ("earlier", work.pool.name, work.assumptions), lambda: _earlier_years(work)
    )
    # With several years of history, the runs take turns at each year's seasonal shape.
    season_of_run = np.arange(baseline.runs) % len(earlier.seasons)
    pace = earlier.seasons[season_of_run] * (1 + growth)
    drawn = by_chance(orders, work.own_cycles.by_load[orders.past_load], cycles, pace, span, random)
    of_orders = baseline.cached(
        ("order deviation", orders, margin), lambda: level.order_deviation(orders, margin)
    )
    deviation = math.hypot(of_orders, level.cycle_deviation(cycles, margin))
    if margin:
        deviation = level.widened_by_earlier_years(deviation, earlier.changes)
    return _Years(drawn, deviation)


def _earlier_years(work: Workload) -> level.EarlierYears:
    """Compare the history's years, without the lanes that are assumed to have closed or opened."""
    changed_lanes = work.lanes_assumed("silent") | work.lanes_assumed("opened")
    wanted = wanted_days(work.baseline.fleet, work.pool, work.window)
    return level.earlier_years(wanted[~changed_lanes[work.pool.lane]], work.window)


def _from_forecast(
    work: Workload, growth: float, warm_up_months: int, random: np.random.Generator
) -> _Years:
    """Draw every run's orders around the forecast, which each run misses by a factor of its own."""
    error = work.scenario.forecast_error if work.with_margin else 0
    true_level = level.draw_factors(error, work.baseline.runs, random)
    months = range(work.months.start - warm_up_months, work.months.stop)
    is_ahead = np.array(months) >= 0  # months that are past have neither growth nor error
    pace = np.where(is_ahead, true_level[:, None] * (1 + growth), 1)
    history = _orders_that_show_bunching(work)
    drawn = around_forecast(history, work.expected(months), work.cycles, pace, random)
    of_cycles = level.cycle_deviation(work.cycles, work.with_margin)
    return _Years(drawn, math.hypot(of_cycles, level.bunching_deviation(history)))


def _orders_that_show_bunching(work: Workload) -> Orders:
    """Return the pool's own orders, or for a new pool those of the most similar lane's pool."""
    if len(work.pool.rows):
        return work.orders
    similar = most_similar_lane(work.baseline.fleet, work.pool.lanes[0])
    running = [pool for pool in work.baseline.pools if len(pool.rows)]
    with_similar = [pool for pool in running if any(lane is similar for lane in pool.lanes)]
    return replace(work, pool=with_similar[0], assumptions=frozenset()).orders
