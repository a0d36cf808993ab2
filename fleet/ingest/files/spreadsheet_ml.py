"""Reads SpreadsheetML, the XML format of Excel 2003, which many systems still export.

Programs that write it often break XML's rules, so it is read with the lax parser meant for HTML.
That parser gives the names of tags and attributes in lower case.

A cell looks like `<Cell ss:Index="3"><Data ss:Type="Number">12</Data></Cell>`. An error such as
#N/A, or a formula with no saved result, becomes a `BrokenCell`.
"""

import re
from contextlib import suppress
from datetime import datetime, timedelta
from html.parser import HTMLParser
from typing import Any

from fleet.ingest.files.grid import BrokenCell, Sheet, damaged, excel_calendar
from fleet.ingest.files.markup import TableBuilder, parse, whole_number
from fleet.ingest.files.text import Text

_TIME_FORMAT = re.compile(r"\[h+\]|^h+:mm|(?:short|medium|long) time", re.IGNORECASE)


class _WorkbookParser(HTMLParser):
    """A parser that gathers the sheets of one workbook as the file is fed to it."""

    def __init__(self, label: str) -> None:
        super().__init__()
        self.sheets: list[tuple[str, TableBuilder]] = []  # each with its name
        self.date1904 = False  # whether the workbook numbers its days from 1904
        self.finished = False  # whether the workbook's closing tag has come
        self._label = label
        self._time_styles: set[str] = set()  # the ids of styles that show a number as hours
        # The sheet, the style and the cell that are being read
        self._table = TableBuilder(label)
        self._style_id = ""
        self._cell_attributes: dict[str, str] = {}
        self._cell_type = ""
        self._cell_texts: list[str] = []
        self._in_data = False
        self._in_comment = False  # a comment on a cell has Data of its own, which is no value

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        """Start a cell, row, sheet or style. An Index, counted from 1, skips cells or rows."""
        tag = tag.rpartition(":")[2]  # without a prefix such as ss:
        attributes = {name.rpartition(":")[2]: value or "" for name, value in attrs}
        if tag == "cell":
            self._cell_attributes = attributes
            self._cell_type = ""
            self._cell_texts = []
            index = whole_number(attributes.get("index"), 0)
            self._table.column = max(index - 1, self._table.column)
        elif tag == "data" and not self._in_comment:
            self._cell_type = attributes.get("type", "String")
            self._in_data = True
        elif tag == "row":
            index = whole_number(attributes.get("index"), 0)
            self._table.next_row(index - 1 if index else None)
        elif tag == "worksheet":
            self._table = TableBuilder(self._label)
            self.sheets.append((attributes.get("name", "Sheet"), self._table))
        elif tag == "style":
            self._style_id = attributes.get("id", "")
        elif tag == "numberformat" and _TIME_FORMAT.search(attributes.get("format", "")):
            self._time_styles.add(self._style_id)
        elif tag == "comment":
            self._in_comment = True
        elif tag == "date1904":
            self.date1904 = True

    def set_cdata_mode(self, *args: Any, **options: Any) -> None:
        """Do nothing, so that the tags inside Style and Title are parsed, unlike in a web page."""

    def handle_endtag(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "cell":
            more_rows = whole_number(self._cell_attributes.get("mergedown"), 0)
            more_columns = whole_number(self._cell_attributes.get("mergeacross"), 0)
            self._table.put(self._cell_value(), 1 + more_rows, 1 + more_columns)
        elif tag == "data":
            self._in_data = False
        elif tag == "comment":
            self._in_comment = False
        elif tag == "workbook":
            self.finished = True

    def handle_data(self, data: str) -> None:
        if self._in_data:
            self._cell_texts.append(data)

    def unknown_decl(self, data: str) -> None:
        """Take the text of a CDATA section as ordinary text."""
        self.handle_data(data.removeprefix("CDATA["))

    def _cell_value(self) -> Any:
        """Return the value of the cell just read, or its text if that does not fit its type."""
        text = "".join(self._cell_texts)
        is_unsaved_formula = not self._cell_type and "formula" in self._cell_attributes
        if self._cell_type == "Error" or is_unsaved_formula:
            return BrokenCell(text)
        if self._cell_type == "Boolean":
            return text == "1"
        shown_as_time = self._cell_attributes.get("styleid") in self._time_styles
        with suppress(ValueError, OverflowError):
            if self._cell_type == "Number":
                return timedelta(days=float(text)) if shown_as_time else float(text)
            if self._cell_type == "DateTime":
                moment = datetime.fromisoformat(text.strip()).replace(tzinfo=None)
                if shown_as_time and moment.year < 1904:  # too early to be meant as a date
                    return _as_duration(moment)
                return moment
        return text


def _as_duration(moment: datetime) -> timedelta:
    """Return the duration that Excel saved as this moment: noon on 1 January 1900 is 36 hours."""
    duration = moment - datetime(1899, 12, 31)
    if moment >= datetime(1900, 3, 1):
        duration += timedelta(days=1)  # Excel counts a 29 February 1900
    return duration


def open_spreadsheet_ml(text: Text) -> list[Sheet]:
    """Return the workbook's sheets. Raise `InputError` if it has none, or is cut short."""
    path = text.file.path
    book = _WorkbookParser(path.name)
    parse(text, book, row_tag="row", cell_tags=("cell",))
    if not book.finished or not book.sheets:
        raise damaged(path)
    sheets = [table.sheet(path, name, label=name) for name, table in book.sheets]
    for sheet in sheets:
        sheet.grid().calendar = excel_calendar(book.date1904)
    return sheets
