"""How the history's own orders come again."""

from math import nan

import numpy as np
import pytest

from fleet.sizing.needs.future.drawing import draw_replay
from fleet.sizing.needs.tuning import TICKS
from tests.fleet.sizing.needs.work.on_paper import Trip, fleet_of, trips, workload_of


def replayed(loads, **options):
    return draw_replay(workload_of(fleet_of(loads), future="history", **options))


@pytest.mark.parametrize(
    ("cycle", "warm_up"), [(30, [-30, -20, -10]), (31, [-60, -50, -40, -30, -20, -10])]
)
def test_unscored_passes_of_the_history_come_first_for_as_long_as_a_cycle(cycle, warm_up):
    draws = replayed(trips([0, 10, 20], cycle=cycle), runs=2)
    assert (draws.arrival / TICKS).tolist() == [[*warm_up, 0, 10, 20]] * 2
    assert (draws.scored == (draws.arrival >= 0)).all()


def test_each_order_draws_from_all_the_cycles_of_its_own_lane():
    loads = [Trip(0, cycle=5), Trip(10, cycle=6)]
    loads += [Trip(day, lane="A - C", cycle=day / 2) for day in (20, 30, 40)]
    draws = replayed(loads, runs=100)
    cycles_by_order = (draws.cycle[draws.scored] / TICKS).reshape(100, 5).T
    assert [set(cycles) for cycles in cycles_by_order] == [{5, 6}] * 2 + [{10, 15, 20}] * 3


def test_an_undated_order_takes_any_of_the_fleets_ship_dates():
    draws = replayed(trips([0, 10, nan], cycle=5), runs=50)
    days = (draws.arrival[draws.scored] / TICKS).reshape(50, 3)
    assert set(map(tuple, days)) == {(0, 0, 10), (0, 10, 10)}


@pytest.mark.parametrize(
    ("growth", "orders", "copies"),
    [(0.1, 55, {1, 2}), (0.11, 56, {1, 2}), (1, 100, {2}), (-0.5, 25, {1}), (-0.99, 1, {1})],
)
def test_growth_repeats_a_share_of_the_orders_and_a_fall_leaves_a_share_out(growth, orders, copies):
    draws = replayed(trips(range(50), cycle=5), growth=growth)
    for arrival, scored in zip(draws.arrival, draws.scored, strict=True):
        assert scored.sum() == orders
        assert set(np.unique(arrival[scored], return_counts=True)[1]) == copies
