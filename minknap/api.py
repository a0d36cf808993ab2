"""The two entry points: check the input, run one algorithm, check its answer."""

from typing import Any

from minknap import checks
from minknap.algorithms.dp import dp
from minknap.limits import Limits
from minknap.results import Solution

ALGORITHMS = ("dp",)


def solve(
    costs: Any,
    sizes: Any,
    demand: Any,
    copies: Any = 1,
    algorithm: str = "dp",
    epsilon: float = 0.5,
    time_limit: float | None = None,
) -> Solution:
    """Choose copies of the items, at least cost, whose sizes add up to the demand."""
    if algorithm not in ALGORITHMS:
        raise ValueError(f"Unknown algorithm {algorithm!r}. Choose from {', '.join(ALGORITHMS)}.")
    limits = Limits(checks.checked_seconds(time_limit), algorithm)
    checks.checked_epsilon(epsilon)
    instance = checks.covering_instance(costs, sizes, demand, copies)
    if len(instance.demands) > 1:
        raise ValueError(f"{algorithm} takes one dimension.")
    counts, bound = dp(instance, limits)
    cost = instance.cost(counts)
    return Solution(tuple(counts.tolist()), cost, bound, cost == bound)
