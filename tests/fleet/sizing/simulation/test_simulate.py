"""The figures of a simulation, on fleets whose work is level."""

from dataclasses import replace
from datetime import date
from types import SimpleNamespace

import numpy as np
import pytest

import fleet
from fleet.model import no_progress
from fleet.sizing.simulation.curves import CurvePoint
from fleet.sizing.simulation.simulate import MonthNeed, _in_doubt, _trade_off, describe_needs
from fleet.sizing.simulation.worst_month import WorstMonth, worst_month
from tests.fleet.sizing.level_work import RENT_A_YEAR, forecast, lane, needs_of, tables_of
from tests.fleet.support import COST


def described(needs, progress=no_progress):
    return describe_needs(needs, {}, needs.evidence(no_progress, levers=False), progress)


@pytest.fixture(scope="module")
def two_plants(tmp_path_factory):
    """Read plant A, which needs 10 cars and has 12, and C, which needs 20. One car is on order."""
    tables = tables_of(lane(cars=12), lane("C - D", cars=24, per_day=2))
    tables[COST].append(["NEWX 1", 100_000, "T", 700])
    tables.put(COST, "Lease Start", [None] * 36 + [date(2024, 6, 1)])
    return fleet.load(tables.csv(tmp_path_factory.mktemp("two_plants")))


@pytest.fixture(scope="module")
def result(two_plants):
    return described(needs_of(two_plants))


def test_the_fleets_figures_are_the_sums_of_its_pools(result):
    assert [(pool.orders, pool.cars_needed) for pool in result.pools] == [(60, 10), (120, 20)]
    assert (result.cars_low, result.cars_needed, result.cars_high) == (30, 30, 30)
    assert (result.cars_now, result.cars_on_order, result.in_doubt) == (36, 1, False)


def test_the_year_ahead_has_twelve_months_and_a_count_of_cars_out_for_each_day(result):
    assert result.months[:2] == (MonthNeed("2024-03", 93, 30), MonthNeed("2024-04", 90, 30))
    assert result.months[-1] == MonthNeed("2025-02", 84, 30)
    assert result.cars_in_use == (30,) * 365


def test_a_replay_is_as_long_as_the_history(two_plants):
    tasks = []
    result = described(needs_of(two_plants, future="history"), lambda *task: tasks.append(task))
    assert [pool.orders for pool in result.pools] == [60, 120]
    assert result.cars_in_use == (30,) * 60
    assert tasks[-2:] == [("Drawing curves", 0, 2), ("Drawing curves", 1, 2)]


def test_a_closed_pool_needs_no_car_at_any_level(two_plants):
    result = described(needs_of(two_plants, close_lane=["C - D"]))
    assert [(pool.peak, pool.cars_needed) for pool in result.pools] == [(10, 10), (0, 0)]
    assert result.trade_off == ((10, 0.999),)


def test_the_share_on_time_weighs_each_pool_by_its_orders(tmp_path):
    """Plant C has half the cars that its work takes, and so ships half of its loads."""
    tables = tables_of(lane(), lane("C - D", cars=10, per_day=2))
    needs = needs_of(fleet.load(tables.csv(tmp_path)), shortage_cost=1000, future="history")
    result = described(needs)
    assert [pool.service_now for pool in result.pools] == [1, 0.5]
    assert result.service_now == pytest.approx((60 + 60) / 180)


def test_the_yardsticks_are_the_mean_day_the_busiest_quarter_and_the_peak(tmp_path):
    """A load a day, and two in one quarter, each hold a car for a little over ten days."""
    days = [*range(371), *range(100, 191)]
    history = fleet.load(tables_of(lane(cars=30, legs=(1, 2, 5.01, 2), days=days)).csv(tmp_path))
    result = described(needs_of(history, future="history"))
    (pool,) = result.pools
    assert (pool.level_minimum, pool.busiest_quarter, pool.peak) == (13, 21, 22)
    assert (result.cars_in_use[50], result.cars_in_use[150]) == (11, 22)


def test_missed_loads_are_scaled_to_a_year_and_given_to_a_tenth(tmp_path):
    """No car is worth its rent for the one extra load in 60 days: 6.08 a year."""
    history = fleet.load(tables_of(lane(cars=11, days=[*range(60), 30])).csv(tmp_path))
    result = described(needs_of(history, shortage_cost=1000, future="history"))
    assert (result.cars_needed, result.missed_loads) == (10, 6.1)


def test_a_history_of_a_little_over_a_year_is_reported_with_a_years_orders(tmp_path):
    history = fleet.load(tables_of(lane(cars=12, days=range(366))).csv(tmp_path))
    assert described(needs_of(history)).pools[0].orders == 365


@pytest.fixture(scope="module")
def forecast_needs(tmp_path_factory):
    """Size for a forecast with no loads in March, almost none in April, and then two a day."""
    tables = tables_of(lane())
    tables["Forecast"] = forecast([0, 0.025] + [2] * 10)
    return needs_of(fleet.load(tables.csv(tmp_path_factory.mktemp("forecast"))), service=0)


def test_a_forecasts_orders_are_those_of_its_whole_year_to_a_tenth_of_a_load(forecast_needs):
    result = described(forecast_needs)
    assert [month.loads for month in result.months[:3]] == [0, 0.8, 62]
    assert result.pools[0].orders == pytest.approx(2 * 304, rel=0.05)


@pytest.mark.parametrize(("number", "month"), [(1, "2024-04"), (5, "2024-08")])
def test_the_worst_month_is_one_of_the_first_year_that_has_orders(forecast_needs, number, month):
    cars = np.full((1, 24), 100)
    cars[0, [0, number, 12]] = 0
    assert worst_month(forecast_needs, cars) == WorstMonth(month, 0)


def test_a_shorter_dwell_and_full_loads_are_each_tried_alone_and_together(tmp_path, few_runs):
    """Half-full cars spend 4 days on the way, and 8 at each end: or 6, or 3."""
    tables = tables_of(lane(cars=25, legs=(8, 2, 8, 2), litres=50_000))
    result = fleet.simulate(fleet.load(tables.csv(tmp_path)), service=0, loading_days=8)
    assert [(each.basis, each.full_loads, each.cars_needed) for each in result.alternatives] == [
        ("actual", False, 20),
        ("actual", True, 10),
        ("recommended", False, 16),
        ("recommended", True, 8),
        ("optimal", False, 10),
        ("optimal", True, 5),
    ]
    assert result.alternatives[-1].yearly_cost == 5 * RENT_A_YEAR


@pytest.mark.parametrize(
    ("options", "month"), [({}, "month 1"), ({"each_month": True}, None), ({"service": 0}, None)]
)
def test_the_count_lasts_from_a_month_only_if_the_first_year_is_sized_whole(result, options, month):
    cars_by_month = [35] + [30] * 11 + [40]
    months = [MonthNeed(f"month {number}", 90, cars) for number, cars in enumerate(cars_by_month)]
    changed = replace(result, months=tuple(months), scenario=replace(result.scenario, **options))
    assert changed.lasts_from == month


def test_the_trade_off_has_the_first_size_to_reach_each_level_from_60_percent(result):
    shares = {5: 0.55, 6: 0.61, 7: 0.64, 8: 0.91, 9: 1}
    curve = tuple(CurvePoint(cars, share, share, share) for cars, share in shares.items())
    pools = [replace(result.pools[0], curve=curve)]
    trade_off = _trade_off(pools, replace(result.scenario, service=0.63))
    assert trade_off == ((6, 0.6), (7, 0.63), (8, 0.9), (9, 0.999))


def pool_between(low, high):
    ends = SimpleNamespace(has_no_low_end=low is None, low_by_doubts=low or 0, high_by_doubts=high)
    return SimpleNamespace(range=ends)


@pytest.mark.parametrize(
    ("other_pool", "in_doubt"), [((48, 50), False), ((46, 50), True), ((None, 1), True)]
)
def test_a_count_is_in_doubt_with_no_low_end_or_one_over_3_percent_lower(other_pool, in_doubt):
    assert _in_doubt([pool_between(50, 50), pool_between(*other_pool)]) == in_doubt
