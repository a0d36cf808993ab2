"""The widths, heights and formats that make a sheet readable."""

from datetime import date

import pytest
from openpyxl import Workbook
from openpyxl.chart import BarChart

from fleet.report.excel.page import Page, left_dividers
from fleet.report.excel.style import CHANGE, DATE, DAYS, PERCENT, TEXT, Column, Row, in_currency
from tests.fleet.report.excel.reading import look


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


def heights(page):
    return [page.sheet.row_dimensions[row].height for row in range(1, page.row)]


def test_a_sheet_prints_one_page_wide_with_narrow_margins_and_no_grid(page):
    sheet, margins = page.sheet, page.sheet.page_margins
    assert sheet.sheet_view.showGridLines is False
    assert sheet.sheet_properties.pageSetUpPr.fitToPage
    assert (sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight) == (1, 0)
    assert (margins.left, margins.right, margins.top) == (0.5, 0.5, 0.5)
    assert (margins.bottom, margins.footer) == (0.7, 0.3)


@pytest.mark.parametrize(
    ("column", "values", "width"),
    [
        (Column("N"), [5, -1_000_000], 12),
        (Column("N", PERCENT), [99.5], 11),  # 9,950.0%
        (Column("A qualification"), [1], 19),  # 13 bold letters take 16 digits
        (Column("N", TEXT), ["a" * 10, *map(str, range(60))], 13),
    ],
)
def test_the_largest_figure_or_the_longest_word_sets_a_width(page, column, values, width):
    page.fit([column], [Row([value]) for value in values])
    assert page.widths == [width]


@pytest.mark.parametrize(
    ("style", "letters", "size", "lines"),
    [
        ("plain", 54, 11, 1),
        ("plain", 55, 11, 2),
        ("label", 50, 11, 1),  # bold letters are wider
        ("label", 51, 11, 2),
        ("plain", 0, 11, 1),
        ("title", 200, 18, 1),  # it never wraps
    ],
)
def test_a_paragraph_is_as_tall_as_the_lines_that_50_digits_take(page, style, letters, size, lines):
    page.fit([Column("", width=50)], [])
    page.text("a" * letters, style)
    assert heights(page) == [pytest.approx(lines * size * 1.32 + 5)]
    assert look(page.sheet["A1"]) == style


def test_a_heading_has_one_blank_row_above_it_and_a_label_stands_out(page):
    page.fit([Column("", width=20)] * 2, [])
    page.labelled("Cost", "Less.")
    page.heading("Why")
    assert list(page.sheet.values) == [("Cost", "Less."), (None, None), ("Why", None)]
    assert [look(page.sheet[cell]) for cell in ("A1", "B1", "A3")] == ["label", "plain", "heading"]


@pytest.mark.parametrize(("title", "height"), [("Cars gone", 33), ("Cars now", 18)])
def test_a_header_is_as_tall_as_its_longest_title(page, title, height):
    """A column of 10 digits has room for 8 letters of a title."""
    columns = [Column("Days", width=10), Column(title, width=10)]
    page.fit(columns, [])
    page.header(columns)
    assert heights(page) == [height]


def test_the_row_of_groups_is_coloured_from_the_first_column_to_the_last(page):
    columns = [Column("Lane", TEXT), Column("Old", group="Cars"), Column("Days")]
    page.fit(columns, [])
    page.header(columns)
    assert [look(cell) for cell in page.sheet[1]] == ["header"] * 3


def test_only_long_text_in_a_wide_column_makes_a_tables_row_taller(page):
    """A line of 100 digits holds 98 letters."""
    columns = [Column("Note", TEXT, width=100), Column("Car", TEXT, width=10)]
    page.fit(columns, [])
    page.table(columns, [Row(["a" * letters, "b" * 30]) for letters in (98, 99, 196, 197)])
    assert heights(page)[1:] == [None, 31, 31, 46]


def test_the_labels_of_a_wide_table_stand_left_and_wrap_within_the_merged_columns(page):
    page.fit([Column("", width=10)] * 3, [])
    rows = [Row(["a" * 20, 1]), Row(["a" * 21, 2]), Row(["", 3])]
    page.wide_table([Column("Pool", TEXT), Column("Cars")], rows)
    assert heights(page)[1:] == [16, 31, 16]
    assert page.sheet["A2"].alignment.horizontal == "left"


def test_a_chart_spans_the_page_and_the_next_row_is_the_first_below_it(page):
    """100 digits are 18.7 cm, and 10 rows of 15 points are 5.3 cm."""
    page.fit([Column("", width=60), Column("", width=40)], [])
    page.row = 3
    page.chart(BarChart(), height_cm=5)
    (chart,) = page.sheet._charts
    assert (chart.anchor, chart.width, chart.height) == ("A3", pytest.approx(18.4), 5)
    assert heights(page)[2:] == [15] * 10
