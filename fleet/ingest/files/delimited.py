"""Reads a table from a text file: CSV with any common separator, or a report of fixed widths.

The separator is guessed from the start of the file, mainly by the *known headers* that it brings
out: those that name a column of one of the input tables, such as Car. The file's size is checked
against the limits on rows and cells in `grid.py` before its rows are held in memory.
"""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from fleet.errors import InputError, refusal
from fleet.ingest.files.bulk import read_columns
from fleet.ingest.files.fixed_width import Columns, find_columns
from fleet.ingest.files.grid import (
    HEAD_LINES,
    HEAD_ROWS,
    HEADER_LINES,
    LEAST_HEADERS,
    MAX_CELLS,
    MAX_ROWS,
    Coded,
    Grid,
    Sheet,
    damaged,
    padded,
    size_refusal,
    too_many_rows,
    within_size_limits,
)
from fleet.ingest.files.text import CHUNK, Text
from fleet.ingest.vocabulary import is_known_header

_SEPARATORS = ",;\t|~^"
# Excel's way to name the separator, in a first line such as `sep=;`
_SEPARATOR_LINE = re.compile(r'"?sep=([^\r\n"]|\\t)"?[,;]*[\r\n]', re.IGNORECASE)
_MOST_LINES = 3 * MAX_ROWS  # blank ones, and breaks inside cells, included
_WORTH_BULK = 3000  # rows; for fewer, importing pandas takes longer than it saves
# Each separator is tried on only so much of the file, which keeps the guess quick.
_SCORED_CHARACTERS = 100_000
_SCORED_COLUMNS = 200


class _SeparatorScore(NamedTuple):
    """How well one separator splits a file. Higher is better, and the first figure counts first."""

    known_headers: int  # the most in any one row
    # The separators in all the rows of one width, for the width that has most. Ten rows of four
    # cells score 30.
    regularity: int


def open_delimited(text: Text) -> Sheet:
    """Return a text file as a sheet. Raise `InputError` if it is empty or seems to be no table."""
    path, sample = text.file.path, text.sample
    if not sample.strip() and text.file.size < CHUNK:
        raise refusal(f"{path} is empty; save the table in it and run again.")

    # Take the separator that the file names, or else the one that splits it best.
    declared = _SEPARATOR_LINE.match(sample)
    candidates = declared[1].replace("\\t", "\t") if declared else _SEPARATORS
    scores = {candidate: _score(sample, candidate) for candidate in candidates}
    separator = max(scores, key=scores.__getitem__)

    # If no separator brings out a header, the columns may be of fixed widths.
    fixed_columns = None
    if scores[separator].known_headers < LEAST_HEADERS:
        fixed_columns = find_columns(sample)
        named_as_text = path.suffix.lower() in (".csv", ".tsv", ".txt")
        # A zero byte means a binary file. Otherwise only its name can show that it is a table.
        if "\0" in sample or not (named_as_text or fixed_columns):
            raise damaged(path)

    table = _TextTable(text, separator, fixed_columns, has_separator_line=bool(declared))
    return Sheet(
        path,
        name=path.stem,
        label=path.name,
        separator=" " if fixed_columns else separator,
        height=table.height,
        head=table.head,
        grid=table.grid,
        encoding=text.assumed_encoding,
        columns=table.columns,
    )


class _TextTable:
    """A text file whose columns have been found. Its public methods are those of a `Sheet`."""

    def __init__(
        self, text: Text, separator: str, fixed_columns: Columns | None, has_separator_line: bool
    ) -> None:
        self._text = text
        self._path = text.file.path
        self._separator = separator
        self._fixed_columns = fixed_columns
        self._has_separator_line = has_separator_line
        self._height: int | InputError | None = None  # a refusal is kept too: counting is slow
        self._head: Grid | None = None

    def height(self) -> int:
        """Return about how many rows there are. Raise `InputError` if they are past a limit."""
        if self._height is None:
            try:
                self._height = self._measure()
            except InputError as failure:
                self._height = failure
        if isinstance(self._height, InputError):
            raise self._height
        return self._height

    def head(self) -> Grid:
        """Return the first rows, among which to look for a header."""
        if self._head is None:
            rows = islice(self._rows(), min(self.height(), HEAD_LINES) + 1)
            self._head = padded(self._path.name, list(rows))
        return self._head

    def grid(self) -> Grid:
        """Return all the rows. Raise `InputError` if a quote that is never closed swallows some."""
        lines = self.height()
        rows = list(self._rows())
        if len(rows) < lines:  # some quoted cell holds a line break, rightly or not
            _check_quotes(self._path, rows, self._separator)
        return padded(self._path.name, rows)

    def columns(self, start: int, varied: Mapping[int, bool]) -> list[Coded] | None:
        """Return some columns from row `start` on, read quickly, or None if `grid` must be used.

        `varied` maps the index of each column wanted to whether it has many distinct values.
        """
        if self._fixed_columns or self.height() < _WORTH_BULK:
            return None
        width = len(self.head().rows[0])
        columns = read_columns(self._text, self._separator, start, width, varied)
        if not columns:
            return None
        # Fewer rows than lines may mean a stray quote, which only `grid` looks for.
        first_codes, _ = columns[0]
        return columns if start + len(first_codes) == self.height() else None

    def _rows(self) -> Iterator[list[str]]:
        """Yield the cells of each row, reading the file afresh."""
        with self._text.open() as stream:
            reader = csv.reader(
                stream, delimiter=self._separator, skipinitialspace=self._separator != " "
            )
            try:
                if self._has_separator_line:
                    stream.readline()
                    yield []  # so that the later rows keep their numbers
                if self._fixed_columns:
                    yield from map(self._fixed_columns.split, stream)
                else:
                    yield from reader
            except csv.Error:
                raise _unclosed_quote(self._path, f"before line {reader.line_num:,}") from None
            except UnicodeError:
                raise damaged(self._path) from None

    def _measure(self) -> int:
        """Count the lines, or the rows if the lines are too many. Refuse a file past a limit."""
        lines, separators = _count_lines_and_separators(self._text, self._separator)
        if self._fixed_columns:
            rows, width = lines - 1, len(self._fixed_columns.cuts) + 1  # a header is not counted
            if not within_size_limits(rows, width):
                raise size_refusal(self._path.name, rows, width)
        if lines <= MAX_ROWS and lines + separators <= MAX_CELLS:
            return lines
        # Quoted text and blank lines inflate those counts, so count properly before refusing.
        return _count_rows(self._path, self._rows())


def _score(sample: str, separator: str) -> _SeparatorScore:
    """Split the start of a file by this separator, and return how much like a table it looks."""
    stream = io.StringIO(sample[:_SCORED_CHARACTERS], newline="")
    rows = list(islice(filter(None, csv.reader(stream, delimiter=separator)), HEAD_ROWS))
    headers = (sum(map(is_known_header, row[:_SCORED_COLUMNS])) for row in rows[:HEADER_LINES])
    rows_by_width = Counter(map(len, rows))
    separators = ((width - 1) * count for width, count in rows_by_width.items())
    return _SeparatorScore(max(headers, default=0), max(separators, default=0))


def _count_lines_and_separators(text: Text, separator: str) -> tuple[int, int]:
    """Return the numbers of lines and of separators, counted quickly and with no regard to quotes.

    Raise `InputError` for a line that is too long, or for far too many lines. Counting stops once
    the separators are far past the limit on cells.
    """
    path = text.file.path
    lines = separators = 0
    last_character = "\n"
    for chunk in text.chunks():
        if len(chunk) == CHUNK and "\n" not in chunk:
            message = f"{path} has a line past the limit of {CHUNK:,} characters; export it again."
            raise refusal(message, "Limit")
        lines += chunk.count("\n")
        separators += chunk.count(separator)
        if lines > _MOST_LINES:
            raise too_many_rows(path.name)
        if separators > 2 * MAX_CELLS:
            break
        last_character = chunk[-1]
    if last_character != "\n":
        lines += 1
    return lines, separators


def _count_rows(path: Path, rows: Iterator[list[str]]) -> int:
    """Return the number of rows that are not empty. Raise `InputError` once past a limit."""
    count = cells = 0
    for width in filter(None, map(len, rows)):
        count += 1
        cells += width
        if count > MAX_ROWS + 1:  # the header is not counted
            raise too_many_rows(path.name)
        if cells > MAX_CELLS:
            raise size_refusal(path.name, count, width)
    return count


def _check_quotes(path: Path, rows: list[list[str]], separator: str) -> None:
    """Raise `InputError` if a cell holds a line break and a whole row's worth of separators.

    A stray quote makes one cell of the lines after it, and their shipments would vanish.
    """
    usual_width, _ = Counter(map(len, filter(None, rows))).most_common(1)[0]
    separators_in_a_row = max(usual_width - 1, 2)
    for number, row in enumerate(rows, 1):
        for cell in row:
            if ("\n" in cell or "\r" in cell) and cell.count(separator) >= separators_in_a_row:
                raise _unclosed_quote(path, f"in row {number:,}")


def _unclosed_quote(path: Path, where: str) -> InputError:
    return refusal(f'{path} has a quote (") {where} that is never closed; remove or close it.')
