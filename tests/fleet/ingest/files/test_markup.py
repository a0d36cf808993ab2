"""The limits on web pages and on Excel 2003's XML."""

from html.parser import HTMLParser

import pytest

from fleet.ingest.files.markup import TableBuilder, parse
from fleet.ingest.files.text import Text
from tests.fleet.ingest.files.opening import in_memory, lower_limits, refusal_of

ROW = "<TR><td>a<td>b<th>c"


def parsed(file):
    """Return the number of characters that were fed to a parser which builds no table."""
    parser = HTMLParser()
    parse(Text(file), parser, "tr", ("td", "th"))
    _, position = parser.getpos()
    return position + len(parser.rawdata)


@pytest.fixture(params=[9, 10, 11, 1000])
def in_pieces(request, monkeypatch):
    """Read files in pieces of several lengths, so that some tags are cut in two."""
    monkeypatch.setattr("fleet.ingest.files.text.CHUNK", request.param)


def test_a_table_is_as_wide_as_its_widest_row_and_refused_once_past_the_limit(monkeypatch):
    lower_limits(monkeypatch, cells=6)
    table = TableBuilder("a.htm")
    table.put("title", across=3)
    table.next_row()
    table.put("a")
    assert (table.rows, table.width) == ([["title"], ["a"]], 3)
    table.next_row()
    assert "a.htm reaches C3, past the limit of 6 cells" in refusal_of(table.put, "b")


def test_a_page_may_have_500_mb():
    file = in_memory(ROW, "a.htm")
    assert parsed(file._replace(size=500_000_000)) == len(ROW)
    assert refusal_of(parsed, file._replace(size=500_000_001)) == (
        "a.htm is past the limit of 500 MB for its kind of web page or XML; export it as CSV."
    )


@pytest.mark.usefixtures("in_pieces")
def test_the_rows_under_the_header_are_counted_before_parsing(monkeypatch):
    lower_limits(monkeypatch, rows=9)
    assert parsed(in_memory(ROW * 10)) == len(ROW * 10)
    assert "past the limit of 9 rows" in refusal_of(parsed, in_memory(ROW * 10 + "<tr>"))


@pytest.mark.usefixtures("in_pieces")
def test_the_cells_are_counted_before_parsing(monkeypatch):
    lower_limits(monkeypatch, cells=30)
    page = f"{ROW * 10}</table>"
    assert parsed(in_memory(page)) == len(page)
    message = refusal_of(parsed, in_memory(f"{ROW * 10}<td>d</table>"))
    assert "reaches D10, past the limit of 30 cells" in message


def test_cells_with_no_row_tag_count_as_one_row(monkeypatch):
    lower_limits(monkeypatch, cells=3)
    assert "1, past the limit of 3 cells" in refusal_of(parsed, in_memory("<td>" * 4 + "</table>"))


def test_a_tag_that_stays_open_for_over_two_pieces_shows_damage(monkeypatch):
    monkeypatch.setattr("fleet.ingest.files.markup.CHUNK", 20)
    assert parsed(in_memory("<td ".ljust(40, "x"))) == 40
    assert "is damaged" in refusal_of(parsed, in_memory("<td ".ljust(41, "x")))
