"""Takes the waiting out of cycles that have no legs, given the days of a mean round trip."""

import math

import numpy as np

from fleet.arrays import Floats
from fleet.sizing.needs.work.baseline import Baseline
from fleet.sizing.needs.work.cycle_days import Dwell, added_dwell, mean_known, pool_cycles
from fleet.sizing.needs.work.daily import per_day, smoothed
from fleet.sizing.needs.work.hidden_wait import has_only_ship_dates, hidden_wait, recent_rows
from fleet.sizing.needs.work.orders import ship_days
from fleet.sizing.needs.work.pools import Pool

# A gap of so many times its lane's median was a spell in the shop or in storage, and no trip.
_STORED = 3
# Cars wait longer when orders are few. That rise and fall is measured over so many days.
_WAITING_SPELL_DAYS = 29
_LEAST_LEFT = 0.1  # of a round trip, however quick its customer is set to be


def days_seen(baseline: Baseline, dwell: Dwell) -> float:
    """Return the mean cycle, waiting included, of all the pools whose cycles hide the wait."""

    def find() -> float:
        pools = [pool for pool in baseline.pools if hidden_wait(baseline, pool, dwell) == "cycle"]
        by_load = [
            cycles_seen(baseline, pool)[1][pool.lane[recent_rows(baseline, pool)]] for pool in pools
        ]
        return mean_known(np.concatenate([np.zeros(0), *by_load]))

    return baseline.once(("days seen", dwell.basis, dwell.loading_days), find)


def shortened_cycles(
    baseline: Baseline, pool: Pool, dwell: Dwell, round_trip: float
) -> tuple[Floats, Floats]:
    """Return each load's cycle, or NaN, and each lane's mean, scaled to a mean of `round_trip`.

    Long lanes stay long, and trips still vary. A lane of which nothing was seen gets the mean, and
    a new lane keeps the cycle time that it was given.
    """
    cycles, lane_means = cycles_seen(baseline, pool)
    factor = round_trip / days_seen(baseline, dwell)
    lane_means = np.where(np.isnan(lane_means), round_trip, lane_means * factor)
    for number, lane in enumerate(pool.lanes):
        if not lane.shipments and lane.cycle_source != "--cycle-days":
            lane_means[number] = lane.cycle_days["actual"]
    added = np.array([added_dwell(baseline.fleet, lane, dwell)[1] for lane in pool.lanes])
    stretch = np.maximum(1 + added / lane_means, _LEAST_LEFT)
    return cycles * factor * stretch[pool.lane], lane_means * stretch


def cycles_seen(baseline: Baseline, pool: Pool) -> tuple[Floats, Floats]:
    """Return each load's cycle with its waiting, or NaN, and each lane's mean, or NaN."""
    return baseline.once(("cycles seen", pool.name), lambda: _cycles_seen(baseline, pool))


def _cycles_seen(baseline: Baseline, pool: Pool) -> tuple[Floats, Floats]:
    cycles, lane_means = pool_cycles(baseline.fleet, pool, Dwell(), [-math.inf] * len(pool.lanes))
    gaps, recent = _gaps_to_next_load(baseline, pool), recent_rows(baseline, pool)
    for number, lane in enumerate(pool.lanes):
        on_lane = pool.lane == number
        if has_only_ship_dates(lane):
            cycles[on_lane] = gaps[on_lane]
            lane_means[number] = math.nan
        if not np.isnan(cycles[on_lane]).all():
            stored = on_lane & (cycles > _STORED * np.nanmedian(cycles[on_lane]))
            cycles[stored] = math.nan
            lane_means[number] = mean_known(cycles[on_lane])
    cycles = _without_seasons(baseline, pool, cycles / lane_means[pool.lane])
    cycles *= lane_means[pool.lane]
    for number in range(len(pool.lanes)):
        if not math.isnan(mean := mean_known(cycles[recent & (pool.lane == number)])):
            lane_means[number] = mean
    return cycles, lane_means


def _gaps_to_next_load(baseline: Baseline, pool: Pool) -> Floats:
    day, next_trips = baseline.fleet.shipments.day, baseline.next_trip[pool.rows]
    gaps = day[next_trips] - day[pool.rows]
    return np.where((next_trips >= 0) & (gaps > 0), gaps, np.nan)


def _without_seasons(baseline: Baseline, pool: Pool, ratios: Floats) -> Floats:
    """Divide each cycle's ratio to its lane's mean by that of the pool's loads in the same weeks.

    The wait is longest in the slack season. Left in, it would make the busy season's round trips
    look shorter than the mean, just when the cars are needed. The last 12 months keep their level.
    """
    known = ~np.isnan(ratios)
    if not known.any():
        return ratios
    day = ship_days(baseline.fleet, pool, baseline.window)[known].astype(np.int64)
    period = int(day.max()) + _WAITING_SPELL_DAYS  # so that the moving mean does not wrap round
    sums = smoothed(per_day(day.astype(float), period, ratios[known]), _WAITING_SPELL_DAYS)
    loads = smoothed(per_day(day.astype(float), period), _WAITING_SPELL_DAYS)
    level = mean_known(ratios[recent_rows(baseline, pool)])
    levelled = ratios.copy()
    levelled[known] *= loads[day] / sums[day] * (1 if math.isnan(level) else level)
    return levelled
