"""A figure in text keeps its value with either decimal mark, or the user is asked which."""

import pytest

import fleet
from tests.fleet.ingest.layout.test_forms import in_decimal_commas
from tests.fleet.support import (
    COST,
    DETAIL,
    Tables,
    assert_reads_as_small,
    errors,
    small,
)


@pytest.mark.parametrize("separator", [";", "\t", ","])
def test_decimal_commas_are_read_with_any_separator(tmp_path, separator):
    assert_reads_as_small(in_decimal_commas(small()).csv(tmp_path, delimiter=separator))


def test_decimal_commas_are_read_from_text_in_a_workbook(tmp_path):
    assert_reads_as_small(in_decimal_commas(small()).xlsx(tmp_path))


def lone_figure(text):
    rows = [["Car", "Lane", "Litres"], ["X 1", "A - B", text]]
    return Tables({DETAIL: rows})


@pytest.mark.parametrize(
    ("text", "separator", "decimal", "litres"),
    [
        ("25,400", ",", None, 25_400),
        ("25,400", "\t", None, 25_400),
        ("25.400", ";", None, 25_400),
        ("25,400", ";", None, 25),
        ("25,400", ";", "point", 25_400),
        ("25.400", "\t", "comma", 25_400),
        ("25.400,5", ",", None, 25_401),
        ("2.54E4", ",", None, 25_400),
    ],
)
def test_the_separator_or_the_option_gives_the_decimal_mark(
    tmp_path, text, separator, decimal, litres
):
    source = lone_figure(text).csv(tmp_path, delimiter=separator)
    assert fleet.load(source, days=9, cycle_days=3, decimal=decimal).lanes[0].litres == litres


def test_undecided_decimal_mark_asks(tmp_path):
    (error,) = errors(lone_figure("25.400").xlsx(tmp_path), days=9, cycle_days=3)
    assert (error.cell, "--decimal comma" in error.message) == ("C2", True)


def test_money_as_text_keeps_its_value(tmp_path):
    source = small().put(COST, "Monthly Cost", "$1,250.00").xlsx(tmp_path)
    assert {car.monthly_cost for car in fleet.load(source).cars} == {1250}
