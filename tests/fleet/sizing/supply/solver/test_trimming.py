"""Which of several spare cars go back."""

import pytest

from fleet.sizing.supply.solver.trimming import trimmed
from tests.fleet.sizing.supply.solver.by_hand import Car, drawn, fleet_of, offer, picture


def trim(cars, lines, need, **settings):
    problem = fleet_of(cars, [need, [0] * len(need)], offers=[offer()], **settings)
    return picture(trimmed(drawn(problem, lines)))


@pytest.mark.parametrize(
    ("goes", "stays"),
    [
        pytest.param(Car(0, 700.5), Car(0, priority=1), id="dearer"),
        pytest.param(Car(0, priority=1), Car(0), id="due to go first"),
        pytest.param(Car(0, 631, home=1), Car(0), id="saves a move"),
        pytest.param(Car(0), Car(0, 629, home=1), id="saves more than a move"),
        pytest.param(Car(0, 100, size=60), Car(0), id="the other is needed for its room"),
    ],
)
def test_the_spare_car_that_saves_the_most_goes_back(goes, stays):
    assert trim([stays, goes], ["0", "0"], need=[1]) == ["0", "-"]


def test_a_saving_counts_only_the_months_for_which_the_car_would_be_gone():
    """The first car would save 1,400 in one month, and the second 1,400.50 in two."""
    assert trim([Car(1, 1400), Car(0, 700.25)], ["00", "00"], need=[1, 1]) == ["00", "--"]


def test_every_car_that_can_be_spared_goes_back():
    cars = [Car(0, rent) for rent in (800, 600, 700, 100)]
    assert trim(cars, ["0", "0", "0", "."], need=[1]) == ["-", "0", "-", "-"]


@pytest.mark.parametrize(("last_resort", "lines"), [(False, ["-", "0"]), (True, ["0", "-"])])
def test_a_new_car_that_nobody_offered_goes_before_a_dearer_old_one(last_resort, lines):
    assert trim([Car(0, 900)], ["0", "0"], need=[1], last_resort=last_resort) == lines


def test_a_riders_spare_car_goes_back_in_a_month_when_others_of_the_rider_do():
    cars = [Car(1, rent, rider=0) for rent in (600, 700, 800)]
    assert trim(cars, ["00000", "00000", "000--"], need=[1] * 5) == ["00000", "000--", "000--"]
