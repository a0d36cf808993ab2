"""Finds each lane's three cycle times, each from the best source that the lane has.

A cycle time is the days of a car's round trip, in four legs: dwell (standing) at the origin, loaded
transit, dwell at the destination and empty transit. It has three bases. The actual one is as the
cars ran. The optimal and recommended ones assume 3 and 6 days of dwell at each end (`DWELL_DAYS`).

The sources are the user's tables: the Fleet List states cycle times by lane, Detail has the
shipments, and Events has the railroad's tracking reports. `linked.legs` has the days by shipment
and leg, and `linked.cycles` each shipment's round trip. Unknown is NaN. A warning's `alert` is a
short form of it, which is printed beside the program's answer.
"""

import math
from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.ingest.assemble.linking import EMPTY_TRANSIT, LOADED_TRANSIT, LinkedTables
from fleet.ingest.log import Log
from fleet.ingest.options import ReadOptions
from fleet.ingest.values.records import CYCLE_FIELDS
from fleet.model import BASES, DWELL_DAYS, too_few_cycles
from fleet.phrases import count, listing

_OPTIMAL_TO_RECOMMENDED = 2 * (DWELL_DAYS["recommended"] - DWELL_DAYS["optimal"])  # days
_DECIMALS = 2  # of a day, in a lane's cycle time
_SHORTEST_CYCLE = 0.01  # days; rounding must not leave a cycle of 0 to divide by
_ROUNDING_ERROR = 0.005  # days; figures that are nearer to their mean than this agree
_MANY_SHIPMENTS = 0.1  # a cycle time guessed for a greater share of the loads sways the answer

# The sources of an actual cycle time, as `Lane.cycle_source` shows them.
_FROM_FLEET_LIST = "Fleet List"
_FROM_DETAIL = "Detail"
_FROM_EVENTS = "Events"
_FROM_OPTION = "--cycle-days"
FROM_GAPS = "Gaps between loads"
_FROM_PARTIAL_TRIPS = "Events, in part"
_NO_SOURCE = "none"
# The sources of the optimal and recommended cycle times, where the Fleet List lacks either.
_FROM_TRANSITS = "transits"
_FROM_EACH_OTHER = "each other"
_FROM_ACTUAL = "actual"

_NOTE_BY_SOURCE = {
    _FROM_DETAIL: "the actual cycle time is the mean of Detail's round trips",
    _FROM_EVENTS: "the actual cycle time is the mean of the round trips that Events give",
    _FROM_OPTION: "the actual cycle time is that of --cycle-days",
    FROM_GAPS: (
        "the actual cycle time is the median gap from a shipment to the same car's next one, "
        "which includes idle days"
    ),
    _FROM_TRANSITS: "the optimal and recommended cycle times are the trips' transits plus dwell",
    _FROM_EACH_OTHER: (
        "the optimal and recommended cycle times are taken as "
        f"{_OPTIMAL_TO_RECOMMENDED:g} days apart"
    ),
    _FROM_ACTUAL: (
        "the optimal and recommended cycle times are unknown, and taken as the actual one"
    ),
}


class LaneCycle(NamedTuple):
    """One lane's cycle times."""

    days: dict[str, float]  # by basis; NaN if no source gives any
    source: str  # of the actual cycle time


def settle_cycles(linked: LinkedTables, options: ReadOptions, log: Log) -> list[LaneCycle]:
    """Return the cycle times of each of `linked.routes`, and say which sources were used.

    A lane with shipments and no cycle time is an error. A lane with no shipments may have none.
    """
    get_gaps = cache(partial(gaps_between_loads, linked))  # most fleets never need them
    lanes_by_source: dict[str, list[int]] = {}
    cycles = []
    for lane, rows in enumerate(linked.lane_shipments):
        days = {basis: _fleet_list_days(linked, lane, basis, log) for basis in BASES}
        source = _FROM_FLEET_LIST
        if math.isnan(days["actual"]):
            days["actual"], source = _estimate_actual(linked, rows, options.cycle_days, get_gaps)
        source_of_others = _fill_optimal_and_recommended(days, linked.legs[rows])
        if len(rows):
            lanes_by_source.setdefault(source, []).append(lane)
            lanes_by_source.setdefault(source_of_others, []).append(lane)
        rounded = {basis: max(round(days[basis], _DECIMALS), _SHORTEST_CYCLE) for basis in BASES}
        cycles.append(LaneCycle(rounded, source))
    for source, lanes in lanes_by_source.items():
        _report_source(linked, source, lanes, log)
    return cycles


def _fleet_list_days(linked: LinkedTables, lane: int, basis: str, log: Log) -> float:
    """Return the mean of a lane's cycle times in the Fleet List, or NaN. Warn if they differ."""
    key, rows = CYCLE_FIELDS[basis], linked.lane_listings[lane]
    days = linked.fleet_list[key][rows]
    mean = _mean_of_known(days)
    deviations = np.abs(days - mean)
    if (deviations > _ROUNDING_ERROR).any():
        message = (
            f"The rows of {linked.routes[lane]} give {basis} cycle times from "
            f"{np.nanmin(days):g} to {np.nanmax(days):g} days. Their mean, {mean:.2f}, was used."
        )
        place = linked.fleet_list.place(key, rows[np.nanargmax(deviations)])
        log.warn(place, "Cycle times disagree", message)
    return mean


def _estimate_actual(
    linked: LinkedTables, rows: Ints, option_days: float | None, get_gaps: Callable[[], Floats]
) -> tuple[float, str]:
    """Return the actual cycle time of the lane with these shipments, or NaN, and its source.

    The first of these that exists is used:

    - The mean round trip, if Events track the lane or enough of its shipments have one.
    - `option_days`, the value of `--cycle-days`.
    - The median gap from a load to its car's next. `get_gaps` returns the gaps, by shipment.
    - The mean of a few round trips, though they are too few to speak for the lane.
    - For a lane that Events track, the legs that are known, with guesses for the rest.
    """
    round_trips = linked.cycles[rows]
    mean_days = _mean_of_known(round_trips)
    if math.isnan(mean_days):  # no shipment has all four legs, but the lane may
        total = sum(_mean_legs(linked.legs[rows]))
        mean_days = total if total > 0 else math.nan
    # `trip` links a shipment to its trip in Events, or is -1.
    is_tracked = "trip" in linked.detail.columns and (linked.detail["trip"][rows] >= 0).any()
    too_few_round_trips = too_few_cycles(round_trips)  # False if there are none at all

    if not math.isnan(mean_days):
        if is_tracked:
            return mean_days, _FROM_EVENTS
        if not too_few_round_trips:
            return mean_days, _FROM_DETAIL
    if option_days:
        return option_days, _FROM_OPTION
    gaps = get_gaps()[rows]
    if (gaps > 0).any():
        return float(np.median(gaps[gaps > 0])), FROM_GAPS
    if too_few_round_trips:  # a few are still better than none
        return mean_days, _FROM_DETAIL
    if is_tracked:
        days = _cycle_from_partial_trips(linked, rows)
        if not math.isnan(days):
            return days, _FROM_PARTIAL_TRIPS
    return math.nan, _NO_SOURCE


def _cycle_from_partial_trips(linked: LinkedTables, rows: Ints) -> float:
    """Return the sum of four legs for the lane with these shipments, or NaN with no transit known.

    Each leg is the lane's mean, else the fleet's. Failing both, a dwell is the recommended one and
    a transit is as long as the transit the other way.
    """
    lane_legs = np.array(_mean_legs(linked.legs[rows]))
    legs = np.where(np.isnan(lane_legs), _mean_legs(linked.legs), lane_legs)
    dwell = DWELL_DAYS["recommended"]
    last_resort = [dwell, legs[EMPTY_TRANSIT], dwell, legs[LOADED_TRANSIT]]
    return float(np.where(np.isnan(legs), last_resort, legs).sum())


def _fill_optimal_and_recommended(days: dict[str, float], legs: Floats) -> str:
    """Fill in a missing optimal or recommended time in `days`, and return the source used.

    If one is known, the other differs from it by the dwell. If neither is, both are the mean
    transits plus dwell, or failing that the actual time. `legs` has a row for each of the lane's
    shipments.
    """
    optimal, recommended = days["optimal"], days["recommended"]
    has_optimal, has_recommended = not math.isnan(optimal), not math.isnan(recommended)
    if has_optimal and has_recommended:
        return _FROM_FLEET_LIST
    if has_optimal:
        days["recommended"] = optimal + _OPTIMAL_TO_RECOMMENDED
        return _FROM_EACH_OTHER
    if has_recommended:
        shortened = recommended - _OPTIMAL_TO_RECOMMENDED
        days["optimal"] = shortened if shortened > 0 else recommended
        return _FROM_EACH_OTHER
    transit = _mean_of_known(legs[:, LOADED_TRANSIT]) + _mean_of_known(legs[:, EMPTY_TRANSIT])
    if transit > 0:
        for basis, dwell in DWELL_DAYS.items():
            days[basis] = transit + 2 * dwell
        return _FROM_TRANSITS
    days["optimal"] = days["recommended"] = days["actual"]
    return _FROM_ACTUAL


def _mean_legs(legs: Floats) -> list[float]:
    """Return the mean of each of the four legs over these shipments, or NaN where none has it."""
    return [_mean_of_known(leg) for leg in legs.T]


def _mean_of_known(values: Floats) -> float:
    known = values[~np.isnan(values)]
    return math.fsum(known.tolist()) / len(known) if len(known) else math.nan


def gaps_between_loads(linked: LinkedTables) -> Floats:
    """Return the days from each shipment to its car's next one on any lane, or NaN for none."""
    dates = linked.detail["date"]
    order = linked.by_car_and_date
    gaps = np.full(len(dates), np.nan)
    same_car = np.diff(linked.detail_car[order]) == 0
    gaps[order[:-1]] = np.where(same_car, np.diff(dates[order]), np.nan)
    return gaps


def _report_source(linked: LinkedTables, source: str, lanes: list[int], log: Log) -> None:
    """Tell the user which source gave these lanes' cycle times. The Fleet List needs no mention.

    No source at all is an error, partial trips draw a warning, and the others a note.
    """
    place = linked.detail.place("origin", linked.lane_shipments[lanes[0]][0])
    names = _describe_lanes(linked, lanes)
    if source == _NO_SOURCE:
        message = (
            f"There is no cycle time for {names}. Add --cycle-days with the days of a round "
            "trip, such as --cycle-days 30, or give it in a Fleet List."
        )
        log.refuse(place, "No cycle time", message)
    elif source == _FROM_PARTIAL_TRIPS:
        message = (
            f"The events hold no whole round trip on {names}. Its missing legs are those of "
            f"other lanes, else {DWELL_DAYS['recommended']:g} days of dwell and equal "
            "transits. Give a longer feed, or --cycle-days."
        )
        shipments = sum(len(linked.lane_shipments[lane]) for lane in lanes)
        alert = ""
        if shipments > _MANY_SHIPMENTS * len(linked.detail):
            alert = "the events hold too few whole round trips to size a fleet on"
        log.warn(place, "Cycle time fallback", message, alert)
    elif source in _NOTE_BY_SOURCE:
        log.note(place, "Cycle time fallback", f"On {names}, {_NOTE_BY_SOURCE[source]}.")


def _describe_lanes(linked: LinkedTables, lanes: list[int]) -> str:
    names = listing((linked.routes[lane] for lane in lanes), most=5)
    if len(lanes) == 1:
        return names
    if len(lanes) == linked.shipped_lane_count:
        return "every lane"
    return f"{count(len(lanes), 'lane')} ({names})"
