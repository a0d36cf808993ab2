"""The parts into which a count of cars is split."""

from types import SimpleNamespace

import numpy as np
import pytest

from fleet.sizing.review.car_sum import CarSum, find_car_sum


def pool(loads_a_day=3, cars_out=40, busiest=40, cars_low=55):
    """Return a pool that needs 55 cars, a tenth of them in reserve, or 59 with its margin."""
    pace = SimpleNamespace(loads=np.array([loads_a_day]))
    work = SimpleNamespace(lane_pace=pace, mean_cars_out=cars_out, busiest_cars_out=busiest)
    return SimpleNamespace(
        range=SimpleNamespace(low_reading=work),
        cars_low=cars_low,
        cars_plain=55,
        cars_without_doubt=59,
    )


def sum_of(*pools):
    """Split a count of 61 cars a pool, with one more on standby."""
    scenario = SimpleNamespace(reserve=0.1)
    needs = SimpleNamespace(pools=pools, scenario=scenario, cars=61 * len(pools), standby=1)
    return find_car_sum(needs)


def test_the_parts_lead_from_the_mean_day_to_the_count_and_its_standby():
    assert sum_of(pool(loads_a_day=7 / 3, cars_out=40)) == CarSum(
        loads_a_day=2.333333,
        cycle_days=17.142857,
        cars_out=40,
        for_bunching=10,
        for_shop=5,
        for_margin=4,
        for_doubt=3,
        seasonal=False,
    )


@pytest.mark.parametrize(("busiest", "seasonal"), [(43.9, False), (44.1, True)])
def test_a_year_is_seasonal_if_its_busiest_quarter_is_a_tenth_over_the_mean(busiest, seasonal):
    assert sum_of(pool(busiest=busiest)).seasonal == seasonal


@pytest.mark.parametrize(
    "pools",
    [
        pytest.param([pool(), pool(cars_low=None)], id="one pool has no low end"),
        pytest.param([pool(loads_a_day=0, cars_out=0)], id="no loads"),
        pytest.param([pool(cars_out=51)], id="fewer cars than are out on a mean day"),
    ],
)
def test_there_is_no_sum_where_it_would_explain_nothing(pools):
    assert sum_of(*pools) is None
