"""How far next year's level may be from the last 12 months', and what earlier years show."""

import math
from functools import cache
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from fleet.arrays import Floats
from fleet.sizing.needs import tuning
from fleet.sizing.needs.tuning import YEAR
from fleet.sizing.needs.work.cycle_days import Observed
from fleet.sizing.needs.work.daily import chance_variance, per_day, smoothed
from fleet.sizing.needs.work.orders import Orders, Window

_SEASON_DAYS = 91
_LIKE_YEAR = 2  # an earlier year's season counts if it is within this factor of the last one's


class EarlierYears(NamedTuple):
    changes: Floats  # of the log of the orders, from each year to the next
    seasons: Floats  # by year and day of the period: its pace over the last year's, at one level


def earlier_years(day: Floats, window: Window) -> EarlierYears:
    years = [
        per_day(day[(day >= end - YEAR) & (day < end)], YEAR)
        for end in np.arange(window.end, YEAR - 8, -YEAR)
    ]
    years = [each for each in years if each.any()]
    if len(years) < 2 or window.period != YEAR:
        return EarlierYears(np.zeros(0), np.ones((1, YEAR)))
    changes = np.diff(np.log([each.sum() for each in years]))
    shapes = [smoothed(each, _SEASON_DAYS) / each.mean() + 0.1 for each in years]
    paces = np.array(shapes) / shapes[0]
    alike = (np.abs(np.log(paces)) < np.log(_LIKE_YEAR)).all(axis=1)
    return EarlierYears(changes, paces[alike])


def order_doubt(orders: Orders, with_margin: bool) -> float:
    """Return the standard deviation of next year's order rate, as a share of the last 12 months'.

    Without the margin it is only what one year's sample leaves unknown.
    """
    if orders.steady or not len(orders.day):
        return 0
    daily = per_day(orders.day, orders.period)
    weeks, *months = [
        _variance_a_day(daily, days) for days in (7, 28, 42) if len(daily) >= 5 * days
    ] or [daily.var()]
    lumps = max(0.0, float(np.mean(months or weeks)) - tuning.LUMPY_FROM * weeks)
    variance = tuning.STANDARD_ERRORS**2 * weeks + tuning.LUMPY_WEIGHT**2 * lumps
    sampling_error = math.sqrt(variance * len(daily)) / float(daily.sum())
    if not with_margin:
        return sampling_error
    return math.hypot(sampling_error, tuning.UNSEEN_ORDERS)


def bunching_doubt(orders: Orders) -> float:
    """A forecast gives the level, but one year only estimates how much the orders bunch."""
    daily = per_day(orders.day, orders.period)
    if orders.steady or not daily.any() or len(daily) < 5 * 7:
        return 0
    error = math.sqrt(_variance_a_day(daily, 7) * len(daily)) / len(orders.day)
    return tuning.BUNCHING_ERRORS * error


def _variance_a_day(daily: Floats, days: int) -> float:
    return chance_variance(np.convolve(daily, np.ones(days), "valid"), days) / days


def cycle_doubt(cycles: Observed, with_margin: bool) -> float:
    """Return the standard deviation of next year's mean cycle, as a share of the last 12 months'.

    Slow spells count for more than single slow trips.
    """
    strays = cycles.days / cycles.means[cycles.lane] - 1
    variance = tuning.STANDARD_ERRORS**2 * strays.var() / len(strays)
    if with_margin:
        variance += min(tuning.UNSEEN_CYCLES, strays.std() / 4) ** 2
    month = (cycles.day // 30.5).astype(np.int64)
    counts = np.bincount(month)
    means = np.bincount(month, strays)[counts > 0] / counts[counts > 0]
    if len(means) > 3:
        spells = max(0, means.var(ddof=1) - strays.var() * np.mean(1 / counts[counts > 0]))
        variance += min(tuning.SPELL_WEIGHT**2 * spells, tuning.MOST_SPELL_DOUBT**2)
    return math.sqrt(variance)


def with_earlier_years(doubt: float, changes: Floats) -> float:
    """Raised, if the years have differed by more than that."""
    seen, weight = np.minimum(np.abs(changes), tuning.MOST_YEARLY_CHANGE), tuning.OWN_YEAR_WEIGHT
    return max(doubt, math.sqrt((weight * doubt**2 + seen @ seen) / (weight + len(seen))))


def factors(deviation: float, runs: int, random: np.random.Generator) -> Floats:
    """One for each run, with a mean of 1."""
    spread = np.exp(np.sqrt(np.log1p(deviation**2)) * _normal(runs))
    return random.permutation(spread / spread.mean())


@cache
def _normal(runs: int) -> Floats:
    """Evenly spaced quantiles, so that few runs will do."""
    normal = np.array([NormalDist().inv_cdf((at + 0.5) / runs) for at in range(runs)])
    return np.asarray(normal / normal.std())
