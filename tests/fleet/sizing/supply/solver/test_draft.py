"""The first calendar, and how a draft makes up for a car that a pool is missing."""

import numpy as np
import pytest

from fleet.sizing.supply.solver.draft import Draft, renewing_all
from fleet.sizing.supply.solver.problem import NO_POOL, RETURN
from tests.fleet.sizing.supply.solver.by_hand import (
    Car,
    arc_after,
    fleet_of,
    menu,
    offer,
    picture,
    signings,
)
from tests.fleet.sizing.supply.solver.problems import clock

LONG_IS_CHEAPER = menu((2, 700), (4, 600))
ONLY_LONG = menu((4, 700))
BARRED = Car(size=0, home=NO_POOL)  # a fleet has one car at least


def sign(draft, cars, option):
    draft.sign(arc_after(draft.problem, draft.lease[cars[0]], option), np.array(cars))


def finished(draft):
    for month in range(draft.problem.months):
        draft.place(month)
    return draft.calendar()


def made_up(*given, follows_model=True, **named):
    """Return the calendar in which nothing is signed but what a short pool calls for."""
    return finished(Draft(fleet_of(*given, **named), follows_model))


def renewed(cars, months, **settings):
    return signings(renewing_all(fleet_of(cars, [[0] * months], **settings), clock()))


@pytest.mark.parametrize(
    ("terms", "limit", "signed"),
    [
        (LONG_IS_CHEAPER, None, ["renew 4"]),
        (LONG_IS_CHEAPER, np.inf, ["renew 4"]),
        (LONG_IS_CHEAPER, 5, ["renew 2", "renew 2"]),
        (menu((4, 700), (6, 500)), 5, ["renew 4"]),
    ],
)
def test_renewing_all_takes_the_least_rent_but_spends_no_limit_needlessly(terms, limit, signed):
    assert renewed([Car(ends=0, menu=terms)], months=4, limit=limit) == [signed]


@pytest.mark.parametrize(("terms", "signed"), [(menu((3, 900)), "renew 3"), (menu(), "hold 2")])
def test_renewing_all_holds_a_car_over_only_with_no_term_and_then_for_longest(terms, signed):
    assert renewed([Car(ends=0, menu=terms)], months=3, holdover_months=2) == [[signed]]


@pytest.mark.parametrize(
    ("rider", "whole_riders", "signed"),
    [
        (-1, False, ["renew 4"]),
        (0, False, ["renew 2", "renew 4"]),
        (0, True, ["renew 2"]),
    ],
)
def test_a_rider_takes_the_term_open_to_all_and_if_whole_ends_together(rider, whole_riders, signed):
    car = Car(ends=0, menu=LONG_IS_CHEAPER, rider=rider)
    cars = [car, car._replace(retires=3)]
    assert renewed(cars, months=4, whole_riders=whole_riders) == [signed, ["renew 2"]]


def test_one_limited_car_keeps_its_whole_rider_on_the_short_term():
    car = Car(ends=0, menu=LONG_IS_CHEAPER, rider=0)
    cars = [car, car._replace(retires=50, limited=False)]
    assert renewed(cars, months=2, limit=5) == [["renew 2"], ["renew 2"]]


def test_a_return_and_a_signing_for_no_cars_are_not_recorded():
    draft = Draft(fleet_of([Car(ends=1)], [[0] * 3]))
    sign(draft, [0], RETURN)
    draft.sign(draft.problem.arcs(draft.problem.leases[0])[-1], np.zeros(0, np.int64))
    assert draft.signed == []


@pytest.mark.parametrize(("cars", "left"), [(1, 2), (3, 0), (4, 0)])
def test_each_long_term_uses_up_the_limit_down_to_nothing(cars, left):
    problem = fleet_of([Car(ends=0, menu=ONLY_LONG)] * 5, [[0] * 4], limit=3)
    draft, long = Draft(problem, follows_model=True), problem.arcs(problem.leases[0])[-1]
    draft.sign(long, np.arange(cars))
    assert draft.long_terms_left(4, long) == left
    assert draft.within_limits(long, np.arange(left))
    assert not draft.within_limits(long, np.arange(left + 1))


def test_a_suppliers_offers_share_the_cars_of_its_largest():
    offers = [offer(available=10), offer(available=8), offer(available=4, supplier=2)]
    draft = Draft(fleet_of([Car()], [[0]], offers=offers))
    arcs = draft.problem.deliveries[0]
    draft.lease_new(arcs[1], 3)
    assert [draft.cars_on_offer(arc) for arc in arcs] == [7, 5, 4]
    draft.lease_new(arcs[0], 6)
    assert [draft.cars_on_offer(arc) for arc in arcs] == [1, 1, 4]


def test_a_new_car_that_is_not_needed_joins_a_pool_but_an_idle_car_stays_idle():
    draft = Draft(fleet_of([Car(home=NO_POOL)], [[0, 0]], offers=[offer()]))
    draft.lease_new(draft.problem.deliveries[0][0], 1)
    assert picture(finished(draft)) == ["..", "00"]


def test_cars_go_where_a_guide_wants_their_group():
    draft = Draft(fleet_of([Car(), Car()], [[0], [0]]))
    draft.place(0, guide=(np.array([1, 0]), np.array([[1, 0], [0, 1]])))
    assert picture(draft.calendar()) == ["1", "0"]


def test_the_pool_that_the_fewest_cars_may_join_gets_the_spare_car():
    calendar = made_up([Car(home=NO_POOL)], [[1], [1]], offers=[offer()], new_sizes=[[100, 0]])
    assert picture(calendar) == ["1", "0"]


def test_a_large_car_leased_for_room_frees_a_small_one_for_another_pool():
    calendar = made_up(
        [Car(size=60)], [[1], [1]], litres=[[150], [50]], offers=[offer()], new_sizes=[[200, 0]]
    )
    assert picture(calendar) == ["1", "0"]


@pytest.mark.parametrize(("cars", "litres", "new"), [(3, 300, 2), (1, 150, 1), (1, 350, 3)])
def test_a_short_pool_leases_just_enough_for_its_cars_and_its_room(cars, litres, new):
    assert picture(made_up([Car()], [[cars]], [[litres]], offers=[offer()])) == ["0"] * (1 + new)


def test_the_cheapest_offers_that_fit_are_used_up_in_turn_and_then_the_pool_stays_short():
    offers = [
        offer(rent=900, available=1, supplier=0),
        offer(rent=800, available=2, supplier=1),
        offer(rent=100, new_type=1, supplier=2),
    ]
    calendar = made_up([BARRED], [[4]], offers=offers, new_sizes=[100, 0])
    assert calendar.rents()[1:, 0].tolist() == [800, 800, 900]
    assert calendar.short().tolist() == [[1]]


@pytest.mark.parametrize(
    ("offers", "follows_model", "signed"),
    [
        ([offer(4, 100), offer(2, 700)], True, ["lease 4", "lease 2", "lease 2"]),
        ([offer(4, 100), offer(2, 700)], False, ["lease 2"] * 3),
        ([offer(4, 100)], True, ["lease 4"]),
        ([offer(6, 100), offer(4, 700)], False, ["lease 4"] * 3),
    ],
)
def test_only_the_first_calendar_breaks_a_limit_and_only_if_it_must(offers, follows_model, signed):
    calendar = made_up([BARRED], [[3]], offers=offers, limit=1, follows_model=follows_model)
    assert signings(calendar)[1:] == [[each] for each in signed]


def test_a_car_that_is_still_on_hand_is_no_remedy_for_a_shortage():
    draft = Draft(fleet_of([Car(ends=1, rider=0)] * 2, [[3, 0]]), follows_model=True)
    sign(draft, [0], ("renew", 2))
    assert picture(finished(draft)) == ["00", "0-"]


def test_a_car_that_is_needed_again_later_is_renewed_through_the_months_between():
    calendar = made_up([Car(ends=1)], [[1, 0, 0, 1, 0, 0]])
    assert (picture(calendar), signings(calendar)) == (["00000-"], [["renew 2", "renew 2"]])


@pytest.mark.parametrize(
    ("kept", "other"),
    [
        pytest.param(Car(2, rent=900), Car(1), id="was to go last"),
        pytest.param(Car(2, rent=699.5, priority=1), Car(2), id="cheaper"),
        pytest.param(Car(2), Car(2, priority=1), id="not due to go first"),
        pytest.param(Car(2), Car(2, rent=630.5, home=1), id="needs no move"),
        pytest.param(Car(2, rent=629.5, home=1), Car(2), id="cheaper even with a move"),
        pytest.param(Car(2), Car(2, rent=100, home=1, size=[0, 100]), id="may join"),
        pytest.param(Car(2), Car(2, rent=100, retires=2), id="may run"),
        pytest.param(Car(2), Car(2, rent=100, menu=menu()), id="can be renewed"),
        pytest.param(Car(2), Car(2, rent=100, rider=0), id="in no whole rider"),
    ],
)
def test_of_two_cars_that_were_to_go_back_a_short_pool_keeps_the_better(kept, other):
    calendar = made_up([other, kept], [[0, 0, 1], [0, 0, 0]], whole_riders=True)
    assert signings(calendar) == [[], ["renew 2"]]


@pytest.mark.parametrize(("holdover", "signed"), [(1, []), (2, ["hold 2"]), (3, ["hold 2"])])
def test_a_car_is_held_over_only_if_that_reaches_the_month_of_need(holdover, signed):
    calendar = made_up([Car(ends=1, menu=menu())], [[1, 0, 1, 0, 0]], holdover_months=holdover)
    assert signings(calendar) == [signed]


@pytest.mark.parametrize(("limit", "signed"), [(0, []), (1, ["renew 4"])])
def test_a_car_is_kept_on_a_long_term_only_within_the_limit(limit, signed):
    assert signings(made_up([Car(ends=0, menu=ONLY_LONG)], [[1]], limit=limit)) == [signed]


@pytest.mark.parametrize(
    ("follows_model", "new_rent", "lines"),
    [(True, 500, ["000--"]), (False, 500, ["0----", "-0000"]), (False, 800, ["000--"])],
)
def test_the_least_outlay_wins_after_a_model_and_else_the_least_rent(
    follows_model, new_rent, lines
):
    """The car can be kept for two months at 700, and a new one must be taken for four."""
    offers = [offer(4, new_rent)]
    calendar = made_up([Car(1)], [[1, 1, 0, 0, 0]], offers=offers, follows_model=follows_model)
    assert picture(calendar) == lines


@pytest.mark.parametrize(
    ("car", "last_resort", "kept"),
    [
        (Car(0), False, True),
        (Car(0, home=1), False, False),
        (Car(0, rider=0), False, False),
        (Car(0, rent=5000), True, True),
    ],
)
def test_a_move_or_a_split_can_make_a_new_car_better_if_one_is_offered(car, last_resort, kept):
    """A new car costs 20 more than to keep this one, a move costs 70, and a split 700."""
    calendar = made_up([car], [[1], [0]], offers=[offer(rent=720)], last_resort=last_resort)
    assert picture(calendar) == (["0"] if kept else ["-", "0"])


@pytest.mark.parametrize("last_resort", [False, True])
@pytest.mark.parametrize(("renewal", "lines"), [(600, ["0000"]), (800, ["00--", "--00"])])
def test_a_new_car_is_renewed_or_replaced_by_price_alone(last_resort, renewal, lines):
    offers = [offer(rent=700, menu=menu((2, renewal)))]
    calendar = made_up([BARRED], [[1] * 4], offers=offers, last_resort=last_resort)
    assert picture(calendar)[1:] == lines


def test_a_car_that_is_kept_does_all_that_its_rider_does_and_is_charged_no_split():
    """Alone it would take one month. With a split of 1,400, a new car would be cheaper."""
    car = Car(ends=1, rider=0, menu=menu((1, 700), (2, 700)))
    draft = Draft(fleet_of([car, car], [[2, 2, 0, 0, 0, 0]], offers=[offer(rent=1200)]), True)
    sign(draft, [0], ("renew", 2))
    sign(draft, [0], ("renew", 1))
    assert signings(finished(draft)) == [["renew 2", "renew 1"]] * 2


def test_a_rider_takes_the_term_with_the_least_rent_over_all_its_cars():
    """Three cars save 100 each on the long term, and one costs 200 more."""
    saving = Car(0, rider=0, menu=LONG_IS_CHEAPER)
    losing = Car(0, rider=0, menu=menu((2, 700), (4, 900)))
    assert renewed([saving] * 3 + [losing], months=2) == [["renew 4"]] * 4


def test_a_pool_stays_short_if_no_term_reaches_the_month_before_the_car_retires():
    calendar = made_up([Car(ends=0, retires=3)], [[0, 0, 1]])
    assert (signings(calendar), calendar.short().tolist()) == ([[]], [[0, 0, 1]])


def test_a_car_in_no_rider_is_kept_on_its_own_best_term_whatever_another_signed():
    car = Car(ends=0, menu=menu((1, 700), (3, 700)))
    draft = Draft(fleet_of([car, car], [[2, 0, 0]]), follows_model=True)
    sign(draft, [0], ("renew", 3))
    assert signings(finished(draft)) == [["renew 3"], ["renew 1"]]
