"""A table traces each value to its cell, and logs what is wrong there."""

from contextlib import ExitStack
from dataclasses import replace

import numpy as np
import pytest

from fleet.ingest.files.formats import on_disk, open_file
from fleet.ingest.layout.header_search import find_header
from fleet.ingest.layout.headers import LocatedTable
from fleet.ingest.layout.table import STRUCK, Table
from fleet.ingest.log import Log
from fleet.ingest.schema import COST_PER_CAR, DETAIL, EVENTS
from tests.fleet.ingest.layout.sheets import (
    SHIPMENTS,
    at_cells,
    column,
    messages,
    table,
    too_big_to_load,
)

FIRST, SECOND = np.array([True, False]), np.array([False, True])


def away_from_the_corner():
    """Return two loads under a title in B4 and a header in row 5. Row 7 is blank."""
    rows = ["ABCX 1|A|B|9|Rail", "", "ABCX 2|A|B|8|Truck|x"]
    return table("Report", f"{SHIPMENTS}|Mode", *rows, top=3, left=1)


def test_a_place_is_the_cell_that_the_user_sees():
    loads = away_from_the_corner()
    assert loads.place("volume") == ("Sheet1", "E5")
    assert loads.place("volume", 1) == ("Sheet1", "E8")
    assert loads.place_of(4) == ("Sheet1", "F5")
    assert loads.place_of(STRUCK) == ("Sheet1", "B5")


def test_the_reading_counts_the_sound_rows_and_names_the_unread_headers():
    loads = away_from_the_corner()
    assert (loads.reading().header_row, loads.reading().unread) == (5, ("Mode",))
    assert loads.reading().rows == 2
    loads.reject("car", SECOND, "Topic", str)
    assert loads.reading().rows == 1


def test_a_new_table_says_nothing_of_how_dates_and_figures_are_written():
    loads = away_from_the_corner()
    assert (loads.year_first, loads.decimal) == (False, None)


def test_an_unread_column_has_only_the_rows_that_remain():
    ((header, cells),) = away_from_the_corner().other_columns("mode|volume")
    assert (header, cells.map(str).tolist()) == ("Mode", ["Rail", "Truck"])


def test_a_field_from_headings_is_read_from_no_column():
    loads = table("Note|Car|Volume", "Lane: A - B", "late|ABCX 1|9")
    assert [loads.key_at(index) for index in range(3)] == [None, "car", "volume"]
    assert [header for header, _ in loads.other_columns(".*")] == ["Note"]


def test_a_row_is_struck_through_if_its_car_or_its_lane_is():
    loads = table("Car|Lane|Volume", *["ABCX 1|A - B|9"] * 3, struck={(1, 0), (2, 1), (3, 2)})
    assert loads.cells_at(STRUCK).map(str).tolist() == ["yes", "yes", "no"]


def test_the_note_of_skipped_rows_lists_twelve():
    loads = table(SHIPMENTS, *["ABCX 1|A|B|9"] * 15)
    loads.skip(np.ones(15, bool), "car", "Totals skipped", "total")
    note = "Skipped 15 totals: rows 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13 and 3 more."
    assert at_cells(loads.log) == [("A2", note)]


def test_skipped_rows_can_be_had_back_by_their_topic():
    loads = away_from_the_corner()
    loads.skip(SECOND, "car", "Trucks", "truck")
    assert column(loads, "car") == ["ABCX 1"]
    assert column(loads.skipped_rows("Trucks"), "car") == ["ABCX 2"]
    assert loads.skipped_rows("Totals skipped") is None


def test_an_unreadable_value_in_a_strict_field_is_an_error_in_its_row():
    loads = table(SHIPMENTS, "ABCX 1|A|B|full", "ABCX 2|A|B|9")
    loads.unreadable("volume", FIRST, "is not a number.")
    assert at_cells(loads.log) == [("D2", 'Volume "full" is not a number.')]
    assert loads.has_error.tolist() == [True, False]


@pytest.mark.parametrize(
    ("spec", "key", "name", "alert"),
    [
        (DETAIL, "freight", "Freight", ""),
        (COST_PER_CAR, "monthly_cost", "Monthly Cost", "a Monthly Cost could not be read"),
    ],
)
def test_another_unreadable_value_is_a_warning_with_an_alert_only_in_a_lease(
    spec, key, name, alert
):
    read = table(f"Car|{name}", "ABCX 1|900", "ABCX 2|ask", spec=spec)
    read.unreadable(key, SECOND, "is not a number.")
    (warning,) = read.log.findings
    assert str(warning) == f'Sheet1 B3: {name} "ask" is not a number. It was read as blank.'
    assert (warning.level, warning.alert) == ("warning", alert)


def test_an_error_cell_spoils_its_row_unless_it_is_only_the_freight():
    loads = table(f"{SHIPMENTS}|Freight", "ABCX 1|A|B|9|#N/A", "ABCX 2|A|B|#REF!|500")
    loads.reject_broken_cells()
    error = "Volume is the error #REF!. Mend the formula or type the value."
    assert at_cells(loads.log) == [("D3", error)]


@pytest.mark.parametrize(("beside", "is_warned"), [(["20", "20", ""], True), (["20", ""], False)])
def test_an_empty_column_draws_a_warning_if_most_rows_have_a_value_beside_it(beside, is_warned):
    loads = table(f"{SHIPMENTS}|Cycle Time", *(f"ABCX 1|A|B|9||{value}" for value in beside))
    warning = (
        '"Cycle Time" has no values, and the next column has values but no header. '
        "If they belong together, move the header."
    )
    assert messages(loads.log) == ([warning] if is_warned else [])


def test_a_text_file_of_events_is_read_and_cleaned_without_loading_every_cell(tmp_path):
    rows = ["ABCX  1,2025-01-02,W,L,A,Unit  train\n"] * 3100
    path = tmp_path / "events.csv"
    path.write_text("".join(["Car,Time,Event,L/E,Place,Note\n", *rows]), encoding="utf-8")
    with ExitStack() as stack:
        (feed,) = open_file(on_disk(path), stack)
        header = find_header(feed.head(), EVENTS, {})
        events = Table(LocatedTable(replace(feed, grid=too_big_to_load), header), Log())
        assert column(events, "car") == ["ABCX 1"] * 3100
        assert events.cells_at(5).map(str).tolist() == ["Unit train"] * 3100


def test_two_fields_of_a_long_feed_may_be_read_from_one_column(tmp_path):
    rows = ["ABCX 1,2025-01-02,W,L,A\n"] * 3100
    path = tmp_path / "events.csv"
    path.write_text("".join(["Car,Time,Event,L/E,Place\n", *rows]), encoding="utf-8")
    with ExitStack() as stack:
        (feed,) = open_file(on_disk(path), stack)
        header = find_header(feed.head(), EVENTS, {})
        header = header.with_best_match("destination", header["place"])
        events = Table(LocatedTable(feed, header), Log())
        assert column(events, "place") == column(events, "destination") == ["A"] * 3100
