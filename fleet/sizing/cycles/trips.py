"""Every trip that has a leg: those of Events, and the shipments that have legs of their own."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable
from typing import NamedTuple, TypeVar

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.model import Fleet, Trips
from fleet.sizing.needs.work.fleet_now import cars_held

Key = TypeVar("Key", bound=Hashable)


def all_trips(fleet: Fleet) -> Trips:
    """In order of release."""
    ships = fleet.shipments
    own = np.flatnonzero((ships.trip < 0) & ~np.isnan(ships.legs).all(axis=1))
    lane = np.repeat(np.arange(len(fleet.lanes)), [each.shipments for each in fleet.lanes])[own]
    likely, none = ships.legs[own], np.zeros(len(own))
    so_far = np.full(likely.shape, np.nan) if ships.so_far is None else ships.so_far[own]
    legs = np.where(np.cumsum(~np.isnan(so_far), axis=1) > 0, np.nan, likely)
    rest = (ships.cycle[own] - legs[:, 1] - legs[:, 2]).clip(min=0)
    trips = Trips(
        car=np.array([car.name for car in fleet.cars], object)[ships.car[own]],
        origin=np.array([each.origin for each in fleet.lanes], object)[lane],
        destination=np.array([each.destination for each in fleet.lanes], object)[lane],
        released=ships.day[own] + (fleet.first_date.toordinal() if fleet.first_date else 0),
        release_estimated=none > 0,
        legs=legs,
        estimated=np.zeros(legs.shape, bool),
        so_far=so_far,
        likely=likely,
        shop=none,
        storage=none,
        empty_and_origin=np.where(np.isnan(legs[:, [0, 3]]).all(axis=1), rest, np.nan),
    )
    if fleet.tracking:
        columns = zip(vars(fleet.tracking.trips).values(), vars(trips).values(), strict=True)
        trips = Trips(*map(np.concatenate, columns))
    return trips.take(np.argsort(trips.released, kind="stable"))


def days_held(trips: Trips) -> Floats:
    """Each leg's days that have passed, so never more than the truth."""
    return np.fmax(trips.legs, trips.so_far)


class Stretch(NamedTuple):
    """Some of the trips, and the days that they are the work of."""

    rows: Flags
    days: int


def stretches(fleet: Fleet, trips: Trips, *spans: int) -> list[Stretch]:
    """All the trips, and then those of the last so many days."""
    whole, last = _covered_days(fleet, trips), np.fmax.reduce(np.floor(trips.released))
    parts = [(np.ones(len(trips), bool), whole)]
    for span in spans:
        recent = np.floor(trips.released) > last - span
        parts.append((recent, span) if whole > span + 7 and recent.any() else parts[0])
    # Trips outlast a short history, and no car is on two at once.
    held, cars = np.nansum(days_held(trips), axis=1), max(1, cars_held(fleet))
    least = [held[rows].sum() / min(cars, len(set(trips.car[rows]))) for rows, _ in parts]
    return [
        Stretch(rows, max(days, math.ceil(round(x, 6))))
        for (rows, days), x in zip(parts, least, strict=True)
    ]


def _covered_days(fleet: Fleet, trips: Trips) -> int:
    """The period, less what the legs do not reach and plus what the events add to it."""
    released = np.floor(trips.released[~np.isnan(trips.released)])
    if not fleet.first_date or not fleet.last_date or not len(released):
        return fleet.days
    span, shipping = int(np.ptp(released)), (fleet.last_date - fleet.first_date).days
    if span >= shipping:
        return max(span, fleet.days)
    return span or fleet.days


def waiting_days(fleet: Fleet, trips: Trips, loading_days: float | None) -> Floats:
    """By trip, its days at the plant beyond those that loading takes. NaN if those are unknown."""
    if loading_days is None:
        lanes = {(lane.origin, lane.destination): lane.loading_days for lane in fleet.lanes}
        routes = zip(trips.origin.tolist(), trips.destination.tolist(), strict=True)
        loading = np.array([lanes.get(route) for route in routes], float)
    else:
        loading = np.full(len(trips), loading_days)
    return np.asarray((days_held(trips)[:, 0] - loading).clip(min=0))


def grouped(keys: Iterable[Key]) -> dict[Key, Ints]:
    """The positions that hold each key."""
    rows: defaultdict[Key, list[int]] = defaultdict(list)
    for at, key in enumerate(keys):
        rows[key].append(at)
    return {key: np.array(own) for key, own in rows.items()}
