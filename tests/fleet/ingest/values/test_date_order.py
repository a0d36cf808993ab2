"""Which order of day, month and year a whole column shows."""

from datetime import date

import numpy as np
import pytest

from fleet.ingest.date_forms import readings
from fleet.ingest.layout.cells import Cells
from fleet.ingest.log import Log
from fleet.ingest.options import DATE_ORDERS
from fleet.ingest.values.date_order import ask_for_order, choose_order


def choice(dates, given=None, close_together=True):
    days = np.array([readings(text, 0, False) for text in dates.split()], float)
    return choose_order(dict(zip(DATE_ORDERS, days.T, strict=True)), given, close_together)


@pytest.mark.parametrize(
    ("dates", "order"),
    [
        ("01/02/2024 13/02/2024", "dmy"),
        ("01/02/2024 02/13/2024", "mdy"),
        ("01/02/24 13/02/24 28/02/24", "dmy"),  # year first would spread these over 27 years
        ("24/02/01 24/02/13 24/02/28", "ymd"),
    ],
)
def test_the_order_that_reads_most_dates_and_keeps_them_together_wins(dates, order):
    assert choice(dates) == (order, [])


def test_orders_that_do_equally_well_are_rivals_only_if_they_disagree():
    assert choice("01/02/2024 03/02/2024").rivals == ["dmy", "mdy"]
    assert choice("01/01/2024 02/02/2024").rivals == []


def test_the_users_order_settles_only_a_column_that_it_describes():
    assert choice("01/02/2024 03/02/2024", given="dmy") == ("dmy", [])
    assert choice("01/02/2024 13/02/2024", given="ymd") == ("dmy", [])


def test_one_date_that_only_one_order_reads_settles_the_column():
    assert choice("13/02/2024") == ("dmy", [])
    assert choice("01/02/2024 " * 19 + "13/02/2024") == ("dmy", [])


@pytest.mark.parametrize(
    ("spans", "expected"),
    [
        ({"dmy": 401, "ymd": 100}, ("ymd", [])),
        ({"dmy": 400, "ymd": 100}, ("dmy", ["dmy", "ymd"])),
        ({"dmy": 100, "ymd": 401}, ("dmy", [])),
        ({"dmy": 366, "ymd": 10}, ("ymd", [])),
        ({"dmy": 365, "ymd": 10}, ("dmy", ["dmy", "ymd"])),
        ({"dmy": 500, "mdy": 101, "ymd": 100}, ("dmy", ["dmy", "mdy", "ymd"])),
        ({"dmy": 2, "ymd": 1}, ("dmy", ["dmy", "ymd"])),
        ({"dmy": 2, "ymd": 0}, ("dmy", [])),  # one day alone shows nothing
    ],
)
def test_an_order_loses_if_its_dates_span_over_a_year_and_over_four_times_anothers(spans, expected):
    first = date(2024, 1, 1).toordinal()
    days = {order: first + np.array([0, spans.get(order, np.nan)]) for order in DATE_ORDERS}
    days["julian"][:] = np.nan
    assert choose_order(days, None, close_together=True) == expected


def test_the_question_quotes_the_first_date_on_which_the_orders_differ_at_all():
    first = date(2024, 3, 1).toordinal()
    days = {"dmy": first + np.array([0, 1, 2]), "ymd": first + np.array([0, 2, 9])}
    log = Log()
    ask_for_order(Cells.of(["one", "two", "three"]), days, lambda row: ("Detail", row), log)
    assert [found.message for found in log.findings] == [
        '"two" can be read in more than one way. '
        "Add --date-order dmy for 2 March 2024 or --date-order ymd for 3 March 2024."
    ]


def test_the_users_order_has_no_say_if_it_reads_only_dates_that_every_order_does():
    assert choice("2024-02-01 2024-02-02 13/02/2024", given="mdy") == ("dmy", [])


def test_a_rare_order_that_reads_only_one_of_three_dates_does_not_win_by_its_short_span():
    assert choice("01/02/24 13/02/2020 14/02/2024") == ("dmy", [])
