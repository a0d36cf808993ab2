"""The possible years: what they keep of the history, and what a size found on them delivers."""

from datetime import timedelta

import numpy as np
import pytest

import fleet
from benchmarks import worlds
from benchmarks.worlds import World
from fleet.model import no_progress
from fleet.sizing.needs.needs import find_needs
from fleet.sizing.needs.scenario import Scenario
from tests.fleet.support import COST, DAY_ONE, DETAIL, LEGS, LIST, about, as_json, printed, steady

pytestmark = pytest.mark.usefixtures("few_runs")


def history(tmp_path, world, cars, seed=0, years=1, **form):
    trips = worlds.run(world, np.random.default_rng(seed), cars, years)
    return fleet.load(worlds.write_detail(trips, tmp_path / "detail.csv", **form))


def drawn(read, growth=0):
    scenario = Scenario("actual", "origin", 0.95, 3, growth, 0, False, 0)
    draws = find_needs(read, scenario, no_progress).pools[0].range.high_reading.queue.draws
    return [
        (day[on] / 100, days[on] / 100) for day, days, on in zip(*vars(draws).values(), strict=True)
    ]


@pytest.mark.parametrize("world", [World(rate=1, season=0.3), World(rate=1, winter=0.25, block=3)])
def test_a_size_holds_in_a_fresh_year(tmp_path, world):
    need = worlds.true_need(world)
    reads = [history(tmp_path, world, 2 * need, seed) for seed in range(16)]
    sizes = [fleet.simulate(read).cars_needed for read in reads]
    assert np.mean([worlds.service(world, cars) for cars in sizes]) >= 0.93
    assert np.mean(sizes) <= 1.12 * need


@pytest.mark.parametrize("growth", [0, 0.3])
def test_blocks_stay_blocks(tmp_path, growth):
    read = history(tmp_path, World(block=5), 150)
    runs = drawn(read, growth)
    assert {int(size) % 5 for day, _ in runs for size in np.unique(day, return_counts=True)[1]} == {
        0
    }
    assert np.mean([len(day) for day, _ in runs]) == pytest.approx(
        (1 + growth) * len(read.shipments), rel=0.06
    )


def test_a_thin_schedule_stays_regular(tmp_path):
    for day, _ in drawn(history(tmp_path, World(rate=1 / 9, scheduled=True), 9)):
        assert set(np.diff(day)) == {9}


def test_the_season_and_the_winter_stay_where_they_were(tmp_path):
    day, days = map(
        np.concatenate,
        zip(*drawn(history(tmp_path, World(season=0.6, winter=0.3), 200)), strict=True),
    )
    assert np.mean(day < 182) == pytest.approx(0.5 + 0.6 / np.pi, abs=0.05)
    assert days[day < 60].mean() > 1.3 * days[(day > 170) & (day < 230)].mean()


def test_a_surplus_hidden_in_dwell_is_a_range_until_loading_is_known(tmp_path):
    read = history(tmp_path, World(), 106, dwell="tracked")  # 71 cars do
    unsure = fleet.simulate(read)
    assert unsure.cars_low < 90 < unsure.cars_needed == 106 < unsure.cars_high
    assert "--loading-days" in printed(unsure)
    told = fleet.simulate(read, loading_days=3)
    assert 68 <= told.cars_low == told.cars_needed == told.cars_high <= 82


@pytest.mark.parametrize(("dwell", "doubts"), [("work", []), ("tracked", ["dwell"])])
def test_orders_that_waited_show_whether_the_dwell_is_all_work(tmp_path, dwell, doubts):
    trips = worlds.run(World(), np.random.default_rng(3), 67)
    read = fleet.load(worlds.write_detail(trips, tmp_path / "d.csv", dwell, order_dates=True))
    assert [doubt.kind for doubt in fleet.simulate(read).grounds.doubts] == doubts


def test_loading_days_come_from_the_fleet_list_and_the_flag_beats_them(tmp_path):
    tables = steady(100, cars=40).drop(DETAIL, "Cycle Time")
    for leg, days in zip(LEGS, (30, 4, 2, 4), strict=True):
        tables.put(DETAIL, leg, days)
    tables[LIST] = [["Lane", "Loading Days"], ["A - B", 2]]
    read = fleet.load(tables.csv(tmp_path))
    assert [fleet.simulate(read, loading_days=days).cars_needed for days in (None, 5)] == [12, 15]


def test_loading_days_with_no_legs_say_so_beside_the_answer(tmp_path):
    result = fleet.simulate(fleet.load(steady(100, cars=20).csv(tmp_path)), loading_days=2)
    assert result.cars_needed == 10
    assert "the loading days could not be used" in printed(result)


def test_order_dates_show_the_rush_that_ship_dates_hide(tmp_path):
    """Ten orders come every ten days. Four cars on a four-day cycle ship them one a day."""
    tables = steady(200, cycle=4, cars=4)
    blind = fleet.simulate(fleet.load(tables.csv(tmp_path)))
    wanted = [DAY_ONE + timedelta(day // 10 * 10) for day in range(200)]
    told = fleet.simulate(
        fleet.load(tables.put(DETAIL, "Requested Ship Date", wanted).csv(tmp_path))
    )
    assert (blind.cars_needed, told.cars_needed) == (4, 10)
    assert "order dates" in printed(told)


def test_a_pool_that_often_had_no_car_calls_none_spare(tmp_path):
    """At 60% on time, fewer cars would seem to do."""
    results = [
        fleet.simulate(history(tmp_path, World(), 64, order_dates=known), service=0.3)
        for known in (False, True)
    ]
    assert [bool(about(each, "Orders held back")) for each in results] == [True, False]
    assert results[0].cars_needed >= 64
    assert "may have held orders back" in printed(results[0])
    assert not about(fleet.simulate(history(tmp_path, World(), 106)), "Orders held back")


def two_years(first, second):
    tables = steady(730, cars=60)
    rows = tables[DETAIL][1:]
    every = [row for at, row in enumerate(rows) for _ in range(first if at < 365 else second)]
    tables[DETAIL][1:] = [[f"X {at % 60 + 1}", *row[1:-1], at] for at, row in enumerate(every)]
    return tables


@pytest.mark.parametrize(("first", "second"), [(1, 1), (1, 2), (2, 1)])
def test_the_last_12_months_set_the_level_and_the_backtest_owns_up(tmp_path, first, second):
    result = fleet.simulate(fleet.load(two_years(first, second).csv(tmp_path)))
    test = as_json(result)["backtest"]
    assert (result.cars_needed, test["split"], test["cars"]) == (
        10 * second,
        "2024-12-31",
        10 * first,
    )
    assert test["service"] == 1 if first >= second else test["service"] < 0.1
    assert ("Back-test missed" in printed(result)) == (first < second)
    assert f"{10 * first} cars would have had" in printed(result)


def test_a_backtest_borrows_no_count_from_a_year_that_starts_in_its_month(tmp_path):
    result = fleet.review(fleet.load(two_years(1, 2).csv(tmp_path)), start="2024-12")
    assert (result.cars_needed, result.simulation.backtest.cars) == (20, 10)


@pytest.mark.parametrize(("days", "split"), [(546, None), (547, "2024-12-31")])
def test_a_backtest_takes_18_months(tmp_path, days, split):
    test = as_json(fleet.simulate(fleet.load(steady(days, cars=20).csv(tmp_path))))["backtest"]
    assert (test and test["split"]) == split


def test_years_that_differed_widen_the_margin(tmp_path):
    trips = worlds.run(World(), np.random.default_rng(0), 110, years=2)
    source = worlds.write_detail(trips, tmp_path / "detail.csv")
    lines = source.read_text().splitlines()
    alike = fleet.simulate(fleet.load(source)).cars_needed
    source.write_text(
        "\n".join(line for at, line in enumerate(lines) if ",2024-" not in line or at % 4)
    )
    assert fleet.simulate(fleet.load(source)).cars_needed > alike


def test_one_restricted_car_elsewhere_splits_no_pool(tmp_path):
    tables = steady(100, cars=20).put(DETAIL, "Product", ["GIN", "RUM"] * 50)
    tables.put(COST, "Products", None)[COST].append(["IDLE 1", 100_000, "T", 700, "GIN"])
    assert [pool.pool for pool in fleet.simulate(fleet.load(tables.csv(tmp_path))).pools] == ["A"]
    tables.set(COST, "Products", 2, "GIN")
    pools = fleet.simulate(fleet.load(tables.csv(tmp_path))).pools
    assert [(pool.pool, pool.cars_needed) for pool in pools] == [("A / GIN", 5), ("A / RUM", 5)]
