"""The assumptions under which a pool's workload can be sized.

A *doubt* is something that the data cannot tell, such as whether a silent lane has closed. An
`Assumption` is one way in which a doubt may turn out. `doubts.py` finds them, and a `Workload`
applies them.
"""

from dataclasses import dataclass
from typing import Literal, TypeAlias

DoubtKind: TypeAlias = Literal[
    "dwell", "cycle", "silent", "opened", "step", "beyond-forecast", "unlisted"
]
ShiftedFigure: TypeAlias = Literal["orders", "dwell", "cycle"]


@dataclass(frozen=True)
class LevelShift:
    """A step in a pool's orders, or in one place's dwell or cycle, that may last."""

    of: ShiftedFigure
    day: float  # since the first ship date
    before: float  # loads a week, or days
    after: float

    @property
    def surely_over(self) -> float:
        """A day that is surely past the step, whose date is found only to the week."""
        return self.day + 7


@dataclass(frozen=True)
class Assumption:
    """One way in which a pool's year ahead may differ from what its data seems to say.

    What is assumed depends on the kind:

    - dwell: most of the dwell at the plant is a wait for an order.
    - cycle: much of the cycle, which has no legs, is such a wait.
    - silent: the lanes have closed.
    - opened: the lanes, which opened late, keep their pace all year.
    - step: the level since the step lasts.
    - beyond-forecast: the forecast's last months set the level after its end.
    """

    kind: DoubtKind
    places: tuple[str, ...]  # the pools, lanes, plants or customers to name to the user
    raises: bool = False  # whether it raises the need for cars, or lowers it
    lanes: tuple[int, ...] = ()  # positions in `Pool.lanes`
    step: LevelShift | None = None
    loading_days: float = 0  # for the kind `dwell`: the dwell at the plant is cut to so many days
