"""What a car can carry in a pool, and how large the pool's orders are."""

import numpy as np
import pytest

from fleet.sizing.needs.capacity import least_share, level_litres, mean_order, pool_room
from tests.fleet.sizing.needs.on_paper import models, with_daily_forecast
from tests.fleet.support import COST, DETAIL, LIST, steady

EVERY_LANE = ("A - B", "A - C", "A - D")


def three_lanes(limit_kg=90_000, litres=(90_000, 60_000, 90_000)):
    """Return a load a day to each of B, C and D, by cars of 100,000 litres that weigh 30 tonnes.

    C has three quarters of the car-days, and its weight limit leaves room for 60,000 litres.
    """
    tables = steady(2, per_day=3, cars=6).put(COST, "Tare (kg)", 30_000)
    tables.put(DETAIL, "Destination", ["B", "C", "D"] * 2).put(DETAIL, "Litres", [*litres] * 2)
    tables.put(DETAIL, "Cycle Time", [10, 60, 10] * 2)
    if limit_kg:
        tables[LIST] = [["Origin", "Destination", "Weight Limit (kg)"], ["A", "C", limit_kg]]
    return tables


@pytest.mark.parametrize(
    ("closed", "litres"), [((), 70_000), (("A - C",), 100_000), (EVERY_LANE, 86_666)]
)
def test_a_cars_capacity_is_averaged_by_car_days_or_evenly_if_nothing_ships(load, closed, litres):
    room = pool_room(*models(load(three_lanes()), close_lane=closed))
    assert room.usable(np.array([100_000]), np.array([30_000.0])).tolist() == [litres]


@pytest.mark.parametrize(
    ("limit_kg", "closed", "least"),
    [(None, (), 90_000), (90_000, (), 70_000), (None, EVERY_LANE, 1)],
)
def test_a_car_must_hold_the_median_load_or_as_much_as_one_that_ran(load, limit_kg, closed, least):
    fleet = load(three_lanes(limit_kg))
    assert pool_room(*models(fleet, close_lane=closed)).least(fleet) == least


def test_a_new_plants_median_load_is_that_of_the_lanes_in_its_forecast_that_ship(load):
    tables = with_daily_forecast(steady(2), {"NEW - B": [0.5] * 12, "NEW - C": [0] * 12})
    tables[LIST] = [["Lane", "Average Cycle Time"], ["NEW - B", 10], ["NEW - C", 10]]
    _, new = models(load(tables))
    assert pool_room(new).median_load == pytest.approx(90_000)


@pytest.mark.parametrize(
    ("tables", "litres"),
    [
        (three_lanes(limit_kg=None), 80_000),
        (three_lanes(), 67_500),
        (three_lanes(litres=(30_000, 60_000, 30_000)), 40_000),
    ],
)
def test_with_a_weight_limit_the_mean_order_goes_by_car_days_if_that_is_less(load, tables, litres):
    assert mean_order(*models(load(tables))) == pytest.approx(litres)


def test_a_closed_lane_leaves_the_mean_order_to_the_others(load):
    (model,) = models(load(three_lanes(limit_kg=None)), close_lane=("A - C",))
    assert mean_order(model) == pytest.approx(90_000)


def test_the_litres_under_way_are_each_lanes_daily_volume_times_its_cycle(load):
    assert level_litres(*models(load(three_lanes()))) == pytest.approx(20 * 90_000 + 60 * 60_000)


def test_a_pool_that_ships_nothing_has_no_order_size_and_proves_no_car_large_enough(load):
    (closed,) = models(load(three_lanes()), close_lane=EVERY_LANE)
    assert (mean_order(closed), pool_room(closed).median_load, least_share(closed)) == (0, 0, 1)


@pytest.mark.parametrize(
    ("large_load", "share"),
    [(120_000, 80 / 100), (60_000, 1), (121_000, 1)],
    ids=["full cars", "cars with room", "loads that did not fit"],
)
def test_cars_may_average_less_than_an_order_only_if_such_cars_carried_the_loads(
    load, large_load, share
):
    tables = steady(4, cycle=1, cars=2).put(COST, "Capacity (L)", [120_000, 40_000])
    tables.put(DETAIL, "Car", ["X 1"] * 3 + ["X 2"])
    tables.put(DETAIL, "Litres", [large_load] * 3 + [40_000])
    assert least_share(*models(load(tables))) == pytest.approx(share)


def test_each_lane_has_its_own_weight_limit(load):
    """An eighth of the car-days have room for 20,000, six for 60,000 and one for 100,000."""
    tables = three_lanes()
    tables[LIST].append(["A", "D", 50_000])
    room = pool_room(*models(load(tables)))
    assert room.usable(np.array([100_000]), np.array([30_000.0])).tolist() == [60_000]
