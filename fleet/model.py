"""The `Fleet`: a shipper's cars, lanes and shipments, read and cleaned.

`fleet.load` builds a `Fleet` from the user's files, and every command works from it. Volumes are
in litres, weights in kilograms and times in days, whatever units the files use.

The terms below are used throughout the package.

    lane          An origin (a plant, which loads) and a destination (a customer, who unloads).
    shipment      One loaded car sent down a lane. It is also called a load.
    trip          One round trip of one car, with the time that each part of it took.
    leg           One of the four parts of a trip: see `LEGS`.
    dwell         A leg that the car spends standing, at the plant or at the customer.
    cycle         The days of a whole trip: the sum of its four legs.
    release       The handing of a car to the railroad. A trip is dated by its loaded release.
    under way     Begun, but not finished when the data ends.
    basis         An assumption about dwell, which gives a lane a cycle time: see `BASES`.
    period        The days that the shipment history covers.
    tare          The weight of an empty car.
    lessor        The company that a car is leased from.
    place         In the `place` attributes here, the sheet and cell that a value was read from.

The user's files hold up to seven tables, which comments and messages call by these names.

    Detail        A row for each shipment.
    Fleet List    The cars assigned to each lane, and the lane's cycle times and weight limit.
    Cost Per Car  A row for each car, with its capacity, rent and lease.
    Events        The railroads' sightings of cars, from which trips are rebuilt.
    Forecast      The volume to come, by lane and month.
    Lease Offers  The terms on which cars can be renewed or newly leased.
    Settings      Options that are kept with the data.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import NamedTuple, TypeAlias

import numpy as np

from fleet.arrays import Flags, Floats, Ints, Names
from fleet.findings import Finding, TableReading
from fleet.options.option import Choices
from fleet.options.sizing import BASIS

# A function that is called with the task's name, the steps done and the steps in all (or 0).
Progress: TypeAlias = Callable[[str, int, int], None]

# "actual" takes the dwell as it ran. The others assume `DWELL_DAYS` at each end of a lane.
BASES = BASIS.choices
DWELL_DAYS = {"optimal": 3.0, "recommended": 6.0}

# The legs of a trip, in order. An array that is "by leg" has a column for each.
LEGS = ("origin_dwell", "loaded_transit", "destination_dwell", "empty_transit")
ORIGIN_DWELL, LOADED_TRANSIT, DESTINATION_DWELL, EMPTY_TRANSIT = range(len(LEGS))

# Written in the file properties of every report, so that a report is never read back as input.
REPORT_TAG = "railcar-fleet report"

# The cycle times seen on a lane are a fair sample if there are 10, or one for every 10 loads.
_ENOUGH_CYCLES = 10
_MOST_LOADS_PER_CYCLE = 10


def no_progress(task: str, done: int, total: int) -> None:
    """Ignore a report of progress. This is the default `Progress`."""


class Route(NamedTuple):
    """The two ends of a lane, which identify it."""

    origin: str
    destination: str

    def __str__(self) -> str:
        return f"{self.origin} - {self.destination}"


@dataclass(frozen=True, slots=True)
class Car:
    """One tank car and its lease. None marks what the files do not say."""

    name: str  # its mark and number, such as ABCX 12345
    capacity: int  # litres
    listed: bool  # whether Cost Per Car has it; if not, its capacity is its largest load
    type: str | None  # the user's name for cars that are alike
    monthly_cost: float | None  # the rent; 0 for a car that the user owns
    tare_kg: float | None
    lease_end: date | None
    products: frozenset[str]  # the `Product.key`s that it may carry; empty means any
    home: Route | None  # its Fleet List lane, else the lane of its latest trip
    lessor: str | None = None
    lease: str | None = None  # the name of the lease or rider (a batch of cars) that it is on
    return_cost: float | None = None  # to clean it and send it back
    qualification_due: date | None = None  # when its tank must next be inspected
    lease_start: date | None = None  # after the history's end, for a car on order
    retire_by: date | None = None  # no lease may run past this day
    notice_days: int | None = None  # the notice that the lessor needs before the lease ends


@dataclass(frozen=True)
class Lane:
    """One origin and destination, with the totals of what was shipped between them."""

    origin: str
    destination: str
    litres: int  # shipped in the period
    shipments: int  # how many there were in the period
    cycle_days: Mapping[str, float]  # by basis
    cycle_source: str  # where the actual cycle time came from, such as "Fleet List"
    weight_limit_kg: float | None  # for car and load together
    density: float | None  # kg/L of its densest load
    products: frozenset[str]  # the `Product.key`s that it carried
    assigned: tuple[int, ...]  # its Fleet List cars, as positions in `Fleet.cars`
    rows: slice  # its part of the arrays in `Fleet.shipments`
    place: tuple[str | None, str | None]  # the sheet and cell of its first shipment
    loading_days: float | None = None  # the part of origin dwell that is work, and not waiting
    freight: float | None = None  # what the railroad charges for one carload

    @property
    def name(self) -> str:
        return str(Route(self.origin, self.destination))


@dataclass(frozen=True, eq=False)
class Shipments:
    """All the loaded shipments, as arrays indexed by shipment.

    Shipments are sorted by lane and then by date. NaN marks what is not known.
    """

    car: Ints  # a position in `Fleet.cars`
    litres: Ints
    day: Floats  # the ship date, in days since `Fleet.first_date`
    legs: Floats  # days, by shipment and leg; a leg under way has its likely full length
    # Days. Where Detail dates the legs but not the car's return, it runs to the car's next load.
    cycle: Floats
    ordered: Floats  # the day that the car was wanted, counted like `day`
    product: Ints  # a position in `Fleet.products`
    trip: Ints  # a position in `Tracking.trips`, or -1 if Events has no trip for the shipment
    # By shipment and leg, the days so far of a leg under way. None unless Detail has trip dates.
    so_far: Floats | None = None

    def __len__(self) -> int:
        return len(self.car)


@dataclass(frozen=True, eq=False)
class Trips:
    """Round trips that carried a load, as arrays indexed by trip.

    NaN, or a blank name, marks what is not known.
    """

    car: Names
    origin: Names
    destination: Names
    released: Floats  # the date's ordinal, with the time of day as its fraction
    release_estimated: Flags  # no event shows the release exactly, so its time was inferred
    legs: Floats  # days, by trip and leg, without the days in the shop or in storage
    estimated: Flags  # by trip and leg: the events do not show its start, end or course exactly
    so_far: Floats  # by trip and leg: the days so far of a leg under way, else NaN
    likely: Floats  # by trip and leg: `legs`, filled in with what a trip under way will likely take
    shop: Floats  # days under repair
    storage: Floats  # days in storage
    # The empty transit plus the origin dwell, for a trip that has its whole cycle but neither of
    # those two legs. NaN for any other trip.
    empty_and_origin: Floats

    def __len__(self) -> int:
        return len(self.car)

    @property
    def any_estimate(self) -> Flags:
        """Mark the trips whose release or any of whose legs is an estimate."""
        return np.asarray(self.estimated.any(axis=1) | self.release_estimated)

    @property
    def under_way(self) -> Flags:
        """Mark the trips that had not finished when the data ended."""
        return np.asarray(~np.isnan(self.so_far).all(axis=1))

    def whole_cycles(self, legs: Floats) -> Floats:
        """Return each trip's cycle: the sum of its row of `legs`, which is by trip and leg.

        Where a trip has `empty_and_origin`, that stands for the two legs that it covers.
        """
        pieced = legs[:, LOADED_TRANSIT] + legs[:, DESTINATION_DWELL] + self.empty_and_origin
        return np.where(np.isnan(pieced), legs.sum(axis=1), pieced)

    def take(self, rows: Flags | Ints) -> Trips:
        """Return the trips that `rows` selects, as a mask or as positions."""
        return Trips(*(column[rows] for column in vars(self).values()))


class LeftOver(NamedTuple):
    """A trip of Events or a row of Detail that could not be used in full, and why."""

    car: str
    date: date | None
    cause: str
    sheet: str | None
    cell: str | None


class EventCode(NamedTuple):
    """A code in the Events table, and what it was taken to mean."""

    code: str
    meaning: str  # as `--event` takes it, or "unknown"
    events: int  # how many have the code


class TrackedDays(NamedTuple):
    """The dates that the events cover, and how the cars spent that time.

    The four counts of days take in only what lies between `--since` and `--until`. A car is working
    whenever it is neither in the shop nor in storage, even while it waits for an order.
    """

    first: date
    last: date
    span: float  # days from the first event to the last
    working: float  # days, added up over all cars, as are `shop` and `storage`
    shop: float
    storage: float


@dataclass(frozen=True, eq=False)
class Tracking:
    """All that was learned from the Events table."""

    trips: Trips
    left_over: tuple[LeftOver, ...]
    codes: tuple[EventCode, ...]
    days: TrackedDays


class Product(NamedTuple):
    """A commodity that was shipped."""

    key: str  # the name in the form in which products are matched; empty where Detail gives none
    name: str  # as the files spell it


@dataclass(frozen=True, eq=False)
class LaneForecast:
    """The forecast for one lane, or for one product on it, in litres or in loads."""

    lane: Lane  # a new lane has no shipments, and is not in `Fleet.lanes`
    product: str  # a `Product.key`; empty for all that the lane carries
    product_name: str
    litres: Floats  # by month from `Forecast.start`; 0 where the forecast gives loads
    loads: Floats  # by month from `Forecast.start`; 0 where the forecast gives a volume
    place: tuple[str | None, str | None]


@dataclass(frozen=True)
class Forecast:
    """The Forecast table: what is to be shipped in each coming month."""

    start: int  # the first month, as numbered by `fleet.months`
    months: int  # how many it covers
    lanes: tuple[LaneForecast, ...]


@dataclass(frozen=True)
class Offer:
    """The terms on which a lessor renews a car of one type, or sends a new one."""

    type: str
    term: int  # months
    monthly_cost: float
    lead_time: int = 0  # months until a new car can come
    # How many new cars can be had; None means any number. The largest figure among a lessor's
    # offers for a type is also the limit for those offers together.
    available: int | None = None
    delivery_cost: float = 0  # to bring in one new car
    capacity: int | None = None  # litres; only for a type that the fleet lacks
    products: frozenset[str] = frozenset()  # only for a type that the fleet lacks; empty means any
    lessor: str | None = None

    def renews(self, kind: str | None, lessor: str | None) -> bool:
        """Return whether the offer can renew a car of type `kind` that is leased from `lessor`.

        An offer that names a lessor renews only cars that are known to be that lessor's.
        """
        return kind == self.type and self.lessor in (None, lessor)


@dataclass(frozen=True)
class Provenance:
    """The files that a fleet came from, and how they were read."""

    paths: tuple[Path, ...]
    tables: tuple[TableReading, ...]
    units: tuple[str, ...]  # the units that were met, in words for the user
    assumed_units: tuple[str, ...]  # the meanings taken for a bare gallon or barrel
    options: tuple[str, ...]  # the reading options in force, written as flags
    skipped_rows: int  # rows with errors that `--skip-bad-rows` left out
    choices: Choices  # the value of each reading option
    settings: Choices  # every option that the Settings table gives
    sheets: tuple[str, ...] = ()  # the names of all the files' sheets, read or not
    volume_unit: tuple[str, float] = ("L", 1.0)  # the commonest unit's name, and its litres


@dataclass(frozen=True, eq=False, repr=False)
class Fleet:
    """One shipper's cars, lanes and shipment history, with any forecast and lease offers."""

    lanes: tuple[Lane, ...]
    cars: tuple[Car, ...]
    shipments: Shipments
    days: int  # the period
    first_date: date | None  # None, like `last_date`, if the shipments have no dates
    last_date: date | None
    findings: tuple[Finding, ...]  # what was noticed while reading
    source: Provenance
    products: tuple[Product, ...] = ()
    currencies: tuple[str, ...] = ()  # all that the lease costs name
    forecast: Forecast | None = None
    offers: tuple[Offer, ...] = ()
    tracking: Tracking | None = None  # None without an Events table
    has_volumes: bool = True  # False with Events and no Detail: each load is taken as a full car
    freight_currencies: tuple[str, ...] = ()  # all that the freight rates name

    def __repr__(self) -> str:
        return (
            f"<Fleet of {len(self.cars)} cars, {len(self.lanes)} lanes and "
            f"{len(self.shipments)} shipments over {self.days} days>"
        )

    @cached_property
    def capacities(self) -> Ints:
        """Return the litres that each car holds, by position in `cars`."""
        return np.array([car.capacity for car in self.cars], dtype=np.int64)

    @cached_property
    def tares(self) -> Floats:
        """Return each car's tare in kilograms, or NaN, by position in `cars`."""
        return np.array([car.tare_kg for car in self.cars], dtype=np.float64)

    @cached_property
    def mean_monthly_cost(self) -> float | None:
        """Return the mean rent of the leased cars, or None with no costs or several currencies.

        Owned cars, whose rent is 0, are left out: the mean prices a car that is returned or added,
        and such a car is always a leased one.
        """
        costs = [car.monthly_cost for car in self.cars if car.monthly_cost is not None]
        if not costs or len(self.currencies) > 1:
            return None
        leased_cars = sum(cost > 0 for cost in costs)
        return math.fsum(costs) / max(1, leased_cars)

    @cached_property
    def idle_cars(self) -> tuple[Car, ...]:
        """Return the cars of Cost Per Car that were in the fleet all period and carried nothing."""
        loads_by_car = np.bincount(self.shipments.car, minlength=len(self.cars)).tolist()
        period_start = self.first_date or date.today()
        idle = []
        for car, loads in zip(self.cars, loads_by_car, strict=True):
            came_later = car.lease_start is not None and car.lease_start > period_start
            if car.listed and not loads and not came_later:
                idle.append(car)
        return tuple(idle)

    @property
    def has_legs(self) -> bool:
        """Return whether there is an Events table, or any shipment has the time of a leg."""
        return self.tracking is not None or not np.isnan(self.shipments.legs).all()

    @property
    def shows_trips_under_way(self) -> bool:
        """Return whether the data can show an unfinished trip, as events and trip dates can."""
        return self.tracking is not None or self.shipments.so_far is not None

    @property
    def currency(self) -> str:
        """Return the currency of the lease costs, or "" if the files name none or several."""
        return self.currencies[0] if len(self.currencies) == 1 else ""

    def money(self, amount: float, currency: str | None = None, decimals: int = 0) -> str:
        """Write an amount, such as `$1,200` or `USD 1,200`, by default in the fleet's currency."""
        if currency is None:
            currency = self.currency
        space = " " if currency[-1:].isalpha() else ""
        return f"{currency}{space}{amount:,.{decimals}f}"

    @cached_property
    def repeat_days(self) -> int:
        """Return the days after which the history starts again, when it is replayed in a loop.

        That is the period, plus the median gap between ship dates if the period ends on a ship
        date. Weekly loads on days 0 to 357 repeat after 364 days: after 357, the last load and the
        next round's first would fall on the same day.
        """
        ship_days = np.unique(self.shipments.day[~np.isnan(self.shipments.day)])
        if len(ship_days) < 2 or ship_days[-1] != self.days:
            return self.days
        usual_gap = int(np.quantile(np.diff(ship_days), 0.5, method="lower"))
        return self.days + usual_gap

    def yearly_cost(self, cars: float) -> float | None:
        """Return a year's rent for this many cars at `mean_monthly_cost`, or None without one."""
        return None if self.mean_monthly_cost is None else 12 * self.mean_monthly_cost * cars

    def volume(self, litres: float) -> str:
        """Write a volume in the unit that the user's files use most."""
        unit, litres_per_unit = self.source.volume_unit
        return f"{litres / litres_per_unit:,.0f} {unit}"

    def usable_capacity(self, lane: Lane, cars: Ints) -> Ints:
        """Return the litres that each of `cars`, given by position, may carry on the lane."""
        return usable_litres(lane, self.capacities[cars], self.tares[cars])


def usable_litres(lane: Lane, capacity: Ints, tare: Floats) -> Ints:
    """Return each car's capacity, cut to what the lane's weight limit lets it carry.

    The load is taken to be the lane's densest, or as dense as water if no density is known.
    """
    if lane.weight_limit_kg is None:
        return capacity
    allowed = (lane.weight_limit_kg - tare) / (lane.density or 1.0)
    # Rounding first keeps float noise from costing a litre; fmin passes over unknown tares.
    return np.fmin(capacity, np.floor(np.round(allowed, 6))).clip(min=0).astype(np.int64)


def too_few_cycles(cycles: Floats) -> bool:
    """Return whether a lane has some cycle times, but too few to stand for all its loads.

    `cycles` has an entry for each of the lane's shipments, which is NaN where it is not known.
    """
    known = int(np.count_nonzero(~np.isnan(cycles)))
    return 0 < known < min(len(cycles) / _MOST_LOADS_PER_CYCLE, _ENOUGH_CYCLES)
