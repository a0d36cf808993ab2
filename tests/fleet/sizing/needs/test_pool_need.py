"""A pool's months and capacity. Where its needs are given, they halve from July on."""

from dataclasses import replace

import pytest

import fleet
from tests.fleet.sizing.needs.on_paper import BEYOND, CYCLE, DWELL, SILENT, given, models, need_of
from tests.fleet.support import COST, DETAIL, steady


def half_years(need, months):
    """Return the count of each January and each July."""
    return need.by_month(months).cars[::6].tolist()


def test_the_level_is_that_of_the_lower_reading():
    assert given(47, doubts={SILENT: -10}).level == 34  # ten under that reading's 44


def test_the_level_is_never_over_the_count():
    assert given(30, schedule_limit=30).level == 30


@pytest.mark.parametrize(
    ("doubt", "others", "low", "without_doubt", "plain", "safe"),
    [
        (SILENT, {}, 44, 44, 40, 44),
        (SILENT, {"options": {"margin": "lease"}}, 44, 44, 44, 44),
        (SILENT, {"held_back": True}, 44, 40, 40, 44),
        (CYCLE, {}, None, 47, 47, 47),
    ],
)
def test_cars_are_put_down_to_doubt_or_margin_only_if_the_data_has_a_low_end(
    doubt, others, low, without_doubt, plain, safe
):
    """The pool keeps its 47 cars. With its doubt low it needs 40, or 44 with the margin."""
    need = given(47, doubts={doubt: -10}, **others)
    assert (need.cars_low, need.cars_without_doubt) == (low, without_doubt)
    assert (need.cars_plain, need.cars_safe) == (plain, safe)


def test_a_lender_that_is_short_itself_has_its_years_count_in_quiet_months_too():
    assert half_years(replace(given(30), lends=True), 12) == [50, 50]


def test_standby_cars_are_added_to_todays_within_each_months_range():
    """January's range is 40 to 50, and July's 22 to 27."""
    need = given(38, doubts={SILENT: -10})
    assert half_years(replace(need, standby=3), 12) == [41, 27]


def test_a_months_share_of_a_leased_margin_is_rounded_up():
    model = {"forecast_months": 12}
    need = given(47, doubts={SILENT: -10}, options={"margin": "lease"}, model=model)
    assert half_years(need, 12) == [47, 24]


def test_the_doubt_past_the_forecast_leaves_a_shorter_plan_alone():
    need = given(99, safe=(30, 40, 48), doubts={BEYOND: -20}, model={"forecast_months": 24})
    assert half_years(need, 12) == [30, 15]


def test_each_year_of_a_forecast_has_its_own_count_and_the_last_repeats():
    need = given(99, safe=(20, 30, 40), model={"forecast_months": 24})
    assert half_years(need, 25) == [20, 10, 30, 15, 40]
    assert half_years(need, 48) == [20, 10, 30, 15, 40, 20, 40, 20]


def test_a_year_that_is_not_asked_for_is_not_sized():
    only_the_first_is_known = given(99, safe=(20,), model={"forecast_months": 24})
    assert half_years(only_the_first_is_known, 12) == [20, 10]


def test_past_the_forecast_a_pool_keeps_the_cars_that_it_has_when_that_ends():
    """It has 15 in December. The next year takes 8 to 48, and from July on 4 to 24."""
    doubts = {BEYOND: -40, DWELL: 0}
    need = given(99, safe=(30, 48), doubts=doubts, model={"forecast_months": 12})
    assert half_years(need, 24) == [30, 15, 15, 15]


@pytest.mark.parametrize(("doubts", "sure"), [({}, [52, 52]), ({SILENT: -10}, [44, 22])])
def test_a_lenders_cars_are_sure_all_year_unless_they_hang_on_a_doubt(doubts, sure):
    lender = replace(given(52, doubts=doubts), lends=True)
    assert lender.by_month(12).sure[::6].tolist() == sure


@pytest.mark.parametrize(("forecast_months", "july"), [(0, 27), (12, 23)])
def test_a_leased_margin_and_its_standby_follow_the_forecasts_season(forecast_months, july):
    """The count is 44, and 46 with the standby. July's range is 22 to 27, half of the year's."""
    model = {"forecast_months": forecast_months}
    need = given(38, doubts={SILENT: -10}, options={"margin": "lease"}, model=model)
    assert half_years(replace(need, standby=2), 12) == [46, july]


@pytest.fixture(scope="module")
def three_sizes(tmp_path_factory):
    """Full loads that average 95,000 litres, a day apart, by cars that average 70,000."""
    tables = steady(6, cycle=2, cars=3).put(COST, "Capacity (L)", [120_000, 60_000, 30_000])
    tables.put(DETAIL, "Car", ["X 1", "X 2", "X 1", "X 1", "X 3", "X 1"])
    tables.put(DETAIL, "Litres", [120_000, 60_000, 120_000, 120_000, 30_000, 120_000])
    return fleet.load(tables.csv(tmp_path_factory.mktemp("sizes")))


@pytest.mark.parametrize(("cars", "litres"), [(0, 95_000), (1, 95_000), (2, 90_000), (3, 70_000)])
def test_cars_must_be_as_large_as_the_pools_largest_but_not_over_its_mean_order(
    three_sizes, cars, litres
):
    need = need_of(*models(three_sizes), cars=cars)
    assert need.litres_a_car == pytest.approx(litres)
    assert need.litres == cars * litres


def test_a_pool_with_only_small_cars_left_needs_the_size_of_those_that_ran(three_sizes):
    need = need_of(*models(three_sizes), cars=1)
    smallest = need.pool.cars[three_sizes.capacities[need.pool.cars] == 30_000]
    need = replace(need, pool=replace(need.pool, cars=smallest))
    assert need.litres_a_car == pytest.approx(70_000)


@pytest.mark.parametrize(("cars", "litres"), [(3, 209_000), (2, 180_000)])
def test_with_no_service_level_the_cars_need_only_hold_the_volume_under_way(
    three_sizes, cars, litres
):
    """Two loads are under way, and a tenth more is 209,000. A count under that keeps its size."""
    assert need_of(*models(three_sizes, service=0, reserve=0.1), cars=cars).litres == litres


def test_a_pool_with_no_cars_needs_the_size_of_its_mean_order(three_sizes):
    need = need_of(*models(three_sizes), cars=1)
    need = replace(need, pool=replace(need.pool, cars=need.pool.cars[:0]))
    assert need.litres_a_car == pytest.approx(95_000)
