"""A car that was to go back stays in the place of a like new one. A new car's rent is 700."""

import pytest

from fleet.sizing.supply.solver.swaps import without_swaps
from tests.fleet.sizing.supply.solver.by_hand import (
    Car,
    drawn,
    fleet_of,
    menu,
    offer,
    picture,
    signings,
)

SWAPPED, KEPT = ["00--", "--01"], ["0001", "----"]
ONLY_LONG = menu((4, 100))


def unswapped(cars, lines, options=None, term=2, **settings):
    problem = fleet_of(cars, [[0] * len(lines[0])] * 2, offers=[offer(term)], **settings)
    return without_swaps(drawn(problem, lines, options))


@pytest.mark.parametrize(
    ("car", "settings", "lines"),
    [
        pytest.param(Car(2), {}, KEPT, id="as dear"),
        pytest.param(Car(2, 700.25), {}, SWAPPED, id="dearer"),
        pytest.param(Car(0), {}, KEPT, id="renewed before, and as dear"),
        pytest.param(Car(0, 700.25), {}, SWAPPED, id="renewed before, and dearer"),
        pytest.param(Car(2, 5000), {"last_resort": True}, KEPT, id="no new car is offered"),
        pytest.param(Car(2, retires=3), {"last_resort": True}, SWAPPED, id="must retire"),
        pytest.param(Car(2, like_new=False), {}, SWAPPED, id="another type"),
        pytest.param(Car(2, size=[100, 99]), {}, SWAPPED, id="smaller in one pool"),
        pytest.param(Car(2, size=120), {}, KEPT, id="larger"),
        pytest.param(Car(2, rider=0), {}, KEPT, id="in a rider that may be split"),
        pytest.param(Car(2, rider=0), {"whole_riders": True}, SWAPPED, id="in a whole rider"),
        pytest.param(Car(2), {"whole_riders": True}, KEPT, id="in no rider"),
    ],
)
def test_a_car_stays_if_it_can_do_the_new_ones_work_for_no_more(car, settings, lines):
    assert picture(unswapped([car], SWAPPED, **settings)) == lines


def test_a_car_that_went_back_a_month_before_is_no_swap():
    assert picture(unswapped([Car(1, rent=100)], ["0---", "--00"])) == ["0---", "--00"]


@pytest.mark.parametrize(
    ("rate", "signed"),
    [(1.5, [["renew 2"] * 3, []]), (1, [["renew 2", "hold 1"], ["lease 2"]])],
)
def test_a_holdover_is_undone_if_renewing_costs_no_more_than_it_and_the_new_car(rate, signed):
    """Three more months at 800 are 2,400. The new car is 1,400, and the holdover 1,200 or 800."""
    options = {0: [("renew", 2), ("hold", 1)]}
    lines = ["0000--", "----00"]
    calendar = unswapped([Car(1, 800)], lines, options, holdover_months=1, holdover_rate=rate)
    assert signings(calendar) == signed


def test_a_car_whose_term_outlasts_the_new_ones_stays_in_its_last_pool():
    assert picture(unswapped([Car(1, rent=300)], ["0---", "-1--"], term=1)) == ["011-", "----"]


@pytest.mark.parametrize(
    ("cars", "lines"),
    [
        pytest.param([Car(2), Car(2, priority=1)], ["01--", "10--", "--00"], id="in the pool"),
        pytest.param([Car(0, home=1), Car(0)], ["--", "--", "00"], id="at home in the pool"),
        pytest.param([Car(2, priority=1), Car(2)], ["00--", "00--", "--00"], id="not due to go"),
        pytest.param([Car(2, rent=900), Car(2)], ["00--", "00--", "--00"], id="not too dear"),
    ],
)
def test_of_two_cars_that_could_stay_the_better_placed_one_does(cars, lines):
    assert signings(unswapped(cars, lines)) == [[], ["renew 2"], []]


def test_a_new_car_stays_in_the_place_of_later_new_ones():
    calendar = unswapped([Car()], ["000000", "----00", "--00--", "00----"])
    assert picture(calendar) == ["000000", "------", "------", "000000"]


@pytest.mark.parametrize(("limit", "kept"), [(1, 0), (2, 1), (3, 2)])
def test_cars_stay_on_long_terms_only_while_the_limit_has_room(limit, kept):
    """The first car is on a long term already."""
    cars = [Car(2, menu=ONLY_LONG)] * 3
    calendar = unswapped(cars, ["0000", "00--", "00--", "--00", "--00"], limit=limit)
    assert signings(calendar).count(["renew 4"]) == 1 + kept


def test_a_new_cars_place_under_the_limit_passes_to_the_car_that_stays():
    assert picture(unswapped([Car(2, menu=ONLY_LONG)], SWAPPED, term=4, limit=1)) == KEPT


def test_the_signings_are_in_order_of_their_months():
    calendar = unswapped([Car(0), Car(1)], ["0000", "0000"])
    assert [arc.start for arc, _ in calendar.signed] == [0, 1, 2, 3]


def test_a_holdover_straight_after_the_present_lease_is_undone_too():
    calendar = unswapped([Car(1)], SWAPPED, {0: [("hold", 1)]}, holdover_months=1)
    assert signings(calendar) == [["renew 2", "renew 2"], []]
