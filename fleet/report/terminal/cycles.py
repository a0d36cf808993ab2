"""Prints the summary of `cycles`: which customers and plants hold cars too long.

A holder is a customer or a plant, and its dwell is the days that a railcar stands there. Dwell
beyond the user's target ties up cars: 365 such days in a year are one car.
"""

from collections.abc import Sequence

from fleet.phrases import day_count, listing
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
    # Each use, such as a transit or the repair shop, with its share of all the days.
    shares = [f"{USE_LABELS[use.name].lower()} {use.share:.0%}" for use in result.uses if use.days]
    if shares:
        screen.say(f"The cars' days: {listing(shares)}.")
    next_step = "fleet review says how many cars shorter dwell would free."
    if result.reserve:  # days in the repair shop for each day at work
        next_step += f" Add --reserve {result.reserve:g} for the shop."
    screen.closing(result.fleet, result.findings, next_step)


def _show_holders(screen: Screen, result: Cycles, role: str, holders: Sequence[Holder]) -> None:
    """Print the holders that tie up the most cars. `holders` come with those first.

    `role` is "Customer" or "Plant". The cars tied up are given for up to a year and for the last
    quarter. A plant's cars that wait for orders are shown if they can be told from those loading.
    """
    shown, title = holders[: _MOST_PLACES[role]], role
    if len(shown) < len(holders):
        title += f": {len(shown)} of {len(holders):,}"
    columns: dict[str, list[object]] = {
        title: [holder.place for holder in shown],
        "Trips": [holder.trips for holder in shown],
        "Median\ndwell": [f"{holder.median_dwell:,.1f}" for holder in shown],
        f"Cars over\n{day_count(result.target_dwell)}": [f"{holder.cars:,.1f}" for holder in shown],
        f"Last\n{RECENT_DAYS} days": [f"{holder.recent_cars:,.1f}" for holder in shown],
    }
    if role == "Plant" and loading_known(result):
        columns["Cars waiting\nfor orders"] = [f"{holder.waiting_cars:,.1f}" for holder in shown]
    elif role == "Customer" and shown[0].yearly_cost is not None:
        cost_title = money_title(result.fleet, "Yearly lease")
        columns[cost_title] = [holder.yearly_cost for holder in shown]
    screen.table(list(columns), zip(*columns.values(), strict=True))
    screen.say()
