"""One sheet, filled from the top down."""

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
    dress,
    dress_text,
    font_size,
    put,
)

_PORTRAIT_WIDTH = 125  # characters; a wider page is turned on its side
_BOLD = 1.2  # a wide bold letter, in digits
_PLAIN_LETTERS = 1.08  # in the width of a digit
_CM_PER_CHARACTER, _CM_PER_ROW = 0.187, 0.529


def group_starts(columns: Sequence[Column]) -> list[bool]:
    """Where a group begins or ends, or text follows numbers, and so a divider is drawn."""
    return [False] + [
        left.group != right.group or (right.format == TEXT != left.format)
        for left, right in pairwise(columns)
    ]


class Page:
    def __init__(self, sheet: Worksheet) -> None:
        self.sheet, self.row = sheet, 1
        self.widths: list[float] = []
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1, 0
        margins = sheet.page_margins
        margins.left = margins.right = margins.top = 0.5
        margins.bottom, margins.footer = 0.7, 0.3
        footer = cast(Any, sheet.oddFooter)
        footer.left.text, footer.right.text = "&A", "Page &P of &N"

    def cell(self, row: int, column: int) -> Cell:
        return cast(Cell, self.sheet.cell(row, column))

    def fit(self, columns: Sequence[Column], rows: Sequence[Row], turn: bool = True) -> None:
        """Widen the sheet's columns to hold this table. Do it before writing any text."""
        values = zip(*(row.values for row in rows), strict=True) if rows else [()] * len(columns)
        for at, (column, cells) in enumerate(zip(columns, values, strict=True)):
            # A bold word that does not fit is broken in two, and a filter's button takes room too.
            longest = max(map(len, column.title.split() or [""]))
            heading = max(math.ceil(longest * _BOLD), math.ceil(len(column.title) / 2) + 1) + 3
            width = column.width or min(WIDEST, max(heading, _widest(column, set(cells)) + 3, 8))
            self.widths[at : at + 1] = [max([width, *self.widths[at : at + 1]])]
            self.sheet.column_dimensions[get_column_letter(at + 1)].width = self.widths[at]
        wide = turn and sum(self.widths) > _PORTRAIT_WIDTH
        self.sheet.page_setup.orientation = "landscape" if wide else "portrait"

    def text(self, words: str, look: str, column: int = 1) -> None:
        """A paragraph from a column to the page's edge. Excel fits no merged cell's height."""
        cell, size = self.cell(self.row, column), font_size(look)
        put(cell, words)
        dress_text(cell, look)
        lines = 1
        if cell.alignment.wrap_text:
            self._merge(self.row, column, len(self.widths))
            per_line = sum(self.widths[column - 1 :]) * 11 / size
            if not cell.font.b:
                per_line *= _PLAIN_LETTERS
            lines = len(textwrap.wrap(words, int(per_line))) or 1
        self.sheet.row_dimensions[self.row].height = min(lines * size * 1.32 + 5, TALLEST_ROW)
        self.row += 1

    def labelled(self, label: str, words: str) -> None:
        """A paragraph beside a label, which takes the first column."""
        put(self.cell(self.row, 1), label)
        dress_text(self.cell(self.row, 1), "label")
        self.text(words, "plain", column=2)

    def heading(self, words: str) -> None:
        self.row += 1
        self.text(words, "heading")

    def header(self, columns: Sequence[Column], pinned: bool = False) -> None:
        first, starts = self.row, group_starts(columns)
        if any(column.group for column in columns):
            for at, column in enumerate(columns):
                dress(self.cell(self.row, at + 1), "header", column, starts[at])
            at = 1
            for group, members in groupby(column.group for column in columns):
                span = len(list(members))
                if group:
                    put(self.cell(self.row, at), group)
                    self.cell(self.row, at).alignment = Alignment(horizontal="center")
                    self._merge(self.row, at, at + span - 1)
                at += span
            self.row += 1
        lines = max(
            len(textwrap.wrap(column.title, int(width) - 2))
            for column, width in zip(columns, self.widths, strict=False)
        )
        self.sheet.row_dimensions[self.row].height = min(15 * lines + 3, TALLEST_ROW)
        self._write(columns, [Row([column.title for column in columns], "header")])
        if pinned:
            self.sheet.freeze_panes = f"A{self.row}"
            self.sheet.print_title_rows = f"{first}:{self.row - 1}"

    def table(self, columns: Sequence[Column], rows: Sequence[Row]) -> int:
        """A short table, cell by cell. Returns the number of its first row of values."""
        self.header(columns)
        self._write(columns, rows)
        return self.row - len(rows)

    def wide_table(self, columns: Sequence[Column], rows: Sequence[Row]) -> None:
        """A short table across the page. Its first column takes the room that the others leave."""
        spare = len(self.widths) - len(columns)
        width = int(sum(self.widths[: spare + 1]))
        rows = [Row([column.title for column in columns], "header"), *rows]
        padded = [columns[0], *[Column("", TEXT)] * spare, *columns[1:]]
        for (first, *others), look in rows:
            self._write(padded, [Row([first, *[None] * spare, *others], look)])
            self._merge(self.row - 1, 1, spare + 1)
            lines = len(textwrap.wrap(str(first), width)) or 1
            self.sheet.row_dimensions[self.row - 1].height = min(15 * lines + 1, TALLEST_ROW)

    def chart(self, chart: Any, height: float) -> None:
        """Across the page. The height is in centimetres."""
        chart.width, chart.height = sum(self.widths) * _CM_PER_CHARACTER - 0.3, height
        self.sheet.add_chart(chart, f"A{self.row}")
        for _ in range(math.ceil(height / _CM_PER_ROW)):
            self.sheet.row_dimensions[self.row].height = 15
            self.row += 1

    def _write(self, columns: Sequence[Column], rows: Sequence[Row]) -> None:
        starts = group_starts(columns)
        for values, look in rows:
            for at, (column, value) in enumerate(zip(columns, values, strict=True)):
                cell = self.cell(self.row, at + 1)
                put(cell, value)
                dress(cell, look, column, starts[at])
            if height := self.wrapped_height(values, look):
                self.sheet.row_dimensions[self.row].height = height
            self.row += 1

    def wrapped_height(self, values: Sequence[Value], look: str) -> float | None:
        """For a row whose text needs more than one line. Not every program fits it on opening."""
        lines = max(
            math.ceil(len(value) * 1.02 / width)
            if isinstance(value, str) and width >= WIDEST
            else 1
            for value, width in zip(values, self.widths, strict=False)
        )
        return min(15 * lines + 1, TALLEST_ROW) if lines > 1 and look != "header" else None

    def _merge(self, row: int, first: int, last: int) -> None:
        if last > first:
            self.sheet.merge_cells(start_row=row, end_row=row, start_column=first, end_column=last)


def _widest(column: Column, values: set[Value]) -> float:
    texts = sorted((value for value in values if isinstance(value, str)), key=len)[-50:]
    # Capitals, in which places are usually written, are wider than the digits that set the unit.
    text = max((sum(_letter_width(letter) for letter in each) for each in texts), default=0)
    if column.format in (DATE, MONTH):
        return max(text, 10)
    largest = max((abs(value) for value in values if isinstance(value, int | float)), default=0)
    largest *= 100 if "%" in column.format else 1
    figure = len(f"{largest:,.0f}") + 3 * ("." in column.format) + ("+" in column.format)
    currency = re.search('"(.*?)"', column.format)
    return max(text, figure + sum(map(_letter_width, currency[1] if currency else "")))


def _letter_width(letter: str) -> float:
    return 2.1 if letter >= "\u2e80" else 1.25 if letter.isupper() else 1.0
