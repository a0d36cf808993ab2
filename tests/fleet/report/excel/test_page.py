"""The widths, heights and formats that make a sheet readable."""

from datetime import date

import pytest
from openpyxl import Workbook

from fleet.report.excel.page import Page, left_dividers
from fleet.report.excel.style import CHANGE, DATE, DAYS, PERCENT, TEXT, Column, Row, in_currency


@pytest.fixture
def page():
    return Page(Workbook().active)


@pytest.mark.parametrize(
    ("column", "value", "width"),
    [
        (Column("N"), 1, 8),
        (Column("Shipments"), 1, 14),
        (Column("Cars on a mean day"), 1, 13),
        (Column("N", DAYS), 1_000_000, 15),
        (Column("N", PERCENT), 100, 12),
        (Column("N", in_currency("USD", CHANGE)), -1000, 13.75),
        (Column("N", DATE), date(2025, 1, 1), 13),
        (Column("N", TEXT), "ABCDefgh", 12),
        (Column("N", TEXT), "東京都港区", 13.5),
        (Column("N", TEXT), "a" * 99, 60),
        (Column("N", TEXT, width=5), "a" * 99, 5),
    ],
)
def test_a_column_is_as_wide_as_its_title_or_its_values(page, column, value, width):
    page.fit([column], [Row([value])])
    assert page.sheet.column_dimensions["A"].width == pytest.approx(width)


def test_a_second_table_never_narrows_a_column_and_a_wide_sheet_prints_sideways(page):
    page.fit([Column("", width=100)], [])
    assert page.sheet.page_setup.orientation == "portrait"
    page.fit([Column("", width=10), Column("", width=30)], [])
    assert (page.widths, page.sheet.page_setup.orientation) == ([100, 30], "landscape")
    page.fit([], [], portrait=True)
    assert page.sheet.page_setup.orientation == "portrait"


def test_a_paragraph_spans_the_page_and_is_as_tall_as_its_lines(page):
    page.fit([Column("", width=10)] * 3, [])
    page.labelled("Cost", "word " * 12)
    assert (page.sheet["A1"].value, str(page.sheet.merged_cells)) == ("Cost", "B1:C1")
    assert page.sheet.row_dimensions[1].height == pytest.approx(3 * 11 * 1.32 + 5)


def test_groups_get_a_title_across_their_columns_and_a_divider(page):
    columns = [Column("Lane", TEXT), Column("Old", group="Cars"), Column("New", group="Cars")]
    columns += [Column("Days"), Column("Note", TEXT), Column("Cell", TEXT)]
    assert left_dividers(columns) == [False, True, False, True, True, False]
    page.fit(columns, [])
    page.header(columns, pinned=True)
    assert (page.sheet["B1"].value, str(page.sheet.merged_cells)) == ("Cars", "B1:C1")
    assert (page.sheet.freeze_panes, page.sheet.print_title_rows) == ("A3", "$1:$2")


def test_a_wide_table_gives_the_spare_room_to_its_first_column(page):
    page.fit([Column("", width=10)] * 3, [])
    page.wide_table([Column("Pool", TEXT), Column("Cars")], [Row(["word " * 8, 7], "total")])
    assert (page.sheet["C2"].value, page.sheet["C2"].font.b) == (7, True)
    assert "A2:B2" in page.sheet.merged_cells
    assert [page.sheet.row_dimensions[row].height for row in (1, 2)] == [16, 31]


@pytest.mark.parametrize(
    ("currency", "number_format"), [("", "#,##0"), ("$", '"$"#,##0'), ('U";S', '"US "#,##0')]
)
def test_a_currency_cannot_break_its_number_format(currency, number_format):
    assert in_currency(currency) == number_format
