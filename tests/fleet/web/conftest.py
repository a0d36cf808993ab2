import pytest

from tests.fleet.web.in_process import HeldJobs


@pytest.fixture
def jobs(monkeypatch):
    """Hold the page's background work back until the test calls `jobs.run()`."""
    return HeldJobs(monkeypatch)
