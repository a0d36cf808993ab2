"""A forecast's rows become one month each, and a row that may be a total is pointed out."""

import pytest

from tests.fleet.ingest.assemble.reading import load_lines
from tests.fleet.ingest.sentences import assert_said, findings


def test_a_figure_for_two_months_is_spread_over_them(tmp_path):
    forecast = ["Origin,Destination,Month,Loads", "PLANT,DEPOT,Apr-May 2024,6"]
    (series,) = load_lines(tmp_path, {"Forecast": forecast}).forecast.lanes
    assert series.loads.tolist() == [3, 3]


@pytest.mark.parametrize(
    ("in_may", "said"),
    [(3, ["warning ... added to its lane's products. If it is their sum, call it"]), (1, [])],
)
def test_rows_with_no_product_may_be_totals_if_all_equal_those_beside_them(tmp_path, in_may, said):
    forecast = [
        "Origin,Destination,Month,Product,Loads",
        "PLANT,DEPOT,2024-04,OIL,2",
        "PLANT,DEPOT,2024-04,,2",
        "PLANT,DEPOT,2024-05,OIL,3",
        f"PLANT,DEPOT,2024-05,,{in_may}",
        "PLANT,DEPOT,2024-06,,4",
    ]
    assert_said(findings(tmp_path, {"Forecast": forecast}), "Forecast figures", *said)


def test_a_quarter_is_spread_beside_single_months_and_a_blank_month_is_left_out(tmp_path):
    rows = ["PLANT,DEPOT,2024-06,1", "PLANT,DEPOT,Q3 2024,6", "PLANT,DEPOT,2024-10,"]
    read = load_lines(tmp_path, {"Forecast": ["Origin,Destination,Month,Loads", *rows]})
    assert read.forecast.lanes[0].loads.tolist() == [1, 2, 2, 2]
    assert_said(read.findings, "Forecast months", "warning ... was spread evenly over its months.")
    assert_said(read.findings, "Empty table")


def test_totals_of_months_and_of_products_are_skipped_if_they_add_up(tmp_path):
    forecast = [
        "Origin,Destination,Month,Product,Loads",
        "PLANT,DEPOT,2024-04,OIL,1",
        "PLANT,DEPOT,2024-05,OIL,2",
        "PLANT,DEPOT,2024-06,OIL,4",
        "PLANT,DEPOT,Q2 2024,OIL,7",
        "PLANT,DEPOT,2024-05,All,2",
    ]
    read = load_lines(tmp_path, {"Forecast": forecast})
    assert [series.loads.tolist() for series in read.forecast.lanes] == [[1, 2, 4]]
    assert_said(read.findings, "Forecast figures")
