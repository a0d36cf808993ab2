"""Which values could be a field's, where its header leaves doubt."""

import pytest

from fleet.ingest.layout.fitting import are_plausible
from fleet.ingest.schema import COST_PER_CAR


@pytest.mark.parametrize("text", ["2027-01-31", "2027/1/31 08:00"])
def test_a_date_saved_as_text_is_no_rent(text):
    assert not are_plausible(COST_PER_CAR["monthly_cost"], [text])


@pytest.mark.parametrize("text", ["2027", "1.250,00", "900-950", "950 USD"])
def test_an_amount_saved_as_text_may_be_a_rent(text):
    assert are_plausible(COST_PER_CAR["monthly_cost"], [text])
