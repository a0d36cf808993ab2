"""A row's labels say whether it names a car and a lane."""

import pytest

from fleet.ingest.layout.labels import fully_labelled, has_both_ends, names_a_car
from fleet.ingest.schema import FORECAST
from tests.fleet.ingest.layout.sheets import SHIPMENTS, table


def test_a_load_is_fully_labelled_with_a_car_and_both_ends():
    loads = table(SHIPMENTS, "ABCX 1|A|B|9", "ABCX 1|A||9", "ABCX 1||B|9", "Total|A|B|9", "|A|B|9")
    assert fully_labelled(loads).tolist() == [True, False, False, False, False]
    assert has_both_ends(loads).tolist() == [True, False, False, True, True]


@pytest.mark.parametrize(
    "lines",
    [["Lane|Loads", "A - B|2", "Total|2"], ["Origin|Destination|Loads", "A|B|2", "Total|B|2"]],
)
def test_a_row_of_a_forecast_is_named_by_its_lane_or_its_origin(lines):
    assert fully_labelled(table(*lines, spec=FORECAST)).tolist() == [True, False]


@pytest.mark.parametrize(("mark", "is_car"), [("ABCX", True), ("", False)])
def test_a_number_names_a_car_only_beside_a_mark(mark, is_car):
    assert names_a_car(table("Mark|Number|Lane|Volume", f"{mark}|12|A - B|9"), 0) == is_car
