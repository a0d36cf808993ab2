"""A row of Detail that counts several cars becomes a load for each."""

import pytest

from tests.fleet.ingest.assemble.reading import (
    EVENTS,
    ending_in,
    litres_of_a_bare_forecast,
    load_lines,
)
from tests.fleet.ingest.sentences import HEADER, assert_said, loads

COUNTED = f"{HEADER},Number of Cars"


@pytest.mark.parametrize(("stated", "cars"), [(2, 2), (200, 200), (201, 1), ("", 1)])
def test_a_row_stands_for_its_cars_unless_no_train_is_so_long(tmp_path, stated, cars):
    rows = ending_in(1, loads(0, 20, 40)) + ending_in(stated, loads(60))
    named = {"cars-on-row": "Number of Cars"}
    read = load_lines(tmp_path, {"Detail": [COUNTED, *rows]}, column=named)
    assert len(read.shipments) == 3 + cars
    is_warned = any("No train has" in finding.message for finding in read.findings)
    assert is_warned == (stated == 201)


@pytest.mark.parametrize(
    ("litres", "each", "treatment"),
    [(90_000, 90_000, "taken as each car's"), (90_002, 45_001, "shared among its cars")],
)
def test_a_volume_is_a_total_if_over_one_and_a_half_single_loads(tmp_path, litres, each, treatment):
    rows = ending_in(1, loads(0, 20, litres=60_000)) + ending_in(2, loads(40, litres=litres))
    read = load_lines(tmp_path, {"Detail": [COUNTED, *rows]})
    assert read.shipments.litres.tolist() == [60_000, 60_000, each, each]
    said = f'warning G4: "Number of Cars" made 2 loads of 1 row. A row\'s volume was {treatment}.'
    assert_said(read.findings, "Cars on a row", said)


def test_sharing_out_a_total_leaves_the_size_of_its_unit_alone(tmp_path):
    detail = [COUNTED.replace("(L)", "(m3)"), *ending_in(3, loads(0, 20, litres=270))]
    assert litres_of_a_bare_forecast(tmp_path, detail) == pytest.approx(180_000)


@pytest.mark.parametrize(("days", "shipments"), [((0, 0, 20), 3), ((0, 0, 20, 40), 8)])
def test_counts_are_ignored_if_most_only_give_the_rows_of_their_day(tmp_path, days, shipments):
    """Every row says 2, which for the first two is just the number of rows on their day."""
    rows = [loads(day, car=f"ABCX {car}")[0] for car, day in enumerate(days, 1)]
    read = load_lines(tmp_path, {"Detail": [COUNTED, *ending_in(2, rows)]})
    assert len(read.shipments) == shipments


def test_only_the_named_car_of_a_block_has_its_tracked_trip(tmp_path):
    rows = ending_in(3, loads(0)) + ending_in(1, loads(20, car="ABCX 2"))
    read = load_lines(tmp_path, {"Detail": [COUNTED, *rows], "Events": EVENTS})
    assert read.shipments.trip.tolist() == [0, -1, -1, -1]


@pytest.mark.parametrize("usual", [1, 3])
def test_one_impossible_count_is_named_and_the_others_still_count(tmp_path, usual):
    rows = ending_in(usual, loads(*range(0, 380, 20))) + ending_in(303, loads(380))
    read = load_lines(tmp_path, {"Detail": [COUNTED, *rows]})
    assert len(read.shipments) == 19 * usual + 1
    said = "warning G21: No train has 303 cars, so one load was counted for 1 row of over 200 cars."
    last_row = [finding for finding in read.findings if finding.cell == "G21"]
    assert_said(last_row, "Cars on a row", said)


def test_a_named_column_is_believed_though_it_fits_the_rows_of_the_day(tmp_path):
    rows = ending_in(2, loads(0) + loads(0, car="ABCX 2")) + ending_in(1, loads(20))
    named = {"cars-on-row": "Number of Cars"}
    read = load_lines(tmp_path, {"Detail": [COUNTED, *rows]}, column=named)
    assert len(read.shipments) == 5
    assert_said(read.findings, "Cars on a row", 'note G2: "Number of Cars" made 4 loads of 2 rows.')
