"""Local times of events as UTC."""

from dataclasses import replace

import numpy as np
import pytest

from fleet.ingest.assemble.events.zones import universal_minutes
from fleet.ingest.log import Log
from tests.fleet.ingest.assemble.events.in_memory import feed_of


def hours_from_utc(places, zones):
    """Return how far from UTC events in June are taken to be, and which are in doubt."""
    names = sorted({"", *zones})
    feed = replace(feed_of(*(f"100 A L {place}" for place in places)), zones=names)
    feed = feed.changed(zone=np.array([names.index(zone) for zone in zones]))
    universal, doubtful = universal_minutes(feed, Log())
    return ((feed.rows["minute"] - universal) / 60).tolist(), doubtful.tolist()


@pytest.mark.parametrize(
    ("zone", "hours"),
    [("-6", -6), ("-03:30", -3.5), ("UTC+14", 14), ("CST", -6), ("America/Chicago", -5)],
)
def test_a_zone_is_read_as_an_offset_a_name_or_a_city(zone, hours):
    assert hours_from_utc(["HUB"], [zone]) == ([hours], [False])


@pytest.mark.parametrize("zone", ["", "+15", "America/Nowhere"])
def test_an_unknown_zone_is_that_of_the_place_or_else_the_commonest(zone):
    places = ["PLANT", "PORT", "PORT", "PLANT", "HUB"]
    hours, doubtful = hours_from_utc(places, ["CST", "EST", "EST", zone, zone])
    assert hours == [-6, -5, -5, -6, -5]
    assert doubtful == [False, False, False, True, True]
