import pytest

import fleet
from tests.fleet.support import COST, DETAIL, Tables, about, small, small_in_litres

GALLON = 3.785411784


def litres(tmp_path, header, figure, extra=None, **options):
    extra = extra or {}
    rows = [["Car", "Lane", header, *extra], ["X 1", "A - B", figure, *extra.values()]]
    source = Tables({DETAIL: rows}).xlsx(tmp_path)
    return fleet.load(source, days=30, cycle_days=10, **options).lanes[0].litres


@pytest.mark.parametrize(
    ("units", "options", "each"),
    [
        ("L|ltr|litre|Liters", {}, 1),
        ("hL", {}, 100),
        ("kL|m3|m³", {}, 1000),
        ("US gal|USG|wine gallon|U.S. Gallons", {"gallon": "imperial"}, GALLON),
        ("imp gal|UK gal", {}, 4.54609),
        ("gal|gallon|GALS", {}, GALLON),
        ("gal", {"gallon": "imperial"}, 4.54609),
        ("bbl|barrel", {}, 42 * GALLON),
        ("bbl", {"barrel": "beer"}, 31 * GALLON),
        ("bbl", {"barrel": "liquid"}, 31.5 * GALLON),
        ("bbl", {"barrel": "whisky"}, 53 * GALLON),
        ("bbl", {"barrel": "200"}, 200),
        ("lb|LBS", {"density": 0.8}, 0.45359237 / 0.8),
        ("kg", {"density": 0.8}, 1.25),
        ("tonne", {"density": 0.8}, 1250),
        ("short ton", {"density": 0.8}, 907.18474 / 0.8),
    ],
)
def test_unit_from_cell_column_header_or_option(tmp_path, units, options, each):
    for unit in units.split("|"):
        found = {
            litres(tmp_path, "Volume", f"1,000 {unit}", {"Unit": "hL"}, **options),
            litres(tmp_path, "Volume (hL)", 1000, {"Unit": unit}, **options),
            litres(tmp_path, f"Volume ({unit})", 1000, unit="hL", **options),
            litres(tmp_path, "Volume", 1000, unit=unit, **options),
        }
        assert found == {round(1000 * each)}


@pytest.mark.parametrize(
    ("header", "expected"),
    [("Litres", 1000), ("Gallons", 3785), ("Barrels", 158_987), ("Gallons (imperial)", 4546),
     ("volume_us_gal", 3785), ("Qty in litres", 1000)],
)  # fmt: skip
def test_header_that_gives_the_unit(tmp_path, header, expected):
    assert litres(tmp_path, header, 1000) == expected


@pytest.mark.parametrize(
    "strength",
    [{"Strength": 40}, {"Strength": 0.4}, {"Strength": "40%"}, {"Strength (proof)": 80},
     {"Proof": 80}, {"Strength": "80 proof"}, {"Strength (% ABV)": 40}],
)  # fmt: skip
def test_80_proof_gallons_at_40_percent_are_100_gallons(tmp_path, strength):
    assert litres(tmp_path, "Volume (proof gallon)", 80, strength) == round(100 * GALLON)


def test_650_laa_at_65_percent_are_1000_litres(tmp_path):
    assert litres(tmp_path, "Volume (LAA)", 650, {"Strength": 65}) == 1000


@pytest.mark.parametrize(
    "density", [{"Density (lb/gal)": 8}, {"Density": 8}, {"Density": "8 lb/gal"}]
)
def test_weight_with_a_density_column(tmp_path, density):
    assert litres(tmp_path, "Net Weight (lb)", 8000, density, density=2) == round(1000 * GALLON)


def test_header_says_which_gallon_a_bare_one_is(tmp_path):
    assert litres(tmp_path, "Volume (imp gal)", "1000 gal") == 4546


def test_half_a_litre_rounds_up(tmp_path):
    assert [litres(tmp_path, "Volume (hL)", figure) for figure in (1.005, 1.004)] == [101, 100]


@pytest.mark.parametrize(
    ("header", "advice"),
    [
        ("Volume", "--unit"),
        ("Volume (firkins)", "--unit"),
        ("Litres (000)", "--unit"),
        ("Volume (tons)", "--unit"),
        ("Volume (kg)", "--density"),
        ("Volume (LAA)", "Strength"),
    ],
)
def test_volume_that_cannot_become_litres(tmp_path, header, advice):
    with pytest.raises(fleet.InputError, match=advice):
        litres(tmp_path, header, 1000)


def test_meaning_of_a_bare_unit_is_always_shown(tmp_path):
    read = fleet.load(small().xlsx(tmp_path), gallon="us")
    assert [text[:16] for text in read.source.assumed_units] == [
        "gal = US gallon ",
        "bbl = oil barrel",
    ]


@pytest.mark.parametrize(
    ("unit", "each", "options", "cure"),
    [
        ("BBL", 31 * GALLON, {}, "--barrel beer"),
        ("BBL", 53 * GALLON, {}, "--barrel whisky"),
        ("gal", 4.54609, {}, "--gallon imperial"),
        ("gal", GALLON, {"gallon": "imperial"}, "--gallon us"),
    ],
)
def test_warning_names_the_meaning_that_fits(tmp_path, unit, each, options, cure):
    tables = small_in_litres().put(DETAIL, "Volume", lambda figure: figure / each)
    source = tables.put(DETAIL, "Unit", unit).xlsx(tmp_path)
    (warning,) = about(fleet.load(source, **options), "Doubtful unit")
    assert cure in warning.message
    flag, meaning = cure[2:].split()
    assert not about(fleet.load(source, **{flag: meaning}), "Doubtful unit")


def test_capacity_in_the_wrong_unit_draws_a_warning(tmp_path):
    source = small_in_litres().put(COST, "Unit", "US gal").xlsx(tmp_path)
    assert "fills only" in about(fleet.load(source), "Doubtful unit")[0].message


@pytest.mark.parametrize(
    ("unit", "each"),
    {"LTR": 1, "HLT": 100, "MTQ": 1000, "GLL": GALLON, "GLI": 4.54609, "BLL": 158.987295,
     "GA": GALLON, "UG6": GALLON, "BB6": 158.987295, "L15": 1, "KGM": 1, "LBR": 0.45359237,
     "TNE": 1000, "TO": 1000,
     "STN": 907.18474, "LTN": 1016.0469, "litros": 1, "galones": GALLON, "mètres cubes": 1000,
     "L @ 15°C": 1, "gal at 60 F": GALLON}.items(),
)  # fmt: skip
def test_unit_codes(tmp_path, unit, each):
    assert litres(tmp_path, "Volume", 1000, {"UOM": unit}, density=1) == round(1000 * each)


@pytest.mark.parametrize(
    ("density", "options", "gallon"),
    [
        ({"Density (lb/imp gal)": 8}, {}, 4.54609),
        ({"Density lbs per UK gallon": 8}, {}, 4.54609),
        ({"Density (lb/gal) (imperial)": 8}, {}, None),
        ({"Density": 8, "Density UOM": "LB/GLI"}, {}, 4.54609),
        ({"Density (lb/gal @ 60°F)": 8}, {"gallon": "imperial"}, 4.54609),
        ({"Density": "8 lb/gal"}, {"gallon": "imperial"}, 4.54609),
        ({"Density": 8}, {"gallon": "imperial"}, 4.54609),
        ({"Density (lb/US gal)": 8}, {"gallon": "imperial"}, GALLON),
        ({"Density (at 15 °C)": 8}, {}, GALLON),
        ({"Density (API)": 8}, {}, None),
        ({"Density oz/L": 8}, {"density": 1}, None),
    ],
)
def test_unit_of_density(tmp_path, density, options, gallon):
    if gallon:
        assert litres(tmp_path, "Net Weight (lb)", 8000, density, **options) == round(1000 * gallon)
    else:
        with pytest.raises(fleet.InputError, match="is not known"):
            litres(tmp_path, "Net Weight (lb)", 8000, density, **options)


@pytest.mark.parametrize("header", ["Strength (UK proof)", "Proof (UK)"])
def test_70_degrees_uk_proof_are_40_percent(tmp_path, header):
    assert litres(tmp_path, "Volume (LAA)", 400, {header: 70}) == 1000


@pytest.mark.parametrize(
    ("header", "extra"),
    [
        ("Gallons (Canadian)", {}),
        ("Gallons (dry)", {}),
        ("Volume (Mgal)", {}),
        ("Volume (M)", {"Unit": "L"}),
        ("Volume (LAA)", {"Strength (% w/w)": 0.4}),
        ("Litres", {"Cycle Time (business days)": 20}),
        ("Litres", {"Cycle Time Months": 1}),
    ],
)
def test_unit_that_is_not_known_is_not_replaced(tmp_path, header, extra):
    with pytest.raises(fleet.InputError, match=r"not known|scaled"):
        litres(tmp_path, header, 1000, extra)


def test_unit_option_over_an_unknown_header_is_beside_the_answer(tmp_path):
    source = small_in_litres().drop(DETAIL, "Unit").rename(DETAIL, "Volume", "Volume (firkins)")
    assert about(fleet.load(source.csv(tmp_path), unit="L"), "Doubtful unit")[0].alert


def test_weight_unit_column(tmp_path):
    assert litres(tmp_path, "Net Weight", 800, {"UOM": "L", "WUn": "KG"}, density=0.8) == 1000
    tables = small().rename(COST, "Tare (lb)", "Tare").put(COST, "Tare", 30_000)
    source = tables.put(COST, "Weight Unit", "KG").csv(tmp_path)
    assert fleet.load(source / "detail.csv", source / "cost_per_car.csv").cars[0].tare_kg == 30_000


@pytest.mark.parametrize(
    ("header", "doubted"),
    [("Gallons (net)", False), ("Volume (net gal)", False), ("Gallons (per ticket)", True)],
)
def test_other_words_in_a_header(tmp_path, header, doubted):
    source = Tables({DETAIL: [["Car", "Lane", header], ["X 1", "A - B", 1000]]}).csv(tmp_path)
    read = fleet.load(source, days=30, cycle_days=10)
    assert (read.lanes[0].litres, bool(about(read, "Doubtful unit"))) == (3785, doubted)
