"""What holds for the workbooks of `analyze`, `simulate` and `plan`, on the sample."""

from datetime import datetime

import openpyxl
import pytest
from python_calamine import CalamineWorkbook

import fleet
from fleet.report.excel.book import Book
from fleet.report.excel.style import TEXT, Column, Row, cell_text
from tests.fleet.support import COST, DETAIL, LIST, SAMPLE, expected, small


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    read, folder = fleet.load(SAMPLE), tmp_path_factory.mktemp("reports")
    return {
        work.__name__: openpyxl.load_workbook(fleet.write_report(work(read), folder / "r.xlsx"))
        for work in (fleet.analyze, fleet.simulate, fleet.plan)
    }


def report(tmp_path, tables, work=fleet.analyze):
    result = work(fleet.load(tables.csv(tmp_path)))
    return openpyxl.load_workbook(fleet.write_report(result, tmp_path / "r.xlsx"))


def row_of(sheet, *start):
    return next(row for row in sheet.values if row[: len(start)] == start)


def words(sheet):
    return " ".join(cell for row in sheet.values for cell in row if isinstance(cell, str))


def test_each_report_has_its_sheets_in_order(books):
    """Chart Data is hidden, so no list has it."""
    shown = {
        name: [s.title for s in book if s.sheet_state == "visible"] for name, book in books.items()
    }
    assert shown == {
        "analyze": [
            "Summary",
            "Type",
            "Cycle",
            "Original",
            "Lanes",
            "Loads",
            "Data Quality",
            "Assumptions",
        ],
        "simulate": [
            "Summary",
            "Pools",
            "Months",
            "Pool Charts",
            "Curves",
            "Data Quality",
            "Assumptions",
        ],
        "plan": ["Summary", "Cars", "Returns", "Pools", "Data Quality", "Assumptions"],
    }


def test_every_sheet_is_fit_to_read_and_print(books):
    for sheet in (sheet for book in books.values() for sheet in book):
        assert sheet.freeze_panes
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
        assert (sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight) == (
            1,
            sheet.title == "Summary",
        )
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.value is not None):
            if isinstance(cell.value, str):
                assert not cell.value.replace(",", "").replace(".", "").isdigit()
            elif not isinstance(cell.value, datetime):
                assert cell.number_format != "General"
                assert (
                    sheet.column_dimensions[cell.column_letter].width
                    > len(f"{cell.value:,.0f}") + 1
                )


def test_the_analysis_summary_sets_old_against_new(books):
    sheet = books["analyze"]["Summary"]
    assert row_of(sheet, "Type", "Dwell as run")[2:] == pytest.approx(
        (1124, 1080, -44, -44 / 1124, 156, 150, -6, -6 / 156, 1_376_820, 1_323_865, -52_955)
    )
    assert "per-lane bounds: they ignore timing" in words(sheet)


def test_charts_point_at_their_values(books):
    for book in books.values():
        for series in (each for sheet in book for chart in sheet._charts for each in chart.series):
            source = (getattr(series, "val", None) or series.yVal).numRef
            name, cells = source.f.split("!")
            stored = [row[0].value for row in book[name.strip("'")][cells]]
            assert stored == pytest.approx([float(point.v) for point in source.numCache.pt])
    assert [len(book["Summary"]._charts) for book in books.values()] == [1, 2, 1]


def test_mode_sheet_has_lanes_subtotals_and_a_total(books):
    sheet = books["analyze"]["Type"]
    assert row_of(sheet, "GIMLI - RELAY")[1:] == (71, 67, 54.55, 11, 10, 45.09, 9, 9, 39.09, 8, 8)
    assert row_of(sheet, "GIMLI total")[1:] == (440, 401, None, 67, 62, None, 45, 42, None, 38, 36)
    assert row_of(sheet, "Total")[1:] == (1124, 1080, None, 156, 150, None, 108, 109, None, 94, 91)


def test_loads_carry_each_lane(books):
    rows = list(books["analyze"]["Loads"].values)
    for lane in expected("published")["lanes"]:
        own = [row for row in rows if row[0] == lane["lane"]]
        picks = (
            ("type", "actual"),
            ("cycle", "actual"),
            ("cycle", "recommended"),
            ("cycle", "optimal"),
        )
        for column, (mode, basis) in enumerate((*picks, ("original", "actual")), 4):
            assert sum(row[column] or 0 for row in own) == lane[mode][basis]["shipments"]
            assert sum(row[3] * (row[column] or 0) for row in own) >= lane["litres"]


def test_plan_adds_up(tmp_path):
    result = fleet.plan(fleet.load(SAMPLE), basis="recommended")
    book = openpyxl.load_workbook(fleet.write_report(result, tmp_path / "r.xlsx"))
    saving = row_of(book["Summary"], "Saving")
    returned = [row for row in book["Cars"].values if row[0] == "Return"]
    assert saving[1:] == (len(returned), sum(row[5] for row in returned), 12 * saving[2])
    assert list(book["Returns"].values)[-1][-1] == saving[2]
    now, _, gets, *changes = row_of(book["Pools"], "All pools")[1:8]
    assert now + sum(changes) == gets


def test_returns_are_in_order_of_lease_end(tmp_path):
    ends = [f"2027-0{month}-01" for month in range(9, 0, -1)]
    sheet = report(tmp_path, small().put(COST, "Lease End", ends), fleet.plan)["Returns"]
    dates = [row[0] for row in sheet.values if isinstance(row[0], datetime)]
    assert len(dates) > 1
    assert dates == sorted(dates)


def test_a_short_lane_never_reads_as_a_saving(tmp_path):
    book = report(tmp_path, small().put(LIST, "Weight Limit (lb)", lambda limit: limit and 90_000))
    assert row_of(book["Summary"], "Original", "Dwell as run")[8:10] == ("short", "short")
    assert "fewer" not in words(book["Summary"])
    labels = [row[0] for row in book["Original"].values if row[0] and "(short)" in row[0]]
    assert labels == ["PLANT 0 - DEPOT 2 (short)", "PLANT 0 total (short)", "Total (short)"]


@pytest.mark.parametrize("work", [fleet.analyze, fleet.simulate, fleet.plan])
@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("=1+1", "=1+1"),
        ("a\x07\x1b[0m", "a␇␛[0m"),
        ("<b> & {0}", "<b> & {0}"),
        ("_x0041_", "_x0041_"),
    ],
)
def test_text_stays_text(tmp_path, work, name, shown):
    tables = small().put(DETAIL, "Origin", name).put(LIST, "Origin", name)
    book = report(tmp_path, tables, work)
    assert {c.data_type for sheet in book for row in sheet.iter_rows() for c in row} <= set("snd")
    other_reader = CalamineWorkbook.from_path(tmp_path / "r.xlsx")
    for title in ("Lanes" if work is fleet.analyze else "Pools", "Chart Data")[
        : 1 + (work is not fleet.simulate)
    ]:
        firsts = [str(row[0]) for row in other_reader.get_sheet_by_name(title).to_python()]
        assert any(text.startswith(shown) for text in firsts)


def test_skipped_rows_are_listed(tmp_path):
    source = small().set(DETAIL, "Volume", 5, "x").xlsx(tmp_path)
    result = fleet.analyze(fleet.load(source, skip_bad_rows=True))
    book = openpyxl.load_workbook(fleet.write_report(result, tmp_path / "r.xlsx"))
    assert row_of(book["Data Quality"], "Error")[2:4] == ("Detail", "F5")
    assert "leave out 1 bad row" in words(book["Summary"])


@pytest.mark.parametrize("work", [fleet.analyze, fleet.simulate, fleet.plan])
def test_stray_date_is_flagged_on_the_summary(tmp_path, work):
    book = report(tmp_path, small().set(DETAIL, "Ship Date", 9, "2026-01-01"), work)
    assert "a stray date may stretch the period" in words(book["Summary"])


def test_rows_past_excels_limit_go_on_to_another_sheet(tmp_path, monkeypatch, books):
    monkeypatch.setattr("fleet.report.excel.book.MOST_ROWS", 200)
    path = fleet.write_report(fleet.analyze(fleet.load(SAMPLE)), tmp_path / "r.xlsx")
    book = openpyxl.load_workbook(path)
    parts = [row for name in ("Loads", "Loads 2") for row in list(book[name].values)[4:]]
    assert parts == list(books["analyze"]["Loads"].values)[4:]


@pytest.mark.parametrize("piece", ["a b", "_x0041_", "\x01", "\N{GRINNING FACE}"])
def test_a_long_text_stays_within_excels_cell_and_row(tmp_path, piece):
    text, book = piece * 40_000, Book("Long")
    book.table_sheet("List", "Title", [text], [Column("Text", TEXT)], [Row([text])])
    with (tmp_path / "long.xlsx").open("wb") as stream:
        book.save(stream)
    sheet = openpyxl.load_workbook(tmp_path / "long.xlsx")["List"]
    assert max(row.height or 0 for row in sheet.row_dimensions.values()) == 409
    stored = cell_text(text)
    assert 32_700 < len(stored.encode("utf-16-le")) // 2 <= 32_767
