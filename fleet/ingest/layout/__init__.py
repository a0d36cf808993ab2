"""Works out which sheet, header row, columns and rows of the user's files make up each table.

This is the second stage of reading. `fleet.ingest.files` has turned the files into grids of
cells, and `fleet.ingest.values` will parse the values in the `Table` objects that are made here.

A *table* is one kind of input, such as Detail (the shipments) or Cost Per Car (the leases). A
*field* is one of a table's columns as `fleet.ingest.schema` declares it, and its *key* is its name
in snake case, such as `ship_date`. A *record* is a row of data, as against a title or a total.

The loader calls `settings.read_settings`, then `recognition.recognise`, builds a `table.Table`
from each result, and cleans each with `extra_rows.remove_extra_rows` and `filters.RowFilters`.
"""
