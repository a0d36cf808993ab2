"""Converts a lane's shipments into the cars that it takes to make them.

A turn is one round trip of a car. A car that makes 12 turns in the period carries 12 shipments.
"""

import math


def turns(period: int, cycle: float) -> int:
    """Return the round trips of `cycle` days that a car completes in `period` days, at least one.

    The cycle is rounded up to whole days, after rounding to two decimals so that 30.001 stays 30.
    """
    whole_days = max(1, math.ceil(round(cycle, 2)))
    return max(1, period // whole_days)


def cars_for(shipments: int, turns: int) -> int:
    """Return the fewest cars that make this many shipments, if each car makes `turns` of them."""
    return -(-shipments // turns)  # division, rounded up
