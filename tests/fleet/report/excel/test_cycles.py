"""The workbook of `cycles`."""

from datetime import datetime, time

import openpyxl
import pytest

import fleet
from tests.fleet.ingest.assemble.events.feeds import HEADER, story
from tests.fleet.report.sheets import cells
from tests.fleet.sizing.cycles.test_cycles import loads, two_customers
from tests.fleet.support import printed


def test_tracked_trips_and_rejected_ones_reach_the_workbook(tmp_path):
    tables = two_customers()
    events = "0.5 W L P, 1 X L P, 7 D L Q, 9 W E Q, 10 B E HUB, 12 G E HUB, 18 Z E P, 20 W L P"
    tables["Events"] = [HEADER, *story(events, "X 1", datetime(2024, 1, 1))]
    result = fleet.cycles(fleet.load(tables.xlsx(tmp_path)))
    book = openpyxl.load_workbook(fleet.write_report(result, tmp_path / "r.xlsx"))
    written = [
        cell for row in book["Summary"].iter_rows() for cell in row if cell.value is not None
    ]
    assert not [cell for cell in written if "--" in str(cell.value)]
    assert {cell.number_format for cell in written if cell.value == 7200} == {'"USD "#,##0'}
    first = next(row for row in book["Trips"].values if row[0] == "X 1")
    assert first[3:11] == (datetime(2024, 1, 1), time(12), 4, 8, 2, 9, 23, 2)
    assert ("X 1", datetime(2024, 1, 21)) in [row[:2] for row in book["Rejected"].values]
    assert "--reserve 0.115" in printed(result)  # 2 days for 17.5 at work, rounded up


def test_the_cells_of_the_customers_and_of_the_days(tmp_path):
    """Eleven trips in 100 days, with a dwell of 0, 2 and so on up to 20."""
    tables = loads(*((10 * at, "C", 5, 15, 2 * at, 20) for at in range(11)), cars=11)
    result = fleet.cycles(fleet.load(tables.csv(tmp_path)))
    book = openpyxl.load_workbook(fleet.write_report(result, tmp_path / "r.xlsx"))
    *_, header, row = book["Customers"].values
    assert header[:4] == ("Customer", "Trips", "Median", "90th percentile")
    assert row == pytest.approx(("C", 11, 10, 18, 7, 56, 0.56, 0.6222, 4704), abs=1e-3)
    assert list(book["Days"].values)[-5:] == [
        pytest.approx(each)
        for each in (
            ("Origin dwell", 55, 0.1, 0.55),
            ("Loaded transit", 165, 0.3, 1.65),
            ("Destination dwell", 110, 0.2, 1.1),
            ("Empty transit", 220, 0.4, 2.2),
            ("Total", 550, 1, 5.5),
        )
    ]


def test_one_customers_report_names_no_other(tmp_path):
    read = fleet.load(two_customers().csv(tmp_path))
    result = fleet.cycles(read, customer="slow")
    assert result.customers == fleet.cycles(read).customers[:1]
    assert "Dwell beyond 6 days at SLOW ties up 1.0 cars" in printed(result)
    book = openpyxl.load_workbook(fleet.write_report(result, tmp_path / "r.xlsx"))
    written = " ".join(str(cell) for sheet in book for row in sheet.values for cell in row)
    assert "Dwell at SLOW" in written
    assert "QUICK" not in written
    with pytest.raises(fleet.OptionError, match='The nearest is "SLOW"'):
        fleet.cycles(read, customer="SLOE")


def test_an_alert_in_one_customers_report_quotes_nothing_of_the_input(tmp_path):
    tables = two_customers()
    tables.put(
        "Detail", "Sold To", [f"{place} Inc" for place in tables.column("Detail", "Destination")]
    )
    for day in range(1, 7):
        shipped = datetime(2024, 2, day).date()
        tables["Detail"].append([f"Y {day}", "PLANT", "PORT", shipped, 90_000, 4, 8, 2, 9, "GAMMA"])
    read = fleet.load(tables.csv(tmp_path))
    assert "GAMMA" in str(cells(fleet.cycles(read))["Summary"])
    written = str(cells(fleet.cycles(read, customer="SLOW")))
    assert "GAMMA" not in written
    assert "the input has a doubt that may change the figures" in written


def test_the_summary_sums_the_customers_that_it_has_no_room_for(tmp_path):
    """Ten customers have one trip each, with a dwell of 7 to 16 days."""
    tables = loads(*((10 * trip, f"C{trip}", 5, 15, 7 + trip, 20) for trip in range(10)), cars=10)
    sheets = cells(fleet.cycles(fleet.load(tables.csv(tmp_path))))
    sums = [row[:4] for row in sheets["Summary"] if row[:1] in (["2 others"], ["Total"])]
    assert sums == [["2 others", 2, 2, 3], ["Total", 10, 10, 55]]
    assert [row[0] for row in sheets["Chart Data"][1:9]] == [f"C{n}" for n in range(9, 1, -1)]
    assert sheets["Lanes"][-1][1:] == [1, 5, 5, 15, 15, 16, 16, 20, 20, 56, 56]
