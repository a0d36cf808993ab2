"""The steps from the cars now to the cars needed."""

import fleet
from fleet.model import no_progress
from fleet.sizing.review.bridge import Span, find_bridge
from tests.fleet.sizing.level_work import forecast, lane, needs_of, tables_of


def bridge(tables, folder):
    return find_bridge(needs_of(fleet.load(tables.csv(folder)), service=0), no_progress)


def test_last_years_spare_cars_are_counted_before_the_forecast_takes_them(tmp_path):
    tables = tables_of(lane(cars=13))
    tables["Forecast"] = forecast([2] * 12)
    assert bridge(tables, tmp_path) == (Span("last-year", -3), Span("forecast", 10))


def test_a_step_of_no_cars_is_left_out_if_any_pool_may_hide_spare_ones(tmp_path):
    only_whole_cycles = lane("C - D", legs=10)
    assert bridge(tables_of(lane(), only_whole_cycles), tmp_path) == ()
