"""Gathers the trips that `cycles` studies, and works out how many days of history they cover.

A trip is one round trip of a car. Its four legs are, in order of time and of columns: origin dwell
(at the plant), loaded transit, destination dwell (at the customer) and empty transit. It is dated
by its release, when the plant hands the loaded car to the railroad. A leg is under way if the data
ends before it does. NaN marks whatever is not known.

Trips come from two of the user's tables: Events, which has the railroads' sightings of cars, and
Detail, which has a row for each shipment, and may give its legs' times.
"""

import math
from dataclasses import fields
from typing import NamedTuple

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

# A history that is at most this much longer than a window is used whole, and not cut to fit it.
_WINDOW_SLACK_DAYS = 7


def all_trips(fleet: Fleet) -> Trips:
    """Return the trips of Events and of Detail together, in order of release."""
    trips = _trips_from_detail(fleet)
    if fleet.tracking:
        trips = _joined(fleet.tracking.trips, trips)
    return trips.take(np.argsort(trips.released, kind="stable"))


def _joined(first: Trips, second: Trips) -> Trips:
    names = [field.name for field in fields(Trips)]
    return Trips(
        **{name: np.concatenate([getattr(first, name), getattr(second, name)]) for name in names}
    )


def not_in_events(fleet: Fleet) -> Flags:
    """Mark the shipments for which Events has no trip. Their `trip` is -1, and not a position."""
    return fleet.shipments.trip < 0


def has_a_leg_time(fleet: Fleet) -> Flags:
    """Mark the shipments for which the days of at least one leg are known."""
    return np.asarray(~np.isnan(fleet.shipments.legs).all(axis=1))


def lane_by_shipment(fleet: Fleet) -> Ints:
    """Return each shipment's position in `fleet.lanes`. Shipments are stored lane after lane."""
    shipment_counts = [lane.shipments for lane in fleet.lanes]
    return np.repeat(np.arange(len(fleet.lanes)), shipment_counts)


def ship_ordinals(fleet: Fleet) -> Floats:
    """Return each shipment's date as `date.toordinal` numbers it, or NaN if it has none."""
    first_day = fleet.first_date.toordinal() if fleet.first_date else 0  # if none, all days are NaN
    return fleet.shipments.day + first_day


def _trips_from_detail(fleet: Fleet) -> Trips:
    """Return a trip for each shipment that has the time of a leg, and has no trip in Events."""
    shipments = fleet.shipments
    rows = np.flatnonzero(not_in_events(fleet) & has_a_leg_time(fleet))
    lanes = lane_by_shipment(fleet)[rows]

    # A shipment's `legs` mix measured days with forecasts, for the leg that is under way and those
    # after it. A trip keeps that mix as `likely`, and only the measured days as `legs`. `so_far`
    # has the days that the leg under way has lasted, and NaN for every other leg.
    likely = shipments.legs[rows]
    so_far = np.full(likely.shape, np.nan) if shipments.so_far is None else shipments.so_far[rows]
    under_way_or_later = np.cumsum(~np.isnan(so_far), axis=1) > 0
    legs = np.where(under_way_or_later, np.nan, likely)

    # If Detail does not say when the empty car came back, its way home and its stay at the plant
    # are known only as a sum, `empty_and_origin`: the whole cycle less the other two legs.
    rest_of_cycle = shipments.cycle[rows] - legs[:, LOADED_TRANSIT] - legs[:, DESTINATION_DWELL]

    return Trips(
        car=np.array([car.name for car in fleet.cars], object)[shipments.car[rows]],
        origin=np.array([lane.origin for lane in fleet.lanes], object)[lanes],
        destination=np.array([lane.destination for lane in fleet.lanes], object)[lanes],
        released=ship_ordinals(fleet)[rows],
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
    A window's `days` can come out above its calendar days: see `_lengthened_to_fit_trips`.
    """
    whole = Window(np.ones(len(trips), bool), _covered_days(fleet, trips))
    release_day = np.floor(trips.released)
    last_day = np.fmax.reduce(release_day)  # the maximum, passing over undated trips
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

    Ten cars that leave within 5 days, each on a 30-day trip, spend 300 days. Over 5 days that would
    be 60 cars, so the window is made 30 days long.
    """
    days_by_trip = np.nansum(days_held(trips), axis=1)
    # More cars can appear in the trips than the fleet has now, since some replaced others.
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

    `fleet.days` is the period of the shipments: from the first ship date to the last, unless the
    user gave a length with `--days`. The trips may cover more or less than that, as when Events has
    three months of a year's shipments. Like the period, a span is its last day less its first.
    """
    released = np.floor(trips.released[~np.isnan(trips.released)])
    if not fleet.first_date or not fleet.last_date or not len(released):
        return fleet.days  # there are no dates to measure by
    release_span = int(np.ptp(released))
    ship_date_span = (fleet.last_date - fleet.first_date).days
    if release_span >= ship_date_span:  # the trips cover all the shipments, and perhaps more
        return max(release_span, fleet.days)
    if release_span == 0:  # the trips of a single day give no length
        return fleet.days
    return release_span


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
