"""Saves a workbook in memory, and reads back what a user would see on each sheet."""

from datetime import datetime
from io import BytesIO
from typing import NamedTuple

import openpyxl
from openpyxl.cell.cell import MergedCell

from fleet.report.excel.book import Book
from fleet.report.excel.style import _LOOKS

# What a sheet's outline has in the place of an empty row, a whole table and a chart.
BLANK, TABLE, CHART = "blank row", "table", "chart"
_LOOK_NAMES = {tuple(look): name for name, look in _LOOKS.items()}
_UNITS_PER_CM, _CM_PER_POINT = 360_000, 2.54 / 72


def opened(book):
    """Return the sheets of a saved `Book` by name, in their order."""
    book.save(stream := BytesIO())
    return {sheet.title: Sheet(sheet) for sheet in openpyxl.load_workbook(stream)}


def only_sheet(add_sheet, *arguments):
    """Return the sheet that a function adds to an empty workbook."""
    book = Book("Title")
    add_sheet(book, *arguments)
    (sheet,) = opened(book).values()
    return sheet


def look(cell):
    """Return the name of the look that has this cell's font and fill."""
    fill = cell.fill.fgColor.rgb[2:] if cell.fill.fill_type else None
    return _LOOK_NAMES[cell.font.b, cell.font.color.rgb[2:], fill, cell.font.sz]


def _shown(cell):
    if isinstance(cell.value, datetime):
        return cell.value.date()
    return round(cell.value, 6) if isinstance(cell.value, float) else cell.value


class Table(NamedTuple):
    """A table's columns, and the look of each of its rows.

    A column is a tuple of its header, such as "Cars: Old" for "Old" in the group "Cars", its number
    format, and then its values from the top down.
    """

    columns: list[tuple]
    looks: list[str]

    @property
    def headers(self):
        return [column[0] for column in self.columns]

    @property
    def rows(self):
        return list(zip(*(column[2:] for column in self.columns), strict=True))

    def values(self, header):
        return list(self.columns[self.headers.index(header)][2:])


class Chart:
    """A chart, with the values of the cells that it points at."""

    def __init__(self, chart, workbook):
        def cells(reference):
            sheet, area = reference.f.split("!")
            return [_shown(cell) for (cell,) in workbook[sheet.strip("'")][area]]

        self.raw = chart
        self.height_cm = round(chart.anchor.ext.height / _UNITS_PER_CM, 2)
        self.plots, self.dashed, self.dotted = {}, [], []
        for series in (series for layer in chart._charts for series in layer.series):
            name = series.tx.v
            self.labels = cells(series.cat.strRef if series.cat else series.xVal.numRef)
            self.plots[name] = cells((series.val or series.yVal).numRef)
            if series.spPr.ln.prstDash == "dash":
                self.dashed.append(name)
            if series.marker and series.marker.symbol:
                self.dotted.append(name)


class Sheet:
    """One sheet's tables, charts and outline.

    The outline lists what is on the sheet from the top down. A paragraph is a tuple of its look and
    its words. A chart that covers any words or figures fails the test.
    """

    def __init__(self, sheet):
        self.raw = sheet
        self.outline, self.tables, self.charts = [], [], []
        charts = {chart.anchor._from.row + 1: chart for chart in sheet._charts}
        row, last_row = 1, max([sheet.max_row, *charts])
        while row <= last_row:
            if row in charts:
                row = self._read_chart(row, charts[row])
            elif self._is_ruled(row):
                row = self._read_table(row)
            else:
                words = [cell.value for cell in sheet[row] if cell.value is not None]
                self.outline.append((look(sheet.cell(row, 1)), *words) if words else BLANK)
                row += 1

    @property
    def table(self):
        (table,) = self.tables
        return table

    @property
    def notes(self):
        return [line[1] for line in self.outline if line[0] == "aside"]

    @property
    def headings(self):
        return [line[1] for line in self.outline if line[0] in ("title", "heading")]

    @property
    def widths(self):
        return [column.width for column in self.raw.column_dimensions.values()]

    @property
    def has_filters(self):
        return self.raw.auto_filter.ref is not None

    @property
    def is_one_upright_page(self):
        setup = self.raw.page_setup
        return (setup.orientation, setup.fitToWidth, setup.fitToHeight) == ("portrait", 1, 1)

    def _is_ruled(self, row, column=1):
        return self.raw.cell(row, column).border.bottom.style is not None

    def _read_chart(self, row, raw_chart):
        """Note the chart that starts on this row, and return the first row below it."""
        chart, covered_cm = Chart(raw_chart, self.raw.parent), 0
        while covered_cm < chart.height_cm:
            assert all(cell.value is None for cell in self.raw[row])
            covered_cm += (self.raw.row_dimensions[row].height or 15) * _CM_PER_POINT
            row += 1
        self.charts.append(chart)
        self.outline.append(CHART)
        return row

    def _read_table(self, row):
        """Note the table that starts on this row, and return the first row below it."""
        headers, body = [], []
        while self._is_ruled(row):
            is_header = look(self.raw.cell(row, 1)) == "header"
            if is_header and body:  # another table follows at once
                break
            (headers if is_header else body).append(row)
            row += 1
        columns = [
            self._column(title, has_groups=len(headers) > 1, body=body)
            for title in self.raw[headers[-1]]
            if not isinstance(title, MergedCell) and self._is_ruled(title.row, title.column)
        ]
        self.tables.append(Table(columns, [look(self.raw.cell(each, 1)) for each in body]))
        self.outline.append(TABLE)
        return row

    def _column(self, title, has_groups, body):
        header = title.value
        if has_groups:
            group = title.offset(row=-1)
            while isinstance(group, MergedCell):
                group = self.raw.cell(group.row, group.column - 1)
            header = f"{group.value}: {header}" if group.value else header
        cells = [self.raw.cell(row, title.column) for row in body]
        return (header, cells[0].number_format if cells else None, *map(_shown, cells))
