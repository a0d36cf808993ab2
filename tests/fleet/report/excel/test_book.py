"""A report's long tables and its charts' data are where the saved file says."""

from io import BytesIO

import openpyxl

from fleet.report.excel.book import Book
from fleet.report.excel.style import TEXT, Column, Row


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
