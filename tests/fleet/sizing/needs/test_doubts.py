"""Which histories and forecasts raise a doubt, and which are too ordinary to."""

import pytest

from fleet.sizing.needs.doubts import find_assumptions
from fleet.sizing.needs.ran_full import often_no_spare
from tests.fleet.sizing.needs.histories import (
    WEEKLY,
    Load,
    at_random,
    history,
    on_days,
    with_forecast,
)


def lane_doubts(workload, days):
    """Return the doubts about a lane that ships on these days, beside one that ships all year."""
    work = workload(history(on_days(WEEKLY) + on_days(days, customer="C")))
    return [doubt.kind for doubt in find_assumptions(work) if doubt.places == ("A - C",)]


@pytest.mark.parametrize(("last_day", "kinds"), [(300, []), (240, ["silent"])])
def test_a_weekly_lane_is_silent_only_after_three_months(workload, last_day, kinds):
    assert lane_doubts(workload, range(0, last_day, 7)) == kinds


@pytest.mark.parametrize(("first_day", "kinds"), [(35, []), (70, ["opened"])])
def test_a_weekly_lane_opened_late_only_if_it_missed_well_over_a_month(workload, first_day, kinds):
    assert lane_doubts(workload, range(first_day, 365, 7)) == kinds


def test_a_lane_with_a_load_a_quarter_has_neither_fallen_silent_nor_opened_late(workload):
    assert lane_doubts(workload, [70, 160, 250]) == []


def test_two_loads_say_nothing_of_a_lane(workload):
    assert lane_doubts(workload, [3, 10]) == []


def raised_past_the_forecast(workload, days, first, last):
    """Return whether each doubt past a forecast that goes from `first` to `last` adds cars."""
    work = workload(with_forecast(history(on_days(days)), {"GIN": [first] * 9 + [last] * 3}))
    return [
        doubt.raises_need for doubt in find_assumptions(work) if doubt.kind == "beyond-forecast"
    ]


@pytest.mark.parametrize(("last", "raises"), [(21, []), (19, []), (26, [True]), (14, [False])])
def test_a_forecast_that_ends_near_its_start_leaves_no_doubt(workload, last, raises):
    assert raised_past_the_forecast(workload, WEEKLY, 20, last) == raises


def test_a_thin_history_cannot_tell_a_small_trend_from_its_season(workload):
    thin = at_random(40, seed=0)
    assert raised_past_the_forecast(workload, thin, 4, 5.5) == []
    assert raised_past_the_forecast(workload, thin, 4, 16) == [True]


@pytest.mark.parametrize(("cars", "expected"), [(5, True), (6, False)])
def test_a_pool_that_was_full_only_in_one_rush_held_no_order_back(workload, cars, expected):
    """A load a week keeps five cars out, and one extra load briefly takes a sixth."""
    loads = [Load(day, car=f"X {number % 5}") for number, day in enumerate(WEEKLY)]
    if cars == 6:
        loads.append(Load(176, car="X 5"))
    assert often_no_spare(workload(history(loads, listed={load.car for load in loads}))) == expected
