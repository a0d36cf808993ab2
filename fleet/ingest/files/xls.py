"""Surveys Excel 97-2003 sheets with xlrd, which can tell an error cell from a blank."""

import io

import xlrd

from fleet.ingest.files.grid import BrokenCell, Survey, excel_calendar
from fleet.ingest.files.styles import shows_only_month


class XlsSurveyor:
    """xlrd is stricter than calamine. An xls sheet is small enough to load without a survey."""

    def __init__(self, content: bytes) -> None:
        self._content = content
        self._book = _open(content, with_formats=False)
        self.calendar = excel_calendar(bool(self._book and self._book.datemode))

    def survey(self, name: str) -> Survey | None:
        if self._book is None:
            return None
        try:
            sheet = self._book.sheet_by_name(name)
        except Exception:
            return None
        survey = Survey(0, sheet.nrows - 1, sheet.ncols - 1)
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind == xlrd.XL_CELL_ERROR:
                    text = xlrd.error_text_from_code.get(
                        int(sheet.cell_value(row, column)), "#ERROR"
                    )
                    survey.broken[row, column] = BrokenCell(text)
        self._book.unload_sheet(name)
        survey.month_cells = lambda: self._month_cells(name)
        return survey

    def _month_cells(self, name: str) -> set[tuple[int, int]]:
        book = _open(self._content, with_formats=True)
        if book is None:
            return set()
        sheet = book.sheet_by_name(name)
        cells = set()
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind == xlrd.XL_CELL_DATE:
                    style = book.xf_list[sheet.cell_xf_index(row, column)]
                    if shows_only_month(book.format_map[style.format_key].format_str):
                        cells.add((row, column))
        return cells


def _open(content: bytes, with_formats: bool) -> xlrd.Book | None:
    """Return the workbook, or None if xlrd cannot read it."""
    try:
        return xlrd.open_workbook(
            file_contents=content,
            logfile=io.StringIO(),
            on_demand=True,
            ragged_rows=True,
            formatting_info=with_formats,
            ignore_workbook_corruption=True,
        )
    except Exception:
        return None
