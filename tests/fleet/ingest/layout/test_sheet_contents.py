"""Shipments are told from a list of cars by whether each car comes on several days."""

import pytest

from fleet.ingest.layout.sheet_contents import lists_trips
from tests.fleet.ingest.layout.sheets import located


@pytest.mark.parametrize(("header", "are_trips"), [("Ship Date", True), ("Ticket", False)])
def test_plain_numbers_are_days_only_under_ship_date(header, are_trips):
    found = located(f"Car|Lane|{header}", "ABCX 1|A - B|45658", "ABCX 1|A - B|45688")
    assert lists_trips(found.sheet, found.header) == are_trips
