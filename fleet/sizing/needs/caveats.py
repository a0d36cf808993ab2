"""The findings about a need: its doubts, its pools, the forecast and the cycles."""

from collections.abc import Iterator, Sequence

import numpy as np

from fleet.findings import Finding
from fleet.model import Fleet, is_stray
from fleet.phrases import count, listing
from fleet.sizing.needs.forecast_check import forecast_findings
from fleet.sizing.needs.open_doubts import Doubt
from fleet.sizing.needs.pool_need import Need
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.tuning import ALMOST_A_YEAR, FEWEST_CYCLES
from fleet.sizing.needs.work.cycle_days import Dwell, lane_cycles, mean_known
from fleet.sizing.needs.work.round_trip import days_seen


def need_findings(
    fleet: Fleet, needs: Sequence[Need], scenario: Scenario, doubts: Sequence[Doubt]
) -> Iterator[Finding]:
    for doubt in doubts:
        message = f"{doubt.statement} {doubt.advice}"
        yield Finding("warning", None, None, message, "Cannot tell", in_answer=True)
    if tight := held_back(needs):
        message = f"{held_back_statement(tight)} Add an Order Date column to Detail."
        yield Finding("warning", None, None, message, "Orders held back", in_answer=True)
    if steady := got_by(needs):
        yield Finding("note", None, None, got_by_statement(steady), "Fixed schedule")
    places = {need.pool.place: {lane.origin for lane in need.pool.lanes} for need in needs}
    if shared := [place for place, origins in places.items() if len(origins) > 1]:
        message = (
            f"Origins that use the same cars, trip by trip, are one pool: {listing(shared)}. "
            "--pool origin keeps them apart."
        )
        yield Finding("note", None, None, message, "Shared cars")
    if fleet.first_date and fleet.repeat_days < ALMOST_A_YEAR and not fleet.forecast:
        message = (
            f"The history is {count(fleet.days, 'day')}, so it was repeated to make a year. It "
            "shows no season."
        )
        yield Finding("note", None, None, message, "Short history")
    if fleet.forecast and scenario.future == "history":
        message = "--future history leaves the forecast out."
        yield Finding("warning", None, None, message, "Forecast")
    elif fleet.forecast:
        yield from forecast_findings(fleet.forecast, needs)
    if scenario.service:
        shortened = [need for need in needs if need.range.base.round_trip]
        yield from _round_trip_findings(fleet, scenario, needs)
        settled = {lane.name for need in shortened for lane in need.pool.lanes}
        yield from _cycle_findings(fleet, scenario, settled)


def held_back(needs: Sequence[Need]) -> list[str]:
    """Name the pools that ran full, but for those whose cars another doubt keeps already."""
    pools = []
    for need in needs:
        counts = need.range
        only_dwell = all(assumption.kind == "dwell" for assumption in counts.assumptions)
        no_other_doubt = only_dwell or counts.low_by_doubts == counts.high_by_doubts
        if no_other_doubt and not counts.has_no_low_end and counts.held_back:
            pools.append(need.pool.name)
    return pools


def held_back_statement(pools: Sequence[str]) -> str:
    return (
        f"{listing(pools, most=3)} often had no car to spare, and may have held orders back. No "
        "car there is called spare."
    )


def got_by(needs: Sequence[Need]) -> list[str]:
    return [need.pool.name for need in needs if need.cars < need.range.low_by_doubts]


def got_by_statement(pools: Sequence[str]) -> str:
    return (
        f"{listing(pools, most=3)} kept a fixed schedule with fewer cars than the model asks, so "
        "none is added for that. The share on time there is understated."
    )


def _round_trip_findings(
    fleet: Fleet, scenario: Scenario, needs: Sequence[Need]
) -> Iterator[Finding]:
    """Warn of a --cycle-days that changed nothing, or that is longer than the cars ever took."""
    days = scenario.cycle_days
    if days is None:
        return
    lanes = [lane for need in needs for lane in need.pool.lanes]
    if shortened := [need for need in needs if need.range.base.round_trip]:
        model = shortened[0].range.base
        if days > (seen := days_seen(model.baseline, model.dwell)) + 1:
            message = (
                f"--cycle-days is {days:g}, but the cars took {seen:.0f} days from load to load, "
                "waiting included. The count is for the longer trip. Check the figure."
            )
            alert = "the round trip given is longer than the cars ever took"
            yield Finding("warning", None, None, message, "Round trip", alert)
    elif not any(lane.cycle_source == "--cycle-days" for lane in lanes):
        message = "--cycle-days was not used, since the data has cycle times of its own."
        if fleet.has_legs:
            message += " To take the waiting out of the dwell at the plant, give --loading-days."
        yield Finding("warning", None, None, message, "Round trip", "--cycle-days was not used")


def _cycle_findings(fleet: Fleet, scenario: Scenario, settled: set[str]) -> Iterator[Finding]:
    """Warn of lanes whose cycles are few, fixed or not as stated, but for the `settled` ones."""
    basis, dwell = scenario.basis, Dwell.of(scenario)
    fixed, legless = [], []
    for lane in fleet.lanes:
        if lane.name in settled or scenario.closes(lane):
            continue
        cycles, stated = lane_cycles(fleet, lane, dwell)
        seen, mean = int((~np.isnan(cycles)).sum()), mean_known(cycles)
        replaced = dwell.loading(lane) is not None or dwell.unloading(lane) < np.inf
        if replaced and np.isnan(fleet.shipments.legs[lane.rows]).all():
            legless.append(lane.name)
        if not seen or is_stray(fleet.shipments.cycle[lane.rows]):
            fixed.append(lane.name)
            continue
        if seen < FEWEST_CYCLES:
            message = (
                f"{lane.name} has {count(seen, 'observed cycle')}, too few to trust "
                f"(under {FEWEST_CYCLES}). Allow a margin there, or add more history."
            )
            yield Finding("warning", *lane.place, message, "Few observed cycles")
        comparable = lane.cycle_source == "Fleet List" and not replaced
        comparable &= dwell.at_customer(lane) is None
        if comparable and abs(mean - stated) > (0.25 if seen < FEWEST_CYCLES else 0.15) * stated:
            message = (
                f"{lane.name} has a stated {basis} cycle of {stated:g} days, but Detail's days "
                f"average {mean:.1f}. The simulation goes by Detail."
            )
            yield Finding("warning", *lane.place, message, "Cycle times disagree")
    if fixed:
        message = (
            f"No cycles, or hardly any, were observed on {count(len(fixed), 'lane')} "
            f"({listing(fixed, most=5)}), so a fixed cycle time is used. Variation is left out, "
            "and more cars may be needed."
        )
        yield Finding("warning", None, None, message, "Fixed cycle time")
    if legless:
        days = "unloading days" if scenario.unloading_days else "loading days"
        message = (
            f"The {days} replace a dwell, but {listing(legless, most=3)} has no legs. "
            "Its cycle was used as it is."
        )
        yield Finding(
            "warning",
            None,
            None,
            message,
            "Loading days",
            f"the {days} could not be used on every lane",
        )
    if undated := int(np.isnan(fleet.shipments.day).sum()):
        message = f"Dates were made up for {count(undated, 'undated shipment')}, across the period."
        yield Finding("note", None, None, message, "No ship date")
