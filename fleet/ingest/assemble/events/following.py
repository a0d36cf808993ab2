"""`follow_cars`: the steps from the Events tables to trips."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from fleet.arrays import Floats
from fleet.ingest.assemble.events import tuning
from fleet.ingest.assemble.events.codes import read_codes
from fleet.ingest.assemble.events.legs import Rebuilt, rebuild_trips
from fleet.ingest.assemble.events.matching import DetailRows
from fleet.ingest.assemble.events.moves import find_moves
from fleet.ingest.assemble.events.spells import Spells, find_spells
from fleet.ingest.assemble.events.timeline import Timeline, in_order, outages, with_sound_loads
from fleet.ingest.assemble.events.years import settle_years
from fleet.ingest.assemble.events.zones import universal_minutes
from fleet.ingest.event_codes import Meaning
from fleet.ingest.layout.cells import Cells
from fleet.ingest.log import Log
from fleet.ingest.names import car_key
from fleet.ingest.options import ReadOptions
from fleet.ingest.values.records import Records
from fleet.ingest.values.sightings import Sightings
from fleet.ingest.values.times import DAY
from fleet.model import EventCode, TrackedDays
from fleet.phrases import count, listing

_STRAY_DAYS, _STRAY_SHARE = 300, 0.01  # so few events so far from the rest have a wrong year


@dataclass(frozen=True)
class Followed:
    feed: Sightings
    trips: Rebuilt
    codes: tuple[EventCode, ...]
    days: TrackedDays


def detail_rows(feed: Sightings, detail: Records) -> DetailRows:
    numbers = {car_key(name): at for at, name in enumerate(feed.cars)}
    cars = Cells.of(detail["car"].tolist())
    return DetailRows(
        cars.map(lambda name: numbers.get(car_key(name), 0), np.int64), detail["date"]
    )


def follow_cars(
    feed: Sightings, detail: Records, options: ReadOptions, log: Log
) -> Followed | None:
    """None if no event can be used."""
    log.stop_if_unusable()
    feed = settle_years(feed, detail_rows(feed, detail), options.as_of, log)
    log.stop_if_unusable()
    if not len(feed.rows):
        return None
    feed = _without_future(_without_strays(feed, log), options.as_of or date.today(), log)
    minute, doubtful = universal_minutes(feed, log)
    feed = feed.changed(rough=feed.rows["rough"] | doubtful)
    line = in_order(feed, minute)
    if repeats := len(feed.rows) - len(line):
        message = f"Passed over {count(repeats, 'event')} that another row already gives."
        log.note((feed.rows.tables[0].sheet.label, None), "Repeated events", message)
    codes = read_codes(feed, line, log)
    if (line.meaning >= Meaning.IGNORED).any():
        line = line.take(line.meaning < Meaning.IGNORED)
    line, mended = with_sound_loads(line) if len(line) else (line, line.row)
    mended = mended[
        np.array(["load_status" in x for x in feed.rows.tables])[feed.rows.table[mended]]
    ]
    if len(mended):
        message = (
            f"Load Status is blank, unknown or at odds with the events around it on "
            f"{count(len(mended), 'row')}, from this one on. It was taken from those events; a car "
            "that never has one was passed over."
        )
        log.warn(feed.rows.place("load_status", mended.min()), "Load status", message)
    if not len(line):
        return None
    spells, gaps = find_spells(line), outages(line)
    _warn_of_gaps(feed, gaps, log)
    trips = rebuild_trips(feed, line, spells, find_moves(line, spells, gaps))
    return Followed(feed, trips, codes, _tracked_days(feed, line, spells, options))


def _without_strays(feed: Sightings, log: Log) -> Sightings:
    day = feed.rows["minute"] // DAY
    first = day.min()
    share = np.cumsum(np.bincount(day - first)) / len(day)
    low, high = first + np.searchsorted(share, [_STRAY_SHARE, 1 - _STRAY_SHARE])
    stray = (day < low - _STRAY_DAYS) | (day > high + _STRAY_DAYS)
    return feed.without(stray, "time", "a date far from all the others", log)


def _without_future(feed: Sightings, today: date, log: Log) -> Sightings:
    """A few rows ahead of the clock are estimates. Many are an invented or misdated feed."""
    ahead = feed.rows["minute"] // DAY > today.toordinal() + 1
    if ahead.mean() > tuning.MOST_AHEAD:
        return feed
    return feed.without(ahead, "time", f"a date after {today}, which can only be an estimate", log)


def _warn_of_gaps(feed: Sightings, gaps: Floats, log: Log) -> None:
    if len(gaps):
        dates = (" and ".join(str(date.fromordinal(int(x))) for x in gap) for gap in gaps.tolist())
        message = (
            f"There are no events between {listing(dates, most=4, last='or')}, though the days "
            "around are busy. If a file is missing, add it. Legs that it touches are estimated or "
            "unknown."
        )
        alert = "days are missing from the tracking events"
        log.warn((feed.rows.tables[0].sheet.label, None), "Gap in the events", message, alert)


def _tracked_days(
    feed: Sightings, line: Timeline, spells: Spells, options: ReadOptions
) -> TrackedDays:
    """A spell that is open when the feed ends counts until then."""
    low = options.since.toordinal() if options.since else -np.inf
    high = options.until.toordinal() + 1 if options.until else np.inf
    day = line.day.clip(low, high)
    length = np.where(line.last_of_car, day.max(), np.roll(day, -1)) - day
    working = ~(spells.off_duty | line.last_of_car)
    local = feed.rows["minute"]
    return TrackedDays(
        date.fromordinal(int(local.min()) // DAY),
        date.fromordinal(int(local.max()) // DAY),
        float(np.ptp(day)),
        *(float(length[flags].sum()) for flags in (working, spells.shop, spells.storage)),
    )
