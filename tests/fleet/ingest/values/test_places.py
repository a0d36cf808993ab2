"""The two ends of each row's lane, and the columns that give their states."""

import pytest

from fleet.ingest.schema import DETAIL, FLEET_LIST
from fleet.ingest.values.places import read_places
from tests.fleet.ingest.values.one_sheet import told, typed

BLANK = "is blank. Fill it in, or delete the row."


@pytest.mark.parametrize(
    ("required", "cells"), [(True, ["A3", "A5", "B4", "B5"]), (False, ["A3", "B4"])]
)
def test_one_end_needs_the_other_even_where_a_row_may_have_no_lane(required, cells):
    table = typed(FLEET_LIST, {"Origin": ["A", "", "A", ""], "Destination": ["B", "B", "", ""]})
    read_places(table, required)
    names = {"A": "Origin", "B": "Destination"}
    assert told(table) == [f"{cell} error: {names[cell[0]]} {BLANK}" for cell in cells]


def test_a_lane_in_one_column_must_name_two_places():
    table = typed(DETAIL, {"Lane": ["GIMLI - RELAY", "", "GIMLI"]})
    places = read_places(table, required=True)
    assert (places["origin"][0], places["destination"][0]) == ("GIMLI", "RELAY")
    assert told(table) == [
        f"A3 error: Lane {BLANK}",
        'A4 error: Lane "GIMLI" does not name two places. '
        'Write it as "GIMLI - RELAY", with spaces around the dash.',
    ]


@pytest.mark.parametrize(
    ("headers", "states"),
    [
        ("Origin Destination St1 St2", ("KY", "TN")),
        ("Origin St1 Destination St2", ("KY", "TN")),
        ("Destination St1 Origin St2", ("TN", "KY")),
        ("Origin Destination St1 Miles St2", ("", "KY")),
    ],
)
def test_a_state_goes_with_the_place_on_its_left_unless_two_are_side_by_side(headers, states):
    row = {"Origin": "A", "Destination": "B", "St1": "KY", "St2": "TN", "Miles": 300}
    table = typed(DETAIL, {header: row[header] for header in headers.split()})
    places = read_places(table, required=True)
    assert (places["origin_state"][0], places["destination_state"][0]) == states


@pytest.mark.parametrize(
    ("header", "cells", "first"),
    [
        ("Rg", ["KY", "TN", "East"], "KY"),
        ("Rg", ["KY", "East"], ""),
        ("Rg", ["XY", "XZ"], ""),
        ("State", ["XY", "XZ"], "XY"),
        ("State", ["Open", "Closed"], ""),
    ],
)
def test_a_column_gives_states_only_if_over_half_of_its_values_could_be(header, cells, first):
    table = typed(DETAIL, {"Origin": "A", "Destination": "B", header: cells})
    assert read_places(table, required=True)["destination_state"][0] == first
