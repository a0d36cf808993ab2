import pytest

import fleet
from fleet.months import month_of
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.work.baseline import Baseline
from fleet.sizing.needs.work.fleet_now import fleet_now
from fleet.sizing.needs.work.orders import last_year
from fleet.sizing.needs.work.pools import make_pools
from fleet.sizing.needs.work.workload import Workload


@pytest.fixture
def workload(tmp_path):
    """Read tables into the workload of their first pool, without sizing it."""

    def read(tables, **options):
        history = fleet.load(tables.csv(tmp_path))
        now, forecast = fleet_now(history, None), history.forecast
        pools, _ = make_pools(history, "origin", now, forecast.lanes if forecast else ())
        start = forecast.start if forecast else month_of(history.last_date) + 1
        baseline = Baseline(
            history, last_year(history), 20, start, bool(forecast), tuple(pools), now.next_trip
        )
        scenario = Scenario("actual", "origin", 0.95, 3, 0, 0, False, 0, **options)
        return Workload(baseline, pools[0], scenario)

    return read


@pytest.fixture
def load(tmp_path):
    return lambda tables, **options: fleet.load(tables.csv(tmp_path), **options)
