"""A whole fleet's need, where each lane has a load a day on a cycle of ten days."""

from datetime import date
from types import SimpleNamespace

import pytest

import fleet
from fleet.model import no_progress
from fleet.months import first_day
from fleet.sizing.needs.needs import _years_to_simulate, find_needs
from tests.fleet.sizing.needs.on_paper import asking, with_daily_forecast
from tests.fleet.support import COST, steady


@pytest.fixture
def sized(load, monkeypatch):
    monkeypatch.setattr("fleet.sizing.needs.tuning.MOST_RUNS", 2)  # nothing here is left to chance

    def size(tables, progress=no_progress, **options):
        return find_needs(load(tables), asking(**options), progress)

    return size


def doubling():
    return with_daily_forecast(steady(21, cars=20), {"A - B": [2] * 12})


@pytest.mark.parametrize(
    ("future", "start", "cars"),
    [("years", date(2025, 1, 1), 20), ("history", date(2024, 2, 1), 10)],
)
def test_the_year_is_the_forecasts_or_else_starts_in_the_month_after_the_history(
    sized, future, start, cars
):
    needs = sized(doubling(), future=future)
    assert (first_day(needs.start), needs.cars) == (start, cars)


def test_the_same_question_is_sized_again_only_to_drop_a_forecast(sized):
    plain = sized(steady(21, cars=20))
    needs = sized(doubling())
    assert needs.under(needs.scenario, no_progress) is needs
    assert needs.under(needs.scenario, no_progress, forecast=False).cars == 10
    assert plain.under(plain.scenario, no_progress, forecast=False) is plain


def test_only_the_unlisted_cars_that_a_pool_lacks_are_counted_as_todays(sized):
    tables = steady(21, cars=20)
    del tables[COST][9:]  # which leaves eight cars
    needs = sized(tables)
    assert (needs.pools[0].range.own, needs.cars, needs.cars_now) == (8, 10, 10)


def test_a_lane_that_the_fleet_lacks_cannot_be_closed(sized):
    with pytest.raises(fleet.OptionError, match="close-lane"):
        sized(steady(3), close_lane=("A - Z",))


def test_each_stage_tells_how_far_it_has_got(sized):
    told = []

    def progress(*stage):
        told.append(stage)

    needs = sized(steady(21, cars=20), progress)
    needs.by_month(1, progress)
    needs.evidence(progress, levers=False)
    assert told == [("Sizing pools", 0, 1), ("Sizing each month", 0, 1), ("Back-testing", 0, 0)]


def test_levers_are_sized_only_if_they_are_asked_for(sized):
    needs = sized(steady(21, cars=20))
    assert needs.evidence(no_progress, levers=False).levers == ()
    assert {lever.name: lever.cars for lever in needs.evidence(no_progress).levers}["orders"] == 1


@pytest.mark.parametrize(
    ("loads", "days", "years"),
    [(20_000, 365, 50), (4000, 73, 50), (20_000, 730, 50), (100, 365, 200), (500_000, 365, 10)],
)
def test_about_a_million_orders_are_simulated_in_10_to_200_years(loads, days, years):
    history = SimpleNamespace(shipments=range(loads), repeat_days=days)
    assert _years_to_simulate(history, pools=[]) == years
