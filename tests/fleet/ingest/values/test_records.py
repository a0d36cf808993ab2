"""What the rows of Detail, Fleet List and Cost Per Car are read as, and which are left out."""

import numpy as np
import pytest

from fleet.ingest.options import ReadOptions
from fleet.ingest.schema import COST_PER_CAR, DETAIL, FLEET_LIST
from fleet.ingest.values.records import (
    cost_per_car_columns,
    fleet_list_columns,
    product_list,
    read_records,
    shipment_columns,
)
from tests.fleet.ingest.values.one_sheet import figures, iso_dates, told, typed
from tests.fleet.ingest.values.one_table import NO_OPTIONS

LANE = {"Origin": "A", "Destination": "B"}
BLANK = "is blank. Fill it in, or delete the row."
READERS = {
    "Detail": shipment_columns,
    "Fleet List": fleet_list_columns,
    "Cost Per Car": cost_per_car_columns,
}


def read(spec, columns, options=NO_OPTIONS):
    """Return a table's records, and what the user is told."""
    table = typed(spec, columns)
    return read_records([table], spec, READERS[spec.name], options), told(table)


def test_a_table_that_is_not_given_has_no_records():
    records = read_records([], DETAIL, shipment_columns, NO_OPTIONS)
    assert len(records) == len(records.position) == len(records["car"]) == 0


def test_the_copies_of_each_record_are_numbered_from_zero():
    records, _ = read(FLEET_LIST, {"Car": ["X 1", "X 2", "X 3"]})
    copies, numbers = records.repeated(np.array([2, 0, 3]))
    assert copies["car"].tolist() == ["X 1", "X 1", "X 3", "X 3", "X 3"]
    assert numbers.tolist() == [0, 1, 0, 1, 2]


def test_a_placeholder_is_blanked_and_a_broken_formula_costs_its_row():
    records, said = read(DETAIL, {"Product": ["Ethanol", "n/a", "#REF!"], "Litres": 9, **LANE})
    assert records["product"].tolist() == ["Ethanol", ""]
    assert said == ["A4 error: Product is the error #REF!. Mend the formula or type the value."]


def test_a_shipment_needs_its_car_its_volume_and_its_lane():
    columns = {
        "Car": ["X 1", "", "X 3", "X 4"],
        "Litres": [9, 9, "", 9],
        "Origin": ["A", "A", "A", ""],
        "Destination": ["B", "B", "B", ""],
    }
    records, said = read(DETAIL, columns)
    assert records["car"].tolist() == ["X 1"]
    assert said == [
        f"A3 error: Car {BLANK}",
        f"B4 error: Volume {BLANK}",
        f"C5 error: Origin {BLANK}",
        f"D5 error: Destination {BLANK}",
    ]


def test_a_negative_volume_is_kept_as_its_size_and_marked():
    records, _ = read(DETAIL, {"Volume (m3)": [90, -90, 0.5], **LANE})
    assert records["litres"].tolist() == [90_000, 90_000, 500]
    assert records["negative"].tolist() == [False, True, False]


@pytest.mark.parametrize(
    ("header", "litres"),
    [("Net Weight", 90_000), ("Net Weight (kg)", 90), ("Volume", 72), ("Volume (m3)", 72_000)],
)
def test_a_weight_unit_column_serves_only_a_weight_whose_header_has_no_unit(header, litres):
    columns = {header: 72, "Weight Unit": "tonne", **LANE}
    records, _ = read(DETAIL, columns, ReadOptions(density=0.8, unit="L"))
    assert records["litres"].tolist() == [litres]


@pytest.mark.parametrize(
    ("shipped", "ordered"),
    [(["24/02/01", "24/02/28"], "2024-01-25"), (["01/02/24", "28/02/24"], "2025-01-24")],
)
def test_order_dates_start_with_the_year_if_the_ship_dates_do(shipped, ordered):
    records, _ = read(DETAIL, {"Ship Date": shipped, "Order Date": "24/01/25", "Litres": 9, **LANE})
    assert iso_dates(records["order_date"]) == [ordered, ordered]


def test_a_cycle_time_that_would_show_as_zero_is_an_error():
    records, said = read(FLEET_LIST, {"Average Cycle Time": [0.005, 0.004], **LANE})
    assert figures(records["average_cycle_time"]) == [0.005]
    assert said == [
        'A3 error: Average Cycle Time "0.004" is no time at all. Correct it, or leave it blank.'
    ]


def test_a_cycle_time_with_no_lane_draws_a_warning_unless_it_is_zero():
    _, said = read(FLEET_LIST, {"Origin": "", "Destination": "", "Average Cycle Time": [0, 1]})
    assert said == [
        "A3 warning: The row has a cycle time or weight limit but no lane, so they were not used."
    ]


def test_a_lease_needs_its_car_and_some_capacity():
    columns = {"Car": ["X 1", "", "X 3", "X 4"], "Capacity (L)": [1, 9, "", 0]}
    records, said = read(COST_PER_CAR, columns)
    assert records["car"].tolist() == ["X 1"]
    assert said == [
        f"A3 error: Car {BLANK}",
        f"B4 error: Capacity {BLANK}",
        'B5 error: Capacity "0" is no room at all. Correct it.',
    ]


def test_a_capacity_by_weight_takes_the_users_density():
    records, _ = read(COST_PER_CAR, {"Capacity (kg)": 72_000}, ReadOptions(density=0.8))
    assert records["capacity"].tolist() == [90_000]


def test_notice_is_rounded_up_to_whole_days():
    records, _ = read(COST_PER_CAR, {"Notice": ["1.5 weeks", "3 months"], "Capacity (L)": 9})
    assert records["notice_days"].tolist() == [11, 90]


@pytest.mark.parametrize(
    ("cell", "products"), [("Any", ""), ("*", ""), ("n/a", ""), ("Ethanol", "Ethanol")]
)
def test_a_car_that_may_carry_anything_lists_no_products(cell, products):
    assert product_list(cell) == products
