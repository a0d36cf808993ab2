"""Results that the tests of several views share."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

import fleet
from tests.fleet.report.variants import TODAY
from tests.fleet.sizing.leases.calendars import ten_cars
from tests.fleet.sizing.leases.conftest import needing  # noqa: F401
from tests.fleet.sizing.review.test_review import plain, reviewed  # noqa: F401
from tests.fleet.sizing.review.test_what_ifs import steady_fleet  # noqa: F401
from tests.fleet.support import COST, DETAIL, FEW_RUNS, steady

ENDS = ["2025-03-31"] * 3 + ["2025-11-30"] * 2 + ["2025-12-31"] * 2 + ["2030-12-31"] * 3
RENTS = [700, 710, 720, 600, 600, 650, 650, 500, 500, 500]  # 6,130 a month


@pytest.fixture
def lease_calendar(tmp_path, needing):  # noqa: F811
    """R1 goes back, R2 renews in the twelfth month and R3 in the thirteenth. A lends C a car."""
    tables = ten_cars(["T", 60, 800, 0, 0], end=ENDS).put(COST, "Monthly Cost", RENTS)
    tables.put(COST, "Lease", ["R1"] * 3 + ["R2"] * 2 + ["R3"] * 2 + ["R4"] * 3)
    tables.put(COST, "Lessor", "=L").put(DETAIL, "Origin", lambda _: "A")
    for row in tables[DETAIL][1:]:
        row[1] = "C" if row[0] == "X 10" else "A"
    needing([6] * 5 + [5], [1] * 5 + [2])
    options = {"months": 24, "return_cost": 1000, "storage_cost": 10, "move_cost": 50}
    return fleet.leases(fleet.load(tables.csv(tmp_path)), pool="origin", **options)


@pytest.fixture
def two_plants(tmp_path, few_runs):
    """A and C each need 10 cars at 700 a month. A has 12 and C has 4."""
    tables = steady(100, per_day=2, cars=16).put(DETAIL, "Origin", ["A", "C"] * 100)
    cars = [f"X {number}" for day in range(100) for number in (day % 12 + 1, day % 4 + 13)]
    return fleet.load(tables.put(DETAIL, "Car", cars).csv(tmp_path))


@pytest.fixture(scope="session")
def results(tmp_path_factory):
    """Each command's result for one fleet, to be varied. It has 40 cars at 700, and needs 30."""
    read = fleet.load(plain().csv(tmp_path_factory.mktemp("plain")))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("fleet.sizing.needs.tuning.MOST_RUNS", FEW_RUNS)
        review, simulation, plan = fleet.review(read), fleet.simulate(read), fleet.plan(read)
    leases = replace(review.leases, today=TODAY)
    return SimpleNamespace(
        check=fleet.check(read),
        analysis=fleet.analyze(read),
        cycles=fleet.cycles(read),
        simulation=simulation,
        plan=plan,
        leases=leases,
        review=replace(review, leases=leases),
    )
