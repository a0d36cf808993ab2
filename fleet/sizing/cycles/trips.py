"""Gathers the trips that `cycles` studies, and works out how many days of history they cover.

A trip is one round trip of a car, in four legs (`fleet.model.LEGS`). Trips come from the Events
table, and from the shipments in Detail that have leg times of their own.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable
from typing import NamedTuple, TypeVar

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.model import (
    DESTINATION_DWELL,
    EMPTY_TRANSIT,
    LOADED_TRANSIT,
    ORIGIN_DWELL,
    Fleet,
    Trips,
)
from fleet.sizing.needs.work.fleet_now import cars_held

Key = TypeVar("Key", bound=Hashable)

# A history that is at most this much longer than a window is used whole, and not cut to fit it.
_WINDOW_SLACK_DAYS = 7


def all_trips(fleet: Fleet) -> Trips:
    """Return the trips of Events and of Detail together, in order of release."""
    trips = _trips_from_detail(fleet)
    if fleet.tracking:
        columns = zip(vars(fleet.tracking.trips).values(), vars(trips).values(), strict=True)
        trips = Trips(*map(np.concatenate, columns))
    return trips.take(np.argsort(trips.released, kind="stable"))


def _trips_from_detail(fleet: Fleet) -> Trips:
    """Return a trip for each shipment that has the time of a leg, and has no trip in Events."""
    shipments = fleet.shipments
    rows = np.flatnonzero((shipments.trip < 0) & ~np.isnan(shipments.legs).all(axis=1))
    loads_by_lane = [lane.shipments for lane in fleet.lanes]
    lanes = np.repeat(np.arange(len(fleet.lanes)), loads_by_lane)[rows]

    likely = shipments.legs[rows]
    so_far = np.full(likely.shape, np.nan) if shipments.so_far is None else shipments.so_far[rows]
    # The leg that is under way, and the legs after it, have only a likely length.
    unfinished = np.cumsum(~np.isnan(so_far), axis=1) > 0
    legs = np.where(unfinished, np.nan, likely)
    rest_of_cycle = shipments.cycle[rows] - legs[:, LOADED_TRANSIT] - legs[:, DESTINATION_DWELL]

    first_day = fleet.first_date.toordinal() if fleet.first_date else 0
    return Trips(
        car=np.array([car.name for car in fleet.cars], object)[shipments.car[rows]],
        origin=np.array([lane.origin for lane in fleet.lanes], object)[lanes],
        destination=np.array([lane.destination for lane in fleet.lanes], object)[lanes],
        released=shipments.day[rows] + first_day,
        release_estimated=np.zeros(len(rows), bool),
        legs=legs,
        estimated=np.zeros(legs.shape, bool),
        so_far=so_far,
        likely=likely,
        shop=np.zeros(len(rows)),
        storage=np.zeros(len(rows)),
        empty_and_origin=np.where(lacks_empty_and_origin(legs), rest_of_cycle.clip(min=0), np.nan),
    )


def lacks_empty_and_origin(legs: Floats) -> Flags:
    """Mark the rows of `legs` that have neither an empty transit nor an origin dwell."""
    return np.asarray(np.isnan(legs[:, [ORIGIN_DWELL, EMPTY_TRANSIT]]).all(axis=1))


def days_held(trips: Trips) -> Floats:
    """Return the days by trip and leg, counting a leg under way only for its days so far."""
    return np.fmax(trips.legs, trips.so_far)


class Window(NamedTuple):
    """A part of the history: the trips that were released in it, and its length.

    Days that those trips spent, divided by the window's `days`, give a number of cars.
    """

    includes: Flags  # by trip
    days: int

    def take(self, rows: Flags) -> "Window":
        """Return the same window, for the trips that `Trips.take(rows)` returns."""
        return Window(self.includes[rows], self.days)


def windows(fleet: Fleet, trips: Trips, *lengths: int) -> list[Window]:
    """Return a window on the whole history, and then one on its last days for each of `lengths`.

    Where the history is not clearly longer than a length, that window is the whole history too.
    """
    whole = Window(np.ones(len(trips), bool), _covered_days(fleet, trips))
    release_day = np.floor(trips.released)
    last_day = np.fmax.reduce(release_day)
    found = [whole]
    for length in lengths:
        recent = release_day > last_day - length
        if whole.days > length + _WINDOW_SLACK_DAYS and recent.any():
            found.append(Window(recent, length))
        else:
            found.append(whole)
    return _lengthened_to_fit_trips(fleet, trips, found)


def _lengthened_to_fit_trips(fleet: Fleet, trips: Trips, found: list[Window]) -> list[Window]:
    """Make each window at least as long as its cars needed to make its trips.

    Trips outlast a short history, and no car is on two at once. Without this, a short history
    could seem to tie up more cars than there are.
    """
    days_by_trip = np.nansum(days_held(trips), axis=1)
    fleet_size = max(1, cars_held(fleet))
    lengthened = []
    for window in found:
        cars = min(fleet_size, len(set(trips.car[window.includes])))
        days_per_car = days_by_trip[window.includes].sum() / cars
        least_days = math.ceil(round(days_per_car, 6))  # rounded first, against float noise
        lengthened.append(Window(window.includes, max(window.days, least_days)))
    return lengthened


def _covered_days(fleet: Fleet, trips: Trips) -> int:
    """Return the days of history that the trips cover.

    That is the fleet's period, unless the trips' releases span fewer days than the ship dates do,
    or more days than the period. Then it is the span of the releases.
    """
    released = np.floor(trips.released[~np.isnan(trips.released)])
    if not fleet.first_date or not fleet.last_date or not len(released):
        return fleet.days
    release_span = int(np.ptp(released))
    ship_date_span = (fleet.last_date - fleet.first_date).days
    if release_span >= ship_date_span:
        return max(release_span, fleet.days)
    return release_span or fleet.days


def waiting_days(fleet: Fleet, trips: Trips, loading_days: float | None) -> Floats:
    """Return the days that each trip's car waited for an order: its origin dwell, less loading.

    Without `loading_days`, each lane's own are used. A trip has NaN where either figure is unknown.
    """
    if loading_days is None:
        by_route = {(lane.origin, lane.destination): lane.loading_days for lane in fleet.lanes}
        routes = zip(trips.origin.tolist(), trips.destination.tolist(), strict=True)
        loading = np.array([by_route.get(route) for route in routes], float)
    else:
        loading = np.full(len(trips), loading_days)
    return np.asarray((days_held(trips)[:, ORIGIN_DWELL] - loading).clip(min=0))


def positions_by_key(keys: Iterable[Key]) -> dict[Key, Ints]:
    """Return the positions at which each key occurs, with the keys in order of first occurrence."""
    positions: defaultdict[Key, list[int]] = defaultdict(list)
    for position, key in enumerate(keys):
        positions[key].append(position)
    return {key: np.array(found) for key, found in positions.items()}
