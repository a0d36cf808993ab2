"""Finds what a pool's data cannot tell."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fleet.sizing.needs import tuning
from fleet.sizing.needs.pool_model import cars_out
from fleet.sizing.needs.steps import dwell_steps, order_step
from fleet.sizing.needs.work.assumptions import Assumption
from fleet.sizing.needs.work.hidden_wait import hidden_wait, quickest_loading
from fleet.sizing.needs.work.orders import ship_days, waits
from fleet.sizing.needs.work.workload import Workload


def find_assumptions(work: Workload) -> tuple[Assumption, ...]:
    """List the ways in which a pool's year may differ from what its data seems to say.

    A replay takes the history at its word, and has none.
    """
    baseline, pool = work.baseline, work.pool
    if not baseline.fleet.first_date or work.replayed:
        return ()
    hidden = hidden_wait(baseline, pool, work.dwell)
    ran = replace(work, scenario=work.scenario.as_it_ran())
    at_plants = not hidden and work.scenario.loading_days is None
    changes = baseline.once(
        ("turns", pool.name, at_plants, hidden),
        lambda: (
            *_turns_of_orders(ran),
            *dwell_steps(baseline, pool, at_plants, whole=not hidden),
            *_past_the_forecast(ran),
        ),
    )
    changes = tuple(
        assumption for assumption in changes if not _is_about_closed_lanes(assumption, work)
    )
    if not hidden or work.round_trip:
        return changes
    assumption = Assumption(hidden, (pool.name,))
    if hidden == "dwell":
        assumption = replace(assumption, loading_days=quickest_loading(baseline, pool))
    return (assumption, *changes)


def _is_about_closed_lanes(assumption: Assumption, work: Workload) -> bool:
    return bool(assumption.lanes) and bool(work.closed_lanes[list(assumption.lanes)].all())


def _turns_of_orders(work: Workload) -> Iterator[Assumption]:
    """Lanes that fell silent or opened, and a step in the others. A forecast settles them all."""
    pool, window = work.pool, work.window
    shipped = ship_days(work.baseline.fleet, pool, window)
    running = np.ones(len(pool.lanes), bool)
    running[[pool.position(flow.lane) for flow in pool.flows if flow.forecast]] = False
    for at in np.flatnonzero(running).tolist():
        dates = np.unique(shipped[(pool.lane == at) & (shipped < window.end)])
        if len(dates) <= 2 or dates[-1] < window.start:
            continue
        far_longer = tuning.FAR_LONGER * np.diff(dates).max()
        silent = window.end - 1 - dates[-1] > max(tuning.SILENT_DAYS, far_longer)
        if silent or dates[0] > max(tuning.LATE_DAYS, far_longer, window.start):
            running[at] = False
            yield Assumption(
                "silent" if silent else "opened", (pool.lanes[at].name,), not silent, (at,)
            )
    yield from order_step(work.baseline, pool, running)


def _past_the_forecast(work: Workload) -> Iterator[Assumption]:
    """The forecast ends at a level of its own, which the history's season does not explain."""
    end = work.baseline.forecast_months
    if not end or not work.forecast:
        return
    assumption = Assumption("beyond-forecast", (work.pool.name,))
    repeated, carried = (
        each.expected(range(end, end + 12)).loads.sum()
        for each in (work, replace(work, assumptions=frozenset([assumption])))
    )
    given = work.expected(range(max(0, end - 12), end)).loads.sum(axis=0)
    if not repeated:
        return
    # The season of those last months is known only as well as their orders are many.
    orders = len(work.orders.day) * tuning.LEVEL_MONTHS / 12
    chance = 0 if work.orders.steady or not orders else tuning.TREND_ERRORS / math.sqrt(orders)
    least = max(tuning.TREND, 1 + chance)
    # One that ends where it began has a season of its own, and can well repeat.
    first, last = given[: tuning.LEVEL_MONTHS].sum(), given[-tuning.LEVEL_MONTHS :].sum()
    if carried > least * repeated and last > tuning.TREND * first:
        yield replace(assumption, raises=True)
    elif least * carried < repeated and tuning.TREND * last < first:
        yield assumption


def often_no_spare(ran: Workload) -> bool:
    """Whether the pool may have held orders back until it had a car. Order dates would show it."""
    fleet, pool, orders = ran.baseline.fleet, ran.pool, ran.orders
    if ran.replayed or not ran.scenario.service or not fleet.first_date:
        return False
    if not len(orders.day) or not len(pool.cars) or not np.isnan(waits(fleet, pool)).all():
        return False
    # Ship dates have no hours, so a large pool that is full can look a car or two short of it.
    full = cars_out(orders.day, ran.held) >= len(pool.cars) - len(pool.cars) // 50
    return bool(full.mean() >= tuning.OFTEN)
