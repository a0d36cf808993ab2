"""A column's values are gathered from the cells that merging has tied to it."""

from datetime import date, time

import pytest

from fleet.ingest.layout.headers import Header
from fleet.ingest.layout.merged import column_values
from fleet.ingest.schema import DETAIL
from tests.fleet.ingest.layout.sheets import sheet


def values(lines, merges, index, header_rows=(0, 0)):
    """Return the values of one column. A merge is its top, left, bottom and right."""
    grid = sheet(*lines, merges=merges).grid()
    first, last = header_rows
    header = Header(DETAIL, first, last, tuple(grid.rows[first]), {})
    return column_values(grid, header, index)


@pytest.mark.parametrize(
    ("cells", "value"),
    [
        (["ABCX", 12.0], "ABCX 12"),
        (["", 12.5], 12.5),
        ([1.5, 250.0], "1.5 / 250"),
        ([date(2025, 1, 2), time(8)], date(2025, 1, 2)),
        (["", ""], ""),
    ],
)
def test_the_cells_under_a_merged_header_make_one_value(cells, value):
    assert values(["Header|", cells], [(0, 0, 0, 1)], 0) == [value]


def test_a_merged_header_takes_in_no_column_beside_it():
    assert values(["|Volume||", "left|25|gal|right"], [(0, 1, 0, 2)], 1) == ["25 gal"]


def test_cells_merged_in_a_title_or_a_record_do_not_widen_the_header():
    lines = ["Report", "Volume|", "25|late", "30"]
    assert values(lines, [(0, 0, 0, 1), (3, 0, 3, 1)], 0, header_rows=(1, 1)) == [25, 30]


@pytest.mark.parametrize(("second_line", "value"), [("|", "25 gal"), ("Net|", 25)])
def test_a_column_with_a_second_line_of_its_own_is_read_alone(second_line, value):
    lines = ["Volume|", second_line, "25|gal"]
    assert values(lines, [(0, 0, 0, 1)], 0, header_rows=(0, 1)) == [value]


@pytest.mark.parametrize(
    ("header", "merge", "cars"),
    [
        ("|Car", (1, 0, 1, 1), ["ABCX 1", "ABCX 2"]),
        ("Note|Car", (1, 0, 1, 1), ["", "ABCX 2"]),
        ("|Car", (1, 0, 2, 0), ["", "ABCX 2"]),
    ],
)
def test_a_merged_value_may_reach_in_from_a_column_with_no_header(header, merge, cars):
    assert values([header, "ABCX 1|", "|ABCX 2"], [merge], 1) == cars
