"""Searches for flagged positions in an array, many at a time.

The rules for tracking events ask such things as "which was the last release before this event?".
A feed can have millions of events, so each question is answered for a whole array at once.
"""

import numpy as np

from fleet.arrays import Flags, Ints


def last_so_far(flags: Flags) -> Ints:
    """Return for every position the last flagged one at or before it, or -1."""
    return np.append(-1, np.flatnonzero(flags))[np.cumsum(flags, dtype=np.int32)]


def next_from_here(flags: Flags) -> Ints:
    """Return for every position the first flagged one at or after it, or the array's length."""
    return np.append(np.flatnonzero(flags), len(flags))[np.cumsum(flags, dtype=np.int32) - flags]


def last_before(flags: Flags, positions: Ints) -> Ints:
    """Return for each of `positions` the last flagged one strictly before it, or -1."""
    flagged = np.flatnonzero(flags)
    return np.append(flagged, -1)[np.searchsorted(flagged, positions) - 1]


def last_at_or_before(flags: Flags, positions: Ints) -> Ints:
    """Return for each of `positions` the last flagged one at or before it, or -1."""
    return last_before(flags, positions + 1)


def first_between(flags: Flags, low: Ints, high: Ints) -> Ints:
    """Return the first flagged position in each range from `low` to `high` inclusive, or -1."""
    flagged = np.flatnonzero(flags)
    first = np.append(flagged, len(flags))[np.searchsorted(flagged, low)]
    return np.where(first <= high, first, -1)


def last_between(flags: Flags, low: Ints, high: Ints) -> Ints:
    """Return the last flagged position in each range from `low` to `high` inclusive, or -1."""
    last = last_at_or_before(flags, high)
    return np.where(last >= low, last, -1)


def run_starts(values: Ints) -> Flags:
    """Mark the first value, and each that differs from the one before."""
    return np.append(True, values[1:] != values[:-1])[: len(values)]
