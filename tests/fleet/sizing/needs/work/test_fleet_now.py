"""Which cars the fleet has at the end of the history."""

import pytest

import fleet
from fleet.sizing.needs.work.fleet_now import cars_held
from tests.fleet.sizing.needs.histories import history, on_days


@pytest.mark.parametrize(("days_silent", "cars"), [(40, 2), (50, 1)])
def test_an_unlisted_car_that_is_a_little_overdue_has_not_gone_back(tmp_path, days_silent, cars):
    """Both cars load every 30 days."""
    listed = on_days(range(0, 361, 30), car="X 1")
    unlisted = on_days(range(360 - days_silent, 0, -30), car="X 2")
    tables = history(listed + unlisted, listed=["X 1"])
    assert cars_held(fleet.load(tables.csv(tmp_path))) == cars
