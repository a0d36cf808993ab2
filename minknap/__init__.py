"""Minimum (covering) knapsacks: meet a demand at least cost."""

from minknap.api import ALGORITHMS, maximize, solve
from minknap.errors import Infeasible, TooLarge
from minknap.results import Packing, Solution

__version__ = "0.3.0"

__all__ = [
    "ALGORITHMS",
    "Infeasible",
    "Packing",
    "Solution",
    "TooLarge",
    "__version__",
    "maximize",
    "solve",
]
