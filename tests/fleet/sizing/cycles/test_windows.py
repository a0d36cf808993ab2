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
