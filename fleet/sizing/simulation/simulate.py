"""`simulate`: the cars that each pool needs to ship on time."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, ClassVar, Literal

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.findings import Finding, by_level
from fleet.model import Fleet, Progress, no_progress
from fleet.months import iso_month
from fleet.options.option import ByPlace, Choices, choose
from fleet.options.sizing import TIMING
from fleet.sizing.needs.backtest import Backtest
from fleet.sizing.needs.evidence import Evidence
from fleet.sizing.needs.needs import Needs, find_needs
from fleet.sizing.needs.pool_need import Need
from fleet.sizing.needs.refusals import require_dates
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.tuning import TICKS
from fleet.sizing.needs.work.pools import in_service, whole_cars, with_reserve
from fleet.sizing.simulation.curves import CostPoint, CurvePoint, cost_curve, service_curve
from fleet.sizing.simulation.worst_month import WorstMonth, worst_month

if TYPE_CHECKING:
    import pandas as pd

_NARROW = 0.03  # a range within this share of its high end leaves the shares on time standing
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
    missed_loads: float = 0  # in a year, with the cars needed
    in_doubt: bool = False  # a named doubt leaves its count wide open
    cars_safe: int = 0  # with the whole margin, and every doubt at its low end


@dataclass(frozen=True)
class Alternative:
    basis: str
    full_loads: bool
    cars_needed: int
    yearly_cost: float | None  # at the leased cars' mean rent


@dataclass(frozen=True)
class Simulation:
    kind: ClassVar[Literal["simulation"]] = "simulation"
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
    grounds: Evidence = field(repr=False)
    missed_loads: float = 0  # in a year: those with no car in time
    worst_month: WorstMonth | None = None  # for a fleet that follows the months
    costs: tuple[CostPoint, ...] = field(default=(), repr=False)  # with a shortage cost
    yearly_rent: float = 0  # of the cars needed, at each pool's own rents
    in_doubt: bool = False
    # With every doubt at its low end: the cars that the promise takes, and those with the margin.
    cars_plain: int = 0
    cars_safe: int = 0
    cars_on_order: int = 0

    @property
    def shortage_cost(self) -> float | None:
        return self.scenario.shortage_cost

    @property
    def lasts_from(self) -> str | None:
        """The month from which the count is enough, if the first months take more.

        They do when the work falls, since the cars that left before are still out.
        """
        enough = [
            month.cars_needed <= self.cars_needed + self.standby for month in self.months[:12]
        ]
        if enough[0] or not enough[-1] or self.scenario.each_month or not self.scenario.service:
            return None
        last_over = max(number for number, is_enough in enumerate(enough) if not is_enough)
        return self.months[last_over + 1].month

    @property
    def backtest(self) -> Backtest | None:
        return self.grounds.backtest

    def to_frame(self) -> pd.DataFrame:
        """A row for each pool."""
        import pandas as pd

        pools = pd.DataFrame(map(vars, self.pools))
        return pools.drop(columns=["curve", "months", "in_doubt", "cars_safe"])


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
    shortage_cost: float | None = None,
    each_month: bool | None = None,
    unloading_days: ByPlace | None = None,
    unlisted: str | None = None,
    margin: str | None = None,
    customer_days: ByPlace | None = None,
    close_lane: str | Iterable[str] | None = None,
    progress: Progress = no_progress,
) -> Simulation:
    """Size each pool for the service level, or the shortage cost, over many possible years.

    An option that is None comes from the workbook's Settings, else from its default.
    """
    choices = choose(TIMING, locals(), fleet.source.settings)
    require_dates(fleet, "use fleet analyze, which needs none")
    needs = find_needs(fleet, Scenario.chosen(choices), progress)
    alternatives = []
    for basis in ("actual", "recommended", "optimal"):
        for full in (False, True):
            cars = needs.cars_under(replace(needs.scenario, basis=basis, full_loads=full), progress)
            alternatives.append(Alternative(basis, full, cars, fleet.yearly_cost(cars)))
    result = describe(needs, choices, needs.grounds(progress), progress)
    return replace(result, alternatives=tuple(alternatives))


def describe(needs: Needs, choices: Choices, grounds: Evidence, progress: Progress) -> Simulation:
    """The needs, with their months and curves, and no alternatives."""
    fleet, scenario = needs.fleet, needs.scenario
    cars, _, loads = needs.by_month(max(12, needs.baseline.forecast_months), progress)
    pools: list[PoolSimulation] = []
    for at, need in enumerate(needs.pools):
        progress("Drawing curves", at, len(needs.pools))
        pools.append(_study(need, _months(needs, cars[at], loads[at])))
    weights = [each.orders + 1e-9 for each in pools]
    lows = [each.cars_low for each in pools]
    return Simulation(
        fleet=fleet,
        scenario=scenario,
        runs=needs.baseline.runs,
        cars_now=needs.cars_now,
        cars_needed=needs.cars,
        service_now=float(np.average([each.service_now for each in pools], weights=weights)),
        service=float(np.average([each.service for each in pools], weights=weights)),
        pools=tuple(pools),
        alternatives=(),
        trade_off=_trade_off(pools, scenario),
        cars_in_use=tuple(np.sum([_daily_use(need) for need in needs.pools], axis=0).tolist()),
        findings=by_level(needs.findings()),
        choices=choices,
        cars_low=None if None in lows else sum(low or 0 for low in lows),
        cars_high=sum(each.cars_high for each in pools),
        standby=needs.standby,
        months=_months(needs, cars.sum(axis=0), loads.sum(axis=0)),
        grounds=grounds,
        missed_loads=round(sum(each.missed_loads for each in pools), 1),
        worst_month=worst_month(needs, cars),
        costs=cost_curve(needs.pools, [each.curve for each in pools]),
        yearly_rent=sum(need.range.upper.yearly_rent(need.cars) for need in needs.pools),
        in_doubt=_in_doubt(needs.pools),
        cars_plain=sum(need.cars_plain for need in needs.pools),
        cars_safe=sum(need.cars_safe for need in needs.pools),
        cars_on_order=int((needs.now.here & needs.now.on_order).sum()),
    )


def _months(needs: Needs, cars: Ints, loads: Floats) -> tuple[MonthNeed, ...]:
    return tuple(
        MonthNeed(iso_month(month), round(float(loads[at]), 1), int(cars[at]))
        for at, month in enumerate(range(needs.baseline.start, needs.baseline.start + len(cars)))
    )


def _in_doubt(needs: Sequence[Need]) -> bool:
    if any(need.range.has_no_low_end for need in needs):
        return True
    low = sum(need.range.low_by_doubts for need in needs)
    return low < (1 - _NARROW) * sum(need.range.high_by_doubts for need in needs)


def _study(need: Need, months: tuple[MonthNeed, ...]) -> PoolSimulation:
    trial = need.range.promised(need.range.upper)
    queue = trial.queue
    now, needed = (
        in_service(cars, need.scenario.reserve) for cars in (len(need.pool.cars), need.cars)
    )
    ahead = trial.forecast or trial.replayed
    years = 1 if ahead else trial.baseline.window.period / np.ptp(trial.edges)
    curve = service_curve(
        queue,
        len(trial.baseline.fleet.shipments),
        trial.cars,
        {now, needed},
        bool(need.scenario.shortage_cost),
    )
    return PoolSimulation(
        pool=need.pool.name,
        lanes=tuple(lane.name for lane in need.pool.lanes),
        orders=round(queue.scored.mean() * min(1, years)),
        cars_now=len(need.pool.cars),
        service_now=queue.share(now),
        level_minimum=need.level,
        busiest_quarter=max(trial.level, whole_cars(trial.busiest_load)),
        peak=math.ceil((queue.cars_out(0) * queue.draws.scored).max(axis=1).mean()),
        cars_needed=need.cars,
        service=queue.share(needed),
        curve=curve,
        cars_low=need.cars_low,
        cars_high=need.cars_high,
        months=months,
        missed_loads=trial.missed(needed),
        in_doubt=_in_doubt([need]),
        cars_safe=need.cars_safe,
    )


def _daily_use(need: Need) -> Floats:
    baseline, replayed = need.range.upper.baseline, need.range.upper.replayed
    queue = need.range.promised(need.range.upper).queue
    days = baseline.fleet.repeat_days if replayed else int(np.ptp(baseline.edges(0, 12)))
    return np.asarray(queue.in_use(TICKS * np.arange(days)).mean(axis=0))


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
