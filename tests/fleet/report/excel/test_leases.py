"""The workbook of `leases`, for calendars that can be worked out by hand."""

from datetime import date, datetime

import openpyxl
import pytest

import fleet
from tests.fleet.sizing.leases.calendars import ten_cars
from tests.fleet.sizing.leases.conftest import on_new_years_day  # noqa: F401
from tests.fleet.support import COST, as_json, printed

pytestmark = pytest.mark.usefixtures("few_runs")


@pytest.fixture
def book(lease_calendar, tmp_path):
    return openpyxl.load_workbook(fleet.write_report(lease_calendar, tmp_path / "r.xlsx"))


def dated(sheet, column=0):
    return [row for row in sheet.values if isinstance(row[column], datetime)]


def test_a_row_for_each_rider(lease_calendar, book):
    cars = datetime(2024, 12, 31), datetime(2025, 4, 1), "Return", "=L", "R1", "T", 3, None, -2130
    listed = dated(book["Decisions"])
    assert listed[0] == (*cars, "Deadline passed")
    assert [row[4:] for row in listed[1:]] == [
        (each, "T", 2, 60, 1600, None) for each in ("R2", "R3")
    ]
    assert dated(book["Summary"]) == listed[:2]
    assert {cell.data_type for cell in book["Decisions"]["D"] if cell.value} == {"s"}
    assert [each["monthly_cost"] for each in as_json(lease_calendar)["decisions"]] == [
        2130,
        1600,
        1600,
    ]


def test_a_move_names_both_its_pools(lease_calendar, book):
    (move,) = (row for row in dated(book["Cars"]) if row[2] == "Move")
    assert (move[0], move[7:9], move[11]) == (datetime(2025, 6, 1), ("A", "C"), 50)
    (move,) = (each for each in as_json(lease_calendar)["actions"] if each["action"] == "move")
    assert (move["from"], move["to"]) == ("A", "C")
    assert len(dated(book["Cars"])) == 3 + 1 + 2 + 2


def test_the_months_and_the_pools(lease_calendar, book):
    months = dated(book["Months"])
    assert months[0][1:] == (10, 0, 0, 10, 7, 0, 6160)
    assert months[12][1:] == (3, 4, 0, 7, 7, 0, 4700)
    assert list(book["Months"].values)[-1][-1] == sum(row[-1] for row in months) == 114_330
    assert dated(book["Pools"], 1)[0] == ("A", datetime(2025, 1, 1), 9, 6, 3, None)


def test_from_a_forecast_to_the_report(tmp_path):
    """Twice the loads from April to June. The extra cars are still out on the first of July."""
    tables = ten_cars(["T", 4, 900], ["T", 12, 600]).put(COST, "Lessor", "L")
    days = [31, 28, 31, 60, 62, 60, 31, 31, 30, 31, 30, 31]
    tables["Forecast"] = [
        ["Lane", "Unit", *(date(2025, m, 1) for m in range(1, 13))],
        ["A - B", "loads", *days],
    ]
    read = fleet.load(tables.csv(tmp_path), cycle_days=10)
    result = fleet.leases(read, forecast_error=0, grace=0, service=1)
    document = as_json(result)
    assert [month["cars_needed"] for month in document["months"]] == pytest.approx(
        ([10] * 3 + [20] * 4 + [10] * 5) * 2, abs=1
    )
    assert set(document["actions"][0]) >= {
        "month",
        "action",
        "car",
        "type",
        "term",
        "monthly_cost",
        "from",
        "to",
    }
    assert sum(month["cost"] for month in document["months"]) == document["total_cost"]
    assert (
        "In the 12 months from Jan 2025, return 0 cars, renew 0 and lease 10 new for a few months."
        in printed(result)
    )
    book = openpyxl.load_workbook(fleet.write_report(result, tmp_path / "r.xlsx"))
    listed = [
        (row[1].month, row[2], row[6]) for row in book["Summary"].values if isinstance(row[0], date)
    ]
    assert sum(cars for month, action, cars in listed if (month, action) == (4, "Lease new")) == 10
    assert not [cell for row in book["Summary"].values for cell in row if "--" in str(cell)]
    assert len(result.to_frame()) == len(result.actions)


def test_the_chart_stacks_the_cars_by_how_they_are_held(book):
    rows = list(book["Chart Data"].values)
    assert rows[0] == ("Month", "Committed", "Renewed", "Newly leased", "Needed")
    assert rows[13] == ("Jan 2026", 3, 4, 0, 7)
