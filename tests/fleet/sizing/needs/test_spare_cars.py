"""How pools share out the cars that they can spare, on needs that are given."""

from types import SimpleNamespace

import numpy as np
import pytest

from fleet.sizing.needs.spare_cars import cars_used_from_others, settle
from fleet.sizing.needs.work.fleet_now import FleetNow
from fleet.sizing.needs.work.pools import Pool
from tests.fleet.sizing.needs.on_paper import CYCLE, OPENED, SILENT, STEP, given


def plant(name, own, product="GIN", used=(), **need):
    """Describe a pool that needs 10 cars, or 14 safely. It has also `used` those cars of others."""
    need = {"safe": 14, "unlisted": 0, "used_from_others": len(used), **need}
    return SimpleNamespace(name=name, own=own, product=product, used=list(used), need=need)


def settled(*plants, idle=0, on_order=0, **options):
    """Settle these pools. Cars are numbered pool by pool, and car n last shipped on day n.

    Each car may carry only its pool's product. Those that are `idle` or `on_order` carry gin.
    """
    products, in_doubt, alone = [], [], []
    for each in plants:
        unlisted = each.need["unlisted"]
        cars = len(products) + np.arange(each.own + unlisted)
        products += [each.product] * len(cars)
        in_doubt += cars[each.own :].tolist()
        rows = np.array([*cars, *each.used], int)
        pool = Pool(each.name, each.name, (), (), frozenset([each.product]), rows, rows, cars)
        alone.append(given(each.own, options=options, model={"pool": pool}, **each.need))
    products += ["GIN"] * (idle + on_order)
    car = np.arange(len(products))
    fleet = SimpleNamespace(
        cars=[SimpleNamespace(products=frozenset([product])) for product in products],
        shipments=SimpleNamespace(car=car, day=car),
    )
    now = FleetNow(car >= 0, car >= len(car) - on_order, np.isin(car, in_doubt), car, car)
    return settle(fleet, now, alone)


def counts(*plants, **others):
    return [need.cars for need in settled(*plants, **others)]


@pytest.mark.parametrize(("rule", "used"), [("shared", [3, 0, 1]), ("origin", [1, 0, 0])])
def test_cars_from_another_place_count_as_used_only_if_places_may_share(rule, used):
    """Car 5 has gone back, and is in no pool."""
    pools = [
        SimpleNamespace(place="A", cars=[0], rows=[0, 1, 2, 3, 5]),
        SimpleNamespace(place="A", cars=[1], rows=[1]),
        SimpleNamespace(place="B", cars=[2, 3, 4], rows=[0, 4]),
    ]
    fleet = SimpleNamespace(cars=range(6), shipments=SimpleNamespace(car=np.arange(6)))
    assert cars_used_from_others(SimpleNamespace(fleet=fleet, pools=pools), rule) == used


# Margins.


@pytest.mark.parametrize(("own", "left"), [(10, 14), (9, 13), (8, 12), (3, 10)])
def test_a_pool_gives_up_as_much_of_its_margin_as_another_would_lease(own, left):
    assert counts(plant("A", own), plant("B", 14)) == [10, left]


@pytest.mark.parametrize(
    ("own", "others", "left"),
    [(15, {}, 13), (14, {"idle": 1}, 13), (14, {"idle": 3}, 14), (14, {"on_order": 3}, 12)],
)
def test_cars_that_nobody_needs_are_used_before_a_margin(own, others, left):
    assert counts(plant("A", 8), plant("B", own), **others) == [10, left]


def test_a_spare_car_is_used_only_once():
    """Two pools lack three cars each, and four are spare."""
    assert counts(plant("A", 7), plant("B", 16), plant("C", 7), idle=2) == [10, 12, 10]


def test_pools_give_in_the_order_of_their_names():
    assert counts(plant("B", 14), plant("A", 14), plant("C", 5)) == [13, 10, 10]


def test_a_pool_can_give_to_two_others():
    assert counts(plant("A", 9), plant("B", 14), plant("C", 8)) == [10, 11, 10]


@pytest.mark.parametrize("giver", [plant("B", 14, "RUM"), plant("B", 14, held_back=True)])
def test_a_margin_stays_if_it_cannot_carry_the_product_or_its_pool_ran_full(giver):
    assert counts(plant("A", 8), giver) == [10, 14]


def test_a_margin_that_is_leased_is_not_given_up():
    assert counts(plant("A", 8), plant("B", 14), margin="lease") == [14, 14]


def test_a_pool_that_counts_on_an_unlisted_car_takes_one_fewer_of_a_margin():
    assert counts(plant("A", 8, unlisted=1), plant("B", 14)) == [10, 13]


# Borrowing. The lender comes first, so that its cars are numbered from 0.


@pytest.mark.parametrize(
    ("own", "borrowed", "cars"), [(7, 3, 10), (9, 3, 12), (13, 1, 14), (15, 0, 14)]
)
def test_a_pool_counts_on_spare_cars_that_it_has_used_up_to_its_safe_need(own, borrowed, cars):
    lender, borrower = settled(plant("B", 20), plant("A", own, used=range(3)))
    assert (borrower.range.borrowed, borrower.cars, lender.lends) == (borrowed, cars, False)


def test_a_schedule_that_is_kept_on_borrowed_cars_ties_up_their_pool_all_year():
    borrower = plant("A", 6, used=range(2), schedule_limit=8)
    needs = settled(plant("B", 20), borrower, plant("C", 20))
    assert [(need.cars, need.lends) for need in needs] == [(14, True), (8, False), (14, False)]


@pytest.mark.parametrize(
    ("borrower", "borrowed", "cars"),
    [
        (plant("A", 0, used=range(3)), 0, 14),
        (plant("A", 8, used=range(3), schedule_limit=8), 3, 11),
    ],
)
def test_with_a_leased_margin_only_a_pool_that_got_by_on_a_schedule_borrows(
    borrower, borrowed, cars
):
    _, need = settled(plant("B", 20), borrower, margin="lease")
    assert (need.range.borrowed, need.cars) == (borrowed, cars)


@pytest.mark.parametrize(
    ("borrower", "cars"),
    [
        pytest.param(plant("A", 12, used=range(2)), [12, 14, 10], id="the borrower's"),
        pytest.param(plant("A", 6, used=range(2), schedule_limit=8), [14, 8, 10], id="a lender's"),
    ],
)
def test_a_margin_that_is_borrowed_or_lent_all_year_is_not_given_up(borrower, cars):
    assert counts(plant("B", 16), borrower, plant("C", 8)) == cars


# Unlisted cars.


@pytest.mark.parametrize(
    ("pool", "idle", "counted_on"),
    [
        (plant("A", 8, unlisted=3), 0, [9, 10]),
        (plant("A", 8, unlisted=3), 1, [10]),
        (plant("A", 8, unlisted=3, growth=1.1), 0, [10]),  # the ninth car is leased for the growth
        (plant("A", 11, unlisted=3), 0, []),
        (plant("A", 15, unlisted=3), 0, []),
    ],
)
def test_the_unlisted_cars_that_shipped_last_fill_what_listed_ones_cannot(pool, idle, counted_on):
    (need,) = settled(pool, idle=idle)
    assert need.pool.cars.tolist() == [*range(pool.own), *counted_on]
    assert need.unlisted == len(counted_on)


def test_a_borrowed_car_stands_in_for_an_unlisted_one():
    _, need = settled(plant("B", 15), plant("A", 8, unlisted=3, used=[0]))
    assert (need.range.borrowed, need.unlisted) == (1, 1)


# Standby.


def in_doubt(name, own, safe, doubts, **need):
    return plant(name, own, safe=safe, margin=0, doubts=doubts, **need)


@pytest.mark.parametrize(
    ("others", "standby"),
    [
        ({"on_order": 3}, [0, 0]),
        ({"idle": 3}, [3, 0]),
        ({"idle": 7}, [5, 2]),
        ({"idle": 20}, [5, 5]),
    ],
)
def test_left_over_cars_stand_by_for_new_and_silent_lanes_as_far_as_they_go(others, standby):
    plants = in_doubt("A", 10, 10, {OPENED: 5}), in_doubt("B", 10, 15, {SILENT: -5})
    assert [need.standby for need in settled(*plants, **others)] == standby


@pytest.mark.parametrize(
    ("own", "safe", "doubts", "standby"),
    [
        (10, 15, {STEP: -5}, 0),
        (11, 20, {SILENT: -5, STEP: -4}, 5),
        (10, 15, {SILENT: -5, OPENED: 2}, 5),  # for the larger of the two
        (14, 15, {SILENT: -5, OPENED: 2}, 3),  # the pool keeps 14 of the 17 in any case
        (0, 5, {SILENT: -5}, 5),
    ],
)
def test_only_the_cars_that_hang_on_such_a_lane_stand_by(own, safe, doubts, standby):
    (need,) = settled(in_doubt("A", own, safe, doubts), idle=30)
    assert need.standby == standby


def test_a_fleet_that_is_short_has_no_car_on_standby():
    (need,) = settled(in_doubt("A", 7, 10, {OPENED: 5}))
    assert (need.cars, need.standby) == (10, 0)


def test_unlisted_cars_neither_stand_by_nor_use_up_listed_ones():
    plants = in_doubt("A", 10, 10, {OPENED: 5}), plant("B", 8, "RUM", unlisted=3)
    assert [need.standby for need in settled(*plants, idle=3)] == [3, 0]


@pytest.mark.parametrize(("own", "left"), [(9, 12), (8, 11)])
def test_a_pool_whose_unlisted_cars_count_as_todays_gives_up_just_what_is_taken(own, left):
    """B keeps 13 cars, since its cycles hide how few would do. It surely needs no more than 10."""
    giver = plant("B", 10, unlisted=3, doubts={CYCLE: -5})
    assert counts(plant("A", own), giver) == [10, left]
