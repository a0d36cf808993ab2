"""What the rows of a tracking feed are read as, and which are passed over."""

from datetime import date, datetime

import pytest

from fleet.ingest.event_codes import EMPTY, LOADED, NOT_GIVEN, Meaning
from fleet.ingest.options import ReadOptions
from fleet.ingest.schema import EVENTS
from fleet.ingest.values.sightings import read_sightings
from tests.fleet.ingest.values.one_sheet import told, typed
from tests.fleet.ingest.values.one_table import NO_OPTIONS, table_of
from tests.fleet.support import steady

SOUND_ROW = {
    "Car": "X 1",
    "Time": "2024-01-02 14:05",
    "Event": "W",
    "Load Status": "L",
    "Place": "A",
}


def read_feed(folder, rows, columns, known_places=()):
    """Return a feed of sound rows with these columns put in, and the findings on it."""
    tables = steady(2)
    tables["Events"] = [list(SOUND_ROW), *(list(SOUND_ROW.values()) for _ in range(rows))]
    for header, values in columns.items():
        tables.put("Events", header, values)
    table = table_of(tables, "Events", folder)
    return read_sightings([table], known_places, NO_OPTIONS, table.log), table.log.findings


@pytest.mark.parametrize(
    ("code", "description", "meaning"),
    [
        ("PL", "Placed", Meaning.PLACED),
        ("PL", "Something else", Meaning.PULLED),
        ("X", "Placed", Meaning.PULLED),
        ("PFPS", "Placed", Meaning.PULLED),
        ("Z", "Estimated placement", Meaning.IGNORED),
    ],
)
def test_only_a_private_code_yields_to_its_description(tmp_path, code, description, meaning):
    feed, _ = read_feed(tmp_path, 1, {"Event": code, "Event Description": description})
    assert feed.codes[0].meaning is meaning


def test_an_events_words_give_the_load_only_where_its_status_is_blank(tmp_path):
    columns = {"Event": ["Released empty", "Released empty", "W"], "Load Status": ["L", "", ""]}
    feed, _ = read_feed(tmp_path, 3, columns)
    assert feed.rows["load"].tolist() == [LOADED, EMPTY, NOT_GIVEN]


@pytest.mark.parametrize(("bad", "alert"), [(5, ""), (6, "many tracking events could not be read")])
def test_more_than_five_rows_with_no_time_are_told_beside_the_answer(tmp_path, bad, alert):
    feed, findings = read_feed(tmp_path, 20, {"Time": ["soon"] * bad})
    assert len(feed.rows) == 20 - bad
    assert [found.alert for found in findings if found.topic == "Events passed over"] == [alert]


@pytest.mark.parametrize(
    ("seen", "known", "name"),
    [
        (["PRIGEORGE", "SOME LONG NAME"], ["PRINCE GEORGE"], "PRINCE GEORGE"),
        (["HENDERSON", "A"], ["HENDERSONVILLE"], "HENDERSONVILLE"),
        (["HENDERSON", "SOME LONG NAME"], ["HENDERSONVILLE"], "HENDERSON"),
        (["HENDERSON", "A"], ["HENDERSON CITY"], "HENDERSON"),
        (["HENDERSON, KY", "A"], ["HENDERSONVILLE, TN"], "HENDERSON"),
    ],
)
def test_a_town_of_nine_letters_is_restored_only_if_it_seems_cut(tmp_path, seen, known, name):
    feed, _ = read_feed(tmp_path, 2, {"Place": seen}, known)
    assert feed.places[feed.rows["place"][0]] == name


def typed_feed(columns, options=NO_OPTIONS, separator=None):
    """Return the feed of a sheet with these columns, and its table."""
    table = typed(EVENTS, {"Car": "X 1", "Event": "W", "Place": "A"} | columns, separator=separator)
    return read_sightings([table], (), options, table.log), table


AT_1405 = {"Time": "2024-01-02 14:05"}


def test_a_sighting_is_timed_in_minutes_and_a_bare_date_at_its_start():
    feed, _ = typed_feed({"Time": ["2024-01-02 14:05", "2024-01-02", "2024-01-03 00:00"]})
    midnight = date(2024, 1, 2).toordinal() * 24 * 60
    assert (feed.rows["minute"] - midnight).tolist() == [14 * 60 + 5, 0, 24 * 60]


@pytest.mark.parametrize(
    ("first", "separator", "rough"),
    [
        (datetime(2024, 1, 2, 14, 5), None, [False, False]),
        (date(2024, 1, 2), None, [True, True]),
        ("2024-01-02 14:05", ",", [False, True]),
    ],
)
def test_a_bare_date_is_midnight_only_in_a_workbook_that_has_times(first, separator, rough):
    feed, _ = typed_feed({"Time": [first, date(2024, 1, 3)]}, separator=separator)
    assert feed.rows["rough"].tolist() == rough


def test_the_zone_after_a_time_beats_the_time_zone_column():
    feed, _ = typed_feed({"Time": ["2024-01-02 14:05 CST", "2024-01-02 15:05"], "Time Zone": "EST"})
    assert [feed.zones[zone] for zone in feed.rows["zone"]] == ["CST", "EST"]


def test_a_mark_goes_before_a_number_which_loses_its_leading_zeros():
    feed, _ = typed_feed({"Car Mark": "ABCX", "Car": ["001001", "7A", "DEFX 2"]} | AT_1405)
    assert [feed.cars[car] for car in feed.rows["car"]] == ["ABCX 1001", "ABCX 7A", "DEFX 2"]


@pytest.mark.parametrize(
    ("cars", "said"),
    [
        (["X 1", "n/a"], '1 row of Events with no car, such as "n/a": row 3'),
        (["X 1", "", "#REF!"], "2 rows of Events with no car: rows 3 and 4"),
    ],
)
def test_rows_with_no_real_car_are_named_and_passed_over(cars, said):
    feed, table = typed_feed({"Car": cars} | AT_1405)
    assert len(feed.rows) == 1
    assert told(table) == [f"A3 warning: Passed over {said}."]


def test_a_yes_says_what_the_header_of_the_load_status_asks():
    feed, _ = typed_feed({"Loaded": ["Y", "N"]} | AT_1405)
    assert feed.rows["load"].tolist() == [LOADED, EMPTY]


def test_the_user_may_give_the_meaning_of_a_code_or_of_a_description():
    options = ReadOptions(event={"Q7": "placed", "Gone": "pulled"})
    columns = {"Event": ["Q7", "", "Z"], "Event Description": ["There", "Gone", ""]}
    feed, _ = typed_feed(columns | AT_1405, options)
    assert {code.text: (code.meaning, code.set_by_user) for code in feed.codes} == {
        "Q7": (Meaning.PLACED, True),
        "Gone": (Meaning.PULLED, True),
        "Z": (Meaning.PLACED, False),
    }
