"""One feed in every layout gives the same trips."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from typer.testing import CliRunner

import fleet
from benchmarks import worlds
from fleet.cli.commands import app
from tests.fleet.ingest.assemble.events.feeds import (
    HEADER,
    legs_of,
    plain,
    rows_of,
    story,
    trips_in,
    world,
    write,
)
from tests.fleet.support import Tables, about, as_json, errors, printed, small

NUMBERS = dict(
    zip("WXPADZJRY", (6003, 6002, 6016, 6006, 6005, 6007, 4041, 4050, 9999), strict=True)
)
WORDS = "Released,Pull from patron,Departure,Intransit arrival,Destination arrival,Actual placement"
WORDS += ",Junction delivery,Junction received,Constructive Placement/Notify"
WORDS = dict(zip("WXPADZJRY", WORDS.split(","), strict=True))
SQUEEZED = {"PRINCE GEORGE": "PRIGEORGE", "CEDAR RAPIDS": "CEDRAPIDS"}
SPLIT = ["Equipment Initials", "Equipment Number", "Location", "Month", "Day"]
# From July to April, so that it crosses a new year.
LATER, END = timedelta(183), "2025-05-15"
ROWS = [(x[0], x[1] + LATER, *x[2:]) for x in rows_of(world(last=280)[2])]


def timed(header, *forms):
    def save(folder):
        rows = [(car, *(form.format(t) for form in forms), *rest) for car, t, *rest in ROWS]
        return write(folder / "feed.csv", ["Car", *header, *HEADER[2:]], rows)

    return save


def vendor(folder):
    header = "id,equipment_id,sighting_date,sighting_event_code,posting_date,load_empty_status"
    rows = [
        (at, car.replace(" ", "00"), t, NUMBERS[code], t + timedelta(1), load, WORDS[code], place)
        for at, (car, t, code, load, place) in enumerate(ROWS)
    ]
    return write(
        folder / "x.csv", [*header.split(","), "sighting_event_code_text", "location_id"], rows
    )


def in_words(folder):
    loads = {"L": "Loaded", "E": "Empty"}
    rows = [(car, t, WORDS[code], loads[load], place) for car, t, code, load, place in ROWS]
    return write(
        folder / "x.txt", ["Railcar", "Event Time", "Event", "Status", "City"], rows, delimiter=";"
    )


def split(folder, zone=()):
    rows = [
        (*c.split(), place, t.month, t.day, t.hour, t.minute, load, code)
        for c, t, code, load, place in ROWS
    ]
    header = [*SPLIT, *zone, "Hour", "Minute", "Load Empty", "Event"]
    return write(folder / "trace.csv", header, sorted(rows))


def clm_line(car, t, code, load, place):
    mark, number = car.split()
    city = SQUEEZED.get(place, place)[:9]
    return f"{mark:4}{number:0>6}{city:9}IA{t:%m%d%H%M}{load}{code}{'':6}{'':9}  CN  \r\n"


def clm(folder):
    (folder / "feed.clm").write_text("".join(clm_line(*row) for row in ROWS), newline="")
    return folder


def daily(folder):
    """Day first, which no single file can show."""
    for at in range(0, 290, 10):
        start = worlds.START + LATER + timedelta(at)
        rows = [x for x in ROWS if start <= x[1] < start + timedelta(13)]
        write(
            folder / f"{at}.csv", HEADER, [(x[0], f"{x[1]:%d/%m/%Y %H:%M}", *x[2:]) for x in rows]
        )
    return folder


def workbook(folder):
    half = len(ROWS) // 2
    apart = [(car, t.date(), t.time(), *rest) for car, t, *rest in ROWS[half:]]
    second = [["Trace"], ["Car", "Event Date", "Event Time", *HEADER[2:]], *apart]
    return Tables({"2024": [HEADER, *ROWS[:half]], "2025": second}).xlsx(folder)


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    return trips_in(plain(tmp_path_factory.mktemp("plain"), ROWS))


def assert_same(found, expected):
    np.testing.assert_allclose(found.released, expected.released, rtol=0, atol=1e-6)
    np.testing.assert_allclose(found.legs, expected.legs)
    assert (found.estimated == expected.estimated).all()


@pytest.mark.parametrize(
    "save",
    [
        timed(["Event Time"], "{:%Y-%m-%dT%H:%M:%S}Z"),
        timed(["Sighting Date"], "{:%m/%d/%Y %I:%M %p}"),
        timed(["Timestamp"], "{:%Y%m%d%H%M}"),
        timed(["Timestamp"], "{:%a %b %d %H:%M:%S %Y}"),
        timed(["Date", "Time"], "{:%d-%b-%y}", "{0.hour}{0.minute:02}"),
        timed(["Date", "Time"], "{:%m/%d}", "{0.hour}:{0.minute:02}"),
        vendor,
        in_words,
        split,
        lambda folder: split(folder, ["Time Zone"]),
        clm,
        daily,
        workbook,
    ],
)
def test_every_layout_gives_the_same_trips(tmp_path, expected, save):
    assert_same(trips_in(save(tmp_path), as_of=END), expected)


def test_a_long_file_reads_as_a_short_one_and_knows_its_cells(tmp_path, expected):
    feed = plain(tmp_path, ROWS * 2)
    lines = feed.read_text().splitlines()
    lines[4000:4000] = ["", lines[0], "ABCX 1001,soon,W,L,PORT"]
    feed.write_text("\n".join(["Trace of our cars", *lines]))
    read = fleet.load(feed)
    assert_same(read.tracking.trips, expected)
    (passed,) = about(read, "Events passed over")
    assert (passed.cell, '"soon"' in passed.message) == ("B4004", True)


def _detail(folder, trips, later):
    rows = [
        (
            worlds.car_name(car),
            "Cedar Rapids",
            worlds.CUSTOMERS[lane],
            (worlds.moment(day) + later).date(),
            9e4,
        )
        for car, lane, day in zip(trips.car, trips.lane, trips.shipped, strict=True)
    ]
    write(folder / "detail.csv", ["Car", "Origin", "Destination", "Ship Date", "Litres"], rows)


@pytest.mark.parametrize("save", [split, clm])
def test_detail_settles_the_year(tmp_path, expected, save):
    save(tmp_path)
    assert "--as-of" in errors(tmp_path)[0].message
    _detail(tmp_path, world()[0], LATER)
    found = trips_in(tmp_path)
    assert_same(found, expected)
    assert set(found.destination) == set(worlds.CUSTOMERS[:3])


def test_a_detail_of_other_trips_settles_no_year(tmp_path):
    split(tmp_path)
    _detail(tmp_path, world(7)[0], LATER)
    assert "Detail does not settle it" in errors(tmp_path)[0].message


def test_over_a_year_with_no_year_goes_by_the_order_of_the_rows(tmp_path):
    rows = rows_of(world()[2])
    expected = trips_in(plain(tmp_path, rows))
    (tmp_path / "a.txt").write_text("".join(clm_line(*row) for row in rows), newline="")
    assert_same(trips_in(tmp_path / "a.txt", as_of="2025-03-31"), expected)


@pytest.mark.parametrize(
    "name", [lambda t: t.tzname(), lambda t: t.tzname()[0], lambda t: f"{t:%z}"]
)
def test_time_zones(tmp_path, name):
    """The clocks go forward on 10 March, during the first loaded transit."""
    zones = {"PLANT": ZoneInfo("America/Los_Angeles"), "PORT": ZoneInfo("America/New_York")}
    events = "0 Y E PLANT, 2 W L PLANT, 10 Z L PORT, 17 W E PORT, 26 Z E PLANT"
    rows = [
        (car, f"{local:%Y-%m-%d %H:%M}", *rest, name(local))
        for car, t, *rest in story(events, start=datetime(2024, 3, 1, 15, tzinfo=UTC))
        for local in [t.astimezone(zones[rest[-1]])]
    ]
    result = fleet.cycles(fleet.load(write(tmp_path / "e.csv", [*HEADER, "Time Zone"], rows)))
    assert legs_of(result.trips) == [[2, 8, 7, 9]]
    assert as_json(result)["trips"][0]["released"] == "2024-03-03T07:00"


def test_the_hour_that_runs_twice_is_only_an_estimate(tmp_path):
    events = story("0 Y E A, 1.0625 W L A, 5 Z L B, 7 W E B, 9 Z E A", start=datetime(2024, 11, 2))
    feed = write(tmp_path / "e.csv", [*HEADER, "TZ"], [(*row, "Central") for row in events])
    assert trips_in(feed).estimated.tolist() == [[True, True, False, False]]


@pytest.mark.parametrize(
    "line",
    [
        "ABCX 001001 {:9} SK 10 {:02}C1402 {} {} B46109 PRIGEORGE BC CN",
        "ABCX 001001 {:9}SK10{:02}1402{}{}      PRIGEORGEBCCN   PRIGEORGEBC Z 103010",
    ],
)
def test_messages_with_spaces_under_a_heading(tmp_path, line):
    events = [("HAMLIN", 1, "E", "Y"), ("HAMLIN", 3, "L", "W"), ("JASPER", 9, "L", "A")]
    lines = ["EQUIPMENT LOCATION PR DATE", "-" * 40, *(line.format(*each) for each in events)]
    (tmp_path / "a.txt").write_text("\n".join(lines))
    trips = trips_in(tmp_path / "a.txt", as_of="2024-10-31", cycle_days=30)
    assert (trips.car[0], trips.destination[0], trips.legs[0, 0]) == ("ABCX 1001", "PRIGEORGE", 2)


def test_a_feed_that_was_cut_short_stands_beside_the_answer(tmp_path):
    feed = plain(tmp_path, ROWS)
    feed.write_text(feed.read_text() + "Results truncated at the row limit\n")
    assert about(fleet.load(feed), "Export cut short")[0].alert


def test_dates_with_no_time_of_day_give_only_estimates(tmp_path):
    trips = trips_in(timed(["Date"], "{:%Y-%m-%d}")(tmp_path))
    assert (trips.estimated == ~np.isnan(trips.legs)).all()


def test_a_code_that_means_something_else(tmp_path, expected):
    swapped = {"P": "D", "D": "K"}
    feed = plain(tmp_path, [(*x[:2], swapped.get(x[2], x[2]), *x[3:]) for x in ROWS])
    shown = printed(fleet.check(fleet.load(feed)))
    assert (
        "cars nearly always travel on after it. If it means departed, add --event D=departed"
        in shown
    )
    assert f"K not known, so passed over {sum(x[2] == 'D' for x in ROWS)}" in shown
    mended = fleet.load(feed, event={"D": "departure", "k": "D"})
    assert_same(mended.tracking.trips, expected)
    assert not about(mended, "Doubtful event code")
    result = CliRunner().invoke(app, ["check", str(feed), "--event", "D=gone"])
    assert (result.exit_code, "constructively-placed" in result.output) == (2, True)


def test_a_release_under_another_code_is_pointed_out(tmp_path):
    feed = plain(tmp_path, [(*x[:2], x[2].replace("W", "GO"), *x[3:]) for x in ROWS])
    assert "--event GO=released" in about(fleet.load(feed), "Doubtful event code")[0].message


def test_a_squeezed_city_finds_its_lane(tmp_path):
    lanes = [["Cedar Rapids", "Prince George", 4]]
    write(tmp_path / "fleet_list.csv", ["Origin", "Destination", "Loading Days"], lanes)
    read = fleet.load(clm(tmp_path), as_of=END)
    assert (read.lanes[0].name, read.lanes[0].loading_days) == ("Cedar Rapids - Prince George", 4)


def test_a_feed_with_waybill_columns_is_no_detail_and_the_reverse(tmp_path, expected):
    header = [*HEADER, "Origin", "Destination", "Litres", "Ship Date"]
    rows = [(*row, "A", "B", 9e4, row[1].date().replace(day=1)) for row in ROWS]
    assert_same(trips_in(write(tmp_path / "export.csv", header, rows)), expected)
    last_events = list({(row[0], row[-1]): row for row in rows if row[3] == "L"}.values())
    read = fleet.load(write(tmp_path / "export.csv", header, last_events))
    assert (read.tracking, len(read.shipments)) == (None, len(last_events))


def test_a_sheet_called_events_may_hold_something_else(tmp_path):
    tables = small()
    tables["Events"] = [["Occasion", "Guests"], ["Picnic", 40]]
    read = fleet.load(tables.xlsx(tmp_path))
    assert (read.tracking, len(read.shipments)) == (None, 30)


def test_a_feed_that_cannot_be_used_says_why(tmp_path):
    no_load = write(
        tmp_path / "a.csv", ["Car", "Time", "Event", "Place"], [["A 1", "2024-01-01", "W", "X"]]
    )
    assert "Events has no column for Load Status" in errors(no_load)[0].message
    empties = plain(tmp_path, story("0 W E PORT, 9 Z E PLANT"))
    assert "no loaded trip" in errors(empties)[0].message


@pytest.mark.parametrize(
    "towns", [("HENDERSON", "HENDERSONVILLE"), ("CHARLOTTE, NC", "CHARLOTTESVILLE, VA")]
)
def test_a_town_whose_name_starts_another_is_a_town_of_its_own(tmp_path, towns):
    rows = []
    for car, town in zip(("ABCX 1", "ABCX 2"), towns, strict=True):
        trip = story("0 W L PLANT,5 Z L TOWN,9 W E TOWN,14 Z E PLANT,17 W L PLANT", car)
        rows += [(*row[:4], row[4].replace("TOWN", town)) for row in trip]
    destinations = set(trips_in(plain(tmp_path, rows)).destination.tolist()) - {""}
    assert destinations == {town.split(",")[0] for town in towns}
