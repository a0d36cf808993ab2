"""What tracked trips and the rows of Detail take from each other."""

import pytest

from tests.fleet.ingest.assemble.events.feeds import legs_of, read_with_detail
from tests.fleet.ingest.assemble.events.in_memory import DAY_0, known


def trip(day, destination="PORT"):
    """Return the events of a round trip whose load is released on that day."""
    loaded = f"{day} W L PLANT, {day + 8} Z L {destination}"
    return f"{loaded}, {day + 15} W E {destination}, {day + 24} Z E PLANT"


@pytest.mark.parametrize(("day", "dwell"), [(11, 34), (13, None), (41, None), (43, 34)])
def test_a_leg_is_unknown_if_detail_ships_the_car_over_two_days_inside_it(tmp_path, day, dwell):
    events = "0 Z E PLANT, 2 W L PLANT, 10 Z L PORT, 44 W E PORT, 54 Z E PLANT"
    # The trip's own row, on day 5, is inside the loaded transit and hides nothing.
    read = read_with_detail(tmp_path, [events], [(1, 5), (1, day), (2, 20)])
    assert legs_of(read.tracking.trips) == [[2, 8, dwell, 10]]


@pytest.mark.parametrize(("car", "so_far"), [(1, None), (3, 52)])
def test_a_car_that_detail_ships_again_is_no_longer_at_its_customer(tmp_path, car, so_far):
    cars = ["0 W L PLANT, 8 Z L PORT", "60 A E HUB"]
    read = read_with_detail(tmp_path, cars, [(1, 0), (car, 30)])
    assert known(read.tracking.trips.so_far[0]) == [None, None, so_far, None]


def test_only_the_trips_of_the_period_are_kept_and_each_shipment_knows_its_own(tmp_path):
    cars = [trip(0), trip(30), trip(40), trip(70)]
    shipped = [(2, 30), (9, 35), (3, 40)]
    read = read_with_detail(tmp_path, cars, shipped, since="2024-03-20", until="2024-04-20")
    assert read.tracking.trips.car.tolist() == ["ABCX 2", "ABCX 3"]
    assert read.shipments.trip.tolist() == [0, -1, 1]


def test_only_a_release_that_was_not_seen_takes_the_ship_date(tmp_path):
    cars = [trip(2.5), "6 A L HUB, 9 Z L PORT", "7 A L HUB, 9 Z L PORT"]
    trips = read_with_detail(tmp_path, cars, [(1, 1), (2, 4)]).tracking.trips
    assert known(trips.released - DAY_0) == [2.5, 4, 7]
    assert trips.release_estimated.tolist() == [False, True, True]


def test_a_trip_with_no_row_takes_the_names_that_detail_has_for_its_stations(tmp_path):
    cars = [trip(0), trip(1), trip(2, "TOWN")]
    read = read_with_detail(tmp_path, cars, [(1, 0)], lane=("Cedar Rapids", "Bayonne"), days=30)
    assert read.tracking.trips.origin.tolist() == ["Cedar Rapids"] * 3
    assert read.tracking.trips.destination.tolist() == ["Bayonne", "Bayonne", "TOWN"]


def test_with_no_detail_a_guessed_place_sizes_the_fleet_but_is_not_shown_on_the_trip(tmp_path):
    read = read_with_detail(tmp_path, [trip(0, "DEPOT"), "20 W L PLANT"])
    assert [(lane.name, lane.shipments) for lane in read.lanes] == [("PLANT - DEPOT", 2)]
    assert read.tracking.trips.destination.tolist() == ["DEPOT", ""]


def test_with_no_detail_a_trip_with_no_lane_is_listed_but_is_no_shipment(tmp_path):
    read = read_with_detail(tmp_path, ["20 W L MILL", trip(0)])
    assert read.tracking.trips.origin.tolist() == ["MILL", "PLANT"]
    assert read.shipments.trip.tolist() == [1]


def test_the_first_and_last_days_of_the_period_count_whole(tmp_path):
    cars = [trip(0), trip(10), trip(20.5)]
    read = read_with_detail(
        tmp_path, cars, [(1, 0), (2, 10)], since="2024-03-01", until="2024-03-21"
    )
    assert read.tracking.trips.car.tolist() == ["ABCX 1", "ABCX 2", "ABCX 3"]


def test_a_leg_under_way_is_estimated_from_its_own_lane(tmp_path):
    """A car takes 8 days to PORT and 20 to TOWN, and the last one has been 4 days on its way."""
    cars = [trip(0), "0 W L MILL, 20 Z L TOWN", "20 W L PLANT"]
    trips = read_with_detail(tmp_path, cars).tracking.trips
    assert known(trips.likely[:, 1]) == [8, 20, 8]
