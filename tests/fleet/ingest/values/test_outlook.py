"""What the rows of Forecast and Lease Offers are read as."""

from datetime import date

import pytest

from fleet.ingest.options import ReadOptions
from fleet.ingest.schema import FORECAST, LEASE_OFFERS
from fleet.ingest.values.outlook import forecast_columns, offer_columns
from tests.fleet.ingest.values.one_sheet import figures, told, typed
from tests.fleet.ingest.values.one_table import NO_OPTIONS
from tests.fleet.support import errors, steady

LANE = {"Origin": "A", "Destination": "B"}
BLANK = "is blank. Fill it in, or delete the row."


def completed(columns, usual):
    """Return the columns, followed by those of `usual` that they lack."""
    return columns | {header: cell for header, cell in usual.items() if header not in columns}


def forecast(columns, options=NO_OPTIONS):
    """Return a forecast's clean columns, and what the user is told."""
    table = typed(FORECAST, completed(columns, LANE | {"Month": "2027-01"}))
    return forecast_columns(table, options), told(table)


def offers(columns):
    """Return the offers' clean columns, and what the user is told."""
    table = typed(LEASE_OFFERS, completed(columns, {"Term": 36, "Monthly Cost": 900}))
    return offer_columns(table, NO_OPTIONS), told(table)


def test_a_forecast_row_needs_its_lane_and_its_month():
    _, said = forecast({"Origin": "", "Destination": "", "Month": "", "Loads": 5})
    assert said == [
        f"A2 error: Origin {BLANK}",
        f"B2 error: Destination {BLANK}",
        f"C2 error: Month {BLANK}",
    ]


def test_a_forecast_by_weight_takes_its_rows_density_or_else_the_users():
    columns = {"Volume (kg)": 72_000, "Density (kg/L)": [0.9, ""]}
    read, _ = forecast(columns, ReadOptions(density=0.8))
    assert figures(read["litres"]) == [80_000, 90_000]


def test_a_dash_is_nothing_to_ship_and_a_blank_is_no_figure():
    read, said = forecast({"Loads": [5, "-", ""]})
    assert figures(read["loads"]) == [5, 0, None]
    assert said == []


@pytest.mark.parametrize(("header", "quantity"), [("Litres", "litres"), ("Volume", "bare")])
def test_a_placeholder_is_nothing_to_ship_only_on_a_row_with_no_other_figure(header, quantity):
    read, said = forecast({header: [90_000, "n/a", "n/a"], "Loads": ["n/a", 5, ""]})
    assert figures(read[quantity]) == [90_000, None, None]
    assert figures(read["loads"]) == [None, 5, 0]
    assert said == ['A4 warning: "n/a" was read as nothing to ship. Type the figure, or 0.']


def test_loads_may_be_called_cars_but_have_no_other_unit():
    _, said = forecast({"Loads": [5, "6 cars", "7 gal"]})
    assert said == ['A4 error: Loads "7 gal" is not a count.']


@pytest.mark.parametrize(
    ("volume", "unit", "quantity"),
    [(999, "", "loads"), (1000, "", "bare"), (999, "L", "litres")],
)
def test_beside_rows_in_loads_a_figure_under_1000_with_no_unit_is_loads_too(volume, unit, quantity):
    read, _ = forecast({"Volume": [5, volume], "Unit": ["loads", unit]})
    found = {key: figures(read[key])[1] for key in ("loads", "bare", "litres")}
    assert found == {"loads": None, "bare": None, "litres": None} | {quantity: volume}


def test_with_no_row_in_loads_only_a_zero_is_taken_for_loads():
    read, _ = forecast({"Volume": [0, 1, 999]})
    assert figures(read["loads"]) == [0, None, None]
    assert figures(read["bare"]) == [None, 1, 999]


def test_a_product_such_as_other_is_no_one_product():
    read, _ = forecast({"Product": ["Ethanol", "All other", "Various"], "Loads": 5})
    assert read["product"].tolist() == ["Ethanol", "", ""]


def test_a_bare_number_under_quarter_is_a_quarter():
    table = typed(FORECAST, LANE | {"Quarter": 2, "Year": 2027, "Loads": 5})
    read = forecast_columns(table, NO_OPTIONS)
    april_2027 = 12 * 2027 + 3
    assert (read["month"].tolist(), read["months"].tolist()) == ([april_2027], [3])


def test_a_column_for_each_month_needs_a_year_on_every_row(tmp_path):
    tables = steady(2)
    tables["Forecast"] = [
        ["Origin", "Destination", "Year", "Unit", "Jan", "Feb", "Mar"],
        ["A", "B", 2027, "loads", 5, 5, 5],
        ["A", "B", "next", "loads", 5, 5, 5],
    ]
    assert {(found.cell, found.message) for found in errors(tables.csv(tmp_path))} == {
        ("C3", "The months have no year here. Type the Year as in 2027.")
    }


@pytest.mark.parametrize(
    ("months", "refused"),
    [
        ([date(2025, 1, 27), date(2025, 2, 27)], True),
        ([date(2025, 1, 27)], False),
        ([date(2025, 1, 1), date(2025, 2, 1)], False),
    ],
)
def test_several_months_on_a_day_that_could_be_their_year_are_refused(months, refused):
    _, said = forecast({"Month": months, "Loads": 5})
    refusal = (
        "A1 error: Excel seems to have taken Jan-27 for the 27th of January. Type it as Jan 2027."
    )
    assert said == ([refusal] if refused else [])


@pytest.mark.parametrize("header", ["Type", "Term", "Monthly Cost"])
def test_an_offer_needs_its_type_term_and_rent(header):
    _, said = offers({header: ""})
    assert said == [f"A2 error: {header} {BLANK}"]


def test_an_offer_with_no_rent_has_one_error():
    _, said = offers({"Monthly Cost": [1, 0, "n/a"]})
    assert sorted(said) == [
        'A3 error: Monthly Cost "0" is no lease rate. Type the amount for one month.',
        'A4 error: Monthly Cost "n/a" is not a number. Type the number.',
    ]


def test_a_lead_time_is_rounded_up_to_whole_months():
    read, _ = offers({"Lead Time": ["13 weeks", "14 weeks", "90 days"]})
    assert figures(read["lead_time"]) == [3, 4, 3]


def test_the_cars_on_offer_are_a_whole_number_or_any():
    read, said = offers({"Available": [3, "5 cars", "any", 2.5, "4 weeks"]})
    fault = "is not a whole number of cars. Blank means any number."
    assert figures(read["available"])[:3] == [3, 5, None]
    assert said == [f'A5 error: Available "2.5" {fault}', f'A6 error: Available "4 weeks" {fault}']
