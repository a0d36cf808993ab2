"""The parts of a number that is written as text."""

import pytest

from fleet.ingest.numerals import split_number


@pytest.mark.parametrize(
    ("text", "parts"), [(".5", (1, ".5", "")), ("..5", None), ("$ -", (1, "0", ""))]
)
def test_a_number_is_split_into_its_sign_its_digits_and_its_unit(text, parts):
    assert split_number(text) == parts
