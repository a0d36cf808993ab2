"""A car that is marked as returned is left out if it is idle, and otherwise asked about."""

import pytest

from tests.fleet.ingest.assemble.reading import cost_table
from tests.fleet.ingest.sentences import HEADER, assert_said, findings, loads

RETURNED = '1 row of Cost Per Car where "Status" is "Returned"'
OFTEN = range(100, 301, 10)  # until 27 October 2024; 90 days before is day 210, 29 July
SELDOM = range(10, 611, 100)  # with one more load, the two cars average 150 days between loads


def assert_idle(found, reason):
    """Assert that the returned car was left out for this reason or, with none, was kept."""
    if reason:
        assert_said(found, "Rows left out", f"warning C1: Left out {RETURNED}, {reason}.")
        assert_said(found, "Doubtful rows")
    else:
        assert_said(found, "Rows left out")
        assert_said(
            found, "Doubtful rows", f"warning C1: Counted {RETURNED}. If they are no longer"
        )


def on_history(folder, active_days, returned_days, lease_start=""):
    detail = [HEADER, *loads(*active_days), *loads(*returned_days, car="ABCX 2")]
    costs = cost_table("Status,Lease Start,Region", "Active,,West", f"Returned,{lease_start},West")
    return findings(folder, {"Detail": detail, **costs})


@pytest.mark.parametrize(
    ("active_days", "returned_days", "reason"),
    [
        (OFTEN, [209], "with no load since 2024-07-29"),
        (OFTEN, [210], None),
        (SELDOM, [309], "with no load since 2024-11-06"),
        (SELDOM, [310], None),
        ([0, 20, 40], [], "with no load"),
    ],
)
def test_a_car_is_idle_after_90_days_or_two_usual_gaps_if_that_is_longer(
    tmp_path, set_today, active_days, returned_days, reason
):
    set_today(700)
    assert_idle(on_history(tmp_path, active_days, returned_days), reason)


def test_the_90_days_count_back_from_today_if_later_loads_are_planned(tmp_path, set_today):
    set_today(250)  # 7 September 2024
    found = on_history(tmp_path, OFTEN, [159])
    assert_said(found, "Rows left out", "warning C1: ... with no load since 2024-06-09.")


@pytest.mark.parametrize(
    ("start", "reason"), [("2024-07-28", "with no load since 2024-07-29"), ("2024-07-29", None)]
)
def test_a_car_whose_lease_has_only_just_begun_is_not_idle(tmp_path, set_today, start, reason):
    set_today(700)
    assert_idle(on_history(tmp_path, OFTEN, [], lease_start=start), reason)


def test_an_undated_load_of_another_car_leaves_a_car_idle(tmp_path, set_today):
    set_today(700)
    found = on_history(tmp_path, [*OFTEN, None], [209])
    assert_idle(found, "with no load since 2024-07-29")
