"""The recheck adds up a sound plan, and refuses one that breaks any one rule."""

from dataclasses import replace
from datetime import date

import pytest

from fleet.model import Offer
from fleet.sizing.supply.recheck import CarAction, Fit, Totals, is_held, recheck
from tests.fleet.sizing.supply.hand_made import (
    MOVE_COST,
    car,
    lane,
    needs_of,
    pool,
    refused_for,
    rules_of,
    unlisted,
)

QUOTES = [Offer("T", 12, 700)]
TOO_LIGHT = [(lane(limit=20), 1)]  # for a car whose tare is 30 kg


@pytest.mark.parametrize(
    ("tare", "lanes", "litres"),
    [
        pytest.param(30, [(lane(), 1)], 99, id="no limit"),
        pytest.param(30, [(lane(200), 1)], 99, id="the tank is full first"),
        pytest.param(30, [(lane(120), 1)], 90, id="a litre weighs a kilogram"),
        pytest.param(30, [(lane(100, density=0.8), 1)], 87, id="70 kg are 87.5 litres"),
        pytest.param(30, [(lane(119.9999996), 1)], 90, id="a converted unit loses no litre"),
        pytest.param(None, [(lane(50), 1)], 99, id="no tare is known"),
        pytest.param(30, [(lane(110), 3), (lane(70), 1)], 70, id="three of 80 to one of 40"),
        pytest.param(30, [(lane(), 1), (lane(20), 1)], 49, id="one lane takes nothing"),
    ],
)
def test_a_car_of_99_litres_carries_what_the_weight_limits_allow(tare, lanes, litres):
    tank = car(capacity=99, tare_kg=tare)
    rules = rules_of([tank], [pool(median_load=10, lanes=lanes)])
    assert Fit(rules.needs).size(tank, "A") == litres
    assert rules.size.tolist() == [[litres]]


@pytest.mark.parametrize(
    ("tank", "to", "fault"),
    [
        (car(), pool("C"), "X is sent to B, which is no pool"),
        (unlisted(), pool("B"), "X has no cost row, so must stay"),
        (car(products="rum"), pool("B", product="gin"), "X may not carry the products of B"),
        (car(capacity=79), pool("B"), "X is too small for the loads of B"),
        (car(tare_kg=30), pool("B", lanes=TOO_LIGHT, ran=[0]), "X is too small for the loads of B"),
    ],
)
def test_a_car_is_refused_in_a_pool_that_it_may_not_join(tank, to, fault):
    fit = Fit(needs_of([tank], [pool("A"), to]))
    with refused_for(fault):
        fit.size(tank, "B")
    assert fit.size_if_allowed(tank, "B") == 0


@pytest.mark.parametrize(
    ("tank", "to"),
    [
        pytest.param(car(capacity=80), pool(), id="it holds the median load"),
        pytest.param(car(capacity=60), pool(ran=[0]), id="it has run there"),
        pytest.param(unlisted(capacity=60), pool(), id="it has no cost row, and stays"),
        pytest.param(car(products="gin rum"), pool(product="gin"), id="it may carry the product"),
        pytest.param(car(products="rum"), pool(), id="no product is named"),
    ],
)
def test_a_car_that_may_join_a_pool_brings_its_litres(tank, to):
    assert Fit(needs_of([tank], [to])).size(tank, "A") == tank.capacity


@pytest.mark.parametrize(
    ("capacities", "litres"), [([60, 90, 120], 90), ([80, 120], 80), ([60, 70], 70)]
)
def test_a_new_car_is_the_smallest_of_its_type_that_holds_80_litres_or_the_largest(
    capacities, litres
):
    cars = [car(f"X {capacity}", capacity=capacity) for capacity in capacities]
    rules = rules_of([*cars, car("Y", type="U", capacity=75)], [pool()])
    assert Fit(rules.needs).new_size("T", "A") == litres
    assert rules.new_cars().size[0].tolist() == [litres]


def test_a_type_that_the_fleet_lacks_is_taken_to_be_as_heavy_as_its_heaviest_car():
    cars = [car("X", tare_kg=20), car("Y", tare_kg=30), car("Z")]
    rules = rules_of(cars, [pool(lanes=[(lane(limit=125), 1)])])
    offers = [Offer("NEW", 12, 700, capacity=150)]
    assert Fit(rules.needs, offers).new_size("NEW", "A") == 125 - 30
    assert rules.new_cars(offers).size[1].tolist() == [125 - 30]


@pytest.mark.parametrize(
    ("tank", "to", "offers", "fault"),
    [
        (car(type="U"), pool(), [], "a new car for A has no type or pool"),
        (car(), pool("B"), [], "a new car for A has no type or pool"),
        (car(tare_kg=30), pool(lanes=TOO_LIGHT), [], "a new car of type T can carry nothing in A"),
        (car(capacity=79), pool(), QUOTES, "a new car of type T does not suit A"),
        (
            car(type="U"),
            pool(),
            [Offer("T", 12, 700, capacity=79)],
            "a new car of type T does not suit A",
        ),
        (car(products="rum"), pool(product="gin"), QUOTES, "a new car of type T does not suit A"),
        (
            car(type="U"),
            pool(product="gin"),
            [Offer("T", 12, 700, capacity=100, products=frozenset({"rum"}))],
            "type T may not carry the products of A",
        ),
    ],
)
def test_a_new_car_is_refused_in_a_pool_that_it_may_not_join(tank, to, offers, fault):
    with refused_for(fault):
        Fit(needs_of([tank], [to]), offers).new_size("T", "A")


def test_a_quoted_type_suits_a_pool_if_one_of_its_cars_may_be_there():
    needs = needs_of([car("X", products="rum"), car("Y", products="gin")], [pool(product="gin")])
    assert Fit(needs, QUOTES).new_size("T", "A") == 100


@pytest.mark.parametrize(
    ("facts", "held"),
    [
        ({}, False),
        ({"monthly_cost": 0}, True),
        ({"lease_end": "2025-06-30"}, False),
        ({"lease_end": "2025-07-01"}, True),
        ({"lease_start": "2024-12-31"}, False),
        ({"lease_start": "2025-01-01"}, True),
    ],
)
def test_a_car_is_held_if_it_is_owned_on_order_or_leased_past_the_day(facts, held):
    assert is_held(car(**facts), by=date(2025, 6, 30), today=date(2024, 12, 31)) is held


CARS = [
    car("Stays"),
    car("Moves", monthly_cost=800, capacity=120),
    car("Goes", monthly_cost=900),
    car("Owned", monthly_cost=0),
]
PLAN = {
    "Stays": CarAction("Stays", "T", 700, "keep", "A", "A", None),
    "Moves": CarAction("Moves", "T", 800, "move", "A", "B", None),
    "Goes": CarAction("Goes", "T", 900, "return", "A", None, None),
    "Owned": CarAction("Owned", "T", 0, "keep", "A", None, None),
    "New": CarAction("New", "T", 900, "lease", None, "B", None),
}


def rechecked(plan, standby=0):
    needs = needs_of(CARS, [pool("A", cars=1, standby=standby), pool("B", cars=2)])
    return recheck(needs, plan.values(), MOVE_COST, by=None)


def changed(name, **change):
    return PLAN | {name: replace(PLAN[name], **change)}


def test_a_sound_plan_is_added_up_by_pool_and_in_money():
    rent = 700 + 800 + 900
    assert rechecked(PLAN) == Totals({"A": 100, "B": 220}, {"A": 1, "B": 2}, rent, rent + MOVE_COST)


@pytest.mark.parametrize(
    ("plan", "fault"),
    [
        (changed("Goes", car="Stranger"), "Stranger is unknown or is used twice"),
        (changed("Goes", car="Stays"), "Stays is unknown or is used twice"),
        ({name: PLAN[name] for name in ("Stays", "Moves", "New")}, "2 cars have no action"),
        (changed("Stays", monthly_cost=699), "Stays has the wrong cost"),
        (changed("New", monthly_cost=800), "New has the wrong cost"),
        (changed("Stays", action="move"), "Stays should keep"),
        (changed("Stays", from_pool="B"), "Stays should keep"),
        (changed("Moves", action="keep"), "Moves should move"),
        (changed("Goes", action="move"), "Goes should return"),
        (changed("Owned", action="return"), "Owned should keep"),
        (changed("Goes", action="keep"), "idle cars are kept for no reason"),
        (changed("New", to_pool="A"), "B is left short"),
    ],
)
def test_a_plan_with_one_fault_is_refused(plan, fault):
    with refused_for(fault):
        rechecked(plan)


def test_an_idle_car_may_be_kept_on_standby_and_is_paid_for():
    totals = rechecked(changed("Goes", action="keep"), standby=1)
    assert totals.monthly_cost == rechecked(PLAN).monthly_cost + 900


def keeping(needs, to_pool="A"):
    """Recheck the plan that keeps a fleet's one car."""
    return recheck(needs, [CarAction("X", "T", 700, "keep", "A", to_pool, None)], MOVE_COST, None)


@pytest.mark.parametrize(
    ("cars", "litres", "service"), [(2, 100, 0.95), (1, 101, 0.95), (1, 101, 0)]
)
def test_a_pool_that_lacks_a_car_or_a_litre_is_short(cars, litres, service):
    with refused_for("A is left short"):
        keeping(needs_of([car()], [pool(cars=cars, litres=litres)], service))


def test_with_no_service_level_a_pool_needs_only_its_litres():
    needs = needs_of([car()], [pool("A", cars=2, litres=100), pool("B")], service=0)
    assert keeping(needs).cars == {"A": 1, "B": 0}


@pytest.mark.parametrize(
    ("fact", "in_time", "a_day_out"),
    [("lease_start", "2025-12-31", "2026-01-01"), ("retire_by", "2025-12-31", "2025-12-30")],
)
def test_a_car_serves_only_if_it_is_here_on_the_years_last_day(fact, in_time, a_day_out):
    assert keeping(needs_of([car(**{fact: in_time})])).cars["A"] == 1
    needs = needs_of([car(**{fact: a_day_out})], [pool(standby=1)])
    assert keeping(needs, to_pool=None).cars["A"] == 0
    with refused_for("X cannot run for the year ahead"):
        keeping(needs)
