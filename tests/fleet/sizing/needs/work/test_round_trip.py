"""How the waiting is taken out of cycles that are known only from ship dates."""

import pytest

from tests.fleet.sizing.needs.histories import history, on_days
from tests.fleet.support import DETAIL, LEGS


def test_a_spell_in_storage_is_no_round_trip(workload):
    loads = on_days([0, 30, 60, 90, 240, 270, 300], car="X 1")
    work = workload(history(loads).drop(DETAIL, *LEGS), cycle_days=20)
    assert work.cycles.length.tolist() == pytest.approx([20] * 5)


def test_the_longer_waits_of_a_slack_season_make_no_longer_trips(workload):
    loads = on_days([0, 30, 60, 90, 150, 210, 270, 300], car="X 1")
    work = workload(history(loads).drop(DETAIL, *LEGS), cycle_days=20)
    assert work.cycles.length.tolist() == pytest.approx([20] * 7)
