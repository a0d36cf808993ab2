"""Which cars the fleet has at the end of the history, and what each last did."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.model import Fleet
from fleet.sizing.needs.tuning import GONE_AFTER


@dataclass(frozen=True, eq=False)
class FleetNow:
    """Her cars, and the order of their trips."""

    here: Flags  # by car: it is in Cost Per Car, or is still running and not known to be gone
    on_order: Flags  # by car: it is here, but its lease has yet to start
    in_doubt: Flags  # by car: it is here but unlisted, so it may have gone back
    last_trip: Ints  # by car: a position in `Fleet.shipments`, or -1
    next_trip: Ints  # by shipment: the same car's next one, or -1

    @property
    def at_hand(self) -> Flags:
        """By car: it is here, and not on order."""
        return self.here & ~self.on_order


def fleet_now(fleet: Fleet, unlisted: str | None) -> FleetNow:
    ships = fleet.shipments
    order = np.lexsort((np.nan_to_num(ships.day, nan=-1), ships.car))
    follows = np.diff(ships.car[order]) == 0
    next_trip, last_trip = np.full(len(ships), -1), np.full(len(fleet.cars), -1)
    next_trip[order[:-1][follows]] = order[1:][follows]
    last_trip[ships.car[next_trip < 0]] = np.flatnonzero(next_trip < 0)
    listed = np.array([car.listed for car in fleet.cars])
    running = ~listed & (last_trip >= 0)
    if fleet.first_date:
        silence = np.nanmax(ships.day) - ships.day[last_trip]
        running &= ~(silence > GONE_AFTER * _long_gaps(fleet, next_trip)[last_trip])
    if not listed.any():  # with no Cost Per Car, the cars that run are the fleet
        unlisted = "ours"
    today = fleet.last_date or date.today()
    starts_later = np.array([(car.lease_start or today) > today for car in fleet.cars])
    return FleetNow(
        here=listed if unlisted == "gone" else listed | running,
        on_order=starts_later & (last_trip < 0),
        in_doubt=running & (unlisted is None),
        last_trip=last_trip,
        next_trip=next_trip,
    )


def _long_gaps(fleet: Fleet, next_trip: Ints) -> Floats:
    """For each shipment, how long its car could go without another and surprise nobody."""
    ships = fleet.shipments
    gaps = np.where(next_trip >= 0, ships.day[next_trip] - ships.day, np.nan)
    own = np.zeros(len(fleet.cars))
    np.fmax.at(own, ships.car, gaps)
    longest: Floats = np.fmax(own[ships.car], ships.cycle)
    for lane in fleet.lanes:
        known = np.sort(gaps[lane.rows][~np.isnan(gaps[lane.rows])])
        usual = known[len(known) * 19 // 20] if len(known) else fleet.days
        longest[lane.rows] = np.maximum(longest[lane.rows], max(usual, lane.cycle_days["actual"]))
    return longest


def cars_held(fleet: Fleet) -> int:
    """The most that she can have now: those of Cost Per Car, and others that are still running."""
    return int(fleet_now(fleet, "ours").at_hand.sum())
