"""The spellings of currencies."""

import pytest

from fleet.ingest.currencies import currency_in


@pytest.mark.parametrize(
    ("text", "currency"),
    [
        ("Rent in EURs", "EUR"),
        ("Rent in United States dollars", "USD"),
        ("Rent in US dollars, not Canadian dollars", "USD"),
        ("Rent", ""),
    ],
)
def test_the_longest_and_then_the_first_name_gives_the_currency(text, currency):
    assert currency_in(text) == currency
