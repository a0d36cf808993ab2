"""The first rows under a header, to test what the header claims."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from fleet.arrays import Flags, Floats
from fleet.ingest.date_forms import readings
from fleet.ingest.files.grid import HEAD_ROWS, Grid, Sheet
from fleet.ingest.layout.cells import Cells
from fleet.ingest.layout.fitting import figure_in, filled
from fleet.ingest.layout.headers import SEARCHED_ROWS, Header
from fleet.ingest.schema import DETAIL, Field


@dataclass(frozen=True, eq=False)
class Sample:
    """Some of a table's rows. The columns that it gives line up row by row."""

    header: Header
    grid: Grid

    @classmethod
    def of(cls, sheet: Sheet, header: Header) -> "Sample":
        return cls(header, sheet.head() if header.spec is DETAIL else sheet.grid())

    @cached_property
    def _rows(self) -> list[list[Any]]:
        """Shipments are much alike, but the one rider that differs may end a lease list."""
        most = HEAD_ROWS if self.header.spec is DETAIL else SEARCHED_ROWS
        start = self.header.last_row + 1
        return self.grid.rows[start : start + most]

    def cells(self, index: int) -> Cells:
        return Cells.from_rows(self._rows, [index])[0]

    def is_filled(self, index: int) -> Flags:
        return self.cells(index).where(lambda cell: filled([cell]))

    def figures(self, index: int, field: Field) -> Floats:
        """Return a column's numbers, with NaN where there is none."""
        return self.cells(index).map(lambda cell: figure_in(field, cell)[0], float)

    def days(self, index: int) -> Floats:
        """Return a column's dates as ordinals, with a column for each order of day and month."""
        cells = self.cells(index)
        found = [readings(cell, self.grid.calendar.day_zero, False) for cell in cells.distinct]
        return np.array(found, float).reshape(-1, 4)[cells.codes]

    def columns_apart_from(self, *keys: str) -> Iterator[tuple[int, str]]:
        """Yield the index and header of each column that is unread, or read as one of `keys`."""
        header = self.header
        taken = {header[key].index for key in header.candidates if key not in keys}
        for index, text in enumerate(header.texts):
            if text and index not in taken:
                yield index, text
