"""What a doubt changes in a pool's work."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

DoubtKind: TypeAlias = Literal[
    "dwell", "cycle", "silent", "opened", "step", "beyond-forecast", "unlisted"
]


@dataclass(frozen=True)
class LevelShift:
    """A change in the orders, or in one place's days, that may last."""

    of: Literal["orders", "dwell", "cycle"]
    day: float  # since the first ship date
    before: float  # loads a week, or days
    after: float

    @property
    def settled(self) -> float:
        """A day that is surely past it, since it is found only to the week."""
        return self.day + 7


@dataclass(frozen=True)
class Assumption:
    """One way in which a pool may not go on as its last 12 months ran, or as the forecast repeats.

    By kind: the plant's dwell is mostly waiting; the cycle is; the lanes have closed; they keep
    their pace all year; the step lasts; the forecast's last months set the level.
    """

    kind: DoubtKind
    places: tuple[str, ...]
    raises: bool = False  # the need
    lanes: tuple[int, ...] = ()  # positions in `Pool.lanes`
    step: LevelShift | None = None
    loading_days: float = 0  # of a `dwell` turn: the dwell at the plant is cut to so many
