"""What a lane and its shipments take from the tables, and what is said of its limits."""

import pytest

from tests.fleet.ingest.assemble.reading import cost_table, ending_in, load_lines
from tests.fleet.ingest.sentences import HEADER, assert_said, findings, loads


@pytest.fixture(scope="module")
def two_lanes(tmp_path_factory):
    detail = [
        f"{HEADER},Order Date",
        *ending_in("2024-01-20", loads(20)),
        *ending_in("2024-01-11", loads(10, car="ABCX 2", lane="PLANT,YARD")),
        *ending_in("2023-12-30", loads(0)),
    ]
    fleet_list = [
        "Car,Origin,Destination,Loading Days",
        "ABCX 1,PLANT,DEPOT,2",
        ",PLANT,DEPOT,3",
        "ABCX 2,PLANT,YARD,",
    ]
    folder = tmp_path_factory.mktemp("two_lanes")
    return load_lines(folder, {"Detail": detail, "Fleet List": fleet_list})


def test_shipments_are_sorted_by_lane_and_count_their_days_from_the_first(two_lanes):
    shipments = two_lanes.shipments
    assert [shipments.day[lane.rows].tolist() for lane in two_lanes.lanes] == [[0, 20], [10]]
    assert shipments.ordered.tolist() == [-2, 19, 10]


def test_without_events_no_shipment_has_a_trip(two_lanes):
    assert two_lanes.shipments.trip.tolist() == [-1, -1, -1]


def test_shipments_cannot_be_changed(two_lanes):
    with pytest.raises(ValueError, match="read-only"):
        two_lanes.shipments.litres[0] = 1


def test_a_lane_has_its_cars_its_longest_loading_time_and_its_first_cell(two_lanes):
    lanes = [(lane.assigned, lane.loading_days, lane.place[1]) for lane in two_lanes.lanes]
    assert lanes == [((0,), 3, "B2"), ((1,), None, "B3")]


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("PLANT,DEPOT,60", []),
        ("PLANT,DEPOT,61", ["warning B2: ... a cycle of 61 days, longer than the period of 60."]),
        ("PLANT,YARD,61", []),
    ],
)
def test_a_shipped_lanes_longest_cycle_is_set_against_the_period(tmp_path, row, said):
    tables = {"Fleet List": ["Origin,Destination,Recommended Cycle Time", row]}
    assert_said(findings(tmp_path, tables, cycle_days=10), "Cycle longer than period", *said)


@pytest.mark.parametrize(
    ("other", "said"),
    [(100_001, []), (100_002, ["warning D3: ... limits. The lowest, 220,462 lb, was used."])],
)
def test_weight_limits_agree_if_within_a_kilogram(tmp_path, other, said):
    fleet_list = [
        "Car,Origin,Destination,Weight Limit (kg)",
        f"ABCX 1,PLANT,DEPOT,{other}",
        "ABCX 2,PLANT,DEPOT,100000",
    ]
    assert_said(findings(tmp_path, {"Fleet List": fleet_list}), "Weight limits disagree", *said)


def test_cars_with_no_tare_are_named_for_each_limited_lane_that_is_or_will_be_used(tmp_path):
    lanes = ["PLANT,DEPOT", "PLANT,YARD", "PLANT,WHARF"]
    tables = {
        "Fleet List": ["Origin,Destination,Weight Limit", *ending_in(263_000, lanes)],
        "Forecast": ["Origin,Destination,Month,Loads", "PLANT,YARD,2024-04,2"],
        **cost_table("Tare", 65_000, "", "", "", ""),
    }
    cars = "cannot be applied to 4 cars with no Tare (ABCX 2, ABCX 3, ABCX 4 and 1 more)."
    assert_said(
        findings(tmp_path, tables, cycle_days=10),
        "No tare",
        f"warning C2: The weight limit of PLANT - DEPOT {cars}",
        f"warning C3: The weight limit of PLANT - YARD {cars}",
    )


def test_a_new_lane_has_the_density_of_its_forecast_product_origin_or_fleet(tmp_path):
    detail = [
        f"{HEADER},Product,Density (kg/L)",
        *ending_in("ETHANOL,0.8", loads(0)),
        *ending_in("OIL,0.9", loads(20)),
        *ending_in("SYRUP,1.4", loads(40, lane="MILL,DEPOT")),
    ]
    forecast = [
        "Origin,Destination,Month,Loads,Product,Density (kg/L)",
        "PLANT,STATED,2024-04,1,ETHANOL,0.7",
        "PLANT,SAME PRODUCT,2024-04,1,ETHANOL,",
        "PLANT,SAME ORIGIN,2024-04,1,GLYCOL,",
        "WORKS,ALL NEW,2024-04,1,GLYCOL,",
    ]
    read = load_lines(tmp_path, {"Detail": detail, "Forecast": forecast}, cycle_days=10)
    assert [lane.density for lane in read.lanes] == [0.9, 1.4]
    assert [series.lane.density for series in read.forecast.lanes] == [0.7, 0.8, 0.9, 1.4]
