"""Sizes on the earlier part of the history, and replays the rest as it happened."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from fleet.months import month_of
from fleet.sizing.needs.doubts import find_assumptions
from fleet.sizing.needs.need_range import Range
from fleet.sizing.needs.pool_model import PoolModel, make_queue
from fleet.sizing.needs.queueing import Queue
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.serving import Draws
from fleet.sizing.needs.tuning import BACKTEST_FROM, YEAR
from fleet.sizing.needs.work.baseline import Baseline
from fleet.sizing.needs.work.orders import Window, last_year, ship_days, wanted_days
from fleet.sizing.needs.work.pools import Pool, in_service

_WARM_UP = 180  # days before the split; the cars that loaded in them are the fleet of that time


@dataclass(frozen=True)
class Backtest:
    split: date  # the first day that was replayed
    cars: int
    service: float


def backtest(baseline: Baseline, scenario: Scenario) -> Backtest | None:
    """Size the fleet as of a year ago, and return how it would have fared since.

    There is no test on under 18 months, nor on cycles that hold waiting: a replay would count the
    waiting as work, and call a fleet late that was on time.
    """
    fleet, end = baseline.fleet, baseline.window.end
    if not fleet.first_date or end < BACKTEST_FROM or not scenario.service:
        return None
    split = max(YEAR, end - YEAR)
    day = fleet.first_date + timedelta(split)
    then = replace(
        baseline, window=last_year(fleet, split), start=month_of(day), use_forecast=False
    )
    scenario = replace(scenario.as_it_ran(), future="years")
    cars = on_time = orders = 0
    for pool in _as_they_were(then, baseline.pools):
        model = PoolModel(then, pool, scenario)
        assumptions = find_assumptions(model)
        if any(assumption.kind in ("dwell", "cycle") for assumption in assumptions):
            return None
        size = Range(model, assumptions, len(pool.cars), borrows=0).count
        queue = _replay_since(model, split, baseline.window)
        cars += size
        on_time += int(queue.on_time(in_service(size, scenario.reserve)).sum())
        orders += int(queue.scored.sum())
    return Backtest(day, cars, on_time / orders) if orders else None


def _replay_since(model: PoolModel, split: float, history: Window) -> Queue:
    """Queue up a pool's real orders from the split on, each with its own cycle."""
    cycles, lane_means = model.own_cycles
    cycles = np.where(np.isnan(cycles), lane_means[model.pool.lane], cycles)
    wanted = wanted_days(model.baseline.fleet, model.pool, history) - split
    replayed = wanted >= -_WARM_UP
    wanted, cycles = wanted[replayed], cycles[replayed]
    draws = Draws.of(1, np.zeros(len(wanted), np.int64), wanted, cycles, scored=wanted >= 0)
    return make_queue(draws, model.scenario)


def _as_they_were(then: Baseline, pools: Sequence[Pool]) -> list[Pool]:
    """Each car is in the pool of its last load before the split."""
    ships, split = then.fleet.shipments, then.window.end
    pools = [
        replace(pool, flows=tuple(f._replace(forecast=()) for f in pool.flows))
        for pool in pools
        if len(pool.rows)
    ]
    latest, home = (
        np.full(len(then.fleet.cars), split - _WARM_UP),
        np.full(len(then.fleet.cars), -1),
    )
    for at, pool in enumerate(pools):
        day, before = ship_days(then.fleet, pool, then.window), latest.copy()
        np.maximum.at(latest, ships.car[pool.rows][day < split], day[day < split])
        home[latest > before] = at
    return [replace(pool, cars=np.flatnonzero(home == at)) for at, pool in enumerate(pools)]
