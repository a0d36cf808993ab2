"""Tracking feeds that are made in memory, for quick tests of single rules.

A car's events are written as `0 W L PLANT, 8 Z L PORT`: each with its day, code, load and place,
and perhaps the place that it is bound for. Day 0 is 1 March 2024, and `-` is a blank place.

W is a release, X a pull, P a departure, J an interchange, A an arrival, D an arrival at the
destination, Y a constructive placement, Z a placement, H a hold, B a bad order, G a repair and S
storage. Q and K mean nothing.
"""

from collections import defaultdict
from datetime import date
from types import SimpleNamespace

import numpy as np

from fleet.ingest.assemble.events.following import follow_cars
from fleet.ingest.assemble.events.moves import find_moves
from fleet.ingest.assemble.events.spells import find_spells
from fleet.ingest.assemble.events.timeline import Timeline
from fleet.ingest.event_codes import EMPTY, LOADED, NOT_GIVEN, meaning_of
from fleet.ingest.log import Log
from fleet.ingest.options import ReadOptions
from fleet.ingest.values.records import Records
from fleet.ingest.values.sightings import Code, Sightings

DAY_0 = date(2024, 3, 1).toordinal()
MINUTE = 1 / 1440
LOAD_STATES = {"L": LOADED, "E": EMPTY, "?": NOT_GIVEN}
PLACES = ["-", "PLANT", "HUB", "YARD", "PORT", "MILL", "TOWN"]
NO_DETAIL = Records([], np.zeros(0, int), np.zeros(0, int), {})


class EventsTable:
    """A stand-in for the Events table. It names a cell by field and event, as in `event 0`."""

    sheet = SimpleNamespace(label="Events")

    def __contains__(self, key):
        return True

    def __getitem__(self, key):
        return defaultdict(str)

    def place(self, key, position):
        return "Events", f"{key} {position}"

    def row_number(self, position):
        return position + 2


def feed_of(*cars):
    """Return a feed with each of these cars' events, in the order given."""
    events = [
        (car, *event.split(), "-")[:6]
        for car, text in enumerate(cars, start=1)
        for event in text.split(",")
    ]
    car, days, codes, loads, places, bound_for = zip(*events, strict=True)
    texts = list(dict.fromkeys(codes))
    size = len(events)
    columns = {
        "car": np.array(car),
        "minute": np.array([round((DAY_0 + float(day)) * 1440) for day in days]),
        "code": np.array([texts.index(code) for code in codes]),
        "load": np.array([LOAD_STATES[load] for load in loads]),
        "place": np.array([PLACES.index(place) for place in places]),
        "bound_for": np.array([PLACES.index(place) for place in bound_for]),
        "zone": np.zeros(size, int),
        "no_year": np.zeros(size, bool),
        "rough": np.zeros(size, bool),
    }
    return Sightings(
        rows=Records([EventsTable()], np.zeros(size, int), np.arange(size), columns),
        cars=["", *(f"ABCX {number}" for number in range(1, len(cars) + 1))],
        places=PLACES,
        zones=[""],
        codes=[Code(text, "", meaning_of(text), set_by_user=False) for text in texts],
    )


def timeline_of(*cars):
    """Return these cars' events just as they are given, neither sorted nor mended."""
    feed = feed_of(*cars)
    rows = feed.rows
    meaning = np.array([code.meaning for code in feed.codes])[rows["code"]]
    return Timeline(
        rows.position, rows["car"], rows["minute"], meaning, rows["load"], rows["place"]
    )


def moves_of(*cars, outages=()):
    """Return these cars' moves. An outage is a pair of days between which the feed is silent."""
    timeline = timeline_of(*cars)
    return find_moves(timeline, find_spells(timeline), DAY_0 + np.reshape(outages, (-1, 2)))


def follow(feed, as_of=date(2030, 1, 1), **options):
    """Return what the feed alone shows, and the log."""
    log = Log()
    return follow_cars(feed, NO_DETAIL, ReadOptions(as_of=as_of, **options), log), log


def known(days):
    """Return a row of figures as a list, with None for NaN."""
    return [None if np.isnan(figure) else round(figure, 6) for figure in days.tolist()]
