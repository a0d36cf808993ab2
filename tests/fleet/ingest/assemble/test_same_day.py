"""Rows of one car on one day: when they are one load, and when they draw an alert."""

import pytest

from tests.fleet.ingest.assemble.reading import litres_of_a_bare_forecast, load_lines
from tests.fleet.ingest.sentences import DETAIL, HEADER, assert_said, findings, loads

TWICE = "Loaded twice in a day"
ALERT = "[a car is loaded twice in a day, so a load may count twice]"


def test_with_no_capacity_rows_are_joined_if_they_fit_the_cars_largest_load(tmp_path):
    rows = [
        *loads(0, litres=90_000),
        *loads(20, litres=40_000, cycle=""),
        *loads(20, litres=45_000, cycle=12),
        *loads(40, litres=50_000, cycle=""),
        *loads(40, litres=30_000, cycle=14),
    ]
    shipments = load_lines(tmp_path, {"Detail": [HEADER, *rows]}).shipments
    assert shipments.litres.tolist() == [90_000, 85_000, 80_000]
    assert shipments.cycle.tolist() == [10, 12, 14]


def test_joining_rows_leaves_the_size_of_their_unit_alone(tmp_path):
    detail = [HEADER.replace("(L)", "(m3)"), *loads(0, litres=90), *loads(20, 20, litres=40)]
    assert litres_of_a_bare_forecast(tmp_path, detail) == pytest.approx(180_000)


def test_once_takes_the_larger_of_two_volumes_that_no_car_holds_together(tmp_path):
    detail = [HEADER, *loads(0, litres=80_000), *loads(0, 20, litres=90_000)]
    read = load_lines(tmp_path, {"Detail": detail}, same_day="once")
    assert read.shipments.litres.tolist() == [90_000, 90_000]


def test_sum_is_not_suggested_if_some_days_rows_fit_no_car(tmp_path):
    detail = DETAIL + loads(0, litres=30_000) + loads(20, litres=80_000)
    said = "warning ... (2 such cases in all). ... Add --same-day once if each repeats"
    assert_said(findings(tmp_path, {"Detail": detail}), TWICE, said)


@pytest.mark.parametrize(
    ("other", "rule", "alert"),
    [
        ({"litres": 80_000, "cycle": 11}, None, "[]"),
        ({"litres": 80_000}, None, ALERT),
        ({"cycle": 11}, None, ALERT),
        ({"lane": "PLANT,YARD"}, "sum", "[]"),
    ],
)
def test_a_second_trip_with_its_own_volume_and_cycle_is_a_slip(tmp_path, other, rule, alert):
    found = findings(tmp_path, {"Detail": DETAIL + loads(60, **other)}, same_day=rule)
    assert_said(found, TWICE, f"warning A6: ABCX 1 is loaded more than once ... {alert}")


@pytest.mark.parametrize(("total", "alert"), [(100, "[]"), (99, ALERT)])
def test_two_such_trips_are_slips_only_among_a_hundred_loads(tmp_path, total, alert):
    detail = [HEADER, *loads(*range(total - 3)), *loads(0, car="ABCX 2")]
    for car in ("ABCX 1", "ABCX 2"):
        detail += loads(0, car=car, litres=80_000, cycle=11)
    said = f"warning ... (2 such cases in all) ... {alert}"
    assert_said(findings(tmp_path, {"Detail": detail}), TWICE, said)
