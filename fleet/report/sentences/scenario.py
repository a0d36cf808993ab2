"""What a car count assumes and rests on, in words."""

from typing import TYPE_CHECKING, TypeAlias

from fleet.model import DWELL_DAYS
from fleet.phrases import count, listing, over_or_under, percent
from fleet.report.sentences.common import input_alerts, share, worth
from fleet.sizing.needs.caveats import got_by_statement, held_back_statement
from fleet.sizing.needs.evidence import MORE_ORDERS, Lever
from fleet.sizing.needs.forecast_check import no_forecast_statement
from fleet.sizing.needs.open_doubts import Doubt
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.tuning import ALMOST_A_YEAR

if TYPE_CHECKING:
    from fleet.sizing.leases.leases import Leases
    from fleet.sizing.planning.plan import Plan
    from fleet.sizing.review.review import Review
    from fleet.sizing.simulation.simulate import Simulation

Sized: TypeAlias = "Simulation | Plan | Leases | Review"
_MISS = 0.02  # below the service level; one year's replay strays by about so much


def within_grace(scenario: Scenario) -> str:
    if not scenario.grace:
        return "on the day"
    return "within 1 day" if scenario.grace == 1 else f"within {scenario.grace:g} days"


def promise(result: Sized) -> str:
    scenario = result.scenario
    if scenario.shortage_cost:
        extra = result.fleet.money(scenario.shortage_cost)
        return f"A load with no car {within_grace(scenario)} goes another way, at {extra} extra."
    span = "each month's" if scenario.each_month else "the year's"
    return f"{percent(scenario.service)} of {span} orders get a car {within_grace(scenario)}."


def _dwell(basis: str) -> str:
    return (
        "dwell as it ran"
        if basis == "actual"
        else f"{DWELL_DAYS[basis]:g} days of dwell at each end"
    )


def _cuts(scenario: Scenario) -> list[str]:
    """The changes in how she ships that the count takes as made."""
    cuts = []
    if scenario.basis != "actual":
        cuts.append(f"dwell is cut to {DWELL_DAYS[scenario.basis]:g} days at each end")
    cuts += [f"{lane} is closed" for lane in dict.fromkeys(scenario.close_lane)]
    for place, days in dict(scenario.customer_days).items():
        cuts.append(f"{place or 'every customer'} takes {days:g} days on average to unload")
    for place, days in dict(scenario.unloading_days).items():
        cuts.append(f"{place or 'every customer'} unloads in {days:g} days")
    return [*cuts, "every car is loaded full"] if scenario.full_loads else cuts


def conditions(result: Sized) -> str:
    """List the facts and changes that she gave, and what they take with them. Blank if none."""
    scenario, parts = result.scenario, []
    if result.grounds.round_trip:
        parts.append(f"a round trip of {result.grounds.round_trip:g} days")
    if scenario.loading_days is not None:
        parts.append(f"{scenario.loading_days:g} days to load")
    if result.grounds.assumed_return:
        parts.append("an empty transit as long as the loaded one")
    if scenario.growth:
        more = "more" if scenario.growth > 0 else "fewer"
        parts.append(f"{percent(abs(scenario.growth))} {more} orders")
    if scenario.reserve:
        parts.append(f"{percent(scenario.reserve)} more cars for the shop")
    return listing(parts)


def assumptions(result: Sized) -> list[str]:
    """What the count rests on, in three short lines at most."""
    allowed = conditions(result)
    lines = [_based_on(result), promise(result)] if result.scenario.service else []
    return [*lines, f"Allows for {allowed}."] if allowed else lines


def grounds(result: Sized) -> list[str]:
    """The assumptions, how such a count has fared, and what the forecast leaves out."""
    lines = assumptions(result)
    if result.grounds.backtest and not _missed(result):
        lines.append(_backtest(result))
    if result.grounds.without_forecast:
        lines.append(no_forecast_statement(result.grounds.without_forecast))
    return lines


def _based_on(result: Sized) -> str:
    base, fleet = result.grounds, result.fleet
    orders = "order dates" if base.order_dates else "ship dates"
    if result.scenario.future == "history":
        return f"Based on the history's {orders} coming again exactly, with no margin."
    if base.forecast:
        error, change = result.scenario.forecast_error, base.forecast_change
        trust = f"±{percent(error)}" if error else "taken as exact"
        if change is None:
            return f"Based on your forecast ({trust})."
        against = over_or_under(change) if round(change, 2) else "level with"
        return f"Based on your forecast ({trust}), which is {against} last year's volume."
    if fleet.repeat_days < ALMOST_A_YEAR:
        return f"Based on {count(fleet.days, 'day')} of {orders} and cycle times, with no season."
    return f"Based on the {orders} and cycle times of the year to {fleet.last_date:%B %Y}."


def strongest_lever(result: Sized) -> list[str]:
    if not result.grounds.levers or not (lever := result.grounds.levers[0]).cars:
        return []
    effect = f"{'add' if lever.cars > 0 else 'free'} {count(abs(lever.cars), 'car')}"
    change = _lever(lever, result.scenario)
    return [f"{change[0].upper()}{change[1:]} would {effect}{worth(lever.cars, result.fleet)}."]


def _lever(lever: Lever, scenario: Scenario) -> str:
    if lever.name == "dwell":
        return _dwell("recommended" if scenario.basis == "actual" else "actual")
    if lever.name == "loads":
        return "loads as shipped" if scenario.full_loads else "full loads"
    return f"{percent(MORE_ORDERS)} more orders"


def _missed(result: Sized) -> bool:
    test, scenario = result.grounds.backtest, result.scenario
    return bool(test and not scenario.shortage_cost and test.service < scenario.service - _MISS)


def _backtest(result: Sized) -> str:
    test = result.grounds.backtest
    assert test
    opening = "Back-test missed" if _missed(result) else "Back-test"
    return (
        f"{opening}: sized in {test.split:%b %Y}, {count(test.cars, 'car')} would have had "
        f"{share(test.service)} on time since."
    )


def doubts(result: Sized, with_advice: bool, leave_out: Doubt | None = None) -> list[str]:
    """State each doubt, and what would settle it.

    Advice names options, so it is for the terminal and not for a director's page.
    """
    base, lines = result.grounds, []
    for doubt in base.doubts:
        if doubt is leave_out or (not result.scenario.service and doubt.kind != "unlisted"):
            continue
        if not with_advice:
            lines.append(f"{doubt.statement} To settle it, find out {doubt.fact}.")
        elif doubt.option:
            lines.append(f"{doubt.statement} {doubt.question} {doubt.advice}")
        else:
            lines.append(f"{doubt.statement} {doubt.advice}")
    if base.held_back:
        advice = " Add an Order Date column to Detail." if with_advice else ""
        lines.append(held_back_statement(base.held_back) + advice)
    if base.got_by and result.scenario.service:
        lines.append(got_by_statement(base.got_by))
    return lines


def scenario_alerts(result: Sized) -> list[str]:
    """A smaller fleet that rests on a change not yet made, or on less than all, must say so."""
    cuts = _cuts(result.scenario)
    alerts = [f"This holds only once {listing(cuts, most=4)}."] if cuts else []
    if not result.scenario.service:
        alerts.append("No service level was set, so this fleet may not ship on time.")
    if _missed(result):
        alerts.append(f"{_backtest(result)} Your years differ, so size on a forecast.")
    return alerts + input_alerts(result.fleet, result.findings, result.kind)
