"""The summary of `cycles`."""

from collections.abc import Sequence

from fleet.phrases import listing
from fleet.report.sentences.common import money_head
from fleet.report.sentences.cycles import (
    USE_LABELS,
    cycles_alerts,
    cycles_answer,
    grounds,
    loading_known,
)
from fleet.report.terminal.screen import Screen
from fleet.sizing.cycles.cycles import RECENT_DAYS, Cycles
from fleet.sizing.cycles.dwell import Holder

_MOST_PLACES = {"Customer": 7, "Plant": 3}


def show(screen: Screen, result: Cycles) -> None:
    answer, alerts = cycles_answer(result), cycles_alerts(result)
    screen.opening(result.fleet, [answer], alerts, assumed=grounds(result))
    for title, holders in (("Customer", result.customers), ("Plant", result.plants)):
        if holders:
            _show_holders(screen, result, title, holders)
    if uses := [f"{USE_LABELS[x.name].lower()} {x.share:.0%}" for x in result.uses if x.days]:
        screen.say(f"The cars' days: {listing(uses)}.")
    step = "fleet review says how many cars shorter dwell would free."
    if result.reserve:
        step += f" Add --reserve {result.reserve:g} for the shop."
    screen.closing(result.fleet, result.findings, step)


def _show_holders(screen: Screen, result: Cycles, title: str, holders: Sequence[Holder]) -> None:
    shown = holders[: _MOST_PLACES[title]]
    columns: dict[str, list[object]] = {
        title if shown == holders else f"{title}: {len(shown)} of {len(holders):,}": [
            each.place for each in shown
        ],
        "Trips": [each.trips for each in shown],
        "Median\ndwell": [f"{each.median_dwell:,.1f}" for each in shown],
        f"Cars over\n{result.target_dwell:g} days": [f"{each.cars:,.1f}" for each in shown],
        f"Last\n{RECENT_DAYS} days": [f"{each.recent_cars:,.1f}" for each in shown],
    }
    if title == "Plant" and loading_known(result):
        columns["Cars waiting\nfor orders"] = [f"{each.waiting_cars:,.1f}" for each in shown]
    elif title == "Customer" and shown[0].yearly_cost is not None:
        columns[money_head(result.fleet, "Yearly lease")] = [each.yearly_cost for each in shown]
    screen.table(list(columns), zip(*columns.values(), strict=True))
    screen.say()
