"""`solve`: finds a calendar of cars, and a bound on what any other calendar could save.

A *calendar* says what is signed for each car and which pool it serves, month by month. The search
starts by renewing every car. Then it solves models, and rounds each to real cars. A *coarse* model
is a linear program that merges like cars and pools, and an *exact* one is an integer program.

Calendars are compared by their `Score`: first the shortfall, and then the total.

    shortfall  a weighted count of cars missing, month by month. If no lessor offers new cars,
               they can still be leased as a last resort, and each such signing counts too.
    total      the cost in money, plus charges that only steer the choice: for new cars, and
               for splitting a *rider*, a set of cars on one contract
    splits     the charges for split riders alone, in money
"""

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
from fleet.sizing.supply.solver.prices import bound_correction
from fleet.sizing.supply.solver.problem import Problem
from fleet.sizing.supply.solver.program import Clock, Result
from fleet.sizing.supply.solver.repacking import repacked
from fleet.sizing.supply.solver.swaps import without_swaps
from fleet.sizing.supply.solver.trimming import trimmed


class Outcome(NamedTuple):
    """The best calendar that a search found, and how far from the best of all it may be."""

    calendar: Calendar
    possible_saving: float  # the most that a calendar with no more shortfall could save
    avoidable_shortfall: int  # the most that might be avoided: the shortfall less its lower bound
    renewing_all: Calendar  # the calendar that keeps every car, to compare with
    cut_short: bool  # the time ran out, with the gap not reached or the shortfall not proven least


class _Bound(NamedTuple):
    """No calendar with up to `most_shortfall` costs less than `cost - slope * shortfall`."""

    cost: float
    slope: float = 0
    most_shortfall: float = math.inf
    with_splits: bool = False  # `cost` counts the splits of riders


def solve(problem: Problem, gap: float, clock: Clock, thorough: bool) -> Outcome:
    """Return the best calendar found. It is valid and its bound true, whenever the clock stops.

    More time seldom improves on one linear program, so the search goes on only for a small problem,
    or a pool that may be short needlessly. A `thorough` one also goes on while the possible saving
    is over the share `gap` of the cost, until it has nothing more to try.
    """
    renewed = renewing_all(problem, clock)
    # Raise the caps on cars on long terms to what this first calendar uses, so that it is valid. It
    # signs a capped term only where it has no other way to keep a car or to fill a pool.
    problem = replace(problem, most_long=np.maximum(problem.most_long, renewed.long_terms()))
    search = _Search(replace(renewed, problem=problem), gap, clock)
    search.run(thorough)
    avoidable = max(0, search.score.shortfall - search.least_shortfall)
    cut_short = not clock.left and (not search.within_gap or avoidable > 0)
    return Outcome(search.best, search.possible_saving, avoidable, renewed, cut_short)


def _tidied(calendar: Calendar) -> Calendar:
    """Return the calendar with no needless car, and no car swapped for a like new one.

    It is trimmed twice, since a car that stays in a new one's place can leave another with no work.
    """
    return trimmed(without_swaps(trimmed(calendar)))


class _Search:
    """The best calendar so far, and the lower bounds on the cost and on the shortfall."""

    def __init__(self, first: Calendar, gap: float, clock: Clock) -> None:
        problem = self.problem = first.problem
        self.gap, self.clock, self.best = gap, clock, _tidied(first)
        self.score, self.cost = self.best.score(), self.best.costs().sum()
        self.least_shortfall = 0
        # No calendar costs less than the present leases do.
        self._bounds = [_Bound(max(0.0, problem.fixed_cost))]
        # The most that a car can cost in a month. One that goes back late pays `holdover_rate`
        # times its rent.
        dearest = first.rents().max(initial=1) * problem.holdover_rate + problem.storage
        for offer in problem.offers:
            one_off = (offer.delivery + offer.return_cost) / problem.months
            dearest = max(dearest, offer.rent + problem.storage + one_off)
        # A coarse model's price for a unit of shortfall: twice what it can cost to avoid one, with
        # the dearest car in every month and a move in every pool.
        self._penalty = 2 * (dearest * problem.months + problem.move * problem.pools)
        # What a bound can be off by: a few of the models' tie-breaks a car, and HiGHS's tolerance.
        cars = problem.cars + problem.most_short.sum(axis=0).max()  # and the most new ones needed
        self._noise = 4 * tuning.TIE * float(cars) + 1e-9 * self.score.total

    @property
    def possible_saving(self) -> float:
        """Return how far the best calendar is above the tightest bound that holds for it."""
        shortfall, total, splits = self.score
        saving = min(
            total - (0 if bound.with_splits else splits) - (bound.cost - bound.slope * shortfall)
            for bound in self._bounds
            if shortfall <= bound.most_shortfall
        )
        return saving + self._noise if saving > self._noise else 0.0

    @property
    def within_gap(self) -> bool:
        return bool(self.possible_saving <= self.gap * self.cost)

    @property
    def done(self) -> bool:
        """Tell whether the time is up, or the cost is within the gap and the shortfall settled.

        A shortfall is settled at its lower bound. Over many months it is also settled once no pool
        is short: the rest is last-resort signings, and one fewer does not pay for a long search.
        """
        settled = self.score.shortfall <= self.least_shortfall
        if self.problem.months > 1 and not self.best.short().any():
            settled = True
        return (self.within_gap and settled) or not self.clock.left

    def run(self, thorough: bool) -> None:
        """Solve a coarse model, and then an exact one and other coarse ones as far as they pay.

        Leases that run on are most of the cost, so the gap can be small with much left to gain.
        So while there is time, the first model is solved whatever the gap, and so is a tiny exact
        one if anything may be gained. A model's size is in *cells*: a group of like cars, in a
        region of like pools, in a month. A *plan* is a calendar of one month.
        """
        if not self.clock.left:
            return
        self.clock.report("Choosing cars")
        problem = self.problem
        budget = np.clip(tuning.CELLS_A_CAR * problem.cars, tuning.FEWEST_CELLS, tuning.MOST_CELLS)
        coarse = coarse_classes(problem, int(budget))
        self._solve_coarse(coarse, tuning.SPARE_ROOM)

        exact = exact_classes(problem)
        cells = np.count_nonzero(exact.group_size()) * problem.months
        # A shortfall or a split of a rider may be needless, even where no money is left to save.
        unproven = self.score.shortfall > self.least_shortfall
        may_improve = self.possible_saving or unproven or self.score.splits
        tiny = cells <= tuning.TINY_CELLS and self.clock.left and may_improve
        small_plan = problem.months == 1 and cells <= tuning.MOST_PLAN_CELLS and not self.done
        if tiny or small_plan:
            self._solve_exact(exact, thorough)
        for spare_room in tuning.OTHER_SPARE_ROOMS:
            may_be_needless = self.score.shortfall > self.least_shortfall
            if (thorough or (may_be_needless and self.best.short().any())) and not self.done:
                self._solve_coarse(coarse, spare_room)

    def _solve_coarse(self, classes: Classes, spare_room: float) -> None:
        """Solve a linear program for a bound, and again with spare room for a calendar.

        Real cars pack worse than fractions of cars, so each pool gets `spare_room` of a load in
        extra capacity. The first solve may waive that. The second may not, and is run only if
        capacity binds.
        """
        model = Model(self.problem, classes, spare_room)
        model.program.cost += self._penalty * model.shortfall
        result = model.program.solve(self.clock, solver="ipm")
        if not len(result.values):
            return
        # The model averages like cars' sizes and rents. The correction puts the real ones back.
        self._bounds.append(_Bound(result.bound + bound_correction(model), self._penalty))
        # The penalty outweighs any cost, so this optimum is taken to have the least shortfall.
        self._raise_least_shortfall(float(model.shortfall @ result.values))
        if spare_room and model.program.dual_prices("room needed").any():
            zeros = np.zeros(len(model.waived))
            result = model.program.solve_again(self.clock, model.waived, least=zeros, most=zeros)
        self._keep_if_better(model, result)

    def _solve_exact(self, classes: Classes, thorough: bool) -> None:
        """Solve an integer program: for the least shortfall if that is open, then for the cost."""
        model = Model(self.problem, classes)
        program = model.program
        if self.score.shortfall > self.least_shortfall:
            cost, offset = program.cost, program.offset
            program.cost, program.offset = model.shortfall, 0
            result = program.solve(
                self.clock, integer=True, mip_max_nodes=tuning.NODES, mip_rel_gap=0
            )
            self._keep_if_better(model, result)
            self._raise_least_shortfall(result.bound)
            program.cost, program.offset = cost, offset
        program.upper[program.rows["shortfall"]] = most = self.score.shortfall
        # Rounding to real cars can cost a little, so the model is held to half the gap.
        limits = {"mip_rel_gap": self.gap / 2}
        if self.within_gap or not thorough:
            limits = {"mip_rel_gap": 0, "mip_max_nodes": tuning.NODES}
        result = program.solve(self.clock, integer=True, **limits)
        self._bounds.append(_Bound(result.bound, most_shortfall=most, with_splits=True))
        self._keep_if_better(model, result)

    def _raise_least_shortfall(self, bound: float) -> None:
        """Note a model's lower bound on the shortfall, rounded up, since a real one is whole."""
        self.least_shortfall = math.ceil(max(self.least_shortfall, bound - tuning.WHOLE_SHORTFALL))

    def _keep_if_better(self, model: Model, result: Result) -> None:
        """Round a model's solution to real cars, and keep that calendar if it is the best yet."""
        if len(result.values) and (calendar := follow(model, result, self.clock)):
            calendar = _tidied(calendar)
            if self.problem.months == 1:
                calendar = trimmed(repacked(calendar, self.clock))
            if (score := calendar.score()) < self.score:
                self.best, self.score, self.cost = calendar, score, calendar.costs().sum()
        self.clock.report(f"Within {self.possible_saving / max(self.cost, 1):.2%} of the best")
