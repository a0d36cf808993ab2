"""Which load a reversal takes back, and when it takes back none."""

from datetime import timedelta

import pytest

from tests.fleet.ingest.assemble.reading import (
    assert_says,
    ending_in,
    litres_of_a_bare_forecast,
    load,
    load_lines,
)
from tests.fleet.ingest.history import DAYS, clean
from tests.fleet.ingest.sentences import HEADER, assert_said, findings, loads
from tests.fleet.support import DETAIL

UNMATCHED = "matches no earlier load"


def read_with(folder, *rows):
    """Read a history with more rows for a new car, each as days after the start and litres."""
    tables = clean()
    for days, litres in rows:
        day = None if days is None else DAYS[0] + timedelta(days)
        tables[DETAIL].append(["ABCX 9", "PLANT", "DEPOT", day, litres, 20])
    return load(tables, folder, skip_bad_rows=True)


@pytest.mark.parametrize(
    ("rows", "loads_left", "error"),
    [
        ([(0, 70_000), (62, -70_000)], [], ""),
        ([(0, 70_000), (63, -70_000)], [(0, 70_000)], "car and lane within 62 days."),
        ([(0, 70_000), (20, 70_000), (25, -70_000)], [(0, 70_000)], ""),
        ([(0, 70_000), (0, -5000)], [(0, 65_000)], ""),
        ([(0, 40_000), (0, 30_000), (0, -45_000)], [(0, 25_000)], ""),
        ([(0, 40_000), (0, 30_000), (0, -70_000)], [], ""),
        ([(0, 70_000), (1, -5000)], [(0, 70_000)], UNMATCHED),
        ([(0, 70_000), (0, -80_000)], [(0, 70_000)], UNMATCHED),
        ([(0, 70_000), (None, -70_000)], [], ""),
        ([(0, 70_000), (None, -5000)], [(0, 70_000)], f"{UNMATCHED} of this car and lane."),
    ],
)
def test_a_reversal_takes_the_latest_equal_load_or_part_of_its_own_day(
    tmp_path, rows, loads_left, error
):
    read = read_with(tmp_path, *rows)
    shipments = zip(read.shipments.day, read.shipments.litres, strict=True)
    assert [(day, litres) for day, litres in shipments if litres != 90_000] == loads_left
    assert_says(read, "Unreadable value", error)


def test_of_equal_loads_on_its_day_a_reversal_takes_the_nearest_above_it(tmp_path):
    """The three loads differ only in their cycle times."""
    rows = loads(0, cycle=11) + loads(0, cycle=12) + loads(0, litres=-90_000) + loads(0, cycle=13)
    read = load_lines(tmp_path, {DETAIL: [HEADER, *rows]}, days=30)
    assert sorted(read.shipments.cycle) == [11, 13]


def test_a_cancelled_reversal_needs_no_load_to_match(tmp_path):
    rows = ending_in("Shipped", loads(0, 20)) + ending_in("Cancelled", loads(30, litres=-5000))
    assert len(load_lines(tmp_path, {DETAIL: [f"{HEADER},Status", *rows]}).shipments) == 2


def test_taking_back_part_of_a_load_leaves_the_size_of_its_unit_alone(tmp_path):
    detail = [HEADER.replace("(L)", "(m3)"), *loads(0, 20, litres=90), *loads(20, litres=-30)]
    assert litres_of_a_bare_forecast(tmp_path, detail) == pytest.approx(180_000)


@pytest.mark.parametrize(
    ("reversals", "said"),
    [
        (1, "1 reversal netted out against the load of the same car and lane: row 17."),
        (2, "2 reversals ... : rows 17 and 18."),
        (13, "13 reversals ... : rows 17, 18, ... 27, 28 and 1 more."),
    ],
)
def test_the_note_lists_the_rows_of_up_to_twelve_reversals(tmp_path, reversals, said):
    days = range(0, 150, 10)
    detail = [HEADER, *loads(*days), *loads(*days[:reversals], litres=-90_000)]
    assert_said(findings(tmp_path, {DETAIL: detail}), "Reversed loads", f"note D17: {said}")


def test_a_movement_type_makes_a_reversal_of_a_positive_volume(tmp_path):
    rows = ending_in(601, loads(0, 20, 40)) + ending_in(602, loads(21))
    read = load_lines(tmp_path, {DETAIL: [f"{HEADER},Movement Type", *rows]})
    assert read.shipments.day.tolist() == [0, 40]
