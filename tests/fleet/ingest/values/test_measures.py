"""The unit that a time, weight, density or strength is read in, and which figures are refused."""

import pytest

from fleet.ingest.schema import COST_PER_CAR, DETAIL, FLEET_LIST, LEASE_OFFERS
from fleet.ingest.values.measures import read_measure
from tests.fleet.ingest.values.one_sheet import alerts, figures, told, typed
from tests.fleet.ingest.values.one_table import NO_OPTIONS


def measured(spec, key, cells, header=None):
    """Return the values that a column is read as, and its table."""
    table = typed(spec, {header or spec[key].name: cells})
    return figures(read_measure(table, key, NO_OPTIONS)), table


def test_zero_is_a_real_time_but_stands_for_no_density():
    days, _ = measured(DETAIL, "origin_dwell", [0, 1])
    density, table = measured(DETAIL, "density", [0, 1], "Density (kg/L)")
    assert days == [0, 1]
    assert density == [None, 1]
    assert told(table) == []


def test_a_figure_outside_what_is_possible_is_refused():
    tare, table = measured(COST_PER_CAR, "tare", [999, 1000, 1_000_000, 1_000_001], "Tare (kg)")
    fault = (
        "is not from 1 to 1,000 tonnes, so its unit may be wrong. "
        "Correct it, or put the unit in the header."
    )
    assert tare == [None, 1000, 1_000_000, None]
    assert told(table) == [f'A2 error: Tare "999" {fault}', f'A5 error: Tare "1000001" {fault}']


def test_a_cell_with_an_unknown_unit_is_told_the_known_ones():
    days, table = measured(FLEET_LIST, "average_cycle_time", ["2 weeks", "9 shifts", 20])
    assert days == [14, None, 20]
    assert told(table) == [
        'A3 error: Average Cycle Time "9 shifts" has a unit that is not known. '
        "Use calendar days, hours, minutes or weeks."
    ]


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("Lead Time", ["1 year", 1], ["a Lead Time has no unit, where others do"]),
        ("Lead Time", ["12 months", 1], []),
        ("Lead Time", ["1 year", 0], []),
        ("Lead Time (months)", ["1 year", 1], []),
    ],
)
def test_bare_months_beside_another_unit_are_doubted(header, cells, expected):
    months, table = measured(LEASE_OFFERS, "lead_time", cells, header)
    assert months == [12, cells[1]]
    assert alerts(table) == expected


@pytest.mark.parametrize(
    ("header", "figure", "share"),
    [
        ("Strength", 1, 1),
        ("Strength (%)", 0.4, 0.4),
        ("Strength", 1.5, 0.015),
        ("Strength", 100, 1),
        ("Strength", 101, 0.505),
        ("Strength (proof)", 1, 0.005),
    ],
)
def test_a_strength_is_a_share_up_to_1_a_percentage_up_to_100_and_then_proof(header, figure, share):
    assert measured(DETAIL, "strength", figure, header)[0] == [share]


@pytest.mark.parametrize(("figure", "unit"), [(3.5, "kg/L"), (99, "lb/gal"), (100, "kg/m3")])
def test_a_bare_density_takes_its_unit_from_its_size(figure, unit):
    _, table = measured(DETAIL, "density", figure)
    assert told(table)[0].startswith(f'A1 note: "Density" was read in {unit}.')


@pytest.mark.parametrize(
    ("spec", "key", "highest", "expected"),
    [
        (LEASE_OFFERS, "term", 11, ["Term may be in years, and was read in months"]),
        (LEASE_OFFERS, "term", 12, []),
        (LEASE_OFFERS, "term", 240, []),
        (LEASE_OFFERS, "term", 241, ["Term may be in days, and was read in months"]),
        (LEASE_OFFERS, "lead_time", 18, []),
        (LEASE_OFFERS, "lead_time", 19, ["Lead Time may be in days, and was read in months"]),
        (COST_PER_CAR, "notice_days", 12, ["Notice Days may be in months, and was read in days"]),
        (COST_PER_CAR, "notice_days", 13, []),
    ],
)
def test_a_bare_time_is_read_as_typed_but_doubted_if_its_highest_is_unusual(
    spec, key, highest, expected
):
    header = "Notice" if key == "notice_days" else None  # a header that names no unit
    values, table = measured(spec, key, [3, highest], header)
    assert values == [3, highest]
    assert alerts(table) == expected


@pytest.mark.parametrize(("cells", "shares"), [([1, 40], [0.01, 0.4]), ([80, 190], [0.4, 0.95])])
def test_the_highest_bare_strength_decides_the_unit_of_all(cells, shares):
    assert measured(DETAIL, "strength", cells)[0] == shares


def test_one_stray_density_does_not_change_the_unit_of_the_others():
    assert measured(DETAIL, "density", [0.8, 0.8, 800])[0] == [0.8, 0.8, None]


def test_a_bare_weight_is_in_pounds():
    assert measured(COST_PER_CAR, "tare", 100_000)[0] == [45_359.237]


def test_bare_months_are_doubted_at_the_first_even_if_some_are_zero():
    _, table = measured(LEASE_OFFERS, "lead_time", ["1 year", 2, 0])
    assert told(table) == [
        "A3 warning: This was read in months, though other rows have another unit. Type its own."
    ]
