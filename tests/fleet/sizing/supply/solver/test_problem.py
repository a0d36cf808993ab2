"""What can follow a lease, and the cheapest way to keep a car."""

from dataclasses import replace

import numpy as np
import pytest

from fleet.sizing.supply.solver.problem import Lease, Menu, Term
from tests.fleet.sizing.supply.solver.problems import problem

SHORT_OR_LONG = Menu((Term(2, 700), Term(6, 500)), short_term=2)


def six_months(**changes):
    return replace(problem([[1] * 6], home=[0]), **changes)


def test_no_holdover_or_term_runs_past_a_cars_retirement():
    arcs = six_months(holdover_months=3).arcs(Lease(1, None, SHORT_OR_LONG, retires=3))
    assert [arc.option for arc in arcs] == [("return", 0), ("hold", 1), ("hold", 2), ("renew", 2)]


@pytest.mark.parametrize(("start", "months"), [(0, range(2, 6)), (5, range(5, 6))])
def test_a_term_is_long_after_the_short_ones_end_and_in_the_last_month_at_least(start, months):
    short, long = six_months().keeping_arcs(Lease(start, None, SHORT_OR_LONG))
    assert (short.long_months, long.long_months) == (range(0), months)


@pytest.mark.parametrize(
    ("until", "long_left", "terms", "cost"),
    [(4, 1, [2, 2], 2800), (5, 1, [6], 3000), (5, 0, [2, 2, 2], 4200)],
)
def test_a_car_is_kept_on_the_cheapest_terms_that_the_limits_allow(until, long_left, terms, cost):
    limited = six_months(under_limit=np.ones((2, 1), bool))
    lease = Lease(0, None, SHORT_OR_LONG)
    path = limited.cheapest_path(0, lease, until, np.full((1, 6), long_left))
    assert ([arc.months for arc in path.arcs], path.cost) == (terms, cost)


def test_any_missing_litre_counts_as_a_missing_car():
    assert six_months().in_cars(np.array([[0, 1, 100, 101]])).tolist() == [[0, 1, 1, 2]]
