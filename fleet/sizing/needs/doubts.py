"""Finds what a pool's data cannot tell."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.sizing.needs import tuning
from fleet.sizing.needs.steps import dwell_steps, order_step
from fleet.sizing.needs.trial import cars_out
from fleet.sizing.needs.work.cycle_days import Dwell, pool_cycles
from fleet.sizing.needs.work.orders import ship_days, waits
from fleet.sizing.needs.work.turns import Turn
from fleet.sizing.needs.work.work import Work

_WAITED_DAYS, _WAITED_SHARE = 2, 1 / 3  # beyond the usual lead, and of the orders


def find_turns(work: Work, next_trip: Ints) -> tuple[Turn, ...]:
    """A replay of the history takes it at its word, and has none."""
    baseline, pool = work.baseline, work.pool
    if not baseline.fleet.first_date or work.replayed:
        return ()
    dwell = replace(work.dwell, unloading_days=())
    hidden = baseline.once(
        ("hidden", pool.name, dwell), lambda: _hidden_wait(work, next_trip, dwell)
    )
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
    return (Turn(hidden, (pool.name,)), *changes) if hidden else changes


def _turns_of_orders(work: Work) -> Iterator[Turn]:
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
            yield Turn("silent" if silent else "opened", (pool.lanes[at].name,), not silent, (at,))
    yield from order_step(work.baseline, pool, running)


def _past_the_forecast(work: Work) -> Iterator[Turn]:
    """The forecast ends at a level of its own, which the history's season does not explain."""
    end = work.baseline.forecast_months
    if not end or not work.forecast:
        return
    turn = Turn("beyond-forecast", (work.pool.name,))
    repeated, carried = (
        each.expected(range(end, end + 12)).loads.sum()
        for each in (work, replace(work, turns=frozenset([turn])))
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
        yield replace(turn, raises=True)
    elif least * carried < repeated and tuning.TREND * last < first:
        yield turn


def _hidden_wait(work: Work, next_trip: Ints, dwell: Dwell) -> Literal["dwell", "cycle"] | None:
    """Where a car's wait for an order may hide: in Origin Dwell, or in a cycle with no legs."""
    fleet, pool, window = work.baseline.fleet, work.pool, work.window
    ships, rows, shipped = fleet.shipments, pool.rows, ship_days(fleet, pool, window)
    recent = (shipped >= window.start) & (shipped < window.end)
    if not recent.any() or _orders_waited(waits(fleet, pool)[recent]):
        return None  # while orders wait for cars, no car waits for an order

    def mostly(lanes: list[bool]) -> bool:
        return bool(np.array(lanes)[pool.lane[recent]].mean() >= 0.5)

    sources = [lane.cycle_source for lane in pool.lanes]
    own, means = pool_cycles(fleet, pool, Dwell(), [-math.inf] * len(pool.lanes))
    if np.isnan(own).all() and mostly([source == "--cycle-days" for source in sources]):
        return None
    has_legs = (~np.isnan(ships.legs[rows[recent], 0])).mean() >= 0.5
    if not mostly([source == "Gaps between loads" for source in sources]):
        followed = recent & (next_trip[rows] >= 0)
        this, then = rows[followed], next_trip[rows[followed]]
        cycle = np.where(np.isnan(own), means[pool.lane], own)[followed]
        # Origin Dwell may be that before the load, or that after the car is back.
        swapped = cycle - ships.legs[this, 0] + ships.legs[then, 0]
        gap = ships.day[then] - ships.day[this]
        by_trip = bool(np.isnan(own[followed]).sum() < followed.sum() / 2)
        if not (_fills(cycle, gap, by_trip) or _fills(swapped, gap, by_trip)):
            return None
    if has_legs:
        return None if all(dwell.loading(lane) is not None for lane in pool.lanes) else "dwell"
    stated = [lane.cycle_days[dwell.basis] < lane.cycle_days["actual"] for lane in pool.lanes]
    return None if mostly(stated) else "cycle"


def _fills(cycle: Floats, gap: Floats, by_trip: bool) -> bool:
    """Whether the cycles take up the days between a car's loads.

    Most trips will do, since a spell in the shop fits no leg. A lane's one cycle time is tested on
    the sum of all.
    """
    known = ~np.isnan(cycle + gap)
    cycle, gap = cycle[known], gap[known]
    if not gap.any():
        return False
    if not by_trip:
        return bool(abs(cycle.sum() / gap.sum() - 1) <= tuning.FILLED)
    # Ship dates have no hours, so a trip can be a day out either way.
    slack, allowed = gap - cycle, tuning.FILLED * np.median(gap)
    return bool(
        np.median(np.abs(slack)) < 1 + allowed and abs(np.median(slack)) <= max(0.5, allowed)
    )


def _orders_waited(days: Floats) -> bool:
    if np.isnan(days).any():
        return False
    usual_lead = max(0.0, float(np.quantile(days, 0.05)))
    return bool(np.mean(days > usual_lead + _WAITED_DAYS) > _WAITED_SHARE)


def often_no_spare(ran: Work) -> bool:
    """Whether the pool may have held orders back until it had a car. Order dates would show it."""
    fleet, pool, orders = ran.baseline.fleet, ran.pool, ran.orders
    if ran.replayed or not ran.scenario.service or not fleet.first_date:
        return False
    if not len(orders.day) or not len(pool.cars) or not np.isnan(waits(fleet, pool)).all():
        return False
    # Ship dates have no hours, so a large pool that is full can look a car or two short of it.
    full = cars_out(orders.day, ran.held) >= len(pool.cars) - len(pool.cars) // 50
    return bool(full.mean() >= tuning.OFTEN)
