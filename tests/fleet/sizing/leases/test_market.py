"""The dates of a car's lease, in every mix."""

import itertools
import random

import pytest

import fleet
from tests.fleet.sizing.leases.calendars import THREE_TERMS, plant, rows
from tests.fleet.support import COST, about

pytestmark = pytest.mark.usefixtures("few_runs")
# Blank, before the history, in it, its last day, the first month, later, and past the horizon.
DAYS = [None, "2023-05-10", "2024-07-01", "2024-12-31", "2025-01-15", "2025-06-30", "2031-03-01"]
HEADERS = ("Lease Start", "Lease End", "Retire By")
MIXES = list(itertools.product(DAYS, repeat=len(HEADERS)))
random.Random(0).shuffle(MIXES)
FLEETS = 14


def test_a_car_on_order_with_no_lease_end_comes_and_then_runs_month_to_month(tmp_path):
    tables = plant(15, end="2030-12-31").put(COST, "Lease Start", None)
    tables[COST].append(["Y", 100_000, "T", 600, None, "2025-07-01"])
    result = fleet.leases(fleet.load(tables.csv(tmp_path)))
    assert rows(result) == {("2025-08", "return", None, None): 1}
    assert [month.cost for month in result.months[5:8]] == [12_000, 12_600, 12_000]
    assert "1 car (Y) can go back in any month" in about(result, "No lease end")[0].message


@pytest.mark.parametrize("seed", range(FLEETS))
def test_every_mix_of_dates_gives_a_calendar_and_a_plan(tmp_path, needing, seed):
    """The fleets have every mix between them. A calendar that fails its recheck raises."""
    chance, mixes = random.Random(seed), MIXES[seed::FLEETS]
    needing([chance.randint(5, 20) for _ in range(4) for _ in range(3)])
    tables = plant(10, *THREE_TERMS[: seed % 2 * 2])
    tables[COST] = [["Car", "Capacity (L)", "Type", "Monthly Cost", "Lease", *HEADERS]]
    for number, mix in enumerate(mixes, 1):
        rent, rider = chance.choice([0, 700, 700, 800]), chance.choice([None, "R1", "R1"])
        tables[COST].append([f"X {number}", 100_000, "T", rent, rider, *mix])
    read = fleet.load(tables.csv(tmp_path))
    start = chance.choice([None, None, "2024-10", "2025-04"])
    result = fleet.leases(read, start=start, whole_leases=seed % 3 == 0, gap=0.5)
    assert len(result.months) >= 24
    assert len(fleet.plan(read, by="2025-06-30", gap=0.5).cars) >= len(mixes)
