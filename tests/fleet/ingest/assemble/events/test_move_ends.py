"""The event and the place at which a car's move ends."""

import pytest

from tests.fleet.ingest.assemble.events.in_memory import PLACES, moves_of


@pytest.mark.parametrize(
    ("events", "end", "place", "in_yard"),
    [
        ("0 Z L PORT", 0, "PORT", False),
        ("0 W L PLANT, 5 Y L YARD, 8 Z L PORT", 1, "PORT", False),
        ("0 W L PLANT, 5 Y L YARD", 1, "YARD", True),
        ("0 W L PLANT, 5 A L PORT, 9 W E PORT, 15 Z E PLANT", 1, "PORT", True),
        ("0 W L PLANT", -1, "-", True),
    ],
)
def test_a_move_ends_at_the_place_of_its_last_placement(events, end, place, in_yard):
    moves = moves_of(events)
    assert (moves.end[0], PLACES[moves.end_place[0]], moves.end_in_yard[0]) == (end, place, in_yard)


@pytest.mark.parametrize(
    ("events", "ends"),
    [
        ("0 W L PLANT, 3 Z L YARD, 5 A L HUB", [-1]),
        ("0 W E PORT, 3 Z E HUB, 5 W E HUB", [-1]),
        ("0 W L PLANT, 2 B L HUB, 3 Z L YARD, 9 G L YARD", [-1]),
        ("0 W E PLANT, 1 Z E PLANT", [-1]),
        ("0 W E PLANT, 1 Z E PLANT, 3 W L PLANT", [1, -1]),
    ],
)
def test_a_placement_on_the_way_ends_no_move_unless_the_next_starts_there(events, ends):
    assert moves_of(events).end.tolist() == ends


def test_a_move_with_no_release_ends_at_its_own_placement():
    assert moves_of("0 W L PLANT, 8 Z L PORT, 12 Z E PLANT").end.tolist() == [1, 2]


@pytest.mark.parametrize(
    ("events", "is_exact"),
    [
        ("0 Z L YARD, 2 A L HUB, 4 Z L PORT", False),
        ("0 W L PLANT, 2 Z L YARD, 3 H L YARD, 4 P L YARD, 8 Z L PORT", True),
        ("0 W L PLANT, 2 Z L YARD, 3 H L HUB, 4 P L HUB, 8 Z L PORT", False),
    ],
)
def test_an_earlier_placement_puts_the_end_in_doubt_unless_the_car_was_held_there(events, is_exact):
    assert moves_of(events).end_exact.tolist() == [is_exact]


@pytest.mark.parametrize(
    ("events", "other_car", "outages", "is_exact"),
    [
        ("8 Z L PORT", "0 Y L PORT", [], False),
        ("8 Z L PORT", "0 Z L PORT", [], True),
        ("8 Z L PORT", "0 Y E PORT", [], True),
        ("8 Z E PORT", "0 Y L YARD", [], True),
        ("0 W L PLANT, 8 Z L PORT", "0 Y L PORT", [], True),
        ("0 W L PLANT, 8 Z L PORT", "0 Y L PORT", [(3, 5)], False),
    ],
)
def test_a_car_out_of_sight_may_have_waited_where_others_in_its_state_do(
    events, other_car, outages, is_exact
):
    assert moves_of(events, other_car, outages=outages).end_exact[0] == is_exact


@pytest.mark.parametrize(
    ("cars", "end"),
    [
        (["0 W E PORT, 5 A E PLANT, 9 W L PLANT"], 1),
        (["0 W E PORT, 5 A E HUB, 9 W L PLANT"], -1),
        (["0 W E PORT, 5 A E PLANT", "20 W L PLANT"], -1),
        # The car is at its destination, and the feed runs on for under a week, or for a week.
        (["0 W L PLANT, 5 D L PORT", "11.5 A L HUB"], -1),
        (["0 W L PLANT, 5 D L PORT", "12 A L HUB"], 1),
    ],
)
def test_an_arrival_stands_in_for_a_lost_placement_only_at_the_destination(cars, end):
    assert moves_of(*cars).end[0] == end


@pytest.mark.parametrize(
    ("events", "end"),
    [
        ("0 W E PORT, 9 W L PORT", 0),
        ("0 W E PORT, 9 W L PLANT", -1),
        ("0 W L PLANT, 9 W E PLANT", -1),
        ("0 W E PORT, 2 A E HUB, 4 J E PORT, 9 W L PORT", -1),
    ],
)
def test_an_empty_car_that_is_loaded_without_leaving_ends_its_move_at_its_release(events, end):
    assert moves_of(events).end[0] == end
