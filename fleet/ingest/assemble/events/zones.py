"""Converts the local times of tracking events to UTC, so that a leg across time zones is right.

The *feed* is the railroads' sightings of cars, and a *leg* is the time between two of them, such as
a loaded transit. A row's zone and place are positions in `feed.zones` and `feed.places`, where 0 is
blank. A time is in minutes from the start of the day with ordinal 0.
"""

import re
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from typing import NamedTuple
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np

from fleet.arrays import Flags, Ints
from fleet.ingest.log import Log
from fleet.ingest.names import squeeze
from fleet.ingest.values.sightings import Sightings
from fleet.ingest.values.times import MINUTES_PER_DAY
from fleet.phrases import count, listing, quoted


class _NamedZone(NamedTuple):
    """One of North America's time zones."""

    letters: str  # the C of CST
    name: str
    winter_hours: float  # from UTC
    city: str  # one in the zone that changes its clocks in summer


_NAMED_ZONES = (
    _NamedZone("n", "newfoundland", -3.5, "America/St_Johns"),
    _NamedZone("a", "atlantic", -4, "America/Halifax"),
    _NamedZone("e", "eastern", -5, "America/New_York"),
    _NamedZone("c", "central", -6, "America/Chicago"),
    _NamedZone("m", "mountain", -7, "America/Denver"),
    _NamedZone("p", "pacific", -8, "America/Los_Angeles"),
    _NamedZone("ak", "alaska", -9, "America/Anchorage"),
)
# The sign, hours and minutes of `-06:00` or `(UTC-06:00) Central Time`.
_OFFSET = re.compile(r"\(?(?:utc|gmt)? ?([-+−]?)(\d\d?)(?::?(\d\d))?(?:\).*| [a-z]+)?", re.I)
_LARGEST_OFFSET = 14  # hours; no zone is further from UTC


def universal_minutes(feed: Sightings, log: Log) -> tuple[Ints, Flags]:
    """Return each row's time in UTC, and whether that time is in doubt.

    If the feed names no zone that is known, the local times are returned as they are.
    """
    local, zone = feed.rows["minute"], feed.rows["zone"]
    rules = [_parse_zone(name) for name in feed.zones]
    known = np.array([rule is not None for rule in rules])[zone]
    names_a_zone = len(feed.zones) > 1  # the first is always the blank
    if names_a_zone and not known.all():
        _warn_of_unknown_zones(feed, known, log)
    if not known.any():
        return local, np.zeros(len(local), bool)
    doubtful = ~known  # a borrowed zone may be an hour out, such as CST in the summer
    if not known.all():
        zone = _with_zones_filled(feed, known)
    universal = local.copy()
    for number in np.flatnonzero(np.bincount(zone)).tolist():
        rows = zone == number
        hours, hour_of_row = np.unique(local[rows] // 60, return_inverse=True)
        offsets = _minutes_from_utc(rules[number], hours, fold=0)
        universal[rows] -= offsets[hour_of_row]
        # When the clocks change, an hour runs twice or not at all, and has two offsets.
        is_ambiguous = offsets != _minutes_from_utc(rules[number], hours, fold=1)
        doubtful[rows] |= is_ambiguous[hour_of_row]
    return universal, doubtful


def _with_zones_filled(feed: Sightings, known: Flags) -> Ints:
    """Return each row's zone. One that is not `known` becomes its place's, or the commonest."""
    zone, place = feed.rows["zone"], feed.rows["place"]
    zone_of_place = np.zeros(len(feed.places), np.int64)
    zone_of_place[place[known]] = zone[known]
    zone = np.where(known, zone, zone_of_place[place])
    zone[zone == 0] = np.bincount(zone[known]).argmax()
    return zone


def _minutes_from_utc(rule: tzinfo | None, hours: Ints, fold: int) -> Ints:
    """Return a zone's offset from UTC at each local hour, counted from ordinal 0.

    Where the clocks change, `fold` 0 gives the offset before the change, and 1 the offset after it.
    """
    offsets = []
    for hour in hours.tolist():
        local = datetime.min + timedelta(minutes=60 * hour - MINUTES_PER_DAY)  # min is ordinal 1
        offset = local.replace(tzinfo=rule, fold=fold).utcoffset() or timedelta()
        offsets.append(offset // timedelta(minutes=1))
    return np.array(offsets)


def _parse_zone(text: str) -> tzinfo | None:
    """Return the time zone that the text names, or None.

    `CST` and `-06:00` are fixed. `C`, `CT`, `Central` and `America/Chicago` follow daylight saving.
    """
    key = squeeze(text)  # only letters and digits, in lower case
    if key in ("z", "ut", "utc", "gmt", "zulu"):
        return UTC
    if offset := _OFFSET.fullmatch(text):
        sign, hours, minutes = offset.groups()
        if int(hours) <= _LARGEST_OFFSET:
            size = timedelta(hours=int(hours), minutes=int(minutes or 0))
            return timezone(size if sign in ("", "+") else -size)
    for zone in _NAMED_ZONES:
        pattern = rf"(?:us)?(?:{zone.name}|{zone.letters})(s|d|standard|daylight)?(?:t|time)?"
        if named := re.fullmatch(pattern, key):
            season = named[1]
            if not season:
                return _zone_of_city(zone.city)
            summer_hours = 1 if season.startswith("d") else 0
            return timezone(timedelta(hours=zone.winter_hours + summer_hours))
    return _zone_of_city(text) if "/" in text else None


def _zone_of_city(name: str) -> tzinfo | None:
    try:
        return ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        return None


def _warn_of_unknown_zones(feed: Sightings, known: Flags, log: Log) -> None:
    rows = np.flatnonzero(~known)
    names = [feed.zones[number] for number in np.unique(feed.rows["zone"][rows]).tolist()]
    shown = listing((quoted(name) if name else "blank" for name in names), last="or")
    taken = "that of its place, or else the commonest" if known.any() else "the same everywhere"
    message = (
        f"The time zone is {shown} on {count(len(rows), 'event')}, and was taken as {taken}. "
        "Zones such as CT, CST, -06:00 and America/Chicago are known."
    )
    log.warn(feed.rows.place("time_zone", rows[0]), "Time zone", message)
