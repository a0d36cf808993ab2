"""`leases`: what to renew, return and lease, month by month."""

from __future__ import annotations

from dataclasses import dataclass, field
from datetime import date
from typing import TYPE_CHECKING

import numpy as np

from fleet.findings import Finding, by_level
from fleet.model import Fleet, Progress, no_progress
from fleet.months import iso_month
from fleet.options.option import Choices, choose
from fleet.options.sizing import LEASES, SEARCH, TIMING
from fleet.sizing.leases.actions import LeaseAction, make_problem, name_actions
from fleet.sizing.leases.caveats import caveats
from fleet.sizing.leases.recheck import LeaseMonth, recheck
from fleet.sizing.leases.terms import Market
from fleet.sizing.needs.needs import Grounds, find_needs, require_dates
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.planning.solver.problem import Clock
from fleet.sizing.supply.recheck import insist
from fleet.sizing.supply.rules import Rules, lease_costs, usual_move_cost
from fleet.sizing.supply.solver.problem import Calendar
from fleet.sizing.supply.solver.search import solve

if TYPE_CHECKING:
    import pandas as pd

FEWEST_MONTHS = 24


@dataclass(frozen=True)
class Leases:
    fleet: Fleet
    scenario: Scenario
    start: str  # as 2027-01
    total_cost: float
    cost_if_renewed: float  # every car as it is, with new ones only where that falls short
    short_if_renewed: int  # car-months
    lower_bound: float  # on the cost of any calendar that is short by no more
    gap: float
    move_cost: float
    months: tuple[LeaseMonth, ...] = field(repr=False)
    actions: tuple[LeaseAction, ...] = field(repr=False)
    findings: tuple[Finding, ...] = field(repr=False)
    choices: Choices = field(repr=False)
    grounds: Grounds = field(repr=False)

    def to_frame(self) -> pd.DataFrame:
        """A row for each action."""
        import pandas as pd

        return pd.DataFrame(map(vars, self.actions), columns=list(LeaseAction.__annotations__))


def leases(
    fleet: Fleet,
    *,
    start: date | str | None = None,
    months: int | None = None,
    return_cost: float | None = None,
    storage_cost: float | None = None,
    move_cost: float | None = None,
    gap: float | None = None,
    time_limit: float | None = None,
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
) -> Leases:
    """The cheapest calendar of renewals, returns and new leases that meets each month's need.

    An option that is None comes from the workbook's Settings, else from its default.
    """
    choices = choose((*LEASES, *SEARCH, *TIMING), locals(), fleet.source.settings)
    clock, wanted_gap = Clock(choices["time_limit"].value), choices["gap"].value
    market = open_market(fleet, choices, progress)
    needs = market.rules.needs
    need = needs.by_month(market.months, progress).cars
    steady = all(each.high_demand.stays_steady for each in needs.pools) and not fleet.offers
    outcome = solve(
        make_problem(market, need), wanted_gap, clock, lambda task: progress(task, 0, 0), steady
    )
    progress("Rechecking", 0, 0)
    actions = name_actions(market, outcome.calendar)
    calendar, exact_total = recheck(market, need, actions)
    total, (short, claimed) = float(exact_total), outcome.calendar.score()
    insist(abs(total - claimed) <= 1e-3 + 1e-9 * total, "its cost is not what the solver says")
    insist(short == sum(month.short for month in calendar), "it is short where the solver says not")
    bound = total if outcome.bound >= claimed else round(outcome.bound, 6)
    reached = 1 - bound / total if total else 0.0
    findings = list(caveats(market, outcome, actions))
    if reached > wanted_gap + 1e-5:
        cure = (
            "No finer model is small enough"
            if clock.left
            else "A longer --time-limit may better it"
        )
        message = f"The calendar is valid, but did not reach --gap. {cure}."
        findings.insert(0, Finding("warning", None, None, message, "Gap not reached"))
    return Leases(
        fleet=fleet,
        scenario=needs.scenario,
        start=iso_month(market.start),
        total_cost=total,
        cost_if_renewed=_as_it_is(market, outcome.keeping_all),
        short_if_renewed=outcome.keeping_all.score()[0],
        lower_bound=bound,
        gap=reached,
        move_cost=market.rules.move_cost,
        months=tuple(calendar),
        actions=tuple(actions),
        findings=by_level([*findings, *needs.findings(), *fleet.findings]),
        choices=choices,
        grounds=needs.grounds(progress, levers=False),
    )


def open_market(fleet: Fleet, choices: Choices, progress: Progress) -> Market:
    costs = lease_costs(fleet)
    require_dates(fleet, "use fleet plan --service 0, which needs none")
    needs = find_needs(fleet, Scenario.chosen(choices), progress, choices["start"].value)
    move_cost, start = choices["move_cost"].value, needs.start
    rules = Rules(needs, usual_move_cost(costs) if move_cost is None else move_cost)
    forecast = fleet.forecast.start + fleet.forecast.months - start if fleet.forecast else 0
    months = choices["months"].value or min(
        240, max(FEWEST_MONTHS, forecast, *(each.term for each in fleet.offers))
    )
    amounts = (choices[key].value for key in ("return_cost", "storage_cost"))
    return Market(rules, rules.new_cars(fleet.offers), start, months, *amounts)


def _as_it_is(market: Market, keeping_all: Calendar) -> float:
    """Each car goes on at its present rate, or at the lowest offer if that is higher."""
    cheapest = keeping_all.problem.cost[:, -1]
    present = (
        np.array([each.rent + market.storage_cost for each in market.contracts]) * market.months
    )
    return round(keeping_all.score()[1] + float(np.maximum(present - cheapest, 0).sum()), 4)
