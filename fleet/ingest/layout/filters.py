"""Applies `--only` and `--skip`, which leave out a table's rows by their value in any column.

Each option is `NAME=VALUE`, as in `--skip "Mode=Truck"`. The name is a header or a letter such as
`@F`, and may start with a table, as in `detail.Mode`. Case and accents do not count.

`@struck` names a made-up column, which says whether each row is struck through. `plain` removes a
text's case and accents. An *alert* is a warning's short form, which is printed beside the answer.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from fleet.arrays import Flags
from fleet.ingest.files.grid import column_name
from fleet.ingest.layout.categories import labels_of, option_name
from fleet.ingest.layout.cells import as_text
from fleet.ingest.layout.header_fields import is_like_header
from fleet.ingest.layout.table import STRUCK, STRUCK_NAME, Table
from fleet.ingest.log import NOWHERE, Log
from fleet.ingest.names import plain, squeeze, tidy
from fleet.ingest.options import ReadOptions, table_named
from fleet.ingest.schema import TableSpec
from fleet.options.option import Choice, Choices
from fleet.phrases import count, listing, quoted

EVERY_VALUE = "*"  # `--only HEADER=*` keeps every row, and ends warnings that some may not belong
_TOPIC = "Rows left out"


@dataclass
class _ColumnFilter:
    """The values to keep and to leave out in one column of one sheet, without case or accents."""

    only: set[str] = field(default_factory=set)
    skip: set[str] = field(default_factory=set)
    flags: list[str] = field(default_factory=list)  # the options, as they are typed

    def leaves_out(self, cell: object) -> bool:
        value = plain(as_text(cell))
        return value in self.skip or (bool(self.only) and value not in self.only)


class _Column(NamedTuple):
    """A column that an option names, with the distinct values in it."""

    table: Table
    grid_index: int
    values: list[str]

    @property
    def key(self) -> str | None:
        """Return the field that is read from the column, if any."""
        return self.table.key_at(self.grid_index)


class RowFilters:
    """The `--only` and `--skip` options, each tied to the columns that it names.

    Raises `InputError` for a header or a value that matches nothing.
    """

    def __init__(self, tables: Sequence[Table], options: ReadOptions, log: Log) -> None:
        self._tables, self._log = tables, log
        # By table, and then by the index of the column.
        self._filters: dict[Table, dict[int, _ColumnFilter]] = {table: {} for table in tables}
        self._has_refused = False
        for option, pairs in (("only", options.only), ("skip", options.skip)):
            for name, value in dict.fromkeys(pairs):
                self._add(option, name, tidy(value))
        if self._has_refused:
            log.stop_if_unusable()

    def unwanted(self, table: Table) -> Flags:
        """Mark the rows of this table that the options leave out."""
        rows = np.zeros(len(table), bool)
        for index, column_filter in self._filters[table].items():
            rows |= table.cells_at(index).where(column_filter.leaves_out)
        return rows

    def apply(self) -> None:
        """Drop the unwanted rows from every table, and say how many they were."""
        for table, filters in self._filters.items():
            for index, column_filter in filters.items():
                if column_filter.only:
                    table.confirmed.add(index)
                self._drop(table, index, column_filter)

    def _drop(self, table: Table, index: int, column_filter: _ColumnFilter) -> None:
        """Drop the rows that one column's filter leaves out, and warn if `--only` drops blanks."""
        cells = table.cells_at(index)
        unwanted = cells.where(column_filter.leaves_out)
        flags, place = " ".join(column_filter.flags), table.place_of(index)
        message = f"{flags} leaves out {int(unwanted.sum()):,} of {count(len(table), 'row')}."
        self._log.note(place, _TOPIC, message)
        blanks = int((unwanted & cells.holds("")).sum())
        if blanks and "" not in column_filter.skip:
            name = option_name(table, index)
            alert = (
                f"--only left out {count(blanks, 'row')} with a blank "
                f'{quoted(table.header_at(index))} (--only "{name}=" keeps them)'
            )
            message = f'{alert}. If they do not belong, --skip "{name}=" ends this warning.'
            self._log.warn(place, _TOPIC, message, alert, table.spec.bears_on)
        table.drop(unwanted)

    def _add(self, option: str, name: str, value: str) -> None:
        """Tie one `only` or `skip` option to its column in each table that it bears on.

        An error is logged if no column has that header, or no row that value.
        """
        flag = f'--{option} "{name}={value}"'
        spec, header = _table_and_header(name)
        tables = [table for table in self._tables if spec in (None, table.spec)]
        columns = _columns_named(tables, header)
        if not columns:
            self._refuse_header(flag, tables)
            return
        with_value = [column for column in columns if plain(value) in map(plain, column.values)]
        if with_value:
            for column in _columns_of_same_meaning(columns, with_value):
                self._add_values(column, option, flag, [value])
            self._warn_of_sheets_without(header, flag, tables, with_value)
        elif option == "only" and value == EVERY_VALUE:
            for column in columns:
                self._add_values(column, option, flag, column.values)
        else:
            self._refuse_value(flag, columns)

    def _add_values(self, column: _Column, option: str, flag: str, values: list[str]) -> None:
        column_filter = self._filters[column.table].setdefault(column.grid_index, _ColumnFilter())
        column_filter.flags.append(flag)
        chosen = column_filter.only if option == "only" else column_filter.skip
        chosen.update(map(plain, values))

    def _warn_of_sheets_without(
        self, header: str, flag: str, tables: Sequence[Table], filtered: Sequence[_Column]
    ) -> None:
        """Warn of each sheet that lacks the column, though another of the same table has it."""
        specs = [column.table.spec for column in filtered]
        for table in tables:
            if table.spec in specs and _find_column(table, header) is None:
                message = (
                    f"It has no column {quoted(header)}, so {flag} leaves out none of its rows."
                )
                alert = f"{flag} does not reach {table.sheet.label}, which lacks that column"
                self._log.warn((table.sheet.label, None), _TOPIC, message, alert)

    def _refuse_header(self, flag: str, tables: Sequence[Table]) -> None:
        headers = {table.sheet.label: table.header.listed_texts() for table in tables}
        there = "; ".join(f"{sheet} has {texts}" for sheet, texts in headers.items())
        message = f"{flag} matches no column. {there or 'No such table was read'}."
        self._refuse("No such column", message)

    def _refuse_value(self, flag: str, columns: Sequence[_Column]) -> None:
        values = dict.fromkeys(value for column in columns for value in column.values)
        there = listing(map(quoted, values), most=20) or "none"
        self._refuse("No such value", f"{flag} matches no row. The values there are {there}.")

    def _refuse(self, topic: str, message: str) -> None:
        self._has_refused = True
        self._log.refuse(NOWHERE, topic, message)


def without_overruled(settings: Choices, given_only: Sequence[tuple[str, str]]) -> Choices:
    """Return the Settings table's options, without the filters that a typed `--only` replaces.

    Settings is a sheet of options that stay with the workbook. An `--only` on the command line
    replaces its `only` on the same column, and its `skip` of the same value there.
    """
    typed = {(_header_key(name), plain(value)) for name, value in given_only}
    typed_headers = {header for header, _ in typed}
    remaining = dict(settings)
    if only := settings.get("only"):
        kept = [
            (name, value) for name, value in only.value if _header_key(name) not in typed_headers
        ]
        remaining["only"] = Choice(kept, "settings", only.place)
    if skip := settings.get("skip"):
        kept = [
            (name, value)
            for name, value in skip.value
            if (_header_key(name), plain(value)) not in typed
        ]
        remaining["skip"] = Choice(kept, "settings", skip.place)
    return remaining


def _header_key(name: str) -> str:
    """Return an option's name without its table, case or punctuation, for comparing."""
    _, header = _table_and_header(name)
    return squeeze(header)


def _table_and_header(name: str) -> tuple[TableSpec | None, str]:
    """Split `detail.Mode` in two. `Doc. Type` names no table, and so is all header."""
    table, _, header = name.partition(".")
    spec = table_named(table) if header else None
    return (spec, header.strip()) if spec else (None, name)


def _columns_named(tables: Sequence[Table], header: str) -> list[_Column]:
    """List the column that a header names in each table that has one."""
    columns = []
    for table in tables:
        index = _find_column(table, header)
        if index is not None:
            columns.append(_Column(table, index, labels_of(table.cells_at(index)).distinct))
    return columns


def _columns_of_same_meaning(
    columns: Sequence[_Column], with_value: Sequence[_Column]
) -> list[_Column]:
    """List those of the like-named columns that mean the same as one which has the value.

    Status means one thing among the shipments and another among the leases, so a filter on it
    reaches only the sheets of a table that has the value. An Origin or a Destination means the
    same in every table, so a filter on it reaches them all.
    """
    specs = [column.table.spec for column in with_value]
    shared_keys = {column.key for column in with_value} & {"origin", "destination"}
    return [column for column in columns if column.table.spec in specs or column.key in shared_keys]


def _find_column(table: Table, header: str) -> int | None:
    """Return the index of the column that a header or `@F` names, or None if there is none.

    An exact header beats one that is only like it.
    """
    if header.lower() == STRUCK_NAME:
        return STRUCK
    texts = list(enumerate(table.header.texts))
    if header.startswith("@"):
        letters = header[1:].upper()
        indexes = [index for index, _ in texts if column_name(table.grid.left + index) == letters]
    else:
        exact = [index for index, text in texts if plain(text) == plain(tidy(header))]
        indexes = exact or [index for index, text in texts if is_like_header(header, text)]
    return indexes[0] if indexes else None
