"""The days that one cell could mean."""

import math
from datetime import date, timedelta

import pytest

from fleet.ingest.date_forms import readings

DAY_ZERO = date(1899, 12, 30).toordinal()
DECEMBER_7 = date(2024, 12, 7)  # day 342 of its year, and Excel's day 45633


def days_by_order(value):
    days = readings(value, DAY_ZERO, packed=False)._asdict()
    return {order: date.fromordinal(day) for order, day in days.items() if not math.isnan(day)}


@pytest.mark.parametrize(
    ("value", "day"),
    [
        (timedelta(days=45_633, hours=6), DECEMBER_7),
        ("45633 14:05", DECEMBER_7),
        ("2024-342 14:05", DECEMBER_7),
        ("2024 Dec 7", DECEMBER_7),
        ("7 Dec 2024", DECEMBER_7),
        ("Dec 7 24", DECEMBER_7),
        (str((45_633 - 25_569) * 86_400), DECEMBER_7),  # seconds since Excel's day 25569, in 1970
        ("2024-001", date(2024, 1, 1)),
        ("2024-366", date(2024, 12, 31)),
        ("19000131", date(1900, 1, 31)),
        (2_958_465.0, date(9999, 12, 31)),
    ],
)
def test_a_plain_form_is_the_same_day_in_every_order(value, day):
    assert days_by_order(value) == dict.fromkeys(("dmy", "mdy", "ymd", "julian"), day)


def test_what_looks_like_a_time_may_be_the_rest_of_the_date():
    assert days_by_order("7 12.24")["dmy"] == DECEMBER_7


@pytest.mark.parametrize("text", ["2025-000", "2025-366", "7/12/02024"])
def test_a_day_outside_its_year_or_a_year_of_five_digits_is_no_date(text):
    assert days_by_order(text) == {}


def test_a_whole_year_at_the_end_leaves_two_orders():
    assert days_by_order("7/12/2024") == {"dmy": DECEMBER_7, "mdy": date(2024, 7, 12)}


def test_only_a_weekday_may_stand_before_a_date():
    assert days_by_order("Sat 7 Dec 2024")["dmy"] == DECEMBER_7
    assert days_by_order("3 7 Dec 2024") == {}
