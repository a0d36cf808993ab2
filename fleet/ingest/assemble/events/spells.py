"""Finds the spells that cars spend in the repair shop or in storage, from their tracking events.

Those days are no part of a cycle, so they are taken out of the legs and counted apart.

A *cycle* is a car's round trip, and its *legs* are its stays and transits. A *bad order* is the
event that declares a car in need of repair. The *timeline* is the events in order of car and time,
and an event is a position in it.
"""

from typing import NamedTuple

import numpy as np

from fleet.arrays import Flags, Ints
from fleet.ingest.assemble.events.timeline import Timeline, places_differ
from fleet.ingest.event_codes import Meaning

_STANDING = (Meaning.BAD_ORDER, Meaning.HELD, Meaning.STORED)  # any other shows a movement


class Spells(NamedTuple):
    """Flags by event of the timeline, each about the time from that event to the car's next."""

    shop: Flags
    storage: Flags
    unsure: Flags  # a spell begins or ends in that time, at a moment that was not reported

    @property
    def in_shop_or_storage(self) -> Flags:
        return self.shop | self.storage


def find_spells(timeline: Timeline) -> Spells:
    """Mark the time in the shop and in storage.

    A shop spell lasts from a bad order until its repair is reported, or else until the car moves.
    Storage lasts until the car moves.
    """
    size = len(timeline)
    unsure = np.zeros(size, bool)
    bad_orders = np.flatnonzero(timeline.meaning == Meaning.BAD_ORDER)
    repairs = np.flatnonzero(timeline.meaning == Meaning.REPAIRED)
    stored = np.flatnonzero(timeline.meaning == Meaning.STORED)
    if len(bad_orders) + len(repairs) + len(stored) == 0:
        return Spells(unsure, unsure, unsure)  # all false
    # Another car's first event counts as a movement, so that no spell runs on into that car.
    movements = np.flatnonzero(~timeline.means(*_STANDING) | timeline.first_of_car)

    shop_ends, end_reported = _shop_ends(timeline, bad_orders, repairs, movements)
    shop = _covered(size, bad_orders, shop_ends)
    unsure[shop_ends[~end_reported] - 1] = True
    # A repair with no bad order before it ends a spell that began at an unknown time.
    explained = shop[repairs - 1] | (timeline.meaning[repairs - 1] == Meaning.STORED)
    explained |= timeline.first_of_car[repairs]
    unsure[repairs[~explained] - 1] = True

    # A stored car that is next seen somewhere else left storage at an unknown time.
    storage_ends = _next_after(stored, movements, size)
    next_place = timeline.place[storage_ends.clip(max=size - 1)]
    left_unseen = places_differ(timeline.place[stored], next_place)
    unsure[storage_ends[left_unseen] - 1] = True
    return Spells(shop, _covered(size, stored, storage_ends) & ~shop, unsure)


def _shop_ends(
    timeline: Timeline, bad_orders: Ints, repairs: Ints, movements: Ints
) -> tuple[Ints, Flags]:
    """Return the event that ends each bad order's spell, and whether that event is its repair."""
    size = len(timeline)
    next_repair = _next_after(bad_orders, repairs, size)
    next_movement = _next_after(bad_orders, movements, size)
    next_car = _next_after(bad_orders, np.flatnonzero(timeline.first_of_car), size)
    next_state = _next_after(bad_orders, np.flatnonzero(timeline.new_load_state), size)
    next_bad_order = _next_after(bad_orders, bad_orders, size)
    # A repair belongs to this bad order if it comes before the next one, and in the same load
    # state.
    repaired = next_repair < np.minimum(next_state, next_bad_order)
    # A car may be emptied for the shop, so a repair that comes next counts in either load state.
    repaired |= (next_repair < next_car) & (next_repair == next_movement)
    return np.where(repaired, next_repair, next_movement), repaired


def _next_after(events: Ints, candidates: Ints, size: int) -> Ints:
    """Return for each event the first of the sorted candidates after it, or `size` for none."""
    return np.append(candidates, size)[np.searchsorted(candidates, events, "right")]


def _covered(size: int, starts: Ints, ends: Ints) -> Flags:
    """Mark the positions that lie from any start up to, but not at, its end."""
    opened = np.bincount(starts, minlength=size + 1) - np.bincount(ends, minlength=size + 1)
    return np.cumsum(opened)[:-1] > 0
