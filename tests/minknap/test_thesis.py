"""The thesis's worked examples, and each algorithm against a slow, literal reading of its text."""

from fractions import Fraction
from itertools import combinations
from math import comb

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import minknap
from minknap.algorithms.pareto import Collection
from minknap.algorithms.scaling import approximate
from minknap.checks import covering_instance
from minknap.limits import Limits
from tests.minknap.reference import cases

TABLE_4_1 = [3000, 1000, 2000, 5000, 2000, 4000], [7, 8, 4, 5, 6, 5], 20


@pytest.mark.parametrize("algorithm", ["exact", "dp", "fptas", "pareto", "scaled-pareto"])
def test_table_4_1(algorithm):
    solution = minknap.solve(*TABLE_4_1, algorithm=algorithm)
    assert (solution.cost, solution.counts) == (6000, (1, 1, 0, 0, 1, 0))


def test_subproblems_of_table_4_1_are_scaled_as_in_section_4_1_2():
    seen = []

    def record(subproblem, limits, budget):
        seen.append(subproblem.costs.tolist())
        return np.ones_like(subproblem.costs)

    approximate(covering_instance(*TABLE_4_1, 1), Limits(), Fraction(1, 2), record)
    # The factors are 375, 400 and 1250 / 3. The first three subproblems cannot meet the demand.
    assert seen == [[2, 5, 5, 8], [2, 5, 5, 7, 10], [2, 4, 4, 7, 9, 12]]


def collect(costs, sizes):
    sizes = np.array(sizes, dtype=np.int64)
    collection = Collection(sizes.sum(axis=1), Limits())
    for cost, column in zip(costs, sizes.T, strict=True):
        collection.add_item(cost, column)
    return collection


@pytest.mark.parametrize("n", [5, 8, 13])
def test_table_4_7_keeps_every_subset_of_half_the_items(n):
    first = [2**i for i in range(1, n + 1)]
    collection = collect([1] * n, [first, [2 ** (n + 1) - size for size in first]])
    half = collection.sizes.T[collection.costs == n // 2].tolist()
    assert len(half) == comb(n, n // 2)
    if n == 8:
        assert (len(half), min(half), max(half)) == (70, [30, 2018], [480, 1568])


@given(cases(dimensions=(1, 2, 3, 4), costs=st.integers(0, 2)))
def test_collections_hold_exactly_the_non_dominated_totals(case):
    items = list(zip(case.costs, *case.sizes, strict=True))[:7]
    totals = {
        tuple(sum(item[place] for item in subset) for place in range(len(items[0])))
        for count in range(len(items) + 1)
        for subset in combinations(items, count)
    }
    expected = [
        own
        for own in totals
        if not any(
            other != own and other[0] == own[0] and all(map(int.__ge__, other, own))
            for other in totals
        )
    ]
    collection = collect(case.costs[:7], [row[:7] for row in case.sizes])
    kept = zip(collection.costs.tolist(), *collection.sizes.tolist(), strict=True)
    assert sorted(kept) == sorted(expected)


def written_out(case):
    """(cost, size) for each copy, by rising relative cost."""
    items = zip(case.costs, case.sizes[0], case.copies, strict=True)
    copies = [(cost, size) for cost, size, count in items if size for _ in range(count)]
    return sorted(copies, key=lambda item: Fraction(*item))


def greedy_candidates(items, demand):
    """The cost of each candidate, by the position of its big item."""
    if demand <= 0:
        return {None: 0}
    candidates, spent = {}, 0
    for position, (cost, size) in enumerate(items):
        if size >= demand:
            candidates[position] = spent + cost
        else:
            spent, demand = spent + cost, demand - size
    return candidates


@given(cases())
def test_greedy_is_algorithm_2_3(case):
    expected = min(greedy_candidates(written_out(case), case.demands[0]).values())
    assert minknap.solve(*case, algorithm="greedy").cost == expected


@given(cases())
def test_improved_greedy_reruns_the_greedy_for_each_big_item(case):
    items, demand = written_out(case), case.demands[0]
    plain = greedy_candidates(items, demand)
    costs = list(plain.values())
    for big in plain if demand else ():
        rest = greedy_candidates(items[:big] + items[big + 1 :], demand - items[big][1])
        costs += [items[big][0] + cost for cost in rest.values()]
    assert minknap.solve(*case, algorithm="improved-greedy").cost == min(costs)


def test_improved_greedy_mends_the_greedys_worst_case():
    assert minknap.solve([98, 100, 2], [98, 99, 1], 100, algorithm="greedy").cost == 198
    assert minknap.solve([98, 100, 2], [98, 99, 1], 100, algorithm="improved-greedy").cost == 102


@given(cases())
def test_primal_dual_is_algorithm_2_4(case):
    items, short = written_out(case), case.demands[0]
    slack = {position: Fraction(cost) for position, (cost, _) in enumerate(items)}
    cost, dual_value = 0, Fraction(0)
    while short > 0:
        rise, tight = min((slack[i] / min(items[i][1], short), i) for i in slack)
        dual_value += rise * short
        slack = {i: slack[i] - rise * min(items[i][1], short) for i in slack if i != tight}
        cost, short = cost + items[tight][0], short - items[tight][1]
    solution = minknap.solve(*case, algorithm="primal-dual")
    assert solution.cost == cost
    assert solution.lower_bound >= dual_value


@given(cases(dimensions=(2, 3, 5)))
def test_greedy_in_several_dimensions_is_algorithm_2_5(case):
    rows = [(row, demand) for row, demand in zip(case.sizes, case.demands, strict=True) if demand]
    items = [
        (cost, [Fraction(row[i], demand) for row, demand in rows])
        for i, cost in enumerate(case.costs)
        if any(row[i] for row, _ in rows)
        for _ in range(case.copies[i])
    ]
    items.sort(key=lambda item: item[0] / sum(map(float, item[1])))

    def is_cover(selection):
        return all(sum(shares[d] for _, shares in selection) >= 1 for d in range(len(rows)))

    red, costs = [], []
    for item in items:
        if is_cover([*red, item]):
            run = next(red[:k] for k in range(len(red) + 1) if is_cover([*red[:k], item]))
            costs.append(item[0] + sum(cost for cost, _ in run))
        else:
            red.append(item)
    assert minknap.solve(*case, algorithm="greedy").cost == min(costs, default=0)


@pytest.mark.parametrize("algorithm", minknap.ALGORITHMS)
def test_many_copies_of_unit_cost(algorithm):
    rng = np.random.default_rng(0)
    sizes, copies = rng.integers(90_000, 110_000, 35), rng.integers(7, 250, 35)
    largest_first = np.sort(np.repeat(sizes, copies))[::-1]
    needed = int((largest_first.cumsum() < 2 * 10**7).sum()) + 1
    solution = minknap.solve(np.ones_like(sizes), sizes, 2 * 10**7, copies, algorithm)
    assert (solution.cost, solution.optimal) == (needed, True)
