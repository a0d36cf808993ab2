"""Prints the summary of `leases`: the answer, and the next 12 months' decisions by deadline.

A decision is to return, renew or newly lease a group of railcars. A pool is a group of lanes
(routes from a plant to a customer) that share railcars. A doubt is something that the data cannot
tell, and an alert says why the answer may not hold.
"""

from collections import Counter
from collections.abc import Sequence

from fleet.phrases import count, listing
from fleet.report.sentences import scenario
from fleet.report.sentences.common import month_label
from fleet.report.sentences.leases import (
    lease_name,
    leases_alerts,
    leases_answer,
    moves_next_year,
    next_year,
    rent_change,
    verb,
)
from fleet.report.terminal.screen import Screen, alarm
from fleet.sizing.leases.decisions import Decision
from fleet.sizing.leases.leases import Leases

_MOST_DECISIONS = 8  # the rest are summed up below the table


def show(screen: Screen, result: Leases) -> None:
    doubts = scenario.doubts(result, with_advice=True)
    alerts = leases_alerts(result) + scenario.scenario_alerts(result)
    screen.opening(result.fleet, leases_answer(result), alerts, doubts, scenario.evidence(result))
    decisions = next_year(result)
    shown, hidden = decisions[:_MOST_DECISIONS], decisions[_MOST_DECISIONS:]
    if shown:
        rent = f"{result.fleet.currency}/month" if result.fleet.currency else "A month"
        titles = ["Decide by", "From", "Action", "Lease or type", "Cars", "Term", rent]
        rows = [_decision_row(result, decision) for decision in shown]
        screen.table(titles, rows, text_columns=4)
    if notes := _footnotes(result, shown, hidden):
        screen.say(" ".join(notes))
    screen.closing(
        result.fleet, result.findings, "take the report's Decisions sheet to your lessors."
    )


def _decision_row(result: Leases, decision: Decision) -> list[object]:
    """Return a decision's row. A deadline that has passed is red, and starred for a footnote.

    Cars are named by their lease, or by their type if they are new or their lease has no name.
    """
    deadline: object = str(decision.decide_by)
    if decision.is_to_order_now(result.today):
        deadline = alarm("order now")
    elif decision.has_passed(result.today):
        deadline = alarm(f"{deadline}*")
    if decision.action == "lease" or not decision.lease:
        lease_or_type = " ".join(filter(None, (decision.lessor, decision.type)))
    else:
        lease_or_type = lease_name(decision)
    figures = [decision.cars, decision.term, rent_change(decision)]
    return [deadline, month_label(decision.month), verb(decision), lease_or_type, *figures]


def _footnotes(result: Leases, shown: Sequence[Decision], hidden: Sequence[Decision]) -> list[str]:
    """Return the notes below the table: on passed deadlines, rows left out and pool moves."""
    notes = []
    if any(decision.has_passed(result.today) for decision in shown):
        notes.append("* has passed.")
    if hidden:
        cars_by_verb: Counter[str] = Counter()
        for decision in hidden:
            cars_by_verb[verb(decision)] += decision.cars
        totals = listing(f"{action} {cars:,}" for action, cars in cars_by_verb.items())
        notes.append(f"{count(len(hidden), 'more row')}: {totals}.")
    if moves := moves_next_year(result):
        notes.append(f"It takes {count(moves, 'move')} between pools, in the report's Cars sheet.")
    return notes
