"""Shorthand for tests that read the values of a single table."""

from contextlib import ExitStack

from fleet.ingest.files.sources import open_sources
from fleet.ingest.log import Log
from fleet.ingest.options import ReadOptions
from fleet.ingest.steps import find_tables

NO_OPTIONS = ReadOptions()


def table_of(tables, name, folder):
    """Save the tables as CSV files, and return the named one with its values still unread."""
    with ExitStack() as stack:
        sheets = open_sources([tables.csv(folder)], stack).sheets
        found = find_tables(sheets, NO_OPTIONS, Log())
    (table,) = (table for table in found if table.spec.name == name)
    return table
