"""A model that takes unlike cars as alike gives a true bound once it is corrected."""

import pytest

from fleet.sizing.supply.solver.model import Model
from fleet.sizing.supply.solver.prices import bound_correction
from tests.fleet.sizing.supply.solver.by_hand import PENALTY, Car, as_one, fleet_of, menu, optimum


def bounds(*given, **named):
    """Return the optimum with every car taken as the mean one, and that optimum corrected."""
    problem = fleet_of(*given, **named)
    model = Model(problem, as_one(problem))
    mean = optimum(model).bound
    return pytest.approx((mean, mean + bound_correction(model)), abs=0.01)


def test_cars_that_are_truly_alike_need_no_correction():
    assert bounds([Car(ends=1)] * 2, [[2, 1, 1]]) == (4 * 700, 4 * 700)


@pytest.mark.parametrize("months", [2, 4])
@pytest.mark.parametrize(("cars", "litres"), [(1, 0), (0, 100)])
def test_where_one_car_of_two_is_needed_the_bound_is_the_cheaper_ones_rent(months, cars, litres):
    fleet = [Car(0, rent=500), Car(0, rent=900)]
    assert bounds(fleet, [[cars] * months], [[litres] * months]) == (months * 700, months * 500)


def test_a_shortage_before_a_lease_ends_earns_its_renewal_nothing():
    before = 500 + 900 + PENALTY
    fleet = [Car(1, rent=500), Car(1, rent=900)]
    assert bounds(fleet, [[3, 1, 1]]) == (before + 2 * 700, before + 2 * 500)


def test_a_shortage_in_a_pool_that_the_cars_may_not_join_earns_them_nothing():
    fleet = [Car(0, rent, size=[100, 0]) for rent in (500, 900)]
    assert bounds(fleet, [[1], [1]]) == (PENALTY + 700, PENALTY + 500)


@pytest.mark.parametrize(("ends", "litres"), [(0, 100), (99, 150)])
def test_a_larger_car_is_credited_with_its_extra_litres_at_their_price(ends, litres):
    """The mean car holds 100 litres for 700, so a litre is worth 7. The large one has 20 more."""
    fleet = [Car(ends, size=120), Car(0, size=80)]
    assert bounds(fleet, [[0]], [[litres]]) == (7 * litres, 7 * litres - 7 * 20)


def test_a_cheap_long_term_is_open_only_to_as_many_cars_as_the_limit_allows():
    """Two cars are needed. One takes the long term at 300, and the other pays its own rent."""
    fleet = [Car(0, rent, menu=menu((2, None), (4, 300))) for rent in (500, 700, 900)]
    assert bounds(fleet, [[2] * 4], limit=1) == (4 * (300 + 700), 4 * (300 + 500))


def test_a_limit_that_binds_in_later_months_is_no_charge_on_a_short_term():
    """One car of two is needed, and none may take the long term."""
    fleet = [Car(0, rent, menu=menu((2, None), (4, 300))) for rent in (500, 900)]
    assert bounds(fleet, [[1] * 4], limit=0) == (4 * 700, 4 * 500)


def test_a_long_term_pays_the_limits_price_only_for_its_own_months():
    """The limit lets one car renew in month 0 and one in month 1. Eight car-months stay short."""
    fleet = [Car(ends, rent, menu=menu((3, None))) for ends in (0, 1) for rent in (500, 900)]
    anyway = 500 + 900 + 8 * PENALTY
    assert bounds(fleet, [[4] * 4], limit=1) == (anyway + 6 * 700, anyway + 6 * 500)
