"""The Forecast and Lease Offers tables."""

from datetime import date

import pytest

import fleet
from fleet.model import Offer
from fleet.months import iso_month
from tests.fleet.support import COST, LIST, about, errors, steady

OFFERS = "Lease Offers"
MONTHS = {
    "iso": ["2027-01", "2027-02", "2027-03"],
    "short": ["Jan-27", "Feb-27", "Mar-27"],
    "long": ["January 2027", "February 2027", "March 2027"],
    "real": [date(2027, month, 1) for month in (1, 2, 3)],
    "month ends": [date(2027, 1, 31), date(2027, 2, 28), date(2027, 3, 31)],
    "day first": ["01/01/2027", "01/02/2027", "01/03/2027"],
    "month first": ["1/1/2027", "2/1/2027", "3/1/2027"],
    "no day": ["01/2027", "02/2027", "03/2027"],
    "run together": [202701, 202702, 202703],
    "serial": [46388, 46419, 46447],
}


def planned(*rows, name="Forecast"):
    tables = steady(100, cars=10)
    tables[name] = list(map(list, rows))
    return tables


def figures(source, **options):
    forecast = fleet.load(source, **options).forecast
    lanes = {each.lane.name: (list(each.litres), list(each.loads)) for each in forecast.lanes}
    return iso_month(forecast.start), lanes


@pytest.mark.parametrize("save", ["xlsx", "csv"])
@pytest.mark.parametrize("months", MONTHS.values(), ids=MONTHS)
def test_wide_and_long_give_the_same(tmp_path, save, months):
    wide = planned(
        ["Sales plan"],
        ["Origin", "Destination", "Unit", *months, "Total"],
        ["a", "b", "m3", 2000, None, 3000, 5000],
        ["Total", None, None, 2000, None, 3000, 5000],
    )
    rows = (["A - B", *pair] for pair in zip(months, (2000, None, 3000), strict=True))
    for tables in (wide, planned(["Lane", "Month", "Volume (m3)"], *rows)):
        expected = ("2027-01", {"A - B": ([2e6, 0, 3e6], [0, 0, 0])})
        assert figures(getattr(tables, save)(tmp_path)) == expected


@pytest.mark.parametrize(
    "rows",
    [
        (["Lane", "Month", "Loads"], ["A - B", "2027-01", 31]),
        (["Lane", "Unit", "2027-01"], ["A - B", "Carloads", 31]),
        (["Lane", "Jan-27 (loads)"], ["A - B", 31]),
    ],
)
def test_a_forecast_may_count_loads(tmp_path, rows):
    assert figures(planned(*rows).xlsx(tmp_path))[1] == {"A - B": ([0], [31])}


def test_a_volume_with_no_unit_is_in_details(tmp_path):
    tables = planned(["Lane", "2027-01"], ["A - B", 3000], name="Forecast 2027")
    tables.rename("Detail", "Litres", "Volume (m3)").put("Detail", "Volume (m3)", 90)
    assert figures(tables.xlsx(tmp_path))[1] == {"A - B": ([3e6], [0])}


def test_a_new_lane_takes_its_cycle_from_the_fleet_list_or_the_option(tmp_path):
    tables = planned(["Lane", "Month", "Loads"], ["A - C", "2027-01", 5])
    read = fleet.load(tables.xlsx(tmp_path), cycle_days=17)
    assert read.forecast.lanes[0].lane.cycle_days["actual"] == 17
    tables[LIST] = [["Lane", "Average Cycle Time"], ["A - C", 23]]
    read = fleet.load(tables.xlsx(tmp_path), cycle_days=17)
    assert (read.forecast.lanes[0].lane.cycle_days["actual"], len(read.lanes)) == (23, 1)
    assert not about(read, "Lane with no shipments")


@pytest.mark.parametrize(
    ("rows", "cell", "words"),
    [
        ((["Lane", "2027-01", "2027-02"], ["A - B", 3e6, -1]), "C2", "negative"),
        ((["Lane", "2027-01", "2027-02"], ["A - B", "lots", 3e6]), "B2", "not a number"),
        ((["Lane", "2027-01", "2027-02"], ["A - B", 30, 31]), "C2", "If these are loads"),
        ((["Lane", "2027-01", "2027-01"], ["A - B", 3e6, 3e6]), "C1", "two columns"),
        ((["Lane", "2027-01", "Fbe-27", "2027-03"], ["A - B", 3e6, 3e6, 3e6]), "D1", "Feb 2027"),
        ((["Lane", "Jan", "Feb"], ["A - B", 3e6, 3e6]), "A1", "as in Jan-27"),
        ((["Lane", date(2026, 1, 27), date(2026, 2, 27)], ["A - B", 3e6, 3e6]), "B1", "27th"),
        ((["Lane", "Month", "Loads"], ["A - B", "2027-13", 5]), "B2", "not a month"),
        ((["Lane", "Month", "Loads"], ["A - B", "2023-01", 5]), "B2", "before the history"),
        ((["Lane", "Month", "Loads"], ["A - B", "2072-01", 5]), "B2", "Check the years"),
        ((["Lane", "Month", "Loads"], ["A - B", "2027-01", 3e6]), "C2", "loads in a month"),
        ((["Lane", "Month", "Loads"], ["A - C", "2027-01", 5]), "A2", "--cycle-days"),
    ],
)
def test_a_senseless_forecast_is_an_error_at_its_cell(tmp_path, rows, cell, words):
    source = planned(*rows).xlsx(tmp_path)
    (error,) = errors(source)
    assert (error.sheet, error.cell) == ("Forecast", cell)
    assert words in error.message
    assert fleet.load(source, sheet={"forecast": ""}).forecast is None


def test_a_table_of_months_under_another_name_is_pointed_out_and_not_read(tmp_path):
    source = planned(["Lane", "2027-01"], ["A - B", 3e6], name="Pivot").xlsx(tmp_path)
    read = fleet.load(source)
    assert read.forecast is None
    assert '--sheet "forecast=Pivot"' in about(read, "Sheet not read")[0].message
    assert figures(source, sheet={"forecast": "Pivot"})[0] == "2027-01"


def offering(*rows):
    header = "Type,Term,Monthly Cost,Lead Time,Available,Delivery Cost,Capacity (L)".split(",")
    return planned(header, *rows, name=OFFERS)


def test_offers_are_read_with_their_terms(tmp_path):
    tables = offering(
        ["t", "3 years", "$650", None, None, None, None], ["BIG", 6, 900, "6 weeks", 0, 50, 120_000]
    )
    assert fleet.load(tables.xlsx(tmp_path)).offers == (
        Offer("T", 36, 650),
        Offer("BIG", 6, 900, lead_time=2, available=0, delivery_cost=50, capacity=120_000),
    )


@pytest.mark.parametrize(
    ("header", "value", "cell"),
    [
        ("Type", "U", "A2"),
        ("Term", 0, "B2"),
        ("Term", 1.5, "B2"),
        ("Term", None, "B2"),
        ("Monthly Cost", 0, "C2"),
        ("Monthly Cost", -5, "C2"),
        ("Monthly Cost", "call", "C2"),
        ("Lead Time", -1, "D2"),
        ("Available", 2.5, "E2"),
        ("Delivery Cost", -1, "F2"),
    ],
)
def test_a_senseless_offer_is_an_error_at_its_cell(tmp_path, header, value, cell):
    tables = offering(["T", 12, 700, 1, 5, 100, None]).set(OFFERS, header, 2, value)
    assert [(each.sheet, each.cell) for each in errors(tables.xlsx(tmp_path))] == [(OFFERS, cell)]


def test_the_lease_fields_of_a_car_are_read(tmp_path):
    tables = steady(10)
    for header, value in {
        "Lessor": "L",
        "Rider": 7,
        "Return Cost": 900,
        "Qualification Due": "2028-01-31",
    }.items():
        tables.put(COST, header, value)
    (car,) = fleet.load(tables.xlsx(tmp_path)).cars
    assert (car.lessor, car.lease, car.return_cost) == ("L", "7", 900)
    assert car.qualification_due == date(2028, 1, 31)
