"""Forecast rows that share a lane and month are put down to the column in which they differ."""

import pytest

from tests.fleet.ingest.sentences import assert_said, findings

TOPIC = "Repeated forecast"
PLAIN = "warning ... on more than one row. They were added up"


def on_one_month(folder, versions, regions=None, **options):
    """Return the findings on rows for one lane and month. Each letter is one row's cell."""
    cells = zip(versions, regions or "W" * len(versions), strict=True)
    rows = [f"PLANT,DEPOT,2024-04,1,{version},{region}" for version, region in cells]
    forecast = ["Origin,Destination,Month,Loads,Version,Region", *rows]
    return findings(folder, {"Forecast": forecast}, **options)


@pytest.mark.parametrize(
    ("versions", "said"),
    [
        ("ABCDEE", 'warning E1: Added up 6 rows ... "forecast.Version=D" or 1 more. If they add'),
        ("ABCDD", PLAIN),
    ],
)
def test_a_column_is_named_if_it_tells_nearly_all_the_repeats_apart(tmp_path, versions, said):
    assert_said(on_one_month(tmp_path, versions), TOPIC, said)


def test_the_column_that_leaves_the_fewest_repeats_is_named(tmp_path):
    found = on_one_month(tmp_path, versions="ABCDEFF", regions="MNOPQRS")
    assert_said(found, TOPIC, 'warning F1: ... and differ in "Region".')


@pytest.mark.parametrize(
    ("versions", "regions", "said"), [("AAB", "PQR", []), ("AAA", "WWW", [PLAIN])]
)
def test_a_confirmed_column_ends_the_matter_if_it_tells_any_apart(
    tmp_path, versions, regions, said
):
    assert_said(on_one_month(tmp_path, versions, regions, only={"Version": "*"}), TOPIC, *said)


def test_a_month_repeated_under_two_spellings_of_a_lane_is_still_reported(tmp_path):
    rows = ["PLANT,DEPOT,2024-04,1", 'PLANT,"DEPOT, OR",2024-04,1']
    found = findings(tmp_path, {"Forecast": ["Origin,Destination,Month,Loads", *rows]})
    assert_said(found, TOPIC, PLAIN)
