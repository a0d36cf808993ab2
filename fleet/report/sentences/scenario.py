"""What a car count assumes and rests on, in words."""

from typing import TYPE_CHECKING, TypeAlias

from fleet.model import DWELL_DAYS
from fleet.phrases import count, listing, percent
from fleet.report.sentences.common import input_alerts, share, worth
from fleet.sizing.needs.caveats import held_back_statement, no_forecast_statement
from fleet.sizing.needs.needs import MORE_ORDERS, Lever
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.tuning import ALMOST_A_YEAR

if TYPE_CHECKING:
    from fleet.sizing.leases.leases import Leases
    from fleet.sizing.planning.plan import Plan
    from fleet.sizing.simulation.simulate import Simulation

Sized: TypeAlias = "Simulation | Plan | Leases"
_MISS = 0.02  # below the service level; one year's replay strays by about so much


def target(scenario: Scenario) -> str:
    within = f"within {scenario.grace:g} day{'s' * (scenario.grace != 1)}"
    return (
        f"{percent(scenario.service)} of orders a car {within if scenario.grace else 'on the day'}"
    )


def _dwell(basis: str) -> str:
    return (
        "dwell as it ran"
        if basis == "actual"
        else f"{DWELL_DAYS[basis]:g} days of dwell at each end"
    )


def conditions(scenario: Scenario) -> str:
    parts = [_dwell(scenario.basis), "full loads" if scenario.full_loads else "loads as shipped"]
    if scenario.loading_days is not None:
        parts[0] = parts[0].replace("dwell as", "customers' dwell as")
        parts.insert(0, f"{scenario.loading_days:g} days to load")
    if scenario.growth:
        more = "more" if scenario.growth > 0 else "fewer"
        parts.append(f"{percent(abs(scenario.growth))} {more} orders")
    if scenario.reserve:
        parts.append(f"a reserve of {percent(scenario.reserve)} for the shop")
    return listing(parts)


def grounds(result: Sized) -> list[str]:
    """What the count rests on, what would change it most, and how such a count has fared."""
    lines = [_rests_on(result), _changes_most(result)] if result.scenario.service else []
    lines += [_backtest(result)] if result.grounds.backtest and not _missed(result) else []
    if result.grounds.without_forecast:
        lines.append(no_forecast_statement(result.grounds.without_forecast))
    return [line for line in lines if line]


def _rests_on(result: Sized) -> str:
    base, dates = result.grounds, f"{result.grounds.first_day} to {result.fleet.last_date}"
    orders = "order dates" if base.order_dates else "ship dates"
    if result.scenario.future == "history":
        return (
            f"The count rests on the {orders} of {dates} coming again exactly, with no margin for "
            "a different year."
        )
    if base.forecast:
        error = result.scenario.forecast_error
        trust = f"give or take {percent(error)}" if error else "taken as exact"
        return (
            f"The count rests on the forecast from {base.start:%B %Y}, {trust}, with orders that "
            f"bunch and cycles that vary as they did from {dates}."
        )
    short = " That is under a year, so no season is allowed for." * (
        result.fleet.repeat_days < ALMOST_A_YEAR
    )
    return (
        f"The count rests on next year being like {dates} in its {orders} and cycle times, with "
        f"a margin for as much as they varied.{short}"
    )


def _changes_most(result: Sized) -> str:
    if doubts := result.grounds.doubts:
        lever = next(iter(result.grounds.levers), None)
        first = doubts[0]
        if (
            first.cars_low is None
            or not lever
            or 4 * (first.cars_high - first.cars_low) >= abs(lever.cars)
        ):
            where = f" at {listing(first.places, most=2)}"
            span = ""
            if first.cars_low is not None:
                cars = first.cars_high - first.cars_low
                span = f", worth {count(cars, 'car')}{worth(cars, result.fleet)}"
            return f"The one fact that would change it most is {first.fact}{where}{span}."
    if not result.grounds.levers or not (lever := result.grounds.levers[0]).cars:
        return ""
    effect = f"{'add' if lever.cars > 0 else 'free'} {count(abs(lever.cars), 'car')}"
    subject, change = _lever(lever, result.scenario)
    return (
        f"The one fact that would change it most is {subject}: {change} would "
        f"{effect}{worth(lever.cars, result.fleet)}."
    )


def _lever(lever: Lever, scenario: Scenario) -> tuple[str, str]:
    if lever.name == "dwell":
        return "dwell", _dwell("recommended" if scenario.basis == "actual" else "actual")
    if lever.name == "loads":
        return "how full the cars are", "loads as shipped" if scenario.full_loads else "full loads"
    return "the volume", f"{percent(MORE_ORDERS)} more orders"


def _missed(result: Sized) -> bool:
    test = result.grounds.backtest
    return test is not None and test.service < result.scenario.service - _MISS


def _backtest(result: Sized) -> str:
    test = result.grounds.backtest
    assert test
    return (
        f"Back-test{' missed' * _missed(result)}: sized this way on the history before "
        f"{test.split}, {count(test.cars, 'car')} would have had {share(test.service)} of the "
        "later orders on time."
    )


def doubts(result: Sized, with_advice: bool) -> list[str]:
    """Advice names options, so it is for the terminal and not for a director's page."""
    lines = [
        f"{each.statement} {each.advice if with_advice else f'To settle it, find out {each.fact}.'}"
        for each in result.grounds.doubts
    ]
    if result.grounds.held_back:
        advice = " Add an Order Date column to Detail." * with_advice
        lines.append(held_back_statement(result.grounds.held_back) + advice)
    return lines if result.scenario.service else []


def scenario_alerts(result: Sized) -> list[str]:
    """A smaller fleet that rests on a change not yet made, or on less than all, must say so."""
    scenario = result.scenario
    changes = ["every car is loaded full"] * scenario.full_loads
    if scenario.basis != "actual":
        changes.insert(0, f"dwell is cut to {DWELL_DAYS[scenario.basis]:g} days at each end")
    alerts = [f"This holds only once {listing(changes)}."] * bool(changes)
    if not scenario.service:
        alerts.append("No service level was set, so this fleet may not ship on time.")
    if _missed(result):
        alerts.append(
            f"{_backtest(result)} These years differ by more than the history shows, so size on a "
            "forecast."
        )
    return alerts + input_alerts(result.fleet, result.findings, type(result).__name__.lower())
