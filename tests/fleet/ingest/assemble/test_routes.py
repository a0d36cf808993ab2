"""When two spellings are one place, and what a place with no state is taken to mean."""

import pytest

from tests.fleet.ingest.assemble.reading import ending_in, load_lines
from tests.fleet.ingest.sentences import HEADER, assert_said, loads

OREGON, MAINE = 'PLANT,"PORTLAND, OR"', 'PLANT,"PORTLAND, ME"'
COULD_BE = "With no state, this lane could be PLANT - PORTLAND, OR or PLANT - PORTLAND, ME."


def one_load_each(*lanes):
    return [loads(20 * number, lane=lane)[0] for number, lane in enumerate(lanes)]


def loads_by_lane(read):
    return {lane.name: lane.shipments for lane in read.lanes}


def test_a_place_with_no_state_takes_the_only_lane_that_it_fits(tmp_path):
    rows = one_load_each(OREGON, 'MILL,"PORTLAND, ME"', "PLANT,DEPOT", "PLANT,PORTLAND")
    assert loads_by_lane(load_lines(tmp_path, {"Detail": [HEADER, *rows]})) == {
        "PLANT - PORTLAND, OR": 2,
        "PLANT - DEPOT": 1,
        "MILL - PORTLAND, ME": 1,
    }


def test_a_shipment_that_fits_two_lanes_has_a_lane_of_its_own(tmp_path):
    rows = one_load_each(OREGON, MAINE, "PLANT,PORTLAND")
    read = load_lines(tmp_path, {"Detail": [HEADER, *rows]})
    assert list(loads_by_lane(read).values()) == [1, 1, 1]
    said = f"warning B4: {COULD_BE} Add the state. For now it stands for a lane of its own."
    assert_said(read.findings, "No state", said)


def test_a_row_of_the_fleet_list_that_fits_two_lanes_counts_for_both(tmp_path):
    tables = {
        "Detail": [HEADER, *one_load_each(OREGON, MAINE, "PLANT,DEPOT")],
        "Fleet List": ["Origin,Destination,Cycle Days", "PLANT,DEPOT,12", "PLANT,PORTLAND,15"],
    }
    read = load_lines(tmp_path, tables)
    assert [lane.cycle_days["actual"] for lane in read.lanes] == [12, 15, 15]
    said = f"warning A3: {COULD_BE} Add the state. For now it stands for each of them."
    assert_said(read.findings, "No state", said)


def test_a_last_word_is_a_state_if_the_row_gives_that_state_too(tmp_path):
    rows = ending_in("OR", one_load_each("PLANT,SALEM", "PLANT,SALEM OR"))
    read = load_lines(tmp_path, {"Detail": [f"{HEADER},Destination State", *rows]})
    assert loads_by_lane(read) == {"PLANT - SALEM": 2}


@pytest.mark.parametrize(
    ("shipped_to", "listed", "source"),
    [
        ("SALEM", '"SALEM, OR"', "Fleet List"),
        ("SALEM OR", '"SALEM, OR"', "Fleet List"),
        ("SALEM OR", '"SALEM, MA"', "Detail"),
        ("ACME CO", "ACME", "Detail"),
    ],
)
def test_the_fleet_list_times_a_lane_only_if_it_names_the_same_place(
    tmp_path, shipped_to, listed, source
):
    tables = {
        "Detail": [HEADER, *loads(0, 20, lane=f"PLANT,{shipped_to}")],
        "Fleet List": ["Origin,Destination,Cycle Days", f"PLANT,{listed},15"],
    }
    (lane,) = load_lines(tmp_path, tables).lanes
    assert lane.cycle_source == source
