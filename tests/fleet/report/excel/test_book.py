"""A report's long tables and its charts' data are where the saved file says."""

from datetime import date
from io import BytesIO

import openpyxl
import pytest

from fleet.report.excel.book import Book
from fleet.report.excel.style import DATE, DAYS, TEXT, Column, Row
from tests.fleet.report.excel.reading import TABLE, only_sheet, opened


def saved(book):
    book.save(stream := BytesIO())
    return openpyxl.load_workbook(stream)


def test_only_a_row_with_long_text_is_made_taller():
    book, rows = Book("Title"), [Row(["short", 1]), Row(["many words " * 40, 2])]
    book.table_sheet("Notes", "Notes", [], [Column("Note", TEXT), Column("Number")], rows)
    sheet = saved(book)["Notes"]
    short, long = (sheet.row_dimensions[sheet.max_row + up].height for up in (-1, 0))
    assert (short, long > 30) == (None, True)


def test_each_chart_is_told_the_row_on_which_its_data_starts():
    book = Book("Title")
    book.page("Summary")
    tables = [[Row([10]), Row([11])], [Row([20])], [Row([30])]]
    ranges = [book.chart_data([Column("Cars")], rows) for rows in tables]
    sheet = saved(book)["Chart Data"]
    assert [sheet.cell(place.first_row, 1).value for place in ranges] == [10, 20, 30]


def test_a_long_table_stands_below_its_title_and_notes_with_its_header_pinned():
    columns = [Column("Car", TEXT), Column("Days", DAYS), Column("Left", DATE)]
    rows = [Row(["<A & B>", 1.5, date(2025, 3, 1)]), Row(["=Total", 4, None], "total")]
    sheet = only_sheet(Book.table_sheet, "Cars", "Every car", ["One.", "Two."], columns, rows)
    assert sheet.outline == [("title", "Every car"), ("aside", "One."), ("aside", "Two."), TABLE]
    assert sheet.table.columns == [
        ("Car", "General", "<A & B>", "=Total"),
        ("Days", DAYS, 1.5, 4),
        ("Left", DATE, date(2025, 3, 1), None),
    ]
    assert sheet.table.looks == ["plain", "total"]
    assert (sheet.raw.freeze_panes, sheet.raw.print_title_rows) == ("A5", "$4:$4")


@pytest.mark.parametrize(
    ("row_count", "filters", "filtered"), [(3, True, "A2:B5"), (3, False, None), (0, True, None)]
)
def test_filters_and_the_used_range_end_with_the_last_row(row_count, filters, filtered):
    """The title is on row 1 and the header on row 2. Some programs read only the used range."""
    book, columns = Book("Title"), [Column("Old"), Column("New")]
    book.table_sheet("Cars", "Cars", [], columns, [Row([1, 2])] * row_count, filters)
    book.save(stream := BytesIO())
    assert openpyxl.load_workbook(stream)["Cars"].auto_filter.ref == filtered
    unread = openpyxl.load_workbook(stream, read_only=True)["Cars"]
    assert unread.calculate_dimension() == f"A1:B{2 + row_count}"


def test_rows_keep_their_order_across_batches_and_sheets(monkeypatch):
    monkeypatch.setattr("fleet.report.excel.book.MOST_ROWS", 5)
    monkeypatch.setattr("fleet.report.excel.book._ROWS_PER_BATCH", 2)
    book = Book("Title")
    book.table_sheet("Loads", "Loads", [], [Column("Load")], [Row([load]) for load in range(11)])
    assert {name: sheet.table.values("Load") for name, sheet in opened(book).items()} == {
        "Loads": [0, 1, 2, 3, 4],
        "Loads 2": [5, 6, 7, 8, 9],
        "Loads 3": [10],
    }


def test_long_text_makes_its_row_taller_when_the_other_columns_are_blank():
    columns, rows = [Column("Note", TEXT), Column("Number")], [Row(["word " * 20, None])]
    sheet = only_sheet(Book.table_sheet, "Notes", "Notes", [], columns, rows)
    assert sheet.raw.row_dimensions[3].height == 31  # two lines
