"""When a pool had no car to spare so often that orders may have waited."""

import pytest

from fleet.sizing.needs.ran_full import often_no_spare
from tests.fleet.sizing.needs.on_paper import models
from tests.fleet.support import DETAIL, steady


@pytest.mark.parametrize(("days", "full"), [(10, True), (11, False)])
def test_a_tenth_of_the_loads_must_leave_on_a_day_with_every_car_out(load, days, full):
    """Each load has a car of its own, and none is back before the last leaves."""
    assert often_no_spare(*models(load(steady(days, cycle=20, cars=days)))) == full


@pytest.mark.parametrize(("at_once", "full"), [(49, True), (48, False)])
def test_a_pool_of_50_is_taken_to_be_full_with_one_car_at_home(load, at_once, full):
    tables = steady(2, per_day=at_once, cycle=1, cars=50)
    assert often_no_spare(*models(load(tables))) == full


def test_with_no_service_level_it_does_not_matter(load):
    assert not often_no_spare(*models(load(steady(10, cars=10)), service=0))


def test_order_dates_would_show_any_wait(load):
    tables = steady(10, cars=10)
    tables.put(DETAIL, "Order Date", tables.column(DETAIL, "Ship Date"))
    assert not often_no_spare(*models(load(tables)))


def test_order_dates_for_only_some_loads_count_too(load):
    tables = steady(10, cars=10)
    tables.put(DETAIL, "Order Date", [*tables.column(DETAIL, "Ship Date")[:-1], ""])
    assert not often_no_spare(*models(load(tables)))


def test_a_replay_takes_the_ship_dates_at_their_word(load):
    assert not often_no_spare(*models(load(steady(10, cars=10)), future="history"))
