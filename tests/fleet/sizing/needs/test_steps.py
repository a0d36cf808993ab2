"""Which changes in the weekly orders or dwell count as a step."""

import random

import numpy as np
import pytest

from fleet.sizing.needs.steps import dwell_steps, find_step, order_step
from tests.fleet.sizing.needs.histories import WEEKLY, Load, at_random, history, on_days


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
