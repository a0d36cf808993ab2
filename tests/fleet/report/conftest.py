"""Results that the tests of several views share."""

import pytest

import fleet
from tests.fleet.sizing.leases.calendars import ten_cars
from tests.fleet.sizing.leases.conftest import needing  # noqa: F401
from tests.fleet.sizing.review.test_review import reviewed  # noqa: F401
from tests.fleet.sizing.review.test_what_ifs import steady_fleet  # noqa: F401
from tests.fleet.support import COST, DETAIL, steady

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
