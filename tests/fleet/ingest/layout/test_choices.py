"""The user is told of a real choice between columns, and of no other."""

import pytest

from fleet.ingest.layout.choices import mention_choices
from tests.fleet.ingest.layout.sheets import table

TITLE_OVER_ALL, CAR_ON_TWO_LINES, OVER_BOTH_VOLUMES = (0, 0, 0, 3), (1, 0, 2, 0), (1, 2, 1, 3)


@pytest.mark.parametrize(
    ("header", "alert"),
    [
        ("Car|Lane|Volume|Car|Lane|Volume", "a second table beside the first was not read"),
        ("Car|Lane|Volume|Car|Route|Qty", ""),
    ],
)
def test_a_second_table_is_suspected_only_if_every_header_comes_twice(header, alert):
    loads = table(header, "ABCX 1|A - B|9|ABCX 2|A - C|8")
    mention_choices(loads)
    about_the_car = loads.log.findings[0]
    assert (about_the_car.level, about_the_car.alert) == ("warning", alert)


@pytest.mark.parametrize(
    ("top", "bottom", "merges", "choices"),
    [
        ("Volume|", "(gal)|", [TITLE_OVER_ALL, OVER_BOTH_VOLUMES], 0),
        ("Volume|", "(gal)|(L)", [OVER_BOTH_VOLUMES], 1),
        ("Volume|Qty", "(gal)|", [TITLE_OVER_ALL], 1),
        ("Volume|Qty", "(gal)|", [CAR_ON_TWO_LINES], 1),
    ],
)
def test_columns_under_one_merged_header_are_no_choice(top, bottom, merges, choices):
    loads = table("Report", f"Car|Lane|{top}", f"||{bottom}", "ABCX 1|A - B|9|9", merges=merges)
    mention_choices(loads)
    assert [finding.topic for finding in loads.log.findings] == ["Choice of column"] * choices
