"""Times of day, and dates with no year."""

import pytest

from fleet.ingest.values.times import NOT_A_TIME, read_clock, with_a_year


@pytest.mark.parametrize(
    ("text", "minute", "zone"),
    [
        ("14h05 -06:00", 845, "-06:00"),
        ("T14:05 GMT", 845, "GMT"),
        ("2.05 pm", 845, ""),
        ("12:05 AM", 5, ""),
        ("12:05 PM", 725, ""),
        ("24:00", 1440, ""),
        ("24:01", NOT_A_TIME, ""),
        ("10:60", NOT_A_TIME, ""),
        ("noon", NOT_A_TIME, ""),
        (" ", None, ""),
    ],
)
def test_a_time_of_day_is_a_minute_and_a_zone(text, minute, zone):
    assert read_clock(text) == (minute, zone)


@pytest.mark.parametrize(
    ("text", "whole", "had_no_year"),
    [
        ("2/29", "2/29/2000", True),
        ("Mar 2,", "Mar 2 2000", True),
        ("0000-3-2", "2000-3-2", True),
        ("2024-03-02T", "2024-03-02", False),
    ],
)
def test_a_date_with_no_year_is_put_in_a_leap_year(text, whole, had_no_year):
    assert with_a_year(text) == (whole, had_no_year)
