"""Which histories and forecasts raise a doubt, and which are too ordinary to."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

from fleet.sizing.needs.doubts import _least_ratio_for_new_level, find_assumptions
from fleet.sizing.needs.ran_full import often_no_spare
from tests.fleet.sizing.needs.histories import (
    WEEKLY,
    Load,
    at_random,
    history,
    on_days,
    with_forecast,
)
from tests.fleet.sizing.needs.on_paper import models, with_daily_forecast
from tests.fleet.support import DETAIL, LEGS, steady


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


def kinds(work):
    return [doubt.kind for doubt in find_assumptions(work)]


@pytest.mark.parametrize(
    ("days", "last_day", "expected"),
    [
        (range(274, 0, -14), 364, []),  # silent for 90 days
        (range(273, 0, -14), 364, [("silent", False)]),
        (range(244, 0, -40), 364, []),  # for three of its gaps
        (range(243, 0, -40), 364, [("silent", False)]),
        ([0, 7, 14], 364, [("silent", False)]),
        (range(45, 365, 14), 364, []),
        (range(46, 365, 14), 364, [("opened", True)]),
        ([350, 357, 364], 728, [("silent", False)]),  # the last 12 months start on day 364
        ([349, 356, 363], 728, []),
        (range(364, 729, 14), 728, []),
        (range(365, 729, 14), 728, [("opened", True)]),
    ],
)
def test_a_lane_is_silent_or_new_from_the_first_day_past_its_limit(
    workload, days, last_day, expected
):
    work = workload(history(on_days([0, last_day]) + on_days(days, customer="C")))
    of_the_lane = [doubt for doubt in find_assumptions(work) if doubt.places == ("A - C",)]
    assert [(doubt.kind, doubt.raises_need) for doubt in of_the_lane] == expected


def stops_in_may():
    return history(on_days([*WEEKLY[:20]] * 2) + on_days(WEEKLY, customer="C"))


def test_a_silent_lane_is_not_also_a_step(workload):
    assert kinds(workload(stops_in_may())) == ["silent"]


def test_a_step_in_orders_is_a_doubt(workload):
    """A load a week becomes four in July."""
    loads = on_days([*WEEKLY] + [*WEEKLY[26:]] * 3)
    assert kinds(workload(history(loads))) == ["step"]


@pytest.mark.parametrize(("closed", "expected"), [("A - B", []), ("A - C", ["silent"])])
def test_closing_a_lane_settles_whether_it_is_silent(workload, closed, expected):
    assert kinds(workload(stops_in_may(), close_lane=(closed,))) == expected


def test_a_forecast_settles_whether_a_lane_is_silent(workload):
    assert kinds(workload(with_forecast(stops_in_may(), {"GIN": [0] * 12}))) == []


@pytest.mark.parametrize(
    ("options", "expected"), [({}, ["cycle"]), ({"cycle_days": 8}, []), ({"future": "history"}, [])]
)
def test_a_wait_in_whole_cycles_is_settled_by_a_round_trip_or_a_replay(workload, options, expected):
    assert kinds(workload(steady(30, cars=10), **options)) == expected


def slower_loading():
    """Return a load a week, whose dwell at the plant goes from 2 days to 23 in July."""
    loads = [Load(day, loading=2 if day < 182 else 23) for day in WEEKLY]
    return history(loads)


@pytest.mark.parametrize(("options", "expected"), [({}, ["step"]), ({"loading_days": 2}, [])])
def test_a_step_at_the_plant_does_not_matter_once_its_loading_days_are_given(
    workload, options, expected
):
    assert kinds(workload(slower_loading(), **options)) == expected


def test_a_step_in_whole_cycles_that_hide_no_wait_is_a_doubt(workload):
    tables = history(on_days(WEEKLY)).drop(DETAIL, *LEGS)
    tables.put(DETAIL, "Cycle Time", [20 if day < 182 else 40 for day in WEEKLY])
    (doubt,) = find_assumptions(workload(tables))
    assert (doubt.places, doubt.step.of, doubt.raises_need) == (("B",), "cycle", True)


@pytest.mark.parametrize(
    ("loads", "raises"),
    [
        pytest.param([10, 26, 26] + [20] * 6 + [26] * 3, [True], id="up on its first quarter"),
        pytest.param([90] * 12 + [20] * 9 + [26] * 3, [True], id="up in its last 12 months"),
        pytest.param([25] * 3 + [10] * 6 + [26] * 3, [], id="a slack summer"),
        pytest.param([15] * 3 + [30] * 6 + [14] * 3, [], id="a busy summer"),
        pytest.param([20] * 3 + [16] * 9, [], id="a fall that hardly changes the year"),
        pytest.param([2] + [20] * 11, [], id="a rise that hardly changes the year"),
    ],
)
def test_a_new_level_must_move_both_the_forecasts_end_and_the_year_after_by_a_tenth(
    load, loads, raises
):
    tables = with_daily_forecast(steady(14, cars=20), {"A - B": loads})
    assert [doubt.raises_need for doubt in find_assumptions(*models(load(tables)))] == raises


def test_a_forecast_that_is_over_before_the_year_starts_raises_no_doubt(load):
    (model,) = models(load(with_daily_forecast(steady(14, cars=20), {"A - B": [1] * 9 + [5] * 3})))
    a_year_on = replace(model.baseline, start=model.baseline.start + 12)
    assert kinds(model) == ["beyond-forecast"]
    assert kinds(replace(model, baseline=a_year_on)) == []


@pytest.mark.parametrize(("a_quarter", "ratio"), [(25, 1.4), (100, 1.2), (900, 1.1)])
def test_a_level_must_stand_out_by_two_standard_errors_of_a_quarters_orders(a_quarter, ratio):
    work = SimpleNamespace(orders=SimpleNamespace(day=range(4 * a_quarter), steady=False))
    assert _least_ratio_for_new_level(work) == pytest.approx(ratio)
