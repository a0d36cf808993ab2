"""How the tables' cars and lanes are numbered, and which shipments belong together."""

import numpy as np
from numpy import nan

from fleet.ingest.assemble.linking import link
from fleet.ingest.log import Log
from fleet.ingest.values.records import Records
from fleet.model import LEGS

NO_TABLE = Records([], np.zeros(0, int), np.zeros(0, int), {})


def table(cars, **columns):
    """Return records of these cars, by default all from PLANT to DEPOT."""
    size = len(cars)
    lane = {"origin": "PLANT", "origin_state": "", "destination": "DEPOT", "destination_state": ""}
    columns = {key: [value] * size for key, value in lane.items()} | {"car": cars} | columns
    arrays = {key: np.array(values) for key, values in columns.items()}
    return Records(["a sheet"], np.zeros(size, int), np.arange(size), arrays)


def linked(detail, fleet_list=NO_TABLE):
    return link([detail, fleet_list, NO_TABLE], NO_TABLE, Log())


def test_a_row_with_no_car_or_lane_has_minus_one_and_unused_lanes_come_last():
    fleet_list = table(["", "A"], origin=["PLANT", ""], destination=["YARD", ""])
    tables = linked(table(["A"]), fleet_list)
    assert tables.routes == [("PLANT", "DEPOT"), ("PLANT", "YARD")]
    assert (tables.listed_car.tolist(), tables.listed_lane.tolist()) == ([-1, 0], [1, -1])


def test_neighbours_are_one_cars_loads_on_successive_dates():
    detail = table(["A", "A", "A", "B", "B"], date=[11, 10, nan, 20, 20])
    previous, following = linked(detail).neighbouring_loads
    assert previous.tolist() == [1, -1, -1, -1, -1]
    assert following.tolist() == [-1, 0, -1, -1, -1]


def test_rows_share_a_day_only_with_both_car_and_date_alike():
    detail = table(["A", "A", "B", "B", "B", "C"], date=[10, 11, 11, 12, 12, 12])
    assert linked(detail).sharing_a_day.tolist() == [3, 4]


def test_an_order_date_is_believed_up_to_180_days_from_its_shipment():
    detail = table(["A"] * 4, date=[1000] * 4, order_date=[819, 820, 1180, 1181])
    assert np.array_equal(linked(detail).order_dates, [nan, 820, 1180, nan], equal_nan=True)


def test_a_round_trip_is_its_four_legs_or_else_a_cycle_time_that_does_not_round_to_0():
    legs = dict.fromkeys(LEGS, (3, 0, nan, nan))
    detail = table(["A"] * 4, cycle_time=[20, 20, 0.006, 0.004], **legs)
    assert np.array_equal(linked(detail).cycles, [12, 20, 0.006, nan], equal_nan=True)
