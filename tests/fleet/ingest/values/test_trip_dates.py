"""The moments at which a shipment's car left the plant and came back."""

from datetime import date

import numpy as np
import pytest

from fleet.ingest.schema import DETAIL
from fleet.ingest.values.trip_dates import read_trip_dates
from tests.fleet.ingest.values.one_sheet import figures, typed

SHIPPED = np.array([date(2024, 3, 2).toordinal()], float)


@pytest.mark.parametrize(
    ("clock", "hours"), [(" 18:00", 18), (" 00:01", 1 / 60), (" 00:00", 12), ("", 12)]
)
def test_a_date_with_no_time_or_at_midnight_is_put_at_noon(clock, hours):
    table = typed(DETAIL, {"Ship Date": "2024-03-02 06:00", "Return Date": f"2024-03-22{clock}"})
    moments = read_trip_dates(table, SHIPPED)
    assert moments["ship_time"] - SHIPPED == [0.25]
    assert moments["return_date"] - SHIPPED == pytest.approx([20 + hours / 24])


@pytest.mark.parametrize("header", ["Ship Date", "Return Date"])
def test_there_are_no_moments_without_both_a_ship_date_and_a_later_one(header):
    moments = read_trip_dates(typed(DETAIL, {header: "2024-03-02"}), SHIPPED)
    assert figures(moments["ship_time"]) == figures(moments["return_date"]) == [None]
