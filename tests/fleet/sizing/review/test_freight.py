"""The freight that full cars would save in the year ahead."""

from dataclasses import replace

import pytest

import fleet
from fleet.sizing.review.freight import full_loads_saving
from tests.fleet.sizing.level_work import lane, needs_of, tables_of
from tests.fleet.support import DETAIL


@pytest.fixture(scope="module")
def history(tmp_path_factory):
    """Read two lanes of 74 loads in 73 days, which 67 full cars would carry: 35 fewer a year."""
    lanes = [lane(name, cars=12, days=range(74), litres=90_000) for name in ("A - B", "A - C")]
    return fleet.load(tables_of(*lanes).csv(tmp_path_factory.mktemp("freight")))


def with_first_lane(history, **changes):
    first, second = history.lanes
    return replace(history, lanes=(replace(first, **changes), second))


def saving(history, usual_rate, **options):
    found = full_loads_saving(needs_of(history, service=0, **options), usual_rate)
    return found.amount if found else None


@pytest.mark.parametrize(
    ("options", "amount"),
    [
        ({}, 70_000),
        ({"growth": 0.5}, 105_000),
        ({"close_lane": ["A - C"]}, 35_000),
        ({"full_loads": True}, 70_000),
    ],
)
def test_the_saving_follows_each_lanes_volume_in_the_year_ahead(history, options, amount):
    assert saving(history, 1000, **options) == amount


def test_a_rate_on_one_lane_is_enough_and_the_saving_is_given_to_the_cent(history):
    assert saving(with_first_lane(history, freight=1000 / 3), None) == 11_666.67


def test_there_is_no_saving_without_rates_or_volumes(history):
    assert saving(history, None) is None
    assert saving(replace(history, has_volumes=False), 1000) is None


def test_there_is_no_saving_if_a_lanes_cars_cannot_carry_its_volume(history):
    one_trip_each = dict.fromkeys(history.lanes[0].cycle_days, 70)
    assert saving(with_first_lane(history, cycle_days=one_trip_each), 1000) is None


def test_a_lane_that_shipped_nothing_in_the_last_12_months_saves_nothing(tmp_path):
    old = lane(days=range(10), litres=50_000)
    full = lane("A - C", days=range(0, 500, 20))
    assert saving(fleet.load(tables_of(old, full).csv(tmp_path)), 1000) == 0


def test_a_lane_with_its_own_rate_and_a_load_every_other_day_saves_on_its_own_pace(tmp_path):
    """74 loads in 146 days would fit in 67 full cars: 17.5 fewer a year."""
    tables = tables_of(lane(days=range(0, 147, 2), litres=90_000)).put(DETAIL, "Freight", 1000)
    assert saving(fleet.load(tables.csv(tmp_path)), None) == 17_500
