"""A quick look at the sheets and headers of files that may not be readable as a fleet."""

from collections.abc import Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import NamedTuple

from fleet.errors import InputError
from fleet.ingest.files.sources import open_sources
from fleet.model import Fleet

_HEADER_ROWS = 30  # a header is looked for in so many of a sheet's first rows


class Contents(NamedTuple):
    """The names of the sheets and the headers in a set of files, each once."""

    sheets: list[str]
    headers: list[str]


def contents_of(fleet: Fleet) -> Contents:
    headers: list[str] = []
    for table in fleet.source.tables:
        if table.table != "Settings":
            headers += [*table.unread, *(column.header for column in table.columns)]
    return Contents(list(fleet.source.sheets), list(dict.fromkeys(headers)))


def look_into(paths: Sequence[Path]) -> Contents:
    """List what the files hold. A sheet's header is taken to be its row with the most words."""
    sheets: list[str] = []
    headers: list[str] = []
    with suppress(InputError), ExitStack() as stack:
        for sheet in open_sources(paths, stack).sheets:
            sheets.append(sheet.name)
            rows = [_words(row) for row in sheet.head().rows[:_HEADER_ROWS]]
            if rows:
                headers += max(rows, key=lambda words: len(words))
    return Contents(list(dict.fromkeys(sheets)), list(dict.fromkeys(headers)))


def _words(row: Sequence[object]) -> list[str]:
    return [cell.strip() for cell in row if isinstance(cell, str) and any(map(str.isalpha, cell))]
