"""Which orders keep a schedule."""

import numpy as np
import pytest

from fleet.sizing.needs.work.schedules import find_schedule, steady_orders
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
