"""When the user is warned about the history or the forecast."""

import pytest

import fleet
from tests.fleet.sizing.needs.histories import WEEKLY, history, on_days, with_forecast
from tests.fleet.support import LIST, about

pytestmark = pytest.mark.usefixtures("few_runs")


def messages(tables, folder, topic):
    result = fleet.simulate(fleet.load(tables.csv(folder)))
    return [finding.message for finding in about(result, topic)]


@pytest.mark.parametrize(("loads", "warnings"), [(29, 1), (30, 0)])
def test_a_lane_with_under_30_cycles_is_pointed_out(tmp_path, loads, warnings):
    tables = history(on_days(WEEKLY[:loads]))
    assert len(messages(tables, tmp_path, "Few observed cycles")) == warnings


@pytest.mark.parametrize(("loads", "stated", "warnings"), [(53, 27, 0), (53, 25, 1), (20, 25, 0)])
def test_a_stated_cycle_may_be_further_from_the_mean_of_few_trips(
    tmp_path, loads, stated, warnings
):
    tables = history(on_days(WEEKLY[:loads]))
    tables[LIST] = [["Origin", "Destination", "Average Cycle Time"], ["A", "B", stated]]
    assert len(messages(tables, tmp_path, "Cycle times disagree")) == warnings


@pytest.mark.parametrize(("loads", "warnings"), [(5, 0), (7, 1)])
def test_a_forecast_is_pointed_out_only_if_it_is_over_a_third_off(tmp_path, loads, warnings):
    tables = with_forecast(history(on_days(WEEKLY)), {"GIN": [loads] * 12})
    assert len(messages(tables, tmp_path, "Forecast")) == warnings


def test_a_product_with_no_forecast_is_named_with_its_lane(tmp_path):
    loads = on_days(WEEKLY) + on_days(WEEKLY, product="RUM")
    assert messages(with_forecast(history(loads), {"GIN": [4] * 12}), tmp_path, "Forecast") == [
        "The forecast has no row for A - B (RUM), so it goes on as it was."
    ]
