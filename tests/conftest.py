import gc

import pytest
from hypothesis import settings

from tests.fleet.support import FEW_RUNS

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_collection_finish():
    """Spare the garbage collector its walks over thousands of tests and all that they import."""
    gc.freeze()
    gc.set_threshold(100_000)


@pytest.fixture
def few_runs(monkeypatch):
    """For fleets with little chance in them, where a few runs say as much as two hundred."""
    monkeypatch.setattr("fleet.sizing.needs.tuning.MOST_RUNS", FEW_RUNS)
