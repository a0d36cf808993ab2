"""The rules by which one header or one cell is read: names, units, numbers, dates and codes."""

import math
from datetime import date

import pytest

from fleet.ingest.currencies import currency_code, currency_in, is_like_dollars
from fleet.ingest.date_forms import readings
from fleet.ingest.event_codes import is_estimate, load_status_in
from fleet.ingest.lane_names import split_lane
from fleet.ingest.month_names import Period, full_year, parse_periods, years_became_days
from fleet.ingest.names import car_key, is_total, labels_a_sum, nearest, product_keys
from fleet.ingest.numerals import parse_figure, span_ends
from fleet.ingest.states import split_state
from fleet.ingest.units import GALLONS, factor_of, split_scale
from fleet.ingest.vocabulary import BY_WORDS, fields_named


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Gimlli", "GIMLI"),
        ("Port", "Portland"),
        ("Po", None),
        ("Relay Junction", "Relay Yard East"),
        ("Plant 2", None),
    ],
)
def test_the_nearest_name_is_misspelt_or_cut_short_but_never_renumbered(name, expected):
    assert nearest(name, ["GIMLI", "Portland", "Relay Yard East", "Plant 1"]) == expected


def test_only_semicolons_settle_where_a_product_ends():
    assert product_keys("Oil, Corn; Meal") == {"oil,corn", "meal"}
    assert product_keys("Oil, Corn") == {"oil", "corn", "oil,corn"}


def test_a_car_is_the_same_whatever_its_separators_and_zeros():
    assert {car_key(text) for text in ("ABCX 012", "abcx-12", "ABCX12.0")} == {"abcx12"}


def test_a_total_is_told_from_a_name_that_starts_with_the_word():
    assert is_total("ALTON Total")
    assert not is_total("ALTON Total 2")
    assert labels_a_sum("Total ALTON", {"alton"})
    assert not labels_a_sum("Total Petroleum", {"alton"})


def test_a_dash_before_a_state_does_not_split_a_lane():
    assert split_lane("A - KS - B - TX") == ("A - KS", "B - TX")
    assert split_lane("A - ZZ - B") == ("A", "ZZ - B")
    assert split_state("Portland, Maine") == ("Portland", "ME")
    assert split_state("Portland, East") == ("Portland, East", "")


def test_only_a_currency_known_to_be_worth_about_a_dollar_is_like_dollars():
    assert all(map(is_like_dollars, ["", "$", "C$", "EUR", "NZD"]))
    assert not any(map(is_like_dollars, ["KRW", "KZT", "JPY", "¥", "MXN"]))
    assert currency_in("Rent (KRW)") == "KRW"


def test_a_code_says_whether_a_sign_is_yen_or_yuan():
    codes = [currency_code(text) for text in ("¥ (JPY)", "CNY - ¥", "¥ (USD)")]
    assert codes == ["JPY", "CNY", None]


def test_the_parts_of_a_currency_must_agree():
    assert currency_code("Dollar (CAD)") == "CAD"
    assert currency_code("USD - Euro") is None
    assert currency_in("Rent in Canadian dollars") == "CAD"


def test_a_multiplier_is_split_from_its_unit():
    assert split_scale("000 gal") == (1000, "gal")
    assert split_scale("millions") == (1_000_000, "")


def test_only_a_bare_gallon_in_a_density_follows_the_option():
    assert factor_of("lb/gal", "density", GALLONS["imperial"]) == pytest.approx(0.09978, abs=1e-5)
    assert factor_of("lb/USG", "density", GALLONS["imperial"]) == pytest.approx(0.11983, abs=1e-5)


def test_a_sure_header_outranks_a_doubtful_one_and_that_a_match_by_words():
    headers = ("Volume (gal)", "Qty gal", "Volume (crates)", "Net Vol")
    matches = [fields_named(header, "Detail")[0] for header in headers]
    assert [match.key for match in matches] == ["volume"] * 4
    assert [match.unit for match in matches] == ["gal", "gal", "crates", ""]
    assert matches[0].rank < matches[1].rank < matches[2].rank < BY_WORDS <= matches[3].rank


def test_words_that_are_run_together_still_name_a_field():
    assert fields_named("leaseexpdate", "Cost Per Car")[0].key == "lease_end"


@pytest.mark.parametrize(
    ("text", "figure"),
    [("($1,234.50)", (-1234.5, "")), ("12 gal", (12, "gal")), ("1d 12h", (1.5, "days"))],
)
def test_a_figure_keeps_its_sign_and_its_unit(text, figure):
    assert parse_figure(text, "point") == figure


def test_only_a_rising_pair_is_a_span():
    assert span_ends("6-8 weeks", "point") == ("6 weeks", "8 weeks")
    assert span_ends("8-6 weeks", "point") is None


@pytest.mark.parametrize(
    ("text", "by_order"),
    [
        ("03/04/25", ["2025-04-03", "2025-03-04", "2003-04-25", None]),
        ("3/4/25", ["2025-04-03", "2025-03-04", None, None]),
        ("03042025", ["2025-04-03", "2025-03-04", None, "3042-01-25"]),
        ("07-Dec-24", ["2024-12-07", "2024-12-07", "2007-12-24", None]),
        ("124342", [None, None, None, "2024-12-07"]),
        ("Dec 7 24", ["2024-12-07"] * 4),
        ("1241207", ["2024-12-07"] * 4),
        ("124/12/07", ["2024-12-07"] * 4),
        ("2024-342", ["2024-12-07"] * 4),
    ],
)
def test_a_date_is_read_in_every_order_that_it_allows(text, by_order):
    days = readings(text, day_zero=0, packed=True)
    assert [None if math.isnan(day) else str(date.fromordinal(day)) for day in days] == by_order


def test_two_digit_years_run_from_1970_to_2069():
    assert [full_year(digits) for digits in ("69", "70", "2070")] == [2069, 1970, 2070]


@pytest.mark.parametrize(
    ("text", "first_month", "months"),
    [("Q2 2027", 3, 3), ("H2 27", 6, 6), ("Feb to Mar 2027", 1, 2), ("2027", 0, 12)],
)
def test_a_period_has_its_start_and_its_length(text, first_month, months):
    assert parse_periods([text]) == [Period(12 * 2027 + first_month, months)]


def test_days_that_could_be_years_are_doubted_unless_they_end_their_months():
    assert years_became_days([date(2026, 1, 27), date(2026, 2, 27)])
    assert not years_became_days([date(2026, 1, 31), date(2026, 2, 28)])
    assert not years_became_days([date(2026, 1, 25), date(2026, 2, 25)])
    assert not years_became_days([date(2026, 12, 27), date(2027, 1, 27)])


def test_a_car_placed_for_loading_is_empty():
    events = ("Placed for loading", "Placed for unloading", "Placed")
    assert [load_status_in(words) for words in events] == [0, 1, -1]


def test_yes_marks_an_estimate_only_under_a_header_that_asks_so():
    assert is_estimate("Estimated", "Y")
    assert is_estimate("Actual", "N")
    assert not is_estimate("Actual", "Y")
