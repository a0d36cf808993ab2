"""How the possible years differ from each other, and what they keep of the history."""

import math
from dataclasses import replace

import numpy as np
import pytest

from fleet.sizing.needs.future.drawing import draw_years
from fleet.sizing.needs.future.from_history import DaySpan, by_chance
from fleet.sizing.needs.tuning import TICKS
from fleet.sizing.needs.work.assumptions import Assumption
from fleet.sizing.needs.work.cycle_sample import CycleSample
from fleet.sizing.needs.work.orders import Orders
from tests.fleet.sizing.needs.histories import WEEKLY, at_random, history, on_days, with_forecast
from tests.fleet.sizing.needs.work.on_paper import (
    MONTH_DAYS,
    Row,
    Trip,
    fleet_of,
    lane,
    trips,
    workload_of,
)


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


DAILY = trips(range(365), legs=(2, 2, 4, 2))
UNEVEN_DAYS = [0, 364, *np.random.default_rng(0).integers(365, size=398).tolist()]


def days_of(draws):
    """Return the days of the first run's orders, the warm-up's too."""
    return draws.arrival[0, draws.cycle[0] > 0] / TICKS


def two_years(only_in_first=()):
    """Return a fleet whose lane "A - B" had the same uneven orders in both years."""
    days = UNEVEN_DAYS + [day + 365 for day in UNEVEN_DAYS]
    return fleet_of([*trips(days, cycle=30), *only_in_first])


@pytest.mark.parametrize("forecast", [[], [Row(MONTH_DAYS)]])
@pytest.mark.parametrize("cycle", [10, 31])
def test_a_schedule_goes_on_through_the_year_after_an_unscored_warm_up_of_two_cycles(
    forecast, cycle
):
    fleet = fleet_of(trips(range(365), cycle=cycle), forecast=forecast)
    draws = draw_years(workload_of(fleet, forecast_error=0))
    assert (draws.arrival == np.arange(-2 * cycle, 365) * TICKS).all()
    assert (draws.scored == (draws.arrival >= 0)).all()
    assert (draws.cycle == cycle * TICKS).all()


@pytest.mark.parametrize(("customer_days", "warm_up"), [(1, 20), (9, 20), (15, 28)])
def test_a_what_if_changes_the_warm_up_only_if_cycles_grow_by_over_half(customer_days, warm_up):
    """The cycle of 10 days becomes 7, 15 or 21, and 21 is half as long again as 14."""
    work = workload_of(fleet_of(DAILY), customer_days=(("B", customer_days),))
    assert days_of(draw_years(work))[0] == -warm_up


def test_a_stated_round_trip_leaves_the_warm_up_at_two_of_the_cycles_seen():
    loads = [Trip(day, car=f"X {day % 8}") for day in range(365)]
    fleet = fleet_of(loads, lanes=[lane(cycle=6, source="--cycle-days")])
    assert days_of(draw_years(workload_of(fleet, cycle_days=6)))[0] == -16


@pytest.mark.parametrize(
    ("growth", "orders", "cycle"), [(0.004, 365, 10.04), (0.254, 457, 10.03), (-0.999, 4, 1)]
)
def test_whole_percents_of_growth_are_orders_and_the_rest_is_in_the_cycles(growth, orders, cycle):
    draws = draw_years(workload_of(fleet_of(DAILY), growth=growth))
    assert draws.scored.sum(axis=1) == pytest.approx([orders] * 20, abs=1)
    assert draws.cycle[draws.scored] / TICKS == pytest.approx(cycle)


def test_a_pool_whose_lanes_are_closed_has_no_orders():
    draws = draw_years(workload_of(fleet_of(DAILY), close_lane=("A - B",)))
    assert not draws.cycle.any()


@pytest.mark.parametrize(("future", "spread"), [("years", 0.036), ("history", 0)])
def test_a_schedules_years_differ_by_the_margin_for_cycles_except_in_a_replay(future, spread):
    """The margin is 3.5%, and the standard error of 365 such trips adds a little."""
    loads = trips(range(0, 365, 2), cycle=8) + trips(range(1, 365, 2), cycle=12)
    draws = draw_years(workload_of(fleet_of(loads), future=future))
    levels = draws.cycle.max(axis=1) / TICKS / 12
    assert levels.std() == pytest.approx(spread, abs=0.001)


def test_in_a_replay_even_orders_by_chance_come_on_their_own_dates():
    fleet = fleet_of(trips([0, 1, 3, 200], cycle=10), days=365)
    assert days_of(draw_years(workload_of(fleet, future="history"))).tolist() == [0, 1, 3, 200]


def test_orders_by_chance_grow_by_the_share_asked_for():
    draws = draw_years(workload_of(fleet_of(trips(UNEVEN_DAYS, cycle=30)), growth=0.5))
    assert draws.scored.sum(axis=1).mean() == pytest.approx(600, rel=0.06)


def test_a_much_busier_earlier_year_widens_only_the_margin():
    """The change counts as 15% at most, and for a third beside the last year's own deviation."""
    alike = workload_of(two_years())
    changed = workload_of(two_years(trips(UNEVEN_DAYS, cycle=30)))
    widened = math.sqrt((2 * spread_of_levels(alike) ** 2 + 0.15**2) / 3)
    assert spread_of_levels(changed) == pytest.approx(widened, rel=0.02)
    plain = [spread_of_levels(replace(work, with_margin=False)) for work in (alike, changed)]
    assert plain[1] == pytest.approx(plain[0])


@pytest.mark.parametrize("kind", ["silent", "opened"])
def test_a_lane_that_is_assumed_to_have_closed_or_opened_is_no_change_between_years(kind):
    fleet = two_years(trips(UNEVEN_DAYS, lane="A - C", cycle=30))
    work = workload_of(fleet, Assumption(kind, ("A - C",), lanes=(1,)))
    assert spread_of_levels(work) == pytest.approx(spread_of_levels(workload_of(two_years())))


@pytest.mark.parametrize(("with_margin", "spread"), [(True, 0.2), (False, 0)])
def test_growth_and_the_forecasts_error_change_the_year_and_not_its_warm_up(with_margin, spread):
    work = workload_of(fleet_of(DAILY, forecast=[Row(MONTH_DAYS)]), growth=0.4, forecast_error=0.2)
    draws = draw_years(replace(work, with_margin=with_margin))
    orders = draws.scored.sum(axis=1)
    assert orders.mean() == pytest.approx(365 * 1.4, abs=1)
    assert orders.std() / orders.mean() == pytest.approx(spread, abs=0.01)
    assert days_of(draws)[:21].tolist() == list(range(-20, 1))


def test_a_new_pool_orders_in_the_batches_of_the_pool_with_the_most_similar_lane():
    singly = trips(range(0, 364, 7), lane="A - B", cycle=10)
    in_threes = trips([*range(0, 364, 7)] * 3, lane="C - B", cycle=30)
    in_threes += trips([*range(3, 364, 7)] * 3, lane="C - D", cycle=60)
    fleet = fleet_of(singly + in_threes, forecast=[Row([6] * 12, "N - B")])  # 30 days, too
    work = workload_of(fleet, forecast_error=0)
    draws = draw_years(replace(work, pool=work.baseline.pools[-1]))
    assert np.unique(days_of(draws), return_counts=True)[1].tolist() == [3] * 24


def test_a_what_if_that_slows_one_lane_lengthens_the_warm_up_of_its_whole_pool():
    """One lane's cycle of 10 days becomes 21, which is half as long again as 14."""
    other_lane = trips(range(365), lane="A - C", cycle=10)
    work = workload_of(fleet_of(DAILY + other_lane), customer_days=(("B", 15),))
    assert days_of(draw_years(work))[0] == -28


@pytest.mark.parametrize(("stated", "seen"), [(10, 20), (20, 10)])
def test_the_warm_up_goes_by_the_longer_of_the_stated_cycle_and_that_seen(stated, seen):
    fleet = fleet_of(trips(range(365), cycle=seen), lanes=[lane(cycle=stated)])
    assert days_of(draw_years(workload_of(fleet)))[0] == -40
