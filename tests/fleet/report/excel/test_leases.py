"""The workbook of `leases`, for calendars that can be worked out by hand."""

from dataclasses import replace
from datetime import date, datetime

import openpyxl
import pytest

import fleet
from fleet.report.excel.leases import make_book
from fleet.report.excel.style import CHANGE, DATE, MONTH, WHOLE
from fleet.report.sentences.leases import leases_alerts, leases_answer
from fleet.report.sentences.scenario import evidence
from fleet.sizing.leases.actions import LeaseAction
from fleet.sizing.leases.recheck import LeaseMonth, PoolMonth
from tests.fleet.report.excel.reading import BLANK, CHART, TABLE, opened
from tests.fleet.report.excel.samples import (
    ALERT,
    DOUBT,
    FINDINGS,
    SMALL_DOUBT,
    USD,
    USD_SIGNED,
    WORDS,
    in_dollars,
    paragraphs,
)
from tests.fleet.report.variants import TODAY, decision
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


MARCH, APRIL, MAY = (date(2025, month, 1) for month in (3, 4, 5))


@pytest.fixture(scope="module")
def two_months(results):
    """A calendar with each kind of decision and action, in which pool A is short in May."""
    in_april = (PoolMonth("A", 25, 21, 0), PoolMonth("C", 12, 12, 0))
    in_may = (PoolMonth("A", 24, 26, 2), PoolMonth("C", 11, 10, 0))
    renewal = LeaseAction("2025-04", "renew", "X 1", "T", 12, 650, "A", "A", "L", "R1")
    renewal = replace(renewal, decide_by=MARCH)
    back = replace(renewal, action="return", car="X 3", term=None, to_pool=None, one_off_cost=900)
    return in_dollars(
        results.leases,
        grounds__doubts=(SMALL_DOUBT,),
        total_cost=49_000,
        months=(
            LeaseMonth("2025-04", 37, 33, 0, 25_000, 30, 6, 1, in_april),
            LeaseMonth("2025-05", 35, 36, 2, 24_000, 20, 10, 5, in_may),
        ),
        decisions=(
            decision("lease", 5, decide_by=TODAY, lease=None),
            decision("return", 2),
            decision("renew", 3, holdover=True, term=4),
            decision("renew", 6, month="2026-01"),  # in the thirteenth month
        ),
        actions=(
            replace(renewal, qualification_due=MAY),
            replace(renewal, car="X 2", term=4, holdover=True),
            back,
        ),
    )


@pytest.fixture(scope="module")
def sheets(two_months):
    return opened(make_book(two_months))


def test_the_sheets_are_in_order_and_the_lists_have_filters(sheets):
    lists = ["Decisions", "Cars", "Months", "Pools"]
    assert list(sheets) == ["Summary", *lists, "Data Quality", "Assumptions", "Chart Data"]
    assert [sheets[name].has_filters for name in lists] == [True, True, False, True]


def test_the_summary_is_one_page_from_the_answer_down_to_the_chart(two_months, sheets):
    """The line under the title names the source, as on every Summary."""
    title, _, *outline = sheets["Summary"].outline
    headline, *details = leases_answer(two_months)
    assert title == ("title", "Railcar lease calendar")
    assert outline == [
        BLANK,
        ("decision", headline),
        *paragraphs("answer", details),
        *paragraphs("alert", leases_alerts(two_months)),
        ALERT,
        DOUBT,
        *paragraphs("plain", [f"• {line}" for line in evidence(two_months)]),
        *(BLANK, ("heading", "What to do in the next 12 months"), TABLE),
        ("aside", "Decisions has the later ones. Cars names each car, and each move."),
        FINDINGS,
        *(BLANK, ("heading", "Cars by month"), CHART),
    ]


def test_a_summary_with_long_names_still_prints_upright(two_months):
    result = replace(two_months, decisions=[decision(lessor="Lakeside " * 6)])
    summary = opened(make_book(result))["Summary"]
    assert sum(summary.widths) > 125
    assert summary.is_one_upright_page


def test_a_decision_to_take_at_once_is_red_and_the_summary_has_the_first_years(sheets):
    table = sheets["Decisions"].table
    assert table.columns == [
        ("Decide by", DATE, TODAY, MARCH, MARCH, MARCH),
        ("From", MONTH, APRIL, APRIL, APRIL, date(2026, 1, 1)),
        ("Action", WORDS, "Lease new", "Return", "Hold over", "Renew"),
        ("Lessor", WORDS, "L", "L", "L", "L"),
        ("Lease", WORDS, None, "R1", "R1", "R1"),
        ("Type", WORDS, "T", "T", "T", "T"),
        ("Cars", WHOLE, 5, 2, 3, 6),
        ("Term, months", WHOLE, 12, None, 4, 12),
        ("Rent per month", USD_SIGNED, 3500, -1400, 2100, 4200),
        ("Note", WORDS, "Order now", None, None, None),
    ]
    assert table.looks == ["short", "plain", "plain", "plain"]
    assert sheets["Summary"].table.rows == table.rows[:3]


def test_a_car_that_is_renewed_past_its_qualification_is_red(sheets):
    table = sheets["Cars"].table
    assert table.columns == [
        ("From", MONTH, APRIL, APRIL, APRIL),
        ("Decide by", DATE, MARCH, MARCH, MARCH),
        ("Action", WORDS, "Renew", "Hold over", "Return"),
        ("Car", WORDS, "X 1", "X 2", "X 3"),
        ("Lessor", WORDS, "L", "L", "L"),
        ("Lease", WORDS, "R1", "R1", "R1"),
        ("Type", WORDS, "T", "T", "T"),
        ("From pool", WORDS, "A", "A", "A"),
        ("To pool", WORDS, "A", "A", None),
        ("Term, months", WHOLE, 12, 4, None),
        ("Monthly cost", USD, 650, 650, 650),
        ("One-off cost", USD, None, None, 900),
        ("Qualification due", DATE, MAY, None, None),
    ]
    assert table.looks == ["short", "plain", "plain"]


def test_a_short_month_is_red_and_only_shortfall_and_cost_are_added_up(sheets):
    table = sheets["Months"].table
    assert table.columns == [
        ("Month", MONTH, APRIL, MAY, "Total"),
        ("Cars: Committed", WHOLE, 30, 20, None),
        ("Cars: Renewed", WHOLE, 6, 10, None),
        ("Cars: Newly leased", WHOLE, 1, 5, None),
        ("Cars: On hand", WHOLE, 37, 35, None),
        ("Cars: Needed", WHOLE, 33, 36, None),
        ("Cars: Short", WHOLE, 0, 2, 2),
        ("Cost", USD, 25_000, 24_000, 49_000),
    ]
    assert table.looks == ["plain", "short", "total"]


def test_each_pool_has_its_months_together_and_is_red_where_it_is_short(sheets):
    table = sheets["Pools"].table
    assert table.columns == [
        ("Pool", WORDS, "A", "A", "C", "C"),
        ("Month", MONTH, APRIL, MAY, APRIL, MAY),
        ("Cars", WHOLE, 25, 24, 12, 11),
        ("Needed", WHOLE, 21, 26, 12, 10),
        ("Spare", CHANGE, 4, -2, 0, 1),
        ("Short", WHOLE, None, 2, None, None),
    ]
    assert table.looks == ["plain", "short", "plain", "plain"]


def test_each_bar_and_the_line_of_the_need_plot_their_own_figures(sheets):
    (chart,) = sheets["Summary"].charts
    assert (chart.labels, chart.height_cm) == (["Apr 2025", "May 2025"], 8)
    assert chart.plots == {
        "Committed": [30, 20],
        "Renewed": [6, 10],
        "Newly leased": [1, 5],
        "Needed": [33, 36],
    }


@pytest.mark.parametrize(
    ("name", "widths"),
    [
        ("Decisions", {"Decide by": 13, "From": 11, "Rent per month": 14}),
        ("Cars", {"From": 12, "Decide by": 13}),
        ("Months", {"Month": 12, "Cars: Newly leased": 13, "Cost": 15}),
        ("Pools", {"Pool": 36, "Month": 12, "Cars": 12, "Needed": 12, "Spare": 12, "Short": 12}),
    ],
)
def test_the_widths_that_are_set_and_not_fitted(sheets, name, widths):
    found = dict(zip(sheets[name].table.headers, sheets[name].widths, strict=True))
    assert {header: found[header] for header in widths} == widths
