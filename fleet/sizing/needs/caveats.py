"""Writes the warnings and notes that go with a count of cars.

They tell the user what the data could not tell (the *doubts*), how the pools were treated, and
where the history, the forecast or the cycle times are weak. A pool is the lanes that use the same
cars, and a `Need` is what one pool is to have. A cycle is the days for which a load holds a car.
Its *legs* are two transits and two *dwells*, at the plant and at the customer. Detail is the user's
table of shipments, and the Fleet List the one that may state each lane's cycle time.

A `Finding` takes its severity, the sheet and cell that it is about (or None twice), its message,
its topic and perhaps a short alert to show beside the answer.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from fleet.findings import Finding
from fleet.model import Fleet, Lane, too_few_cycles
from fleet.phrases import agreeing, count, listing
from fleet.sizing.needs.forecast_check import forecast_findings
from fleet.sizing.needs.open_doubts import Doubt
from fleet.sizing.needs.pool_need import Need
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.tuning import ALMOST_A_YEAR, FEWEST_CYCLES
from fleet.sizing.needs.work.cycle_days import Dwell, LaneCycles, lane_cycles, mean_known
from fleet.sizing.needs.work.round_trip import mean_cycle_with_waiting

# A stated cycle time disagrees with the observed mean if that is off by this share. The mean of few
# trips is less sure, and may be further off.
_DISAGREES = 0.15
_DISAGREES_WITH_FEW = 0.25


def need_findings(
    fleet: Fleet, needs: Sequence[Need], scenario: Scenario, doubts: Sequence[Doubt]
) -> Iterator[Finding]:
    """Yield every finding about the pools' needs, starting with the doubts."""
    for doubt in doubts:
        message = f"{doubt.statement} {doubt.advice}"
        yield Finding("warning", None, None, message, "Cannot tell", in_answer=True)
    yield from _pool_findings(needs)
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
    if scenario.service:  # with no service level, the count goes by mean figures alone
        yield from _round_trip_findings(fleet, scenario, needs)
        yield from _cycle_findings(fleet, scenario, needs)
        if undated := int(np.isnan(fleet.shipments.day).sum()):
            shipments = count(undated, "undated shipment")
            message = f"Dates were made up for {shipments}, across the period."
            yield Finding("note", None, None, message, "No ship date")


def _pool_findings(needs: Sequence[Need]) -> Iterator[Finding]:
    """Point out pools that ran full, kept a fixed schedule, or are made of several origins."""
    if full := held_back(needs):
        message = f"{held_back_statement(full)} Add an Order Date column to Detail."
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


def held_back(needs: Sequence[Need]) -> list[str]:
    """Name the pools that so often had no spare car that they may have held orders back.

    A pool is left out if a doubt of another kind already makes its count a range. A wait that is
    hidden in the dwell at the plant is no such reason, since the pool was full even with quick
    loading.
    """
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
    """Name the pools that kept a fixed schedule with fewer cars than the simulation asks for."""
    # `low_by_doubts` is the least that the simulation asks. Only a schedule takes a count under it.
    return [need.pool.name for need in needs if need.cars < need.range.low_by_doubts]


def got_by_statement(pools: Sequence[str]) -> str:
    return (
        f"{listing(pools, most=3)} kept a fixed schedule with fewer cars than the model asks, so "
        "none is added for that. The share on time there is understated."
    )


def _round_trip_findings(
    fleet: Fleet, scenario: Scenario, needs: Sequence[Need]
) -> Iterator[Finding]:
    """Warn of a --cycle-days that changed nothing, or that is longer than the cars ever took.

    That option gives the days of a round trip without the car's wait for an order. It applies only
    where the data has no cycle times, or has only totals that include that wait.
    """
    days = scenario.cycle_days
    if days is None:
        return
    lanes = [lane for need in needs for lane in need.pool.lanes]
    if shortened := [need for need in needs if need.range.base.round_trip]:
        model = shortened[0].range.base
        seen = mean_cycle_with_waiting(model.baseline, model.dwell)
        if days > seen + 1:  # a day's slack, since the user gives a round figure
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


def _cycle_findings(fleet: Fleet, scenario: Scenario, needs: Sequence[Need]) -> Iterator[Finding]:
    """Warn of lanes whose cycles are few, fixed or not as stated, or have no dwell to replace.

    Lanes that are closed, or whose cycles --cycle-days sets, are passed over.
    """
    shortened = {
        lane.name for need in needs if need.range.base.round_trip for lane in need.pool.lanes
    }
    dwell = Dwell.of(scenario)
    fixed, without_legs = [], []
    for lane in fleet.lanes:
        if lane.name in shortened or scenario.closes(lane):
            continue
        if _replaces_dwell(dwell, lane) and np.isnan(fleet.shipments.legs[lane.rows]).all():
            without_legs.append(lane.name)
        cycles = lane_cycles(fleet, lane, dwell)
        if np.isnan(cycles.by_load).all() or too_few_cycles(fleet.shipments.cycle[lane.rows]):
            fixed.append(lane.name)
        else:
            yield from _observed_cycle_findings(lane, cycles, dwell)
    if fixed:
        message = (
            f"No cycles, or hardly any, were observed on {count(len(fixed), 'lane')} "
            f"({listing(fixed, most=5)}), so a fixed cycle time is used. Variation is left out, "
            "and more cars may be needed."
        )
        yield Finding("warning", None, None, message, "Fixed cycle time")
    if without_legs:
        days = "unloading days" if scenario.unloading_days else "loading days"
        lack = agreeing(
            len(without_legs),
            "has no legs. Its cycle was used as it is",
            "have no legs. Their cycles were used as they are",
        )
        message = f"The {days} replace a dwell, but {listing(without_legs, most=3)} {lack}."
        alert = f"the {days} could not be used on every lane"
        yield Finding("warning", None, None, message, "Loading days", alert)


def _observed_cycle_findings(lane: Lane, cycles: LaneCycles, dwell: Dwell) -> Iterator[Finding]:
    """Warn if a lane has few observed cycles, or if their mean is far from the Fleet List's."""
    seen = int((~np.isnan(cycles.by_load)).sum())
    tolerance = _DISAGREES
    if seen < FEWEST_CYCLES:
        tolerance = _DISAGREES_WITH_FEW
        message = (
            f"{lane.name} has {count(seen, 'observed cycle')}, too few to trust "
            f"(under {FEWEST_CYCLES}). Allow a margin there, or add more history."
        )
        yield Finding("warning", *lane.place, message, "Few observed cycles")
    dwell_is_changed = _replaces_dwell(dwell, lane) or dwell.at_customer(lane) is not None
    if lane.cycle_source != "Fleet List" or dwell_is_changed:
        return
    mean, stated = mean_known(cycles.by_load), cycles.fixed
    if abs(mean - stated) > tolerance * stated:
        message = (
            f"{lane.name} has a stated {dwell.basis} cycle of {stated:g} days, but Detail's days "
            f"average {mean:.1f}. The simulation goes by Detail."
        )
        yield Finding("warning", *lane.place, message, "Cycle times disagree")


def _replaces_dwell(dwell: Dwell, lane: Lane) -> bool:
    """Return whether loading or unloading days are given for the lane."""
    return dwell.loading(lane) is not None or dwell.unloading(lane) < np.inf
