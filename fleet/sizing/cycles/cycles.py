"""`cycles`: where the cars' days go, and what the dwell beyond a target costs.

A car's round trip, or cycle, has four legs: dwell at the plant, the loaded transit, dwell at the
customer, and the empty transit. Dwell beyond the user's target is excess, and ties up cars that
could be carrying loads. Where the days needed for loading are known, the rest of a car's time at
the plant is a wait for an order, which is counted apart.

A trip is dated by its release, when the plant hands the loaded car to the railroad. Trips come from
the user's Events table (the railroads' sightings of cars) or Detail table (the shipments). Where
Detail does not say when the empty car came back, the empty transit and the dwell at the plant are
known only as one sum, called `empty_and_origin`.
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
    has_a_leg_time,
    lacks_empty_and_origin,
    lane_by_shipment,
    not_in_events,
    ship_ordinals,
    waiting_days,
    windows,
)

if TYPE_CHECKING:
    import pandas as pd

_RANKED_DAYS = 365  # customers and plants are ranked on the last year
RECENT_DAYS = 90  # and their last quarter is shown beside it
_UNIX_EPOCH = date(1970, 1, 1).toordinal()
_MINUTES_PER_DAY = 24 * 60
_DISCREET_ALERT = "the input has a doubt that may change the figures"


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
    days: int  # of history, by which days are divided to give cars; see `trips.windows`
    reserve: float | None  # days in the repair shop for each day at work; None without events
    # Each place's dwell, with the cars that its excess ties up and their rent; the worst first.
    customers: tuple[Holder, ...] = field(repr=False)
    plants: tuple[Holder, ...] = field(repr=False)
    lanes: tuple[LaneLegs, ...] = field(repr=False)
    months: tuple[Month, ...] = field(repr=False)
    uses: tuple[Use, ...] = field(repr=False)
    idle_cars: tuple[IdleCar, ...] = field(repr=False)
    trips: Trips = field(repr=False)
    # The trips of Events and rows of Detail that the reader could not use in full, with the cause.
    rejected: tuple[LeftOver, ...] = field(repr=False)
    findings: tuple[Finding, ...] = field(repr=False)
    choices: Choices = field(repr=False)  # the value of each option
    ranked_days: int = 0  # how many of the latest `days` the customers and plants are ranked on
    customer: str | None = None  # set if the result is limited to this one customer

    @property
    def release_times(self) -> np.typing.NDArray[np.datetime64]:
        """Return the time of each trip's release, to the minute, in the local time of its place."""
        # `released` is the date's ordinal, with the time of day as its fraction.
        minutes = np.round((self.trips.released - _UNIX_EPOCH) * _MINUTES_PER_DAY)
        return minutes.astype("datetime64[m]")

    @property
    def loads(self) -> int:
        """Return the number of loads from the first trip's release to the last's, timed or not.

        A load with no leg time is not among `trips`, so its dwell is missed. Reports compare the
        two counts, to say how much of the traffic was seen. A load with no date is counted.
        """
        fleet = self.fleet
        untimed = not_in_events(fleet) & ~has_a_leg_time(fleet)
        if self.customer:
            lane_is_theirs = np.array([lane.destination == self.customer for lane in fleet.lanes])
            untimed &= lane_is_theirs[lane_by_shipment(fleet)]
        released = np.floor(self.trips.released)
        first, last = np.fmin.reduce(released), np.fmax.reduce(released)  # ignoring undated trips
        ship_day = ship_ordinals(fleet)
        outside = (ship_day < first) | (ship_day > last)
        return len(self.trips) + int((untimed & ~outside).sum())

    def to_frame(self) -> pd.DataFrame:
        """Return a table with a row for each trip, and its legs in days.

        `estimated` marks a trip with a time that the events do not show exactly.
        `under_way` marks one that had not finished when the data ended.
        """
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

    # `leg_days` and `excess` are by trip and leg. The wait for an order is in neither. Only two
    # columns of `excess` are ever read: the dwells `AT_PLANT` and `AT_CUSTOMER`.
    target = float(choices["target_dwell"].value)
    waiting = waiting_days(fleet, trips, choices["loading_days"].value)
    leg_days = days_held(trips)
    leg_days[:, AT_PLANT] -= np.nan_to_num(waiting)
    excess = (leg_days - target).clip(min=0)  # a quick trip does not make up for a slow one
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
        uses=_uses(fleet, trips, leg_days, waiting, whole.days),
        idle_cars=() if customer else idle_cars(fleet, trips),
        trips=trips,
        rejected=fleet.tracking.left_over if fleet.tracking else (),
        findings=fleet.findings,
        choices=choices,
        ranked_days=year.days,
    )
    if customer:
        # The report is to be sent to this customer, so the figures of the whole fleet are dropped.
        # `fleet` and the findings' messages stay whole, and it is up to each report to leave them
        # out.
        return replace(
            result,
            customer=customer,
            plants=(),
            uses=(),
            reserve=None,
            rejected=(),
            findings=_with_discreet_alerts(fleet.findings),
        )
    return result


def _with_discreet_alerts(findings: tuple[Finding, ...]) -> tuple[Finding, ...]:
    """Return the findings with each alert, the short form shown beside the answer, made general.

    An alert may quote the user's cells or files, and so name another customer or give a rent.
    """
    return tuple(
        replace(finding, alert=_DISCREET_ALERT) if finding.alert else finding
        for finding in findings
    )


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

    A day at work is any that is not spent in the shop or in storage. The user can give the share to
    `simulate`, `plan`, `leases` or `review` as `--reserve`, which adds cars to cover repairs. So it
    is rounded up to a thousandth, and capped at that option's limit of 1.
    """
    if not fleet.tracking:
        return None
    share = fleet.tracking.days.shop / max(fleet.tracking.days.working, 1)
    thousandths = math.ceil(round(1000 * share, 6))  # rounded first, against float noise
    return min(1, thousandths / 1000)


def _uses(
    fleet: Fleet, trips: Trips, leg_days: Floats, waiting: Floats, period: int
) -> tuple[Use, ...]:
    """Return how the cars' days divide among the legs, waiting, the shop and storage.

    `leg_days` has the days by trip and leg, `waiting` the days by trip, and `period` the days of
    history that the trips cover.
    """
    days = dict(zip(LEGS, np.nansum(leg_days, axis=0).tolist(), strict=True))
    if not np.isnan(trips.empty_and_origin).all():
        # The sum runs until the car's next load, so a car's last trip lacks it, as does one still
        # at the customer. Every trip with neither leg is counted at the mean of the known sums.
        trips_with_neither = int(lacks_empty_and_origin(leg_days).sum())
        days["empty_and_origin"] = float(np.nanmean(trips.empty_and_origin)) * trips_with_neither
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
