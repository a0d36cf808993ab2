import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import minknap
from minknap.algorithms.table import Table
from minknap.limits import Limits
from tests.minknap.reference import Case, cases, check_solution, dot, least_cost, least_cost_by_size


@given(cases(costs=st.integers(0, 4) | st.integers(0, 300)))
def test_matches_brute_force(case):
    solution = minknap.solve(*case, algorithm="dp")
    check_solution(case, solution, least_cost(case))
    assert solution.optimal


@pytest.mark.parametrize("seed", range(20))
def test_many_copies_match_the_recurrence_over_sizes(seed):
    rng = random.Random(seed)
    costs = [rng.randint(1, 5) for _ in range(6)]
    sizes = [rng.randint(1, 6) for _ in range(6)]
    copies = [rng.randint(20, 70) for _ in range(6)]
    demand = int(dot(sizes, copies) * rng.uniform(0.3, 1))
    solution = minknap.solve(costs, sizes, demand, copies, algorithm="dp")
    optimum = least_cost_by_size(costs, sizes, demand, copies)
    check_solution(Case(costs, [sizes], [demand], copies), solution, optimum)
    assert solution.optimal


def test_equal_costs_go_largest_first_then_in_the_callers_order():
    solution = minknap.solve([1, 1, 1, 1], [5, 9, 7, 7], 40, [9, 2, 3, 3], algorithm="dp")
    assert solution.counts == (0, 2, 3, 1)


def test_equal_costs_keep_that_order_beside_other_costs():
    solution = minknap.solve([2, 2, 2, 1], [7, 9, 7, 1], 47, [3, 2, 3, 1], algorithm="dp")
    assert solution.counts == (3, 2, 1, 1)


def test_copies_are_not_written_out():
    solution = minknap.solve([1, 1], [3, 5], 10**15, [None, 10**14], algorithm="dp")
    assert solution.counts == (-(-5 * 10**14 // 3), 10**14)


def test_last_row_of_tables_4_3_and_4_4():
    scaled_costs = np.array([2, 4, 4, 7, 9, 12])
    sizes = np.array([8, 4, 6, 7, 5, 5])
    row = Table(scaled_costs, sizes, np.ones(6, dtype=np.int64), 40, Limits()).row
    published = (
        "0 - 8 - 6 - 14 7 10 15 18 13 5 21 13 19 12 25 20 23 18 "
        "20 26 18 22 26 30 24 17 30 25 28 23 - 31 - 27 - 35 - -"
    )
    assert [str(size) if size >= 0 else "-" for size in row] == published.split()
