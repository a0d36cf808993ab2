"""`--only` and `--skip`: leave out a table's rows by their value in any column."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from fleet.arrays import Flags
from fleet.ingest.files.grid import column_name
from fleet.ingest.layout.categories import labels_of, option_name
from fleet.ingest.layout.cells import as_text
from fleet.ingest.layout.table import STRUCK, STRUCK_NAME, Table
from fleet.ingest.log import NOWHERE, Log
from fleet.ingest.names import plain, squeeze, tidy
from fleet.ingest.options import ReadOptions, table_named
from fleet.ingest.schema import TableSpec
from fleet.ingest.vocabulary import BRACKETS
from fleet.options.option import Choice, Choices
from fleet.phrases import count, listing, quoted

EVERY_VALUE = "*"  # `--only HEADER=*` keeps every row, and so ends any guess about that column
_TOPIC = "Rows left out"


@dataclass
class _ColumnFilter:
    """The values to keep and to leave out in one column of one sheet, without case or accents."""

    only: set[str] = field(default_factory=set)
    skip: set[str] = field(default_factory=set)
    flags: list[str] = field(default_factory=list)  # the options, as they are typed

    def refuses(self, cell: object) -> bool:
        value = plain(as_text(cell))
        return value in self.skip or (bool(self.only) and value not in self.only)


class RowFilters:
    """The `--only` and `--skip` options, each tied to the columns that it names.

    Raises `InputError` for a header or a value that matches nothing.
    """

    def __init__(self, tables: Sequence[Table], options: ReadOptions, log: Log) -> None:
        self._tables, self._log = tables, log
        self._filters: dict[Table, dict[int, _ColumnFilter]] = {table: {} for table in tables}
        self._faults = 0
        for option, pairs in (("only", options.only), ("skip", options.skip)):
            for name, value in dict.fromkeys(pairs):
                self._add(option, name, tidy(value))
        if self._faults:
            log.stop_if_unusable()

    def unwanted(self, table: Table) -> Flags:
        """Mark the rows of this table that the options leave out."""
        rows = np.zeros(len(table), bool)
        for index, column_filter in self._filters[table].items():
            rows |= table.cells_at(index).where(column_filter.refuses)
        return rows

    def apply(self) -> None:
        """Drop the unwanted rows from every table, and say how many they were."""
        for table, filters in self._filters.items():
            for index, column_filter in filters.items():
                if column_filter.only:
                    table.confirmed.add(index)
                self._drop(table, index, column_filter)

    def _drop(self, table: Table, index: int, column_filter: _ColumnFilter) -> None:
        cells = table.cells_at(index)
        unwanted = cells.where(column_filter.refuses)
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
        """Tie one option to its column in each table that it bears on."""
        flag = f'--{option} "{name}={value}"'
        spec, header = _table_and_header(name)
        tables = [table for table in self._tables if spec in (None, table.spec)]
        columns = [(table, index) for table in tables for index in _indexes(table, header)]
        if not columns:
            self._refuse_header(flag, tables)
            return
        values = {column: labels_of(column[0].cells_at(column[1])).distinct for column in columns}
        matching = [column for column in columns if plain(value) in map(plain, values[column])]
        every_value = option == "only" and value == EVERY_VALUE and not matching
        if not matching and not every_value:
            known = dict.fromkeys(known for column in columns for known in values[column])
            there = listing(map(quoted, known), most=20) or "none"
            self._refuse("No such value", f"{flag} matches no row. The values there are {there}.")
            return
        # Detail's Status and Cost Per Car's are different things, but an Origin is one everywhere.
        specs = [table.spec for table, _ in matching]
        fields = {table.key_at(index) for table, index in matching} & {"origin", "destination"}
        for table, index in columns:
            if every_value or table.spec in specs or table.key_at(index) in fields:
                column_filter = self._filters[table].setdefault(index, _ColumnFilter())
                column_filter.flags.append(flag)
                chosen = column_filter.only if option == "only" else column_filter.skip
                chosen.update(map(plain, values[table, index] if every_value else [value]))
        for table in tables:
            if table.spec in specs and not _indexes(table, header):
                message = (
                    f"It has no column {quoted(header)}, so {flag} leaves out none of its rows."
                )
                alert = f"{flag} does not reach {table.sheet.label}, which lacks that column"
                self._log.warn((table.sheet.label, None), _TOPIC, message, alert)

    def _refuse_header(self, flag: str, tables: Sequence[Table]) -> None:
        headers = {
            table.sheet.label: listing(map(quoted, filter(None, table.header.texts)), most=60)
            for table in tables
        }
        there = "; ".join(f"{sheet} has {names}" for sheet, names in headers.items())
        message = f"{flag} matches no column. {there or 'No such table was read'}."
        self._refuse("No such column", message)

    def _refuse(self, topic: str, message: str) -> None:
        self._faults += 1
        self._log.refuse(NOWHERE, topic, message)


def without_overruled(settings: Choices, given_only: Sequence[tuple[str, str]]) -> Choices:
    """Return the settings without the filters that a typed `--only` replaces.

    It replaces `only` on the same column, and `skip` of the same value.
    """
    typed = {(_header_key(name), plain(value)) for name, value in given_only}
    typed_headers = {header for header, _ in typed}
    remaining = dict(settings)
    for option in ("only", "skip"):
        if option not in settings:
            continue
        pairs = settings[option].value
        if option == "only":
            kept = [pair for pair in pairs if _header_key(pair[0]) not in typed_headers]
        else:
            kept = [pair for pair in pairs if (_header_key(pair[0]), plain(pair[1])) not in typed]
        remaining[option] = Choice(kept, "settings", settings[option].place)
    return remaining


def _header_key(name: str) -> str:
    return squeeze(_table_and_header(name)[1])


def _table_and_header(name: str) -> tuple[TableSpec | None, str]:
    """Split `detail.Mode` in two. `Doc. Type` names no table, and so is all header."""
    table, _, header = name.partition(".")
    spec = table_named(table) if header else None
    return (spec, header.strip()) if spec else (None, name)


def _indexes(table: Table, header: str) -> list[int]:
    """Find the column that a header or `@F` names. An exact header beats one that is like it."""
    texts = dict(enumerate(table.header.texts))
    if header.lower() == STRUCK_NAME:
        return [STRUCK]
    if header.startswith("@"):
        return [at for at in texts if header.upper() == "@" + column_name(table.grid.left + at)]
    exact = [at for at, text in texts.items() if plain(text) == plain(tidy(header))]
    alike = [
        at
        for at, text in texts.items()
        if squeeze(header) in {squeeze(text), squeeze(BRACKETS.sub("", text))} - {""}
    ]
    return (exact or alike)[:1]
