"""Sheets in memory, to test the layout's rules without writing a file."""

from dataclasses import replace
from pathlib import Path

import pytest

from fleet.ingest.files.grid import Grid, Merge, Sheet, padded
from fleet.ingest.layout.extra_rows import remove_extra_rows
from fleet.ingest.layout.filters import RowFilters
from fleet.ingest.layout.header_search import find_header
from fleet.ingest.layout.headers import LocatedTable
from fleet.ingest.layout.table import Table
from fleet.ingest.log import Log
from fleet.ingest.options import ReadOptions
from fleet.ingest.schema import DETAIL

SHIPMENTS = "Car|Origin|Destination|Volume"


def sheet(*lines, name="Sheet1", merges=(), path="book.xlsx", **grid_options):
    """Return a sheet with a row for each line. `|` parts the cells, and digits are a number.

    A line may also be a list of cells. With `top=2, left=1` the first cell is B3.
    """
    rows = [line if isinstance(line, list) else _typed_cells(line) for line in lines]
    width = max(map(len, rows), default=0)
    full_rows = [row + [""] * (width - len(row)) for row in rows]
    grid = Grid(full_rows, merges=[Merge(*merge) for merge in merges], **grid_options)
    return Sheet(Path(path), name, name, None, lambda: len(rows), lambda: grid, lambda: grid)


def _typed_cells(line):
    return [float(cell) if cell.isdigit() else cell for cell in line.split("|")]


def text_file(*lines, name="Sheet1"):
    """Return a sheet as a text file gives it: all text, and with each line's count of cells."""
    grid = padded(name, [line.split("|") for line in lines])
    path = Path(f"{name}.csv")
    return Sheet(path, name, name, "|", lambda: len(lines), lambda: grid, lambda: grid)


def too_big_to_load():
    pytest.fail("The whole sheet was loaded.")


def with_height(made, rows):
    """Return the sheet, claiming that many rows."""
    return replace(made, height=lambda: rows)


def located(*lines, spec=DETAIL, chosen=None, kind=sheet, **sheet_options):
    made = kind(*lines, **sheet_options)
    return LocatedTable(made, find_header(made.head(), spec, chosen or {}))


def table(*lines, **options):
    return Table(located(*lines, **options), Log())


def cleaned(*lines, fill=False, known_names=(), **options):
    """Return the table after its extra rows are removed."""
    made = table(*lines, **options)
    remove_extra_rows(made, set(known_names), fill, RowFilters([made], ReadOptions(), made.log))
    return made


def column(table, key):
    return [table[key][position] for position in range(len(table))]


def headers_read(header):
    return {key: header[key].header for key in header.candidates}


def messages(log):
    return [finding.message for finding in log.findings]


def at_cells(log):
    """Return each finding's cell and message."""
    return [(finding.cell, finding.message) for finding in log.findings]
