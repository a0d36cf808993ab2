"""Follows each car through its tracking events, and rebuilds its trips.

`follow_cars` runs the steps in order, from the rows of the Events tables (the feed) to trips.

An event is a railroad's sighting of a car, and Detail is the user's table of shipments. A *trip* is
one load and the empty run after it. Its four *legs* are origin dwell, loaded transit, destination
dwell and empty transit. The *timeline* is the events in order of car and time. A *spell* is a stay
in the repair shop or in storage, and an *outage* a stretch in which the whole feed is silent.
"""

from dataclasses import dataclass
from datetime import date

import numpy as np

from fleet.arrays import Floats
from fleet.ingest.assemble.events import tuning
from fleet.ingest.assemble.events.codes import read_codes
from fleet.ingest.assemble.events.legs import EventTrips, rebuild_trips
from fleet.ingest.assemble.events.load_status import mend_load_status
from fleet.ingest.assemble.events.matching import ship_dates
from fleet.ingest.assemble.events.moves import find_moves
from fleet.ingest.assemble.events.spells import Spells, find_spells
from fleet.ingest.assemble.events.timeline import Timeline, build_timeline, find_outages
from fleet.ingest.assemble.events.years import settle_years
from fleet.ingest.assemble.events.zones import universal_minutes
from fleet.ingest.event_codes import Meaning
from fleet.ingest.log import Log
from fleet.ingest.options import ReadOptions
from fleet.ingest.values.records import Records
from fleet.ingest.values.sightings import Sightings
from fleet.ingest.values.times import MINUTES_PER_DAY
from fleet.model import EventCode, TrackedDays
from fleet.phrases import count, listing


@dataclass(frozen=True)
class TrackedFeed:
    """What the tracking events show, before their trips are matched to the shipments in Detail."""

    feed: Sightings  # without the rows whose dates could not be used
    trips: EventTrips
    codes: tuple[EventCode, ...]  # what each event code was taken to mean
    days: TrackedDays


def follow_cars(
    feed: Sightings, detail: Records, options: ReadOptions, log: Log
) -> TrackedFeed | None:
    """Return the trips that the feed shows, or None if none of its events can be used.

    Detail serves only to settle the year of events that have none.
    """
    log.stop_if_unusable()
    feed = settle_years(feed, ship_dates(feed, detail), options.as_of, log)
    log.stop_if_unusable()
    if not len(feed.rows):
        return None
    feed = _without_stray_dates(feed, log)
    feed = _without_future_dates(feed, options.as_of or date.today(), log)
    minute, doubtful = universal_minutes(feed, log)
    feed = feed.changed(rough=feed.rows["rough"] | doubtful)  # `rough`: the time may be out

    timeline = build_timeline(feed, minute)
    if repeats := len(feed.rows) - len(timeline):
        message = f"Passed over {count(repeats, 'event')} that another row already gives."
        log.note(feed.first_sheet, "Repeated events", message)
    codes = read_codes(feed, timeline, log)
    timeline = _usable_events(feed, timeline, log)
    if not len(timeline):
        return None

    spells, outages = find_spells(timeline), find_outages(timeline)
    _warn_of_outages(feed, outages, log)
    trips = rebuild_trips(feed, timeline, spells, find_moves(timeline, spells, outages))
    return TrackedFeed(feed, trips, codes, _tracked_days(feed, timeline, spells, options))


def _without_stray_dates(feed: Sightings, log: Log) -> Sightings:
    """Drop the few events that are so far from all the others that their year must be wrong."""
    day = feed.rows["minute"] // MINUTES_PER_DAY
    first_day = day.min()
    share_so_far = np.cumsum(np.bincount(day - first_day)) / len(day)
    # The bulk is the days that remain without a small share of the events at each end.
    bulk = [tuning.STRAY_SHARE, 1 - tuning.STRAY_SHARE]
    bulk_start, bulk_end = first_day + np.searchsorted(share_so_far, bulk)
    stray = (day < bulk_start - tuning.STRAY_DAYS) | (day > bulk_end + tuning.STRAY_DAYS)
    return feed.without(stray, "time", "a date far from all the others", log)


def _without_future_dates(feed: Sightings, today: date, log: Log) -> Sightings:
    """Drop the events that are dated after tomorrow, as estimates, if there are only a few.

    Many mean an invented or misdated feed, which is kept whole. Tomorrow is allowed, since it may
    already have begun in another time zone.
    """
    ahead = feed.rows["minute"] // MINUTES_PER_DAY > today.toordinal() + 1
    if ahead.mean() > tuning.MOST_SHARE_IN_FUTURE:
        return feed
    return feed.without(ahead, "time", f"a date after {today}, which can only be an estimate", log)


def _usable_events(feed: Sightings, timeline: Timeline, log: Log) -> Timeline:
    """Return the events with a known meaning and a load state. Warn of states that were mended."""
    has_meaning = ~timeline.means(Meaning.IGNORED, Meaning.UNKNOWN)
    if not has_meaning.all():
        timeline = timeline.take(has_meaning)
    if not len(timeline):
        return timeline
    timeline, mended_rows = mend_load_status(timeline)
    # Where a table has no Load Status column, blanks are to be expected.
    has_column = np.array(["load_status" in table for table in feed.rows.tables])
    table_of_row = feed.rows.table
    mended_rows = mended_rows[has_column[table_of_row[mended_rows]]]
    if len(mended_rows):
        message = (
            f"Load Status is blank, unknown or at odds with the events around it on "
            f"{count(len(mended_rows), 'row')}, from this one on. It was taken from those events; "
            "a car that never has one was passed over."
        )
        log.warn(feed.rows.place("load_status", mended_rows.min()), "Load status", message)
    return timeline


def _warn_of_outages(feed: Sightings, outages: Floats, log: Log) -> None:
    if not len(outages):
        return
    spans = [
        f"{date.fromordinal(int(start))} and {date.fromordinal(int(end))}"
        for start, end in outages.tolist()
    ]
    message = (
        f"There are no events between {listing(spans, most=4, last='or')}, though the days "
        "around are busy. If a file is missing, add it. Legs that it touches are estimated or "
        "unknown."
    )
    alert = "days are missing from the tracking events"
    log.warn(feed.first_sheet, "Gap in the events", message, alert)


def _tracked_days(
    feed: Sightings, timeline: Timeline, spells: Spells, options: ReadOptions
) -> TrackedDays:
    """Return the feed's dates, and the cars' days at work, in the shop and in storage.

    Only days from `--since` to `--until` count. A spell in the shop or in storage that is still
    open when the feed ends counts until then.
    """
    since = options.since.toordinal() if options.since else -np.inf
    until = options.until.toordinal() + 1 if options.until else np.inf
    day = timeline.day.clip(since, until)
    days_to_next = np.where(timeline.last_of_car, day.max(), np.roll(day, -1)) - day
    working = ~(spells.in_shop_or_storage | timeline.last_of_car)
    local_minute = feed.rows["minute"]
    return TrackedDays(
        first=date.fromordinal(int(local_minute.min()) // MINUTES_PER_DAY),
        last=date.fromordinal(int(local_minute.max()) // MINUTES_PER_DAY),
        span=float(np.ptp(day)),
        working=float(days_to_next[working].sum()),
        shop=float(days_to_next[spells.shop].sum()),
        storage=float(days_to_next[spells.storage].sum()),
    )
