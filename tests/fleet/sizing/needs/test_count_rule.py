"""The rule that picks a pool's count, on needs that are given and not simulated."""

import math
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from fleet.sizing.needs.need_range import Range
from fleet.sizing.needs.pool_need import Need
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.work.assumptions import Assumption

SCENARIO = Scenario("actual", "origin", 0.95, 3, 0, 0, False, 0)
SILENT = Assumption("silent", ("A - B",))


def simulated(cars):
    """Stand in for a simulation that asks for these cars, and for half as many from July on."""
    months = SimpleNamespace(cars=np.repeat([cars, cars // 2], 6))
    return SimpleNamespace(cars=cars, by_month=months, monthly_loads=np.zeros(12))


def reading(plain, safe):
    model = simulated(safe)
    model.without_margin = simulated(plain)
    model.assumes = lambda kind: False
    return model


def counts(own, options=None, assumption=SILENT, history=None, **fields):
    """Return a range whose needs are 40 and 43 with the assumption, and 50 and 54 without.

    `history` has what the range would otherwise work out from the pool's shipments.
    """
    low, high = reading(40, 43), reading(50, 54)
    base = SimpleNamespace(
        scenario=replace(SCENARIO, **options or {}),
        months=range(12),
        baseline=SimpleNamespace(forecast_months=0),
        forecast=False,
        assuming=lambda made: low if made else high,
    )
    found = Range(base, (assumption,), own, used_from_others=0, **fields)
    vars(found).update({"schedule_limit": math.inf, "held_back": False, "growth": 1})
    vars(found).update(history or {})
    return found


def need(found, **fields):
    return Need(None, found, found.count, **fields)


@pytest.mark.parametrize(("own", "cars"), [(38, 40), (41, 41), (47, 47), (52, 52), (60, 54)])
def test_todays_cars_are_kept_if_any_reading_could_use_them(own, cars):
    assert counts(own).count == cars


@pytest.mark.parametrize(("own", "cars"), [(38, 43), (47, 47), (60, 54)])
def test_a_leased_margin_raises_only_the_low_end(own, cars):
    assert counts(own, {"margin": "lease"}).count == cars


def test_cars_grow_with_the_work_only_if_the_margin_is_leased():
    grown = {"growth": 1.1}
    assert counts(45, history=grown).count == 45
    assert counts(45, {"margin": "lease"}, history=grown).count == 50


def test_both_ends_include_the_reserve():
    assert [counts(own, {"reserve": 0.1}).count for own in (0, 99)] == [44, 60]


def test_borrowed_cars_count_and_those_given_up_do_not():
    assert [counts(47, borrowed=2).count, counts(47, given_up=2).count] == [49, 45]


def test_a_pool_that_ran_full_keeps_every_car_and_its_months_rise_in_proportion():
    full = need(counts(60, history={"held_back": True}))
    assert (full.cars, full.cars_without_doubt) == (60, 40)
    assert full.by_month(12).cars.tolist() == [60] * 6 + [30] * 6


def test_a_schedule_that_was_kept_with_fewer_cars_leases_none():
    kept = need(counts(36, history={"schedule_limit": 36}))
    assert (kept.cars, kept.range.by_month().low[0], kept.by_month(1).sure[0]) == (36, 36, 36)


def test_the_count_splits_into_plain_need_margin_and_doubt():
    pool = need(counts(47))
    assert (pool.cars_plain, pool.cars_without_doubt, pool.cars_safe) == (40, 43, 43)
    assert (pool.cars_low, pool.cars, pool.cars_high) == (43, 47, 50)


def test_a_leased_margin_is_part_of_the_plain_count():
    assert need(counts(47, {"margin": "lease"})).cars_plain == 43


def test_only_the_low_readings_cars_are_sure_and_later_years_repeat():
    months = need(counts(47)).by_month(24)
    assert months.cars.tolist() == ([47] * 6 + [27] * 6) * 2
    assert months.sure.tolist() == ([43] * 6 + [21] * 6) * 2


def test_standby_cars_are_kept_in_the_months_that_could_use_them():
    assert need(counts(47), standby=2).by_month(12).cars.tolist() == [49] * 6 + [27] * 6


def test_a_pool_that_lends_keeps_its_cars_in_its_quiet_months():
    assert set(need(counts(47), lends=True).by_month(12).cars) == {47}


@pytest.mark.parametrize(("own", "loading_days"), [(39, 1), (40, 3)])
def test_a_pool_that_looks_short_is_tried_with_the_quickest_loading(own, loading_days):
    guessed = counts(own, assumption=Assumption("dwell", ("A",), loading_days=3))
    assert guessed.without_leasing_on_a_guess().loading_days == loading_days
