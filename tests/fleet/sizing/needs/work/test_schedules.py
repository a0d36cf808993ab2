"""Which orders keep a schedule."""

import numpy as np
import pytest

from fleet.sizing.needs.work.schedules import _dispersion, find_schedule, steady_orders
from tests.fleet.sizing.needs.histories import WEEKLY, at_random


def test_a_weekly_load_that_slips_by_a_day_now_and_then_keeps_its_schedule():
    days = np.array(WEEKLY, float)
    days[[3, 11, 30, 34]] += 1
    assert find_schedule(days) is not None


def test_orders_at_random_keep_no_schedule():
    assert find_schedule(np.array(at_random(53), float)) is None


def test_only_whole_patterns_go_on_into_the_next_year():
    mondays_and_thursdays = np.sort(np.array([*WEEKLY, *range(3, 364, 7)], float))
    lane = np.zeros(len(mondays_and_thursdays), int)
    steady = steady_orders(mondays_and_thursdays, lane, 365.0, np.array([False]))
    assert steady.kept.sum() == 104
    assert set(steady.recurs_after) == {364}


@pytest.mark.parametrize(("stray_lanes", "is_steady"), [(3, True), (12, False)])
def test_a_few_stray_loads_leave_a_pool_steady(stray_lanes, is_steady):
    day = np.array([*WEEKLY, *range(100, 100 + stray_lanes)], float)
    lane = np.array([0] * len(WEEKLY) + list(range(1, stray_lanes + 1)))
    assert bool(steady_orders(day, lane, 365.0, np.zeros(13, bool))) == is_steady


def schedule_of(days):
    return find_schedule(np.array(days, float))


def steadily(*days_by_lane, period=365.0, all_year=False):
    day = np.concatenate(days_by_lane).astype(float)
    lane = np.repeat(np.arange(len(days_by_lane)), [len(days) for days in days_by_lane])
    return steady_orders(day, lane, period, np.full(len(days_by_lane), all_year))


def test_three_dates_a_week_apart_are_a_schedule_of_three_weeks():
    assert schedule_of([10, 17, 24]) == (10, 21)


@pytest.mark.parametrize(("length", "schedule"), [(62, (0, 124)), (63, None)])
def test_a_pattern_of_up_to_62_dates_is_a_schedule_once_it_has_come_twice(length, schedule):
    daily_with_two_rushes = [*range(2 * length), *[0, length] * 50]
    assert schedule_of(daily_with_two_rushes) == schedule


@pytest.mark.parametrize(
    ("days", "keeps_one"),
    [
        pytest.param([*range(10), 11, *range(11, 29)], True, id="four weeks"),
        pytest.param([*range(10), 11, *range(11, 28)], False, id="a day less"),
        pytest.param([0, 30, 61, 90, 120, 150, 180], True, id="seven monthly loads"),
        pytest.param([0, 30, 61, 90, 120, 150], False, id="six"),
    ],
)
def test_nearly_even_orders_need_four_weeks_and_seven_dates_to_show_a_schedule(days, keeps_one):
    assert (schedule_of(days) is not None) == keeps_one


@pytest.mark.parametrize("cars_together", [1, 5])
@pytest.mark.parametrize(("span", "stretch"), [(42, 7), (83, 7), (84, 14), (126, 21), (364, 21)])
def test_evenness_is_judged_over_one_to_three_weeks_and_in_whole_batches(
    span, stretch, cars_together
):
    """There is a batch a day, and on one day 3 more. So `stretch` of the stretches hold 3 more."""
    batches = np.ones(span + 1, int)
    batches[span // 2] += 3
    stretches, three_in_a_row = span + 1 - stretch, span + 1 - 3 * stretch
    mean = stretch + 3 * stretch / stretches
    variance = 3**2 * stretch / three_in_a_row
    found = _dispersion(100.0 + np.arange(span + 1), batches * cars_together)
    assert found == pytest.approx(variance / mean)


@pytest.mark.parametrize(("dates", "is_steady"), [([100, 101], True), ([100, 101, 150], False)])
def test_loads_on_two_dates_are_strays_and_on_three_uneven_ones_are_chance(dates, is_steady):
    assert bool(steadily(WEEKLY, dates * 10)) == is_steady


@pytest.mark.parametrize(
    ("scheduled", "strays", "is_steady"),
    [(76, [[150]] * 4, True), (75, [[150]] * 4, False), (75, [[150] * 10] * 3, True)],
)
def test_strays_on_over_three_lanes_may_be_a_twentieth_of_the_orders(scheduled, strays, is_steady):
    assert bool(steadily(4 * np.arange(scheduled), *strays)) == is_steady


@pytest.mark.parametrize(("period", "recurs_after"), [(364.0, 357), (365.0, 365)])
def test_a_schedule_that_paused_for_over_two_gaps_was_a_season(period, recurs_after):
    fifty_one_weeks = range(0, 351, 7)
    assert set(steadily(fifty_one_weeks, period=period).recurs_after) == {recurs_after}


@pytest.mark.parametrize("slip", [0, 1])
@pytest.mark.parametrize(("all_year", "recurs_after"), [(True, 84), (False, 365)])
def test_a_schedule_of_twelve_weeks_goes_on_only_if_that_is_assumed(slip, all_year, recurs_after):
    days = np.arange(280, 364, 7)
    days[5] += slip
    assert set(steadily(days, all_year=all_year).recurs_after) == {recurs_after}


def test_two_lanes_that_share_a_schedule_go_on_all_year_only_if_both_are_assumed_to():
    day = np.arange(280.0, 364, 7)
    lane = np.array([0, 0, 0, 1, 1, 0, 1, 1, 1, 1, 0, 1])
    one = steady_orders(day, lane, 365.0, np.array([True, False]))
    both = steady_orders(day, lane, 365.0, np.array([True, True]))
    assert set(one.recurs_after) == {365}
    assert set(both.recurs_after) == {84}
    assert both.kept.all()


def test_a_late_lane_with_no_exact_pattern_starts_again_after_its_usual_gap():
    """The loads span 78 days, and all but one of their gaps are a week."""
    days = [*range(280, 315, 7), *range(316, 364, 7)]
    assert set(steadily(days, all_year=True).recurs_after) == {78 + 7}
