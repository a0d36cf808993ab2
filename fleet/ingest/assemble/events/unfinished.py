"""Estimates the days that a trip will take, if it is still under way when the data ends.

When the data ends, the quick trips of its last weeks are over and the slow ones are not. Leaving
the slow ones out would make cycles look short, and the fleet too small.

A *trip* is one load and the empty run after it. Its four *legs* are origin dwell, loaded transit,
destination dwell and empty transit. A *lane* is a route from one origin to one destination.
"""

import numpy as np

from fleet.arrays import Floats, Ints


def likely_legs(legs: Floats, so_far: Floats, lane: Ints) -> Floats:
    """Return `legs`, with each leg under way and those after it estimated from the lane's trips.

    `legs` and `so_far` are days by trip and leg. `so_far` is NaN except for a leg that is under
    way. If no trip on a lane has finished a leg, the trips of all lanes are used.
    """
    likely = legs.copy()
    under_way = ~np.isnan(so_far)
    to_come = (np.cumsum(under_way, axis=1) > 0) & np.isnan(legs)
    for lane_number in np.unique(lane[to_come.any(axis=1)]).tolist():
        on_lane = np.flatnonzero(lane == lane_number)
        for leg in np.flatnonzero(to_come[on_lane].any(axis=0)).tolist():
            none_finished = np.isnan(legs[on_lane, leg]).all()
            peers = np.arange(len(legs)) if none_finished else on_lane
            trips = on_lane[to_come[on_lane, leg]]
            elapsed = np.nan_to_num(so_far[trips, leg])
            likely[trips, leg] = _expected_days(elapsed, legs[peers, leg], so_far[peers, leg])
    return likely


def _expected_days(elapsed: Floats, finished: Floats, unfinished: Floats) -> Floats:
    """Return the mean length of a leg that has already lasted `elapsed` days: E[T | T > elapsed].

    T follows the Kaplan-Meier estimate from the days of `finished` legs and of `unfinished`
    (censored) ones, and ends at the longest seen. With no finished leg, the result is NaN.
    """
    finished, unfinished = finished[~np.isnan(finished)], unfinished[~np.isnan(unfinished)]
    if not len(finished):
        return elapsed * np.nan
    days = np.concatenate([finished, unfinished])
    order = np.argsort(days, kind="stable")
    days, ended = days[order], order < len(finished)
    ended[-1] = True  # the longest counts as finished, so that the probabilities add up to 1
    at_risk = np.arange(len(days), 0, -1)
    survival = np.cumprod(1 - ended / at_risk)
    probability = -np.diff(survival, prepend=1)
    first_longer = np.searchsorted(days, elapsed).clip(max=len(days) - 1)
    tail_days = _sums_to_the_end(probability * days)[first_longer]
    tail_probability = _sums_to_the_end(probability)[first_longer]
    return np.asarray(np.maximum(tail_days / tail_probability, elapsed))


def _sums_to_the_end(values: Floats) -> Floats:
    return np.cumsum(values[::-1])[::-1]
