"""What a finished calendar lacks, moves and costs."""

from dataclasses import replace

import numpy as np
import pytest

from fleet.sizing.supply.solver.problem import RETURN
from tests.fleet.sizing.supply.solver.by_hand import Car, drawn, fleet_of, offer


def test_a_pool_is_short_by_its_missing_cars_or_its_missing_room_whichever_is_more():
    problem = fleet_of([Car(size=80), Car(size=150)], need=[[1, 4, 2]], litres=[[100, 300, 450]])
    calendar = drawn(problem, ["000", "000"])
    cars, litres = calendar.surplus()
    assert (cars.tolist(), litres.tolist()) == ([[1, -2, 0]], [[130, -70, -220]])
    assert calendar.short().tolist() == [[0, 2, 3]]


@pytest.mark.parametrize(
    ("car", "line", "months"),
    [
        (Car(), "011", [1]),
        (Car(home=1), "000", [0]),
        (Car(), "0.0", [2]),
        (Car(start=2, home=1), "--1", []),
        (Car(start=2, home=1), "--0", [2]),
        (Car(start=5), "---", []),
    ],
)
def test_a_car_moves_when_it_joins_a_pool_that_it_was_not_in(car, line, months):
    calendar = drawn(fleet_of([car], [[0] * 3] * 2), [line])
    assert np.flatnonzero(calendar.moves()).tolist() == months


def test_a_delivery_is_not_a_move_even_in_the_last_month():
    calendar = drawn(fleet_of([Car()], [[0] * 3] * 2, offers=[offer()]), ["000", "--1", "-10"])
    assert np.argwhere(calendar.moves()).tolist() == [[2, 2]]


def test_a_month_costs_its_rents_its_moves_and_the_storage_of_its_spare_cars():
    """Pool 1 is short in the last month, and the car that it lacks is no refund of storage."""
    problem = fleet_of([Car(rent=500), Car(rent=300)], [[1, 1, 1], [0, 1, 2]], storage=30)
    assert drawn(problem, ["000", "011"]).costs().tolist() == [800 + 30, 800 + 70, 800, 0]


def test_a_delivery_is_paid_as_the_car_comes_and_a_return_as_it_goes_or_after_the_last_month():
    cars = [Car(ends=1, rent=0, return_cost=11), Car(rent=0, return_cost=5)]
    problem = fleet_of(cars, [[0] * 4], offers=[offer(rent=0, delivery=200, return_cost=40)])
    calendar = drawn(problem, ["0---", "0000", "-00-", "-00-"])
    assert calendar.costs().tolist() == [0, 11 + 2 * 200, 0, 2 * 40, 5]


@pytest.fixture
def rider_split_three_ways():
    """A rider with a rent of 600 renews one car, holds one over and returns one."""
    cars = [Car(ends=1, rent=rent, rider=0) for rent in (100, 200, 300)] + [Car(ends=1, rent=0)]
    problem = fleet_of(cars, [[0] * 5], holdover_months=1)
    return drawn(problem, ["00000", "00---", "0----", "000--"], {1: [("hold", 1)]})


def test_a_riders_options_are_what_its_cars_do_at_each_lease_end(rider_split_three_ways):
    assert rider_split_three_ways.rider_options() == {
        (0, 1): {("renew", 2), ("hold", 1), RETURN},
        (0, 3): {("renew", 2)},
    }


def test_each_option_past_the_first_is_charged_a_month_of_the_riders_rent(rider_split_three_ways):
    rents = 5 * 100 + 2 * 200 + 300
    assert rider_split_three_ways.score() == (0, rents + 2 * 600, 2 * 600)


@pytest.mark.parametrize(("last_resort", "shortfall"), [(False, 1), (True, 10 + 3 * 2 + 3 * 1)])
def test_new_cars_add_to_the_shortfall_only_if_nobody_offered_them(last_resort, shortfall):
    """A missing car then weighs 10, a new lease 2, and a new car's renewal 1."""
    problem = fleet_of([Car(ends=1)], [[5, 4, 4]], offers=[offer(hurdle=9)])
    score = drawn(replace(problem, last_resort=last_resort), ["000"] * 4).score()
    assert score == (shortfall, 4 * 3 * 700 + 3 * 9, 0)


def test_a_renewal_is_void_for_a_car_that_goes_back_as_it_would_start():
    renewed = drawn(fleet_of([Car(ends=1)], [[0] * 3]), ["000"])
    returned = replace(renewed, until=np.array([1]))
    assert returned.rents().tolist() == [[700, 0, 0]]
