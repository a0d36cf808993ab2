"""Gives each shipment the legs of its trip, and each trip the names that Detail uses."""

from collections import Counter
from dataclasses import replace
from datetime import date

import numpy as np

from fleet.arrays import Flags, Floats, Ints, Names
from fleet.ingest.assemble.events.following import Followed, detail_rows
from fleet.ingest.assemble.events.left_over import list_left_over
from fleet.ingest.assemble.events.matching import DetailRows, key_of, match
from fleet.ingest.assemble.events.unfinished import likely_legs
from fleet.ingest.assemble.linking import Linked
from fleet.ingest.log import Log
from fleet.ingest.names import car_key
from fleet.ingest.options import ReadOptions
from fleet.model import LEGS, Tracking, Trips

_SHIP_DATE_SLACK = 2  # days by which a ship date may stray into the legs beside it


def join_trips(
    linked: Linked, followed: Followed, options: ReadOptions, log: Log
) -> tuple[Linked, Tracking]:
    feed, trips, detail = followed.feed, followed.trips, linked.detail
    shipped = detail_rows(feed, detail)
    if alone := not linked.has_volumes:
        row = np.full(len(trips), -1)
        row[detail["trip"]] = np.arange(len(detail))
    else:
        row = match(trips.car, trips.released, trips.earliest, shipped)
    matched = row >= 0
    day = np.where(matched, detail["date"][row], np.floor(trips.released))
    since, until = options.since or date.min, options.until or date.max
    wanted = (day >= since.toordinal()) & (day <= until.toordinal())
    trip = np.full(len(detail), -1)
    trip[row[matched]] = (np.cumsum(wanted) - 1)[matched]

    own = np.where(matched[:, None], linked.legs[row], np.nan)
    given, fused = ~np.isnan(own), _hides_a_load(followed, shipped, trip < 0, matched)
    legs = np.where(given, own, np.where(fused, np.nan, trips.legs))
    so_far = np.where(given | fused, np.nan, trips.so_far)
    origin, destination = _place_names(linked, followed, row)
    lane = np.where(matched, linked.detail_lane[row], -1)
    likely = likely_legs(legs, so_far, lane)
    if alone:  # a lane that was only guessed serves for sizing, and blames no place
        origin = np.where(trips.origin == 0, "", origin)
        destination = np.where(trips.destination == 0, "", destination)
    spelt = {car_key(name): name for name in linked.car_names}
    by_ship_date = np.isnan(trips.bounds[:, 1]) & matched & (not alone)
    found = Trips(
        np.array([spelt.get(car_key(name), name) for name in feed.cars], object)[trips.car],
        origin,
        destination,
        np.where(by_ship_date, day, trips.released),
        ~trips.release_exact,
        legs,
        trips.estimated & ~given & ~fused,
        so_far,
        likely,
        trips.shop,
        trips.storage,
        np.full(len(trips), np.nan),
    )
    filled = linked.legs.copy()
    filled[row[matched]] = likely[matched]
    detail = detail.changed(trip=trip, **dict(zip(LEGS, filled.T, strict=True)))
    left_over = list_left_over(linked, followed, found, wanted, row, log)
    tracking = Tracking(found.take(wanted), left_over, followed.codes, followed.days)
    return replace(linked, detail=detail), tracking


def _hides_a_load(followed: Followed, shipped: DetailRows, spare: Flags, matched: Flags) -> Flags:
    """The legs during which Detail ships the car again. The feed lost a trip there."""
    trips, keys = followed.trips, np.sort(shipped.keys[spare])
    bounds = key_of(trips.car[:, None], trips.bounds)
    ends: Floats = np.where(np.isnan(trips.so_far), bounds[:, 1:], bounds[:, :-1] + trips.so_far)
    before = np.searchsorted(keys, bounds[:, :-1] + _SHIP_DATE_SLACK)
    hides = np.searchsorted(keys, ends - _SHIP_DATE_SLACK) > before
    # For a trip with no row of its own, that may be its very load under a date that is far out.
    return np.asarray(hides & ~np.isnan(ends) & matched[:, None])


def _place_names(linked: Linked, followed: Followed, row: Ints) -> list[Names]:
    """A trip has its row's places. One with no row has those that the same stations mostly have."""
    trips, matched = followed.trips, row >= 0
    ends = np.array(linked.routes, object).reshape(-1, 2)[linked.detail_lane[row]].T
    found = []
    for stations, names in zip((trips.origin, trips.destination), ends, strict=True):
        usual = np.array(followed.feed.places, object)
        seen = matched & (stations > 0)
        pairs = Counter(zip(stations[seen].tolist(), names[seen].tolist(), strict=True))
        for (station, name), _ in reversed(pairs.most_common()):
            usual[station] = name
        found.append(np.where(matched, names, usual[stations]))
    return found
