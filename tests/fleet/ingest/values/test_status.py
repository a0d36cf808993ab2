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
