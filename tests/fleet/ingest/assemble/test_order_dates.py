"""Order dates are used only if the history bears them out, or the user names their column."""

from datetime import timedelta

import numpy as np
import pytest

from tests.fleet.ingest.assemble.reading import assert_says, ending_in, load, load_lines
from tests.fleet.ingest.history import DAYS, clean
from tests.fleet.ingest.sentences import HEADER, assert_said, loads
from tests.fleet.support import DETAIL


def ordered(days_before, cycle=20):
    """Each car ships every 30 days, so it stands for 30 days less the cycle."""
    order_dates = [day - timedelta(days_before) for day in DAYS]
    return clean().put(DETAIL, "Order Date", order_dates).put(DETAIL, "Cycle Time", cycle)


@pytest.mark.parametrize(
    ("days_before", "cycle", "used", "words"),
    [
        (3, 20, True, ""),
        (-3, 20, True, ""),
        (-4, 20, False, 'note: "Order Date" is mostly after the Ship Date'),
        (4, 23, False, "6 of 6 loads were late, typically by 4 days, yet cars stood idle"),
        (4, 24, True, "typically by 4 days (if it is when orders were typed in"),
    ],
)
def test_late_loads_are_believed_unless_cars_stood_idle(tmp_path, days_before, cycle, used, words):
    read = load(ordered(days_before, cycle), tmp_path)
    assert np.isfinite(read.shipments.ordered).tolist() == [used] * 6
    assert_says(read, "Order dates", words)


def test_a_column_that_the_user_names_is_believed(tmp_path):
    read = load(ordered(10), tmp_path, column={"order-date": "Order Date"})
    assert (read.shipments.day - read.shipments.ordered).tolist() == [10] * 6
    assert_says(read, "Order dates", "")


@pytest.mark.parametrize(("days", "words"), [(180, ""), (181, "from the Ship Date on 1 row")])
def test_an_order_half_a_year_before_its_shipment_is_a_wrong_date(tmp_path, days, words):
    read = load(ordered(0).set(DETAIL, "Order Date", 2, DAYS[0] - timedelta(days)), tmp_path)
    assert_says(read, "Stray order date", words)
    assert np.isnan(read.shipments.ordered[0]) == bool(words)


@pytest.mark.parametrize("order_date", ["2023-12-22", "2024-01-11"])
def test_nothing_is_said_if_just_half_of_the_loads_are_late_or_early(tmp_path, order_date):
    rows = ending_in(order_date, loads(0)) + ending_in("2024-01-31", loads(30))
    read = load_lines(tmp_path, {DETAIL: [f"{HEADER},Order Date", *rows]})
    assert np.isfinite(read.shipments.ordered).all()
    assert_said(read.findings, "Order dates")


@pytest.mark.parametrize(
    ("cycle_days", "said"),
    [(10, "yet cars stood idle, so it was not used"), (None, "(if it is when orders were typed")],
)
def test_only_a_known_cycle_can_show_that_a_car_stood_idle(tmp_path, cycle_days, said):
    rows = ending_in("2023-12-22", loads(0, cycle="")) + ending_in(
        "2024-01-21", loads(30, cycle="")
    )
    read = load_lines(tmp_path, {DETAIL: [f"{HEADER},Order Date", *rows]}, cycle_days=cycle_days)
    lateness = "2 of 2 loads were late, typically by 10 days"
    assert_said(read.findings, "Order dates", f"warning G1: ... {lateness} ... {said}")


def test_lateness_is_the_median_of_the_loads_that_have_an_order_date(tmp_path):
    """Three loads are 10, 10 and 40 days late, and their car is back after 10 days of each 30."""
    ordered_on = {0: "", 30: "2024-01-21", 60: "2024-02-20", 90: "2024-02-20"}
    rows = [f"{loads(day)[0]},{order_date}" for day, order_date in ordered_on.items()]
    read = load_lines(tmp_path, {DETAIL: [f"{HEADER},Order Date", *rows]})
    said = "warning G1: ... 3 of 3 loads were late, typically by 10 days, yet cars stood idle"
    assert_said(read.findings, "Order dates", said)


def test_cars_are_not_idle_if_most_were_loaded_soon_after_their_three_legs(tmp_path):
    """A trip is 27 days away. The car then stands for 3 days twice, and for 33 days once."""
    ordered_on = {0: "2023-12-22", 30: "2024-01-21", 60: "2024-02-20", 120: "2024-04-20"}
    header = f"{HEADER},Loaded Transit,Destination Dwell,Empty Transit,Order Date"
    rows = [f"{loads(day, cycle='')[0]},9,9,9,{order}" for day, order in ordered_on.items()]
    read = load_lines(tmp_path, {DETAIL: [header, *rows]}, cycle_days=30)
    assert np.isfinite(read.shipments.ordered).all()
