"""From the cars and the pools' needs to an action for each car. The year ahead is 2025."""

from datetime import date
from types import SimpleNamespace

import numpy as np
import pytest

from fleet.sizing.planning.actions import (
    assign_pools,
    choose_standby,
    make_problem,
    name_actions,
    serves_the_year,
)
from fleet.sizing.supply.recheck import CarAction
from fleet.sizing.supply.solver.problem import NO_POOL
from fleet.sizing.supply.solver.search import solve
from tests.fleet.sizing.supply.hand_made import car, pool, rules_of, unlisted
from tests.fleet.sizing.supply.solver.problems import clock

JUNE = date(2025, 6, 30)


def planned(rules, by=None):
    new = rules.new_cars()
    plan = solve(make_problem(rules, new, by), 0, clock(), thorough=True).calendar
    pools = assign_pools(rules, plan, by)
    return list(name_actions(rules, new, plan, pools, choose_standby(rules, pools, by), by))


@pytest.mark.parametrize(
    ("facts", "serves"),
    [
        ({"lease_start": "2025-12-31"}, True),
        ({"lease_start": "2026-01-01"}, False),
        ({"retire_by": "2025-12-31"}, True),
        ({"retire_by": "2025-12-30"}, False),
    ],
)
def test_a_plan_counts_on_a_car_that_is_here_on_the_years_last_day(facts, serves):
    assert serves_the_year(rules_of([car(**facts)])).tolist() == [serves]


def test_a_dear_car_is_kept_though_a_new_one_would_be_cheaper():
    cars = [car("Dear", monthly_cost=900), car("Cheap", type="U", monthly_cost=100)]
    assert [each.action for each in planned(rules_of(cars, [pool(cars=2)]))] == ["keep", "keep"]


def test_new_cars_are_numbered_from_one_and_are_of_a_type_that_suits_their_pool():
    cars = [car("X", "B", "rum", type="U", monthly_cost=800), car("Y", products="gin")]
    pools = [pool("A", cars=3, product="gin"), pool("B", cars=2, product="rum")]
    assert planned(rules_of(cars, pools))[2:] == [
        CarAction("New car 1", "T", 700, "lease", None, "A", None),
        CarAction("New car 2", "T", 700, "lease", None, "A", None),
        CarAction("New car 3", "U", 800, "lease", None, "B", None),
    ]


@pytest.mark.parametrize(("service", "needed"), [(0.95, 3), (0, 0)])
def test_a_pool_needs_a_count_of_cars_only_with_a_service_level(service, needed):
    rules = rules_of([car()], [pool(cars=3)], service=service)
    problem = make_problem(rules, rules.new_cars(), None)
    assert (problem.need.tolist(), problem.litres.tolist()) == ([[needed]], [[300]])


def test_only_a_car_that_stays_past_its_lease_is_marked_to_renew():
    cars = [
        car("Ends", lease_end="2025-06-30"),
        car("Runs on", lease_end="2025-07-01"),
        car("Dear", lease_end="2025-06-30", monthly_cost=900),
    ]
    actions = planned(rules_of(cars, [pool(cars=2)]), by=JUNE)
    marks = [(each.action, each.renew) for each in actions]
    assert marks == [("keep", True), ("keep", False), ("return", False)]


@pytest.mark.parametrize(
    ("idle", "working", "trade"),
    [
        ({"lease_end": "2025-05-31"}, {"lease_end": "2025-03-31"}, True),
        ({"lease_end": "2025-05-31"}, {}, True),
        ({"lease_end": "2025-03-31"}, {"lease_end": "2025-05-31"}, False),
        ({"lease_end": "2025-03-31"}, {"lease_end": "2025-03-31"}, False),
        ({"lease_end": "2025-05-31"}, {"monthly_cost": 600}, False),
        ({"lease_end": "2025-05-31", "retire_by": "2025-05-31"}, {}, False),
    ],
)
def test_like_cars_trade_places_so_that_the_lease_that_ends_first_goes_back(idle, working, trade):
    rules = rules_of([car("Working", **working), car("Idle", **idle)])
    plan = SimpleNamespace(pool=np.array([[0], [NO_POOL]]))
    expected = [NO_POOL, 0] if trade else [0, NO_POOL]
    assert assign_pools(rules, plan, JUNE).tolist() == expected


@pytest.mark.parametrize(
    ("standby", "kept"), [(0, []), (1, []), (2, ["Cheap"]), (9, ["Dear", "Cheap"])]
)
def test_standby_takes_an_owned_car_first_and_then_the_cheapest_that_could_serve(standby, kept):
    """The owned car stays in any case, so it is not marked."""
    cars = [
        car("Working", monthly_cost=100),
        car("Small", monthly_cost=100, capacity=50),
        car("Retiring", monthly_cost=100, retire_by="2025-06-30"),
        car("Dear", monthly_cost=900),
        car("Cheap", monthly_cost=1),
        car("Owned", monthly_cost=0),
    ]
    pools = np.array([0] + [NO_POOL] * 5)
    marked = choose_standby(rules_of(cars, [pool(standby=standby)]), pools, None)
    assert [cars[row].name for row in np.flatnonzero(marked)] == kept


def test_two_pools_in_doubt_do_not_count_on_the_same_standby_car():
    cars = [car(f"X {rent}", monthly_cost=rent) for rent in (900, 700, 800)]
    rules = rules_of(cars, [pool("A", standby=1), pool("B", standby=1)])
    assert choose_standby(rules, np.full(3, NO_POOL), None).tolist() == [False, True, True]


def test_a_held_car_works_in_place_of_a_cheaper_one_that_can_go():
    cars = [car("Held", monthly_cost=900, lease_end="2025-07-01"), car("Cheap")]
    actions = planned(rules_of(cars, [pool(cars=1)]), by=JUNE)
    assert [(each.action, each.to_pool) for each in actions] == [("keep", "A"), ("return", None)]


def test_a_held_car_that_can_serve_no_pool_is_kept_idle_at_its_own_cost():
    cars = [car("Small", capacity=10, lease_end="2025-07-01"), unlisted("Y")]
    small, no_cost_row = planned(rules_of(cars, [pool(cars=1)]), by=JUNE)
    assert (small.action, small.to_pool, small.monthly_cost) == ("keep", None, 700)
    assert no_cost_row.monthly_cost == 0
