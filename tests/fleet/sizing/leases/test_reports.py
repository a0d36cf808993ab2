"""One calendar that can be worked out by hand, in the terminal, the workbook and JSON."""

from concurrent.futures import ThreadPoolExecutor
from datetime import datetime

import openpyxl
import pytest

import fleet
from fleet.report.sentences.leases import leases_answer
from tests.fleet.sizing.leases.calendars import ten_cars
from tests.fleet.support import COST, DETAIL, SAMPLE, as_json, printed

pytestmark = pytest.mark.usefixtures("few_runs")
ENDS = ["2025-03-31"] * 3 + ["2025-11-30"] * 2 + ["2025-12-31"] * 2 + ["2030-12-31"] * 3
RENTS = [700, 710, 720, 600, 600, 650, 650, 500, 500, 500]  # 6,130 a month


@pytest.fixture
def result(tmp_path, needing):
    """R1 goes back, R2 renews in the twelfth month and R3 in the thirteenth. A lends C a car."""
    tables = ten_cars(["T", 60, 800, 0, 0], end=ENDS).put(COST, "Monthly Cost", RENTS)
    tables.put(COST, "Lease", ["R1"] * 3 + ["R2"] * 2 + ["R3"] * 2 + ["R4"] * 3)
    tables.put(COST, "Lessor", "=L").put(DETAIL, "Origin", lambda _: "A")
    for row in tables[DETAIL][1:]:
        row[1] = "C" if row[0] == "X 10" else "A"
    needing([6] * 5 + [5], [1] * 5 + [2])
    options = {"months": 24, "return_cost": 1000, "storage_cost": 10, "move_cost": 50}
    return fleet.leases(fleet.load(tables.csv(tmp_path)), pool="origin", **options)


@pytest.fixture
def book(result, tmp_path):
    return openpyxl.load_workbook(fleet.write_report(result, tmp_path / "r.xlsx"))


def dated(sheet, column=0):
    return [row for row in sheet.values if isinstance(row[column], datetime)]


def test_the_three_sums(result):
    year_one = 3 * (6130 + 30) + 3000 + 9 * 4000 + 50 + 2 * (800 - 600)
    total = year_one + 12 * (4 * 800 + 1500)
    renewed = 3 * 6130 + 8 * 6400 + 6800 + 12 * 7100 + 24 * 30 + 50
    keys = "year_one_cost", "yearly_rent_now", "rent_signed", "total_cost", "cost_if_renewed"
    document = as_json(result)
    assert [document[key] for key in keys] == [year_one, 12 * 6130, 2 * 60 * 800, total, renewed]
    assert leases_answer(result) == [
        "In the 12 months from Jan 2025, return 3 cars, renew 2 and lease none.",
        "The first deadline, 2024-12-31, has passed: return 3 cars of =L R1 now.",
        "The 12 months from Jan 2025 cost 57,930, against 73,560 a year in rent today. The "
        "signings commit 96,000 in rent.",
        "To Dec 2026 the cost is 114,330: 48,030 less than renewing every car as it is.",
    ]


def test_the_table_has_the_headlines_rows(result):
    text = printed(result)
    assert (
        "2024-12-31* Apr 2025 return =L R1 3 -2,130 2025-09-01 Dec 2025 renew =L R2 2 60 1,600 "
        "* has passed. It takes 1 move between pools"
    ) in text
    assert "R3" not in text


def test_a_row_for_each_rider(result, book):
    cars = datetime(2024, 12, 31), datetime(2025, 4, 1), "Return", "=L", "R1", "T", 3, None, -2130
    listed = dated(book["Decisions"])
    assert listed[0] == (*cars, "Deadline passed")
    assert [row[4:] for row in listed[1:]] == [
        (each, "T", 2, 60, 1600, None) for each in ("R2", "R3")
    ]
    assert dated(book["Summary"]) == listed[:2]
    assert {cell.data_type for cell in book["Decisions"]["D"] if cell.value} == {"s"}
    assert [each["monthly_cost"] for each in as_json(result)["decisions"]] == [2130, 1600, 1600]


def test_a_move_names_both_its_pools(result, book):
    (move,) = (row for row in dated(book["Cars"]) if row[2] == "Move")
    assert (move[0], move[7:9], move[11]) == (datetime(2025, 6, 1), ("A", "C"), 50)
    (move,) = (each for each in as_json(result)["actions"] if each["action"] == "move")
    assert (move["from"], move["to"]) == ("A", "C")
    assert len(dated(book["Cars"])) == 3 + 1 + 2 + 2


def test_the_months_and_the_pools(result, book):
    months = dated(book["Months"])
    assert months[0][1:] == (10, 0, 0, 10, 7, 0, 6160)
    assert months[12][1:] == (3, 4, 0, 7, 7, 0, 4700)
    assert list(book["Months"].values)[-1][-1] == sum(row[-1] for row in months) == 114_330
    assert dated(book["Pools"], 1)[0] == ("A", datetime(2025, 1, 1), 9, 6, 3, None)


def test_two_threads_solve_at_once():
    read = fleet.load(SAMPLE)
    with ThreadPoolExecutor(2) as threads:
        plans = list(threads.map(lambda _: fleet.plan(read, service=0), range(4)))
    assert {plan.objective for plan in plans} == {fleet.plan(read, service=0).objective}


def test_progress_can_cancel_the_solver():
    class Cancelled(Exception):
        pass

    calls = []

    def progress(task, done, total):
        calls.append(task)
        if sum(each.startswith("Within") for each in calls) > 3:  # HiGHS is at work
            raise Cancelled

    with pytest.raises(Cancelled):
        fleet.plan(fleet.load(SAMPLE), service=0, gap=0, time_limit=3600, progress=progress)
