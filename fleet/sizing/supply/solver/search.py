"""`solve`: finds a calendar of cars, and a bound on what any other calendar could save."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fleet.sizing.supply.solver import tuning
from fleet.sizing.supply.solver.calendar import Calendar
from fleet.sizing.supply.solver.classes import Classes, coarse_classes, exact_classes
from fleet.sizing.supply.solver.draft import renewing_all
from fleet.sizing.supply.solver.following import follow
from fleet.sizing.supply.solver.model import Model
from fleet.sizing.supply.solver.prices import real_cars_gain
from fleet.sizing.supply.solver.problem import Problem
from fleet.sizing.supply.solver.program import Clock, Result
from fleet.sizing.supply.solver.repacking import repacked
from fleet.sizing.supply.solver.swaps import without_swaps
from fleet.sizing.supply.solver.trimming import trimmed


class Outcome(NamedTuple):
    calendar: Calendar
    excess: float  # the most that a calendar that lacks no more could save
    avoidable: int  # of its lack, what the finest model that was solved does without
    renewing_all: Calendar
    cut_short: bool  # the time ran out while there was more to try


class _Bound(NamedTuple):
    """No calendar with a lack of up to `most_lack` costs less than `cost - slope * lack`."""

    cost: float
    slope: float = 0
    most_lack: float = math.inf
    with_splits: bool = False


def solve(problem: Problem, gap: float, clock: Clock, thorough: bool) -> Outcome:
    """Return the best calendar found. It is valid and its bound true, whenever the clock stops.

    One linear program gives a calendar that more time seldom improves, so the search ends there.
    A `thorough` one goes on until it is within the `gap`, or has nothing more to try.
    """
    renewed = renewing_all(problem, clock)
    # A limit on long terms gives way where it would leave a pool short.
    problem = replace(problem, most_long=np.maximum(problem.most_long, renewed.long_terms()))
    search = _Search(replace(renewed, problem=problem), gap, clock)
    search.run(thorough)
    avoidable = max(0, search.score.lack - search.least_lack)
    cut_short = not clock.left and (not search.near_enough or avoidable > 0)
    return Outcome(search.best, search.excess, avoidable, renewed, cut_short)


def _tidied(calendar: Calendar) -> Calendar:
    """Trim twice, since a car that stays in a new one's place can leave another with no work."""
    return trimmed(without_swaps(trimmed(calendar)))


class _Search:
    def __init__(self, first: Calendar, gap: float, clock: Clock) -> None:
        problem = self.problem = first.problem
        self.gap, self.clock, self.best = gap, clock, _tidied(first)
        self.score, self.cost, self.least_lack = self.best.score(), self.best.costs().sum(), 0
        self._bounds = [_Bound(max(0.0, problem.fixed_cost))]
        dearest = first.rents().max(initial=1) * problem.holdover_rate + problem.storage
        for offer in problem.offers:
            one_off = (offer.delivery + offer.return_cost) / problem.months
            dearest = max(dearest, offer.rent + problem.storage + one_off)
        # More than it can cost to spare one car-month.
        self._penalty = 2 * (dearest * problem.months + problem.move * problem.pools)
        # What the models' ties and HiGHS's tolerances can add to a bound.
        cars = problem.cars + problem.most_short.sum(axis=0).max()
        self._noise = 4 * tuning.TIE * float(cars) + 1e-9 * self.score.total

    @property
    def excess(self) -> float:
        lack, total, splits = self.score
        excess = min(
            total - (0 if bound.with_splits else splits) - (bound.cost - bound.slope * lack)
            for bound in self._bounds
            if lack <= bound.most_lack
        )
        return excess + self._noise if excess > self._noise else 0.0

    @property
    def _proven_best(self) -> bool:
        """A split may be needless, even where no money is left to save."""
        exact = self._bounds[-1]
        splits_pay = exact.with_splits and self.score.total <= exact.cost + self._noise
        return not self.excess and (splits_pay or not self.score.splits)

    @property
    def near_enough(self) -> bool:
        return bool(self.excess <= self.gap * self.cost)

    @property
    def done(self) -> bool:
        """Over many months, to spare one more new car is not worth a long search."""
        settled = self.score.lack <= self.least_lack
        if self.problem.months > 1 and not self.best.short().any():
            settled = True
        return (self.near_enough and settled) or not self.clock.left

    def run(self, thorough: bool) -> None:
        """Solve a coarse model, and then an exact one and other coarse ones as far as they pay.

        Leases that run on are most of the cost, so the gap can be small with much left to gain.
        That is why the first model is always solved, and so is a tiny exact one.
        """
        if not self.clock.left:
            return
        self.clock.report("Choosing cars")
        problem = self.problem
        cells = np.clip(tuning.CELLS_A_CAR * problem.cars, tuning.FEWEST_CELLS, tuning.MOST_CELLS)
        coarse = coarse_classes(problem, int(cells))
        self._solve_coarse(coarse, tuning.SPARE_ROOM)

        exact = exact_classes(problem)
        cells = np.count_nonzero(exact.group_size()) * problem.months
        tiny = cells <= tuning.TINY_CELLS and self.clock.left and not self._proven_best
        small_plan = problem.months == 1 and cells <= tuning.MOST_PLAN_CELLS and not self.done
        if tiny or small_plan:
            self._solve_exact(exact, thorough)
        for spare_room in tuning.OTHER_SPARE_ROOMS:
            needless_shortage = self.score.lack > self.least_lack and self.best.short().any()
            if (thorough or needless_shortage) and not self.done:
                self._solve_coarse(coarse, spare_room)

    def _solve_coarse(self, classes: Classes, margin: float) -> None:
        model = Model(self.problem, classes, margin)
        model.program.cost += self._penalty * model.lack
        plain = result = model.program.solve(self.clock, solver="ipm")
        if not len(plain.values):
            return
        self._bounds.append(_Bound(plain.bound + real_cars_gain(model), self._penalty))
        self.least_lack = max(self.least_lack, math.ceil(model.lack @ plain.values - 1e-3))
        if margin and model.program.prices("room needed").any():
            none = np.zeros(len(model.waived))
            result = model.program.solve_again(self.clock, model.waived, none, none)
        self._try(model, result)

    def _solve_exact(self, classes: Classes, thorough: bool) -> None:
        model = Model(self.problem, classes)
        program, whole = model.program, model.whole_numbers()
        if self.score.lack > self.least_lack:
            cost, offset = program.cost, program.offset
            program.cost, program.offset = model.lack, 0
            result = program.solve(self.clock, whole, mip_max_nodes=tuning.NODES, mip_rel_gap=0)
            self._try(model, result)
            self.least_lack = math.ceil(max(self.least_lack, result.bound - 1e-3))
            program.cost, program.offset = cost, offset
        program.upper[program.rows["lack"]] = most = self.score.lack
        # Naming the cars can cost a little, so the model must come closer than the calendar has to.
        limits = {"mip_rel_gap": self.gap / 2}
        if self.near_enough or not thorough:
            limits = {"mip_rel_gap": 0, "mip_max_nodes": tuning.NODES}
        result = program.solve(self.clock, whole, **limits)
        self._try(model, result)
        self._bounds.append(_Bound(result.bound, most_lack=most, with_splits=True))

    def _try(self, model: Model, result: Result) -> None:
        if len(result.values) and (calendar := follow(model, result, self.clock)):
            calendar = _tidied(calendar)
            if self.problem.months == 1:
                calendar = trimmed(repacked(calendar, self.clock))
            if (score := calendar.score()) < self.score:
                self.best, self.score, self.cost = calendar, score, calendar.costs().sum()
        self.clock.report(f"Within {self.excess / max(self.cost, 1):.2%} of the best")
