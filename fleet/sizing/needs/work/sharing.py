"""Which origins use the same cars."""

import numpy as np

from fleet.arrays import Ints
from fleet.model import Fleet
from fleet.sizing.needs.tuning import FEWEST_SHARED, SHARED_TRIPS, SHARED_WITH_ONE, YEAR

_MOST_NAMED = 3  # origins in a pool's name


def shared_origins(fleet: Fleet, next_trip: Ints) -> dict[str, str]:
    """The name of the pool, for each origin that shares its cars with another trip by trip."""
    names, of_lane = np.unique([lane.origin for lane in fleet.lanes], return_inverse=True)
    group = np.arange(len(names))
    for one, other in _links(fleet, of_lane, next_trip):
        group[group == group[one]] = group[other]
    pools: dict[str, str] = {}
    for number in np.flatnonzero(np.bincount(group) > 1):
        members = names[group == number].tolist()
        rest = [f"{len(members) - _MOST_NAMED} more"] if len(members) > _MOST_NAMED else []
        pools |= dict.fromkeys(members, " + ".join(members[:_MOST_NAMED] + rest))
    return pools


def _links(fleet: Fleet, of_lane: Ints, next_trip: Ints) -> list[tuple[int, int]]:
    """Each origin that often loads cars fresh from elsewhere, with those that they come from."""
    ships = fleet.shipments
    origin = np.repeat(of_lane, [lane.shipments for lane in fleet.lanes])
    recent = ships.day > np.fmax.reduce(ships.day) - YEAR
    left = np.flatnonzero(recent & (next_trip >= 0) & (origin[next_trip] != origin))
    moves = np.bincount(ships.car[left], minlength=len(fleet.cars))
    left = left[moves[ships.car[left]] > 1]  # a car that moved once was only reassigned
    followed = np.bincount(
        origin[next_trip[recent & (next_trip >= 0)]], minlength=of_lane.max() + 1
    )
    arrived = origin[next_trip[left]]
    sharing = np.bincount(arrived, minlength=len(followed)) >= SHARED_TRIPS * followed
    links = []
    for number in np.flatnonzero(sharing).tolist():
        came_from = np.bincount(origin[left[arrived == number]])
        enough = max(SHARED_WITH_ONE * followed[number], FEWEST_SHARED)
        links += [(number, int(each)) for each in np.flatnonzero(came_from >= enough)]
    return links
