"""The spellings of units, and their factors."""

import pytest

from fleet.ingest.units import factor_of, find_unit, names_a_unit, split_scale

POUND, US_GALLON, IMPERIAL_GALLON = 0.45359237, 3.785411784, 4.54609


@pytest.mark.parametrize(
    ("text", "kind", "factor"),
    [
        ("lbs", "weight", POUND),
        ("000 lb", "weight", POUND),  # the multiplier is left to the caller
        ("000 days", "days", None),
        ("kg/m3", "density", 0.001),
        ("lb/US gal", "density", POUND / US_GALLON),
        ("lb/gal", "density", POUND / IMPERIAL_GALLON),
        ("L/gal", "density", None),
    ],
)
def test_a_unit_has_its_factor_where_a_bare_gallon_is_imperial(text, kind, factor):
    assert factor_of(text, kind, IMPERIAL_GALLON) == pytest.approx(factor)


def test_a_second_multiplier_is_not_dropped_unseen():
    assert split_scale("thousand gal") == (1000, "gal")
    assert split_scale("thousand million gal") == (1000, "million gal")
    assert not names_a_unit("thousand million gal", "volume")


@pytest.mark.parametrize(
    ("text", "expected"), [("Per Month", True), ("CAD", True), ("000s", True), ("gal", False)]
)
def test_money_is_in_a_currency_per_month_or_in_thousands(text, expected):
    assert names_a_unit(text, "money") == expected


@pytest.mark.parametrize(("text", "expected"), [("railcars", True), ("gal", False), ("", False)])
def test_a_count_is_in_carloads(text, expected):
    assert names_a_unit(text, "count") == expected


def test_a_net_ton_is_a_short_ton_though_net_is_elsewhere_a_remark():
    assert find_unit("net tons").name == "short ton"
