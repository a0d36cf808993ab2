"""`cycles`: where the cars' days go, and what the dwell beyond a target costs.

A car's round trip, or cycle, has four legs: dwell at the plant, the loaded transit, dwell at the
customer, and the empty transit. Dwell beyond the user's target is excess, and ties up cars that
could be carrying loads. Where the days needed for loading are known, the rest of a car's time at
the plant is a wait for an order, which is counted apart.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from datetime import date
from typing import TYPE_CHECKING, Any, ClassVar, Literal

import numpy as np

from fleet.arrays import Floats
from fleet.errors import refusal
from fleet.findings import Finding
from fleet.model import LEGS, Fleet, LeftOver, Progress, Trips, no_progress
from fleet.options.keywords import takes_options
from fleet.options.option import Choices, choose
from fleet.options.sizing import CYCLES
from fleet.sizing.customers import find_customer
from fleet.sizing.cycles.dwell import (
    AT_CUSTOMER,
    AT_PLANT,
    Holder,
    LaneLegs,
    Month,
    legs_by_lane,
    legs_by_month,
    rank_holders,
)
from fleet.sizing.cycles.idle import IdleCar, idle_cars
from fleet.sizing.cycles.trips import (
    all_trips,
    days_held,
    lacks_empty_and_origin,
    waiting_days,
    windows,
)

if TYPE_CHECKING:
    import pandas as pd

_RANKED_DAYS = 365  # customers and plants are ranked on the last year
RECENT_DAYS = 90  # and their last quarter is shown beside it
_UNIX_EPOCH = date(1970, 1, 1).toordinal()
_MINUTES_PER_DAY = 24 * 60


@dataclass(frozen=True)
class Use:
    """One way in which the cars spend their days, and how many cars it takes up."""

    name: str  # one of LEGS, "empty_and_origin", "waiting", "shop" or "storage"
    days: float  # added up over all cars
    cars: float  # on a mean day
    share: float  # of the cars in all the uses together


@dataclass(frozen=True, eq=False)
class Cycles:
    """The result of `cycles`: every trip's legs, summed up by place, lane and month."""

    kind: ClassVar[Literal["cycles"]] = "cycles"
    fleet: Fleet
    target_dwell: float
    days: int  # of history that the trips cover
    reserve: float | None  # days in the shop for each day at work; None without events
    customers: tuple[Holder, ...] = field(repr=False)
    plants: tuple[Holder, ...] = field(repr=False)
    lanes: tuple[LaneLegs, ...] = field(repr=False)
    months: tuple[Month, ...] = field(repr=False)
    uses: tuple[Use, ...] = field(repr=False)
    idle_cars: tuple[IdleCar, ...] = field(repr=False)
    trips: Trips = field(repr=False)
    rejected: tuple[LeftOver, ...] = field(repr=False)
    findings: tuple[Finding, ...] = field(repr=False)
    choices: Choices = field(repr=False)
    ranked_days: int = 0  # how many of the latest `days` the customers and plants are ranked on
    customer: str | None = None  # set if the result is limited to this one customer

    @property
    def release_times(self) -> np.typing.NDArray[np.datetime64]:
        """Return the time of each trip's release, to the minute, in the local time of its place."""
        minutes = np.round((self.trips.released - _UNIX_EPOCH) * _MINUTES_PER_DAY)
        return minutes.astype("datetime64[m]")

    @property
    def loads(self) -> int:
        """Return the number of loads in the days that the trips cover, with leg times or without.

        Loads that have no leg time are not among `trips`, so their dwell is missed.
        """
        shipments, first_date = self.fleet.shipments, self.fleet.first_date
        ship_day = shipments.day + (first_date.toordinal() if first_date else 0)
        released = np.floor(self.trips.released)
        outside = (ship_day < np.fmin.reduce(released)) | (ship_day > np.fmax.reduce(released))
        untimed = (shipments.trip < 0) & np.isnan(shipments.legs).all(axis=1)
        if self.customer:
            to_customer = [lane.destination == self.customer for lane in self.fleet.lanes]
            untimed &= np.repeat(to_customer, [lane.shipments for lane in self.fleet.lanes])
        return len(self.trips) + int((untimed & ~outside).sum())

    def to_frame(self) -> pd.DataFrame:
        """Return a table with a row for each trip, and its legs in days."""
        import pandas as pd

        trips = self.trips
        return pd.DataFrame(
            {
                "car": trips.car,
                "origin": trips.origin,
                "destination": trips.destination,
                "released": self.release_times.astype("datetime64[s]"),
                **dict(zip(LEGS, trips.legs.T, strict=True)),
                "estimated": trips.any_estimate,
                "under_way": trips.under_way,
                "shop_days": trips.shop,
                "storage_days": trips.storage,
            }
        )


@takes_options(CYCLES)
def cycles(fleet: Fleet, *, progress: Progress = no_progress, **options: Any) -> Cycles:
    """Return the legs of every trip, and the cars and money that dwell beyond a target ties up.

    An option that is left out or None comes from the workbook's Settings, else from its default.
    """
    choices = choose(CYCLES, options, fleet.source.settings)
    progress("Adding up the legs", 0, 0)
    return find_cycles(fleet, choices)


def find_cycles(fleet: Fleet, choices: Choices) -> Cycles:
    """Do the work of `cycles`, for options that are already chosen.

    Raises `InputError` if no trip has the time of a leg.
    """
    trips = all_trips(fleet)
    _require_legs(trips)
    whole, year, recent = windows(fleet, trips, _RANKED_DAYS, RECENT_DAYS)

    customer = choices["customer"].value
    if customer:
        customer = find_customer("customer", customer, filter(None, trips.destination.tolist()))
        to_customer = trips.destination == customer
        trips = trips.take(to_customer)
        year, recent = year.take(to_customer), recent.take(to_customer)

    # `working` and `excess` are days by trip and leg. The wait for an order is in neither.
    target = float(choices["target_dwell"].value)
    waiting = waiting_days(fleet, trips, choices["loading_days"].value)
    working = days_held(trips)
    working[:, AT_PLANT] -= np.nan_to_num(waiting)
    excess = (working - target).clip(min=0)  # a quick trip does not make up for a slow one
    no_waiting = np.zeros(len(trips))

    result = Cycles(
        fleet=fleet,
        target_dwell=target,
        days=whole.days,
        reserve=_shop_reserve(fleet),
        customers=rank_holders(
            fleet, trips, AT_CUSTOMER, excess[:, AT_CUSTOMER], no_waiting, year, recent
        ),
        plants=rank_holders(fleet, trips, AT_PLANT, excess[:, AT_PLANT], waiting, year, recent),
        lanes=legs_by_lane(trips),
        months=legs_by_month(trips, excess),
        uses=_uses(fleet, trips, working, waiting, whole.days),
        idle_cars=() if customer else idle_cars(fleet, trips),
        trips=trips,
        rejected=fleet.tracking.left_over if fleet.tracking else (),
        findings=fleet.findings,
        choices=choices,
        ranked_days=year.days,
    )
    if customer:  # a report that is sent to one customer must not tell of plants or other customers
        return replace(result, customer=customer, plants=(), uses=(), reserve=None, rejected=())
    return result


def _require_legs(trips: Trips) -> None:
    if np.isnan(days_held(trips)).all():
        raise refusal(
            "No trip has a leg time. Add the railroads' tracking events as an Events table, or "
            "give Detail each trip's Placement Date and Empty Release, or its Origin Dwell, Loaded "
            "Transit, Destination Dwell and Empty Transit.",
            "No legs",
        )


def _shop_reserve(fleet: Fleet) -> float | None:
    """Return the days in the shop for each day at work, or None without an Events table.

    The share is rounded up to a thousandth and capped at 1, so that `--reserve` can take it.
    """
    if not fleet.tracking:
        return None
    share = fleet.tracking.days.shop / max(fleet.tracking.days.working, 1)
    thousandths = math.ceil(round(1000 * share, 6))  # rounded first, against float noise
    return min(1, thousandths / 1000)


def _uses(
    fleet: Fleet, trips: Trips, working: Floats, waiting: Floats, period: int
) -> tuple[Use, ...]:
    """Return how the cars' days divide among the legs, waiting, the shop and storage.

    `working` has the days by trip and leg, `waiting` the days by trip, and `period` the days of
    history that the trips cover.
    """
    days = dict(zip(LEGS, np.nansum(working, axis=0).tolist(), strict=True))
    if not np.isnan(trips.empty_and_origin).all():
        # A car's last trip has no next load to end it, so it counts at the mean of the others.
        unsplit_trips = int(lacks_empty_and_origin(working).sum())
        days["empty_and_origin"] = float(np.nanmean(trips.empty_and_origin)) * unsplit_trips
    if not np.isnan(waiting).all():
        days["waiting"] = float(np.nansum(waiting))
    cars = {name: total / period for name, total in days.items()}

    if fleet.tracking:  # the shop and storage are known only for the days that the events cover
        tracked = fleet.tracking.days
        for name, total in (("shop", tracked.shop), ("storage", tracked.storage)):
            days[name] = total
            cars[name] = total / max(tracked.span, 1)

    all_cars = sum(cars.values()) or 1
    return tuple(Use(name, days[name], cars[name], cars[name] / all_cars) for name in days)
