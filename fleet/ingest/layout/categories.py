"""Finds the unread columns that sort a table's rows into a few categories, such as Mode.

An *unread* column is one that no field is read from. Its values may still show rows that do not
belong, such as trucks or cancelled orders, which the user can leave out with `--only` or `--skip`.

`STRUCK` is the index of a made-up column, which says whether each row is struck through.
`cancelling_words` gives the values that would cancel a row under a header such as Status, and is
empty for most headers.
"""

from dataclasses import dataclass

import numpy as np

from fleet.arrays import Flags, Ints
from fleet.findings import ColumnValues, ValueCount
from fleet.ingest.category_words import cancelling_words
from fleet.ingest.files.grid import column_name
from fleet.ingest.layout.cells import Cells, as_text
from fleet.ingest.layout.month_columns import month_columns
from fleet.ingest.layout.table import STRUCK, STRUCK_NAME, Table
from fleet.ingest.log import Place
from fleet.ingest.names import Spellings, plain, squeeze
from fleet.ingest.schema import EVENTS

MOST_VALUES = 12  # a column with more holds ids, figures or free text, and is no category
_SAMPLE_ROWS = 200  # enough to pass over most columns without reading them whole
_MOST_SPELLINGS = 2 * MOST_VALUES  # in the sample, where one value may come in several cases


@dataclass(frozen=True)
class Category:
    """An unread column with a few values, by which a table's rows can be told apart."""

    header: str
    name: str  # as `--only` and `--skip` take it
    place: Place  # of the header
    values: list[str]
    codes: Ints  # by row: the position of the row's value in `values`
    confirmed: bool  # the user has filtered it with `--only`, so the remaining rows are wanted

    def counts(self, rows: Flags | None = None) -> Ints:
        """Count the rows that have each value, among the marked rows or else among all."""
        codes = self.codes if rows is None else self.codes[rows]
        return np.bincount(codes, minlength=len(self.values))


def categories(table: Table) -> list[Category]:
    """List the table's unread columns that have a few values, and any that may cancel a row."""
    found = [category_at(table, index) for index in _likely_category_columns(table)]
    return [
        category
        for category in found
        if len(category.values) <= MOST_VALUES or cancelling_words(category.header)
    ]


def category_at(table: Table, index: int) -> Category:
    """Return the column at this index as a category, however many values it has."""
    cells = labels_of(table.cells_at(index))
    return Category(
        table.header_at(index),
        option_name(table, index),
        table.place_of(index),
        cells.distinct,
        cells.codes,
        index in table.confirmed,
    )


def _likely_category_columns(table: Table) -> list[int]:
    """Return the indexes of the unread columns that have few values in a sample of the rows.

    A column that may cancel rows, such as Status, is returned however many it has. As a side effect
    the table loads all the returned columns, which is quicker than loading them one by one.
    """
    if table.spec is EVENTS:  # tracking events are many, so only their fields' columns are read
        return []
    # A forecast may have a column for each month. Those are figures, and no categories.
    months = month_columns(table.sheet, table.header) if table.header.period else {}
    stride = len(table) // _SAMPLE_ROWS + 1
    sample = [table.raw_row(position) for position in range(0, len(table), stride)]
    indexes = []
    for index, header in enumerate(table.header.texts):
        if header and index not in months and not table.key_at(index):
            spellings = {row[index] for row in sample}
            if len(spellings) <= _MOST_SPELLINGS or cancelling_words(header):
                indexes.append(index)
    table.load_unread(indexes)
    return indexes


def labels_of(cells: Cells) -> Cells:
    """Turn cells into text, with one spelling for values that differ only in case or accents."""
    spellings = Spellings(plain)
    return cells.apply(lambda cell: spellings[as_text(cell)])


def option_name(table: Table, index: int) -> str:
    """Name a column for `--only` and `--skip`: by its header, or by its letter if that is safer.

    The letter is used if the header comes twice, or has a `=` or `"` that would break the option.
    """
    if index == STRUCK:
        return f"{table.spec.option}.{STRUCK_NAME}"
    header = table.header.texts[index]
    repeated = [squeeze(text) for text in table.header.texts].count(squeeze(header)) > 1
    if repeated or "=" in header or '"' in header:
        header = "@" + column_name(table.grid.left + index)
    return f"{table.spec.option}.{header}"


def count_values(table: Table) -> tuple[ColumnValues, ...]:
    """List the columns by which the user can tick rows on the web page, with each value's count."""
    found = categories(table)
    if table.grid.struck:
        found.append(category_at(table, STRUCK))
    columns = []
    for category in found:
        if 1 < len(category.values) <= MOST_VALUES:  # a single value offers no choice
            counts = map(ValueCount, category.values, category.counts().tolist())
            commonest_first = sorted(counts, key=lambda counted: (-counted.rows, counted.value))
            columns.append(ColumnValues(category.header, category.name, tuple(commonest_first)))
    return tuple(columns)
