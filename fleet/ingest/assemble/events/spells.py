"""The stretches that a car spends in the shop or in storage, which are no part of a cycle."""

from typing import NamedTuple

import numpy as np

from fleet.arrays import Flags, Ints
from fleet.ingest.assemble.events.timeline import Timeline, differ
from fleet.ingest.event_codes import Meaning

_STANDING = (Meaning.BAD_ORDER, Meaning.HELD, Meaning.STORED)


class Spells(NamedTuple):
    """For each event, what holds from it to the car's next one."""

    shop: Flags
    storage: Flags
    unsure: Flags  # a spell begins or ends there, at a time that was not reported

    @property
    def off_duty(self) -> Flags:
        return self.shop | self.storage


def find_spells(line: Timeline) -> Spells:
    """A bad order lasts until its release, else until the car moves. So does storage."""
    unsure = np.zeros(len(line), bool)
    bad, mended, stored = (
        np.flatnonzero(line.meaning == each)
        for each in (Meaning.BAD_ORDER, Meaning.REPAIRED, Meaning.STORED)
    )
    if not len(bad) + len(mended) + len(stored):
        return Spells(unsure, unsure, unsure)

    def after(starts: Ints, ends: Ints) -> Ints:
        return np.append(ends, len(line))[np.searchsorted(ends, starts, "right")]

    stirs = np.flatnonzero(~line.means(*_STANDING) | line.new_car)
    release, turn = after(bad, mended), after(bad, np.flatnonzero(line.new_load))
    next_car = after(bad, np.flatnonzero(line.new_car))
    # A car may be emptied for its repair, so a release is its own if it is the very next event.
    released = (release < next_car) & (release == after(bad, stirs))
    released |= release < np.minimum(turn, after(bad, bad))
    shop_end = np.where(released, release, after(bad, stirs))
    shop = _covered(len(line), bad, shop_end)
    unsure[shop_end[~released] - 1] = True
    begun = shop[mended - 1] | (line.meaning[mended - 1] == Meaning.STORED) | line.new_car[mended]
    unsure[mended[~begun] - 1] = True
    storage_end = after(stored, stirs)
    seen_next = storage_end.clip(max=len(line) - 1)
    unsure[storage_end[differ(line.place[stored], line.place[seen_next])] - 1] = True
    return Spells(shop, _covered(len(line), stored, storage_end) & ~shop, unsure)


def _covered(size: int, starts: Ints, ends: Ints) -> Flags:
    depth = np.bincount(starts, minlength=size + 1) - np.bincount(ends, minlength=size + 1)
    return np.cumsum(depth)[:-1] > 0
