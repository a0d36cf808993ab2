"""A finished calendar is trimmed of needless cars, and a plan's pools choose again."""

from dataclasses import replace

import numpy as np

from fleet.sizing.supply.solver.draft import renewing_all
from fleet.sizing.supply.solver.problem import NO_RIDER, Lease, Menu
from fleet.sizing.supply.solver.repacking import repacked
from fleet.sizing.supply.solver.trimming import trimmed
from tests.fleet.sizing.supply.solver.problems import clock, problem


def falling_need(**changes):
    """Two cars, of which one is needed from month 2. Their leases end in months 1, 3 and 5."""
    return renewing_all(replace(problem([[2, 2, 1, 1, 1, 1]], [0, 0], ends=1), **changes), clock())


def test_a_spare_car_goes_back_at_its_next_lease_end():
    assert sorted(trimmed(falling_need()).until) == [3, 6]


def test_of_equal_spare_cars_the_one_with_priority_goes_back():
    assert trimmed(falling_need(return_priority=np.array([0, 1, 0]))).until.tolist() == [6, 3]


def test_trimming_splits_no_rider():
    assert trimmed(falling_need(rider=np.array([0, 0, NO_RIDER]))).until.tolist() == [6, 6]


def test_a_plans_pool_takes_one_large_car_for_two_small_ones_that_cost_more():
    month = replace(
        problem([[1]], home=[0, 0, 0]),
        leases=(Lease(0, None, Menu((), 1), monthly=True),) * 3,
        size=np.array([[50], [50], [100], [0]]),
        rent=np.array([500.0, 500, 900, 0]),
    )
    two_small = trimmed(renewing_all(month, clock()))
    assert two_small.until.tolist() == [1, 1, 0]
    plan = repacked(two_small, clock())
    assert (plan.until.tolist(), plan.score().total) == ([0, 0, 1], 900)
