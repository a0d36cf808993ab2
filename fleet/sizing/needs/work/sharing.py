"""Finds the origins that use the same cars, trip by trip, and so are sized as one pool.

An origin is a plant at which cars load. If a third of EAST's loads go in cars that last loaded at
WEST, the two draw on one set of cars, and sizing each alone would count cars twice.
"""

import numpy as np

from fleet.arrays import Ints
from fleet.model import Fleet
from fleet.sizing.needs.tuning import FEWEST_SHARED, SHARED_TRIPS, SHARED_WITH_ONE, YEAR

_MOST_NAMED = 3  # origins in a pool's name, which must fit a table's column


def shared_origins(fleet: Fleet, next_trip: Ints) -> dict[str, str]:
    """Return the name of the joint pool, such as "EAST + WEST", of each origin that shares cars.

    `next_trip` gives for each shipment the same car's next one, or -1.
    """
    names, origin_of_lane = np.unique([lane.origin for lane in fleet.lanes], return_inverse=True)
    group = np.arange(len(names))  # by origin; each starts alone, and each pair merges two groups
    for receiver, giver in _sharing_pairs(fleet, origin_of_lane, next_trip):
        group[group == group[receiver]] = group[giver]
    pool_names: dict[str, str] = {}
    for number in np.flatnonzero(np.bincount(group) > 1):
        members = names[group == number].tolist()
        pool_names |= dict.fromkeys(members, _joint_name(members))
    return pool_names


def _joint_name(origins: list[str]) -> str:
    named = origins[:_MOST_NAMED]
    if len(origins) > _MOST_NAMED:
        named.append(f"{len(origins) - _MOST_NAMED} more")
    return " + ".join(named)


def _sharing_pairs(fleet: Fleet, origin_of_lane: Ints, next_trip: Ints) -> list[tuple[int, int]]:
    """Pair each origin that often loads other origins' cars with each origin that they come from.

    Only the last 12 months count. Origins are numbered as in `origin_of_lane`.
    """
    shipments = fleet.shipments
    origin = np.repeat(origin_of_lane, [lane.shipments for lane in fleet.lanes])  # by shipment
    recent = shipments.day > np.fmax.reduce(shipments.day) - YEAR
    has_next = recent & (next_trip >= 0)
    # By origin: its loads in cars whose previous trip is known.
    reloads = np.bincount(origin[next_trip[has_next]], minlength=origin_of_lane.max() + 1)

    # A move is a trip after which the car loads elsewhere. A car that moved only once was
    # reassigned, not shared, and does not count.
    moves = np.flatnonzero(has_next & (origin[next_trip] != origin))
    moves_by_car = np.bincount(shipments.car[moves], minlength=len(fleet.cars))
    moves = moves[moves_by_car[shipments.car[moves]] > 1]
    moved_to = origin[next_trip[moves]]

    shares_cars = np.bincount(moved_to, minlength=len(reloads)) >= SHARED_TRIPS * reloads
    pairs = []
    for receiver in np.flatnonzero(shares_cars).tolist():
        came_from = np.bincount(origin[moves[moved_to == receiver]])
        enough = max(SHARED_WITH_ONE * reloads[receiver], FEWEST_SHARED)
        pairs += [(receiver, int(giver)) for giver in np.flatnonzero(came_from >= enough)]
    return pairs
