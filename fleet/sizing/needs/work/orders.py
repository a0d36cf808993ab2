"""The orders of a pool's last 12 months, from which its possible years are drawn.

A pool is the lanes that use the same cars. An order is the call for one car. It is dated by its
Order Date where the data has those, and else by its Ship Date. All days are counted from the
fleet's first ship date. A history of under a year is taken to repeat, after `Fleet.repeat_days`:
its length, plus as a rule the usual gap between ship dates.

Orders *keep a schedule* if they repeat in a pattern, such as ten cars every Monday.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.model import Fleet, Lane
from fleet.sizing.needs.tuning import YEAR
from fleet.sizing.needs.work.pools import Pool
from fleet.sizing.needs.work.schedules import steady_orders

_EDGE_DAYS = 30  # at each end of the history, to see how long orders waited there
_YEAR_AND_A_WEEK = YEAR + 7  # an export of "one year" may run some days over


class Window(NamedTuple):
    """The part of the history whose orders stand for next year's, in days from its start."""

    start: float
    end: float  # the day after its last
    period: float  # the days after which it is taken to repeat

    def since(self, day: float) -> "Window":
        """Return the part of the window from this day on, which then repeats by itself."""
        return Window(day, self.end, self.end - day)

    def holds(self, days: Floats) -> Flags:
        """Mark the days that are inside the window."""
        return (days >= self.start) & (days < self.end)


def last_year(fleet: Fleet, until: float | None = None) -> Window:
    """Return the 12 months before the day `until`, or else the last 12 months of the history.

    A history of about a year or less, or one with no dates, is taken whole.
    """
    if until is not None:
        return Window(until - YEAR, until, YEAR)
    if not fleet.first_date:
        return Window(0, fleet.days, fleet.repeat_days)
    end = np.nanmax(fleet.shipments.day) + 1
    if end > _YEAR_AND_A_WEEK:
        return Window(end - YEAR, end, YEAR)
    return Window(0, end, fleet.repeat_days)


@dataclass(frozen=True, eq=False)
class Orders:
    """One pool's orders over a period that repeats. Each array has an entry for each order."""

    past_load: Ints  # the load that the order stands for, as a position in `Pool.rows`
    day: Floats  # on which the car is wanted
    lane: Ints  # a position in `Pool.lanes`
    litres: Floats
    recurs_after: Floats  # days: the period, or the length of the order's own schedule
    period: float  # days
    steady: bool  # the orders keep a schedule, which next year will keep too

    def take(self, which: Ints | Flags) -> "Orders":
        """Return only the orders that are marked, or those at these positions."""
        columns = ("past_load", "day", "lane", "litres", "recurs_after")
        return replace(self, **{name: getattr(self, name)[which] for name in columns})


def ship_days(fleet: Fleet, pool: Pool, window: Window) -> Floats:
    """Return the day on which each of the pool's loads shipped, in the whole history.

    Undated loads are spread evenly up to the history's end, or the window's if that is later.
    """
    day = fleet.shipments.day[pool.rows]
    undated = np.isnan(day)
    if undated.any():
        last_day = np.fmax.reduce(fleet.shipments.day)  # `fmax` skips NaN, unless all are NaN
        history_end = np.fmax(last_day + 1, window.end)
        day[undated] = np.linspace(0, history_end, undated.sum(), endpoint=False).astype(int)
    return day


def waits(fleet: Fleet, pool: Pool) -> Floats:
    """Return the days from Order Date to Ship Date of each of the pool's loads.

    A load that lacks a date gets the median. If over half of them do, all are NaN.
    """
    days = fleet.shipments.day[pool.rows] - fleet.shipments.ordered[pool.rows]
    known = ~np.isnan(days)
    if 2 * known.sum() < max(1, len(days)):
        return np.full(len(days), np.nan)
    return np.where(known, days, np.median(days[known]))


def wanted_days(fleet: Fleet, pool: Pool, window: Window) -> Floats:
    """Return the day on which each of the pool's loads was ordered, or else shipped."""
    return ship_days(fleet, pool, window) - np.nan_to_num(waits(fleet, pool))


def recent_orders(
    fleet: Fleet, pool: Pool, window: Window, closed: Flags, all_year: Flags
) -> Orders:
    """Return the pool's orders that shipped inside the window.

    `closed` marks the lanes to leave out. `all_year` marks lanes that opened late, and are taken to
    keep their pace for the whole period.

    If the orders keep a schedule, only its whole patterns are returned, so that they can repeat.
    Otherwise they are sorted by day, and followed by copies that fill the time before each of the
    `all_year` lanes opened.
    """
    shipped, wanted = ship_days(fleet, pool, window), wanted_days(fleet, pool, window)
    loads = np.flatnonzero(window.holds(shipped) & ~closed[pool.lane])
    loads = loads[np.argsort(wanted[loads], kind="stable")]
    shipped, wanted, lane = shipped[loads], wanted[loads], pool.lane[loads]
    period = _order_period(window, shipped, wanted)
    litres = fleet.shipments.litres[pool.rows[loads]].astype(float)
    orders = Orders(loads, wanted, lane, litres, np.full(len(loads), period), period, steady=False)
    if not len(loads):
        return orders
    if schedule := steady_orders(wanted, lane, period, all_year):
        return replace(orders, recurs_after=schedule.recurs_after, steady=True).take(schedule.kept)
    for number in np.unique(lane[all_year[lane]]).tolist():
        days_open = window.end - shipped[lane == number].min()
        orders = _with_lane_open_all_year(orders, number, days_open)
    return orders


def every_order(fleet: Fleet, pool: Pool) -> Orders:
    """Return the pool's orders of the whole history, for a replay of it.

    Unlike `wanted_days`, it makes up no dates: a day that is not known is NaN.
    """
    day = fleet.shipments.day[pool.rows] - np.nan_to_num(waits(fleet, pool))
    litres, period = fleet.shipments.litres[pool.rows].astype(float), fleet.repeat_days
    recurs_after = np.full(len(day), float(period))
    return Orders(np.arange(len(day)), day, pool.lane, litres, recurs_after, period, steady=False)


def _order_period(window: Window, shipped: Floats, wanted: Floats) -> float:
    """Return the number of days in which the window's orders were placed.

    If orders waited 5 days to ship at the start of a year, and 25 at its end, the year's shipments
    were ordered in only 345 days. A backlog that shrank gives more days. The least is half the
    window's period.
    """
    waited = shipped - wanted
    first, last = shipped < window.start + _EDGE_DAYS, shipped >= window.end - _EDGE_DAYS
    if not first.any() or not last.any():
        return float(window.period)
    backlog_growth = np.round(np.median(waited[last]) - np.median(waited[first]))
    return float(max(window.period / 2, window.period - backlog_growth))


def _with_lane_open_all_year(orders: Orders, lane: int, days_open: float) -> Orders:
    """Fill the part of the period before a lane opened with copies of that lane's orders."""
    on_lane = np.flatnonzero(orders.lane == lane)
    # Each copy is moved back by another `days_open`, and what falls before the period is dropped.
    copies = np.arange(1, int(orders.period // days_open) + 1)
    copied_days = (orders.day[on_lane] - days_open * copies[:, None]).ravel()
    period_start = orders.day[on_lane].min() + days_open - orders.period
    inside = copied_days >= period_start
    copied = np.tile(on_lane, len(copies))[inside]
    with_copies = orders.take(np.append(np.arange(len(orders.day)), copied))
    return replace(with_copies, day=np.append(orders.day, copied_days[inside]))


def full_load(fleet: Fleet, lane: Lane, rows: Ints) -> Fraction:
    """Return the mean usable litres, on this lane, of the distinct cars of these shipments."""
    cars = np.unique(fleet.shipments.car[rows])
    return Fraction(int(fleet.usable_capacity(lane, cars).sum()), max(1, len(cars)))


def in_full_loads(fleet: Fleet, pool: Pool, orders: Orders) -> Orders:
    """Return the orders that would move the same volume in full cars.

    An order is placed whenever the volume so far of one product on one lane (a *flow*) starts a new
    load. So of four orders for half a car each, the first and the third are left. An order that
    starts two loads is there twice. The volume is summed in the order of the arrays.
    """
    loads_started, litres = np.ones(len(orders.past_load), np.int64), orders.litres.copy()
    for flow in pool.flows:
        of_flow = np.flatnonzero(np.isin(pool.rows[orders.past_load], flow.rows))
        size = full_load(fleet, flow.lane, flow.rows)
        if size and litres[of_flow].any():
            # Python's own integers cannot overflow, and -(-a // b) is a / b rounded up, exactly.
            litres_so_far = np.cumsum(litres[of_flow]).astype(np.int64).astype(object)
            loads_so_far = -(-litres_so_far * size.denominator // size.numerator)
            loads_started[of_flow] = np.diff(loads_so_far.astype(np.int64), prepend=0)
            litres[of_flow] = float(size)
    return replace(orders, litres=litres).take(np.repeat(np.arange(len(litres)), loads_started))
