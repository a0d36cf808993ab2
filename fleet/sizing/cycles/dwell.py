"""Sums up the trips by customer and plant, by lane and by month.

Dwell is the time that a car stands at a plant or at a customer. A trip's excess is its dwell
beyond the user's target. Excess days, divided by the days of history, are the cars tied up: 730
excess days in a year are two cars.

A trip has four `LEGS`: dwell at the plant, loaded transit, dwell at the customer and empty transit.
It is dated by its release, when the loaded car leaves the plant. A `Window` marks the trips of a
part of the history, and has that part's length in days.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from datetime import date
from typing import TypeVar

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.model import DESTINATION_DWELL, ORIGIN_DWELL, Fleet, Trips
from fleet.sizing.cycles.trips import Window, days_held

Key = TypeVar("Key", bound=Hashable)

# The two legs that are dwell, as positions in `LEGS`.
AT_PLANT, AT_CUSTOMER = ORIGIN_DWELL, DESTINATION_DWELL


@dataclass(frozen=True)
class Holder:
    """How long one customer or plant held cars in the last 12 months, and what that cost."""

    place: str  # its name
    trips: int  # those whose dwell there is known, or still running
    median_dwell: float
    p90_dwell: float  # the 90th percentile
    trips_over: int  # those whose dwell passed the target
    # The loads that a customer still holds when the data ends. None if the data cannot show that,
    # and at a plant, where an empty car belongs to no trip yet.
    still_there: int | None
    excess_days: float
    cars: float  # tied up by the excess days, on a mean day
    yearly_cost: float | None  # the rent of those cars
    recent_cars: float = 0  # like `cars`, for the last 90 days
    recent_dwell: float | None = None  # the median in the last 90 days
    waiting_cars: float = 0  # at a plant, waiting for an order; they are not among `cars`


@dataclass(frozen=True)
class LaneLegs:
    """How long the trips on one lane take."""

    origin: str
    destination: str
    trips: int
    median: tuple[float | None, ...]  # days of each of LEGS, then of the whole cycle
    p90: tuple[float | None, ...]  # the 90th percentiles, in the same order


@dataclass(frozen=True)
class Month:
    """The figures of the trips that were released in one calendar month."""

    month: date  # its first day
    trips: int
    median: tuple[float | None, ...]  # days of each of LEGS, then of the whole cycle
    customer_excess_days: float
    plant_excess_days: float


def rank_holders(
    fleet: Fleet,
    trips: Trips,
    leg: int,
    excess: Floats,
    waiting: Floats,
    year: Window,
    recent: Window,
) -> tuple[Holder, ...]:
    """Return the plants or the customers, those with the most excess days in `year` first.

    `leg` is AT_PLANT or AT_CUSTOMER. `excess` and `waiting` have each trip's days at that end:
    beyond the target, and waiting for an order. `year` and `recent` are the last 12 months and the
    last 90 days.
    """
    places = trips.origin if leg == AT_PLANT else trips.destination
    dwell = _expected_days(trips)[:, leg]
    shows_loads_held = fleet.shows_trips_under_way and leg == AT_CUSTOMER
    counted = year.includes & ~np.isnan(excess)
    holders = []
    for place, rows in _positions_by_key(np.where(counted, places, "").tolist()).items():
        if not place:  # the trips that are not counted, or whose place is unknown
            continue
        median, p90 = np.quantile(dwell[rows], [0.5, 0.9]).tolist()
        excess_days = float(excess[rows].sum())
        recent_rows = rows[recent.includes[rows]]
        holder = Holder(
            place=place,
            trips=len(rows),
            median_dwell=median,
            p90_dwell=p90,
            trips_over=int((excess[rows] > 0).sum()),
            still_there=int(np.isnan(trips.legs[rows, leg]).sum()) if shows_loads_held else None,
            excess_days=excess_days,
            cars=excess_days / year.days,
            yearly_cost=fleet.yearly_cost(excess_days / year.days),
            recent_cars=float(excess[recent_rows].sum()) / recent.days,
            recent_dwell=float(np.median(dwell[recent_rows])) if len(recent_rows) else None,
            waiting_cars=float(np.nansum(waiting[rows])) / year.days,
        )
        holders.append(holder)
    return tuple(sorted(holders, key=lambda holder: (-holder.excess_days, holder.place)))


def legs_by_lane(trips: Trips) -> tuple[LaneLegs, ...]:
    """Return the leg times of each lane, sorted by origin and then with the busiest first."""
    days = _expected_days(trips)
    routes = zip(trips.origin.tolist(), trips.destination.tolist(), strict=True)
    lanes = []
    for (origin, destination), rows in _positions_by_key(routes).items():
        if origin and destination:
            median, p90 = _column_quantiles(days[rows], 0.5), _column_quantiles(days[rows], 0.9)
            lanes.append(LaneLegs(origin, destination, len(rows), median, p90))
    return tuple(sorted(lanes, key=lambda lane: (lane.origin, -lane.trips, lane.destination)))


def legs_by_month(trips: Trips, excess: Floats) -> tuple[Month, ...]:
    """Return the figures of each month in which a trip was released.

    `excess` has the days beyond the target, by trip and leg. Trips with no date are left out.
    """
    dated = ~np.isnan(trips.released)
    trips, excess = trips.take(dated), excess[dated]
    days = _expected_days(trips)
    # Each distinct day is converted once, since there are far fewer days than trips.
    ordinals, day_by_trip = np.unique(trips.released.astype(np.int64), return_inverse=True)
    month_by_day = np.array([date.fromordinal(day).replace(day=1) for day in ordinals.tolist()])
    return tuple(
        Month(
            month=month,
            trips=len(rows),
            median=_column_quantiles(days[rows], 0.5),
            customer_excess_days=float(np.nansum(excess[rows, AT_CUSTOMER])),
            plant_excess_days=float(np.nansum(excess[rows, AT_PLANT])),
        )
        for month, rows in _positions_by_key(month_by_day[day_by_trip].tolist()).items()
    )


def _expected_days(trips: Trips) -> Floats:
    """Return a row for each trip, with the days of its four legs and then of its whole cycle.

    A leg that was unfinished when the data ended counts at its likely full length, or at its days
    so far if those are more. A leg that has not begun, or is not known, is NaN.
    """
    not_begun = np.isnan(days_held(trips))
    legs = np.where(not_begun, np.nan, np.fmax(trips.likely, trips.so_far))
    return np.column_stack([legs, trips.whole_cycles(trips.likely)])


def _column_quantiles(days: Floats, share: float) -> tuple[float | None, ...]:
    """Return a quantile of each column's known values, or None for a column that has none."""
    known_by_column = (column[~np.isnan(column)] for column in days.T)
    return tuple(
        float(np.quantile(known, share)) if len(known) else None for known in known_by_column
    )


def _positions_by_key(keys: Iterable[Key]) -> dict[Key, Ints]:
    """Return the positions at which each key occurs, with the keys in order of first occurrence."""
    positions: defaultdict[Key, list[int]] = defaultdict(list)
    for position, key in enumerate(keys):
        positions[key].append(position)
    return {key: np.array(found) for key, found in positions.items()}
