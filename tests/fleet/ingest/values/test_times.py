"""Times of day, and dates with no year."""

from datetime import date, datetime

import pytest

from fleet.ingest.schema import DETAIL, EVENTS
from fleet.ingest.values.times import (
    NOT_A_TIME,
    date_and_clock,
    read_clock,
    split_off_clock,
    with_a_year,
)
from tests.fleet.ingest.values.one_sheet import typed

MARCH_2 = date(2024, 3, 2)  # Excel's day 45353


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


def test_pm_adds_nothing_to_an_hour_of_the_24_hour_clock():
    assert read_clock("13:05 PM").minute == read_clock("13:05 AM").minute == 13 * 60 + 5


def moments(columns):
    """Return each event's date as it is left for reading, its minute of the day and its zone."""
    table = typed(EVENTS, columns | {"Event": "W", "Place": "A"})
    dates, clocks = date_and_clock(table)
    return [(with_a_year(dates[row]).value, *read_clock(clocks[row])) for row in range(len(table))]


@pytest.mark.parametrize(
    ("cell", "moment"),
    [
        ("2024-03-02 14:05", ("2024-03-02", 845, "")),
        ("2024-03-02 14:05 CEST", ("2024-03-02", 845, "CEST")),
        ("Mar 2 14:05 2024", ("Mar 2 2024", 845, "")),
        ("02.03.2024 14.05", ("02.03.2024", 845, "")),
        ("2 Mar 2024 1405", ("2 Mar 2024", 845, "")),
        ("Sat Mar 2 2024", ("Sat Mar 2 2024", None, "")),
        ("Sat 2 Mar 2024", ("Sat 2 Mar 2024", None, "")),
        ("2024-03-02 9:05:30", ("2024-03-02", 545, "")),
        ("2 Mar 2024", ("2 Mar 2024", None, "")),
        ("2.3.2024", ("2.3.2024", None, "")),
        ("20240302T140500Z", ("20240302", 845, "Z")),
        (datetime(2024, 3, 2, 14, 4, 59, 600_000), (MARCH_2, 845, "")),
        (datetime(2024, 3, 2, 14, 4, 59), (MARCH_2, 844, "")),
        (45353.75, (MARCH_2, 18 * 60, "")),
        (45353, (MARCH_2, None, "")),
        (240302, ("240302", None, "")),
        (10324, ("10324", None, "")),
        (1709337600, (MARCH_2, 0, "UTC")),  # 19,784 whole days since 1970
    ],
)
def test_one_cell_is_parted_into_its_date_and_its_time(cell, moment):
    assert moments({"Time": cell}) == [moment]


@pytest.mark.parametrize(
    ("cell", "minute"),
    [
        (1405, 845),
        (5, 5),
        (140530, 845),
        (90530, 545),
        ("14h05", 845),
        ("2:05 PM", 845),
        (0.75, 1080),
    ],
)
@pytest.mark.parametrize("day", [{"Date": "2024-3-2"}, {"Year": 2024, "Month": 3, "Day": 2}])
def test_beside_a_date_a_number_under_time_is_a_time_of_day(day, cell, minute):
    assert moments(day | {"Time": cell}) == [("2024-3-2", minute, "")]


def test_each_row_takes_its_date_and_its_time_from_the_first_column_that_has_one():
    columns = {"Time": ["2024-03-03 14:05", "15:05", ""], "Date": "2024-03-02 09:00"}
    assert moments(columns) == [
        ("2024-03-03", 14 * 60 + 5, ""),
        ("2024-03-02", 15 * 60 + 5, ""),
        ("2024-03-02", 9 * 60, ""),
    ]


@pytest.mark.parametrize("cell", [1240302, "20240302"])
def test_a_long_number_under_time_is_a_date_even_beside_another(cell):
    assert moments({"Time": cell, "Date": "2024-01-01"}) == [(str(cell), None, "")]


@pytest.mark.parametrize(
    ("hour", "minute", "expected"),
    [(14, 5, 845), (14, "", 840), (905, "", 545), ("14:05", "", 845), ("", "", None)],
)
def test_an_hour_column_may_have_a_minute_beside_it_or_hold_the_whole_time(hour, minute, expected):
    columns = {"Date": "2024-03-02", "Hour": hour, "Minute": minute}
    assert moments(columns) == [("2024-03-02", expected, "")]


@pytest.mark.parametrize(
    ("year", "month", "day", "joined"),
    [
        (24, 3, 2, "2024-3-2"),
        (9, "Mar", 2, "2009-3-2"),
        ("", 3, 2, "2000-3-2"),
        (2024, "", "", ""),
    ],
)
def test_a_date_is_put_together_from_its_year_month_and_day(year, month, day, joined):
    assert moments({"Year": year, "Month": month, "Day": day}) == [(joined, None, "")]


def test_a_month_with_no_day_column_leaves_the_date_alone():
    assert moments({"Date": ["2024-03-02", ""], "Month": 3}) == [
        ("2024-03-02", None, ""),
        ("", None, ""),
    ]


def test_a_short_number_among_a_trips_dates_is_no_time_of_day():
    dates, clocks = split_off_clock(typed(DETAIL, {"Ship Date": 240302}), "ship_date")
    assert (dates[0], clocks[0]) == ("240302", "")
