"""The thresholds in `tuning`, each with a case on either side of it."""

from datetime import date, timedelta

import numpy as np
import pytest

import fleet
from tests.fleet.ingest.assemble.events.feeds import legs_of, plain, story, trips_in, write
from tests.fleet.support import about

TRIP = "-1 D E PLANT, 0 Z E PLANT, 2 W L PLANT, 10 Z L PORT, 17 W E PORT, 26 Z E PLANT"
DETAIL = ["Car", "Origin", "Destination", "Ship Date", "Litres"]
DOUBT = "Doubtful event code"
RELEASE_ALERT = "an event code seems to mean something else, and may need --event Q=released"


def cars(number, events=TRIP):
    return [row for car in range(number) for row in story(events, f"ABCX {car + 1}")]


def shipped_on(folder, day):
    """A Detail with one load, on that day of the story."""
    row = ["ABCX 1", "PLANT", "PORT", date(2024, 3, 1) + timedelta(day), 9e4]
    return write(folder / "detail.csv", DETAIL, [row])


def has_its_trip(detail, feed):
    read = fleet.load(detail, feed, cycle_days=30, days=365)
    return not np.isnan(read.shipments.legs).all()


@pytest.mark.parametrize(("days_before", "matches"), [(60, True), (61, False)])
def test_a_load_first_seen_on_its_way_shipped_within_60_days(tmp_path, days_before, matches):
    feed = plain(tmp_path, story("0.5 A L HUB, 3 Z L PORT, 9 W E PORT, 18 Z E PLANT"))
    assert has_its_trip(shipped_on(tmp_path, -days_before), feed) == matches


@pytest.mark.parametrize(("days_after", "matches"), [(7, True), (8, False)])
def test_a_ship_date_is_within_a_week_of_its_release(tmp_path, days_after, matches):
    feed = plain(tmp_path, story(TRIP))
    assert has_its_trip(shipped_on(tmp_path, 2 + days_after), feed) == matches


@pytest.mark.parametrize(
    ("at_the_start", "on_the_way", "doubted"),
    [(3, 0, False), (4, 0, True), (3, 1, True), (3, 2, False)],
)
def test_a_code_is_doubted_on_three_quarters_of_at_least_four_events(
    tmp_path, at_the_start, on_the_way, doubted
):
    rows = cars(at_the_start, TRIP.replace("2 W L", "2 Q L PLANT, 3 X L"))
    for car in range(on_the_way):
        rows += story(f"{TRIP}, 5 Q L HUB", f"WXYZ {car + 1}")
    alerts = [doubt.alert for doubt in about(fleet.load(plain(tmp_path, rows), days=30), DOUBT)]
    assert alerts == ([RELEASE_ALERT] if doubted else [])


@pytest.mark.parametrize(("day", "trips"), [(7, 1), (7.5, 2)])
def test_a_second_release_begins_another_trip_after_five_days(tmp_path, day, trips):
    assert len(trips_in(plain(tmp_path, story(f"{TRIP}, {day} W L PLANT")), days=30)) == trips


@pytest.mark.parametrize(("slips", "trips"), [(2, 1), (3, 2)])
def test_more_than_two_rows_in_the_other_state_are_a_move(tmp_path, slips, trips):
    wrong = ", ".join(f"{4 + slip} A E HUB" for slip in range(slips))
    rows = story(f"{TRIP}, {wrong}") + story(TRIP, "WXYZ 1")
    assert trips_in(plain(tmp_path, rows), days=30).car.tolist().count("ABCX 1") == trips


@pytest.mark.parametrize(("day", "dwell"), [(24, 20), (25, "~20")])
def test_a_second_placement_after_two_weeks_makes_the_dwell_an_estimate(tmp_path, day, dwell):
    rows = story(f"2 W L PLANT, 10 Z L PORT, {day} Z L PORT, 30 W E PORT, 39 Z E PLANT")
    assert legs_of(trips_in(plain(tmp_path, rows)))[0][2] == dwell


@pytest.mark.parametrize(("day", "dropped"), [(326, False), (327, True)])
def test_an_event_over_300_days_from_the_rest_is_passed_over(tmp_path, day, dropped):
    read = fleet.load(plain(tmp_path, cars(20) + story(f"{day} A E HUB")), days=30)
    messages = [finding.message for finding in about(read, "Events passed over")]
    assert any("a date far from all the others" in message for message in messages) == dropped


@pytest.mark.parametrize(("ahead", "last"), [(2, date(2024, 3, 27)), (3, date(2024, 4, 10))])
def test_future_events_are_estimates_only_up_to_a_tenth_of_the_feed(tmp_path, ahead, last):
    rows = cars(3) + cars(ahead, "40 A E HUB")
    assert fleet.load(plain(tmp_path, rows), as_of="2024-03-31").tracking.days.last == last


@pytest.mark.parametrize(
    ("code", "silence", "is_gap"),
    [("A", 0.9, False), ("A", 1.2, True), ("Z", 3.4, False), ("Z", 3.6, True)],
)
def test_a_feed_with_trains_may_rest_a_day_and_one_without_a_long_weekend(
    tmp_path, code, silence, is_gap
):
    rows = []
    for car in range(60):
        start = car / 200 if car < 30 else 0.15 + silence + (car - 30) / 200
        events = f"{start} W L PLANT, {start + 0.002} {code} L PORT, {start + 0.004} Z L PORT"
        rows += story(events, f"ABCX {car + 1}")
    read = fleet.load(plain(tmp_path, rows), cycle_days=30, days=30)
    assert bool(about(read, "Gap in the events")) == is_gap
