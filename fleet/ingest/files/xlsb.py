"""Surveys the sheets of a binary Excel (.xlsb) workbook: their size, errors and merged cells.

A *survey* is a quick scan before python-calamine reads the values. That library allocates a sheet's
whole extent at once, and reads an error such as #N/A as a blank, so the size and the errors must be
found first. `survey.reach` stretches the extent to a cell, and `survey.too_large` says that it has
too many rows or cells to load.

The workbook is a zip file, or *package*, of files called *parts*. One part lists the sheets, and
points to each sheet's own part by a *relationship id*. Each part is a run of *records*: a number
for the record's kind, a length, and a body of that length ([MS-XLSB] 2.1.4 and 2.3).
"""

import struct
from collections.abc import Iterator
from io import BufferedReader
from typing import Any, cast
from zipfile import ZipFile

from fleet.ingest.files.grid import BrokenCell, Merge, Survey, excel_calendar
from fleet.ingest.files.package import related_parts

# The kinds of record. A cell's record gives its column, and follows the record of its row.
_ROW = 0
_FILLED_CELLS = range(2, 12)
_ERROR_CELLS = (3, 11)  # an error value, and a formula that gave one
_PROPERTIES = 153  # of the workbook; the lowest bit says that its days are numbered from 1904
_SHEET = 156
_MERGE = 176
# Where things start in a record's body, in bytes
_SHEET_ID_OFFSET = 8  # the relationship id, after the sheet's visibility and its tab's number
_CELL_VALUE_OFFSET = 8  # after the cell's column and its style
# The one other standard error is #NUM!, which any code that is not here is taken for.
_ERROR_CODES = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 42: "#N/A"}


class XlsbSurveyor:
    """The source of the surveys of one xlsb workbook's sheets."""

    def __init__(self, package: ZipFile, workbook_part: str) -> None:
        self._package = package
        self._part_by_sheet = {}
        self.calendar = excel_calendar(date1904=False)
        part_by_id = related_parts(package, workbook_part)
        for kind, body in self._records(workbook_part):
            if kind == _PROPERTIES:
                self.calendar = excel_calendar(date1904=bool(body[0] & 1))
            elif kind == _SHEET:
                relationship_id, end = _read_text(body, start=_SHEET_ID_OFFSET)
                name, _ = _read_text(body, start=end)
                # A sheet with no part fails only if it is surveyed, and is then called damaged.
                self._part_by_sheet[name] = part_by_id.get(relationship_id, "")

    def survey(self, name: str) -> Survey:
        """Return the survey of the named sheet, which stops early if the sheet is too large."""
        survey = Survey()
        row = 0
        for kind, body in self._records(self._part_by_sheet[name]):
            if kind == _ROW:
                row = int.from_bytes(body[:4], "little")
            elif kind in _FILLED_CELLS:
                column = int.from_bytes(body[:4], "little")
                if kind in _ERROR_CELLS:
                    error = _ERROR_CODES.get(body[_CELL_VALUE_OFFSET], "#NUM!")
                    survey.broken[row, column] = BrokenCell(error)
                if row > survey.bottom or column > survey.right:
                    survey.reach(row, column)
                    if survey.too_large:
                        break
            elif kind == _MERGE:
                top, bottom, left, right = struct.unpack("<4I", body[:16])
                survey.merges.append(Merge(top, left, bottom, right))
        return survey

    def _records(self, part: str) -> Iterator[tuple[int, bytes]]:
        """Yield the kind and the body of each record in one part of the workbook."""
        with BufferedReader(cast(Any, self._package.open(part))) as stream:
            while (kind := _read_number(stream)) is not None:
                length = _read_number(stream) or 0
                yield kind, stream.read(length)


def _read_number(stream: "BufferedReader[Any]") -> int | None:
    """Return the next number in the stream, or None at its end.

    A number takes one to four bytes. Each has seven of its bits, and a top bit if more follow.
    """
    value = 0
    for shift in (0, 7, 14, 21):
        byte = stream.read(1)
        if not byte:
            return None
        value |= (byte[0] & 0x7F) << shift
        if byte[0] < 0x80:
            break
    return value


def _read_text(body: bytes, start: int) -> tuple[str, int]:
    """Return the text at `start`, and the offset at which it ends.

    Four bytes give its length in characters, of two bytes each. A length of -1 marks a missing
    text, which is returned as empty.
    """
    length = max(0, int.from_bytes(body[start : start + 4], "little", signed=True))
    end = start + 4 + 2 * length
    return body[start + 4 : end].decode("utf-16-le"), end
