"""The workbook of `review`."""

from datetime import datetime

import openpyxl
import pytest

import fleet
from fleet.report.excel.review import make_book
from tests.fleet.sizing.review.test_review import plain
from tests.fleet.support import COST, printed

pytestmark = pytest.mark.usefixtures("few_runs")


def test_the_first_page_says_what_to_do_by_when_and_what_it_costs(reviewed, tmp_path):
    """The fleet's 40 cars do the work of 30, and growth and the shop each add 3."""
    book = openpyxl.load_workbook(fleet.write_report(reviewed, tmp_path / "r.xlsx"))
    assert book.sheetnames[:7] == [
        "Summary",
        "Decisions",
        "Months",
        "Pools",
        "Customers",
        "Assumptions",
        "Data Quality",
    ]
    rows = [tuple(cell for cell in row if cell is not None) for row in book["Summary"].values]
    assert ("You need 36 cars next year, and have 40: return 4 and renew 36.",) in rows
    text = " ".join(str(cell) for row in rows for cell in row)
    assert "2025-04-01" in text
    assert "The 12 months from Jan 2025 cost 319,200, against 336,000 a year in rent today." in text
    assert "--" not in text
    assert (datetime(2025, 4, 1), datetime(2025, 7, 1), 2800) in [row[1:] for row in rows]
    assert ("B unloads in 6 days", 5, 31, 42_000) in rows
    assert ("Together", 21, 15, 176_400) in rows
    chart = [row[:5] for row in book["Chart Data"].values]
    assert chart[1:] == [
        ("Cars now", 0, 40, None, None),
        ("Spare at last year's volume", 30, None, None, 10),
        ("10% more orders", 30, None, 3, None),
        ("Reserve for the shop", 33, None, 3, None),
        ("Cars needed", 0, 36, None, None),
    ]


def test_a_return_shows_the_rent_that_ends_and_says_if_it_was_taken_as_free(tmp_path):
    read = fleet.load(plain().put(COST, "Lease", ["R-1"] * 30 + ["R-2"] * 10).csv(tmp_path))
    book = openpyxl.load_workbook(fleet.write_report(fleet.review(read), tmp_path / "r.xlsx"))
    rents = {row[0]: row[-1] for row in book["Summary"].values}
    assert rents["Return 10 cars of L R-2"] == -7000
    assert rents["Renew 30 cars of L R-1 for 12 months"] == 21_000
    assert "Returns are taken to be free: give a Return Cost." in " ".join(filter(None, rents))
    assert "taken to be free" not in printed(fleet.review(read, return_cost=0))


def test_a_rider_that_must_retire_says_so(tmp_path):
    tables = plain().put(COST, "Lease", ["R-1"] * 30 + ["R-2"] * 10)
    tables.put(COST, "Retire By", [None] * 30 + ["2025-12-31"] * 10)
    result = fleet.review(fleet.load(tables.csv(tmp_path)))
    book = openpyxl.load_workbook(fleet.write_report(result, tmp_path / "r.xlsx"))
    labels = [row[0] for row in book["Summary"].values]
    assert "Return 10 cars of L R-2, which retire by Dec 2025" in labels


def test_the_report_of_a_what_if_says_what_was_changed_beside_the_base(steady_fleet, tmp_path):
    base = fleet.review(steady_fleet)
    result = fleet.review(steady_fleet, growth=0.1, customer_days={"B": 26}, reserve=0)
    with (tmp_path / "report.xlsx").open("wb") as stream:
        make_book(result, base).save(stream)
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    rows = [[value for value in row if value is not None] for row in book.worksheets[0].values]
    assert rows[0] == ["Railcar fleet review: what if"]
    assert ["Cars needed", 30, result.cars_needed, result.cars_needed - 30] in rows
    changes = "Mean customer dwell: 26 days at B. Growth: 10% (was 0%)"
    assert (f"Not the base case. {changes}.",) in [row[:1] for row in book["Summary"].values]
