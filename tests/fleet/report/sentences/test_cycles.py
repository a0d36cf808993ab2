"""The answer of `cycles` in words, for cars at 700 a month, or 8,400 a year."""

from dataclasses import replace
from types import SimpleNamespace as Stub

import numpy as np
import pytest

from fleet.report.sentences import cycles
from fleet.sizing.cycles.cycles import Use
from fleet.sizing.cycles.idle import IdleCar


@pytest.mark.parametrize(
    ("at_customer", "at_plant", "headline"),
    [
        (2, 3, "at customers and plants ties up 5.0 cars, about 42,000 a year in leases."),
        (2, 0, "at customers ties up 2.0 cars, about 16,800 a year in leases."),
        (0, 3, "at plants ties up 3.0 cars, about 25,200 a year in leases."),
        (0.06, 0, "at customers ties up 0.1 cars, about 504 a year in leases."),
        (0, 0, "No car stood beyond 6 days."),
    ],
)
def test_the_headline_names_only_the_places_that_tie_up_cars(
    results, at_customer, at_plant, headline
):
    result = replace(
        results.cycles,
        customers=[replace(results.cycles.customers[0], cars=at_customer)],
        plants=[replace(results.cycles.plants[0], cars=at_plant)],
        uses=[Use("waiting", 1, 1, 1)],
    )
    assert cycles.cycles_answer(result)[0].endswith(headline)


@pytest.mark.parametrize(
    ("rents", "sentence"),
    [
        ([6000, 0, 1200], "3 cars have had no load in 90 days, at 7,200 a year in leases."),
        ([None], "1 car has had no load in 90 days."),
    ],
)
def test_idle_cars_are_counted_with_any_rent(results, rents, sentence):
    idle = [IdleCar("X 1", None, 100, rent, None) for rent in rents]
    assert cycles.cycles_answer(replace(results.cycles, idle_cars=idle))[-1] == sentence


@pytest.mark.parametrize(
    ("plants", "use", "is_asked"),
    [(0, "empty_and_origin", True), (1, "empty_and_origin", False), (0, "empty_transit", False)],
)
def test_a_return_date_is_missed_only_if_no_plants_dwell_is_known(results, plants, use, is_asked):
    result = replace(
        results.cycles, plants=results.cycles.plants[:plants], uses=[Use(use, 1, 1, 1)]
    )
    line = "With no Return Date, the way back and the days at the plant are one sum."
    assert (line in cycles.cycles_assumptions(result)) == is_asked


def test_a_single_known_dwell_is_an_alert_and_none_is_left_to_the_headline(results):
    def alerts(known):
        trips, read = results.cycles.trips.take(np.arange(known)), results.cycles.fleet
        result = Stub(trips=trips, loads=10, fleet=read, findings=(), kind="cycles")
        return cycles.cycles_alerts(result)

    assert alerts(0) == []
    assert alerts(1) == [
        "The dwell at the customer is known for only 1 of 10 loads, so the true cost may be higher."
    ]


@pytest.mark.parametrize(
    ("cars", "amount", "is_wait_told"),
    [(0.04, "under 0.1 of a car", False), (0.06, "0.1 cars", True)],
)
def test_a_sliver_of_a_car_is_never_printed_as_zero(results, cars, amount, is_wait_told):
    result = replace(
        results.cycles,
        customers=[replace(results.cycles.customers[0], cars=cars)],
        plants=[replace(results.cycles.plants[0], waiting_cars=cars)],
    )
    text = " ".join(cycles.cycles_answer(result))
    assert f"ties up the most: {amount}, and" in text
    assert ("cars wait at the plants" in text) == is_wait_told


def test_a_report_on_one_customer_does_not_rank_it_against_others(results):
    name = results.cycles.customers[0].place
    text = " ".join(cycles.cycles_answer(replace(results.cycles, customer=name)))
    assert f" in the last 90 days. {name} went over on " in text
    assert "the most" not in text
