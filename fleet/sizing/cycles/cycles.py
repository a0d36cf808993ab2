"""`cycles`: where the cars' days go, and what the dwell beyond a target costs."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from datetime import date
from typing import TYPE_CHECKING

import numpy as np

from fleet.errors import refusal
from fleet.findings import Finding
from fleet.model import LEGS, Fleet, LeftOver, Progress, Trips, no_progress
from fleet.options.option import Choices, choose
from fleet.options.sizing import CYCLES
from fleet.sizing.cycles.dwell import (
    AT_CUSTOMER,
    AT_PLANT,
    Holder,
    LaneLegs,
    Month,
    by_month,
    days_held,
    holders,
    lane_legs,
)
from fleet.sizing.cycles.idle import IdleCar, idle_cars
from fleet.sizing.cycles.trips import all_trips, covered_days

if TYPE_CHECKING:
    import pandas as pd

_UNIX_ZERO = date(1970, 1, 1).toordinal()


@dataclass(frozen=True)
class Use:
    """One of LEGS, the shop or storage."""

    name: str
    days: float
    cars: float  # on a mean day
    share: float  # of all the cars that these uses hold


@dataclass(frozen=True, eq=False)
class Cycles:
    fleet: Fleet
    target_dwell: float
    days: int  # that the trips cover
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

    @property
    def release_times(self) -> np.typing.NDArray[np.datetime64]:
        """Each trip's, to the minute, on the clock of its place."""
        return np.round((self.trips.released - _UNIX_ZERO) * 1440).astype("datetime64[m]")

    @property
    def loads(self) -> int:
        """Those of the days covered, with legs or without."""
        ships, first = self.fleet.shipments, self.fleet.first_date
        day = ships.day + (first.toordinal() if first else 0)
        released = np.floor(self.trips.released)
        outside = (day < np.fmin.reduce(released)) | (day > np.fmax.reduce(released))
        untimed = (ships.trip < 0) & np.isnan(ships.legs).all(axis=1)
        return len(self.trips) + int((untimed & ~outside).sum())

    def to_frame(self) -> pd.DataFrame:
        """A row for each trip, with its legs in days."""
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


def cycles(
    fleet: Fleet, *, target_dwell: float | None = None, progress: Progress = no_progress
) -> Cycles:
    """Each leg of each trip, and the cars and money that dwell beyond the target ties up."""
    choices = choose(CYCLES, locals(), fleet.source.settings)
    progress("Adding up the legs", 0, 0)
    trips, target = all_trips(fleet), float(choices["target_dwell"].value)
    if np.isnan(days_held(trips)).all():
        raise refusal(
            "No trip has a leg time. Add the railroads' tracking events as an Events table, or "
            "give Detail its Origin Dwell, Loaded Transit, Destination Dwell and Empty Transit. "
            "fleet template shows both.",
            "No legs",
        )
    days, tracking = covered_days(fleet, trips), fleet.tracking
    in_shop = tracking.days.shop / max(tracking.days.working, 1) if tracking else None
    return Cycles(
        fleet=fleet,
        target_dwell=target,
        days=days,
        reserve=in_shop and min(1, math.ceil(round(1000 * in_shop, 6)) / 1000),
        customers=holders(fleet, trips, trips.destination, AT_CUSTOMER, target, days),
        plants=holders(fleet, trips, trips.origin, AT_PLANT, target, days),
        lanes=lane_legs(trips),
        months=by_month(trips, target),
        uses=_uses(fleet, trips, days),
        idle_cars=idle_cars(fleet, trips),
        trips=trips,
        rejected=tracking.left_over if tracking else (),
        findings=fleet.findings,
        choices=choices,
    )


def _uses(fleet: Fleet, trips: Trips, period: int) -> tuple[Use, ...]:
    """The shop and storage are known only for the days that the events cover."""
    totals = np.nansum(days_held(trips), axis=0).tolist()
    uses = [(leg, days, days / period) for leg, days in zip(LEGS, totals, strict=True)]
    if fleet.tracking:
        seen = fleet.tracking.days
        spells = ("shop", seen.shop), ("storage", seen.storage)
        uses += [(name, days, days / max(seen.span, 1)) for name, days in spells]
    whole = sum(cars for _, _, cars in uses) or 1
    return tuple(Use(name, days, cars, cars / whole) for name, days, cars in uses)
