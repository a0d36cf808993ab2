"""A forecast or an offer that looks wrong is reported. The history has about 3.6 loads a month."""

import pytest

from tests.fleet.ingest.assemble.reading import assert_says, ending_in, load
from tests.fleet.ingest.history import clean
from tests.fleet.ingest.sentences import HEADER, assert_said, findings, loads
from tests.fleet.support import DETAIL, errors


def with_forecast(*rows, figure="Loads"):
    """Each row is a destination, a month of 2025 and a figure."""
    tables = clean(100_000)
    tables["Forecast"] = [["Origin", "Destination", "Month", figure]]
    tables["Forecast"] += [["PLANT", to, f"2025-{month:02}", value] for to, month, value in rows]
    return tables


@pytest.mark.parametrize(
    ("rows", "topic", "words"),
    [
        ([("DEPOT", 3, 2), ("DEPOT", 3, 1)], "Repeated forecast", "on more than one row"),
        ([("DEPOT", 3, None)], "Empty table", "The Forecast has no figures"),
        ([("DEPOT", 3, None), ("YARD", 3, 2)], "Forecast months", "DEPOT has no figure, so"),
        ([("DEPOT", 3, 2), ("YARD", 3, None)], "Forecast months", ""),
        ([("DEPOTT", 3, 2)], "New lane", "If it is PLANT - DEPOT, spell it as Detail does"),
        ([("YARD", 3, 2)], "New lane", "note: PLANT - YARD has no shipments"),
        ([("DEPOT", 3, 18)], "Doubtful unit", ""),
        ([("DEPOT", 3, 19)], "Doubtful unit", "The forecast is 5.2 times the history's pace"),
        ([("DEPOT", 3, 0.7)], "Doubtful unit", "the figures are not in thousands"),
    ],
)
def test_a_doubtful_forecast_is_reported(tmp_path, rows, topic, words):
    assert_says(load(with_forecast(*rows), tmp_path, cycle_days=20), topic, words)


def test_a_new_lane_takes_the_unit_and_density_of_the_other_shipments(tmp_path):
    tables = with_forecast(("YARD", 3, 180_000), figure="Volume")
    tables.put(DETAIL, "Density (kg/L)", 0.8)
    (series,) = load(tables, tmp_path, cycle_days=20).forecast.lanes
    assert (series.litres.tolist(), series.lane.density) == ([180_000], 0.8)


def test_a_volume_with_no_unit_is_an_error_if_the_shipments_have_several(tmp_path):
    tables = with_forecast(("DEPOT", 3, 180_000), figure="Volume")
    tables.rename(DETAIL, "Volume (L)", "Volume").put(DETAIL, "Volume", ["90000 L", "90 m3"] * 3)
    assert "Detail uses several" in errors(tables.csv(tmp_path))[0].message


@pytest.mark.parametrize(
    ("capacities", "words"),
    [
        (
            (None, None),
            "(the fleet has none). Spell it as Cost Per Car does, or give its Capacity. Or",
        ),
        ((100_000, 110_000), "another Capacity on an earlier row, 100,000 L"),
    ],
)
def test_an_offer_of_a_new_type_needs_one_capacity(tmp_path, capacities, words):
    tables = clean(100_000)
    tables["Lease Offers"] = [["Type", "Term", "Monthly Cost", "Capacity (L)"]]
    tables["Lease Offers"] += [["T9", 12, 900, capacities[0]], ["T9", 36, 800, capacities[1]]]
    assert words in errors(tables.csv(tmp_path))[0].message


@pytest.mark.parametrize(
    ("litres", "count", "said"),
    [
        (1, "", ["error D2: 1 L in a month is next to nothing beside a load of 90,000 L."]),
        (1799, "", ["error D2: 1,799 L in a month is next to nothing"]),
        (1800, "", []),
        ("", 100_000, []),
        ("", 100_001, ["error E2: That is 100,001 loads in a month."]),
        (90_000 * 100_001, "", ["error D2: That is 100,001 loads in a month."]),
    ],
)
def test_a_month_must_have_from_a_fiftieth_of_a_load_to_100_000(tmp_path, litres, count, said):
    forecast = [
        "Origin,Destination,Month,Volume (L),Loads",
        f"PLANT,DEPOT,2024-04,{litres},{count}",
    ]
    assert_said(findings(tmp_path, {"Forecast": forecast}), "Forecast figures", *said)


@pytest.mark.parametrize(
    ("product", "said"),
    [
        ("ETHANOL", []),
        ("ETHENOL", ['warning A2: ... not carried "ETHENOL", ... If it is "ETHANOL", spell it']),
    ],
)
def test_a_product_that_is_new_to_its_lane_may_be_misspelt(tmp_path, product, said):
    rows = ending_in("CORN OIL", loads(0)) + ending_in("ETHANOL", loads(30))
    tables = {
        "Detail": [f"{HEADER},Product", *rows],
        "Forecast": ["Origin,Destination,Month,Product,Loads", f"PLANT,DEPOT,2024-04,{product},2"],
    }
    assert_said(findings(tmp_path, tables), "Near match", *said)


def test_a_single_lane_that_ends_in_a_year_of_zeros_is_doubted(tmp_path):
    forecast = ["Origin,Destination,Month,Loads", "PLANT,DEPOT,2024-12,2"]
    forecast += [f"PLANT,DEPOT,2025-{month:02},0" for month in range(1, 13)]
    said = "warning A2: Every lane is 0 from Jan 2025 on, so all shipping was taken to stop."
    assert_said(findings(tmp_path, {"Forecast": forecast}), "Forecast months", said)


@pytest.mark.parametrize(
    ("shipments", "monthly_loads", "said"),
    [
        (24, 9.98, []),
        (24, 10.02, ["warning A2: The forecast for PLANT - DEPOT is 5 times ... for a year, or"]),
        (24, 0.42, []),
        (24, 0.38, ["warning A2: The forecast for PLANT - DEPOT is 0.19 times ... in thousands"]),
        (23, 11, []),
    ],
)
def test_a_lane_of_24_loads_is_doubted_at_five_times_its_pace_or_a_fifth(
    tmp_path, shipments, monthly_loads, said
):
    """24 loads a year are 2 a month. YARD keeps that pace, and WHARF has none to keep."""
    days = range(0, 360, 15)
    detail = [HEADER, *loads(*days[:shipments]), *loads(*days, car="ABCX 2", lane="PLANT,YARD")]
    forecast = [
        "Origin,Destination,Month,Volume (L)",
        f"PLANT,DEPOT,2025-01,{monthly_loads * 90_000:.0f}",
        "PLANT,YARD,2025-01,180000",
        "PLANT,WHARF,2025-01,9000000",
    ]
    found = findings(tmp_path, {"Detail": detail, "Forecast": forecast}, days=365, cycle_days=10)
    assert_said(found, "Doubtful unit", *said)


@pytest.mark.parametrize(
    ("april", "may", "said"),
    [
        (1, 180_000, []),
        (0, 5, ["error D3: 5 L in a month is next to nothing"]),
        (180_000, 90_000 * 100_001, ["error D3: That is 100,001 loads in a month."]),
    ],
)
def test_a_lanes_figures_are_judged_by_its_largest_month(tmp_path, april, may, said):
    rows = [f"PLANT,DEPOT,2024-04,{april}", f"PLANT,DEPOT,2024-05,{may}"]
    found = findings(tmp_path, {"Forecast": ["Origin,Destination,Month,Volume (L)", *rows]})
    assert_said(found, "Forecast figures", *said)


def test_the_pace_is_the_mean_of_the_months_that_ship(tmp_path):
    """Two loads a month become twenty, and then none for too short a time to be doubted."""
    forecast = ["Origin,Destination,Month,Volume (L)"]
    for month, carloads in enumerate([20, 20, 0, 0, 0], start=4):
        forecast.append(f"PLANT,DEPOT,2024-{month:02},{carloads * 90_000}")
    found = findings(tmp_path, {"Forecast": forecast}, days=61)
    assert_said(found, "Doubtful unit", "warning A2: The forecast is 10 times the history's pace.")
    assert_said(found, "Forecast months")


def test_a_year_of_litres_is_not_taken_for_zeros(tmp_path):
    forecast = ["Origin,Destination,Month,Volume (L)"]
    forecast += [f"PLANT,DEPOT,2025-{month:02},180000" for month in range(1, 13)]
    assert_said(findings(tmp_path, {"Forecast": forecast}), "Forecast months")
