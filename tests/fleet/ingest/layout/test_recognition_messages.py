"""The user is told what a sheet lacks, and only where the likeness is more than chance."""

import pytest

from fleet.ingest.layout.recognition_messages import (
    mention_unread_sheets,
    refuse_missing_fields,
    refuse_no_shipments,
)
from fleet.ingest.log import Log
from fleet.ingest.options import ReadOptions
from fleet.ingest.schema import COST_PER_CAR, DETAIL, FLEET_LIST
from tests.fleet.ingest.layout.sheets import SHIPMENTS, at_cells, located, messages, sheet

NO_TABLE = "It holds none of the tables."


def said_of(unrecognised, tables=()):
    log = Log()
    mention_unread_sheets(unrecognised, tables, ReadOptions(), log)
    return messages(log)


@pytest.mark.parametrize(("path", "said"), [("a.xlsx", []), ("c.xlsx", [NO_TABLE])])
def test_mere_notes_are_named_only_if_nothing_in_their_file_was_read(path, said):
    tables = [located(SHIPMENTS, path="a.xlsx"), located(SHIPMENTS, path="b.xlsx")]
    assert said_of([sheet("Ask Sam", path=path)], tables) == said


@pytest.mark.parametrize(
    ("name", "lines", "start"),
    [
        ("More", ["Car|Type|Term|Lessor|Tare"], "It looks like Cost Per Car but has no Capacity"),
        (
            "More",
            ["Type|Term|Lead Time|Available|Car"],
            "It looks like Lease Offers but has no Monthly Cost",
        ),
        ("More", ["Lane|Month|Loads", "A - B|2027-01|3"], "It has lanes and months"),
        ("Events", ["Car|Guest", "ABCX 1|Sam"], NO_TABLE),
        ("More", ["Term|Meaning", "Heel|What is left"], NO_TABLE),
        ("More", ["Type|Lead Time", "T30|3"], NO_TABLE),
    ],
)
def test_a_sheet_is_likened_to_the_table_that_it_has_most_of(name, lines, start):
    (message,) = said_of([sheet(*lines, name=name)])
    assert message.startswith(start)


@pytest.mark.parametrize(
    ("cost_columns", "chosen", "is_warned"),
    [
        ("Car|Capacity", {}, True),
        ("Car|Capacity|Lease End", {}, False),
        ("Car|Capacity", {"lease_end": ""}, False),
    ],
)
def test_a_lease_end_on_the_fleet_list_is_named_unless_cost_per_car_settles_it(
    cost_columns, chosen, is_warned
):
    lanes = located("Car|Lane|Expiry", "ABCX 1|A - B|2027-01-31", spec=FLEET_LIST)
    costs = located(cost_columns, spec=COST_PER_CAR, chosen=chosen)
    warning = (
        '"Expiry" was not read, since Lease End is read only from Cost Per Car. '
        "Add the column there, on each car's row."
    )
    assert said_of([], [lanes, costs]) == ([warning] if is_warned else [])


@pytest.mark.parametrize(
    ("header", "start"),
    [
        ("Car|Time|L/E|Event", "Events has no column for Place."),
        ("Car|Time|L/E|Place", "Events has no column for Event."),
        ("Car|Time|L/E", "Detail has no column for Origin, Destination and Volume."),
    ],
)
def test_a_sheet_is_taken_for_a_faulty_feed_only_with_an_event_or_a_place(header, start):
    log = Log()
    refuse_no_shipments([sheet(header)], ReadOptions(), log)
    (message,) = messages(log)
    assert message.startswith(start)


def test_a_missing_column_is_an_error_at_the_headers_first_cell():
    log = Log()
    refuse_missing_fields(located("Report", "Car|Lane|Date", top=3, left=1), ReadOptions(), log)
    message = (
        'Detail has no column for Volume. The headers found are "Car", "Lane" and "Date". '
        'Say which to use with --column "volume=HEADER".'
    )
    assert at_cells(log) == [("B5", message)]


@pytest.mark.parametrize(
    ("spec", "days", "is_asked"),
    [(DETAIL, None, True), (DETAIL, 90, False), (COST_PER_CAR, None, False)],
)
def test_a_ship_date_is_asked_for_only_of_shipments_with_no_period(spec, days, is_asked):
    log = Log()
    refuse_missing_fields(located("Car|Lane", spec=spec), ReadOptions(days=days), log)
    assert ("It has no Ship Date either" in messages(log)[0]) == is_asked
