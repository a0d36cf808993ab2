"""Invented tracking feeds with their true legs, and the layouts in which they are sent."""

import csv
from datetime import date, datetime, timedelta
from functools import cache

import numpy as np

import fleet
from benchmarks import worlds

MINUTE = 1 / 1440
HEADER = ["Car", "Sighting Date", "Event Code", "L/E", "Location"]
WORLD = worlds.World(rate=0.6, transits=(6, 10, 14))


@cache
def world(seed=0, cars=28, lost=0.02, first=0, last=10_000):
    """The true trips, every event of them, and those that the feed has between two days."""
    rng = np.random.default_rng(seed)
    trips = worlds.run(WORLD, rng, cars)
    events = worlds.sightings(trips, rng)
    dirty, _ = worlds.soil([each for each in events if first <= each[2] < last], rng, lost)
    return trips, events, dirty


def rows_of(events):
    """As car, time, code, load and place."""
    return [(car, worlds.moment(day), *rest) for _, car, day, *rest in events]


def write(path, header, rows, **dialect):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, **dialect).writerows([header, *rows])
    return path


def plain(folder, rows, name="events.csv"):
    return write(folder / name, HEADER, [(x[0], f"{x[1]:%Y-%m-%d %H:%M}", *x[2:]) for x in rows])


def story(text, car="ABCX 1", start=datetime(2024, 3, 1)):
    """Rows from events such as `3.5 Z L PORT`, which starts with the day."""
    events = (each.split(maxsplit=3) for each in text.split(","))
    return [(car, start + timedelta(float(day)), *rest) for day, *rest in events]


def trips_in(*sources, **options):
    return fleet.load(*sources, **options).tracking.trips


def legs_of(trips):
    """Each trip's legs, with None for an unknown one and text for an estimated one."""
    return [
        [
            None if np.isnan(x) else f"~{x:g}" if rough else round(x, 4)
            for x, rough in zip(*row, strict=True)
        ]
        for row in zip(trips.legs.tolist(), trips.estimated.tolist(), strict=True)
    ]


def score(found, trips, events, feed):
    """The legs whose two events are in the feed, those of them that are right, and wrong ones."""
    bounds, in_feed = {}, set(feed)
    for event in events:
        if event[3] in "WYZ":
            bounds.setdefault((event[0], event[4], event[3] == "W"), event in in_feed)
    true = np.column_stack([trips.dwell, trips.legs[:, 1:]])
    day = found.released - worlds.START.toordinal()
    due = right = wrong = 0
    claimed, before = set(), {}
    for at in np.argsort(trips.shipped).tolist():
        car = trips.car[at]
        keys = [(before.get(car), "E", False), (at, "L", True), (at, "L", False)]
        seen = [bounds.get(key, False) for key in (*keys, (at, "E", True), (at, "E", False))]
        before[car], left = at, trips.shipped[at]
        window = (day >= np.floor(left)) & (day < left + true[at, 1:3].sum())
        own = np.flatnonzero((found.car == worlds.car_name(car)) & window)[:1]
        claimed.update(own.tolist())
        for leg in range(4):
            error = abs(found.legs[own, leg] - true[at, leg])
            due += seen[leg] and seen[leg + 1]
            right += bool(seen[leg] and seen[leg + 1] and (error <= MINUTE).any())
            wrong += bool(((error > MINUTE) & ~found.estimated[own, leg]).any())
    return due, right, wrong + len(found) - len(claimed)


def read_with_detail(folder, cars, shipped=(), lane=("PLANT", "PORT"), **options):
    """Load these cars' stories. `shipped` has Detail's rows, each as a car's number and a day."""
    rows = [row for car, text in enumerate(cars, start=1) for row in story(text, f"ABCX {car}")]
    plain(folder, rows)
    if shipped:
        header = ["Car", "Origin", "Destination", "Ship Date", "Litres"]
        loads = [
            [f"ABCX {car}", *lane, date(2024, 3, 1) + timedelta(day), 9e4] for car, day in shipped
        ]
        write(folder / "detail.csv", header, loads)
    return fleet.load(folder, cycle_days=30, as_of="2024-12-31", **options)
