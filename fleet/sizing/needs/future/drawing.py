"""Chooses how a pool's years are drawn, and gives each year a level of its own."""

import math
import zlib
from dataclasses import replace

import numpy as np

from fleet.sizing.needs import tuning
from fleet.sizing.needs.future import level
from fleet.sizing.needs.future.around_forecast import around_forecast
from fleet.sizing.needs.future.from_history import Drawn, Stretch, by_chance, on_schedule
from fleet.sizing.needs.future.replay import replay
from fleet.sizing.needs.serving import Draws
from fleet.sizing.needs.work.cycle_days import mean_known
from fleet.sizing.needs.work.forecast import like_lane
from fleet.sizing.needs.work.orders import Orders, wanted_days
from fleet.sizing.needs.work.round_trip import cycles_seen
from fleet.sizing.needs.work.workload import Workload

_WARM_UP = 2  # times the longest lane's cycle, so that a backlog has time to build
_LONGER = 1.5  # times the cycles as they ran


def draw_years(work: Workload) -> Draws:
    edges, runs = work.edges, work.baseline.runs
    random, for_levels = _random(work).spawn(2)
    # By the cycles as they ran, while that is enough, so that another dwell meets the same orders.
    longest = max(_longest_cycle(work), work.cycles.means.max() / _LONGER)
    warm_up = math.ceil(_WARM_UP * longest)
    stretch = Stretch(edges[0] - warm_up, edges[-1])
    # Whole percents make other orders. The rest only stretches the cycles, so that a tiny change
    # cannot go the wrong way by chance.
    growth = max(round(work.scenario.growth, 2), -0.99)
    if work.forecast:
        drawn, doubt = _from_forecast(work, growth, math.ceil(warm_up / 30), random)
    else:
        drawn, doubt = _from_history(work, growth, stretch, random)
    # Longer cycles stand for more orders too, which keeps the orders' pattern as it is.
    days = drawn.days * level.factors(min(doubt, tuning.MOST_DOUBT), runs, for_levels)[drawn.run]
    days *= (1 + work.scenario.growth) / (1 + growth)
    inside = (drawn.day >= stretch.first) & (drawn.day < stretch.end)
    day = drawn.day[inside] - edges[0]
    return Draws.of(runs, drawn.run[inside], day, days[inside], day >= -1e-9)


def _longest_cycle(work: Workload) -> float:
    """Return the mean cycle of the pool's slowest lane, as it ran."""
    if work.round_trip:  # the lanes' own cycle times may be this very figure
        return float(np.fmax.reduce(cycles_seen(work.baseline, work.pool)[1], initial=0))
    cycles = work.baseline.fleet.shipments.cycle
    means = [(lane.cycle_days["actual"], mean_known(cycles[lane.rows])) for lane in work.pool.lanes]
    return float(np.nanmax(means))


def draw_replay(work: Workload) -> Draws:
    fleet, growth, runs = work.baseline.fleet, work.scenario.growth, work.baseline.runs
    return replay(fleet, work.level_orders, work.cycles, growth, runs, _random(work))


def _random(work: Workload) -> np.random.Generator:
    """The same for every set of assumptions, so that their differences are not chance."""
    name = zlib.crc32(work.pool.name.casefold().encode())
    return np.random.default_rng([int(work.scenario.seed), name])


def _from_history(
    work: Workload, growth: float, stretch: Stretch, random: np.random.Generator
) -> tuple[Drawn, float]:
    """The orders, and the doubt about their level."""
    orders, cycles, baseline = work.orders, work.cycles, work.baseline
    if not len(orders.day):
        return Drawn(np.zeros(0, np.int64), np.zeros(0), np.zeros(0)), 0
    if orders.steady or work.replayed:
        drawn = on_schedule(orders, cycles, growth, baseline.runs, stretch, random)
        return drawn, 0 if work.replayed else level.cycle_doubt(cycles, work.with_margin)
    earlier = baseline.once(
        ("earlier", work.pool.name, work.assumptions), lambda: _earlier_years(work)
    )
    pace = earlier.seasons[np.arange(baseline.runs) % len(earlier.seasons)] * (1 + growth)
    drawn = by_chance(orders, work.own_cycles[0][orders.at], cycles, pace, stretch, random)
    margin = work.with_margin
    of_orders = baseline.once(("doubt", orders, margin), lambda: level.order_doubt(orders, margin))
    doubt = math.hypot(of_orders, level.cycle_doubt(cycles, margin))
    if margin:
        doubt = level.with_earlier_years(doubt, earlier.changes)
    return drawn, doubt


def _earlier_years(work: Workload) -> level.EarlierYears:
    lasting = ~(work.lanes_in("silent") | work.lanes_in("opened"))[work.pool.lane]
    wanted = wanted_days(work.baseline.fleet, work.pool, work.window)
    return level.earlier_years(wanted[lasting], work.window)


def _from_forecast(
    work: Workload, growth: float, before: int, random: np.random.Generator
) -> tuple[Drawn, float]:
    error = work.scenario.forecast_error if work.with_margin else 0
    true_level = level.factors(error, work.baseline.runs, random)
    months, bunching = range(work.months.start - before, work.months.stop), _bunching(work)
    pace = np.where(np.array(months) >= 0, true_level[:, None] * (1 + growth), 1)
    drawn = around_forecast(bunching, work.expected(months), work.cycles, pace, random)
    of_cycles = level.cycle_doubt(work.cycles, work.with_margin)
    return drawn, math.hypot(of_cycles, level.bunching_doubt(bunching))


def _bunching(work: Workload) -> Orders:
    """The pool's own orders, or for a new pool, those of the pool of a like lane."""
    if len(work.pool.rows):
        return work.orders
    like = like_lane(work.baseline.fleet, work.pool.lanes[0])
    pool = next(
        each
        for each in work.baseline.pools
        if len(each.rows) and any(like is lane for lane in each.lanes)
    )
    return replace(work, pool=pool, assumptions=frozenset()).orders
