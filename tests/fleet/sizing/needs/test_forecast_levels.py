"""A forecast that is far from the history, falls, or ends at a new level."""

import pytest

import fleet
from tests.fleet.sizing.needs.changing_fleets import (
    MONTHS,
    doubts,
    every_other_day,
    shipped,
    with_forecast,
)
from tests.fleet.support import (
    DETAIL,
    LIST,
    printed,
    steady,
)

pytestmark = pytest.mark.usefixtures("few_runs")


@pytest.mark.parametrize("order", [1, -1])
def test_a_new_lanes_rows_add_up_in_either_order(load, order):
    tables = steady(366, cars=10).put(DETAIL, "Product", "GIN")
    rows = [["NEW - B", None, "loads", *[30] * 12], ["NEW - B", "SODA", "loads", *[10] * 12]]
    tables["Forecast"] = [["Lane", "Product", "Unit", *MONTHS], *rows[::order]]
    tables[LIST] = [["Lane", "Average Cycle Time"], ["NEW - B", 10]]
    assert {month.loads for month in fleet.simulate(load(tables)).pools[-1].months} == {40}


@pytest.mark.parametrize(
    ("litres", "words", "alarm"),
    [
        (1_450_000 / 3.785, "73% under at A - B, as gallons taken for litres would be.", True),
        (1_450_000 * 42, "as gallons taken for barrels would be", True),
        (1_450_000 * 0.65, "the forecast is 35% under at A - B.", True),
        (1_450_000 * 0.7, "which is 30% under last year's volume.", False),
        (1_450_000, "which is level with last year's volume.", False),
    ],
)
def test_a_forecast_is_set_against_the_last_12_months(load, litres, words, alarm):
    text = printed(fleet.leases(load(with_forecast(every_other_day(25), [litres] * 12, "L"))))
    assert words in text
    assert ("against last year, the forecast is" in text) == alarm


def test_a_decline_does_not_come_back_as_a_season(load):
    tables = with_forecast(shipped([(day, "B", 6) for day in range(366)], 30), range(30, 6, -2))
    result = fleet.leases(load(tables), forecast_error=0, months=36, loading_days=4)
    ((kind, low, high),) = doubts(result)
    assert (kind, low, high) == (
        "beyond-forecast",
        pytest.approx(10, abs=1),
        pytest.approx(28, abs=1),
    )
    assert max(month.cars_needed for month in result.months[12:]) <= 11


@pytest.mark.parametrize("loads", [[25] * 12, [15] * 3 + [30] * 3 + [15] * 6])
def test_a_forecast_that_ends_where_it_began_repeats(load, loads):
    result = fleet.leases(
        load(with_forecast(every_other_day(30), loads)), forecast_error=0, months=24
    )
    needs = [month.cars_needed for month in result.months]
    assert not doubts(result)
    assert needs[13:] == pytest.approx(needs[1:12], abs=1)


def test_the_busier_year_before_leaves_no_backlog(load):
    result = fleet.simulate(load(with_forecast(every_other_day(15), [5] * 12)), forecast_error=0)
    assert result.cars_needed <= 6
    assert [month.cars_needed for month in result.months[:2]] == [
        pytest.approx(15, abs=1),
        result.cars_needed,
    ]


def test_a_forecast_past_the_limit_is_refused(load):
    with pytest.raises(
        fleet.InputError, match="99,000 loads in one month, and the limit is 10,000"
    ):
        fleet.simulate(load(with_forecast(every_other_day(15), [99_000] * 12)))
