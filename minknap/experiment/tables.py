"""Means of the runs, laid out once for both the terminal and the workbook."""

from collections import defaultdict
from collections.abc import Callable, Hashable
from statistics import fmean
from typing import NamedTuple, TypeVar

from minknap.experiment.study import COMPARED, EPSILON, ITEMS_IN_SEVERAL, Part, Run, Settings

_Key = TypeVar("_Key", bound=Hashable)


class Column(NamedTuple):
    heading: str
    values: list[float] | list[str]
    decimals: int = 0


class Table(NamedTuple):
    """Labels, then measures of one unit (which a chart can show together), then anything else."""

    title: str
    labels: list[Column]
    measures: list[Column]
    extras: tuple[Column, ...] = ()
    is_time: bool = False

    @property
    def columns(self) -> list[Column]:
        return [*self.labels, *self.measures, *self.extras]


class Section(NamedTuple):
    """A table of ratios and a table of times."""

    title: str
    ratios: Table
    times: Table


class Report(NamedTuple):
    notes: list[str]
    by_family: dict[Part, list[Section]]
    summary: list[Section]


def report(runs: list[Run], settings: Settings) -> Report:
    by_family, summary = {}, []
    for part, of_part in _grouped(runs, lambda run: run.trial.part).items():
        families = _grouped(of_part, lambda run: run.trial.family)
        by_family[part] = [_family_section(part, *family) for family in families.items()]
        labels = [Column("family", list(families))]
        summary.append(_section(f"{part}: all sizes", part, labels, list(families.values())))
    notes = [
        f"Random instances from seed {settings.seed}, {settings.instances} for each size. "
        f"Each demand is half the total size, and epsilon is {EPSILON}."
    ]
    if Part.LARGE in by_family:
        notes.append(
            f"Large instances: {settings.large_instances} for each size, with "
            f"{settings.time_limit:g} s for exact. Where it proves no optimum, the true ratio lies "
            "between the ratio to its best cost and the ratio to its lower bound."
        )
    return Report(notes, by_family, summary)


def _family_section(part: Part, family: str, runs: list[Run]) -> Section:
    rows = _grouped(runs, lambda run: (run.trial.dimensions, run.trial.items))
    dimensions = Column("dimensions", [float(shape[0]) for shape in rows])
    items = Column("items", [float(shape[1]) for shape in rows])
    labels = {Part.ONE: [items], Part.SEVERAL: [dimensions], Part.LARGE: [dimensions, items]}[part]
    size = f", {ITEMS_IN_SEVERAL} items" if part is Part.SEVERAL else ""
    return _section(f"{part}{size}: {family}", part, labels, list(rows.values()))


def _section(title: str, part: Part, labels: list[Column], rows: list[list[Run]]) -> Section:
    def means(algorithm: str, measure: Callable[[Run], float]) -> list[float]:
        return [fmean(measure(run) for run in row if run.algorithm == algorithm) for row in rows]

    def to_best(algorithm: str) -> list[float]:
        return means(algorithm, lambda run: run.cost / run.best_cost)

    if part is Part.LARGE:
        to_bound = means("greedy", lambda run: run.cost / run.lower_bound)
        proven = means("exact", lambda run: 100 * (run.cost == run.lower_bound))
        measures = [Column("to best cost", to_best("greedy"), 5), Column("to bound", to_bound, 5)]
        ratios = Table("Mean ratio of greedy", labels, measures, (Column("% proven", proven),))
    else:
        measures = [Column(name, to_best(name), 5) for name in COMPARED[part]]
        ratios = Table("Mean ratio to the optimum", labels, measures)
    times = [
        Column(name, means(name, lambda run: 1000 * run.seconds), 2)
        for name in (*COMPARED[part], "exact")
    ]
    return Section(title, ratios, Table("Mean time in milliseconds", labels, times, is_time=True))


def _grouped(runs: list[Run], key: Callable[[Run], _Key]) -> dict[_Key, list[Run]]:
    groups = defaultdict(list)
    for run in runs:
        groups[key(run)].append(run)
    return groups
