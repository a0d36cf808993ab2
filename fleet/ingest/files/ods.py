"""Surveys the sheets of an OpenDocument (.ods) workbook: their size, errors and merged cells.

A *survey* is a quick scan before python-calamine reads the values. That library allocates a sheet's
whole extent at once, and reads an error such as #N/A as a blank, so the size and the errors must be
found first. `survey.reach` stretches the extent to a cell, and `survey.too_large` says that it has
too many rows or cells to load.

In this format python-calamine allocates all the sheets as it opens the file. So all are surveyed at
once, and one that is too large refuses the whole file.
"""

from datetime import date
from xml.parsers import expat
from zipfile import ZipFile

from fleet.ingest.files.grid import BrokenCell, Calendar, Merge, Survey


class OdsSurveyor:
    """The surveys of one workbook's sheets, made in a single pass over its XML."""

    def __init__(self, package: ZipFile) -> None:
        self.calendar = Calendar(leap_1900=False)
        self._surveys: dict[str, Survey] = {}
        # Where the parser is. One tag may stand for several identical rows, or cells.
        self._sheet_name = ""
        self._row = self._column = 0
        self._row_repeats = 0
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._start_tag
        with package.open("content.xml") as stream:
            parser.ParseFile(stream)

    def survey(self, name: str) -> Survey:
        return self._surveys[name]

    def _start_tag(self, tag: str, attributes: dict[str, str]) -> None:
        """Move on to the cell, row or sheet that the tag opens, or note the workbook's calendar."""
        # A covered cell is one that a merged cell hides.
        if tag in ("table:table-cell", "table:covered-table-cell"):
            repeats = int(attributes.get("table:number-columns-repeated", 1))
            if "office:value-type" in attributes or "table:formula" in attributes:
                self._add_filled_cell(attributes, repeats)
            self._column += repeats
        elif tag == "table:table-row":
            self._row += self._row_repeats  # past the rows that the previous tag stood for
            self._row_repeats = int(attributes.get("table:number-rows-repeated", 1))
            self._column = 0
        elif tag == "table:null-date" and "table:date-value" in attributes:
            day_zero = date.fromisoformat(attributes["table:date-value"][:10])
            self.calendar = Calendar(day_zero.toordinal(), leap_1900=False)
        elif tag == "table:table":
            self._sheet_name = attributes.get("table:name", "")
            self._row = self._row_repeats = 0
            self._surveys[self._sheet_name] = Survey()

    def _add_filled_cell(self, attributes: dict[str, str], column_repeats: int) -> None:
        """Add the current cell to its sheet's survey. Raise `InputError` if it is past a limit."""
        survey = self._surveys[self._sheet_name]
        row, column = self._row, self._column
        survey.reach(row, column)
        survey.reach(row + self._row_repeats - 1, column + column_repeats - 1)
        if survey.too_large:
            raise survey.refusal(f"sheet {self._sheet_name}")
        if attributes.get("calcext:value-type") == "error":
            survey.broken[row, column] = BrokenCell("#ERROR")
        down = int(attributes.get("table:number-rows-spanned", 1))
        across = int(attributes.get("table:number-columns-spanned", 1))
        if down * across > 1:
            survey.merges.append(Merge(row, column, row + down - 1, column + across - 1))
