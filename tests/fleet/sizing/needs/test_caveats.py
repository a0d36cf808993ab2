"""When the user is warned about the history or the forecast."""

import pytest

import fleet
from tests.fleet.sizing.needs.histories import WEEKLY, history, on_days, with_forecast
from tests.fleet.support import DETAIL, LEGS, LIST, about, steady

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


def two_months():
    """A load a day on a cycle of ten days, by twenty cars that each load every twenty."""
    return steady(60, cars=20)


def with_legs():
    tables = two_months().drop(DETAIL, "Cycle Time")
    for leg, days in zip(LEGS, (2, 3, 2, 3), strict=True):
        tables.put(DETAIL, leg, days)
    return tables


def with_stated_cycle(tables, days):
    tables[LIST] = [["Origin", "Destination", "Average Cycle Time"], ["A", "B", days]]
    return tables


def with_two_undated():
    return two_months().set(DETAIL, "Ship Date", 30, None).set(DETAIL, "Ship Date", 31, None)


def with_months_ahead(months, loads=4):
    tables = history(on_days(WEEKLY))
    tables["Forecast"] = [["Lane", "Month", "Loads"]]
    tables["Forecast"] += [["A - B", f"2025-{month + 1:02}", loads] for month in range(months)]
    return tables


SENTENCES = {
    "left out": "--future history leaves the forecast out.",
    "short": "The forecast is 11 months. The rest of the year has the history's season",
    "far off": "Check that this is meant.",
    "undated": "Dates were made up for 2 undated shipments, across the period.",
    "long trip": "--cycle-days is 12, but the cars took 10 days from load to load",
    "not used": "--cycle-days was not used, since the data has cycle times of its own.",
    "use loading": "To take the waiting out of the dwell at the plant, give --loading-days.",
    "fixed": "No cycles, or hardly any, were observed on 1 lane (A - B), so a fixed cycle time",
    "loading": "The loading days replace a dwell, but A - B has no legs. Its cycle was used as",
    "unloading": "The unloading days replace a dwell, but A - B has no legs.",
    "few": "A - B has 29 observed cycles, too few to trust (under 30). Allow a margin there",
    "stated": "cycle of 15 days, but Detail's days average 10.0. The simulation goes by Detail.",
}


@pytest.mark.parametrize(
    ("tables", "reading", "options", "said"),
    [
        (with_months_ahead(11), {}, {}, ["short"]),
        (with_months_ahead(11), {}, {"future": "history"}, ["left out"]),
        (with_months_ahead(12, loads=7), {}, {}, ["far off"]),
        (two_months(), {}, {"future": "history"}, []),
        (with_two_undated(), {}, {}, ["undated"]),
        (steady(60, cars=10), {"cycle_days": 11}, {}, []),
        (steady(60, cars=10), {"cycle_days": 12}, {}, ["long trip"]),
        (with_legs(), {"cycle_days": 8}, {}, ["not used", "use loading"]),
        (with_stated_cycle(two_months().drop(DETAIL, "Cycle Time"), 10), {}, {}, ["fixed"]),
        (two_months(), {}, {"loading_days": 1}, ["loading"]),
        (two_months(), {}, {"unloading_days": 1}, ["unloading"]),
        (steady(29, cars=20), {}, {}, ["few"]),
        (with_stated_cycle(with_legs(), 15), {}, {}, ["stated"]),
        (with_stated_cycle(with_legs(), 15), {}, {"loading_days": 1}, []),
    ],
)
def test_each_caveat_is_said_only_in_its_own_case(
    load, monkeypatch, tables, reading, options, said
):
    monkeypatch.setattr("fleet.sizing.needs.tuning.MOST_RUNS", 2)  # no caveat turns on chance
    result = fleet.simulate(load(tables, **reading), **options)
    text = " ".join(finding.message for finding in result.findings)
    assert [name for name, words in SENTENCES.items() if words in text] == said, text
