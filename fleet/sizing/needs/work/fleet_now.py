"""Works out which cars the fleet has at the end of the history, and what each last did.

A car is *listed* if it is in the Cost Per Car table, the user's list of leases. An unlisted car
that shipped lately has either gone back to its lessor or been left out of the table, and
`--unlisted` says which. One that has been silent for far longer than a trip is taken to be gone.
"""

from dataclasses import dataclass
from datetime import date

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.model import Fleet
from fleet.sizing.needs.tuning import GONE_AFTER

_LONG_GAP_PERCENTILE = 95  # of a lane's gaps between loads; the few longer ones are shop visits


@dataclass(frozen=True, eq=False)
class FleetNow:
    """The cars that the user has now, and the order of their trips."""

    here: Flags  # by car: it is in Cost Per Car, or is still running and not known to be gone
    on_order: Flags  # by car: it counts as here, but has not shipped and its lease starts later
    in_doubt: Flags  # by car: it is here but unlisted, so it may have gone back
    last_trip: Ints  # by car: a position in `Fleet.shipments`, or -1
    next_trip: Ints  # by shipment: the same car's next one, or -1

    @property
    def at_hand(self) -> Flags:
        """Mark the cars that are here and not on order."""
        return self.here & ~self.on_order


def fleet_now(fleet: Fleet, unlisted: str | None) -> FleetNow:
    """Return the fleet as of the last ship date.

    `unlisted` says what became of the unlisted cars that are still running: "gone", "ours", or
    None if the user has not said.
    """
    next_trip, last_trip = _link_trips(fleet)
    listed = np.array([car.listed for car in fleet.cars])
    running_unlisted = ~listed & (last_trip >= 0)
    if fleet.first_date:
        days_silent = np.nanmax(fleet.shipments.day) - fleet.shipments.day[last_trip]
        gone = days_silent > GONE_AFTER * _long_gaps(fleet, next_trip)[last_trip]
        running_unlisted &= ~gone
    if not listed.any():  # with no Cost Per Car, the cars that run are the fleet
        unlisted = "ours"
    today = fleet.last_date or date.today()
    starts_later = np.array([(car.lease_start or today) > today for car in fleet.cars])
    return FleetNow(
        here=listed if unlisted == "gone" else listed | running_unlisted,
        on_order=starts_later & (last_trip < 0),
        in_doubt=running_unlisted & (unlisted is None),
        last_trip=last_trip,
        next_trip=next_trip,
    )


def _link_trips(fleet: Fleet) -> tuple[Ints, Ints]:
    """Return the same car's next trip for each shipment, and each car's last trip. -1 is none."""
    shipments = fleet.shipments
    # Undated trips sort first, so a car's last trip has a date if any has.
    by_car_and_day = np.lexsort((np.nan_to_num(shipments.day, nan=-1), shipments.car))
    same_car = np.diff(shipments.car[by_car_and_day]) == 0
    next_trip = np.full(len(shipments), -1)
    next_trip[by_car_and_day[:-1][same_car]] = by_car_and_day[1:][same_car]
    last_trip = np.full(len(fleet.cars), -1)
    last_trip[shipments.car[next_trip < 0]] = np.flatnonzero(next_trip < 0)
    return next_trip, last_trip


def _long_gaps(fleet: Fleet, next_trip: Ints) -> Floats:
    """Return for each shipment how many days its car could plausibly go without another.

    That is the longest of the car's own gaps between loads, the trip's cycle, the lane's cycle
    time, and a long gap on the lane.
    """
    shipments = fleet.shipments
    gaps = np.where(next_trip >= 0, shipments.day[next_trip] - shipments.day, np.nan)
    longest_by_car = np.zeros(len(fleet.cars))
    np.fmax.at(longest_by_car, shipments.car, gaps)
    longest: Floats = np.fmax(longest_by_car[shipments.car], shipments.cycle)
    for lane in fleet.lanes:
        known = np.sort(gaps[lane.rows][~np.isnan(gaps[lane.rows])])
        long_gap = known[len(known) * _LONG_GAP_PERCENTILE // 100] if len(known) else fleet.days
        of_lane = max(long_gap, lane.cycle_days["actual"])
        longest[lane.rows] = np.maximum(longest[lane.rows], of_lane)
    return longest


def cars_held(fleet: Fleet) -> int:
    """Return the most cars that the user can have now: the listed, and others that still run."""
    return int(fleet_now(fleet, "ours").at_hand.sum())
