"""Each lane's three cycle times, from the best source that it has."""

import math
from typing import TypeAlias

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.ingest.assemble.linking import Linked
from fleet.ingest.log import Log, Place
from fleet.ingest.options import ReadOptions
from fleet.ingest.values.records import CYCLE_FIELDS
from fleet.model import BASES, DWELL_DAYS, is_stray
from fleet.phrases import count, listing

_STEP = 2 * (DWELL_DAYS["recommended"] - DWELL_DAYS["optimal"])
LaneCycle: TypeAlias = tuple[dict[str, float], str]  # the days on each basis, and their source
GAPS = "Gaps between loads"
_PIECED = "Events, in part"
_FEW = 0.1  # of the shipments
_FALLBACKS = {
    "Detail": "the actual cycle time is the mean of Detail's round trips",
    "Events": "the actual cycle time is the mean of the round trips that Events give",
    "--cycle-days": "the actual cycle time is that of --cycle-days",
    GAPS: (
        "the actual cycle time is the median gap from a shipment to the same car's next one, "
        "which includes idle days"
    ),
    "transits": "the optimal and recommended cycle times are the trips' transits plus dwell",
    "step": f"the optimal and recommended cycle times are taken as {_STEP:g} days apart",
    "actual": "the optimal and recommended cycle times are unknown, and taken as the actual one",
}


def settle_cycles(linked: Linked, options: ReadOptions, log: Log) -> list[LaneCycle]:
    """For each route, the days on each basis and where the actual ones came from.

    One with no shipments may have none.
    """
    gaps: Floats | None = None
    fallbacks: dict[str, list[int]] = {}
    settled = []
    for lane in range(len(linked.routes)):
        rows = linked.lane_shipments[lane]
        days = {basis: _listed(linked, lane, basis, log) for basis in BASES}
        source = "Fleet List"
        if math.isnan(days["actual"]):
            source, days["actual"] = "Detail", _mean(linked.cycles[rows])
        if math.isnan(days["actual"]):  # no shipment has all four legs, but the lane may
            total = sum(_mean(leg) for leg in linked.legs[rows].T)
            days["actual"] = total if total > 0 else math.nan
        tracked = "trip" in linked.detail.columns and (linked.detail["trip"][rows] >= 0).any()
        if source == "Detail" and tracked:
            source = "Events"
        if source == "Detail" and is_stray(linked.cycles[rows]):
            days["actual"] = math.nan
        if math.isnan(days["actual"]) and options.cycle_days:
            source, days["actual"] = "--cycle-days", options.cycle_days
        if math.isnan(days["actual"]):
            gaps = gaps_between_loads(linked) if gaps is None else gaps
            known = gaps[rows][gaps[rows] > 0]
            source = GAPS if len(known) else "none"
            days["actual"] = float(np.median(known)) if len(known) else math.nan
        if math.isnan(days["actual"]) and is_stray(linked.cycles[rows]):
            source, days["actual"] = "Detail", _mean(linked.cycles[rows])
        if math.isnan(days["actual"]) and tracked:
            days["actual"] = _pieced_together(linked, rows)
            source = "none" if math.isnan(days["actual"]) else _PIECED
        for used in (source, _complete(days, linked.legs[rows])):
            if len(rows):
                fallbacks.setdefault(used, []).append(lane)
        settled.append(({basis: max(round(days[basis], 2), 0.01) for basis in BASES}, source))
    _report(linked, fallbacks, log)
    return settled


def _pieced_together(linked: Linked, rows: Ints) -> float:
    """Each leg from the lane, else from the fleet. Else a usual dwell, or the other transit."""
    own, fleet = (np.array([_mean(leg) for leg in x.T]) for x in (linked.legs[rows], linked.legs))
    legs = np.where(np.isnan(own), fleet, own)
    dwell = DWELL_DAYS["recommended"]
    return float(np.where(np.isnan(legs), [dwell, legs[3], dwell, legs[1]], legs).sum())


def _mean(values: Floats) -> float:
    known = values[~np.isnan(values)]
    return math.fsum(known.tolist()) / len(known) if len(known) else math.nan


def _listed(linked: Linked, lane: int, basis: str, log: Log) -> float:
    key, rows = CYCLE_FIELDS[basis], linked.lane_listings[lane]
    values = linked.fleet_list[key][rows]
    mean = _mean(values)
    if (np.abs(values - mean) > 0.005).any():
        odd = rows[np.nanargmax(np.abs(values - mean))]
        log.warn(
            linked.fleet_list.place(key, odd),
            "Cycle times disagree",
            f"The rows of {linked.routes[lane]} give {basis} cycle times from "
            f"{np.nanmin(values):g} to {np.nanmax(values):g} days. "
            f"Their mean, {mean:.2f}, was used.",
        )
    return mean


def _complete(days: dict[str, float], legs: Floats) -> str:
    """Fill in the optimal and recommended days, and say from what."""
    optimal, recommended = days["optimal"], days["recommended"]
    if not math.isnan(optimal + recommended):
        return "Fleet List"
    if not math.isnan(optimal):
        days["recommended"] = optimal + _STEP
        return "step"
    if not math.isnan(recommended):
        days["optimal"] = recommended - _STEP if recommended > _STEP else recommended
        return "step"
    transit = _mean(legs[:, 1]) + _mean(legs[:, 3])
    for basis, dwell in DWELL_DAYS.items():
        days[basis] = transit + 2 * dwell if transit > 0 else days["actual"]
    return "transits" if transit > 0 else "actual"


def gaps_between_loads(linked: Linked) -> Floats:
    """Days from each shipment to the same car's next one, on any lane."""
    dates = linked.detail["date"]
    order = linked.by_car_and_date
    gaps = np.full(len(dates), np.nan)
    same_car = np.diff(linked.detail_car[order]) == 0
    gaps[order[:-1]] = np.where(same_car, np.diff(dates[order]), np.nan)
    return gaps


def _report(linked: Linked, fallbacks: dict[str, list[int]], log: Log) -> None:
    for used, lanes in fallbacks.items():
        place: Place = linked.detail.place("origin", linked.lane_shipments[lanes[0]][0])
        names = listing((linked.routes[lane] for lane in lanes), most=5)
        if len(lanes) > 1:
            names = (
                "every lane"
                if len(lanes) == linked.lanes
                else f"{count(len(lanes), 'lane')} ({names})"
            )
        if used == "none":
            message = (
                f"There is no cycle time for {names}. Add --cycle-days with the days of a round "
                "trip, such as --cycle-days 30, or give it in a Fleet List."
            )
            log.refuse(place, "No cycle time", message)
        elif used == _PIECED:
            message = (
                f"The events hold no whole round trip on {names}. Its missing legs are those of "
                f"other lanes, else {DWELL_DAYS['recommended']:g} days of dwell and equal "
                "transits. Give a longer feed, or --cycle-days."
            )
            many = sum(len(linked.lane_shipments[x]) for x in lanes) > _FEW * len(linked.detail)
            alert = "the events hold too few whole round trips to size a fleet on" * many
            log.warn(place, "Cycle time fallback", message, alert)
        elif used in _FALLBACKS:
            log.note(place, "Cycle time fallback", f"On {names}, {_FALLBACKS[used]}.")
