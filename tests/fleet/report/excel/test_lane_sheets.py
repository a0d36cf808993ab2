"""The sheets of `analyze` that go lane by lane."""

from dataclasses import replace

import pytest

from fleet.report.excel.lane_sheets import add_lanes, add_loads, add_mode
from fleet.report.excel.style import DAYS, PERCENT, WHOLE
from fleet.report.sentences.analysis import MODE_MEANINGS
from fleet.sizing.analysis.freight import Freight
from tests.fleet.report.excel.reading import TABLE, only_sheet
from tests.fleet.report.excel.samples import USD, WORDS, three_lanes

SHORT_NOTE = "A short lane's cars cannot carry its volume, so its new figures are no saving."


@pytest.fixture(scope="module")
def analysis(results):
    return three_lanes(results.analysis)


@pytest.fixture(scope="module")
def one_litre_short(results):
    return three_lanes(results.analysis, litres_short=1)


def test_a_modes_sheet_has_each_lane_each_origins_total_and_the_fleets(analysis):
    """Type mode picks no cars, and its shipments are the same at any dwell."""
    sheet = only_sheet(add_mode, analysis, "type")
    assert sheet.outline == [("title", "Type mode"), ("aside", MODE_MEANINGS["type"]), TABLE]
    assert sheet.table.columns == [
        ("Lane", WORDS, "A - B", "A - C", "A total", "D - B", "D total", "Total"),
        ("Old shipments", WHOLE, 50, 100, 150, 50, 50, 200),
        ("New shipments", WHOLE, 35, 70, 105, 35, 35, 140),
        ("Dwell as run: Cycle days", DAYS, 70.5, 70.5, None, 70.5, None, None),
        ("Dwell as run: Old cars", WHOLE, 10, 20, 30, 10, 10, 40),
        ("Dwell as run: New cars", WHOLE, 6, 12, 18, 6, 6, 24),
        ("6-day dwell: Cycle days", DAYS, 36.25, 36.25, None, 36.25, None, None),
        ("6-day dwell: Old cars", WHOLE, 8, 16, 24, 8, 8, 32),
        ("6-day dwell: New cars", WHOLE, 4, 8, 12, 4, 4, 16),
        ("3-day dwell: Cycle days", DAYS, 30, 30, None, 30, None, None),
        ("3-day dwell: Old cars", WHOLE, 5, 10, 15, 5, 5, 20),
        ("3-day dwell: New cars", WHOLE, 2, 4, 6, 2, 2, 8),
    ]
    assert sheet.table.looks == ["plain", "plain", "subtotal", "plain", "subtotal", "total"]


def test_a_mode_that_picks_cars_also_counts_each_of_them_once(analysis):
    sheet = only_sheet(add_mode, analysis, "original")
    assert sheet.table.columns[3] == ("Cars picked", WHOLE, 11, 22, 33, 11, 11, 44, 39)
    assert sheet.table.rows[-1] == ("Each car counted once", None, None, 39, *[None] * 9)
    assert sheet.notes == [
        f"{MODE_MEANINGS['original']} Cars are shipments over turns. Cars picked are the distinct "
        "cars on the Loads sheet, and one car can be picked on several lanes."
    ]


def test_cycle_mode_has_every_figure_for_each_dwell_and_marks_what_is_short(one_litre_short):
    """A lane that is short at one dwell is marked, and so are the totals that include it."""
    sheet = only_sheet(add_mode, one_litre_short, "cycle")
    table = sheet.table
    assert table.values("Lane")[:3] == ["A - B", "A - C (short)", "A total (short)"]
    assert table.values("Lane")[3:6] == ["D - B", "D total", "Total (short)"]
    assert table.looks[:6] == ["plain", "short", "short total", "plain", "subtotal", "short total"]
    assert table.values("Dwell as run: Litres short") == [None, 1, 1, None, None, 1, None]
    assert table.columns[8:15] == [
        ("6-day dwell: Cycle days", DAYS, 36.25, 36.25, None, 36.25, None, None, None),
        ("6-day dwell: Old shipments", WHOLE, 50, 100, 150, 50, 50, 200, None),
        ("6-day dwell: New shipments", WHOLE, 39, 78, 117, 39, 39, 156, None),
        ("6-day dwell: Old cars", WHOLE, 8, 16, 24, 8, 8, 32, None),
        ("6-day dwell: New cars", WHOLE, 6, 12, 18, 6, 6, 24, None),
        ("6-day dwell: Cars picked", WHOLE, 9, 18, 27, 9, 9, 36, 27),
        ("6-day dwell: Litres short", WHOLE, *[None] * 7),
    ]
    assert sheet.notes[1:] == [SHORT_NOTE]


def test_the_lanes_sheet_gives_each_lanes_loads_times_slack_and_freight(analysis):
    """A - B takes 10 cars at 5 turns. Full loads would free a quarter, and 10 turns a half.

    The shipments of the total are those of the fleet that was read.
    """
    result = replace(analysis, freight=Freight((900, None, 1200), "USD", 365))
    table = only_sheet(add_lanes, result).table
    assert table.columns == [
        ("Lane", WORDS, "A - B", "A - C", "D - B", "Total"),
        ("Loads: Litres", WHOLE, 3_000_000, 6_000_000, 3_000_000, 12_000_000),
        ("Loads: Shipments", WHOLE, 50, 100, 50, len(result.fleet.shipments)),
        ("Loads: How full", PERCENT, 0.75, 0.75, 0.75, None),
        ("Mean days in each leg: Origin dwell", "0.0", 20, 20, 20, None),
        ("Mean days in each leg: Loaded transit", "0.0", 11, 11, 11, None),
        ("Mean days in each leg: Destination dwell", "0.0", 26.25, 26.25, 26.25, None),
        ("Mean days in each leg: Empty transit", "0.0", 13.25, 13.25, 13.25, None),
        ("Cycle days: Dwell as run", DAYS, 70.5, 70.5, 70.5, None),
        ("Cycle days: 6-day dwell", DAYS, 36.25, 36.25, 36.25, None),
        ("Cycle days: 3-day dwell", DAYS, 30, 30, 30, None),
        ("Turns: Dwell as run", WHOLE, 5, 5, 5, None),
        ("Turns: 6-day dwell", WHOLE, 10, 10, 10, None),
        ("Turns: 3-day dwell", WHOLE, 12, 12, 12, None),
        ("Slack, in cars: Light loads", "0.0", 2.5, 5, 2.5, 10),
        ("Slack, in cars: Long dwell", "0.0", 5, 10, 5, 20),
        ("Cycle time from", WORDS, "Detail", "Detail", "Detail", None),
        ("Freight per carload", USD, 900, None, 1200, None),
    ]
    assert table.looks == ["plain", "plain", "plain", "total"]


def test_loads_has_the_type_and_then_the_cars_from_the_largest_down(analysis):
    middling, largest, smallest = (car.name for car in analysis.fleet.cars[:3])
    sheet = only_sheet(add_loads, replace(analysis, lanes=analysis.lanes[:1]))
    assert sheet.table.columns == [
        ("Lane", WORDS, "A - B", "A - B", "A - B", "A - B"),
        ("Car", WORDS, "Any", largest, middling, smallest),
        ("Type", WORDS, "T", "T", "T", "T"),
        ("Usable litres", WHOLE, 95_000, 98_000, 90_000, 80_000),
        ("Trips: Type", WHOLE, 35, None, None, None),
        ("Trips: Cycle, dwell as run", WHOLE, None, 18, 20, None),
        ("Trips: Cycle, 6-day dwell", WHOLE, None, 39, None, None),
        ("Trips: Cycle, 3-day dwell", WHOLE, None, 30, None, 10),
        ("Trips: Original", WHOLE, None, None, 24, 21),
    ]
    assert sheet.has_filters


def test_the_loads_of_a_lane_that_is_short_at_any_dwell_are_red(one_litre_short):
    table = only_sheet(add_loads, replace(one_litre_short, modes=("cycle",))).table
    assert table.values("Lane") == ["A - B"] * 3 + ["A - C (short)"] * 3 + ["D - B"] * 3
    assert table.looks == ["plain"] * 3 + ["short"] * 3 + ["plain"] * 3
