"""The sheets of `cycles` that go trip by trip."""

from dataclasses import replace
from datetime import date, datetime, time

import numpy as np
import pytest

import fleet
from fleet.model import LeftOver, Trips
from fleet.report.excel.style import CLOCK, DATE, DAYS
from fleet.report.excel.trip_sheets import add_rejected, add_trips
from tests.fleet.ingest.assemble.events.feeds import HEADER, story
from tests.fleet.report.excel.reading import only_sheet
from tests.fleet.report.excel.samples import WORDS
from tests.fleet.sizing.cycles.test_cycles import two_customers

NAN, UNKNOWN, EXACT = np.nan, [np.nan] * 4, [False] * 4
# The first trip is plain, the second partly estimated, and the others are under way.
TRIPS = Trips(
    car=np.array(["X 1", "X 2", "X 3", "X 4"]),
    origin=np.array(["A"] * 4),
    destination=np.array(["B", "C", "B", "C"]),
    released=date(2024, 3, 1).toordinal() + np.array([0.25, 1.5, 2, 3.75]),
    release_estimated=np.array([False, True, False, False]),
    legs=np.array([[1.126, 2, 3, 4], [5, 6, 7, 8], [1, 2, NAN, NAN], [3, 4, NAN, NAN]]),
    estimated=np.array([EXACT, [False, True, False, False], EXACT, [True, False, False, False]]),
    so_far=np.array([UNKNOWN, UNKNOWN, [NAN, NAN, 9, NAN], [NAN, NAN, 8, NAN]]),
    likely=np.ones((4, 4)),
    shop=np.array([0, 2.5, 0, 0]),
    storage=np.array([11, 0, 0, 0]),
    empty_and_origin=np.array(UNKNOWN),
)


@pytest.fixture(scope="module")
def tracked(tmp_path_factory):
    tables = two_customers()
    events = "0.5 W L P, 1 X L P, 7 D L Q, 9 W E Q, 18 Z E P, 20 W L P"
    tables["Events"] = [HEADER, *story(events, "X 1", datetime(2024, 1, 1))]
    read = fleet.load(tables.csv(tmp_path_factory.mktemp("tracked")))
    return replace(fleet.cycles(read), trips=TRIPS)


def test_a_tracked_trip_has_its_time_its_legs_its_days_apart_and_a_note(tracked):
    """A time of exactly midnight is taken as not given, and is left blank."""
    sheet = only_sheet(add_trips, tracked)
    assert sheet.table.columns[:-1] == [
        ("Car", WORDS, "X 1", "X 2", "X 3", "X 4"),
        ("Origin", WORDS, "A", "A", "A", "A"),
        ("Destination", WORDS, "B", "C", "B", "C"),
        ("Released", DATE, *(date(2024, 3, day) for day in (1, 2, 3, 4))),
        ("Time", CLOCK, time(6), time(12), None, time(18)),
        ("Days: Origin dwell", DAYS, 1.13, 5, 1, 3),
        ("Days: Loaded transit", DAYS, 2, 6, 2, 4),
        ("Days: Destination dwell", DAYS, 3, 7, None, None),
        ("Days: Empty transit", DAYS, 4, 8, None, None),
        ("Days: Whole cycle", DAYS, 10.13, 26, None, None),
        ("Days kept apart: Shop", DAYS, None, 2.5, None, None),
        ("Days kept apart: Storage", DAYS, 11, None, None, None),
    ]
    assert sheet.table.values("Note") == [
        None,
        "Estimated: release and loaded transit.",
        "Under way.",
        "Under way. Estimated: origin dwell.",
    ]
    assert sheet.has_filters


def test_with_no_events_a_trip_has_only_its_ship_date_and_its_legs(results):
    headers = only_sheet(add_trips, replace(results.cycles, trips=TRIPS)).table.headers
    assert headers[3:5] == ["Shipped", "Days: Origin dwell"]
    assert headers[-1] == "Days: Whole cycle"


def test_each_rejected_trip_has_its_cause_and_its_place_in_the_input(tracked):
    left_over = LeftOver("X 1", date(2024, 3, 1), "No arrival.", "Events", "A7")
    sheet = only_sheet(add_rejected, replace(tracked, rejected=(left_over,)))
    assert sheet.table.headers == ["Car", "Date", "Cause", "Sheet", "Cell"]
    assert sheet.table.rows == [("X 1", date(2024, 3, 1), "No arrival.", "Events", "A7")]
    assert sheet.notes[0].endswith("could not be used whole. Known legs count.")
    assert (sheet.widths[2], sheet.has_filters) == (95, True)
    assert only_sheet(add_rejected, replace(tracked, rejected=())).notes == ["There are none."]
