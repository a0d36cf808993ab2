"""Holds one sheet's table as columns, and traces every value to its cell for the messages.

Three numbers can name a row. Its *position* counts the rows that are still in the table, and
changes when others are dropped. Its *grid row* counts the rows of the sheet's `Grid`, and its *row
number* is what the user sees in Excel. A column is named by its field's *key*, such as
`ship_date`, or by its *index* in the grid, which an unread column has too.

A `Place` is a sheet and a cell, for a message. A *broken* cell is an error such as `#N/A`. An
*alert* is a warning's short form, which is printed beside the answer. Events, the railroad's
sightings of cars, may be millions, so they are read *in bulk*: column by column, with no grid of
all the rows.
"""

import re
from collections.abc import Callable, Iterator
from copy import copy
from datetime import timedelta
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from fleet.arrays import Flags, Ints
from fleet.findings import LEASING, ColumnReading, ColumnValues, TableReading
from fleet.ingest.files.grid import BrokenCell, cell_name, column_name
from fleet.ingest.layout.cells import Cells, clean_cell, is_broken
from fleet.ingest.layout.headers import LANE_KEYS, LocatedTable
from fleet.ingest.layout.merged import column_values
from fleet.ingest.log import Log, Place
from fleet.ingest.names import squeeze
from fleet.ingest.schema import COST_PER_CAR, EVENTS
from fleet.phrases import count, listing, quoted

STRUCK = -1  # the index of a column that no sheet has: whether each row is struck through
STRUCK_NAME = "@struck"
_ZEROS = (0, timedelta(0))
# Formulas that are copied past the data leave rows of errors, which count as blank. An error in one
# of these fields keeps its row, however, since it may stand for a real record.
_ESSENTIAL_KEYS = ("car", *LANE_KEYS, "volume", "capacity", "event")


def _is_blank(value: object) -> bool:
    """Tell whether a cell is empty, part of a ruled line, or a formula's zero past the data."""
    return value in _ZEROS or (type(value) is str and not value.strip("-=_0.,:+ "))


def _is_blank_or_broken(value: object) -> bool:
    return isinstance(value, BrokenCell) or _is_blank(value)


class UnreadColumn(NamedTuple):
    """A column of the sheet that no field is read from."""

    grid_index: int
    header: str
    cells: Cells


class Table:
    """The rows of one sheet that are read as one of the input tables, without blank rows.

    `key in table` tells whether a field has a column, and `table[key]` gives its cells. The later
    stages of reading drop rows, rewrite columns and log errors through this object.
    """

    def __init__(self, located: LocatedTable, log: Log) -> None:
        self.sheet, self.header, self.spec = located.sheet, located.header, located.spec
        self.log = log
        self.decimal: str | None = None  # the decimal mark, once it is known
        self.year_first = False  # its dates start with a short year, as in 27/01/31
        self.unread_values: tuple[ColumnValues, ...] = ()  # see `categories.count_values`
        self.confirmed: set[int] = set()  # the indexes of the columns that `--only` names
        self._skipped: dict[str, list[int]] = {}  # by topic: the grid rows that `skip` dropped
        self._unread: dict[int, Cells] = {}  # by index, with every row below the header
        self._start = self.header.last_row + 1  # the grid row below the header

        bulk_columns = self._read_in_bulk() if self.spec is EVENTS else None
        self._in_bulk = bool(bulk_columns)  # if so, `grid` has only the first rows
        self.grid = self.sheet.head() if self._in_bulk else self.sheet.grid()
        self.columns = bulk_columns or self._read_from_grid()  # by field key
        first_column = next(iter(self.columns.values()))
        self.size = len(first_column.codes)  # the number of rows before any was dropped
        self.rows: Ints = np.arange(self._start, self._start + self.size)  # by position: grid row
        self.has_error = np.zeros(self.size, bool)  # by position: the row has an error

        blank = self._blank_rows()  # first, so that a merged label does not keep an empty row
        self._fill_merged_labels()
        self.drop(blank)
        if not self._in_bulk:
            self._warn_of_stray_values()

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, key: str) -> bool:
        return key in self.columns

    def __getitem__(self, key: str) -> Cells:
        """Return a field's cells, which are all blank if the sheet has no such column."""
        return self.columns.get(key) or Cells.repeated("", len(self))

    def key_at(self, index: int) -> str | None:
        """Return the field that was read from the column at this index, if any."""
        for key in self.columns:
            if self.header[key].index == index and not self.header[key].in_headings:
                return key
        return None

    def cells_at(self, index: int) -> Cells:
        """Return the cells of the column at this index, whether or not a field is read from it."""
        if key := self.key_at(index):
            return self.columns[key]
        if index == STRUCK:
            return Cells.of(["yes" if self._is_struck(row) else "no" for row in self.rows.tolist()])
        self.load_unread([index])
        if len(self) == self.size:
            return self._unread[index]
        return self._unread[index].take(self.rows - self._start)

    def header_at(self, index: int) -> str:
        return "Struck through" if index == STRUCK else self.header.texts[index]

    def _is_struck(self, grid_row: int) -> bool:
        """Tell whether a row's car or lane is struck through.

        Other cells do not count: a struck rent may only have been replaced by a new one.
        """
        keys = [key for key in (self.spec.label, "lane") if key in self]
        return any((grid_row, self.header[key].index) in self.grid.struck for key in keys)

    def load_unread(self, indexes: list[int]) -> None:
        """Encode these columns for `cells_at`. Several at once take one pass over the rows."""
        indexes = [index for index in indexes if index not in self._unread]
        if not indexes:
            return
        if not self._in_bulk:
            columns = Cells.from_rows(self.grid.rows[self._start :], indexes)
        elif coded := self.sheet.columns(self._start, dict.fromkeys(indexes, False)):  # no dates
            columns = [Cells(codes, list(map(clean_cell, values))) for codes, values in coded]
        else:
            columns = Cells.from_rows(self.sheet.grid().rows[self._start :], indexes)
        self._unread.update(zip(indexes, columns, strict=True))
        self._fill_merged({index: self._unread[index].codes for index in indexes})

    def other_columns(self, headers: str) -> Iterator[tuple[str, Cells]]:
        """Yield the header and cells of each column that `other_columns_at` finds."""
        return ((header, cells) for _, header, cells in self.other_columns_at(headers))

    def other_columns_at(self, headers: str) -> Iterator[UnreadColumn]:
        """Yield each unread column whose header, without case or punctuation, fits a pattern."""
        read = {self.header[key].index for key in self.columns if not self.header[key].in_headings}
        for index, header in enumerate(self.header.texts):
            if index not in read and re.fullmatch(headers, squeeze(header)):
                yield UnreadColumn(index, header, self.cells_at(index))

    def raw_row(self, position: int) -> list[Any]:
        """Return all the cells of a row, as the sheet has them."""
        return self.grid.rows[int(self.rows[position])]

    def row_number(self, position: int) -> int:
        return self.grid.top + int(self.rows[position]) + 1

    def letter(self, key: str) -> str:
        """Return the letter of a field's column or, if it has none, of the Lane or first field."""
        if key not in self:
            key = "lane" if "lane" in self else next(iter(self.columns))
        return column_name(self.grid.left + self.header[key].index)

    def place(self, key: str, position: int | None = None) -> Place:
        """Return the sheet and cell of a field in a row or, with no row, of the field's header."""
        if position is None:
            row_number = self.grid.top + self.header.last_row + 1
        else:
            row_number = self.row_number(position)
        return self.sheet.label, f"{self.letter(key)}{row_number}"

    def place_of(self, index: int) -> Place:
        """Return the sheet and cell of a column's header, whether or not the column is read."""
        if index == STRUCK:
            index = 0
        return self.sheet.label, cell_name(
            self.grid.top + self.header.last_row, self.grid.left + index
        )

    def drop(self, rows: Flags) -> None:
        """Remove the marked rows, and log nothing."""
        if rows.any():
            keep = ~rows
            self.rows, self.has_error = self.rows[keep], self.has_error[keep]
            self.columns = {key: cells.take(keep) for key, cells in self.columns.items()}

    def skip(self, rows: Flags, key: str, topic: str, noun: str, why: str = "") -> None:
        """Drop rows that are no records, with a note such as `Skipped 2 totals: rows 5 and 9.`

        `noun` is what one such row is called, and `why` follows it. The note points at the cell of
        the field `key` in the first row.
        """
        positions = np.flatnonzero(rows)
        if len(positions) == 0:
            return
        grid_rows = self.rows[positions]
        numbers = listing((self.grid.top + grid_rows + 1).tolist(), most=12)
        row_or_rows = "row" if len(positions) == 1 else "rows"
        message = f"Skipped {count(len(positions), noun)}{why}: {row_or_rows} {numbers}."
        self.log.note(self.place(key, positions[0]), topic, message)
        self._skipped.setdefault(topic, []).extend(grid_rows.tolist())
        self.drop(rows)

    def skipped_rows(self, topic: str) -> "Table | None":
        """Return the rows that `skip` dropped under a topic as a table that logs nothing.

        The result is None if there were no such rows.
        """
        if topic not in self._skipped:
            return None
        skipped = copy(self)
        skipped.log, skipped.rows = Log(), np.array(self._skipped[topic])
        skipped.has_error = np.zeros(len(skipped.rows), bool)
        rows = [self.grid.rows[grid_row] for grid_row in self._skipped[topic]]
        cells = Cells.from_rows(rows, self.header.indexes_of(*self.columns))
        skipped.columns = dict(zip(self.columns, cells, strict=True))
        return skipped

    def reject(self, key: str, rows: Flags, topic: str, explain: Callable[[Any], str]) -> None:
        """Log an error at a field's cell in each marked row, and note the row in `has_error`.

        `explain` makes the message from the cell's value.
        """
        cells = self[key]
        for position in np.flatnonzero(rows).tolist():
            place, message = self.place(key, position), explain(cells[position])
            self.log.reject(place, self.row_number(position), topic, message)
        self.has_error |= rows

    def unreadable(self, key: str, rows: Flags, fault: str) -> None:
        """Log a field's unusable values: as errors if the field is `strict`, else as warnings.

        `fault` ends the sentence that starts with the field's name and the value, such as
        `is not a number.`
        """
        field = self.spec[key]

        def explain(value: Any) -> str:
            return f"{field.name} {quoted(value)} {fault}"

        if field.strict:
            self.reject(key, rows, "Unreadable value", explain)
            return
        alert = f"a {field.name} could not be read" if self.spec is COST_PER_CAR else ""
        for position in np.flatnonzero(rows).tolist():
            message = f"{explain(self[key][position])} It was read as blank."
            self.log.warn(self.place(key, position), "Unreadable value", message, alert, LEASING)

    def require(self, key: str, rows: Flags | bool = True) -> None:
        """Log an error for each blank in a field, among the marked rows or else among all."""
        name = self.spec[key].name
        message = f"{name} is blank. Fill it in, or delete the row."
        self.reject(key, self[key].holds("") & rows, "Missing value", lambda _: message)

    def reject_broken_cells(self) -> None:
        """Log an error for each cell such as `#N/A`, and each formula that has no saved value."""
        for key, cells in self.columns.items():
            # No count of cars rests on the freight, so a failed look-up there costs no shipment.
            if key != "freight" and BrokenCell in set(map(type, cells.distinct)):
                explain = partial(_explain_broken_cell, self.spec[key].name)
                self.reject(key, cells.where(is_broken), "Error cell", explain)

    def reading(self) -> TableReading:
        """Return the record of which columns and how many rows were read, to show to the user."""
        columns = tuple(
            ColumnReading(self.spec[key].name, self.header[key].header, self.letter(key))
            for key in self.columns
        )
        header_row = self.grid.top + self.header.first_row + 1
        read = self.header.indexes_of(*self.columns)
        unread = tuple(
            text for index, text in enumerate(self.header.texts) if text and index not in read
        )
        rows = int((~self.has_error).sum())
        return TableReading(
            self.spec.name, self.sheet.label, header_row, rows, columns, unread, self.unread_values
        )

    def _read_from_grid(self) -> dict[str, Cells]:
        """Return each field's cells. A field that only headings give is blank for now."""
        body = self.grid.rows[self._start :]
        keys = [field.key for field in self.spec.fields if field.key in self.header]
        indexes = self.header.indexes_of(*keys)
        if self.grid.merges:
            columns = [
                Cells.from_sheet(column_values(self.grid, self.header, index)) for index in indexes
            ]
        else:
            columns = Cells.from_rows(body, indexes)
        return {
            key: Cells.repeated("", len(body)) if self.header[key].in_headings else cells
            for key, cells in zip(keys, columns, strict=True)
        }

    def _read_in_bulk(self) -> dict[str, Cells] | None:
        """Return each field's cells without building the whole grid, or None if that cannot be.

        Dates and times are left uncleaned, since they are many. They are cleaned when parsed.
        """
        fields = [field for field in self.spec.fields if field.key in self.header]
        is_date = {self.header[field.key].index: field.kind == "date" for field in fields}
        if len(is_date) < len(fields):  # two fields share a column
            return None
        coded = self.sheet.columns(self._start, is_date)
        if coded is None:
            return None
        columns = {}
        for field, (codes, values) in zip(fields, coded, strict=True):
            distinct = values if field.kind == "date" else list(map(clean_cell, values))
            columns[field.key] = Cells(codes, distinct)
        return columns

    def _blank_rows(self) -> Flags:
        blank = np.ones(self.size, bool)
        for key, cells in self.columns.items():
            if blank.any():
                blank &= cells.where(_is_blank if key in _ESSENTIAL_KEYS else _is_blank_or_broken)
        return blank

    def _warn_of_stray_values(self) -> None:
        """Warn of an empty column whose neighbour on the right has values but no header.

        A merged header loses its reach in a text file, and its values then stand beside it.
        """
        texts = self.header.texts
        for key, cells in self.columns.items():
            match = self.header[key]
            beside = match.index + 1
            if cells.distinct != [""] or match.in_headings or beside >= len(texts) or texts[beside]:
                continue
            filled = sum(self.raw_row(position)[beside] != "" for position in range(len(self)))
            if filled > len(self) / 2:
                message = (
                    f"{quoted(match.header)} has no values, and the next column has "
                    "values but no header. If they belong together, move the header."
                )
                alert = "a column's values are not under its header"
                self.log.warn(self.place(key), "Column not read", message, alert)

    def _fill_merged_labels(self) -> None:
        """Repeat merged texts and dates down their rows, but no figure, which would count twice."""
        codes_by_index = {
            self.header[key].index: cells.codes
            for key, cells in self.columns.items()
            if not self.spec[key].numeric
        }
        self._fill_merged(codes_by_index)

    def _fill_merged(self, codes_by_index: dict[int, Ints]) -> None:
        """Give each row of a merged cell the value of its top row, by changing the codes in place.

        `codes_by_index` has the `Cells.codes` of some columns, which must still have every row.
        """
        for merge in self.grid.merges:
            if merge.left in codes_by_index and self._start <= merge.top < len(self.grid.rows):
                codes = codes_by_index[merge.left]
                top, bottom = merge.top - self._start, merge.bottom - self._start
                codes[top : bottom + 1] = codes[top]


def _explain_broken_cell(field_name: str, cell: BrokenCell) -> str:
    if cell.text:
        return f"{field_name} is the error {cell.text}. Mend the formula or type the value."
    return f"{field_name} is a formula with no saved value. Open the file in Excel and save it."
