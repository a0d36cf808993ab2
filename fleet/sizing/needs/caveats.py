"""What the needs rest on: the doubts in words, and findings about the cycles and the forecast."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from fleet.findings import Finding
from fleet.model import Fleet
from fleet.phrases import count, listing
from fleet.sizing.needs.doubts import Kind, change_of_pace
from fleet.sizing.needs.pool_need import Need
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.tuning import ALMOST_A_YEAR, FEWEST_CYCLES, PLAIN_LOADING_DAYS
from fleet.sizing.needs.work.cycle_days import Dwell, lane_cycles, mean_known

_SETTLED_BY: dict[Kind, tuple[str, str]] = {
    "dwell": (
        "the days that loading really takes",
        "Add --loading-days N, or Loading Days in the Fleet List.",
    ),
    "cycle": (
        "the days that a round trip really takes",
        "Add the four legs or tracking events, or give the days with --cycle-days N if Detail "
        "has none.",
    ),
    "silent": (
        "whether shipping has stopped for good",
        "Cut the history with --since, or add a Forecast.",
    ),
    "opened": (
        "whether the new pace will hold",
        "Cut the history with --since, or add a Forecast.",
    ),
}


@dataclass(frozen=True)
class Doubt:
    """One thing that the history cannot tell, with the cars of the pools that it touches."""

    kind: Kind
    places: tuple[str, ...]  # pools, or lanes that fell silent or opened
    cars_low: int | None
    cars_high: int
    cars_needed: int
    statement: str

    @property
    def fact(self) -> str:
        return _SETTLED_BY[self.kind][0]

    @property
    def advice(self) -> str:
        return _SETTLED_BY[self.kind][1]


def state_doubts(fleet: Fleet, needs: Sequence[Need]) -> tuple[Doubt, ...]:
    """The widest first, and one with no low end last."""
    doubts = []
    for kind in _SETTLED_BY:
        lows = [(need, need.low_by(kind)) for need in needs if kind in need.kinds and need.in_doubt]
        if touched := [need for need, low in lows if low != need.cars_high]:
            low = (
                None if kind == "cycle" else sum(low or 0 for need, low in lows if need in touched)
            )
            high, cars = (
                sum(getattr(need, key) for need in touched) for key in ("cars_high", "cars")
            )
            places = tuple(dict.fromkeys(name for need in touched for name in _places(need, kind)))
            doubts.append(
                Doubt(
                    kind, places, low, high, cars, _statement(fleet, kind, places, low, high, cars)
                )
            )
    return tuple(
        sorted(
            doubts, key=lambda each: 0 if each.cars_low is None else each.cars_low - each.cars_high
        )
    )


def _places(need: Need, kind: Kind) -> list[str]:
    if kind in ("dwell", "cycle"):
        return [need.pool.name]
    lanes = need.doubts.silent if kind == "silent" else need.doubts.opened
    return [need.pool.lanes[at].name for at in np.flatnonzero(lanes)]


def _statement(
    fleet: Fleet, kind: Kind, places: Sequence[str], low: int | None, high: int, cars: int
) -> str:
    where, one = listing(places, most=3), len(places) == 1
    if low is None:
        return (
            f"At {where}, the history cannot tell a surplus: the cycles fill all the days between "
            f"each car's loads, so any fleet looks needed. If all those days are work, it takes "
            f"{count(high, 'car')}{_change(fleet, high - cars)}; each car too many costs"
            + (f" {fleet.money(cost)} a year." if (cost := fleet.yearly_cost(1)) else " its lease.")
        )
    least, most = (
        f"{count(low, 'car')}{_change(fleet, low - cars)}",
        f"{high:,}{_change(fleet, high - cars)}",
    )
    if kind == "dwell":
        return (
            f"At {where}, a car's wait for an order is hidden in its dwell at the plant. If "
            f"loading takes {PLAIN_LOADING_DAYS:g} days, it takes {least}; if all that dwell is "
            f"work, {most}."
        )
    if kind == "silent":
        return (
            f"{where} {'has' if one else 'have'} been silent for months. If closed, the "
            f"{'pool takes' if one else 'pools take'} {least}; if seasonal, {most}."
        )
    return (
        f"{where} opened late in the history. As "
        f"{'it ran, the pool takes' if one else 'they ran, the pools take'} {least}; at that pace "
        f"all year, {most}."
    )


def _change(fleet: Fleet, cars: int) -> str:
    if not cars:
        return ""
    money = fleet.yearly_cost(abs(cars))
    words = f"{cars:,} more" if cars > 0 else f"{-cars:,} can go"
    return f" ({words}, {fleet.money(money)} a year)" if money else f" ({words})"


def need_findings(
    fleet: Fleet, needs: Sequence[Need], scenario: Scenario, doubts: Sequence[Doubt]
) -> Iterator[Finding]:
    for doubt in doubts:
        yield Finding(
            "warning",
            None,
            None,
            f"{doubt.statement} {doubt.advice}",
            "Cannot tell",
            in_answer=True,
        )
    if tight := held_back(needs):
        message = f"{held_back_statement(tight)} Add an Order Date column to Detail."
        yield Finding("warning", None, None, message, "Orders held back", in_answer=True)
    for need in needs:
        if not {"silent", "opened"} & set(need.kinds) and (
            step := change_of_pace(need.high_demand)
        ):
            message = (
                f"{need.pool.name} ended the last 12 months at {step:.1f} times the pace at which "
                "it began them, which was taken for a season. If it will last, cut the history "
                "with --since, or add a Forecast."
            )
            alert = (
                f"the pace at {need.pool.name} changed to {step:.1f} times, and may not be a season"
            )
            yield Finding("warning", None, None, message, "Change of pace", alert)
    if sharing := [need.pool.name for need in needs if need.shares_cars]:
        message = (
            f"{listing(sharing, most=4)} share their cars on a fixed schedule, so each keeps what "
            "it has."
        )
        yield Finding("note", None, None, message, "Shared cars")
    if fleet.first_date and fleet.repeat_days < ALMOST_A_YEAR and not fleet.forecast:
        message = (
            f"The history is {count(fleet.days, 'day')}, so it was repeated to make a year. It "
            "shows no season."
        )
        yield Finding("note", None, None, message, "Short history")
    if fleet.forecast and scenario.future == "history":
        yield Finding(
            "warning", None, None, "--future history leaves the forecast out.", "Forecast"
        )
    elif fleet.forecast:
        if lanes := without_forecast(needs):
            yield Finding(
                "warning", None, None, no_forecast_statement(lanes), "Forecast", in_answer=True
            )
        if fleet.forecast.months < 12:
            message = (
                f"The forecast is {count(fleet.forecast.months, 'month')}. The rest of the year "
                "has the history's season at the forecast's level."
            )
            yield Finding(
                "warning", None, None, message, "Forecast", "the forecast is under a year"
            )
    if scenario.service:
        yield from _cycle_findings(fleet, scenario)


def held_back(needs: Sequence[Need]) -> list[str]:
    return [need.pool.name for need in needs if need.held_back and not need.in_doubt]


def held_back_statement(pools: Sequence[str]) -> str:
    return (
        f"{listing(pools, most=3)} often had no car to spare, and may have held orders back, "
        "which ship dates cannot show. No car there is called spare."
    )


def without_forecast(needs: Sequence[Need]) -> list[str]:
    flows = [flow for need in needs for flow in need.pool.flows]
    partly = {flow.lane.name for flow in flows if flow.forecast}
    names = (
        flow.lane.name + f" ({flow.product.name})" * (flow.lane.name in partly)
        for flow in flows
        if not flow.forecast
    )
    return list(dict.fromkeys(names))


def no_forecast_statement(lanes: Sequence[str]) -> str:
    goes = "it goes on as it was" if len(lanes) == 1 else "they go on as they were"
    return f"The forecast has no row for {listing(lanes, most=3)}, so {goes}."


def _cycle_findings(fleet: Fleet, scenario: Scenario) -> Iterator[Finding]:
    basis, dwell = scenario.basis, Dwell(scenario.basis, scenario.loading_days)
    fixed, legless = [], []
    for lane in fleet.lanes:
        cycles, stated = lane_cycles(fleet, lane, dwell)
        seen, mean = int((~np.isnan(cycles)).sum()), mean_known(cycles)
        if dwell.loading(lane) is not None and np.isnan(fleet.shipments.legs[lane.rows]).all():
            legless.append(lane.name)
        if not seen:
            fixed.append(lane.name)
            continue
        if seen < FEWEST_CYCLES:
            message = (
                f"{lane.name} has {count(seen, 'observed cycle')}, too few to trust "
                f"(under {FEWEST_CYCLES}). Allow a margin there, or add more history."
            )
            yield Finding("warning", *lane.place, message, "Few observed cycles")
        comparable = lane.cycle_source == "Fleet List" and dwell.loading(lane) is None
        if comparable and abs(mean - stated) > (0.25 if seen < FEWEST_CYCLES else 0.15) * stated:
            message = (
                f"{lane.name} has a stated {basis} cycle of {stated:g} days, but Detail's days "
                f"average {mean:.1f}. The simulation goes by Detail."
            )
            yield Finding("warning", *lane.place, message, "Cycle times disagree")
    if fixed:
        message = (
            f"No cycles were observed on {count(len(fixed), 'lane')} ({listing(fixed, most=5)}), "
            "so a fixed cycle time is used. Variation is left out, and more cars may be needed."
        )
        yield Finding("warning", None, None, message, "Fixed cycle time")
    if legless:
        message = (
            f"The loading days replace Origin Dwell, but {listing(legless, most=3)} has no legs. "
            "Its cycle was used as it is."
        )
        yield Finding(
            "warning",
            None,
            None,
            message,
            "Loading days",
            "the loading days could not be used on every lane",
        )
    if undated := int(np.isnan(fleet.shipments.day).sum()):
        message = f"Dates were made up for {count(undated, 'undated shipment')}, across the period."
        yield Finding("note", None, None, message, "No ship date")
