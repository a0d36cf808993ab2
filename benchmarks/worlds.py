"""Invented plants whose true need for cars is known, to score a sizing method against.

A world makes orders and trips at random. One year of it, run with some fleet, is a history to size
from; fresh years tell what that size delivers. This file uses nothing of the product.
"""

import csv
import datetime as dt
from dataclasses import dataclass
from functools import cache

import numpy as np

START = dt.datetime(2024, 1, 1)
WARM_UP, YEAR, GRACE = 120, 365, 3
LEGS = ["Origin Dwell", "Loaded Transit", "Destination Dwell", "Empty Transit"]
RENT = 800  # a month
PLANT = "CEDAR RAPIDS"
CUSTOMERS = ["SPRINGFIELD", "FORT WORTH", "PRINCE GEORGE", "BAYONNE"]


@dataclass(frozen=True)
class World:
    rate: float = 2  # cars ordered a day
    season: float = 0  # swing of the rate over the year
    lumpy: float = 0  # each month's rate strays by this share
    block: int = 1  # cars an order
    scheduled: bool = False  # orders come evenly, not at random
    winter: float = 0  # swing of the transit times over the year
    congestion: float = 0  # the transit times stray by this share, for weeks on end
    loading: float = 3  # days of work at the plant
    transits: tuple[float, ...] = (10,)  # days one way, for each lane
    fifo: bool = True  # or any waiting car is taken


@dataclass
class Trips:
    ordered: np.ndarray
    lane: np.ndarray
    legs: np.ndarray  # the first column is work alone
    car: np.ndarray
    shipped: np.ndarray
    dwell: np.ndarray  # at the plant, work and waiting


def draw(world, rng, years=1):
    """Order days, lanes and legs, from WARM_UP days before day 0."""
    days = np.arange(-WARM_UP, years * YEAR)
    rate = world.rate / world.block * (1 + world.season * np.sin(2 * np.pi * days / YEAR))
    if world.lumpy:
        months = rng.gamma(world.lumpy**-2, world.lumpy**2, len(days) // 30 + 1)
        rate = rate * np.repeat(months, 30)[: len(days)]
    count = (
        np.diff(np.floor(np.cumsum(rate) + 1e-9), prepend=0)
        if world.scheduled
        else rng.poisson(rate)
    )
    day = np.repeat(days, count.astype(int))
    lane = np.repeat(rng.integers(len(world.transits), size=len(day)), world.block)
    day = np.repeat(day, world.block)
    weeks = [rng.standard_normal()]
    for _ in range(len(days) // 7):
        weeks.append(0.92 * weeks[-1] + 0.392 * rng.standard_normal())
    slow = 1 + world.winter * np.cos(2 * np.pi * (day - 20) / YEAR)
    slow = slow * np.exp(world.congestion * np.array(weeks))[(day + WARM_UP) // 7]
    transit, n = np.array(world.transits)[lane] * slow, len(day)
    legs = [
        rng.gamma(4, world.loading / 4, n),
        rng.gamma(9, transit / 9),
        rng.gamma(2, 3.5, n),
        rng.gamma(9, transit * 1.1 / 9),
    ]
    return day, lane, np.column_stack(legs)


def run(world, rng, cars, years=1):
    """The trips that so many cars make."""
    day, lane, legs = draw(world, rng, years)
    back = np.full(cars, -WARM_UP - 10.0)
    car, shipped, dwell = np.zeros(len(day), int), np.zeros(len(day)), np.zeros(len(day))
    for at, (ordered, leg) in enumerate(zip(day, legs, strict=False)):
        ready = np.flatnonzero(back + leg[0] <= ordered)
        car[at] = back.argmin() if world.fifo or not len(ready) else rng.choice(ready)
        shipped[at] = max(ordered + rng.random(), back[car[at]] + leg[0])
        dwell[at] = shipped[at] - back[car[at]]
        back[car[at]] = shipped[at] + leg[1:].sum()
    kept = (shipped >= 0) & (shipped < years * YEAR)
    return Trips(*(each[kept] for each in (day, lane, legs, car, shipped, dwell)))


def on_time(day, cycle, cars):
    """The share of orders from day 0 on that get a car within GRACE days.

    A row is a run, padded with inf.
    """
    free, runs, served = np.full((len(day), cars), -np.inf), np.arange(len(day)), 0
    for ordered, held in zip(day.T, cycle.T, strict=False):
        first = free.argmin(1)
        start = np.maximum(free[runs, first], ordered)
        served += np.count_nonzero((start <= ordered + GRACE) & (ordered >= 0) & (ordered < np.inf))
        free[runs, first] = start + held
    return served / np.count_nonzero((day >= 0) & (day < np.inf))


@cache
def _years(world):
    rng = np.random.default_rng(0)
    years = [draw(world, rng) for _ in range(300)]
    day = np.full((len(years), max(len(each[0]) for each in years)), np.inf)
    cycle = np.zeros(day.shape)
    for at, (ordered, _, legs) in enumerate(years):
        day[at, : len(ordered)], cycle[at, : len(ordered)] = ordered, legs.sum(1)
    return day, cycle


@cache
def service(world, cars):
    """What so many cars deliver in a fresh year, on average."""
    return on_time(*_years(world), cars)


@cache
def true_need(world, level=0.95):
    low, high = 1, int(world.rate * 150) + 5 * world.block
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if service(world, middle) >= level else (middle + 1, high)
    return low


def car_name(car):
    return f"ABCX {1001 + car}"


def moment(day):
    return START + dt.timedelta(minutes=round(day * 1440))


def write_detail(trips, path, dwell="work", order_dates=False):
    """`dwell` is "work" (waiting left out), "tracked" (waiting included) or None (no legs)."""
    legs = np.column_stack(
        [trips.dwell if dwell == "tracked" else trips.legs[:, 0], trips.legs[:, 1:]]
    )
    with open(path, "w", newline="") as file:
        out = csv.writer(file)
        out.writerow(
            ["Car", "Origin", "Destination", "Ship Date", "Litres"]
            + ["Order Date"] * order_dates
            + LEGS * bool(dwell)
        )
        for at in np.argsort(trips.shipped):
            row = [
                car_name(trips.car[at]),
                PLANT,
                CUSTOMERS[trips.lane[at]],
                moment(trips.shipped[at]).date(),
                90000,
            ]
            out.writerow(
                row
                + [moment(int(trips.ordered[at])).date()] * order_dates
                + legs[at].round(2).tolist() * bool(dwell)
            )
    return path


def sightings(trips, rng):
    """Each trip's tracking events, as (trip, car, day, code, load, place)."""
    events = []
    for at, (car, lane, shipped) in enumerate(
        zip(trips.car, trips.lane, trips.shipped, strict=False)
    ):
        day = shipped
        moves = (
            ("L", PLANT, CUSTOMERS[lane], *trips.legs[at, 1:3]),
            ("E", CUSTOMERS[lane], PLANT, trips.legs[at, 3], 0.2),
        )
        for load, start, end, transit, stay in moves:
            stops = [
                (0, "W", start),
                (0.05, "X", start),
                (0.1, "P", start),
                (0.4, "A", "KANSAS CITY"),
                (0.45, "J", "KANSAS CITY"),
                (0.46, "R", "KANSAS CITY"),
                (0.55, "P", "KANSAS CITY"),
                (0.9, "D", end),
            ]
            stops += [(0.95, "D", end)] * (rng.random() < 0.3)
            seen = [(day + share * transit, code, place) for share, code, place in stops]
            day += transit
            seen += (
                [(day, "Y", end), (day + stay / 2, "Z", end)]
                if rng.random() < 0.4
                else [(day, "Z", end)]
            )
            events += [(at, car_name(car), when, code, load, place) for when, code, place in seen]
            day += stay
    return sorted(events, key=lambda event: event[2])


def write_events(events, path):
    with open(path, "w", newline="") as file:
        out = csv.writer(file)
        out.writerow(["Car", "Sighting Date", "Event Code", "L/E", "Location"])
        out.writerows(
            [car, f"{moment(day):%Y-%m-%d %H:%M}", *rest] for _, car, day, *rest in events
        )
    return path


def soil(events, rng, lost=0.02):
    """The feed as it comes: rows repeated and out of order, some releases and placements lost.

    Also gives the trips that lost a row.
    """
    kept, touched = [], set()
    for event in events:
        if event[3] in "WZ" and rng.random() < lost:
            touched.add(event[0])
        elif event[3] in "WYZ" or rng.random() > 0.1:
            kept += [event] * (1 + (rng.random() < 0.1))
    return sorted(kept, key=lambda event: event[2] + rng.random()), touched


def write_costs(cars, path):
    with open(path, "w", newline="") as file:
        rows = [[car_name(car), "T", 100_000, RENT] for car in range(cars)]
        csv.writer(file).writerows([["Car", "Type", "Capacity (L)", "Monthly Cost"], *rows])


@cache
def missed(world, cars):
    """Orders a year that have no car within GRACE days, if those go by truck and take no car."""
    day, cycle = (each[:100] for each in _years(world))
    free, runs, lost = np.full((len(day), cars), -np.inf), np.arange(len(day)), 0
    for ordered, held in zip(day.T, cycle.T, strict=True):
        first = free.argmin(1)
        start = np.maximum(free[runs, first], ordered)
        served = start <= ordered + GRACE
        lost += np.count_nonzero(~served & (ordered >= 0))
        free[runs, first] = np.where(served, start + held, free[runs, first])
    return lost / len(day)
