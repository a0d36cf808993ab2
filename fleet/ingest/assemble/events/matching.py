"""Matches each tracked trip to its row in the Detail table: the same car's, nearest in date.

A car and a day are packed into one number, a key. Sorted keys run by car and then by day, and the
keys of different cars are far apart, so one search serves all the cars.

Detail is the user's table of shipments. A *trip* is a load as the railroads' tracking events (the
*feed*) show it, and its *release* is the moment when the plant hands it to the railroad.
"""

from typing import NamedTuple

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.ingest.layout.cells import Cells
from fleet.ingest.names import car_key
from fleet.ingest.values.records import Records
from fleet.ingest.values.sightings import Sightings

MATCH_WINDOW = 7  # the most days between a release and its ship date, which may be a billing date
_CAR_STEP = 1e7  # more than any date's ordinal
_HALF_DAY = 0.5  # a ship date has no time, so it stands for its noon, give or take this


class ShipDates(NamedTuple):
    """The car and the ship date of each row of Detail."""

    car: Ints  # a position in `Sightings.cars`, or 0 for a car that has no events
    day: Floats  # an ordinal, or NaN

    @property
    def keys(self) -> Floats:
        return car_day_keys(self.car, self.day)


def ship_dates(feed: Sightings, detail: Records) -> ShipDates:
    """Return Detail's ship dates, with its cars numbered as the feed numbers them."""
    numbers = {car_key(name): number for number, name in enumerate(feed.cars)}
    names = Cells.of(detail["car"].tolist())
    cars = names.map(lambda name: numbers.get(car_key(name), 0), np.int64)
    return ShipDates(cars, detail["date"])


def car_day_keys(car: Ints, day: Floats) -> Floats:
    return car * _CAR_STEP + day


def days_to_nearest_shipment(car: Ints, day: Floats, shipped: ShipDates) -> Floats:
    """Return how far each day is from its car's nearest ship date: a huge number if it has none."""
    _, distance = _nearest(car_day_keys(car, day), shipped.keys)
    return distance.clip(max=_CAR_STEP)


def match_trips(car: Ints, released: Floats, earliest: Floats, shipped: ShipDates) -> Ints:
    """Return each trip's row in Detail, or -1. A row goes to one trip only: the nearer one.

    A trip whose release was not seen may have shipped on any day from `earliest` to `released`.
    Such trips choose after the others, and prefer the latest free row in that range.
    """
    row_of_trip = np.full(len(car), -1)
    free_keys = shipped.keys + _HALF_DAY  # NaN once the row is taken
    earliest_keys, release_keys = car_day_keys(car, earliest), car_day_keys(car, released)
    # For a release that was not seen, `earliest` is always at least a minute before `released`.
    release_seen = earliest == released
    for waiting in (np.flatnonzero(release_seen), np.flatnonzero(~release_seen)):
        # In each round every waiting trip chooses a row. Those that lose theirs choose again.
        while len(waiting):
            nearest, distance = _nearest(release_keys[waiting], free_keys)
            nearest = np.where(distance <= MATCH_WINDOW + _HALF_DAY, nearest, -1)
            in_range = _latest_between(earliest_keys[waiting], release_keys[waiting], free_keys)
            choice = np.where(release_seen[waiting] | (in_range < 0), nearest, in_range)

            # Of the trips that chose one row, the nearest wins. A trip with no choice drops out.
            nearest_first = np.argsort(distance, kind="stable")
            nearest_first = nearest_first[choice[nearest_first] >= 0]
            waiting, choice = waiting[nearest_first], choice[nearest_first]
            taken, winners = np.unique(choice, return_index=True)
            row_of_trip[waiting[winners]] = taken
            free_keys[taken] = np.nan
            waiting = np.delete(waiting, winners)
    return row_of_trip


def _nearest(keys: Floats, candidates: Floats) -> tuple[Ints, Floats]:
    """Return each key's nearest candidate, as a position, and its distance. NaN is infinitely far.

    Of two that are equally near, the lower wins.
    """
    # NaNs sort last, and are cut off. The infinities give every key a neighbour on each side.
    order = np.argsort(candidates)[: np.count_nonzero(~np.isnan(candidates))]
    padded = np.concatenate([[-np.inf], candidates[order], [np.inf]])
    above = np.searchsorted(padded, keys).clip(1, len(padded) - 1)
    below = above - 1
    best = np.where(keys - padded[below] <= padded[above] - keys, below, above)
    distance = np.nan_to_num(np.abs(padded[best] - keys), nan=np.inf)
    return np.concatenate([[-1], order, [-1]])[best], distance


def _latest_between(low: Floats, high: Floats, candidates: Floats) -> Ints:
    """Return the position of the latest candidate in each range, give or take half a day, or -1."""
    order = np.argsort(candidates)
    rank = np.searchsorted(candidates[order], high + _HALF_DAY) - 1
    latest = np.append(order, -1)[rank]
    return np.where((rank >= 0) & (candidates[latest] >= low - _HALF_DAY), latest, -1)
