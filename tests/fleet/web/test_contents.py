"""The sheets and headers that the page offers to choose from."""

import pytest

import fleet
from fleet.web.contents import contents_of_files, contents_of_fleet
from tests.fleet.support import DETAIL, Tables, steady


def test_a_fleet_offers_every_header_read_or_not_but_those_of_settings(tmp_path):
    shipments = steady(5).put(DETAIL, "Colour", "red")[DETAIL]
    tables = Tables({DETAIL: shipments, "Settings": [["Option", "Value"], ["growth", 0.1]]})
    headers = contents_of_fleet(fleet.load(tables.csv(tmp_path))).headers
    assert sorted(headers) == sorted(shipments[0])


@pytest.mark.parametrize(("title_rows", "headers"), [(29, ["Tank", "Qty (L)"]), (30, ["Title"])])
def test_a_files_header_is_the_wordiest_of_its_first_30_rows(tmp_path, title_rows, headers):
    rows = [["Title", 1, 2]] * title_rows + [["Tank", " Qty (L) ", 2024]]
    Tables({"loads": rows}).csv(tmp_path)
    assert contents_of_files([tmp_path / "loads.csv"]) == (["loads"], headers)
