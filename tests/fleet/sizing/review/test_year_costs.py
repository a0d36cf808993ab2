"""What each year of a calendar costs."""

from types import SimpleNamespace

import numpy as np
import pytest

from fleet.sizing.review.freight import FreightSaving
from fleet.sizing.review.year_costs import year_costs


def calendar(months):
    """Return months that cost 1,000 each, in which the one pool has 10 and 12 cars in turn."""
    rows = []
    for number, cars in enumerate([10, 12] * 24):
        pools = [SimpleNamespace(cars=cars)]
        rows.append(SimpleNamespace(month=f"month {number}", cars=cars, cost=1000, pools=pools))
    return SimpleNamespace(year_one=rows[:12], months=rows[:months])


def year_with(orders):
    """Return a pool's year with so many orders a month, of which each car carries one."""

    def months_with(cars):
        return SimpleNamespace(orders=np.full(12, orders), on_time=np.minimum(cars, orders))

    return SimpleNamespace(range=SimpleNamespace(lowered=SimpleNamespace(months_with=months_with)))


def needs(price=None, full_loads=False):
    """Return a pool that has 10 orders a month in its first year, and 13 from then on."""
    years = [year_with(10), year_with(13)]
    return SimpleNamespace(
        pools=[SimpleNamespace(years=2, in_year=lambda year: years[year])],
        scenario=SimpleNamespace(shortage_cost=price, full_loads=full_loads, reserve=0),
        fleet=SimpleNamespace(currency="USD"),
    )


@pytest.mark.parametrize(("months", "starts"), [(6, [0]), (35, [0, 12]), (36, [0, 12, 24])])
def test_the_first_year_and_each_later_whole_one_is_costed(months, starts):
    years = year_costs(needs(), calendar(months), None)
    assert [year.start for year in years] == [f"month {number}" for number in starts]
    assert {(year.cars, year.missed_loads, year.total) for year in years} == {(11, None, 12_000)}


def test_missed_loads_are_priced_on_each_years_own_orders_and_later_years_repeat_the_last():
    """Ten cars miss three of 13 orders, and twelve miss one: 24 in a year."""
    years = year_costs(needs(price=50), calendar(36), None)
    assert [(year.missed_loads, year.total) for year in years] == [
        (0, 12_000),
        (24, 13_200),
        (24, 13_200),
    ]


@pytest.mark.parametrize(
    ("full_loads", "currency", "total"),
    [(True, "USD", 11_500), (True, "CAD", 12_000), (False, "USD", 12_000)],
)
def test_freight_is_saved_only_by_full_loads_and_in_the_rents_currency(full_loads, currency, total):
    (year,) = year_costs(needs(full_loads=full_loads), calendar(12), FreightSaving(500, currency))
    assert year.total == total
