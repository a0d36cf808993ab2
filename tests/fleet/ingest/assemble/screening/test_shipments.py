"""Shipments that are cancelled, only planned or not by rail are left out or asked about."""

import pytest

from tests.fleet.ingest.assemble.reading import ending_in, load_lines
from tests.fleet.ingest.sentences import HEADER, assert_said, findings, loads


@pytest.fixture(autouse=True)
def _today_is_day_100(set_today):
    set_today(100)


def assert_screened(found, value, reason):
    """Assert that the value's rows were left out for this reason or, with none, asked about."""
    if reason:
        assert_said(found, "Rows left out", f'warning G1: Left out ... is "{value}", {reason}.')
        assert_said(found, "Doubtful rows")
    else:
        assert_said(found, "Rows left out")
        assert_said(found, "Doubtful rows", f'warning G1: Counted ... is "{value}". If they')


def test_only_the_shipments_own_status_cancels_it(tmp_path):
    detail = [
        f"{HEADER},Status,Invoice Status,Region",
        *ending_in("Shipped,Paid,West", loads(0)),
        *ending_in("Cancelled,Paid,West", loads(20)),
        *ending_in("Shipped,Cancelled,West", loads(40)),
    ]
    assert load_lines(tmp_path, {"Detail": detail}).shipments.day.tolist() == [0, 40]


AFTER_TIMED = "dated after the last load that has trip times"


@pytest.mark.parametrize(
    ("days", "cycle", "reason"),
    [
        ([80, 101], 20, "most dated after today"),
        ([75, 90, 101], 20, None),
        ([None], 20, "with no Ship Date"),
        # A load that did leave would have its times after a trip and a quarter, which is 25 days.
        ([86], "", AFTER_TIMED),
        ([85], "", None),
    ],
)
def test_planned_loads_are_left_out_if_their_dates_bear_that_out(tmp_path, days, cycle, reason):
    detail = [
        f"{HEADER},Status",
        *ending_in("Shipped", loads(0, 20, 40, 60, cycle=20)),
        *ending_in("Planned", loads(*days, car="ABCX 2", cycle=cycle)),
    ]
    assert_screened(findings(tmp_path, {"Detail": detail}), "Planned", reason)


def test_a_return_date_times_a_trip_as_a_cycle_time_does(tmp_path):
    detail = [
        "Car,Origin,Destination,Volume (L),Ship Date,Return Date,Status",
        "ABCX 1,PLANT,DEPOT,90000,2024-01-01,2024-01-21,Shipped",
        "ABCX 1,PLANT,DEPOT,90000,2024-02-01,2024-02-21,Shipped",
        "ABCX 1,PLANT,DEPOT,90000,2024-02-27,,Planned",
    ]
    assert_screened(findings(tmp_path, {"Detail": detail}), "Planned", AFTER_TIMED)


@pytest.mark.parametrize(
    ("mode", "litres", "reason"),
    [
        ("Truck", 39_999, "with a load too small for a tank car"),
        ("Truck", 40_000, None),
        # Two of the largest tank cars hold 69,000 US gallons, or 261,193 L.
        ("Barge", 261_200, "with a load that no car holds"),
        ("Barge", 261_100, None),
    ],
)
def test_with_no_list_of_cars_another_mode_is_left_out_by_its_size(tmp_path, mode, litres, reason):
    detail = [
        f"{HEADER},Mode",
        *ending_in("Rail", loads(0, 20, 40)),
        *ending_in(mode, loads(30, car="T 9", litres=litres)),
    ]
    assert_screened(findings(tmp_path, {"Detail": detail}), mode, reason)


@pytest.mark.parametrize(
    ("days", "said"),
    [
        ([60, 80, 107, 108, 120], ["warning E5: ... 2 loads with ... add --until 2024-04-10)."]),
        ([60, 80, 108, 120], []),
    ],
)
def test_loads_over_a_week_ahead_are_doubted_unless_they_are_half_of_all(tmp_path, days, said):
    assert_said(findings(tmp_path, {"Detail": [HEADER, *loads(*days)]}), "Doubtful rows", *said)
