"""`simulate`: the cars that each pool needs to ship on time."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.findings import Finding, by_level
from fleet.model import Fleet, Progress, no_progress
from fleet.months import iso_month
from fleet.options.option import Choices, choose
from fleet.options.sizing import TIMING
from fleet.sizing.needs.backtest import Backtest
from fleet.sizing.needs.needs import Grounds, Needs, find_needs, require_dates
from fleet.sizing.needs.pool_need import Need
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.tuning import TICKS
from fleet.sizing.needs.work.pools import in_service, whole_cars, with_reserve
from fleet.sizing.simulation.curves import CurvePoint, service_curve

if TYPE_CHECKING:
    import pandas as pd

_TRADE_OFF = (0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.925, 0.95, 0.97, 0.98, 0.99, 0.995, 0.999)


@dataclass(frozen=True)
class MonthNeed:
    month: str  # as 2027-01
    loads: float
    cars_needed: int


@dataclass(frozen=True)
class PoolSimulation:
    """Where the history cannot tell, the shares on time and the curve are those of the high end."""

    pool: str
    lanes: tuple[str, ...]
    orders: int  # of a mean run, in a year or in the period if that is shorter
    cars_now: int
    service_now: float  # with the cars now, less the reserve
    level_minimum: int  # if orders came evenly
    busiest_quarter: int  # if they came evenly at the pace of the busiest 91 days
    peak: int  # in use at once if no order waited, as the mean of the runs
    cars_needed: int
    service: float  # with the cars needed, less the reserve
    curve: tuple[CurvePoint, ...] = field(repr=False)
    cars_low: int | None  # None where the history gives no low end
    cars_high: int
    months: tuple[MonthNeed, ...] = field(repr=False)


@dataclass(frozen=True)
class Alternative:
    basis: str
    full_loads: bool
    cars_needed: int
    yearly_cost: float | None  # at the fleet's mean monthly cost


@dataclass(frozen=True)
class Simulation:
    fleet: Fleet
    scenario: Scenario
    runs: int
    cars_now: int  # with those that are in no pool
    cars_needed: int
    service_now: float
    service: float
    pools: tuple[PoolSimulation, ...] = field(repr=False)
    alternatives: tuple[Alternative, ...] = field(repr=False)
    # The cars, reserve included, with which every pool reaches each service level.
    trade_off: tuple[tuple[int, float], ...] = field(repr=False)
    cars_in_use: tuple[float, ...] = field(repr=False)  # each day, if no order waited
    findings: tuple[Finding, ...] = field(repr=False)
    choices: Choices = field(repr=False)
    cars_low: int | None
    cars_high: int
    standby: int  # spare cars to hold until a lane's future is known
    months: tuple[MonthNeed, ...] = field(repr=False)
    grounds: Grounds = field(repr=False)

    @property
    def backtest(self) -> Backtest | None:
        return self.grounds.backtest

    def to_frame(self) -> pd.DataFrame:
        """A row for each pool."""
        import pandas as pd

        return pd.DataFrame(map(vars, self.pools)).drop(columns=["curve", "months"])


def simulate(
    fleet: Fleet,
    *,
    basis: str | None = None,
    pool: str | None = None,
    service: float | None = None,
    grace: float | None = None,
    growth: float | None = None,
    reserve: float | None = None,
    full_loads: bool | None = None,
    seed: int | None = None,
    loading_days: float | None = None,
    future: str | None = None,
    forecast_error: float | None = None,
    progress: Progress = no_progress,
) -> Simulation:
    """Size each pool for the service level over many possible years.

    An option that is None comes from the workbook's Settings, else from its default.
    """
    choices = choose(TIMING, locals(), fleet.source.settings)
    scenario = Scenario.chosen(choices)
    require_dates(fleet, "use fleet analyze, which needs none")
    needs = find_needs(fleet, scenario, progress)
    ahead = fleet.forecast.months if fleet.forecast and needs.setting.use_forecast else 12
    cars, _, loads = needs.by_month(max(12, ahead), progress)
    pools: list[PoolSimulation] = []
    for at, need in enumerate(needs.pools):
        progress("Drawing curves", at, len(needs.pools))
        pools.append(_study(need, _months(needs, cars[at], loads[at])))
    weights = [each.orders + 1e-9 for each in pools]
    lows = [each.cars_low for each in pools]
    return Simulation(
        fleet=fleet,
        scenario=scenario,
        runs=needs.setting.runs,
        cars_now=needs.cars_now,
        cars_needed=needs.cars,
        service_now=float(np.average([each.service_now for each in pools], weights=weights)),
        service=float(np.average([each.service for each in pools], weights=weights)),
        pools=tuple(pools),
        alternatives=tuple(
            Alternative(name, full, total, fleet.yearly_cost(total))
            for name in ("actual", "recommended", "optimal")
            for full in (False, True)
            for total in [
                needs.cars_under(replace(scenario, basis=name, full_loads=full), progress)
            ]
        ),
        trade_off=_trade_off(pools, scenario),
        cars_in_use=tuple(np.sum([_daily_use(need) for need in needs.pools], axis=0).tolist()),
        findings=by_level([*needs.findings(), *fleet.findings]),
        choices=choices,
        cars_low=None if None in lows else sum(low or 0 for low in lows),
        cars_high=sum(each.cars_high for each in pools),
        standby=sum(need.standby for need in needs.pools),
        months=_months(needs, cars.sum(axis=0), loads.sum(axis=0)),
        grounds=needs.grounds(progress),
    )


def _months(needs: Needs, cars: Ints, loads: Floats) -> tuple[MonthNeed, ...]:
    return tuple(
        MonthNeed(iso_month(month), round(float(loads[at]), 1), int(cars[at]))
        for at, month in enumerate(range(needs.setting.start, needs.setting.start + len(cars)))
    )


def _study(need: Need, months: tuple[MonthNeed, ...]) -> PoolSimulation:
    demand, queue = need.high_demand, need.high_demand.queue
    now, needed = (
        in_service(cars, need.scenario.reserve) for cars in (len(need.pool.cars), need.cars)
    )
    ahead = demand.forecast or demand.replayed
    years = 1 if ahead else demand.setting.window.period / np.ptp(demand.setting.edges(0, 12))
    curve = service_curve(queue, len(demand.setting.fleet.shipments), demand.cars, {now, needed})
    return PoolSimulation(
        pool=need.pool.name,
        lanes=tuple(lane.name for lane in need.pool.lanes),
        orders=round(queue.scored.mean() * min(1, years)),
        cars_now=len(need.pool.cars),
        service_now=queue.share(now),
        level_minimum=need.level,
        busiest_quarter=max(demand.level, whole_cars(demand.busiest_load())),
        peak=math.ceil((queue.cars_out(0) * queue.draws.scored).max(axis=1).mean()),
        cars_needed=need.cars,
        service=queue.share(needed),
        curve=curve,
        cars_low=need.cars_low,
        cars_high=need.cars_high,
        months=months,
    )


def _daily_use(need: Need) -> Floats:
    setting, replayed = need.high_demand.setting, need.high_demand.replayed
    days = setting.fleet.repeat_days if replayed else int(np.ptp(setting.edges(0, 12)))
    return np.asarray(need.high_demand.queue.in_use(TICKS * np.arange(days)).mean(axis=0))


def _trade_off(
    pools: Sequence[PoolSimulation], scenario: Scenario
) -> tuple[tuple[int, float], ...]:
    def cars(pool: PoolSimulation, level: float) -> int:
        enough = next((point.cars for point in pool.curve if point.service >= level), 0)
        return with_reserve(enough, scenario.reserve)

    levels = sorted(level for level in {*_TRADE_OFF, scenario.service} if level >= _TRADE_OFF[0])
    return tuple(
        sorted({sum(cars(pool, level) for pool in pools): level for level in levels}.items())
    )
