"""An unread column with a few values is a category, by which rows can be left out."""

from fleet.ingest.layout.categories import categories, count_values
from fleet.ingest.layout.headers import LocatedTable
from fleet.ingest.layout.month_columns import split_by_month
from fleet.ingest.layout.table import Table
from fleet.ingest.log import Log
from fleet.ingest.schema import FORECAST
from tests.fleet.ingest.layout.sheets import SHIPMENTS, located, table

LOAD = "ABCX 1|A|B|9"


def test_a_category_has_a_header_and_is_no_field():
    loads = table(f"{SHIPMENTS}|Mode|", f"{LOAD}|Rail|x", f"{LOAD}|Truck|y")
    assert [category.header for category in categories(loads)] == ["Mode"]


def test_a_rare_value_is_counted_in_a_long_table():
    rows = [f"{LOAD}|Rail"] * 299 + [f"{LOAD}|Truck"]
    (mode,) = count_values(table(f"{SHIPMENTS}|Mode", *rows))
    assert mode.values == (("Rail", 299), ("Truck", 1))


def test_only_the_column_that_the_user_filtered_is_confirmed():
    loads = table(f"{SHIPMENTS}|Mode|Firm", f"{LOAD}|Rail|North")
    loads.confirmed.add(4)
    confirmed = {category.header: category.confirmed for category in categories(loads)}
    assert confirmed == {"Mode": True, "Firm": False}


def test_the_other_months_of_a_forecast_are_no_categories():
    forecast = located("Lane|Case|Jan-27|Feb-27", "A - B|High|3|4", spec=FORECAST)
    january, _ = split_by_month(forecast.sheet, forecast.header, Log())
    found = categories(Table(LocatedTable(forecast.sheet, january), Log()))
    assert [category.header for category in found] == ["Case"]


def test_rows_can_be_ticked_by_whether_they_are_struck_through():
    loads = table(SHIPMENTS, LOAD, LOAD, LOAD, struck={(2, 0)})
    assert count_values(loads) == (("Struck through", "detail.@struck", (("no", 2), ("yes", 1))),)
