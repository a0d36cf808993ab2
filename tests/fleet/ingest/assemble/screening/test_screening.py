"""Rows that do not belong are left out or asked about, and harmless columns raise nothing."""

import re
from datetime import date, timedelta

import numpy as np
import pytest
from openpyxl.styles import Font

import fleet
from benchmarks.shippers import Shipper
from tests.fleet.ingest.eight_cars import CLEAN, FIRST_DAY, eight_cars, read
from tests.fleet.ingest.history import alerts
from tests.fleet.support import COST, DETAIL, SAMPLE, Tables


def advised(warning):
    """Return the first `--only` or `--skip` that a warning gives, as arguments of `load`."""
    flag, header, value = re.search(r'--(only|skip) "([^"=]+)=([^"]*)"', warning).groups()
    return {flag: {header: value}}


def with_loads(header, usual, odd, car, gallons=28_500, first=FIRST_DAY, cycle=None):
    """Add ten loads that have the odd value in a new column. `car` is a format for their ids."""
    tables = eight_cars().put(DETAIL, header, usual)
    for load in range(10):
        day = first + timedelta(9 + 31 * load)
        row = [car.format(load % 8 + 1), "ALTON", "DEPOT", gallons + load, day, cycle, odd]
        tables[DETAIL].append(row)
    return tables


@pytest.mark.parametrize(
    ("header", "usual", "odd", "car", "gallons"),
    [
        ("Mode", "Rail", "Truck", "TRL 20{}", 7_500),
        ("Ship Via", "RR", "Tank Truck", "T{}", 6_800),
        ("Car Ownership", "Private", "Customer", "CUSX 20{}", 28_500),
    ],
)
def test_loads_that_plainly_took_none_of_the_users_cars_are_left_out(
    tmp_path, header, usual, odd, car, gallons
):
    tables = with_loads(header, usual, odd, car, gallons, cycle=40)
    figures, warning = read(tables, tmp_path)
    assert figures == CLEAN
    assert f'leaves out 10 rows of Detail where "{header}" is "{odd}"' in warning
    assert read(tables, tmp_path, **advised(warning))[0].loads == 58


@pytest.mark.parametrize(("header", "usual", "odd"), [("VSART", "03", "01"), ("Flotte", "A", "B")])
def test_loads_in_unlisted_cars_are_asked_about_in_any_words(tmp_path, header, usual, odd):
    tables = with_loads(header, usual, odd, "CUSX 20{}", cycle=40)
    figures, warning = read(tables, tmp_path)
    assert (figures.loads, f'counts 10 rows of Detail where "{header}"' in warning) == (58, True)
    assert read(tables, tmp_path, **advised(warning)) == (CLEAN, "")


@pytest.mark.parametrize(("header", "odd", "loads"), [("Status", "Planned", 48), ("Ph", "2", 58)])
def test_loads_in_the_future_are_left_out_or_asked_about(tmp_path, header, odd, loads):
    tables = with_loads(header, "Shipped", odd, "ABCX 100{}", first=date.today())
    figures, warning = read(tables, tmp_path)
    assert (figures.loads, "all dated after today" in warning) == (loads, True)
    assert read(tables, tmp_path, skip={header: odd}) == (CLEAN, "")


def test_a_credit_memo_and_the_invoice_after_it_are_no_loads(tmp_path):
    tables = eight_cars().put(DETAIL, "Document Type", "Invoice")
    for row in tables[DETAIL][1:41:5]:
        for days, kind in ((3, "Credit Memo"), (4, "Invoice")):
            tables[DETAIL].append([*row[:4], row[4] + timedelta(days), row[5], kind])
    figures, warning = read(tables, tmp_path)
    assert (figures, '"Document Type" is "Credit Memo"' in warning) == (CLEAN, True)


@pytest.mark.parametrize(
    ("header", "kept", "gone"), [("_fivetran_deleted", "FALSE", "TRUE"), ("Void Flag", "N", "Y")]
)
def test_deleted_rows_are_left_out(tmp_path, header, kept, gone):
    tables = eight_cars().put(DETAIL, header, kept)
    tables[DETAIL] += [[*row[:-1], gone] for row in tables[DETAIL][1::4]]
    figures, warning = read(tables, tmp_path)
    assert (figures, f'12 rows of Detail where "{header}"' in warning) == (CLEAN, True)


@pytest.mark.parametrize(
    ("header", "value"), [("Invoice Status", "Void"), ("Demurrage Claim Status", "Cancelled")]
)
def test_cancelled_paperwork_drops_no_load(tmp_path, header, value):
    tables = eight_cars().put(DETAIL, header, ["Open"] * 45 + [value] * 3)
    assert read(tables, tmp_path) == (CLEAN, "")


def test_a_row_that_two_exports_share_counts_once(tmp_path):
    tables = eight_cars()
    header, *rows = tables.pop(DETAIL)
    tables |= {"detail_1": [header, *rows[:32]], "detail_2": [header, *rows[20:]]}
    figures, warning = read(tables.csv(tmp_path), tmp_path)
    assert (figures, "counts once 12 rows" in warning) == (CLEAN, True)


def with_cars_that_went_back(tables):
    for number in (901, 902, 903):
        tables[COST].append([f"ABCX {number}", 30_000, "T30", 800, date(2028, 1, 31), "N", "R0"])
    return tables


@pytest.mark.parametrize(
    ("header", "in_fleet", "gone", "cars"),
    [("Status", "Active", "Returned", 8), ("Fleet Code", "A", "X", 11)],
)
def test_cars_that_went_back_are_left_out_or_asked_about(tmp_path, header, in_fleet, gone, cars):
    tables = with_cars_that_went_back(eight_cars()).put(COST, header, [in_fleet] * 8 + [gone] * 3)
    figures, warning = read(tables, tmp_path)
    assert (figures.cars, f'3 rows of Cost Per Car where "{header}"' in warning) == (cars, True)
    assert read(tables, tmp_path, skip={header: gone}) == (CLEAN, "")


def test_rows_that_are_struck_through_are_asked_about(tmp_path):
    def strike(book):
        for row in book[COST][10:12]:
            for cell in row:
                cell.font = Font(strike=True)

    path = with_cars_that_went_back(eight_cars()).xlsx(tmp_path, edit=strike)
    _, warning = read(path, tmp_path)
    assert "3 struck-through rows" in warning
    assert read(path, tmp_path, **advised(warning)) == (CLEAN, "")


def test_two_versions_of_a_forecast_are_named(tmp_path):
    rows = [["Scenario", "Origin", "Destination", "Month", "Loads"]]
    for month in range(1, 13):
        for version, loads in (("Budget", 2), ("Current", 3)):
            rows.append([version, "ALTON", "DEPOT", f"2026-{month:02}", loads])
    path = Tables(eight_cars() | {"Forecast": rows}).xlsx(tmp_path)
    warning = alerts(fleet.load(path))
    assert 'differ in "Scenario"' in warning
    assert alerts(fleet.load(path, **advised(warning))) == ""


HARMLESS = {
    "Sales Rep": ["Ames", "Boyd", "Cole"],
    "Incoterm": ["FOB", "DAP", "FCA"],
    "Carrier": ["BNSF", "UP", "CN", "CSXT"],
    "Payment Terms": ["Net 30", "Net 45"],
    "Invoice Status": ["Paid", "Open", "Void"],
    "Hazmat": ["Y", "N"],
    "Priority": [1, 2, 3],
    "Shift": ["Day", "Night"],
    "Rack": [1, 2, 3, 4, 5],
    "Seals": [2, 3, 4],
    "Line": [1, 2],
    "Company Code": [1000],
    "Business Unit": ["Acids", "Bases"],
    "Freight Terms": ["Prepaid", "Collect"],
    "COA Sent": ["Yes", "No", None],
    "Entered By": ["JK", "LM", "NP", "QR"],
    "Remarks": [None, None, None, "rush", "see email"],
    "Channel": ["Direct", "Distributor"],
    "Order Type": ["ZOR", "ZSTO"],
    "Region": ["East", "West", "Gulf"],
}


def with_harmless_columns(tables, rng):
    """Add the columns above, and twenty of ids, figures, dates and rare codes, in any order."""
    size = len(tables[DETAIL]) - 1
    columns = {}
    for header, values in HARMLESS.items():
        shares = rng.dirichlet(np.ones(len(values)))
        columns[header] = [values[at] for at in rng.choice(len(values), size, p=shares)]
    for number in range(5):
        columns[f"Reference {number}"] = rng.integers(10**5, 10**6, size).tolist()
        columns[f"Test Result {number}"] = rng.normal(50, 9, size).round(1).tolist()
        columns[f"Attribute {number}"] = rng.choice(["A", "B"], size, p=[0.95, 0.05]).tolist()
        days = rng.integers(0, 400, size).tolist()
        columns[f"Audit Stamp {number}"] = [FIRST_DAY + timedelta(day) for day in days]
    for header in rng.permutation(list(columns)).tolist():
        tables.put(DETAIL, header, columns[header])
    return tables


@pytest.mark.parametrize("seed", range(6))
def test_forty_harmless_columns_raise_no_warning(tmp_path, seed):
    tables = with_harmless_columns(eight_cars(), np.random.default_rng(seed))
    found = fleet.load(tables.csv(tmp_path))
    assert len(tables[DETAIL][0]) == 46
    assert [finding for finding in found.findings if finding.level != "note"] == []
    assert read(tmp_path, tmp_path) == (CLEAN, "")


@pytest.mark.parametrize("seed", range(6))
def test_a_typical_shipper_has_no_warning_beside_the_answer(tmp_path, seed):
    Shipper(seed).write(tmp_path)
    assert alerts(fleet.load(tmp_path)) == ""


@pytest.mark.parametrize("name", ["workbook.xlsx", "chemicals.xlsx"])
def test_a_sample_has_no_warning_beside_the_answer(name):
    assert alerts(fleet.load(SAMPLE.with_name(name))) == ""
