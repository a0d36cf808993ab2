"""The ends of a pool's range. Unless a test says so, the pool needs 50 cars, or 54 safely."""

import math
from dataclasses import replace

import numpy as np
import pytest

import fleet
from fleet.sizing.needs.monthly import Months
from fleet.sizing.needs.need_range import Range
from tests.fleet.sizing.needs.histories import history, on_days
from tests.fleet.sizing.needs.on_paper import (
    BEYOND,
    CYCLE,
    DWELL,
    OPENED,
    SILENT,
    given,
    models,
    need_of,
    with_daily_forecast,
)
from tests.fleet.support import DETAIL, LEGS, LIST, steady

LEASED = {"margin": "lease"}


@pytest.mark.parametrize(("doubt", "today"), [(CYCLE, 43), (SILENT, 40)])
def test_unlisted_cars_count_as_todays_only_if_nothing_shows_how_few_would_do(doubt, today):
    assert given(40, doubts={doubt: -20}, unlisted=3).range.today == today


def test_borrowed_cars_do_not_grow_with_the_work():
    assert given(40, options=LEASED, growth=1.5, borrowed=4).range.today == 64


def test_one_kind_of_doubt_is_priced_with_all_the_others_high():
    counts = given(99, doubts={SILENT: -10, DWELL: -3, OPENED: 5, CYCLE: -20}).range
    assert counts.high == 59
    lows = [counts.low_by(kind) for kind in ("silent", "dwell", "opened", "cycle")]
    assert lows == [49, 56, 54, None]


def test_the_guess_at_a_round_trip_is_in_the_low_end_but_not_in_the_lowered_reading():
    counts = given(99, doubts={SILENT: -10, CYCLE: -20}).range
    assert (counts.low, counts.lowered.cars) == (24, 44)


@pytest.mark.parametrize(("cars_out", "is_a_guess"), [(0.5, True), (0, False)])
def test_a_pool_with_no_work_has_a_low_end_whatever_its_cycles_hide(cars_out, is_a_guess):
    need = given(9, doubts={CYCLE: -20}, model={"mean_cars_out": cars_out})
    assert need.range.has_no_low_end == is_a_guess


@pytest.mark.parametrize(("options", "cars"), [({}, 50), (LEASED, 54)])
def test_the_promise_covers_a_busier_year_only_if_the_margin_is_leased(options, cars):
    counts = given(9, options=options).range
    assert counts.promised(counts.base).cars == cars


@pytest.mark.parametrize(("forecast_months", "low"), [(11, 24), (12, 44)])
def test_the_level_past_the_forecast_bears_only_on_a_year_that_outlasts_it(forecast_months, low):
    need = given(99, doubts={BEYOND: -20, SILENT: -10}, model={"forecast_months": forecast_months})
    assert need.range.low == low


def test_a_leased_margin_is_leased_in_every_month():
    assert given(9, options=LEASED).range.by_month().low.tolist() == [54] * 6 + [27] * 6


def test_a_quiet_month_leases_no_car_if_todays_keep_the_promise_and_keep_up():
    """The simulation asks for 25 from July on. August is too often late, and September overrun."""

    def months_with(cars):
        out, on_time = np.full(12, 22), np.full(12, 95)
        on_time[7], out[8] = 94, 23
        return Months(cars, out, np.full(12, 100), on_time)

    months = given(22, model={"months_with": months_with}).range.by_month()
    assert months.low.tolist() == [50] * 6 + [22, 25, 25, 22, 22, 22]


def test_a_full_pool_that_seems_to_need_one_car_keeps_all_in_the_months_that_ship():
    months = given(4, safe=1, margin=0, held_back=True).range.by_month()
    assert months.high.tolist() == [4] * 6 + [0] * 6


def test_a_full_pools_months_rise_in_proportion_to_whole_cars():
    """The year's 9 rise by a third, to the pool's 12. So do the 4 from July on."""
    months = given(12, safe=9, margin=0, held_back=True).range.by_month()
    assert months.high.tolist() == [12] * 6 + [6] * 6


def test_a_schedule_caps_each_months_low_end_but_not_its_sure_cars():
    months = given(30, schedule_limit=30).range.by_month()
    assert months.low.tolist() == [30] * 6 + [27] * 6
    assert months.sure.tolist() == [50] * 6 + [27] * 6


@pytest.mark.parametrize(
    ("own", "doubt", "days"), [(39, DWELL, 1), (40, DWELL, 3), (39, SILENT, None)]
)
def test_loading_is_taken_to_last_a_day_if_three_days_would_lease_cars(own, doubt, days):
    counts = given(own, doubts={doubt: -10}).range
    assert counts.without_leasing_on_a_guess().loading_days == days


def test_a_lowering_doubt_that_takes_more_cars_sets_the_high_end():
    counts = given(99, doubts={SILENT: 5, OPENED: 3}).range
    assert (counts.high, counts.low_by("silent")) == (59, 59)


def test_the_guess_at_a_round_trip_never_puts_the_low_end_over_the_high():
    counts = given(99, doubts={CYCLE: 5}).range
    assert (counts.low, counts.high) == (54, 54)


def test_the_plain_need_is_never_over_the_safe_need():
    assert given(9, safe=54, margin=-2).cars == 54


# What the shipments show.


@pytest.fixture(scope="module")
def daily(tmp_path_factory):
    """A load a day on a cycle of ten days, which keeps ten cars out."""
    return fleet.load(steady(21, cars=20).csv(tmp_path_factory.mktemp("daily")))


def test_growth_is_the_work_ahead_over_last_years(daily):
    (model,) = models(daily, growth=0.25)
    assert need_of(model).range.growth == 1.25


def test_a_forecast_that_sharpens_the_season_grows_by_its_busiest_three_months(load):
    tables = with_daily_forecast(steady(21, cars=20), {"A - B": [2] * 3 + [1] * 9})
    (model,) = models(load(tables))
    assert need_of(model).range.growth == 2


def test_a_new_plant_has_no_last_year_to_grow_from(load):
    tables = with_daily_forecast(steady(21, cars=20), {"NEW - B": [2] * 12})
    tables[LIST] = [["Lane", "Average Cycle Time"], ["NEW - B", 10]]
    _, new = models(load(tables))
    assert need_of(new).range.growth == 1


@pytest.mark.parametrize(
    ("own", "used_from_others", "options", "limit"),
    [
        (12, 0, {}, 10),
        (7, 0, {}, 10),
        (7, 2, {}, 8),
        (7, 5, {}, 7),
        (12, 0, {"growth": 0.5}, 15),
        (12, 0, {"growth": -0.5}, 10),
        (12, 0, {"reserve": 0.1}, 11),
    ],
)
def test_a_schedule_needs_at_most_the_cars_that_kept_it_and_those_for_more_work(
    daily, own, used_from_others, options, limit
):
    (model,) = models(daily, **options)
    assert Range(model, (), own, used_from_others).schedule_limit == limit


def test_a_forecast_adds_its_cars_to_those_that_kept_the_schedule(load):
    tables = with_daily_forecast(steady(21, cars=20), {"A - B": [2] * 12})
    (model,) = models(load(tables), forecast_error=0)
    assert need_of(model).range.schedule_limit == 20


@pytest.mark.parametrize(
    "tables",
    [steady(5, cars=5), history(on_days([0, 1, 9, 30, 32, 33, 70]))],
    ids=["shorter than a cycle", "no schedule"],
)
def test_only_a_schedule_that_was_kept_for_a_whole_cycle_proves_anything(load, tables):
    (model,) = models(load(tables))
    assert need_of(model).range.schedule_limit == math.inf


@pytest.mark.parametrize(("loading_days", "held_back"), [(3, False), (5, True)])
def test_a_pool_ran_full_only_if_it_did_so_without_the_days_that_cars_may_have_waited(
    load, loading_days, held_back
):
    tables = steady(21, cars=10).drop(DETAIL, "Cycle Time")
    for leg, days in zip(LEGS, (5, 2, 1, 2), strict=True):
        tables.put(DETAIL, leg, days)
    (model,) = models(load(tables))
    assert need_of(model, replace(DWELL, loading_days=loading_days)).range.held_back == held_back
