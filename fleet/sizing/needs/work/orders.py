"""The orders of a pool's last 12 months, which the possible years are drawn from."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.model import Fleet, Lane
from fleet.sizing.needs.tuning import YEAR
from fleet.sizing.needs.work.pools import Pool
from fleet.sizing.needs.work.schedules import repeats

_EDGE_DAYS = 30  # at each end of the history, to see how long orders waited there
_YEAR_AND_A_WEEK = YEAR + 7


class Window(NamedTuple):
    """The part of the history that sets the level, in days from the first ship date."""

    start: float
    end: float  # the day after it
    period: float

    def since(self, day: float) -> "Window":
        return Window(day, self.end, self.end - day)


def last_year(fleet: Fleet, until: float | None = None) -> Window:
    """A history of about a year or less is taken whole."""
    end = until or (np.nanmax(fleet.shipments.day) + 1 if fleet.first_date else fleet.days)
    if until or (fleet.first_date and end > _YEAR_AND_A_WEEK):
        return Window(end - YEAR, end, YEAR)
    return Window(0, end, fleet.repeat_days)


@dataclass(frozen=True, eq=False)
class Orders:
    at: Ints  # the shipment that each stands for, as a position in `Pool.rows`
    day: Floats
    lane: Ints
    litres: Floats
    recurs: Floats  # the days after which it comes again
    period: float
    steady: bool  # they keep a schedule, which next year will keep too

    def take(self, which: Ints | Flags) -> "Orders":
        columns = ("at", "day", "lane", "litres", "recurs")
        return replace(self, **{key: getattr(self, key)[which] for key in columns})


def ship_days(fleet: Fleet, pool: Pool, window: Window) -> Floats:
    """Undated shipments are spread over the history."""
    day = fleet.shipments.day[pool.rows]
    undated = np.isnan(day)
    end = np.fmax(np.fmax.reduce(fleet.shipments.day) + 1, window.end) if undated.any() else 0
    day[undated] = np.linspace(0, end, undated.sum(), endpoint=False).astype(int)
    return day


def waits(fleet: Fleet, pool: Pool) -> Floats:
    """Days from Order Date to Ship Date. Where few rows have both, none counts."""
    days = (fleet.shipments.day[pool.rows]) - fleet.shipments.ordered[pool.rows]
    known = ~np.isnan(days)
    if 2 * known.sum() < max(1, len(days)):
        return np.full(len(days), np.nan)
    return np.where(known, days, np.median(days[known]))


def wanted_days(fleet: Fleet, pool: Pool, window: Window) -> Floats:
    return ship_days(fleet, pool, window) - np.nan_to_num(waits(fleet, pool))


def recent_orders(
    fleet: Fleet, pool: Pool, window: Window, closed: Flags, unbroken: Flags
) -> Orders:
    """`closed` lanes are left out, and `unbroken` ones keep their pace all year."""
    shipped, wanted = ship_days(fleet, pool, window), wanted_days(fleet, pool, window)
    at = np.flatnonzero((shipped >= window.start) & (shipped < window.end) & ~closed[pool.lane])
    at = at[np.argsort(wanted[at], kind="stable")]
    day, lane = wanted[at], pool.lane[at]
    period = _order_period(window, shipped[at], day)
    litres = fleet.shipments.litres[pool.rows[at]].astype(float)
    orders = Orders(at, day, lane, litres, np.full(len(at), period), period, steady=False)
    if len(at) and (found := repeats(day, lane, period, unbroken)):
        return replace(orders, recurs=found[1], steady=True).take(found[0])
    for number in np.unique(lane[unbroken[lane]]).tolist():
        orders = _all_year(orders, number, window.end - shipped[at][lane == number].min())
    return orders


def every_order(fleet: Fleet, pool: Pool) -> Orders:
    """The whole history, with NaN where the date is not known."""
    day = fleet.shipments.day[pool.rows] - np.nan_to_num(waits(fleet, pool))
    litres, period = fleet.shipments.litres[pool.rows].astype(float), fleet.repeat_days
    recurs = np.full(len(day), float(period))
    return Orders(np.arange(len(day)), day, pool.lane, litres, recurs, period, steady=False)


def _order_period(window: Window, shipped: Floats, wanted: Floats) -> float:
    """If the backlog grew, these orders came in fewer days than it took to ship them."""
    waited = shipped - wanted
    first, last = shipped < window.start + _EDGE_DAYS, shipped >= window.end - _EDGE_DAYS
    if not first.any() or not last.any():
        return float(window.period)
    growth = np.round(np.median(waited[last]) - np.median(waited[first]))
    return float(max(window.period / 2, window.period - growth))


def _all_year(orders: Orders, lane: int, days_open: float) -> Orders:
    own = np.flatnonzero(orders.lane == lane)
    copies = np.arange(1, int(orders.period // days_open) + 1)
    earlier = (orders.day[own] - days_open * copies[:, None]).ravel()
    inside = earlier >= orders.day[own].min() + days_open - orders.period
    every = orders.take(np.append(np.arange(len(orders.day)), np.tile(own, len(copies))[inside]))
    return replace(every, day=np.append(orders.day, earlier[inside]))


def full_load(fleet: Fleet, lane: Lane, rows: Ints) -> Fraction:
    """The mean usable capacity on the lane of the cars that made these shipments."""
    cars = np.unique(fleet.shipments.car[rows])
    return Fraction(int(fleet.usable_capacity(lane, cars).sum()), max(1, len(cars)))


def in_full_loads(fleet: Fleet, pool: Pool, orders: Orders) -> Orders:
    """An order is placed whenever the volume of a lane's product so far starts a new load."""
    times, litres = np.ones(len(orders.at), np.int64), orders.litres.copy()
    for flow in pool.flows:
        own = np.flatnonzero(np.isin(pool.rows[orders.at], flow.rows))
        if (load := full_load(fleet, flow.lane, flow.rows)) and litres[own].any():
            shipped = np.cumsum(litres[own]).astype(np.int64).astype(object)
            started = (-(-shipped * load.denominator // load.numerator)).astype(np.int64)
            times[own], litres[own] = np.diff(started, prepend=0), float(load)
    return replace(orders, litres=litres).take(np.repeat(np.arange(len(times)), times))
