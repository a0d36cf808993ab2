"""The tables of pools that `simulate` and `plan` print."""

from dataclasses import replace

import fleet
from tests.fleet.support import printed


def test_simulate_counts_cars_in_no_pool_and_on_standby_in_the_total(two_plants):
    result = fleet.simulate(two_plants)
    text = printed(result)
    assert "A 12 100.0% 10 10 10 10 -2 C 4 0.0% 10 10 10 10 +6 Whole fleet 16 " in text
    assert "Cars needed" + " 20" * 12 in text
    text = printed(replace(result, cars_now=19, standby=2))
    assert "In no pool 3 0 -3 Standing by 2 +2 Whole fleet 19 50.0% 20 20 20 22 +3" in text


def test_plan_shows_the_cars_that_leave_and_join_each_pool(two_plants):
    text = printed(fleet.plan(two_plants))
    assert "Keep 14 cars, move 2, return 0 and lease 4 new." in text
    assert "A 12 10 0 2 0 0 10 C 4 10 0 0 2 4 10 All pools 16 20 0 2 2 4 20" in text
