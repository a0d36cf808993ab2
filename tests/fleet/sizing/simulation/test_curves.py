"""The sizes that a curve has, and the share on time and the cost at each."""

import numpy as np
import pytest

import fleet
from fleet.sizing.needs.queueing import Queue
from fleet.sizing.needs.serving import Draws
from fleet.sizing.simulation.curves import CurvePoint, cost_curve, service_curve
from tests.fleet.sizing.level_work import RENT_A_YEAR, lane, needs_of, tables_of


def rush(*orders_by_run, scored=True):
    """Queue runs whose orders all come at once, so that each car serves just one on time."""
    run = np.repeat(np.arange(len(orders_by_run)), orders_by_run)
    days, cycles, counted = np.zeros(len(run)), np.full(len(run), 10.0), np.full(len(run), scored)
    return Queue(Draws.of(len(orders_by_run), run, days, cycles, counted), grace=0)


def sizes(orders, needed, shipments=100, also=(), priced=False):
    curve = service_curve(rush(orders, orders), shipments, needed, set(also), priced)
    return [point.cars for point in curve]


def test_a_curve_has_every_size_from_just_under_60_percent_on_time_to_100():
    curve = service_curve(rush(20, 20), shipments=100, needed=15, also=set(), priced=False)
    assert [(point.cars, point.service) for point in curve] == [
        (cars, cars / 20) for cars in range(11, 21)
    ]


def test_with_a_price_it_starts_at_70_percent_of_the_cars_needed():
    assert sizes(orders=45, needed=40, priced=True) == list(range(28, 46))


@pytest.mark.parametrize(("orders", "expected"), [(1, [1, 2]), (3, [1, 2, 3, 4])])
def test_a_tiny_pools_curve_starts_at_one_car(orders, expected):
    assert sizes(orders, needed=orders) == expected


def test_with_no_orders_there_is_no_curve():
    assert service_curve(rush(5, 5, scored=False), 100, 5, set(), priced=False) == ()


@pytest.mark.parametrize(
    ("shipments", "orders", "spread"),
    [
        (420_000, 160, range(95, 161, 5)),  # a budget of 12 million allows 14 points of two runs
        (6_000_000, 135, range(80, 136, 5)),  # it would allow one, but there are always 12
    ],
)
def test_a_large_fleet_gets_fewer_points_but_keeps_those_that_matter(shipments, orders, spread):
    found = sizes(orders, needed=122, shipments=shipments, also={0, 7})
    assert found == sorted([7, 121, 122, 123, *spread])


def test_runs_of_different_lengths_that_are_all_on_time_leave_no_doubt():
    last = service_curve(rush(10, 20, 10, 20), 100, 19, set(), priced=False)[-1]
    assert last == CurvePoint(20, service=1, low=1, high=1)


def test_an_interval_is_that_of_a_ratio_and_never_passes_100_percent():
    """Nine runs are 10/11 of an order over the share, and one 90/11 under: an error of 10/121."""
    curve = service_curve(rush(*[10] * 9, 20), 100, 11, set(), priced=False)
    (point,) = (point for point in curve if point.cars == 10)
    assert (point.service, point.high) == (100 / 110, 1)
    assert point.low == pytest.approx(100 / 110 - 2.262 * 10 / 121, abs=1e-4)


def test_each_size_costs_its_rent_and_the_price_of_the_loads_that_it_misses(tmp_path):
    """Ten cars carry 365 loads a year, so each that is lacking misses 36.5, at 1,000 each."""
    history = fleet.load(tables_of(lane()).csv(tmp_path))
    needs = needs_of(history, shortage_cost=1000, future="history")
    costs = cost_curve(needs.pools, [[CurvePoint(10, 1, 1, 1)]])
    assert [point.cars for point in costs] == [7, 8, 9, 10, 11, 12, 13]
    assert [point.rent for point in costs] == [cars * RENT_A_YEAR for cars in range(7, 14)]
    shortages = [point.shortage for point in costs]
    assert shortages == pytest.approx([109_500, 73_000, 36_500, 0, 0, 0, 0])
    assert costs[2].total == pytest.approx(9 * RENT_A_YEAR + 36_500)
