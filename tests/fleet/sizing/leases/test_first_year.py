"""The headline's counts: what becomes of each car, and which are spare but cannot go back."""

import pytest

from fleet.sizing.leases.actions import LeaseAction
from fleet.sizing.leases.first_year import CarCounts, LockedCars, count_cars, find_locked_cars
from fleet.sizing.leases.recheck import LeaseMonth


def action(car, kind, **facts):
    return LeaseAction("2025-01", kind, car, "T", None, 700, None, None, **facts)


def months(needed, committed):
    return [
        LeaseMonth(f"2025-{number:02}", cars, need, 0, 0, cars, 0, 0, ())
        for number, (need, cars) in enumerate(zip(needed, committed, strict=True), 1)
    ]


def test_each_car_is_counted_once_by_its_last_action_other_than_a_move():
    actions = [action("A", "renew"), action("A", "return"), action("B", "renew", holdover=True)]
    actions += [action("B", "move"), action("C", "lease", new=True)]
    actions += [action("C", "return", new=True), action("D", "renew")]
    assert count_cars(actions) == CarCounts(1, 1, 1, 1, 1)


def test_locked_cars_are_followed_until_they_go_and_later_spares_are_not_added():
    calendar = months(needed=[8, 6, 6, 6], committed=[10, 10, 7, 6])
    assert find_locked_cars(calendar, owned=0, year_need=8) == LockedCars(2, "2025-03", 5)


def test_owned_cars_are_never_locked():
    assert find_locked_cars(months([5], [10]), owned=8, year_need=5).cars == 2


def test_opening_months_above_the_years_need_are_passed_over():
    calendar = months(needed=[10, 6], committed=[10, 10])
    assert find_locked_cars(calendar, owned=0, year_need=6) == LockedCars(4, "2025-02", 4)


def test_a_holdover_is_not_counted_as_a_renewal():
    assert count_cars([action("A", "renew", holdover=True)]) == CarCounts(held_over=1)


@pytest.mark.parametrize(("peak_month", "locked"), [(12, 1), (13, 4)])
def test_a_car_that_is_needed_within_twelve_months_is_not_locked(peak_month, locked):
    needed = [6] * (peak_month - 1) + [9]
    calendar = months(needed, committed=[10] * peak_month)
    assert find_locked_cars(calendar, owned=0, year_need=9).cars == locked


def test_need_that_is_short_or_met_by_new_cars_puts_no_present_car_to_work():
    """Nine cars are needed: 1 is missing and 2 are new. So 6 of the 10 present ones work."""
    month = LeaseMonth(
        "2025-01", 12, 9, short=1, cost=0, committed=10, renewed=0, leased=2, pools=()
    )
    assert find_locked_cars([month], owned=0, year_need=9) == LockedCars(4, "2025-01", 4)
