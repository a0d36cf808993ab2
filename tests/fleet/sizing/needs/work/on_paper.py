"""Tiny fleets that are built in memory, so that their figures can be worked on paper.

Day 0 is 1 January 2025, and a forecast starts on day 365. Unless a test says otherwise, each load
is 100 litres of gin, in the listed car X 1, which holds as much, on the lane "A - B".
"""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from math import isnan, nan
from typing import NamedTuple

import numpy as np

from fleet.model import BASES, Car, Fleet, Forecast, Lane, LaneForecast, Product, Route, Shipments
from fleet.months import month_of
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.work.baseline import Baseline
from fleet.sizing.needs.work.cycle_sample import CycleSample
from fleet.sizing.needs.work.fleet_now import fleet_now
from fleet.sizing.needs.work.orders import Orders, last_year
from fleet.sizing.needs.work.pools import make_pools
from fleet.sizing.needs.work.workload import Workload

DAY_ZERO = date(2025, 1, 1)
JANUARY = month_of(date(2026, 1, 1))
MONTH_DAYS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]


class Trip(NamedTuple):
    """One load."""

    day: float
    car: str = "X 1"
    lane: str = "A - B"
    product: str = "gin"
    litres: int = 100
    legs: tuple = (nan, nan, nan, nan)  # at the plant, out, at the customer, back
    cycle: float | None = None  # by default the sum of the legs
    waited: float = nan  # days from the order to the load

    @property
    def cycle_days(self):
        return sum(self.legs) if self.cycle is None else self.cycle


class Row(NamedTuple):
    """One row of a forecast, with a figure for each month."""

    monthly: Sequence[float]
    lane: str = "A - B"
    product: str = ""
    in_litres: bool = False


def trips(days, **fields):
    return [Trip(day, **fields) for day in days]


def car(name, carries=(), home=None, **fields):
    route = Route(*home.split(" - ")) if home else None
    return replace(Car(name, 100, True, "T", 700, None, None, frozenset(carries), route), **fields)


def lane(name="A - B", cycle=30, shorter=None, source="Detail", **fields):
    """Return a lane with no loads yet. `shorter` is its cycle time on the other two bases."""
    days = dict.fromkeys(BASES, shorter or cycle) | {"actual": cycle}
    origin, destination = name.split(" - ")
    no_loads = (frozenset(), (), slice(0, 0), (None, None))
    return replace(Lane(origin, destination, 0, 0, days, source, None, None, *no_loads), **fields)


def fleet_of(loads, cars=(), lanes=(), forecast=(), days=None):
    """Build a fleet. `cars` and `lanes` need only hold those that are not as usual."""
    loads = sorted(loads, key=lambda load: (load.lane, isnan(load.day), load.day))
    all_cars = {load.car: car(load.car, home=load.lane) for load in loads}
    all_cars |= {each.name: each for each in cars}
    car_names, products = sorted(all_cars), sorted({load.product for load in loads})
    all_lanes = {each.name: each for each in lanes}
    for name in sorted({load.lane for load in loads}):
        all_lanes[name] = _running_lane(name, loads, all_lanes.get(name))
    last_day = max((load.day for load in loads if not isnan(load.day)), default=None)
    return Fleet(
        lanes=tuple(each for _, each in sorted(all_lanes.items()) if each.shipments),
        cars=tuple(all_cars[name] for name in car_names),
        shipments=_shipments(loads, car_names, products),
        days=days or last_day,
        first_date=None if last_day is None else DAY_ZERO,
        last_date=None if last_day is None else DAY_ZERO + timedelta(last_day),
        findings=(),
        source=None,
        products=tuple(Product(key, key.upper()) for key in products),
        forecast=_forecast(forecast, all_lanes) if forecast else None,
    )


def _running_lane(name, loads, stated):
    rows = [row for row, load in enumerate(loads) if load.lane == name]
    seen = [loads[row].cycle_days for row in rows if not isnan(loads[row].cycle_days)]
    return replace(
        stated or lane(name, cycle=sum(seen) / len(seen) if seen else 30),
        shipments=len(rows),
        rows=slice(rows[0], rows[-1] + 1),
        products=frozenset(loads[row].product for row in rows),
    )


def _shipments(loads, car_names, products):
    return Shipments(
        car=np.array([car_names.index(load.car) for load in loads]),
        litres=np.array([load.litres for load in loads]),
        day=np.array([load.day for load in loads], float),
        legs=np.array([load.legs for load in loads], float),
        cycle=np.array([load.cycle_days for load in loads], float),
        ordered=np.array([load.day - load.waited for load in loads], float),
        product=np.array([products.index(load.product) for load in loads]),
        trip=np.full(len(loads), -1),
    )


def _forecast(rows, lanes):
    read = []
    for row in rows:
        given, none = np.array(row.monthly, float), np.zeros(len(row.monthly))
        litres, loads = (given, none) if row.in_litres else (none, given)
        on = lanes.setdefault(row.lane, lane(row.lane))
        read.append(LaneForecast(on, row.product, row.product.upper(), litres, loads, (None, None)))
    return Forecast(JANUARY, len(rows[0].monthly), tuple(read))


def workload_of(fleet, *assumptions, start=JANUARY, runs=20, **options):
    """Return the workload of the fleet's first pool. `options` are those of a `Scenario`."""
    now, forecast = fleet_now(fleet, None), fleet.forecast
    pools, _ = make_pools(fleet, "origin", now, forecast.lanes if forecast else ())
    baseline = Baseline(
        fleet, last_year(fleet), runs, start, bool(forecast), tuple(pools), now.next_trip
    )
    scenario = replace(Scenario("actual", "origin", 0.95, 3, 0, 0, False, 0), **options)
    return Workload(baseline, pools[0], scenario, frozenset(assumptions))


def orders_on(days, period=365, steady=False):
    """Return orders on one lane, which come again after `period` days."""
    day = np.array(days, float)
    zeros = np.zeros(len(day), int)
    return Orders(zeros, day, zeros, zeros, np.full(len(day), float(period)), period, steady)


def cycles_of(*lengths_by_lane, days=0, period=365):
    """Return a sample with these cycles on each lane, which began on `days`."""
    counts = [len(lengths) for lengths in lengths_by_lane]
    lanes = np.repeat(np.arange(len(counts)), counts)
    lengths = np.concatenate(lengths_by_lane).astype(float)
    return CycleSample.of(
        lanes, np.zeros(len(lanes)) + days, lengths, np.zeros(len(counts)), period
    )
