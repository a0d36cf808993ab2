"""In a plan, each pool chooses again from its own cars and the unused ones."""

import pytest

from fleet.sizing.supply.solver.problem import NO_POOL
from fleet.sizing.supply.solver.repacking import repacked
from tests.fleet.sizing.supply.solver.by_hand import (
    Car,
    drawn,
    fleet_of,
    menu,
    no_time,
    offer,
    picture,
    signings,
)
from tests.fleet.sizing.supply.solver.problems import clock


def free(rent=700, **facts):
    """Return a car that may go back now. A plain `Car` must stay."""
    return Car(ends=0, rent=rent, menu=menu(), monthly=True, **facts)


def plan(cars, marks, need=1, litres=100):
    """Return a plan with a mark for each car, in which only pool 0 has a need."""
    return drawn(fleet_of(cars, [[need], [0]], [[litres], [0]], offers=[offer()]), list(marks))


def chosen(*given, **named):
    return "".join(picture(repacked(plan(*given, **named), clock())))


@pytest.mark.parametrize(
    ("unused", "marks"),
    [
        (free(699.99), "-0"),
        (free(700), "0-"),
        (free(629.99, home=1), "-0"),
        (free(630, home=1), "0-"),
        (free(100, size=99), "0-"),
        (free(100, retires=0), "0-"),
        (free(100, retires=1), "-0"),
    ],
)
def test_an_unused_car_takes_over_if_it_can_and_saves_a_cent_after_its_move(unused, marks):
    assert chosen([free(700), unused], "0-") == marks


def test_a_retired_car_does_not_count_even_where_no_room_is_needed():
    assert chosen([free(700), free(100, retires=0)], "0-", litres=0) == "0-"


def test_a_car_that_must_stay_is_used_before_one_at_the_smallest_rent():
    assert chosen([free(1), Car(rent=900)], "0.") == "-0"


@pytest.mark.parametrize(("retires", "marks"), [(1, "01"), (0, "0.")])
def test_an_unused_car_that_must_stay_waits_in_its_own_pool_if_it_may_run(retires, marks):
    assert chosen([Car(), Car(home=1, retires=retires)], "0.") == marks


def test_a_borrowed_car_goes_home_only_if_a_cheaper_one_takes_over():
    assert chosen([Car(home=1), free()], "0-") == "0-"
    assert chosen([Car(home=1), Car()], "0.") == "10"


def test_a_pool_gives_up_room_that_it_does_not_need():
    assert chosen([free(700, size=150), free(600)], "0-") == "-0"


@pytest.mark.parametrize(("need", "marks"), [(1, "--0"), (2, "0-0")])
def test_a_pool_keeps_its_number_of_cars_however_large_one_is(need, marks):
    assert chosen([free(600), free(700), free(500, size=200)], "00-", need, litres=200) == marks


def test_new_cars_stay_put_and_count_towards_the_need():
    assert chosen([free(700), free(600)], "0-0") == "--0"


def test_each_car_that_could_go_back_but_stays_is_signed_for_the_month():
    after = repacked(plan([free(700), free(600), Car()], "0-00", need=3, litres=300), clock())
    assert signings(after) == [[], ["stay 1"], [], ["lease 2"]]


@pytest.mark.parametrize(("large", "mark"), [(15, "0"), (16, "-")])
def test_a_pool_looks_at_the_sixteen_unused_cars_that_cost_least_for_a_litre(large, mark):
    cars = [free(700), free(600)] + [free(2000, size=1000)] * large
    assert chosen(cars, "0-" + "-" * large)[1] == mark


def test_cars_that_may_not_join_do_not_crowd_out_one_that_may():
    cars = [free(700), free(600)] + [free(0, size=0, home=NO_POOL)] * 16
    after = repacked(drawn(fleet_of(cars, [[1]], move=0), list("0-" + "-" * 16)), clock())
    assert picture(after)[:2] == ["-", "0"]


@pytest.mark.parametrize(("need", "timer"), [(2, clock), (1, no_time)])
def test_a_pool_is_left_alone_if_it_is_short_or_the_time_is_up(need, timer):
    assert picture(repacked(plan([free(700), free(600)], "0-", need), timer())) == ["0", "-"]


def test_a_pool_keeps_the_room_of_all_its_cars_when_a_cheaper_one_joins():
    assert chosen([free(700), free(800), free(600)], "00-", need=1, litres=200) == "0-0"
