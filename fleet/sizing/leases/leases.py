"""`leases`: what to renew, return and lease, month by month.

It finds each month's need, has the solver choose the cars, names and rechecks the actions, and sums
them up. The *horizon* is the months that are planned, which are often more than those shown, so
that the last ones shown do not gain by leaving a cost just out of sight.

A *calendar* is the answer: what is signed for each car, month by month. Its *need* is the cars that
each pool of lanes takes, and the *sure* need is the part that no open question could lower.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from datetime import date
from typing import TYPE_CHECKING, Any, ClassVar, Literal

import numpy as np

from fleet.findings import Finding, by_level
from fleet.model import Fleet, Progress, no_progress
from fleet.months import first_day, iso_month
from fleet.options.keywords import takes_options
from fleet.options.option import Choices, choose, values
from fleet.options.sizing import LEASES, SEARCH, TIMING
from fleet.sizing.leases.actions import LeaseAction, name_actions
from fleet.sizing.leases.caveats import caveats
from fleet.sizing.leases.decisions import Decision, gather_decisions
from fleet.sizing.leases.first_year import CarCounts, LockedCars, count_cars, find_locked_cars
from fleet.sizing.leases.limits import PEAK_MONTHS_AHEAD
from fleet.sizing.leases.market import Market
from fleet.sizing.leases.offers import shortlist
from fleet.sizing.leases.recheck import LeaseMonth, recheck
from fleet.sizing.needs.evidence import Evidence
from fleet.sizing.needs.needs import Needs, find_needs
from fleet.sizing.needs.refusals import require_dates
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.supply.caveats import search_caveats
from fleet.sizing.supply.recheck import insist
from fleet.sizing.supply.rules import make_rules, require_costs
from fleet.sizing.supply.solver.calendar import Calendar
from fleet.sizing.supply.solver.program import Clock
from fleet.sizing.supply.solver.search import solve

if TYPE_CHECKING:
    import pandas as pd

_OPTIONS = (*LEASES, *SEARCH, *TIMING)
FEWEST_SHOWN = 24  # months, by default
FEWEST_PLANNED = 60  # months, so that a five-year term is weighed to its end
MOST_PLANNED = 240  # months to which a long forecast or offer can stretch the calendar


@dataclass(frozen=True)
class Leases:
    """A calendar of renewals, returns and new leases, with its cost and a bound on that cost.

    Costs, months and actions are those of the months shown, unless a field says otherwise.
    """

    kind: ClassVar[Literal["leases"]] = "leases"
    fleet: Fleet
    scenario: Scenario
    start: str  # as 2027-01
    total_cost: float
    cost_if_renewed: float  # if every car is kept, with new ones only where that falls short
    short_if_renewed: int  # car-months
    lower_bound: float  # `total_cost` less `possible_saving`, and never below 0
    gap: float  # 1 - lower_bound / total_cost
    move_cost: float
    months: tuple[LeaseMonth, ...] = field(repr=False)
    actions: tuple[LeaseAction, ...] = field(repr=False)
    findings: tuple[Finding, ...] = field(repr=False)
    choices: Choices = field(repr=False)
    grounds: Evidence = field(repr=False)  # what the need rests on
    year_one_cost: float  # of the first 12 months, however many are shown
    yearly_rent_now: float
    rent_signed: float  # the whole rent of the terms that are signed in the first 12 months
    horizon: int  # the months that were planned
    today: date  # a deadline before it has passed
    # By deadline. Those that have effect or are due in the first 12 months are always there.
    decisions: tuple[Decision, ...] = field(repr=False)
    possible_saving: float = 0  # the most that any calendar could save over the whole horizon
    horizon_gap: float = 0  # that saving, as a share of the horizon's cost
    cut_short: bool = False  # the time limit stopped the search
    # Of the first 12 months, however many are shown.
    year_one: tuple[LeaseMonth, ...] = field(default=(), repr=False)
    year_one_cars: CarCounts = field(default_factory=CarCounts)
    year_one_cost_if_renewed: float = 0
    year_one_short_if_renewed: int = 0  # car-months
    locked: LockedCars | None = None  # spare cars that cannot yet go back

    def to_frame(self) -> pd.DataFrame:
        """Return a table with a row for each action."""
        import pandas as pd

        return pd.DataFrame(map(vars, self.actions), columns=list(LeaseAction.__annotations__))


@takes_options(_OPTIONS)
def leases(fleet: Fleet, *, progress: Progress = no_progress, **options: Any) -> Leases:
    """Find the cheapest calendar of renewals, returns and new leases for each month's need.

    An option that is None comes from the workbook's Settings, else from its default.
    """
    choices = choose(_OPTIONS, options, fleet.source.settings)
    require_costs(fleet)
    require_dates(fleet, "use fleet plan --service 0, which needs none")
    needs = find_needs(fleet, Scenario.chosen(choices), progress, choices["start"].value)
    return lease_calendar(needs, choices, progress)


def lease_calendar(needs: Needs, choices: Choices, progress: Progress) -> Leases:
    """Do the work of `leases` for needs that are already found.

    `choices` must have the options of LEASES and SEARCH.
    """
    fleet, chosen = needs.fleet, values(choices)
    require_costs(fleet)
    # A user who sets a time limit wants it kept. One who sets that or a gap wants a longer search.
    limit_was_given = choices["time_limit"].origin != "default"
    clock = Clock(chosen["time_limit"], progress, firm=limit_was_given)
    market = _make_market(needs, choices)
    # The limits on long terms look a year ahead, so the need must run past the horizon.
    monthly = needs.by_month(market.months + PEAK_MONTHS_AHEAD, progress)
    thorough = limit_was_given or choices["gap"].origin != "default"
    problem = market.make_problem(monthly.cars, monthly.sure)
    outcome = solve(problem, chosen["gap"], clock, thorough)

    clock.report("Rechecking")
    all_actions = name_actions(market, outcome.calendar)
    months = recheck(market, outcome.calendar.problem, all_actions)
    _insist_on_same_totals(months, outcome.calendar)

    shown = chosen["months"] or _months_shown_by_default(needs)
    end, next_year = iso_month(market.start + shown), iso_month(market.start + 12)
    actions = [action for action in all_actions if action.month < end]
    decisions = _decisions_to_show(all_actions, market.start, shown)
    rent_signed = sum(
        decision.monthly_cost * decision.term
        for decision in decisions
        if decision.term and decision.month < next_year
    )
    owned = sum(not car.monthly_cost for car in market.rules.cars)
    today = date.today()

    costs = np.array([month.cost for month in months])
    total = round(float(costs[:shown].sum()), 6)
    saving = round(outcome.possible_saving, 2)
    lower_bound = max(0.0, round(total - saving, 6))
    gap = 1 - lower_bound / total if total else 0.0
    findings = [
        *search_caveats("calendar", outcome.cut_short, gap, choices["gap"]),
        *caveats(market, outcome, actions, today),
    ]
    return Leases(
        fleet=fleet,
        scenario=needs.scenario,
        start=iso_month(market.start),
        total_cost=total,
        cost_if_renewed=_cost_if_renewed(outcome.renewing_all, shown),
        short_if_renewed=int(outcome.renewing_all.short()[:, :shown].sum()),
        lower_bound=lower_bound,
        gap=gap,
        move_cost=market.rules.move_cost,
        months=tuple(months[:shown]),
        actions=tuple(actions),
        findings=by_level([*findings, *needs.findings()]),
        choices=choices,
        grounds=needs.evidence(progress, levers=False),
        year_one_cost=round(float(costs[:12].sum()), 6),
        yearly_rent_now=round(12 * market.rules.rent_now, 6),
        rent_signed=round(rent_signed, 6),
        horizon=market.months,
        today=today,
        decisions=tuple(decisions),
        possible_saving=saving,
        horizon_gap=saving / float(outcome.calendar.costs().sum()) if saving else 0.0,
        cut_short=outcome.cut_short,
        year_one=tuple(months[:12]),
        year_one_cars=count_cars(action for action in all_actions if action.month < next_year),
        year_one_cost_if_renewed=_cost_if_renewed(outcome.renewing_all, 12),
        year_one_short_if_renewed=int(outcome.renewing_all.short()[:, :12].sum()),
        locked=find_locked_cars(months, owned, needs.cars + needs.standby),
    )


def _decisions_to_show(actions: list[LeaseAction], start: int, shown: int) -> list[Decision]:
    """List the decisions of the months shown, and any that take effect or are due in year one."""
    end, next_year = iso_month(start + max(shown, 12)), first_day(start + 12)
    return [
        decision
        for decision in gather_decisions(actions)
        if decision.month < end or decision.decide_by < next_year
    ]


def _insist_on_same_totals(months: list[LeaseMonth], calendar: Calendar) -> None:
    """Raise FaultyPlan unless the recheck and the solver agree on monthly costs and shortages."""
    costs, short = [month.cost for month in months], [month.short for month in months]
    # The solver's last cost is for returns after the horizon, which the recheck does not play.
    insist(np.allclose(costs, calendar.costs()[:-1], rtol=1e-9, atol=1e-3), "its cost is another")
    insist(short == calendar.short().sum(axis=0).tolist(), "its shortage is another")


def _months_shown_by_default(needs: Needs) -> int:
    """Return enough months to show the whole forecast, and the longest term on offer."""
    fleet = needs.fleet
    forecast = fleet.forecast.start + fleet.forecast.months - needs.start if fleet.forecast else 0
    longest_term = max((offer.term for offer in fleet.offers), default=0)
    return min(MOST_PLANNED, max(FEWEST_SHOWN, forecast, longest_term))


def _make_market(needs: Needs, choices: Choices) -> Market:
    fleet, chosen = needs.fleet, values(choices)
    return Market(
        rules=make_rules(needs, chosen["move_cost"]),
        quoted=shortlist(fleet.offers),
        months=max(FEWEST_PLANNED, _months_shown_by_default(needs), chosen["months"] or 0),
        return_cost=chosen["return_cost"],
        storage_cost=chosen["storage_cost"],
        holdover_months=chosen["holdover_months"],
        holdover_rate=chosen["holdover_rate"],
        whole_leases=chosen["whole_leases"],
        notice=chosen["notice"],
    )


def _cost_if_renewed(renewing_all: Calendar, months: int) -> float:
    """Return what the first so many months would cost if every car were simply renewed.

    Each car goes on at its present rate, or at its lowest offer if that is higher. The solver's
    calendar `renewing_all` may have signed other rents, so the difference is added to its cost.
    """
    problem = renewing_all.problem
    rates = problem.rent[: problem.cars].copy()
    for car, lease in enumerate(problem.leases):
        offered = [term.rent for term in lease.menu.terms if term.rent]
        if offered and not lease.monthly:
            rates[car] = max(rates[car], min(offered))
    renewed = renewing_all.on_hand()[: problem.cars]
    renewed &= np.arange(problem.months) >= problem.ends[:, None]
    change = np.where(renewed, rates[:, None] - renewing_all.rents()[: problem.cars], 0)
    return round(float(renewing_all.costs()[:months].sum() + change[:, :months].sum()), 4)
