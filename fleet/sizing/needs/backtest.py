"""The back-test: sizes the fleet on the earlier part of the history, and replays the rest.

The *split* is the day between the two parts. The result tells the user how the method would have
done on their own orders. A pool is the lanes that use the same cars, and a cycle is the days for
which one load holds a car. Days are counted from the first ship date.
"""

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

# The cars that loaded in this many days before the split are the fleet of that time. Those days'
# orders are replayed too, but not scored, so that cars are already out at the split.
_WARM_UP = 180


@dataclass(frozen=True)
class Backtest:
    """How a fleet that was sized on the earlier history would have served the later orders."""

    split: date  # the first day that was replayed
    cars: int  # the count that the earlier history gave
    service: float  # the share of the replayed orders that those cars shipped on time


def backtest(baseline: Baseline, scenario: Scenario) -> Backtest | None:
    """Size the fleet as of 6 to 12 months ago, and return how it would have fared since.

    Return None with no service level, with under 18 months of dated history, or if cycles include a
    car's wait for an order. A replay would count that wait as work, and call a fleet late that was
    on time.
    """
    fleet, end = baseline.fleet, baseline.window.end
    if not fleet.first_date or end < BACKTEST_FROM or not scenario.service:
        return None
    split = max(YEAR, end - YEAR)
    split_date = fleet.first_date + timedelta(split)
    at_split = replace(
        baseline,
        window=last_year(fleet, split),
        start=month_of(split_date),
        use_forecast=False,
        known_counts={},  # they are for another history
    )
    scenario = replace(scenario.as_it_ran(), future="years")
    cars = on_time = orders = 0
    for pool in _pools_at_split(at_split, baseline.pools):
        model = PoolModel(at_split, pool, scenario)
        assumptions = find_assumptions(model)
        if any(assumption.kind in ("dwell", "cycle") for assumption in assumptions):
            return None  # those are the two kinds of hidden wait
        size = Range(model, assumptions, own=len(pool.cars), used_from_others=0).count
        queue = _replay_since(model, split, baseline.window)
        cars += size
        on_time += int(queue.on_time(in_service(size, scenario.reserve)).sum())
        orders += int(queue.scored.sum())
    return Backtest(split_date, cars, on_time / orders) if orders else None


def _replay_since(model: PoolModel, split: float, history: Window) -> Queue:
    """Queue up a pool's real orders with their own cycles, and score those from the split on."""
    cycles = model.own_cycles.filled(model.pool)
    wanted = wanted_days(model.baseline.fleet, model.pool, history) - split
    replayed = wanted >= -_WARM_UP
    wanted, cycles = wanted[replayed], cycles[replayed]
    draws = Draws.of(1, np.zeros(len(wanted), np.int64), wanted, cycles, scored=wanted >= 0)
    return make_queue(draws, model.scenario)


def _pools_at_split(at_split: Baseline, pools: Sequence[Pool]) -> list[Pool]:
    """Return the pools that have shipped, with no forecast and with the cars of the split's time.

    Each car is in the pool of its last load before the split, if that load was recent.
    """
    fleet, split = at_split.fleet, at_split.window.end
    pools = [_without_forecast(pool) for pool in pools if len(pool.rows)]
    last_load = np.full(len(fleet.cars), split - _WARM_UP)  # by car: the latest day found so far
    home = np.full(len(fleet.cars), -1)  # by car: a position in `pools`
    for number, pool in enumerate(pools):
        day = ship_days(fleet, pool, at_split.window)
        in_other_pools = last_load.copy()
        np.maximum.at(last_load, fleet.shipments.car[pool.rows][day < split], day[day < split])
        home[last_load > in_other_pools] = number
    return [replace(pool, cars=np.flatnonzero(home == number)) for number, pool in enumerate(pools)]


def _without_forecast(pool: Pool) -> Pool:
    return replace(pool, flows=tuple(flow._replace(forecast=()) for flow in pool.flows))
