"""Which order of day, month and year a whole column shows."""

import numpy as np
import pytest

from fleet.ingest.date_forms import readings
from fleet.ingest.options import DATE_ORDERS
from fleet.ingest.values.date_order import choose_order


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
