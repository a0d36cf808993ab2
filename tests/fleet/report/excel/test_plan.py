"""The workbook of `plan`."""

from dataclasses import replace
from datetime import date

import openpyxl
import pytest

import fleet
from fleet.report.excel.plan import make_book
from fleet.report.excel.style import CHANGE, DATE, PERCENT, WHOLE
from fleet.report.sentences.plan import plan_answer
from fleet.report.sentences.scenario import evidence
from fleet.sizing.planning.plan import PoolPlan
from fleet.sizing.supply.recheck import CarAction
from tests.fleet.report.excel.reading import BLANK, CHART, TABLE, opened
from tests.fleet.report.excel.samples import ALERT, FINDINGS, USD, WORDS, in_dollars, paragraphs
from tests.fleet.report.sheets import cells
from tests.fleet.support import COST, DETAIL, steady

pytestmark = pytest.mark.usefixtures("few_runs")


def test_a_plans_volumes_are_in_the_workbooks_own_unit(tmp_path):
    tables = steady(100, cars=12, litres=20_000).rename(DETAIL, "Litres", "Gallons")
    tables.put(COST, "Capacity (L)", 25_000).rename(COST, "Capacity (L)", "Capacity (gal)")
    path = fleet.write_report(fleet.plan(fleet.load(tables.csv(tmp_path))), tmp_path / "r.xlsx")
    *_, groups, _, pool, _ = openpyxl.load_workbook(path)["Pools"].values
    assert "Usable capacity, gal" in groups
    assert pool[-3:-1] == pytest.approx((200_000, 250_000), abs=2)


def test_a_plan_that_leases_shows_an_added_cost_and_each_pools_changes(two_plants):
    sheets = cells(fleet.plan(two_plants))
    first = sheets["Summary"].index(["Keep where they are", 14, 9800, 117_600])
    assert sheets["Summary"][first + 1 : first + 7] == [
        ["Move to another pool", 2, 1400, 16_800],
        ["Return to the lessor", 0, 0, 0],
        ["Lease new", 4, 2800, 33_600],
        ["Fleet now", 16, 11_200, 134_400],
        ["Fleet under the plan", 20, 14_000, 168_000],
        ["Added cost", 4, 2800, 33_600],
    ]
    assert [row[:8] for row in sheets["Pools"][-3:]] == [
        ["A", 12, 10, 10, 0, -2, 0, 0],
        ["C", 4, 10, 10, 2, 0, 0, 4],
        ["All pools", 16, 20, 20, 2, -2, 0, 4],
    ]
    assert sheets["Pools"][-1][-1] == pytest.approx(1 / 9, abs=1e-4)
    assert [row[0] for row in sheets["Cars"][-20:]] == ["Lease"] * 4 + ["Move"] * 2 + ["Keep"] * 14
    assert ["The plan returns no cars."] in sheets["Returns"]
    assert sheets["Chart Data"] == [["Pool", "Now", "Plan"], ["A", 12, 10], ["C", 4, 10]]


JUNE, JULY = date(2025, 6, 30), date(2025, 7, 31)
POOL_NOTE = "Each pool gets at least the cars and the capacity that it needs."


@pytest.fixture(scope="module")
def eight_cars(results):
    """X 1 is in no pool now, and X 7 is not in Cost Per Car. A unit of volume is 1,000 litres."""
    cars = (
        CarAction("X 1", "T", 100, "keep", None, None, None),
        CarAction("X 2", "T", 200, "keep", "C", "C", JUNE, renew=True),
        CarAction("X 3", "T", 300, "move", "A", "C", None),
        CarAction("X 4", "T", 400, "return", "A", None, None),
        CarAction("X 5", "T", 500, "return", "A", None, JULY),
        CarAction("X 6", "T", 600, "return", "A", None, JUNE),
        CarAction("X 7", "T", 0, "keep", "A", "A", None),
        CarAction("New 1", "T", 800, "lease", None, "C", None),
    )
    pools = (
        PoolPlan("A", (), 80_000, 100_000, 1, 1, 5, 1, 1),
        PoolPlan("C", (), 240_000, 252_000, 2, 3, 1, 2, 2),
    )
    return in_dollars(
        results.plan,
        cars=cars,
        pools=pools,
        by=JUNE,
        monthly_cost_now=2100,
        monthly_cost=1400,
        fleet__cars=[replace(car, listed=car.name != "X 7") for car in results.plan.fleet.cars],
        fleet__source__volume_unit=("m3", 1000),
    )


@pytest.fixture(scope="module")
def sheets(eight_cars):
    return opened(make_book(eight_cars))


@pytest.fixture(scope="module")
def unchanged(eight_cars):
    """Sixteen pools get 1 to 16 cars, and the rent stays as it is."""
    pools = [replace(eight_cars.pools[0], pool=f"P{cars}", cars=cars) for cars in range(1, 17)]
    cars = [CarAction("X 1", "T", 100, "keep", "P1", "P1", None)]
    result = replace(eight_cars, pools=pools, cars=cars, monthly_cost_now=100, monthly_cost=100)
    return opened(make_book(result))


def test_the_sheets_are_in_order_and_the_lists_of_cars_have_filters(sheets):
    lists = ["Cars", "Returns", "Pools"]
    assert list(sheets) == ["Summary", *lists, "Data Quality", "Assumptions", "Chart Data"]
    assert [sheets[name].has_filters for name in lists] == [True, True, False]


def test_the_summary_is_one_page_from_the_answer_down_to_the_chart(eight_cars, sheets):
    """The line under the title names the source, as on every Summary."""
    title, _, *outline = sheets["Summary"].outline
    headline, details = plan_answer(eight_cars)
    assert title == ("title", "Railcar fleet plan")
    assert outline == [
        BLANK,
        ("decision", headline),
        ("answer", details),
        ALERT,
        *paragraphs("plain", [f"• {line}" for line in evidence(eight_cars)]),
        BLANK,
        TABLE,
        (
            "aside",
            "The Cars sheet is the list to act on. A returned car saves its lease from the day "
            "that it goes back; the Returns sheet has the dates.",
        ),
        FINDINGS,
        *(BLANK, ("heading", "Cars by pool"), CHART),
    ]
    assert sheets["Summary"].is_one_upright_page
    assert sheets["Summary"].widths == [40, 16, 22, 22]


def test_the_summary_gives_the_cars_and_rent_of_each_action_and_the_saving(sheets, unchanged):
    table = sheets["Summary"].table
    assert table.columns[1:] == [
        ("Cars", WHOLE, 3, 1, 3, 1, 7, 5, 2),
        ("Lease per month", USD, 300, 300, 1500, 800, 2100, 1400, 700),
        ("Lease per year", USD, 3600, 3600, 18_000, 9600, 25_200, 16_800, 8400),
    ]
    assert table.looks == ["plain"] * 4 + ["subtotal", "subtotal", "total"]
    assert unchanged["Summary"].table.rows[-1] == ("Saving", 0, 0, 0)


def test_the_chart_of_pools_has_the_largest_first_and_stops_at_15(sheets, unchanged):
    (chart,), (long,) = sheets["Summary"].charts, unchanged["Summary"].charts
    assert (chart.labels, chart.plots) == (["C", "A"], {"Now": [1, 5], "Plan": [3, 1]})
    assert long.plots["Plan"] == list(range(16, 1, -1))
    assert unchanged["Summary"].headings[-1] == "Cars by pool, the 15 largest"
    assert (chart.height_cm, long.height_cm) == (4.3, 12.75)


def test_the_cars_are_sorted_by_action_and_pool_and_an_unlisted_one_has_no_rent(sheets):
    assert sheets["Cars"].table.rows == [
        ("Return", "X 4", "T", "A", None, 400, None),
        ("Return", "X 5", "T", "A", None, 500, JULY),
        ("Return", "X 6", "T", "A", None, 600, JUNE),
        ("Lease", "New 1", "T", None, "C", 800, None),
        ("Move", "X 3", "T", "A", "C", 300, None),
        ("Keep idle", "X 1", "T", None, None, 100, None),
        ("Keep", "X 7", "T", "A", "A", None, None),
        ("Keep and renew", "X 2", "T", "C", "C", 200, JUNE),
    ]


def test_the_returns_run_by_lease_end_with_the_rent_saved_so_far(sheets):
    assert sheets["Returns"].table.columns == [
        ("Lease end", DATE, JUNE, JULY, "Not given"),
        ("Car", WORDS, "X 6", "X 5", "X 4"),
        ("Type", WORDS, "T", "T", "T"),
        ("From pool", WORDS, "A", "A", "A"),
        ("Monthly cost", USD, 600, 500, 400),
        ("Saved per month so far", USD, 600, 1100, 1500),
    ]
    assert sheets["Returns"].widths[-1] == 16


def test_each_pools_changes_lead_from_its_cars_now_to_those_that_it_gets(sheets):
    assert sheets["Pools"].table.columns == [
        ("Pool", WORDS, "A", "C", "All pools"),
        ("Cars: Now", WHOLE, 5, 1, 6),
        ("Cars: Needed", WHOLE, 1, 2, 3),
        ("Cars: Gets", WHOLE, 1, 3, 4),
        ("Changes: Moved in", CHANGE, 0, 1, 1),
        ("Changes: Moved out", CHANGE, -1, 0, -1),
        ("Changes: Returned", CHANGE, -3, 0, -3),
        ("Changes: Leased", CHANGE, 0, 1, 1),
        ("Usable capacity, m3: Needed", WHOLE, 80, 240, 320),
        ("Usable capacity, m3: Gets", WHOLE, 100, 252, 352),
        ("Usable capacity, m3: Spare", PERCENT, 0.25, 0.05, 0.1),
    ]


def test_the_note_on_the_pools_counts_the_present_cars_that_are_in_none(eight_cars, unchanged):
    idle = replace(eight_cars.cars[0], car="X 8")
    sheet = opened(make_book(replace(eight_cars, cars=(*eight_cars.cars, idle))))["Pools"]
    outside = "Cars that are in no pool now (2) show only where they are moved in."
    assert sheet.notes == [f"{POOL_NOTE} {outside}"]
    assert unchanged["Pools"].notes == [POOL_NOTE]
