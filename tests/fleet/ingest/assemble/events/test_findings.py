"""What the user is told of events, trips and rows that could not be used as they were."""

from datetime import date

import pytest

import fleet
from tests.fleet.ingest.assemble.events.feeds import HEADER, plain, story, write
from tests.fleet.support import about, errors

TRIP = "-1 D E PLANT, 0 Z E PLANT, 2 W L PLANT, 10 Z L PORT, 17 W E PORT, 26 Z E PLANT"
DETAIL = ["Car", "Origin", "Destination", "Ship Date", "Litres"]


def read(folder, rows, **options):
    plain(folder, rows)
    return fleet.load(folder, days=30, cycle_days=30, **options)


def with_others(number, events):
    """One whole trip, and so many other cars that each have these events."""
    others = [row for car in range(number) for row in story(events, f"WXYZ {car + 1}")]
    return story(TRIP) + others


@pytest.mark.parametrize(
    ("extra", "topic", "words"),
    [
        ("10 Z L PORT", "Repeated events", "Passed over 1 event that another row already gives."),
        ("5 A E HUB", "Load status", "at odds with the events around it on 1 row,"),
        ("5 A ? HUB, 6 P ? HUB", "Load status", "at odds with the events around it on 2 rows,"),
        ("5 Q L HUB, 5 K L HUB", "Event codes", "Passed over 2 events whose code is not known"),
        ("30 W L PLANT", "No lane", "The lane of 1 load is not shown, or not yet."),
        ("30 W L PLANT", "Trips", "2 trips: 0 with an estimated leg, 0 with a leg lost, and 1 st"),
        ("30 W L PLANT", "Trips", "Those take the days that their lane's trips of that age"),
    ],
)
def test_what_was_mended_or_guessed_is_said(tmp_path, extra, topic, words):
    (finding,) = about(read(tmp_path, story(f"{TRIP}, {extra}")), topic)
    assert words in finding.message


@pytest.mark.parametrize(
    ("events", "cause"),
    [
        (
            "0 Z E PLANT, 2 W L PLANT, 17 W E PORT, 26 Z E PLANT",
            "The feed has no placement, so the loaded transit and destination dwell are unknown.",
        ),
        (
            "0 Z E PLANT, 2 W L PLANT, 10 Z L TOWN, 17 W E PORT, 26 Z E PLANT",
            "The feed seems to skip a move, so the destination dwell is unknown.",
        ),
        (
            "10 Z L PORT, 17 W E PORT, 26 Z E PLANT",
            "It was under way when the car was first seen.",
        ),
        ("24 W L MILL", "It has no destination."),
    ],
)
def test_a_trip_that_is_left_over_has_its_cause(tmp_path, events, cause):
    (left_over,) = read(tmp_path, with_others(1, events)).tracking.left_over
    assert (left_over.car, left_over.cause) == ("WXYZ 1", cause)


@pytest.mark.parametrize(("broken", "level"), [(3, "note"), (4, "warning")])
def test_more_than_three_broken_trips_stand_beside_the_answer(tmp_path, broken, level):
    rows = with_others(broken, "2 W L PLANT, 17 W E PORT, 26 Z E PLANT")
    (finding,) = about(read(tmp_path, rows), "Trips")
    assert (finding.level, "many trips lack" in finding.alert) == (level, level == "warning")


@pytest.mark.parametrize(
    ("events", "alert"),
    [
        ("24 W L MILL", ""),
        ("20 Z E MILL, 24 W L MILL", "many loads have no lane, and are not counted"),
    ],
)
def test_a_cars_first_load_may_lack_a_lane_with_no_alert(tmp_path, events, alert):
    (finding,) = about(read(tmp_path, with_others(1, events)), "Trips left over")
    assert finding.alert == alert


@pytest.mark.parametrize(("day", "level"), [("2024-03-20", "warning"), ("2024-04-20", "note")])
def test_a_detail_of_other_cars_is_pointed_out(tmp_path, day, level):
    write(tmp_path / "detail.csv", DETAIL, [["WXYZ 9", "PLANT", "PORT", day, 9e4]])
    result = read(tmp_path, story(TRIP))
    assert "no tracked trip fits a row of Detail" in about(result, "Trips left over")[0].alert
    assert [finding.level for finding in about(result, "Rows left over")] == [level]


@pytest.mark.parametrize(
    ("unread", "rows", "has_alert"),
    [
        (1, "row 2.", False),
        (5, "rows 2, 3, 4, 5 and 6.", False),
        (9, "rows 2, 3, 4, 5, 6, 7, 8 and 9, and more.", True),
    ],
)
def test_rows_with_no_time_are_named(tmp_path, unread, rows, has_alert):
    good = [(car, f"{time:%Y-%m-%d %H:%M}", *rest) for car, time, *rest in with_others(5, TRIP)]
    bad = [("ABCX 1", "2024-03-05 25:00", "A", "L", "HUB")] * unread
    result = fleet.load(write(tmp_path / "events.csv", HEADER, bad + good))
    (finding,) = about(result, "Events passed over")
    assert finding.message.endswith(f'such as "2024-03-05 25:00": {rows}')
    assert bool(finding.alert) == has_alert


@pytest.mark.parametrize(
    ("zone", "taken"), [("CST", "that of its place, or else the commonest"), ("", "the same")]
)
def test_an_unknown_time_zone_is_named(tmp_path, zone, taken):
    rows = [(car, f"{time:%Y-%m-%d %H:%M}", *rest, zone) for car, time, *rest in story(TRIP)]
    rows[0] = (*rows[0][:-1], "XYZ")
    result = fleet.load(write(tmp_path / "events.csv", [*HEADER, "Time Zone"], rows))
    (finding,) = about(result, "Time zone")
    assert '"XYZ"' in finding.message
    assert f"was taken as {taken}" in finding.message


def test_29_february_with_no_year_is_passed_over_in_a_common_year(tmp_path):
    rows = [(car, f"{time:%m/%d %H:%M}", *rest) for car, time, *rest in story(TRIP)]
    result = fleet.load(write(tmp_path / "events.csv", HEADER, rows), as_of="2023-06-30")
    assert "29 February in a common year" in about(result, "Events passed over")[0].message
    assert result.tracking.days[:2] == (date(2023, 3, 1), date(2023, 3, 27))


def test_a_forecast_in_volumes_needs_some_cars_capacity(tmp_path):
    plain(tmp_path, story(TRIP))
    forecast = [["PLANT", "PORT", "2024-06", 9e5]]
    write(tmp_path / "forecast.csv", ["Origin", "Destination", "Month", "Volume (L)"], forecast)
    assert [error.topic for error in errors(tmp_path)] == ["No volumes"]


def test_a_lone_event_with_no_year_on_29_february_is_passed_over(tmp_path):
    rows = [(car, f"{time:%Y-%m-%d %H:%M}", *rest) for car, time, *rest in story(TRIP)]
    rows.append((rows[0][0], "02/29 10:00", *rows[0][2:]))
    result = fleet.load(write(tmp_path / "events.csv", HEADER, rows), as_of="2025-06-30")
    assert "29 February in a common year" in about(result, "Events passed over")[0].message
