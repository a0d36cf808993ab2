"""One row is not always one load."""

from datetime import timedelta

import pytest

import fleet
from tests.fleet.ingest.history import DAYS, alerts, assert_clean, clean
from tests.fleet.support import (
    DETAIL,
    Tables,
    about,
    errors,
)


def as_rows(*parts, capacity=100_000):
    """Each load on several rows. `parts` has the litres for the first load, the next and so on."""
    tables = clean(capacity)
    header, *rows = tables[DETAIL]
    tables[DETAIL] = [[*header, "Line"]] + [
        [*row[:4], litres, row[5], line]
        for at, row in enumerate(rows)
        for line, litres in enumerate(parts[at % len(parts)])
    ]
    return tables


@pytest.mark.parametrize("parts", [[45_000, 45_000], [20_000, 40_000, 30_000]])
def test_rows_that_fit_the_car_are_one_load(tmp_path, parts):
    read = assert_clean(as_rows(parts).csv(tmp_path))
    assert "read as 6 loads" in about(read, "Rows joined")[0].message
    assert not [each for each in read.findings if each.level != "note"]


def test_with_no_capacity_the_largest_load_tells_what_fits(tmp_path):
    assert_clean(as_rows([90_000], [50_000, 40_000], capacity=None).csv(tmp_path))


@pytest.mark.parametrize(("second", "shipments"), [(52_000, 6), (52_001, 12)])
def test_rows_are_joined_up_to_a_slight_overfill(tmp_path, second, shipments):
    assert len(fleet.load(as_rows([50_000, second]).csv(tmp_path)).shipments) == shipments


@pytest.mark.parametrize(
    "parts",
    [[[90_000] * 3], [[50_000, 50_000, 40_000, 40_000]], [[90_000, 90_000], [45_000, 45_000]]],
    ids=["charges", "charges on compartments", "some charges and some compartments"],
)
def test_repeats_warn_and_the_advice_is_right(tmp_path, parts):
    source = as_rows(*parts).csv(tmp_path)
    (warning,) = about(fleet.load(source), "Loaded twice in a day")
    assert (
        bool(warning.alert),
        "sum" in warning.message,
        "--same-day once" in warning.message,
    ) == (True, False, True)
    assert_clean(source, same_day="once")
    assert "overfill" in alerts(fleet.load(source, same_day="sum"))


def test_same_day_separate_counts_every_row(tmp_path):
    read = fleet.load(as_rows([45_000, 45_000]).csv(tmp_path), same_day="separate")
    assert (len(read.shipments), about(read, "Loaded twice in a day")) == (12, [])


def test_one_car_on_two_lanes_in_a_day_draws_a_warning(tmp_path):
    tables = as_rows([45_000, 45_000]).put(DETAIL, "Destination", ["EAST", "WEST"] * 6)
    read = fleet.load(tables.csv(tmp_path))
    assert ([lane.litres for lane in read.lanes], "twice" in alerts(read)) == ([270_000] * 2, True)


@pytest.mark.parametrize(
    "parts",
    [[90_000, -90_000, 90_000], [-80_000, 90_000, 80_000], [95_000, -5000],
     [90_000, "(70,000)", 70_000], [40_000, 30_000, "70000-", 90_000],
     [90_000, 90_000, -90_000]],
)  # fmt: skip
def test_a_reversal_on_the_same_day_is_netted(tmp_path, parts):
    assert about(assert_clean(as_rows(parts).csv(tmp_path)), "Reversed loads")


@pytest.mark.parametrize("sign", [1, -1])
def test_a_reversal_on_a_later_day_in_either_sign_is_netted(tmp_path, sign):
    tables = clean()
    for days, litres in ((3, 70_000), (8, -70_000)):
        tables[DETAIL].append(["abcx01", "PLANT", "DEPOT", DAYS[-1] + timedelta(days), litres, 20])
    assert_clean(tables.put(DETAIL, "Volume (L)", lambda litres: sign * litres).csv(tmp_path))


@pytest.mark.parametrize(
    ("parts", "header", "marks"),
    [
        ([70_000, 70_000, 90_000], "Movement Type", [601, 602, 601]),
        ([90_000, -90_000, 90_000], "Reversed", ["X", None, None]),
        ([90_000, -90_000, 90_000], "Reversed", [None, "X", None]),
        ([90_000, -90_000, 90_000], "Reversed", ["X", "X", None]),
    ],
)
def test_a_reversal_marked_in_a_column_is_netted(tmp_path, parts, header, marks):
    assert_clean(as_rows(parts).put(DETAIL, header, marks * 6).csv(tmp_path))


def test_reversal_of_a_load_before_the_history_cancels_no_later_one(tmp_path):
    tables = clean()
    tables[DETAIL].insert(1, ["ABCX 1", "PLANT", "DEPOT", DAYS[0] - timedelta(2), -90_000, 20])
    assert [error.cell for error in errors(tables.csv(tmp_path))] == ["E2"]
    assert_clean(tmp_path, skip_bad_rows=True)


def test_reversals_in_a_file_of_their_own_are_netted(tmp_path):
    header, *rows = as_rows([90_000, 70_000, -70_000])[DETAIL]
    parts = {"loads": [x for x in rows if x[4] > 0], "credits": [x for x in rows if x[4] < 0]}
    assert_clean(Tables({name: [header, *part] for name, part in parts.items()}).csv(tmp_path))
