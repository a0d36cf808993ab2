"""A forecast or an offer that looks wrong is reported. The history has about 3.6 loads a month."""

import pytest

from tests.fleet.ingest.assemble.reading import assert_says, load
from tests.fleet.ingest.history import clean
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
