"""What can follow a lease, and the cheapest way to keep a car."""

from dataclasses import replace

import numpy as np
import pytest

from fleet.sizing.supply.solver.problem import Lease, Menu, Term
from tests.fleet.sizing.supply.solver.by_hand import Car, fleet_of, menu, offer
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


def test_a_pool_with_no_mean_order_counts_a_car_for_each_missing_litre():
    assert six_months(mean_order=np.zeros(1)).in_cars(np.array([[0, 3]])).tolist() == [[0, 3]]


def test_a_holdover_ends_within_the_calendar():
    arcs = six_months(holdover_months=9).keeping_arcs(Lease(3, None, menu()))
    assert [arc.option for arc in arcs] == [("hold", 1), ("hold", 2)]


def test_a_monthly_car_stays_one_month_at_a_time_and_is_never_held_over():
    lease = Lease(2, None, menu(), monthly=True)
    (stay,) = six_months(holdover_months=3).keeping_arcs(lease)
    assert (stay.option, stay.start, stay.end) == (("stay", 1), 2, 3)
    assert stay.next_lease == lease._replace(ends=3)


def test_a_new_car_comes_only_after_the_lead_time_and_from_an_offer_that_has_cars():
    offers = [offer(lead_time=2), offer(available=0), offer()]
    deliveries = fleet_of([Car()], [[0] * 3], offers=offers).deliveries
    assert [[arc.offer for arc in arcs] for arcs in deliveries] == [[2], [2], [0, 2]]


def test_a_new_car_costs_rent_and_storage_within_the_calendar_and_its_charges_once():
    offers = [offer(12, 500, delivery=200, return_cost=40, hurdle=7)]
    leasing = fleet_of([Car()], [[0] * 4], offers=offers, storage=30)
    assert leasing.cost(leasing.deliveries[1][0], 999) == 3 * (500 + 30) + 200 + 40 + 7


def test_the_fixed_cost_is_the_present_leases_and_their_returns_less_the_needed_cars_storage():
    cars = [Car(2, 500, return_cost=11), Car(rent=300, start=1), Car(start=9, return_cost=5)]
    fixed = fleet_of(cars, [[1, 2, 1, 0]], storage=30).fixed_cost
    assert fixed == 2 * (500 + 30) + 3 * (300 + 30) + 11 + 5 - 4 * 30


def test_a_split_must_save_a_month_of_its_own_riders_rent():
    cars = [Car(rent=500, rider=1), Car(rent=300, rider=0), Car(rent=100, rider=1), Car()]
    assert fleet_of(cars, [[0]]).split_cost.tolist() == [300, 600]


def test_a_last_resort_cars_lease_weighs_2_its_renewal_1_and_its_return_nothing():
    leasing = fleet_of([Car()], [[0] * 3], offers=[offer()])
    lease = leasing.deliveries[0][0]
    weights = {arc.kind: arc.shortfall for arc in [lease, *leasing.arcs(lease.next_lease)]}
    assert weights == {"lease": 2, "renew": 1, "return": 0}


def test_a_litre_past_whole_cars_needs_another_car_even_where_floats_fall_just_short():
    """Thirty orders of 1.1 litres are 33 litres."""
    fractional = six_months(mean_order=np.array([1.1]))
    assert fractional.in_cars(np.array([[33, 34]])).tolist() == [[30, 31]]


def test_an_empty_pool_is_short_of_its_cars_or_of_its_room_whichever_is_more():
    assert fleet_of([Car()], [[3, 1]], litres=[[100, 250]]).most_short.tolist() == [[3, 3]]


def test_a_renewed_car_still_retires_when_it_must():
    keeping = six_months()
    (renewal,) = keeping.keeping_arcs(Lease(0, None, SHORT_OR_LONG, retires=3))
    assert keeping.keeping_arcs(renewal.next_lease) == []


def test_no_type_of_new_car_retires_within_the_calendar():
    two_types = fleet_of([Car(retires=2)], [[0] * 6], new_sizes=[100, 150])
    assert (two_types.retires < 6).tolist() == [True, False, False]


def test_a_long_term_counts_against_a_limit_only_in_its_long_months():
    limited = fleet_of([Car(), Car(), Car(limited=False)], [[0] * 4], limit=9)
    long = limited.keeping_arcs(Lease(0, None, SHORT_OR_LONG))[-1]
    assert limited.long_terms(long, np.arange(3)).tolist() == [[0, 0, 2, 2]]


def test_a_car_under_two_limits_takes_no_long_term_if_either_is_used_up():
    limited = six_months(under_limit=np.ones((2, 2), bool))
    long_left = np.array([[1] * 6, [0] * 6])
    path = limited.cheapest_path(0, Lease(0, None, SHORT_OR_LONG), 6, long_left)
    assert [arc.months for arc in path.arcs] == [2, 2, 2]
