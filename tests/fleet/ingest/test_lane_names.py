"""Splitting a lane's name into its two places."""

import pytest

from fleet.ingest.lane_names import split_lane


@pytest.mark.parametrize(
    ("name", "places"),
    [
        ("ALTON - KS - RELAY", ("ALTON - KS", "RELAY")),
        ("ALTON - RELAY - KS", ("ALTON", "RELAY - KS")),
        ("ALTON - KS", ("ALTON", "KS")),
        ("ALTON -> KS -> RELAY", ("ALTON -> KS", "RELAY")),
        ("ALTON -> RELAY", ("ALTON", "RELAY")),
    ],
)
def test_a_dash_before_a_state_parts_the_places_only_if_it_is_the_last(name, places):
    assert split_lane(name) == places
