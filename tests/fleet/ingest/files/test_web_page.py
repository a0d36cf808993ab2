"""How the tables and the other text of a web page become sheets."""

from contextlib import ExitStack

import pytest

from fleet.ingest.files.formats import open_file
from tests.fleet.ingest.files.opening import (
    in_memory,
    lower_limits,
    refusal_of,
    text_sheet,
    text_sheets,
)
from tests.fleet.ingest.writers import html_table

HEADER, OTHER_HEADER = ["Car", "Lane"], ["Car", "Capacity"]
TITLE, RECORD = ["a title"], ["X 1", "1"]


def page_of(*tables):
    return "".join(map(html_table, tables))


def heights(*tables):
    """Return the height of each sheet but the last, which has the text outside the tables."""
    return [sheet.height() for sheet in text_sheets(page_of(*tables))[:-1]]


def filled(rows, columns):
    return [["x"] * columns] * rows


def test_the_table_with_most_cells_takes_the_files_name_and_the_others_are_numbered():
    sheets = text_sheets(page_of(filled(4, 2), filled(3, 4), filled(2, 5)), "loads.xls")
    assert [(sheet.name, sheet.height()) for sheet in sheets] == [
        ("loads", 3),
        ("Table 2", 2),
        ("Table 3", 4),
        ("Table 4", 0),
    ]


def test_a_span_of_nothing_is_a_span_of_one():
    grid = text_sheet("<table><tr><td rowspan=0 colspan=0>a<td>b<tr><td>c<td>d</table>").grid()
    assert (grid.rows, grid.merges) == ([["a", "b"], ["c", "d"]], [])


def test_text_after_a_closed_cell_is_kept_apart_up_to_500_characters():
    table, prose = text_sheets(f"<table><tr><td>a</td>{'x' * 501}<td>b</table>")
    assert (table.grid().rows, prose.grid().rows) == ([["a", "b"]], [["x" * 500]])


@pytest.mark.parametrize(("titles", "expected"), [(4, [6, 2]), (5, [2 + 7])])
def test_another_header_in_its_first_five_rows_makes_a_table_a_new_one(titles, expected):
    assert heights([HEADER, RECORD], [*[TITLE] * titles, OTHER_HEADER, RECORD]) == expected


@pytest.mark.parametrize(("titles", "expected"), [(49, [51 + 2]), (50, [52, 2])])
def test_a_table_continues_one_that_has_its_header_in_the_first_50_rows(titles, expected):
    assert heights([*[TITLE] * titles, HEADER, RECORD], [HEADER, RECORD]) == expected


def test_the_cells_of_all_the_tables_count_toward_one_limit(monkeypatch):
    page = page_of([["a", "b", "c", "d"], ["e"], ["f"]], filled(2, 6))  # each spreads over 12 cells
    lower_limits(monkeypatch, cells=24)
    assert len(text_sheets(page)) == 3
    lower_limits(monkeypatch, cells=23)
    assert "past the limit of 23 cells" in refusal_of(text_sheet, page)


def test_a_web_archive_may_have_100_mb():
    file = in_memory(f"MIME-Version: 1.0\nContent-Type: text/html\n\n{page_of([HEADER])}", "a.mht")
    table, _ = open_file(file._replace(size=100_000_000), ExitStack())
    assert table.grid().rows == [HEADER]
    message = refusal_of(open_file, file._replace(size=100_000_001), ExitStack())
    assert message.startswith("a.mht is past the limit of 100 MB")


@pytest.mark.parametrize("stray", ["<tr>", "<td>", "</td>", "</table>"])
def test_a_stray_tag_after_a_table_does_no_harm(stray):
    assert text_sheet(page_of([HEADER, RECORD]) + stray).height() == 2
