"""Sheets in memory, to test the layout's rules without writing a file."""

from pathlib import Path

from fleet.ingest.files.grid import Grid, Merge, Sheet
from fleet.ingest.layout.extra_rows import remove_extra_rows
from fleet.ingest.layout.filters import RowFilters
from fleet.ingest.layout.header_search import find_header
from fleet.ingest.layout.headers import LocatedTable
from fleet.ingest.layout.table import Table
from fleet.ingest.log import Log
from fleet.ingest.options import ReadOptions
from fleet.ingest.schema import DETAIL

SHIPMENTS = "Car|Origin|Destination|Volume"


def sheet(*lines, name="Sheet1", merges=(), path="book.xlsx"):
    """Return a sheet with a row for each line. `|` parts the cells, and digits are a number."""
    rows = [[float(cell) if cell.isdigit() else cell for cell in line.split("|")] for line in lines]
    width = max(map(len, rows), default=0)
    padded = [row + [""] * (width - len(row)) for row in rows]
    grid = Grid(padded, merges=[Merge(*merge) for merge in merges])
    return Sheet(Path(path), name, name, None, lambda: len(rows), lambda: grid, lambda: grid)


def located(*lines, spec=DETAIL, chosen=None, **sheet_options):
    made = sheet(*lines, **sheet_options)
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
