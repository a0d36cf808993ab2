"""How the rows of a forecast are shared among a lane's products."""

import pytest

from fleet.sizing.needs.work.forecast import given_loads
from tests.fleet.sizing.needs.histories import history, on_days, with_forecast


@pytest.mark.parametrize(
    ("rows", "gin", "rum"),
    [({None: 8}, 6, 2), ({None: 8, "GIN": 5}, 5, 8), ({None: 8, "GIN": 5, "RUM": 1}, 9, 5)],
)
def test_a_row_with_no_product_covers_those_with_no_row_or_else_all(workload, rows, gin, rum):
    tables = history(on_days([0, 120, 364]) + on_days([200], product="RUM"))
    work = workload(with_forecast(tables, {name: [loads] * 12 for name, loads in rows.items()}))
    first_month = [given_loads(work.baseline.fleet, flow, False)[0] for flow in work.pool.flows]
    assert first_month == [gin, rum]
