"""What cars and lanes take from each table, and what the user is told when the tables disagree."""

from datetime import date, timedelta

import pytest

from fleet.ingest.schema import EXAMPLE_MARK
from tests.fleet.ingest.assemble.reading import assert_says, load
from tests.fleet.ingest.history import DAYS, alerts, clean
from tests.fleet.support import COST, DETAIL, LIST, errors, steady


def test_a_cars_home_is_its_listed_lane_or_else_that_of_its_latest_trip(tmp_path):
    tables = clean().put(DETAIL, "Destination", ["DEPOT"] * 3 + ["YARD"] * 3)
    tables[LIST] = [["Car", "Origin", "Destination"], ["ABCX 1", "PLANT", "DEPOT"]]
    homes = [car.home.destination for car in load(tables, tmp_path).cars]
    assert homes == ["DEPOT", "YARD", "YARD"]


@pytest.mark.parametrize("rent", [900, 950])
def test_a_repeated_car_has_its_first_rent_and_an_alert_if_the_rents_differ(tmp_path, rent):
    tables = clean(100_000).put(COST, "Monthly Cost", 900)
    tables[COST].append(["ABCX 1", 100_000, rent])
    read = load(tables, tmp_path)
    assert read.cars[0].monthly_cost == 900
    assert ("a car has two rents" in alerts(read)) == (rent != 900)


@pytest.mark.parametrize(
    ("rents", "words"),
    [
        ([100] * 3, ""),
        ([99] * 3, "99 a month is far below a tank car's usual rent"),
        ([8000] * 3, ""),
        ([8001] * 3, "8,001 a month is far above a tank car's usual rent"),
        ([800, 800, 6400], ""),
        ([800, 800, 6401], "far above the fleet's usual 800. It may be by the year"),
        ([800, 800, 99], "far below the fleet's usual 800. It may be by the day"),
    ],
)
def test_a_rent_far_from_the_usual_is_doubted(tmp_path, rents, words):
    read = load(clean(100_000).put(COST, "Monthly Cost", rents), tmp_path)
    assert_says(read, "Doubtful rent", words)


@pytest.mark.parametrize(
    ("litres", "topic", "words"),
    [
        ([55_000] * 6, "Doubtful unit", ""),
        ([54_000] * 6, "Doubtful unit", "A typical load fills only 54% of its car"),
        ([34_000] + [90_000] * 5, "Very light load", ""),
        ([33_000] + [90_000] * 5, "Very light load", "33,000 L is under a third of a carload"),
        ([150_000] * 6, "Loads too large", ""),
        ([160_000] * 6, "Loads too large", "A typical load is 1.6 times what its car holds"),
    ],
)
def test_loads_that_do_not_suit_their_cars_are_doubted(tmp_path, litres, topic, words):
    read = load(clean(100_000).put(DETAIL, "Volume (L)", litres), tmp_path)
    assert_says(read, topic, words)


def test_an_example_car_among_real_ones_stands_beside_the_answer(tmp_path):
    tables = clean().set(DETAIL, "Car", 2, f"{EXAMPLE_MARK.strip()} 1")
    assert alerts(load(tables, tmp_path)) == "the template's example rows are still in"


def test_a_lanes_freight_is_the_mean_of_its_loads(tmp_path):
    read = load(clean().put(DETAIL, "Freight", [4000, 5000] * 3), tmp_path)
    assert read.lanes[0].freight == 4500


def test_freight_in_two_currencies_draws_a_warning(tmp_path):
    read = load(clean().put(DETAIL, "Freight", ["USD 4000", "EUR 5000"] * 3), tmp_path)
    assert_says(read, "Several currencies", "Freight is in USD and EUR")


@pytest.mark.parametrize(
    ("cars", "days", "source"), [(4, 4, "Gaps between loads"), (12, 9, "Detail")]
)
def test_a_lone_cycle_time_counts_only_if_no_car_ships_twice(tmp_path, cars, days, source):
    tables = steady(12, cars=cars).put(DETAIL, "Cycle Time", [9] + [None] * 11)
    (lane,) = load(tables, tmp_path).lanes
    assert (lane.cycle_days["actual"], lane.cycle_source) == (days, source)


def three_portlands():
    return clean().put(DETAIL, "Destination", ["Portland, OR", "Portland, ME", "Portland"] * 2)


def test_a_listed_lane_with_no_state_stands_for_each_lane_that_it_could_be(tmp_path):
    tables = three_portlands()
    tables[LIST] = [["Car", "Origin", "Destination", "Average Cycle Time"]]
    tables[LIST].append(["ABCX 1", "PLANT", "Portland", 25])
    read = load(tables, tmp_path)
    assert [lane.cycle_days["actual"] for lane in read.lanes] == [25] * 3
    assert_says(read, "No state", "For now it stands for a lane of its own.")
    assert_says(read, "No state", "For now it stands for each of them.")


def test_a_forecast_lane_with_no_state_is_an_error(tmp_path):
    tables = three_portlands()
    tables["Forecast"] = [["Origin", "Destination", "Month", "Loads"]]
    tables["Forecast"].append(["PLANT", "Portland", date(2025, 3, 1), 3])
    assert "could be PLANT - Portland, OR or PLANT" in errors(tables.csv(tmp_path))[0].message


def test_a_few_trip_dates_out_of_order_stand_beside_the_answer(tmp_path):
    returns = [day + timedelta(20) for day in DAYS]
    tables = clean().put(DETAIL, "Return Date", [DAYS[0] - timedelta(1), *returns[1:]])
    assert alerts(load(tables, tmp_path)) == '"Return Date" is out of order on 1 row'


def test_a_named_column_of_trip_dates_that_is_not_used_stands_beside_the_answer(tmp_path):
    tables = clean().put(DETAIL, "Back", [day - timedelta(5) for day in DAYS])
    read = load(tables, tmp_path, column={"return-date": "Back"})
    assert alerts(read) == "Return Date was not used"


@pytest.mark.parametrize(
    ("destinations", "lane_count"),
    [(["SALEM", "Salem"], 1), (["SALEM", "SALEM, OR"], 2), (["SALEM, OR", "Salem, OR"], 1)],
)
def test_a_town_shipped_to_with_and_without_its_state_is_two_places(
    tmp_path, destinations, lane_count
):
    tables = clean().put(DETAIL, "Destination", destinations * 3)
    assert len(load(tables, tmp_path).lanes) == lane_count
