"""How the waiting is taken out of cycles that are known only from ship dates."""

from math import nan

import pytest

from fleet.sizing.needs.work.round_trip import cycles_with_waiting
from tests.fleet.sizing.needs.histories import history, on_days
from tests.fleet.sizing.needs.work.on_paper import Row, Trip, fleet_of, lane, trips, workload_of
from tests.fleet.support import DETAIL, LEGS


def test_a_spell_in_storage_is_no_round_trip(workload):
    loads = on_days([0, 30, 60, 90, 240, 270, 300], car="X 1")
    work = workload(history(loads).drop(DETAIL, *LEGS), cycle_days=20)
    assert work.cycles.length.tolist() == pytest.approx([20] * 5)


def test_the_longer_waits_of_a_slack_season_make_no_longer_trips(workload):
    loads = on_days([0, 30, 60, 90, 150, 210, 270, 300], car="X 1")
    work = workload(history(loads).drop(DETAIL, *LEGS), cycle_days=20)
    assert work.cycles.length.tolist() == pytest.approx([20] * 7)


def only_dates(*names):
    return [lane(name, source="Gaps between loads") for name in names]


def with_waiting(loads, lanes=()):
    work = workload_of(fleet_of(loads, lanes=lanes))
    return cycles_with_waiting(work.baseline, work.pool)


def test_one_factor_shortens_every_lane_so_that_long_ones_stay_long():
    """Nine loads of 20 days and three of 60 average 30. The third lane's car never came back."""
    loads = trips(range(0, 180, 20)) + trips([0, 60, 120], car="X 2", lane="A - C")
    loads.append(Trip(50, car="X 3", lane="A - D"))
    fleet = fleet_of(loads, lanes=only_dates("A - B", "A - C", "A - D"))
    assert workload_of(fleet, cycle_days=15).own_cycles.lane_means == pytest.approx([10, 30, 15])


@pytest.mark.parametrize(("source", "cycle"), [("Forecast", 44), ("--cycle-days", 15)])
def test_a_new_lane_keeps_its_cycle_time_only_if_a_table_states_it(source, cycle):
    lanes = [*only_dates("A - B"), lane("A - C", 44, source=source)]
    fleet = fleet_of(trips([0, 20, 40]), lanes=lanes, forecast=[Row([5], "A - C")])
    assert workload_of(fleet, cycle_days=15).own_cycles.lane_means == pytest.approx([15, cycle])


@pytest.mark.parametrize(
    ("round_trip", "customer_days", "cycle"), [(20, 12, 24), (20, 3, 15), (5, 0, 0.5)]
)
def test_a_change_from_8_days_at_the_customer_is_added_but_leaves_a_tenth_of_the_trip(
    round_trip, customer_days, cycle
):
    fleet = fleet_of(trips([0, 30, 60], legs=(nan, nan, 8, nan)), lanes=only_dates("A - B"))
    work = workload_of(fleet, cycle_days=round_trip, customer_days=(("B", customer_days),))
    assert work.own_cycles.lane_means == pytest.approx([cycle])
    assert work.own_cycles.by_load[:2] == pytest.approx([cycle, cycle])


def test_a_lanes_mean_is_that_of_the_last_year_or_else_of_the_whole_history():
    loads = [Trip(0, cycle=40), Trip(500, cycle=20), Trip(0, lane="A - D", cycle=50)]
    loads += [Trip(0, lane="A - C", cycle=40), Trip(500, lane="A - C", cycle=80)]
    assert with_waiting(loads).lane_means == pytest.approx([20, 80, 50])


@pytest.mark.parametrize(
    ("days_apart", "cycles"),
    [
        pytest.param(14, [20, 40], id="trips of one month still differ"),
        pytest.param(15, [30, 30], id="months do not"),
        pytest.param(500, [40, 40], id="the last year sets the level"),
    ],
)
def test_the_rise_and_fall_from_month_to_month_is_taken_out(days_apart, cycles):
    loads = [Trip(0, cycle=20), Trip(days_apart, cycle=40)]
    assert with_waiting(loads).by_load == pytest.approx(cycles)


def test_with_no_cycle_in_the_last_year_the_whole_history_sets_the_level():
    loads = [Trip(0, cycle=20), Trip(100, cycle=40), Trip(600)]
    assert with_waiting(loads).by_load == pytest.approx([30, 30, nan], nan_ok=True)


def test_a_gap_is_a_cycle_only_if_the_car_loads_again_on_a_later_day():
    loads = [Trip(1), Trip(0, lane="A - C"), *trips([5, 5], car="X 2", lane="A - C")]
    cycles = with_waiting(loads, only_dates("A - B", "A - C")).by_load
    assert cycles == pytest.approx([nan, 1, nan, nan], nan_ok=True)
