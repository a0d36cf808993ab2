"""A calendar has no lease or move that it could plainly do without."""

from dataclasses import replace

import pytest

from fleet.sizing.supply.solver import tuning
from fleet.sizing.supply.solver.problem import NO_POOL
from fleet.sizing.supply.solver.search import solve
from tests.fleet.sizing.supply.solver.problems import clock, problem


@pytest.fixture(autouse=True)
def as_if_large(monkeypatch):
    """The exact model would mend these tiny calendars, but a real one is too large for it."""
    monkeypatch.setattr(tuning, "TINY_CELLS", -1)


def solved(*given, **named):
    return solve(problem(*given, **named), 0.01, clock(), thorough=False).calendar


@pytest.mark.parametrize("pools", [2, 3])
def test_cars_are_passed_along_to_a_pool_that_the_spare_car_may_not_join(pools):
    """Only the last pool has a spare, and each car may join its own pool and the one before."""
    home = [*range(1, pools + 1), pools]
    joins = [[pool in (own - 1, own) for pool in range(pools + 1)] for own in home]
    calendar = solved([[1, 1]] * (pools + 1), home, joins, new_term=2)
    assert not calendar.short().any()
    assert calendar.on_hand().sum(axis=0).tolist() == [len(home)] * 2
    assert calendar.moves().sum() == pools


def test_of_like_cars_each_pool_returns_its_own_spare():
    """A holdover makes the model's calendar the best. Else trimming would choose the cars."""
    falling = replace(problem([[2, 1, 0], [2, 1, 1]], [0, 0, 1, 1], ends=1), holdover_months=1)
    calendar = solve(falling, 0.01, clock(), thorough=False).calendar
    assert calendar.on_hand().sum(axis=0).tolist() == [4, 2, 1]
    assert not calendar.moves().any()


def test_a_new_car_that_comes_before_it_is_needed_is_delivered_to_a_pool():
    """Delivered to none, it would have to be moved, and the calendar would have a third move."""
    calendar = solved([[0, 0, 2, 1, 0, 2], [2, 2, 2, 2, 1, 0]], home=[0], ends=2, new_term=2)
    assert (calendar.pool[calendar.on_hand()] != NO_POOL).all()
    assert calendar.moves().sum() <= 2
