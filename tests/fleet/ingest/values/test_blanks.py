"""Which placeholders and failed look-ups become blanks, and what the user is told."""

import pytest

from fleet.ingest.schema import COST_PER_CAR, DETAIL, FORECAST
from fleet.ingest.values.blanks import blank_placeholders
from tests.fleet.ingest.values.one_sheet import alerts, told, typed


def blanked(spec, columns):
    table = typed(spec, columns)
    blank_placeholders(table)
    return table


def test_placeholders_among_real_names_are_blanked_but_sodium_is_not():
    table = blanked(DETAIL, {"Product": ["Ethanol", "n/a", "-", "Na"]})
    assert table["product"].map(str).tolist() == ["Ethanol", "", "", "Na"]


@pytest.mark.parametrize(
    ("spec", "key", "cell"),
    [
        (DETAIL, "origin", "n/a"),
        (DETAIL, "unit", "n/a"),
        (DETAIL, "ship_date", "#N/A"),
        (FORECAST, "volume", "n/a"),
        (FORECAST, "volume", "#N/A"),
    ],
)
def test_a_cell_stays_where_a_blank_would_mean_something_else(spec, key, cell):
    table = blanked(spec, {spec[key].name: cell})
    assert str(table[key][0]) == cell


@pytest.mark.parametrize(
    ("key", "left"),
    [("product", "#REF!"), ("cycle_time", "#REF!"), ("origin_state", "#REF!"), ("return_date", "")],
)
def test_a_broken_formula_is_forgiven_only_in_a_lenient_column_of_an_export(key, left):
    table = blanked(DETAIL, {DETAIL[key].name: "#REF!"})
    assert str(table[key][0]) == left


def test_failed_lookups_are_counted_from_the_first_except_in_freight():
    cells = [20, "#N/A", "#N/A"]
    table = blanked(DETAIL, {"Cycle Time": cells, "Freight": cells})
    assert told(table) == [
        'A3 warning: "Cycle Time" is #N/A on 2 rows, read as blank. '
        "Mend the look-up, or type the values."
    ]


@pytest.mark.parametrize(
    ("spec", "header", "rows", "expected"),
    [
        (DETAIL, "Product", 10, []),
        (DETAIL, "Product", 9, ['"Product" is #N/A on 1 row, read as blank']),
        (COST_PER_CAR, "Lessor", 20, ['"Lessor" is #N/A on 1 row, read as blank']),
    ],
)
def test_failed_lookups_are_beside_the_answer_unless_on_a_tenth_of_the_shipments_or_less(
    spec, header, rows, expected
):
    table = blanked(spec, {header: ["#N/A"] + ["Acme"] * (rows - 1)})
    assert alerts(table) == expected
