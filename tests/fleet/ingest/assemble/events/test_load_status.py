"""Which load states of tracking events are mended, and which are left as they are."""

import pytest

from fleet.ingest.assemble.events.load_status import mend_load_status
from tests.fleet.ingest.assemble.events.in_memory import LOAD_STATES, timeline_of


def states_of(*cars):
    letters = {state: letter for letter, state in LOAD_STATES.items()}
    mended, _ = mend_load_status(timeline_of(*cars))
    return "".join(letters[state] for state in mended.load.tolist())


def test_a_car_that_never_has_a_state_is_dropped_and_a_blank_is_filled():
    timeline = timeline_of("0 W ? PLANT, 8 Z ? PORT", "0 W L PLANT, 7 Y L PORT, 8 Z ? PORT")
    mended, changed_rows = mend_load_status(timeline)
    assert (mended.row.tolist(), mended.load.tolist()) == ([2, 3, 4], [1, 1, 1])
    assert changed_rows.tolist() == [4]


def test_a_feed_with_no_state_at_all_leaves_no_event():
    assert states_of("0 W ? PLANT, 8 Z ? PORT") == ""


@pytest.mark.parametrize(
    ("cars", "states"),
    [
        (["0 Z E PLANT", "8 Z L PORT, 9 W L PORT, 10 X E PORT"], "ELEE"),
        (["8 Z L PORT, 9 W L PORT, 10 X L PORT"], "LLL"),
        (["0 Z E PLANT, 2 W L PLANT, 30 X E PLANT"], "ELE"),
        (["0 Z L PORT, 2 W L PORT, 9 Z E PORT"], "LLE"),
        (["8 Z L PORT", "9 W L PORT, 10 X E PORT"], "LLE"),
        (["8 Z L PORT, 9 W L PORT", "10 X E PORT"], "LLE"),
    ],
)
def test_a_release_is_turned_if_its_own_car_came_in_one_state_and_left_in_the_other(cars, states):
    assert states_of(*cars) == states


@pytest.mark.parametrize(
    ("events", "states"),
    [
        ("0 W L PLANT, 2 A E HUB, 8 Z L PORT", "LLL"),
        ("0 W L PLANT, 2 A E HUB, 3 P E HUB, 8 Z L PORT", "LLLL"),
        ("0 W L PLANT, 2 A E HUB, 3 P E HUB, 4 A E YARD, 8 Z L PORT", "LEEEL"),
        ("0 W L PLANT, 1 A E YARD, 2 X L YARD", "LLL"),
        ("0 Y L YARD, 1 A E PORT, 2 Z L PORT", "LLL"),
        ("0 W L PLANT, 5 A E HUB, 9 Z E PLANT", "LEE"),
        ("0 W L PLANT, 5 A E HUB", "LE"),
    ],
)
def test_one_or_two_odd_rows_between_the_ends_of_a_move_are_slips(events, states):
    assert states_of(events) == states


@pytest.mark.parametrize(
    ("events", "states"),
    [
        pytest.param("0 W L PLANT, 9 X ? PORT, 12 A E HUB", "LEE", id="a pull elsewhere"),
        pytest.param("0 W L PLANT, 9 W ? PLANT, 12 A E HUB", "LEE", id="a second release"),
        pytest.param("0 A ? HUB, 8 Z L PORT", "LL", id="before a placement"),
        pytest.param("0 X ? PLANT, 1 W L PLANT", "LL", id="a pull before its release"),
        pytest.param("0 A L HUB, 1 W ? HUB, 8 Z L PORT", "LLL", id="a release on the way"),
    ],
)
def test_a_blank_takes_the_next_state_unless_the_car_was_loaded_or_emptied(events, states):
    assert states_of(events) == states
