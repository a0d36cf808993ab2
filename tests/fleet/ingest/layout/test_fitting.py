"""Which values could be a field's, where its header leaves doubt."""

import pytest

from fleet.ingest.layout.fitting import (
    are_dates,
    are_of_kind,
    are_plausible,
    figure_in,
    real_values,
)
from fleet.ingest.schema import COST_PER_CAR, FORECAST


@pytest.mark.parametrize("text", ["2027-01-31", "2027/1/31 08:00"])
def test_a_date_saved_as_text_is_no_rent(text):
    assert not are_plausible(COST_PER_CAR["monthly_cost"], [text])


@pytest.mark.parametrize("text", ["2027", "1.250,00", "900-950", "950 USD"])
def test_an_amount_saved_as_text_may_be_a_rent(text):
    assert are_plausible(COST_PER_CAR["monthly_cost"], [text])


def test_blanks_errors_and_placeholders_are_no_real_values():
    assert real_values(["", "#N/A", "n/a", " - ", 0, " Tank "]) == [0, "Tank"]


@pytest.mark.parametrize(("owned", "fits"), [(2, True), (3, False)])
def test_one_date_in_three_values_is_enough(owned, fits):
    values = ["2027-01-31", *["Owned"] * owned]
    assert (are_of_kind(COST_PER_CAR["lease_end"], values), are_dates(values)) == (fits, fits)


def test_an_empty_column_is_not_taken_for_dates():
    assert not are_dates([])


@pytest.mark.parametrize(("values", "is_rent"), [([0.0, 0.0, 900.0], True), ([0.5, 0.6], False)])
def test_a_rent_of_nothing_is_passed_over_but_a_rate_of_cents_is_no_rent(values, is_rent):
    assert are_plausible(COST_PER_CAR["monthly_cost"], values) == is_rent


@pytest.mark.parametrize(
    ("text", "figure"), [("10-12", 12), ("0.5", 0.5), ("0,5", 0.5), ("1,250", 1250)]
)
def test_a_figure_is_read_with_a_point_if_it_can_be_and_a_range_gives_its_end(text, figure):
    assert figure_in(COST_PER_CAR["monthly_cost"], text) == (figure, "")


@pytest.mark.parametrize(
    ("field", "value", "fits"),
    [
        (FORECAST["unit"], "gal", True),
        (FORECAST["unit"], "loads", True),
        (FORECAST["unit"], "North", False),
        (FORECAST["volume"], 0.0, True),
        (FORECAST["volume"], -1.0, False),
        (FORECAST["volume"], "900 gal", True),
        (FORECAST["volume"], "900 Main Street", False),
        (COST_PER_CAR["monthly_cost"], "900 plus tax", True),
    ],
)
def test_a_value_fits_if_it_is_not_negative_and_its_unit_suits_the_field(field, value, fits):
    assert are_of_kind(field, [value]) == fits
