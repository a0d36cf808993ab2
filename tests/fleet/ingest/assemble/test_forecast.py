"""Which months and lanes of a forecast are accepted. The history ends on 1 March 2024."""

import pytest

from tests.fleet.ingest.assemble.reading import load_lines
from tests.fleet.ingest.sentences import assert_said, findings, loads

HEADER = "Origin,Destination,Month,Loads"


@pytest.mark.parametrize(
    ("months", "said"),
    [
        (["2044-02"], []),
        (["2044-03"], ["error C2: Mar 2044 is over 20 years off. Check the years."]),
        (
            ["2024-03", "2024-09"],
            ["warning C3: ... for Apr 2024, May 2024, Jun 2024, Jul 2024 and 1 more, so nothing"],
        ),
    ],
)
def test_months_that_are_far_off_or_skipped_are_named(tmp_path, months, said):
    rows = [f"PLANT,DEPOT,{month},2" for month in months]
    assert_said(findings(tmp_path, {"Forecast": [HEADER, *rows]}), "Forecast months", *said)


def test_a_lane_is_new_only_if_it_never_shipped_and_is_now_to_ship(tmp_path):
    rows = ["PLANT,DEPOT,2024-04,2", "PLANT,YARD,2024-04,0", "PLANT,WHARF,2024-04,1"]
    found = findings(tmp_path, {"Forecast": [HEADER, *rows]}, cycle_days=10)
    assert_said(found, "New lane", "note A4: PLANT - WHARF has no shipments, so it was taken")


@pytest.mark.parametrize(("column", "figure"), [("Loads", 2), ("Volume (L)", 180_000)])
def test_a_new_lane_that_starts_late_still_needs_a_cycle_time(tmp_path, column, figure):
    rows = ["PLANT,YARD,2024-04,0", f"PLANT,YARD,2024-05,{figure}"]
    found = findings(tmp_path, {"Forecast": [f"Origin,Destination,Month,{column}", *rows]})
    assert_said(found, "No cycle time", "error A2: PLANT - YARD has no shipments")


def test_a_volume_with_no_unit_takes_that_of_its_own_lane(tmp_path):
    detail = [
        "Car,Origin,Destination,Volume,Ship Date,Cycle Time",
        *loads(0, 30, litres="90000 L"),
        *loads(0, 30, litres="90 m3", car="ABCX 2", lane="PLANT,YARD"),
    ]
    forecast = [
        "Origin,Destination,Month,Volume",
        "PLANT,DEPOT,2024-04,170000",
        "PLANT,YARD,2024-04,180",
    ]
    read = load_lines(tmp_path, {"Detail": detail, "Forecast": forecast})
    litres = [series.litres.sum() for series in read.forecast.lanes]
    assert litres == pytest.approx([170_000, 180_000])
    assert_said(read.findings, "Assumed unit", "note D2", "note D3")
