"""Totals, headings and footnotes go, every record stays, and repeated labels are filled in."""

import pytest

from fleet.ingest.layout.categories import count_values
from fleet.ingest.layout.extra_rows import skip_repeated_headers
from fleet.ingest.schema import COST_PER_CAR, EVENTS, FLEET_LIST, FORECAST
from tests.fleet.ingest.layout.sheets import (
    SHIPMENTS,
    at_cells,
    cleaned,
    column,
    messages,
    table,
    text_file,
)

LOADS = ["ABCX 1|A|B|100", "ABCX 2|A|B|200"]


@pytest.mark.parametrize(
    ("lines", "note"),
    [
        ([*LOADS, "Total|||7"], "Skipped 1 total: row 4."),
        ([*LOADS, "|||301"], "Skipped 1 total: row 4."),
        (["|A|B|300", *LOADS], "Skipped 1 total: row 2."),
        ([*LOADS, "|A|B|300", "ABCX 3|A|B|50", "|A|B|50"], "Skipped 2 totals: rows 4 and 6."),
        ([*LOADS, "Printed by Sam"], "Skipped 1 title or footnote: row 4."),
        ([*LOADS, "Printed by Sam", SHIPMENTS, *LOADS], "Skipped 1 title or footnote: row 4."),
        (["North", "Depots|East", *LOADS], "Skipped 2 headings: rows 2 and 3."),
    ],
)
def test_a_row_that_is_no_record_is_skipped_with_a_note(lines, note):
    assert messages(cleaned(SHIPMENTS, *lines).log) == [note]


@pytest.mark.parametrize(
    "lines",
    [
        [*LOADS, "|||302"],
        [LOADS[0], "|A|B|100"],
        [*LOADS, "ABCX 3|Total||5"],
        [*LOADS, "ABCX 3"],
        [*LOADS, "#N/A"],
        [*LOADS, "|A"],
        ["ABCX 3", *LOADS],
        ["North|A|B", *LOADS],
    ],
)
def test_a_row_that_may_be_a_record_is_kept(lines):
    assert len(cleaned(SHIPMENTS, *lines)) == len(lines)


def test_a_dated_load_is_no_total_unless_stars_mark_it():
    header, load = f"Note|{SHIPMENTS}|Ship Date", "|ABCX 1|A|B|100|2025-01-02"
    assert len(cleaned(header, load, "Total||A|B|7|2025-01-02")) == 2
    assert len(cleaned(header, load, "**||A|B|7|2025-01-02")) == 1


@pytest.mark.parametrize(("known_names", "rows"), [((), 1), (("total",), 2)])
def test_a_forecast_for_total_is_a_sum_unless_that_is_a_known_place(known_names, rows):
    lines = ["Origin|Destination|Month|Loads", "A|B|2027-01|2", "A|Total|2027-01|2", "A|B|Total|2"]
    assert len(cleaned(*lines, spec=FORECAST, known_names=known_names)) == rows


def test_a_record_above_the_header_is_an_error():
    (error,) = cleaned(LOADS[0], SHIPMENTS, LOADS[1]).log.findings
    assert (error.cell, "above the header in row 2" in error.message) == ("A1", True)


def test_ruled_lines_and_zeros_are_blank_rows():
    assert len(table(SHIPMENTS, *LOADS, "---|---|---|===", "0|0|0|0")) == 2


def test_ditto_marks_and_a_lone_unit_are_spread():
    read = cleaned(f"{SHIPMENTS}|Unit", "ABCX 1|A|B|100|gal", 'ABCX 2|"|ditto|200')
    assert [read[key][1] for key in ("origin", "destination", "unit")] == ["A", "B", "gal"]


def test_a_heading_fills_only_the_blanks_below_it():
    read = cleaned(SHIPMENTS, "ABCX 1||B|1", "Origin: A", "ABCX 2||B|2", "ABCX 3|C|B|4")
    assert column(read, "origin") == ["", "A", "C"]


def test_a_place_is_filled_down_with_its_state():
    lines = [f"{SHIPMENTS}|Origin State", "ABCX 1|A|B|1|TX", "ABCX 2|||2", "ABCX 3|||4"]
    read = cleaned(*lines, fill=True)
    assert column(read, "origin_state") == ["TX"] * 3
    assert messages(read.log)[0] == "Origin was filled down into 2 rows."
    (error,) = cleaned(*lines).log.findings
    assert error.message.startswith("Origin and Destination are blank on 2 rows")


@pytest.mark.parametrize(
    ("lanes", "levels"),
    [
        (["A - B", "A - C", "", ""], ["note"]),
        (["A - B", "", "A - C", ""], ["warning"]),
        (["A - B", "A - B", "", ""], []),
        (["A - B", "", "A - C"], []),
        (["", "", "A - B"], []),
    ],
)
def test_cars_with_no_lane_draw_a_warning_only_if_the_list_looks_grouped(lanes, levels):
    rows = (f"ABCX {car}|{lane}" for car, lane in enumerate(lanes))
    log = cleaned("Car|Lane", *rows, spec=FLEET_LIST).log
    assert [finding.level for finding in log.findings] == levels


@pytest.mark.parametrize(
    ("lessors", "warnings"), [("N|N|", 0), ("N||S", 1), ("|N|", 0), ("N|S|N", 0)]
)
def test_a_lessor_that_may_be_given_once_for_several_cars_draws_a_warning(lessors, warnings):
    rows = (f"ABCX {car}|9|{lessor}" for car, lessor in enumerate(lessors.split("|")))
    assert len(cleaned("Car|Capacity|Lessor", *rows, spec=COST_PER_CAR).log.findings) == warnings


def test_rows_can_be_ticked_by_unread_columns_with_a_few_values():
    modes = ["Truck", *["Rail", "RAIL"] * 6]
    rows = (f"{LOADS[0]}|{mode}|N{row}|Same" for row, mode in enumerate(modes))
    (ticks,) = count_values(table(f"{SHIPMENTS}|Mode|Ref|Firm", *rows))
    counts = [(counted.value, counted.rows) for counted in ticks.values]
    assert counts == [("Rail", 12), ("Truck", 1)]


def test_the_note_of_a_total_with_no_words_points_at_its_figure():
    read = cleaned(SHIPMENTS, *LOADS, "|||300")
    assert at_cells(read.log) == [("D4", "Skipped 1 total: row 4.")]


@pytest.mark.parametrize(
    "lines",
    [
        [*LOADS, "57738|A|B|100|Total"],
        [*LOADS, "Car: ABCX 3|Origin: A|Destination: B|100"],
        [*LOADS, "57738"],
        [*LOADS, "#N/A|Elsewhere"],
        ["#N/A|Elsewhere", *LOADS],
        ["ABCX 1", *LOADS],
        ["ABCX 3", "|A|B|7", *LOADS],
    ],
)
def test_a_row_with_every_label_a_car_or_an_error_is_no_total_or_text(lines):
    assert len(cleaned(f"{SHIPMENTS}|Note", *lines)) == len(lines)


@pytest.mark.parametrize("last_load", ["ABCX 3|||5", "57738|A|B|5"])
def test_words_above_the_last_load_are_a_heading_and_no_footnote(last_load):
    read = cleaned(SHIPMENTS, *LOADS, "North", last_load)
    assert messages(read.log) == ["Skipped 1 heading: row 4."]


def test_a_lane_with_no_car_is_a_record_of_the_fleet_list_and_words_below_it_are_not():
    read = cleaned("Car|Origin|Destination", "ABCX 1|A|B", "|C|D", "Draft", spec=FLEET_LIST)
    assert column(read, "origin") == ["A", "C"]
    assert messages(read.log) == ["Skipped 1 title or footnote: row 4."]


def test_a_name_that_looks_like_a_car_is_a_heading_above_a_load_from_that_place():
    read = cleaned(SHIPMENTS, "PLANT 7", "ABCX 3|PLANT 7|B|50", *LOADS)
    assert messages(read.log) == ["Skipped 1 heading: row 2."]


def test_a_car_on_a_row_of_its_own_heads_the_loads_that_it_is_filled_into():
    read = cleaned(SHIPMENTS, "ABCX 1", "|A|B|100", "|A|B|250", fill=True)
    assert (column(read, "car"), column(read, "volume")) == (["ABCX 1"] * 2, [100, 250])


def test_a_repeated_header_is_dropped_in_silence_where_headings_give_the_lane():
    read = cleaned("Car|Volume", "Lane: A - B", "ABCX 1|9", "Car|Volume", "ABCX 2|8")
    assert column(read, "car") == ["ABCX 1", "ABCX 2"]


def test_events_lose_a_repeated_header_and_no_other_row():
    header = "Car|Time|Event|L/E|Place"
    events = table(header, "ABCX 1|2025-01-02|W|L|A", header, "Total", spec=EVENTS)
    skip_repeated_headers(events)
    assert column(events, "car") == ["ABCX 1", "Total"]


@pytest.mark.parametrize(
    ("lines", "cells"),
    [
        (["ABCX 1|A|B|25|400|", *LOADS], ["D2"]),
        (["ABCX 1|A|B|25| |", *LOADS], []),
        (["---", *LOADS], []),
    ],
    ids=["a figure cut in two", "separators at the end", "a short second line of header"],
)
def test_a_line_of_text_with_values_past_the_header_is_an_error(lines, cells):
    message = (
        "The row has more cells than the header's 4, so its values may be in the wrong columns. "
        "Put quotes around a value that holds the separator."
    )
    read = cleaned(SHIPMENTS, *lines, kind=text_file)
    assert at_cells(read.log) == [(cell, message) for cell in cells]
