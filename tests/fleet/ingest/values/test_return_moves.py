"""When the row for a car's way home adds its days to the load before it."""

import pytest

from fleet.ingest.options import ReadOptions
from fleet.ingest.schema import DETAIL
from fleet.ingest.values.dates import read_dates
from fleet.ingest.values.leg_days import read_days
from fleet.ingest.values.return_moves import with_empty_moves
from fleet.ingest.values.status import skip_empty_moves
from tests.fleet.ingest.values.one_sheet import alerts, figures, told, typed
from tests.fleet.ingest.values.one_table import NO_OPTIONS

OUT_AND_BACK = {"Litres": [90_000, 0]}
ADDED = "is for one way, so the empty moves' days were added to"


def completed(columns, options=NO_OPTIONS):
    """Return the days of the loads by field, and their table."""
    table = typed(DETAIL, columns, options)
    skip_empty_moves(table)
    shipped = read_dates(table, "ship_date", None)
    days = with_empty_moves(table, read_days(table, options), shipped, options)
    return {key: figures(values) for key, values in days.items()}, table


@pytest.mark.parametrize(
    ("on_load", "on_move", "kept", "alert_count"),
    [("", 1, 1, 1), (0, 1, 1, 1), (1, 6, 1, 0), ("", 0, None, 0)],
)
def test_a_leg_is_taken_from_the_empty_move_only_if_no_load_has_it(
    on_load, on_move, kept, alert_count
):
    columns = {"Loaded Transit": [1, ""], "Empty Transit": [on_load, on_move]}
    days, table = completed(columns | OUT_AND_BACK)
    assert (days["loaded_transit"], days["empty_transit"]) == ([1], [kept])
    assert len(alerts(table)) == alert_count


def test_a_load_takes_the_next_empty_move_of_its_own_car():
    days, table = completed(
        {
            "Car": ["X 1", "X 2", "X 3", "X 2", "X 1"],
            "Litres": [90_000, 90_000, 90_000, 0, 0],
            "Empty Transit": ["", "", "", 6, 8],
        }
    )
    assert days["empty_transit"] == [8, 6, None]
    assert alerts(table) == [f'"Empty Transit" {ADDED} 2 loads (--skip "Litres=0" undoes that)']


@pytest.mark.parametrize(
    ("left_empty", "out", "back", "cycle"),
    [
        ("2024-01-21", 25, 9, 34),
        ("2024-01-21", 26, 9, 26),
        ("2024-01-21", 20, 20, 40),
        ("2024-01-02", 26, 9, 26),
    ],
)
def test_a_cycle_is_one_way_if_within_a_quarter_of_the_days_until_the_empty_move(
    left_empty, out, back, cycle
):
    columns = {"Ship Date": ["2024-01-01", left_empty], "Cycle Time": [out, back]}
    days, _ = completed(columns | OUT_AND_BACK)
    assert days["cycle_time"] == [cycle]


@pytest.mark.parametrize(
    ("out", "back", "cycle", "alert_count"), [(12, 9, 21, 1), (0.25, 0.5, 0.75, 1), (21, 21, 21, 0)]
)
def test_with_no_dates_only_equal_days_on_both_rows_are_a_round_trip(out, back, cycle, alert_count):
    days, table = completed({"Cycle Time": [out, back]} | OUT_AND_BACK)
    assert days["cycle_time"] == [cycle]
    assert len(alerts(table)) == alert_count


@pytest.mark.parametrize(
    ("litres", "given", "cycles"),
    [([9, 0, 9], [1, 3, 1], [1, 1]), ([9, 0, 9, 0, 9], [1, 3, 1, 4, 1], [4, 5, None])],
)
def test_cycles_are_one_way_only_if_over_half_of_the_loads_have_an_empty_move(
    litres, given, cycles
):
    days, _ = completed({"Litres": litres, "Cycle Time": given})
    assert days["cycle_time"] == cycles


BY_STATUS = {"Cycle Time": [12, 9, 12, 8], "L/E": ["L", "E", "L", "Empty"], "Litres": 90_000}


def test_the_warning_says_how_to_undo_or_confirm_the_added_days():
    _, table = completed(BY_STATUS)
    assert told(table)[-1] == (
        f'A1 warning: "Cycle Time" {ADDED} 2 loads (--skip "L/E=E" undoes that). '
        'To confirm it: --column "detail.cycle-time=Cycle Time".'
    )


def test_added_days_are_only_a_note_once_the_user_has_confirmed_them():
    _, table = completed(BY_STATUS, ReadOptions(column={"detail.cycle-time": "Cycle Time"}))
    assert told(table)[-1] == f'A1 note: "Cycle Time" {ADDED} 2 loads.'


def test_the_warning_names_the_column_that_gained_days():
    """Cycle Time is a round trip already, on both rows."""
    _, table = completed({"Cycle Time": [21, 21], "Empty Transit": ["", 6]} | OUT_AND_BACK)
    assert alerts(table) == [f'"Empty Transit" {ADDED} 1 load (--skip "Litres=0" undoes that)']


def test_a_load_does_not_take_the_empty_move_of_another_car():
    days, _ = completed({"Car": ["X 1", "X 2"], "Empty Transit": ["", 6]} | OUT_AND_BACK)
    assert days["empty_transit"] == [None]


@pytest.mark.parametrize(
    ("given", "kept"), [(["", 6, "", ""], [6, None]), ([5, 6, "", 7], [5, None])]
)
def test_one_row_with_a_leg_is_enough_to_show_which_rows_record_it(given, kept):
    days, _ = completed({"Litres": [9, 0, 9, 0], "Empty Transit": given})
    assert days["empty_transit"] == kept


@pytest.mark.parametrize(
    ("given", "cycles"), [([10, 10, 12, 9], [20, 21]), ([10, 0, 12, 0, 11, 9], [10, 12, 11])]
)
def test_one_odd_pair_does_not_decide_whether_cycles_are_one_way(given, cycles):
    days, _ = completed({"Litres": [9, 0] * len(cycles), "Cycle Time": given})
    assert days["cycle_time"] == cycles


@pytest.mark.parametrize("third_left_empty", ["2024-01-02", "2024-01-01"])
def test_one_odd_date_does_not_decide_whether_cycles_are_one_way(third_left_empty):
    dates = ["2024-01-01", "2024-01-21"] * 2 + ["2024-01-01", third_left_empty]
    cars = ["X 1", "X 1", "X 2", "X 2", "X 3", "X 3"]
    days, _ = completed({"Car": cars, "Ship Date": dates, "Litres": [9, 0] * 3, "Cycle Time": 20})
    assert days["cycle_time"] == [40, 40, 40]
