"""What each car takes from Cost Per Car, and which lane is its home."""

from tests.fleet.ingest.assemble.reading import EVENTS, cost_table, load_lines
from tests.fleet.ingest.sentences import DETAIL, HEADER, assert_said, loads


def test_a_type_and_a_lessor_go_by_their_first_spelling_and_a_blank_is_none(tmp_path):
    costs = cost_table("Type,Lessor,Rider", "Coiled,Lake Rail,R1", "COILED,LAKE RAIL Inc,R2", ",,")
    cars = load_lines(tmp_path, costs).cars
    assert [(car.type, car.lessor, car.lease) for car in cars] == [
        ("Coiled", "Lake Rail", "R1"),
        ("Coiled", "Lake Rail", "R2"),
        (None, None, None),
    ]


def test_a_cars_home_is_its_assigned_lane_or_else_that_of_its_latest_trip(tmp_path):
    """The first two cars ran off their assigned lanes, and the fourth has no lane at all."""
    detail = [
        HEADER,
        *loads(0, car="ABCX 1", lane="PLANT,YARD"),
        *loads(0, car="ABCX 2"),
        *loads(0, 20, car="ABCX 3"),
        *loads(40, car="ABCX 3", lane="PLANT,YARD"),
    ]
    fleet_list = [
        "Car,Origin,Destination",
        "ABCX 1,PLANT,DEPOT",
        "ABCX 2,PLANT,YARD",
        "ABCX 4,,",
        ",PLANT,WHARF",
    ]
    cars = load_lines(tmp_path, {"Detail": detail, "Fleet List": fleet_list}).cars
    assert {car.name: car.home for car in cars} == {
        "ABCX 1": ("PLANT", "DEPOT"),
        "ABCX 2": ("PLANT", "YARD"),
        "ABCX 3": ("PLANT", "YARD"),
        "ABCX 4": None,
    }


def test_neither_of_a_cars_two_capacities_is_used_if_bad_rows_are_skipped(tmp_path):
    """The last two rows would fit either capacity together, but not the largest load of 90,000."""
    tables = {
        "Detail": DETAIL + loads(80, litres=50_000) + loads(80, litres=45_000),
        "Cost Per Car": ["Car,Capacity (L)", "ABCX 1,100000", "ABCX 1,110000"],
    }
    read = load_lines(tmp_path, tables, skip_bad_rows=True)
    assert [(car.listed, car.capacity) for car in read.cars] == [(False, 90_000)]
    assert len(read.shipments) == 6


def test_with_only_events_the_cars_are_said_to_be_taken_as_alike(tmp_path):
    read = load_lines(tmp_path, {"Detail": None, "Events": EVENTS})
    said = "note None: There is no Cost Per Car table, so all cars are taken to be alike"
    assert_said(read.findings, "No cost row", said)


def test_two_spellings_of_a_currency_are_one_currency(tmp_path):
    read = load_lines(tmp_path, cost_table("Monthly Cost,Currency", "900,US$", "900,USD"))
    assert read.currencies == ("US$",)


def test_the_latest_trip_decides_a_cars_home_and_then_the_number_of_trips(tmp_path):
    detail = [
        HEADER,
        *loads(0, 20, car="ABCX 1"),
        *loads(40, car="ABCX 1", lane="PLANT,YARD"),
        *loads(None, car="ABCX 2"),
        *loads(None, car="ABCX 2", lane="PLANT,YARD", litres=80_000),
        *loads(None, car="ABCX 2", lane="PLANT,YARD", litres=85_000),
    ]
    cars = load_lines(tmp_path, {"Detail": detail}).cars
    assert [car.home for car in cars] == [("PLANT", "YARD")] * 2
