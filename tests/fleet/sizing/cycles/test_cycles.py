"""Who holds the cars, worked out by hand."""

import json
from datetime import date, datetime, timedelta

import pytest
from typer.testing import CliRunner

import fleet
from fleet.cli.commands import app
from tests.fleet.ingest.assemble.events.feeds import HEADER, plain, story
from tests.fleet.support import COST, DAY_ONE, DETAIL, LEGS, Tables, as_json, printed, steady


def two_customers():
    """Over 100 days, SLOW holds 10 cars for 16 days each, and QUICK holds 11 for 2 or 7."""
    detail = [["Car", "Origin", "Destination", "Ship Date", "Litres", *LEGS]]
    for at in range(21):
        place, dwell = ("SLOW", 16) if at % 2 else ("QUICK", 7 if at % 4 else 2)
        day = DAY_ONE + timedelta(5 * at)
        detail.append([f"X {at % 8 + 1}", "PLANT", place, day, 90_000, 4, 8, dwell, 9])
    costs = [["Car", "Capacity (L)", "Monthly Cost", "Currency"]]
    costs += [[f"X {at}", 100_000, 500 if at < 9 else 1400, "USD"] for at in range(1, 10)]
    return Tables({DETAIL: detail, COST: costs})


def test_dwell_in_cars_and_money(tmp_path):
    result = fleet.cycles(fleet.load(two_customers().xlsx(tmp_path)))
    keys = ("place", "trips", "median_dwell", "excess_days", "cars", "yearly_cost")
    assert [[each[key] for key in keys] for each in as_json(result)["customers"]] == [
        ["SLOW", 10, 16, 100, 1, 7200],
        ["QUICK", 11, 2, 5, 0.05, 360],
    ]
    assert (
        "Dwell beyond 6 days at customers ties up 1.1 cars, about USD 7,560 a year in leases."
    ) in printed(result)
    assert (
        "SLOW ties up the most: 1.0 cars, and 1.0 in the last 90 days. It went over on 10 of 10 "
        "trips, and typically holds a car 16.0 days. 1 car has had no load in 90 days, at USD "
        "16,800"
    ) in printed(result)
    assert [(x.trips, x.median[2], x.p90[4]) for x in result.lanes] == [(11, 2, 28), (10, 16, 37)]
    assert sum(each.customer_excess_days for each in result.months) == 105
    assert result.to_frame()["destination_dwell"].sum() == 207


def test_the_target_comes_from_a_flag_or_settings(tmp_path):
    tables = two_customers()
    tables["Settings"] = [["Option", "Value"], ["target-dwell", 3]]
    path = tables.xlsx(tmp_path)
    assert fleet.cycles(fleet.load(path)).plants[0].excess_days == 21
    run = CliRunner().invoke(
        app, ["cycles", str(path), "--target-dwell", "15", "--json", "--no-report"]
    )
    assert json.loads(run.stdout)["customers"][0]["excess_days"] == 10


def test_legs_on_few_loads_are_said_to_understate(tmp_path):
    tables = two_customers()
    for row in tables[DETAIL][5:15]:
        row[5:] = [None] * 4
    assert "known for only 11 of 21 loads" in printed(
        fleet.cycles(fleet.load(tables.xlsx(tmp_path)))
    )


def test_the_days_are_those_that_the_events_cover(tmp_path):
    """Years of shipments before the feed must not thin out its dwell."""
    tables = steady(1)
    tables[DETAIL] += [["X 1", "A", "B", date(2024, 4, day), 90_000, 10, day] for day in (1, 30)]
    events = "0 W L A, 2 Z L B, 22.5 W E B, 25 Z E A, 29 W L A, 31 Z L B, 34 W E B, 36 Z E A"
    tables["Events"] = [HEADER, *story(events, "X 1", datetime(2024, 4, 1))]
    result = fleet.cycles(fleet.load(tables.xlsx(tmp_path)))
    assert (result.fleet.days, result.days, result.customers[0].cars) == (120, 36, 14.5 / 36)


def test_a_car_that_is_still_held_counts_for_its_days_so_far(tmp_path):
    rows = story("0 W L A, 5 Z L B") + story("20 W L A, 25 Z L B, 28 W E B, 45 Z E A", "ABCX 2")
    document = as_json(fleet.cycles(fleet.load(plain(tmp_path, rows))))
    (customer,), first = document["customers"], document["trips"][0]
    assert (customer["excess_days"], customer["still_there"]) == (34, 1)
    assert (first["destination_dwell"], first["under_way"]) == (None, True)


def test_with_no_legs_it_says_what_to_add(tmp_path):
    with pytest.raises(fleet.InputError, match="Add the railroads' tracking events"):
        fleet.cycles(fleet.load(steady(30).xlsx(tmp_path)))


def loads(*trips, cars=30):
    """Each is a day, a customer and four legs."""
    detail = [["Car", "Origin", "Destination", "Ship Date", "Litres", *LEGS]]
    detail += [
        [f"X {at % cars + 1}", "PLANT", place, DAY_ONE + timedelta(day), 90_000, *legs]
        for at, (day, place, *legs) in enumerate(trips)
    ]
    return Tables({DETAIL: detail, COST: steady(1, cars=cars)[COST]})


def test_a_short_history_ties_up_no_more_cars_than_there_are(tmp_path):
    """Every car is on one trip of 46 days, of which 20 are too many."""
    tables = loads(*((at // 3, "C", 4, 8, 26, 8) for at in range(30)))
    result = fleet.cycles(fleet.load(tables.csv(tmp_path)))
    assert result.customers[0].cars == pytest.approx(30 * 20 / 46)
    assert sum(use.cars for use in result.uses) == pytest.approx(30)


def test_customers_are_ranked_on_the_last_12_months_with_the_last_90_days_beside(tmp_path):
    trips = [(day, "REFORMED", 4, 8, 36 if day < 360 else 5, 8) for day in range(0, 730, 2)]
    trips += [(day, "NEWSLOW", 4, 8, 22, 8) for day in range(641, 730, 2)]
    result = fleet.cycles(fleet.load(loads(*sorted(trips), cars=60).csv(tmp_path)))
    found = [(each.place, round(each.cars, 1), each.recent_cars) for each in result.customers]
    assert found == [("NEWSLOW", 2, 8), ("REFORMED", 0, 0)]
    assert "NEWSLOW ties up the most: 2.0 cars, and 8.0 in the last 90 days." in printed(result)


@pytest.mark.parametrize(
    ("loading", "slow", "waiting", "words"),
    [
        (None, 14, 0, "No car stood beyond 6 days at the customers."),
        (4, 0, 16, "No car stood beyond 6 days. Besides, 16.0 cars wait at the plants for orders"),
        (9, 3, 11, "Dwell beyond 6 days at plants ties up 3.0 cars, about 25,200 a year"),
    ],
)
def test_a_plants_days_beyond_loading_are_cars_waiting(tmp_path, loading, slow, waiting, words):
    tables = loads(*((day, "C", 20, 4, 2, 4) for day in range(100)), cars=40)
    tables["Settings"] = [["Option", "Value"], ["loading-days", loading]]
    result = fleet.cycles(fleet.load(tables.csv(tmp_path), days=100))
    assert (result.plants[0].cars, result.plants[0].waiting_cars) == (slow, waiting)
    assert sum(use.cars for use in result.uses) == pytest.approx(30)
    assert words in printed(result)


def test_money_is_at_the_rent_of_leased_cars(tmp_path):
    tables = two_customers().put(COST, "Monthly Cost", [0] * 6 + [500] * 3)
    assert fleet.cycles(fleet.load(tables.csv(tmp_path))).customers[0].yearly_cost == 6000


def test_a_car_that_has_left_the_fleet_is_not_idle(tmp_path):
    tables = loads(*((day, "C", 1, 1, 1, 1) for day in range(200)), cars=5)
    tables.set(DETAIL, "Car", 2, "GONE 1").set(DETAIL, "Car", 3, "IDLE 1")
    tables[COST].append(["IDLE 1", 100_000, "T", 500])
    (idle,) = fleet.cycles(fleet.load(tables.csv(tmp_path))).idle_cars
    assert (idle.car, idle.days, idle.yearly_cost) == ("IDLE 1", 198, 6000)
