"""Trips from dirty feeds, against the legs that the invented cars really ran."""

from datetime import date, datetime

import numpy as np
import pytest

import fleet
from benchmarks import worlds
from tests.fleet.ingest.assemble.events.feeds import (
    legs_of,
    plain,
    rows_of,
    score,
    story,
    trips_in,
    world,
    write,
)
from tests.fleet.support import about, as_json

OUT, BACK = "-1 D E PLANT, 0 Z E PLANT, 2 W L PLANT", "17 W E PORT, 26 Z E PLANT"
NEXT = "30 W L PLANT, 39 Z L PORT, 44 W E PORT, 54 Z E PLANT"
SECOND = [4, 9, 5, 10]
DETAIL = ["Car", "Origin", "Destination", "Ship Date", "Litres"]


@pytest.mark.parametrize(
    ("codes", "dirt"),
    [
        ("WXPAJRDYZ", {"seed": 1}),
        ("WXPAJRDYZ", {"seed": 2, "lost": 0.25}),
        ("WXPAJRDYZ", {"seed": 3, "first": 30, "last": 350}),
        ("WYZ", {"seed": 4, "lost": 0.08}),
    ],
)
@pytest.mark.parametrize("with_detail", [False, True])
def test_legs_are_right_or_marked(tmp_path, codes, dirt, with_detail):
    trips, events, feed = world(**dirt)
    feed = [each for each in feed if each[3] in codes]
    plain(tmp_path, rows_of(feed))
    if with_detail:
        worlds.write_detail(trips, tmp_path / "detail.csv", None)
    due, right, wrong = score(trips_in(tmp_path), trips, events, feed)
    assert due > 400
    assert right >= 0.99 * due
    assert wrong == 0


@pytest.mark.parametrize(
    ("middle", "first"),
    [
        ("10 Z L PORT", [2, 8, 7, 9]),
        ("10 Y L PORT, 13 Z L PORT", [2, 8, 7, 9]),
        ("10 Y L YARD, 13 Z L PORT", [2, 8, 7, 9]),
        ("8 D L PORT, 9 D L PORT, 10 Z L PORT, 12 Z L PORT", [2, 8, 7, 9]),
        ("10 Z L PORT, 10 Z L PORT, 3 P L PLANT", [2, 8, 7, 9]),
        ("8 D L PORT, 9 D L PORT", [2, "~7", "~8", 9]),
        ("5 A L HUB", [2, None, None, 9]),
        ("3 P L PLANT, 5 A E HUB, 6 P L HUB, 10 Z L PORT", [2, 8, 7, 9]),
        ("5 A ? HUB, 10 Z L PORT", [2, 8, 7, 9]),
        ("5 Q L HUB, 10 Z L PORT", [2, 8, 7, 9]),
        ("2.5 Z L PLANT, 3 X L PLANT, 10 Z L PORT", [2, 8, 7, 9]),
        ("3 W L PLANT, 10 Z L PORT", ["~2", "~8", 7, 9]),
        ("5 Y L TOWN, 6 P L TOWN, 10 Z L PORT", [2, "~8", "~7", 9]),
        ("4 H L HUB, 8 W L HUB, 10 Z L PORT", [2, 8, 7, 9]),
        ("17 Z L PORT", [2, 15, 0, 9]),
        ("4 B L HUB, 7 G L HUB, 10 Z L PORT", [2, 5, 7, 9]),
        ("4 B L HUB, 5 Z L SHOP, 7 G L SHOP, 8 W L SHOP, 10 Z L PORT", [2, 5, 7, 9]),
        ("4 B L HUB, 7 P L HUB, 10 Z L PORT", [2, "~5", 7, 9]),
        ("7 G L HUB, 10 Z L PORT", [2, "~8", 7, 9]),
        ("10 Z L PORT, 19 S E HUB, 23 P E HUB", [2, 8, 7, 5]),
    ],
)
def test_each_kind_of_dirt(tmp_path, middle, first):
    trips = trips_in(plain(tmp_path, story(f"{NEXT}, {OUT}, {middle}, {BACK}")))
    assert legs_of(trips) == [first, SECOND]
    assert (trips.origin.tolist(), trips.destination.tolist()) == (["PLANT"] * 2, ["PORT"] * 2)


@pytest.mark.parametrize(
    ("events", "legs"),
    [
        (f"0 Z E PLANT, 3 X L PLANT, 10 Z L PORT, {BACK}", [["~3", "~7", 7, 9], SECOND]),
        (f"0 Z E PLANT, 5 A L HUB, 10 Z L PORT, {BACK}", [[None, None, 7, 9], SECOND]),
        (f"{OUT}, 10 Z L PORT, 17 W L PORT, 18 X E PORT, 26 Z E PLANT", [[2, 8, 7, 9], SECOND]),
        (f"{OUT}, 10 Z L PORT", [[2, 8, None, None], [None, 9, 5, 10]]),
        (OUT, [[2, None, None, None], [None, 9, 5, 10]]),
        (f"{OUT}, 10 Z L TOWN, 20 W E PORT, 26 Z E PLANT", [[2, 8, None, 6], SECOND]),
    ],
)
def test_lost_events_never_fuse_two_trips(tmp_path, events, legs):
    feed = plain(tmp_path, story(f"-1 D E PLANT, {events}, {NEXT}"))
    assert legs_of(trips_in(feed)) == legs


def test_a_feed_that_starts_on_the_siding_may_have_missed_the_wait(tmp_path):
    for last, dwell in (("", 4), (", 53 Y E PLANT", "~4")):
        feed = plain(tmp_path, story(f"26 Z E PLANT, {NEXT}{last}"))
        assert legs_of(trips_in(feed))[0][0] == dwell


def test_shop_and_storage_are_kept_apart(tmp_path):
    spells = (
        "10 Z L PORT, 17 W E PORT, 18 B E HUB, 21 G E HUB, 22 S E HUB, 24 P E HUB, 26 Z E PLANT"
    )
    result = fleet.cycles(fleet.load(plain(tmp_path, story(f"{OUT}, {spells}, {NEXT}"))))
    assert result.trips.legs[0].tolist() == [2, 8, 7, 4]
    assert {use.name: use.days for use in result.uses[4:]} == {"shop": 3, "storage": 2}
    assert result.reserve == 0.06  # 3 days for 50 at work


def test_a_car_loaded_again_somewhere_else(tmp_path):
    events = (
        "10 Z L PORT, 17 W E PORT, 20 Z E MILL, 25 W L MILL, 31 Z L TOWN, 33 W E TOWN, 34 Z E TOWN"
    )
    feed = story(f"{OUT}, {events}, 37 W L TOWN, 41 Z L PLANT, 42 W E PLANT, 49 Z E MILL")
    trips = trips_in(plain(tmp_path, feed))
    assert legs_of(trips) == [[2, 8, 7, 3], [5, 6, 2, 1], [3, 4, 1, 7]]
    assert trips.origin.tolist() == ["PLANT", "MILL", "TOWN"]


def test_a_month_of_missing_files_fuses_no_trips(tmp_path):
    trips, events, feed = world(5)
    feed = [each for each in feed if not 150 < each[2] < 185]
    read = fleet.load(plain(tmp_path, rows_of(feed)))
    assert score(read.tracking.trips, trips, events, feed)[2] == 0
    assert about(read, "Gap in the events")[0].alert


def test_detail_names_the_places_and_keeps_its_own_legs(tmp_path):
    rows = [
        ["abcx-0001", "Cedar Rapids", "Bayonne", "2024-03-05", 9e4, 8.5],
        ["ABCX 2", "Cedar Rapids", "Bayonne", "2024-03-20", 9e4, ""],
        ["ABCX 1", "Cedar Rapids", "Bayonne", "2024-04-08", 9e4, ""],  # 8 days after a release
    ]
    detail = write(tmp_path / "detail.csv", [*DETAIL, "Loaded Transit"], rows)
    read = fleet.load(detail, plain(tmp_path, story(f"{OUT}, 10 Z L PORT, {BACK}, {NEXT}")))
    assert read.shipments.legs[0].tolist() == [2, 8.5, 7, 9]
    assert np.isnan(read.shipments.legs[1:]).all()
    assert read.tracking.trips.destination.tolist() == ["Bayonne", "Bayonne"]
    assert [(x.date, x.sheet, x.cell, x.cause[:18]) for x in read.tracking.left_over] == [
        (date(2024, 3, 20), "detail.csv", "A3", "Events have no tri"),
        (date(2024, 3, 31), "events.csv", "A8", "Detail has no row "),
        (date(2024, 4, 8), "detail.csv", "A4", "Events have no tri"),
    ]


def test_detail_shows_a_trip_that_the_feed_lost_whole(tmp_path):
    rows = [["ABCX 1", "PLANT", "PORT", day, 9e4] for day in ("2024-03-03", "2024-03-31")]
    feed = plain(tmp_path, story(f"{OUT}, 10 Z L PORT, 44 W E PORT, 54 Z E PLANT"))
    trips = trips_in(write(tmp_path / "d.csv", DETAIL, rows), feed, cycle_days=30)
    assert legs_of(trips) == [[2, 8, None, 10]]


def test_loads_that_detail_lacks_stand_beside_the_answer(tmp_path):
    trips, _, feed = world(1)
    detail = worlds.write_detail(trips, tmp_path / "detail.csv", None)
    plain(tmp_path, rows_of(feed))
    assert not [each for each in fleet.load(tmp_path).findings if each.alert]
    detail.write_text("\n".join(detail.read_text().splitlines()[::2]))
    assert "Detail lacks" in about(fleet.load(tmp_path), "Trips left over")[0].alert


def test_trips_under_way_do_not_shorten_the_cycle(tmp_path):
    """In a short feed, most of the trips that are over are the quick ones."""
    rng = np.random.default_rng(0)
    trips = worlds.run(worlds.World(rate=4), rng, 170)
    events = [x for x in worlds.sightings(trips, rng) if x[2] < 50 and x[3] in "WYZ"]
    read = fleet.load(plain(tmp_path, rows_of(events)))
    true = trips.legs[trips.shipped < 50, 1:].sum(axis=1)
    assert len(read.shipments) == len(true)
    assert np.nanmean(read.tracking.trips.legs[:, 1:].sum(axis=1)) < 0.95 * true.mean()
    assert read.shipments.legs[:, 1:].sum(axis=1).mean() == pytest.approx(true.mean(), rel=0.02)


@pytest.mark.parametrize("loading_days", [None, 3])
def test_events_alone_size_the_fleet_as_its_true_legs_do(tmp_path, loading_days):
    rng = np.random.default_rng(6)
    trips = worlds.run(worlds.World(rate=1.5, transits=(8, 12)), rng, 66)
    feed, _ = worlds.soil([x for x in worlds.sightings(trips, rng) if x[2] < 365], rng)
    sources = (
        plain(tmp_path, rows_of(feed)),
        worlds.write_detail(trips, tmp_path / "d.csv", "tracked"),
    )
    tracked, true = (
        as_json(fleet.simulate(fleet.load(each), loading_days=loading_days))["pools"][0]
        for each in sources
    )
    for key in ("cars_low", "cars_high", "cars_needed"):
        assert tracked[key] == pytest.approx(true[key], rel=0.03)


def test_with_no_detail_each_trip_is_a_full_car_that_fits(tmp_path):
    trips, _, feed = world(1)
    plain(tmp_path, rows_of(feed))
    cars = [[worlds.car_name(at), 90_000 + 900 * at, 700, 66_000] for at in range(28)]
    write(tmp_path / "cars.csv", ["Car", "Capacity (L)", "Monthly Cost", "Tare (lb)"], cars)
    lanes = [["", worlds.PLANT, "FORT WORTH", 263_000]]
    write(tmp_path / "fleet_list.csv", ["Car", "Origin", "Destination", "Weight Limit (lb)"], lanes)
    read = fleet.load(tmp_path)
    assert len(read.shipments) == len(trips.car)
    for lane in read.lanes:
        room = read.usable_capacity(lane, read.shipments.car[lane.rows])
        assert (read.shipments.litres[lane.rows] == room).all()
    assert sum(pool.cars for pool in fleet.plan(read).pools) == fleet.simulate(read).cars_needed
    with pytest.raises(fleet.InputError, match="needs each shipment's volume"):
        fleet.analyze(read)


def test_a_load_whose_release_was_lost_is_counted_at_its_plant(tmp_path):
    unseen = "57 X L YARD, 66 Z L PORT, 70 W E PORT, 99 A L HUB, 103 Z L PORT"
    read = fleet.load(plain(tmp_path, story(f"{OUT}, 10 Z L PORT, {BACK}, {NEXT}, {unseen}")))
    assert [(lane.name, lane.shipments) for lane in read.lanes] == [("PLANT - PORT", 4)]


def test_since_and_until_cut_the_trips(tmp_path):
    trips, _, feed = world(1)
    read = fleet.load(
        plain(tmp_path, rows_of(feed)), since="2024-04-01", until=datetime(2024, 9, 30)
    )
    inside = ((trips.shipped >= 91) & (trips.shipped < 274)).sum()
    assert len(read.shipments) == len(read.tracking.trips) == inside


def other_car_seen_on(day):
    """Events that make the feed run on to that day."""
    return story(f"{day - 20} W L PLANT, {day} Z L PORT", car="ABCX 2")


def test_a_car_that_is_placed_again_a_month_later_has_only_an_estimated_dwell(tmp_path):
    rows = story(f"{OUT}, 10 Z L PORT, 40 Z L PORT, 47 W E PORT, 56 Z E PLANT")
    assert legs_of(trips_in(plain(tmp_path, rows))) == [[2, 8, "~37", 9]]


def test_a_moving_car_that_falls_silent_for_weeks_gets_no_transit_of_weeks(tmp_path):
    rows = story(f"{OUT}, 3 P L PLANT, 40 Z L PORT, 47 W E PORT, 56 Z E PLANT")
    for car in range(2, 40):
        rows += story("2 W L PLANT, 3 P L PLANT, 5 A L HUB, 7 P L TOWN, 9 Z L PORT", f"ABCX {car}")
    assert np.nanmax(trips_in(plain(tmp_path, rows)).legs[:, 1]) == 7


@pytest.mark.parametrize(("feed_ends", "transit"), [(12, None), (30, "~8")])
def test_an_arrival_stands_for_a_placement_once_none_has_followed(tmp_path, feed_ends, transit):
    rows = story(f"{OUT}, 10 D L PORT") + other_car_seen_on(feed_ends)
    trips = trips_in(plain(tmp_path, rows))
    assert legs_of(trips)[trips.car.tolist().index("ABCX 1")][1] == transit


@pytest.mark.parametrize(
    ("last_event", "feed_ends", "days_so_far"),
    [
        ("3 P L PLANT", 23, 21),
        ("3 P L PLANT", 60, 0),
        ("10 Z L PORT", 60, 50),
        ("10 Z L PORT", 200, 0),
    ],
)
def test_a_car_that_left_the_feed_long_ago_is_on_no_leg(
    tmp_path, last_event, feed_ends, days_so_far
):
    trips = trips_in(plain(tmp_path, story(f"{OUT}, {last_event}") + other_car_seen_on(feed_ends)))
    assert np.nansum(trips.so_far) == days_so_far


def test_two_names_that_always_go_together_are_one_stop(tmp_path):
    trips = [
        f"{x} Z E PLANT, {x + 2} W L PLANT, {x + 10} Z L YARD, {x + 17} W E PORT"
        for x in (0, 26, 52)
    ]
    feed = plain(tmp_path, story(", ".join([*trips, "78 Z E PLANT"])))
    assert legs_of(trips_in(feed)) == [[2, 8, 7, 9]] * 3


def test_a_long_weekend_is_no_gap_in_a_feed_with_no_trains(tmp_path):
    rows = []
    for car in range(240):
        shipped = car / 100 + (3 if car >= 120 else 0)
        rows += story(f"{shipped} W L PLANT, {shipped + 5.4} Z L PORT", f"ABCX {car}")
    assert not about(fleet.load(plain(tmp_path, rows)), "Gap in the events")
