"""Finds the row, or the two rows, of a sheet that best serve as a table's header.

Each of the first rows is tried, alone and with the row below. `header_fields` matches its texts to
the table's fields, and the best score wins. A *spelling* is one way to read a column's header, such
as `Ship Date` or `Date Ship` for one of two lines. A *heading* is a row of a grouped report, such
as `Origin: PLANT`, that gives a field's value for the rows below.

`header[key]` is the best match of a column to a field, such as `volume`, and
`header.candidates[key]` lists them all. A match is *inferred* unless the user chose it or the
header is the field's own name. It has a *known name* unless it rests only on fitting words, and on
no listed synonym.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

from fleet.ingest.event_codes import load_status_in
from fleet.ingest.files.grid import HEAD_ROWS, Grid, Sheet
from fleet.ingest.layout.cells import as_text
from fleet.ingest.layout.fitting import are_of_kind, are_plausible
from fleet.ingest.layout.header_fields import HeaderSpellings, match_fields
from fleet.ingest.layout.headers import (
    OWN_NAME,
    PLACE_KEYS,
    Completeness,
    Header,
    Match,
    values_under,
)
from fleet.ingest.layout.headings import heading_in
from fleet.ingest.names import squeeze, tidy
from fleet.ingest.options import ReadOptions
from fleet.ingest.schema import LEASE_OFFERS, Field, TableSpec
from fleet.ingest.vocabulary import fields_named

_TABLE_AND_FIELD = re.compile(r"[^\[\]]*\[(.+)\]")  # `Shipments[Car]`, as Power BI exports it
_SUM_OF = re.compile(
    r"^(?:sum of|average of|somme de|moyenne de|suma de|promedio de) ", re.IGNORECASE
)
# A digit that a record would have. Those of a unit, as in `m3` or `000 gal`, do not match.
_FIGURE = re.compile(r"(?<![mM])[1-9]|(?<!0)00?(?!0)")
_FEWEST_COLUMNS_WITH_HEADINGS = 2  # one matched column may be chance, and is no table to complete

# Tie-breaks between a header of one line and of two; higher wins. A second line that has text under
# Car or Origin may be the first record, so one line is safer. With none there, it can be no record.
_TWO_LINES_WITH_LABELS, _ONE_LINE, _TWO_LINES_WITHOUT_LABELS = -1, 0, 1


class _HeaderScore(NamedTuple):
    """How good a header is. Higher is better, compared in this order."""

    completeness: Completeness
    fields_with_units: int
    tie_break: int  # one of the three above or, if no field matches, the number of filled cells


def sheet_header(sheet: Sheet, spec: TableSpec, options: ReadOptions) -> Header | None:
    """Return a sheet's best header for a table, heeding `--column`, or None if it is empty."""
    return find_header(sheet.head(), spec, options.headers_for(spec))


def find_header(grid: Grid, spec: TableSpec, chosen: Mapping[str, str]) -> Header | None:
    """Return the best header among a grid's first rows, or None if the grid is empty.

    The header may lack required fields. `chosen` is what `--column` says, by field key: a header,
    or an empty text to leave the field unread.
    """
    best: Header | None = None
    filled_rows = (row for row, cells in enumerate(grid.rows) if cells.count("") < len(cells))
    for row in islice(filled_rows, HEAD_ROWS):
        if best and heading_in(grid.rows[row], spec):
            continue
        for header in _headers_starting_at(grid, row, spec, chosen):
            if best is None or _score(header, grid) > _score(best, grid):
                best = header
        # A row below a complete header is data. A header further down must not win, or the rows
        # above it would be lost.
        if best and not best.missing and row > best.last_row and best.has_more_than_places:
            break
    if best is None:
        return None
    best = replace(best, declined=tuple(key for key, text in chosen.items() if not text))
    best = _checked_against_values(best, grid)
    return _with_fields_from_headings(best, grid)


def _headers_starting_at(
    grid: Grid, row: int, spec: TableSpec, chosen: Mapping[str, str]
) -> Iterator[Header]:
    """Yield a row as a header of one line, and then of two if the row below could be a second."""
    upper = [_header_text(cell) for cell in grid.rows[row]]
    spellings_by_last_row = {row: _spell_one_line(upper)}
    if _could_be_second_line(grid, row + 1, spec):
        lower = map(_header_text, grid.rows[row + 1])
        columns = zip(_spread_over_merges(upper, grid, row), lower, strict=True)
        spellings_by_last_row[row + 1] = [_spell_two_lines(top, bottom) for top, bottom in columns]
    for last_row, spellings in spellings_by_last_row.items():
        texts = tuple(column[0] if column else "" for column in spellings)
        candidates = match_fields(spellings, spec, chosen, grid.left)
        if len(candidates) == 1 and not chosen and any(map(_is_a_figure, grid.rows[row])):
            # A lone match beside figures is likelier a value in a record, such as the unit GAL.
            candidates = {key: candidates[key] for key in candidates if key in PLACE_KEYS}
        yield Header(spec, row, last_row, texts, candidates)


def _header_text(cell: Any) -> str:
    return tidy(cell) if isinstance(cell, str) else ""


def _is_a_figure(cell: Any) -> bool:
    return isinstance(cell, float | int) or (isinstance(cell, str) and cell.isdigit())


def _could_be_second_line(grid: Grid, row: int, spec: TableSpec) -> bool:
    """Tell whether a row exists, has words but no figures, and is no heading."""
    if row >= len(grid.rows):
        return False
    cells = grid.rows[row]
    only_words = all(isinstance(cell, str) and not _FIGURE.search(cell) for cell in cells)
    return only_words and any(cells) and not heading_in(cells, spec)


def _spread_over_merges(texts: list[str], grid: Grid, row: int) -> list[str]:
    """Return a row's texts, with that of each merged cell repeated in all of its columns."""
    spread = list(texts)
    for merge in grid.merges:
        if merge.top == row and 0 <= merge.left <= merge.right < len(spread):
            width = merge.right + 1 - merge.left
            spread[merge.left : merge.right + 1] = [spread[merge.left]] * width
    return spread


def _spell_one_line(texts: list[str]) -> list[HeaderSpellings]:
    """Return each column's header as it is written, and then without Power BI's additions."""
    bare_texts = _without_sum_of(_without_table_names(texts))
    return [
        tuple(dict.fromkeys((text, bare))) if text else ()
        for text, bare in zip(texts, bare_texts, strict=True)
    ]


def _without_table_names(texts: list[str]) -> list[str]:
    """Turn `Table[Field]` into `Field`, if most headers have that form.

    If only a few do, their brackets are likelier to hold units, as in `Volume [gal]`.
    """
    matches = [_TABLE_AND_FIELD.fullmatch(text) for text in texts]
    if sum(map(bool, matches)) <= sum(map(bool, texts)) / 2:
        return texts
    return [match[1] if match else text for match, text in zip(matches, texts, strict=True)]


def _without_sum_of(texts: list[str]) -> list[str]:
    """Turn `Sum of Field` into `Field`, if the rows have a Ship Date.

    Power BI writes `Sum of` even where each row is one shipment. With no date, the rows really are
    a pivot's sums.
    """
    if not any(map(_SUM_OF.match, texts)):
        return texts
    keys = (key for text in texts for key, _, _ in fields_named(text, "Detail"))
    if "ship_date" not in keys:
        return texts
    return [_SUM_OF.sub("", text) for text in texts]


def _spell_two_lines(top: str, bottom: str) -> HeaderSpellings:
    """Return the ways to read one column's header of two lines."""
    bottom = bottom.strip("-=_ ")  # a ruled line is no text
    if top and bottom:
        return f"{top} {bottom}", f"{bottom} {top}", bottom, f"{top} ({bottom})"
    if top or bottom:
        return (top or bottom,)
    return ()


def _score(header: Header, grid: Grid) -> _HeaderScore:
    units = sum(bool(header[key].unit) for key in header.candidates)
    if not header.candidates:
        tie_break = sum(map(bool, header.texts))
    elif header.last_row == header.first_row:
        tie_break = _ONE_LINE
    elif _has_labels(header, grid.rows[header.last_row]):
        tie_break = _TWO_LINES_WITH_LABELS
    else:
        tie_break = _TWO_LINES_WITHOUT_LABELS
    return _HeaderScore(header.completeness, units, tie_break)


def _has_labels(header: Header, cells: list[Any]) -> bool:
    """Tell whether a row has a letter or digit in any column that would name a record."""
    labels = [cells[index] for index in header.indexes_of("car", "origin", "lane", "type")]
    return bool(squeeze("".join(map(str, labels))))


def _checked_against_values(header: Header, grid: Grid) -> Header:
    """Return the header with its doubtful matches dropped or reordered, by the values below.

    Load Status is also marked as implied, and so needs no column, if the events' words give it.
    """
    candidates = {}
    for key, matches in header.candidates.items():
        best = matches[0]
        if key == "unit" and _units_count_cars(header, grid):
            continue
        is_sole_synonym = len(matches) == 1 and best.has_known_name
        if not best.is_inferred or is_sole_synonym:
            candidates[key] = matches
        elif fitting := _ranked_by_values(header.spec[key], matches, header, grid):
            candidates[key] = fitting
    implied = ("load_status",) if _events_say_load_status(header, grid) else ()
    return replace(header, candidates=candidates, implied=implied)


def _units_count_cars(header: Header, grid: Grid) -> bool:
    """Tell whether a column such as `Units` in Lease Offers counts cars, and names no unit."""
    if header.spec is not LEASE_OFFERS or not header["unit"].is_inferred:
        return False
    values = values_under(header, grid, header["unit"].index)
    return bool(values) and all(as_text(value).isdigit() for value in values)


def _ranked_by_values(
    field: Field, matches: Sequence[Match], header: Header, grid: Grid
) -> list[Match]:
    """Return a field's matches, with those whose values are plausible first.

    Plausible values are of the field's kind, such as dates, and of its usual size. A column that is
    known only by the words of its header is dropped unless its values are at least of that kind.
    """
    plausible, others = [], []
    for match in matches:
        values = values_under(header, grid, match.index)
        if values and are_plausible(field, values):
            plausible.append(match)
        elif match.has_known_name or are_of_kind(field, values):
            others.append(match)
    return plausible + others


def _events_say_load_status(header: Header, grid: Grid) -> bool:
    """Tell whether the words of the tracking events call some cars empty and some loaded."""
    columns = header.indexes_of("event", "event_description")
    events = {str(value) for index in columns for value in values_under(header, grid, index)}
    empty, loaded = 0, 1
    return {empty, loaded} <= set(map(load_status_in, events))


def _with_fields_from_headings(header: Header, grid: Grid) -> Header:
    """Return the header with a match added for each missing field that a heading gives.

    A report that is grouped by a field often has no column for that field.
    """
    wanted = {field.key for field in header.missing}
    if not wanted or len(header.candidates) < _FEWEST_COLUMNS_WITH_HEADINGS:
        return header
    if wanted >= {"origin", "destination"}:
        wanted.add("lane")
    wanted -= set(header.declined)
    candidates = dict(header.candidates)
    for cells in grid.rows[: header.last_row + HEAD_ROWS]:
        for key in heading_in(cells, header.spec).keys() & wanted:
            first_filled = next(index for index, cell in enumerate(cells) if cell != "")
            text = f"{header.spec[key].name}: ..."
            candidates.setdefault(key, [Match(OWN_NAME, first_filled, text, in_headings=True)])
    return replace(header, candidates=candidates)
