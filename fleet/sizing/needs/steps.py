"""Tells a step in a pool's orders, or in one place's dwell, from a season and from chance."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.sizing.needs import tuning
from fleet.sizing.needs.work.assumptions import Assumption, LevelShift
from fleet.sizing.needs.work.baseline import Baseline
from fleet.sizing.needs.work.cycle_days import mean_known
from fleet.sizing.needs.work.pools import Pool

_WEEKS = 52
_LEAST_NOISE = 1e-4  # a week's variance, so that a schedule's step is plain and no division by 0
_FIT_MEMORY = 0.1  # what the fit takes out of the likeness of one week's stray to the next's
_ROOT_SHIFT = 3 / 8  # Anscombe's, which gives a count's square root an even variance


class Jump(NamedTuple):
    weeks_ago: int
    factor: float  # on the level, with the season taken out


def order_step(baseline: Baseline, pool: Pool, lanes: Flags) -> Iterator[Assumption]:
    """In the loads of these lanes together."""
    week, _ = _weeks(baseline, pool.rows[lanes[pool.lane]])
    loads = np.bincount(week, minlength=int(baseline.window.end // 7)).astype(float)
    jump = find_jump(loads, np.ones(len(loads)), tuning.STEP_ERRORS)
    if not jump or abs(math.log(jump.factor)) < math.log(tuning.ORDER_STEP):
        return
    # An export of finished trips lacks those that are still under way, which looks like a fall.
    cycles = np.array([lane.cycle_days["actual"] for lane in pool.lanes])
    if jump.factor > 1 or 7 * jump.weeks_ago > cycles[pool.lane].mean() + 7:
        step = _step(baseline, "orders", loads, jump)
        yield Assumption("step", (pool.name,), step.after > step.before, step=step)


def dwell_steps(
    baseline: Baseline, pool: Pool, at_plants: bool, whole: bool
) -> Iterator[Assumption]:
    """At each customer, and perhaps each plant. With no legs, perhaps in the `whole` cycle."""
    ships, places = baseline.fleet.shipments, defaultdict(list)
    for at, lane in enumerate(pool.lanes):
        places[lane.destination, 2].append(at)
        if at_plants and lane.loading_days is None:
            places[lane.origin, 0].append(at)
    for (place, leg), lanes in places.items():
        week, rows = _weeks(baseline, pool.rows[np.isin(pool.lane, lanes)])
        days = ships.legs[rows, leg]
        no_legs = bool(leg and whole and np.isnan(days).all())
        days = ships.cycle[rows] if no_legs else days
        known = ~np.isnan(days)
        trips = np.bincount(week[known]).astype(float)
        means = np.bincount(week[known], days[known]) / np.where(trips, trips, np.nan)
        if (jump := find_jump(means, trips, tuning.DWELL_ERRORS)) and _is_plain(means, jump):
            step = _step(baseline, "cycle" if no_legs else "dwell", means, jump)
            cycle = np.mean([pool.lanes[at].cycle_days["actual"] for at in lanes])
            lasting = step.before * (jump.factor - 1)  # what the season does not explain
            if min(abs(step.after - step.before), abs(lasting)) >= tuning.DWELL_STEP * cycle:
                yield Assumption("step", (place,), step.after > step.before, tuple(lanes), step)


def _weeks(baseline: Baseline, rows: Ints) -> tuple[Ints, Ints]:
    """For those of the rows that are in the history's whole weeks, how many weeks ago."""
    end = baseline.window.end
    week = (end - 1 - baseline.fleet.shipments.day[rows]) // 7
    inside = (week >= 0) & (week < end // 7)
    return week[inside].astype(np.int64), rows[inside]


def _step(
    baseline: Baseline, of: Literal["orders", "dwell", "cycle"], weekly: Floats, jump: Jump
) -> LevelShift:
    ago = jump.weeks_ago
    # The weeks beside the step may each hold some days of the other side.
    before, after = mean_known(weekly[ago + 1 : _WEEKS]), mean_known(weekly[: ago - 1])
    if not _is_plain(weekly, jump):  # the season hides it
        before = after / jump.factor
    return LevelShift(of, baseline.window.end - 7 * ago, before, after)


def find_jump(weekly: Floats, weights: Floats, errors: float) -> Jump | None:
    """A step in the last 52 weeks that neither chance nor a season explains.

    The latest week is first, and NaN is a week with no figure.
    """
    jump = _fit(weekly[:_WEEKS], weights, errors)
    # In one whole year a season can hide a step. In less, the two can cancel out and fit anything.
    if jump and 7 * len(weekly) >= tuning.ALMOST_A_YEAR:
        return None if _came_before(weekly, jump) else jump
    if len(weekly) > _WEEKS:  # some months of the year before pin the wave down
        jump = _fit(weekly[: _WEEKS + _WEEKS // 2], weights, errors)
    return jump if jump and _is_plain(weekly, jump) and not _came_before(weekly, jump) else None


def _fit(weekly: Floats, weights: Floats, errors: float) -> Jump | None:
    """The step that best joins a yearly wave, if it is so many standard errors."""
    week = np.flatnonzero(~np.isnan(weekly))
    if (recent := int((week < _WEEKS).sum())) < 4 * tuning.STEP_WEEKS:
        return None
    roots, angle = np.sqrt(weekly[week] + _ROOT_SHIFT), 2 * np.pi * 7 * week / tuning.YEAR
    trust = np.sqrt(weights[week])[:, None]
    wave = np.linalg.qr(
        trust * np.column_stack([np.ones(len(week)), np.cos(angle), np.sin(angle)])
    )[0]
    cuts = np.arange(tuning.STEP_WEEKS, recent - tuning.STEP_WEEKS + 1)
    since = (np.arange(len(week))[:, None] < cuts).astype(float)
    strays, shapes = (
        each - wave @ (wave.T @ each) for each in (trust[:, 0] * roots, trust * since)
    )
    heights = strays @ shapes / (shapes**2).sum(axis=0)
    gains = heights * (strays @ shapes)
    best = int(gains.argmax())
    left = strays - heights[best] * shapes[:, best]
    noise = max(left @ left / (len(week) - 5), _LEAST_NOISE)
    # Weeks that stray together, as in a lumpy month, count for fewer.
    memory = np.clip(left[1:] @ left[:-1] / (noise * (len(week) - 5)) + _FIT_MEMORY, 0, 0.9)
    if gains[best] / noise * (1 - memory) / (1 + memory) < errors**2:
        return None
    before = max(roots.mean() - heights[best] * since[:, best].mean(), _LEAST_NOISE)
    after = max(before + heights[best], _LEAST_NOISE)
    return Jump(int(week[cuts[best] - 1]) + 1, float(after / before) ** 2)


def _is_plain(weekly: Floats, jump: Jump) -> bool:
    """Whether the means before and after show it, with the season left in."""
    return _turn(weekly[:_WEEKS], jump.weeks_ago) / math.log(jump.factor) >= tuning.SAME_TURN


def _came_before(weekly: Floats, jump: Jump) -> bool:
    """Whether the same weeks of the year before took the same turn.

    If the history has only those after the turn, it is enough that they were at the same level.
    """
    now, earlier = _turn(weekly[:_WEEKS], jump.weeks_ago), weekly[_WEEKS : 2 * _WEEKS]
    if len(earlier) >= jump.weeks_ago + tuning.STEP_WEEKS:
        unexplained = now - _turn(earlier, jump.weeks_ago)
    elif (weeks := min(len(earlier), jump.weeks_ago)) >= 2 * tuning.STEP_WEEKS:
        unexplained = _turn(np.append(weekly[:weeks], earlier[:weeks]), weeks)
    else:
        return False
    expected = now if _is_plain(weekly, jump) else math.log(jump.factor)
    return unexplained / expected < tuning.SAME_TURN


def _turn(weekly: Floats, weeks_ago: int) -> float:
    after, before = mean_known(weekly[:weeks_ago]), mean_known(weekly[weeks_ago:])
    return math.log((after + _ROOT_SHIFT) / (before + _ROOT_SHIFT))
