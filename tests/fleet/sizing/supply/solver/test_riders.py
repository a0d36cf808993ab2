"""The runs of terms that one rider could take, and what each is charged.

The rider has four cars at 100, so a split is charged 400. To stray from the model by one car for
one month is charged a fifth of a rent, which is 20.
"""

import pytest

from fleet.sizing.supply.solver.draft import Draft
from fleet.sizing.supply.solver.model import Model
from fleet.sizing.supply.solver.riders import RiderSearch
from tests.fleet.sizing.supply.solver.by_hand import Car, as_one, by_flow, fleet_of, menu

# The model keeps three of the four cars in months 1 and 2, and one in months 3 and 4.
DWINDLING = {(1, "return 0"): 1, (1, "renew 2"): 3, (3, "return 0"): 2, (3, "renew 2"): 1}


def runs(flows, reduced_costs=None, term=2, **settings):
    """List each run's charge, its splits, and its cars by arc at each lease end."""
    car = Car(ends=1, rent=100, rider=0, menu=menu((term, None)))
    problem = fleet_of([car._replace(ends=3, rider=-1)] + [car] * 4, [[0] * 5], **settings)
    model = Model(problem, as_one(problem))
    (node,) = by_flow(model, {(1, "return 0"): 1}).nonzero()[0].tolist()
    prices = by_flow(model, reduced_costs or {})
    search = RiderSearch(model, Draft(problem, True), by_flow(model, flows), prices, {node: 4})

    def by_kind(choice):
        return {model.arcs[flow].kind: cars for flow, cars in choice.items()}

    return [
        (round(run.cost, 6), run.splits, [by_kind(choice) for choice in run.choices])
        for run in search.runs(split_cost=400)
    ]


def test_each_first_choice_has_its_best_run_and_the_nearest_to_the_model_comes_first():
    assert runs(DWINDLING) == [
        (20 * (1 + 1 + 1 + 1), 0, [{"renew": 4}, {"return": 4}]),
        (20 * (3 + 3 + 1 + 1), 0, [{"return": 4}]),
        (400 + 20 * (1 + 1), 1, [{"return": 1, "renew": 3}, {"return": 3}]),
    ]


def test_each_car_is_charged_the_reduced_cost_of_its_flow():
    assert runs(DWINDLING, {(1, "return 0"): 5, (3, "return 0"): 30}) == [
        (20 * (1 + 1 + 3 + 3), 0, [{"renew": 4}, {"renew": 4}]),
        (20 * (3 + 3 + 1 + 1) + 4 * 5, 0, [{"return": 4}]),
        (400 + 20 * (2 + 2) + 5, 1, [{"return": 1, "renew": 3}, {"renew": 3}]),
    ]


def test_a_rider_that_must_stay_whole_has_no_run_with_a_split():
    assert runs(DWINDLING, whole_riders=True) == runs(DWINDLING)[:2]


@pytest.mark.parametrize(("limit", "renewed"), [(4, [4, 0, 3]), (3, [0, 3]), (2, [0])])
def test_no_run_puts_more_cars_on_a_long_term_than_the_limit_allows(limit, renewed):
    found = runs({(1, "return 0"): 1, (1, "renew 4"): 3}, term=4, limit=limit)
    assert [choices[0].get("renew", 0) for _, _, choices in found] == renewed


def test_a_split_strays_by_what_is_lost_in_rounding_to_whole_cars():
    split = runs({(1, "return 0"): 1.25, (1, "renew 2"): 2.75, (3, "return 0"): 2.75})[-1]
    assert split == (400 + 20 * (0.25 + 0.25), 1, [{"return": 1, "renew": 3}, {"return": 3}])


def test_a_holdover_strays_in_the_months_after_its_cars_have_gone():
    assert runs({(1, "renew 4"): 4}, term=4, holdover_months=1) == [
        (0, 0, [{"renew": 4}]),
        (20 * 4 * 3, 0, [{"hold": 4}]),
        (20 * 4 * 4, 0, [{"return": 4}]),
    ]
