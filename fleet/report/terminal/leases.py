"""The summary of `leases`."""

from fleet.phrases import count, listing
from fleet.report.sentences import scenario
from fleet.report.sentences.leases import (
    cars_by_verb,
    lease_name,
    leases_alerts,
    leases_answer,
    moves_next_year,
    named,
    next_year,
    rent_change,
    verb,
)
from fleet.report.terminal.screen import Screen, alarm
from fleet.sizing.leases.decisions import Decision
from fleet.sizing.leases.leases import Leases

MOST_DECISIONS = 8


def show(screen: Screen, result: Leases) -> None:
    doubts = scenario.doubts(result, with_advice=True)
    alerts = leases_alerts(result) + scenario.scenario_alerts(result)
    screen.opening(result.fleet, [leases_answer(result)], alerts, doubts, scenario.grounds(result))
    notes = []
    if decisions := next_year(result):
        rent = f"{result.fleet.currency}/month" if result.fleet.currency else "A month"
        screen.table(
            ["Decide by", "From", "Action", "Lease or type", "Cars", "Term", rent],
            [_row(result, each) for each in decisions[:MOST_DECISIONS]],
            labels=4,
        )
        if any(decision.has_passed(result.today) for decision in decisions[:MOST_DECISIONS]):
            notes.append("* has passed.")
        if rest := cars_by_verb(decisions[MOST_DECISIONS:]):
            cars = listing(f"{action} {number:,}" for action, number in rest.items())
            notes.append(f"{count(len(decisions) - MOST_DECISIONS, 'more row')}: {cars}.")
    if moves := moves_next_year(result):
        notes.append(f"It takes {count(moves, 'move')} between pools, in the report's Cars sheet.")
    if notes:
        screen.say(" ".join(notes))
    screen.closing(
        result.fleet, result.findings, "take the report's Decisions sheet to your lessors."
    )


def _row(result: Leases, decision: Decision) -> list[object]:
    day: object = str(decision.decide_by)
    if decision.is_to_order_now(result.today):
        day = alarm("order now")
    elif decision.has_passed(result.today):
        day = alarm(f"{day}*")
    which = lease_name(decision)
    if decision.action == "lease" or not decision.lease:
        which = " ".join(filter(None, (decision.lessor, decision.type)))
    terms = [decision.cars, decision.term, rent_change(decision)]
    return [day, named(decision.month), verb(decision), which, *terms]
