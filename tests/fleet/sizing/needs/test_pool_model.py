"""One pool's simulation, on orders few or plain enough to be served on paper."""

from dataclasses import replace

import numpy as np
import pytest

import fleet
from fleet.sizing.needs.pool_model import cars_out, make_queue
from tests.fleet.sizing.needs.on_paper import SILENT, asking, drawn, models, with_daily_forecast
from tests.fleet.support import COST, steady

TWO_RUSHES = [(0, 1)] * 2000 + [(31, 1)] * 1000  # on 1 January and 1 February, for a day each


@pytest.fixture(scope="module")
def daily(tmp_path_factory):
    """A fifth of a year with a load a day on a cycle of ten days. A car costs 8,400 a year."""
    return fleet.load(steady(73, cars=20).csv(tmp_path_factory.mktemp("daily")))


@pytest.fixture
def every_year_has(monkeypatch):
    """Put these orders in the place of the drawn ones."""

    def put(orders):
        monkeypatch.setattr("fleet.sizing.needs.pool_model.draw_years", lambda work: drawn(orders))

    return put


def test_a_variant_of_a_model_differs_only_in_what_was_asked(daily):
    (model,) = models(daily)
    assert model.assuming(frozenset([SILENT])).assumptions == {SILENT}
    assert (model.with_margin, model.without_margin.with_margin) == (True, False)


@pytest.mark.parametrize(
    ("options", "year", "january", "february"),
    [
        ({"service": 0.95}, 1850, 1850, 990),  # 150 late in the year, and 1% in a quiet month
        ({"service": 0.98}, 1940, 1940, 996),  # a quiet month may lose a fifth of the year's 2%
        ({"service": 0.8}, 1400, 1400, 990),  # but never over 1%
        ({"each_month": True}, 1850, 1900, 950),
        ({"service": 0}, 10, 65, 36),  # the history's level; 2000 / 31 and 1000 / 28, rounded up
        ({"shortage_cost": 5000}, 1000, 1000, 990),  # a car must save two loads to earn its rent
        ({"shortage_cost": 9000}, 2000, 2000, 1000),  # one is enough, so no month loses any
    ],
)
def test_the_aim_sets_the_years_count_and_what_a_quiet_month_may_give_up(
    daily, every_year_has, options, year, january, february
):
    every_year_has(TWO_RUSHES)
    (model,) = models(daily, grace=0, **options)
    assert model.cars == year
    assert model.by_month.cars.tolist() == [january, february] + [0] * 10


def test_the_reserves_rent_is_weighed_against_the_price_of_a_miss(daily, every_year_has):
    """A car in service and its match in the shop cost 16,800, and must save two loads."""
    every_year_has([(0, 1)] * 6 + [(31, 1)] * 4)
    (model,) = models(daily, grace=0, shortage_cost=9000)
    with_reserve = replace(model, scenario=replace(model.scenario, reserve=1))
    assert (model.cars, with_reserve.cars) == (6, 4)


@pytest.mark.parametrize(("future", "orders_in_a_run"), [("years", 365), ("history", 73)])
def test_misses_are_counted_for_a_year_however_long_a_run_is(daily, future, orders_in_a_run):
    (model,) = models(daily, future=future)
    assert model.queue.scored.tolist() == [orders_in_a_run] * 2
    assert model.missed(0) == 365


@pytest.mark.parametrize(("price", "cars"), [(200, 0), (300, 10)])
def test_a_short_replay_weighs_a_years_misses_against_a_years_rent(daily, price, cars):
    """A car carries 36 loads a year, which is worth its 8,400 from about 230 a load."""
    (model,) = models(daily, future="history", grace=0, shortage_cost=price)
    assert model.cars == cars


@pytest.mark.parametrize(("rents", "rent"), [([0, 0, 600, 1000], 800), ([0, 0], 700)])
def test_owned_cars_are_free_and_others_cost_the_mean_rent_or_the_lowest_offer(load, rents, rent):
    tables = steady(4, cars=len(rents)).put(COST, "Monthly Cost", rents)
    tables["Lease Offers"] = [["Type", "Term", "Monthly Cost"], ["T", 12, 900], ["T", 60, 700]]
    (model,) = models(load(tables))
    assert [model.yearly_rent(cars) for cars in (1, 2, 5)] == [0, 0, 3 * 12 * rent]


def forecast_model(load, paces, **options):
    """Return the model of a pool that shipped a load a day, and is to ship these, by month."""
    tables = with_daily_forecast(steady(14, cars=20), {"A - B": paces})
    return models(load(tables), **options)[0]


@pytest.mark.parametrize(
    ("december", "busiest", "growth", "days"),
    [(4, 2, 0, 20), (4, 2, 0.5, 30), (2, 3, 0, 40), (0, 2, 0, 40)],
)
def test_trips_from_a_busier_year_are_shortened_to_the_work_of_this_years_busiest_month(
    load, every_year_has, december, busiest, growth, days
):
    every_year_has([(-1, 40), (0, 40)])
    paces = [1] * 11 + [december] + [1, busiest] + [1] * 10
    second_year = replace(forecast_model(load, paces, growth=growth), year=1)
    assert second_year.queue.draws.cycle.tolist() == [[100 * days, 4000]]


@pytest.mark.parametrize(("pace", "year", "at_first"), [(0.25, 3, 12), (1, 10, 10)])
def test_only_after_a_fall_may_months_exceed_the_year_until_the_cars_are_home(
    load, every_year_has, pace, year, at_first
):
    """Twelve cars are out until 9 February. The order of 1 January waits, and is back in March."""
    every_year_has([(-1, 40)] * 12 + [(0, 40), (100, 1)])
    model = forecast_model(load, [pace] * 12, service=0.5)
    assert model.cars == year
    assert model.by_month.cars.tolist() == [at_first, at_first, 1, 1] + [0] * 8


def test_a_months_loads_are_the_forecasts_with_the_growth(load):
    model = forecast_model(load, [2] * 12, growth=0.5)
    assert model.monthly_loads[:2] == pytest.approx([3 * 31, 3 * 28])


@pytest.mark.parametrize(("grace", "on_time"), [(2.5, 2), (2.49, 1)])
def test_an_order_is_on_time_until_the_very_end_of_its_grace(grace, on_time):
    queue = make_queue(drawn([(0, 2.5), (0, 1)]), asking(grace=grace))
    assert queue.on_time(1).tolist() == [on_time]


def test_a_car_that_is_back_on_a_ship_day_to_a_hundredth_is_not_out_on_it():
    day, days = np.array([0, 0, 3, 4, 4]), np.array([3, 4.004, 5, 1, 1])
    assert cars_out(day, days).tolist() == [2, 2, 2, 3, 3]
