"""A column whose values belie its header is used for what it is, or not at all."""

from datetime import date

import fleet
from tests.fleet.ingest.eight_cars import CLEAN, eight_cars, read
from tests.fleet.ingest.history import alerts
from tests.fleet.support import COST, DETAIL


def test_a_payment_beside_a_range_of_cars_is_for_them_all(tmp_path):
    tables = eight_cars().rename(COST, "Monthly Cost", "Monthly Payment")
    tables[COST] = [tables[COST][row] for row in (0, 1, 5)]
    tables.put(COST, "Car", ["ABCX 1001-1004", "ABCX 1005-1008"]).put(COST, "Number of Cars", 4)
    figures, warning = read(tables.put(COST, "Monthly Payment", [3600, 4400]), tmp_path)
    assert (figures, "3,600 is 900 a car" in warning) == (CLEAN, True)


def need_and_warning(tables, folder):
    found = fleet.load(tables.xlsx(folder))
    return fleet.simulate(found).cars_needed, alerts(found)


def test_the_day_that_an_order_was_typed_in_is_not_the_day_it_was_due(tmp_path):
    tables = eight_cars()
    quarters = [
        date(day.year, day.month - (day.month - 1) % 3, 1)
        for day in tables.column(DETAIL, "Ship Date")
    ]
    need, _ = need_and_warning(tables, tmp_path)
    need_with_dates, warning = need_and_warning(
        tables.put(DETAIL, "Order Date", quarters), tmp_path
    )
    assert (need_with_dates, "yet cars stood idle, so it was not used" in warning) == (need, True)


def test_a_date_after_shipping_is_no_order_date(tmp_path):
    tables = eight_cars()
    due = [date(2025 + (day.year - 2024), 12, 31) for day in tables.column(DETAIL, "Ship Date")]
    expected = need_and_warning(tables, tmp_path)
    assert need_and_warning(tables.put(DETAIL, "Due Date", due), tmp_path) == expected
