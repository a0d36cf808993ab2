"""The days that a trip still under way is likely to take.

When a feed ends, the quick trips of its last weeks are over and the slow ones are not. Leaving the
slow ones out would make cycles look short, and the fleet too small.
"""

import numpy as np

from fleet.arrays import Floats, Ints


def likely_legs(legs: Floats, so_far: Floats, lane: Ints) -> Floats:
    """`legs`, with the leg under way and those after it filled in from the lane's other trips."""
    likely = legs.copy()
    going = ~np.isnan(so_far)
    ahead = (np.cumsum(going, axis=1) > 0) & np.isnan(legs)
    for number in np.unique(lane[ahead.any(axis=1)]).tolist():
        own = np.flatnonzero(lane == number)
        for leg in np.flatnonzero(ahead[own].any(axis=0)).tolist():
            peers = own if (~np.isnan(legs[own, leg])).any() else np.arange(len(legs))
            rows = own[ahead[own, leg]]
            elapsed = np.nan_to_num(so_far[rows, leg])
            likely[rows, leg] = _mean_beyond(elapsed, legs[peers, leg], so_far[peers, leg])
    return likely


def _mean_beyond(elapsed: Floats, finished: Floats, unfinished: Floats) -> Floats:
    """E[T | T > elapsed] under the Kaplan-Meier estimate of T, which ends at the longest seen."""
    finished, unfinished = finished[~np.isnan(finished)], unfinished[~np.isnan(unfinished)]
    if not len(finished):
        return elapsed * np.nan
    days = np.concatenate([finished, unfinished])
    order = np.argsort(days, kind="stable")
    days, ended = days[order], order < len(finished)
    ended[-1] = True
    surviving = np.cumprod(1 - ended / np.arange(len(days), 0, -1))
    weight = -np.diff(surviving, prepend=1)
    beyond = np.searchsorted(days, elapsed).clip(max=len(days) - 1)
    total, share = (np.cumsum(each[::-1])[::-1][beyond] for each in (weight * days, weight))
    return np.asarray(np.maximum(total / share, elapsed))
