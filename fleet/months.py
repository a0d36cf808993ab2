"""Numbers calendar months, so that they can be counted and compared.

A month's number is the count of months since January of the year 0. Adding 1 gives the next month.
"""

from datetime import date


def month_of(day: date) -> int:
    """Return the number of the month that the day is in."""
    return 12 * day.year + day.month - 1


def first_day(month: int) -> date:
    return date(month // 12, month % 12 + 1, 1)


def iso_month(month: int) -> str:
    """Write a month as in `2027-01`."""
    return f"{month // 12:04}-{month % 12 + 1:02}"


def month_name(month: int) -> str:
    """Write a month as in `Jan 2027`."""
    return f"{first_day(month):%b %Y}"


def parse_iso_month(text: str) -> int:
    """Return the number of a month that is written as in `2027-01`."""
    return month_of(date.fromisoformat(f"{text}-01"))
