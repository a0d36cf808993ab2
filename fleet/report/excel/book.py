"""A workbook that openpyxl lays out, with the rows of its long tables written in bulk.

openpyxl takes about 20 microseconds for a styled cell, which for a large fleet's Loads sheet is
longer than all the rest of a run. So it writes everything but those rows, and they are spliced into
its XML with the styles that it registered.

An .xlsx file is a zip archive with an XML file for each sheet. A look is a named style from
`style.py`, such as "total", and every row has one.
"""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import repeat
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.utils import get_column_letter

from fleet.model import REPORT_TAG
from fleet.report.excel.charts import TableRange
from fleet.report.excel.page import Page, left_dividers
from fleet.report.excel.style import (
    WRAP_WIDTH,
    Column,
    Row,
    Value,
    cell_text,
    date_serial,
    style_table_cell,
)

MOST_ROWS = 1_000_000  # on a sheet; Excel stops at 1,048,576
_ROWS_PER_BATCH = 5000  # turned into XML at a time, which bounds the memory used
_CHART_DATA = "Chart Data"


@dataclass(frozen=True)
class _BulkRows:
    """The rows of one long table, kept out of openpyxl until the workbook is saved."""

    first_row: int
    column_count: int
    rows: Sequence[Row]
    styles: dict[str, list[int]]  # by look, the id of each column's style
    heights: dict[int, str]  # by row number, as XML attributes, for rows whose text wraps


class Book:
    """A report's workbook while it is being built. Sheets appear in the order they are added."""

    def __init__(self, title: str) -> None:
        self._workbook = Workbook()
        self._workbook.remove(self._workbook.worksheets[0])
        properties = self._workbook.properties
        # The tag lets the reader recognise a report that is handed back to it as input.
        properties.title, properties.creator, properties.category = title, "fleet", REPORT_TAG
        self._bulk_rows: dict[str, _BulkRows] = {}  # by the name of the sheet's XML file
        self._style_ids: dict[tuple[str, str, bool], int] = {}  # by look, format and divider
        self._chart_tables: list[tuple[Sequence[Column], Sequence[Row]]] = []

    def page(self, name: str) -> Page:
        """Add an empty sheet, and return it to be filled."""
        return Page(self._workbook.create_sheet(name))

    def table_sheet(
        self,
        name: str,
        title: str,
        notes: Sequence[str],
        columns: Sequence[Column],
        rows: Sequence[Row],
        filters: bool = False,
    ) -> None:
        """Add a sheet that is one table of any length, below a title and notes.

        If Excel has too few rows, the table goes on in sheets named "Name 2" and so on. With
        `filters`, each column gets a button to sort and filter by.
        """
        starts = range(0, max(len(rows), 1), MOST_ROWS)  # an empty table still gets a sheet
        for number, start in enumerate(starts, 1):
            part = rows[start : start + MOST_ROWS]
            page = self.page(name if number == 1 else f"{name} {number}")
            page.fit(columns, part)
            page.text(title, "title")
            for note in notes:
                page.text(note, "aside")
            page.header(columns, pinned=True)
            if filters and part:
                corner = f"{get_column_letter(len(columns))}{page.row + len(part) - 1}"
                page.sheet.auto_filter.ref = f"A{page.row - 1}:{corner}"
            self._keep_for_saving(page, columns, part)

    def chart_data(self, columns: Sequence[Column], rows: Sequence[Row]) -> TableRange:
        """Keep a chart's values, and return where they will stand.

        They go on a last sheet, which is hidden to keep the report short.
        """
        # The tables stand one below the other, each under a header row.
        header_row = 1 + sum(1 + len(earlier_rows) for _, earlier_rows in self._chart_tables)
        self._chart_tables.append((columns, rows))
        return TableRange(_CHART_DATA, header_row + 1, rows)

    def save(self, stream: IO[bytes]) -> None:
        """Write the .xlsx file: openpyxl's own, copied part by part with the bulk rows put in."""
        if self._chart_tables:
            self._write_chart_data()
        skeleton = io.BytesIO()
        self._workbook.save(skeleton)
        with (
            ZipFile(skeleton) as parts,
            ZipFile(stream, "w", ZIP_DEFLATED, compresslevel=1) as package,
        ):
            for name in parts.namelist():
                with package.open(name, "w") as part:
                    bulk, xml = self._bulk_rows.get(name), parts.read(name)
                    if bulk:
                        part.writelines(_splice_rows(xml, bulk))
                    else:
                        part.write(xml)

    def _keep_for_saving(self, page: Page, columns: Sequence[Column], rows: Sequence[Row]) -> None:
        """Keep the rows of the newest sheet, for `save` to write from the page's next free row."""
        looks = sorted({row.look for row in rows})
        styles = {look: self._column_styles(page, look, columns) for look in looks}
        xml_name = f"xl/worksheets/sheet{len(self._workbook.worksheets)}.xml"
        heights = _wrapped_heights(page, rows)
        self._bulk_rows[xml_name] = _BulkRows(page.row, len(columns), rows, styles, heights)

    def _column_styles(self, page: Page, look: str, columns: Sequence[Column]) -> list[int]:
        """Register with openpyxl each column's style for a row of this look, and return the ids."""
        ids = []
        for column, has_divider in zip(columns, left_dividers(columns), strict=True):
            key = look, column.format, has_divider
            if key not in self._style_ids:  # openpyxl is slow to find a style that it has
                sample = Cell(page.sheet, row=1, column=1)
                style_table_cell(sample, look, column, has_divider)
                self._style_ids[key] = sample.style_id
            ids.append(self._style_ids[key])
        return ids

    def _write_chart_data(self) -> None:
        """Add the hidden sheet that holds the tables which `chart_data` has kept."""
        page = self.page(_CHART_DATA)
        page.sheet.sheet_state = "hidden"
        for columns, rows in self._chart_tables:
            page.fit(columns, rows)
            page.table(columns, rows)
        page.sheet.freeze_panes = "A2"


def _wrapped_heights(page: Page, rows: Sequence[Row]) -> dict[int, str]:
    """Return the XML attributes that set the height of each row that wraps, by row number."""
    wide_columns = [column for column, width in enumerate(page.widths) if width >= WRAP_WIDTH]
    may_wrap = {
        index for column in wide_columns for index, row in enumerate(rows) if row.values[column]
    }
    heights = {}
    for index in may_wrap:
        if height := page.wrapped_height(rows[index].values, rows[index].look):
            heights[page.row + index] = f' ht="{height}" customHeight="1"'
    return heights


def _splice_rows(xml: bytes, bulk: _BulkRows) -> Iterator[bytes]:
    """Yield a sheet's XML piece by piece, with the bulk rows after those that openpyxl wrote."""
    # The sheet's <dimension> tag states its used range, which must now cover the bulk rows too.
    last_cell = f"{get_column_letter(bulk.column_count)}{bulk.first_row + len(bulk.rows) - 1}"
    extent = f'<dimension ref="A1:{last_cell}"'
    head, closing_tag, tail = xml.partition(b"</sheetData>")
    yield re.sub(rb'<dimension ref="[^"]*"', extent.encode(), head, count=1)
    endings = _CellEndings()
    for start in range(0, len(bulk.rows), _ROWS_PER_BATCH):
        yield _batch_xml(bulk, start, endings).encode()
    yield closing_tag + tail


def _batch_xml(bulk: _BulkRows, start: int, endings: "_CellEndings") -> str:
    """Return the XML of the batch of rows that begins at the index `start`.

    A row reads `<row r="5"><c r="A5" s="3"><v>700</v></c>...</row>`. Each piece of that is an
    iterable over the rows, and the pieces are zipped, so that Python itself loops over no cell.
    """
    batch = bulk.rows[start : start + _ROWS_PER_BATCH]
    row_numbers = range(bulk.first_row + start, bulk.first_row + start + len(batch))
    numbers, looks = list(map(str, row_numbers)), [row.look for row in batch]
    row_tag_ends = (f'"{bulk.heights.get(number, "")}>' for number in row_numbers)
    pieces: list[Iterable[str]] = [repeat('<row r="'), numbers, row_tag_ends]
    for column, values in enumerate(zip(*(row.values for row in batch), strict=True)):
        style_by_look = {look: f'" s="{ids[column]}"' for look, ids in bulk.styles.items()}
        pieces += [
            repeat(f'<c r="{get_column_letter(column + 1)}'),
            numbers,
            map(style_by_look.__getitem__, looks),
            map(endings.__getitem__, values),
        ]
    return "".join(map("".join, zip(*pieces, repeat("</row>"))))


class _CellEndings(dict[Value, str]):
    """A cache of the rest of a cell's XML after its style, by the cell's value.

    For 700 that is `><v>700</v></c>`. Looking up a new value builds its XML and keeps it.
    """

    def __missing__(self, value: Value) -> str:
        if value is None:
            xml = "/>"
        elif isinstance(value, str):
            text = cell_text(value).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
            xml = f' t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'
        else:
            xml = f"><v>{date_serial(value) if isinstance(value, date) else value}</v></c>"
        self[value] = xml
        return xml
