"""The JSON document of `plan`."""

from dataclasses import replace
from datetime import date

import pytest

from tests.fleet.support import as_json


@pytest.mark.parametrize(
    ("lease_ends", "saving_by"),
    [([date(2026, 2, 28), date(2025, 6, 30), None], "2026-02-28"), ([None], None)],
)
def test_the_whole_saving_waits_for_the_last_lease_to_end(results, lease_ends, saving_by):
    cars = [replace(results.plan.cars[0], action="return", lease_end=end) for end in lease_ends]
    assert as_json(replace(results.plan, cars=cars))["saving_by"] == saving_by
