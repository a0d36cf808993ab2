"""The trips that Detail gives, the days that they cover, and how those days are summed up."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest

import fleet
from fleet.findings import Finding
from fleet.model import TrackedDays, Tracking
from fleet.sizing.cycles.dwell import legs_by_lane
from fleet.sizing.cycles.trips import all_trips, windows
from tests.fleet.sizing.level_work import lane, tables_of
from tests.fleet.support import DAY_ONE

NAN = np.nan


@pytest.fixture(scope="module")
def history(tmp_path_factory):
    """Read 41 daily loads in 40 days, by 20 cars, with legs of 5, 2, 6.5 and 3 days."""
    tables = tables_of(lane(cars=20, legs=(5, 2, 6.5, 3), days=range(41)))
    return fleet.load(tables.csv(tmp_path_factory.mktemp("trips")))


def with_every_shipment(history, **values):
    columns = {name: np.array([value] * 41, float) for name, value in values.items()}
    return replace(history, shipments=replace(history.shipments, **columns))


def with_events(history, span=40, working=600, shop=0, storage=0):
    days = TrackedDays(DAY_ONE, DAY_ONE, span, working, shop, storage)
    no_trips = all_trips(history).take(np.zeros(41, bool))
    return replace(history, tracking=Tracking(no_trips, (), (), days))


def test_a_leg_under_way_and_those_after_it_are_not_measured(history):
    trips = all_trips(with_every_shipment(history, so_far=[NAN, NAN, 4, NAN]))
    np.testing.assert_equal(trips.legs[0], [5, 2, NAN, NAN])
    np.testing.assert_equal(trips.likely[0], [5, 2, 6.5, 3])


@pytest.mark.parametrize(("cycle", "rest", "whole"), [(12, 7, 12), (4, 0, 5)])
def test_the_way_home_and_the_plant_get_what_is_left_of_the_cycle(history, cycle, rest, whole):
    trips = all_trips(with_every_shipment(history, legs=[NAN, 2, 3, NAN], cycle=cycle))
    assert (trips.empty_and_origin[0], trips.whole_cycles(trips.legs)[0]) == (rest, whole)


@pytest.mark.parametrize(("length", "days", "trips"), [(32, 32, 32), (33, 40, 41)])
def test_a_window_is_cut_from_a_history_over_a_week_longer(history, length, days, trips):
    _, window = windows(history, all_trips(history), length)
    assert (window.days, window.includes.sum()) == (days, trips)


def test_a_window_is_as_long_as_its_cars_needed_for_their_trips(history):
    """Four cars left within 3 days, on trips of 16.5 days. A fleet of one takes 66 for them."""
    four_trips = all_trips(history).take(np.arange(4))
    one_car = replace(history.shipments, car=np.zeros(41, int))
    fleet_of_one = replace(history, cars=history.cars[:1], shipments=one_car)
    assert windows(history, four_trips)[0].days == 17
    assert windows(fleet_of_one, four_trips)[0].days == 66


def test_trips_with_no_dates_are_taken_to_cover_the_period(history):
    undated = replace(all_trips(history), released=np.full(41, NAN))
    assert windows(history, undated)[0].days == 40


def test_a_trip_is_an_estimate_if_its_release_or_any_leg_is(history):
    trips = all_trips(history).take(np.arange(3))
    trips.release_estimated[0] = trips.estimated[1, 2] = True
    assert trips.any_estimate.tolist() == [True, True, False]


def test_a_trip_with_an_unknown_end_is_on_no_lane(history):
    trips = all_trips(history)
    trips.origin[0] = trips.destination[1] = ""
    (found,) = legs_by_lane(trips)
    assert (found.origin, found.destination, found.trips) == ("A", "B", 39)


def test_months_are_known_by_their_first_day(history):
    months = [(month.month, month.trips) for month in fleet.cycles(history).months]
    assert months == [(date(2024, 1, 1), 31), (date(2024, 2, 1), 10)]


def test_half_a_day_over_the_target_is_over(history):
    result = fleet.cycles(history, target_dwell=6)
    assert (result.customers[0].trips_over, result.plants[0].trips_over) == (41, 0)


@pytest.mark.parametrize(("loading_days", "waiting"), [(2, 3), (6, 0)])
def test_the_days_at_the_plant_beyond_loading_are_a_wait(history, loading_days, waiting):
    result = fleet.cycles(history, loading_days=loading_days)
    cars = {use.name: use.cars for use in result.uses}
    assert cars["waiting"] == result.plants[0].waiting_cars == 41 * waiting / 40
    assert cars["origin_dwell"] == 41 * (5 - waiting) / 40


def test_only_events_show_the_loads_that_are_still_held_and_only_at_a_customer(history):
    assert fleet.cycles(history).customers[0].still_there is None
    result = fleet.cycles(with_events(history))
    assert (result.customers[0].still_there, result.plants[0].still_there) == (0, None)


@pytest.mark.parametrize(("span", "cars"), [(20, [0.5, 1.5]), (1, [10, 30])])
def test_cars_in_the_shop_and_in_storage_are_counted_over_the_events_days(history, span, cars):
    uses = fleet.cycles(with_events(history, span=span, shop=10, storage=30)).uses
    assert {use.name: use.cars for use in uses[-2:]} == {"shop": cars[0], "storage": cars[1]}


@pytest.mark.parametrize(
    ("shop", "working", "reserve"), [(20, 600, 0.034), (900, 600, 1), (0.5, 1, 0.5)]
)
def test_the_reserve_is_rounded_up_to_a_thousandth_and_is_at_most_1(
    history, shop, working, reserve
):
    assert fleet.cycles(with_events(history, shop=shop, working=working)).reserve == reserve


def test_a_customers_copy_has_no_alert_that_could_name_another(history):
    alerted = Finding("warning", None, None, "A doubt.", "Topic", alert="RIVAL pays 900")
    plain = replace(alerted, alert="")
    result = fleet.cycles(replace(history, findings=(alerted, plain)), customer="B")
    alerts = [finding.alert for finding in result.findings]
    assert alerts == ["the input has a doubt that may change the figures", ""]


def test_the_work_is_announced_as_one_task_of_unknown_length(history):
    tasks = []
    fleet.cycles(history, progress=lambda *task: tasks.append(task))
    assert tasks == [("Adding up the legs", 0, 0)]


def test_the_recent_dwell_is_that_of_the_last_90_days_if_there_was_a_trip(tmp_path):
    early = lane(legs=(1, 2, 9, 2), days=range(0, 100, 20))
    late = lane(legs=(1, 2, 4, 2), days=[180, 200])
    gone = lane("A - C", days=[0])
    result = fleet.cycles(fleet.load(tables_of(early, late, gone).csv(tmp_path)))
    dwells = [(each.place, each.median_dwell, each.recent_dwell) for each in result.customers]
    assert dwells == [("B", 9, 4), ("C", 5, None)]


@pytest.mark.parametrize(("customer", "loads"), [("B", 5), ("C", 2)])
def test_a_customers_loads_take_in_only_its_own_untimed_ones(tmp_path, customer, loads):
    timed = [lane(name, days=[0, 30]) for name in ("A - B", "A - C")]
    untimed = lane("D - B", legs=10, days=[5, 10, 15])
    history = fleet.load(tables_of(*timed, untimed).csv(tmp_path))
    assert fleet.cycles(history, customer=customer).loads == loads


@pytest.mark.parametrize(("untimed_day", "loads"), [(4, 2), (5, 3), (35, 3), (36, 2)])
def test_an_untimed_load_counts_from_the_first_trips_day_to_the_lasts(tmp_path, untimed_day, loads):
    """Both trips are released at noon, and a ship date has no hour."""
    tables = tables_of(lane(days=[5, 35]), lane("D - B", legs=10, days=[untimed_day]))
    result = fleet.cycles(fleet.load(tables.csv(tmp_path)))
    at_noon = replace(result.trips, released=np.floor(result.trips.released) + 0.5)
    assert replace(result, trips=at_noon).loads == loads
