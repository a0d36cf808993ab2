"""A pool gets its room from the cars that are on hand, before any is leased."""

from dataclasses import replace

import numpy as np
import pytest

from fleet.sizing.supply.solver.placement import Placement
from tests.fleet.sizing.supply.solver.problems import problem


def placed(home, sizes, litres):
    """Return each car's pool, where both pools need one car and so many litres."""
    size = np.repeat([*sizes, 0], 2).reshape(-1, 2)
    month = replace(problem([[1], [1]], home), size=size, litres=np.array(litres)[:, None])
    placement = Placement(month, 0, np.arange(len(home)), np.array(home), np.zeros(len(home), bool))
    placement.fill(np.arange(2), 2)
    return placement.pool.tolist()


@pytest.mark.parametrize(("other_needs", "pools"), [(80, [1, 0]), (81, [0, 1])])
def test_a_small_car_is_swapped_for_a_large_one_only_if_its_pool_can_do_without(other_needs, pools):
    assert placed([0, 1], sizes=[80, 120], litres=[100, other_needs]) == pools


def test_a_pool_short_of_room_takes_the_one_spare_car_that_is_enough():
    assert placed([0, 1, 1, 1], sizes=[50, 20, 60, 200], litres=[100, 200]) == [0, 1, 0, 1]


def test_an_empty_pool_takes_the_spare_car_nearest_the_size_that_it_wants():
    assert placed([1, 1, 1], sizes=[200, 105, 150], litres=[100, 100]) == [1, 0, 1]
