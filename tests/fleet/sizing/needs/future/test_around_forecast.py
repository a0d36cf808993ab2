"""How orders are drawn that follow a forecast, and bunch as the history's did."""

import numpy as np
import pytest

from fleet.sizing.needs.future.around_forecast import (
    _mean_of_neighbours,
    _observed_rhythm,
    _search_rows,
    around_forecast,
)
from fleet.sizing.needs.work.forecast import ExpectedLoads
from tests.fleet.sizing.needs.work.on_paper import cycles_of, orders_on

DAILY = orders_on(range(365), steady=True)
NO_HISTORY = orders_on([])


def draw(history, loads, edges=(0, 60), runs=1, pace=1, cycles=None):
    """Draw around `loads`, which are by lane and month. By default a cycle is its lane's number."""
    loads = np.array(loads, float)
    expected = ExpectedLoads(loads, np.ones(len(loads)), np.array(edges, float))
    cycles = cycles or cycles_of(*np.arange(len(loads))[:, None])
    pace = np.ones((runs, loads.shape[1])) * pace
    return around_forecast(history, expected, cycles, pace, np.random.default_rng(0))


def batch_sizes(drawn, run=0):
    return np.unique(drawn.day[drawn.run == run], return_counts=True)[1]


def rhythm_of(gaps, loads=1):
    """Return the rhythm of order dates with these days from each to the next."""
    daily = np.zeros(sum(gaps))
    daily[np.cumsum(gaps) - gaps] = loads
    return _observed_rhythm(daily)


def test_a_schedule_spreads_each_months_loads_evenly_at_each_runs_own_pace():
    pace = [[1, 1, 1], [3, 1, 0.5], [0.5, 1, 2]]
    drawn = draw(DAILY, [[10, 0, 30]], edges=(100, 130, 160, 220), runs=3, pace=pace)
    assert drawn.day[drawn.run == 0] == pytest.approx([*range(100, 130, 3), *range(160, 220, 2)])
    assert drawn.day[drawn.run == 1] == pytest.approx([*range(100, 130, 1), *range(160, 220, 4)])
    assert drawn.day[drawn.run == 2] == pytest.approx([*range(100, 130, 6), *range(160, 220, 1)])


@pytest.mark.parametrize(
    ("dates", "days"),
    [
        pytest.param([0, 7, 14], [0, 0, 0, 30, 30, 30], id="weekly"),
        pytest.param([0, 2, 4], [0, 0, 0, 30, 30, 30], id="every other day"),
        pytest.param([0], [0, 0, 0, 30, 30, 30], id="once"),
        pytest.param([0, 1], [0, 10, 20, 30, 40, 50], id="daily"),
    ],
)
def test_a_schedule_keeps_its_batches_of_three_unless_they_left_every_day(dates, days):
    assert draw(orders_on(dates * 3, steady=True), [[6]]).day == pytest.approx(days)


def test_on_a_schedule_the_lanes_take_turns_by_their_shares_of_each_month():
    drawn = draw(DAILY, [[75, 0], [25, 40]], edges=(0, 30, 60), runs=50)
    first_month = drawn.day < 30
    on_second_lane = np.bincount(drawn.run[first_month], drawn.cycle[first_month])
    assert on_second_lane == pytest.approx([25] * 50, abs=2)
    assert set(drawn.cycle[~first_month]) == {1}


def test_orders_by_chance_choose_their_lanes_by_chance():
    """Each of 100 orders is on the second lane one time in five: a binomial count."""
    drawn = draw(orders_on(range(70), 70), [[80], [20]], runs=400)
    on_second_lane = np.bincount(drawn.run, drawn.cycle)
    assert on_second_lane.mean() == pytest.approx(20, abs=1)
    assert on_second_lane.std() == pytest.approx(4, abs=0.8)


def test_a_runs_first_orders_keep_their_lanes_at_a_faster_pace():
    usual, faster = (draw(NO_HISTORY, [[20], [20]], runs=3, pace=pace) for pace in (1, 2))
    for run in range(3):
        lanes = usual.cycle[usual.run == run].tolist()
        assert faster.cycle[faster.run == run][: len(lanes)].tolist() == lanes


def test_a_cycle_comes_from_ten_days_around_a_date_up_to_45_days_from_the_orders():
    """Each cycle is as long as its day's number, and each run has one order, on day 180."""
    year = np.arange(365)
    drawn = draw(DAILY, [[1]], edges=(180, 210), runs=30_000, cycles=cycles_of(year, days=year))
    assert (drawn.cycle.min(), drawn.cycle.max()) == (180 - 45 - 10, 180 + 45 + 9)


@pytest.mark.parametrize(("history", "size"), [(NO_HISTORY, 1), (orders_on([*range(9)] * 4), 4)])
def test_under_ten_order_dates_give_batches_of_the_same_size_at_random(history, size):
    """A Poisson count has a variance as large as its mean."""
    drawn = draw(history, [[100 * size]], runs=500)
    batches = np.bincount(drawn.run) / size
    assert set(batch_sizes(drawn)) == {size}
    assert batches.mean() == pytest.approx(100, abs=3)
    assert batches.var() == pytest.approx(100, abs=45)


def test_ten_even_order_dates_give_even_orders_each_in_the_middle_of_its_gap():
    drawn = draw(orders_on([*range(0, 70, 7)] * 2, 70), [[6]])
    assert drawn.day == pytest.approx([10, 10, 30, 30, 50, 50])


def test_a_busy_history_can_be_thinned_to_a_single_load():
    assert draw(orders_on(range(70), 70), [[1]]).day == pytest.approx([30])


def test_a_weeks_dates_are_drawn_together_and_in_order_from_any_weekday():
    """The history has one load on Mondays, two on Tuesdays, and so on up to seven."""
    history = orders_on(np.repeat(np.arange(70), np.arange(70) % 7 + 1), 70)
    drawn = draw(history, [[40]], runs=150)
    first_weeks = {tuple(batch_sizes(drawn, run)[:7]) for run in range(150)}
    assert first_weeks == {tuple(np.roll(range(1, 8), day)) for day in range(7)}


@pytest.mark.parametrize(
    ("gaps", "dates"),
    [
        pytest.param([1] * 28, 7, id="daily"),
        pytest.param([1, 1, 1, 1, 3] * 4, 5, id="weekdays"),
        pytest.param([30] * 12, 1, id="monthly"),
        pytest.param([1] * 13 + [87], 4, id="a pause counts as 14 days, so 14 dates take 27"),
    ],
)
def test_a_week_has_as_many_order_dates_as_the_historys_working_weeks(gaps, dates):
    assert rhythm_of(gaps).dates_a_week == dates


@pytest.mark.parametrize(("pause", "on_the_clock"), [(15, 7.5), (17, 1)])
def test_a_pause_of_over_eight_usual_gaps_is_a_seasons_end_and_no_chance(pause, on_the_clock):
    gaps = rhythm_of([2] * 99 + [pause]).gaps
    assert gaps[-1] / gaps[50] == pytest.approx(on_the_clock)
    assert gaps.sum() == pytest.approx(100)


def test_on_the_order_clock_a_gap_is_as_long_as_its_dates_loads_in_any_season():
    """One load a day is followed by three loads every other day."""
    gaps = rhythm_of([1] * 100 + [2] * 100, loads=[1] * 100 + [3] * 100).gaps
    assert gaps[150] / gaps[50] == pytest.approx(3)
    assert gaps.sum() == pytest.approx(400)


@pytest.mark.parametrize(("usual_gap", "neighbours"), [(1, 28), (7, 16)])
def test_the_pace_is_measured_over_four_weeks_or_sixteen_dates(usual_gap, neighbours):
    """One double gap slows the pace of its neighbours, so theirs are shorter on the clock."""
    gaps = rhythm_of([usual_gap] * 199 + [2 * usual_gap]).gaps
    assert (gaps < 0.99 * gaps[100]).sum() == neighbours


@pytest.mark.parametrize(
    ("values", "neighbours", "means"),
    [
        ([12, 0, 0, 0, 0, 0], 2, [0, 6, 0, 0, 0, 6]),
        ([12, 0, 0, 0, 0, 0], 16, [0, 3, 3, 0, 3, 3]),
        ([12, 0, 0, 0, 0], 16, [0, 3, 3, 3, 3]),
    ],
)
def test_a_value_is_never_its_own_neighbour_however_short_the_history(values, neighbours, means):
    assert _mean_of_neighbours(np.array(values, float), neighbours) == pytest.approx(means)


def test_a_chance_that_float_noise_puts_past_the_last_share_gets_the_last_lane():
    shares = np.array([[0.5, 0.999], [0.2, 0.999]])
    lanes = _search_rows(shares, np.array([0, 1, 0, 1]), np.array([0.3, 0.3, 0.9995, 0.9995]))
    assert lanes.tolist() == [0, 1, 1, 1]
