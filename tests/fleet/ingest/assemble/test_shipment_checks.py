"""Loads that do not suit their car of 100,000 L, and exports that may have been cut short."""

import pytest

from fleet.ingest.assemble import shipment_checks
from tests.fleet.ingest.sentences import DETAIL, HEADER, assert_said, findings, loads


def on_volumes(folder, volumes, unit="L", capacity="100000 L", **options):
    rows = [loads(10 * number, litres=volume)[0] for number, volume in enumerate(volumes)]
    tables = {
        "Detail": [HEADER.replace("(L)", f"({unit})"), *rows],
        "Cost Per Car": ["Car,Capacity", f"ABCX 1,{capacity}"],
    }
    return findings(folder, tables, **options)


@pytest.mark.parametrize(
    ("volumes", "said"),
    [
        ([150_000, 160_000, 160_000], ["warning D2: A typical load is 1.6 times what its car"]),
        ([150_000, 150_000, 160_000, 160_000], []),
    ],
)
def test_the_unit_is_doubted_if_most_loads_are_over_one_and_a_half_cars(tmp_path, volumes, said):
    assert_said(on_volumes(tmp_path, volumes), "Loads too large", *said)


@pytest.mark.parametrize(
    ("usual", "said"),
    [(54_000, ["warning D3: A typical load fills only 54% of its car."]), (55_000, [])],
)
def test_the_unit_is_doubted_if_the_typical_car_is_under_55_percent_full(tmp_path, usual, said):
    assert_said(on_volumes(tmp_path, [usual, 40_000, usual]), "Doubtful unit", *said)


@pytest.mark.parametrize(
    ("barrels", "said"),
    [
        # A tenth of the loads must be overfull now.
        ([600] * 9 + [700], ["warning D2: ... 10% of loads overfill ... beer (70%) or --barrel"]),
        ([600] * 10 + [700], []),
        # The other barrel must leave the typical car 70% full.
        ([580] * 9 + [700], []),
        # One load in 50 may stay overfull.
        (
            [700] * 49 + [900],
            ["warning D2: ... 111% full. They would fit with --barrel beer (82%)"],
        ),
        ([700] * 48 + [900], []),
    ],
)
def test_a_smaller_barrel_is_suggested_if_it_cures_overfull_cars(tmp_path, barrels, said):
    """The car holds 629 barrels of oil, or 852 of beer."""
    assert_said(on_volumes(tmp_path, barrels, "bbl"), "Doubtful unit", *said)


def test_light_loads_draw_one_warning_if_a_larger_barrel_explains_them(tmp_path):
    found = on_volumes(tmp_path, [450, 450], "bbl", barrel="beer")
    said = "warning D2: ... cars run light: a typical car is 53% full. ... --barrel whisky (90%)."
    assert_said(found, "Doubtful unit", said)


def test_no_other_barrel_fits_better_if_the_capacity_is_in_barrels_too(tmp_path):
    assert_said(on_volumes(tmp_path, [420, 420], "bbl", capacity="700 bbl"), "Doubtful unit")


def test_a_tools_row_limit_may_include_the_title_and_the_header(tmp_path, monkeypatch):
    """The real limits start at 30,000 rows, which are slow to read."""
    monkeypatch.setitem(shipment_checks._TOOL_BY_ROW_LIMIT, 6, "a small tool")
    found = findings(tmp_path, {"Detail": ["Rail shipments", *DETAIL]})
    said = "warning None: It has 4 rows, which is where a small tool stops."
    assert_said(found, "Export cut short", said)
