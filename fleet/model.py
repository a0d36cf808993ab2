"""A clean fleet, in litres, kilograms and days."""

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

# Called with what is being done, the steps finished and the steps in all.
Progress: TypeAlias = Callable[[str, int, int], None]

BASES = ("actual", "optimal", "recommended")
DWELL_DAYS = {"optimal": 3.0, "recommended": 6.0}  # at each end of a lane
LEGS = ("origin_dwell", "loaded_transit", "destination_dwell", "empty_transit")
# In the properties of every report, so that one is never read back as a source.
REPORT_TAG = "railcar-fleet report"


def no_progress(task: str, done: int, total: int) -> None:
    """The default `Progress`."""


class Route(NamedTuple):
    origin: str
    destination: str

    def __str__(self) -> str:
        return f"{self.origin} - {self.destination}"


@dataclass(frozen=True, slots=True)
class Car:
    name: str
    capacity: int
    listed: bool  # in Cost Per Car; if not, its capacity is its largest load
    type: str | None
    monthly_cost: float | None
    tare_kg: float | None
    lease_end: date | None
    products: frozenset[str]  # empty: any product
    home: Route | None  # its Fleet List lane, else that of its latest trip
    lessor: str | None = None
    lease: str | None = None
    return_cost: float | None = None
    qualification_due: date | None = None
    lease_start: date | None = None  # after the history, for a car on order
    retire_by: date | None = None
    notice_days: int | None = None


@dataclass(frozen=True)
class Lane:
    origin: str
    destination: str
    litres: int
    shipments: int
    cycle_days: Mapping[str, float]
    cycle_source: str
    weight_limit_kg: float | None
    density: float | None
    products: frozenset[str]
    assigned: tuple[int, ...]  # its Fleet List cars, as positions in `Fleet.cars`
    rows: slice  # of `Fleet.shipments`
    place: tuple[str | None, str | None]  # the sheet and cell of its first shipment
    loading_days: float | None = None  # the work in its origin dwell
    freight: float | None = None  # for one carload

    @property
    def name(self) -> str:
        return str(Route(self.origin, self.destination))


@dataclass(frozen=True, eq=False)
class Shipments:
    """One entry per loaded shipment, by lane and then by date. NaN marks what is not known."""

    car: Ints  # position in `Fleet.cars`
    litres: Ints
    day: Floats  # since `Fleet.first_date`
    legs: Floats  # a column for each of LEGS
    cycle: Floats
    ordered: Floats  # the day that the car was wanted
    product: Ints  # position in `Fleet.products`
    trip: Ints  # position in `Tracking.trips`, or -1
    # With trip dates, by leg: the days of one that is under way. `legs` has its likely length.
    so_far: Floats | None = None

    def __len__(self) -> int:
        return len(self.car)


@dataclass(frozen=True, eq=False)
class Trips:
    """Loaded trips. What is by leg has a column for each of LEGS. Unknown is NaN or blank."""

    car: Names
    origin: Names
    destination: Names
    released: Floats  # the date's ordinal, with the time of day as its fraction
    release_estimated: Flags
    legs: Floats  # without the days in the shop or in storage
    estimated: Flags  # by leg
    so_far: Floats  # by leg: the days of one that is still under way
    likely: Floats  # by leg: `legs`, with what a trip under way is likely to take
    shop: Floats
    storage: Floats
    # The empty transit and the origin dwell as one sum, where the cycle is known and neither is.
    empty_and_origin: Floats

    def __len__(self) -> int:
        return len(self.car)

    @property
    def any_estimate(self) -> Flags:
        return np.asarray(self.estimated.any(axis=1) | self.release_estimated)

    @property
    def under_way(self) -> Flags:
        return np.asarray(~np.isnan(self.so_far).all(axis=1))

    def whole_cycles(self, legs: Floats) -> Floats:
        """Add up each trip's `legs`, two of which may be known only together."""
        pieced = legs[:, 1] + legs[:, 2] + self.empty_and_origin
        return np.where(np.isnan(pieced), legs.sum(axis=1), pieced)

    def take(self, rows: Flags | Ints) -> Trips:
        return Trips(*(column[rows] for column in vars(self).values()))


class LeftOver(NamedTuple):
    """A trip or a row of Detail that could not be used, or not whole."""

    car: str
    date: date | None
    cause: str
    sheet: str | None
    cell: str | None


class EventCode(NamedTuple):
    code: str
    meaning: str  # as `--event` takes it, or "unknown"
    events: int


class TrackedDays(NamedTuple):
    """What the events cover, and the cars' days in it."""

    first: date
    last: date
    span: float  # within `--since` and `--until`, as are the rest
    working: float
    shop: float
    storage: float


@dataclass(frozen=True, eq=False)
class Tracking:
    """What the Events table shows."""

    trips: Trips
    left_over: tuple[LeftOver, ...]
    codes: tuple[EventCode, ...]
    days: TrackedDays


class Product(NamedTuple):
    key: str  # as a car's Products list has it; empty where Detail gives none
    name: str


@dataclass(frozen=True, eq=False)
class LaneForecast:
    lane: Lane  # a new one has no shipments, and is not in `Fleet.lanes`
    product: str  # as a key; empty for all that the lane carries
    product_name: str
    litres: Floats  # by month; where loads are given, 0
    loads: Floats
    place: tuple[str | None, str | None]


@dataclass(frozen=True)
class Forecast:
    start: int  # as `fleet.months` counts
    months: int
    lanes: tuple[LaneForecast, ...]


@dataclass(frozen=True)
class Offer:
    """Terms on which a lessor renews a car of the type, or sends a new one."""

    type: str
    term: int  # months
    monthly_cost: float
    lead_time: int = 0
    available: int | None = None  # new cars; a type's and lessor's largest is also their total
    delivery_cost: float = 0
    capacity: int | None = None  # only of a type that the fleet lacks
    products: frozenset[str] = frozenset()  # likewise; empty: any product
    lessor: str | None = None

    def renews(self, kind: str | None, lessor: str | None) -> bool:
        """A lessor's offer renews only cars that are known to be that lessor's."""
        return kind == self.type and self.lessor in (None, lessor)


@dataclass(frozen=True)
class Provenance:
    """Where a fleet came from and how it was read."""

    paths: tuple[Path, ...]
    tables: tuple[TableReading, ...]
    units: tuple[str, ...]
    assumed_units: tuple[str, ...]  # the meanings taken for a bare gallon or barrel
    options: tuple[str, ...]  # the reading options in force, as flags
    skipped_rows: int
    choices: Choices  # of the reading options
    settings: Choices
    sheets: tuple[str, ...] = ()  # the names of all that the files have, read or not
    volume_unit: tuple[str, float] = ("L", 1.0)  # the one that it uses most, and its litres


@dataclass(frozen=True, eq=False, repr=False)
class Fleet:
    lanes: tuple[Lane, ...]
    cars: tuple[Car, ...]
    shipments: Shipments
    days: int
    first_date: date | None
    last_date: date | None
    findings: tuple[Finding, ...]
    source: Provenance
    products: tuple[Product, ...] = ()
    currencies: tuple[str, ...] = ()  # those that the costs name
    forecast: Forecast | None = None
    offers: tuple[Offer, ...] = ()
    tracking: Tracking | None = None
    has_volumes: bool = True  # with Events and no Detail, a shipment's litres are only a full car's
    freight_currencies: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return (
            f"<Fleet of {len(self.cars)} cars, {len(self.lanes)} lanes and "
            f"{len(self.shipments)} shipments over {self.days} days>"
        )

    @cached_property
    def capacities(self) -> Ints:
        return np.array([car.capacity for car in self.cars], dtype=np.int64)

    @cached_property
    def tares(self) -> Floats:
        return np.array([car.tare_kg for car in self.cars], dtype=np.float64)

    @cached_property
    def mean_monthly_cost(self) -> float | None:
        """Of the leased cars. One that she owns can be neither returned nor had again for 0."""
        costs = [car.monthly_cost for car in self.cars if car.monthly_cost is not None]
        if not costs or len(self.currencies) > 1:
            return None
        return math.fsum(costs) / max(1, sum(cost > 0 for cost in costs))

    @cached_property
    def idle_cars(self) -> tuple[Car, ...]:
        """Those of Cost Per Car that were in the fleet all period, and carried nothing."""
        trips = np.bincount(self.shipments.car, minlength=len(self.cars)).tolist()
        unused = (car for car, ran in zip(self.cars, trips, strict=True) if car.listed and not ran)
        first = self.first_date or date.today()
        return tuple(car for car in unused if not car.lease_start or car.lease_start <= first)

    @property
    def has_legs(self) -> bool:
        return self.tracking is not None or not np.isnan(self.shipments.legs).all()

    @property
    def shows_trips_under_way(self) -> bool:
        return self.tracking is not None or self.shipments.so_far is not None

    @property
    def currency(self) -> str:
        """That of the costs, or blank if the source gives none or several."""
        return self.currencies[0] if len(self.currencies) == 1 else ""

    def money(self, amount: float, currency: str | None = None, decimals: int = 0) -> str:
        """An amount, with its currency where the source gives one."""
        currency = self.currency if currency is None else currency
        return f"{currency}{' ' * currency[-1:].isalpha()}{amount:,.{decimals}f}"

    @cached_property
    def repeat_days(self) -> int:
        """The days after which the history would start again.

        A period from the first date to the last gets the usual gap between ship dates on top.
        Without it, the last orders and the next round's first would fall on the same day.
        """
        dates = np.unique(self.shipments.day[~np.isnan(self.shipments.day)])
        if len(dates) < 2 or dates[-1] != self.days:
            return self.days
        return self.days + int(np.quantile(np.diff(dates), 0.5, method="lower"))

    def yearly_cost(self, cars: float) -> float | None:
        """The lease that so many cars stand for, at the mean monthly cost."""
        return None if self.mean_monthly_cost is None else 12 * self.mean_monthly_cost * cars

    def volume(self, litres: float) -> str:
        """In the source's own unit."""
        unit, size = self.source.volume_unit
        return f"{litres / size:,.0f} {unit}"

    def usable_capacity(self, lane: Lane, cars: Ints) -> Ints:
        """The litres that each of these cars may carry on the lane."""
        return usable_litres(lane, self.capacities[cars], self.tares[cars])


def usable_litres(lane: Lane, capacity: Ints, tare: Floats) -> Ints:
    if lane.weight_limit_kg is None:
        return capacity
    room = (lane.weight_limit_kg - tare) / (lane.density or 1.0)
    # Rounding first keeps float noise from costing a litre; fmin passes over unknown tares.
    return np.fmin(capacity, np.floor(np.round(room, 6))).clip(min=0).astype(np.int64)


def is_stray(cycles: Floats) -> bool:
    """Whether a lane's cycles are filled in on so few loads that they do not speak for it."""
    return 0 < int(np.count_nonzero(~np.isnan(cycles))) < min(len(cycles) / 10, 10)
