"""The workbook of `review`."""

from dataclasses import replace
from datetime import date, datetime

import openpyxl
import pytest

import fleet
from fleet.report.excel.review import make_book
from fleet.report.excel.style import CHANGE, DATE, MONTH, WHOLE
from fleet.report.sentences import first_page, review
from fleet.report.sentences.question import first_question
from fleet.sizing.needs.answers import Answer
from fleet.sizing.needs.open_doubts import Doubt
from fleet.sizing.review.bridge import Span
from fleet.sizing.review.gains import Gain
from tests.fleet.report.excel.reading import BLANK, CHART, TABLE, opened
from tests.fleet.report.excel.samples import (
    DOUBT,
    FINDINGS,
    SMALL_DOUBT,
    USD,
    USD_SIGNED,
    WORDS,
    in_dollars,
    paragraphs,
)
from tests.fleet.report.variants import TODAY, decision, varied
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


@pytest.fixture(scope="module")
def two_pools(results):
    """The fleet has 40 cars and needs 33. The spare ones of A may not carry the product of C."""
    result, pool = results.review, results.review.simulation.pools[0]
    pools = (
        replace(pool, pool="A", cars_now=30, cars_needed=20),
        replace(pool, pool="C", cars_now=10, cars_needed=13),
    )
    cars = [replace(car, products=frozenset({"OIL"})) for car in result.fleet.cars]
    decisions = [
        decision("lease", 3, decide_by=TODAY),
        decision("return", 1, decide_by=date(2024, 12, 31)),
        decision("renew", 4, decide_by=TODAY),
        *[decision()] * 4,
    ]
    return varied(
        result,
        simulation=in_dollars(result.simulation, pools=pools, cars_needed=33, fleet__cars=cars),
        simulation__grounds__doubts=(SMALL_DOUBT,),
        simulation__months=result.simulation.months[:1],
        leases=in_dollars(result.leases, decisions=decisions, months=result.leases.months[:1]),
        leases__year_one_cars__leased=3,
        bridge=(Span("last-year", -10), Span("reserve", 3), Span("margin", 0)),
        gains=(
            Gain("customer", "B", 5, 42_000, result.scenario),
            Gain("full-loads", None, 2, 16_800, result.scenario),
        ),
    )


@pytest.fixture(scope="module")
def sheets(two_pools):
    return opened(make_book(two_pools))


def test_the_calendar_the_pools_and_the_customers_back_the_summary(sheets):
    backing = ["Decisions", "Months", "Pools", "Customers", "Assumptions", "Data Quality"]
    assert list(sheets) == ["Summary", *backing, "Chart Data"]
    assert sheets["Months"].headings == ["The fleet by month"]


def test_the_summary_says_what_to_do_why_what_more_and_on_what_grounds(two_pools, sheets):
    """The line under the title names the source, as on every Summary."""
    title, _, *outline = sheets["Summary"].outline
    assert title == ("title", "Railcar fleet review")
    assert outline == [
        BLANK,
        ("decision", first_page.decision(two_pools)),
        *(("label", *line) for line in first_page.what_to_do(two_pools)),
        *paragraphs("alert", review.alerts(two_pools)),
        *(BLANK, TABLE),
        ("aside", "The Decisions sheet has the year's other 2, and the later ones."),
        *(BLANK, ("heading", "Why")),
        *(("label", *line) for line in first_page.reasons(two_pools)),
        *(TABLE, ("aside", first_page.about_pools(two_pools)), CHART),
        *(BLANK, ("heading", "What more could be had"), TABLE),
        *paragraphs("plain", review.gain_notes(two_pools)),
        *(BLANK, ("heading", "What it rests on")),
        ("plain", " ".join(first_page.rests_on(two_pools))),
        DOUBT,
        ("aside", " ".join(review.missing_input(two_pools))),
        FINDINGS,
    ]
    assert sheets["Summary"].is_one_upright_page


def test_the_first_five_decisions_are_red_if_overdue_or_to_order_now(sheets):
    table, march = sheets["Summary"].tables[0], date(2025, 3, 1)
    assert table.values("The first decisions")[1] == "Return 1 car of L R1"
    assert table.columns[1:] == [
        ("Decide by", DATE, "Order now", date(2024, 12, 31), TODAY, march, march),
        ("From", MONTH, *[date(2025, 4, 1)] * 5),
        ("Rent a month", USD_SIGNED, 2100, -700, 2800, -1400, -1400),
    ]
    assert table.looks == ["short", "short", "plain", "plain", "plain"]


def test_each_pool_has_its_cars_now_and_needed(sheets):
    assert sheets["Summary"].tables[1].columns == [
        ("Pool", WORDS, "A", "C"),
        ("Cars now", WHOLE, 30, 10),
        ("Needed", WHOLE, 20, 13),
        ("Change", CHANGE, -10, 3),
    ]


def test_each_step_of_the_bridge_floats_between_the_counts_before_and_after_it(sheets):
    (chart,) = sheets["Summary"].charts
    assert chart.plots == {
        "Below": [0, 30, 30, 33, 0],
        "Cars": [40, None, None, None, 33],
        "More": [None, None, 3, 0, None],
        "Fewer": [None, 10, None, None, None],
    }
    assert chart.height_cm == 4.8


def test_each_gain_comes_off_the_cars_that_the_one_above_leaves(sheets):
    table = sheets["Summary"].tables[2]
    changes = ["B unloads in 6 days", "Every car is loaded full", "Together"]
    assert table.columns == [
        ("Each on top of those above it", WORDS, *changes),
        ("Cars freed", WHOLE, 5, 2, 7),
        ("Cars needed", WHOLE, 28, 26, 26),
        ("Rent a year", USD, 42_000, 16_800, 58_800),
    ]
    assert table.looks == ["plain", "plain", "total"]


def test_a_wide_doubt_opens_the_page_with_its_likely_answers_and_no_reasons(two_pools):
    """This review has no rents, no dwell and nothing to gain, so it lacks their parts too."""
    answers = (Answer(1, 20), Answer(6, 26))
    result = varied(
        replace(two_pools, leases=None, cycles=None, gains=(), freight_saved=None),
        simulation__grounds__doubts=(Doubt("dwell", ("A",), 20, 33, 33, "Cars wait.", answers),),
        simulation__in_doubt=True,
    )
    sheets, question = opened(make_book(result)), first_question(result.simulation)
    summary = sheets["Summary"]
    assert summary.outline[3:8] == [
        ("decision", question.headline),
        ("answer", question.ask),
        TABLE,
        BLANK,
        ("decision", "Until then, count on 33 cars."),
    ]
    assert summary.table.headers == ["If the answer is", "1 day", "6 days"]
    assert summary.table.rows == [("Cars needed", 20, 26)]
    assert summary.headings[1:] == ["What it rests on"]
    assert list(sheets) == ["Summary", "Months", "Pools", "Assumptions", "Data Quality"]
    assert sheets["Months"].headings == ["Cars needed by month"]


def test_no_table_is_written_without_likely_answers_decisions_or_gains(two_pools):
    result = varied(
        two_pools,
        simulation__grounds__doubts=(replace(SMALL_DOUBT, cars_low=10),),
        leases__decisions=(),
        gains=(),
    )
    summary = opened(make_book(result))["Summary"]
    assert summary.tables == []
    assert summary.headings[1:] == ["What more could be had", "What it rests on"]
