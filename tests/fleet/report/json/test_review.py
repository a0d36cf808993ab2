"""The JSON document of `review`."""

from dataclasses import replace

from fleet.sizing.simulation.worst_month import WorstMonth
from tests.fleet.support import as_json


def test_the_sum_and_the_worst_month_are_given_whole_or_are_null(results):
    known = as_json(replace(results.review, worst_month=WorstMonth("2025-07", 0.9)))
    assert known["worst_month"] == {"month": "2025-07", "service": 0.9}
    assert (known["car_sum"]["loads_a_day"], known["car_sum"]["cars_out"]) == (1, 30)
    unknown = as_json(replace(results.review, car_sum=None, worst_month=None))
    assert (unknown["car_sum"], unknown["worst_month"]) == (None, None)
