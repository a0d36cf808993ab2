"""Finds the cars that are still in the fleet but have stopped carrying loads.

A load shows either as a shipment, or as a trip rebuilt from the railroads' tracking events. A
trip's release is when its loaded car left the plant. Days are numbered as by `date.toordinal`.
"""

from dataclasses import dataclass
from datetime import date

import numpy as np

from fleet.arrays import Floats
from fleet.model import Fleet, Trips

IDLE_DAYS = 90  # a car with no load for this long is idle, and not just on a slow trip


@dataclass(frozen=True)
class IdleCar:
    """A car that has had no load for `IDLE_DAYS` or more."""

    car: str
    last_load: date | None  # None if it has none in the history
    days: int  # since its last load, or else since the history or its lease began
    yearly_cost: float | None  # its own rent
    lease_end: date | None


def idle_cars(fleet: Fleet, trips: Trips) -> tuple[IdleCar, ...]:
    """Return the cars that were idle on the day of the fleet's last load, the longest idle first.

    Where the user gave a list of cars (Cost Per Car), a car that is not `listed` has left the fleet
    and is not idle. Nor is a car with an undated load, which may have been recent. `trips` is in
    order of release.
    """
    if not fleet.first_date:
        return ()
    first_day = fleet.first_date.toordinal()
    dated_trips = trips.take(~np.isnan(trips.released))
    last_load_days = _last_load_days(fleet, dated_trips, first_day)
    last_day = int(max(np.nanmax(last_load_days), dated_trips.released.max(initial=0)))
    with_undated_load = set(fleet.shipments.car[np.isnan(fleet.shipments.day)].tolist())
    has_car_list = any(car.listed for car in fleet.cars)
    rents_are_known = fleet.mean_monthly_cost is not None  # and all in one currency

    idle = []
    for position, (car, day) in enumerate(zip(fleet.cars, last_load_days.tolist(), strict=True)):
        has_left = has_car_list and not car.listed
        if has_left or position in with_undated_load:
            continue
        if np.isnan(day):
            last_load = None
            lease_start = car.lease_start.toordinal() if car.lease_start else first_day
            days_idle = last_day - max(first_day, lease_start)
        else:
            last_load = date.fromordinal(int(day))
            days_idle = last_day - int(day)
        if days_idle >= IDLE_DAYS:
            yearly_cost = None
            if rents_are_known and car.monthly_cost is not None:
                yearly_cost = 12 * car.monthly_cost
            idle.append(IdleCar(car.name, last_load, days_idle, yearly_cost, car.lease_end))
    return tuple(sorted(idle, key=lambda idle_car: -idle_car.days))


def _last_load_days(fleet: Fleet, dated_trips: Trips, first_day: int) -> Floats:
    """Return the date's ordinal of each car's last shipment or trip, or NaN if it has neither."""
    last_shipment = np.full(len(fleet.cars), np.nan)
    np.fmax.at(last_shipment, fleet.shipments.car, fleet.shipments.day + first_day)
    # The trips are in order of release, so the dict keeps each car's last.
    last_release = dict(zip(dated_trips.car.tolist(), dated_trips.released.tolist(), strict=True))
    last_trip = [last_release.get(car.name, np.nan) for car in fleet.cars]
    return np.asarray(np.floor(np.fmax(last_shipment, last_trip)))
