"""How long each place holds cars, and each lane's legs, and how both move by month."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from fleet.arrays import Floats
from fleet.model import Fleet, Trips
from fleet.sizing.cycles.trips import Stretch, days_held, grouped

AT_PLANT, AT_CUSTOMER = 0, 2  # among LEGS


@dataclass(frozen=True)
class Holder:
    """A customer or a plant, in the last 12 months."""

    place: str
    trips: int  # whose dwell there is known, or still running
    median_dwell: float
    p90_dwell: float
    trips_over: int  # the target
    still_there: int | None  # loads, when the feed ends; an empty at a plant is no trip yet
    excess_days: float
    cars: float
    yearly_cost: float | None
    recent_cars: float = 0  # tied up in the last 90 days
    recent_dwell: float | None = None  # the median in them
    waiting_cars: float = 0  # at a plant, for an order; they are not among `cars`


@dataclass(frozen=True)
class LaneLegs:
    origin: str
    destination: str
    trips: int
    median: tuple[float | None, ...]  # of each of LEGS, then of the whole cycle
    p90: tuple[float | None, ...]


@dataclass(frozen=True)
class Month:
    """Of the trips that were released in it."""

    month: date
    trips: int
    median: tuple[float | None, ...]  # of each of LEGS, then of the whole cycle
    customer_excess_days: float
    plant_excess_days: float


def _typical(trips: Trips) -> Floats:
    """The legs that have begun, and the cycle. One under way counts at its likely length."""
    begun = np.where(np.isnan(days_held(trips)), np.nan, np.fmax(trips.likely, trips.so_far))
    return np.column_stack([begun, trips.whole_cycles(trips.likely)])


def _quantiles(days: Floats, share: float) -> tuple[float | None, ...]:
    known = (column[~np.isnan(column)] for column in days.T)
    return tuple(float(np.quantile(each, share)) if len(each) else None for each in known)


def holders(
    fleet: Fleet,
    trips: Trips,
    leg: int,
    excess: Floats,
    waiting: Floats,
    year: Stretch,
    lately: Stretch,
) -> tuple[Holder, ...]:
    """The worst first. `excess` and `waiting` are each trip's days at that end."""
    places, typical = (
        trips.origin if leg == AT_PLANT else trips.destination,
        _typical(trips)[:, leg],
    )
    followed = fleet.shows_trips_under_way and leg == AT_CUSTOMER
    found = []
    for place, rows in grouped(
        np.where(year.rows & ~np.isnan(excess), places, "").tolist()
    ).items():
        if not place:
            continue
        median, p90 = np.quantile(typical[rows], [0.5, 0.9]).tolist()
        days, recent = float(excess[rows].sum()), rows[lately.rows[rows]]
        holder = Holder(
            place=place,
            trips=len(rows),
            median_dwell=median,
            p90_dwell=p90,
            trips_over=int((excess[rows] > 0).sum()),
            still_there=int(np.isnan(trips.legs[rows, leg]).sum()) if followed else None,
            excess_days=days,
            cars=days / year.days,
            yearly_cost=fleet.yearly_cost(days / year.days),
            recent_cars=float(excess[recent].sum()) / lately.days,
            recent_dwell=float(np.median(typical[recent])) if len(recent) else None,
            waiting_cars=float(np.nansum(waiting[rows])) / year.days,
        )
        found.append(holder)
    return tuple(sorted(found, key=lambda each: (-each.excess_days, each.place)))


def lane_legs(trips: Trips) -> tuple[LaneLegs, ...]:
    """Each origin's together, the busiest first."""
    typical = _typical(trips)
    lanes = grouped(zip(trips.origin.tolist(), trips.destination.tolist(), strict=True))
    found = [
        LaneLegs(*ends, len(rows), _quantiles(typical[rows], 0.5), _quantiles(typical[rows], 0.9))
        for ends, rows in lanes.items()
        if all(ends)
    ]
    return tuple(sorted(found, key=lambda each: (each.origin, -each.trips, each.destination)))


def by_month(trips: Trips, excess: Floats) -> tuple[Month, ...]:
    dated = ~np.isnan(trips.released)
    trips, excess = trips.take(dated), excess[dated]
    typical = _typical(trips)
    days, day = np.unique(trips.released.astype(np.int64), return_inverse=True)
    months = np.array([date.fromordinal(each).replace(day=1) for each in days.tolist()])[day]
    return tuple(
        Month(
            month,
            len(rows),
            _quantiles(typical[rows], 0.5),
            *(float(np.nansum(excess[rows, leg])) for leg in (AT_CUSTOMER, AT_PLANT)),
        )
        for month, rows in grouped(months.tolist()).items()
    )
