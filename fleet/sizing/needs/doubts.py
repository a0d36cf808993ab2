"""Finds a pool's doubts: the things that its data cannot tell.

A pool is the lanes that use the same cars, and its `Workload` is their orders and cycle times. Each
doubt is returned as an `Assumption`, which is the other way to read the data. The pool is then
sized with and without it, which gives a range of counts. The kinds are:

- "dwell": a car's days at the plant (its *dwell* there) are mostly a wait for an order, not work;
- "cycle": such a wait is somewhere in cycle times of which only the total is known;
- "silent": a lane that has not shipped for months has closed;
- "opened": a lane that began late in the history will keep its pace all year;
- "step": a sudden change in the level of the orders, or of a dwell, will last;
- "beyond-forecast": the level at which the forecast ends will last.

Days are counted from the fleet's first ship date, and the *window* is the last 12 months.
"""

import math
from dataclasses import replace

import numpy as np

from fleet.arrays import Floats
from fleet.sizing.needs import tuning
from fleet.sizing.needs.steps import dwell_steps, order_step
from fleet.sizing.needs.work.assumptions import Assumption
from fleet.sizing.needs.work.hidden_wait import HidingPlace, hidden_wait, quickest_loading
from fleet.sizing.needs.work.orders import Window, ship_days
from fleet.sizing.needs.work.workload import Workload

_FEWEST_DATES = 3  # a lane with fewer ship dates has too few gaps to judge a pause by


def find_assumptions(work: Workload) -> tuple[Assumption, ...]:
    """List an assumption for each of a pool's doubts: any hidden wait first, then the changes.

    There are none if the data has no ship dates, or if the user asked to replay the history as it
    was (`--future history`).
    """
    baseline, pool = work.baseline, work.pool
    has_ship_dates = baseline.fleet.first_date is not None
    if not has_ship_dates or work.replayed:
        return ()
    wait_hides_in = hidden_wait(baseline, pool, work.dwell)  # "dwell", "cycle" or None
    changes = tuple(
        change
        for change in _find_changes(work, wait_hides_in)
        if not _is_about_closed_lanes(change, work)
    )
    if wait_hides_in == "dwell":
        loading_days = quickest_loading(baseline, pool)
        return (Assumption("dwell", (pool.name,), loading_days=loading_days), *changes)
    # The user settles the "cycle" doubt by giving the days of a round trip, with `--cycle-days`.
    if wait_hides_in == "cycle" and not work.round_trip:
        return (Assumption("cycle", (pool.name,)), *changes)
    return changes


def _find_changes(work: Workload, wait_hides_in: HidingPlace | None) -> tuple[Assumption, ...]:
    """List the changes in a pool's orders, dwells and forecast that may or may not last."""
    baseline, pool = work.baseline, work.pool
    # Days that hold a wait for orders rise and fall with the orders, so a step there means nothing.
    check_whole_cycles = wait_hides_in is None
    # Nor does a step in the dwell at the plant matter, once `--loading-days` replaces that dwell.
    check_plants = wait_hides_in is None and work.scenario.loading_days is None

    def find() -> tuple[Assumption, ...]:
        # The user's what-ifs, such as growth, are taken out. The forecast stays.
        unchanged = replace(work, scenario=work.scenario.as_it_ran())
        found = _changes_in_orders(unchanged)
        found += dwell_steps(baseline, pool, check_plants, check_whole_cycles)
        if new_level := _level_past_the_forecast(unchanged):
            found.append(new_level)
        return tuple(found)

    return baseline.cached(("changes", pool.name, check_plants, wait_hides_in), find)


def _is_about_closed_lanes(assumption: Assumption, work: Workload) -> bool:
    """Return whether an assumption names lanes, and the user's what-if closes them all."""
    return bool(assumption.lanes) and bool(work.closed_lanes[list(assumption.lanes)].all())


def _changes_in_orders(work: Workload) -> list[Assumption]:
    """List the lanes that fell silent or opened late, and any step in the other lanes' orders.

    Lanes with a forecast are passed over, since it says what they will ship.
    """
    pool, window = work.pool, work.window
    shipped = ship_days(work.baseline.fleet, pool, window)
    ordinary = np.ones(len(pool.lanes), bool)
    # A flow is one product on one lane. A forecast for any of a lane's products counts.
    ordinary[[pool.position(flow.lane) for flow in pool.flows if flow.forecast]] = False
    changes = []
    for number in np.flatnonzero(ordinary).tolist():
        dates = np.unique(shipped[(pool.lane == number) & (shipped < window.end)])
        if change := _silent_or_opened(pool.lanes[number].name, number, dates, window):
            changes.append(change)
            ordinary[number] = False
    if step := order_step(work.baseline, pool, ordinary):
        changes.append(step)
    return changes


def _silent_or_opened(name: str, lane: int, dates: Floats, window: Window) -> Assumption | None:
    """Return the assumption for a lane whose ship dates stop early or start late, or None.

    A weekly lane is silent after 90 days with no load. It opened late if its first load is inside
    the window, and over 45 days into the history. A lane with longer gaps is allowed longer pauses.
    """
    if len(dates) < _FEWEST_DATES or dates[-1] < window.start:
        return None
    unusual_gap = tuning.FAR_LONGER * np.diff(dates).max()
    days_silent = window.end - 1 - dates[-1]
    if days_silent > max(tuning.SILENT_DAYS, unusual_gap):
        return Assumption("silent", (name,), raises_need=False, lanes=(lane,))
    days_before_first_load = dates[0]
    opened_in_window = dates[0] > window.start
    if opened_in_window and days_before_first_load > max(tuning.LATE_DAYS, unusual_gap):
        return Assumption("opened", (name,), raises_need=True, lanes=(lane,))
    return None


def _level_past_the_forecast(work: Workload) -> Assumption | None:
    """Return the assumption that the forecast's last level lasts, if that level is a new one.

    By default, the forecast's last 12 months repeat after its end. So one that falls from 30 loads
    in January to 10 in December would be back at 30 a month later. That is right for a season, and
    wrong for a decline. The assumption is that the history's seasonal pattern goes on instead, at
    the level of the forecast's last three months.

    It is made only if it changes the year after the forecast by enough, and the forecast itself
    moves the same way. One that ends where it began has a season of its own, and can well repeat.
    """
    end = work.baseline.forecast_months  # the first month past it; the first month ahead is 0
    pool_has_forecast = work.forecast
    if not end or not pool_has_forecast:
        return None
    assumption = Assumption("beyond-forecast", (work.pool.name,))
    year_after = range(end, end + 12)
    if_repeated = work.expected(year_after).loads.sum()
    if not if_repeated:
        return None
    if_lasting = replace(work, assumptions=frozenset([assumption])).expected(year_after).loads.sum()
    least_ratio = _least_ratio_for_new_level(work)

    loads_by_month = work.expected(range(max(0, end - 12), end)).loads.sum(axis=0)
    at_start = loads_by_month[: tuning.LEVEL_MONTHS].sum()
    at_end = loads_by_month[-tuning.LEVEL_MONTHS :].sum()
    if if_lasting > least_ratio * if_repeated and at_end > tuning.NEW_LEVEL_RATIO * at_start:
        return replace(assumption, raises_need=True)
    if least_ratio * if_lasting < if_repeated and tuning.NEW_LEVEL_RATIO * at_end < at_start:
        return replace(assumption, raises_need=False)
    return None


def _least_ratio_for_new_level(work: Workload) -> float:
    """Return the ratio by which a lasting level must change a year's loads, to be worth a doubt.

    The level is measured against three months of the history, and a count of n chance orders is
    itself unsure by 1 / sqrt(n). So 25 orders call for a ratio of 1.4, and 400 or more for 1.1.
    """
    orders = len(work.orders.day) * tuning.LEVEL_MONTHS / 12  # `work.orders` are a year's
    keeps_a_schedule = work.orders.steady  # which leaves nothing to chance
    if keeps_a_schedule or not orders:
        return tuning.NEW_LEVEL_RATIO
    return max(tuning.NEW_LEVEL_RATIO, 1 + tuning.NEW_LEVEL_ERRORS / math.sqrt(orders))
