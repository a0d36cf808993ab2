"""Tests the history against what railcars can do, to catch a misread that nothing else has.

Nothing here changes a figure. Each limit is wide enough to pass a fleet that is merely run badly.
"""

import math
from collections.abc import Sequence
from datetime import date

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.ingest.assemble.cycle_times import gaps_between_loads
from fleet.ingest.assemble.linking import Linked
from fleet.ingest.log import Log
from fleet.model import Lane
from fleet.phrases import count

_CYCLE_DAYS = (2, 365)  # a car cannot be loaded, moved, emptied and brought back outside these
_LEAST_DWELL = 1.0  # days at both ends together
_FAST = 0.25  # of its cycle: a car that is loaded again sooner cannot have made the trip
_OVERWORK = 1.6  # days of trips for each day between loads
_LEAST_BUSY = 0.1  # of the cars' days; a fleet of twice the need on a thin lane is well above it
_SILENCE = 28  # days
_MISSED_DAYS = 15  # days of shipping that a silence would have held; chance gives e**-15
_SHORT = 180  # days of history
_OVERSTATED = 1.25  # by rounding trips down
_LEAST_TURNS = 5  # from here up, rounding them down costs under a fifth


def check_physics(linked: Linked, lanes: Sequence[Lane], days: int, log: Log) -> None:
    lanes = lanes[: linked.lanes]
    cycle = np.array([lane.cycle_days["actual"] for lane in lanes])[linked.detail_lane]
    # One cause shows in several ways, and the first says it best.
    _ = (
        _cycle_length(linked, lanes, log)
        or _dwell(linked, log)
        or _fast_cars(linked, lanes, cycle, log)
        or _idle_fleet(linked, cycle, days, log)
    )
    _silences(linked, log)
    _calendar(linked, log)
    _short_history(linked, cycle, days, log)


def _cycle_length(linked: Linked, lanes: Sequence[Lane], log: Log) -> bool:
    least, most = _CYCLE_DAYS
    odd = False
    for lane in lanes:
        days = lane.cycle_days["actual"]
        if not least <= days <= most:
            length, cause = (
                ("hours", "days may have been read as hours, or rows may repeat a load")
                if days < least
                else ("over a year", "hours may have been read as days, or a date may be wrong")
            )
            message = f"{lane.name} has a cycle of {days:g} days, which no railcar runs: {cause}."
            alert = f"a cycle lasts {length}, so its unit or the dates may be wrong"
            log.warn(lane.place, "Impossible cycle", message, alert)
            odd = True
    return odd


def _dwell(linked: Linked, log: Log) -> bool:
    both = linked.legs[:, 0] + linked.legs[:, 2]
    known = both[both > 0]
    if not len(known) or np.quantile(known, 0.75) >= _LEAST_DWELL:
        return False
    message = (
        f"A car typically stands only {24 * np.median(known):.0f} hours at both ends together. "
        "Check the unit of the dwell columns."
    )
    alert = "cars dwell for hours, not days, so a unit may be wrong"
    log.warn(linked.detail.place("origin_dwell", 0), "Impossible cycle", message, alert)
    return True


def _fast_cars(linked: Linked, lanes: Sequence[Lane], cycle: Floats, log: Log) -> bool:
    """A few early loads are slips. A lane or a car that is mostly early is misread."""
    gaps = gaps_between_loads(linked)
    timed = gaps > 0
    fast = timed & (gaps < _FAST * cycle)
    if not timed.any():
        return False
    suspects = np.zeros(len(gaps), bool)
    for groups, usual in (
        (linked.detail_lane, 0.3),
        (linked.detail_car, 0.6),
        (0 * linked.detail_car, 0.3),
    ):
        trips, early = np.bincount(groups, timed), np.bincount(groups, fast)
        suspects |= ((trips >= 6) & (early > usual * trips + 1.2 * np.sqrt(trips)))[groups] & fast
    overwork = cycle[timed].sum() / gaps[timed].sum()
    if timed.sum() >= 3 and overwork > _OVERWORK * (1 + 1 / timed.sum()):
        suspects |= timed & (gaps < cycle / _OVERWORK)
    if not suspects.any():
        return False
    at = int(suspects.argmax())
    message = (
        f"{linked.car_names[linked.detail_car[at]]} is loaded again after "
        f"{count(int(gaps[at]), 'day')}, but the cycle of {lanes[linked.detail_lane[at]].name} "
        f"is {cycle[at]:g} days ({count(int(suspects.sum()), 'such load')}). Check the unit of "
        "the cycle times, the dates and the car ids, and that no load is listed twice."
    )
    alert = "cars turn faster than their cycle, so its unit may be wrong or loads may repeat"
    log.warn(linked.detail.place("car", at), "Car faster than its cycle", message, alert)
    return True


def _idle_fleet(linked: Linked, cycle: Floats, days: int, log: Log) -> bool:
    ran = int(np.count_nonzero(np.bincount(linked.detail_car)))
    busy = cycle.sum() / days
    if ran < 3 or busy >= _LEAST_BUSY * ran:
        return False
    message = (
        f"{count(ran, 'car')} ran, yet their trips fill only {busy / ran:.1%} of the "
        f"{count(days, 'day')}. Check the dates, the unit of the cycle times, and that no "
        "shipments are missing."
    )
    alert = (
        "a small fraction of the cars could have done the work, so the dates or cycle times "
        "may be wrong, or shipments missing"
    )
    log.warn(linked.detail.place("ship_date", 0), "Idle fleet", message, alert)
    return True


def _silences(linked: Linked, log: Log) -> None:
    """In the whole history, else at one origin, whose file for a month may be missing."""
    dates = linked.detail["date"]
    origins: dict[str, list[Ints]] = {}
    for route, rows in zip(linked.routes, linked.lane_shipments, strict=True):
        origins.setdefault(f" from {route.origin}", []).append(rows)
    for where, parts in {"": [np.arange(len(dates))], **origins}.items():
        rows = np.concatenate(parts)
        if silence := _longest_silence(dates[rows], _MISSED_DAYS * (1.5 if where else 1)):
            start, end = (date.fromordinal(int(day)) for day in silence)
            message = (
                f"Nothing ships{where} between {start} and {end}, though the months around are "
                "busy. If shipments are missing, add them. If the plant stood still, those days "
                "lower the average: size on a busy stretch with --since or --until."
            )
            place = linked.detail.place("ship_date", rows[dates[rows] == silence[1]][0])
            alert = "weeks with no shipments lie between busy ones, so some may be missing"
            log.warn(place, "Gap in the history", message, alert)
            if not where:
                return


def _longest_silence(dates: Floats, missed: float) -> tuple[float, float] | None:
    known = np.sort(dates[~np.isnan(dates)])
    few = max(1, len(known) // 20)  # stray dates at either end have their own warning
    known = np.unique(known[few:-few])
    gaps = np.diff(known)
    if not len(gaps) or gaps.max() < _SILENCE:
        return None
    at, others = int(gaps.argmax()), gaps[gaps < gaps.max() / 2]
    # Long gaps that recur and fill most of the time are a rhythm, as of unit trains.
    rhythm = len(gaps) - len(others) > 2 and 2 * others.sum() < gaps.sum() - others.sum()
    if rhythm or len(others) < 3 or gaps[at] < missed * others.mean():
        return None
    return known[at], known[at + 1]


def _calendar(linked: Linked, log: Log) -> None:
    dates = linked.detail["date"]
    days = [date.fromordinal(int(day)) for day in np.unique(dates[~np.isnan(dates)])]
    months = {(day.year, day.month) for day in days}
    # By chance, 20 dates all fall by the 12th once in a hundred million histories.
    if len(days) >= 20 and len(months) > 2 and 2 < max(day.day for day in days) <= 12:
        message = "No ship date falls after the 12th. Days and months may have been swapped."
        alert = "days and months may be swapped in the ship dates"
        log.warn(linked.detail.place("ship_date", 0), "Date order", message, alert)


def _short_history(linked: Linked, cycle: Floats, days: int, log: Log) -> None:
    """`analyze` counts only the trips that a car completes within the period."""
    turns = np.maximum(1, days // np.ceil(cycle))
    exact = np.minimum(cycle / days, 1)
    counted = math.ceil(np.where(turns < _LEAST_TURNS, 1 / turns, exact).sum().round(6))
    work = math.ceil(exact.sum().round(6))
    if days < _SHORT and counted > max(_OVERSTATED * work, work + 1):
        message = (
            f"The history of {count(days, 'day')} holds only a few whole cycles. Counted in "
            f"whole trips, it takes about {count(counted, 'car')} where {work:,} were busy, and it "
            "shows nothing of the other seasons. Give a longer history."
        )
        alert = "the history is so short that any count of cars is rough"
        log.warn(linked.detail.place("ship_date", 0), "Short history", message, alert)
