"""`cycles`: where the cars' days go, and what the dwell beyond a target costs."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from datetime import date
from typing import TYPE_CHECKING, ClassVar, Literal

import numpy as np

from fleet.arrays import Floats
from fleet.errors import refusal
from fleet.findings import Finding
from fleet.model import LEGS, Fleet, LeftOver, Progress, Trips, no_progress
from fleet.options.option import Choices, choose
from fleet.options.sizing import CYCLES
from fleet.sizing.customers import find_customer
from fleet.sizing.cycles.dwell import (
    AT_CUSTOMER,
    AT_PLANT,
    Holder,
    LaneLegs,
    Month,
    by_month,
    holders,
    lane_legs,
)
from fleet.sizing.cycles.idle import IdleCar, idle_cars
from fleet.sizing.cycles.trips import all_trips, days_held, stretches, waiting_days

if TYPE_CHECKING:
    import pandas as pd

RECENT_DAYS = 90
_UNIX_ZERO = date(1970, 1, 1).toordinal()


@dataclass(frozen=True)
class Use:
    """Where cars spend days: one of LEGS, `empty_and_origin`, `waiting`, `shop` or `storage`."""

    name: str
    days: float
    cars: float  # on a mean day
    share: float  # of all the cars that these uses hold


@dataclass(frozen=True, eq=False)
class Cycles:
    kind: ClassVar[Literal["cycles"]] = "cycles"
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
    ranked_days: int = 0  # the last of them, on which customers and plants are ranked
    customer: str | None = None  # the only one that it is about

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
        if self.customer:
            theirs = [lane.destination == self.customer for lane in self.fleet.lanes]
            untimed &= np.repeat(theirs, [lane.shipments for lane in self.fleet.lanes])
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
    fleet: Fleet,
    *,
    target_dwell: float | None = None,
    loading_days: float | None = None,
    customer: str | None = None,
    progress: Progress = no_progress,
) -> Cycles:
    """Each leg of each trip, and the cars and money that dwell beyond the target ties up."""
    choices = choose(CYCLES, locals(), fleet.source.settings)
    progress("Adding up the legs", 0, 0)
    return find_cycles(fleet, choices)


def find_cycles(fleet: Fleet, choices: Choices) -> Cycles:
    trips, target = all_trips(fleet), float(choices["target_dwell"].value)
    if np.isnan(days_held(trips)).all():
        raise refusal(
            "No trip has a leg time. Add the railroads' tracking events as an Events table, or "
            "give Detail each trip's Placement Date and Empty Release, or its Origin Dwell, Loaded "
            "Transit, Destination Dwell and Empty Transit.",
            "No legs",
        )
    (whole, *parts), tracking = stretches(fleet, trips, 365, RECENT_DAYS), fleet.tracking
    if customer := choices["customer"].value:
        customer = find_customer("customer", customer, filter(None, trips.destination.tolist()))
        own = trips.destination == customer
        trips, parts = trips.take(own), [each._replace(rows=each.rows[own]) for each in parts]
    waiting, work = waiting_days(fleet, trips, choices["loading_days"].value), days_held(trips)
    work[:, AT_PLANT] -= np.nan_to_num(waiting)
    excess = (work - target).clip(min=0)  # a quick trip does not make up for a slow one
    in_shop = tracking.days.shop / max(tracking.days.working, 1) if tracking else None
    result = Cycles(
        fleet=fleet,
        target_dwell=target,
        days=whole.days,
        reserve=in_shop and min(1, math.ceil(round(1000 * in_shop, 6)) / 1000),
        customers=holders(fleet, trips, AT_CUSTOMER, excess[:, AT_CUSTOMER], 0 * waiting, *parts),
        plants=holders(fleet, trips, AT_PLANT, excess[:, AT_PLANT], waiting, *parts),
        lanes=lane_legs(trips),
        months=by_month(trips, excess),
        uses=_uses(fleet, trips, work, waiting, whole.days),
        idle_cars=() if customer else idle_cars(fleet, trips),
        trips=trips,
        rejected=tracking.left_over if tracking else (),
        findings=fleet.findings,
        choices=choices,
        ranked_days=parts[0].days,
    )
    if customer:  # what is sent to one customer tells nothing of the plants or of the others
        return replace(result, customer=customer, plants=(), uses=(), reserve=None, rejected=())
    return result


def _uses(
    fleet: Fleet, trips: Trips, work: Floats, waiting: Floats, period: int
) -> tuple[Use, ...]:
    """The shop and storage are known only for the days that the events cover."""
    totals = dict(zip(LEGS, np.nansum(work, axis=0).tolist(), strict=True))
    if not np.isnan(trips.empty_and_origin).all():
        # A car's last trip has no next load to end it, so it counts at the mean of the others.
        unsplit = int(np.isnan(work[:, [0, 3]]).all(axis=1).sum())
        totals["empty_and_origin"] = float(np.nanmean(trips.empty_and_origin)) * unsplit
    if not np.isnan(waiting).all():
        totals["waiting"] = float(np.nansum(waiting))
    uses = [(name, days, days / period) for name, days in totals.items()]
    if fleet.tracking:
        seen = fleet.tracking.days
        spells = ("shop", seen.shop), ("storage", seen.storage)
        uses += [(name, days, days / max(seen.span, 1)) for name, days in spells]
    whole = sum(cars for _, _, cars in uses) or 1
    return tuple(Use(name, days, cars, cars / whole) for name, days, cars in uses)
