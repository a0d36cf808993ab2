"""Which months and years lie ahead."""

from dataclasses import replace

import pytest

from tests.fleet.sizing.needs.work.on_paper import JANUARY, Row, fleet_of, trips, workload_of


def with_forecast_of(months, start=JANUARY):
    fleet = fleet_of(trips([0, 364]), forecast=[Row([5] * months)])
    return workload_of(fleet, start=start).baseline


@pytest.mark.parametrize(("months", "years"), [(1, 2), (12, 2), (13, 3), (24, 3)])
def test_the_years_that_can_differ_are_those_of_the_forecast_and_one_more(months, years):
    assert with_forecast_of(months).years == years


@pytest.mark.parametrize(("starts_later_by", "left"), [(-2, 8), (0, 6), (4, 2), (9, 0)])
def test_a_forecasts_months_are_counted_from_the_start_of_the_plan(starts_later_by, left):
    assert with_forecast_of(6, JANUARY + starts_later_by).forecast_months == left


def test_with_no_forecast_in_use_every_year_is_like_the_first():
    unused = replace(with_forecast_of(6), use_forecast=False)
    absent = workload_of(fleet_of(trips([0, 364]))).baseline
    assert (unused.forecast_months, unused.years) == (0, 1)
    assert (absent.forecast_months, absent.years) == (0, 1)


def test_months_begin_on_days_counted_from_the_first_ship_date():
    assert with_forecast_of(6).edges(-1, 2).tolist() == [334, 365, 396, 424]
