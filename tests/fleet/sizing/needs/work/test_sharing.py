"""Which origins use the same cars, and so are one pool."""

import pytest

import fleet
from fleet.sizing.needs.work.fleet_now import fleet_now
from fleet.sizing.needs.work.sharing import shared_origins
from tests.fleet.sizing.needs.histories import Load, history
from tests.fleet.sizing.needs.work.on_paper import fleet_of, trips


@pytest.fixture
def pool_names(tmp_path):
    """Return the joint pools of cars that load, month by month, at the origins of each string."""

    def find(*cars):
        loads = [
            Load(30 * month, car=f"X {car}", origin=origin)
            for car, origins in enumerate(cars)
            for month, origin in enumerate(origins)
        ]
        read = fleet.load(history(loads).csv(tmp_path))
        return set(shared_origins(read, fleet_now(read, None).next_trip).values())

    return find


def test_a_loan_now_and_then_joins_no_origins(pool_names):
    assert pool_names(*["AAAAAACAAAAA"] * 3, *["CCCCCCCCCCCC"] * 2) == set()


def test_a_car_that_went_back_and_forth_only_twice_joins_no_origins(pool_names):
    assert pool_names("ACACA") == set()
    assert pool_names("ACACAC") == {"A + C"}


def test_an_origin_that_gave_a_tiny_share_of_the_cars_stays_apart(pool_names):
    assert pool_names(*["ACACACACACAC"] * 8, *["DDDDDDADDDDD"] * 3) == {"A + C"}


def test_a_pool_of_many_origins_names_three(pool_names):
    assert pool_names(*["ACDEFACDEFAC"] * 2) == {"A + C + D + 2 more"}


def test_cars_that_moved_once_were_reassigned_and_those_that_came_back_are_shared(pool_names):
    assert pool_names(*["CA"] * 3) == set()
    assert pool_names(*["CAC"] * 3) == {"A + C"}


def test_three_loads_in_cars_from_another_origin_are_enough():
    read = fleet_of(trips([0, 60, 120], lane="C - B") + trips([30, 90, 150], lane="A - B"))
    assert shared_origins(read, fleet_now(read, None).next_trip) == {"A": "A + C", "C": "A + C"}


def test_a_pool_of_three_origins_names_them_all(pool_names):
    assert pool_names(*["ACDACDACDACD"] * 2) == {"A + C + D"}
