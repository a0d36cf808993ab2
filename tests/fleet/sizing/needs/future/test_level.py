"""How far next year's level is taken to be from that of the last 12 months."""

import math

import numpy as np
import pytest

from fleet.sizing.needs.future import level
from fleet.sizing.needs.work.cycle_sample import CycleSample
from fleet.sizing.needs.work.orders import Orders, Window
from tests.fleet.sizing.needs.work.on_paper import cycles_of, orders_on

DAYS = np.arange(365)


def orders_at(daily_rate, seed=0):
    day = np.repeat(DAYS, np.random.default_rng(seed).poisson(daily_rate, 365)).astype(float)
    zeros = np.zeros(len(day), int)
    return Orders(zeros, day, zeros, zeros, np.full(len(day), 365), 365, steady=False)


def usual_deviation(daily_rate):
    """Return the median over many years, since chance alone makes some of them look lumpy."""
    years = [orders_at(daily_rate, seed) for seed in range(41)]
    return np.median([level.order_deviation(orders, with_margin=False) for orders in years])


def daily_cycles(lengths):
    return CycleSample.of(np.zeros(365, int), DAYS, lengths, np.zeros(1), 365)


def test_orders_at_random_are_unsure_by_a_little_under_their_standard_error():
    standard_error = 1 / math.sqrt(2 * 365)
    assert usual_deviation(2) == pytest.approx(0.8 * standard_error, rel=0.15)


def test_even_a_great_many_orders_leave_a_margin_for_a_year_that_differs():
    assert level.order_deviation(orders_at(100), with_margin=True) > 0.05


def test_lumpy_months_make_the_level_far_less_sure():
    assert usual_deviation(np.where(DAYS // 35 % 2, 2.5, 1.5)) > 3 * usual_deviation(2)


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


def years_of(days, end, period=365):
    return level.earlier_years(np.array(days, float), Window(end - period, end, period))


def daily_with_a_rush(days, **fields):
    """Return an order a day, and 10 more on the middle day.

    Over stretches of any length, that is a variance a day of 10 squared, divided by the number of
    places where three stretches fit in a row.
    """
    return orders_on([*range(days), *[days // 2] * 10], days, **fields)


def test_whole_years_are_compared_from_the_last_one_back():
    earlier = years_of([*range(365)] * 6 + [*range(365, 730)] * 2 + [*range(730, 1200)], end=1095)
    assert earlier.changes == pytest.approx(np.log([2, 3]))
    assert earlier.seasons == pytest.approx(np.ones((3, 365)))


@pytest.mark.parametrize(("end", "period", "years"), [(723, 365, 2), (722, 365, 1), (730, 200, 1)])
def test_an_earlier_year_counts_if_it_lacks_a_week_at_most_and_the_last_is_whole(
    end, period, years
):
    earlier = years_of(range(end), end, period)
    assert len(earlier.changes) == years - 1
    assert earlier.seasons == pytest.approx(np.ones((years, 365)), abs=0.1)


def test_an_earlier_years_rush_raises_the_pace_of_the_quarter_around_it():
    """The rush doubles its quarter. A tenth of the mean pace is added to both years."""
    _, pace = years_of([*range(730), *[180] * 91], end=730).seasons
    orders_a_day = np.where(abs(DAYS - 180) <= 45, 2, 1)
    assert pace == pytest.approx((orders_a_day / orders_a_day.mean() + 0.1) / 1.1)


@pytest.mark.parametrize(("rush", "seasons"), [(182, 2), (273, 1)])
def test_an_earlier_season_is_not_used_if_it_ever_was_twice_as_busy(rush, seasons):
    """The rush's quarter has 1.9 or 2.2 times its share in the last year."""
    assert len(years_of([*range(730), *[180] * rush], end=730).seasons) == seasons


@pytest.mark.parametrize("orders", [daily_with_a_rush(100, steady=True), orders_on([])])
def test_a_schedule_or_no_orders_leave_nothing_to_chance(orders):
    assert level.order_deviation(orders, with_margin=True) == 0
    assert level.bunching_deviation(orders) == 0


def test_the_standard_error_of_the_orders_comes_from_how_their_weeks_vary():
    orders = daily_with_a_rush(100)
    standard_error = math.sqrt(100 * 10**2 / 80) / 110
    assert level.bunching_deviation(orders) == pytest.approx(standard_error)
    assert level.order_deviation(orders, False) == pytest.approx(0.8 * standard_error)
    assert level.order_deviation(orders, True) == pytest.approx(
        math.hypot(0.8 * standard_error, 0.055)
    )


def test_what_months_vary_beyond_a_quarter_more_than_weeks_counts_five_times():
    of_weeks, of_months = 10**2 / 345, (10**2 / 282 + 10**2 / 240) / 2
    a_day = math.hypot(0.8 * math.sqrt(of_weeks), 5 * math.sqrt(of_months - 1.25 * of_weeks))
    deviation = level.order_deviation(daily_with_a_rush(365), with_margin=False)
    assert deviation == pytest.approx(a_day * math.sqrt(365) / 375)


def test_it_takes_five_weeks_to_tell_a_busy_weekday_from_chance():
    """Seven orders every Monday vary by 6 from day to day, and not at all from week to week."""
    four_weeks, five_weeks = (orders_on([*range(0, days, 7)] * 7, days) for days in (28, 35))
    assert level.order_deviation(four_weeks, False) == pytest.approx(0.8 * math.sqrt(6 / 28))
    assert level.order_deviation(five_weeks, False) == 0


def test_it_takes_five_weeks_to_show_bunching():
    assert level.bunching_deviation(daily_with_a_rush(34)) == 0
    assert level.bunching_deviation(daily_with_a_rush(35)) > 0


@pytest.mark.parametrize(
    ("spread", "days", "from_spells"),
    [
        pytest.param(0.03, [0, 1, 31, 62], 0, id="three months show no spells"),
        pytest.param(0.03, [0, 31, 62, 93], 1.6 * 0.03 / math.sqrt(3), id="four do"),
        pytest.param(0.2, [0, 31, 62, 93], 0.06, id="up to a limit"),
    ],
)
def test_four_cycles_are_unsure_by_their_standard_error_and_their_spells(spread, days, from_spells):
    """Four months of one trip each seem to vary by a third more than the trips do."""
    cycles = cycles_of(30 * (1 + spread * np.array([-1, -1, 1, 1])), days=days)
    deviation = level.cycle_deviation(cycles, with_margin=False)
    assert deviation == pytest.approx(math.hypot(0.8 * spread / 2, from_spells))


def test_the_last_years_own_deviation_counts_as_two_changes_between_years():
    """The mean of 4, 4 and 100 is 36."""
    assert level.widened_by_earlier_years(0.02, np.array([-0.1])) == pytest.approx(0.06)


def test_the_runs_factors_have_a_mean_of_one_and_the_deviation_asked_for():
    factors = level.draw_factors(0.2, 200, np.random.default_rng(0))
    assert factors.mean() == pytest.approx(1)
    assert factors.std() == pytest.approx(0.2, rel=0.01)


def test_months_that_differ_no_more_than_their_few_trips_explain_show_no_spells():
    """Trips vary by a tenth, so a month of two would by 7%. These months vary by a little less."""
    shares = np.array([-14, 2, -14, 2, 14, -2, 14, -2]) / 100
    cycles = cycles_of(30 * (1 + shares), days=np.repeat([0, 31, 62, 93], 2))
    assert level.cycle_deviation(cycles, False) == pytest.approx(0.8 * 0.1 / math.sqrt(8))


def test_a_spell_is_what_months_vary_beyond_chance_and_an_idle_month_is_left_out():
    """Four months have two like trips each, so chance explains half of the trips' variance."""
    shares = np.repeat([-0.03, -0.03, 0.03, 0.03], 2)
    cycles = cycles_of(30 * (1 + shares), days=np.repeat([0, 31, 62, 124], 2))
    from_spells = 1.6 * 0.03 * math.sqrt(4 / 3 - 1 / 2)
    deviation = level.cycle_deviation(cycles, with_margin=False)
    assert deviation == pytest.approx(math.hypot(0.8 * 0.03 / math.sqrt(8), from_spells))


def test_even_a_few_runs_have_the_deviation_asked_for():
    factors = level.draw_factors(0.05, 5, np.random.default_rng(0))
    assert factors.std() == pytest.approx(0.05, rel=0.01)
