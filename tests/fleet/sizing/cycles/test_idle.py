"""How long a car has been idle, and what that costs."""

from dataclasses import replace

import numpy as np
import pytest

import fleet
from fleet.sizing.cycles.idle import idle_cars
from fleet.sizing.cycles.trips import all_trips
from tests.fleet.sizing.level_work import RENT_A_YEAR, lane, tables_of
from tests.fleet.support import DAY_ONE


@pytest.fixture(scope="module")
def history(tmp_path_factory):
    """Read two cars, whose only loads left on day 0 and on day 100."""
    return fleet.load(tables_of(lane(days=[0, 100])).csv(tmp_path_factory.mktemp("idle")))


def one_trip(history, car, day):
    trip = all_trips(history).take(np.arange(1))
    return replace(trip, car=np.array([car], object), released=trip.released + day)


def test_a_shipment_is_a_load_even_with_no_trip(history):
    (idle,) = idle_cars(history, one_trip(history, "ABX 2", 100))
    assert (idle.car, idle.last_load, idle.days) == ("ABX 1", DAY_ONE, 100)
    assert idle.yearly_cost == RENT_A_YEAR


def test_idle_days_run_to_the_last_trip_of_any_car(history):
    idle = idle_cars(history, one_trip(history, "OTHER 1", 195))
    assert [(car.car, car.days) for car in idle] == [("ABX 1", 195), ("ABX 2", 95)]


def test_an_idle_car_has_no_cost_with_no_rent_or_rents_in_two_currencies(history):
    first, second = history.cars
    no_rent = replace(history, cars=(replace(first, monthly_cost=None), second))
    mixed = replace(history, currencies=("USD", "CAD"))
    for changed in (no_rent, mixed):
        assert [car.yearly_cost for car in idle_cars(changed, all_trips(history))] == [None]
