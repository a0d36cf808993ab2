"""The figures that explain a count of cars, such as the curves and the worst month."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

import fleet
from fleet.model import no_progress
from fleet.options.option import choose
from fleet.options.sizing import TIMING
from fleet.sizing.needs.needs import find_needs
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.simulation import curves
from fleet.sizing.simulation.simulate import MonthNeed, describe_needs
from fleet.sizing.simulation.worst_month import worst_month
from tests.fleet.support import steady


@pytest.fixture(scope="module")
def needs(tmp_path_factory):
    """Simulate 60 days of one load a day, on a cycle of 10 days, for 10 cars and 5 in reserve."""
    history = fleet.load(steady(60, cars=10).csv(tmp_path_factory.mktemp("figures")))
    choices = choose(TIMING, {"service": 0.96, "grace": 0, "reserve": 0.5}, {})
    return find_needs(history, Scenario.chosen(choices), no_progress)


@pytest.fixture(scope="module")
def result(needs):
    return describe_needs(needs, {}, needs.evidence(no_progress, levers=False), no_progress)


def test_a_short_history_is_reported_with_its_own_orders(result):
    assert (result.pools[0].orders, result.pools[0].peak) == (60, 10)


def test_the_trade_off_gives_each_size_the_highest_level_that_it_reaches(result):
    assert result.trade_off == ((15, 0.999),)


@pytest.mark.parametrize(
    ("cars_by_month", "standby", "month"),
    [
        ([12, 10, 11] + [10] * 9, 0, "month 3"),
        ([12, 10, 11] + [10] * 9, 1, "month 1"),
        ([10, 12] + [10] * 10, 0, None),
        ([12] + [10] * 10 + [11], 0, None),
    ],
)
def test_the_count_lasts_from_the_month_after_the_last_that_needs_more(
    result, cars_by_month, standby, month
):
    months = [MonthNeed(f"month {number}", 30, cars) for number, cars in enumerate(cars_by_month)]
    changed = replace(result, cars_needed=10, months=tuple(months), standby=standby)
    assert changed.lasts_from == month


def test_the_worst_month_has_the_reserve_set_aside(needs, result):
    worst = worst_month(needs, np.array([[15] * 11 + [10]]))
    assert worst.month == result.months[11].month
    assert worst.service < 0.7


def test_a_points_interval_is_students_t_on_the_runs():
    on_time = np.array([80, 100] * 5)  # a standard error of 10 / 3 orders in 100
    queue = SimpleNamespace(
        runs=10, scored=np.full(10, 100), share=lambda cars: 0.9, on_time=lambda cars: on_time
    )
    point = curves._point(queue, 7)
    assert (point.low, point.high) == pytest.approx((0.9 - 2.262 / 30, 0.9 + 2.262 / 30), abs=1e-4)
