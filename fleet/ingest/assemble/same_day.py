"""Rows that share a car and a day: parts of one load, repeats of it, or loads of their own."""

from dataclasses import dataclass, replace

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.ingest.assemble.linking import Linked
from fleet.ingest.log import Log
from fleet.ingest.units import LARGEST_TANK_CAR
from fleet.model import LEGS
from fleet.phrases import count

_TOPIC = "Loaded twice in a day"
_OVERFILL = 1.02  # meters and temperature put a full load a little above the car's capacity
_SLIPS = 0.02  # up to this share of the loads, two trips on one day are taken for wrong dates


@dataclass(frozen=True)
class _Day:
    """The rows of one car on one day and lane, the largest first."""

    rows: Ints
    litres: Floats
    room: float  # the car's capacity, or with none, its largest load
    known: bool  # whether that is a capacity

    @property
    def fits(self) -> bool:
        return bool(self.litres.sum() <= self.room * _OVERFILL)

    @property
    def may_fit(self) -> bool:
        return self.fits or (not self.known and self.litres.sum() <= LARGEST_TANK_CAR)

    def without_repeats(self) -> "_Day":
        first = np.sort(np.unique(self.litres, return_index=True)[1])
        return replace(self, rows=self.rows[first], litres=self.litres[first])


def settle_same_day(linked: Linked, cost_rows: Ints, rule: str | None, log: Log) -> Linked:
    if rule == "separate":
        return linked
    days = _shared_days(linked, cost_rows)
    # Where some days overfill the car, those that fit are parts of a load even under `once`.
    mixed = not all(day.may_fit for day in days)
    loads = []
    for day in days:
        if rule == "once" and not (mixed and day.fits):
            parts = day.without_repeats()
            loads.append((day, parts.litres.sum() if parts.may_fit else day.litres[0]))
        elif rule == "sum" or day.fits:
            loads.append((day, day.litres.sum()))
    if loads:
        _explain(linked, [day for day, _ in loads], rule, log)
    doubtful = [] if rule else [day for day in days if not day.fits]
    joined = _joined(linked, loads)
    _warn(joined, doubtful, rule, log)
    return joined


def _runs(order: Ints, *keys: Floats | Ints) -> list[Ints]:
    """The groups of two or more rows that agree in every key. NaN agrees with nothing."""
    same = np.logical_and.reduce([np.diff(key[order]) == 0 for key in keys])
    edges = np.flatnonzero(np.diff(np.concatenate([[0], same, [0]])))
    return sorted((order[start : end + 1] for start, end in edges.reshape(-1, 2)), key=np.min)


def _shared_days(linked: Linked, cost_rows: Ints) -> list[_Day]:
    car, lane = linked.detail_car, linked.detail_lane
    litres, dates = linked.detail["litres"], linked.detail["date"]
    capacity = np.append(linked.costs["capacity"], np.nan)[cost_rows]
    largest = np.zeros(len(cost_rows))
    np.fmax.at(largest, car, litres)
    known = ~np.isnan(capacity)
    order = linked.sharing_a_day
    order = order[np.lexsort([key[order] for key in (-litres, lane, dates, car)])]
    room = np.where(known, capacity, largest)
    return [
        _Day(rows, litres[rows], room[car[rows[0]]], known[car[rows[0]]])
        for rows in _runs(order, car, dates, lane)
    ]


def _joined(linked: Linked, loads: list[tuple[_Day, float]]) -> Linked:
    """Each load keeps its largest row, with what only its other rows give."""
    if not loads:
        return linked
    detail, keep = linked.detail, np.ones(len(linked.detail), bool)
    times = (*LEGS, "cycle_time", "density", "order_date", "freight")
    columns = {key: detail[key].copy() for key in ("litres", "figure", *times)}
    rows = np.concatenate([day.rows for day, _ in loads])
    starts = np.cumsum([0, *(len(day.rows) for day, _ in loads[:-1])])
    first, litres = rows[starts], np.array([litres for _, litres in loads])
    keep[rows], keep[first] = False, True
    columns["figure"][first] *= litres / columns["litres"][first].clip(min=1)
    columns["litres"][first] = litres
    for key in times:
        columns[key][first] = np.fmax.reduceat(columns[key][rows], starts)
    return replace(
        linked,
        detail=detail.changed(**columns).take(keep),
        detail_car=linked.detail_car[keep],
        detail_lane=linked.detail_lane[keep],
    )


def _explain(linked: Linked, days: list[_Day], rule: str | None, log: Log) -> None:
    place = linked.detail.place("car", int(np.sort(days[0].rows)[1]))
    why = f"by --same-day {rule}" if rule else "since together they fit the car"
    message = (
        f"{sum(len(day.rows) for day in days):,} rows that share a car, a lane and a day were "
        f"read as {count(len(days), 'load')}, {why}."
    )
    log.note(place, "Rows joined", message)
    if rule == "sum" and (over := [day for day in days if not day.may_fit]):
        message = (
            f"--same-day sum makes {count(len(over), 'load')} larger than the car. If the rows "
            "repeat a load, use --same-day once; if they are loads of their own, separate."
        )
        place = linked.detail.place("volume", int(over[0].rows[0]))
        log.warn(place, _TOPIC, message, "rows that were added up overfill their cars")


def _warn(linked: Linked, doubtful: list[_Day], rule: str | None, log: Log) -> None:
    """Of the cars that still ship twice in a day, on one lane or on two."""
    car, detail = linked.detail_car, linked.detail
    runs = _runs(linked.sharing_a_day, car, detail["date"])
    if not runs:
        return
    at = int(runs[0][1])
    message = (
        f"{linked.car_names[car[at]]} is loaded more than once on this day "
        f"({count(len(runs), 'such case')} in all). Each row was counted as a load. "
    )
    if doubtful:
        parts = "sum if they are parts of one load, " * all(day.may_fit for day in doubtful)
        message += (
            f"Add --same-day {parts}once if each repeats the whole load, or separate if they are "
            "loads of their own."
        )
    else:
        message += (
            "They are on different lanes: check the cars and dates, or add --same-day separate."
        )
    # Rows with their own volume and their own times are real trips, under a wrong car or date.
    order = np.concatenate(runs)
    twins = np.diff(car[order]) == 0
    trips = (np.abs(np.diff(linked.cycles[order])) > 0) & (np.diff(detail["litres"][order]) != 0)
    slips = trips[twins].mean() > 0.9 and len(runs) <= max(1, _SLIPS * len(detail))
    alert = "a car is loaded twice in a day, so a load may count twice"
    log.warn(detail.place("car", at), _TOPIC, message, "" if slips or rule else alert)
