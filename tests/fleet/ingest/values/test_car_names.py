"""Car ids whose mark has a column of its own."""

import pytest

from fleet.ingest.schema import DETAIL, FLEET_LIST
from fleet.ingest.values.car_names import car_ids
from tests.fleet.ingest.values.one_sheet import told, typed


def test_the_mark_goes_before_an_id_that_starts_with_a_digit():
    table = typed(DETAIL, {"Car Mark": "ABCX", "Car": [1001, "7A", "DEFX 2"]})
    assert car_ids(table).tolist() == ["ABCX 1001", "ABCX 7A", "DEFX 2"]


@pytest.mark.parametrize(
    ("spec", "expected"),
    [(DETAIL, ["A3 error: Car Mark is blank. Fill it in, or delete the row."]), (FLEET_LIST, [])],
)
def test_a_bare_number_needs_its_mark_where_every_row_needs_a_car(spec, expected):
    table = typed(spec, {"Car Mark": ["ABCX", "", ""], "Car": [1, 2, "DEFX 3"]})
    assert car_ids(table).tolist() == ["ABCX 1", "2", "DEFX 3"]
    assert told(table) == expected


def test_a_bare_number_is_a_whole_id_where_there_is_no_column_of_marks():
    table = typed(DETAIL, {"Car": 1001})
    assert car_ids(table).tolist() == ["1001"]
    assert told(table) == []
