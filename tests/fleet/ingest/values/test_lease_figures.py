"""The last day, the monthly rent and the currency that a row of Cost Per Car is read as."""

from datetime import date

import pytest

from fleet.ingest.values.records import cost_per_car_columns
from tests.fleet.ingest.values.one_table import NO_OPTIONS, table_of
from tests.fleet.support import COST, steady


def read_costs(folder, columns):
    tables = steady(2, cars=2).drop(COST, "Monthly Cost")
    for header, values in columns.items():
        tables.put(COST, header, values)
    return cost_per_car_columns(table_of(tables, COST, folder), NO_OPTIONS)


@pytest.mark.parametrize(
    ("start", "term", "last_day"),
    [
        ("2027-01-15", "1 month", date(2027, 2, 14)),
        ("2027-01-31", "1 month", date(2027, 2, 28)),
        ("2027-01-01", "2 years", date(2028, 12, 31)),
        ("2027-03-01", "90 days", date(2027, 5, 29)),
        ("Mar 2027", "12 months", date(2028, 2, 29)),
    ],
)
def test_a_term_runs_from_the_lease_start(tmp_path, start, term, last_day):
    costs = read_costs(tmp_path, {"Lease Start": start, "Term": term})
    assert costs["lease_end"][0] == last_day.toordinal()


def test_a_month_ends_on_its_last_day_and_only_a_qualification_may_be_a_year(tmp_path):
    costs = read_costs(tmp_path, {"Lease End": ["Jun 2027", "2027"], "Qualification Due": "2029"})
    assert costs["lease_end"][0] == date(2027, 6, 30).toordinal()
    assert not costs["lease_end"][1] > 0
    assert costs["qualification_due"][0] == date(2029, 12, 31).toordinal()


@pytest.mark.parametrize(("billed", "monthly"), [(2700, 900), (950, 950)])
def test_a_quarterly_bill_is_converted_only_if_too_dear_for_a_month(tmp_path, billed, monthly):
    costs = read_costs(tmp_path, {"Rent": [900, billed], "Billing": ["Monthly", "Quarterly"]})
    assert costs["monthly_cost"].tolist() == [900, monthly]


def test_only_a_rent_by_the_day_or_week_loses_its_cents(tmp_path):
    costs = read_costs(tmp_path, {"Rent": ["200 per week", "2000 per quarter"]})
    assert costs["monthly_cost"].tolist() == [867, 666.67]


def test_only_a_bare_dollar_sign_yields_to_the_currency_column(tmp_path):
    costs = read_costs(tmp_path, {"Rent": ["$900", "US$900"], "Currency": "CAD"})
    assert costs["currency"].tolist() == ["CAD", "US$"]
