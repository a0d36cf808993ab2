"""Which lanes are one pool, and which pool each car is in."""

from datetime import date

import pytest

from fleet.sizing.needs.work.fleet_now import fleet_now
from fleet.sizing.needs.work.pools import make_pools
from tests.fleet.sizing.needs.work.on_paper import Row, Trip, car, fleet_of, trips

GIN_CAR = car("X 1", carries=["gin"], home="A - B")  # keeps gin apart from other products


def pooled(loads, cars=(), rule="origin"):
    """Return the names of the cars that each pool has now, and each car's pool."""
    fleet = fleet_of(loads, cars)
    pools, homes = make_pools(fleet, rule, fleet_now(fleet, "gone"), ())
    names = [each.name for each in fleet.cars]
    cars_by_pool = {pool.name: [names[at] for at in pool.cars] for pool in pools}
    return cars_by_pool, dict(zip(names, homes, strict=True))


@pytest.mark.parametrize(
    ("rule", "pools"),
    [("lane", ["A - B", "A - C", "E - B"]), ("origin", ["A", "E"]), ("shared", ["A + E"])],
)
def test_the_rule_makes_a_pool_of_each_lane_or_origin_or_of_origins_that_share(rule, pools):
    to_and_fro = trips(range(0, 100, 20)) + trips(range(10, 100, 20), lane="E - B")
    cars_by_pool, _ = pooled([*to_and_fro, Trip(5, car="X 2", lane="A - C")], rule=rule)
    assert list(cars_by_pool) == pools


def test_a_pools_lanes_are_in_order_of_name_though_the_forecast_adds_one_last():
    fleet = fleet_of(trips([0, 9], lane="A - C"), forecast=[Row([5], "A - b")])
    (pool,), _ = make_pools(fleet, "origin", fleet_now(fleet, None), fleet.forecast.lanes)
    assert [lane.name for lane in pool.lanes] == ["A - b", "A - C"]


def test_a_car_on_order_has_a_pool_but_is_not_yet_in_it_and_one_that_has_gone_has_none():
    cars = [
        car("due", home="A - B", lease_start=date(2026, 1, 1)),
        car("gone", home="A - B", listed=False),
    ]
    cars_by_pool, homes = pooled([Trip(0), Trip(9, car="gone")], cars)
    assert cars_by_pool == {"A": ["X 1"]}
    assert homes == {"X 1": "A", "due": "A", "gone": None}


@pytest.mark.parametrize(("days_silent", "pool"), [(90, "C"), (91, "A")])
def test_a_car_leaves_its_listed_place_if_that_stopped_over_90_days_before_its_last_trip(
    days_silent, pool
):
    loads = [Trip(200), Trip(200 - days_silent, "X 2", "C - B"), Trip(200, "X 3", "E - B")]
    _, homes = pooled(loads, [car("X 1", home="C - B"), car("idle", home="C - B")])
    assert homes == {"X 1": pool, "X 2": "C", "X 3": "E", "idle": "C"}


@pytest.mark.parametrize(
    ("carries", "pools"),
    [
        ([], {"A"}),
        (["gin", "rum"], {"A"}),
        (["oil"], {"A"}),
        (["gin"], {"A / GIN, no product", "A / RUM"}),
    ],
)
def test_a_car_that_may_carry_only_some_of_a_places_products_splits_it(carries, pools):
    loads = [Trip(0), Trip(1, product="rum"), Trip(2, product="")]
    cars_by_pool, _ = pooled(loads, [car("X 1", carries, home="A - B")])
    assert set(cars_by_pool) == pools


@pytest.mark.parametrize(
    ("carries", "home", "pool"),
    [([], "A - B", "A / GIN"), ([], "A - C", "A / RUM"), (["rum"], "A - B", "A / RUM")],
)
def test_a_car_goes_with_a_product_that_it_may_carry_and_then_with_its_lane(carries, home, pool):
    rum = [Trip(0, "X 2", "A - C", "rum"), Trip(0, "X 3", "A - D", "rum")]
    cars_by_pool, homes = pooled(trips([0, 1, 2]) + rum, [GIN_CAR, car("new", carries, home)])
    assert homes["new"] == pool
    assert "new" in cars_by_pool[pool]


@pytest.mark.parametrize(("few", "many"), [("gin", "rum"), ("rum", "gin")])
def test_on_a_lane_of_two_products_a_car_goes_with_its_last_or_else_the_busier(few, many):
    loads = [Trip(0, "X 2", product=few), *trips([1, 2, 3], car="X 3", product=many)]
    loads.append(Trip(4, "X 4", product=few))
    _, homes = pooled(loads, [GIN_CAR, car("idle", home="A - B")])
    assert homes["X 2"] == f"A / {few.upper()}"
    assert homes["idle"] == f"A / {many.upper()}"


@pytest.mark.parametrize(
    ("carries", "home", "pool"),
    [
        (["rum"], None, "C"),
        (["gin", "rum"], None, None),
        (["oil"], None, None),
        ([], None, None),
        (["rum"], "A - B", "A"),
    ],
)
def test_a_car_with_no_lane_joins_the_one_pool_that_its_products_allow(carries, home, pool):
    loads = [Trip(0), Trip(9, "X 2", "C - B", "rum")]
    cars_by_pool, homes = pooled(loads, [car("idle", carries, home)])
    assert homes["idle"] == pool
    assert ("idle" in cars_by_pool["C"]) == (pool == "C")


def test_a_pools_products_leave_out_the_loads_that_name_none():
    fleet = fleet_of([Trip(0), Trip(9, product="")])
    (pool,), _ = make_pools(fleet, "origin", fleet_now(fleet, None), ())
    assert pool.products == {"gin"}
