"""Decides what several shipment rows with one car, one lane and one day stand for.

They may be parts of one load, such as its compartments or order lines; repeats of one load; or
loads of their own. The option `--same-day`, here `rule`, says which: `sum`, `once` or `separate`.
With no rule, rows that together fit the car are joined into one load, and others draw a warning.

A lane is an origin and a destination. `linked.detail` has the shipments, and `linked.detail_car`
and `linked.detail_lane` have the number of each one's car and lane. `cost_row_by_car` has each
car's row in `linked.costs`, the table of capacities, or -1. A warning's `alert` is a short form of
it, which is printed beside the program's answer.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.ingest.assemble.linking import LinkedTables
from fleet.ingest.log import Log
from fleet.ingest.units import LARGEST_TANK_CAR
from fleet.model import LEGS
from fleet.phrases import count

_TOPIC = "Loaded twice in a day"
_OVERFILL = 1.02  # meters and temperature put a full load a little above the car's capacity
# Two trips of a car on one day are slips (a wrong date or car id), and get no alert, if:
_SLIP_SHARE = 0.02  # there are no more such days than this share of the loads
_LEAST_SHARE_DIFFERING = 0.9  # and more than this share differ in both volume and cycle time
# A joined load takes the highest value of each of these, so any of its rows may give it.
# `LEGS` are the days of the four parts of the round trip.
_MERGED_COLUMNS = (*LEGS, "cycle_time", "density", "order_date", "freight")


@dataclass(frozen=True)
class _CarDay:
    """Two or more rows of one car on one day and lane, the largest volume first."""

    rows: Ints
    litres: Floats  # for each of `rows`
    capacity: float  # the car's or, if that is not known, its largest load
    capacity_known: bool

    @property
    def fits(self) -> bool:
        """Whether the rows together fit the car."""
        return bool(self.litres.sum() <= self.capacity * _OVERFILL)

    @property
    def may_fit(self) -> bool:
        """Whether the rows together fit the car or, if its capacity is not known, any tank car."""
        return self.fits or (not self.capacity_known and self.litres.sum() <= LARGEST_TANK_CAR)

    def litres_counted_once(self) -> float:
        """Return the sum of the different volumes if that may fit the car, else the largest.

        Rows of 50, 50, 40 and 40 are two compartments that are each listed twice, and give 90.
        """
        _, first_of_each = np.unique(self.litres, return_index=True)
        kept = np.sort(first_of_each)
        parts = replace(self, rows=self.rows[kept], litres=self.litres[kept])
        return float(parts.litres.sum() if parts.may_fit else self.litres[0])


class _JoinedLoad(NamedTuple):
    """One load that replaces all the rows of a car's day."""

    day: _CarDay
    litres: float


def settle_same_day(
    linked: LinkedTables, cost_row_by_car: Ints, rule: str | None, log: Log
) -> LinkedTables:
    """Return the tables with the rows that are one load joined, and warn of those that remain."""
    if rule == "separate":
        return linked
    days = _find_car_days(linked, cost_row_by_car)
    loads = _loads_to_join(days, rule)
    if loads:
        _report_joined(linked, [load.day for load in loads], rule, log)
        linked = _join_rows(linked, loads)
    undecided = [] if rule else [day for day in days if not day.fits]
    _warn_of_two_loads_a_day(linked, undecided, rule, log)
    return linked


def _find_car_days(linked: LinkedTables, cost_row_by_car: Ints) -> list[_CarDay]:
    """Return every group of two or more rows that share a car, a date and a lane."""
    car, lane = linked.detail_car, linked.detail_lane
    litres, dates = linked.detail["litres"], linked.detail["date"]
    listed_capacity = np.append(linked.costs["capacity"], np.nan)[cost_row_by_car]  # -1 gets NaN
    largest_load = np.zeros(len(cost_row_by_car))
    np.fmax.at(largest_load, car, litres)
    is_known = ~np.isnan(listed_capacity)
    capacity = np.where(is_known, listed_capacity, largest_load)
    candidates = linked.sharing_a_day  # the rows that share a car and a date with another
    # lexsort sorts by its last key first: by car, date and lane, and then the largest volume first.
    order = candidates[np.lexsort([key[candidates] for key in (-litres, lane, dates, car)])]
    return [
        _CarDay(rows, litres[rows], capacity[car[rows[0]]], is_known[car[rows[0]]])
        for rows in _equal_runs(order, car, dates, lane)
    ]


def _equal_runs(order: Ints, *keys: Floats | Ints) -> list[Ints]:
    """Return each run of two or more rows in `order` that agree in every key.

    The runs are sorted by their lowest row. NaN agrees with nothing.
    """
    equals_next = np.logical_and.reduce([np.diff(key[order]) == 0 for key in keys])
    # `equals_next` turns on at the first row of a run, and off at its last.
    bounds = np.flatnonzero(np.diff(np.concatenate([[0], equals_next, [0]]))).reshape(-1, 2)
    return sorted((order[first : last + 1] for first, last in bounds), key=np.min)


def _loads_to_join(days: list[_CarDay], rule: str | None) -> list[_JoinedLoad]:
    """Return the days whose rows are one load under this rule, each with the load's volume."""
    # `once` is the user's answer to the days that overfill the car. If there are such days, a day
    # that fits, such as two halves of 45,000 L, is still added up.
    some_overfill = not all(day.may_fit for day in days)
    loads = []
    for day in days:
        if rule == "once" and not (some_overfill and day.fits):
            loads.append(_JoinedLoad(day, day.litres_counted_once()))
        elif rule == "sum" or day.fits:
            loads.append(_JoinedLoad(day, day.litres.sum()))
    return loads


def _join_rows(linked: LinkedTables, loads: list[_JoinedLoad]) -> LinkedTables:
    """Return the tables with only the largest row of each load, which gets the load's volume."""
    detail = linked.detail
    rows = np.concatenate([load.day.rows for load in loads])
    load_starts = np.cumsum([0, *(len(load.day.rows) for load in loads[:-1])])  # within `rows`
    largest_rows = rows[load_starts]
    litres = np.array([load.litres for load in loads])

    columns = {key: detail[key].copy() for key in ("litres", "figure", *_MERGED_COLUMNS)}
    # `figure` is the volume in the user's own unit, so it grows in proportion. The clip prevents a
    # division by 0.
    columns["figure"][largest_rows] *= litres / columns["litres"][largest_rows].clip(min=1)
    columns["litres"][largest_rows] = litres
    for key in _MERGED_COLUMNS:
        columns[key][largest_rows] = np.fmax.reduceat(columns[key][rows], load_starts)

    keep = np.ones(len(detail), bool)
    keep[rows] = False
    keep[largest_rows] = True
    return replace(
        linked,
        detail=detail.changed(**columns).take(keep),
        detail_car=linked.detail_car[keep],
        detail_lane=linked.detail_lane[keep],
    )


def _report_joined(linked: LinkedTables, days: list[_CarDay], rule: str | None, log: Log) -> None:
    """Say that these days' rows were joined, and warn if `--same-day sum` overfills some car."""
    reason = f"by --same-day {rule}" if rule else "since together they fit the car"
    message = (
        f"{sum(len(day.rows) for day in days):,} rows that share a car, a lane and a day were "
        f"read as {count(len(days), 'load')}, {reason}."
    )
    second_row = int(np.sort(days[0].rows)[1])
    log.note(linked.detail.place("car", second_row), "Rows joined", message)
    if rule != "sum":
        return
    overfull = [day for day in days if not day.may_fit]
    if overfull:
        message = (
            f"--same-day sum makes {count(len(overfull), 'load')} larger than the car. If the rows "
            "repeat a load, use --same-day once; if they are loads of their own, separate."
        )
        place = linked.detail.place("volume", int(overfull[0].rows[0]))
        log.warn(place, _TOPIC, message, "rows that were added up overfill their cars")


def _warn_of_two_loads_a_day(
    linked: LinkedTables, undecided: list[_CarDay], rule: str | None, log: Log
) -> None:
    """Warn of the cars that still ship twice in a day, on one lane or on two.

    `undecided` has the days on one lane that were too much for the car, and that no rule settled.
    """
    runs = _equal_runs(linked.sharing_a_day, linked.detail_car, linked.detail["date"])
    if not runs:
        return
    if not undecided:
        advice = (
            "They are on different lanes: check the cars and dates, or add --same-day separate."
        )
    else:
        choices = "once if each repeats the whole load, or separate if they are loads of their own"
        if all(day.may_fit for day in undecided):
            choices = f"sum if they are parts of one load, {choices}"
        advice = f"Add --same-day {choices}."
    row = int(runs[0][1])
    message = (
        f"{linked.car_names[linked.detail_car[row]]} is loaded more than once on this day "
        f"({count(len(runs), 'such case')} in all). Each row was counted as a load. {advice}"
    )
    alert = ""
    if not rule and not _are_slips(linked, runs):
        alert = "a car is loaded twice in a day, so a load may count twice"
    log.warn(linked.detail.place("car", row), _TOPIC, message, alert)


def _are_slips(linked: LinkedTables, runs: list[Ints]) -> bool:
    """Tell whether these groups of same-day rows are a few real trips, under a wrong car or date.

    Then no load counts twice. Real trips each have their own volume and their own cycle time (the
    days of the round trip), while repeats of one load share those.
    """
    rows = np.concatenate(runs)
    same_car = np.diff(linked.detail_car[rows]) == 0
    cycles_differ = np.abs(np.diff(linked.cycles[rows])) > 0  # an unknown cycle does not differ
    volumes_differ = np.diff(linked.detail["litres"][rows]) != 0
    are_real_trips = (cycles_differ & volumes_differ)[same_car].mean() > _LEAST_SHARE_DIFFERING
    are_few = len(runs) <= max(1, _SLIP_SHARE * len(linked.detail))
    return bool(are_real_trips and are_few)
