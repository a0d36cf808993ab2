"""Arithmetic on daily counts over a period that repeats, such as a year of orders."""

import numpy as np

from fleet.arrays import Floats


def per_day(day: Floats, period: float, weights: Floats | None = None) -> Floats:
    """Count the events on each day of the period, or sum their weights.

    A day outside the period wraps round: in one of 365 days, day 370 counts as day 5.
    """
    return np.bincount((day % period).astype(np.int64), weights, int(np.ceil(period))).astype(float)


def moving_mean(values: Floats, width: int) -> Floats:
    """Return the mean of the `width` values around each value. The ends wrap round."""
    width = min(width, len(values))
    positions = np.arange(-(width // 2), len(values) + width - 1 - width // 2)
    wrapped = np.take(values, positions, mode="wrap")
    return np.convolve(wrapped, np.full(width, 1 / width), "valid")


def chance_variance(sums: Floats, days: int) -> float:
    """Estimate the variance that chance alone gives to `sums`, which are moving sums of `days`.

    The estimate comes from second differences, which a season hardly moves. The second difference
    of three independent sums has 1 + 4 + 1 times the variance of one.
    """
    second_differences = sums[2 * days :] - 2 * sums[days:-days] + sums[: -2 * days]
    return float(np.mean(second_differences**2) / 6)
