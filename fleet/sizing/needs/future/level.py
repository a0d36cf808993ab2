"""Estimates how far next year's level of work may be from that of the last 12 months.

Each *deviation* here is a standard deviation, as a share of the level. The simulation gives each of
its possible years, or *runs*, a factor with that deviation. The *margin* is the part of it that
allows for a year that really differs, beyond what a sample of one year leaves unknown.

Work is orders times *cycles*, the days for which each holds a car. Orders are `steady` if they keep
a schedule, which leaves nothing to chance. `tuning.py` gives the reason for each weight.
"""

import math
from functools import cache
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from fleet.arrays import Floats
from fleet.sizing.needs import tuning
from fleet.sizing.needs.tuning import YEAR
from fleet.sizing.needs.work.cycle_sample import CycleSample
from fleet.sizing.needs.work.daily import chance_variance, moving_mean, per_day
from fleet.sizing.needs.work.orders import Orders, Window

_SEASON_DAYS = 91  # a year's orders are smoothed over a quarter, which leaves only their season
_SEASON_FLOOR = 0.1  # of the mean pace, added to every day so that an idle season has a ratio too
_SIMILAR_SEASON = 2  # an earlier year's season counts if it is within this factor of the last one's
_MISSING_DAYS = 8  # the oldest year still counts as whole if it lacks fewer
_MONTH_LENGTHS = (28, 42)  # days: four and six weeks, over which lumpy months are looked for
_FEWEST_STRETCHES = 5  # of some length in the history, to measure how such stretches vary
_MONTH_DAYS = 30.5
_FEWEST_MONTHS = 4  # with trips, to tell slow spells from chance
_UNSEEN_SHARE = 1 / 4  # of the cycles' own spread: a year's mean moves far less than single trips


class EarlierYears(NamedTuple):
    """What a history of several years shows about how one year differs from another."""

    changes: Floats  # in the logarithm of the number of orders, between years in a row
    # By year, the last first, and by day: its share of that year's orders over the last year's
    # share. 1.2 in May means that May stood out a fifth more in that year.
    seasons: Floats


def earlier_years(day: Floats, window: Window) -> EarlierYears:
    """Compare the whole years of orders on these days, counting back from the window's end.

    With under two years there are no changes, and the only season is the last year's own.
    """
    years = [
        per_day(day[(day >= end - YEAR) & (day < end)], YEAR)
        for end in np.arange(window.end, YEAR - _MISSING_DAYS, -YEAR)
    ]
    years = [daily for daily in years if daily.any()]
    if len(years) < 2 or window.period != YEAR:
        return EarlierYears(np.zeros(0), np.ones((1, YEAR)))
    changes = np.diff(np.log([daily.sum() for daily in years]))
    shapes = [moving_mean(daily, _SEASON_DAYS) / daily.mean() + _SEASON_FLOOR for daily in years]
    paces = np.array(shapes) / shapes[0]
    similar = (np.abs(np.log(paces)) < np.log(_SIMILAR_SEASON)).all(axis=1)
    return EarlierYears(changes, paces[similar])


def order_deviation(orders: Orders, with_margin: bool) -> float:
    """Return the standard deviation of next year's order rate, as a share of the last 12 months'.

    Without the margin it is only what one year's sample leaves unknown. A schedule has none.
    """
    if orders.steady or not len(orders.day):
        return 0
    daily = per_day(orders.day, orders.period)
    of_weeks = _variance_a_day(daily, 7) if _is_long_enough(daily, 7) else daily.var()
    of_months = [
        _variance_a_day(daily, days) for days in _MONTH_LENGTHS if _is_long_enough(daily, days)
    ]
    # Were weeks independent, months would show the same variance a day. Any excess is lumpiness.
    lumpiness = 0.0
    if of_months:
        lumpiness = max(0.0, float(np.mean(of_months)) - tuning.LUMPY_FROM * of_weeks)
    variance = tuning.STANDARD_ERRORS**2 * of_weeks + tuning.LUMPY_WEIGHT**2 * lumpiness
    sampling_error = math.sqrt(variance * len(daily)) / float(daily.sum())
    if not with_margin:
        return sampling_error
    return math.hypot(sampling_error, tuning.UNSEEN_ORDERS)


def bunching_deviation(orders: Orders) -> float:
    """Return the deviation that the history's orders add to years drawn around a forecast.

    The forecast gives the level, but one year only estimates how much the orders bunch.
    """
    daily = per_day(orders.day, orders.period)
    if orders.steady or not daily.any() or not _is_long_enough(daily, 7):
        return 0
    standard_error = math.sqrt(_variance_a_day(daily, 7) * len(daily)) / len(orders.day)
    return tuning.BUNCHING_ERRORS * standard_error


def _is_long_enough(daily: Floats, days: int) -> bool:
    return len(daily) >= _FEWEST_STRETCHES * days


def _variance_a_day(daily: Floats, days: int) -> float:
    """Return the chance variance of the orders in a stretch of `days`, divided by `days`."""
    return chance_variance(np.convolve(daily, np.ones(days), "valid"), days) / days


def cycle_deviation(cycles: CycleSample, with_margin: bool) -> float:
    """Return the standard deviation of next year's mean cycle, as a share of the last 12 months'.

    Its parts are the standard error of the trips' mean, the margin, and the slow spells: months
    whose trips were slower or quicker together than chance explains.
    """
    residuals = cycles.length / cycles.means[cycles.lane] - 1
    variance = tuning.STANDARD_ERRORS**2 * residuals.var() / len(residuals)
    if with_margin:
        variance += min(tuning.UNSEEN_CYCLES, _UNSEEN_SHARE * residuals.std()) ** 2
    month = (cycles.day // _MONTH_DAYS).astype(np.int64)
    trips = np.bincount(month)
    monthly_means = np.bincount(month, residuals)[trips > 0] / trips[trips > 0]
    if len(monthly_means) >= _FEWEST_MONTHS:
        from_chance = residuals.var() * np.mean(1 / trips[trips > 0])
        from_spells = max(0, monthly_means.var(ddof=1) - from_chance)
        variance += min(tuning.SPELL_WEIGHT**2 * from_spells, tuning.MOST_SPELL_DOUBT**2)
    return math.sqrt(variance)


def widened_by_earlier_years(deviation: float, changes: Floats) -> float:
    """Return the deviation, raised if the changes from year to year have been greater than it.

    The result is a weighted root mean square of the deviation and the changes, each of which is
    capped.
    """
    seen, weight = np.minimum(np.abs(changes), tuning.MOST_YEARLY_CHANGE), tuning.OWN_YEAR_WEIGHT
    pooled = math.sqrt((weight * deviation**2 + seen @ seen) / (weight + len(seen)))
    return max(deviation, pooled)


def draw_factors(deviation: float, runs: int, random: np.random.Generator) -> Floats:
    """Return a log-normal factor for each run, with a mean of 1 and this standard deviation."""
    factors = np.exp(np.sqrt(np.log1p(deviation**2)) * _normal_quantiles(runs))
    return random.permutation(factors / factors.mean())


@cache
def _normal_quantiles(runs: int) -> Floats:
    """Return evenly spaced quantiles of the standard normal, which few runs cover fairly."""
    quantiles = np.array([NormalDist().inv_cdf((run + 0.5) / runs) for run in range(runs)])
    return np.asarray(quantiles / quantiles.std())
