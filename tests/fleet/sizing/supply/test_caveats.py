"""What the user is told of a search that did not reach its gap, and of cars that do not fit."""

from types import SimpleNamespace

import pytest

from fleet.sizing.supply.caveats import fit_caveats, search_caveats
from tests.fleet.sizing.supply.hand_made import car, lane, rules_of, unlisted


@pytest.mark.parametrize(
    ("gap", "origin", "levels"),
    [(0.01, "default", []), (0.02, "default", ["note"]), (0.02, "given", ["warning"])],
)
def test_a_missed_gap_is_a_warning_only_if_the_user_chose_it(gap, origin, levels):
    wanted = SimpleNamespace(value=0.01, origin=origin)
    assert [finding.level for finding in search_caveats("plan", False, gap, wanted)] == levels


def said(cars, **facts):
    return [finding.message for finding in fit_caveats(rules_of(cars, **facts))]


def test_the_first_three_cars_with_no_cost_row_are_named():
    assert said([unlisted(name) for name in "WXYZ"]) == [
        "Cost Per Car lacks 4 cars that still run (W, X, Y and 1 more). "
        "Such a car stays where it is, and its cost is left out."
    ]


def test_the_first_three_cars_that_fit_no_pool_are_named():
    assert said([car("V"), *(car(name, capacity=10) for name in "WXYZ")]) == [
        "Products lists, weight limits or the size of the loads keep 4 cars (W, X, Y and 1 more) "
        "out of every pool. Check that the products are spelt as in Detail."
    ]


def test_lanes_with_no_product_are_named_only_if_a_car_has_a_products_list():
    lanes = [lane(origin=origin) for origin in "ABCD"]
    assert said([car(products="gin")], lanes=lanes) == [
        "Detail gives no Product for A - Z, B - Z, C - Z and 1 more, so any car may go there."
    ]
    assert said([car()], lanes=lanes) == []
    assert said([car(products="gin")], lanes=[lane(products="gin")]) == []


def test_a_search_that_ran_out_of_time_is_an_alert_whatever_its_gap():
    [finding] = search_caveats("plan", True, 0, SimpleNamespace(value=0.01, origin="default"))
    assert finding.level == "warning"
    assert finding.alert == "the time ran out, and a longer --time-limit may find a cheaper plan"
