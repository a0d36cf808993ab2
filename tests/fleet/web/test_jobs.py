"""What a piece of background work shows of itself."""

import threading

import pytest

from fleet.web.jobs import Job


@pytest.mark.parametrize(("done", "total", "share"), [(3, 4, 0.75), (3, 0, 0)])
def test_a_job_shows_its_task_and_the_share_that_is_done_if_known(jobs, done, total, share):
    def work(progress):
        progress("Sizing", done, total)
        yield "answer"

    job = Job(work)
    assert (job.task, job.share, job.done) == ("Starting", 0, False)
    jobs.run()
    assert (job.task, job.share, job.done, job.results) == ("Sizing", share, True, ["answer"])


def test_a_job_does_not_keep_the_process_from_ending():
    ran_in = []
    has_run = threading.Event()

    def work(progress):
        ran_in.append(threading.current_thread())
        has_run.set()
        return []

    Job(work)
    assert has_run.wait(30)
    ran_in[0].join()
    assert ran_in[0].daemon
