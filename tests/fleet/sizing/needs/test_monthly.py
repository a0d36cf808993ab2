"""Sizing month by month, in a calendar whose months have ten days."""

import heapq
import math
import random
from fractions import Fraction

import numpy as np
import pytest

from fleet.sizing.needs.monthly import monthly_cars, serve_months
from fleet.sizing.needs.queueing import Queue
from fleet.sizing.needs.tuning import TICKS
from tests.fleet.sizing.needs.on_paper import drawn

EDGES = np.array([0, 10, 20, 30]) * TICKS


def sized(*runs, service=1, grace=0, most=math.inf):
    queue = Queue(drawn(*runs), grace * TICKS)
    return monthly_cars(queue, EDGES, Fraction(service), np.full(3, most))


@pytest.mark.parametrize(("service", "cars"), [(1, [6, 0, 3]), ("2/3", [4, 0, 2]), (0, [1, 0, 1])])
def test_each_month_has_the_cars_for_its_share_of_its_own_rush(service, cars):
    assert sized([(1, 1)] * 6 + [(21, 1)] * 3, service=service).cars.tolist() == cars


def test_a_months_figures_are_means_of_the_runs():
    months = sized([(1, 2)] * 4 + [(18, 4)], [(1, 2)] * 2, most=3)
    assert months.cars.tolist() == [3, 1, 1]
    assert months.orders.tolist() == [3, 0.5, 0]
    assert months.on_time.tolist() == [2.5, 0.5, 0]
    assert months.out == pytest.approx([0.6, 0.1, 0.1])


def test_a_month_has_at_least_the_cars_that_are_out_on_its_mean_day():
    assert sized([(0, 10)] * 4, service="1/4").cars.tolist() == [4, 0, 0]


def test_with_no_service_level_even_a_trip_of_hours_takes_a_car():
    assert sized([(1.2, 0.1)], service=0).cars.tolist() == [1, 0, 0]


def test_a_car_that_is_out_when_a_month_starts_is_no_use_to_its_orders():
    assert sized([(-1, 3), (1, 1), (9, 3), (11, 1), (12, 1)]).cars.tolist() == [2, 2, 0]


def test_the_cars_that_are_still_out_in_the_median_run_cannot_go_yet():
    runs = [[(-1, 2)] * cars for cars in range(7)]
    assert sized(*runs).cars.tolist() == [3, 0, 0]


@pytest.mark.parametrize(("service", "grace", "cars"), [("3/4", 1, 4), ("3/4", 2, 3), (0, 1, 3)])
def test_cars_that_are_back_after_the_grace_are_counted_in_the_run_at_the_service_level(
    service, grace, cars
):
    """The five runs have 1 to 5 cars out until day 2. Three quarters of the way up, that is 4."""
    runs = [[(-1, 3)] * out + [(5, 1)] for out in range(1, 6)]
    assert sized(*runs, service=service, grace=grace).cars[0] == cars


@pytest.mark.parametrize(
    ("most", "cars", "on_time"), [(math.inf, 3, 6), (20, 3, 6), (2, 2, 4), (1, 1, 2), (0, 0, 0)]
)
def test_a_car_serves_two_orders_within_the_grace_and_no_month_exceeds_its_cap(most, cars, on_time):
    months = sized([(0, 1)] * 6, grace=1, most=most)
    assert (months.cars[0], months.on_time[0]) == (cars, on_time)


def test_a_month_with_a_roomy_cap_gets_only_what_its_service_level_takes():
    assert sized([(0, 1)] * 8, service="3/4", grace=1, most=3).cars[0] == 3
    assert sized([(0, 1)] * 8, service="3/4", grace=1, most=9).cars[0] == 3


def on_time_one_by_one(orders, sizes, grace):
    """Return each month's orders on time. A fleet that shrinks lets go the cars back first."""
    free = [day + days for day, days in orders if day < 0]
    by_month = []
    for start, cars in zip((0, 10, 20), sizes, strict=True):
        free = sorted(free + [start] * cars)[-cars:]
        by_month.append(0)
        for day, days in orders:
            if start <= day < start + 10:
                leaves = max(day, free[0])
                heapq.heapreplace(free, leaves + days)
                by_month[-1] += leaves <= day + grace
    return by_month


@pytest.mark.parametrize("seed", range(12))
def test_a_fleet_that_changes_size_agrees_with_serving_one_by_one(seed):
    chance = random.Random(seed)
    runs = [
        sorted((chance.randrange(-8, 30), chance.randint(1, 9)) for _ in range(orders))
        for orders in (40, 50)
    ]
    sizes, grace = [chance.randint(2, 9) for _ in range(3)], seed % 4
    months = serve_months(Queue(drawn(*runs), grace * TICKS), EDGES, np.array(sizes))
    by_run = [on_time_one_by_one(orders, sizes, grace) for orders in runs]
    assert months.on_time.tolist() == np.mean(by_run, axis=0).tolist()


def test_a_month_with_no_cars_ships_nothing_on_time():
    queue = Queue(drawn([(1, 1), (11, 1)], [(1, 1)]), grace=0)
    months = serve_months(queue, EDGES, np.array([0, 1, 1]))
    assert (months.orders.tolist(), months.on_time.tolist()) == ([1, 0.5, 0], [0, 0.5, 0])
