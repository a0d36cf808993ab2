"""How far next year's level is taken to be from that of the last 12 months."""

import math

import numpy as np
import pytest

from fleet.sizing.needs.future import level
from fleet.sizing.needs.work.cycle_sample import CycleSample
from fleet.sizing.needs.work.orders import Orders

DAYS = np.arange(365)


def orders_at(daily_rate):
    day = np.repeat(DAYS, np.random.default_rng(0).poisson(daily_rate, 365)).astype(float)
    zeros = np.zeros(len(day), int)
    return Orders(zeros, day, zeros, zeros, np.full(len(day), 365), 365, steady=False)


def daily_cycles(lengths):
    return CycleSample.of(np.zeros(365, int), DAYS, lengths, np.zeros(1), 365)


def test_orders_at_random_are_unsure_by_a_little_under_their_standard_error():
    orders = orders_at(2)
    standard_error = 1 / math.sqrt(len(orders.day))
    deviation = level.order_deviation(orders, with_margin=False)
    assert deviation == pytest.approx(0.8 * standard_error, rel=0.15)


def test_even_a_great_many_orders_leave_a_margin_for_a_year_that_differs():
    assert level.order_deviation(orders_at(100), with_margin=True) > 0.05


def test_lumpy_months_make_the_level_far_less_sure():
    lumpy = orders_at(np.where(DAYS // 35 % 2, 2.5, 1.5))
    assert level.order_deviation(lumpy, False) > 3 * level.order_deviation(orders_at(2), False)


def test_cycles_get_a_margin_unless_they_never_vary():
    assert level.cycle_deviation(daily_cycles(np.full(365, 30.0)), with_margin=True) == 0
    varied = daily_cycles(np.where(DAYS % 2, 20.0, 40.0))
    assert 0.03 < level.cycle_deviation(varied, with_margin=True) < 0.05


def test_slow_months_count_for_more_than_as_many_slow_trips():
    slow_trips = daily_cycles(np.where(DAYS % 4, 30.0, 32.0))
    slow_months = daily_cycles(np.where(DAYS > 91, 30.0, 32.0))
    assert level.cycle_deviation(slow_months, False) > 10 * level.cycle_deviation(slow_trips, False)


def test_a_hard_winter_is_a_season_and_adds_little():
    assert level.cycle_deviation(daily_cycles(np.where(DAYS > 91, 30.0, 45.0)), False) < 0.07


def test_a_business_that_doubled_widens_the_margin_no_more_than_one_that_grew_a_fifth():
    doubled = level.widened_by_earlier_years(0.05, np.log([2]))
    assert doubled == level.widened_by_earlier_years(0.05, np.log([1.2]))


def test_one_change_between_years_widens_the_margin_only_part_of_the_way():
    assert 0.06 < level.widened_by_earlier_years(0.05, np.array([0.12])) < 0.09
    assert level.widened_by_earlier_years(0.05, np.array([0.01])) == 0.05
