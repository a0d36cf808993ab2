"""The single rules that cut, mend and match trips, each on a few events in memory."""

import numpy as np
import pytest

from fleet.ingest.assemble.events.load_status import mend_load_status
from fleet.ingest.assemble.events.matching import ShipDates, match_trips
from fleet.ingest.assemble.events.moves import find_moves
from fleet.ingest.assemble.events.spells import find_spells
from fleet.ingest.assemble.events.timeline import Timeline
from fleet.ingest.assemble.events.unfinished import likely_legs
from fleet.ingest.event_codes import meaning_of

LOAD_STATES = {"L": 1, "E": 0, "?": -1}
PLACES = ["", "PLANT", "HUB", "YARD", "PORT"]
DELIVERY = "0 W L PLANT, 8 Z L PORT"


def timeline(text):
    """Return one car's timeline from events such as `8 Z L PORT`: day, code, load and place.

    W is a release, X a pull, P a departure, A an arrival, Y a constructive placement, Z a
    placement, H a hold, B a bad order, G a repair and S storage.
    """
    days, codes, loads, places = zip(*(event.split() for event in text.split(",")), strict=True)
    return Timeline(
        row=np.arange(len(days)),
        car=np.ones(len(days), int),
        minute=np.array([int(day) * 1440 for day in days]),
        meaning=np.array([meaning_of(code) for code in codes]),
        load=np.array([LOAD_STATES[load] for load in loads]),
        place=np.array([PLACES.index(place) for place in places]),
    )


def moves_in(text):
    events = timeline(text)
    return find_moves(events, find_spells(events), np.empty((0, 2)))


@pytest.mark.parametrize(
    ("events", "first_events"),
    [
        ("0 W L PLANT, 2 Z L PORT, 4 W L PORT", [0, 2]),
        ("0 W L PLANT, 2 A L HUB, 4 W L HUB", [0]),
        ("0 W L PLANT, 9 W L YARD", [0, 1]),
        ("0 W L PLANT, 9 X L YARD", [0]),
        ("0 W L PLANT, 2 A L HUB, 9 X L YARD", [0, 2]),
        ("0 W L PLANT, 2 H L HUB, 9 W L HUB", [0]),
        ("0 W L PLANT, 1 H L PLANT, 9 W L PLANT", [0]),
        (f"{DELIVERY}, 9 W E PORT, 12 Z E HUB, 20 W E HUB, 24 Z E PLANT", [0, 2]),
        (f"{DELIVERY}, 20 Y L PORT", [0, 2]),
        (f"{DELIVERY}, 10 Y L PORT", [0]),
        ("0 W L PLANT, 3 A L HUB, 9 P L PLANT", [0, 2]),
    ],
)
def test_a_car_sets_out_again_in_one_state_only_if_its_move_is_over(events, first_events):
    assert moves_in(events).first.tolist() == first_events


@pytest.mark.parametrize(
    ("events", "start", "is_exact"),
    [
        (f"{DELIVERY}, 9 W E PORT, 10 X E PORT", 2, True),
        (f"{DELIVERY}, 9 W E PORT, 10 W E PORT", 2, False),
        (f"{DELIVERY}, 9 X E PORT", 2, False),
        (f"{DELIVERY}, 9 P E PORT", 2, False),
        (f"{DELIVERY}, 9 P E HUB", -1, False),
        ("0 W L PLANT, 8 P L HUB, 9 P E HUB", -1, False),
    ],
)
def test_a_pull_or_a_departure_stands_in_for_a_lost_release(events, start, is_exact):
    moves = moves_in(events)
    assert (moves.start[-1], moves.start_exact[-1]) == (start, is_exact)


@pytest.mark.parametrize(
    ("events", "end", "is_exact"),
    [
        ("0 W L PLANT, 5 Y L YARD, 8 Z L PORT", 1, True),
        ("0 W L PLANT, 5 Y L YARD, 6 A L HUB, 8 Z L PORT", 3, False),
        ("0 W L PLANT, 4 Y L YARD, 5 H L YARD, 6 P L YARD, 8 Z L PORT", 4, True),
        ("0 W L PLANT, 1 Z L PLANT", -1, False),
    ],
)
def test_a_move_ends_at_its_first_placement_at_the_destination(events, end, is_exact):
    moves = moves_in(events)
    assert (moves.end.tolist(), moves.end_exact.tolist()) == ([end], [is_exact])


@pytest.mark.parametrize(
    ("events", "states"),
    [
        (f"{DELIVERY}, 9 W ? PORT", "LLE"),
        ("0 Z ? PLANT, 1 W L PLANT", "EL"),
        ("0 W L PLANT, 1 X ? PLANT, 9 W E PORT", "LLE"),
        (f"{DELIVERY}, 9 W L PORT, 10 X E PORT", "LLEE"),
        (f"{DELIVERY}, 9 W L PORT, 10 X E HUB", "LLLE"),
        (f"{DELIVERY}, 12 A E HUB, 20 W L PLANT", "LLEL"),
    ],
)
def test_a_load_state_is_mended_from_the_events_around_it(events, states):
    mended, _ = mend_load_status(timeline(events))
    assert mended.load.tolist() == [LOAD_STATES[state] for state in states]


@pytest.mark.parametrize(
    ("events", "off_duty", "unsure"),
    [
        ("0 B E HUB, 1 A E YARD, 5 G E YARD, 6 P E YARD", [0, 1], []),
        ("0 B E HUB, 5 P E HUB, 6 A E YARD", [0], [0]),
        ("0 A E HUB, 5 G E HUB", [], [0]),
        ("0 S E HUB, 5 P E HUB", [0], []),
        ("0 S E HUB, 5 A E YARD", [0], [0]),
    ],
)
def test_a_spell_is_unsure_if_one_of_its_ends_was_not_reported(events, off_duty, unsure):
    spells = find_spells(timeline(events))
    assert np.flatnonzero(spells.in_shop_or_storage).tolist() == off_duty
    assert np.flatnonzero(spells.unsure).tolist() == unsure


def test_a_row_goes_to_the_nearer_trip_and_the_other_chooses_again():
    released = np.array([102.0, 100.5])
    shipped = ShipDates(np.array([1, 1]), np.array([100.0, 107.0]))
    assert match_trips(np.array([1, 1]), released, released, shipped).tolist() == [1, 0]


def test_a_leg_under_way_takes_the_mean_of_its_lanes_longer_legs():
    legs = np.array([[2.0], [10.0], [20.0], [90.0], [np.nan]])
    so_far = np.array([[np.nan]] * 4 + [[5.0]])
    assert likely_legs(legs, so_far, np.array([0, 0, 0, 1, 0]))[-1, 0] == pytest.approx(15)
