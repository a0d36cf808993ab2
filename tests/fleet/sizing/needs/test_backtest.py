"""The back-test, on a load every ten days with a cycle of thirty, which takes three cars."""

from dataclasses import replace
from datetime import timedelta

import pytest

from fleet.sizing.needs.backtest import Backtest, _pools_at_split, backtest
from fleet.sizing.needs.work.orders import last_year
from tests.fleet.sizing.needs.histories import Load, history, on_days
from tests.fleet.sizing.needs.on_paper import models
from tests.fleet.support import DAY_ONE


def replayed(load, loads, **options):
    model = models(load(history(loads)), **options)[0]
    return backtest(model.baseline, model.scenario)


@pytest.mark.parametrize(("reserve", "cars"), [(0, 3), (0.5, 5)])
def test_the_last_12_months_are_replayed_with_the_cars_that_the_year_before_took(
    load, reserve, cars
):
    """The schedule's 37 loads are on time, and three more on the last day are not."""
    loads = on_days([*range(0, 801, 10), 800, 800, 800])
    assert replayed(load, loads, reserve=reserve) == Backtest(
        DAY_ONE + timedelta(436), cars, 37 / 40
    )


def test_cars_that_left_before_the_split_are_still_out_after_it(load):
    """The order on the split's own day waits four days, for the car that left on day 410."""
    assert replayed(load, on_days([*range(0, 431, 10), 436, 800])).service == 1 / 2


@pytest.mark.parametrize(("last_day", "split"), [(545, None), (546, DAY_ONE + timedelta(365))])
def test_it_takes_18_months_of_which_12_size_the_fleet(load, last_day, split):
    result = replayed(load, on_days([*range(0, 400, 10), last_day]))
    assert (result and result.split) == split


def test_with_no_service_level_there_is_nothing_to_test(load):
    assert replayed(load, on_days(range(0, 551, 10)), service=0) is None


def test_cycles_that_hide_a_wait_are_not_replayed(load):
    loads = [Load(day, car=f"X {day % 30}") for day in range(0, 551, 10)]
    assert replayed(load, loads) is None


def test_a_car_was_in_the_pool_of_its_last_load_in_the_180_days_before_the_split(load):
    trips = {
        "GONE 1": [(0, "A"), (220, "A")],
        "IDLE 1": [(221, "A")],
        "LATE 1": [(400, "A")],
        "MOVED 1": [(250, "A"), (300, "C"), (450, "A")],
        "MOVED 2": [(250, "C"), (300, "A")],
    }
    loads = [Load(day, car=car, origin=origin) for car in trips for day, origin in trips[car]]
    fleet = load(history(loads))
    baseline = replace(models(fleet)[0].baseline, window=last_year(fleet, until=400))
    pools = _pools_at_split(baseline, baseline.pools)
    cars = {pool.name: {fleet.cars[car].name for car in pool.cars} for pool in pools}
    assert cars == {"A": {"IDLE 1", "MOVED 2"}, "C": {"MOVED 1"}}
