"""What the answer says when a column that the need could use is empty or unread."""

import random
from datetime import timedelta

import pytest

import fleet
from tests.fleet.sizing.needs.changing_fleets import (
    actions,
    every_other_day,
    shipped,
)
from tests.fleet.support import (
    DAY_ONE,
    DETAIL,
    LEGS,
    printed,
)

pytestmark = pytest.mark.usefixtures("few_runs")


def test_one_order_date_does_not_free_the_cars_of_a_full_pool(load):
    chance, back, loads = random.Random(1), [0] * 30, []
    for day in sorted(chance.randrange(365) for _ in range(490)):
        back.sort()
        loads.append(max(day, back[0]))
        back[0] = loads[-1] + 20
    tables = shipped([(day, "B", 6) for day in loads if day < 365], 30).drop(DETAIL, *LEGS)
    for filled in (None, DAY_ONE + timedelta(loads[50])):
        tables.put(DETAIL, "Order Date", None).set(DETAIL, "Order Date", 52, filled)
        result = fleet.plan(load(tables, cycle_days=20), grace=14)
        assert actions(result) == {"keep": 30}
        assert result.pools[0].cars_low < 30
        assert "may have held orders back" in printed(result)


@pytest.mark.parametrize(
    ("field", "header"),
    [
        ("Order Date", "Req Ship Dt"),
        ("Origin Dwell", "Days at Plant"),
        ("Loaded Transit", "Days Outbound"),
        ("Destination Dwell", "Days at Customer"),
        ("Empty Transit", "Empty Days"),
    ],
)
def test_an_unread_column_that_the_need_could_use_is_named_beside_the_answer(load, field, header):
    text = printed(fleet.simulate(load(every_other_day(25).rename(DETAIL, field, header))))
    assert f'may need --column "{field.lower().replace(" ", "-")}={header}"' in text
