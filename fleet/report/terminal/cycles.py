"""Prints the summary of `cycles`: which customers and plants hold cars too long.

Dwell is the days that a car stands at one end of its trip. A holder is a customer or a plant.
"""

from collections.abc import Sequence

from fleet.phrases import listing
from fleet.report.sentences.common import money_title
from fleet.report.sentences.cycles import (
    USE_LABELS,
    cycles_alerts,
    cycles_answer,
    cycles_assumptions,
    loading_known,
)
from fleet.report.terminal.screen import Screen
from fleet.sizing.cycles.cycles import RECENT_DAYS, Cycles
from fleet.sizing.cycles.dwell import Holder

_MOST_PLACES = {"Customer": 7, "Plant": 3}  # the Excel report has them all


def show(screen: Screen, result: Cycles) -> None:
    answer, alerts = cycles_answer(result), cycles_alerts(result)
    screen.opening(result.fleet, answer, alerts, assumptions=cycles_assumptions(result))
    if result.customers:
        _show_holders(screen, result, "Customer", result.customers)
    if result.plants:
        _show_holders(screen, result, "Plant", result.plants)
    shares = [f"{USE_LABELS[use.name].lower()} {use.share:.0%}" for use in result.uses if use.days]
    if shares:
        screen.say(f"The cars' days: {listing(shares)}.")
    next_step = "fleet review says how many cars shorter dwell would free."
    if result.reserve:
        next_step += f" Add --reserve {result.reserve:g} for the shop."
    screen.closing(result.fleet, result.findings, next_step)


def _show_holders(screen: Screen, result: Cycles, role: str, holders: Sequence[Holder]) -> None:
    """Print the worst of the holders, whose `role` is "Customer" or "Plant"."""
    shown, title = holders[: _MOST_PLACES[role]], role
    if len(shown) < len(holders):
        title += f": {len(shown)} of {len(holders):,}"
    columns: dict[str, list[object]] = {
        title: [holder.place for holder in shown],
        "Trips": [holder.trips for holder in shown],
        "Median\ndwell": [f"{holder.median_dwell:,.1f}" for holder in shown],
        f"Cars over\n{result.target_dwell:g} days": [f"{holder.cars:,.1f}" for holder in shown],
        f"Last\n{RECENT_DAYS} days": [f"{holder.recent_cars:,.1f}" for holder in shown],
    }
    if role == "Plant" and loading_known(result):
        columns["Cars waiting\nfor orders"] = [f"{holder.waiting_cars:,.1f}" for holder in shown]
    elif role == "Customer" and shown[0].yearly_cost is not None:
        cost_title = money_title(result.fleet, "Yearly lease")
        columns[cost_title] = [holder.yearly_cost for holder in shown]
    screen.table(list(columns), zip(*columns.values(), strict=True))
    screen.say()
