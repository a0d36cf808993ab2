"""What Cost Per Car says of each car's lease."""

from datetime import date

import fleet
from tests.fleet.support import COST, printed, steady


def test_start_retirement_and_notice_are_read(tmp_path):
    tables = steady(100, cars=2).put(COST, "Lease Start", [date(2020, 3, 1), None])
    tables.put(COST, "Retire By", ["2029-05-01", None]).put(COST, "Notice Days", ["8 weeks", None])
    cars = fleet.load(tables.xlsx(tmp_path)).cars
    assert [(car.lease_start, car.retire_by, car.notice_days) for car in cars] == [
        (date(2020, 3, 1), date(2029, 5, 1), 56),
        (None, None, None),
    ]


def test_a_car_on_order_is_not_idle(tmp_path):
    tables = steady(200, cars=10)
    for leg in ("Origin Dwell", "Loaded Transit", "Destination Dwell", "Empty Transit"):
        tables.put("Detail", leg, 2.5)
    tables[COST] += [["NEW 1", 100_000, "T", 700], ["OLD 1", 100_000, "T", 700]]
    tables.put(COST, "Lease Start", [*[None] * 10, date(2025, 1, 1), date(2020, 1, 1)])
    read = fleet.load(tables.xlsx(tmp_path))
    assert [each.car for each in fleet.cycles(read).idle_cars] == ["OLD 1"]
    assert "1 car stood idle all period" in printed(fleet.analyze(read))
    assert {each.level for each in read.findings} <= {"note"}
