"""What a count is said to rest on, and the levers that would move it."""

from datetime import date, timedelta

import pytest

from fleet.sizing.needs.evidence import Evidence, find_evidence
from tests.fleet.sizing.needs.histories import history, on_days
from tests.fleet.sizing.needs.on_paper import asking, models, need_of, with_daily_forecast
from tests.fleet.support import DAY_ONE, DETAIL, steady

NO_LEVERS = Evidence(None, date(2025, 1, 1), 2, False, None, False, (), (), (), (), None)


def levers(scenario, for_dwell):
    """Return the levers of a fleet of 100 cars, of which full loads free 3."""

    def cars_under(other):
        cars = round(100 * (1 + other.growth))
        if other.basis == "recommended":
            cars -= for_dwell
        return cars - 3 if other.full_loads else cars

    evidence = NO_LEVERS.with_levers(scenario, cars_under(scenario), cars_under)
    return [(lever.name, lever.cars) for lever in evidence.levers]


@pytest.mark.parametrize(
    ("options", "for_dwell", "expected"),
    [
        ({}, 14, [("dwell", -14), ("orders", 10), ("loads", -3)]),
        ({}, 16, [("dwell", -16), ("loads", -3)]),
        ({"growth": 0.5}, 1, [("orders", 15), ("loads", -3), ("dwell", -1)]),
        ({"basis": "recommended", "full_loads": True}, 20, [("dwell", 20), ("loads", 3)]),
    ],
)
def test_a_tenth_more_orders_are_tried_unless_another_lever_moves_15_cars_in_100(
    options, for_dwell, expected
):
    assert levers(asking(**options), for_dwell) == expected


def evidence_for(fleet, **options):
    pools = models(fleet, **options)
    return find_evidence(pools[0].baseline, [need_of(model, cars=999) for model in pools], ())


@pytest.mark.parametrize(("future", "first_day"), [("years", 36), ("history", 0)])
def test_the_count_rests_on_the_last_12_months_unless_all_is_replayed(load, future, first_day):
    evidence = evidence_for(load(history(on_days(range(0, 401, 50)))), future=future)
    assert evidence.first_day == DAY_ONE + timedelta(first_day)
    assert (evidence.forecast_change, evidence.without_forecast) == (None, ())
    assert (evidence.order_dates, evidence.assumed_return) == (False, False)


def test_an_undated_history_has_no_first_day(load):
    undated = load(steady(5).drop(DETAIL, "Ship Date"), days=5)
    assert evidence_for(undated, service=0).first_day is None


def test_a_forecast_is_compared_with_last_year_and_the_lanes_that_it_lacks_are_named(load):
    tables = history(on_days(range(5)) + on_days(range(5), customer="C"))
    evidence = evidence_for(load(with_daily_forecast(tables, {"A - B": [1.5] * 12})))
    assert evidence.forecast_change == pytest.approx(0.25)
    assert evidence.without_forecast == ("A - C",)


def test_one_pool_with_order_dates_is_enough_to_say_that_they_were_used(load):
    tables = history(on_days([0]) + on_days([9], origin="C"))
    assert evidence_for(load(tables.put(DETAIL, "Order Date", [DAY_ONE, None]))).order_dates


@pytest.mark.parametrize(("cars", "round_trip"), [(10, 8), (20, None)])
def test_a_round_trip_is_named_if_it_shortened_any_pools_cycles(load, cars, round_trip):
    """Ten cars load every ten days, so their cycles hold the wait. Plant C's car loads once."""
    tables = steady(30, cars=cars)
    tables[DETAIL].append(["Y 1", "C", "B", DAY_ONE, 90_000, 10, 99])
    assert evidence_for(load(tables), cycle_days=8).round_trip == round_trip


@pytest.mark.parametrize(("loading_days", "assumed"), [(2, True), (None, False)])
def test_the_way_back_is_a_guess_if_loading_days_are_given_for_a_lane_that_lacks_it(
    load, loading_days, assumed
):
    tables = history(on_days([0]) + on_days([1], customer="C") + on_days([2], origin="D"))
    tables.put(DETAIL, "Cycle Time", 30)
    tables.set(DETAIL, "Empty Transit", 2, None).set(DETAIL, "Origin Dwell", 2, None)
    assert evidence_for(load(tables), loading_days=loading_days).assumed_return == assumed
