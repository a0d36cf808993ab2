"""Text files: the guess of their separator, their size, and quotes that are never closed."""

import pytest

from tests.fleet.ingest.files.opening import lower_limits, refusal_of, text_sheet

HEADER, ROW = "Car,Lane,Litres\n", "X 1,A - B,90000\n"
PRINTED_HEADER, PRINTED_ROW = "Car  Lane   Litres\n", "X 1  A - B  90000\n"


@pytest.mark.parametrize(
    ("text", "separator"),
    [
        ("a,b,c,d;x\n1;2\n3;4\n5;6\n", ";"),  # four semicolons against three commas
        ("Some, title\na;b;1,5\nc;d;2,5\ne;f;3,5\n", ";"),  # six against four
        ("a;b;c;d,x\n1,2\n3,4\n5,6\n", ","),
        ("Car;Lane\n1,2,3,4\n5,6,7,8\n", ";"),  # known headers count first
        (PRINTED_HEADER + PRINTED_ROW, " "),
    ],
)
def test_the_separator_is_the_one_with_most_uses_in_rows_of_one_width(text, separator):
    assert text_sheet(text).separator == separator


def test_the_first_200_columns_show_whether_an_oddly_named_file_is_a_table():
    assert text_sheet("," * 198 + "Car,Lane\n", "a.dat").separator == ","
    assert "is not a spreadsheet" in refusal_of(text_sheet, "," * 199 + "Car,Lane\n", "a.dat")


def test_spaces_after_a_separator_are_dropped_unless_the_separator_is_a_space():
    assert text_sheet('Car, Lane\nX 1, "A, B"\n').grid().rows[1] == ["X 1", "A, B"]
    assert text_sheet("sep= \nCar Lane Litres\nX1  900\n").grid().rows[2] == ["X1", "", "900"]


@pytest.mark.parametrize(("rows", "in_head"), [(3, 3), (1000, 1000), (1500, 1000)])
def test_the_head_is_the_first_line_and_up_to_a_thousand_more(rows, in_head):
    sheet = text_sheet(HEADER + ROW * rows)
    assert sheet.height() == 1 + rows
    assert len(sheet.head().rows) == 1 + in_head


def test_a_column_is_read_quickly_from_3000_lines_on():
    ((codes, distinct),) = text_sheet(HEADER + ROW * 2999).columns(1, {2: False})
    assert (len(codes), distinct) == (2999, ["90000"])
    assert text_sheet(HEADER + ROW * 2998).columns(1, {2: False}) is None


@pytest.mark.parametrize(
    "text",
    [PRINTED_HEADER + PRINTED_ROW * 3000, HEADER + ROW * 3000 + 'X 2,"A\nB",1\n'],
    ids=["fixed widths", "a cell of two lines"],
)
def test_a_column_is_not_read_quickly_where_that_could_go_wrong(text):
    assert text_sheet(text).columns(1, {0: False}) is None


@pytest.mark.parametrize(
    ("text", "limit", "most", "words"),
    [
        (HEADER + ROW * 4, "rows", 4, "a.csv is past the limit of 3 rows in a table"),
        (HEADER + ROW * 4, "cells", 15, "a.csv reaches C5, past the limit of 14 cells"),
        (PRINTED_HEADER + PRINTED_ROW * 4, "rows", 4, "a.csv is past the limit of 3 rows"),
        (PRINTED_HEADER + PRINTED_ROW * 4, "cells", 12, "past the limit of 11 cells"),
    ],
)
def test_a_file_may_reach_a_limit_but_not_pass_it(monkeypatch, text, limit, most, words):
    lower_limits(monkeypatch, **{limit: most})
    assert text_sheet(text).height() == 5
    lower_limits(monkeypatch, **{limit: most - 1})
    assert words in refusal_of(text_sheet(text).height)


def test_blank_lines_and_quoted_commas_do_not_count_toward_a_limit(monkeypatch):
    lower_limits(monkeypatch, rows=2, cells=9)
    assert text_sheet(HEADER + "\n\n" + 'X 1,"A, B, C",1\n' * 2).height() == 3


def test_only_a_line_that_fills_a_whole_piece_of_the_file_is_too_long(monkeypatch):
    for module in ("text", "delimited"):
        monkeypatch.setattr(f"fleet.ingest.files.{module}.CHUNK", 30)
    assert text_sheet(HEADER + ROW * 5).height() == 6
    assert text_sheet("Car,Lane").height() == 1
    assert refusal_of(text_sheet(HEADER + "x" * 60).height) == (
        "a.csv has a line past the limit of 30 characters; export it again."
    )


@pytest.mark.parametrize(
    ("columns", "remark", "swallowed"),
    [
        (4, "a,b\nc,d", "a,b\nc,d,e"),
        (4, "a,b\rc,d", "a,b\rc,d,e"),
        (2, "a,b\nc", "a,b\nc,d"),  # one comma is never enough
    ],
)
def test_a_cell_of_several_lines_may_not_hold_a_whole_rows_commas(columns, remark, swallowed):
    start = "x," * (columns - 1)
    rows_above = f'{start}x\n{start}"many, many, many, many commas"\n'
    assert text_sheet(f'{rows_above}{start}"{remark}"\n').grid().rows[2][-1] == remark
    assert refusal_of(text_sheet(f'{rows_above}{start}"{swallowed}"\n').grid) == (
        'a.csv has a quote (") in row 3 that is never closed; remove or close it.'
    )


def test_a_stray_quote_at_the_top_of_a_long_file_is_refused_in_a_sentence():
    sheet = text_sheet(HEADER + '"' + ROW * 10_000)
    assert 'a.csv has a quote (") before line' in refusal_of(sheet.grid)
