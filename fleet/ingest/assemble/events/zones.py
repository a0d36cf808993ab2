"""Brings the clocks of several time zones to one."""

import re
from contextlib import suppress
from datetime import datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np

from fleet.arrays import Flags, Ints
from fleet.ingest.log import Log
from fleet.ingest.names import squeeze
from fleet.ingest.values.sightings import Sightings
from fleet.ingest.values.times import DAY
from fleet.phrases import count, listing, quoted

# By their letters: the name, the hours from UTC in winter, and a city that changes its clocks.
_ZONES = {
    "n": ("newfoundland", -3.5, "America/St_Johns"),
    "a": ("atlantic", -4, "America/Halifax"),
    "e": ("eastern", -5, "America/New_York"),
    "c": ("central", -6, "America/Chicago"),
    "m": ("mountain", -7, "America/Denver"),
    "p": ("pacific", -8, "America/Los_Angeles"),
    "ak": ("alaska", -9, "America/Anchorage"),
}
_OFFSET = re.compile(r"\(?(?:utc|gmt)? ?([-+−]?)(\d\d?)(?::?(\d\d))?(?:\).*| [a-z]+)?", re.I)


def universal_minutes(feed: Sightings, log: Log) -> tuple[Ints, Flags]:
    """Each event's time in UTC, if the feed names any zone, and whether it may be out."""
    minute, zone, place = (feed.rows[key] for key in ("minute", "zone", "place"))
    rules, doubtful = [_zone(name) for name in feed.zones], np.zeros(len(minute), bool)
    known = np.array([rule is not None for rule in rules])[zone]
    if len(feed.zones) > 1 and not known.all():
        _warn(feed, np.flatnonzero(~known), bool(known.any()), log)
    if not known.any():
        return minute, doubtful
    if not known.all():
        of_place = np.zeros(len(feed.places), np.int64)
        of_place[place[known]] = zone[known]
        # A place's zone may be named for the other season.
        doubtful = ~known
        zone = np.where(known, zone, of_place[place])
        zone[zone == 0] = np.bincount(zone[known]).argmax()
    universal = minute.copy()
    for number in np.flatnonzero(np.bincount(zone)).tolist():
        own = zone == number
        hours, hour = np.unique(minute[own] // 60, return_inverse=True)
        first, second = (
            np.array([_offset(rules[number], each, fold) for each in hours.tolist()])
            for fold in (0, 1)
        )
        universal[own] -= first[hour]
        doubtful[own] |= (first != second)[hour]  # the hour that the clocks run twice
    return universal, doubtful


def _offset(rule: tzinfo | None, hour: int, fold: int) -> int:
    local = datetime.min + timedelta(minutes=60 * hour - DAY)
    return (local.replace(tzinfo=rule, fold=fold).utcoffset() or timedelta()) // timedelta(
        minutes=1
    )


def _zone(text: str) -> tzinfo | None:
    """`CST` and `-06:00` are fixed. `C`, `CT` and `Central` follow daylight saving."""
    key = squeeze(text)
    if key in ("z", "ut", "utc", "gmt", "zulu"):
        return timezone(timedelta())
    if (found := _OFFSET.fullmatch(text)) and int(found[2]) <= 14:
        size = timedelta(hours=int(found[2]), minutes=int(found[3] or 0))
        return timezone(size if found[1] in ("", "+") else -size)
    for letter, (name, hours, city) in _ZONES.items():
        if found := re.fullmatch(
            rf"(?:us)?(?:{name}|{letter})(s|d|standard|daylight)?(?:t|time)?", key
        ):
            if found[1]:
                return timezone(timedelta(hours=hours + found[1].startswith("d")))
            text = city
    with suppress(ZoneInfoNotFoundError, ValueError, OSError):
        return ZoneInfo(text) if "/" in text else None
    return None


def _warn(feed: Sightings, rows: Ints, others: bool, log: Log) -> None:
    names = [feed.zones[at] for at in np.unique(feed.rows["zone"][rows]).tolist()]
    shown = listing((quoted(name) if name else "blank" for name in names), last="or")
    taken = "that of its place, or else the commonest" if others else "the same everywhere"
    message = (
        f"The time zone is {shown} on {count(len(rows), 'event')}, and was taken as {taken}. "
        "Zones such as CT, CST, -06:00 and America/Chicago are known."
    )
    log.warn(feed.rows.place("time_zone", rows[0]), "Time zone", message)
