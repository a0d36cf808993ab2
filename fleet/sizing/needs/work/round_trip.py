"""Takes the waiting out of cycles of which only the total is known, given a mean round trip.

A cycle is the days for which one load holds a car. Measured from one load to the car's next, it
includes the car's wait for an order. The *round trip* is the rest: the days of real work. The user
gives its mean with `--cycle-days`. If cycles average 40 days and the round trip is 30, each cycle
is cut by a quarter. A pool is the lanes that use the same cars.
"""

import math

import numpy as np

from fleet.arrays import Floats
from fleet.sizing.needs.work.baseline import Baseline
from fleet.sizing.needs.work.cycle_days import (
    Dwell,
    PoolCycles,
    added_dwell,
    mean_known,
    whole_history_cycles,
)
from fleet.sizing.needs.work.daily import moving_mean, per_day
from fleet.sizing.needs.work.hidden_wait import has_only_ship_dates, hidden_wait
from fleet.sizing.needs.work.orders import ship_days
from fleet.sizing.needs.work.pools import Pool

# A cycle of over three times its lane's median was a spell in the shop or in storage, and no trip.
_STORED_FROM = 3
# Cars wait longer when orders are few. That rise and fall is measured over about a month.
_WAITING_SPELL_DAYS = 29
# A cut in a customer's days leaves at least this share of the round trip.
_LEAST_SHARE_LEFT = 0.1


def mean_cycle_with_waiting(baseline: Baseline, dwell: Dwell) -> float:
    """Return the fleet's mean cycle in the last 12 months, waiting included and storage left out.

    Only the pools whose cycles hide the wait count. The scenario's `dwell` settings help decide
    which.
    """

    def find() -> float:
        by_load = [np.zeros(0)]
        for pool in baseline.pools:
            if hidden_wait(baseline, pool, dwell) == "cycle":
                lane_means = cycles_with_waiting(baseline, pool).lane_means
                by_load.append(lane_means[pool.lane[baseline.recent_loads(pool)]])
        return mean_known(np.concatenate(by_load))

    return baseline.cached(("days seen", dwell.basis, dwell.loading_days), find)


def shortened_cycles(baseline: Baseline, pool: Pool, dwell: Dwell, round_trip: float) -> PoolCycles:
    """Return a pool's cycles without their waiting, if the fleet's mean trip takes `round_trip`.

    One factor scales all such pools, so long lanes stay long and trips still vary. `dwell` has the
    user's what-if for the days that customers hold a car, which is then added to each lane.
    """
    cycles, lane_means = cycles_with_waiting(baseline, pool)
    factor = round_trip / mean_cycle_with_waiting(baseline, dwell)
    # A lane with no measured cycle, as when none of its cars has loaded again, gets the round trip.
    lane_means = np.where(np.isnan(lane_means), round_trip, lane_means * factor)
    for number, lane in enumerate(pool.lanes):
        # A lane that only the forecast has keeps the cycle time that a table states for it. If its
        # time was only copied from `--cycle-days`, it gets `round_trip` as above.
        if not lane.shipments and lane.cycle_source != "--cycle-days":
            lane_means[number] = lane.cycle_days["actual"]
    added_days = np.array([added_dwell(baseline.fleet, lane, dwell).mean for lane in pool.lanes])
    stretch = np.maximum(1 + added_days / lane_means, _LEAST_SHARE_LEFT)
    return PoolCycles(cycles * factor * stretch[pool.lane], lane_means * stretch)


def cycles_with_waiting(baseline: Baseline, pool: Pool) -> PoolCycles:
    """Return a pool's cycles with their waiting, but without storage and the waiting's seasons.

    A lane's mean is that of the last 12 months, else of the whole history, else NaN.
    """

    def find() -> PoolCycles:
        cycles, lane_means = _cycles_without_storage(baseline, pool)
        ratios = _without_seasons(baseline, pool, cycles / lane_means[pool.lane])
        cycles = ratios * lane_means[pool.lane]
        recent = baseline.recent_loads(pool)
        for number in range(len(pool.lanes)):
            recent_mean = mean_known(cycles[recent & (pool.lane == number)])
            if not math.isnan(recent_mean):
                lane_means[number] = recent_mean
        return PoolCycles(cycles, lane_means)

    return baseline.cached(("cycles seen", pool.name), find)


def _cycles_without_storage(baseline: Baseline, pool: Pool) -> PoolCycles:
    """Return a pool's cycles, with NaN for any so long that the car was in the shop or stored.

    On a lane with only ship dates, a load's cycle is the gap to the car's next load.
    """
    cycles, lane_means = whole_history_cycles(baseline.fleet, pool)
    gaps = _gaps_to_next_load(baseline, pool)
    for number, lane in enumerate(pool.lanes):
        on_lane = pool.lane == number
        if has_only_ship_dates(lane):
            cycles[on_lane] = gaps[on_lane]
            lane_means[number] = math.nan
        if not np.isnan(cycles[on_lane]).all():
            stored = on_lane & (cycles > _STORED_FROM * np.nanmedian(cycles[on_lane]))
            cycles[stored] = math.nan
            lane_means[number] = mean_known(cycles[on_lane])
    return PoolCycles(cycles, lane_means)


def _gaps_to_next_load(baseline: Baseline, pool: Pool) -> Floats:
    """Return the days from each of the pool's loads to the same car's next, or NaN."""
    day, next_trips = baseline.fleet.shipments.day, baseline.next_trip[pool.rows]
    gaps = day[next_trips] - day[pool.rows]
    return np.where((next_trips >= 0) & (gaps > 0), gaps, np.nan)


def _without_seasons(baseline: Baseline, pool: Pool, ratios: Floats) -> Floats:
    """Take the seasons out of `ratios`, which has each load's cycle over its lane's mean.

    Each is divided by the mean ratio of the pool's loads in the month around it. The wait is
    longest in the slack season. Left in, it would make the busy season's round trips look shorter
    than the mean, just when the cars are needed. The last 12 months keep their level.
    """
    known = ~np.isnan(ratios)
    if not known.any():
        return ratios
    # Every load has a day here. The window only serves to date those that lack one.
    day = ship_days(baseline.fleet, pool, baseline.window)[known]
    # A moving mean wraps round, so empty days are added to keep the history's two ends apart.
    days_in_all = int(day.max()) + _WAITING_SPELL_DAYS
    ratios_a_day = moving_mean(per_day(day, days_in_all, ratios[known]), _WAITING_SPELL_DAYS)
    loads_a_day = moving_mean(per_day(day, days_in_all), _WAITING_SPELL_DAYS)
    level = mean_known(ratios[baseline.recent_loads(pool)])
    if math.isnan(level):
        level = 1
    position = day.astype(np.int64)  # by load, in the daily arrays
    levelled = ratios.copy()
    levelled[known] *= loads_a_day[position] / ratios_a_day[position] * level
    return levelled
