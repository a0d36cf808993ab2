"""The JSON document of `cycles`."""

from dataclasses import replace

import numpy as np
import pytest

from tests.fleet.report.variants import varied
from tests.fleet.support import as_json


@pytest.fixture
def two_trips(results):
    return replace(results.cycles, trips=results.cycles.trips.take(np.arange(2)))


@pytest.mark.parametrize(("currencies", "currency"), [(("CAD",), "CAD"), ((), None)])
def test_the_currency_is_null_if_none_was_given(two_trips, currencies, currency):
    assert as_json(varied(two_trips, fleet__currencies=currencies))["currency"] == currency


def test_an_unknown_end_of_a_trip_is_null(two_trips):
    result = varied(
        two_trips, trips__origin=np.array(["A", ""]), trips__destination=np.array(["", "B"])
    )
    ends = [(trip["origin"], trip["destination"]) for trip in as_json(result)["trips"]]
    assert ends == [("A", None), (None, "B")]


def test_days_have_four_decimals(two_trips):
    thirds = np.full(2, 1 / 3)
    result = varied(
        two_trips,
        customers=[replace(two_trips.customers[0], median_dwell=2 / 3)],
        trips__legs=np.full((2, 4), 1 / 3),
        trips__shop=thirds,
        trips__storage=thirds,
    )
    document = as_json(result)
    trip = document["trips"][0]
    assert document["customers"][0]["median_dwell"] == 0.6667
    assert trip["origin_dwell"] == trip["shop_days"] == trip["storage_days"] == 0.3333
