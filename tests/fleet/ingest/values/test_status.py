"""Which rows of Detail are skipped as empty moves."""

import pytest

from fleet.ingest.schema import DETAIL
from fleet.ingest.values.status import skip_empty_moves
from tests.fleet.ingest.values.one_sheet import told, typed


def test_a_volume_of_zero_is_an_empty_move_with_either_decimal_mark():
    table = typed(DETAIL, {"Volume": [0, "0.0", "0,0", 1, "1.0", "1,0"]})
    skip_empty_moves(table)
    assert told(table) == ["A2 note: Skipped 3 zero loads: rows 2, 3 and 4."]
    assert len(table) == 3


@pytest.mark.parametrize(
    ("cells", "loads"),
    [(["L", "E"], 1), (["C", "E"], 2), (["L", "R"], 2), (["C", "R", "Empty"], 1)],
)
def test_a_vague_column_marks_empty_moves_only_if_its_words_leave_no_doubt(cells, loads):
    table = typed(DETAIL, {"Move Type": cells, "Volume": 90_000})
    skip_empty_moves(table)
    assert len(table) == loads


def test_a_blank_load_status_is_a_load_and_no_fault():
    table = typed(DETAIL, {"Load Status": ["L", ""], "Volume": 90_000})
    skip_empty_moves(table)
    assert (len(table), told(table)) == (2, [])


def test_an_unread_column_that_says_empty_on_every_row_skips_none():
    table = typed(DETAIL, {"Move Type": ["Empty", "Empty"], "Volume": 90_000})
    skip_empty_moves(table)
    assert len(table) == 2


def test_a_column_with_other_values_too_is_warned_of_at_its_first_empty_move():
    table = typed(DETAIL, {"Move Type": ["Loaded", "Empty", "Transfer"], "Volume": 90_000})
    skip_empty_moves(table)
    (said,) = told(table)
    assert said.startswith('C3 warning: "Move Type" seems to mark empty moves')
    assert len(table) == 3
