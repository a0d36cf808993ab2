"""What the rows of a tracking feed are read as, and which are passed over."""

import pytest

from fleet.ingest.event_codes import EMPTY, LOADED, NOT_GIVEN, Meaning
from fleet.ingest.values.sightings import read_sightings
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
