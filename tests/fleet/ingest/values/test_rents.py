"""Which period a rent is taken to be for, and which cars cost nothing."""

import numpy as np
import pytest

from fleet.ingest.options import ReadOptions
from fleet.ingest.schema import COST_PER_CAR
from fleet.ingest.values.money import read_money
from fleet.ingest.values.rents import with_owned_cars_free
from tests.fleet.ingest.values.one_sheet import figures, told, typed


def rents(columns):
    """Return the monthly rents of a table whose first column is the rent, and the messages."""
    options = ReadOptions(column={"monthly-cost": next(iter(columns))})
    table = typed(COST_PER_CAR, columns, options)
    return figures(read_money(table, "monthly_cost").amount), told(table)


def test_the_first_rent_that_is_converted_is_shown_in_a_note():
    monthly, said = rents({"Rent": [900, "2,700 per quarter", "1 per day"]})
    assert monthly == [900, 900, 30]
    assert said == [
        "A3 note: 2,700 is for another period than a month, so it was read as 900 a month, "
        "and the others likewise."
    ]


@pytest.mark.parametrize(
    ("columns", "monthly"),
    [
        ({"Annual Rent": [12_000, "900 per month"]}, [1000, 900]),
        ({"Rent": [1200, "900 per month"], "Rate Basis": "Quarterly"}, [400, 900]),
        ({"Rent": 1, "Rate Basis": "Daily"}, [30]),
        ({"Monthly Cost": 1200, "Rate Basis": "Quarterly"}, [1200]),
        ({"Monthly Cost": 1200, "Rent Period": "Quarterly"}, [400]),
        ({"Rent": 1200, "Billing": "Monthly", "Rate Basis": "Quarterly"}, [400]),
    ],
)
def test_a_period_comes_from_the_cell_then_the_header_then_a_column(columns, monthly):
    assert rents(columns)[0] == monthly


@pytest.mark.parametrize(("header", "refused"), [("5 Year Cost", True), ("Yearly Cost", False)])
def test_a_cost_for_several_years_is_refused(header, refused):
    _, said = rents({header: 12_000})
    refusal = f'A1 error: "{header}" may be no cost per month. Head it as in "Rent per month".'
    assert (refusal in said) == refused


@pytest.mark.parametrize(
    ("words", "monthly"), [("quarterly, as per riders", 400), ("quarterly, as per a rider", 1200)]
)
def test_words_of_over_24_characters_are_a_remark_and_no_period(words, monthly):
    assert rents({"Rent": 1200, "Rate Basis": words})[0] == [monthly]


@pytest.mark.parametrize(("other_values", "monthly"), [(11, 400), (12, 1200)])
def test_a_column_of_over_twelve_values_is_not_about_periods(other_values, monthly):
    cells = ["Quarterly", *(f"rider {number}" for number in range(other_values))]
    found, _ = rents({"Rent": 1200, "Rate Basis": cells})
    assert found == [monthly] + [1200] * other_values


def test_a_period_that_is_guessed_has_one_warning_with_the_way_back():
    monthly, said = rents({"Rent": [900, 2700], "Billing": ["Monthly", "Quarterly"]})
    assert monthly == [900, 900]
    assert said == [
        'A3 warning: "Billing" brought 1 rent to a month (--column "rent-period=" undoes that). '
        'To confirm it: --column "rent-period=Billing".'
    ]


NOT_FOLLOWED = (
    'A3 warning: it takes 1 rent as a month\'s, despite "Billing" '
    '(--column "rent-period=Billing" goes by it). To confirm it: --column "rent-period=".'
)


@pytest.mark.parametrize(
    ("rent", "other", "expected"),
    [("Rent", "Billing", [NOT_FOLLOWED]), ("Monthly Cost", "Billing", []), ("Rent", "Check", [])],
)
def test_a_billing_period_that_is_not_followed_is_told_unless_the_rent_names_its_own(
    rent, other, expected
):
    assert rents({rent: [900, 950], other: ["Monthly", "Quarterly"]}) == ([900, 950], expected)


@pytest.mark.parametrize(
    ("header", "cell", "rent"),
    [
        ("Own/Lease", "O", 0),
        ("Own/Lease", "L", None),
        ("Town", "O", None),
        ("Lease Class", "O", None),
        ("Remarks", "Company owned", 0),
        ("Owned", "Y", 0),
        ("Leased", "N", 0),
        ("Leased", "Y", None),
    ],
)
def test_a_blank_rent_is_zero_where_a_column_says_that_the_car_is_owned(header, cell, rent):
    table = typed(COST_PER_CAR, {header: [cell, cell], "Rent": [900, ""]})
    assert figures(with_owned_cars_free(table, np.array([900, np.nan]))) == [900, rent]


def test_owned_cars_have_no_rent_of_zero_in_a_table_with_no_rents():
    table = typed(COST_PER_CAR, {"Owned": "Y", "Rent": ""})
    assert figures(with_owned_cars_free(table, np.array([np.nan]))) == [None]


def test_the_note_on_owned_cars_points_at_the_first_of_them():
    table = typed(COST_PER_CAR, {"Rent": [900, ""], "Owned": ["N", "Y"]})
    with_owned_cars_free(table, np.array([900, np.nan]))
    assert told(table) == ["A3 note: 1 owned car with no rent, from this one, cost 0."]


def test_a_rent_of_zero_is_not_told_as_converted():
    assert rents({"Annual Rent": [0, "900 per month"]}) == ([0, 900], [])


@pytest.mark.parametrize(
    ("given", "billed", "monthly"),
    [
        ([900, 900, 9000, 2700], ["Monthly"] * 3 + ["Quarterly"], [900, 900, 9000, 900]),
        ([2700, 2700, 90_000], "Quarterly", [900, 900, 30_000]),
        ([0, 0, 900, 2700], ["Monthly"] * 3 + ["Quarterly"], [0, 0, 900, 900]),
    ],
)
def test_odd_rents_do_not_sway_the_guess_at_a_period(given, billed, monthly):
    assert rents({"Rent": given, "Billing": billed})[0] == monthly


@pytest.mark.parametrize(("header", "monthly"), [("Billing", 900), ("Check", 2700)])
def test_with_no_monthly_rent_to_go_by_only_a_billing_column_is_followed(header, monthly):
    assert rents({"Rent": 2700, header: "Quarterly"})[0] == [monthly]


def test_a_column_of_periods_that_the_user_turned_off_is_not_followed():
    options = ReadOptions(column={"monthly-cost": "Rent", "rent-period": ""})
    table = typed(COST_PER_CAR, {"Rent": 2700, "Billing": "Quarterly"}, options)
    assert figures(read_money(table, "monthly_cost").amount) == [2700]


def test_a_column_that_the_user_chose_gives_the_period_whatever_its_header():
    options = ReadOptions(column={"monthly-cost": "Rent", "rent-period": "Billing"})
    table = typed(COST_PER_CAR, {"Rent": 1200, "Billing": "Quarterly"}, options)
    assert figures(read_money(table, "monthly_cost").amount) == [400]
