"""Which cars the fleet has at the end of the history."""

from datetime import timedelta
from itertools import accumulate
from math import nan

import pytest

import fleet
from fleet.sizing.needs.work.fleet_now import cars_held, fleet_now
from tests.fleet.sizing.needs.histories import history, on_days
from tests.fleet.sizing.needs.work.on_paper import DAY_ZERO, Trip, car, fleet_of, trips


@pytest.mark.parametrize(("days_silent", "cars"), [(40, 2), (50, 1)])
def test_an_unlisted_car_that_is_a_little_overdue_has_not_gone_back(tmp_path, days_silent, cars):
    """Both cars load every 30 days."""
    listed = on_days(range(0, 361, 30), car="X 1")
    unlisted = on_days(range(360 - days_silent, 0, -30), car="X 2")
    tables = history(listed + unlisted, listed=["X 1"])
    assert cars_held(fleet.load(tables.csv(tmp_path))) == cars


def names(read, marked):
    return [each.name for each, is_marked in zip(read.cars, marked, strict=True) if is_marked]


def is_still_here(loads):
    """Return whether the unlisted car U is taken to be in the fleet."""
    read = fleet_of(loads, [car("U", listed=False)])
    return "U" in names(read, fleet_now(read, None).here)


@pytest.mark.parametrize(
    ("unlisted", "here", "in_doubt"),
    [(None, ["U", "X 1"], ["U"]), ("ours", ["U", "X 1"], []), ("gone", ["X 1"], [])],
)
def test_a_running_car_that_is_not_listed_is_in_doubt_until_the_user_says(unlisted, here, in_doubt):
    cars = [car("U", listed=False), car("never shipped", listed=False)]
    read = fleet_of([Trip(0, car="U"), Trip(5)], cars)
    now = fleet_now(read, unlisted)
    assert (names(read, now.here), names(read, now.in_doubt)) == (here, in_doubt)


def test_with_no_list_of_leases_the_cars_that_run_are_the_fleet_beyond_doubt():
    now = fleet_now(fleet_of(trips([0, 5]), [car("X 1", listed=False)]), None)
    assert (now.here.tolist(), now.in_doubt.tolist()) == ([True], [False])


def test_a_car_is_on_order_if_it_has_not_shipped_and_its_lease_starts_after_the_history():
    starts = {"due": 6, "just come": 5, "shipped early": 6}
    cars = [car(name, lease_start=DAY_ZERO + timedelta(day)) for name, day in starts.items()]
    read = fleet_of([Trip(0, car="shipped early"), Trip(5)], [*cars, car("idle")])
    assert names(read, fleet_now(read, None).on_order) == ["due"]
    assert cars_held(read) == 4


def test_a_cars_trips_are_linked_by_date_across_lanes_with_undated_ones_first():
    loads = [Trip(20), Trip(0, lane="A - C"), Trip(nan, lane="A - C")]
    now = fleet_now(fleet_of(loads, [car("X 2")]), None)
    assert now.next_trip.tolist() == [-1, 0, 1]
    assert now.last_trip.tolist() == [0, -1]


@pytest.mark.parametrize(("days_silent", "here"), [(150, True), (151, False)])
def test_a_car_that_once_paused_for_100_days_is_gone_only_after_150(days_silent, here):
    own = [Trip(0, car="U", lane="A - C"), Trip(100, car="U")]
    last_day = 100 + days_silent
    assert is_still_here(own + trips([last_day - 1, last_day])) == here


@pytest.mark.parametrize(
    ("long_gaps", "days_silent", "here"),
    [(5, 60, True), (5, 61, False), (4, 45, True), (4, 46, False)],
)
def test_a_lanes_long_gaps_excuse_a_silence_if_one_in_twenty_is_as_long(
    long_gaps, days_silent, here
):
    """A few of the 100 gaps are 40 days. If they are too few, the cycle of 30 days counts."""
    days = list(accumulate([1] * (100 - long_gaps) + [40] * long_gaps, initial=0))
    assert is_still_here([*trips(days), Trip(days[-1] - days_silent, car="U")]) == here
