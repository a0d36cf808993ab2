"""Tests the history against what railcars can do, to catch a misread that nothing else has.

Nothing here changes a figure. Each limit is wide enough to pass a fleet that is merely run badly. A
cycle is a car's round trip, and dwell is the time that it stands at the origin or destination.
`cycle_by_load` has, for each shipment, the days of its lane's actual cycle.

`linked.detail` has the shipments, or loads, and `linked.detail_car` and `linked.detail_lane` have
the number of each one's car and lane (origin and destination). Dates are ordinals, and a blank is
NaN. A slip is a stray typo, as against a column that was misread throughout. A warning's `alert` is
a short form of it, which is printed beside the program's answer.
"""

import math
from collections.abc import Sequence
from datetime import date

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.ingest.assemble.cycle_times import gaps_between_loads
from fleet.ingest.assemble.linking import DESTINATION_DWELL, ORIGIN_DWELL, LinkedTables
from fleet.ingest.assemble.period import most_strays_at_an_end
from fleet.ingest.log import Log
from fleet.model import Lane
from fleet.phrases import count, day_count

# A car cannot be loaded, moved, emptied and brought back in fewer days, and never takes more.
_SHORTEST_CYCLE_DAYS = 2
_LONGEST_CYCLE_DAYS = 365
_LEAST_DWELL_DAYS = 1.0  # at both ends together; loading and unloading take that long
_DWELL_QUANTILE = 0.75  # so that the dwell is doubted only if most trips are too quick

# Cars that are loaded again too soon:
_TOO_SOON = 0.25  # a car that is loaded again within this share of its cycle cannot have been back
_SLIP_SHARE = 0.3  # slips may make this share of a lane's or the fleet's loads too soon
_SLIP_SHARE_OF_A_CAR = 0.6  # higher, since a car has few loads and there are many cars to try
# Among n loads, chance may add this many times sqrt(n) more, which is over two standard deviations.
_CHANCE_MARGIN = 1.2
_LEAST_LOADS_IN_A_GROUP = 6  # fewer show no pattern
# The most that the trips' days may be, over the days between loads. A fleet that never rests has 1.
_OVERWORK = 1.6
_LEAST_LOADS_FOR_OVERWORK = 3  # one or two quick trips may be true

# Idle fleets. Trips must fill this share of the cars' days; even twice too many cars fill far more.
_LEAST_BUSY_SHARE = 0.1
_LEAST_CARS_TO_BE_IDLE = 3  # a shipper with rare loads still needs a car or two

# Silences, which are stretches with no shipments:
_SHORTEST_SILENCE_DAYS = 28  # a missing file is usually a month's
# A silence must last this many usual gaps between shipping days. By chance, one in e**15 does.
_USUAL_GAPS_IN_A_SILENCE = 15
_USUAL_GAPS_AT_ONE_ORIGIN = 1.5 * _USUAL_GAPS_IN_A_SILENCE  # more, as each origin is another try
_LEAST_GAPS_FOR_A_PATTERN = 3  # fewer show neither a usual gap nor that long gaps recur
_RHYTHM_RATIO = 2  # long gaps are a rhythm if they add up to over this many times the other gaps

# Days and months that may be swapped. By chance, 20 dates all fall by the 12th once in a hundred
# million histories.
_LEAST_DATES_FOR_A_SWAP = 20
_LEAST_MONTHS_FOR_A_SWAP = 3  # a short history may really hold only the start of a month or two
_LAST_DAY_OF_MONTHLY_DATES = 2  # dates that are all so early in their months stand for the months
_MONTHS_IN_A_YEAR = 12

_SHORT_HISTORY_DAYS = 180  # a longer one holds enough cycles of any usual lane
_OVERSTATED = 1.25  # warn if counting whole trips takes over this many times the cars really busy
_ENOUGH_TRIPS = 5  # if a car can make this many trips, rounding them down costs under a fifth
_FLOAT_NOISE_DECIMALS = 6  # a sum is rounded to these first, so that noise cannot add a car


def check_physics(linked: LinkedTables, lanes: Sequence[Lane], period_days: int, log: Log) -> None:
    """Run every check of this module. `lanes` has one for each of `linked.routes`."""
    shipped_lanes = lanes[: linked.shipped_lane_count]
    cycle_by_lane = np.array([lane.cycle_days["actual"] for lane in shipped_lanes])
    cycle_by_load = cycle_by_lane[linked.detail_lane]
    # One mistake, such as hours read as days, can set off several of these four checks. They run
    # from the most specific to the least, and only the first to find something warns.
    warned = _check_cycle_lengths(shipped_lanes, log)
    if not warned:
        warned = _check_dwell(linked, log)
    if not warned:
        warned = _check_fast_cars(linked, shipped_lanes, cycle_by_load, log)
    if not warned:
        _check_idle_fleet(linked, cycle_by_load, period_days, log)
    _check_silences(linked, log)
    _check_swapped_dates(linked, log)
    _check_short_history(linked, cycle_by_load, period_days, log)


def _check_cycle_lengths(lanes: Sequence[Lane], log: Log) -> bool:
    """Warn of each lane whose cycle no railcar runs, and return whether there was one."""
    warned = False
    for lane in lanes:
        days = lane.cycle_days["actual"]
        if _SHORTEST_CYCLE_DAYS <= days <= _LONGEST_CYCLE_DAYS:
            continue
        if days < _SHORTEST_CYCLE_DAYS:
            length = "hours"
            cause = "days may have been read as hours, or rows may repeat a load"
        else:
            length = "over a year"
            cause = "hours may have been read as days, or a date may be wrong"
        message = f"{lane.name} has a cycle of {day_count(days)}, which no railcar runs: {cause}."
        alert = f"a cycle lasts {length}, so its unit or the dates may be wrong"
        log.warn(lane.place, "Impossible cycle", message, alert)
        warned = True
    return warned


def _check_dwell(linked: LinkedTables, log: Log) -> bool:
    """Warn if most cars stand for only hours, and return whether they do."""
    dwell = linked.legs[:, ORIGIN_DWELL] + linked.legs[:, DESTINATION_DWELL]
    known = dwell[dwell > 0]
    if not len(known) or np.quantile(known, _DWELL_QUANTILE) >= _LEAST_DWELL_DAYS:
        return False
    message = (
        f"A car typically stands only {count(round(24 * np.median(known)), 'hour')} at both ends "
        "together. "
        "Check the unit of the dwell columns."
    )
    alert = "cars dwell for hours, not days, so a unit may be wrong"
    log.warn(linked.detail.place("origin_dwell", 0), "Impossible cycle", message, alert)
    return True


def _check_fast_cars(
    linked: LinkedTables, lanes: Sequence[Lane], cycle_by_load: Floats, log: Log
) -> bool:
    """Warn if cars are often loaded again before they can be back, and return whether they are."""
    gaps = gaps_between_loads(linked)
    if not (gaps > 0).any():
        return False
    suspect = _often_too_soon(linked, gaps, cycle_by_load) | _overworked(gaps, cycle_by_load)
    if not suspect.any():
        return False
    row = int(suspect.argmax())
    car_name, lane = linked.car_names[linked.detail_car[row]], lanes[linked.detail_lane[row]]
    message = (
        f"{car_name} is loaded again after {count(int(gaps[row]), 'day')}, but the cycle of "
        f"{lane.name} is {day_count(cycle_by_load[row])} "
        f"({count(int(suspect.sum()), 'such load')}). "
        "Check the unit of the cycle times, the dates and the car ids, and that no load is listed "
        "twice."
    )
    alert = "cars turn faster than their cycle, so its unit may be wrong or loads may repeat"
    log.warn(linked.detail.place("car", row), "Car faster than its cycle", message, alert)
    return True


def _often_too_soon(linked: LinkedTables, gaps: Floats, cycle_by_load: Floats) -> Flags:
    """Mark each load whose car is loaded again too soon, if that is common on its lane or car.

    It may also be common in the whole fleet. A few such loads are only slips, and are not marked.
    `gaps` has the days from each load to its car's next, or NaN.
    """
    has_gap = gaps > 0
    too_soon = has_gap & (gaps < _TOO_SOON * cycle_by_load)
    whole_fleet = np.zeros_like(linked.detail_car)
    suspect = np.zeros(len(gaps), bool)
    for group_by_load, slip_share in (
        (linked.detail_lane, _SLIP_SHARE),
        (linked.detail_car, _SLIP_SHARE_OF_A_CAR),
        (whole_fleet, _SLIP_SHARE),
    ):
        loads = np.bincount(group_by_load, has_gap)
        early_loads = np.bincount(group_by_load, too_soon)
        most_slips = slip_share * loads + _CHANCE_MARGIN * np.sqrt(loads)
        is_misread = (loads >= _LEAST_LOADS_IN_A_GROUP) & (early_loads > most_slips)
        suspect |= is_misread[group_by_load] & too_soon
    return suspect


def _overworked(gaps: Floats, cycle_by_load: Floats) -> Flags:
    """Mark the loads with a gap well under their cycle, if the whole fleet's gaps are too short.

    For example, cars on 30-day cycles cannot load every 15 days, though no one gap is extreme.
    `gaps` has the days from each load to its car's next, and at least one is above 0.
    """
    has_gap = gaps > 0
    loads = has_gap.sum()
    workload = cycle_by_load[has_gap].sum() / gaps[has_gap].sum()
    limit = _OVERWORK * (1 + 1 / loads)  # wider for a few loads, whose mean is rough
    if loads >= _LEAST_LOADS_FOR_OVERWORK and workload > limit:
        return has_gap & (gaps < cycle_by_load / _OVERWORK)
    return np.zeros(len(gaps), bool)


def _check_idle_fleet(
    linked: LinkedTables, cycle_by_load: Floats, period_days: int, log: Log
) -> None:
    """Warn if the trips fill only a small share of the days of the cars that made them."""
    cars_used = int(np.count_nonzero(np.bincount(linked.detail_car)))
    busy_cars = cycle_by_load.sum() / period_days
    if cars_used < _LEAST_CARS_TO_BE_IDLE or busy_cars >= _LEAST_BUSY_SHARE * cars_used:
        return
    message = (
        f"{count(cars_used, 'car')} ran, yet their trips fill only {busy_cars / cars_used:.1%} of "
        f"the {count(period_days, 'day')}. Check the dates, the unit of the cycle times, and that "
        "no shipments are missing."
    )
    alert = (
        "a small fraction of the cars could have done the work, so the dates or cycle times "
        "may be wrong, or shipments missing"
    )
    log.warn(linked.detail.place("ship_date", 0), "Idle fleet", message, alert)


def _check_silences(linked: LinkedTables, log: Log) -> None:
    """Warn of a silence in the whole history, or else at each origin that has one.

    One origin's file for a month may be missing.
    """
    every_row = np.arange(len(linked.detail))
    if _check_silence(linked, every_row, "Nothing ships", _USUAL_GAPS_IN_A_SILENCE, log):
        return
    lane_rows_by_origin: dict[str, list[Ints]] = {}
    for route, rows in zip(linked.routes, linked.lane_shipments, strict=True):
        lane_rows_by_origin.setdefault(route.origin, []).append(rows)
    for origin, lane_rows in lane_rows_by_origin.items():
        opening = f"Nothing ships from {origin}"
        _check_silence(linked, np.concatenate(lane_rows), opening, _USUAL_GAPS_AT_ONE_ORIGIN, log)


def _check_silence(
    linked: LinkedTables, rows: Ints, opening: str, least_usual_gaps: float, log: Log
) -> bool:
    """Warn of a silence among the shipments in `rows`, and return whether there is one.

    `opening` starts the message. `least_usual_gaps` is as in `_longest_silence`.
    """
    dates = linked.detail["date"][rows]
    silence = _longest_silence(dates, least_usual_gaps)
    if silence is None:
        return False
    start, end = silence
    message = (
        f"{opening} between {date.fromordinal(int(start))} and {date.fromordinal(int(end))}, "
        "though the months around are busy. If shipments are missing, add them. If the plant stood "
        "still, those days lower the average: size on a busy stretch with --since or --until."
    )
    alert = "weeks with no shipments lie between busy ones, so some may be missing"
    first_row_after = rows[dates == end][0]
    log.warn(
        linked.detail.place("ship_date", first_row_after), "Gap in the history", message, alert
    )
    return True


def _longest_silence(dates: Floats, least_usual_gaps: float) -> tuple[float, float] | None:
    """Return the ship dates on either side of the longest gap, or None if that gap is not odd.

    To be odd, the gap must last four weeks, and be `least_usual_gaps` times the mean usual gap. A
    usual gap is one between two shipping days that is under half as long as the longest.
    """
    known = np.sort(dates[~np.isnan(dates)])
    edge = most_strays_at_an_end(len(known))  # stray dates have their own warning
    shipping_days = np.unique(known[edge:-edge])
    gaps = np.diff(shipping_days)
    if not len(gaps) or gaps.max() < _SHORTEST_SILENCE_DAYS:
        return None
    is_long = gaps >= gaps.max() / 2
    long_gaps, usual_gaps = gaps[is_long], gaps[~is_long]
    # Long gaps that recur and fill most of the time are a rhythm, as with whole trainloads.
    long_gaps_recur = len(long_gaps) >= _LEAST_GAPS_FOR_A_PATTERN
    if long_gaps_recur and long_gaps.sum() > _RHYTHM_RATIO * usual_gaps.sum():
        return None
    if len(usual_gaps) < _LEAST_GAPS_FOR_A_PATTERN:
        return None
    if gaps.max() < least_usual_gaps * usual_gaps.mean():
        return None
    longest = int(gaps.argmax())
    return shipping_days[longest], shipping_days[longest + 1]


def _check_swapped_dates(linked: LinkedTables, log: Log) -> None:
    """Warn if no ship date is after the 12th of its month: days and months may be swapped."""
    ordinals = linked.detail["date"]
    dates = [date.fromordinal(int(day)) for day in np.unique(ordinals[~np.isnan(ordinals)])]
    months = {(day.year, day.month) for day in dates}
    if len(dates) < _LEAST_DATES_FOR_A_SWAP or len(months) < _LEAST_MONTHS_FOR_A_SWAP:
        return
    if _LAST_DAY_OF_MONTHLY_DATES < max(day.day for day in dates) <= _MONTHS_IN_A_YEAR:
        message = "No ship date falls after the 12th. Days and months may have been swapped."
        alert = "days and months may be swapped in the ship dates"
        log.warn(linked.detail.place("ship_date", 0), "Date order", message, alert)


def _check_short_history(
    linked: LinkedTables, cycle_by_load: Floats, period_days: int, log: Log
) -> None:
    """Warn if the history is so short that counting whole trips overstates the cars.

    `fleet analyze` counts only the trips that a car completes within the period. With 50 days of
    history and a cycle of 30, a load then takes a whole car, where in truth it takes 0.6 of one.
    """
    whole_trips = np.maximum(1, period_days // np.ceil(cycle_by_load))
    # The share of one car's period that each load takes, in truth and as it is counted.
    true_share = np.minimum(cycle_by_load / period_days, 1)
    counted_share = np.where(whole_trips < _ENOUGH_TRIPS, 1 / whole_trips, true_share)
    busy_cars = math.ceil(true_share.sum().round(_FLOAT_NOISE_DECIMALS))
    counted_cars = math.ceil(counted_share.sum().round(_FLOAT_NOISE_DECIMALS))
    is_overstated = counted_cars > max(_OVERSTATED * busy_cars, busy_cars + 1)
    if period_days < _SHORT_HISTORY_DAYS and is_overstated:
        message = (
            f"The history of {count(period_days, 'day')} holds only a few whole cycles. Counted in "
            f"whole trips, it takes about {count(counted_cars, 'car')} where {busy_cars:,} were "
            "busy, and it shows nothing of the other seasons. Give a longer history."
        )
        alert = "the history is so short that any count of cars is rough"
        log.warn(linked.detail.place("ship_date", 0), "Short history", message, alert)
