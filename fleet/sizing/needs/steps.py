"""Finds steps: sudden changes in the level of a pool's orders, or of one place's dwell.

A pool is the lanes that use the same cars. A *dwell* is the days that a car stands at a plant or a
customer, which is one *leg* of its whole cycle. An example of a step is loads that fall from 28 a
week to 14 in May, and stay there.

A yearly wave and one step are fitted to the weekly figures. The step counts if neither chance nor a
season explains it. The data cannot tell whether it will last, so each step is returned as an
`Assumption` that it does. Every weekly array has the latest week first, and NaN for no figure.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.model import DESTINATION_DWELL, ORIGIN_DWELL
from fleet.sizing.needs import tuning
from fleet.sizing.needs.work.assumptions import Assumption, LevelShift, ShiftedFigure
from fleet.sizing.needs.work.baseline import Baseline
from fleet.sizing.needs.work.cycle_days import mean_known
from fleet.sizing.needs.work.pools import Pool

_WEEKS = 52
_FEWEST_WEEKS = 4 * tuning.STEP_WEEKS  # with a figure, to fit both a wave and a step
_FITTED_TERMS = 5  # the mean, the wave's two terms, and the step's week and height
_LEAST_NOISE = 1e-4  # a week's variance, so that a schedule's step is plain and no division by 0
_FIT_CORRELATION = 0.1  # what fitting takes out of the correlation of neighbouring weeks' residuals
_MOST_CORRELATION = 0.9  # at 1, no step could ever be significant
_ROOT_SHIFT = 3 / 8  # Anscombe's, which gives a count's square root an even variance


class FittedStep(NamedTuple):
    """The step that best fits a series of weekly figures."""

    weeks_ago: int
    factor: float  # the level after over the level before, with the season taken out


def order_step(baseline: Baseline, pool: Pool, lanes: Flags) -> Assumption | None:
    """Return the step in the weekly loads of the marked lanes together, if there is one."""
    weeks_ago, _ = _in_whole_weeks(baseline, pool.rows[lanes[pool.lane]])
    loads = np.bincount(weeks_ago, minlength=int(baseline.window.end // 7)).astype(float)
    fitted = find_step(loads, np.ones(len(loads)), tuning.STEP_ERRORS)
    if not fitted or abs(math.log(fitted.factor)) < math.log(tuning.ORDER_STEP):
        return None
    # An export of finished trips lacks those that are still under way, which looks like a fall.
    mean_cycle = np.array([lane.cycle_days["actual"] for lane in pool.lanes])[pool.lane].mean()
    if fitted.factor <= 1 and 7 * fitted.weeks_ago <= mean_cycle + 7:
        return None
    shift = _level_shift(baseline, "orders", loads, fitted)
    return Assumption("step", (pool.name,), raises_need=shift.after > shift.before, step=shift)


def dwell_steps(
    baseline: Baseline, pool: Pool, check_plants: bool, check_whole_cycles: bool
) -> Iterator[Assumption]:
    """Yield a step for each of the pool's customers whose dwell has one.

    With `check_plants`, plants are tested too, unless their loading days are given. With
    `check_whole_cycles`, a customer whose dwell is not known is tested on its trips' whole cycles.
    """
    shipments = baseline.fleet.shipments
    lanes_by_stop: dict[tuple[str, int], list[int]] = defaultdict(list)
    for number, lane in enumerate(pool.lanes):
        lanes_by_stop[lane.destination, DESTINATION_DWELL].append(number)
        if check_plants and lane.loading_days is None:
            lanes_by_stop[lane.origin, ORIGIN_DWELL].append(number)
    for (place, leg), lanes in lanes_by_stop.items():
        weeks_ago, rows = _in_whole_weeks(baseline, pool.rows[np.isin(pool.lane, lanes)])
        figure: ShiftedFigure = "dwell"
        days = shipments.legs[rows, leg]
        if check_whole_cycles and leg == DESTINATION_DWELL and np.isnan(days).all():
            figure, days = "cycle", shipments.cycle[rows]
        cycle = float(np.mean([pool.lanes[number].cycle_days["actual"] for number in lanes]))
        if shift := _shift_in_days(baseline, figure, weeks_ago, days, tuning.DWELL_STEP * cycle):
            raises_need = shift.after > shift.before
            yield Assumption(
                "step", (place,), raises_need=raises_need, lanes=tuple(lanes), step=shift
            )


def _shift_in_days(
    baseline: Baseline, figure: ShiftedFigure, weeks_ago: Ints, days: Floats, least_change: float
) -> LevelShift | None:
    """Return the step in the weekly mean of some trips' days, if it is at least `least_change`."""
    known = ~np.isnan(days)
    trips = np.bincount(weeks_ago[known]).astype(float)
    means = np.bincount(weeks_ago[known], days[known]) / np.where(trips, trips, np.nan)
    fitted = find_step(means, trips, tuning.DWELL_ERRORS)
    if not fitted or not _shows_in_means(means, fitted):
        return None
    shift = _level_shift(baseline, figure, means, fitted)
    # The change must be large enough both as it was seen, and with the season taken out.
    beyond_season = shift.before * (fitted.factor - 1)
    if min(abs(shift.after - shift.before), abs(beyond_season)) >= least_change:
        return shift
    return None


def _in_whole_weeks(baseline: Baseline, rows: Ints) -> tuple[Ints, Ints]:
    """Return how many weeks ago each of these shipments left, and the shipments' rows.

    Weeks are counted back from the history's end. Shipments in the part week left at its start, and
    those with no date, are dropped from both arrays.
    """
    end = baseline.window.end
    weeks_ago = (end - 1 - baseline.fleet.shipments.day[rows]) // 7
    inside = (weeks_ago >= 0) & (weeks_ago < end // 7)
    return weeks_ago[inside].astype(np.int64), rows[inside]


def _level_shift(
    baseline: Baseline, figure: ShiftedFigure, weekly: Floats, fitted: FittedStep
) -> LevelShift:
    """Describe a fitted step by its day, and by the mean figures before and after."""
    # The two weeks beside the step are left out: each may hold some days of the other side.
    after = mean_known(weekly[: fitted.weeks_ago - 1])
    if _shows_in_means(weekly, fitted):
        before = mean_known(weekly[fitted.weeks_ago + 1 : _WEEKS])
    else:  # the season hides the step
        before = after / fitted.factor
    return LevelShift(figure, baseline.window.end - 7 * fitted.weeks_ago, before, after)


def find_step(weekly: Floats, weights: Floats, standard_errors: float) -> FittedStep | None:
    """Return a step in the last 52 weeks that neither chance nor a season explains, or None.

    The latest week is first, and NaN is a week with no figure. `weights` says how many trips each
    figure rests on. The step must stand out by `standard_errors`.
    """
    fitted = _fit_step(weekly[:_WEEKS], weights, standard_errors)
    # A fit to a whole year is trusted, even where the season hides the step from the plain means.
    # In a shorter history, a wave and a step can cancel out and fit anything.
    has_whole_year = 7 * len(weekly) >= tuning.ALMOST_A_YEAR
    if not fitted or not has_whole_year:
        if len(weekly) > _WEEKS:  # try again: some months of the year before pin the wave down
            fitted = _fit_step(weekly[: _WEEKS + _WEEKS // 2], weights, standard_errors)
        # A second try, like a short history, counts only if the plain means show the step too.
        if not fitted or not _shows_in_means(weekly, fitted):
            return None
    if _happened_a_year_before(weekly, fitted):
        return None
    return fitted


def _fit_step(weekly: Floats, weights: Floats, standard_errors: float) -> FittedStep | None:
    """Fit a yearly wave and one step to the figures' square roots, by weighted least squares.

    Return the step that fits best, or None if it stands out by under `standard_errors`.
    """
    weeks = np.flatnonzero(~np.isnan(weekly))
    recent_weeks = int((weeks < _WEEKS).sum())
    if recent_weeks < _FEWEST_WEEKS:
        return None
    roots = np.sqrt(weekly[weeks] + _ROOT_SHIFT)
    root_weights = np.sqrt(weights[weeks])[:, None]
    # Each candidate is a column that is 1 in the weeks since its step, and 0 before.
    weeks_since = np.arange(tuning.STEP_WEEKS, recent_weeks - tuning.STEP_WEEKS + 1)
    candidates = (np.arange(len(weeks))[:, None] < weeks_since).astype(float)

    # With the wave taken out of both, each candidate is fitted to the figures on its own.
    wave = _yearly_wave_basis(weeks, root_weights)
    figures = _project_out(wave, root_weights[:, 0] * roots)
    shapes = _project_out(wave, root_weights * candidates)
    heights = figures @ shapes / (shapes**2).sum(axis=0)
    explained = heights * (figures @ shapes)  # by candidate, as a sum of squares
    best = int(explained.argmax())
    residuals = figures - heights[best] * shapes[:, best]
    if _squared_t_statistic(explained[best], residuals) < standard_errors**2:
        return None

    # Both levels are kept above 0, so that they have a ratio.
    root_before = max(roots.mean() - heights[best] * candidates[:, best].mean(), _LEAST_NOISE)
    root_after = max(root_before + heights[best], _LEAST_NOISE)
    weeks_ago = int(weeks[weeks_since[best] - 1]) + 1
    return FittedStep(weeks_ago, float(root_after / root_before) ** 2)


def _yearly_wave_basis(weeks: Ints, root_weights: Floats) -> Floats:
    """Return orthonormal columns that span a constant and a yearly sine wave in these weeks."""
    angle = 2 * np.pi * 7 * weeks / tuning.YEAR
    terms = np.column_stack([np.ones(len(weeks)), np.cos(angle), np.sin(angle)])
    return np.asarray(np.linalg.qr(root_weights * terms)[0])


def _project_out(basis: Floats, values: Floats) -> Floats:
    """Return the part of the values that the orthonormal columns of `basis` do not explain."""
    return values - basis @ (basis.T @ values)


def _squared_t_statistic(explained: float, residuals: Floats) -> float:
    """Return the square of the standard errors by which a step stands out from the weeks' noise.

    `explained` is the sum of squares that the step accounts for. Weeks that stray together, as in a
    lumpy month, are less evidence: the result is cut by (1 - r) / (1 + r), where r is the
    correlation of neighbouring weeks' residuals.
    """
    degrees_of_freedom = len(residuals) - _FITTED_TERMS
    noise = max(float(residuals @ residuals) / degrees_of_freedom, _LEAST_NOISE)
    correlation = residuals[1:] @ residuals[:-1] / (noise * degrees_of_freedom)
    correlation = np.clip(correlation + _FIT_CORRELATION, 0, _MOST_CORRELATION)
    return float(explained / noise * (1 - correlation) / (1 + correlation))


def _shows_in_means(weekly: Floats, fitted: FittedStep) -> bool:
    """Return whether the plain means before and after a step show it, with the season left in."""
    change = _log_change(weekly[:_WEEKS], fitted.weeks_ago)
    return change / math.log(fitted.factor) >= tuning.SHOWN_SHARE


def _happened_a_year_before(weekly: Floats, fitted: FittedStep) -> bool:
    """Return whether the same weeks of the year before changed alike, which makes it a season.

    If the history has only that year's weeks after the step, it is enough that they were at the
    same level as this year's.
    """
    change = _log_change(weekly[:_WEEKS], fitted.weeks_ago)
    year_before = weekly[_WEEKS : 2 * _WEEKS]
    weeks_in_both = min(len(year_before), fitted.weeks_ago)
    if len(year_before) >= fitted.weeks_ago + tuning.STEP_WEEKS:
        unexplained = change - _log_change(year_before, fitted.weeks_ago)
    elif weeks_in_both >= 2 * tuning.STEP_WEEKS:
        both_years = np.append(weekly[:weeks_in_both], year_before[:weeks_in_both])
        unexplained = _log_change(both_years, weeks_in_both)
    else:
        return False
    # It is a season if the year before accounts for most of the step. All these are logarithms.
    whole_step = change if _shows_in_means(weekly, fitted) else math.log(fitted.factor)
    return unexplained / whole_step < tuning.SHOWN_SHARE


def _log_change(weekly: Floats, weeks_ago: int) -> float:
    """Return the logarithm of the mean of the latest `weeks_ago` weeks over that of the rest."""
    after, before = mean_known(weekly[:weeks_ago]), mean_known(weekly[weeks_ago:])
    return math.log((after + _ROOT_SHIFT) / (before + _ROOT_SHIFT))
