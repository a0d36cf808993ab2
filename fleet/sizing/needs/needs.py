"""Finds the cars that every pool of a fleet needs. Each command gets its need from `find_needs`.

A pool is a group of lanes that share cars. A scenario is the user's question: the service level,
and any changes to try. A doubt is something that the data cannot tell. An unlisted car is one that
ran lately but is not in the lease list, and so may have gone back.
"""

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
from fleet.sizing.needs.spare_cars import cars_used_from_others, settle
from fleet.sizing.needs.work.baseline import Baseline, KnownCounts
from fleet.sizing.needs.work.fleet_now import FleetNow, fleet_now
from fleet.sizing.needs.work.orders import last_year
from fleet.sizing.needs.work.pools import Pool, make_pools


@dataclass(frozen=True, eq=False)
class Needs:
    """Every pool's need, for one scenario."""

    baseline: Baseline  # the fleet, its pools and the months ahead, which all scenarios share
    scenario: Scenario
    seen: FleetNow  # today's fleet, with every unlisted car that may still be in it
    places: list[str | None]  # by car: the name of its present pool, counted on or not
    pools: list[Need]

    @property
    def fleet(self) -> Fleet:
        return self.baseline.fleet

    @property
    def start(self) -> int:
        """The first month ahead, as the month number that `fleet.months.month_of` gives."""
        return self.baseline.start

    @cached_property
    def now(self) -> FleetNow:
        """Today's fleet, with only those unlisted cars that a pool counts on."""
        here = self.seen.here & ~self.seen.in_doubt
        for need in self.pools:
            here[need.pool.cars] = True
        return replace(self.seen, here=here)

    @cached_property
    def homes(self) -> list[str | None]:
        """The name of each car's present pool, or None if it is in none or is not counted on."""
        return [
            place if here else None for place, here in zip(self.places, self.now.here, strict=True)
        ]

    @property
    def cars_now(self) -> int:
        """The cars that the fleet counts on today, without those whose lease is yet to start."""
        return int(self.now.at_hand.sum())

    @property
    def cars(self) -> int:
        """The whole fleet's count to act on."""
        return sum(need.cars for need in self.pools)

    @property
    def standby(self) -> int:
        """The spare cars to hold on top, until a lane's future is known."""
        return sum(need.standby for need in self.pools)

    def under(self, scenario: Scenario, progress: Progress, forecast: bool = True) -> Needs:
        """Size the same pools for another scenario, on the same random draws.

        With `forecast` false, they are sized for a year like the last even if there is a forecast.
        """
        drops_the_forecast = self.baseline.use_forecast and not forecast
        if scenario == self.scenario and not drops_the_forecast:
            return self
        task = "Trying alternatives"
        pools = _size_pools(self.baseline, scenario, self.seen, task, progress, forecast)
        return replace(self, scenario=scenario, pools=pools)

    def cars_under(self, scenario: Scenario, progress: Progress = no_progress) -> int:
        """Return the whole fleet's count for another scenario."""
        return self.under(scenario, progress).cars

    def by_month(self, months: int, progress: Progress) -> Monthly:
        """Return the need of each pool in each of the next months."""
        pools: list[Monthly] = []
        for need in self.pools:
            progress("Sizing each month", len(pools), len(self.pools))
            pools.append(need.by_month(months))
        return Monthly(
            cars=np.array([pool.cars for pool in pools]),
            sure=np.array([pool.sure for pool in pools]),
            loads=np.array([pool.loads for pool in pools]),
        )

    @cached_property
    def doubts(self) -> tuple[Doubt, ...]:
        """The doubts that bear on the count, with the most cars at stake first."""
        return state_doubts(self.fleet, self.pools, self.seen, self.cars_under)

    def findings(self) -> list[Finding]:
        """List the warnings and notes about the need, and then those from reading the files."""
        of_need = caveats.need_findings(self.fleet, self.pools, self.scenario, self.doubts)
        of_reading = list(self.fleet.findings)
        if self.scenario.unlisted == "gone":  # cars that are gone need no cost
            of_reading = [finding for finding in of_reading if finding.topic != "No cost row"]
        return [*of_need, *of_reading]

    @cached_property
    def _evidence(self) -> Evidence:
        return find_evidence(self.baseline, self.pools, self.doubts)

    def evidence(self, progress: Progress, levers: bool = True) -> Evidence:
        """Return the data and the checks that the count rests on, for the reports.

        With `levers`, add the cars that a shorter dwell, full loads or more orders would free or
        take. Each of those sizes the fleet again.
        """
        progress("Back-testing", 0, 0)
        if not levers:
            return self._evidence
        return self._evidence.with_levers(
            self.scenario, self.cars, lambda other: self.cars_under(other, progress)
        )


def find_needs(
    fleet: Fleet,
    scenario: Scenario,
    progress: Progress,
    start: date | None = None,
    known_counts: KnownCounts | None = None,
) -> Needs:
    """Group the lanes into pools, and size each pool for the year ahead.

    That year begins at `start`, else with the forecast, else in the month after the history.
    A caller with many questions about one fleet saves time by giving each the same `known_counts`.
    """
    check_question(fleet, scenario)
    scenario = replace(scenario, cycle_days=fleet.source.choices["cycle_days"].value)
    forecast = fleet.forecast
    if scenario.future == "history":  # a replay of the history's own orders uses no forecast
        forecast = None

    now = fleet_now(fleet, scenario.unlisted)
    pools, places = make_pools(fleet, scenario.pool, now, forecast.lanes if forecast else ())

    if start:
        first_month = month_of(start)
    elif forecast:
        first_month = forecast.start
    else:
        first_month = month_of(fleet.last_date or date.today()) + 1
    baseline = Baseline(
        fleet=fleet,
        window=last_year(fleet),
        runs=_years_to_simulate(fleet, pools),
        start=first_month,
        use_forecast=bool(forecast),
        pools=tuple(pools),
        next_trip=now.next_trip,
        known_counts={} if known_counts is None else known_counts,
    )
    needs = _size_pools(baseline, scenario, now, "Sizing pools", progress, follows_forecast=True)
    return Needs(baseline, scenario, now, places, needs)


def _years_to_simulate(fleet: Fleet, pools: list[Pool]) -> int:
    """Return how many possible years to draw: about a million orders' worth, within limits."""
    loads_a_year = len(fleet.shipments) * max(1, tuning.YEAR / fleet.repeat_days)
    loads_a_year = max(loads_a_year, forecast_loads(fleet, pools))
    years = tuning.ORDERS_IN_ALL_RUNS // loads_a_year
    return int(np.clip(years, tuning.FEWEST_RUNS, tuning.MOST_RUNS))


def _size_pools(
    baseline: Baseline,
    scenario: Scenario,
    now: FleetNow,
    task: str,
    progress: Progress,
    follows_forecast: bool,
) -> list[Need]:
    """Size each pool by itself, and then let the pools share their spare cars."""
    used = baseline.cached("used", lambda: cars_used_from_others(baseline, scenario.pool))
    needs: list[Need] = []
    for pool, used_from_others in zip(baseline.pools, used, strict=True):
        progress(task, len(needs), len(baseline.pools))
        model = PoolModel(baseline, pool, scenario)
        unlisted = int(now.in_doubt[pool.cars].sum())
        counts = Range(
            base=replace(model, follows_forecast=follows_forecast),
            assumptions=find_assumptions(model),
            own=len(pool.cars) - unlisted,
            used_from_others=used_from_others,
            unlisted=unlisted,
        ).without_leasing_on_a_guess()
        needs.append(Need(pool, counts, counts.count))
    return settle(baseline.fleet, now, needs)
