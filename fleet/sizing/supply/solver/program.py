"""A linear or integer program that is put together by name, and solved by HiGHS."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fleet.arrays import Flags, Floats, Ints

_HEARTBEAT = 0.05  # seconds between reports while HiGHS runs
_GRACE, _GRACE_SHARE = 0.5, 0.05  # half of the second, or the tenth, by which a run may be late
_DEVEX = 1  # a rule for pivots that needs no setting up, as suits a short solve


class Clock:
    """The run's one deadline. Steps have none, so a run that ends before it is repeatable."""

    def __init__(
        self, seconds: float, progress: Callable[[str, int, int], None], firm: bool = False
    ) -> None:
        """A calendar that is half made at the deadline is finished, unless the clock is `firm`."""
        self._end, self._progress, self._task = time.monotonic() + seconds, progress, ""
        self._last_moment = self._end + max(_GRACE, _GRACE_SHARE * seconds) if firm else np.inf

    @property
    def overdue(self) -> bool:
        return time.monotonic() > self._last_moment

    @property
    def left(self) -> float:
        return max(0.0, self._end - time.monotonic())

    def report(self, task: str = "") -> None:
        """Say what is being done, or that it goes on. The listener may raise, to cancel the run."""
        self._task = task or self._task
        self._progress(self._task, 0, 0)


class Part(NamedTuple):
    """In each of these rows of a constraint, a variable times a coefficient."""

    rows: ArrayLike
    variables: ArrayLike
    times: ArrayLike = 1


class Result(NamedTuple):
    values: Floats  # empty if no solution was found
    bound: float  # on the objective, to HiGHS's tolerances; -inf if there is none
    reduced: Floats = np.zeros(0)  # of a linear program: what one more of each variable would cost


UNSOLVED = Result(np.zeros(0), -np.inf)


class Program:
    """Minimises. Every variable is from 0 up."""

    def __init__(self, offset: float = 0) -> None:
        self.offset = offset
        self.rows: dict[str, slice] = {}
        self.cost, self.most, self.lower, self.upper = np.zeros((4, 0))
        self._entries: list[list[Floats]] = []
        self._solver: Any = None
        self._cancelled = False

    def variables(self, cost: ArrayLike, most: ArrayLike = np.inf) -> Ints:
        """One for each cost. Returns their numbers, in the shape of `cost`."""
        cost, most = np.broadcast_arrays(cost, most)
        numbers = len(self.cost) + np.arange(cost.size).reshape(cost.shape)
        self.cost, self.most = np.append(self.cost, cost), np.append(self.most, most)
        return numbers

    def require(
        self, name: str, *parts: Part, least: ArrayLike = -np.inf, most: ArrayLike = np.inf
    ) -> None:
        """A row for each entry of `least` or `most`, which the sum of its parts must be between."""
        least, most = np.broadcast_arrays(least, most)
        first = len(self.lower)
        self.lower, self.upper = np.append(self.lower, least), np.append(self.upper, most)
        self.rows[name] = slice(first, len(self.lower))
        for part in parts:
            rows, variables, times = (each.ravel() for each in np.broadcast_arrays(*part))
            self._entries.append([rows + first, variables, times])

    def solve(self, clock: Clock, whole: Flags | None = None, **options: object) -> Result:
        """`whole` says which variables are integers. The options are HiGHS's."""
        import highspy

        self._solver = highspy.Highs()  # type: ignore[no-untyped-call,unused-ignore]
        for name, value in {"output_flag": False, "threads": 1, **options}.items():
            self._solver.setOptionValue(name, value)
        self._solver.passModel(self._model(whole))
        solver = self._solver
        for signal in (solver.cbSimplexInterrupt, solver.cbIpmInterrupt, solver.cbMipInterrupt):
            signal.subscribe(lambda event: event.interrupt(self._cancelled))
        return self._run(clock, whole is not None)

    def solve_again(self, clock: Clock, variables: Ints, least: Floats, most: Floats) -> Result:
        """The linear program with new bounds, from where it last stood."""
        self._solver.changeColsBounds(len(variables), variables.astype(np.int32), least, most)
        self._solver.setOptionValue("solver", "simplex")
        self._solver.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)
        return self._run(clock, whole=False)

    def prices(self, name: str) -> Floats:
        """The duals of a constraint's rows, as last solved."""
        return np.array(self._solver.getSolution().row_dual[self.rows[name]])

    def _model(self, whole: Flags | None) -> Any:
        import highspy

        model: Any = highspy.HighsLp()
        model.num_col_, model.num_row_, model.offset_ = len(self.cost), len(self.lower), self.offset
        model.col_cost_, model.col_lower_, model.col_upper_ = self.cost, 0 * self.cost, self.most
        model.row_lower_, model.row_upper_ = self.lower, self.upper
        if whole is not None:
            kinds = highspy.HighsVarType.kContinuous, highspy.HighsVarType.kInteger
            model.integrality_ = [kinds[each] for each in whole.tolist()]
        rows, variables, times = (np.concatenate(each) for each in zip(*self._entries, strict=True))
        places = variables.astype(np.int64) * len(self.lower) + rows.astype(np.int64)
        places, at = np.unique(places, return_inverse=True)
        summed = np.bincount(at, times).astype(float)
        variables, rows = np.divmod(places[summed != 0], len(self.lower))
        model.a_matrix_.index_, model.a_matrix_.value_ = rows, summed[summed != 0]
        model.a_matrix_.start_ = variables.searchsorted(np.arange(len(self.cost) + 1))
        return model

    def _run(self, clock: Clock, whole: bool) -> Result:
        solver = self._solver
        solver.setOptionValue("time_limit", solver.getRunTime() + clock.left)
        # In a thread of our own, so that Ctrl-C is heard. highspy's allows one solve at a time.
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
        if whole and status in ("kOptimal", "kTimeLimit", "kSolutionLimit"):
            values = np.array(solution.col_value if solution.value_valid else [])
            return Result(values, info.mip_dual_bound)
        if status == "kOptimal":
            values, reduced = np.array(solution.col_value), np.array(solution.col_dual)
            return Result(values, info.objective_function_value, reduced)
        return UNSOLVED
