"""Which costs are read, and in which currency."""

import pytest

from fleet.ingest.options import ReadOptions
from fleet.ingest.schema import COST_PER_CAR, DETAIL
from fleet.ingest.values.money import read_freight, read_money
from tests.fleet.ingest.values.one_sheet import figures, told, typed


def test_freight_counts_only_above_zero_and_a_credit_is_no_fault():
    table = typed(DETAIL, {"Freight (CAD)": [4000, 1, 0, -4000]})
    freight = read_freight(table)
    assert figures(freight.amount) == [4000, 1, None, None]
    assert freight.currency.tolist() == ["CAD", "CAD", "", ""]
    assert told(table) == []


@pytest.mark.parametrize(("second", "amount", "warnings"), [("Collect", None, 0), (4000, 4000, 1)])
def test_a_freight_column_is_passed_over_only_if_it_has_no_amount(second, amount, warnings):
    table = typed(DETAIL, {"Freight": ["Prepaid", second]})
    assert figures(read_freight(table).amount) == [None, amount]
    assert len(told(table)) == warnings


@pytest.mark.parametrize(
    ("header", "cell", "currency"),
    [("Rent (CAD)", "$900", "CAD"), ("Rent (CAD)", "900 USD", "USD"), ("Rent", "$900", "$")],
)
def test_a_cells_currency_beats_the_headers_unless_it_is_a_bare_dollar(header, cell, currency):
    table = typed(COST_PER_CAR, {header: cell})
    assert read_money(table, "monthly_cost").currency.tolist() == [currency]


@pytest.mark.parametrize(
    ("cells", "currencies"), [(["CAD", ""], ["CAD", ""]), (["local", "group"], ["", ""])]
)
def test_an_unread_column_gives_the_currency_if_it_names_any(cells, currencies):
    table = typed(DETAIL, {"Freight": 4000, "Doc Currency": cells})
    assert read_freight(table).currency.tolist() == currencies


def test_a_currency_column_that_the_user_turned_off_is_not_read():
    options = ReadOptions(column={"currency": ""})
    table = typed(COST_PER_CAR, {"Rent": 900, "Currency": "CAD"}, options)
    assert read_money(table, "monthly_cost").currency.tolist() == [""]


def test_a_rent_is_brought_to_a_month_and_one_by_the_mile_is_refused():
    table = typed(COST_PER_CAR, {"Rent": ["2700 CAD per quarter", "2 per mile"]})
    assert figures(read_money(table, "monthly_cost").amount) == [900, None]
    assert "is not a plain cost for one month. Type the amount for one month." in told(table)[-1]


def test_a_placeholder_in_the_currency_column_leaves_the_headers_currency():
    table = typed(COST_PER_CAR, {"Rent (CAD)": 900, "Currency": ["USD", "n/a"]})
    assert read_money(table, "monthly_cost").currency.tolist() == ["USD", "CAD"]
