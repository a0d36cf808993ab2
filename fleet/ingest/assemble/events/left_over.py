"""Tells the user which tracked trips and which rows of the Detail table could not be used whole.

A trip is left over if the feed lost one of its legs, or if it is no shipment. A row of Detail is
left over if no trip matches it. The log gets the counts, and the report of `fleet cycles` the list.

Detail is the user's table of shipments, and the *feed* is the railroads' tracking events. A *trip*
is one load and the empty run after it. Its four *legs* are origin dwell, loaded transit,
destination dwell and empty transit. A *release* hands a car to the railroad, and a *placement*
delivers it. `so_far` is NaN except for a leg that is still under way. `linked.has_volumes` is false
if the user gave no Detail. An *alert* is a warning's short form, which is printed beside the
answer.
"""

from datetime import date

import numpy as np

from fleet.arrays import Flags, Ints
from fleet.ingest.assemble.events import tuning
from fleet.ingest.assemble.events.following import TrackedFeed
from fleet.ingest.assemble.events.legs import LOADED_TRANSIT, ORIGIN_DWELL, EventTrips
from fleet.ingest.assemble.events.matching import MATCH_WINDOW
from fleet.ingest.assemble.linking import LinkedTables
from fleet.ingest.log import Log
from fleet.model import LEGS, LeftOver, Trips
from fleet.phrases import count, listing

# Leg n runs from milestone n to milestone n + 1.
_MILESTONES = (
    "empty placement before it",
    "loaded release",
    "placement",
    "empty release",
    "empty placement after it",
)
_NO_ROW = f"Detail has no row for this car within {MATCH_WINDOW} days."
_NO_TRIP = f"Events have no trip for this car within {MATCH_WINDOW} days."
# An alert needs more than both a count, so that a short feed's usual dirt raises none, and a share
# of the trips. A lost leg only thins the sample of cycles, so it takes more to alert.
_FEW_BROKEN_TRIPS, _BROKEN_SHARE = 3, 3 * tuning.LEFT_OVER_ALERT_SHARE
# A load that Detail lacks makes the fleet too small, so it takes fewer to alert.
_FEW_MISSING_LOADS, _MISSING_SHARE = 2, tuning.LEFT_OVER_ALERT_SHARE / 2


def list_left_over(
    linked: LinkedTables,
    followed: TrackedFeed,
    trips: Trips,
    in_period: Flags,
    detail_row: Ints,
    log: Log,
) -> tuple[LeftOver, ...]:
    """Return what is left over, in order of date, and log how much there is.

    `trips` are those of `followed` with what Detail adds. `in_period` marks those from `--since`
    to `--until`, and `detail_row` is each one's row in Detail, or -1.
    """
    lost_legs = _lost_legs(followed.trips, trips)
    broken = in_period & lost_legs.any(axis=1)
    unmatched = in_period & (detail_row < 0)
    _log_trip_counts(followed, trips, in_period, broken, log)
    left_over = []
    for trip in np.flatnonzero(broken | unmatched).tolist():
        causes = []
        if unmatched[trip]:
            causes.append(_NO_ROW if linked.has_volumes else _why_no_lane(followed.trips, trip))
        if broken[trip]:
            causes.append(_why_legs_are_unknown(followed.trips, trip, lost_legs[trip]))
        day = date.fromordinal(int(trips.released[trip]))
        sheet, cell = followed.feed.rows.place("car", followed.trips.row[trip])
        left_over.append(LeftOver(trips.car[trip], day, " ".join(causes), sheet, cell))
    if linked.has_volumes:
        _log_trips_with_no_row(linked, followed, in_period, unmatched, log)
        left_over += _rows_with_no_trip(linked, followed, detail_row, log)
    else:
        _log_trips_with_no_lane(followed, in_period, unmatched, log)
    return tuple(sorted(left_over, key=lambda item: item.date or date.max))


def _lost_legs(event_trips: EventTrips, trips: Trips) -> Flags:
    """Mark, by trip and leg, those that are unknown though the feed should have shown them."""
    not_over_yet = np.cumsum(~np.isnan(trips.so_far), axis=1) > 0
    lost = np.isnan(trips.legs) & ~not_over_yet
    # What went before a car's first event is not lost: the feed had yet to start.
    lost[:, ORIGIN_DWELL] &= ~event_trips.first_of_car
    lost[:, LOADED_TRANSIT] &= ~(event_trips.first_of_car & event_trips.release_unseen)
    return np.asarray(lost)


def _why_no_lane(trips: EventTrips, trip: int) -> str:
    """Return why the events give a trip no lane, that is, no origin and destination."""
    if trips.origin[trip] != 0:  # place 0 is unknown
        return "It has no destination."
    if trips.first_of_car[trip]:
        return "It was under way when the car was first seen."
    return "It has no origin."


def _why_legs_are_unknown(trips: EventTrips, trip: int, is_lost: Flags) -> str:
    """Return a sentence that names a trip's lost legs, and the events that the feed lacks."""
    legs = np.flatnonzero(is_lost).tolist()
    unseen = np.isnan(trips.milestones[trip])
    needed = sorted({*legs, *(leg + 1 for leg in legs)})
    lacking = [_MILESTONES[milestone] for milestone in needed if unseen[milestone]]
    if lacking:
        why = f"The feed has no {listing(lacking, last='or')}"
    else:
        why = "The feed seems to skip a move"
    leg_names = listing(LEGS[leg].replace("_", " ") for leg in legs)
    return f"{why}, so the {leg_names} {'is' if len(legs) == 1 else 'are'} unknown."


def _log_trip_counts(
    followed: TrackedFeed, trips: Trips, in_period: Flags, broken: Flags, log: Log
) -> None:
    """Log how many trips there are, and how many have a leg estimated, lost or under way."""
    estimated = int(trips.estimated[in_period].any(axis=1).sum())
    under_way = int((~np.isnan(trips.so_far[in_period])).any(axis=1).sum())
    message = (
        f"The events from {followed.days.first} to {followed.days.last} give "
        f"{count(int(in_period.sum()), 'trip')}: {estimated:,} with an estimated leg, "
        f"{int(broken.sum()):,} with a leg lost, and {under_way:,} still under way."
    )
    if under_way:
        message += " Those take the days that their lane's trips of that age go on to take."
    if broken.sum() > max(_FEW_BROKEN_TRIPS, _BROKEN_SHARE * in_period.sum()):
        alert = "many trips lack events, so the cycles rest on the others"
        log.warn(followed.feed.first_sheet, "Trips", message, alert)
    else:
        log.note(followed.feed.first_sheet, "Trips", message)


def _log_trips_with_no_lane(
    followed: TrackedFeed, in_period: Flags, no_lane: Flags, log: Log
) -> None:
    """Log the trips that are no shipments, where there is no Detail to give them a lane."""
    if not no_lane.any():
        return
    message = f"Left out {count(int(no_lane.sum()), 'load')} whose lane the events do not show."
    cell = followed.feed.rows.place("car", followed.trips.row[no_lane.argmax()])
    shipped_during_feed = no_lane & ~followed.trips.first_of_car
    if shipped_during_feed.sum() > tuning.LEFT_OVER_ALERT_SHARE * in_period.sum():
        log.warn(cell, "Trips left over", message, "many loads have no lane, and are not counted")
    else:
        log.note(cell, "Trips left over", message)


def _log_trips_with_no_row(
    linked: LinkedTables, followed: TrackedFeed, in_period: Flags, unmatched: Flags, log: Log
) -> None:
    """Log the trips that match no row of Detail, with an alert if shipments seem to be missing."""
    if not unmatched.any():
        return
    # Only a load that was seen to be released within Detail's own dates can be missing from it.
    dates, day = linked.detail["date"], np.floor(followed.trips.released)
    within_detail = (day >= np.fmin.reduce(dates)) & (day <= np.fmax.reduce(dates))
    missing = int((unmatched & within_detail & ~followed.trips.release_unseen).sum())
    message = (
        f"Detail has no row for {count(int(unmatched.sum()), 'trip')} of Events, {missing:,} of "
        "them released within its dates. They count for the cycle times, but not as shipments. "
        "The report of fleet cycles lists them."
    )
    if not (in_period & ~unmatched).any():
        alert = "no tracked trip fits a row of Detail, so the car ids or the dates may differ"
    elif missing > max(_FEW_MISSING_LOADS, _MISSING_SHARE * (in_period & within_detail).sum()):
        alert = "the events show loads that Detail lacks, so shipments may be missing"
    else:
        alert = ""
    cell = followed.feed.rows.place("car", followed.trips.row[unmatched.argmax()])
    log.add("warning" if missing or alert else "note", cell, "Trips left over", message, alert)


def _rows_with_no_trip(
    linked: LinkedTables, followed: TrackedFeed, detail_row: Ints, log: Log
) -> list[LeftOver]:
    """Log the rows of Detail that match no trip, and return those within the feed's dates."""
    detail, days = linked.detail, followed.days
    unmatched = ~np.isin(np.arange(len(detail)), detail_row)
    if not unmatched.any():
        return []
    outside = (detail["date"] < days.first.toordinal()) | (detail["date"] > days.last.toordinal())
    rows = np.flatnonzero(unmatched & ~outside).tolist()
    message = (
        f"Events have no trip for {count(int(unmatched.sum()), 'row')} of Detail, {len(rows):,} "
        "of them within the feed's dates. They count as shipments, with any legs of their own."
    )
    if rows:
        message += " The report of fleet cycles lists those within the dates."
        log.warn(detail.place("car", rows[0]), "Rows left over", message)
    else:
        log.note(detail.place("car", int(unmatched.argmax())), "Rows left over", message)
    return [
        LeftOver(
            linked.car_names[linked.detail_car[row]],
            None if np.isnan(day) else date.fromordinal(int(day)),
            _NO_TRIP,
            *detail.place("car", row),
        )
        for row, day in zip(rows, detail["date"][rows].tolist(), strict=True)
    ]
