"""The cars that have stopped carrying loads."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from fleet.model import Fleet, Trips

IDLE_DAYS = 90


@dataclass(frozen=True)
class IdleCar:
    car: str
    last_load: date | None  # None if it has none in the history
    days: int  # since then, or since the history or its lease began
    yearly_cost: float | None
    lease_end: date | None


def idle_cars(fleet: Fleet, trips: Trips) -> tuple[IdleCar, ...]:
    """Up to the last load of any car, the longest idle first.

    Where there is a Cost Per Car table, a car that it lacks has left the fleet.
    """
    if not fleet.first_date:
        return ()
    start = fleet.first_date.toordinal()
    last = np.full(len(fleet.cars), np.nan)
    np.fmax.at(last, fleet.shipments.car, fleet.shipments.day + start)
    undated = set(fleet.shipments.car[np.isnan(fleet.shipments.day)].tolist())
    dated = trips.take(~np.isnan(trips.released))
    tracked = dict(zip(dated.car.tolist(), dated.released.tolist(), strict=True))
    last = np.floor(np.fmax(last, [tracked.get(car.name, np.nan) for car in fleet.cars]))
    end = int(max(np.nanmax(last), dated.released.max(initial=0)))
    any_listed, priced = any(car.listed for car in fleet.cars), fleet.mean_monthly_cost is not None
    found = []
    for at, (car, day) in enumerate(zip(fleet.cars, last.tolist(), strict=True)):
        loaded = None if np.isnan(day) else date.fromordinal(int(day))
        came = max(start, car.lease_start.toordinal()) if car.lease_start else start
        days = end - (loaded.toordinal() if loaded else came)
        if days >= IDLE_DAYS and car.listed == any_listed and at not in undated:
            cost = 12 * car.monthly_cost if priced and car.monthly_cost is not None else None
            found.append(IdleCar(car.name, loaded, days, cost, car.lease_end))
    return tuple(sorted(found, key=lambda each: -each.days))
