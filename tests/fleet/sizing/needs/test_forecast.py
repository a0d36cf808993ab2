"""Needs from a forecast, and by month. The history is a load a day on a ten-day cycle."""

import calendar
import sys

import pytest

import fleet
from tests.fleet.support import COST, DETAIL, LIST, ROOT, printed, steady

pytestmark = pytest.mark.usefixtures("few_runs")
MONTHS = [f"2025-{month:02}" for month in range(1, 13)]
DAYS = [calendar.monthrange(2025, month)[1] for month in range(1, 13)]


def forecasting(*rows, tables=None):
    """Each row is a lane, a product and its loads a day, by month."""
    tables = tables or steady(366, cars=40, litres=50_000)
    tables["Forecast"] = [["Lane", "Product", "Unit", *MONTHS]]
    for lane, product, paces in rows:
        volumes = (pace * days * 50_000 for pace, days in zip(paces, DAYS, strict=True))
        tables["Forecast"].append([lane, product, "L", *volumes])
    return tables


def simulated(tmp_path, tables, **options):
    return fleet.simulate(
        fleet.load(tables.csv(tmp_path)), **{"forecast_error": 0, "grace": 0} | options
    )


def by_month(result):
    return [month.cars_needed for month in result.months]


def test_with_no_forecast_a_steady_fleet_needs_the_same_each_month(tmp_path):
    result = simulated(tmp_path, steady(366, cars=40), grace=3)
    assert [(m.month, m.loads, m.cars_needed) for m in result.months] == list(
        zip(MONTHS, DAYS, [10] * 12, strict=True)
    )


@pytest.mark.parametrize(
    ("options", "cars"),
    [({}, 20), ({"full_loads": True}, 10), ({"reserve": 0.1}, 22), ({"growth": 0.5}, 30)],
)
def test_the_forecast_sets_the_level(tmp_path, options, cars):
    tables = forecasting(("A - B", None, [2] * 12))
    result = simulated(tmp_path, tables, **options)
    assert (result.cars_needed, by_month(result)) == (cars, [cars] * 12)
    planned = fleet.plan(fleet.load(tables.csv(tmp_path)), forecast_error=0, grace=0, **options)
    assert planned.monthly_cost == 700 * cars


def test_an_unsure_forecast_takes_more_cars(tmp_path):
    """95% of orders are on time at about 1.6 standard deviations over the forecast."""
    tables = forecasting(("A - B", None, [10] * 12))
    result = simulated(tmp_path, tables, forecast_error=None, margin="lease")
    assert 113 <= result.cars_needed <= 121
    kept = simulated(tmp_path, tables, forecast_error=None)
    assert (kept.cars_needed, kept.cars_safe) == (100, result.cars_needed)
    assert "your forecast (±10%)" in printed(result)


def test_a_row_of_zeros_closes_a_lane_but_its_cars_are_still_out_at_first(tmp_path):
    assert by_month(simulated(tmp_path, forecasting(("A - B", None, [0] * 12)))) == [9] + [0] * 11


def test_a_lane_with_no_row_goes_on_and_a_new_one_adds_its_own(tmp_path):
    tables = forecasting(("NEW - B", None, [0] * 6 + [1] * 6))
    tables[LIST] = [["Lane", "Average Cycle Time"], ["NEW - B", 25]]
    result = simulated(tmp_path, tables)
    assert {pool.pool: by_month(pool) for pool in result.pools} == {
        "A": [10] * 12,
        "NEW": [0] * 6 + [25] * 6,
    }
    assert "The forecast has no row for A - B, so it goes on as it was." in printed(result)
    assert fleet.plan(result.fleet, forecast_error=0, grace=0).monthly_cost == 35 * 700


def test_a_row_for_one_product_leaves_the_lanes_other_product_alone(tmp_path):
    tables = steady(366, per_day=2, cars=40, litres=50_000).put(
        DETAIL, "Product", ["GIN", "RUM"] * 366
    )
    tables.put(COST, "Products", ["GIN", "RUM"] * 20)
    result = simulated(tmp_path, forecasting(("A - B", "gin", [3] * 12), tables=tables))
    assert [(pool.pool, pool.cars_needed) for pool in result.pools] == [
        ("A / GIN", 30),
        ("A / RUM", 10),
    ]
    assert "no row for A - B (RUM)" in printed(result)


def test_a_product_in_the_forecast_alone_is_not_counted_on_top(tmp_path):
    rows = ("A - B", "GIN", [1] * 12), ("A - B", "RUM", [1] * 12)
    assert simulated(tmp_path, forecasting(*rows)).cars_needed == 20


def test_a_new_lanes_weight_limit_goes_by_its_products_density(tmp_path):
    """37,500 kg of room holds 25,000 L, half of the usual load."""
    tables = (
        steady(366, cars=40, litres=50_000)
        .put(DETAIL, "Density", 1.5)
        .put(COST, "Tare (kg)", 30_000)
    )
    tables[LIST] = [["Lane", "Average Cycle Time", "Weight Limit (kg)"], ["NEW - B", 10, 67_500]]
    result = simulated(tmp_path, forecasting(("NEW - B", None, [1] * 12), tables=tables))
    assert result.pools[-1].cars_needed == 20


def test_a_lane_whose_rows_stop_early_is_pointed_out(tmp_path):
    tables = steady(366, cars=40).put(DETAIL, "Destination", ["B", "C"] * 183)
    rows = [["A - B", month, 15] for month in MONTHS] + [
        ["A - C", month, 15] for month in MONTHS[:3]
    ]
    tables["Forecast"] = [["Lane", "Month", "Loads"], *rows]
    assert "a lane's forecast stops before the others'" in printed(simulated(tmp_path, tables))


@pytest.mark.parametrize("world", ["strong season", "collapse"])
def test_a_fleet_that_follows_the_months_ships_on_time(monkeypatch, world):
    monkeypatch.setattr(sys, "path", [str(ROOT / "benchmarks"), *sys.path])
    from forecast_score import PLANTS, score

    delivered, car_months = score(PLANTS[world], histories=5, seed=1, years=15)
    assert delivered >= 0.93
    assert car_months <= 1.15
