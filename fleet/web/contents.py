"""Lists the sheets and column headers of the user's files, for the page to offer as choices.

The user picks from them to say, for instance, which column holds the volume. They come from the
`Fleet` that the files were read into. But they are needed most when the files were refused, so they
can also come from a quick look at the files themselves.
"""

from collections.abc import Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import NamedTuple

from fleet.errors import InputError
from fleet.ingest.files.sources import open_sources
from fleet.model import Fleet

_HEADER_ROWS = 30  # a header is looked for in this many of a sheet's first rows


class Contents(NamedTuple):
    """The names of the sheets and the headers in a set of files, each once."""

    sheets: list[str]
    headers: list[str]


def contents_of_fleet(fleet: Fleet) -> Contents:
    """Return the sheets of a fleet's files, and the headers of its columns, used or not.

    The Settings table is left out, since it holds options and no data.
    """
    headers: list[str] = []
    for table in fleet.source.tables:
        if table.table != "Settings":
            headers += [*table.unread, *(column.header for column in table.columns)]
    return Contents(list(fleet.source.sheets), list(dict.fromkeys(headers)))


def contents_of_files(paths: Sequence[Path]) -> Contents:
    """Return the sheets and headers of files, or those found before one failed to open.

    A sheet's header is taken to be the row near its top that has the most cells with words.
    """
    sheets: list[str] = []
    headers: list[str] = []
    with suppress(InputError), ExitStack() as stack:
        for sheet in open_sources(paths, stack).sheets:
            sheets.append(sheet.name)
            rows = [_cells_with_words(row) for row in sheet.head().rows[:_HEADER_ROWS]]
            if rows:
                headers += max(rows, key=lambda cells: len(cells))
    return Contents(list(dict.fromkeys(sheets)), list(dict.fromkeys(headers)))


def _cells_with_words(row: Sequence[object]) -> list[str]:
    return [cell.strip() for cell in row if isinstance(cell, str) and any(map(str.isalpha, cell))]
