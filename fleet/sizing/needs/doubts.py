"""Finds a pool's doubts: the things that its data cannot tell.

Each doubt is returned as an `Assumption`, the way in which it may turn out if the data is not taken
at its word. The pool is then sized with and without it, which gives a range of counts. A pool is
the lanes that use the same cars, and its `Workload` is their orders and cycle times.
"""

import math
from dataclasses import replace

import numpy as np

from fleet.arrays import Floats
from fleet.sizing.needs import tuning
from fleet.sizing.needs.pool_model import cars_out
from fleet.sizing.needs.steps import dwell_steps, order_step
from fleet.sizing.needs.work.assumptions import Assumption
from fleet.sizing.needs.work.hidden_wait import hidden_wait, quickest_loading
from fleet.sizing.needs.work.orders import Window, ship_days, waits
from fleet.sizing.needs.work.workload import Workload

_FEWEST_DATES = 3  # on which a lane shipped, to show how long its gaps usually are
# Ship dates have no hours, so a large pool that is full can look short of it by one car in so many.
_CARS_PER_MISCOUNT = 50


def find_assumptions(work: Workload) -> tuple[Assumption, ...]:
    """List the ways in which a pool's year may differ from what its data seems to say.

    A replay takes the history at its word, and has none.
    """
    baseline, pool = work.baseline, work.pool
    if not baseline.fleet.first_date or work.replayed:
        return ()
    hiding_place = hidden_wait(baseline, pool, work.dwell)
    # Days that hold a wait for orders change with the orders, so no step is looked for in them.
    at_plants = not hiding_place and work.scenario.loading_days is None

    def find_changes() -> tuple[Assumption, ...]:
        as_it_ran = replace(work, scenario=work.scenario.as_it_ran())
        found = _changes_in_orders(as_it_ran)
        found += dwell_steps(baseline, pool, at_plants, in_whole_cycles=not hiding_place)
        if new_level := _level_past_the_forecast(as_it_ran):
            found.append(new_level)
        return tuple(found)

    changes = baseline.cached(("changes", pool.name, at_plants, hiding_place), find_changes)
    changes = tuple(change for change in changes if not _is_about_closed_lanes(change, work))
    if not hiding_place or work.round_trip:
        return changes
    waiting = Assumption(hiding_place, (pool.name,))
    if hiding_place == "dwell":
        waiting = replace(waiting, loading_days=quickest_loading(baseline, pool))
    return (waiting, *changes)


def _is_about_closed_lanes(assumption: Assumption, work: Workload) -> bool:
    return bool(assumption.lanes) and bool(work.closed_lanes[list(assumption.lanes)].all())


def _changes_in_orders(work: Workload) -> list[Assumption]:
    """List the lanes that fell silent or opened late, and any step in the other lanes' orders.

    Lanes with a forecast are passed over, since it says what they will ship.
    """
    pool, window = work.pool, work.window
    shipped = ship_days(work.baseline.fleet, pool, window)
    ordinary = np.ones(len(pool.lanes), bool)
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
    """Return the assumption for a lane whose ship dates stop early or start late in the window."""
    if len(dates) < _FEWEST_DATES or dates[-1] < window.start:
        return None
    unusual_gap = tuning.FAR_LONGER * np.diff(dates).max()
    days_silent = window.end - 1 - dates[-1]
    if days_silent > max(tuning.SILENT_DAYS, unusual_gap):
        return Assumption("silent", (name,), raises=False, lanes=(lane,))
    if dates[0] > max(tuning.LATE_DAYS, unusual_gap, window.start):
        return Assumption("opened", (name,), raises=True, lanes=(lane,))
    return None


def _level_past_the_forecast(work: Workload) -> Assumption | None:
    """Return the assumption that the forecast's last level lasts, if that level is a new one.

    It is new if it differs both from the history's season and from the level at which the
    forecast's last 12 months began.
    """
    end = work.baseline.forecast_months
    if not end or not work.forecast:
        return None
    assumption = Assumption("beyond-forecast", (work.pool.name,))
    year_after = range(end, end + 12)
    if_repeated = work.expected(year_after).loads.sum()
    if not if_repeated:
        return None
    if_lasting = replace(work, assumptions=frozenset([assumption])).expected(year_after).loads.sum()
    least_factor = _least_trend(work)
    # A forecast that ends where it began has a season of its own, and can well repeat.
    last_year = work.expected(range(max(0, end - 12), end)).loads.sum(axis=0)
    first, last = last_year[: tuning.LEVEL_MONTHS].sum(), last_year[-tuning.LEVEL_MONTHS :].sum()
    if if_lasting > least_factor * if_repeated and last > tuning.TREND * first:
        return replace(assumption, raises=True)
    if least_factor * if_lasting < if_repeated and tuning.TREND * last < first:
        return assumption
    return None


def _least_trend(work: Workload) -> float:
    """Return the least factor by which the forecast's last months must be off the usual season.

    The fewer orders the history has in those months, the less surely their season is known.
    """
    orders = len(work.orders.day) * tuning.LEVEL_MONTHS / 12
    if work.orders.steady or not orders:
        return tuning.TREND
    return max(tuning.TREND, 1 + tuning.TREND_ERRORS / math.sqrt(orders))


def often_no_spare(ran: Workload) -> bool:
    """Return whether a pool was so often out of cars that it may have held orders back.

    `ran` is its workload of the last 12 months. A pool with order dates is never in this doubt,
    since those show any wait.
    """
    fleet, pool, orders = ran.baseline.fleet, ran.pool, ran.orders
    if ran.replayed or not ran.scenario.service or not fleet.first_date:
        return False
    has_order_dates = not np.isnan(waits(fleet, pool)).all()
    if not len(orders.day) or not len(pool.cars) or has_order_dates:
        return False
    nearly_all = len(pool.cars) - len(pool.cars) // _CARS_PER_MISCOUNT
    full = cars_out(orders.day, ran.order_cycles) >= nearly_all
    return bool(full.mean() >= tuning.OFTEN)
