"""The advice that the user gets on a unit or a figure suits what the column holds."""

import pytest

from tests.fleet.ingest.sentences import HEADER, assert_said, findings, loads

ADD_UNIT = "Add --unit lb (or kg, tonne, short ton)"


@pytest.mark.parametrize(
    ("header", "options", "topic", "said"),
    [
        (
            "Volume",
            {},
            "No unit",
            ['error D1: "Volume" has no unit. Add --unit L (or gal, bbl and'],
        ),
        ("Volume (firkins)", {}, "No unit", ["error D1: ... not known. If it is exactly one of L"]),
        ("Net Weight", {}, "No unit", [f"error D1: ... {ADD_UNIT} and --density with the product"]),
        ("Net Weight", {"density": 0.8}, "No unit", [f"error D1: ... {ADD_UNIT}. []"]),
        (
            "Volume (firkins)",
            {"unit": "L"},
            "Doubtful unit",
            ['warning D1: "firkins" in the header is no unit that is known, ... read in L, from'],
        ),
        ("Volume", {"unit": "L"}, "Doubtful unit", []),
        (
            "Net Weight",
            {"unit": "L"},
            "Doubtful unit",
            ["warning D1: ... sounds like a weight, but"],
        ),
        ("Net Weight", {"unit": "kg", "density": 1}, "Doubtful unit", []),
        (
            "Volume (kg)",
            {},
            "No density",
            ["error D2: ... Give a Density, or add --density in kg/L"],
        ),
        (
            "Volume (proof gal)",
            {},
            "No strength",
            ["error D2: ... Give a Strength in Detail, in %"],
        ),
        (
            "Volume (gal)",
            {},
            "Assumed unit",
            ["note D2: Taken to mean: gal ... --gallon imperial."],
        ),
        ("Volume (gal)", {"gallon": "us"}, "Assumed unit", []),
        ("Volume (bbl)", {}, "Assumed unit", ["note D2: ... 42 US gal ... --barrel beer, liquid"]),
        ("Volume (bbl)", {"barrel": "oil"}, "Assumed unit", []),
    ],
)
def test_the_advice_on_a_volumes_unit_suits_its_header(tmp_path, header, options, topic, said):
    figure = 600 if "bbl" in header else 25_000
    detail = [HEADER.replace("Volume (L)", header), *loads(0, 20, litres=figure)]
    assert_said(findings(tmp_path, {"Detail": detail}, **options), topic, *said)


@pytest.mark.parametrize(
    ("header", "cell", "topic", "said"),
    [
        ("Density", 0.8, "Assumed unit", ['note G1: "Density" was read in kg/L. For another unit']),
        ("Density", 6.6, "Assumed unit", ['note G1: "Density" was read in lb/gal.']),
        ("Density", 800, "Assumed unit", ['note G1: "Density" was read in kg/m3.']),
        ("Density (kg/L)", 0.8, "Assumed unit", []),
        (
            "Density (kg/L)",
            800,
            "Unreadable value",
            ["error G2: ... or put the unit in the header"],
        ),
        ("Density (kg/L)", -0.8, "Unreadable value", ["error G2: ... is negative. Correct it."]),
        (
            "Density (slugs)",
            0.8,
            "Unknown unit",
            ["error G1: ... not known. Convert the figures to"],
        ),
    ],
)
def test_a_density_is_read_by_its_size_or_refused_with_the_reason(
    tmp_path, header, cell, topic, said
):
    detail = [f"{HEADER},{header}", *loads(0, cycle=f"10,{cell}"), *loads(20, cycle="10,")]
    assert_said(findings(tmp_path, {"Detail": detail}), topic, *said)


@pytest.mark.parametrize(
    ("legs", "said"),
    [
        (
            "2,6,0,0",
            ["warning I3: A transit of 0 days was taken for a trip that is not over, on 1"],
        ),
        ("2,0,4,0", []),
    ],
)
def test_a_transit_of_0_is_an_unfinished_trip_unless_the_lane_is_short(tmp_path, legs, said):
    header = HEADER.replace(
        "Cycle Time", "Origin Dwell,Loaded Transit,Destination Dwell,Empty Transit"
    )
    detail = [header, *loads(0, cycle="2,6,4,6"), *loads(20, cycle=legs)]
    assert_said(findings(tmp_path, {"Detail": detail}), "Unfinished trip", *said)


@pytest.mark.parametrize(
    ("cell", "topic", "said"),
    [
        ("", "Missing value", "error D3: Volume is blank. Fill it in, or delete the row."),
        ("#REF!", "Error cell", "error D3: Volume is the error #REF!. Mend the formula or type"),
    ],
)
def test_a_volume_with_no_figure_says_what_the_cell_holds(tmp_path, cell, topic, said):
    detail = [HEADER, *loads(0), *loads(20, litres=cell), *loads(40)]
    assert_said(findings(tmp_path, {"Detail": detail}), topic, said)
