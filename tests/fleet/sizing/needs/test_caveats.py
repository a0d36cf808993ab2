"""When the user is warned about the history or the forecast."""

from types import SimpleNamespace

import pytest

import fleet
from fleet.sizing.needs.caveats import held_back, need_findings
from fleet.sizing.needs.open_doubts import Doubt
from tests.fleet.sizing.needs.histories import WEEKLY, history, on_days, with_forecast
from tests.fleet.sizing.needs.on_paper import (
    CYCLE,
    DWELL,
    SILENT,
    asking,
    given,
    models,
    need_of,
    with_daily_forecast,
)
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


def told(history, topic, needs=None, doubts=(), **options):
    """Return the findings on one topic, for the history's own pools unless `needs` are given."""
    if needs is None:
        needs = [need_of(model, cars=999) for model in models(history, **options)]
    findings = need_findings(history, needs, asking(**options), doubts)
    return [finding for finding in findings if finding.topic == topic]


def words(*arguments, **options):
    return [finding.message for finding in told(*arguments, **options)]


def test_a_doubt_is_told_with_its_advice_as_part_of_the_answer(load):
    doubt = Doubt("cycle", ("A",), None, 9, 9, "A wait is hidden.")
    (finding,) = told(load(steady(3)), "Cannot tell", [], [doubt])
    assert (finding.message, finding.in_answer) == ("A wait is hidden. Add --cycle-days N.", True)


@pytest.mark.parametrize(
    ("tables", "said"),
    [
        (
            steady(3),
            ["The history is 2 days, so it was repeated to make a year. It shows no season."],
        ),
        (history(on_days(range(0, 301, 20))), []),  # which repeats after 320 days
        (with_daily_forecast(steady(3), {"A - B": [1] * 12}), []),
    ],
)
def test_a_short_history_is_pointed_out_unless_a_forecast_gives_the_season(load, tables, said):
    assert words(load(tables), "Short history") == said


def test_a_replay_with_no_forecast_and_no_undated_load_warns_of_neither(load):
    dated = load(steady(3))
    assert words(dated, "Forecast", future="history") + words(dated, "No ship date") == []


@pytest.mark.parametrize(
    ("need", "is_named"),
    [
        (given(60, held_back=True), True),
        (given(60), False),
        (given(60, doubts={DWELL: -5}, held_back=True), True),
        (given(60, doubts={SILENT: 0}, held_back=True), True),
        (given(60, doubts={DWELL: -5, SILENT: -5}, held_back=True), False),
        (given(60, doubts={CYCLE: 0}, held_back=True), False),
    ],
)
def test_a_full_pool_is_named_unless_another_doubt_already_widens_its_count(need, is_named):
    assert held_back([need]) == (["A"] if is_named else [])


def test_pools_that_ran_full_or_got_by_are_named_up_to_three(load):
    any_fleet = load(steady(3))
    full = [given(60, name=name, held_back=True) for name in "ABCD"]
    got_by = [given(40, name=name, schedule_limit=40) for name in "EFGH"]
    (finding,) = told(any_fleet, "Orders held back", full + got_by)
    assert finding.in_answer
    assert finding.message == (
        "A, B, C and 1 more often had no car to spare, and may have held orders back. No car there "
        "is called spare. Add an Order Date column to Detail."
    )
    assert words(any_fleet, "Fixed schedule", full + got_by) == [
        "E, F, G and 1 more kept a fixed schedule with fewer cars than the model asks, so none is "
        "added for that. The share on time there is understated."
    ]


def test_only_a_pool_of_several_origins_is_said_to_share_cars(load):
    def pool_of(*origins):
        lanes = [SimpleNamespace(origin=origin) for origin in origins]
        return given(60, model={"pool": SimpleNamespace(place=" + ".join(origins), lanes=lanes)})

    assert words(load(steady(3)), "Shared cars", [pool_of("A", "B"), pool_of("C")]) == [
        "Origins that use the same cars, trip by trip, are one pool: A + B. --pool origin keeps "
        "them apart."
    ]


@pytest.mark.parametrize(("days", "warnings"), [(11, 0), (11.5, 1)])
def test_a_round_trip_may_be_a_day_longer_than_the_cars_took(load, days, warnings):
    assert len(told(load(steady(30, cars=10)), "Round trip", cycle_days=days)) == warnings


def test_a_round_trip_that_one_lane_took_for_its_cycle_was_used(load):
    tables = steady(4, cars=4).put(DETAIL, "Destination", ["B", "B", "B", "C"])
    tables.set(DETAIL, "Cycle Time", 5, None)
    assert words(load(tables, cycle_days=8), "Round trip", cycle_days=8) == []


def test_lanes_with_no_cycles_or_legs_are_listed_in_short_and_a_closed_one_is_left_out(load):
    tables = (
        steady(7, cars=7).put(DETAIL, "Destination", list("BCDEFGH")).drop(DETAIL, "Cycle Time")
    )
    tables[LIST] = [["Lane", "Average Cycle Time"], *[[f"A - {name}", 10] for name in "BCDEFGH"]]
    stated, options = load(tables), {"loading_days": 2, "close_lane": ("A - B",)}
    (fixed,) = words(stated, "Fixed cycle time", **options)
    assert "on 6 lanes (A - C, A - D, A - E, A - F, A - G and 1 more), so" in fixed
    assert words(stated, "Loading days", **options) == [
        "The loading days replace a dwell, but A - C, A - D, A - E and 3 more have no legs. Their "
        "cycles were used as they are."
    ]


@pytest.mark.parametrize(
    ("loads", "stated", "options", "warnings"),
    [
        (30, 35, {}, 0),  # the trips take 30 days, which is 14% under
        (30, 36, {}, 1),
        (29, 39, {}, 0),  # 23% under
        (29, 41, {}, 1),
        (30, 50, {"loading_days": 2}, 0),
        (30, 50, {"customer_days": (("B", 2),)}, 0),
    ],
)
def test_trips_may_be_15_percent_off_their_stated_cycle_or_25_if_few_or_any_in_a_what_if(
    load, loads, stated, options, warnings
):
    tables = with_stated_cycle(history(on_days(range(loads))), stated)
    assert len(told(load(tables), "Cycle times disagree", **options)) == warnings
