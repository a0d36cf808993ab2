"""Of two columns that could be one field the right one is read, and values must fit the header."""

from datetime import date

import pytest

import fleet
from fleet.ingest.layout.rivals import settle_rivals
from fleet.ingest.schema import COST_PER_CAR
from tests.fleet.ingest.eight_cars import CLEAN, LATE_END, eight_cars, read
from tests.fleet.ingest.layout.sheets import located
from tests.fleet.support import COST, DETAIL, Tables, about

GALLON = 3.785411784


def first_load(tables, folder, **options):
    found = fleet.load(tables.xlsx(folder), **options)
    return found.lanes[0].litres / found.lanes[0].shipments, str(about(found, "Choice of column"))


@pytest.mark.parametrize("headers", [("Gross lbs", "Net lbs"), ("Gross Pounds", "Net Pounds")])
def test_net_weight_beats_gross_and_tare(tmp_path, headers):
    tables = eight_cars().drop(DETAIL, "Volume (gal)").put(DETAIL, headers[0], 215_000)
    tables.put(DETAIL, "Tare lbs", 66_000).put(DETAIL, headers[1], 149_000)
    litres, said = first_load(tables, tmp_path, density=0.88)
    assert (litres, headers[0] in said and headers[1] in said) == (76_801, True)


def test_loaded_gallons_beat_the_shell(tmp_path):
    tables = eight_cars().drop(DETAIL, "Volume (gal)").put(DETAIL, "Shell Gallons", 30_000)
    tables.put(DETAIL, "Loaded Gallons", 25_000)
    assert first_load(tables, tmp_path)[0] == round(25_000 * GALLON)


@pytest.mark.parametrize("total", ["Total Monthly Rent", "All-in Rate"])
def test_a_total_rent_beats_its_parts(tmp_path, total):
    tables = eight_cars()
    totals = [rent + 150 for rent in tables.column(COST, "Monthly Cost")]
    tables.rename(COST, "Monthly Cost", "Base Rent").put(COST, "Maintenance Fee", 150)
    figures, warning = read(tables.put(COST, total, totals), tmp_path)
    assert (figures.yearly_rent, f'"{total}", not "Base Rent"' in warning) == (110_400, True)


@pytest.mark.parametrize("header", ["Extended End Date", "Amended Expiry"])
def test_a_later_end_beats_the_first_on_the_rows_that_have_one(tmp_path, header):
    later = date(2030, 6, 30)
    figures, warning = read(eight_cars().put(COST, header, [later] * 4 + [None] * 4), tmp_path)
    assert (figures.ends, header in warning) == ({later, LATE_END}, True)


def test_a_termination_date_takes_a_car_off_the_list(tmp_path):
    tables = eight_cars().put(COST, "Termination Date", None)
    for car in ("ABCX 901", "ABCX 902"):
        tables[COST].append([car, 30_000, "T30", 1100, LATE_END, "N", "R0", date(2024, 9, 30)])
    figures, warning = read(tables, tmp_path)
    assert (figures, "2 cars went back" in warning) == (CLEAN, True)


@pytest.mark.parametrize("header", ["Number of Carloads", "# Cars"])
def test_a_row_that_counts_three_cars_is_three_loads(tmp_path, header):
    figures, warning = read(eight_cars().put(DETAIL, header, [3, 1, 1, 1] * 12), tmp_path)
    assert (figures.loads, header in warning) == (72, True)


@pytest.mark.parametrize("column_car_holds", ["Active", None])
def test_the_id_that_matches_detail_wins(tmp_path, column_car_holds):
    tables = eight_cars().rename(COST, "Car", "Car Mark")
    tables.put(COST, "Car Mark", [f"ABCX00{1001 + car}" for car in range(8)])
    tables.put(COST, "Mark", "ABCX").put(COST, "Number", [f"00{1001 + car}" for car in range(8)])
    if column_car_holds:
        tables.put(COST, "Car", column_car_holds)
    assert read(tables, tmp_path) == (CLEAN, "")


def test_gallonage_capacity_is_a_capacity_in_gallons(tmp_path):
    tables = eight_cars().rename(COST, "Capacity (gal)", "Gallonage Capacity")
    assert fleet.load(tables.xlsx(tmp_path)).cars[0].capacity == round(30_000 * GALLON)


def test_a_forecast_for_a_customer_named_total_is_no_sum(tmp_path):
    tables = eight_cars().put(DETAIL, "Destination", ["DEPOT", "TOTAL"] * 24)
    rows = [
        ["Lane", "Month", "Loads"],
        ["ALTON - DEPOT", "2026-01", 2],
        ["ALTON - TOTAL", "2026-01", 2],
    ]
    found = fleet.load(Tables(tables | {"Forecast": rows}).xlsx(tmp_path))
    assert len(found.forecast.lanes) == 2


def contested(*lines, **options):
    found = located(*lines, **options)
    return settle_rivals(found.sheet, found.header).contested


@pytest.mark.parametrize(
    ("header", "row", "keys"),
    [
        ("Quantity|Qty|Shipped Quantity", "900|900|800", ("volume",)),
        ("Gross Gallons|Metered Gallons", "900|800", ("volume",)),
        ("Volume (gal)|Gross Gallons", "800|900", ()),
        ("Volume|Arrived|Delivered", "9|2025-01-13|2025-03-21", ()),
    ],
)
def test_one_rival_that_differs_contests_a_load_unless_it_is_plainly_gross(header, row, keys):
    assert contested(f"Car|Lane|{header}", f"ABCX 1|A - B|{row}") == keys


def test_one_rival_that_differs_contests_a_rent():
    lines = ["Car|Capacity|Monthly Cost|Rent|Rate", "ABCX 1|9|900|900|800"]
    assert contested(*lines, spec=COST_PER_CAR) == ("monthly_cost",)


def test_nothing_is_contested_in_a_table_that_lacks_a_required_column():
    assert contested("Car|Quantity|Qty", "ABCX 1|900|800") == ()


@pytest.mark.parametrize(
    ("chosen", "keys"), [({}, ("monthly_cost",)), ({"monthly_cost": "Rent"}, ())]
)
def test_one_car_whose_rents_differ_contests_them_unless_the_user_chose(chosen, keys):
    lines = ["Car|Capacity|Rent|Rate", "ABCX 1|9|900|900", "ABCX 2|9|900|800"]
    assert contested(*lines, spec=COST_PER_CAR, chosen=chosen) == keys


@pytest.mark.parametrize(
    ("days", "keys"),
    [([21, 21, 13], ("ship_date",)), ([21, 13], ()), ([21, 20, 20], ())],
    ids=["most are eight days apart", "half are", "most are a week apart"],
)
def test_a_ship_date_is_contested_if_most_rows_differ_by_over_a_week(days, keys):
    rows = [f"ABCX 1|A - B|9|2025-01-13|2025-01-{day}" for day in days]
    assert contested("Car|Lane|Volume|Waybill Date|BOL Date", *rows) == keys
