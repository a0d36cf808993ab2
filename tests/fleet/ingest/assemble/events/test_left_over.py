"""What is said of the trips that lack a leg, a lane or a row of Detail."""

import pytest

from tests.fleet.ingest.assemble.events.feeds import read_with_detail
from tests.fleet.support import about

WHOLE = "0 Z E PLANT, 2 W L PLANT, 10 Z L PORT, 17 W E PORT, 26 Z E PLANT"
NOT_PLACED = "2 W L PLANT, 17 W E PORT, 26 Z E PLANT"


def test_each_lost_leg_is_named_with_the_events_that_it_lacks(tmp_path):
    not_released = "0 Z E PLANT, 5 A L HUB, 10 Z L PORT, 17 W E PORT, 26 Z E PLANT"
    not_back = "2 W L PLANT, 10 Z L PORT, 17 W E PORT, 25 W L PLANT"
    read = read_with_detail(tmp_path, [NOT_PLACED, not_released, not_back])
    assert [each.cause.removeprefix("The feed has no ") for each in read.tracking.left_over] == [
        "placement, so the loaded transit and destination dwell are unknown.",
        "empty placement after it, so the empty transit is unknown.",
        "loaded release, so the origin dwell and loaded transit are unknown.",
        "empty placement before it, so the origin dwell is unknown.",
    ]


@pytest.mark.parametrize(
    ("others", "ending"),
    [
        ([], "1 trip: 0 with an estimated leg, 0 with a leg lost, and 0 still under way."),
        (
            [NOT_PLACED, NOT_PLACED, "20 W L PLANT"],
            "4 trips: 0 with an estimated leg, 2 with a leg lost, and 1 still under way. Those "
            "take the days that their lane's trips of that age go on to take.",
        ),
    ],
)
def test_the_trips_are_counted_in_a_note(tmp_path, others, ending):
    (note,) = about(read_with_detail(tmp_path, [WHOLE, *others]), "Trips")
    assert note.level == "note"
    assert note.message == f"The events from 2024-03-01 to 2024-03-27 give {ending}"


@pytest.mark.parametrize(("whole_trips", "level"), [(9, "note"), (8, "warning")])
def test_loads_with_no_lane_draw_a_warning_above_a_tenth_of_the_trips(tmp_path, whole_trips, level):
    read = read_with_detail(tmp_path, [WHOLE] * whole_trips + ["20 Z E MILL, 24 W L MILL"])
    (finding,) = about(read, "Trips left over")
    assert finding.message == "Left out 1 load whose lane the events do not show."
    assert finding.level == level


@pytest.mark.parametrize(
    ("missing", "alert"),
    [(2, ""), (3, "the events show loads that Detail lacks, so shipments may be missing")],
)
def test_loads_that_detail_lacks_are_weighed_against_the_trips_of_its_dates(
    tmp_path, missing, alert
):
    cars = [WHOLE] * (1 + missing) + ["20 W L PLANT"] * 70
    (finding,) = about(read_with_detail(tmp_path, cars, [(1, 2)], days=30), "Trips left over")
    assert f"{70 + missing} trips of Events, {missing} of them released within" in finding.message
    assert finding.alert == alert


def test_four_broken_trips_in_fourteen_are_too_few_for_a_warning(tmp_path):
    (finding,) = about(read_with_detail(tmp_path, [WHOLE] * 10 + [NOT_PLACED] * 4), "Trips")
    assert "14 trips: 0 with an estimated leg, 4 with a leg lost" in finding.message
    assert finding.level == "note"


def test_events_that_fit_no_row_draw_a_warning_even_outside_details_dates(tmp_path):
    read = read_with_detail(tmp_path, [WHOLE], [(9, 20)], days=30)
    (finding,) = about(read, "Trips left over")
    assert finding.level == "warning"
    assert finding.alert.startswith("no tracked trip fits a row of Detail")


def test_rows_on_the_feeds_first_and_last_days_are_listed(tmp_path):
    read = read_with_detail(tmp_path, [WHOLE], [(1, 2), (7, 0), (8, 26), (9, 27)])
    assert [each.car for each in read.tracking.left_over] == ["ABCX 7", "ABCX 8"]
