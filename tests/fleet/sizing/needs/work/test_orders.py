"""Over how many days a year's shipments are taken to have been ordered."""

from datetime import timedelta

import pytest

from tests.fleet.sizing.needs.histories import WEEKLY, history, on_days
from tests.fleet.support import DAY_ONE, DETAIL


@pytest.mark.parametrize(("first_wait", "last_wait", "more_days"), [(5, 25, -20), (25, 5, 20)])
def test_a_backlog_that_grew_means_faster_orders(workload, first_wait, last_wait, more_days):
    waits = [first_wait] * 26 + [last_wait] * 27
    ordered = [DAY_ONE + timedelta(day - wait) for day, wait in zip(WEEKLY, waits, strict=True)]
    work = workload(history(on_days(WEEKLY)).put(DETAIL, "Order Date", ordered))
    assert work.orders.period == work.window.period + more_days
