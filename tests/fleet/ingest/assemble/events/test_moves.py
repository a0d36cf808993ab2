"""Where a car's events are cut into moves, and which event starts each."""

import pytest

from tests.fleet.ingest.assemble.events.in_memory import PLACES, moves_of

DELIVERY = "0 W L PLANT, 8 Z L PORT"


@pytest.mark.parametrize(
    ("events", "start", "place", "is_exact"),
    [
        ("0 W L PORT", 0, "PORT", True),
        ("0 A L HUB", -1, "-", False),
        (f"{DELIVERY}, 9 A E PORT", -1, "-", False),
        ("0 Z E PORT, 1 W E PORT", 1, "PORT", True),
        (f"{DELIVERY}, 9 Z E PORT, 10 W E PORT", 3, "PORT", True),
        # The empty car only leaves a cleaning track, and its release by the customer was lost.
        (f"{DELIVERY}, 12 Z E HUB, 14 W E HUB", -1, "-", False),
    ],
)
def test_a_move_starts_with_a_release_that_is_not_from_a_halt(events, start, place, is_exact):
    moves = moves_of(events)
    assert (moves.start[-1], PLACES[moves.start_place[-1]]) == (start, place)
    assert moves.start_exact[-1] == is_exact


@pytest.mark.parametrize(
    ("events", "first_events"),
    [
        ("0 Z L PLANT, 1 W L PLANT", [0]),
        ("0 Z E PLANT, 2 A L HUB, 4 X L YARD", [0, 1]),
        ("0 W L PLANT, 9 X L PLANT", [0]),
        ("0 W L PLANT, 9 P L PLANT", [0]),
        ("0 W L PLANT, 9 P L HUB", [0]),
        ("0 W L PLANT, 2 A L HUB, 5 P L PLANT", [0]),
        ("0 W L PLANT, 2 A L HUB, 5.5 P L PLANT", [0, 2]),
    ],
)
def test_a_car_that_is_only_slow_to_leave_makes_one_move(events, first_events):
    assert moves_of(events).first.tolist() == first_events


def count_moves(events, usual_silence):
    """Return how many moves a car makes, beside one that is reported every so many days."""
    stations = ["HUB", "YARD"] * 100
    other_car = ",".join(f"{hop * usual_silence} A L {at}" for hop, at in enumerate(stations))
    return len(moves_of(other_car, events).first) - 1


@pytest.mark.parametrize(
    ("events", "moves"),
    [
        ("0 P L PLANT, 14 A L HUB", 1),
        ("0 P L PLANT, 15 A L HUB", 2),
        ("0 W L PLANT, 15 A L HUB", 2),
        ("0 P L PLANT, 15 A L PLANT", 1),
        ("0 H L PLANT, 15 A L HUB", 1),
        ("0 B L PLANT, 1 P L PLANT, 20 A L HUB, 21 G L HUB", 1),
    ],
)
def test_a_moving_car_that_turns_up_elsewhere_after_two_weeks_is_on_another_move(events, moves):
    assert count_moves(events, usual_silence=1) == moves


def test_in_a_feed_that_reports_seldom_a_car_is_lost_after_three_usual_silences():
    assert count_moves("0 P L PLANT, 18 A L HUB", usual_silence=6) == 1
    assert count_moves("0 P L PLANT, 19 A L HUB", usual_silence=6) == 2


@pytest.mark.parametrize(("outage", "first_events"), [((1, 10.5), [0]), ((1, 11), [0, 1])])
def test_no_move_is_followed_across_an_outage_of_ten_days(outage, first_events):
    assert moves_of("0 W L PLANT, 12 Z L PORT", outages=[outage]).first.tolist() == first_events
