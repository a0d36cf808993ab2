"""How a forecast is compared with a history of one load a day on each lane."""

import pytest

from fleet.sizing.needs.forecast_check import (
    forecast_change,
    forecast_findings,
    no_forecast_statement,
)
from tests.fleet.sizing.needs.histories import history, on_days
from tests.fleet.sizing.needs.on_paper import models, need_of, with_daily_forecast
from tests.fleet.support import LIST


def forecast_of(times_by_customer, customers="B", unit="Loads"):
    """Return tables in which each of these customers of A is to get so many times as much."""
    tables = history([load for name in customers for load in on_days(range(3), customer=name)])
    a_load = 1 if unit == "Loads" else 90_000
    paces = {f"A - {name}": [times * a_load] * 12 for name, times in times_by_customer.items()}
    return with_daily_forecast(tables, paces, unit)


def findings(fleet):
    return list(forecast_findings(fleet.forecast, [need_of(model) for model in models(fleet)]))


def test_the_change_is_the_forecasts_own_without_the_users_growth(load):
    needs = [need_of(model) for model in models(load(forecast_of({"B": 1.2})), growth=0.5)]
    assert forecast_change(needs) == pytest.approx(0.2)


def test_the_three_lanes_that_are_off_by_the_largest_factor_are_named(load):
    times = {"B": 1.5, "C": 3, "D": 0.25, "E": 2, "F": 1.3}
    (finding,) = findings(load(forecast_of(times, customers="BCDEF")))
    comparison = (
        "last year, the forecast is 75% under at A - D, 200% over at A - C, 100% over at A - E "
        "and 1 more"
    )
    assert finding.message == f"Against {comparison}. Check that this is meant."
    assert (finding.alert, finding.in_answer) == (f"against {comparison}", True)


def test_a_pool_is_named_if_a_new_lane_puts_it_far_off(load):
    tables = forecast_of({"B": 1, "NEW": 0.5})
    tables[LIST] = [["Lane", "Average Cycle Time"], ["A - NEW", 10]]
    (finding,) = findings(load(tables))
    assert finding.alert == "against last year, the forecast is 50% over at A"


@pytest.mark.parametrize(
    ("times", "ending"),
    [
        (2.35, "135% over at A - B, as pounds taken for kilograms would be. Check its unit."),
        (2.45, "145% over at A - B. Check that this is meant."),
        (14.5, ", as a year's volume taken for a month's would be. Check its unit."),
        (15, "1,400% over at A - B. Check that this is meant."),
        (0.26, "74% under at A - B, as gallons taken for litres would be. Check its unit."),
    ],
)
def test_a_volume_that_is_off_by_about_the_ratio_of_two_units_names_them(load, times, ending):
    (finding,) = findings(load(forecast_of({"B": times}, unit="Litres")))
    assert finding.message.endswith(ending)


def test_a_lane_that_closes_does_not_hide_anothers_wrong_unit(load):
    (finding,) = findings(load(forecast_of({"B": 0, "C": 42}, customers="BC", unit="Litres")))
    assert finding.alert.endswith(
        "100% under at A - B and 4,100% over at A - C, as gallons taken for barrels would be"
    )


def test_a_lane_with_no_row_is_named_in_the_answer(load):
    (finding,) = findings(load(forecast_of({"B": 1}, customers="BC")))
    assert finding.message == "The forecast has no row for A - C, so it goes on as it was."
    assert finding.in_answer


def test_of_many_lanes_with_no_row_three_are_named():
    assert no_forecast_statement(["P", "Q", "R", "S"]) == (
        "The forecast has no row for P, Q, R and 1 more, so they go on as they were."
    )


def test_a_forecast_of_under_a_year_says_how_the_rest_is_filled(load):
    tables = with_daily_forecast(history(on_days(range(3))), {"A - B": [1] * 11})
    (finding,) = findings(load(tables))
    assert finding.message == (
        "The forecast is 11 months. The rest of the year has the history's season at the "
        "forecast's level."
    )


def test_a_volume_with_an_empty_month_is_still_checked_for_its_unit(load):
    paces = {"A - B": [42 * 90_000] * 11 + [0]}
    (finding,) = findings(load(with_daily_forecast(history(on_days(range(3))), paces, "Litres")))
    assert finding.message.endswith("as gallons taken for barrels would be. Check its unit.")
