"""Fills one sheet from the top down with paragraphs, short tables and charts.

Excel does not size columns or merged rows by itself, so their widths and heights are estimated
here. A width is in Excel's unit, the width of one digit. A look is a named style from `style.py`.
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
    WIDEST,
    Column,
    Row,
    Value,
    font_size,
    put,
    style_paragraph,
    style_table_cell,
)

_PORTRAIT_WIDTH = 125  # a wider page is turned on its side
_NARROWEST = 8
_PADDING = 3  # beside a column's widest text; a filter's button takes room too
_DATE_WIDTH = 10
_MEASURED_TEXTS = 50  # only a column's longest texts are measured letter by letter

# The widths of letters, in digits. Places are usually written in capitals.
_BOLD_LETTER, _CAPITAL, _EAST_ASIAN_LETTER = 1.2, 1.25, 2.1
_LETTER_IN_A_CELL = 1.02  # of wrapped text in a table, on average
_PLAIN_LETTERS_PER_DIGIT = 1.08  # in a paragraph that is not bold
_FIRST_EAST_ASIAN_LETTER = "\u2e80"

_NORMAL_FONT_SIZE = 11  # points; widths are in digits of this size
_LINE_HEIGHT = 15  # points, at that size
_LINE_SPACING = 1.32  # a paragraph's line, over its font size
_CM_PER_CHARACTER, _CM_PER_ROW = 0.187, 0.529


def group_starts(columns: Sequence[Column]) -> list[bool]:
    """Return, for each column, whether a divider is drawn on its left.

    There is one where a group of columns begins or ends, and where text follows numbers.
    """
    starts = [False]
    for left, right in pairwise(columns):
        text_after_numbers = right.format == TEXT and left.format != TEXT
        starts.append(left.group != right.group or text_after_numbers)
    return starts


class Page:
    """A sheet that is set up to print one page wide, and the next free row on it."""

    def __init__(self, sheet: Worksheet) -> None:
        self.sheet = sheet
        self.row = 1
        self.widths: list[float] = []  # by column, from 0
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1, 0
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
        values = zip(*(row.values for row in rows), strict=True) if rows else [()] * len(columns)
        for index, (column, cells) in enumerate(zip(columns, values, strict=True)):
            width = column.width or _fitted_width(column, set(cells))
            if index < len(self.widths):
                self.widths[index] = max(width, self.widths[index])
            else:
                self.widths.append(width)
            self.sheet.column_dimensions[get_column_letter(index + 1)].width = self.widths[index]
        landscape = not portrait and sum(self.widths) > _PORTRAIT_WIDTH
        self.sheet.page_setup.orientation = "landscape" if landscape else "portrait"

    def text(self, words: str, look: str, column: int = 1) -> None:
        """Write a paragraph from a column to the page's edge.

        The row's height is estimated here, since Excel does not fit that of merged cells.
        """
        cell, size = self.cell(self.row, column), font_size(look)
        put(cell, words)
        style_paragraph(cell, look)
        lines = 1
        if cell.alignment.wrap_text:
            self._merge(self.row, column, len(self.widths))
            letters_per_line = sum(self.widths[column - 1 :]) * _NORMAL_FONT_SIZE / size
            if not cell.font.b:
                letters_per_line *= _PLAIN_LETTERS_PER_DIGIT
            lines = len(textwrap.wrap(words, int(letters_per_line))) or 1
        height = lines * size * _LINE_SPACING + 5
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
            len(textwrap.wrap(column.title, int(width) - 2))
            for column, width in zip(columns, self.widths, strict=False)
        )
        self.sheet.row_dimensions[self.row].height = _row_height(lines, padding=3)
        self._write_rows(columns, [Row([column.title for column in columns], "header")])
        if pinned:
            self.sheet.freeze_panes = f"A{self.row}"
            self.sheet.print_title_rows = f"{first_row}:{self.row - 1}"

    def table(self, columns: Sequence[Column], rows: Sequence[Row]) -> None:
        """Write a short table, cell by cell. `Book.listing` is much quicker for a long one."""
        self.header(columns)
        self._write_rows(columns, rows)

    def wide_table(self, columns: Sequence[Column], rows: Sequence[Row]) -> None:
        """Write a short table across the page, its first column taking all the spare room."""
        spare = len(self.widths) - len(columns)  # sheet columns, merged into the table's first
        first_width = int(sum(self.widths[: spare + 1]))
        rows = [Row([column.title for column in columns], "header"), *rows]
        padded = [columns[0], *[Column("", TEXT)] * spare, *columns[1:]]
        for (first, *others), look in rows:
            self._write_rows(padded, [Row([first, *[None] * spare, *others], look)])
            self._merge(self.row - 1, 1, spare + 1)
            lines = len(textwrap.wrap(str(first), first_width)) or 1
            self.sheet.row_dimensions[self.row - 1].height = _row_height(lines)

    def chart(self, chart: Any, height_cm: float) -> None:
        """Place an openpyxl chart across the page, and move on to the row below it."""
        chart.width, chart.height = sum(self.widths) * _CM_PER_CHARACTER - 0.3, height_cm
        self.sheet.add_chart(chart, f"A{self.row}")
        for _ in range(math.ceil(height_cm / _CM_PER_ROW)):
            self.sheet.row_dimensions[self.row].height = _LINE_HEIGHT
            self.row += 1

    def wrapped_height(self, values: Sequence[Value], look: str) -> float | None:
        """Return the height of a table row whose text wraps, or None for one line or a header.

        Not every program fits a row's height on opening the file.
        """
        lines = 1
        for value, width in zip(values, self.widths, strict=False):
            if isinstance(value, str) and width >= WIDEST:
                lines = max(lines, math.ceil(len(value) * _LETTER_IN_A_CELL / width))
        if lines == 1 or look == "header":
            return None
        return _row_height(lines)

    def _write_group_titles(self, columns: Sequence[Column]) -> None:
        """Write a header row with each group's title centred over its columns."""
        starts = group_starts(columns)
        for index, column in enumerate(columns):
            style_table_cell(self.cell(self.row, index + 1), "header", column, starts[index])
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
        starts = group_starts(columns)
        for values, look in rows:
            for index, (column, value) in enumerate(zip(columns, values, strict=True)):
                cell = self.cell(self.row, index + 1)
                put(cell, value)
                style_table_cell(cell, look, column, starts[index])
            if height := self.wrapped_height(values, look):
                self.sheet.row_dimensions[self.row].height = height
            self.row += 1

    def _merge(self, row: int, first: int, last: int) -> None:
        if last > first:
            self.sheet.merge_cells(start_row=row, end_row=row, start_column=first, end_column=last)


def _row_height(lines: int, padding: int = 1) -> int:
    return min(_LINE_HEIGHT * lines + padding, TALLEST_ROW)


def _fitted_width(column: Column, values: set[Value]) -> float:
    """Return a width that holds the column's values on one line, and its title on two."""
    # A bold word that does not fit would be broken in two.
    longest_word = max(map(len, column.title.split()), default=0)
    title = max(math.ceil(longest_word * _BOLD_LETTER), math.ceil(len(column.title) / 2) + 1)
    return min(WIDEST, max(title + _PADDING, _widest_value(column, values) + _PADDING, _NARROWEST))


def _widest_value(column: Column, values: set[Value]) -> float:
    texts = sorted((value for value in values if isinstance(value, str)), key=len)
    widest_text = max(map(_text_width, texts[-_MEASURED_TEXTS:]), default=0)
    if column.format in (DATE, MONTH):
        return max(widest_text, _DATE_WIDTH)
    largest = max((abs(value) for value in values if isinstance(value, int | float)), default=0)
    return max(widest_text, _number_width(largest, column.format))


def _number_width(number: float, number_format: str) -> float:
    """Return the width of a number in a format, with any decimals, plus sign and currency."""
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
