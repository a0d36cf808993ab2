"""How a forecast, and the history where it is silent, become each month's loads."""

import pytest

from fleet.sizing.needs.work.assumptions import Assumption
from fleet.sizing.needs.work.forecast import given_loads, load_size, most_similar_lane
from tests.fleet.sizing.needs.work.on_paper import (
    JANUARY,
    MONTH_DAYS,
    Row,
    Trip,
    car,
    fleet_of,
    lane,
    trips,
    workload_of,
)

DAILY = trips(range(365))
TWICE_DAILY = [2 * days for days in MONTH_DAYS]
RUSH = trips([180] * 61)  # all on 30 June
RUSH_SMOOTHED = [0, 0, 0, 0, 1, 30, 30, 0, 0, 0, 0, 0]  # one a day, from 31 May to 30 July
ONE_TO_TWELVE = list(range(1, 13))
NEXT_YEAR, YEAR_AFTER = range(12), range(12, 24)
LEVEL_LASTS = Assumption("beyond-forecast", ("A",))


def loads_by_lane(history, row, months, *assumptions, start=JANUARY):
    fleet = fleet_of(history, forecast=[row], days=365)
    return workload_of(fleet, *assumptions, start=start).expected(months).loads


@pytest.mark.parametrize(
    ("new", "product", "similar"),
    [
        pytest.param(lane("A - N", 13), "gin", "A - B", id="nearer to 10"),
        pytest.param(lane("A - N", 22), "gin", "A - C", id="nearer to 40, as a ratio"),
        pytest.param(lane("A - N", 10), "rum", "A - D", id="product before cycle"),
        pytest.param(lane("E - N", 20), "rum", "E - B", id="origin before product"),
    ],
)
def test_a_new_lane_is_likened_by_origin_then_product_then_cycle(new, product, similar):
    loads = [
        Trip(0, lane="A - B", cycle=10),
        Trip(1, lane="A - C", cycle=40),
        Trip(2, lane="A - D", cycle=20, product="rum"),
        Trip(3, lane="E - B", cycle=90),
    ]
    assert most_similar_lane(fleet_of(loads), new, product).name == similar


@pytest.mark.parametrize(
    ("capacity", "litres", "full_loads", "size"),
    [(100, 80, False, 80), (100, 80, True, 100), (0, 80, True, 80), (0, 0, False, 1)],
)
def test_a_load_is_as_large_as_so_far_or_a_full_car_if_that_is_asked_and_known(
    capacity, litres, full_loads, size
):
    fleet = fleet_of(trips([0, 9], litres=litres), [car("X 1", capacity=capacity)])
    assert load_size(fleet, workload_of(fleet).pool.flows[0], full_loads) == size


@pytest.mark.parametrize("row", [Row([10]), Row([800], in_litres=True)])
def test_ten_loads_of_four_fifths_are_eight_full_ones(row):
    fleet = fleet_of(trips([0, 9], litres=80), forecast=[row])
    (flow,) = workload_of(fleet).pool.flows
    assert given_loads(fleet, flow, full_loads=False) == pytest.approx([10])
    assert given_loads(fleet, flow, full_loads=True) == pytest.approx([8])


def test_a_lane_with_under_one_load_to_come_keeps_its_size_of_load():
    work = workload_of(fleet_of(trips([0, 9], litres=80), forecast=[Row([0.25])]))
    assert work.expected(range(1)).load_litres == pytest.approx([80])


def test_a_lane_with_no_row_keeps_its_season_smoothed_over_two_months():
    assert loads_by_lane(RUSH, Row([5], "A - C"), NEXT_YEAR)[0] == pytest.approx(RUSH_SMOOTHED)


def test_a_weekly_lane_with_no_row_ships_a_seventh_of_a_load_a_day():
    loads = loads_by_lane(trips(range(0, 364, 7)), Row([5], "A - C"), NEXT_YEAR)
    assert loads[0] == pytest.approx([days / 7 for days in MONTH_DAYS])


def test_the_months_before_the_forecast_are_just_as_they_were():
    assert loads_by_lane(RUSH, Row([5]), range(-8, -5))[0] == pytest.approx([0, 61, 0])
    assert loads_by_lane(DAILY, Row([5, 6, 7]), range(-1, 3))[0] == pytest.approx([31, 5, 6, 7])


def test_a_plan_that_starts_before_the_forecast_begins_with_the_history():
    loads = loads_by_lane(DAILY, Row([5, 6]), range(4), start=JANUARY - 2)
    assert loads[0] == pytest.approx([30, 31, 5, 6])


def test_past_its_end_a_forecasts_last_twelve_months_repeat():
    loads = loads_by_lane(DAILY, Row(range(1, 15)), range(28))
    assert loads[0] == pytest.approx([*range(1, 15), *range(3, 15), 3, 4])


@pytest.mark.parametrize(
    ("history", "given", "year"),
    [
        pytest.param(DAILY, [90, 28], [90, 28, *TWICE_DAILY[2:]], id="twice the history's 59"),
        pytest.param(RUSH, [5, 7], [5, 7, *RUSH_SMOOTHED[2:]], id="out of season"),
    ],
)
def test_a_short_forecast_is_filled_out_with_the_season_at_its_own_level(history, given, year):
    assert loads_by_lane(history, Row(given), range(24))[0] == pytest.approx(year * 2)


def test_the_last_three_months_set_the_level_if_that_is_assumed():
    """December to February had 90 loads in the history, and get twice as many."""
    row = Row([10] * 11 + [50, 60, 70])
    assert loads_by_lane(DAILY, row, range(24, 36), LEVEL_LASTS)[0] == pytest.approx(TWICE_DAILY)


@pytest.mark.parametrize(
    ("history", "idle_months", "reopens"), [(DAILY, 3, False), (DAILY, 2, True), (RUSH, 3, True)]
)
def test_a_lane_that_ends_with_three_idle_months_stays_closed_unless_that_is_its_season(
    history, idle_months, reopens
):
    given = [10] * (12 - idle_months) + [0] * idle_months
    after = given if reopens else [0] * 12
    assert loads_by_lane(history, Row(given), YEAR_AFTER)[0] == pytest.approx(after)


@pytest.mark.parametrize(
    ("given", "assumptions", "after"),
    [
        pytest.param([0] * 9 + [3, 6, 9], [], [6] * 12, id="starts late"),
        pytest.param(ONE_TO_TWELVE, [], ONE_TO_TWELVE, id="ships all year"),
        pytest.param([0, *ONE_TO_TWELVE], [], [12, *range(1, 12)], id="ships its last 12 months"),
        pytest.param(ONE_TO_TWELVE, [LEVEL_LASTS], [11] * 12, id="last level assumed"),
        pytest.param([2, 4], [], [2, 4] + [3] * 10, id="short forecast"),
        pytest.param([4] * 11 + [0], [], [4] * 11 + [0], id="pauses at the end"),
    ],
)
def test_a_new_lane_repeats_its_year_but_not_its_start_up(given, assumptions, after):
    loads = loads_by_lane(RUSH, Row(given, "A - C"), YEAR_AFTER, *assumptions)
    assert loads[1] == pytest.approx(after)


def test_each_product_of_a_lane_has_its_own_size_of_load():
    fleet = fleet_of([Trip(0, litres=80), Trip(9, product="rum", litres=40)])
    flows = workload_of(fleet).pool.flows
    sizes = {flow.product.key: load_size(fleet, flow, full_loads=False) for flow in flows}
    assert sizes == {"gin": 80, "rum": 40}


def test_two_rows_for_the_same_loads_add_up():
    fleet = fleet_of(trips([0, 9]), forecast=[Row([10]), Row([300], in_litres=True)])
    (flow,) = workload_of(fleet).pool.flows
    assert given_loads(fleet, flow, full_loads=False) == pytest.approx([13])


def test_a_forecast_of_only_three_idle_months_still_sets_the_level_at_nothing():
    assert loads_by_lane(DAILY, Row([0, 0, 0]), YEAR_AFTER)[0] == pytest.approx([0] * 12)


def test_a_short_forecast_that_ends_in_season_scales_the_rest_of_that_season():
    """May and June had 31 loads in the history, and get twice as many. So does July."""
    given = [0, 0, 0, 0, 2, 60]
    assert loads_by_lane(RUSH, Row(given), NEXT_YEAR)[0] == pytest.approx([*given, 60] + [0] * 5)


def test_a_seasonal_lane_that_is_forecast_to_ship_late_in_the_year_is_not_taken_for_new():
    given = [0] * 9 + [3, 6, 9]
    assert loads_by_lane(RUSH, Row(given), YEAR_AFTER)[0] == pytest.approx(given)


def test_last_months_that_are_partly_out_of_season_set_no_level():
    """The history had loads in July, but none in August or September."""
    given = [0, 0, 0, 0, 1, 30, 10, 10, 10]
    loads = loads_by_lane(RUSH, Row(given), YEAR_AFTER, LEVEL_LASTS)
    assert loads[0] == pytest.approx([*given, 0, 0, 0])


def test_a_new_lanes_load_is_no_more_than_its_cars_hold():
    fleet = fleet_of(trips([0, 9], litres=120), forecast=[Row([5], "A - C")])
    flows = workload_of(fleet).pool.flows
    sizes = {flow.lane.name: load_size(fleet, flow, full_loads=False) for flow in flows}
    assert sizes == {"A - B": 120, "A - C": 100}
