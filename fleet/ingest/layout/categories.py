"""Finds the unread columns that sort a table's rows into a few categories, such as Mode."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fleet.arrays import Flags, Ints
from fleet.findings import ColumnValues, ValueCount
from fleet.ingest.files.grid import column_name
from fleet.ingest.layout.cells import Cells, as_text
from fleet.ingest.layout.table import Table
from fleet.ingest.names import Spellings, plain, squeeze
from fleet.ingest.schema import EVENTS

MOST_VALUES = 12  # a column with more holds ids, figures or free text, and no one would tick them
_SAMPLE_ROWS = 200  # enough to pass over most columns without reading them whole


@dataclass(frozen=True)
class Category:
    """An unread column with a few values. `codes` gives each row's position in `values`."""

    index: int
    header: str
    name: str  # as `--only` and `--skip` take it
    values: list[str]
    codes: Ints

    def counts(self, rows: Flags | None = None) -> Ints:
        """Count the rows that have each value, among all rows or among these."""
        codes = self.codes if rows is None else self.codes[rows]
        return np.bincount(codes, minlength=len(self.values))


def categories(table: Table) -> Iterator[Category]:
    """Yield the table's unread columns that have from two values to `MOST_VALUES`."""
    if table.spec is EVENTS:  # a feed is read in bulk, and only the columns that it needs
        return
    sample = [table.raw_row(at) for at in range(0, len(table), len(table) // _SAMPLE_ROWS + 1)]
    indexes = [
        index
        for index, header in enumerate(table.header.texts)
        if header and not table.key_at(index)
        if len({row[index] for row in sample}) <= 2 * MOST_VALUES  # some differ only in case
    ]
    table.load_unread(indexes)
    for index in indexes:
        cells = labels_of(table.cells_at(index))
        if 2 <= len(cells.distinct) <= MOST_VALUES:
            header = table.header.texts[index]
            yield Category(index, header, option_name(table, index), cells.distinct, cells.codes)


def labels_of(cells: Cells) -> Cells:
    """Turn cells into text, with one spelling for values that differ only in case or accents."""
    spellings = Spellings(plain)
    return cells.apply(lambda cell: spellings[as_text(cell)])


def option_name(table: Table, index: int) -> str:
    """Name a column for `--only` and `--skip`: by its header, or by its letter if that is safer."""
    header = table.header.texts[index]
    repeated = [squeeze(text) for text in table.header.texts].count(squeeze(header)) > 1
    if repeated or "=" in header or '"' in header:
        header = "@" + column_name(table.grid.left + index)
    return f"{table.spec.option}.{header}"


def count_values(table: Table) -> tuple[ColumnValues, ...]:
    """List the table's categories, each with its values and their numbers of rows."""
    columns = []
    for category in categories(table):
        counts = map(ValueCount, category.values, category.counts().tolist())
        commonest_first = sorted(counts, key=lambda counted: (-counted.rows, counted.value))
        columns.append(ColumnValues(category.header, category.name, tuple(commonest_first)))
    return tuple(columns)
