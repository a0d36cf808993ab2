"""An event is known by the railroads' codes, by its words, and by where it comes."""

import random
import re
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fleet
from fleet.ingest.assemble.events.codes import read_codes
from fleet.ingest.event_codes import meaning_of
from fleet.ingest.log import Log
from tests.fleet.ingest.assemble.events.feeds import HEADER, legs_of, plain, story, trips_in, write
from tests.fleet.ingest.assemble.events.in_memory import feed_of, timeline_of
from tests.fleet.ingest.history import alerts
from tests.fleet.ingest.test_exports import saved
from tests.fleet.support import Tables, about, errors, printed

TRIP = "0 Z E A, 2 W L A, 2.5 X L A, 5 A L J, 8 Y L B, 16 Z L B, 19 W E B, 19.5 X E B, 26 Z E A"
ROWS = [row for car in range(6) for row in story(TRIP, f"ABCX {car}")]
LEGS = [[2, 6, 11, 7]] * 6
MEANINGS = {
    "released": "RLO, RMT, RL, Released from Industry, Released Empty from Customer",
    "pulled": "PFP, PL, Pulled from Industry, Pulled from Patron",
    "constructively-placed": "PCO, CP, ANO, Hold Constructive Placement, Placement Constructive",
    "placed": "PAC, AP, Placed at Industry, Placed for Loading, Placed for Complete Unload",
    "bad-order": "BAD, BHV, To Repair Track, Bad Order Placement, Home for Repair, "
    "Bad Order Release from Industry",
    "repaired": "BFR, FRT, From Repair Track, Released Bad Order, Release from Bad Order",
    "held": "HMI, NOB, Extended Hold, Placed for Grain Inspection, Actual placed in hold",
    "stored": "STS, Hold for Storage in Transit, Stored Prospective Load",
    "hold-ended": "HRE, Released from Hold, From Storage, Released From Leased Track, "
    "Released from Cash Customer, Release from Embargo Hold",
    "ignored": "ETA, Future Constructive Placement, Hold Future Storage, Scheduled Placement, "
    "Estimated placement, Ordered to Place, Equipment Ordered In, Departure Overdue, Pull Request, "
    "Request for Constructive Placement, Waybill Release",
}


@pytest.mark.parametrize(("meaning", "spellings"), MEANINGS.items())
def test_published_codes_and_wordings(meaning, spellings):
    read = {each: meaning_of(each).word for each in (meaning, *spellings.split(", "))}
    assert read == dict.fromkeys(read, meaning)


def recoded(names):
    """A name is for a code, or for a code with a load status."""
    return [(*x[:2], names.get(x[2] + x[3]) or names.get(x[2], x[2]), *x[3:]) for x in ROWS]


@pytest.mark.parametrize(
    "names",
    [
        {"WL": "Released Loaded", "WE": "Released Empty"},
        {"WL": "RLO", "WE": "RMT", "Z": "PAC", "Y": "PCO", "X": "PFP", "A": "ARI"},
        {"ZE": "Placed for Loading", "ZL": "Placed for Unloading", "Y": "CP - Load"},
    ],
)
def test_the_words_give_the_load_status(tmp_path, names):
    rows = [(*row[:3], row[4]) for row in recoded(names)]
    read = fleet.load(write(tmp_path / "feed.csv", ["Car", "Time", "Event", "Place"], rows))
    assert (legs_of(read.tracking.trips), alerts(read)) == (LEGS, "")


def test_letters_alone_need_a_load_status(tmp_path):
    rows = [(*row[:3], row[4]) for row in ROWS]
    feed = write(tmp_path / "events.csv", ["Car", "Time", "Event", "Place"], rows)
    assert '--column "load-status=HEADER"' in errors(feed)[0].message


@pytest.mark.parametrize(
    ("header", "actual", "estimate"),
    [
        ("Actual/Estimated", "A", "E"),
        ("Is Estimated", "N", "Y"),
        ("Actual Flag", "true", "false"),
        ("Kind", "Actual", "Projected"),
        ("Status", "ACTUAL", "PLANNED"),
        ("Remark", "", "ETA"),
    ],
)
def test_estimates_are_no_sightings(tmp_path, header, actual, estimate):
    rows = [(*row, actual) for row in ROWS] + [(*x, estimate) for x in story("6 Z L B")]
    assert legs_of(trips_in(write(tmp_path / "feed.csv", [*HEADER, header], rows))) == LEGS


def test_a_sighting_after_the_feeds_last_day_is_an_estimate(tmp_path):
    feed = plain(tmp_path, ROWS + story("40 W L A, 48 Z L B"))
    assert legs_of(trips_in(feed, as_of="2024-03-31")) == LEGS


@pytest.mark.parametrize(
    "names",
    [
        {"Y": "6009"},
        {"Y": "Available for Placement"},
        {"Y": "Hold Spotting Instructions"},
        {"Y": "Q1", "Z": "Q2"},
        {"W": "Q0", "Y": "Q1", "Z": "Q2"},
    ],
)
def test_following_the_advice_gives_the_right_dwell(tmp_path, names):
    feed = plain(tmp_path, recoded(names))
    try:
        said = alerts(fleet.load(feed))
    except fleet.InputError as error:
        said = alerts(error)
    read = fleet.load(feed, event=dict(re.findall(r'--event "?([^=]+)=([a-z-]+)', said)))
    assert (legs_of(read.tracking.trips), alerts(read)) == (LEGS, "")


def test_a_wait_under_an_unknown_code_is_asked_about_beside_the_answer(tmp_path):
    shown = printed(fleet.cycles(fleet.load(plain(tmp_path, recoded({"Y": "6009"})))))
    assert "and may need --event 6009=constructively-placed" in shown


@pytest.mark.parametrize("extra", ["5.5 Q L J", "10 Q L B", "17 Q L B"])
def test_an_unknown_code_elsewhere_is_only_counted(tmp_path, extra):
    rows = ROWS + [row for car in range(6) for row in story(extra, f"ABCX {car}")]
    read = fleet.load(plain(tmp_path, rows))
    assert (legs_of(read.tracking.trips), alerts(read)) == (LEGS, "")


def test_a_companys_own_code_yields_to_its_words(tmp_path):
    rows = [(*row, "Placed" if row[2] == "PL" else "") for row in recoded({"Z": "PL"})]
    feed = write(tmp_path / "feed.csv", [*HEADER, "Description"], rows)
    assert legs_of(trips_in(feed)) == LEGS
    assert "--event PL=placed" in alerts(fleet.load(plain(tmp_path, recoded({"Z": "PL"}))))


WORDINGS = {
    "W": ["W", "RL", "Released from Industry"],
    "X": ["X", "PFP", "Pulled from Patron"],
    "A": ["A", "ARI", "Arrival Transit Location"],
    "Y": ["Y", "PCO", "Hold Constructive Placement"],
    "Z": ["Z", "PAC", "Placed at Industry"],
}


@settings(max_examples=10)
@given(st.integers(0, 10**9))
def test_any_mix_of_wordings_in_any_file_gives_the_same_legs(tmp_path_factory, seed):
    chance = random.Random(seed)
    rows = [(*row[:2], chance.choice(WORDINGS[row[2]]), *row[3:]) for row in ROWS]
    rows += story(f"6 {chance.choice(['FC', 'ETA', 'SP'])} L B", "ABCX 0")
    rows = [[car, f"{time:%Y-%m-%d %H:%M}", *rest] for car, time, *rest in rows]
    chance.shuffle(rows)
    header = ["Car", chance.choice(["EVT_DT_TIME", "Time"]), "Event", "L/E", "Sighting Loc"]
    source = saved(Tables({"Trace": [header, *rows]}), tmp_path_factory.mktemp("feed"), chance)
    assert legs_of(trips_in(source)) == LEGS


def said_of_codes(topic, *cars, descriptions=None):
    """Return the cell and the message of each finding. `descriptions` are the feed's, by code."""
    feed, log, words = feed_of(*cars), Log(), descriptions or {}
    codes = [replace(code, description=words.get(code.text, "")) for code in feed.codes]
    read_codes(replace(feed, codes=codes), timeline_of(*cars), log)
    return [(finding.cell, finding.message) for finding in about(log, topic)]


def test_twelve_unknown_codes_are_named_at_the_first_cell_that_has_one():
    unknown = ",".join(f"{day} Q{day} L HUB" for day in range(1, 14))
    ((cell, message),) = said_of_codes("Event codes", f"0 W L PLANT, {unknown}, 14 Q2 L HUB")
    assert cell == "event 1"
    assert message.startswith('Passed over 14 events whose code is not known: "Q2" (2), "Q1" (1),')
    assert '"Q12" (1) and 1 more. To have one read' in message


@pytest.mark.parametrize(
    ("code", "description", "taken", "option"),
    [
        ("A", "Placed", "arrived", "A=placed"),
        ("Z", "Arrived", "placed", "Z=arrived"),
        ("A", "Departed", "arrived", "A=departed"),
    ],
)
def test_a_code_is_doubted_if_the_feed_calls_it_another_kind(code, description, taken, option):
    events = f"0 W L PLANT, 5 {code} L PORT"
    message = (
        f'The code "{code}" was read as {taken}, but the feed calls it "{description}". '
        f"If it means {description.lower()}, add --event {option}."
    )
    said = said_of_codes("Doubtful event code", events, descriptions={code: description})
    assert said == [("event 1", message)]


def test_a_description_need_not_tell_the_two_arrivals_or_the_two_placements_apart():
    events, words = "0 W L PLANT, 5 D L PORT, 6 Y L PORT", {"D": "Arrived", "Y": "Placed"}
    assert said_of_codes("Doubtful event code", events, descriptions=words) == []


@pytest.mark.parametrize(
    ("events", "doubts"),
    [
        ("0 Z L PORT, 9 P E PORT", ['"P" was read as departed, but it nearly always starts']),
        ("0 W L PLANT, 8 Z L PORT, 9 P E PORT", []),
        (
            "0 W L PLANT, 8 Q L PORT, 9 Z L PORT, 12 W E PORT",
            ['"Q" was passed over, but it nearly always comes before a placement'],
        ),
        ("0 W L PLANT, 7 Y L PORT, 8 Q L PORT, 9 Z L PORT, 12 W E PORT", []),
        ("0 W L PLANT, 8 D L PORT, 9 Z L PORT, 12 W E PORT", []),
        ("0 W L PLANT, 8 Q L HUB, 9 Z L PORT, 12 W E PORT", []),
        (
            "0 Z E PLANT, 2 Q L PLANT, 3 Z L PLANT, 9 Z L PORT, 12 W E PORT",
            ['"Q" was passed over, but it nearly always starts'],
        ),
    ],
)
def test_a_code_is_doubted_if_four_cars_have_it_where_a_missing_event_belongs(events, doubts):
    said = said_of_codes("Doubtful event code", *[events] * 4)
    assert len(said) == len(doubts)
    for (_, message), doubt in zip(said, doubts, strict=True):
        assert message.startswith(f"The code {doubt}")
