"""Reads a column's values where cells are merged sideways, as report writers do to line up a page.

A merged header then covers several columns of the grid, and a value may stand in any of them.

A column's `index` and a merge's `top`, `bottom`, `left` and `right` count from 0 in the grid, and
the bounds are inclusive. A header may have two lines.
"""

from datetime import date
from operator import itemgetter
from typing import Any

from fleet.ingest.files.grid import Grid
from fleet.ingest.layout.cells import as_text
from fleet.ingest.layout.headers import Header


def column_values(grid: Grid, header: Header, index: int) -> list[Any]:
    """Return a column's raw value for each row below the header.

    If its header is merged over several columns, the cells under all of them are joined.
    """
    start = header.last_row + 1
    body = grid.rows[start:]
    columns = _columns_under_header(grid, header, index)
    if len(columns) == 1:
        values = list(map(itemgetter(index), body))
    else:
        values = [_join([row[column] for column in columns if row[column] != ""]) for row in body]
    for merge in grid.merges:
        # A merged value may start to the left of its header, in a column that has none.
        reaches_in = 0 <= merge.left < columns[0] <= merge.right and not header.texts[merge.left]
        if reaches_in and start <= merge.top < len(grid.rows) and values[merge.top - start] == "":
            values[merge.top - start] = grid.rows[merge.top][merge.left]
    return values


def _columns_under_header(grid: Grid, header: Header, index: int) -> list[int]:
    """List the columns that share a merged header with this one, itself included.

    A column that has a second line of header to itself is not shared.
    """
    last_line = grid.rows[header.last_row]
    for merge in grid.merges:
        is_in_header = merge.top <= header.last_row and merge.bottom >= header.first_row
        is_lowest_text = merge.bottom >= header.last_row or last_line[index] == ""
        is_sideways = merge.left < merge.right
        if is_in_header and is_lowest_text and is_sideways and merge.left <= index <= merge.right:
            columns = range(max(merge.left, 0), min(merge.right + 1, len(last_line)))
            return [column for column in columns if column == index or last_line[column] == ""]
    return [index]


def _join(cells: list[Any]) -> Any:
    """Return a row's filled cells as one value, such as a car's mark and number, or `25 gal`."""
    if not cells:
        return ""
    if len(cells) == 1 or isinstance(cells[0], date):
        return cells[0]
    texts = [as_text(cell).strip() for cell in cells]
    if all(text[:1].isdigit() for text in texts):
        return " / ".join(texts)  # with only a space between, two figures would read as one
    return " ".join(texts)
