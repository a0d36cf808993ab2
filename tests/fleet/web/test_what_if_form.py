"""Which controls the what-if form has for a fleet, and what they show."""

from dataclasses import replace

import numpy as np
import pytest

import fleet
from fleet.model import TrackedDays, Tracking
from fleet.sizing.cycles.trips import all_trips
from fleet.web.what_if_form import WhatIfForm
from tests.fleet.support import DAY_ONE, DETAIL, LEGS, steady


@pytest.fixture(scope="module")
def history(tmp_path_factory):
    """Read two cars' loads to B, which holds a car 7 days, and C, which Settings cuts to 4."""
    tables = steady(4, cars=2).drop(DETAIL, "Cycle Time").put(DETAIL, "Destination", list("BCBC"))
    for leg, days in zip(LEGS, (1, 1, [7, 9, 7, 9], 1), strict=True):
        tables.put(DETAIL, leg, days)
    tables["Settings"] = [["Option", "Value"], ["customer-days", "C=4"]]
    return fleet.load(tables.csv(tmp_path_factory.mktemp("customers")))


def test_a_customers_hint_is_its_dwell_in_the_base_case_and_the_slowest_comes_first(history):
    hints = [(field.label, field.hint) for field in WhatIfForm(history).customers]
    assert hints == [("C", "now 4.0"), ("B", "now 7.0")]


def test_a_customer_has_no_field_if_none_of_its_shipments_has_a_dwell(history):
    tracking = Tracking(all_trips(history), (), (), TrackedDays(DAY_ONE, DAY_ONE, 3, 6, 0, 0))
    untimed = replace(history.shipments, legs=np.full((4, 4), np.nan))
    assert WhatIfForm(replace(history, tracking=tracking, shipments=untimed)).customers == []


@pytest.mark.parametrize(
    ("listed", "is_asked"), [((True, False), True), ((True, True), False), ((False, False), False)]
)
def test_unlisted_cars_are_asked_about_only_if_a_list_lacks_some(history, listed, is_asked):
    cars = [replace(car, listed=flag) for car, flag in zip(history.cars, listed, strict=True)]
    assert WhatIfForm(replace(history, cars=tuple(cars))).has_unlisted == is_asked
