"""The seven families of random instances of section 5.1."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from minknap.checks import check_name
from minknap.model import MAX_TOTAL

FAMILIES = (
    "uncorrelated",
    "weakly-correlated",
    "strongly-correlated",
    "inverse-strongly-correlated",
    "almost-strongly-correlated",
    "subset-sum",
    "similar-weights",
)
DEFAULT_RANGE = 2**32 - 1


class Generated(NamedTuple):
    """The first three arguments of `solve`."""

    costs: list[int]
    sizes: list[list[int]]
    demands: list[int]


def generate(
    family: str,
    items: int,
    dimensions: int = 1,
    value_range: int = DEFAULT_RANGE,
    seed: int | Sequence[int] = 0,
) -> Generated:
    """A random instance whose demands are half the total size of each dimension.

    In several dimensions, a cost follows the mean of the item's sizes.
    """
    check_name("family", family, FAMILIES)
    if min(items, dimensions, value_range) < 1:
        raise ValueError("The items, dimensions and range must each be 1 or more.")
    if 2 * value_range * max(items, dimensions) >= MAX_TOTAL:
        raise ValueError("The totals could reach 2**62. Give a smaller range or fewer items.")
    rng = np.random.default_rng(seed)

    def between(low: int | np.ndarray, high: int | np.ndarray, *shape: int) -> np.ndarray:
        return rng.integers(low, high, (*shape, items), dtype=np.int64, endpoint=True)

    sizes = between(1, value_range, dimensions)
    mean = sizes.sum(axis=0) // dimensions
    tenth, noise = value_range // 10, value_range // 500
    match family:
        case "uncorrelated":
            costs = between(1, value_range)
        case "weakly-correlated":
            costs = between(np.maximum(mean - tenth, 1), mean + tenth)
        case "strongly-correlated":
            costs = mean + tenth
        case "inverse-strongly-correlated":
            costs, sizes = mean, sizes + tenth
        case "almost-strongly-correlated":
            costs = between(mean + tenth - noise, mean + tenth + noise)
        case "subset-sum":
            costs = mean
        case _:
            costs, sizes = between(1, 1000), between(100_000, 100_100, dimensions)
    return Generated(costs.tolist(), sizes.tolist(), (sizes.sum(axis=1) // 2).tolist())
