"""A column keeps every row's value, and each cell is cleaned."""

import pytest

from fleet.ingest.files.grid import BrokenCell
from fleet.ingest.layout.cells import Cells, clean_cell, has_no_value


@pytest.mark.parametrize("parts", [["aba"], ["aba", "cb"], ["ab", "c", "bda"]])
def test_joined_columns_have_all_their_rows_in_order(parts):
    joined = Cells.joined([Cells.of(list(part)) for part in parts])
    assert "".join(joined.map(str)) == "".join(parts)


@pytest.mark.parametrize(
    ("cell", "is_without"), [("", True), (BrokenCell("#N/A"), True), (0.0, False), ("x", False)]
)
def test_a_blank_or_an_error_is_no_value_but_a_zero_is_one(cell, is_without):
    assert has_no_value(cell) == is_without


@pytest.mark.parametrize(("raw", "text"), [('="0123"', "0123"), ('=" 7 "', "7"), ('6"', '6"')])
def test_the_quotes_that_protect_leading_zeros_are_taken_off(raw, text):
    assert clean_cell(raw) == text
