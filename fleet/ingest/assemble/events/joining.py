"""Joins the trips that tracking events show to the shipments in the Detail table.

Each shipment gains the legs of its trip, and each trip the names that Detail uses. Throughout,
`detail_row` is each trip's row in Detail, or -1 for a trip that has none.

A *trip* is one load and the empty run after it. Its four *legs* are origin dwell (the wait for that
load), loaded transit, destination dwell and empty transit, all without days in the shop or in
storage. Its five *milestones* are the moments at which legs start and end, and its *release* is
when the plant hands the load to the railroad. `so_far` is the days of a leg that is still under way
when the *feed* of events ends. A *place* is a station in the feed, and place 0 is unknown.

`followed` holds the feed and the trips that it alone shows. `linked` holds the user's tables, with
their cars and lanes (`routes`) numbered. Its `has_volumes` is false if the user gave no Detail, so
that Detail's rows were made from the trips.

Indexing with a `detail_row` of -1 reads Detail's last row, and `matched` then masks that value out.
"""

from dataclasses import replace
from datetime import date

import numpy as np

from fleet.arrays import Flags, Floats, Ints, Names
from fleet.ingest.assemble.events.following import TrackedFeed
from fleet.ingest.assemble.events.left_over import list_left_over
from fleet.ingest.assemble.events.legs import EventTrips
from fleet.ingest.assemble.events.matching import ShipDates, car_day_keys, match_trips, ship_dates
from fleet.ingest.assemble.events.pairing import commonest_partners
from fleet.ingest.assemble.events.unfinished import likely_legs
from fleet.ingest.assemble.linking import LinkedTables
from fleet.ingest.log import Log
from fleet.ingest.names import car_key
from fleet.ingest.options import ReadOptions
from fleet.model import LEGS, Tracking, Trips

_SHIP_DATE_SLACK = 2  # days by which a ship date may stray into the legs beside it


def join_trips(
    linked: LinkedTables, followed: TrackedFeed, options: ReadOptions, log: Log
) -> tuple[LinkedTables, Tracking]:
    """Return the tables with Detail's blank legs filled from the trips, and the trips themselves.

    Only the trips from `--since` to `--until` are returned. Detail gains the column `trip`: each
    row's position among them, or -1. The `Tracking` also lists what is left over: the trips and
    rows that could not be used in full.

    Detail must have rows, and be cut to that period already, as `steps.screen_records` leaves it.
    """
    detail = linked.detail
    shipped = ship_dates(followed.feed, detail)
    detail_row = _detail_rows(linked, followed.trips, shipped)
    matched = detail_row >= 0
    day = np.where(matched, detail["date"][detail_row], np.floor(followed.trips.released))
    since, until = options.since or date.min, options.until or date.max
    in_period = (day >= since.toordinal()) & (day <= until.toordinal())
    trip_of_row = np.full(len(detail), -1)
    position_in_period = np.cumsum(in_period) - 1
    # A matched trip has its row's date, so it is in the period.
    trip_of_row[detail_row[matched]] = position_in_period[matched]

    tripless = ShipDates(shipped.car[trip_of_row < 0], shipped.day[trip_of_row < 0])
    trips = _merged_trips(linked, followed, detail_row, tripless)
    legs = linked.legs.copy()
    # `likely` is the legs, with an estimate for those that are not over yet.
    legs[detail_row[matched]] = trips.likely[matched]
    detail = detail.changed(trip=trip_of_row, **dict(zip(LEGS, legs.T, strict=True)))

    left_over = list_left_over(linked, followed, trips, in_period, detail_row, log)
    tracking = Tracking(trips.take(in_period), left_over, followed.codes, followed.days)
    return replace(linked, detail=detail), tracking


def _detail_rows(linked: LinkedTables, trips: EventTrips, shipped: ShipDates) -> Ints:
    """Return each trip's row in Detail, or -1."""
    if linked.has_volumes:
        # If the release was not seen, it lies between `earliest_release` and `released`.
        return match_trips(trips.car, trips.released, trips.earliest_release, shipped)
    # The user gave no Detail, so its rows were made from the trips. Until `join_trips` replaces
    # it, their column `trip` counts among all the trips.
    detail_row = np.full(len(trips), -1)
    detail_row[linked.detail["trip"]] = np.arange(len(linked.detail))
    return detail_row


def _merged_trips(
    linked: LinkedTables, followed: TrackedFeed, detail_row: Ints, tripless: ShipDates
) -> Trips:
    """Return all the trips, with Detail's names, and with Detail's own legs where it gives them.

    `tripless` are the rows of Detail that match no trip. A release that no event shows takes the
    ship date. One that is shown may still be inexact, as when its time is in doubt. `estimated`
    marks the legs whose length is in doubt, and `likely` adds a guess for those that are not over.
    """
    trips, matched = followed.trips, detail_row >= 0
    detail_legs = np.where(matched[:, None], linked.legs[detail_row], np.nan)
    in_detail = ~np.isnan(detail_legs)
    hides_a_trip = _legs_hiding_a_trip(trips, tripless, matched)
    legs = np.where(in_detail, detail_legs, np.where(hides_a_trip, np.nan, trips.legs))
    so_far = np.where(in_detail | hides_a_trip, np.nan, trips.so_far)
    lane = np.where(matched, linked.detail_lane[detail_row], -1)

    origin, destination = _place_names(linked, followed, detail_row)
    released = trips.released
    if linked.has_volumes:
        ship_date = linked.detail["date"][detail_row]
        released = np.where(trips.release_unseen & matched, ship_date, released)
    else:
        # `without_detail.py` guessed the unknown places. A guess serves to size the fleet, but is
        # blanked here, so that a report of cycle times does not count the trip's days against it.
        origin = np.where(trips.origin == 0, "", origin)
        destination = np.where(trips.destination == 0, "", destination)
    return Trips(
        car=_car_names(linked, followed),
        origin=origin,
        destination=destination,
        released=released,
        release_estimated=~trips.release_exact,
        legs=legs,
        estimated=trips.estimated & ~in_detail & ~hides_a_trip,
        so_far=so_far,
        likely=likely_legs(legs, so_far, lane),
        shop=trips.shop_days,
        storage=trips.storage_days,
        empty_and_origin=np.full(
            len(trips), np.nan
        ),  # events never give just the sum of those legs
    )


def _legs_hiding_a_trip(trips: EventTrips, tripless: ShipDates, matched: Flags) -> Flags:
    """Mark, by trip and leg, the legs that seem long only because the feed lost a whole trip.

    The sign is that Detail ships the same car again during the leg, in one of the `tripless` rows,
    which match no trip. `matched` marks the trips that have a row in Detail.
    """
    # A key packs a car and a day into one number, so that one search serves all the cars.
    unmatched_keys = np.sort(tripless.keys)
    milestones = car_day_keys(trips.car[:, None], trips.milestones)
    starts = milestones[:, :-1]
    ends: Floats = np.where(np.isnan(trips.so_far), milestones[:, 1:], starts + trips.so_far)
    shipped_by_start = np.searchsorted(unmatched_keys, starts + _SHIP_DATE_SLACK)
    shipped_by_end = np.searchsorted(unmatched_keys, ends - _SHIP_DATE_SLACK)
    shipped_during = (shipped_by_end > shipped_by_start) & ~np.isnan(ends)
    # A trip with no row is never marked: the shipment may be its own load, under a wrong date.
    return np.asarray(shipped_during & matched[:, None])


def _car_names(linked: LinkedTables, followed: TrackedFeed) -> Names:
    """Return each trip's car, spelt as the other tables spell it if they have it."""
    spellings = {car_key(name): name for name in linked.car_names}
    names = [spellings.get(car_key(name), name) for name in followed.feed.cars]
    return np.array(names, object)[followed.trips.car]


def _place_names(
    linked: LinkedTables, followed: TrackedFeed, detail_row: Ints
) -> tuple[Names, Names]:
    """Return the names of each trip's origin and destination, as its row in Detail has them.

    A trip with no row takes the name that Detail most often has for the same station, or else the
    station's name in the feed.
    """
    trips, matched = followed.trips, detail_row >= 0
    station_names = np.array(followed.feed.places, object)

    def names_of(stations: Ints, in_detail: Names) -> Names:
        in_both = matched & (stations > 0)
        usual = commonest_partners(stations[in_both], in_detail[in_both], station_names)
        return np.where(matched, in_detail, usual[stations])

    routes = np.array(linked.routes, object).reshape(-1, 2)
    origins, destinations = routes[linked.detail_lane[detail_row]].T
    return names_of(trips.origin, origins), names_of(trips.destination, destinations)
