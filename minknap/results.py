"""What `solve` and `maximize` return."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Solution:
    """A selection that meets every demand.

    Attributes:
        counts: Copies taken of each item, in the caller's order.
        cost: Their total cost.
        lower_bound: No selection that meets the demands costs less.
        optimal: True only when proven, that is when ``cost == lower_bound``.
    """

    counts: tuple[int, ...]
    cost: int
    lower_bound: int
    optimal: bool


@dataclass(frozen=True)
class Packing:
    """A selection that fits every capacity.

    Attributes:
        counts: Copies taken of each item, in the caller's order.
        profit: Their total profit.
        upper_bound: No selection that fits earns more.
        optimal: True only when proven, that is when ``profit == upper_bound``.
    """

    counts: tuple[int, ...]
    profit: int
    upper_bound: int
    optimal: bool
