"""Each sheet is taken for the right table, and the user is told of those that were not read."""

from dataclasses import replace

import pytest

from fleet.errors import InputError
from fleet.ingest.files.grid import too_many_rows
from fleet.ingest.layout.recognition import recognise
from fleet.ingest.log import Log
from fleet.ingest.options import ReadOptions
from tests.fleet.ingest.layout.sheets import (
    SHIPMENTS,
    headers_read,
    messages,
    sheet,
    too_big_to_load,
    with_height,
)

LOADS = [SHIPMENTS, "ABCX 1|A|B|900", "ABCX 2|A|B|900", "ABCX 3|A|B|900"]
EVENT_COLUMNS = "Car|Time|Event|L/E|Place"
TRIPS = ["Car|Lane|When", "ABCX 1|A - B|2025-01-02", "ABCX 1|A - B|2025-02-02"]


def recognised(*sheets, **options):
    """Return each table's name and sheet, and all that was logged."""
    log = Log()
    tables = recognise(sheets, ReadOptions(**options), log)
    return [(table.spec.name, table.sheet.name) for table in tables], " ".join(messages(log))


def beside_detail(*lines, name="More", **options):
    tables, said = recognised(sheet(*lines, name=name), sheet(*LOADS, name="Detail"), **options)
    assert tables[0] == ("Detail", "Detail")
    return [table for table, _ in tables[1:]], said


@pytest.mark.parametrize(
    ("lines", "tables"),
    [
        (["Car|Lane|Capacity", "ABCX 1|A - B|900"], ["Fleet List", "Cost Per Car"]),
        (["Type|Term|Rent", "T30|12|900"], ["Lease Offers"]),
        (["Car|Capacity|Type|Term|Rent", "ABCX 1|9|T30|12|900"], ["Cost Per Car"]),
        ([EVENT_COLUMNS, "ABCX 1|2025-01-02|W|L|A"], ["Events"]),
        (["From|To", "A|B"], []),
        (["Car|Lane|Ship Date", "ABCX 1|A - B|2025-01-02"], []),
        (TRIPS, []),
        ([*TRIPS[:2], "ABCX 2|A - B|2025-02-02"], ["Fleet List"]),
    ],
)
def test_an_unnamed_sheet_goes_by_its_headers_and_rows(lines, tables):
    assert beside_detail(*lines)[0] == tables


@pytest.mark.parametrize(
    ("name", "lines", "sentence"),
    [
        ("Fleet List", TRIPS, "It looks like Detail but has no Volume column"),
        ("More", ["Term|Rent", "12|900"], "It looks like Lease Offers but has no Type column"),
        ("More", ["Car|Type|Lessor", "ABCX 1|T|N"], 'add --column "capacity=HEADER"'),
        ("Events", ["Car|Place", "ABCX 1|A"], "It looks like Events but has no Time, Event or"),
        ("More", ["Lane|Jan-27", "A - B|3"], '--sheet "forecast=More"'),
        ("Budget", ["Customer|Month", "B|2027-01"], '--sheet "forecast=Budget"'),
        ("More", ["Customer|Month", "B|2027-01"], "It holds none of the tables."),
        ("More", ["2025-01-02|A|B|900|x"], "Its rows look like shipments"),
        ("More", ["2025-01-02|A|B|x|y"] * 2, "It holds none of the tables."),
        ("Forecast", ["Ask sales"], "It has none of the columns of Forecast"),
        ("Fleet List", [], "The sheet is empty, so it was not used."),
        ("More", ["Car|Lease End", "ABCX 1|2027-01-01"], "is read only from Cost Per Car"),
    ],
)
def test_a_sheet_that_is_not_read_is_explained(name, lines, sentence):
    tables, said = beside_detail(*lines, name=name)
    assert (tables, sentence in said) == ([], True)


def test_a_table_that_the_user_leaves_out_is_not_read_under_any_name():
    for name in ("Cost Per Car", "More"):
        lines = ["Car|Capacity", "ABCX 1|900"]
        assert beside_detail(*lines, name=name, unread=("cost-per-car",))[0] == []


@pytest.mark.parametrize(
    ("tall", "short", "sentence"),
    [(100, 50, "was not read"), (101, 11, "could each be Detail"), (110, 11, "was not read")],
)
def test_a_second_sheet_with_other_columns_is_a_part_only_if_it_is_large(tall, short, sentence):
    first = sheet(f"{SHIPMENTS}|Note", *[LOADS[1]] * (short - 1), name="Short")
    second = sheet(SHIPMENTS, *[LOADS[1]] * (tall - 1), name="Tall")
    tables, said = recognised(first, second)
    assert (tables, sentence in said) == ([("Detail", "Tall")], True)


def test_each_file_gives_its_own_part_of_a_table():
    tables, said = recognised(sheet(*LOADS, name="A", path="a"), sheet(*LOADS, name="B", path="b"))
    assert (len(tables), "Detail is A and B together." in said) == (2, True)


@pytest.mark.parametrize(
    ("name", "lines", "sentence"),
    [
        ("Detail", [], "The sheet is empty; add the shipments."),
        ("Sheet1", [], "No shipments were found in Sheet1"),
        ("Sheet1", ["Car|Lane"], 'Volume. The headers found are "Car" and "Lane".'),
        ("Sheet1", ["Car|Lane"], "It has no Ship Date either"),
        ("Sheet1", ["Car|Time|Event|Place"], "Events has no column for Load Status."),
    ],
)
def test_no_shipments_is_explained_by_the_nearest_sheet(name, lines, sentence):
    assert sentence in recognised(sheet(*lines, name=name))[1]


def test_an_option_that_names_nothing_is_refused():
    assert "matches no column" in recognised(sheet(*LOADS), column={"volume": "Menge"})[1]
    assert "the sheets are Sheet1." in recognised(sheet(*LOADS), sheet={"Loads": "detail"})[1]


def test_an_oversized_worksheet_is_an_error_only_if_there_are_no_other_shipments():
    def height():
        raise too_many_rows("Huge")

    huge = replace(sheet(name="Huge"), height=height)
    assert "Not read. " in recognised(huge, sheet(*LOADS))[1]
    with pytest.raises(InputError):
        recognised(huge)
    with pytest.raises(InputError):
        recognised(replace(huge, separator=","), sheet(*LOADS))


def test_text_files_of_events_do_not_count_toward_the_rows_of_detail():
    def text_file(name, *lines):
        made = sheet(*lines, name=name, path=f"{name}.csv")
        return replace(made, separator=",", height=lambda: 3_000_000)

    events = [EVENT_COLUMNS, "ABCX 1|2025-01-02|W|L|A"]
    loads, feed = text_file("A", *LOADS), text_file("B", *events)
    assert recognised(loads, feed)[0] == [("Detail", "A"), ("Events", "B")]
    with pytest.raises(InputError, match="Detail is past the limit"):
        recognised(loads, text_file("C", *LOADS))
    with pytest.raises(InputError, match="Events is past the limit"):
        recognised(feed, text_file("C", *events))


@pytest.mark.parametrize(("second_car", "table"), [("ABCX 1", "Events"), ("ABCX 2", "Detail")])
def test_shipments_with_events_are_a_feed_only_if_a_load_has_several(second_car, table):
    rows = ["ABCX 1|2025-01-02|W|L|A|A - B|900", f"{second_car}|2025-01-09|Z|L|B|A - B|900"]
    assert recognised(sheet(f"{EVENT_COLUMNS}|Lane|Volume", *rows))[0] == [(table, "Sheet1")]


@pytest.mark.parametrize(("word", "header"), [("ETA", "Kind"), ("E", None), ("Late", None)])
def test_a_column_of_estimates_is_known_by_its_words(word, header):
    rows = ["ABCX 1|2025-01-02|W|L|A|Actual", f"ABCX 1|2025-01-09|Z|L|B|{word}"]
    (table,) = recognise([sheet(f"{EVENT_COLUMNS}|Kind", *rows)], ReadOptions(), Log())
    assert headers_read(table.header).get("estimated") == header


@pytest.mark.parametrize(("cells", "place_column"), [(6, 4), (7, 5)])
def test_a_time_zone_that_the_rows_lack_is_taken_out_of_the_header(cells, place_column):
    feed = sheet("Car|Time|Time Zone|Event|L/E|Place|Train")
    feed.head().rows.append(["ABCX 1", "2025-01-02", "40", "L", "A", "T", ""])
    feed.head().widths = [7, cells]
    (table,) = recognise([feed], ReadOptions(), Log())
    assert table.header["place"].index == place_column


def test_a_workbooks_time_zone_is_read():
    (table,) = recognise([sheet(f"{EVENT_COLUMNS}|Time Zone")], ReadOptions(), Log())
    assert "time_zone" in table.header


def test_short_rows_keep_a_time_zone_that_they_fill():
    feed = sheet("Car|Time|Time Zone|Event|L/E|Place|Train")
    feed.head().rows.append(["ABCX 1", "2025-01-02", "CT", "W", "L", "A", ""])
    feed.head().widths = [7, 6]
    (table,) = recognise([feed], ReadOptions(), Log())
    assert table.header.indexes_of("time_zone", "place") == [2, 5]


def unloadable(name, rows):
    return replace(with_height(sheet(name=name), rows), head=too_big_to_load, grid=too_big_to_load)


@pytest.mark.parametrize("names", [("Jan", "Feb"), ("Detail", "DETAIL")])
def test_too_many_shipments_are_refused_before_any_sheet_is_loaded(names):
    with pytest.raises(InputError, match="Detail is past the limit of 5,000,000 rows"):
        recognised(*(unloadable(name, 3_000_000) for name in names))


def test_a_table_may_have_five_million_rows_below_its_header():
    detail = sheet(*LOADS, name="Detail")
    assert recognised(with_height(detail, 5_000_001))[0] == [("Detail", "Detail")]
    with pytest.raises(InputError, match="Detail is past the limit"):
        recognised(with_height(detail, 5_000_002))


def test_other_sheets_do_not_count_toward_the_rows_of_a_named_table():
    sheets = [
        sheet(*LOADS, name="Detail"),
        sheet("Car|Capacity", "ABCX 1|900", name="Cost Per Car"),
        sheet("Ask Sam", name="Notes"),
        sheet("Ask Kim", name="More notes"),
    ]
    tables, _ = recognised(*(with_height(each, 3_000_000) for each in sheets))
    assert tables == [("Detail", "Detail"), ("Cost Per Car", "Cost Per Car")]


def test_long_notes_beside_a_named_detail_are_not_taken_for_too_many_shipments():
    notes = [with_height(sheet("Ask Sam", name=name), 3_000_000) for name in ("Notes", "More")]
    assert recognised(sheet(*LOADS, name="Detail"), *notes) == ([("Detail", "Detail")], "")


def test_naming_the_sheet_of_one_table_leaves_the_others_to_their_headers():
    costs = sheet("Car|Capacity", "ABCX 1|900", name="Cars")
    tables, said = recognised(sheet(*LOADS), costs, sheet={"Cars": "cost-per-car"})
    assert tables == [("Detail", "Sheet1"), ("Cost Per Car", "Cars")]
    assert said == "Read as Detail, going by its headers."


def test_only_the_feed_that_the_user_names_is_read_and_another_draws_a_warning():
    feeds = [sheet(EVENT_COLUMNS, "ABCX 1|2025-01-02|W|L|A", name=name) for name in ("CN", "UP")]
    assert recognised(*feeds)[0] == [("Events", "CN"), ("Events", "UP")]
    tables, said = recognised(*feeds, sheet={"UP": "events"})
    assert tables == [("Events", "UP")]
    assert said == (
        "It has the headers of Events but was not read. If it belongs, name each sheet to read, "
        'as in --sheet "events=CN".'
    )


def test_a_feed_that_the_user_leaves_out_draws_no_warning():
    assert beside_detail(EVENT_COLUMNS, "ABCX 1|2025-01-02|W|L|A", unread=("events",)) == ([], "")


def test_thirty_sheets_are_offered_for_one_that_is_not_there():
    sheets = (sheet(name=f"S{number}") for number in range(1, 34))
    assert recognised(*sheets, sheet={"Loads": "detail"})[1].endswith("S29, S30 and 3 more.")


def test_the_user_chooses_among_the_sheets_that_could_be_parts_of_a_table():
    other = sheet(f"{SHIPMENTS}|Note", LOADS[1], name="Sample")
    _, said = recognised(sheet(*LOADS[:3], name="Jan"), other, sheet(*LOADS, name="Feb"))
    assert said.startswith(
        "Jan and Feb could each be Detail. Name the one to read, or every one that belongs: "
        '--sheet "detail=Jan" --sheet "detail=Feb".'
    )


def test_the_values_settle_the_columns_of_the_tables_that_are_found():
    loads = sheet("Car|Lane|Gallons|Net Gallons", "ABCX 1|A - B|900|800")
    (table,) = recognise([loads], ReadOptions(), Log())
    assert table.header["volume"].header == "Net Gallons"
