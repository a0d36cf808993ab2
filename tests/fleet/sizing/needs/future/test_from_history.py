"""How years are pieced together from the history's weeks, or go on with its schedule."""

import numpy as np
import pytest

from fleet.sizing.needs.future.from_history import DaySpan, by_chance, on_schedule
from tests.fleet.sizing.needs.work.on_paper import cycles_of, orders_on

SPAN = DaySpan(79, 465)  # its year starts on day 100


def from_daily_orders(period, pace, span):
    """Draw from an order a day, whose cycle is as long as its day's number and so names it."""
    orders = orders_on(range(period), period)
    return by_chance(orders, orders.day, cycles_of([1]), pace, span, np.random.default_rng(0))


def scheduled(days, every, growth, span=SPAN, runs=1):
    orders, cycles = orders_on(days, every, steady=True), cycles_of(range(1, 17))
    return on_schedule(orders, cycles, growth, runs, span, np.random.default_rng(0))


def every(gap, span=SPAN):
    """Return the span's days that are a whole number of gaps from the year's start."""
    days = [100 + gap * count for count in range(-400, 400)]
    return [day for day in days if span.first <= day < span.end]


def test_a_span_holds_its_first_day_and_not_its_end():
    assert SPAN.holds(np.array([78, 79, 464, 465])).tolist() == [False, True, True, False]


@pytest.mark.parametrize("period", [7, 364])
@pytest.mark.parametrize("pace", [1, 2, 4])
def test_blocks_fill_the_span_with_no_gap_or_overlap_at_any_pace(period, pace):
    span, runs = DaySpan(100, 200), 200
    drawn = from_daily_orders(period, np.full((runs, 365), pace), span)
    days = drawn.day[span.holds(drawn.day)]
    assert np.array_equal(days, np.tile(np.arange(100, 200, 1 / pace), runs))


@pytest.mark.parametrize(("period", "block_days"), [(126, 21), (125, 7)])
def test_a_history_of_under_eighteen_weeks_is_drawn_by_the_week(period, block_days):
    drawn = from_daily_orders(period, np.ones((1, 365)), DaySpan(0, 2000))
    joins = np.flatnonzero(np.diff(drawn.cycle) % period != 1)
    assert np.gcd.reduce(np.diff(joins)) == block_days


def test_a_block_takes_the_pace_of_its_middle_day():
    """The pace doubles on day 150, which shows as orders at midday."""
    pace = np.tile(np.where(np.arange(365) < 150, 1, 2), (400, 1))
    drawn = from_daily_orders(364, pace, DaySpan(130, 180))
    at_midday = drawn.day % 1 > 0
    _, first_of_run = np.unique(drawn.run[at_midday], return_index=True)
    assert set(drawn.day[at_midday][first_of_run] - 0.5) == set(range(140, 161))


def test_an_order_with_no_cycle_draws_one_from_ten_days_around_its_date_in_the_history():
    year = np.arange(365)
    cycles, unseen, pace = cycles_of(year, days=year), np.array([np.nan]), np.ones((500, 365))
    drawn = by_chance(orders_on([180]), unseen, cycles, pace, SPAN, np.random.default_rng(0))
    assert set(drawn.cycle) == set(range(170, 190))


@pytest.mark.parametrize("ordered_on", [-300, 4, 404])
@pytest.mark.parametrize(("growth", "gap"), [(0, 8), (1, 4), (0.25, 6.4), (-0.5, 16)])
def test_growth_makes_the_same_batches_come_more_often_from_the_years_start(
    ordered_on, growth, gap
):
    drawn = scheduled([ordered_on] * 3, 8, growth)
    assert np.sort(drawn.day) == pytest.approx(np.repeat(every(gap), 3))


def test_a_much_faster_schedule_fills_a_long_warm_up_too():
    span = DaySpan(-265, 465)
    assert scheduled([4], 8, 3, span).day == pytest.approx(every(2, span))


def test_loads_that_leave_every_day_are_no_batches_but_those_of_every_other_day_are():
    assert scheduled([0, 0], 1, -0.5).day == pytest.approx(every(1))
    assert scheduled([0, 0], 2, -0.5).day == pytest.approx(np.repeat(every(4), 2))


def test_an_order_keeps_its_cycle_when_the_schedule_slows_down():
    as_it_was, slower = scheduled([4], 8, 0), scheduled([4], 8, -0.5)
    kept = np.isin(as_it_was.day, slower.day)
    assert slower.cycle.tolist() == as_it_was.cycle[kept].tolist()


def test_the_orders_that_growth_adds_draw_cycles_of_their_own():
    """There are 16 cycles to draw from."""
    cycles = scheduled([4], 8, 1, runs=50).cycle
    assert np.mean(cycles[1:] == cycles[:-1]) == pytest.approx(1 / 16, abs=0.03)


def test_at_twice_the_pace_an_order_due_two_days_into_the_year_comes_after_one():
    days = scheduled([102], 8, 1).day
    assert days[days >= 100][:3] == pytest.approx([101, 105, 109])
