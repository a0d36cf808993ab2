"""How the possible years differ from each other, and what they keep of the history."""

import numpy as np
import pytest

from fleet.sizing.needs.future.drawing import draw_years
from fleet.sizing.needs.future.from_history import DaySpan, by_chance
from fleet.sizing.needs.work.cycle_sample import CycleSample
from fleet.sizing.needs.work.orders import Orders
from tests.fleet.sizing.needs.histories import WEEKLY, at_random, history, on_days, with_forecast


def spread_of_levels(work):
    """Every trip took as long as every other, so only a year's level makes its cycles differ."""
    cycles = draw_years(work).cycle[:, 0]
    return cycles.std() / cycles.mean()


@pytest.mark.parametrize(("days", "spread"), [(at_random(100), 0.1), (WEEKLY, 0)])
def test_an_exact_forecast_still_allows_for_bunching_unless_orders_keep_a_schedule(
    workload, days, spread
):
    tables = with_forecast(history(on_days(days)), {"GIN": [8] * 12})
    work = workload(tables, forecast_error=0)
    assert spread_of_levels(work) == pytest.approx(spread, abs=0.03)


def test_the_years_of_a_very_lumpy_history_differ_by_a_fifth_at_most(workload):
    work = workload(history(on_days([0, *range(100, 130), 200, *range(260, 275), 364])))
    assert spread_of_levels(work) == pytest.approx(0.2, abs=0.01)


def test_a_year_is_made_of_three_week_blocks_from_within_three_weeks_of_their_dates():
    """There is an order a day, whose cycle is as long as its day's number and so names it."""
    day, zeros = np.arange(364.0), np.zeros(364, int)
    orders = Orders(zeros, day, zeros, zeros, np.full(364, 364), 364, steady=False)
    cycles = CycleSample.of(zeros, day, day, np.zeros(1), 364)
    pace, span = np.ones((20, 365)), DaySpan(100, 200)
    drawn = by_chance(orders, day, cycles, pace, span, np.random.default_rng(0))
    moved_by = drawn.cycle - drawn.day
    assert set(moved_by) == {-21, -14, -7, 0, 7, 14, 21}
    block_starts = np.flatnonzero(np.diff(moved_by)) + 1
    assert np.diff(block_starts).min() == 21
