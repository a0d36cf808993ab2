"""A row that names several cars becomes a row for each, and its stated count is checked."""

import pytest

from tests.fleet.ingest.assemble.reading import ending_in, load_lines
from tests.fleet.ingest.sentences import HEADER, assert_said, findings, loads

TOPIC = "Range of cars"


def listing(*cars, headers="Car"):
    return {"Cost Per Car": [f"{headers},Capacity (L)", *ending_in(100_000, cars)]}


def listed_cars(read):
    return [car.name for car in read.cars if car.listed]


def test_a_range_is_expanded_with_a_note_and_other_ids_stay_as_they_are(tmp_path):
    read = load_lines(tmp_path, listing("ABCX 1", "DEFX 3001-3002", "Spare/Shop"))
    assert listed_cars(read) == ["ABCX 1", "DEFX 3001", "DEFX 3002", "Spare/Shop"]
    said = 'note A3: "DEFX 3001-3002" was read as 2 cars with these figures.'
    assert_said(read.findings, TOPIC, said)


def test_a_range_may_have_its_ends_in_two_columns(tmp_path):
    read = load_lines(tmp_path, listing("ABCX 1,ABCX 3", "ABCX 7,", headers="Car,Last Car"))
    assert listed_cars(read) == ["ABCX 1", "ABCX 2", "ABCX 3", "ABCX 7"]


def test_a_range_with_three_ends_is_refused(tmp_path):
    said = 'error A2: "ABCX 1-3-5" is no list or range of cars that can be read.'
    assert_said(findings(tmp_path, listing("ABCX 1-3-5")), TOPIC, said)


def test_reading_stops_at_the_range_that_adds_the_200_001st_row(tmp_path):
    """Forty ranges of 5,000 add 199,960 rows, and one of 41 cars adds the last 40 allowed."""
    ranges = ["ABCX 1-5000"] * 40 + ["DEFX 1-41", "GHIX 1-2", "JKLX 1-2"]
    errors = [each for each in findings(tmp_path, listing(*ranges)) if each.level == "error"]
    assert_said(errors, TOPIC, 'error A43: "GHIX 1-2" ... at most 5,000 cars (200,000 in all).')


@pytest.mark.parametrize(
    ("shipped", "cars", "said"),
    [
        (
            ["ABCX 1", "ABCX 2", "DEFX 1-2", "DEFX 5-6"],
            ["DEFX 1", "DEFX 2"],
            ['warning A4: "DEFX 1-2" was counted as one load. Give each car a row', "note"],
        ),
        (["ABCX 1", "DEFX 1-2", "DEFX 5-6"], ["DEFX 1-2"], []),
    ],
)
def test_ranges_are_mere_ids_if_most_shipments_have_such_ids(tmp_path, shipped, cars, said):
    rows = [loads(10 * number, car=car)[0] for number, car in enumerate(shipped)]
    read = load_lines(tmp_path, {"Detail": [HEADER, *rows], **listing("DEFX 1-2")})
    assert listed_cars(read) == cars
    assert_said(read.findings, TOPIC, *said)


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("ABCX 1,1", []),
        ("ABCX 1,2", ['warning A2: "Number of Cars" says 2, but the row names 1 car, which']),
        ("ABCX 1-3,4", ['warning A2: "Number of Cars" says 4, but the row names 3 cars', "note"]),
    ],
)
def test_a_stated_count_must_be_that_of_the_cars_named(tmp_path, row, said):
    assert_said(findings(tmp_path, listing(row, headers="Car,Number of Cars")), TOPIC, *said)


@pytest.mark.parametrize(
    ("text", "cars"),
    [
        ("ABCX 2001-3", ["ABCX 2001", "ABCX 2002", "ABCX 2003"]),
        ("ABCX 6001-6002", ["ABCX 6001", "ABCX 6002"]),
    ],
)
def test_a_range_may_start_at_any_number_and_shorten_its_end(tmp_path, text, cars):
    assert listed_cars(load_lines(tmp_path, listing(text))) == cars


def test_a_range_from_one_mark_to_another_is_refused(tmp_path):
    said = 'error A2: "ABCX 1 - DEFX 3" is no list or range of cars that can be read.'
    assert_said(findings(tmp_path, listing("ABCX 1 - DEFX 3")), TOPIC, said)


def test_a_stated_count_may_be_blank_or_that_of_the_row_or_of_its_rider(tmp_path):
    rows = ["ABCX 1,R1,", "ABCX 2,R1,1", "ABCX 3,R1,4", "ABCX 4,R1,3"]
    found = findings(tmp_path, listing(*rows, headers="Car,Rider,Number of Cars"))
    assert_said(found, TOPIC, 'warning A5: "Number of Cars" says 3, but the row names 1 car')
