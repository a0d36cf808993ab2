"""Which instances to solve with which algorithms, and the solving."""

from collections.abc import Iterator
from enum import StrEnum
from time import perf_counter
from typing import NamedTuple

from minknap.api import solve
from minknap.families import FAMILIES, generate

EPSILON = 0.5
# The thesis also runs its greedy for several dimensions on one, where `greedy` is Algorithm 2.3.
GREEDY_2_5 = "greedy-2.5"


class Part(StrEnum):
    ONE = "One dimension"  # section 5.2.1
    SEVERAL = "Several dimensions"  # section 5.2.2
    LARGE = "Large instances"  # section 5.2.3


COMPARED = {
    Part.ONE: ("primal-dual", "greedy", GREEDY_2_5, "improved-greedy", "fptas", "scaled-pareto"),
    Part.SEVERAL: ("greedy", "scaled-pareto"),
    Part.LARGE: ("greedy",),
}
ITEMS_IN_SEVERAL = 15

# Items by dimensions, from Tables 5.15 to 5.18.
_LARGE_DIMENSIONS = (2, 4, 6, 8, 10, 15, 20, 30, 40, 50)
_LARGE_ITEMS = {
    "uncorrelated": (1000, 500, 300, 200, 150, 150, 150, 150, 150, 150),
    "strongly-correlated": (100, 80, 60, 50, 50, 50, 50, 50, 50, 45),
    "weakly-correlated": (500, 200, 100, 70, 50, 50, 50, 50, 50, 45),
    "almost-strongly-correlated": (100, 80, 50, 50, 50, 50, 50, 50, 50),
}


class Settings(NamedTuple):
    families: tuple[str, ...]
    dimensions: tuple[int, ...]  # empty for those of the thesis
    instances: int
    large_instances: int
    time_limit: float
    seed: int


class Trial(NamedTuple):
    """One random instance."""

    part: Part
    family: str
    dimensions: int
    items: int
    number: int


class Run(NamedTuple):
    """One algorithm on one instance, beside what `exact` found and proved for it."""

    trial: Trial
    algorithm: str
    cost: int
    seconds: float
    best_cost: int
    lower_bound: int


def trials(settings: Settings) -> list[Trial]:
    return [
        Trial(part, family, dimensions, items, number)
        for part in Part
        for family in settings.families
        for dimensions, items in _shapes(part, family, settings.dimensions)
        for number in range(settings.large_instances if part is Part.LARGE else settings.instances)
    ]


def _shapes(part: Part, family: str, chosen: tuple[int, ...]) -> list[tuple[int, int]]:
    if part is Part.SEVERAL:
        return [(each, ITEMS_IN_SEVERAL) for each in chosen or range(2, 21, 2) if each > 1]
    if part is Part.ONE:
        shapes = [(1, items) for items in range(10, 51, 5)]
    else:
        shapes = list(zip(_LARGE_DIMENSIONS, _LARGE_ITEMS.get(family, ()), strict=False))
    return [shape for shape in shapes if not chosen or shape[0] in chosen]


def run(trial: Trial, settings: Settings) -> Iterator[Run]:
    # Seeded by what it is, an instance is the same whichever others are run with it.
    seed = settings.seed, FAMILIES.index(trial.family), trial.dimensions, trial.items, trial.number
    costs, sizes, demands = generate(trial.family, trial.items, trial.dimensions, seed=seed)
    best = None
    for algorithm in ("exact", *COMPARED[trial.part]):
        limit = settings.time_limit if (trial.part, algorithm) == (Part.LARGE, "exact") else None
        # The same dimension twice is the same problem, but gets the other greedy.
        name, repeats = ("greedy", 2) if algorithm == GREEDY_2_5 else (algorithm, 1)
        start = perf_counter()
        solution = solve(costs, sizes * repeats, demands * repeats, 1, name, EPSILON, limit)
        seconds = perf_counter() - start
        best = best or solution
        yield Run(trial, algorithm, solution.cost, seconds, best.cost, best.lower_bound)
