"""Sizes on the earlier part of the history, and replays the rest as it happened."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from fleet.arrays import Ints
from fleet.months import month_of
from fleet.sizing.needs.doubts import find_turns
from fleet.sizing.needs.pool_need import Range
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.serving import Draws
from fleet.sizing.needs.trial import Trial, make_queue
from fleet.sizing.needs.tuning import BACKTEST_FROM, YEAR
from fleet.sizing.needs.work.baseline import Baseline
from fleet.sizing.needs.work.orders import last_year, ship_days, wanted_days
from fleet.sizing.needs.work.pools import Pool, in_service

_WARM_UP = 180  # days before the split; the cars that loaded in them are the fleet of that time


@dataclass(frozen=True)
class Backtest:
    split: date  # the first day that was replayed
    cars: int
    service: float


def backtest(baseline: Baseline, scenario: Scenario, next_trip: Ints) -> Backtest | None:
    fleet, end = baseline.fleet, baseline.window.end
    if not fleet.first_date or end < BACKTEST_FROM or not scenario.service:
        return None
    pools, split = baseline.pools, max(YEAR, end - YEAR)
    day = fleet.first_date + timedelta(split)
    then = Baseline(
        fleet, last_year(fleet, split), baseline.runs, month_of(day), False, tuple(pools)
    )
    scenario = replace(scenario.as_it_ran(), future="years")
    cars = on_time = orders = 0
    for pool in _as_they_were(then, pools):
        plain = Trial(then, pool, scenario)
        counts = Range(plain, find_turns(plain, next_trip), len(pool.cars), borrows=0)
        size = counts.pick()
        hidden = frozenset(turn for turn in counts.turns if turn.kind == "dwell")
        own, means = replace(plain, turns=hidden).own_cycles
        wanted = wanted_days(fleet, pool, baseline.window) - split
        late = wanted >= -_WARM_UP
        days = np.where(np.isnan(own), means[pool.lane], own)[late]
        draws = Draws.of(1, np.zeros(len(days), np.int64), wanted[late], days, wanted[late] >= 0)
        queue = make_queue(draws, scenario)
        on_time += int(queue.on_time(in_service(size, scenario.reserve)).sum())
        cars, orders = cars + size, orders + int(queue.scored.sum())
    return Backtest(day, cars, on_time / orders) if orders else None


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
