"""The parts that the reports of `simulate`, `plan` and `leases` share."""

from collections.abc import Sequence

from fleet.report.excel.common import Facts, basis_facts, state
from fleet.report.excel.page import Page
from fleet.report.sentences.scenario import Sized, doubts, grounds, scenario_alerts

_POOLS = {
    "shared": "The lanes of one origin share cars, as do origins that have done so trip by trip",
    "origin": "The lanes of one origin share cars",
    "lane": "The products of one lane share cars",
}


def state_need(
    page: Page,
    result: "Sized",
    answer: Sequence[str],
    alerts: Sequence[str] = (),
) -> None:
    """The answer, then what it cannot tell and what it rests on."""
    state(page, answer, [*alerts, *scenario_alerts(result)])
    for line in doubts(result, with_advice=False):
        page.text(line, "doubt")
    for line in grounds(result):
        page.text(f"• {line}", "plain")


def need_facts(result: Sized) -> Facts:
    runs = result.grounds.runs
    if result.scenario.future == "history":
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
        ("Pools", _POOLS[result.scenario.pool] + ", unless Products lists keep them apart."),
        *basis_facts(),
    ]
