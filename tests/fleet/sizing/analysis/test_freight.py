"""The freight that fuller cars would save."""

import pytest

import fleet
from tests.fleet.support import COST, DETAIL, LIST, about, as_json, printed, steady


def light_loads():
    """74 loads in 73 days, which 67 full cars would carry: 35 fewer in a year."""
    return steady(74, cars=12).put(COST, "Currency", "USD")


def analysed(tables, folder, **options):
    return fleet.analyze(fleet.load(tables.xlsx(folder)), **options)


def test_detail_beats_the_fleet_list_and_that_the_flag(tmp_path):
    tables = light_loads()
    assert analysed(tables, tmp_path).freight_saved("cycle") is None
    assert analysed(tables, tmp_path, freight=1000).freight_saved("cycle") == 35_000
    tables[LIST] = [["Origin", "Destination", "Freight"], ["A", "B", 2000]]
    assert analysed(tables, tmp_path, freight=1000).freight_saved("cycle") == 70_000
    result = analysed(tables.put(DETAIL, "Freight", [2500, 3500] * 36 + [None, "#N/A"]), tmp_path)
    assert as_json(result)["totals"]["cycle"]["actual"]["yearly_freight_saved"] == 105_000
    assert "would save about USD 105,000 a year in freight, assuming a rate per car" in printed(
        result
    )


@pytest.mark.parametrize(
    ("header", "values", "topic"),
    [
        ("Freight", ["USD 900", "CAD 900"] * 37, "Several currencies"),
        ("Freight ($/ton)", 45, "Unknown unit"),
        ("Freight", "Prepaid", None),
    ],
)
def test_freight_that_is_no_sum_per_car_is_not_shown(tmp_path, header, values, topic):
    result = analysed(light_loads().put(DETAIL, header, values), tmp_path)
    assert (result.freight, result.fleet.currency) == (None, "USD")
    assert [each for each in result.findings if each.level != "note"] == about(result, topic)
    assert bool(about(result, topic)) == bool(topic)
