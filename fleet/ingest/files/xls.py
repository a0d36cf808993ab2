"""Surveys Excel 97-2003 sheets with xlrd, which can tell an error cell from a blank."""

import io
from pathlib import Path

import xlrd

from fleet.ingest.files.grid import BrokenCell, Survey


class XlsSurveyor:
    def __init__(self, path: Path) -> None:
        self._book = xlrd.open_workbook(
            file_contents=path.read_bytes(),
            logfile=io.StringIO(),
            on_demand=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,
        )
        self.date1904 = bool(self._book.datemode)

    def survey(self, name: str) -> Survey:
        sheet = self._book.sheet_by_name(name)
        survey = Survey(0, sheet.nrows - 1, sheet.ncols - 1)
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind == xlrd.XL_CELL_ERROR:
                    text = xlrd.error_text_from_code.get(
                        int(sheet.cell_value(row, column)), "#ERROR"
                    )
                    survey.broken[row, column] = BrokenCell(text)
        self._book.unload_sheet(name)
        return survey
