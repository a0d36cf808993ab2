"""The clock, and small programs that HiGHS solves."""

from types import SimpleNamespace

import highspy
import numpy as np
import pytest

from fleet.sizing.supply.solver.program import Clock, Part, Program
from tests.fleet.sizing.supply.solver.by_hand import no_time
from tests.fleet.sizing.supply.solver.problems import clock


@pytest.fixture
def time(monkeypatch):
    """A time that stands still until a test adds to its `now`."""
    time = SimpleNamespace(now=1000.0, monotonic=lambda: time.now)
    monkeypatch.setattr("fleet.sizing.supply.solver.program.time", time)
    return time


@pytest.mark.parametrize(("passed", "left"), [(0, 60), (59.5, 0.5), (61, 0)])
def test_a_clock_counts_down_to_nothing(time, passed, left):
    minute = clock()
    time.now += passed
    assert minute.left == left


@pytest.mark.parametrize(
    ("seconds", "firm", "passed", "overdue"),
    [
        (2, True, 2.4, False),
        (2, True, 2.6, True),
        (100, True, 104.9, False),
        (100, True, 105.1, True),
        (2, False, 9999, False),
    ],
)
def test_a_firm_clock_has_half_a_second_or_5_percent_of_grace(time, seconds, firm, passed, overdue):
    timer = Clock(seconds, lambda *_: None, firm)
    time.now += passed
    assert timer.overdue == overdue


def test_a_report_with_no_task_repeats_the_last_one():
    heard = []
    timer = Clock(60, lambda *report: heard.append(report))
    for task in ("Choosing", "", "Rounding"):
        timer.report(task)
    assert heard == [("Choosing", 0, 0), ("Choosing", 0, 0), ("Rounding", 0, 0)]


def tanks(litres=25, whole=True):
    """Return a program that holds the litres in tanks of 10 for 30 each, or of 4 for 16."""
    program = Program(offset=1000)
    counts = program.variables([30, 16], most=9, whole=whole)
    program.require("room", Part(0, counts, [10, 4]), least=litres)
    return program


def test_a_linear_program_gives_its_optimum_and_its_prices_and_prints_nothing(capfd):
    """A litre costs 3 in a large tank, so a small one costs 4 more than its litres are worth."""
    program = tanks()
    result = program.solve(clock())
    assert [*result.values, result.bound] == pytest.approx([2.5, 0, 1075])
    assert [*result.reduced_costs, *program.dual_prices("room")] == pytest.approx([0, 4, 3])
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("whole", "values", "bound"), [(True, [3, 0], 1090), (False, [2.5, 0], 1075)]
)
def test_an_integer_program_keeps_whole_only_the_variables_that_must_be(whole, values, bound):
    program = tanks(whole=whole)
    program.variables([1])  # a whole one that is not worth having
    result = program.solve(clock(), integer=True)
    assert [*result.values, result.bound] == pytest.approx([*values, 0, bound])


def test_a_program_is_solved_again_within_new_bounds():
    program = tanks()
    program.solve(clock(), solver="ipm")
    result = program.solve_again(clock(), np.array([0]), np.array([0.0]), np.array([2.0]))
    assert [*result.values, result.bound] == pytest.approx([2, 1.25, 1080])


def test_terms_in_the_same_place_add_up():
    program = Program()
    count = program.variables([1])
    program.require("twice", Part(0, count, 3), Part(0, count, -1), least=10)
    assert program.solve(clock()).values == pytest.approx([5])


@pytest.mark.parametrize("integer", [False, True])
@pytest.mark.parametrize(("litres", "timer"), [(999, clock), (25, no_time)])
def test_with_no_solution_or_no_time_there_are_no_values_and_no_bound(integer, litres, timer):
    result = tanks(litres).solve(timer(), integer, presolve="off")
    assert (len(result.values), result.bound) == (0, -np.inf)


@pytest.mark.usefixtures("time")
def test_a_solve_has_only_the_time_that_is_left():
    nanosecond = Clock(1e-9, lambda *_: None)
    assert not len(tanks().solve(nanosecond, presolve="off").values)


def test_an_error_in_the_solvers_thread_reaches_the_caller(monkeypatch):
    def run_out_of_memory(_):
        raise MemoryError

    monkeypatch.setattr(highspy.Highs, "run", run_out_of_memory)
    with pytest.raises(MemoryError):
        tanks().solve(clock())


def test_a_listener_that_raises_stops_a_long_solve():
    """Halving five lists of forty weights at once would take HiGHS hours."""
    weights = np.random.default_rng(0).integers(100, size=(5, 40))
    halves, program = weights.sum(axis=1) // 2, Program()
    taken = program.variables(np.zeros(40), most=1)
    program.require(
        "halves", Part(np.arange(5)[:, None], taken, weights), least=halves, most=halves
    )

    def cancel(*_):
        raise InterruptedError

    with pytest.raises(InterruptedError):
        program.solve(Clock(60, cancel), integer=True, mip_max_nodes=5000)
    assert program._solver.getModelStatus().name == "kInterrupt"


def test_an_integer_solve_that_stops_at_a_limit_keeps_the_solution_that_it_has():
    weights = np.random.default_rng(0).integers(1, 100, size=(5, 40))
    halves, program = weights.sum(axis=1) // 2, Program()
    taken = program.variables(weights.sum(axis=0), most=1)
    program.require("halves", Part(np.arange(5)[:, None], taken, weights), least=halves)
    result = program.solve(clock(), integer=True, mip_max_improving_sols=1)
    assert (weights @ result.values.round() >= halves).all()
    assert result.bound < program.cost @ result.values
