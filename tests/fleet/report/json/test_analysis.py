"""The JSON document of `analyze`."""

from tests.fleet.report.variants import varied
from tests.fleet.support import as_json


def test_only_the_new_figures_count_the_cars_that_were_picked(results):
    lane = as_json(results.analysis)["lanes"][0]
    assert list(lane["old"]["actual"]) == ["shipments", "cars", "short_litres"]
    assert list(lane["cycle"]["actual"]) == ["shipments", "cars", "short_litres", "cars_used"]


def test_the_freight_saved_is_rounded_to_the_cent(results):
    # Full loads take 92 of a lane's 183 half loads, and 91 x 0.123 is 11.193.
    document = as_json(varied(results.analysis, freight__rates=(0.123, None)))
    assert document["totals"]["cycle"]["actual"]["yearly_freight_saved"] == 11.19
