"""The parts of a number that is written as text."""

import math

import pytest

from fleet.ingest.numerals import (
    is_placeholder,
    parse_figure,
    parse_number,
    split_number,
    without_hedges,
)


@pytest.mark.parametrize(
    ("text", "parts"), [(".5", (1, ".5", "")), ("..5", None), ("$ -", (1, "0", ""))]
)
def test_a_number_is_split_into_its_sign_its_digits_and_its_unit(text, parts):
    assert split_number(text) == parts


@pytest.mark.parametrize(
    ("text", "decimal"),
    [("1,5", "point"), ("1.5", "comma"), ("1.2.3", "point"), ("ABC 12", "point")],
)
def test_misplaced_marks_or_letters_that_are_no_currency_make_no_number(text, decimal):
    assert math.isnan(parse_number(text, decimal))


def test_a_duration_may_be_in_capitals():
    assert parse_figure("P1DT12H", "point") == (1.5, "days")


def test_a_placeholder_may_be_in_capitals():
    assert is_placeholder("N/A")


@pytest.mark.parametrize(("kind", "text"), [("months", "0"), ("money", "Immediate")])
def test_a_word_means_zero_only_for_its_own_kind_of_figure(kind, text):
    assert without_hedges("Immediate", kind) == text
