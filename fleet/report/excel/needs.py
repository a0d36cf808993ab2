"""The parts that the reports of `simulate`, `plan`, `leases` and `review` share.

All four rest on the need: the cars that it takes to ship on time, found by simulating many possible
years for each pool. A pool is a group of lanes (routes from a plant to a customer) that share
railcars. A result's `scenario` is the options that it was sized under, and its `grounds` are the
evidence for the need.
"""

from collections.abc import Sequence

from fleet.report.excel.common import Facts, basis_facts, write_answer
from fleet.report.excel.page import Page
from fleet.report.sentences.scenario import Sized, doubts, evidence, scenario_alerts

# How lanes are grouped, for each value of the option --pool.
_POOL_RULES = {
    "shared": "The lanes of one origin share cars, as do origins that have done so trip by trip",
    "origin": "The lanes of one origin share cars",
    "lane": "The products of one lane share cars",
}


def write_answer_and_evidence(
    page: Page, result: Sized, answer: Sequence[str], alerts: Sequence[str] = ()
) -> None:
    """Write the answer and its alerts, what the data cannot tell, and what the need rests on."""
    write_answer(page, answer, [*alerts, *scenario_alerts(result)])
    for line in doubts(result, with_advice=False):
        page.text(line, "doubt")
    for line in evidence(result):
        page.text(f"• {line}", "plain")


def need_facts(result: Sized) -> Facts:
    """Return the rows of the Assumptions sheet that say how the need was simulated."""
    runs = result.grounds.runs
    if result.scenario.future == "history":  # the user asked for the past to be replayed exactly
        years = (
            f"The history's dates are replayed {runs} times, with cycles drawn from each lane's."
        )
    elif result.grounds.forecast:
        years = (
            f"We build {runs} possible years around the forecast. Orders bunch as in the history, "
            "and cycles come from the same season of it."
        )
    else:
        years = (
            f"We build {runs} possible years by shuffling nearby weeks of your history. A fixed "
            "schedule is kept as it is."
        )
    return [
        ("Future", years),
        (
            "Service",
            "Orders get cars first come, first served. The share on time is over all those years.",
        ),
        ("Pools", _POOL_RULES[result.scenario.pool] + ", unless Products lists keep them apart."),
        *basis_facts(),
    ]
