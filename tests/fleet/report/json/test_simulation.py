"""The JSON document of `simulate`."""

import pytest

from fleet.sizing.simulation.worst_month import WorstMonth
from tests.fleet.report.variants import varied
from tests.fleet.support import as_json


@pytest.mark.parametrize(("shortage_cost", "service"), [(None, 0.95), (900, 0.98)])
def test_service_is_the_target_unless_missed_loads_have_a_price(results, shortage_cost, service):
    result = varied(results.simulation, service=0.98, scenario__shortage_cost=shortage_cost)
    assert as_json(result)["service"] == service


@pytest.mark.parametrize(
    ("worst", "entry"),
    [(WorstMonth("2025-07", 0.9), {"month": "2025-07", "service": 0.9}), (None, None)],
)
def test_the_worst_month_is_null_if_it_is_unknown(results, worst, entry):
    assert as_json(varied(results.simulation, worst_month=worst))["worst_month"] == entry
