"""The tuned numbers that the possible years and the doubts rest on have their stated effect."""

import numpy as np
import pytest

from fleet.sizing.needs.future import level
from fleet.sizing.needs.work.cycle_sample import CycleSample
from fleet.sizing.needs.work.fleet_now import fleet_now
from fleet.sizing.needs.work.hidden_wait import hidden_wait
from fleet.sizing.needs.work.orders import Orders
from fleet.sizing.needs.work.schedules import find_schedule
from tests.fleet.sizing.needs.histories import Load, history, on_days

DAYS = np.arange(365)


def orders_of(daily):
    day = np.repeat(DAYS, daily).astype(float)
    zeros = np.zeros(len(day), int)
    return Orders(zeros, day, zeros, zeros, np.full(len(day), 365), 365, steady=False)


def test_the_margin_for_orders_that_leave_nothing_to_chance_is_five_and_a_half_percent():
    assert level.order_deviation(orders_of(2), with_margin=True) == pytest.approx(0.055)


def test_a_ten_week_swing_of_a_tenth_makes_the_level_unsure_by_about_as_much():
    """Months then vary by 14.5 squared swings a day. Five such errors of 365 days are one swing."""
    daily = np.rint(100 + 10 * np.sin(2 * np.pi * DAYS / 70)).astype(int)
    assert level.order_deviation(orders_of(daily), False) == pytest.approx(0.1, rel=0.1)


def test_months_of_slow_and_quick_trips_count_for_three_fifths_more_than_their_spread():
    lengths = np.where(DAYS // 30.5 % 2, 102.0, 98.0)
    cycles = CycleSample.of(np.zeros(365, int), DAYS, lengths, np.zeros(1), 365)
    assert level.cycle_deviation(cycles, False) == pytest.approx(1.6 * 0.02, rel=0.1)


def test_one_years_own_estimate_weighs_as_two_changes_between_years():
    widened = level.widened_by_earlier_years(0.01, np.array([0.05]))
    assert widened == pytest.approx(0.03)  # the root mean square of 1, 1 and 5 is 3


@pytest.mark.parametrize(("dropped", "is_a_schedule"), [(0.06, True), (0.15, False)])
def test_orders_keep_a_schedule_if_they_vary_a_tenth_as_much_as_chance(dropped, is_a_schedule):
    """Each of five loads a day may be dropped. Their variance over their mean is that chance."""
    daily = np.random.default_rng(0).binomial(5, 1 - dropped, 3000)
    assert bool(find_schedule(np.repeat(np.arange(3000.0), daily))) == is_a_schedule


@pytest.mark.parametrize(("days_silent", "cars"), [(45, 2), (46, 1)])
def test_an_unlisted_car_has_gone_after_a_trip_and_a_half(load, days_silent, cars):
    loads = [*on_days([0, 30, 60, 90], car="X 1"), Load(90 - days_silent, car="Y 1")]
    assert fleet_now(load(history(loads, listed=["X 1"])), None).here.sum() == cars


@pytest.mark.parametrize(("gap", "hides_in"), [(31, "dwell"), (32, None)])
def test_cycles_of_30_days_hold_the_wait_if_they_are_within_a_twentieth_of_the_gaps(
    workload, gap, hides_in
):
    work = workload(history(on_days(range(0, 150, gap), car="X 1")))
    assert hidden_wait(work.baseline, work.pool, work.dwell) == hides_in
