"""Months as sales plans write them."""

from datetime import date

import pytest

from fleet.ingest.month_names import Period, parse_months, parse_periods, years_became_days

JANUARY = 12 * 2027
FEBRUARY, DECEMBER = JANUARY + 1, JANUARY + 11


@pytest.mark.parametrize(
    ("cell", "month"),
    [
        ("2027 Jan 15", JANUARY),
        ("15 Jan 2027", JANUARY),
        ("202701", JANUARY),
        ("202712.", DECEMBER),
        ("20271215", DECEMBER),
        ("1271215", DECEMBER),  # with IBM's century digit
        (46_418.0, JANUARY),  # Excel's number for 31 January 2027
        (46_419.0, FEBRUARY),
        ("202713", None),
        ("202712150", None),
        ("Jan 123456789 27", None),
        ("Jan Feb 2027", None),
        ("1 2 3 2027", None),
        ("1.25", None),
        ("3/12", None),
        ("12,345", None),
        ("Jan 1850", None),
        ("F 2027", None),
    ],
)
def test_a_cell_is_a_month_if_it_names_one_month_of_one_year(cell, month):
    assert parse_months([cell]) == [month]


@pytest.mark.parametrize("cells", [["01/01/2027", "01/02/2027"], ["01/01/2027", "02/01/2027"]])
def test_dates_are_read_in_the_order_that_gives_more_months(cells):
    assert parse_months(cells) == [JANUARY, FEBRUARY]


def test_a_period_with_no_year_is_one_of_the_first_twelve_months():
    assert (Period(11).has_year, Period(12).has_year) == (False, True)


def test_a_period_keeps_its_months_in_another_year():
    assert Period(FEBRUARY, months=3).in_year(2028) == Period(FEBRUARY + 12, months=3)


@pytest.mark.parametrize(
    ("dates", "expected"),
    [
        ([date(2020, 6, 19)], False),
        ([date(2020, 6, 20)], True),
        ([date(2020, 6, 27)], True),
        ([date(2020, 6, 28)], False),
        ([date(2020, 6, 21), date(2020, 7, 1)], False),
        ([date(2026, 1, 28), date(2026, 2, 28)], True),
        ([date(2026, 1, 31), date(2026, 2, 28)], False),
    ],
)
def test_days_may_be_years_if_all_are_up_to_seven_ahead_and_not_all_end_a_month(dates, expected):
    assert years_became_days(dates) == expected


@pytest.mark.parametrize(
    ("cell", "period"),
    [
        ("2nd Quarter 2027", Period(JANUARY + 3, months=3)),
        ("2nd Half 2027", Period(JANUARY + 6, months=6)),
        ("2027", Period(JANUARY, months=12)),
        ("27", None),
        ("2027 Q1 2028", None),
    ],
)
def test_a_quarter_a_half_or_a_whole_year_is_a_period_of_one_year(cell, period):
    assert parse_periods([cell]) == [period]


def test_a_month_with_no_day_is_read_among_dates_that_put_the_day_first():
    assert parse_months(["15/01/2027", "15/02/2027", "12/2027"]) == [JANUARY, FEBRUARY, DECEMBER]


def test_one_date_that_can_only_put_the_day_first_is_read_so():
    assert parse_months(["15/02/2027"]) == [FEBRUARY]
