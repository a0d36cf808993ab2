"""A review of files that lack rents or dates."""

import pytest

import fleet
from tests.fleet.sizing.level_work import lane, tables_of
from tests.fleet.support import COST, DETAIL


def test_with_no_rents_there_are_gains_but_no_decisions(tmp_path, few_runs):
    tables = tables_of(lane(cars=15, litres=50_000)).drop(COST, "Monthly Cost")
    result = fleet.review(fleet.load(tables.csv(tmp_path)), service=0)
    assert (result.cars_needed, result.leases, result.to_frame().empty) == (10, None, True)
    assert [(gain.step, gain.cars) for gain in result.gains] == [("full-loads", 5)]
    assert not result.grounds.levers  # the gains take their place


def test_with_no_dates_the_user_is_sent_to_analyze(tmp_path):
    history = fleet.load(tables_of(lane()).drop(DETAIL, "Ship Date").csv(tmp_path), days=60)
    with pytest.raises(fleet.InputError, match=r"or use fleet analyze, which needs none\.$"):
        fleet.review(history)
