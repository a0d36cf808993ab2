"""What the readers of web pages and of Excel 2003's XML share.

Both formats list a table's cells as tags, and a cell may span several rows or columns. `parse`
checks a file's size and feeds it to a parser, which puts each cell into a `TableBuilder`.
"""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser
from pathlib import Path
from typing import Any

from fleet.errors import refusal
from fleet.ingest.files.grid import (
    MAX_CELLS,
    MAX_ROWS,
    Grid,
    Merge,
    Sheet,
    damaged,
    padded,
    size_refusal,
    too_many_rows,
    within_size_limits,
)
from fleet.ingest.files.text import CHUNK, Text

MOST_BYTES = 500_000_000  # markup is parsed at a few megabytes a second
_LONGEST_TAG = len("<ss:cell")  # of the tags that `_check_tag_counts` counts


@dataclass
class TableBuilder:
    """One table, built cell by cell in reading order."""

    label: str  # names the file in an error
    rows: list[list[Any]] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)
    row: int = -1  # where the next cell goes
    column: int = 0
    width: int = 0
    _last_merge_by_column: dict[int, Merge] = field(default_factory=dict)  # by its left column

    def next_row(self, row: int | None = None) -> None:
        """Move to the start of the given row, or else of the next one."""
        self.row = self.row + 1 if row is None else row
        self.column = 0

    def put(self, value: Any, down: int = 1, across: int = 1) -> None:
        """Add a cell that spans `down` rows and `across` columns. Refuse a table past a limit."""
        row = self.row = max(self.row, 0)  # a cell may come before any row has begun

        # Step over the columns that cells of earlier rows reach down into.
        above = self._last_merge_by_column.get(self.column)
        while above and above.top < row <= above.bottom:
            self.column = above.right + 1
            above = self._last_merge_by_column.get(self.column)

        column = self.column
        self.column += across
        self.width = max(self.width, self.column)
        if not within_size_limits(row + 1, self.width):
            raise size_refusal(self.label, row + 1, self.width)
        if down * across > 1:
            merge = Merge(row, column, row + down - 1, column + across - 1)
            self.merges.append(merge)
            self._last_merge_by_column[column] = merge
        self.rows.extend([] for _ in range(row + 1 - len(self.rows)))
        if value != "":
            self.rows[row] += [""] * (column + 1 - len(self.rows[row]))
            self.rows[row][column] = value

    def extend(self, other: "TableBuilder") -> None:
        """Add the rows of another table below those of this one."""
        shift = len(self.rows)
        for merge in other.merges:
            self.merges.append(merge._replace(top=merge.top + shift, bottom=merge.bottom + shift))
        self.rows += other.rows

    def sheet(self, path: Path, name: str, label: str) -> Sheet:
        """Return the finished table as a sheet of the file at `path`."""
        grid = Grid(padded(self.label, self.rows).rows, merges=self.merges)
        return Sheet(
            path,
            name,
            label,
            separator=None,
            height=lambda: len(grid.rows),
            head=lambda: grid,
            grid=lambda: grid,
        )


def whole_number(text: str | None, default: int) -> int:
    """Return the number in a tag's attribute, or the default if it is missing or no number."""
    return int(text) if text and re.fullmatch(r"[0-9]{1,9}", text) else default


def parse(text: Text, parser: HTMLParser, row_tag: str, cell_tags: tuple[str, ...]) -> None:
    """Feed the whole file to the parser. Raise `InputError` if it is too large or is damaged.

    `row_tag` and `cell_tags`, such as "tr" and "td", are counted first, to check the size.
    """
    check_size(text, MOST_BYTES)
    _check_tag_counts(text, row_tag, cell_tags)
    for chunk in text.chunks():
        try:
            parser.feed(chunk)
        except AssertionError:  # how the parser meets a declaration that makes no sense
            raise damaged(text.file.path) from None
        if len(parser.rawdata) > 2 * CHUNK:  # a tag that never ends
            raise damaged(text.file.path)


def _check_tag_counts(text: Text, row_tag: str, cell_tags: tuple[str, ...]) -> None:
    """Refuse a file with too many rows or cells, in a hundredth of the time that parsing takes."""
    name = text.file.path.name
    rows = cells = 0
    held_back = ""
    for chunk in text.chunks():
        markup = (held_back + chunk).lower().replace("<ss:", "<")
        # A tag that starts near the end may run on into the next chunk, so it is counted there.
        cut = markup.rfind("<", -_LONGEST_TAG)
        if cut > 0:
            markup, held_back = markup[:cut], markup[cut:]
        else:
            held_back = ""
        rows += markup.count(f"<{row_tag}")
        cells += sum(markup.count(f"<{tag}") for tag in cell_tags)
        if rows + held_back.count(f"<{row_tag}") > MAX_ROWS + 1:  # the header is not counted
            raise too_many_rows(name)
        if cells > MAX_CELLS:
            height = max(rows, 1)
            raise size_refusal(name, height, cells // height + 1)


def check_size(text: Text, most_bytes: int) -> None:
    """Raise `InputError` if the file has more than `most_bytes`."""
    if text.file.size > most_bytes:
        raise refusal(
            f"{text.file.path} is past the limit of {most_bytes // 10**6} MB for its kind of web "
            "page or XML; export it as CSV.",
            "Limit",
        )
