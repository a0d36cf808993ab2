"""The days of history that dwell is counted over, and after which a car is idle."""

from datetime import timedelta

import pytest

import fleet
from tests.fleet.support import COST, DAY_ONE, DETAIL, LEGS, steady


def short_trips(days, cars=10):
    """Return tables with one load a day, and a day for each leg."""
    tables = steady(days, cars=cars).drop(DETAIL, "Cycle Time")
    for leg in LEGS:
        tables.put(DETAIL, leg, 1)
    return tables


@pytest.mark.parametrize(("period", "ranked_days"), [(372, 372), (373, 365)])
def test_a_history_up_to_a_week_over_a_year_is_ranked_whole(tmp_path, period, ranked_days):
    result = fleet.cycles(fleet.load(short_trips(period + 1).csv(tmp_path)))
    assert (result.days, result.ranked_days) == (period, ranked_days)


def test_a_car_is_idle_90_days_after_its_last_load_or_the_start_of_its_lease(tmp_path):
    tables = short_trips(121).set(DETAIL, "Car", 32, "X 11").set(DETAIL, "Car", 33, "X 12")
    tables[COST] += [[f"X {number}", 100_000, "T", 500] for number in (11, 12, 13, 14)]
    tables.put(COST, "Lease Start", [None] * 12 + [DAY_ONE + timedelta(20), None])
    idle = fleet.cycles(fleet.load(tables.csv(tmp_path))).idle_cars
    assert [(car.car, car.days) for car in idle] == [("X 14", 120), ("X 13", 100), ("X 11", 90)]
    assert (idle[-1].last_load, idle[-1].yearly_cost) == (DAY_ONE + timedelta(30), 6000)


def timed_between(first, last):
    """Return 101 days of loads, of which only those from day `first` to `last` have leg times."""
    tables = steady(101, cars=20)
    for leg in LEGS:
        tables.put(DETAIL, leg, [1 if first <= day <= last else None for day in range(101)])
    return tables


@pytest.mark.parametrize(
    ("first", "last", "given_days", "days"),
    [(0, 100, None, 100), (0, 100, 105, 105), (20, 60, 105, 40), (20, 20, None, 100)],
)
def test_the_days_are_the_period_unless_the_trips_cover_only_part_of_it(
    tmp_path, first, last, given_days, days
):
    history = fleet.load(timed_between(first, last).csv(tmp_path), days=given_days)
    assert fleet.cycles(history).days == days


@pytest.mark.parametrize(("customer", "trips", "loads"), [(None, 39, 41), ("B", 20, 21)])
def test_untimed_loads_count_only_between_the_first_trip_and_the_last(
    tmp_path, customer, trips, loads
):
    tables = timed_between(20, 60).put(DETAIL, "Destination", ["B", "C"] * 50 + ["B"])
    for leg in LEGS:
        tables.set(DETAIL, leg, 32, None).set(DETAIL, leg, 33, None)
    result = fleet.cycles(fleet.load(tables.csv(tmp_path)), customer=customer)
    assert (len(result.trips), result.loads) == (trips, loads)


def test_a_trip_with_no_whole_cycle_gets_the_others_mean_for_its_two_missing_legs(tmp_path):
    tables = steady(41, cars=10).put(DETAIL, "Loaded Transit", 2)
    tables.put(DETAIL, "Destination Dwell", 3).set(DETAIL, "Cycle Time", 42, None)
    uses = {use.name: use.days for use in fleet.cycles(fleet.load(tables.csv(tmp_path))).uses}
    assert uses["empty_and_origin"] == 41 * (10 - 2 - 3)
