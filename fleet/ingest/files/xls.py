"""Surveys the sheets of an Excel 97-2003 (.xls) workbook: size, error cells and month-only dates.

A *survey* is a quick scan that is made before python-calamine reads the values. It shows whether a
sheet is too large to load. That library also takes an error such as #N/A for a blank. The xlrd
library can tell the two apart, so it makes the survey. Unlike in xlsx, struck-through cells are not
looked for.
"""

import io

import xlrd

from fleet.ingest.files.grid import BrokenCell, Survey, excel_calendar
from fleet.ingest.files.styles import shows_only_month


class XlsSurveyor:
    """The source of the surveys of one xls workbook's sheets."""

    def __init__(self, content: bytes) -> None:
        self._content = content
        self._book = _open(content, with_formats=False)
        # Whether dates count from 1900 or 1904, for `workbook.py`. It is 1900 if xlrd cannot tell.
        self.calendar = excel_calendar(bool(self._book and self._book.datemode))

    def survey(self, name: str) -> Survey | None:
        """Return the survey of the named sheet, or None if xlrd cannot read the sheet.

        xlrd is stricter than python-calamine, and an xls sheet is small enough to load unsurveyed.
        Its error cells then come as blanks, which the grid records as `errors_hidden`.
        """
        if self._book is None:
            return None
        try:
            sheet = self._book.sheet_by_name(name)
        except Exception:
            return None
        # The last row and column, which are -1 on an empty sheet.
        survey = Survey(top=0, bottom=sheet.nrows - 1, right=sheet.ncols - 1)
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind == xlrd.XL_CELL_ERROR:
                    code = int(sheet.cell_value(row, column))
                    text = xlrd.error_text_from_code.get(code, "#ERROR")
                    survey.broken[row, column] = BrokenCell(text)
        self._book.unload_sheet(name)
        # This opens the workbook again, with its formats, so it is done only on demand.
        survey.month_cells = lambda: self._month_cells(name)
        return survey

    def _month_cells(self, name: str) -> set[tuple[int, int]]:
        """Return the row and column of each date on the sheet that is shown as a month alone.

        Such a date, as `Jun-27`, stands for the whole month, although Excel stores its first day.
        """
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
    """Return the workbook, or None if xlrd cannot read it.

    xlrd is told to be lenient, since it is for python-calamine to say whether the file is damaged.
    """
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
