"""Numbers as people type them, and the decimal mark that each file is read with."""

from datetime import date, datetime

import pytest

from fleet.ingest.schema import COST_PER_CAR, DETAIL, FORECAST
from fleet.ingest.values.numbers import read_numbers, settle_decimal_marks
from tests.fleet.ingest.values.one_sheet import alerts, figures, told, typed


def numbers_in(table, key, signed=False):
    return figures(read_numbers(table, key, signed).numbers)


@pytest.mark.parametrize(
    ("spec", "key", "number"),
    [(DETAIL, "volume", None), (DETAIL, "cycle_time", 20), (FORECAST, "volume", 20)],
)
def test_any_figure_but_a_loaded_volume_may_be_an_estimate(spec, key, number):
    assert numbers_in(typed(spec, {spec[key].name: "about 20"}), key) == [number]


def test_a_negative_figure_is_an_error_unless_a_sign_is_expected():
    unsigned, signed = (typed(DETAIL, {"Volume": [5, -5]}) for _ in range(2))
    assert numbers_in(unsigned, "volume") == [5, None]
    assert told(unsigned) == ['A3 error: Volume "-5" is negative. Correct it.']
    assert numbers_in(signed, "volume", signed=True) == [5, -5]
    assert told(signed) == []


@pytest.mark.parametrize(
    ("spec", "cell", "expected"),
    [
        (DETAIL, "full", ['A3 error: Volume "full" is not a number. Type the number.']),
        (DETAIL, "n/a", ['A3 error: Volume "n/a" is not a number. Type the number.']),
        (FORECAST, "n/a", []),
        (DETAIL, "", []),
        (DETAIL, "#REF!", []),
    ],
)
def test_text_is_no_number_but_a_placeholder_will_do_in_an_optional_column(spec, cell, expected):
    table = typed(spec, {"Volume": [5, cell]})
    assert numbers_in(table, "volume") == [5, None]
    assert told(table) == expected


@pytest.mark.parametrize(
    ("decimal", "good", "bad"), [("point", "2.5", "3,5"), ("comma", "2,5", "3.5")]
)
def test_a_figure_with_the_other_decimal_mark_is_told_the_files_own(decimal, good, bad):
    table = typed(DETAIL, {"Volume": [good, bad, 7]})
    table.decimal = decimal
    assert numbers_in(table, "volume") == [2.5, None, 7]
    assert told(table) == [
        f'A3 error: Volume "{bad}" does not fit the decimal {decimal} of this file. '
        "Retype it, or use --decimal."
    ]


def test_a_span_is_read_with_the_files_decimal_mark():
    table = typed(DETAIL, {"Cycle Time": "6,5-8,5"})
    table.decimal = "comma"
    assert numbers_in(table, "cycle_time") == [8.5]


def test_thousands_in_a_header_scale_no_row_that_has_its_own_unit_or_counts_loads():
    columns = {"Volume (000)": [25, "25 gal", "2 million gal", 25], "Unit": ["L", "", "", "loads"]}
    assert numbers_in(typed(FORECAST, columns), "volume") == [25_000, 25, 2_000_000, 25]


def test_thousands_in_the_unit_column_scale_the_volume_and_not_the_rent():
    table = typed(COST_PER_CAR, {"Capacity": 30, "Unit": "000 gal", "Rent": 900})
    assert numbers_in(table, "capacity") == [30_000]
    assert numbers_in(table, "monthly_cost") == [900]


@pytest.mark.parametrize(
    ("header", "key", "expected"),
    [
        ("Capacity gal (blended)", "capacity", ["a unit looks wrong"]),
        ("Rent USD (blended)", "monthly_cost", []),
    ],
)
def test_an_odd_word_in_a_header_casts_doubt_on_a_unit_but_not_on_a_currency(header, key, expected):
    table = typed(COST_PER_CAR, {header: 900})
    assert numbers_in(table, key) == [900]
    assert alerts(table) == expected


@pytest.mark.parametrize(
    ("header", "expected"),
    [("Cycle Time", []), ("Cycle Time (days)", []), ("Cycle Time (hours)", ["a unit looks wrong"])],
)
def test_days_that_excel_shows_as_dates_are_days_whatever_the_header_says(header, expected):
    table = typed(DETAIL, {header: [date(1900, 1, 20), datetime(1899, 12, 31, 12)]})
    assert numbers_in(table, "cycle_time") == [20, 0.5]
    assert alerts(table) == expected


def file_with(volume, name, separator):
    return typed(DETAIL, {"Volume": volume}, separator=separator, file=name)


@pytest.mark.parametrize(
    ("own", "others_separator", "decimal"),
    [("2,5", "\t", "comma"), (25, "\t", "comma"), ("2.5", "\t", "point"), (25, ";", "point")],
)
def test_a_file_with_no_decimals_follows_the_files_with_its_separator(
    own, others_separator, decimal
):
    table = file_with(own, "one.txt", "\t")
    other = file_with(["3,5", "4,5"], "other.txt", others_separator)
    settle_decimal_marks([table, other], None)
    assert (table.decimal, other.decimal) == (decimal, "comma")


@pytest.mark.parametrize(
    ("separator", "read_as", "other"), [(",", 25.4, "comma"), (";", 25400, "point")]
)
def test_a_figure_that_fits_both_marks_goes_by_the_separator_with_a_note(separator, read_as, other):
    table = file_with([7, "25.400"], "one.csv", separator)
    settle_decimal_marks([table], None)
    assert told(table) == [
        f'A3 note: "25.400" was read as {read_as}. If that is wrong, add --decimal {other}.'
    ]
