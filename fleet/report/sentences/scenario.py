"""What a count of the cars needed assumes and rests on, in words.

`simulate`, `plan`, `leases` and `review` all show these sentences.

- The count is the railcars needed. The scenario is the options under which it was made, and a
  result's `grounds` are the evidence for it.
- The service level is the share of orders that must get a car in time, or 0 for none. A shortage
  cost replaces it with a price for each load that gets no car.
- Dwell is the days that a car stands at a plant or a customer. The `basis` is "actual" for dwell as
  it ran, or names a shorter one in `DWELL_DAYS`.
- A back-test replays later history against a fleet sized on earlier history.
- A doubt is something that the data cannot tell.
- A lever is one change that was tried on the scenario, with the cars that it would add or free.
"""

from typing import TYPE_CHECKING, TypeAlias

from fleet.model import DWELL_DAYS
from fleet.phrases import count, day_count, listing, over_or_under, percent
from fleet.report.sentences.common import input_alerts, share, yearly_rent_clause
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

# The results that rest on a count of the cars needed.
Sized: TypeAlias = "Simulation | Plan | Leases | Review"
# A back-test has missed if it is further than this below the service level. One year's replay
# strays by about so much.
_BACKTEST_TOLERANCE = 0.02


def _within_grace(scenario: Scenario) -> str:
    """Return how soon an order must get a car to be on time, as in "within 2 days"."""
    if not scenario.grace:
        return "on the day"
    return f"within {day_count(scenario.grace)}"


def _service_target(result: Sized) -> str:
    """State the aim of the count: a share of orders on time, or a price for each that is not."""
    scenario = result.scenario
    if scenario.shortage_cost:
        extra = result.fleet.money(scenario.shortage_cost)
        return f"A load with no car {_within_grace(scenario)} goes another way, at {extra} extra."
    span = "each month's" if scenario.each_month else "the year's"
    return f"{percent(scenario.service)} of {span} orders get a car {_within_grace(scenario)}."


def _assumed_changes(scenario: Scenario) -> list[str]:
    """Return a clause for each change in how the user ships that the count takes as made."""
    changes = []
    if scenario.basis != "actual":
        changes.append(f"dwell is cut to {DWELL_DAYS[scenario.basis]:g} days at each end")
    changes += [f"{lane} is closed" for lane in dict.fromkeys(scenario.close_lane)]
    # Both are (place, days) pairs. The last for a place counts, and no place means every customer.
    for place, days in dict(scenario.customer_days).items():
        changes.append(f"{place or 'every customer'} takes {day_count(days)} on average to unload")
    for place, days in dict(scenario.unloading_days).items():
        changes.append(f"{place or 'every customer'} unloads in {day_count(days)}")
    if scenario.full_loads:
        changes.append("every car is loaded full")
    return changes


def _allowances(result: Sized) -> str:
    """List the times, growth and reserve that the count allows for, or return "" if none."""
    scenario, parts = result.scenario, []
    if result.grounds.round_trip:
        parts.append(f"a round trip of {day_count(result.grounds.round_trip)}")
    if scenario.loading_days is not None:
        parts.append(f"{day_count(scenario.loading_days)} to load")
    if result.grounds.assumed_return:
        parts.append("an empty transit as long as the loaded one")
    if scenario.growth:
        more = "more" if scenario.growth > 0 else "fewer"
        parts.append(f"{percent(abs(scenario.growth))} {more} orders")
    if scenario.reserve:
        parts.append(f"{percent(scenario.reserve)} more cars for the shop")
    return listing(parts)


def assumptions(result: Sized) -> list[str]:
    """Return up to three short lines: the count's data, its aim and what it allows for."""
    lines = []
    if result.scenario.service:
        lines += [_based_on(result), _service_target(result)]
    if allowances := _allowances(result):
        lines.append(f"Allows for {allowances}.")
    return lines


def evidence(result: Sized) -> list[str]:
    """Return the assumptions, the back-test's outcome and the lanes that the forecast leaves out.

    A back-test that missed is not here, but among the alerts.
    """
    lines = assumptions(result)
    if result.grounds.backtest and not _backtest_missed(result):
        lines.append(_backtest_sentence(result))
    if result.grounds.without_forecast:
        lines.append(no_forecast_statement(result.grounds.without_forecast))
    return lines


def _based_on(result: Sized) -> str:
    """Say whether the count rests on a forecast or on the history, and on how much of that."""
    fleet = result.fleet
    orders = "order dates" if result.grounds.order_dates else "ship dates"
    if result.scenario.future == "history":
        return f"Based on the history's {orders} coming again exactly, with no margin."
    if result.grounds.forecast:
        error, change = result.scenario.forecast_error, result.grounds.forecast_change
        trust = f"±{percent(error)}" if error else "taken as exact"
        if change is None:
            return f"Based on your forecast ({trust})."
        against = over_or_under(change) if round(change, 2) else "level with"
        return f"Based on your forecast ({trust}), which is {against} last year's volume."
    if fleet.repeat_days < ALMOST_A_YEAR:  # the history is too short to show the seasons
        return f"Based on {count(fleet.days, 'day')} of {orders} and cycle times, with no season."
    return f"Based on the {orders} and cycle times of the year to {fleet.last_date:%B %Y}."


def strongest_lever(result: Sized) -> list[str]:
    """Return a sentence on the one change that would move the count most, if any would."""
    if not result.grounds.levers:
        return []
    lever = result.grounds.levers[0]  # the strongest is first
    if not lever.cars:
        return []
    effect = f"{'add' if lever.cars > 0 else 'free'} {count(abs(lever.cars), 'car')}"
    change = _lever_label(lever, result.scenario)
    rent = yearly_rent_clause(lever.cars, result.fleet)
    return [f"{change[0].upper()}{change[1:]} would {effect}{rent}."]


def _lever_label(lever: Lever, scenario: Scenario) -> str:
    """Name the change that a lever tries: in "dwell", in "loads" or in "orders".

    The first two try the opposite of the scenario. If that already has full loads, say, the lever
    tries the loads as they were shipped.
    """
    if lever.name == "dwell":
        if scenario.basis == "actual":
            return f"{DWELL_DAYS['recommended']:g} days of dwell at each end"
        return "dwell as it ran"
    if lever.name == "loads":
        return "loads as shipped" if scenario.full_loads else "full loads"
    return f"{percent(MORE_ORDERS)} more orders"


def _backtest_missed(result: Sized) -> bool:
    test, scenario = result.grounds.backtest, result.scenario
    if not test or scenario.shortage_cost:  # a shortage cost takes the place of the service level
        return False
    return test.service < scenario.service - _BACKTEST_TOLERANCE


def _backtest_sentence(result: Sized) -> str:
    test = result.grounds.backtest
    assert test
    opening = "Back-test missed" if _backtest_missed(result) else "Back-test"
    return (
        f"{opening}: sized in {test.split:%b %Y}, {count(test.cars, 'car')} would have had "
        f"{share(test.service)} on time since."
    )


def doubts(result: Sized, with_advice: bool, leave_out: Doubt | None = None) -> list[str]:
    """Return a statement of each doubt but `leave_out`, and of two other limits of the data.

    With `with_advice`, each doubt names the command-line option or input that would settle it,
    which suits the terminal. Without, it names only the fact to find out, which suits a manager's
    page.
    """
    lines = []
    for doubt in result.grounds.doubts:
        if doubt is leave_out:
            continue
        # With no service level, the only doubt that matters is whether the user still has the cars
        # that shipped but are "unlisted" in the table of costs.
        if not result.scenario.service and doubt.kind != "unlisted":
            continue
        if not with_advice:
            lines.append(f"{doubt.statement} To settle it, find out {doubt.fact}.")
        elif doubt.option:  # a flag takes the answer, so the question is asked too
            lines.append(f"{doubt.statement} {doubt.question} {doubt.advice}")
        else:
            lines.append(f"{doubt.statement} {doubt.advice}")
    # Pools (groups of lanes that share cars) that ran so full that orders may have had to wait.
    if result.grounds.held_back:
        advice = " Add an Order Date column to Detail." if with_advice else ""
        lines.append(held_back_statement(result.grounds.held_back) + advice)
    # Pools that kept their schedule with fewer cars than the simulation asks for.
    if result.grounds.got_by and result.scenario.service:
        lines.append(got_by_statement(result.grounds.got_by))
    return lines


def scenario_alerts(result: Sized) -> list[str]:
    """Return the warnings that stand beside a count.

    A count must say so if it rests on a change that is not yet made, has no service level, missed
    its back-test or comes from faulty input.
    """
    changes = _assumed_changes(result.scenario)
    alerts = [f"This holds only once {listing(changes, most=4)}."] if changes else []
    if not result.scenario.service:
        alerts.append("No service level was set, so this fleet may not ship on time.")
    if _backtest_missed(result):
        alerts.append(f"{_backtest_sentence(result)} Your years differ, so size on a forecast.")
    return alerts + input_alerts(result.fleet, result.findings, result.kind)
