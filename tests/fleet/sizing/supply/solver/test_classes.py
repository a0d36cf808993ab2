"""Which cars and pools a model takes as alike."""

import pytest

from fleet.sizing.supply.solver.classes import (
    Node,
    coarse_classes,
    exact_classes,
    label_alike,
    reachable,
)
from fleet.sizing.supply.solver.problem import Lease
from tests.fleet.sizing.supply.solver.by_hand import Car, fleet_of, menu, offer

AMPLE = 1000  # cells


@pytest.mark.parametrize(("rent", "cohort"), [(None, 5), (600, 0)])
def test_cohorts_merge_once_their_cars_pay_an_offers_rent(rent, cohort):
    assert Node.of(3, 5, Lease(1, rent, menu())).cohort == cohort


def test_a_lease_end_that_can_be_reached_in_two_ways_is_listed_once():
    problem = fleet_of([Car(ends=1, menu=menu((1, None), (2, None)))], [[0] * 5])
    nodes = reachable(problem, exact_classes(problem).first_nodes(problem))
    assert [node.lease.ends for node in nodes] == [1, 2, 3, 4]


def test_zero_and_minus_zero_are_alike():
    assert label_alike([0.0, 2.0, -0.0]).tolist() == [0, 1, 0]


def test_each_type_of_new_car_is_a_group_after_the_fleets():
    cars = [Car(), Car(limited=False), Car(size=200)]
    offers = [offer(new_type=0), offer(new_type=1)]
    problem = fleet_of(cars, [[0]], offers=offers, new_sizes=[100, 150], limit=1)
    groups, rows = coarse_classes(problem, AMPLE).subgroups()
    assert (groups.tolist(), rows.tolist()) == ([0, 0, 1, 2, 3], [0, 1, 2, 3, 4])


@pytest.mark.parametrize(("barred", "regions"), [(0, [0, 0]), (2, [0, 0]), (3, [0, 1])])
def test_pools_merge_if_no_more_than_one_car_in_a_hundred_may_join_just_one(barred, regions):
    cars = [Car(size=0)] * 10 + [Car(size=[100, 0])] * barred + [Car()] * (190 - barred)
    assert coarse_classes(fleet_of(cars, [[0], [0]]), AMPLE).region.tolist() == regions


def test_three_pools_that_each_have_their_own_car_stay_apart():
    cars = [Car(size=[100, 0, 0]), Car(size=[0, 100, 0]), Car(size=[0, 0, 100])]
    assert coarse_classes(fleet_of(cars, [[0]] * 3), AMPLE).region.tolist() == [0, 1, 2]


def test_a_pool_that_one_car_may_join_has_that_cars_size_as_its_mean():
    cars = [Car(), Car(size=[100, 0])] + [Car(size=0)] * 198
    problem = fleet_of(cars, [[0], [0]], new_sizes=[0])
    assert coarse_classes(problem, AMPLE).region.tolist() == [0, 0]


def test_pools_in_which_the_same_cars_hold_different_loads_stay_apart():
    problem = fleet_of([Car(size=[100, 104, 100])], [[0]] * 3, new_sizes=[0])
    assert coarse_classes(problem, AMPLE).region.tolist() == [0, 1, 0]


@pytest.mark.parametrize(("most_cells", "regions"), [(AMPLE, [0, 1]), (0, [0, 0])])
def test_a_pool_that_bars_a_new_type_is_merged_only_if_nothing_else_will_do(most_cells, regions):
    problem = fleet_of([Car()] * 200, [[0], [0]], new_sizes=[[100, 0]])
    assert coarse_classes(problem, most_cells).region.tolist() == regions


def test_cars_of_one_size_are_in_one_group_only_if_they_may_join_the_same_pools():
    cars = [Car(), Car(size=[100, 0]), Car(size=[100, 90])]
    assert coarse_classes(fleet_of(cars, [[0], [0]]), AMPLE).group.tolist() == [0, 1, 0]


@pytest.mark.parametrize(("most_cells", "groups"), [(12, [0, 1, 2]), (11, [0, 0, 1])])
def test_the_nearest_sizes_merge_if_the_model_would_have_too_many_cells(most_cells, groups):
    """Three groups in one region for four months are twelve cells."""
    cars = [Car(size=size) for size in (10_000, 10_100, 20_000)]
    assert coarse_classes(fleet_of(cars, [[0] * 4]), most_cells).group.tolist() == groups


@pytest.mark.parametrize(("most_cells", "cohorts"), [(6, [0, 1, 2]), (5, [0, 0, 1])])
@pytest.mark.parametrize(
    "cars",
    [
        [Car(ends=0, size=size) for size in (10_000, 10_100, 20_000)],
        [Car(ends=0, rent=rent) for rent in (700, 707, 1400)],
    ],
    ids=["sizes", "rents"],
)
def test_the_nearest_cars_merge_if_lease_ends_are_over_half_the_cells(cars, most_cells, cohorts):
    assert coarse_classes(fleet_of(cars, [[0]]), most_cells).cohort.tolist() == cohorts


def test_cars_that_should_go_back_first_are_a_cohort_of_their_own():
    problem = fleet_of([Car(priority=priority) for priority in (0, 0.5, 1)], [[0]])
    assert coarse_classes(problem, AMPLE).cohort.tolist() == [0, 1, 1]


@pytest.mark.parametrize(
    "other",
    [
        Car(size=[100, 101]),
        Car(limited=False),
        Car(ends=98),
        Car(rent=701),
        Car(start=1),
        Car(home=1),
        Car(rider=0),
        Car(priority=0.5),
    ],
)
def test_exact_classes_merge_only_cars_that_are_the_same_in_every_way(other):
    classes = exact_classes(fleet_of([Car(), other, Car()], [[0], [0]], limit=1))
    assert classes.exact
    assert (classes.group.tolist(), classes.region.tolist()) == ([0, 1, 0], [0, 1])


def test_a_car_has_its_largest_size_in_a_region_even_if_one_of_the_pools_bars_it():
    classes = coarse_classes(fleet_of([Car(size=[100, 0])] + [Car()] * 199, [[0], [0]]), AMPLE)
    assert classes.car_size[0].tolist() == [100]
