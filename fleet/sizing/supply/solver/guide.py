"""A model's solution, in whole cars."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.sizing.supply.solver.model import Columns, Model
from fleet.sizing.supply.solver.problem import Calendar, Problem

_WHOLE = 1e-6  # a value this near a whole number is one


@dataclass(frozen=True, eq=False)
class Guide:
    """What a model's solution says."""

    calendar: Calendar  # with the right number of each lot's cars going back each month
    lots: list[Ints]  # cars that may trade the months in which they go back
    worth: Floats  # by row of `Problem.size`: what it earns up to each month
    group: Ints | None = None  # by car, and from an exact model only
    in_pools: Ints | None = None  # by group, pool and month


def read_solution(model: Model, values: Floats, worth: Floats) -> Guide:
    problem, classes, kept, new = model.problem, model.classes, model.kept, model.new
    kept_cars, new_cars = _rounded(problem.months, kept, new, values)
    calendar = Calendar.keeping_all(problem)
    members = np.argsort(classes.cohort, kind="stable")
    calendar.until[members] = np.repeat(kept.until, kept_cars)
    each = np.repeat(np.arange(len(new_cars)), new_cars)
    leased = calendar.lease(new.kind[each], new.start[each], new.until[each])
    lots = np.split(members, np.cumsum(np.bincount(classes.cohort))[:-1])
    alike: dict[object, list[int]] = defaultdict(list)
    for car, column in zip(leased.tolist(), each.tolist(), strict=True):
        alike[new.group[column], new.kind[column], new.start[column]].append(car)
    lots += map(np.array, alike.values())
    if not classes.exact:
        return Guide(calendar, lots, worth)
    return Guide(
        calendar, lots, worth, np.append(classes.group, new.group[each]), model.in_pools(values)
    )


def _rounded(months: int, kept: Columns, new: Columns, values: Floats) -> tuple[Ints, Ints]:
    """Each fraction goes the way that keeps every month's cars on hand nearest the model's."""

    def spans(columns: Columns, which: Ints) -> Floats:
        month, start, until = np.arange(months), columns.start[which], columns.until[which]
        return ((month >= start[:, None]) & (month < until[:, None])).astype(float)

    whole = [np.floor(values[each.numbers] + _WHOLE).astype(np.int64) for each in (kept, new)]
    parts = [values[each.numbers] - cars for each, cars in zip((kept, new), whole, strict=True)]
    drift = np.zeros(months)
    for cohort in np.unique(kept.kind[parts[0] > _WHOLE]).tolist():
        open_ = np.flatnonzero((kept.kind == cohort) & (parts[0] > _WHOLE))
        options, cars = spans(kept, open_), round(parts[0][open_].sum())
        for _ in range(cars):
            drift -= parts[0][open_] @ options / cars
            best = ((drift + options) ** 2).sum(axis=1).argmin()
            whole[0][open_[best]] += 1
            drift += options[best]
    left = np.bincount(new.kind, parts[1])
    for column in sorted(np.flatnonzero(parts[1] > _WHOLE).tolist(), key=lambda at: -parts[1][at]):
        (span,) = spans(new, np.array([column]))
        drift -= parts[1][column] * span
        # An offer's cars are rounded up in all by no more than its limit leaves room for.
        if left[new.kind[column]] > _WHOLE and ((drift + span) ** 2).sum() < (drift**2).sum():
            whole[1][column] += 1
            left[new.kind[column]] -= 1
            drift += span
    return whole[0], whole[1]


def keeping_all(problem: Problem) -> Guide:
    return Guide(
        Calendar.keeping_all(problem), [], np.zeros((len(problem.size), problem.months + 1))
    )
