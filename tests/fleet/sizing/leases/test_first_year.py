"""The headline's counts: what becomes of each car, and which are spare but cannot go back."""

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
