"""What a car count rests on, and what would change it. The reports tell this beside the count.

A pool is the lanes that use the same cars, and a `Need` is its count. A *lever* is a change that
the user could make or meet. A *dwell* is the days that a car stands at the plant or at the
customer: the "actual" basis takes them as they were, and the "recommended" one cuts them to 6 days.
"""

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

MORE_ORDERS = 0.1  # the growth that the lever of more orders tries
# A tenth more orders take about a tenth more cars. If another lever moves this share of the count,
# it is surely the stronger, and the fleet is not sized for more orders at all.
_STRONG_LEVER = 1.5 * MORE_ORDERS


@dataclass(frozen=True)
class Lever:
    """One change, and the cars that it would add or free."""

    # "dwell" switches between the actual and the recommended basis, "loads" switches full loads on
    # or off, and "orders" adds a tenth.
    name: Literal["dwell", "loads", "orders"]
    cars: int  # negative if it frees cars


@dataclass(frozen=True)
class Evidence:
    """The data and the checks behind a car count, and what the data could not tell."""

    first_day: date | None  # of the shipments that set the level
    start: date  # of the year ahead
    runs: int  # the years that were simulated
    forecast: bool  # whether the count follows a forecast
    forecast_change: float | None  # in the volume, from the last 12 months to the next
    order_dates: bool  # whether the data tells when cars were wanted, and not only shipped
    doubts: tuple[Doubt, ...]  # what the data cannot tell
    held_back: tuple[str, ...]  # pools that ran so full that they may have made orders wait
    got_by: tuple[str, ...]  # pools that kept a schedule with fewer cars than the model asks
    without_forecast: tuple[str, ...]  # lanes that the forecast leaves out
    backtest: Backtest | None  # how the method would have done on the history, if it can be tried
    levers: tuple[Lever, ...] = ()  # the strongest first
    round_trip: float | None = None  # the user's `--cycle-days`, if it changed any pool's cycles
    assumed_return: bool = False  # an empty transit was taken to equal the loaded one

    def with_levers(
        self, scenario: Scenario, cars: int, cars_under: Callable[[Scenario], int]
    ) -> "Evidence":
        """Return a copy with the levers. `cars_under` gives the count for another scenario."""
        other_basis = "recommended" if scenario.basis == "actual" else "actual"
        other_dwell = replace(scenario, basis=other_basis)
        other_loads = replace(scenario, full_loads=not scenario.full_loads)
        levers = [
            Lever("dwell", cars_under(other_dwell) - cars),
            Lever("loads", cars_under(other_loads) - cars),
        ]
        if max(abs(lever.cars) for lever in levers) < _STRONG_LEVER * cars:
            growth = round((1 + scenario.growth) * (1 + MORE_ORDERS) - 1, 9)
            levers.append(Lever("orders", cars_under(replace(scenario, growth=growth)) - cars))
        return replace(self, levers=tuple(sorted(levers, key=lambda lever: -abs(lever.cars))))


def find_evidence(baseline: Baseline, needs: Sequence[Need], doubts: tuple[Doubt, ...]) -> Evidence:
    """Gather the evidence for these pools' needs, with a back-test but with no levers."""
    fleet, scenario = baseline.fleet, needs[0].scenario
    first_shipped = fleet.first_date
    if first_shipped and scenario.future != "history":  # only a replay uses the whole history
        first_shipped += timedelta(int(baseline.window.start))
    cycles_shortened = any(need.range.base.round_trip for need in needs)
    return Evidence(
        first_day=first_shipped,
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
        round_trip=scenario.cycle_days if cycles_shortened else None,
        assumed_return=any(_assumes_return(need) for need in needs),
    )


def _assumes_return(need: Need) -> bool:
    """Return whether the pool's cycles rest on a guess at the empty trip home.

    They do on a lane whose trips were followed only to the customer, once loading days are given:
    the rest of each cycle must then be split into transit, which stays, and dwell, which is
    replaced.
    """
    legs, dwell = need.range.base.baseline.fleet.shipments.legs, need.range.base.dwell
    loaded = (lane for lane in need.pool.lanes if dwell.loading(lane) is not None)
    return any(lacks_return(legs[lane.rows]) for lane in loaded)
