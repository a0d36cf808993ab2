"""Every algorithm against brute force."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import minknap
from tests.minknap.reference import cases, check_solution, dot, fits, least_cost, most_profit

EPSILONS = st.sampled_from([0.05, 0.5, 0.9])
MODEST_COSTS = st.integers(0, 4) | st.integers(0, 3000)


def guarantee(algorithm, epsilon):
    return {
        "exact": 1,
        "pareto": 1,
        "fptas": 1 + Fraction(str(epsilon)),
        "scaled-pareto": 1 + Fraction(str(epsilon)),
        "greedy": 2,
        "primal-dual": 2,
        "improved-greedy": Fraction(3, 2),
    }[algorithm]


def check_guarantee(case, algorithm, epsilon):
    solution = minknap.solve(*case, algorithm=algorithm, epsilon=epsilon)
    optimum = least_cost(case)
    check_solution(case, solution, optimum)
    # The bound is at most the optimum, so this is the guarantee, and more.
    assert solution.cost <= guarantee(algorithm, epsilon) * solution.lower_bound


@pytest.mark.parametrize("algorithm", [name for name in minknap.ALGORITHMS if name != "dp"])
@given(case=cases(), epsilon=EPSILONS)
def test_one_dimension(algorithm, case, epsilon):
    check_guarantee(case, algorithm, epsilon)


@pytest.mark.parametrize("algorithm", ["exact", "pareto", "scaled-pareto"])
@given(case=cases(dimensions=(2, 3, 5)), epsilon=EPSILONS)
def test_several_dimensions(algorithm, case, epsilon):
    check_guarantee(case, algorithm, epsilon)


@given(cases(dimensions=(2, 3, 5)))
def test_greedy_in_several_dimensions_is_feasible_with_a_true_bound(case):
    check_solution(case, minknap.solve(*case, algorithm="greedy"), least_cost(case))


def check_packing(case, algorithm, epsilon):
    packing = minknap.maximize(*case, algorithm=algorithm, epsilon=epsilon)
    assert all(0 <= x <= most for x, most in zip(packing.counts, case.copies, strict=True))
    assert fits(case, packing.counts)
    assert packing.profit == dot(case.costs, packing.counts)
    assert packing.profit <= most_profit(case) <= packing.upper_bound
    assert packing.optimal == (packing.profit == packing.upper_bound)
    return packing


@given(cases(dimensions=(1, 2, 4)))
def test_maximize_exact(case):
    assert check_packing(case, "exact", 0.5).optimal


@given(cases(costs=MODEST_COSTS))
def test_maximize_dp(case):
    assert check_packing(case, "dp", 0.5).optimal


@given(cases(), EPSILONS)
def test_maximize_fptas(case, epsilon):
    packing = check_packing(case, "fptas", epsilon)
    assert packing.profit >= (1 - Fraction(str(epsilon))) * packing.upper_bound
