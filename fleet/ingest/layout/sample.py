"""Gives the first rows under a header, so that a choice of columns can be tested on their values.

`car_ids` and `rivals` use this before the whole table is read.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from fleet.arrays import Flags, Floats
from fleet.ingest.date_forms import readings
from fleet.ingest.files.grid import HEAD_ROWS, Grid, Sheet
from fleet.ingest.layout.cells import Cells
from fleet.ingest.layout.fitting import figure_in, real_values
from fleet.ingest.layout.headers import SEARCHED_ROWS, Header, rows_under, values_under
from fleet.ingest.schema import DETAIL, Field

_READINGS_OF_A_DATE = 4  # day first, month first, year first, and a year with its day's number


@dataclass(frozen=True, eq=False)
class Sample:
    """The first rows of a table. An `index` is a column of the grid, and arrays are by row."""

    header: Header
    grid: Grid

    @classmethod
    def of(cls, sheet: Sheet, header: Header) -> "Sample":
        return cls(header, sheet.head() if header.spec is DETAIL else sheet.grid())

    @cached_property
    def _rows(self) -> list[list[Any]]:
        # Detail's shipments are much alike, so its first rows will do. In a list of cars, the one
        # lease that differs may come last, so far more rows are taken.
        most = HEAD_ROWS if self.header.spec is DETAIL else SEARCHED_ROWS
        return rows_under(self.header, self.grid, most)

    def raw_cells(self, index: int) -> list[Any]:
        """Return a column's cells as the sheet has them, without the work of cleaning them."""
        return [row[index] for row in self._rows]

    def cells(self, index: int) -> Cells:
        return Cells.from_rows(self._rows, [index])[0]

    def values(self, index: int) -> list[Any]:
        """Return a column's first values. Blanks are left out, so these do not line up by row."""
        return values_under(self.header, self.grid, index)

    def is_filled(self, index: int) -> Flags:
        """Mark the rows where a column has a value: no blank, error or placeholder."""
        return self.cells(index).where(lambda cell: real_values([cell]))

    def figures(self, index: int, field: Field) -> Floats:
        """Return a column's numbers, with NaN where there is none."""
        return self.cells(index).map(lambda cell: figure_in(field, cell)[0], float)

    def days(self, index: int) -> Floats:
        """Return a column's dates as ordinals, by row and then by way of reading the date.

        `03/04/2027` is one day if the day comes first, and another if the month does. A reading
        that is impossible is NaN.
        """
        cells = self.cells(index)
        days = [
            readings(cell, self.grid.calendar.day_zero, packed=False) for cell in cells.distinct
        ]
        return np.array(days, float).reshape(-1, _READINGS_OF_A_DATE)[cells.codes]

    def available_columns(self, *keys: str) -> Iterator[tuple[int, str]]:
        """Yield the index and header of each column that is unread, or read as one of `keys`."""
        header = self.header
        taken = {header[key].index for key in header.candidates if key not in keys}
        for index, text in enumerate(header.texts):
            if text and index not in taken:
                yield index, text
