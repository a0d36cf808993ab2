"""What a car count rests on, and what would change it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Literal

import numpy as np

from fleet.months import first_day
from fleet.sizing.needs import caveats
from fleet.sizing.needs.backtest import Backtest, backtest
from fleet.sizing.needs.forecast_check import forecast_change, without_forecast
from fleet.sizing.needs.open_doubts import Doubt
from fleet.sizing.needs.pool_need import Need
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.work.baseline import Baseline
from fleet.sizing.needs.work.cycle_days import lacks_return
from fleet.sizing.needs.work.orders import waits

MORE_ORDERS = 0.1


@dataclass(frozen=True)
class Lever:
    """One change, and the cars that it would add or free."""

    name: Literal["dwell", "loads", "orders"]
    cars: int


@dataclass(frozen=True)
class Evidence:
    """What a result says of its count, beside the count itself."""

    first_day: date | None  # of the shipments that set the level
    start: date  # of the year ahead
    runs: int
    forecast: bool
    forecast_change: float | None  # in the volume, from the last 12 months to the next
    order_dates: bool
    doubts: tuple[Doubt, ...]
    held_back: tuple[str, ...]  # pools
    got_by: tuple[str, ...]  # pools that kept a schedule with fewer cars than the model asks
    without_forecast: tuple[str, ...]  # lanes
    backtest: Backtest | None
    levers: tuple[Lever, ...] = ()  # the strongest first
    round_trip: float | None = None  # the days given for it, if they shortened any pool's cycles
    assumed_return: bool = False  # an empty transit was taken to equal the loaded one

    def with_levers(
        self, scenario: Scenario, cars: int, cars_under: Callable[[Scenario], int]
    ) -> "Evidence":
        basis = "recommended" if scenario.basis == "actual" else "actual"
        levers = [
            Lever("dwell", cars_under(replace(scenario, basis=basis)) - cars),
            Lever(
                "loads", cars_under(replace(scenario, full_loads=not scenario.full_loads)) - cars
            ),
        ]
        # More orders add about their share of cars, which a far stronger lever beats.
        if max(abs(each.cars) for each in levers) < 1.5 * MORE_ORDERS * cars:
            growth = round((1 + scenario.growth) * (1 + MORE_ORDERS) - 1, 9)
            levers.append(Lever("orders", cars_under(replace(scenario, growth=growth)) - cars))
        return replace(self, levers=tuple(sorted(levers, key=lambda lever: -abs(lever.cars))))


def find_evidence(baseline: Baseline, needs: Sequence[Need], doubts: tuple[Doubt, ...]) -> Evidence:
    fleet, scenario = baseline.fleet, needs[0].scenario
    since = 0 if scenario.future == "history" else int(baseline.window.start)
    return Evidence(
        first_day=fleet.first_date and fleet.first_date + timedelta(since),
        start=first_day(baseline.start),
        runs=baseline.runs,
        forecast=baseline.use_forecast,
        forecast_change=forecast_change(needs) if baseline.use_forecast else None,
        order_dates=any(not np.isnan(waits(fleet, pool)).all() for pool in baseline.pools),
        doubts=doubts,
        held_back=tuple(caveats.held_back(needs)),
        got_by=tuple(caveats.got_by(needs)),
        without_forecast=tuple(without_forecast(needs) if baseline.use_forecast else ()),
        backtest=backtest(baseline, scenario),
        round_trip=scenario.cycle_days if any(n.range.base.round_trip for n in needs) else None,
        assumed_return=any(_assumes_return(need) for need in needs),
    )


def _assumes_return(need: Need) -> bool:
    """Return whether loading days replace a dwell that is only known with the empty transit."""
    legs, dwell = need.range.base.baseline.fleet.shipments.legs, need.range.base.dwell
    loaded = (lane for lane in need.pool.lanes if dwell.loading(lane) is not None)
    return any(lacks_return(legs[lane.rows]) for lane in loaded)
