"""A pool gets its room from the cars that are on hand, before any is leased."""

from dataclasses import replace

import numpy as np
import pytest

from fleet.sizing.supply.solver.placement import Placement
from fleet.sizing.supply.solver.problem import NO_POOL
from tests.fleet.sizing.supply.solver.by_hand import Car, fleet_of
from tests.fleet.sizing.supply.solver.problems import problem


def placed(home, sizes, litres):
    """Return each car's pool, where both pools need one car and so many litres."""
    size = np.repeat([*sizes, 0], 2).reshape(-1, 2)
    month = replace(problem([[1], [1]], home), size=size, litres=np.array(litres)[:, None])
    placement = Placement(month, 0, np.arange(len(home)), np.array(home), np.zeros(len(home), bool))
    placement.fill(np.arange(2), 2)
    return placement.pool.tolist()


@pytest.mark.parametrize(("other_needs", "pools"), [(80, [1, 0]), (81, [0, 1])])
def test_a_small_car_is_swapped_for_a_large_one_only_if_its_pool_can_do_without(other_needs, pools):
    assert placed([0, 1], sizes=[80, 120], litres=[100, other_needs]) == pools


def test_a_pool_short_of_room_takes_the_one_spare_car_that_is_enough():
    assert placed([0, 1, 1, 1], sizes=[50, 20, 60, 200], litres=[100, 200]) == [0, 1, 0, 1]


def test_an_empty_pool_takes_the_spare_car_nearest_the_size_that_it_wants():
    assert placed([1, 1, 1], sizes=[200, 105, 150], litres=[100, 100]) == [1, 0, 1]


def placing(cars, need, litres=None, new=(), month=0):
    """Return the cars in their homes, with `need` by pool and month. `new` lists the new cars."""
    whole, rows = fleet_of(cars, need, litres), np.arange(len(cars))
    return Placement(whole, month, rows, whole.home.copy(), np.isin(rows, new))


def filled(cars, need, litres, new=()):
    """Return each car's pool after filling, with `need` and `litres` by pool."""
    placement = placing(cars, np.array(need)[:, None], np.array(litres)[:, None], new)
    placement.fill(np.arange(len(need)), len(need))
    return placement.pool.tolist()


def test_each_pools_cars_and_room_are_kept_up_as_cars_come_and_move():
    """The last entry is for the cars in no pool, which hold nothing."""
    placement = placing([Car(size=[80, 90]), Car(home=NO_POOL, size=[50, 60])], [[0], [0]])
    assert (placement.cars.tolist(), placement.room.tolist()) == ([1, 0, 1], [80, 0, 0])
    placement.move(1, 1)
    placement.add(0, 1)
    placement.move(0, NO_POOL)
    assert (placement.cars.tolist(), placement.room.tolist()) == ([0, 2, 1], [0, 60 + 90, 0])
    assert placement.pool.tolist() == [NO_POOL, 1, 1]
    assert not placement.new.any()


@pytest.mark.parametrize(
    ("homes", "groups", "wanted", "pools"),
    [
        ([0, 0, 0], [0, 0, 0], [[1, 2, 0]], [0, 1, 1]),
        ([0, 0, 0], [0, 0, 0], [[1, 1, 0]], [0, 0, 1]),
        ([0, 1, 1], [0, 0, 0], [[1, 2, 1]], [0, 1, 1]),
        ([0, 0, NO_POOL], [0, 0, 0], [[1, 1, 0]], [0, 0, 1]),
        ([0, 0, 0], [1, 0, 1], [[0, 0, 1], [2, 0, 0]], [0, 2, 0]),
    ],
)
def test_a_guide_moves_only_a_groups_spare_cars_and_the_new_one_first(homes, groups, wanted, pools):
    placement = placing([Car(home=home) for home in homes], [[0]] * 3, new=[2])
    placement.follow(np.array(groups), np.array(wanted))
    assert sorted(zip(groups, placement.pool, strict=True)) == sorted(
        zip(groups, pools, strict=True)
    )
    assert placement.pool[2] == pools[2]


@pytest.mark.parametrize(("month", "pool"), [(0, 1), (1, 2), (2, 3), (3, 3)])
def test_an_early_new_car_goes_to_the_pool_that_needs_it_next_month(month, pool):
    """Each pool needs a car in the month of its own number."""
    placement = placing([Car(home=NO_POOL)], np.eye(4, dtype=int), new=[0], month=month)
    placement.settle_new()
    assert placement.pool.tolist() == [pool]


def test_only_undelivered_new_cars_are_settled_and_only_where_they_may_go():
    cars = [Car(home=NO_POOL), Car(home=0), Car(home=NO_POOL, size=[100, 100, 0])]
    placement = placing(cars, [[2], [2], [9]], new=[1, 2])
    placement.settle_new()
    assert placement.pool.tolist() == [NO_POOL, 0, 1]


def test_a_pool_shares_the_room_that_it_lacks_among_the_cars_that_it_lacks():
    spares = [Car(home=1, size=size) for size in (75, 300, 150, 250, 150)]
    assert filled([Car(), *spares], need=[3, 0], litres=[400, 0]) == [0, 1, 1, 0, 1, 0]


@pytest.mark.parametrize("home", [1, NO_POOL])
@pytest.mark.parametrize(("new_size", "taken"), [(190, 1), (210, 0)])
def test_a_delivery_beats_a_move_unless_its_size_is_off_by_a_whole_order(home, new_size, taken):
    cars = [Car(home=home), Car(home=NO_POOL, size=new_size)]
    assert filled(cars, need=[1, 0], litres=[100, 0], new=[1]).index(0) == taken


def test_cars_are_passed_along_as_often_as_a_pool_lacks_one():
    cars = [Car(home=1)] * 2 + [Car(home=2, size=[0, 100, 100])] * 2
    assert filled(cars, need=[2, 2, 0], litres=[0, 0, 0]) == [0, 0, 1, 1]


def test_a_pool_takes_as_many_spare_cars_as_its_room_calls_for():
    cars = [Car()] + [Car(home=NO_POOL)] * 3
    assert filled(cars, need=[1], litres=[250]).count(0) == 3


@pytest.mark.parametrize(
    ("size", "other_cars", "other_litres", "pool"),
    [
        pytest.param(100, 0, 0, 0, id="spare"),
        pytest.param([0, 100], 0, 0, 1, id="may not join"),
        pytest.param(100, 1, 0, 1, id="needed as a car"),
        pytest.param(100, 0, 1, 1, id="needed for its room"),
    ],
)
def test_a_pool_with_no_car_to_trade_takes_only_a_spare_one(size, other_cars, other_litres, pool):
    cars = [Car(home=1, size=size)]
    assert filled(cars, need=[0, other_cars], litres=[100, other_litres]) == [pool]


@pytest.mark.parametrize(
    ("own", "other_litres", "pools"),
    [
        pytest.param([80, 80], 0, [1, 0], id="the other can use it"),
        pytest.param([80, 0], 0, [0, 1], id="it may not join the other"),
        pytest.param([80, 120], 500, [1, 0], id="the other is short, but loses nothing"),
        pytest.param([80, 119], 500, [0, 1], id="the other is short, and would lose"),
    ],
)
def test_a_swap_must_not_harm_the_other_pool(own, other_litres, pools):
    cars = [Car(size=own), Car(home=1, size=120)]
    placement = placing(cars, [[1], [1]], [[100], [other_litres]])
    placement.fill(np.arange(2), 2)
    assert placement.pool.tolist() == pools


@pytest.mark.parametrize(("missing", "least_gain"), [(1, 1), (50, 5), (300, 10)])
def test_a_swap_must_gain_a_tenth_of_the_missing_room_or_of_an_order(missing, least_gain):
    for gain, pools in [(least_gain, [1, 0]), (least_gain - 1, [0, 1])]:
        cars = [Car(), Car(home=1, size=100 + gain)]
        assert filled(cars, need=[1, 1], litres=[100 + missing, 0]) == pools


@pytest.mark.parametrize(
    ("roomier", "may_join", "moved"), [(5, True, 2), (6, True, 3), (6, False, 2)]
)
def test_the_six_roomiest_pools_are_asked_first_for_a_swap(roomier, may_join, moved):
    """Pool 0 needs pool 1's car. The roomier pools have cars that would get it only halfway."""
    size = [150 if may_join else 0] + [150] * (roomier + 1)
    cars = [Car(), Car(home=1, size=200)] + [
        Car(home=2 + each, size=size) for each in range(roomier)
    ]
    pools = filled(cars, need=[1] * len(cars), litres=[200, 100] + [10] * roomier)
    assert pools[1] == 0
    assert sum(pool != car.home for pool, car in zip(pools, cars, strict=True)) == moved


def test_a_pool_swaps_as_often_as_its_room_calls_for():
    cars = [Car(size=50)] * 3 + [Car(home=1)] * 3
    assert filled(cars, need=[3, 3], litres=[300, 0]) == [1, 1, 1, 0, 0, 0]


def test_a_large_pool_offers_its_smallest_cars_for_a_swap_but_only_a_few_in_all():
    sizes = [*range(100, 119), 1000]

    def is_offered(only):
        """Tell whether there is a swap, if only the car of this size may join the other pool."""
        own = [Car(size=[size, size if size == only else 0]) for size in sizes]
        return filled([*own, Car(home=1, size=2000)], need=[20, 1], litres=[9000, 0])[-1] == 0

    offered = [size for size in sizes if is_offered(size)]
    assert (offered[:3], offered[-1]) == ([100, 101, 102], 1000)
    assert len(offered) < 8


def test_a_spare_car_of_just_the_missing_room_is_enough():
    assert placed([0, 1, 1, 1], sizes=[50, 20, 50, 200], litres=[100, 200]) == [0, 1, 0, 1]


def test_one_swap_that_gains_all_the_missing_room_beats_two_smaller_ones():
    cars = [Car(), Car(home=1, size=110), Car(home=2, size=160)]
    assert filled(cars, need=[1, 1, 1], litres=[150, 0, 0]) == [2, 1, 0]
