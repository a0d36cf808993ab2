"""Shorthand for tests that type a few columns into a sheet, with no file behind it."""

from datetime import date
from pathlib import Path

import numpy as np

from fleet.ingest.files.grid import Grid, Sheet
from fleet.ingest.layout.header_search import sheet_header
from fleet.ingest.layout.headers import LocatedTable
from fleet.ingest.layout.table import Table
from fleet.ingest.log import Log
from tests.fleet.ingest.values.one_table import NO_OPTIONS


def typed(spec, columns, options=NO_OPTIONS, separator=None, file="fleet.xlsx"):
    """Return a table with these columns from A on, and its values still unread.

    A column is a list of cells, or one value for every row. A column that names the rows, such as
    Car, is added last if there is none, so that no row is blank.
    """
    columns = dict(columns)
    columns.setdefault(spec[spec.label].name, "X 1")
    height = max((len(cells) for cells in columns.values() if isinstance(cells, list)), default=1)
    filled = [cells if isinstance(cells, list) else [cells] * height for cells in columns.values()]
    grid = Grid([list(columns), *map(list, zip(*filled, strict=True))])
    sheet = Sheet(
        Path(file), spec.name, spec.name, separator, lambda: height + 1, lambda: grid, lambda: grid
    )
    return Table(LocatedTable(sheet, sheet_header(sheet, spec, options)), Log())


def told(table):
    """Return what the user was told of a table, as lines such as `A2 error: Car is blank.`"""
    return [f"{found.cell} {found.level}: {found.message}" for found in table.log.findings]


def alerts(table):
    """Return the words that are to stand beside the answer."""
    return [found.alert for found in table.log.findings if found.alert]


def figures(numbers):
    """Return an array as a list, with None for NaN and without float noise."""
    return [None if np.isnan(number) else round(number, 9) for number in numbers.tolist()]


def iso_dates(ordinals):
    """Return ordinals as text such as `2024-01-31`, with None for NaN."""
    return [day and date.fromordinal(int(day)).isoformat() for day in figures(ordinals)]
