"""A row is a total only if its words or its figure leave no doubt."""

import numpy as np
import pytest

from fleet.ingest.layout.totals import labelled_totals, totals_by_sum, totals_by_word
from fleet.ingest.schema import COST_PER_CAR, FORECAST, LEASE_OFFERS
from tests.fleet.ingest.layout.sheets import SHIPMENTS, table


@pytest.mark.parametrize(("car", "is_total"), [("57738", False), ("", True)])
def test_a_dated_row_with_a_cars_number_is_a_load_whatever_its_words(car, is_total):
    loads = table(f"{SHIPMENTS}|Ship Date", f"{car}|Total||7|2025-01-02")
    assert totals_by_word(loads, np.array([True]), set()).tolist() == [is_total]


def test_a_type_of_all_is_a_sum_among_offers_and_a_name_beside_a_car():
    offers = table("Type|Term|Rent", "T30|12|900", "All|12|900", spec=LEASE_OFFERS)
    costs = table("Car|Capacity|Type", "ABCX 1|9|T30", "ABCX 2|9|All", spec=COST_PER_CAR)
    assert labelled_totals(offers, set()).tolist() == [False, True]
    assert labelled_totals(costs, set()).tolist() == [False, False]


@pytest.mark.parametrize(
    ("last_rows", "totals"),
    [
        (["|A - B|299"], [2]),
        (["|A - B|301"], [2]),
        (["|A - B|302"], []),
        (["|A - B|300", "ABCX 3|A - B|50", "|A - B|70"], [2]),
        (["|A - B|70", "ABCX 3|A - B|50", "|A - B|50"], []),
        (["||50|30"], [2]),
        (["|A - B|50|30"], []),
    ],
    ids=[
        "rounded down",
        "rounded up",
        "too far off",
        "a load with no car after a total",
        "a load that equals the one above",
        "no labels, and a sum of days",
        "a lane, and a sum of days",
    ],
)
def test_a_row_with_no_car_is_a_total_if_it_adds_up_several_loads(last_rows, totals):
    two_loads = ["ABCX 1|A - B|100|10", "ABCX 2|A - B|200|20"]
    loads = table("Car|Lane|Volume|Cycle Time", *two_loads, *last_rows)
    assert np.flatnonzero(totals_by_sum(loads)).tolist() == totals


def test_a_dated_load_with_no_car_is_no_total_though_it_adds_up():
    rows = ["ABCX 1|A|B|100|2025-01-02", "ABCX 2|A|B|200|2025-01-03", "|A|B|300|2025-01-04"]
    assert not totals_by_sum(table(f"{SHIPMENTS}|Ship Date", *rows)).any()


def test_a_lanes_forecast_is_no_total_though_it_adds_up():
    rows = ["A - B|2027-01|10", "A - C|2027-01|20", "A - D|2027-01|30"]
    assert not totals_by_sum(table("Lane|Month|Volume", *rows, spec=FORECAST)).any()


def test_a_bare_figure_under_a_single_load_is_no_total():
    assert not totals_by_sum(table(SHIPMENTS, "ABCX 1|A|B|100", "|||100")).any()


@pytest.mark.parametrize(("known", "is_total"), [("total", False), ("depot", True)])
def test_a_lane_may_end_at_a_known_customer_called_total(known, is_total):
    loads = table("Car|Lane|Volume", "|PLANT - TOTAL|7")
    assert totals_by_word(loads, np.array([True]), {known}).tolist() == [is_total]
