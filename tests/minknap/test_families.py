import numpy as np
import pytest

from minknap.families import FAMILIES, generate


@pytest.mark.parametrize("dimensions", [1, 3])
@pytest.mark.parametrize(
    ("family", "least", "most"),
    [
        ("weakly-correlated", -100, 100),
        ("strongly-correlated", 100, 100),
        ("inverse-strongly-correlated", -100, -100),
        ("almost-strongly-correlated", 98, 102),
        ("subset-sum", 0, 0),
    ],
)
def test_cost_less_mean_size_spans_the_range_of_section_5_1(family, least, most, dimensions):
    costs, sizes, _ = generate(family, 5000, dimensions, value_range=1000)
    differences = np.array(costs) - np.sum(sizes, axis=0) // dimensions
    assert (differences.min(), differences.max()) == (least, most)
    assert min(costs) >= 1


@pytest.mark.parametrize(
    ("family", "cost_range", "size_range"),
    [("uncorrelated", (1, 50), (1, 50)), ("similar-weights", (1, 1000), (100_000, 100_100))],
)
def test_independent_costs_and_sizes(family, cost_range, size_range):
    costs, (sizes,), _ = generate(family, 20_000, value_range=50)
    assert ((min(costs), max(costs)), (min(sizes), max(sizes))) == (cost_range, size_range)
    assert abs(np.corrcoef(costs, sizes)[0, 1]) < 0.05


@pytest.mark.parametrize("family", FAMILIES)
def test_the_seed_decides_and_each_demand_is_half_the_total(family):
    instance = generate(family, 9, 4, seed=1)
    assert instance == generate(family, 9, 4, seed=1) != generate(family, 9, 4, seed=2)
    assert instance.demands == [sum(row) // 2 for row in instance.sizes]
