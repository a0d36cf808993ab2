"""The workbook of `analyze`."""

from dataclasses import replace

import openpyxl
import pytest

import fleet
from fleet.report.excel.analysis import make_book
from fleet.report.excel.style import CHANGE, PERCENT_CHANGE, WHOLE
from fleet.report.sentences.analysis import BOUNDS_CAVEAT, MODE_MEANINGS, analysis_answer
from fleet.sizing.analysis.freight import Freight
from tests.fleet.report.excel.reading import BLANK, CHART, TABLE, opened
from tests.fleet.report.excel.samples import (
    ALERT,
    FINDINGS,
    USD,
    USD_CHANGE,
    WORDS,
    paragraphs,
    three_lanes,
)
from tests.fleet.report.legs import with_legs
from tests.fleet.sizing.analysis.test_freight import analysed, light_loads
from tests.fleet.support import DETAIL, steady


def test_freight_keeps_its_own_currency(tmp_path):
    result = analysed(light_loads().put(DETAIL, "Freight (CAD)", 1000), tmp_path)
    summary = openpyxl.load_workbook(fleet.write_report(result, tmp_path / "r.xlsx"))["Summary"]
    row = next(row for row in summary.iter_rows() if row[0].value == "Cycle")
    assert (row[-1].value, row[-1].number_format) == (-35_000, '+"CAD "#,##0;-"CAD "#,##0;"CAD "0')
    assert row[-2].number_format == '+"USD "#,##0;-"USD "#,##0;"USD "0'


@pytest.mark.parametrize(
    ("tables", "slack"),
    [
        (
            with_legs(steady(121, cars=20, litres=50_000), 6, 4, 6, 4),
            {"Light loads": 10.1, "Long dwell": 0},
        ),
        (
            with_legs(steady(121, cars=40, litres=100_000), 16, 4, 16, 4),
            {"Light loads": 0, "Long dwell": 20.2},
        ),
    ],
)
def test_lanes_sheet_tells_light_loads_from_long_dwell(tmp_path, tables, slack):
    path = fleet.write_report(fleet.analyze(fleet.load(tables.csv(tmp_path))), tmp_path / "r.xlsx")
    header, lane, total = list(openpyxl.load_workbook(path)["Lanes"].values)[-3:]
    for row in (lane, total):
        assert {title: round(row[header.index(title)], 1) for title in slack} == slack


@pytest.fixture(scope="module")
def analysis(results):
    return replace(three_lanes(results.analysis), modes=("type", "cycle"))


@pytest.fixture(scope="module")
def sheets(analysis):
    return opened(make_book(analysis))


@pytest.fixture(scope="module")
def short_with_freight(results):
    """A - C lacks one litre. Only A - B has a rate, of 100 a load."""
    result = three_lanes(results.analysis, litres_short=1)
    freight = Freight((100, None, None), "USD", 365)
    return opened(make_book(replace(result, modes=("cycle",), freight=freight)))


def test_each_mode_that_was_run_has_a_sheet_and_is_explained(sheets):
    modes, lists = ["Type", "Cycle"], ["Lanes", "Loads", "Data Quality", "Assumptions"]
    assert list(sheets) == ["Summary", *modes, *lists, "Chart Data"]
    items = sheets["Assumptions"].table.values("Item")
    assert [item for item in items if item.endswith(" mode")] == ["Type mode", "Cycle mode"]


def test_the_summary_is_one_page_from_the_answer_down_to_the_chart(analysis, sheets):
    """The line under the title names the source, as on every Summary."""
    title, _, *outline = sheets["Summary"].outline
    headline, *details = analysis_answer(analysis)
    assert title == ("title", "Railcar fleet analysis")
    assert outline == [
        BLANK,
        ("decision", headline),
        *paragraphs("answer", [*details, BOUNDS_CAVEAT]),
        ALERT,
        BLANK,
        ("heading", "Old against new"),
        TABLE,
        ("aside", f"Type: {MODE_MEANINGS['type']} Cycle: {MODE_MEANINGS['cycle']}"),
        (
            "aside",
            "Old is the shipments as they ran and new is the fewest that carry the same volume. "
            "Both become cars at the dwell of their row: as it ran, or 6 or 3 days at each end. "
            "The lease counts only leased cars that you have.",
        ),
        FINDINGS,
        BLANK,
        ("heading", "Cars by lane (cycle mode, dwell as run)"),
        CHART,
    ]
    assert sheets["Summary"].is_one_upright_page


def test_old_is_set_against_new_with_the_headlines_row_first_and_green(sheets):
    """A car costs 8,400 a year."""
    table, dwells = sheets["Summary"].table, ["Dwell as run", "6-day dwell", "3-day dwell"]
    assert table.columns == [
        ("Mode", WORDS, "Cycle", "Cycle", "Cycle", "Type", "Type", "Type"),
        ("Assuming", WORDS, *dwells, *dwells),
        ("Shipments: Old", WHOLE, 200, 200, 200, 200, 200, 200),
        ("Shipments: New", WHOLE, 152, 156, 160, 140, 140, 140),
        ("Shipments: Change", CHANGE, -48, -44, -40, -60, -60, -60),
        ("Shipments: %", PERCENT_CHANGE, -0.24, -0.22, -0.2, -0.3, -0.3, -0.3),
        ("Cars: Old", WHOLE, 40, 32, 20, 40, 32, 20),
        ("Cars: New", WHOLE, 28, 24, 12, 24, 16, 8),
        ("Cars: Change", CHANGE, -12, -8, -8, -16, -16, -12),
        ("Cars: %", PERCENT_CHANGE, -0.3, -0.25, -0.4, -0.4, -0.5, -0.6),
        ("Yearly lease: Old", USD, 336_000, 268_800, 168_000, 336_000, 268_800, 168_000),
        ("Yearly lease: New", USD, 235_200, 201_600, 100_800, 201_600, 134_400, 67_200),
        (
            "Yearly lease: Change",
            USD_CHANGE,
            *(8400 * cars for cars in (-12, -8, -8, -16, -16, -12)),
        ),
    ]
    assert table.looks == ["lead"] + ["plain"] * 5


def test_a_row_that_is_one_litre_short_is_red_and_shows_no_saving(short_with_freight):
    table = short_with_freight["Summary"].table
    assert table.rows[0][2:] == (200, 152, "short", "short", 40, 28, *["short"] * 4)
    assert table.looks == ["short", "plain", "plain"]


def test_freight_takes_the_place_of_the_old_and_new_rents(sheets, short_with_freight):
    """A - B goes from 50 shipments to 39 or 40 with shorter dwell."""
    summary = short_with_freight["Summary"]
    assert summary.table.columns[10:] == [
        ("Yearly lease: Change", USD_CHANGE, "short", -67_200, -67_200),
        ("Yearly freight: Change", USD_CHANGE, "short", -1100, -1000),
    ]
    assert summary.widths[-1] == 18  # room for the group's title
    assert "Yearly freight" in short_with_freight["Assumptions"].table.values("Item")
    assert "Yearly freight" not in sheets["Assumptions"].table.values("Item")


def test_the_chart_has_the_largest_lane_first_and_no_new_bar_for_a_short_one(
    sheets, short_with_freight
):
    (chart,), (short,) = sheets["Summary"].charts, short_with_freight["Summary"].charts
    assert chart.labels == ["A - C", "A - B", "D - B"]
    assert chart.plots == {"Old": [20, 10, 10], "New": [14, 7, 7]}
    assert short.labels == ["A - C (short)", "A - B", "D - B"]
    assert short.plots == {"Old": [20, 10, 10], "New": [None, 7, 7]}
    assert chart.height_cm == 5.25


def test_the_chart_grows_with_its_lanes_and_stops_at_20(analysis):
    result = replace(analysis, modes=("type",), lanes=analysis.lanes * 7)
    summary = opened(make_book(result))["Summary"]
    assert summary.headings[-1] == "Cars by lane, the 20 largest (type mode, dwell as run)"
    assert summary.charts[0].plots["Old"] == [20] * 7 + [10] * 13
    assert summary.charts[0].height_cm == 18
