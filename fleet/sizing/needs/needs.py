"""`find_needs`: the one place that `simulate`, `plan` and `leases` get their needs from."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property, partial
from typing import Literal, NamedTuple

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.errors import refusal
from fleet.findings import Finding
from fleet.model import Fleet, Progress, no_progress
from fleet.months import first_day, month_of
from fleet.sizing.needs import caveats, tuning
from fleet.sizing.needs.backtest import Backtest, backtest
from fleet.sizing.needs.doubts import pool_doubts
from fleet.sizing.needs.pool_need import Need, pool_need
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.shared_cars import keep_steady_groups, with_standby
from fleet.sizing.needs.work.fleet_now import FleetNow, fleet_now
from fleet.sizing.needs.work.orders import last_year
from fleet.sizing.needs.work.pools import make_pools
from fleet.sizing.needs.work.setting import Setting

MORE_ORDERS = 0.1


@dataclass(frozen=True)
class Lever:
    """One change, and the cars that it would add or free."""

    name: Literal["dwell", "loads", "orders"]
    cars: int


@dataclass(frozen=True)
class Grounds:
    """What a car count rests on."""

    first_day: date | None  # of the shipments that set the level
    start: date  # of the year ahead
    runs: int
    forecast: bool
    order_dates: bool
    doubts: tuple[caveats.Doubt, ...]
    held_back: tuple[str, ...]  # pools
    without_forecast: tuple[str, ...]  # lanes
    levers: tuple[Lever, ...]  # the strongest first
    backtest: Backtest | None


class Monthly(NamedTuple):
    """The need by pool and month, with the reserve."""

    cars: Ints  # the count to act on
    sure: Ints  # those of them that no named doubt could free
    loads: Floats


@dataclass(frozen=True, eq=False)
class Needs:
    setting: Setting
    scenario: Scenario
    now: FleetNow
    homes: list[str | None]  # each car's present pool
    pools: list[Need]
    _totals: dict[Scenario, int] = field(default_factory=dict)

    @property
    def fleet(self) -> Fleet:
        return self.setting.fleet

    @property
    def start(self) -> int:
        """The first month ahead."""
        return self.setting.start

    @property
    def cars_now(self) -> int:
        return int(self.now.here.sum())

    @property
    def cars(self) -> int:
        return sum(need.cars for need in self.pools)

    def cars_under(self, scenario: Scenario, progress: Progress = no_progress) -> int:
        """The fleet's need under other assumptions, on the same draws."""
        if scenario == self.scenario:
            return self.cars
        if scenario not in self._totals:
            needs = _pool_needs(self.setting, scenario, self.now, "Trying alternatives", progress)
            self._totals[scenario] = sum(need.cars for need in needs)
        return self._totals[scenario]

    def by_month(self, months: int, progress: Progress) -> Monthly:
        """Past the forecast, a year repeats."""
        forecast = self.setting.fleet.forecast if self.setting.use_forecast else None
        ahead = forecast.start + max(12, forecast.months) - self.setting.start if forecast else 0
        # The first repeat has the forecast's cars still out, not the history's. It is drawn
        # however few months are asked for, so that every command gives a month the same need.
        drawn = max(0, ahead) + 12
        each = []
        for at, need in enumerate(self.pools):
            progress("Sizing each month", at, len(self.pools))
            each.append(need.by_month(drawn))
        month = np.arange(months)
        month = np.where(month < drawn, month, drawn - 12 + (month - drawn) % 12)
        return Monthly(*(np.array(rows)[:, month] for rows in zip(*each, strict=True)))

    @cached_property
    def doubts(self) -> tuple[caveats.Doubt, ...]:
        return caveats.state_doubts(self.setting.fleet, self.pools)

    def findings(self) -> list[Finding]:
        return list(
            caveats.need_findings(self.setting.fleet, self.pools, self.scenario, self.doubts)
        )

    def grounds(self, progress: Progress, levers: bool = True) -> Grounds:
        setting, fleet, scenario = self.setting, self.setting.fleet, self.scenario
        changes = {
            "dwell": replace(
                scenario, basis="recommended" if scenario.basis == "actual" else "actual"
            ),
            "loads": replace(scenario, full_loads=not scenario.full_loads),
            "orders": replace(
                scenario, growth=round((1 + scenario.growth) * (1 + MORE_ORDERS) - 1, 9)
            ),
        }
        tried: list[Lever] = []
        for name in ("dwell", "loads", "orders") if levers else ():
            # More orders add about their share of cars, which a far stronger lever beats.
            if (
                name != "orders"
                or max(abs(each.cars) for each in tried) < 1.5 * MORE_ORDERS * self.cars
            ):
                tried.append(Lever(name, self.cars_under(changes[name], progress) - self.cars))
        progress("Back-testing", 0, 0)
        since = 0 if scenario.future == "history" else int(setting.window.start)
        return Grounds(
            first_day=fleet.first_date and date.fromordinal(fleet.first_date.toordinal() + since),
            start=first_day(setting.start),
            runs=setting.runs,
            forecast=setting.use_forecast,
            order_dates=bool((~np.isnan(fleet.shipments.ordered)).any()),
            doubts=self.doubts,
            held_back=tuple(caveats.held_back(self.pools)),
            without_forecast=tuple(
                caveats.without_forecast(self.pools) if setting.use_forecast else ()
            ),
            levers=tuple(sorted(tried, key=lambda lever: -abs(lever.cars))),
            backtest=backtest(setting, setting.pools, scenario, self.now.next_trip),
        )


def find_needs(
    fleet: Fleet, scenario: Scenario, progress: Progress, start: date | None = None
) -> Needs:
    """The year ahead begins at `start`, else with the forecast, else after the history."""
    forecast = fleet.forecast if scenario.future != "history" else None
    now = fleet_now(fleet)
    pools, homes = make_pools(fleet, scenario.pool, now, forecast.lanes if forecast else ())
    first = forecast.start if forecast else month_of(fleet.last_date or date.today()) + 1
    window = last_year(fleet)
    yearly = len(fleet.shipments) * max(1, tuning.YEAR / fleet.repeat_days)
    runs = int(np.clip(tuning.ORDERS_IN_ALL_RUNS // yearly, tuning.FEWEST_RUNS, tuning.MOST_RUNS))
    setting = Setting(
        fleet, window, runs, month_of(start) if start else first, bool(forecast), tuple(pools)
    )
    needs = _pool_needs(setting, scenario, now, "Sizing pools", progress)
    return Needs(setting, scenario, now, homes, with_standby(needs, int(now.here.sum())))


def _pool_needs(
    setting: Setting, scenario: Scenario, now: FleetNow, task: str, progress: Progress
) -> list[Need]:
    needs: list[Need] = []
    for pool in setting.pools:
        progress(task, len(needs), len(setting.pools))
        key = ("doubts", pool.name, scenario.basis)
        doubts = setting.once(key, partial(pool_doubts, setting, pool, now.next_trip, scenario))
        needs.append(pool_need(setting, pool, scenario, doubts))
    return keep_steady_groups(setting.fleet, needs)


def require_dates(fleet: Fleet, otherwise: str) -> None:
    if fleet.first_date is None:
        raise refusal(
            "Detail has no ship dates, and the simulation draws on them. Add a Ship Date column "
            f'(or name it with --column "ship-date=HEADER"), or {otherwise}.',
            "No ship date",
        )
