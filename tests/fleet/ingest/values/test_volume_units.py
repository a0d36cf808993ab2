"""Where each volume's unit comes from, and what the user is told if that is in doubt."""

import numpy as np
import pytest

from fleet.ingest.options import ReadOptions
from fleet.ingest.schema import DETAIL
from fleet.ingest.units import UNITS
from fleet.ingest.values.numbers import read_numbers
from fleet.ingest.values.volume_units import find_units
from tests.fleet.ingest.values.one_sheet import told, typed


def units_in(columns, option=None):
    """Return the name of each row's unit, and what the user is told."""
    table = typed(DETAIL, columns)
    numbers, suffixes = read_numbers(table, "volume")
    units = find_units(table, "volume", suffixes, ~np.isnan(numbers), ReadOptions(unit=option))
    return [UNITS[unit].name if unit >= 0 else None for unit in units], told(table)


def test_a_unit_comes_from_the_cell_then_the_column_then_the_header_then_the_option():
    columns = {"Volume (L)": ["9 bbl", 9, 9], "Unit": ["m3", "m3", ""]}
    assert units_in(columns, option="gal")[0] == ["bbl", "m3", "L"]


@pytest.mark.parametrize(("in_header", "on_row"), [("L", "m3"), ("m3", "L")])
def test_a_row_that_contradicts_the_header_wins_with_a_warning(in_header, on_row):
    _, said = units_in({f"Volume ({in_header})": 9, "Unit": [in_header, "", on_row]})
    assert said == [
        f"A4 warning: The header says {in_header} but the row says {on_row}, and the row's unit "
        'was used (1 row). To go by the header, add --column "unit=".'
    ]


def test_an_unknown_unit_in_a_cell_is_an_error():
    _, (said,) = units_in({"Volume": ["9 L", "9 drums"]})
    assert said.startswith('A3 error: Volume "9 drums" has a unit that is not known. Use one of L,')


@pytest.mark.parametrize(
    ("cells", "hinted"), [(["East", "West"], True), (["L", "West"], False), (["oz", "oz"], False)]
)
def test_turning_the_unit_column_off_is_advised_only_if_nothing_in_it_is_like_a_unit(cells, hinted):
    _, said = units_in({"Volume": 9, "Unit": cells})
    assert said[-1].startswith(f'B3 error: The unit "{cells[1]}" is not known.')
    assert said[-1].endswith('If this column holds no units, add --column "unit=".') == hinted


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        ("Volume (oz)", []),
        ("Volume (M)", ['A1 error: "Volume (M)" seems to be scaled. Give the figures in full.']),
    ],
)
def test_where_every_row_has_a_unit_an_unknown_header_matters_only_as_a_scale(header, expected):
    assert units_in({header: 9, "Unit": "L"}, option="gal") == (["L"], expected)


def test_a_weight_that_is_read_as_a_volume_is_told_the_first_such_unit():
    _, said = units_in({"Net Weight": ["9 kg", "9 L", "9 m3"]})
    assert said == [
        'A1 warning: "Net Weight" sounds like a weight, but was read in L. '
        "If that is wrong, put the unit in the header."
    ]
    assert units_in({"Net Weight": ["9 kg", ""]}) == (["kg", None], [])


def test_the_option_is_doubted_if_it_stands_in_for_an_unknown_header_on_any_row():
    units, said = units_in({"Volume (oz)": ["9 L", 9, ""]}, option="gal")
    assert units == ["L", "gal", None]
    assert said == [
        'A1 warning: "oz" in the header is no unit that is known, so the figures were read in '
        "gal, from --unit. If that is right, put it in the header."
    ]


@pytest.mark.parametrize("header", ["Volume (oz)", "Volume (M)"])
def test_an_unknown_header_unit_with_nothing_to_stand_in_is_one_error(header):
    _, (said,) = units_in({header: 9})
    assert said.startswith(f'A1 error: "{header}" has a unit that is not known.')
