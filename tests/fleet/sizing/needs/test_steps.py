"""Which changes in the weekly orders or dwell count as a step."""

import random

import numpy as np
import pytest

from fleet.sizing.needs.steps import dwell_steps, find_step, order_step
from fleet.sizing.needs.work.assumptions import LevelShift
from tests.fleet.sizing.needs.histories import WEEKLY, Load, at_random, history, on_days
from tests.fleet.support import LIST


def step_in_orders(workload, days):
    work = workload(history(on_days(days)))
    found = order_step(work.baseline, work.pool, np.array([True]))
    return found and (found.step.before, found.step.after, found.raises_need)


def steps_in_dwell(workload, dwell_on):
    work = workload(history([Load(day, dwell=dwell_on(day)) for day in WEEKLY]))
    found = dwell_steps(work.baseline, work.pool, check_plants=True, check_whole_cycles=True)
    return [(doubt.places, doubt.step.before, doubt.step.after) for doubt in found]


@pytest.mark.parametrize(("later", "step"), [(4, None), (6, (3, 6, True)), (1, (3, 1, False))])
def test_orders_must_change_by_half_to_make_a_step(workload, later, step):
    days = [day for day in WEEKLY for _ in range(3 if day < 182 else later)]
    assert step_in_orders(workload, days) == step


def test_orders_at_random_make_no_step(workload):
    assert step_in_orders(workload, at_random(100)) is None


def test_a_rush_in_the_last_week_is_no_step(workload):
    assert step_in_orders(workload, [*WEEKLY, 364]) is None


@pytest.mark.parametrize(("later", "steps"), [(9, []), (18, [(("B",), 6, 18)])])
def test_dwell_must_change_by_a_fifth_of_the_cycle_to_make_a_step(workload, later, steps):
    assert steps_in_dwell(workload, lambda day: 6 if day < 182 else later) == steps


def test_an_erratic_customers_run_of_slow_trips_is_no_step(workload):
    chance = random.Random(95)
    assert steps_in_dwell(workload, lambda day: round(chance.expovariate(1 / 15)) + 1) == []


def test_a_change_that_came_a_year_before_too_is_a_season():
    year, weights = [20.0] * 20 + [10.0] * 32, np.ones(104)
    assert find_step(np.array(year * 2), weights, 3) is None
    assert find_step(np.array(year + [10.0] * 52), weights, 3).weeks_ago == 20


@pytest.mark.parametrize(("weeks", "found"), [(52, True), (36, False)])
def test_only_a_whole_year_can_show_a_step_that_the_season_hides(weeks, found):
    weeks_ago = np.arange(weeks)
    roots = 8 + 2 * (weeks_ago < 18) - 2 * np.cos(2 * np.pi * (weeks_ago - 9) / 52)
    assert bool(find_step(roots**2, np.ones(weeks), 3)) == found


# The fit. Every list of weeks has the latest first.

WEEKS_AGO = np.arange(52)
ANGLE = 2 * np.pi * 7 * WEEKS_AGO / 365


def step_in(weekly, standard_errors=3):
    return find_step(np.array(weekly, float), np.ones(len(weekly)), standard_errors)


def from_roots(roots):
    """Return the figures whose square roots, as Anscombe takes them, are these."""
    return roots**2 - 3 / 8


@pytest.mark.parametrize("weeks_ago", [4, 20, 48])
def test_a_step_on_a_yearly_wave_is_found_to_the_week_with_its_own_factor(weeks_ago):
    roots = 4 + 2 * (weeks_ago > WEEKS_AGO) + 0.5 * np.sin(ANGLE)
    assert step_in(from_roots(roots)) == (weeks_ago, pytest.approx((6 / 4) ** 2, rel=0.001))


def test_a_change_of_over_a_year_ago_is_no_step():
    assert step_in([20] * 60 + [10] * 44) is None


def test_a_step_is_never_put_so_early_that_under_four_weeks_come_before_it():
    found = step_in([20] * 49 + [10] * 3)
    assert found is None or found.weeks_ago <= 48


@pytest.mark.parametrize(("after", "before"), [(3, 0), (0, 3)])
def test_a_step_may_be_from_nothing_or_to_nothing(after, before):
    assert step_in([after] * 20 + [before] * 32).weeks_ago == 20


def standing_out(weekly, weights):
    """Return the standard errors of the best step, by one plain regression for each week."""
    weeks, scale = np.arange(len(weekly)), np.sqrt(weights)
    angle = 2 * np.pi * 7 * weeks / 365
    roots = scale * np.sqrt(weekly + 3 / 8)

    def residuals(*steps):
        terms = scale[:, None] * np.column_stack([weeks >= 0, np.cos(angle), np.sin(angle), *steps])
        return roots - terms @ np.linalg.lstsq(terms, roots, rcond=None)[0]

    left = min((residuals(weeks < week) for week in range(4, 49)), key=np.linalg.norm)
    gain = residuals() @ residuals() - left @ left
    f_statistic = gain / (left @ left / (len(weeks) - 5))
    correlation = np.clip(left[1:] @ left[:-1] / (left @ left) + 0.1, 0, 0.9)
    independent_share = (1 - correlation) / (1 + correlation)
    return np.sqrt(f_statistic * independent_share)


@pytest.mark.parametrize(
    ("noise", "trips"),
    [
        pytest.param(np.random.default_rng(1).normal(size=52), 1 + WEEKS_AGO % 3, id="chance"),
        pytest.param(np.sin(WEEKS_AGO), np.ones(52), id="lumpy months"),
        pytest.param(np.sin(4 * ANGLE), np.ones(52), id="long spells"),
        pytest.param(WEEKS_AGO % 2, np.ones(52), id="every other week"),
    ],
)
def test_a_step_stands_out_as_far_as_a_regression_says_less_for_weeks_that_stray_together(
    noise, trips
):
    weekly = from_roots(8 + 6 * (WEEKS_AGO < 20) + 0.5 * noise)
    errors = standing_out(weekly, trips)
    assert find_step(weekly, trips, 0.999 * errors).weeks_ago == 20
    assert find_step(weekly, trips, 1.001 * errors) is None


def test_a_step_that_one_year_cannot_prove_is_tried_on_18_months():
    weeks, weights = np.arange(90), np.ones(90)
    weekly = from_roots(8 + 2 * (weeks < 20) + weeks % 2)
    errors = standing_out(weekly[:78], weights[:78])
    assert step_in(weekly[:52], 0.999 * errors) is None
    assert step_in(weekly, 0.999 * errors).weeks_ago == 20
    assert step_in(weekly, 1.001 * errors) is None


SLACK_OF_LATE = -np.cos(ANGLE - ANGLE[9])  # a wave that is lowest nine weeks ago


@pytest.mark.parametrize(("weeks", "found"), [(46, True), (45, False)])
def test_320_days_count_as_a_whole_year(weeks, found):
    roots = 8 + 2 * (WEEKS_AGO < 18) + 2 * SLACK_OF_LATE
    assert bool(step_in(from_roots(roots)[:weeks])) == found


def test_a_step_that_the_season_hides_stands_if_the_year_before_had_only_the_season():
    season = 8 + 2 * SLACK_OF_LATE
    assert step_in(from_roots(np.append(season + 2 * (WEEKS_AGO < 18), season))).weeks_ago == 18


@pytest.mark.parametrize(
    ("earlier_weeks", "is_a_step"),
    [
        pytest.param([20] * 7, True, id="too few to compare"),
        pytest.param([20] * 8, False, id="as high a year ago"),
        pytest.param([15] * 23, False, id="nearer the new level"),
        pytest.param([14] * 23, True, id="nearer the old level"),
        pytest.param([20] * 23, False, id="too few to show a rise"),
        pytest.param([20] * 24, True, id="no rise a year ago"),
        pytest.param([20] * 20 + [10] * 32 + [20] * 52, False, id="a rise a year ago"),
    ],
)
def test_a_rise_from_10_to_20_is_a_season_if_the_year_before_explains_most_of_it(
    earlier_weeks, is_a_step
):
    assert bool(step_in([20] * 20 + [10] * 32 + earlier_weeks)) == is_a_step


# Steps in a history.


def orders_step(workload, weekly, dwell=6):
    """Return the step in these weekly loads to B, which leave on a week's first and last days.

    The history has one more day, at its start, and a load to C marks each of its ends.
    """
    last_day = 7 * len(weekly)
    days = [
        last_day - 7 * weeks_ago - 6 * (number % 2)
        for weeks_ago, loads in enumerate(weekly)
        for number in range(int(loads))
    ]
    ends = on_days([0, last_day], customer="C", dwell=dwell)
    work = workload(history(on_days([*days, 0], dwell=dwell) + ends))
    found = order_step(work.baseline, work.pool, np.array([True, False]))
    return found and found.step


def test_a_step_is_dated_by_its_week_and_a_part_week_at_the_start_is_left_out(workload):
    assert orders_step(workload, [4] * 10 + [2] * 20) == LevelShift("orders", 141, 2, 4)


def test_weeks_before_the_first_load_count_as_empty(workload):
    work = workload(history(on_days(WEEKLY[8:]) + on_days([0], customer="C")))
    found = order_step(work.baseline, work.pool, np.array([True, False]))
    assert (found.step.before, found.step.after) == (0, 1)


@pytest.mark.parametrize(
    ("latest_weeks", "dwell", "is_a_step"),
    [([0] * 5, 6, False), ([0] * 6, 10, True), ([2] * 4, 6, True)],
    ids=["35 days on a cycle of 30", "42 days on a cycle of 34", "a rise"],
)
def test_a_fall_within_a_cycle_and_a_week_of_the_end_may_be_trips_still_under_way(
    workload, latest_weeks, dwell, is_a_step
):
    assert bool(orders_step(workload, latest_weeks + [1] * 20, dwell)) == is_a_step


def test_where_the_season_hides_a_rise_the_level_before_is_told_without_the_season(workload):
    step = orders_step(workload, np.round(from_roots(2 + (WEEKS_AGO < 18) + SLACK_OF_LATE)))
    assert step.after / step.before == pytest.approx((3 / 2) ** 2, rel=0.2)


@pytest.mark.parametrize(("later", "is_a_step"), [([3, 5], True), ([1, 4], False)])
def test_orders_must_stand_out_by_nearly_three_standard_errors(workload, later, is_a_step):
    weekly = np.array(later * 13 + [0, 2] * 13)
    assert (2.75 < standing_out(weekly, np.ones(52)) < 5.5) == is_a_step
    assert bool(orders_step(workload, weekly)) == is_a_step


def customer_steps(workload, weekly, trips=1):
    """Return the steps of a customer with these weekly dwells, in a cycle of 24 days more."""
    loads = [Load(364 - 7 * weeks_ago, dwell=days) for weeks_ago, days in enumerate(weekly)]
    work = workload(history([*loads * trips, Load(0)]))
    return list(dwell_steps(work.baseline, work.pool, True, True))


def test_the_dwells_before_and_after_are_means_without_the_two_weeks_beside_the_step(workload):
    (doubt,) = customer_steps(workload, [20] * 24 + [25, 18, 8, 1] + [6] * 24, trips=2)
    assert (doubt.step.before, doubt.step.after) == pytest.approx((5.8, 20.2))
    assert doubt.raises_need


@pytest.mark.parametrize(("later", "steps"), [([16, 24], 1), ([10, 18], 0)])
def test_a_dwell_must_stand_out_by_four_standard_errors(workload, later, steps):
    weekly = np.array(later * 13 + [2, 10] * 13)
    assert (4 < standing_out(weekly, np.ones(52)) < 8) == steps
    assert len(customer_steps(workload, weekly)) == steps


@pytest.mark.parametrize(
    ("step", "wave"),
    [(0.3, 1.5), (1.2, -0.3)],
    ids=["18 days seen, of which 2 are no season", "7 days seen, and 12 but for the season"],
)
def test_a_dwell_must_change_by_enough_both_as_seen_and_without_its_season(workload, step, wave):
    """A fifth of the cycle is about nine days."""
    roots = 4 + step * (WEEKS_AGO < 26) + wave * np.sin(ANGLE)
    assert customer_steps(workload, from_roots(roots).round(2)) == []


@pytest.mark.parametrize(
    ("check_plants", "loading_days", "places"),
    [(True, None, [("A",)]), (False, None, []), (True, 3, [])],
)
def test_a_plant_is_tested_if_that_is_asked_and_its_loading_days_are_not_given(
    workload, check_plants, loading_days, places
):
    tables = history([Load(day, loading=4 if day < 182 else 20) for day in WEEKLY])
    tables[LIST] = [["Origin", "Destination", "Loading Days"], ["A", "B", loading_days]]
    work = workload(tables)
    found = dwell_steps(work.baseline, work.pool, check_plants, check_whole_cycles=True)
    assert [doubt.places for doubt in found] == places
