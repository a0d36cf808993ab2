"""One sheet's rows and columns, each value knowing its cell."""

import re
from collections.abc import Callable, Iterator
from copy import copy
from datetime import timedelta
from typing import Any

import numpy as np

from fleet.arrays import Flags, Ints
from fleet.findings import LEASING, ColumnReading, ColumnValues, TableReading
from fleet.ingest.files.grid import BrokenCell, cell_name, column_name
from fleet.ingest.layout.cells import Cells, clean_cell, is_broken
from fleet.ingest.layout.merged import column_values
from fleet.ingest.layout.recognition import Found
from fleet.ingest.log import Log, Place
from fleet.ingest.names import squeeze
from fleet.ingest.schema import COST_PER_CAR, EVENTS
from fleet.phrases import count, listing, quoted

STRUCK = -1  # the index of a column that no sheet has: whether each row is struck through
STRUCK_NAME = "@struck"
_NOTHING = (0, timedelta(0))
_MAKES_A_ROW = ("car", "origin", "destination", "lane", "volume", "capacity", "event")


def _is_blank(value: object) -> bool:
    """Nothing, a piece of a ruled line, or what a formula filled down past the data gives."""
    return value in _NOTHING or (type(value) is str and not value.strip("-=_0.,:+ "))


def _is_blank_or_broken(value: object) -> bool:
    return isinstance(value, BrokenCell) or _is_blank(value)


class Table:
    def __init__(self, found: Found, log: Log) -> None:
        self.sheet, self.header, self.log = found.sheet, found.header, log
        self.spec = found.header.spec
        self.decimal: str | None = None
        self.year_first = False  # its dates have short years, and start with them
        self.unread_values: tuple[ColumnValues, ...] = ()
        self.confirmed: set[int] = set()  # the columns that `--only` names
        start = self.header.last_row + 1
        in_bulk = self._read_in_bulk(start) if self.spec is EVENTS else None
        self.grid = self.sheet.head() if in_bulk else self.sheet.grid()
        self.columns = in_bulk or self._read(self.grid.rows[start:])
        self.size = size = len(next(iter(self.columns.values())).codes)
        self.rows: Ints = np.arange(start, start + size)  # positions in the grid
        self.bad = np.zeros(size, bool)
        self._in_bulk = bool(in_bulk)
        self._skipped: dict[str, list[int]] = {}  # by topic, positions in the grid
        self._unread: dict[int, Cells] = {}  # by column, with every row below the header
        blank = np.ones(size, bool)
        for key, cells in self.columns.items():
            if blank.any():
                blank &= cells.where(_is_blank if key in _MAKES_A_ROW else _is_blank_or_broken)
        self._fill_merged_labels(start)
        self.drop(blank)
        if not in_bulk:
            self._warn_of_stray_values()

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, key: str) -> bool:
        return key in self.columns

    def __getitem__(self, key: str) -> Cells:
        """A field's cells, all blank if the sheet has no such column."""
        return self.columns.get(key) or Cells(np.zeros(len(self), np.int64), [""])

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
        return self._unread[index].take(self.rows - self.header.last_row - 1)

    def header_at(self, index: int) -> str:
        return "Struck through" if index == STRUCK else self.header.texts[index]

    def _is_struck(self, row: int) -> bool:
        """Say whether the row's car or lane is struck through. An old rent alone is not enough."""
        keys = [key for key in (self.spec.label, "lane") if key in self]
        return any((row, self.header[key].index) in self.grid.struck for key in keys)

    def load_unread(self, indexes: list[int]) -> None:
        """Encode these columns for `cells_at`. Several at once take one pass over the rows."""
        indexes = [index for index in indexes if index not in self._unread]
        if not indexes:
            return
        start = self.header.last_row + 1
        if not self._in_bulk:
            found = Cells.from_rows(self.grid.rows[start:], indexes)
        elif coded := self.sheet.columns(start, dict.fromkeys(indexes, False)):
            found = [Cells(codes, list(map(clean_cell, values))) for codes, values in coded]
        else:
            found = Cells.from_rows(self.sheet.grid().rows[start:], indexes)
        self._unread.update(zip(indexes, found, strict=True))
        self._fill_merged({index: self._unread[index].codes for index in indexes}, start)

    def other_columns(self, headers: str) -> Iterator[tuple[str, Cells]]:
        """Those that no field was read from, whose squeezed header fits the pattern."""
        return (column[1:] for column in self.other_columns_at(headers))

    def other_columns_at(self, headers: str) -> Iterator[tuple[int, str, Cells]]:
        read = {self.header[key].index for key in self.columns if not self.header[key].in_headings}
        for index, header in enumerate(self.header.texts):
            if index not in read and re.fullmatch(headers, squeeze(header)):
                yield index, header, self.cells_at(index)

    def raw_row(self, at: int) -> list[Any]:
        return self.grid.rows[int(self.rows[at])]

    def row_number(self, at: int) -> int:
        return self.grid.top + int(self.rows[at]) + 1

    def letter(self, key: str) -> str:
        if key not in self:
            key = "lane" if "lane" in self else next(iter(self.columns))
        return column_name(self.grid.left + self.header[key].index)

    def place(self, key: str, at: int | None = None) -> Place:
        """The cell of a field in a row, or with no row, the field's header."""
        row = self.grid.top + self.header.last_row + 1 if at is None else self.row_number(at)
        return self.sheet.label, f"{self.letter(key)}{row}"

    def place_of(self, index: int) -> Place:
        """The header of a column, read or not."""
        row, column = self.grid.top + self.header.last_row, self.grid.left + max(index, 0)
        return self.sheet.label, cell_name(row, column)

    def drop(self, rows: Flags) -> None:
        if rows.any():
            keep = ~rows
            self.rows, self.bad = self.rows[keep], self.bad[keep]
            self.columns = {key: cells.take(keep) for key, cells in self.columns.items()}

    def skip(self, rows: Flags, key: str, topic: str, noun: str, why: str = "") -> None:
        """Drop rows that are no records, with a note that says which."""
        at = np.flatnonzero(rows)
        if len(at):
            numbers = listing((self.grid.top + self.rows[at] + 1).tolist(), most=12)
            message = f"Skipped {count(len(at), noun)}{why}: row{'s' * (len(at) > 1)} {numbers}."
            self.log.note(self.place(key, at[0]), topic, message)
            self._skipped.setdefault(topic, []).extend(self.rows[at].tolist())
            self.drop(rows)

    def skipped_rows(self, topic: str) -> "Table | None":
        """Return the rows that `skip` dropped under this topic, as a table that logs nothing."""
        if topic not in self._skipped:
            return None
        skipped = copy(self)
        skipped.log, skipped.rows = Log(), np.array(self._skipped[topic])
        skipped.bad = np.zeros(len(skipped.rows), bool)
        rows = [self.grid.rows[at] for at in self._skipped[topic]]
        cells = Cells.from_rows(rows, [self.header[key].index for key in self.columns])
        skipped.columns = dict(zip(self.columns, cells, strict=True))
        return skipped

    def reject(self, key: str, rows: Flags, topic: str, explain: Callable[[Any], str]) -> None:
        """An error for each of these rows. `explain` gets the cell's value."""
        cells = self[key]
        for at in np.flatnonzero(rows).tolist():
            self.log.reject(self.place(key, at), self.row_number(at), topic, explain(cells[at]))
        self.bad |= rows

    def unreadable(self, key: str, rows: Flags, fault: str) -> None:
        """Values that cannot be used: errors, or warnings for a field that can be done without."""
        field = self.spec[key]

        def explain(value: Any) -> str:
            return f"{field.name} {quoted(value)} {fault}"

        if field.strict:
            self.reject(key, rows, "Unreadable value", explain)
        else:
            for at in np.flatnonzero(rows).tolist():
                message = f"{explain(self[key][at])} It was read as blank."
                alert = f"a {field.name} could not be read" if self.spec is COST_PER_CAR else ""
                self.log.warn(self.place(key, at), "Unreadable value", message, alert, LEASING)

    def require(self, key: str, rows: Flags | bool = True) -> None:
        name = self.spec[key].name
        message = f"{name} is blank. Fill it in, or delete the row."
        self.reject(key, self[key].holds("") & rows, "Missing value", lambda _: message)

    def reject_broken_cells(self) -> None:
        for key, cells in self.columns.items():
            # No count of cars rests on the freight, so a failed look-up there costs no shipment.
            if key != "freight" and BrokenCell in set(map(type, cells.distinct)):
                self._reject_broken(key, cells)

    def reading(self) -> TableReading:
        columns = tuple(
            ColumnReading(self.spec[key].name, self.header[key].header, self.letter(key))
            for key in self.columns
        )
        row = self.grid.top + self.header.first_row + 1
        read = {self.header[key].index for key in self.columns}
        unread = tuple(text for at, text in enumerate(self.header.texts) if text and at not in read)
        rows = int((~self.bad).sum())
        return TableReading(
            self.spec.name, self.sheet.label, row, rows, columns, unread, self.unread_values
        )

    def _read(self, body: list[list[Any]]) -> dict[str, Cells]:
        matches = {x.key: self.header[x.key] for x in self.spec.fields if x.key in self.header}
        indexes = [match.index for match in matches.values()]
        if self.grid.merges:
            found = [Cells.from_sheet(column_values(self.grid, self.header, at)) for at in indexes]
        else:
            found = Cells.from_rows(body, indexes)
        return {
            key: Cells(np.zeros(len(body), np.int64), [""]) if match.in_headings else cells
            for (key, match), cells in zip(matches.items(), found, strict=True)
        }

    def _read_in_bulk(self, start: int) -> dict[str, Cells] | None:
        """The grid then has only the first rows. Times are many, and are cleaned later."""
        fields = [field for field in self.spec.fields if field.key in self.header]
        varied = {self.header[field.key].index: field.kind == "date" for field in fields}
        found = self.sheet.columns(start, varied) if len(varied) == len(fields) else None
        if found is None:
            return None
        return {
            field.key: Cells(
                codes, values if field.kind == "date" else list(map(clean_cell, values))
            )
            for field, (codes, values) in zip(fields, found, strict=True)
        }

    def _warn_of_stray_values(self) -> None:
        """A merged header loses its reach in a text file, and its values stand beside it."""
        for key, cells in self.columns.items():
            beside, texts = self.header[key].index + 1, self.header.texts
            if cells.distinct != [""] or texts[beside : beside + 1] != ("",):
                continue
            filled = sum(self.raw_row(at)[beside] != "" for at in range(len(self)))
            if 2 * filled > len(self) and not self.header[key].in_headings:
                message = (
                    f"{quoted(self.header[key].header)} has no values, and the next column has "
                    "values but no header. If they belong together, move the header."
                )
                alert = "a column's values are not under its header"
                self.log.warn(self.place(key), "Column not read", message, alert)

    def _reject_broken(self, key: str, cells: Cells) -> None:
        def explain(cell: BrokenCell) -> str:
            name = self.spec[key].name
            if cell.text:
                return f"{name} is the error {cell.text}. Mend the formula or type the value."
            return f"{name} is a formula with no saved value. Open the file in Excel and save it."

        broken = cells.where(is_broken)
        self.reject(key, broken, "Error cell", explain)

    def _fill_merged_labels(self, start: int) -> None:
        labels = {
            self.header[key].index: cells.codes
            for key, cells in self.columns.items()
            if not self.spec[key].numeric
        }
        self._fill_merged(labels, start)

    def _fill_merged(self, labels: dict[int, Ints], start: int) -> None:
        for merge in self.grid.merges:
            if merge.left in labels and start <= merge.top < len(self.grid.rows):
                codes = labels[merge.left]
                codes[merge.top - start : merge.bottom + 1 - start] = codes[merge.top - start]
