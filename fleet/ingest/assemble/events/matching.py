"""Finds the Detail row of each trip: the same car's, with the nearest ship date."""

from typing import NamedTuple

import numpy as np

from fleet.arrays import Floats, Ints

WINDOW = 7  # days between a release and its ship date
_CAR_STEP = 1e7  # more than any date's ordinal, so that one number holds a car and a day


class DetailRows(NamedTuple):
    car: Ints  # its number in the feed, or 0
    day: Floats  # an ordinal, or NaN

    @property
    def keys(self) -> Floats:
        return key_of(self.car, self.day)


def key_of(car: Ints, day: Floats) -> Floats:
    return car * _CAR_STEP + day


def _nearest(keys: Floats, among: Floats) -> tuple[Ints, Floats]:
    """The position of the nearest, and how far it is. NaN is infinitely far."""
    order = np.argsort(among)[: np.count_nonzero(~np.isnan(among))]
    padded = np.concatenate([[-np.inf], among[order], [np.inf]])
    after = np.searchsorted(padded, keys).clip(1, len(padded) - 1)
    best = after - (keys - padded[after - 1] <= padded[after] - keys)
    apart = np.nan_to_num(np.abs(padded[best] - keys), nan=np.inf)
    return np.concatenate([[-1], order, [-1]])[best], apart


def days_to_nearest(car: Ints, day: Floats, detail: DetailRows) -> Floats:
    return _nearest(key_of(car, day), detail.keys)[1].clip(max=_CAR_STEP)


def match(car: Ints, released: Floats, earliest: Floats, detail: DetailRows) -> Ints:
    """Each trip's row, or -1. No row is given twice, and the nearer trip wins it.

    A trip whose release was not seen may have shipped on any day from `earliest` on.
    """
    rows, free = np.full(len(car), -1), detail.keys + 0.5  # a ship date stands for its noon
    first, last = key_of(car, earliest), key_of(car, released)
    seen = earliest == released
    for waiting in (np.flatnonzero(seen), np.flatnonzero(~seen)):
        while len(waiting):
            row = _latest_between(first[waiting], last[waiting], free)
            nearest, apart = _nearest(last[waiting], free)
            row = np.where(
                seen[waiting] | (row < 0), np.where(apart <= WINDOW + 0.5, nearest, -1), row
            )
            order = np.argsort(apart, kind="stable")
            waiting, row = waiting[order][row[order] >= 0], row[order][row[order] >= 0]
            taken, winners = np.unique(row, return_index=True)
            rows[waiting[winners]], free[taken] = taken, np.nan
            waiting = np.delete(waiting, winners)
    return rows


def _latest_between(first: Floats, last: Floats, among: Floats) -> Ints:
    order = np.append(np.argsort(among), -1)
    at = np.searchsorted(among[order[:-1]], last + 0.5) - 1
    return np.where((at >= 0) & (among[order[at]] >= first - 0.5), order[at], -1)
