"""The legs, places and times of the trips that a few events show."""

import pytest

from fleet.ingest.assemble.events.legs import DESTINATION_DWELL, ORIGIN_DWELL, rebuild_trips
from fleet.ingest.assemble.events.spells import find_spells
from tests.fleet.ingest.assemble.events.in_memory import (
    DAY_0,
    MINUTE,
    PLACES,
    feed_of,
    known,
    moves_of,
    timeline_of,
)

DELIVERY = "0 W L PLANT, 8 Z L PORT"


def trips_of(*cars):
    timeline = timeline_of(*cars)
    return rebuild_trips(feed_of(*cars), timeline, find_spells(timeline), moves_of(*cars))


@pytest.mark.parametrize(
    ("events", "milestones", "legs"),
    [
        (
            "0 Z E PLANT, 2 W L PLANT, 10 Z L PORT, 17 W E PORT, 26 Z E PLANT",
            [0, 2, 10, 17, 26],
            [2, 8, 7, 9],
        ),
        (DELIVERY, [None, 0, 8, None, None], [None, 8, None, None]),
        ("0 W L PLANT", [None, 0, None, None, None], [None] * 4),
    ],
)
def test_a_leg_runs_between_two_milestones_that_were_both_seen(events, milestones, legs):
    trips = trips_of(events)
    assert (known(trips.milestones[0] - DAY_0), known(trips.legs[0])) == (milestones, legs)


def test_days_in_the_shop_and_in_storage_are_counted_apart_from_the_legs():
    loaded = "0 W L PLANT, 2 B L HUB, 5 G L HUB, 10 Z L PORT"
    trips = trips_of(f"{loaded}, 12 W E PORT, 13 S E YARD, 17 P E YARD, 22 Z E PLANT")
    assert known(trips.legs[0]) == [None, 7, 2, 6]
    assert (trips.shop_days.tolist(), trips.storage_days.tolist()) == ([3], [4])


TWO_NAMES = "0 W L PLANT, 8 Z L YARD, 15 W E PORT"
ONE_NAME = "0 W L PLANT, 8 Z L YARD, 15 W E YARD"


@pytest.mark.parametrize(
    ("cars", "dwell"),
    [
        (["0 W L PLANT, 8 Y L YARD, 15 W E PORT"], 7),
        ([TWO_NAMES] * 2, None),
        ([TWO_NAMES] * 3, 7),
        ([TWO_NAMES] * 3 + [ONE_NAME] * 3, 7),
        ([TWO_NAMES] * 3 + [ONE_NAME] * 4, None),
        ([TWO_NAMES] * 2 + [f"{DELIVERY}, 15 W E YARD"], None),
        ([TWO_NAMES] * 2 + [f"{DELIVERY}, 15 W E PLANT"], None),
    ],
)
def test_a_dwell_spans_two_names_after_a_wait_or_if_three_and_half_of_the_moves_do(cars, dwell):
    assert known(trips_of(*cars).legs[0])[DESTINATION_DWELL] == dwell


def test_the_places_where_other_cars_are_first_seen_make_no_usual_pair():
    trips = trips_of("0 Z E PLANT, 2 W L PORT, 9 Z L HUB", *["0 W E PORT"] * 3)
    assert known(trips.legs[0])[ORIGIN_DWELL] is None


@pytest.mark.parametrize(
    ("events", "days"),
    [
        (DELIVERY, 0),
        ("0 Z E PLANT, 5 A L HUB", 5),
        ("0 Z E PLANT, 0 A L HUB", MINUTE),
        ("0 Z E PLANT, 70 A L HUB", 60),
        ("0 A L HUB", 60),
    ],
)
def test_an_unseen_release_came_since_the_cars_last_event_and_within_60_days(events, days):
    trips = trips_of(events)
    assert trips.released[0] - trips.earliest_release[0] == pytest.approx(days, abs=1e-6)


@pytest.mark.parametrize(
    ("events", "origin", "destination"),
    [
        ("0 A L HUB", "-", "-"),
        ("0 Z E MILL, 3 A L HUB", "MILL", "-"),
        ("0 W L MILL PLANT", "MILL", "PLANT"),
        ("0 W L MILL TOWN, 2 A L HUB PORT, 3 P L HUB", "MILL", "PORT"),
        ("0 W L MILL TOWN, 8 Y L YARD", "MILL", "YARD"),
        ("0 W L MILL TOWN, 8 Y L YARD, 12 W E PORT", "MILL", "PORT"),
    ],
)
def test_a_trips_places_are_the_best_that_its_events_give(events, origin, destination):
    trips = trips_of(events)
    assert (PLACES[trips.origin[0]], PLACES[trips.destination[0]]) == (origin, destination)


@pytest.mark.parametrize(
    ("events", "feed_ends", "so_far"),
    [
        ("0 W L PLANT, 3 A L HUB", 33, [None, 33, None, None]),
        ("0 W L PLANT, 3 A L HUB", 34, [None] * 4),
        (DELIVERY, 128, [None, None, 120, None]),
        (DELIVERY, 129, [None] * 4),
        ("0 Z L PORT", 20, [None, None, 20, None]),
        (f"{DELIVERY}, 11 W E PORT, 13 A E HUB", 20, [None, None, None, 9]),
        (f"{DELIVERY}, 11 W E PORT, 18 Z E PLANT", 20, [None] * 4),
        ("0 W L PLANT, 2 B L HUB, 5 G L HUB", 20, [None, 17, None, None]),
        ("0 W L PLANT, 2 B L HUB", 20, [None] * 4),
        ("0 A L HUB", 20, [None] * 4),
        ("0 W L PLANT, 9 W L PLANT", 20, [None] * 4),
    ],
)
def test_a_leg_is_under_way_for_30_silent_days_or_120_at_a_customer(events, feed_ends, so_far):
    assert known(trips_of(events, f"{feed_ends} A E HUB").so_far[0]) == so_far
