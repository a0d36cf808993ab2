"""Columns that change what a row means: status, currency and state."""

import pytest

import fleet
from tests.fleet.ingest.history import CLEAN, DAYS, alerts, assert_clean, clean, outline
from tests.fleet.support import (
    COST,
    DETAIL,
    LIST,
)


@pytest.mark.parametrize(
    ("header", "loaded", "empty"),
    [("LOAD_EMPTY_CD", "L", "E"), ("Loaded/Empty", "Loaded", "Empty"), ("LE Ind", "L", "E"),
     ("Status", "LD", "MTY"), ("Car Status", "Full", "Empty - Residue"), ("Is Loaded", True, False),
     ("Empty?", "N", "Y"), ("Loaded", 1, 0), ("État", "Chargé", "Vide"),
     ("Move Type", "LOAD", "EMPTY"),
     ("Cargado/Vacío", "C", "V"), ("L/E", "L", "Empty Return")],
)  # fmt: skip
def test_row_that_is_no_load(tmp_path, header, loaded, empty):
    tables = clean().put(DETAIL, header, loaded)
    tables[DETAIL].append(["ABCX 1", "DEPOT", "PLANT", DAYS[2], 90_000, 20, empty])
    assert_clean(tables.xlsx(tmp_path))


@pytest.mark.parametrize(
    ("header", "shipped", "cancelled"), [("Status", "Shipped", "Cancelled"), ("Void", None, "X")]
)
def test_a_cancelled_load_is_left_out_and_said_to_be(tmp_path, header, shipped, cancelled):
    tables = clean().put(DETAIL, header, shipped)
    tables[DETAIL].append(["ABCX 1", "PLANT", "DEPOT", DAYS[2], 90_000, 20, cancelled])
    read = fleet.load(tables.xlsx(tmp_path))
    assert outline(read) == CLEAN
    assert f'leaves out 1 row of Detail where "{header}" is "{cancelled}"' in alerts(read)


@pytest.mark.parametrize(
    "values", ["E", ["R", "C"] * 3, ["Unloaded", "Loaded"] * 3, ["E", "C"] * 3, ["MT", "TX"] * 3]
)
def test_status_that_means_something_else(tmp_path, values):
    assert_clean(clean().put(DETAIL, "Status", values).csv(tmp_path))


def test_status_that_is_only_partly_understood(tmp_path):
    source = clean().put(DETAIL, "Status", ["Empty", "En route"] * 3).csv(tmp_path)
    assert (outline(read := fleet.load(source)), alerts(read)) == (
        CLEAN,
        "empty moves may be counted as loads",
    )


@pytest.mark.parametrize(
    ("costs", "column", "currencies"),
    [
        (["US$700", "700 USD", "USD 700"], {}, ("US$",)),
        (["$700", "700 $ US", 700], {}, ("USD",)),
        (["700 €", "EUR 700", "700 euros/month"], {}, ("€",)),
        (700, {"Currency": ["US Dollar", "usd", "U.S. $"]}, ("USD",)),
        (700, {"Lease Currency": ["CDN", "CAD - Canadian Dollar", "C$"]}, ("CAD",)),
        (700, {"Crcy": ["USD", "MXN", "Pesos"]}, ("USD", "MXN")),
        (700, {"Moneda": ["USD", "XYZ", None]}, ("USD", "XYZ")),
        (["$700", "MX$700", "MXN 700"], {}, ("$", "MX$")),
        ("US$700", {"Return Cost (CAD)": 5000}, ("US$", "CAD")),
    ],
)
def test_currency(tmp_path, costs, column, currencies):
    tables = clean(100_000).put(COST, "Monthly Cost", costs)
    for header, values in column.items():
        tables.put(COST, header, values)
    read = fleet.load(tables.xlsx(tmp_path))
    assert read.currencies == currencies
    assert read.mean_monthly_cost == (700 if len(currencies) == 1 else None)


def two_cities(form):
    tables, states = clean(100_000).put(DETAIL, "Destination", "KANSAS CITY"), ["KS", "MO"] * 3
    if form == "in the place":
        places = ["KANSAS CITY, KS", "KANSAS CITY (MO)", "Kansas City, Kansas", "KANSAS CITY MO"]
        return tables.put(DETAIL, "Destination", places + places[:2])
    if form == "in the lane":
        lanes = [f"PLANT - IA - KANSAS CITY - {state}" for state in states]
        return tables.drop(DETAIL, "Origin", "Destination").put(DETAIL, "Lane", lanes)
    if form == "beside the lane":
        tables.drop(DETAIL, "Origin", "Destination").put(DETAIL, "Lane", "PLANT - KANSAS CITY")
        return tables.put(DETAIL, "Dest St", states)
    return tables.put(DETAIL, form, [*states[:4], "Kansas", "missouri"])


@pytest.mark.parametrize(
    "form",
    ["Destination State", "Ship-To Region", "State", "Consignee State", "Estado destino",
     "in the place", "in the lane", "beside the lane"],
)  # fmt: skip
def test_two_cities_of_one_name_meet_their_own_rows(tmp_path, form):
    tables = two_cities(form)
    tables[LIST] = [
        ["Lane", "Cycle Days"],
        ["PLANT - Kansas City, MO", 24],
        ["PLANT - KANSAS CITY KS", 22],
    ]
    tables["Forecast"] = [
        ["Origin", "Destination", "State", "Month", "Loads"],
        ["PLANT", "KANSAS CITY", "MO", "2025-02", 2],
    ]
    read = fleet.load(tables.xlsx(tmp_path))
    assert [(lane.shipments, lane.cycle_days["actual"]) for lane in read.lanes] == [
        (3, 24),
        (3, 22),
    ]
    assert (read.forecast.lanes[0].lane, alerts(read)) == (read.lanes[0], "")
    assert "MO" in read.lanes[0].destination


def test_one_state_changes_no_name(tmp_path):
    tables = clean().put(DETAIL, "Dest State", ["TX", None, "Texas"] * 2).drop(DETAIL, "Cycle Time")
    tables[LIST] = [["Lane", "Cycle Days"], ["PLANT - DEPOT, TX", 20]]
    assert_clean(tables.csv(tmp_path))


def test_a_company_is_not_in_colorado(tmp_path):
    source = clean().put(DETAIL, "Destination", ["CORN", "CORN CO"] * 3).csv(tmp_path)
    assert len(fleet.load(source).lanes) == 2


def test_row_with_no_state_holds_for_both_cities(tmp_path):
    tables = two_cities("State")
    tables[LIST] = [["Lane", "Weight Limit (kg)"], ["PLANT - KANSAS CITY", 100_000]]
    read = fleet.load(tables.xlsx(tmp_path))
    assert [lane.weight_limit_kg for lane in read.lanes] == [100_000] * 2
    assert "has no state" in alerts(read)


def test_shipments_with_no_state_where_the_fleet_list_has_two(tmp_path):
    tables = clean()
    tables[LIST] = [["Lane", "Cycle Days"], ["PLANT - DEPOT, KS", 22], ["PLANT - DEPOT, MO", 24]]
    assert "has no state" in alerts(fleet.load(tables.xlsx(tmp_path)))


def test_dots_and_accents_part_no_places(tmp_path):
    source = clean().put(DETAIL, "Destination", ["St. Jérôme", "ST JEROME"] * 3).csv(tmp_path)
    assert [lane.destination for lane in fleet.load(source).lanes] == ["St. Jérôme"]


@pytest.mark.parametrize("states", [["NLE", "COA"], ["NL", "CU"], ["GJ", "SL"]])
def test_mexican_states_part_two_places(tmp_path, states):
    tables = clean().put(DETAIL, "State", states * 3)
    lanes = fleet.load(tables.csv(tmp_path)).lanes
    assert [lane.shipments for lane in lanes] == [3, 3]


def test_a_rent_that_is_billed_by_the_quarter_is_brought_to_a_month(tmp_path):
    tables = clean(100_000).put(COST, "Rent", [700, 700, 2100])
    tables.put(COST, "Billing Frequency", ["Monthly", "Monthly", "Quarterly"])
    read = fleet.load(tables.csv(tmp_path))
    assert [car.monthly_cost for car in read.cars] == [700, 700, 700]
    assert '"Billing Frequency" brought 1 rent to a month' in alerts(read)
