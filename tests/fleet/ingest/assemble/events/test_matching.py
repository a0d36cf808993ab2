"""Which row of Detail a tracked trip is matched to."""

import numpy as np
import pytest

from fleet.ingest.assemble.events.matching import (
    ShipDates,
    days_to_nearest_shipment,
    match_trips,
    ship_dates,
)
from fleet.ingest.values.records import Records
from tests.fleet.ingest.assemble.events.in_memory import EventsTable, feed_of


def shipped_by(car, *days):
    return ShipDates(np.full(len(days), car), np.array(days, float))


def test_details_cars_are_numbered_as_in_the_feed_or_0_if_it_lacks_them():
    columns = {"car": np.array(["abcx-0002", "WXYZ 9", "ABCX 1"], object), "date": np.ones(3)}
    detail = Records([EventsTable()], np.zeros(3, int), np.arange(3), columns)
    assert ship_dates(feed_of("0 W L PLANT", "0 W L PLANT"), detail).car.tolist() == [2, 0, 1]


@pytest.mark.parametrize(
    ("shipped", "row"),
    [
        (shipped_by(1, 85, 95, 113), 1),
        (shipped_by(1, 95, 110), 1),
        (shipped_by(1, 70, 113), 1),
        (shipped_by(1, 70, 118), -1),
        (shipped_by(2, 110), -1),
    ],
)
def test_a_load_first_seen_on_day_110_takes_its_cars_latest_row_or_else_a_near_one(shipped, row):
    first_seen, earliest = np.array([110.25]), np.array([80.0])
    assert match_trips(np.array([1]), first_seen, earliest, shipped).tolist() == [row]


def test_a_day_that_does_not_exist_is_far_from_every_ship_date():
    days = np.array([97, 108, 115, np.nan])
    *real, missing = days_to_nearest_shipment(np.ones(4, int), days, shipped_by(1, 100, 110))
    assert real == [3, 2, 5]
    assert missing > 1e6
