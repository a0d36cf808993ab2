"""Finds a calendar and a bound, with finer models for as long as the gap is open."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fleet.sizing.planning.solver.problem import Clock
from fleet.sizing.planning.solver.program import Result, safely_below
from fleet.sizing.supply.solver import tuning
from fleet.sizing.supply.solver.classes import Classes, coarse_classes, exact_classes, single_cars
from fleet.sizing.supply.solver.guide import keeping_all, read_solution
from fleet.sizing.supply.solver.model import Model
from fleet.sizing.supply.solver.naming import walk
from fleet.sizing.supply.solver.problem import Calendar, Problem
from fleet.sizing.supply.solver.trimming import trim


class Outcome(NamedTuple):
    calendar: Calendar
    bound: float  # on every calendar that is short by no more
    least_short: int  # that any calendar must be
    keeping_all: Calendar  # no car goes back, and new ones come only where that falls short


def solve(
    problem: Problem,
    gap: float,
    clock: Clock,
    report: Callable[[str], None],
    new_last: bool = False,
) -> Outcome:
    """The calendar is valid and the bound true, whenever the clock stops it.

    With `new_last`, no car is leased if the fleet's own will do.
    """
    report("Renewing every car")
    renewed = walk(keeping_all(problem), keep_new=True)
    if new_last and len(renewed.row) == problem.cars:
        problem = renewed.problem = replace(problem, offers=())
    search = _Search(problem, renewed, gap, clock)
    search.run(report)
    return Outcome(search.best, search.bound, search.least_short, renewed)


class _Search:
    def __init__(self, problem: Problem, first: Calendar, gap: float, clock: Clock) -> None:
        self.problem, self.wanted, self.clock = problem, gap, clock
        self.best = first
        self.short, self.total = self.best.score()
        self.least_short, self._worth = 0, keeping_all(problem).worth
        # Each bound is a line in the car-months short. The first: every car goes back when it can.
        cheapest = problem.cost.min(axis=1).sum() - problem.storage * problem.need.sum()
        self._bounds = [(max(0.0, float(cheapest)), 0.0, math.inf)]
        costs = [problem.cost, *(offer.cost for offer in problem.offers)]
        dearest = max(float(each[np.isfinite(each)].max(initial=1)) for each in costs)
        self._penalty = 2 * (
            dearest + problem.move * problem.pools
        )  # more than a car-month can cost

    @property
    def bound(self) -> float:
        lines = (
            value - slope * self.short for value, slope, most in self._bounds if self.short <= most
        )
        return min(self.total, math.ceil(max(lines) / self.problem.step - 1e-9) * self.problem.step)

    @property
    def gap(self) -> float:
        return (self.total - self.bound) / self.total if self.total else 0.0

    @property
    def done(self) -> bool:
        return (
            self.gap <= self.wanted + 1e-12 and self.short <= self.least_short
        ) or not self.clock.left

    def run(self, report: Callable[[str], None]) -> None:
        """Leases that run on are most of the cost, so the gap can be small with much left to gain.

        So the first model is always solved, and so is a tiny exact one.
        """
        problem = self.problem
        for at, columns in enumerate(tuning.COARSE_MODELS):
            if not self.clock.left or (at and self.done):
                return
            report("Choosing leases")
            coarse = coarse_classes(problem, *columns)
            self._solve_coarse(coarse, 0)
            exact = ((exact_classes, tuning.CLASS_COLUMNS), (single_cars, tuning.SINGLE_COLUMNS))
            for make, most in () if at else exact:
                classes = make(problem)
                size = np.count_nonzero(classes.group_size()) * problem.months
                tiny = size <= tuning.TINY_COLUMNS and self.gap > 0 and self.clock.left
                if size <= most and (tiny or not self.done):
                    report(f"Within {self.gap:.2%} of the best")
                    self._solve_exact(classes)
            for margin in tuning.MARGINS:
                if not self.done:
                    report(f"Within {self.gap:.2%} of the best")
                    self._solve_coarse(coarse, margin)

    def _solve_coarse(self, classes: Classes, margin: float) -> None:
        model = Model(self.problem, classes, margin)
        model.program.cost[model.short] += self._penalty
        result = self._relax(model)
        if result.values is None or result.bound == -np.inf:
            return
        self._worth = model.worth(classes.car_size, result.duals)
        self._offer(model, result)
        if margin:
            return
        self._add_coarse_bound(model, result, self._penalty, math.inf)
        if self.short:
            self._bound_short(model)

    def _relax(self, model: Model) -> Result:
        """The interior point method is several times quicker than the simplex on the large ones."""
        return model.program.solve(self.clock, whole=False, solver="ipm")

    def _add_coarse_bound(self, model: Model, result: Result, slope: float, most: float) -> None:
        if result.bound > -np.inf:
            self._bounds.append(
                (safely_below(result.bound + model.real_cars_gain(result.duals)), slope, most)
            )

    def _bound_short(self, model: Model) -> None:
        """The penalty's line is steep, so solve again with the shortage as a limit."""
        model.program.cost[model.short] -= self._penalty
        model.program.upper[model.program.rows["short"]] = self.short
        self._add_coarse_bound(model, self._relax(model), 0, self.short)
        counting = Model(self.problem.at_no_cost(), model.classes)
        counting.program.cost[counting.short] = 1
        result = self._relax(counting)
        if result.bound > -np.inf:
            self._raise_least_short(result.bound + counting.real_cars_gain(result.duals))

    def _raise_least_short(self, bound: float) -> None:
        self.least_short = max(self.least_short, math.ceil(max(0, safely_below(bound))))

    def _solve_exact(self, classes: Classes) -> None:
        model = Model(self.problem, classes)
        program, whole = model.program, np.ones(len(model.program.cost), bool)
        whole[model.continuous] = False
        if self.short > self.least_short:
            cost, offset = program.cost.copy(), program.offset
            program.cost[:], program.offset = 0, 0
            program.cost[model.short] = 1
            result = program.solve(self.clock, whole, mip_rel_gap=0)
            self._offer(model, result)
            self._raise_least_short(result.bound)
            program.cost, program.offset = cost, offset
        program.upper[program.rows["short"]] = most = self.short
        # Naming the cars can cost a little, so the model must come closer than the calendar has to.
        limits = {"mip_rel_gap": self.wanted / 2}
        if self.done:
            limits = {"mip_rel_gap": 0, "mip_max_nodes": tuning.TINY_NODES}
        result = program.solve(self.clock, whole, None, **limits)
        self._offer(model, result)
        self._bounds.append((safely_below(result.bound), 0, most))

    def _offer(self, model: Model, result: Result) -> None:
        if result.values is not None:
            calendar = trim(walk(read_solution(model, result.values, self._worth)))
            if (score := calendar.score()) < (self.short, self.total):
                self.best, (self.short, self.total) = calendar, score
