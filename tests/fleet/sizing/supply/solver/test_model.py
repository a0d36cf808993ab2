"""A model's optimum is what can be worked out on paper. A car costs 700 a month, and a move 70."""

import numpy as np
import pytest

from fleet.sizing.supply.solver.classes import coarse_classes, exact_classes
from fleet.sizing.supply.solver.model import Model
from fleet.sizing.supply.solver.problem import NO_POOL
from tests.fleet.sizing.supply.solver.by_hand import (
    PENALTY,
    Car,
    by_flow,
    fleet_of,
    menu,
    offer,
    optimum,
)
from tests.fleet.sizing.supply.solver.problems import clock


def coarse(problem, spare_room=0):
    return Model(problem, coarse_classes(problem, 1000), spare_room)


def exact(problem):
    return Model(problem, exact_classes(problem))


def cost_and_shortfall(model):
    result = optimum(model)
    shortfall = model.shortfall @ result.values
    return pytest.approx((result.bound - PENALTY * shortfall, shortfall), abs=0.01)


# By name: the problem, its least cost, and its least shortfall.
WORKED = {
    "cars are renewed while they are needed": (
        fleet_of([Car(ends=3), Car(ends=1)], [[2, 2, 2, 2, 2, 0, 0]]),
        10 * 700,
        0,
    ),
    "a renewed car is still one car": (fleet_of([Car(ends=1)], [[1, 2, 2, 2]]), 4 * 700, 3),
    "a retired car is paid for but does not serve": (
        fleet_of([Car(retires=2)], [[1, 1, 1]]),
        3 * 700,
        1,
    ),
    "a car on order serves from when it comes": (
        fleet_of([Car(start=1), Car(start=5)], [[1, 1, 2]]),
        2 * 700,
        2,
    ),
    "a car that comes as the calendar ends never serves": (
        fleet_of([Car(), Car(start=2)], [[2, 2]]),
        2 * 700,
        2,
    ),
    "only new cars are a last resort, however many kinds the fleet has": (
        fleet_of([Car(0), Car(0, size=200)], [[3]], offers=[offer(rent=900)], last_resort=True),
        2 * 700 + 900,
        2,
    ),
    "only spare cars pay storage": (fleet_of([Car()] * 2, [[1, 3]], storage=30), 4 * 700 + 30, 1),
    "a large car is still one car": (fleet_of([Car(size=300)], [[2]]), 700, 1),
    "a missing car stands for a mean order": (fleet_of([Car()], [[1]], litres=[[300]]), 700, 2),
    "small cars are kept for their room": (fleet_of([Car(0, size=50)] * 3, [[1]]), 2 * 700, 0),
    "each move is paid once": (
        fleet_of([Car(), Car()], [[2, 1, 0, 0], [0, 1, 2, 2]]),
        8 * 700 + 2 * 70,
        0,
    ),
    "a car starts in its own pool": (fleet_of([Car(), Car(home=1)], [[2], [0]]), 2 * 700 + 70, 0),
    "an idle car must be moved": (fleet_of([Car(home=NO_POOL)], [[0], [1]]), 700 + 70, 0),
    "a car serves only where it may": (
        fleet_of(
            [Car(size=[100, 0, 0]), Car(size=[100, 150, 0]), Car(home=2, size=[0, 0, 200])],
            need=[[0, 2], [2, 0], [1, 2]],
        ),
        6 * 700 + 2 * 70,
        2,
    ),
    "a new car is delivered free but an old one is moved": (
        fleet_of([Car(home=1)], [[0, 0, 2], [1, 1, 0]], offers=[offer(delivery=5)]),
        4 * 700 + 5 + 70,
        0,
    ),
    "a new car that has been delivered must be moved like any other": (
        fleet_of([Car(size=0, rent=0)], [[0, 0, 1, 0], [0, 0, 0, 1]], offers=[offer(lead_time=2)]),
        2 * 700 + 70,
        0,
    ),
    "an offer has only so many cars": (
        fleet_of([Car()], [[4]], offers=[offer(rent=100, available=1), offer(available=9)]),
        700 + 100 + 2 * 700,
        0,
    ),
    "a supplier's offers share their cars": (
        fleet_of([Car()], [[6]], offers=[offer(rent=100, available=2), offer(available=3)]),
        700 + 2 * 100 + 700,
        2,
    ),
    "the limit holds for the cars that are under it": (
        fleet_of(
            [Car(0, menu=menu((2, 700), (4, 100)), limited=each) for each in (True, True, False)],
            need=[[3, 3, 3, 3]],
            limit=1,
        ),
        4 * (100 + 700 + 100),
        0,
    ),
    "a last-resort lease weighs 2, its renewal 1 and a missing car 10": (
        fleet_of([Car(ends=0)], [[2] * 5], offers=[offer(lead_time=1)], last_resort=True),
        9 * 700,
        10 + 2 + 1,
    ),
}


@pytest.mark.parametrize("build", [coarse, exact])
@pytest.mark.parametrize("name", WORKED)
def test_both_models_find_the_least_shortfall_and_then_the_least_cost(name, build):
    problem, cost, shortfall = WORKED[name]
    assert cost_and_shortfall(build(problem)) == (cost, shortfall)


@pytest.mark.parametrize(("build", "cars"), [(coarse, 1.25), (exact, 2)])
def test_only_a_coarse_model_keeps_a_fraction_of_a_car(build, cars):
    assert cost_and_shortfall(build(fleet_of([Car(0, size=80)] * 3, [[1]]))) == (cars * 700, 0)


@pytest.mark.parametrize(("most", "cost"), [(0, 2100), (1, 1400), (3, 0)])
def test_the_shortfall_can_be_capped(most, cost):
    program = coarse(fleet_of([Car(ends=0)] * 3, [[3]])).program
    program.upper[program.rows["shortfall"]] = most
    assert program.solve(clock()).bound == pytest.approx(cost, abs=0.01)


def test_spare_room_is_waived_at_first_and_then_kept_for_each_pool_that_has_orders():
    problem = fleet_of([Car(ends=0)] * 4, [[0]] * 3, litres=[[200], [0], [0]])
    model = coarse(problem, spare_room=0.3)
    assert optimum(model).bound == pytest.approx(2 * 700, abs=0.01)
    none = np.zeros(len(model.waived))
    result = model.program.solve_again(clock(), model.waived, none, none)
    assert result.bound == pytest.approx(2.3 * 700, abs=0.01)


def test_at_one_rent_two_short_terms_beat_a_long_one():
    model = coarse(fleet_of([Car(0, menu=menu((2, None), (4, None)))], [[1] * 4]))
    short_terms = by_flow(model, {(0, "renew 2"): 1, (2, "renew 2"): 1})
    assert optimum(model).values[model.flow] == pytest.approx(short_terms)


@pytest.mark.parametrize(
    ("cars", "kept"),
    [
        ([Car(0, priority=1), Car(0)], [0, 1]),
        ([Car(0), Car(0, priority=1)], [1, 0]),
        ([Car(0, rent=699.99, priority=1), Car(0)], [1, 0]),
    ],
)
def test_the_priority_to_go_back_decides_only_between_cars_of_one_rent(cars, kept):
    model = exact(fleet_of(cars, [[1, 1]]))
    assert model.in_pools(optimum(model).values)[:, 0, 0].tolist() == kept


@pytest.mark.parametrize(
    ("rent", "months", "whole_riders", "cost"),
    [
        (700, 1, False, 2 * 700),
        (700, 3, False, 3 * 700 + 1400),
        (700, 3, True, 6 * 700),
        (0, 1, False, 0),
    ],
)
def test_a_split_costs_a_month_of_the_riders_rent_if_it_is_allowed(
    rent, months, whole_riders, cost
):
    cars = [Car(0, rent, rider=0, menu=menu((3, None)))] * 2
    problem = fleet_of(cars, [[1] * months], whole_riders=whole_riders)
    assert cost_and_shortfall(exact(problem)) == (cost, 0)


def test_a_rider_that_goes_three_ways_pays_for_two_splits():
    cars = [Car(0, rent=100, rider=0, menu=menu((1, 700), (2, 700)))] * 3
    assert cost_and_shortfall(exact(fleet_of(cars, [[2, 1]]))) == (3 * 700 + 2 * 300, 0)


def test_no_flow_may_have_more_cars_than_there_are_or_than_would_fill_every_pool():
    """A new car holds half an order in pool 0, may not join pool 1, and holds two in pool 2."""
    need = [[2, 1], [9, 9], [1, 3]]
    model = exact(fleet_of([Car(ends=1)] * 2, need, offers=[offer()], new_sizes=[[50, 0, 200]]))
    most = {arc.kind: model.program.most[flow] for flow, arc in enumerate(model.arcs)}
    assert most == {"return": 2, "renew": 2, "lease": 4 + 3}


def test_an_exact_model_may_lease_a_whole_car_for_the_last_of_the_room():
    problem = fleet_of([Car(size=0, rent=0)], [[1]], offers=[offer()], new_sizes=[80])
    assert cost_and_shortfall(exact(problem)) == (2 * 700, 0)


def test_a_group_has_no_cars_in_a_pool_that_it_may_not_join():
    model = exact(fleet_of([Car(size=[100, 0])] * 2, [[2], [0]]))
    assert model.in_pools(optimum(model).values).tolist() == [[[2], [0]]]
