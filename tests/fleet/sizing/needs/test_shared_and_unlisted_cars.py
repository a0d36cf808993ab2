"""Which cars a pool counts on: shared, borrowed, unlisted or on order."""

from datetime import date

import pytest

import fleet
from tests.fleet.sizing.needs.changing_fleets import actions, doubts, every_other_day
from tests.fleet.support import (
    COST,
    DAY_ONE,
    DETAIL,
    LIST,
    about,
    printed,
    steady,
)

pytestmark = pytest.mark.usefixtures("few_runs")


def in_turn():
    """Ten cars leave every week, from each of two plants in turn."""
    tables = steady(52, per_day=10, cycle=6, cars=10)
    tables.put(DETAIL, "Ship Date", lambda day: DAY_ONE + 7 * (day - DAY_ONE))
    return tables.put(DETAIL, "Origin", (["EAST"] * 10 + ["WEST"] * 10) * 26)


@pytest.mark.parametrize("growth", [0, -0.1])
def test_plants_that_use_the_same_cars_in_turn_are_one_pool(load, growth):
    result = fleet.plan(load(in_turn()), growth=growth)
    assert [pool.pool for pool in result.pools] == ["EAST + WEST"]
    assert actions(result) == {"keep": 10}


def test_pool_origin_keeps_them_apart(load):
    pools = fleet.simulate(load(in_turn()), pool="origin").pools
    assert {pool.pool: pool.cars_needed for pool in pools} == {"EAST": 10, "WEST": 10}


def test_cars_that_moved_once_join_no_pools(load):
    tables = steady(40, cars=20).put(DETAIL, "Origin", ["EAST"] * 20 + ["WEST"] * 20)
    assert [pool.pool for pool in fleet.simulate(load(tables)).pools] == ["EAST", "WEST"]


def with_listed(cars, listed):
    tables = every_other_day(cars)
    del tables[COST][listed + 1 :]
    return tables


@pytest.mark.parametrize(
    ("cars", "listed", "unlisted", "wanted", "words"),
    [
        (25, 15, None, {"keep": 15}, "They are taken to have gone back. If not, 10 others can go."),
        (25, 15, "gone", {"keep": 15}, ""),
        (25, 15, "ours", {"keep": 15, "return": 10}, ""),
        (25, 20, None, {"keep": 15, "return": 5}, "Cost Per Car lacks 5 cars that shipped lately"),
        (
            25,
            11,
            None,
            {"keep": 15},
            "This counts on 4 of them: if they have gone back, lease 4 more.",
        ),
        (25, 11, "gone", {"keep": 11, "lease": 4}, ""),
    ],
)
def test_an_unlisted_car_frees_no_other_and_is_not_replaced(
    load, cars, listed, unlisted, wanted, words
):
    result = fleet.plan(load(with_listed(cars, listed)), unlisted=unlisted)
    assert actions(result) == wanted
    assert [kind for kind, *_ in doubts(result)] == ([] if unlisted else ["unlisted"])
    assert words in printed(result)


def test_cars_that_went_back_are_not_free_cars_in_the_calendar(load):
    result = fleet.leases(load(with_listed(25, 15)))
    assert {each.action for each in result.actions} == {"renew"}
    assert {month.cars for month in result.months} == {15}


def test_a_car_on_order_is_not_in_the_fleet_now(load):
    tables = every_other_day(15).put(COST, "Lease Start", None)
    tables[COST].append(["NEW 1", 100_000, "T", 800, date(2030, 1, 1), date(2025, 6, 1)])
    assert fleet.simulate(load(tables)).cars_now == 15


def test_a_new_car_that_has_not_shipped_is_in_the_one_pool_that_it_may_serve(load):
    tables = steady(100, per_day=2, cars=16).put(DETAIL, "Origin", ["A", "C"] * 100)
    tables.put(DETAIL, "Product", ["GIN", "RUM"] * 100).put(COST, "Products", None)
    tables[COST] += [["NEW 1", 100_000, "T", 700, "RUM"], ["NEW 2", 100_000, "T", 700, None]]
    assert [pool.cars_now for pool in fleet.simulate(load(tables)).pools] == [8, 9]


def test_cars_said_to_be_gone_draw_no_warning(load):
    read = load(with_listed(25, 15))
    found = [about(fleet.simulate(read, unlisted=each), "No cost row") for each in (None, "gone")]
    assert list(map(len, found)) == [10, 0]


def test_a_listed_car_that_another_pool_can_spare_goes_before_an_unlisted_one(load):
    """A has 10 cars, of which 3 are unlisted. C has 13 and needs 10."""
    tables, other = steady(100, cars=10), steady(100, cars=13, origin="C")
    for sheet in (DETAIL, COST):
        tables[sheet] += other.put(sheet, "Car", lambda name: f"Y{name}")[sheet][1:]
    del tables[COST][1:4]
    tables.put(DETAIL, "Waybill", list(range(200)))
    assert actions(fleet.plan(load(tables))) == {"keep": 17, "move": 3}


def test_steady_plants_that_take_turns_by_season_keep_their_cars_all_year(load):
    """The same ten cars serve A in winter and C in summer, for two years."""
    tables = steady(730, cars=10).put(
        DETAIL, "Origin", (["A"] * 120 + ["C"] * 180 + ["A"] * 65) * 2
    )
    result = fleet.leases(load(tables))
    assert {month.cars for month in result.months} == {10}
    assert not result.decisions


def test_a_spare_car_goes_to_the_steady_pool_that_has_been_using_it(load):
    """A and C each run ten cars. The Fleet List has one of C's at A."""
    tables, other = steady(100, cars=10), steady(100, cars=10, origin="C")
    for sheet in (DETAIL, COST):
        tables[sheet] += other.put(sheet, "Car", lambda name: f"Y{name}")[sheet][1:]
    tables.put(DETAIL, "Waybill", list(range(200)))[LIST] = [["Car", "Lane"], ["YX 1", "A - B"]]
    assert actions(fleet.plan(load(tables))) == {"keep": 19, "move": 1}
