"""The assumptions under which a pool's workload can be sized.

A pool is the lanes that use the same cars. A *doubt* is something that its data cannot tell, such
as whether a silent lane has closed. An `Assumption` is one way in which a doubt may turn out.
`doubts.py` finds them, and a `Workload` applies them. A *cycle* is the days for which a load holds
a car, and a *dwell* the part of it spent at the plant or at the customer.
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

    of: ShiftedFigure  # what changed
    day: float  # since the first ship date
    before: float  # loads a week, or days
    after: float

    @property
    def first_day_after(self) -> float:
        """The first day that is surely past the step, whose date is found only to the week."""
        return self.day + 7


@dataclass(frozen=True)
class Assumption:
    """One way in which a pool's year ahead may differ from what its data seems to say.

    What is assumed depends on the kind:

    - dwell: most of the dwell at the plant is a wait for an order.
    - cycle: much of the cycle, of which only the total is known, is such a wait.
    - silent: the lanes have closed.
    - opened: the lanes, which opened late, keep their pace all year.
    - step: the level since the step lasts.
    - beyond-forecast: the forecast's last months set the level after its end.

    The doubt "unlisted", whether cars that the lease list lacks have gone back, changes no workload
    and so has no assumption.
    """

    kind: DoubtKind
    places: tuple[str, ...]  # the pools, lanes, plants or customers to name to the user
    raises_need: bool = False  # whether it raises the need for cars, or lowers it
    lanes: tuple[int, ...] = ()  # positions in `Pool.lanes`
    step: LevelShift | None = None  # for the kind `step`
    loading_days: float = 0  # for the kind `dwell`: the dwell at the plant is cut to this
