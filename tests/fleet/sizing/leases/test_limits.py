"""Only the sure cars may be signed for long."""

import numpy as np

from fleet.sizing.leases.limits import MOST_POOLS, PEAK_MONTHS_AHEAD, long_term_limits


def limits(cars, sure, joins, home, committed=()):
    """Return each limit's cars and what it allows, for one month of a level need."""
    cars, sure = (np.tile(np.c_[need], PEAK_MONTHS_AHEAD + 1) for need in (cars, sure))
    committed = np.isin(np.arange(len(home)), committed)[:, None]
    under, most = long_term_limits(cars, sure, np.array(joins, bool), np.array(home), committed)
    return [
        (np.flatnonzero(rows).tolist(), month[0]) for rows, month in zip(under.T, most, strict=True)
    ]


def test_a_need_with_no_doubt_has_no_limit():
    assert limits([3], [3], [[1]] * 3, [0, 0, 0]) == []


def test_a_committed_car_takes_the_place_of_a_sure_one():
    assert limits([3], [2], [[1]] * 3, [0, 0, 0], committed=[0]) == [([0, 1, 2], 1)]


def test_pools_in_a_chain_share_a_limit_and_the_one_in_doubt_has_its_own():
    joins = [[1, 1, 0], [1, 0, 0], [0, 1, 1], [0, 0, 1]]
    assert limits([2, 1, 1], [1, 1, 1], joins, [0, 0, 1, 2]) == [([0, 1, 2, 3], 3), ([0, 1], 1)]


def test_a_pools_surplus_cars_may_be_signed_for_long_for_its_neighbour():
    assert limits([2, 3], [1, 3], [[1, 1]] * 5, [0, 0, 0, 0, 1])[1] == ([0, 1, 2, 3], 3)


def test_only_the_pools_with_the_most_cars_in_doubt_get_their_own_limit():
    pools = range(MOST_POOLS + 1)
    need, joins = [2 + pool for pool in pools], np.ones((len(pools), len(pools)))
    _, *own = limits(need, [1] * len(pools), joins, pools)
    assert [cars for cars, _ in own] == [[pool] for pool in reversed(pools[1:])]


def test_more_committed_cars_than_sure_ones_leave_no_long_term():
    assert limits([3], [1], [[1]] * 3, [0, 0, 0], committed=[0, 1]) == [([0, 1, 2], 0)]


def test_a_pool_that_only_one_car_may_serve_has_its_limit():
    assert limits([2], [1], [[1]], [0]) == [([0], 1)]


def test_a_small_pool_with_more_cars_in_doubt_comes_before_a_large_one():
    _, *own = limits([10, 3], [9, 1], [[1, 1]] * 2, [0, 1])
    assert own == [([1], 1), ([0], 9)]


def test_pools_that_can_share_no_car_share_no_limit():
    assert limits([2, 2], [1, 2], [[1, 0], [0, 1]], [0, 1]) == [([0], 1)]


def test_a_type_of_new_car_is_under_the_shared_limit_but_not_under_a_pools_own():
    """The third row is the type."""
    assert limits([2, 1], [1, 1], [[1, 1]] * 3, [0, 1]) == [([0, 1, 2], 2), ([0], 1)]


def test_a_doubtful_peak_sets_both_limits_only_until_it_is_past():
    """Each of two pools is sure of 2 cars. The first may need 5, in the first month alone."""
    sure = np.full((2, 2 + PEAK_MONTHS_AHEAD), 2)
    need = sure.copy()
    need[0, 0] = 5
    joins, committed = np.ones((2, 2), bool), np.zeros((2, 2), bool)
    _, most = long_term_limits(need, sure, joins, np.array([0, 1]), committed)
    assert most.tolist() == [[4, np.inf], [2, np.inf]]
