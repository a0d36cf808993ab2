"""`simulate`: the cars that each pool needs to ship on time, with the figures that explain them.

`find_needs` finds the counts, and this module turns them into a result for the reports.

    pool      A group of lanes (plant to customer) that share railcars.
    run       One simulated year of orders. Its *scored* orders count; earlier ones only warm it up.
              With `--future history`, a run is a *replay* of the whole history instead.
    service   The share of orders that get a car on time. An aim of 0 sizes for an even pace.
    reserve   Cars that stand in for those under repair. The rest are *in service*.
    doubt     Something that the data cannot tell, such as whether a quiet lane has closed.
              It gives a count a low and a high end.
    margin    Cars for a year that is busier than expected. By default a pool keeps as much of its
              margin as it has cars for, and leases none for it.
    dwell     The days that a car stands at a plant or a customer.

`cars_needed` is the count to act on: today's cars, brought within `cars_low` and `cars_high`. Say
that a pool has 47 cars. With its doubts low it needs 40 (`cars_plain`), or 43 with the margin
(`cars_safe`, safe against a busy year), and with them high 50. Then `cars_low` is 43, `cars_high`
50 and `cars_needed` 47. All include the reserve, and `standby` comes on top.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, ClassVar, Literal

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.findings import Finding, by_level
from fleet.model import Fleet, Progress, no_progress
from fleet.months import iso_month
from fleet.options.keywords import takes_options
from fleet.options.option import Choices, choose
from fleet.options.sizing import TIMING
from fleet.sizing.needs.backtest import Backtest
from fleet.sizing.needs.evidence import Evidence
from fleet.sizing.needs.needs import Needs, find_needs
from fleet.sizing.needs.pool_model import PoolModel
from fleet.sizing.needs.pool_need import Need
from fleet.sizing.needs.queueing import Queue
from fleet.sizing.needs.refusals import require_dates
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.tuning import TICKS
from fleet.sizing.needs.work.pools import in_service, whole_cars, with_reserve
from fleet.sizing.simulation.curves import CostPoint, CurvePoint, cost_curve, service_curve
from fleet.sizing.simulation.promise import promised_model
from fleet.sizing.simulation.worst_month import WorstMonth, worst_month

if TYPE_CHECKING:
    import pandas as pd

# A count is not called in doubt if its low end is within this share of its high end. The shares on
# time, which are those of the high end, are then near enough for either.
_NARROW_RANGE = 0.03
# The service levels for which the cars are listed.
_TRADE_OFF = (0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.925, 0.95, 0.97, 0.98, 0.99, 0.995, 0.999)


@dataclass(frozen=True)
class MonthNeed:
    """The loads expected in one month, and the cars needed for them."""

    month: str  # as 2027-01
    loads: float
    cars_needed: int


@dataclass(frozen=True)
class PoolSimulation:
    """One pool's result. If its count is in doubt, the shares on time are for the high end."""

    pool: str
    lanes: tuple[str, ...]
    orders: int  # of a mean run, in a year or in the period if that is shorter
    cars_now: int
    service_now: float  # with the cars now, less the reserve
    # Three yardsticks, in cars with no reserve.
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
    in_doubt: bool = False  # its count has no low end, or one well under its high end
    cars_safe: int = 0  # with the whole margin, and every doubt at its low end


@dataclass(frozen=True)
class Alternative:
    """The cars that the fleet would need with another dwell, or with full loads."""

    basis: str  # the dwell: actual, recommended or optimal
    full_loads: bool
    cars_needed: int
    yearly_cost: float | None  # at the leased cars' mean rent


@dataclass(frozen=True)
class Simulation:
    """The cars that a whole fleet needs: what `simulate` returns."""

    kind: ClassVar[Literal["simulation"]] = "simulation"
    fleet: Fleet
    scenario: Scenario
    runs: int  # the years that were simulated
    cars_now: int  # with those that are in no pool
    cars_needed: int
    service_now: float  # the share of orders on time with the cars now
    service: float  # that share with the cars needed
    pools: tuple[PoolSimulation, ...] = field(repr=False)
    alternatives: tuple[Alternative, ...] = field(repr=False)
    # The cars, reserve included, with which every pool reaches each service level. Only the sizes
    # on the pools' curves are tried, so in a large fleet a few less may do.
    trade_off: tuple[tuple[int, float], ...] = field(repr=False)
    cars_in_use: tuple[float, ...] = field(repr=False)  # each day, if no order waited
    findings: tuple[Finding, ...] = field(repr=False)
    choices: Choices = field(repr=False)
    cars_low: int | None  # if every doubt turns out low; None where the history gives no low end
    cars_high: int  # if every doubt turns out high
    standby: int  # spare cars to hold until a lane's future is known
    months: tuple[MonthNeed, ...] = field(repr=False)
    grounds: Evidence = field(repr=False)  # the evidence for the count, such as its doubts
    missed_loads: float = 0  # in a year: those with no car in time
    worst_month: WorstMonth | None = None  # if the fleet has each month's cars of `months`
    costs: tuple[CostPoint, ...] = field(default=(), repr=False)  # with a shortage cost
    yearly_rent: float = 0  # of the cars needed, at each pool's own rents
    in_doubt: bool = False
    cars_plain: int = 0  # `cars_needed`, less those kept only for a doubt or as a margin
    cars_safe: int = 0  # needed with the whole margin, if every doubt turns out low
    cars_on_order: int = 0  # whose lease has yet to start

    @property
    def shortage_cost(self) -> float | None:
        """Return the price of a missed load, if the fleet is sized for the least cost."""
        return self.scenario.shortage_cost

    @property
    def lasts_from(self) -> str | None:
        """Return the month from which `cars_needed` and the standby do, if the first needs more.

        That happens when the work falls, since the cars that left before are still out. Returns
        None if the first month needs no more, or the twelfth still does. It is also None if each
        month is sized alone, as with `--each-month` or `--service 0`.
        """
        if self.scenario.each_month or not self.scenario.service:
            return None
        cars = self.cars_needed + self.standby
        is_enough = [month.cars_needed <= cars for month in self.months[:12]]
        if is_enough[0] or not is_enough[-1]:
            return None
        last_short = max(number for number, enough in enumerate(is_enough) if not enough)
        return self.months[last_short + 1].month

    @property
    def backtest(self) -> Backtest | None:
        """Return how the method fared when it was tried on the user's own past, if it could be."""
        return self.grounds.backtest

    def to_frame(self) -> pd.DataFrame:
        """Return a table with a row for each pool."""
        import pandas as pd

        pools = pd.DataFrame(map(vars, self.pools))
        return pools.drop(columns=["curve", "months", "in_doubt", "cars_safe"])


@takes_options(TIMING)
def simulate(fleet: Fleet, *, progress: Progress = no_progress, **options: Any) -> Simulation:
    """Size each pool for the service level, or the shortage cost, over many possible years.

    An option that is None comes from the workbook's Settings, else from its default.
    """
    choices = choose(TIMING, options, fleet.source.settings)
    require_dates(fleet, "use fleet analyze, which needs none")  # the advice that ends a refusal
    needs = find_needs(fleet, Scenario.chosen(choices), progress)
    alternatives = _alternatives(needs, progress)
    result = describe_needs(needs, choices, needs.evidence(progress), progress)
    return replace(result, alternatives=alternatives)


def _alternatives(needs: Needs, progress: Progress) -> tuple[Alternative, ...]:
    """Size the fleet for the actual, recommended and optimal dwell, with full loads or not."""
    alternatives = []
    for basis in ("actual", "recommended", "optimal"):
        for full_loads in (False, True):
            scenario = replace(needs.scenario, basis=basis, full_loads=full_loads)
            cars = needs.cars_under(scenario, progress)
            alternatives.append(Alternative(basis, full_loads, cars, needs.fleet.yearly_cost(cars)))
    return tuple(alternatives)


def describe_needs(
    needs: Needs, choices: Choices, evidence: Evidence, progress: Progress
) -> Simulation:
    """Build the result for these needs, with their months and curves but with no alternatives."""
    monthly = needs.by_month(max(12, needs.baseline.forecast_months), progress)
    pools: list[PoolSimulation] = []
    for need, cars, loads in zip(needs.pools, monthly.cars, monthly.loads, strict=True):
        progress("Drawing curves", len(pools), len(needs.pools))
        pools.append(_describe_pool(need, _months(needs.start, cars, loads)))

    # The fleet's share on time is the pools', weighted by their orders.
    weights = [pool.orders + 1e-9 for pool in pools]  # not all 0, even with no orders
    lows = [pool.cars_low for pool in pools if pool.cars_low is not None]
    return Simulation(
        fleet=needs.fleet,
        scenario=needs.scenario,
        runs=needs.baseline.runs,
        cars_now=needs.cars_now,
        cars_needed=needs.cars,
        service_now=float(np.average([pool.service_now for pool in pools], weights=weights)),
        service=float(np.average([pool.service for pool in pools], weights=weights)),
        pools=tuple(pools),
        alternatives=(),
        trade_off=_trade_off(pools, needs.scenario),
        cars_in_use=tuple(np.sum([_daily_use(need) for need in needs.pools], axis=0).tolist()),
        findings=by_level(needs.findings()),
        choices=choices,
        cars_low=sum(lows) if len(lows) == len(pools) else None,
        cars_high=sum(pool.cars_high for pool in pools),
        standby=needs.standby,
        months=_months(needs.start, monthly.cars.sum(axis=0), monthly.loads.sum(axis=0)),
        grounds=evidence,
        missed_loads=round(sum(pool.missed_loads for pool in pools), 1),
        worst_month=worst_month(needs, monthly.cars),
        costs=cost_curve(needs.pools, [pool.curve for pool in pools]),
        yearly_rent=sum(need.range.high_reading.yearly_rent(need.cars) for need in needs.pools),
        in_doubt=_in_doubt(needs.pools),
        cars_plain=sum(need.cars_plain for need in needs.pools),
        cars_safe=sum(need.cars_safe for need in needs.pools),
        cars_on_order=int((needs.now.here & needs.now.on_order).sum()),  # `here`: counted on
    )


def _months(first_month: int, cars: Ints, loads: Floats) -> tuple[MonthNeed, ...]:
    return tuple(
        MonthNeed(iso_month(first_month + number), round(float(loads[number]), 1), int(count))
        for number, count in enumerate(cars)
    )


def _in_doubt(needs: Sequence[Need]) -> bool:
    """Return whether these pools' count has no low end, or one well under its high end.

    The ends are those that the doubts alone give. `cars_low` and `cars_high` may be further apart,
    where the history shows that fewer cars kept a schedule, or that a pool ran full.
    """
    if any(need.range.has_no_low_end for need in needs):
        return True
    low = sum(need.range.low_by_doubts for need in needs)
    return low < (1 - _NARROW_RANGE) * sum(need.range.high_by_doubts for need in needs)


def _describe_pool(need: Need, months: tuple[MonthNeed, ...]) -> PoolSimulation:
    """Build one pool's result, from the simulation on which its service level is promised.

    That `promised_model` has every doubt high, and a busier year only if the margin is leased.
    """
    model = promised_model(need)
    queue, reserve = model.queue, need.scenario.reserve
    in_service_now = in_service(len(need.pool.cars), reserve)
    in_service_needed = in_service(need.cars, reserve)
    curve = service_curve(
        queue,
        shipments=len(model.baseline.fleet.shipments),
        needed=model.cars,  # what this model alone calls for, which need not be the count to act on
        also={in_service_now, in_service_needed},
        priced=bool(need.scenario.shortage_cost),
    )
    return PoolSimulation(
        pool=need.pool.name,
        lanes=tuple(lane.name for lane in need.pool.lanes),
        orders=_orders_to_report(model),
        cars_now=len(need.pool.cars),
        service_now=queue.share(in_service_now),
        level_minimum=need.level,  # the lowest, however the doubts turn out
        busiest_quarter=max(model.level, whole_cars(model.busiest_cars_out)),
        peak=_mean_peak(queue),
        cars_needed=need.cars,
        service=queue.share(in_service_needed),
        curve=curve,
        cars_low=need.cars_low,
        cars_high=need.cars_high,
        months=months,
        missed_loads=model.missed(in_service_needed),
        in_doubt=_in_doubt([need]),
        cars_safe=need.cars_safe,
    )


def _orders_to_report(model: PoolModel) -> int:
    """Return the orders of a mean run.

    With no forecast, a short history is drawn out to a year. Its orders are scaled back, so that a
    user with six months of data sees the number that those months had.
    """
    orders = model.queue.scored.mean()
    if not model.forecast and not model.replayed:  # a replay is the history itself, at its length
        days_in_year = np.ptp(model.edges)  # the edges are the days on which its months start
        days_of_history = model.baseline.window.period
        orders *= min(1, days_of_history / days_in_year)
    return round(float(orders))


def _mean_peak(queue: Queue) -> int:
    """Return the most cars out at once if no order waited, as a mean of the runs, rounded up."""
    is_scored = queue.draws.scored  # by run and order
    cars_out_by_order = np.where(is_scored, queue.cars_out(delay=0), 0)
    return math.ceil(float(cars_out_by_order.max(axis=1).mean()))


def _daily_use(need: Need) -> Floats:
    """Return the pool's cars that are out on each day of a mean run, if no order waited."""
    model = promised_model(need)
    if model.replayed:  # `--future history`: a run is the whole history, and not a year
        days = model.baseline.fleet.repeat_days
    else:
        days = int(np.ptp(model.baseline.edges(0, 12)))  # in the next 12 months
    day_starts = TICKS * np.arange(days)  # the queue counts time in ticks, `TICKS` to a day
    return np.asarray(model.queue.in_use(day_starts).mean(axis=0))


def _trade_off(
    pools: Sequence[PoolSimulation], scenario: Scenario
) -> tuple[tuple[int, float], ...]:
    """Pair each of several fleet sizes with the highest service level that every pool reaches."""
    levels = sorted(level for level in {*_TRADE_OFF, scenario.service} if level >= _TRADE_OFF[0])
    level_by_cars = {}  # the levels rise, so the highest is kept where several take the same cars
    for level in levels:
        cars = sum(with_reserve(_cars_to_reach(level, pool), scenario.reserve) for pool in pools)
        level_by_cars[cars] = level
    return tuple(sorted(level_by_cars.items()))


def _cars_to_reach(level: float, pool: PoolSimulation) -> int:
    """Return the smallest size on the pool's curve that reaches the level, or 0 with no curve.

    A curve ends at 100% on time, so it reaches every level.
    """
    return next((point.cars for point in pool.curve if point.service >= level), 0)
