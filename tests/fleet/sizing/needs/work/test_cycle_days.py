"""What a past trip's cycle would be with other days at the plant and at the customer."""

from math import nan

import numpy as np
import pytest

from fleet.sizing.needs.work.cycle_days import (
    Dwell,
    added_dwell,
    customer_dwell,
    lane_cycles,
    whole_history_cycles,
    with_assumed_return,
)
from tests.fleet.sizing.needs.work.on_paper import Trip, fleet_of, lane, trips, workload_of

LEGS = (10, 6, 8, 5)  # 29 days in all


def about(values):
    return pytest.approx(values, nan_ok=True)


def held_for(dwells, days=(0, 10, 20)):
    """Return a fleet whose customer held its cars this long. The other legs take 21 days."""
    return fleet_of(
        [Trip(day, legs=(10, 6, dwell, 5)) for day, dwell in zip(days, dwells, strict=True)]
    )


def customer_at(days, basis="actual"):
    return Dwell(basis, customer_days=(("B", days),))


def unloading_in(days):
    return Dwell(unloading_days=(("B", days),))


def cycles_with(dwell, trip, lanes=()):
    fleet = fleet_of([trip], lanes=lanes)
    return lane_cycles(fleet, fleet.lanes[0], dwell)


@pytest.mark.parametrize(
    ("dwells", "mean"), [((20, 4, 7), 5.5), ((20, nan, nan), 20), ((nan, nan, nan), nan)]
)
def test_a_customers_dwell_is_that_of_the_last_year_if_any_is_known(dwells, mean):
    assert customer_dwell(held_for(dwells, days=(0, 400, 500)), "B") == about(mean)


@pytest.mark.parametrize(
    ("dwells", "by_load", "mean"),
    [
        pytest.param((16, 4, nan), [-8, -2, -5], -5, id="halved"),
        pytest.param((0.5, 1.5, 1), [2, 6, 4], 4, id="five times as long"),
        pytest.param((0, 0, 0), [5, 5, 5], 5, id="none to scale"),
        pytest.param((nan, nan, nan), [0, 0, 0], 0, id="none known"),
    ],
)
def test_setting_a_customer_to_five_days_scales_each_of_its_dwells(dwells, by_load, mean):
    fleet = held_for(dwells)
    added = added_dwell(fleet, fleet.lanes[0], customer_at(5))
    assert added.by_load == about(by_load)
    assert added.mean == mean


@pytest.mark.parametrize(
    ("cycle", "at_plant", "way_back"), [(30, 10, 6), (17, 0, 3), (14.5, 0, 0.5), (nan, nan, 6)]
)
def test_an_unseen_way_back_is_as_long_as_the_way_out_if_the_cycle_has_room(
    cycle, at_plant, way_back
):
    filled = with_assumed_return(np.array([[nan, 6, 8, nan]]), np.array([cycle]))
    assert filled[0] == about([at_plant, 6, 8, way_back])


@pytest.mark.parametrize("legs", [LEGS, (nan, 6, 8, 5), (10, 6, 8, nan), (nan, 6, nan, nan)])
def test_no_way_back_is_assumed_if_part_of_it_is_known_or_the_way_out_is_not(legs):
    assert with_assumed_return(np.array([legs], float), np.array([40.0]))[0] == about(legs)


@pytest.mark.parametrize(
    ("dwell", "cycle"),
    [
        (Dwell(), 10 + 6 + 8 + 5),
        (Dwell(loading_days=4), 4 + 6 + 8 + 5),
        (Dwell(loading_days=12), 12 + 6 + 8 + 5),
        (Dwell(most_at_origin=3), 3 + 6 + 8 + 5),
        (Dwell(most_at_origin=12), 10 + 6 + 8 + 5),
        (Dwell("recommended"), 6 + 6 + 6 + 5),
        (Dwell("optimal"), 3 + 6 + 3 + 5),
        (Dwell("optimal", loading_days=1), 1 + 6 + 3 + 5),
        (Dwell("optimal", loading_days=4), 3 + 6 + 3 + 5),
        (unloading_in(2), 10 + 6 + 2 + 5),
        (unloading_in(9), 10 + 6 + 8 + 5),
        (customer_at(12), 10 + 6 + 12 + 5),
    ],
)
def test_each_setting_replaces_or_cuts_its_own_leg(dwell, cycle):
    assert cycles_with(dwell, Trip(0, legs=LEGS)).by_load == about([cycle])


def test_a_cycle_that_is_longer_than_its_legs_stands_while_nothing_is_cut():
    assert cycles_with(Dwell(), Trip(0, legs=LEGS, cycle=33)).by_load == about([33])


def test_a_cut_in_the_dwell_never_makes_a_lane_slower():
    assert cycles_with(unloading_in(7), Trip(0, legs=LEGS, cycle=25)).by_load == about([25])


@pytest.mark.parametrize(("days", "cycles"), [(5, [23, 27, 25]), (3, [24, 24, 24])])
def test_unloading_days_replace_every_dwell_but_only_if_the_mean_is_longer(days, cycles):
    fleet = held_for((2, 6, 4))
    assert lane_cycles(fleet, fleet.lanes[0], unloading_in(days)).by_load == about(cycles)


@pytest.mark.parametrize("transit", [nan, 0])
@pytest.mark.parametrize(("dwell", "saved"), [(Dwell(loading_days=4), 6), (unloading_in(5), 3)])
def test_a_trip_with_no_transits_still_saves_what_its_dwells_lose(transit, dwell, saved):
    trip = Trip(0, legs=(10, transit, 8, transit), cycle=30)
    assert cycles_with(dwell, trip).by_load == about([30 - saved])


def test_transits_of_a_few_hours_are_transits():
    assert cycles_with(Dwell("optimal"), Trip(0, legs=(10, 0.25, 8, 0.25))).by_load == about([6.5])


@pytest.mark.parametrize(("stated", "by_load"), [(22, nan), (30, 33)])
def test_on_a_basis_a_trip_with_no_transits_gives_way_to_a_shorter_stated_cycle(stated, by_load):
    trip = Trip(0, legs=(10, nan, 8, nan), cycle=33)
    cycles = cycles_with(Dwell("optimal"), trip, [lane(cycle=30, shorter=stated)])
    assert cycles.by_load == about([by_load])
    assert cycles.fixed == stated


@pytest.mark.parametrize(
    ("dwell", "fixed"),
    [(Dwell(), 30), (customer_at(12), 34), (Dwell("optimal"), 26), (customer_at(1, "optimal"), 23)],
)
def test_a_lanes_fixed_cycle_follows_its_customer_and_a_basis_only_shortens_it(dwell, fixed):
    assert cycles_with(dwell, Trip(0, legs=LEGS), [lane(cycle=30, shorter=26)]).fixed == fixed


def test_a_cycle_that_is_cut_to_nothing_still_holds_a_car_for_a_hundredth_of_a_day():
    cycles = cycles_with(customer_at(0), Trip(0, legs=(0, 0, 8, 0)))
    assert (cycles.by_load[0], cycles.fixed) == (0.01, 0.01)


@pytest.mark.parametrize(
    ("dwells", "cycles"),
    [((1, 2, 3), [nan, 23, 24]), ((1, nan, 3), [nan, nan, 24]), ((1, nan, nan), [22, nan, nan])],
)
def test_early_trips_count_as_unseen_unless_they_are_all_that_was_seen(dwells, cycles):
    fleet = held_for(dwells, days=(0, 10, 20))
    assert lane_cycles(fleet, fleet.lanes[0], Dwell(), since=10).by_load == about(cycles)


@pytest.mark.parametrize(("seen", "mean"), [(0, 30), (1, 30), (2, 12)])
def test_cycles_on_under_a_tenth_of_the_loads_give_way_to_the_lanes_fixed_one(seen, mean):
    loads = trips(range(seen), cycle=12) + trips(range(seen, 20))
    fleet = fleet_of(loads, lanes=[lane(cycle=30)])
    assert whole_history_cycles(fleet, workload_of(fleet).pool).lane_means == about([mean])


def test_a_basis_cuts_the_long_dwell_and_leaves_the_one_that_is_short_already():
    cycles = cycles_with(Dwell("optimal"), Trip(0, legs=(10, 6, 1, 5)))
    assert cycles.by_load == about([3 + 6 + 1 + 5])


def test_loading_days_for_every_plant_replace_a_lanes_own():
    cycles = cycles_with(Dwell(loading_days=4), Trip(0, legs=LEGS), [lane(loading_days=9)])
    assert cycles.by_load == about([4 + 6 + 8 + 5])


def test_a_customer_with_no_lane_has_no_dwell():
    assert customer_dwell(held_for((1, 2, 3)), "Z") == about(nan)


def test_one_trip_with_no_legs_does_not_stop_the_way_back_being_assumed_for_another():
    legs = np.array([[nan, 6, 8, nan], [nan, nan, nan, nan]])
    assert with_assumed_return(legs, np.array([30.0, 30.0]))[0] == about([10, 6, 8, 6])


def test_a_basis_cuts_the_trips_that_have_legs_though_one_has_none():
    fleet = fleet_of([Trip(0, legs=LEGS), Trip(30, cycle=29)])
    cycles = lane_cycles(fleet, fleet.lanes[0], Dwell("optimal"))
    assert cycles.by_load == about([3 + 6 + 3 + 5, nan])


def test_only_the_later_trips_decide_whether_a_dwell_is_long_enough_to_cut():
    fleet = held_for((20, 2, 4), days=(0, 10, 20))
    cycles = lane_cycles(fleet, fleet.lanes[0], unloading_in(5), since=10)
    assert cycles.by_load == about([nan, 23, 25])


def test_a_lanes_own_loading_days_replace_its_dwell_at_the_plant():
    cycles = cycles_with(Dwell(), Trip(0, legs=LEGS), [lane(loading_days=9)])
    assert cycles.by_load == about([9 + 6 + 8 + 5])


def test_the_later_trips_are_cut_though_the_early_one_was_quick():
    fleet = held_for((1, 8, 10), days=(0, 10, 20))
    cycles = lane_cycles(fleet, fleet.lanes[0], unloading_in(5), since=10)
    assert cycles.by_load == about([nan, 26, 26])
