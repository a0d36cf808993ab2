"""Fills one sheet from the top down with paragraphs, short tables and charts.

Excel does not size columns or merged rows by itself, so their widths and heights are estimated
here. Widths are in Excel's unit, the width of one digit, and heights are in points. A look is a
named style from `style.py`, such as "total". A `Row` is a pair: a value for each column, and a
look.
"""

import math
import re
import textwrap
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import Any, cast

from openpyxl.cell.cell import Cell
from openpyxl.styles import Alignment
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from fleet.report.excel.style import (
    DATE,
    MONTH,
    TALLEST_ROW,
    TEXT,
    WRAP_WIDTH,
    Column,
    Row,
    Value,
    font_size,
    put,
    style_paragraph,
    style_table_cell,
    wraps,
)

_PORTRAIT_WIDTH = 125  # a wider page is turned on its side
_NARROWEST = 8  # of a fitted column
_PADDING = 3  # digits, beside a column's widest text; a filter's button takes room too
_DATE_WIDTH = 10
_MEASURED_TEXTS = 50  # only a column's longest texts are measured letter by letter

# The widths of letters, in digits. Capitals matter, since exports often write place names in them.
_BOLD_LETTER, _CAPITAL, _EAST_ASIAN_LETTER = 1.2, 1.25, 2.1
_FIRST_EAST_ASIAN_LETTER = "\u2e80"

# Two estimates of how much wrapped text a line holds. A table cell's lines are counted from its
# length alone, so that estimate is lower, to allow for the room lost where a line breaks.
_DIGITS_PER_LETTER_IN_A_CELL = 1.02
_LETTERS_PER_DIGIT_IN_A_PARAGRAPH = 1.08  # unless it is bold

_NORMAL_FONT_SIZE = 11  # points; widths are in digits of this size
_LINE_HEIGHT = 15  # points, at that size
_LINE_SPACING = 1.32  # the height of a paragraph's line, as a multiple of its font size
_SPACE_BELOW_PARAGRAPH = 5  # points
_TITLE_INDENT = 2  # digits of a column's width that its title cannot use
_CM_PER_DIGIT, _CM_PER_ROW = 0.187, 0.529
_CHART_INSET_CM = 0.3  # keeps a chart's right edge inside the last column


def left_dividers(columns: Sequence[Column]) -> list[bool]:
    """Return, for each column, whether a divider is drawn on its left.

    There is one where a group of columns begins or ends. There is also one where text follows
    numbers or dates, since left-aligned text would run into the right-aligned figures.
    """
    dividers = [False]
    for left, right in pairwise(columns):
        text_after_figures = right.format == TEXT and left.format != TEXT
        dividers.append(left.group != right.group or text_after_figures)
    return dividers


class Page:
    """A sheet that is set up to print one page wide, and the next free row on it."""

    def __init__(self, sheet: Worksheet) -> None:
        self.sheet = sheet
        self.row = 1
        self.widths: list[float] = []  # by column, from 0
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1, 0  # 0: any number of pages
        margins = sheet.page_margins
        margins.left = margins.right = margins.top = 0.5
        margins.bottom, margins.footer = 0.7, 0.3
        footer = cast(Any, sheet.oddFooter)
        footer.left.text, footer.right.text = "&A", "Page &P of &N"  # &A is the sheet's name

    def cell(self, row: int, column: int) -> Cell:
        """Return a cell by its row and column, which both count from 1."""
        return cast(Cell, self.sheet.cell(row, column))

    def fit(self, columns: Sequence[Column], rows: Sequence[Row], portrait: bool = False) -> None:
        """Widen the sheet's columns to hold a table. Call this before writing any text.

        A wide sheet is set to print on its side, unless `portrait` is true.
        """
        values_by_column = _values_by_column(columns, rows)
        for index, (column, values) in enumerate(zip(columns, values_by_column, strict=True)):
            width = column.width or _fitted_width(column, set(values))
            if index < len(self.widths):
                self.widths[index] = max(width, self.widths[index])
            else:
                self.widths.append(width)
            self.sheet.column_dimensions[get_column_letter(index + 1)].width = self.widths[index]
        landscape = not portrait and sum(self.widths) > _PORTRAIT_WIDTH
        self.sheet.page_setup.orientation = "landscape" if landscape else "portrait"

    def text(self, words: str, look: str, column: int = 1) -> None:
        """Write a paragraph on the next row, starting in a column that counts from 1.

        A title or heading stays on one line. Other text is merged to the page's edge and wraps, in
        a row whose height is estimated here.
        """
        cell, size = self.cell(self.row, column), font_size(look)
        put(cell, words)
        style_paragraph(cell, look)
        lines = 1
        if wraps(look):
            self._merge(self.row, column, len(self.widths))
            letters_per_line = sum(self.widths[column - 1 :]) * _NORMAL_FONT_SIZE / size
            if not cell.font.bold:
                letters_per_line *= _LETTERS_PER_DIGIT_IN_A_PARAGRAPH
            lines = len(textwrap.wrap(words, int(letters_per_line))) or 1
        height = lines * size * _LINE_SPACING + _SPACE_BELOW_PARAGRAPH
        self.sheet.row_dimensions[self.row].height = min(height, TALLEST_ROW)
        self.row += 1

    def labelled(self, label: str, words: str) -> None:
        """Write a paragraph beside a label, which takes the first column."""
        put(self.cell(self.row, 1), label)
        style_paragraph(self.cell(self.row, 1), "label")
        self.text(words, "plain", column=2)

    def heading(self, words: str) -> None:
        """Write a heading, below a blank row."""
        self.row += 1
        self.text(words, "heading")

    def header(self, columns: Sequence[Column], pinned: bool = False) -> None:
        """Write a table's column titles, below a row of group titles if it has groups.

        A pinned header stays in view as the sheet scrolls, and is printed on every page.
        """
        first_row = self.row
        if any(column.group for column in columns):
            self._write_group_titles(columns)
        lines = max(
            len(textwrap.wrap(column.title, int(width) - _TITLE_INDENT))
            for column, width in zip(columns, self.widths, strict=False)
        )
        self.sheet.row_dimensions[self.row].height = _row_height(lines, padding=3)
        self._write_rows(columns, [Row([column.title for column in columns], "header")])
        if pinned:
            self.sheet.freeze_panes = f"A{self.row}"
            self.sheet.print_title_rows = f"{first_row}:{self.row - 1}"

    def table(self, columns: Sequence[Column], rows: Sequence[Row]) -> None:
        """Write a short table, cell by cell. For a long one, use `table_sheet` in `book.py`."""
        self.header(columns)
        self._write_rows(columns, rows)

    def wide_table(self, columns: Sequence[Column], rows: Sequence[Row]) -> None:
        """Write a short table that has fewer columns than the sheet, across the whole page.

        The sheet's spare columns are merged into the table's first. Only that first column's text
        sets a row's height, in the header too, and group titles are not written.
        """
        spare = len(self.widths) - len(columns)
        first_width = int(sum(self.widths[: spare + 1]))
        sheet_columns = [columns[0], *[Column("", TEXT)] * spare, *columns[1:]]
        header = Row([column.title for column in columns], "header")
        for row in (header, *rows):
            label, *figures = row.values
            row_number = self.row
            self._write_rows(sheet_columns, [Row([label, *[None] * spare, *figures], row.look)])
            self._merge(row_number, 1, spare + 1)
            # This replaces any height that `_write_rows` estimated for the unmerged cell.
            lines = len(textwrap.wrap(str(label), first_width)) or 1
            self.sheet.row_dimensions[row_number].height = _row_height(lines)

    def chart(self, chart: Any, height_cm: float) -> None:
        """Place an openpyxl chart across the page, and move on to the row below it."""
        chart.width, chart.height = sum(self.widths) * _CM_PER_DIGIT - _CHART_INSET_CM, height_cm
        self.sheet.add_chart(chart, f"A{self.row}")
        for _ in range(math.ceil(height_cm / _CM_PER_ROW)):
            self.sheet.row_dimensions[self.row].height = _LINE_HEIGHT
            self.row += 1

    def wrapped_height(self, values: Sequence[Value], look: str) -> float | None:
        """Return the height of a table row whose text wraps, or None for one line or a header.

        Not every program fits a row's height on opening the file. Only columns of `WRAP_WIDTH` or
        more are measured: a narrower one was fitted to its longest text, or was given a fixed width
        for texts that are expected to be short. `book.py` calls this too, for its long tables.
        """
        lines = 1
        for value, width in zip(values, self.widths, strict=False):
            if isinstance(value, str) and width >= WRAP_WIDTH:
                lines = max(lines, math.ceil(len(value) * _DIGITS_PER_LETTER_IN_A_CELL / width))
        if lines == 1 or look == "header":
            return None
        return _row_height(lines)

    def _write_group_titles(self, columns: Sequence[Column]) -> None:
        """Write a header row with each group's title centred over its columns."""
        dividers = left_dividers(columns)
        for index, column in enumerate(columns):
            style_table_cell(self.cell(self.row, index + 1), "header", column, dividers[index])
        first = 1
        for group, members in groupby(column.group for column in columns):
            last = first + len(list(members)) - 1
            if group:
                put(self.cell(self.row, first), group)
                self.cell(self.row, first).alignment = Alignment(horizontal="center")
                self._merge(self.row, first, last)
            first = last + 1
        self.row += 1

    def _write_rows(self, columns: Sequence[Column], rows: Sequence[Row]) -> None:
        """Write and style rows from the next free one on, making those that wrap taller."""
        dividers = left_dividers(columns)
        for values, look in rows:
            for index, (column, value) in enumerate(zip(columns, values, strict=True)):
                cell = self.cell(self.row, index + 1)
                put(cell, value)
                style_table_cell(cell, look, column, dividers[index])
            if height := self.wrapped_height(values, look):
                self.sheet.row_dimensions[self.row].height = height
            self.row += 1

    def _merge(self, row: int, first: int, last: int) -> None:
        if last > first:
            self.sheet.merge_cells(start_row=row, end_row=row, start_column=first, end_column=last)


def _values_by_column(columns: Sequence[Column], rows: Sequence[Row]) -> list[tuple[Value, ...]]:
    if not rows:
        return [()] * len(columns)
    return list(zip(*(row.values for row in rows), strict=True))


def _row_height(lines: int, padding: int = 1) -> int:
    return min(_LINE_HEIGHT * lines + padding, TALLEST_ROW)


def _fitted_width(column: Column, values: set[Value]) -> float:
    """Return a width that holds the column's values on one line, and its title on two.

    The width is at most `WRAP_WIDTH`, so a longer text wraps.
    """
    longest_word = max(map(len, column.title.split()), default=0)
    unbroken_word = math.ceil(longest_word * _BOLD_LETTER)  # Excel would split one that is wider
    half_the_title = math.ceil(len(column.title) / 2) + 1
    widest = max(unbroken_word, half_the_title, _widest_value(column, values))
    return min(WRAP_WIDTH, max(widest + _PADDING, _NARROWEST))


def _widest_value(column: Column, values: set[Value]) -> float:
    texts = sorted((value for value in values if isinstance(value, str)), key=len)
    widest_text = max(map(_text_width, texts[-_MEASURED_TEXTS:]), default=0)
    if column.format in (DATE, MONTH):
        return max(widest_text, _DATE_WIDTH)
    largest = max((abs(value) for value in values if isinstance(value, int | float)), default=0)
    return max(widest_text, _number_width(largest, column.format))


def _number_width(number: float, number_format: str) -> float:
    """Return about how wide a number is in an Excel format, such as `+"USD "#,##0.00`.

    Decimals are always counted as two, the most that a report shows. Quoted text is the currency.
    """
    if "%" in number_format:
        number *= 100
    width: float = len(f"{number:,.0f}")
    if "." in number_format:
        width += len(".00")
    if "+" in number_format:
        width += 1
    if currency := re.search('"(.*?)"', number_format):
        width += _text_width(currency[1])
    return width


def _text_width(text: str) -> float:
    return sum(map(_letter_width, text))


def _letter_width(letter: str) -> float:
    if letter >= _FIRST_EAST_ASIAN_LETTER:
        return _EAST_ASIAN_LETTER
    return _CAPITAL if letter.isupper() else 1.0
