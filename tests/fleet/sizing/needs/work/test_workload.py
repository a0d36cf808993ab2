"""What a scenario and its assumptions make of a pool's orders and cycles."""

from dataclasses import replace
from math import nan

import pytest

from fleet.sizing.needs.work.assumptions import Assumption, LevelShift
from tests.fleet.sizing.needs.work.on_paper import (
    MONTH_DAYS,
    Row,
    Trip,
    fleet_of,
    lane,
    trips,
    workload_of,
)


def step(of, day):
    return Assumption("step", ("A",), lanes=(0,), step=LevelShift(of, day, before=1, after=2))


@pytest.mark.parametrize(
    ("assumption", "cycle"),
    [(Assumption("dwell", ("A",), loading_days=3), 23), (Assumption("opened", ("A",)), 30)],
)
def test_only_the_assumption_about_dwell_cuts_the_days_at_the_plant(assumption, cycle):
    work = workload_of(fleet_of(trips([0, 30], legs=(10, 6, 8, 6))), assumption)
    assert work.cycles.means.tolist() == [cycle]


def test_each_year_ahead_has_its_own_twelve_months():
    work = workload_of(fleet_of(trips([0, 364])))
    assert work.months == range(12)
    assert replace(work, year=2).months == range(24, 36)


@pytest.mark.parametrize(("of", "window"), [("orders", (407, 501, 94)), ("dwell", (136, 501, 365))])
def test_after_a_step_in_the_orders_only_those_from_a_week_later_count(of, window):
    assert workload_of(fleet_of(trips([0, 500])), step(of, 400)).window == window


@pytest.mark.parametrize(
    ("assumptions", "future", "mean"),
    [
        pytest.param([], "years", 20, id="the last year"),
        pytest.param([], "history", 40, id="a replay"),
        pytest.param([step("dwell", 400)], "years", 10, id="since a step in the dwell"),
        pytest.param([step("orders", 400)], "years", 20, id="despite a step in the orders"),
    ],
)
def test_the_cycles_to_come_are_those_of_the_last_year_or_since_a_step(assumptions, future, mean):
    loads = [Trip(0, cycle=80), Trip(406, cycle=30), Trip(500, cycle=10)]
    work = workload_of(fleet_of(loads), *assumptions, future=future)
    assert work.own_cycles.lane_means.tolist() == [mean]
    assert work.cycles.means.tolist() == [mean]


def test_a_new_lane_borrows_the_spread_of_a_like_lanes_cycles_at_its_own_length():
    loads = [Trip(0, cycle=8), Trip(50, cycle=12), Trip(90)]
    fleet = fleet_of(loads, lanes=[lane("A - C", 30)], forecast=[Row([5], "A - C")])
    cycles = workload_of(fleet).cycles
    assert cycles.lane.tolist() == [0, 0, 1, 1]
    assert cycles.length == pytest.approx([8, 12, 24, 36])


def test_the_pace_is_the_historys_loads_and_litres_a_day_with_growth():
    work = workload_of(fleet_of(trips(range(0, 100, 5), litres=80, cycle=10)), growth=0.5)
    assert work.lane_pace.loads == pytest.approx([0.3])
    assert work.lane_pace.litres == pytest.approx([24])
    assert work.mean_cars_out == pytest.approx(3)


@pytest.mark.parametrize(("closed", "loads"), [((), [2, 0.2]), (("A - B",), [0, 0.2])])
def test_a_forecast_sets_the_pace_of_its_own_lanes_unless_they_are_closed(closed, loads):
    days = range(0, 365, 5)
    history = trips(days, litres=80) + trips(days, lane="A - C", litres=50)
    fleet = fleet_of(history, forecast=[Row([2 * days for days in MONTH_DAYS])])
    pace = workload_of(fleet, close_lane=closed).lane_pace
    assert pace.loads == pytest.approx(loads)
    assert pace.litres == pytest.approx([80 * loads[0], 10])


def test_the_busiest_quarter_of_a_forecast_is_its_best_three_months_in_a_row():
    """June to August have 184 loads in 92 days, and each load takes 10 days."""
    summer = Row([0, 0, 0, 0, 0, 30, 62, 92, 0, 0, 0, 0])
    work = workload_of(fleet_of(trips([0, 364], cycle=10), forecast=[summer]), growth=0.5)
    assert work.busiest_cars_out == pytest.approx(2 * 10 * 1.5)


def test_the_busiest_quarter_of_a_history_has_its_rush_on_top_of_its_schedule():
    weekly = trips(range(0, 364, 7), cycle=14)  # 2 cars out
    rush = trips([180] * 13, lane="A - C", cycle=21)  # 3 cars out, over 91 days
    work = workload_of(fleet_of(weekly + rush, days=365), growth=0.5)
    assert work.busiest_cars_out == pytest.approx((2 + 3) * 1.5)


def test_in_a_replay_undated_loads_belong_to_no_season():
    fleet = fleet_of(trips([nan] * 73, cycle=10), days=365)
    assert workload_of(fleet, future="history").busiest_cars_out == pytest.approx(2)


def test_a_lane_that_the_scenario_closes_has_no_orders():
    fleet = fleet_of(trips([0, 1, 200]) + trips([5, 364], lane="A - C"))
    assert workload_of(fleet, close_lane=("A - C",)).orders.day.tolist() == [0, 1, 200]


def test_a_stated_round_trip_does_not_replace_cycles_that_hide_no_wait():
    work = workload_of(fleet_of(trips([0, 100, 200], cycle=20)), cycle_days=6)
    assert work.cycles.means.tolist() == [20]


def test_a_year_that_is_to_be_like_the_last_ignores_the_forecast():
    work = workload_of(fleet_of(trips(range(365)), forecast=[Row([5] * 12)]))
    assert replace(work, follows_forecast=False).lane_pace.loads == pytest.approx([1])


@pytest.mark.parametrize(("full_loads", "loads_a_day"), [(False, 0.2), (True, 0.1)])
def test_a_replay_of_half_loads_needs_half_as_many_full_ones(full_loads, loads_a_day):
    fleet = fleet_of(trips(range(0, 100, 5), litres=50))
    work = workload_of(fleet, future="history", full_loads=full_loads)
    assert work.lane_pace.loads == pytest.approx([loads_a_day])


def test_an_order_holds_a_car_for_its_own_cycle_or_else_its_lanes_mean():
    work = workload_of(fleet_of([Trip(0, cycle=8), Trip(1, cycle=12), Trip(200)]))
    assert work.order_cycles.tolist() == [8, 12, 10]


def test_a_new_lane_borrows_no_cycle_that_has_no_date():
    loads = [Trip(0, cycle=8), Trip(50, cycle=12), Trip(nan, cycle=40)]
    fleet = fleet_of(loads, lanes=[lane("A - C", 30)], forecast=[Row([5], "A - C")])
    cycles = workload_of(fleet).cycles
    assert cycles.length[cycles.lane == 1] == pytest.approx([24, 36])


def test_only_a_replay_takes_its_pace_from_more_than_the_last_year():
    fleet = fleet_of(trips(range(730)) + trips(range(365)))
    assert workload_of(fleet).lane_pace.loads == pytest.approx([1])
    assert workload_of(fleet, future="history").lane_pace.loads == pytest.approx([1.5], rel=0.01)
