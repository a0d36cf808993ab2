"""The workbook of `analyze`."""

import openpyxl

import fleet
from tests.fleet.sizing.analysis.test_freight import analysed, light_loads
from tests.fleet.support import DETAIL


def test_freight_keeps_its_own_currency(tmp_path):
    result = analysed(light_loads().put(DETAIL, "Freight (CAD)", 1000), tmp_path)
    summary = openpyxl.load_workbook(fleet.write_report(result, tmp_path / "r.xlsx"))["Summary"]
    row = next(row for row in summary.iter_rows() if row[0].value == "Cycle")
    assert (row[-1].value, row[-1].number_format) == (-35_000, '+"CAD "#,##0;-"CAD "#,##0;"CAD "0')
    assert row[-2].number_format == '+"USD "#,##0;-"USD "#,##0;"USD "0'
