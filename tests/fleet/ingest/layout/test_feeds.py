"""A feed of tracking events is told from a list of shipments, and its header is mended."""

import pytest

from fleet.ingest.layout.feeds import events_header
from fleet.ingest.options import ReadOptions
from tests.fleet.ingest.layout.sheets import headers_read, sheet, text_file

WITH_ZONE = "Car|Date|Time Zone|Hour|Event|L/E|Place"
NO_ZONE_CELL = "ABCX 1|2025-01-02|14|W|L|A"


def is_feed(*lines):
    return events_header(sheet(*lines), ReadOptions()) is not None


@pytest.mark.parametrize("title", [[], ["Report"]])
@pytest.mark.parametrize(("loads", "expected"), [(4, True), (5, False)])
def test_in_a_feed_over_a_fifth_of_the_loads_have_several_events(title, loads, expected):
    released = [f"ABCX {car}|2025-01-02|W|L|A|A - B|900" for car in range(loads)]
    placed = "ABCX 0|2025-01-09|Z|L|B|A - B|900"
    assert is_feed(*title, "Car|Time|Event|L/E|Place|Lane|Volume", *released, placed) == expected


def test_shipments_that_only_describe_their_last_event_are_no_feed():
    header = "Car|Time|Event Description|L/E|Place|Lane|Volume"
    assert not is_feed(header, "ABCX 1|2025-01-02|Released|L|A|A - B|900")


def test_a_status_of_actual_or_estimate_is_not_read_as_loaded_or_empty():
    rows = ["ABCX 1|2025-01-02|Released Loaded|Actual|A", "ABCX 1|2025-01-09|Released Empty|ETA|B"]
    header = events_header(sheet("Car|Time|Event|Status|Place", *rows), ReadOptions())
    assert (header["estimated"].header, "load_status" in header) == ("Status", False)


@pytest.mark.parametrize(("given", "read"), [("", None), ("Guess", "Guess")])
def test_the_users_choice_of_the_estimates_column_stands(given, read):
    feed = sheet("Car|Time|Event|L/E|Place|Kind|Guess", "ABCX 1|2025-01-02|W|L|A|Actual|no")
    header = events_header(feed, ReadOptions(column={"estimated": given}))
    assert headers_read(header).get("estimated") == read


def test_a_time_zone_that_no_row_has_leaves_the_other_headers_over_their_values():
    header = events_header(text_file(WITH_ZONE, NO_ZONE_CELL, NO_ZONE_CELL), ReadOptions())
    assert header.texts == ("Car", "Date", "Hour", "Event", "L/E", "Place")


@pytest.mark.parametrize("row", ["ABCX 1|2025-01-02|6|14|W|L|A", "ABCX 1|2025-01-02|CT|14|W|L"])
def test_one_row_with_a_time_zone_keeps_the_column(row):
    assert "time_zone" in events_header(text_file(WITH_ZONE, row, NO_ZONE_CELL), ReadOptions())
