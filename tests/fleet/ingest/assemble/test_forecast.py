"""Which months and lanes of a forecast are accepted. The history ends on 1 March 2024."""

import pytest

from tests.fleet.ingest.sentences import assert_said, findings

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
