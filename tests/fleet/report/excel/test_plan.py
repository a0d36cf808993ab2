"""The workbook of `plan`."""

import openpyxl
import pytest

import fleet
from tests.fleet.report.sheets import cells
from tests.fleet.support import COST, DETAIL, steady

pytestmark = pytest.mark.usefixtures("few_runs")


def test_a_plans_volumes_are_in_the_workbooks_own_unit(tmp_path):
    tables = steady(100, cars=12, litres=20_000).rename(DETAIL, "Litres", "Gallons")
    tables.put(COST, "Capacity (L)", 25_000).rename(COST, "Capacity (L)", "Capacity (gal)")
    path = fleet.write_report(fleet.plan(fleet.load(tables.csv(tmp_path))), tmp_path / "r.xlsx")
    *_, groups, _, pool, _ = openpyxl.load_workbook(path)["Pools"].values
    assert "Usable capacity, gal" in groups
    assert pool[-3:-1] == pytest.approx((200_000, 250_000), abs=2)


def test_a_plan_that_leases_shows_an_added_cost_and_each_pools_changes(two_plants):
    sheets = cells(fleet.plan(two_plants))
    first = sheets["Summary"].index(["Keep where they are", 14, 9800, 117_600])
    assert sheets["Summary"][first + 1 : first + 7] == [
        ["Move to another pool", 2, 1400, 16_800],
        ["Return to the lessor", 0, 0, 0],
        ["Lease new", 4, 2800, 33_600],
        ["Fleet now", 16, 11_200, 134_400],
        ["Fleet under the plan", 20, 14_000, 168_000],
        ["Added cost", 4, 2800, 33_600],
    ]
    assert [row[:8] for row in sheets["Pools"][-3:]] == [
        ["A", 12, 10, 10, 0, -2, 0, 0],
        ["C", 4, 10, 10, 2, 0, 0, 4],
        ["All pools", 16, 20, 20, 2, -2, 0, 4],
    ]
    assert sheets["Pools"][-1][-1] == pytest.approx(1 / 9, abs=1e-4)
    assert [row[0] for row in sheets["Cars"][-20:]] == ["Lease"] * 4 + ["Move"] * 2 + ["Keep"] * 14
    assert ["The plan returns no cars."] in sheets["Returns"]
    assert sheets["Chart Data"] == [["Pool", "Now", "Plan"], ["A", 12, 10], ["C", 4, 10]]
