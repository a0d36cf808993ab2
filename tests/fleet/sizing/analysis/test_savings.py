"""Which modes run, and what saving may be claimed from their figures."""

from dataclasses import replace

import pytest

import fleet
from tests.fleet.support import COST, about, steady


@pytest.fixture(scope="module")
def history(tmp_path_factory):
    """Return ten cars at 700 a month, which made 50 loads that were nine tenths full."""
    return fleet.load(steady(50, cars=10).csv(tmp_path_factory.mktemp("steady")))


@pytest.mark.parametrize(
    ("old", "new", "cars_paid_for"),
    [(8, 6, (8, 6)), (14, 12, (10, 10)), (14, 9, (10, 9)), (14, 16, (10, 12))],
)
def test_rent_is_saved_only_on_cars_that_the_user_has(history, old, new, cars_paid_for):
    rents = tuple(cars * 12 * 700 for cars in cars_paid_for)
    assert fleet.analyze(history).lease_change(old, new) == rents


def test_owned_cars_cost_no_rent(history):
    owned = tuple(replace(car, monthly_cost=0) for car in history.cars[:4])
    result = fleet.analyze(replace(history, cars=owned + history.cars[4:]))
    assert result.lease_change(10, 3) == (6 * 12 * 700, 0)


def test_slack_is_the_cars_that_each_change_would_free_alone(history):
    (lane,) = fleet.analyze(history).lanes
    lane = replace(lane, turns={"actual": 5, "recommended": 10})
    assert (lane.slack.full_loads, lane.slack.recommended_dwell) == pytest.approx((1, 5))


def test_without_types_the_type_mode_is_left_out_or_refused(tmp_path):
    untyped = fleet.load(steady(20).drop(COST, "Type").csv(tmp_path))
    result = fleet.analyze(untyped)
    assert (result.modes, len(about(result, "No types"))) == (("cycle", "original"), 1)
    assert not about(fleet.analyze(untyped, mode="cycle"), "No types")
    with pytest.raises(fleet.InputError, match="Add the types, or use --mode cycle"):
        fleet.analyze(untyped, mode="type")
