"""Cell addresses, calendars and the limit on a used range."""

from datetime import date

import pytest

from fleet.ingest.files.grid import (
    BrokenCell,
    Survey,
    column_index,
    column_name,
    excel_calendar,
    padded,
)
from tests.fleet.ingest.files.opening import lower_limits, refusal_of


@pytest.mark.parametrize(("letters", "index"), [("A", 0), ("Z", 25), ("AA", 26), ("XFD", 16_383)])
def test_columns_are_lettered_as_in_excel(letters, index):
    assert (column_name(index), column_index(letters)) == (letters, index)


def test_only_excels_usual_calendar_has_a_29_february_1900():
    assert excel_calendar(date1904=False) == (date(1899, 12, 30).toordinal(), True)
    assert excel_calendar(date1904=True) == (date(1904, 1, 1).toordinal(), False)


def test_a_broken_cell_is_named_by_its_error_or_as_a_formula():
    assert (str(BrokenCell("#REF!")), str(BrokenCell())) == ("#REF!", "a formula")


def test_a_sheet_with_no_cells_has_no_height():
    assert Survey().height == 0


def test_a_used_range_may_have_50_million_cells():
    assert not Survey(top=0, bottom=4_999_999, right=9).too_large
    survey = Survey(top=0, bottom=4_999_999, right=10)
    assert survey.too_large
    assert "The used range of Data reaches K5000000, past" in str(survey.refusal("Data"))


def test_short_rows_are_padded_and_the_padding_counts_toward_the_limit(monkeypatch):
    lower_limits(monkeypatch, cells=6)
    grid = padded("a.csv", [["a"], ["b", "c", "d"]])
    assert (grid.rows, grid.widths) == ([["a", "", ""], ["b", "c", "d"]], [1, 3])
    assert padded("a.csv", []).rows == []
    message = refusal_of(padded, "a.csv", [["a"], ["b", "c", "d"], []])
    assert "a.csv reaches C3, past the limit of 6 cells" in message
