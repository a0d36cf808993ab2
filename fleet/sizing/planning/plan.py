"""`plan`: which cars to keep, move, return and lease, for the year ahead.

It finds the need of each pool, a set of lanes that share their cars. Then it has the solver choose
the cars, names and rechecks the actions, and sums them up.

The *service level* is the share of loads to ship on time. At 0, pools are sized on volume alone.
The *history* is the user's past shipments, and its last day stands for today.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from datetime import date
from typing import TYPE_CHECKING, Any, ClassVar, Literal

from fleet.findings import Finding, by_level
from fleet.model import Fleet, Progress, no_progress
from fleet.options.keywords import takes_options
from fleet.options.option import Choices, choose
from fleet.options.sizing import PLAN, SEARCH, TIMING
from fleet.sizing.needs.evidence import Evidence
from fleet.sizing.needs.needs import Needs, find_needs
from fleet.sizing.needs.refusals import require_dates
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.planning.actions import assign_pools, choose_standby, make_problem, name_actions
from fleet.sizing.planning.caveats import caveats, refuse_if_short
from fleet.sizing.supply.caveats import search_caveats
from fleet.sizing.supply.recheck import CarAction, Totals, insist, recheck
from fleet.sizing.supply.rules import make_rules, require_costs
from fleet.sizing.supply.solver.program import Clock
from fleet.sizing.supply.solver.search import solve

if TYPE_CHECKING:
    import pandas as pd

_OPTIONS = (*TIMING, *PLAN, *SEARCH)


@dataclass(frozen=True)
class PoolPlan:
    """What one pool needs, and what the plan gives it."""

    pool: str
    lanes: tuple[str, ...]
    litres_needed: int
    litres: int
    cars_needed: int
    cars: int
    cars_now: int
    cars_low: int | None  # the low end of the range of the need; None if the data gives none
    cars_high: int  # the high end of that range


@dataclass(frozen=True)
class Plan:
    """An action for every car, with the monthly cost and a bound on how much less it could be."""

    kind: ClassVar[Literal["plan"]] = "plan"
    fleet: Fleet
    scenario: Scenario
    move_cost: float
    by: date | None  # only a car whose lease ends by this day may be returned
    monthly_cost_now: float
    monthly_cost: float
    objective: float  # `monthly_cost` and the move costs
    lower_bound: float  # on the objective of any plan that leases no more new cars
    gap: float  # the share of the objective that is above that bound
    wanted_gap: float
    time_limit: float
    pools: tuple[PoolPlan, ...] = field(repr=False)
    cars: tuple[CarAction, ...] = field(repr=False)
    findings: tuple[Finding, ...] = field(repr=False)
    choices: Choices = field(repr=False)
    standby: int  # spare cars that are kept until a lane's future is known
    grounds: Evidence = field(repr=False)  # what the need rests on
    cut_short: bool = False  # the time limit stopped the search

    @property
    def later_returns(self) -> list[date]:
        """List, in order, the lease ends of the returned cars whose leases outlast the history."""
        return sorted(car.lease_end or date.min for car in self.cars if self._goes_back_later(car))

    @property
    def saving_now(self) -> float:
        """Return the monthly saving at once, while the cars of `later_returns` are still paid."""
        waiting = sum(car.monthly_cost for car in self.cars if self._goes_back_later(car))
        return round(self.monthly_cost_now - self.monthly_cost - waiting, 2)

    def _goes_back_later(self, car: CarAction) -> bool:
        today = self.fleet.last_date or date.today()
        return car.action == "return" and car.lease_end is not None and car.lease_end > today

    def to_frame(self) -> pd.DataFrame:
        """Return a table with a row for each car."""
        import pandas as pd

        return pd.DataFrame(map(vars, self.cars))


@takes_options(_OPTIONS)
def plan(fleet: Fleet, *, progress: Progress = no_progress, **options: Any) -> Plan:
    """Give each car to at most one pool, at the least lease cost that meets every pool's needs.

    An option that is None comes from the workbook's Settings, else from its default.
    """
    choices = choose(_OPTIONS, options, fleet.source.settings)
    scenario, last_day = Scenario.chosen(choices), choices["by"].value
    gap, time_limit = float(choices["gap"].value), float(choices["time_limit"].value)
    clock = Clock(time_limit, progress)
    require_costs(fleet)
    if scenario.service:
        require_dates(fleet, "add --service 0 to plan on volume alone")
    needs = find_needs(fleet, scenario, progress)
    rules = make_rules(needs, choices["move_cost"].value)
    new = rules.new_cars()
    outcome = solve(make_problem(rules, new, last_day), gap, clock, thorough=True)
    refuse_if_short(rules, new, outcome)

    pools = assign_pools(rules, outcome.calendar, last_day)
    standby = choose_standby(rules, pools, last_day)
    actions = tuple(name_actions(rules, new, outcome.calendar, pools, standby, last_day))
    checked = recheck(needs, actions, rules.move_cost, last_day)
    objective = float(checked.objective)
    # The solver knows nothing of the cars on standby, so their rent is added to its total.
    claimed = outcome.calendar.score().total + rules.rents[standby].sum()
    insist(math.isclose(objective, claimed, abs_tol=1e-3), "its cost is not what the solver says")

    possible_saving = min(round(outcome.possible_saving, 2), objective)
    proven_gap = possible_saving / objective if objective else 0.0
    findings = [
        *search_caveats("plan", outcome.cut_short, proven_gap, choices["gap"]),
        *caveats(rules, new, outcome, last_day),
    ]
    return Plan(
        fleet=fleet,
        scenario=scenario,
        move_cost=rules.move_cost,
        by=last_day,
        monthly_cost_now=rules.rent_now,
        monthly_cost=float(checked.monthly_cost),
        objective=objective,
        lower_bound=round(objective - possible_saving, 6),
        gap=proven_gap,
        wanted_gap=gap,
        time_limit=time_limit,
        pools=_pool_plans(needs, checked),
        cars=actions,
        findings=by_level([*findings, *needs.findings()]),
        choices=choices,
        standby=int(standby.sum()),
        grounds=needs.evidence(progress, levers=bool(scenario.service)),
        cut_short=outcome.cut_short,
    )


def _pool_plans(needs: Needs, totals: Totals) -> tuple[PoolPlan, ...]:
    """Set each pool's need beside what it gets. With no service level, it needs only litres."""
    counts_cars = bool(needs.scenario.service)
    return tuple(
        PoolPlan(
            pool=need.pool.name,
            lanes=tuple(lane.name for lane in need.pool.lanes),
            litres_needed=need.litres,
            litres=totals.litres[need.pool.name],
            cars_needed=need.cars if counts_cars else 0,
            cars=totals.cars[need.pool.name],
            cars_now=len(need.pool.cars),
            cars_low=need.cars_low if counts_cars else 0,
            cars_high=need.cars_high if counts_cars else 0,
        )
        for need in needs.pools
    )
