"""Minimum (covering) knapsacks: meet a demand at least cost."""

from minknap.api import ALGORITHMS, solve
from minknap.errors import Infeasible, TooLarge
from minknap.results import Solution

__all__ = ["ALGORITHMS", "Infeasible", "Solution", "TooLarge", "solve"]
