"""What the user is told about tracking events that do not fit the other tables."""

from datetime import datetime

import pytest

from tests.fleet.ingest.assemble.events.feeds import HEADER as EVENTS_HEADER
from tests.fleet.ingest.assemble.events.feeds import story
from tests.fleet.ingest.sentences import HEADER, assert_said, findings, loads


def events(*days):
    """Return the Events of one car's round trips of 20 days, released on these days."""
    trips = (
        f"{day} W L PLANT,{day + 6} Z L DEPOT,{day + 10} W E DEPOT,{day + 16} Z E PLANT"
        for day in days
    )
    rows = story(",".join(trips), start=datetime(2024, 1, 1, 8))
    return {"Events": [",".join(map(str, row)) for row in (EVENTS_HEADER, *rows)]}


def test_with_only_events_the_lack_of_a_cost_table_is_a_note(tmp_path):
    found = findings(tmp_path, events(0, 20, 40) | {"Detail": None})
    said = "note None: There is no Cost Per Car table, so all cars are taken to be alike, at no"
    assert_said(found, "No cost row", said)


def test_with_only_events_an_unlisted_car_is_as_large_as_the_others_median(tmp_path):
    costs = ["Car,Capacity (L)", "ABCX 2,90000", "ABCX 3,100000", "ABCX 4,120000"]
    found = findings(tmp_path, events(0, 20, 40) | {"Detail": None, "Cost Per Car": costs})
    assert_said(found, "No cost row", "warning A2: ABCX 1 ... the others' median, 100,000 L.")


NO_TRIP = "Events have no trip for 1 row of Detail, "


@pytest.mark.parametrize(
    ("tracked", "shipped", "trips", "rows"),
    [
        ((0, 20, 40), (0, 20, 40), [], []),
        ((0, 20, 40), (0, 40), ["warning A6: ... 1 trip of Events, 1 of them ... them. []"], []),
        ((0, 20, 40), (0, 20), ["note A10: Detail has no row for 1 trip of Events, 0 of"], []),
        ((0, 20), (0, 20, 60), [], [f"note A4: {NO_TRIP}0 of them ... legs of their own. []"]),
        ((0, 40), (0, 20, 40), [], [f"warning A3: {NO_TRIP}1 of ... lists those within the dates"]),
    ],
)
def test_a_load_that_one_table_lacks_draws_a_warning_only_within_its_dates(
    tmp_path, tracked, shipped, trips, rows
):
    found = findings(tmp_path, events(*tracked) | {"Detail": [HEADER, *loads(*shipped, cycle=20)]})
    assert_said(found, "Trips left over", *trips)
    assert_said(found, "Rows left over", *rows)


@pytest.mark.parametrize(
    ("usual", "last", "said"),
    [
        ("CT", "CT", []),
        ("CT", "", ["warning F9: The time zone is blank on 1 event, ... that of its place"]),
        ("XQ", "XQ", ['warning F2: The time zone is "XQ" on 8 events, ... the same everywhere']),
    ],
)
def test_an_unknown_time_zone_is_named_with_what_stood_in_for_it(tmp_path, usual, last, said):
    cells = ["Time Zone", *[usual] * 7, last]
    table = [f"{row},{cell}" for row, cell in zip(events(0, 20)["Events"], cells, strict=True)]
    assert_said(findings(tmp_path, {"Events": table, "Detail": None}), "Time zone", *said)
