"""Volumes as whole litres, and the record of what each unit was taken to mean."""

import pytest

from fleet.ingest.options import ReadOptions
from fleet.ingest.schema import DETAIL, FORECAST
from fleet.ingest.values.measures import read_measure
from fleet.ingest.values.numbers import read_numbers
from fleet.ingest.values.volumes import to_litres
from tests.fleet.ingest.values.one_sheet import figures, told, typed
from tests.fleet.ingest.values.one_table import NO_OPTIONS


def litres_in(columns, options=NO_OPTIONS, spec=DETAIL):
    """Return each row's litres, and the table."""
    table = typed(spec, columns)
    density, strength = (read_measure(table, key, options) for key in ("density", "strength"))
    volumes = to_litres(table, "volume", read_numbers(table, "volume"), options, density, strength)
    return figures(volumes.litres), table


def test_each_row_is_converted_and_counted_in_its_own_unit():
    litres, table = litres_in({"Volume": ["90 m3", "900 L", "80 m3"]})
    assert litres == [90_000, 900, 80_000]
    assert table.log.volume_units == {("L", 1): 1, ("m3", 1000): 2}


@pytest.mark.parametrize(
    ("unit", "gallon", "meaning"),
    [
        ("L", None, "L"),
        ("m3", None, "m3 = 1,000 L"),
        ("gal", None, "gal = US gallon (3.78541 L)"),
        ("gal", "imperial", "gal = imperial gallon (4.54609 L)"),
        ("tonne", None, "tonne = 1,000 kg, over the density"),
        ("LAA", None, "LAA = 1 L, over the strength"),
    ],
)
def test_the_meaning_of_each_unit_is_kept_for_the_reports(unit, gallon, meaning):
    columns = {"Volume": 9, "Unit": unit, "Density": 0.8, "Strength": 40}
    _, table = litres_in(columns, ReadOptions(gallon=gallon))
    assert list(table.log.units) == [meaning]


def test_a_billion_litres_are_too_much_for_a_load_but_not_for_a_forecast():
    columns = {"Litres": [1_000_000_000, 1_000_000_001]}
    litres, table = litres_in(columns)
    assert litres == [1_000_000_000, None]
    assert told(table) == ['A3 error: Volume "1000000001" is more than any car holds. Correct it.']
    assert litres_in(columns, spec=FORECAST)[0] == columns["Litres"]


@pytest.mark.parametrize(
    ("densities", "cells"), [([0.8, "", ""], ["B3", "B4"]), (["", "", ""], ["A2"])]
)
def test_a_missing_density_is_each_rows_error_only_if_other_rows_have_one(densities, cells):
    _, table = litres_in({"Volume (kg)": 72_000, "Density (kg/L)": densities})
    advice = (
        "Volume in kg needs a density to become litres. "
        "Give a Density, or add --density in kg/L, such as 0.8."
    )
    assert told(table) == [f"{cell} error: {advice}" for cell in cells]


def test_a_barrel_has_the_size_that_the_user_chose():
    """A beer barrel is 31 US gallons."""
    litres, table = litres_in({"Volume (bbl)": 100}, ReadOptions(barrel="beer"))
    assert litres == [11_735]
    assert list(table.log.units) == ["bbl = beer barrel of 31 US gal (117.348 L)"]


def test_an_assumed_gallon_is_noted_at_its_first_row_among_other_units():
    _, table = litres_in({"Volume": ["900 L", "900 gal"]})
    assert told(table) == [
        "A3 note: Taken to mean: gal = US gallon (3.78541 L). "
        "To change that, add --gallon imperial."
    ]


def test_a_weight_among_volumes_still_needs_a_density():
    _, table = litres_in({"Volume": ["900 L", "900 kg"]})
    (said,) = told(table)
    assert said.startswith("A3 error: Volume in kg needs a density to become litres.")


def test_a_row_with_a_unit_but_no_volume_is_not_counted():
    _, table = litres_in({"Volume": [90, ""], "Unit": "m3"})
    assert table.log.volume_units == {("m3", 1000): 1}
