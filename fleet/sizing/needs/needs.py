"""`find_needs`: the one place that every answer gets its need from."""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np

from fleet.findings import Finding
from fleet.model import Fleet, Progress, no_progress
from fleet.months import month_of
from fleet.sizing.needs import caveats, tuning
from fleet.sizing.needs.doubts import find_assumptions
from fleet.sizing.needs.evidence import Evidence, find_evidence
from fleet.sizing.needs.need_range import Range
from fleet.sizing.needs.open_doubts import Doubt, state_doubts
from fleet.sizing.needs.pool_model import PoolModel
from fleet.sizing.needs.pool_need import Monthly, Need
from fleet.sizing.needs.refusals import check_question, forecast_loads
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.spare_cars import borrowed_cars, settle
from fleet.sizing.needs.work.baseline import Baseline
from fleet.sizing.needs.work.fleet_now import FleetNow, fleet_now
from fleet.sizing.needs.work.orders import last_year
from fleet.sizing.needs.work.pools import make_pools


@dataclass(frozen=True, eq=False)
class Needs:
    """Every pool's need, for one scenario."""

    baseline: Baseline
    scenario: Scenario
    seen: FleetNow  # with every unlisted car that may still be hers
    places: list[str | None]  # by car: its present pool
    pools: list[Need]

    @property
    def fleet(self) -> Fleet:
        return self.baseline.fleet

    @property
    def start(self) -> int:
        """The first month ahead."""
        return self.baseline.start

    @cached_property
    def now(self) -> FleetNow:
        """With only those unlisted cars that are counted on."""
        here = self.seen.here & ~self.seen.in_doubt
        for need in self.pools:
            here[need.pool.cars] = True
        return replace(self.seen, here=here)

    @cached_property
    def homes(self) -> list[str | None]:
        return [
            place if here else None for place, here in zip(self.places, self.now.here, strict=True)
        ]

    @property
    def cars_now(self) -> int:
        return int(self.now.at_hand.sum())

    @property
    def cars(self) -> int:
        return sum(need.cars for need in self.pools)

    @property
    def standby(self) -> int:
        return sum(need.standby for need in self.pools)

    def under(self, scenario: Scenario, progress: Progress, forecast: bool = True) -> Needs:
        """The same pools on the same draws, under other assumptions."""
        if scenario == self.scenario and (forecast or not self.baseline.use_forecast):
            return self
        task = "Trying alternatives"
        pools = _pool_needs(self.baseline, scenario, self.seen, forecast, task, progress)
        return replace(self, scenario=scenario, pools=pools)

    def cars_under(self, scenario: Scenario, progress: Progress) -> int:
        return self.under(scenario, progress).cars

    def by_month(self, months: int, progress: Progress) -> Monthly:
        each = []
        for at, need in enumerate(self.pools):
            progress("Sizing each month", at, len(self.pools))
            each.append(need.by_month(months))
        return Monthly(*(np.array(rows) for rows in zip(*each, strict=True)))

    @cached_property
    def doubts(self) -> tuple[Doubt, ...]:
        return state_doubts(
            self.fleet, self.pools, self.seen, lambda other: self.cars_under(other, no_progress)
        )

    def findings(self) -> list[Finding]:
        """With the reader's, but for those about cars that she says are gone."""
        own = caveats.need_findings(self.fleet, self.pools, self.scenario, self.doubts)
        gone = self.scenario.unlisted == "gone"
        return [*own, *(x for x in self.fleet.findings if not gone or x.topic != "No cost row")]

    @cached_property
    def _grounds(self) -> Evidence:
        return find_evidence(self.baseline, self.pools, self.doubts)

    def grounds(self, progress: Progress, levers: bool = True) -> Evidence:
        progress("Back-testing", 0, 0)
        base = self._grounds
        if not levers:
            return base
        return base.with_levers(
            self.scenario, self.cars, lambda other: self.cars_under(other, progress)
        )


def find_needs(
    fleet: Fleet, scenario: Scenario, progress: Progress, start: date | None = None
) -> Needs:
    """The year ahead begins at `start`, else with the forecast, else after the history."""
    check_question(fleet, scenario)
    scenario = replace(scenario, cycle_days=fleet.source.choices["cycle_days"].value)
    forecast = fleet.forecast if scenario.future != "history" else None
    now = fleet_now(fleet, scenario.unlisted)
    pools, places = make_pools(fleet, scenario.pool, now, forecast.lanes if forecast else ())
    first = forecast.start if forecast else month_of(fleet.last_date or date.today()) + 1
    yearly = len(fleet.shipments) * max(1, tuning.YEAR / fleet.repeat_days)
    yearly = max(yearly, forecast_loads(fleet, pools))
    runs = int(np.clip(tuning.ORDERS_IN_ALL_RUNS // yearly, tuning.FEWEST_RUNS, tuning.MOST_RUNS))
    baseline = Baseline(
        fleet,
        last_year(fleet),
        runs,
        month_of(start) if start else first,
        bool(forecast),
        tuple(pools),
        now.next_trip,
    )
    needs = _pool_needs(baseline, scenario, now, True, "Sizing pools", progress)
    return Needs(baseline, scenario, now, places, needs)


def _pool_needs(
    baseline: Baseline,
    scenario: Scenario,
    now: FleetNow,
    forecast: bool,
    task: str,
    progress: Progress,
) -> list[Need]:
    borrowed = baseline.once("borrowed", lambda: borrowed_cars(baseline, scenario.pool))
    needs: list[Need] = []
    for pool, borrows in zip(baseline.pools, borrowed, strict=True):
        progress(task, len(needs), len(baseline.pools))
        model = PoolModel(baseline, pool, scenario)
        unlisted = int(now.in_doubt[pool.cars].sum())
        counts = Range(
            base=replace(model, follows_forecast=forecast),
            assumptions=find_assumptions(model),
            own=len(pool.cars) - unlisted,
            borrows=borrows,
            unlisted=unlisted,
        ).leasing_on_no_guess()
        needs.append(Need(pool, counts, counts.count))
    return settle(baseline.fleet, now, needs)
