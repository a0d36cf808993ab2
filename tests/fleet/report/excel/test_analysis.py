"""The workbook of `analyze`."""

import openpyxl
import pytest

import fleet
from tests.fleet.report.legs import with_legs
from tests.fleet.sizing.analysis.test_freight import analysed, light_loads
from tests.fleet.support import DETAIL, steady


def test_freight_keeps_its_own_currency(tmp_path):
    result = analysed(light_loads().put(DETAIL, "Freight (CAD)", 1000), tmp_path)
    summary = openpyxl.load_workbook(fleet.write_report(result, tmp_path / "r.xlsx"))["Summary"]
    row = next(row for row in summary.iter_rows() if row[0].value == "Cycle")
    assert (row[-1].value, row[-1].number_format) == (-35_000, '+"CAD "#,##0;-"CAD "#,##0;"CAD "0')
    assert row[-2].number_format == '+"USD "#,##0;-"USD "#,##0;"USD "0'


@pytest.mark.parametrize(
    ("tables", "slack"),
    [
        (
            with_legs(steady(121, cars=20, litres=50_000), 6, 4, 6, 4),
            {"Light loads": 10.1, "Long dwell": 0},
        ),
        (
            with_legs(steady(121, cars=40, litres=100_000), 16, 4, 16, 4),
            {"Light loads": 0, "Long dwell": 20.2},
        ),
    ],
)
def test_lanes_sheet_tells_light_loads_from_long_dwell(tmp_path, tables, slack):
    path = fleet.write_report(fleet.analyze(fleet.load(tables.csv(tmp_path))), tmp_path / "r.xlsx")
    header, lane, total = list(openpyxl.load_workbook(path)["Lanes"].values)[-3:]
    for row in (lane, total):
        assert {title: round(row[header.index(title)], 1) for title in slack} == slack
