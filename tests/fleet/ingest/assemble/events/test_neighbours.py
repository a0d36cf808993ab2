"""A car's legs do not depend on the car that sorts before it."""

import pytest

from tests.fleet.ingest.assemble.events.feeds import legs_of, plain, story, trips_in


def last_legs(folder, *cars):
    """Return the legs of the last trip in a feed, given each car's events."""
    rows = [row for number, events in enumerate(cars) for row in story(events, f"ABCX {number}")]
    return legs_of(trips_in(plain(folder, rows)))[-1]


@pytest.mark.parametrize("place", ["PORT", "HUB"])
def test_a_car_that_is_first_seen_empty_sets_out_from_there(tmp_path, place):
    events = "0 Z E PORT, 1 W E PORT, 9 Z E PLANT, 12 W L PLANT, 20 Z L PORT"
    assert last_legs(tmp_path, f"0 W L PLANT, 8 Z L {place}", events)[:2] == [3, 8]


@pytest.mark.parametrize("ending", ["", ", 9 W E PORT"])
def test_a_car_is_placed_before_it_is_released_in_its_first_minute(tmp_path, ending):
    events = "1.5 Z E PLANT, 1.5 W L PLANT, 9.5 Z L PORT"
    assert last_legs(tmp_path, f"0.5 W L PLANT, 8.5 Z L PORT{ending}", events)[:2] == [0, 8]


def test_one_cars_end_and_the_next_cars_start_make_no_usual_pair_of_places(tmp_path):
    others = ["0 W L PLANT, 8 Z L PORT"] * 6
    events = "0 W L PLANT, 8 Z L PORT, 15 W E PLANT"
    assert last_legs(tmp_path, *others, events)[2] is None
