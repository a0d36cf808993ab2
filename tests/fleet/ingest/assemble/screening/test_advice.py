"""Each doubt about a group of rows names the column, the value and the option that settles it."""

from datetime import timedelta

import pytest

import fleet
from tests.fleet.ingest.assemble.reading import assert_says, load
from tests.fleet.ingest.history import alerts, clean
from tests.fleet.support import DETAIL, steady


def test_the_value_that_rows_with_errors_share_is_named(tmp_path):
    tables = clean().put(DETAIL, "Mode", ["Rail"] * 4 + ["Truck"] * 2)
    tables.set(DETAIL, "Car", 6, None).set(DETAIL, "Car", 7, None)
    with pytest.raises(fleet.InputError) as caught:
        load(tables, tmp_path)
    words = '"Mode" is "Truck" have errors. If they do not belong, add --skip "detail.Mode=Truck".'
    assert_says(caught.value, "Doubtful rows", words)


def test_one_load_in_an_unlisted_truck_is_left_out(tmp_path):
    tables = clean(100_000).put(DETAIL, "Mode", ["Rail"] * 5 + ["Truck"])
    read = load(tables.set(DETAIL, "Car", 7, "T 9"), tmp_path)
    assert len(read.shipments) == 5
    assert_says(read, "Rows left out", '"Mode" is "Truck", with a car that is not listed.')


def test_a_cancellation_of_an_unknown_subject_is_counted_and_asked_about(tmp_path):
    read = load(clean().put(DETAIL, "Zeta Status", ["Open"] * 5 + ["Cancelled"]), tmp_path)
    assert len(read.shipments) == 6
    assert 'if they never shipped, add --skip "detail.Zeta Status=Cancelled"' in alerts(read)


def test_rows_with_the_lane_and_volume_of_another_kind_of_row_are_asked_about(tmp_path):
    tables = steady(24, cars=24).put(DETAIL, "Litres", list(range(90_000, 90_024)))
    tables.put(DETAIL, "Zeta", "A")
    for car, origin, destination, day, *rest, _ in tables[DETAIL][1:5]:
        tables[DETAIL].append([car, origin, destination, day + timedelta(20), *rest, "B"])
    words = '"Zeta" is "B", all with the lane and exact volume of another row'
    assert words in alerts(load(tables, tmp_path))


def test_same_day_once_confirms_that_files_overlap(tmp_path):
    tables = clean()
    tables["detail again"] = tables[DETAIL][:3]
    read = load(tables, tmp_path, same_day="once")
    assert (len(read.shipments), alerts(read)) == (6, "")
    assert_says(read, "Overlapping files", "share 2 rows with the same car, lane, day and volume")
