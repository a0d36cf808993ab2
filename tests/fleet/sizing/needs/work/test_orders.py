"""Which orders stand for next year's, and over how many days they were placed."""

from datetime import timedelta
from math import nan

import numpy as np
import pytest

from fleet.sizing.needs.work import orders
from fleet.sizing.needs.work.orders import Window
from tests.fleet.sizing.needs.histories import WEEKLY, history, on_days
from tests.fleet.sizing.needs.work.on_paper import Trip, car, fleet_of, trips, workload_of
from tests.fleet.support import DAY_ONE, DETAIL


@pytest.mark.parametrize(("first_wait", "last_wait", "more_days"), [(5, 25, -20), (25, 5, 20)])
def test_a_backlog_that_grew_means_faster_orders(workload, first_wait, last_wait, more_days):
    waits = [first_wait] * 26 + [last_wait] * 27
    ordered = [DAY_ONE + timedelta(day - wait) for day, wait in zip(WEEKLY, waits, strict=True)]
    work = workload(history(on_days(WEEKLY)).put(DETAIL, "Order Date", ordered))
    assert work.orders.period == work.window.period + more_days


def with_pool(loads, cars=()):
    fleet = fleet_of(loads, cars)
    return fleet, workload_of(fleet).pool


def of_first_year(loads, closed=(False, False), all_year=(False, False)):
    year = Window(0, 365, 365)
    return orders.recent_orders(*with_pool(loads), year, np.array(closed), np.array(all_year))


def in_full_loads(loads, cars=()):
    fleet, pool = with_pool(loads, cars)
    return orders.in_full_loads(fleet, pool, orders.every_order(fleet, pool))


@pytest.mark.parametrize(
    ("days", "window"),
    [
        pytest.param(range(0, 99, 7), (0, 99, 105), id="fifteen weeks"),
        pytest.param(range(372), (0, 372, 372), id="a year and a week"),
        pytest.param(range(373), (8, 373, 365), id="a day more"),
    ],
)
def test_a_history_of_up_to_a_year_and_a_week_is_taken_whole(days, window):
    assert orders.last_year(fleet_of(trips(days))) == window


def test_a_history_with_no_dates_is_taken_whole():
    assert orders.last_year(fleet_of(trips([nan, nan]), days=500)) == (0, 500, 500)


def test_undated_loads_are_spread_over_the_whole_history_even_for_an_earlier_window():
    fleet, pool = with_pool(trips([0, 98, nan, nan]))
    assert orders.ship_days(fleet, pool, Window(0, 50, 50)).tolist() == [0, 98, 0, 99 // 2]


@pytest.mark.parametrize(
    ("known", "filled"),
    [([1, 2, 9, nan, nan, nan], [1, 2, 9, 2, 2, 2]), ([1, 2, nan, nan, nan], [nan] * 5)],
)
def test_order_dates_count_if_half_the_loads_have_one_and_the_rest_get_the_median(known, filled):
    loads = [Trip(day, waited=wait) for day, wait in enumerate(known)]
    assert orders.waits(*with_pool(loads)) == pytest.approx(filled, nan_ok=True)


def test_only_the_windows_loads_on_open_lanes_are_orders():
    loads = trips([0, 1, 364, 365]) + trips([5, 400], lane="A - C")
    assert of_first_year(loads, closed=(False, True)).day.tolist() == [0, 1, 364]


@pytest.mark.parametrize(("days", "steady"), [(range(0, 364, 7), True), ([0, 1, 3, 200], False)])
def test_orders_are_steady_if_they_keep_a_schedule(days, steady):
    assert of_first_year(trips(days)).steady == steady


def test_a_lane_that_opened_100_days_ago_is_copied_back_through_the_year():
    loads = trips([2, 3, 364]) + trips([265, 270, 300], lane="A - C")
    found = of_first_year(loads, all_year=(False, True))
    assert found.day[found.lane == 0].tolist() == [2, 3, 364]
    assert sorted(found.day[found.lane == 1]) == [0, 65, 70, 100, 165, 170, 200, 265, 270, 300]


@pytest.mark.parametrize(
    ("wait_by_day", "period"),
    [
        pytest.param({29: 5, 30: 15, 40: 15, 364: 25}, 345, id="only 30 days at each end count"),
        pytest.param({30: 5, 364: 25}, 365, id="no load at the start"),
        pytest.param({0: 5, 334: 25}, 365, id="no load at the end"),
        pytest.param({0: 5, 364: 300}, 182.5, id="half the year at least"),
    ],
)
def test_the_backlogs_growth_is_measured_between_the_first_month_and_the_last(wait_by_day, period):
    loads = [Trip(day, waited=wait) for day, wait in wait_by_day.items()]
    assert of_first_year(loads).period == period


def test_a_replay_has_every_order_on_its_order_date_and_keeps_no_schedule():
    found = orders.every_order(*with_pool(trips([0, 300, 600, nan], waited=4)))
    assert found.day == pytest.approx([-4, 296, 596, nan], nan_ok=True)
    assert not found.steady


@pytest.mark.parametrize(
    ("litres", "days"),
    [([50, 50, 50, 50], [0, 2]), ([250, 50, 1], [0, 0, 0, 2]), ([0, 0], [0, 1])],
)
def test_a_full_car_is_ordered_whenever_the_volume_so_far_starts_one(litres, days):
    loads = [Trip(day, litres=volume) for day, volume in enumerate(litres)]
    assert in_full_loads(loads).day.tolist() == days


def test_a_full_load_is_the_mean_of_the_cars_that_ran_however_often_each_did():
    loads = [
        Trip(0, litres=100),
        Trip(1, litres=100),
        Trip(2, litres=1),
        Trip(3, car="X 2", litres=1),
    ]
    found = in_full_loads(loads, [car("X 2", capacity=101)])
    assert found.litres.tolist() == [100.5] * 3
    assert found.day.tolist() == [0, 1, 3]


def test_the_year_before_a_given_day_ends_on_that_day():
    assert orders.last_year(fleet_of(trips([0, 900])), until=500) == (135, 500, 365)


@pytest.mark.parametrize("late_day", [2, 362])
def test_one_very_late_order_at_either_end_of_the_year_is_no_backlog(late_day):
    loads = [*trips([0, 1, 363, 364], waited=5), Trip(late_day, waited=65)]
    assert of_first_year(loads).period == 365


def test_a_load_of_no_volume_starts_no_full_car_among_others_that_have_some():
    loads = [Trip(0, litres=50), Trip(1, litres=0), Trip(2, litres=50)]
    assert in_full_loads(loads).day.tolist() == [0]


def test_cars_of_unknown_capacity_keep_their_loads_as_they_were():
    found = in_full_loads(trips([0, 1], litres=50), [car("X 1", capacity=0)])
    assert found.litres.tolist() == [50, 50]
