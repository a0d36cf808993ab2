"""When two spellings are one name."""

import pytest

from fleet.ingest.names import company_key, is_total, place_key, plain, product_keys, tidy


def test_tidy_text_has_no_invisible_characters_and_one_form_of_each_accent():
    assert tidy(" Le\u0301vis\u200b  Est ") == "L\u00e9vis Est"


def test_plain_text_has_no_accents_or_capitals():
    assert plain("Lévis") == plain("LEVIS") == "levis"


def test_a_places_key_ignores_full_stops_unless_it_has_nothing_else():
    assert place_key("St. Jérôme") == place_key("ST JEROME") == "st jerome"
    assert place_key("...") == "..."


def test_a_companys_key_ignores_its_legal_form_unless_it_has_nothing_else():
    assert company_key("The Lake Railcar Corp.") == company_key("LAKE RAILCAR") == "lakerailcar"
    assert company_key("The Company") == "The Company"


@pytest.mark.parametrize(
    ("cell", "expected"),
    [("ALTON Total", True), ("Total 2024", True), ("ABCX 12", False), (12.0, False)],
)
def test_only_text_with_a_word_for_a_sum_is_a_total(cell, expected):
    assert is_total(cell) == expected


def test_any_run_of_up_to_four_parts_may_be_one_product():
    keys = product_keys("a, b, c, d, e")
    assert {"a", "b,c", "a,b,c,d", "b,c,d,e"} <= keys
    assert "a,b,c,d,e" not in keys


@pytest.mark.parametrize("names", ["oil;", "oil | "])
def test_a_list_that_ends_in_a_separator_names_no_blank_product(names):
    assert product_keys(names) == {"oil"}
