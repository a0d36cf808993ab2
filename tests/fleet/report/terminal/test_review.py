"""What `review` prints."""

from dataclasses import replace

import openpyxl
import pytest

import fleet
from fleet.findings import Finding
from fleet.report import views
from fleet.report.terminal import review
from fleet.report.terminal.screen import Screen
from fleet.sizing.leases.first_year import CarCounts
from fleet.sizing.needs.answers import Answer
from fleet.sizing.needs.open_doubts import Doubt
from tests.fleet.report.terminal.screens import shown
from tests.fleet.report.variants import varied
from tests.fleet.sizing.review.test_first_answer import forty_runs  # noqa: F401
from tests.fleet.support import ROOT, printed


@pytest.mark.parametrize("sample", ["chemicals.xlsx", "workbook.xlsx"])
def test_the_terminal_fits_40_lines_and_excel_says_the_same(tmp_path, monkeypatch, sample):
    monkeypatch.setenv("COLUMNS", "80")
    result, screen = fleet.review(fleet.load(ROOT / "sample_data" / sample)), Screen()
    with screen.console.capture() as shown:
        views.show(screen, result)
    assert len(shown.get().splitlines()) < 40
    book = openpyxl.load_workbook(fleet.write_report(result, tmp_path / "review.xlsx"))
    lines = {row[0]: row[1] for row in book["Summary"].values}
    for label in ("By when", "Cost", "The sum", "Margin"):
        assert f"{label} {lines[label]}" in printed(result)


@pytest.mark.parametrize(
    ("sentence_lines", "kept"),
    [(36, "bridge gains pools"), (37, "gains pools"), (38, "pools"), (39, ""), (50, "")],
)
def test_a_long_page_drops_the_bridge_then_the_gains_then_the_pools(
    monkeypatch, capsys, sentence_lines, kept
):
    def show_page(screen, result, tables):
        for line in [""] * sentence_lines + sorted(tables):
            screen.say(line)

    monkeypatch.setattr(review, "_show_page", show_page)
    review.show(Screen(), None)
    lines = capsys.readouterr().out.splitlines()
    assert lines == [""] * sentence_lines + kept.split()


SMALL_DOUBT = Doubt("beyond-forecast", ("A",), 29, 30, 30, "The forecast ends.")
FREIGHT = "Full loads would also save about 900 a year in freight."
CLOSING = ["", "Findings: none", "Next: send the report, or ask what-ifs with fleet serve."]


@pytest.fixture
def brief(results):
    """A review with no calendar, and so room for every table. It has 40 cars and needs 30."""
    pool, gain = results.simulation.pools[0], results.review.gains[0]
    pools = [
        replace(pool, pool="A", cars_now=32, cars_needed=20),
        replace(pool, pool="C", cars_now=8, cars_needed=10),
    ]
    gains = [
        replace(gain, step="customer", place="B", cars=5, yearly_cost=42_000),
        replace(gain, step="loading", place=None, cars=3, yearly_cost=25_200),
    ]
    return varied(
        results.review,
        leases=None,
        gains=gains,
        freight_saved=900,
        simulation__pools=pools,
        simulation__findings=(),
    )


def test_the_page_goes_from_the_decision_and_its_warnings_to_its_reasons(brief):
    warning = Finding("warning", None, None, "A load is odd.", "Unit", "a unit looks wrong")
    result = varied(
        brief, simulation__findings=[warning], simulation__grounds__doubts=(SMALL_DOUBT,)
    )
    rows = shown(result).rows
    assert rows[:9] == [
        "cost_per_car.csv and detail.csv",
        "366 shipments, 2 lanes, 40 cars, 365 days (2024-01-01 to 2024-12-31)",
        "",
        "You need 30 cars next year, and have 40. That is 10 to spare, about 84,000 a year in "
        "leases.",
        "Check the findings before you rely on this: a unit looks wrong.",
        "The forecast ends. Extend the Forecast.",
        "",
        "The sum 1.00 loads a day × 30.0 days is 30 cars out on an average day.",
        f"More {FREIGHT}",
    ]
    assert rows[9].startswith("Rests on Based on the ship dates and cycle times")
    assert rows[-2] == "Findings: 1 warning. All are in the report, and in --json."


def test_a_calendar_puts_its_deadline_right_below_the_decision(results):
    rows = shown(results.review).rows
    assert rows[3] == "You need 30 cars next year, and have 40: return 10 and renew 30."
    assert rows[4].startswith("By when The first deadline is 2025-04-01")


def test_the_tables_are_the_pools_the_bridge_and_the_gains(brief):
    tables = [
        "",
        "Pool Now Needed Change",
        "A 32 20 -12",
        "C 8 10 +2",
        "",
        "Cars now 40",
        "Spare at last year's volume -10",
        "Cars needed 30",
        "",
        "What more could be had Cars A year",
        "B unloads in 6 days 5 42,000",
        "The plants load in 6 days 3 25,200",
        "Together 8 67,200",
        *CLOSING,
    ]
    assert shown(brief).rows[-len(tables) :] == tables


def test_with_no_rents_the_gains_are_in_cars_alone(brief):
    cars = [replace(car, monthly_cost=None) for car in brief.fleet.cars]
    assert shown(varied(brief, simulation__fleet__cars=cars)).rows_from("What more") == [
        "What more could be had Cars",
        "B unloads in 6 days 5",
        "The plants load in 6 days 3",
        "Together 8",
        *CLOSING,
    ]


def test_gains_that_have_no_room_for_a_table_are_summed_up_before_the_freight(brief):
    crowded = varied(brief, simulation__grounds__doubts=(SMALL_DOUBT,) * 30)
    text = printed(crowded)
    assert "What more could be had" not in text
    assert (
        "More 8 more cars could go, about 67,200 a year in leases: 5 of them if B unloads in "
        f"6 days. The report has the rest. {FREIGHT} Rests on"
    ) in text


def test_with_nothing_to_say_of_gains_there_is_neither_a_line_nor_a_table(brief):
    rows = shown(varied(brief, gains=(), freight_saved=0, simulation__in_doubt=True)).rows
    assert not any(row.startswith("More") for row in rows)
    assert rows[-4:] == ["Cars needed 30", *CLOSING]


def test_the_pools_are_followed_by_why_cars_are_leased_beside_spare_ones(results, brief):
    result = varied(
        brief,
        gains=(),
        leases=replace(results.leases, year_one_cars=CarCounts(leased=2), findings=()),
        simulation__fleet__cars=[replace(car, products={"GIN"}) for car in brief.fleet.cars],
    )
    assert shown(result).rows_from("C 8 10 +2")[1] == (
        "One pool's spare cars cannot all serve another: not every car may carry every product."
    )


def test_a_question_leads_with_the_cars_for_each_likely_answer(brief):
    answers = (Answer(2, 22), Answer(5, 26))
    doubt = Doubt("dwell", ("A",), 22, 30, 30, "Cars stand long.", answers)
    rows = shown(varied(brief, simulation__grounds__doubts=(doubt,))).rows
    assert rows[3] == "You have 40 cars, and may need as few as 22."
    assert " ".join(rows[4:6]) == (
        "One fact would tell, and is worth up to 67,200 a year: how many days does the plant need "
        "to turn a car?"
    )
    assert rows[6:11] == [
        "Days 2 5",
        "Cars 22 26",
        "Add --loading-days N, or Loading Days in the Fleet List.",
        "",
        "Until then, count on 30 cars.",
    ]
