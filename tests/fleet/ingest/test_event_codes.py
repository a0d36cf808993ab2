"""What a tracking event means, and whether it has happened."""

import pytest

from fleet.ingest.event_codes import Meaning, is_estimate, meaning_of


@pytest.mark.parametrize(("length", "meaning"), [(200, Meaning.PULLED), (201, Meaning.UNKNOWN)])
def test_only_the_first_200_characters_of_an_event_are_searched(length, meaning):
    assert meaning_of("pull".rjust(length, "x")) is meaning


@pytest.mark.parametrize(
    ("header", "expected"),
    [("Actual", True), ("Estimated", False), ("Actual/Estimated", False), ("A/E", False)],
)
def test_a_no_marks_an_estimate_only_under_a_header_that_says_actual_alone(header, expected):
    assert is_estimate(header, "No") == expected


@pytest.mark.parametrize(("header", "expected"), [("Estimated", True), ("A/E", False)])
def test_a_yes_marks_an_estimate_only_under_a_header_that_says_so(header, expected):
    assert is_estimate(header, "Yes") == expected
