"""The solver can run in two threads at once, and can be cancelled."""

from concurrent.futures import ThreadPoolExecutor

import pytest

import fleet
from tests.fleet.support import SAMPLE

pytestmark = pytest.mark.usefixtures("few_runs")


def test_two_threads_solve_at_once():
    read = fleet.load(SAMPLE)
    with ThreadPoolExecutor(2) as threads:
        plans = list(threads.map(lambda _: fleet.plan(read, service=0), range(4)))
    assert {plan.objective for plan in plans} == {fleet.plan(read, service=0).objective}


def test_progress_can_cancel_the_solver():
    class Cancelled(Exception):
        pass

    calls = []

    def progress(task, done, total):
        calls.append(task)
        if sum(each.startswith("Within") for each in calls) > 3:  # HiGHS is at work
            raise Cancelled

    with pytest.raises(Cancelled):
        fleet.plan(fleet.load(SAMPLE), service=0, gap=0, time_limit=3600, progress=progress)
