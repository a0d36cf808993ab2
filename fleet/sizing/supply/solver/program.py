"""A linear or integer program that is built from named constraints, and solved by HiGHS.

This file alone knows HiGHS. It also has the `Clock`, which limits a solve and can cancel it.
"""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fleet.arrays import Floats, Ints

_HEARTBEAT = 0.05  # seconds between reports while HiGHS runs
# A run may end late by a second, or by a tenth of its limit if that is more. Half of that grace
# goes to finishing a calendar of cars that is being rounded from a solution.
_GRACE, _GRACE_SHARE = 0.5, 0.05
_DEVEX = 1  # a rule for pivots that needs no setting up, as suits a short solve


class Clock:
    """The run's one deadline. No stage has its own, so a run that ends in time is repeatable."""

    def __init__(
        self, seconds: float, progress: Callable[[str, int, int], None], firm: bool = False
    ) -> None:
        """Start the clock. `progress` is called with a task's name, and the steps done and in all.

        No solve runs past the deadline, but rounding its solution may: for a short grace if the
        clock is `firm`, and otherwise for as long as it takes.
        """
        self._end, self._progress, self._task = time.monotonic() + seconds, progress, ""
        self._last_moment = self._end + max(_GRACE, _GRACE_SHARE * seconds) if firm else np.inf

    @property
    def overdue(self) -> bool:
        """Tell whether the grace after the deadline is over too, so that rounding must stop."""
        return time.monotonic() > self._last_moment

    @property
    def left(self) -> float:
        """Return the seconds to the deadline, or 0 once it has passed."""
        return max(0.0, self._end - time.monotonic())

    def report(self, task: str = "") -> None:
        """Say what is being done, or that it goes on. The listener may raise, to cancel the run."""
        self._task = task or self._task
        self._progress(self._task, 0, 0)


class Part(NamedTuple):
    """Some terms of a constraint: in each of the `rows`, a variable `times` a coefficient."""

    rows: ArrayLike
    variables: ArrayLike
    times: ArrayLike = 1


class Result(NamedTuple):
    """What one solve found."""

    values: Floats  # by variable; empty if no solution was found
    bound: float  # on the objective, to HiGHS's tolerances; -inf if there is none
    reduced_costs: Floats = np.zeros(0)  # of a linear program: the cost of one more, by variable


UNSOLVED = Result(np.zeros(0), -np.inf)


class Program:
    """One program, which minimises `offset` plus the cost of its variables.

    Each variable has a `cost`, and runs from 0 to `most`. Each row runs from `lower` to `upper`,
    and `rows` has those of each constraint, by its name.
    """

    def __init__(self, offset: float = 0) -> None:
        self.offset = offset
        self.rows: dict[str, slice] = {}
        self.cost, self.most, self.lower, self.upper = np.zeros((4, 0))
        self._whole: list[bool] = []  # by variable: an integer program keeps it whole
        self._entries: list[list[Floats]] = []  # for each Part: rows, variables and coefficients
        self._solver: Any = None
        self._cancelled = False

    def variables(self, cost: ArrayLike, most: ArrayLike = np.inf, whole: bool = True) -> Ints:
        """Add a variable for each cost, and return their numbers in the shape of `cost`."""
        cost, most = np.broadcast_arrays(cost, most)
        numbers = len(self.cost) + np.arange(cost.size).reshape(cost.shape)
        self.cost, self.most = np.append(self.cost, cost), np.append(self.most, most)
        self._whole += [whole] * cost.size
        return numbers

    def require(
        self, name: str, *parts: Part, least: ArrayLike = -np.inf, most: ArrayLike = np.inf
    ) -> None:
        """Add a constraint: in each row, the sum of the parts is between `least` and `most`."""
        least, most = np.broadcast_arrays(least, most)
        first = len(self.lower)
        self.lower, self.upper = np.append(self.lower, least), np.append(self.upper, most)
        self.rows[name] = slice(first, len(self.lower))
        for part in parts:
            rows, variables, times = (array.ravel() for array in np.broadcast_arrays(*part))
            self._entries.append([rows + first, variables, times])

    def solve(self, clock: Clock, integer: bool = False, **options: object) -> Result:
        """Solve from scratch, as a linear or an `integer` program. The options are HiGHS's."""
        import highspy

        self._solver = highspy.Highs()  # type: ignore[no-untyped-call,unused-ignore]
        for name, value in {"output_flag": False, "threads": 1, **options}.items():
            self._solver.setOptionValue(name, value)
        self._solver.passModel(self._for_highs(integer))
        for signal in (
            self._solver.cbSimplexInterrupt,
            self._solver.cbIpmInterrupt,
            self._solver.cbMipInterrupt,
        ):
            signal.subscribe(lambda event: event.interrupt(self._cancelled))
        return self._run(clock, integer)

    def solve_again(self, clock: Clock, variables: Ints, least: Floats, most: Floats) -> Result:
        """Solve the linear program with new bounds on some variables, from its last basis."""
        self._solver.changeColsBounds(len(variables), variables.astype(np.int32), least, most)
        self._solver.setOptionValue("solver", "simplex")
        self._solver.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)
        return self._run(clock, integer=False)

    def dual_prices(self, name: str) -> Floats:
        """Return the dual price of each row of a constraint, as last solved."""
        return np.array(self._solver.getSolution().row_dual[self.rows[name]])

    def _for_highs(self, integer: bool) -> Any:
        """Return the program as a HighsLp, whose matrix is sparse and stored by column."""
        import highspy

        model: Any = highspy.HighsLp()
        model.num_col_, model.num_row_, model.offset_ = len(self.cost), len(self.lower), self.offset
        model.col_cost_, model.col_lower_, model.col_upper_ = self.cost, 0 * self.cost, self.most
        model.row_lower_, model.row_upper_ = self.lower, self.upper
        if integer:
            kind = highspy.HighsVarType
            model.integrality_ = [
                kind.kInteger if whole else kind.kContinuous for whole in self._whole
            ]
        rows, variables, times = map(np.concatenate, zip(*self._entries, strict=True))
        # Sort the entries by column, add up those in the same place, and drop the zeros.
        places = variables.astype(np.int64) * len(self.lower) + rows.astype(np.int64)
        places, place_of_entry = np.unique(places, return_inverse=True)
        summed = np.bincount(place_of_entry, times).astype(float)
        variables, rows = np.divmod(places[summed != 0], len(self.lower))
        model.a_matrix_.index_, model.a_matrix_.value_ = rows, summed[summed != 0]
        model.a_matrix_.start_ = variables.searchsorted(np.arange(len(self.cost) + 1))
        return model

    def _run(self, clock: Clock, integer: bool) -> Result:
        """Run HiGHS until it ends or the time does, and report progress while it runs."""
        solver = self._solver
        # HiGHS counts its limit over all the runs of one solver.
        solver.setOptionValue("time_limit", solver.getRunTime() + clock.left)
        # Run in another thread, so that this one hears Ctrl-C. highspy's own threading would do
        # that too, but allows only one solve at a time in a process.
        with ThreadPoolExecutor(1) as thread:
            running = thread.submit(solver.run)
            try:
                while not wait([running], _HEARTBEAT).done:
                    clock.report()
            except BaseException:
                self._cancelled = True
                raise
        running.result()
        status, info = solver.getModelStatus().name, solver.getInfo()
        solution = solver.getSolution()
        if integer and status in ("kOptimal", "kTimeLimit", "kSolutionLimit"):  # the last: of nodes
            values = np.array(solution.col_value if solution.value_valid else [])
            return Result(values, info.mip_dual_bound)
        if status == "kOptimal":
            optimum = info.objective_function_value
            return Result(np.array(solution.col_value), optimum, np.array(solution.col_dual))
        return UNSOLVED
