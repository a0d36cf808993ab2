"""Turns the user's forecast into the loads of each of a pool's lanes, month by month.

The history fills in what the forecast leaves out: lanes with no row, the months before it starts,
and the season past its end. A pool is the lanes that use the same cars, and a *flow* is one product
on one lane. The *season* is the history's loads in each month of the year.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.model import Fleet, Lane
from fleet.sizing.needs.tuning import LEVEL_MONTHS
from fleet.sizing.needs.work.baseline import Baseline
from fleet.sizing.needs.work.daily import moving_mean, per_day
from fleet.sizing.needs.work.flows import Flow
from fleet.sizing.needs.work.orders import Orders, full_load
from fleet.sizing.needs.work.pools import Pool

_PACE_DAYS = 61  # a lane with no forecast goes on at last year's pace, smoothed over two months


@dataclass(frozen=True, eq=False)
class ExpectedLoads:
    """The loads that one pool is expected to ship in a run of months."""

    loads: Floats  # by lane and month
    load_litres: Floats  # by lane: the size of a mean load
    edges: Floats  # the first day of each month, and of the one after


class _LaneDistance(NamedTuple):
    """How unlike a new lane a running one is. Earlier fields count for more."""

    other_origin: bool
    lacks_product: bool
    cycle_ratio: float  # as the size of its logarithm
    name: str  # breaks ties


def most_similar_lane(fleet: Fleet, new: Lane, product: str = "") -> Lane:
    """Return the running lane that is most like a new one: by origin, product, then cycle time."""

    def distance(lane: Lane) -> _LaneDistance:
        return _LaneDistance(
            other_origin=lane.origin != new.origin,
            lacks_product=product not in lane.products,
            cycle_ratio=abs(np.log(lane.cycle_days["actual"] / new.cycle_days["actual"])),
            name=lane.name,
        )

    return min(fleet.lanes, key=distance)


def load_size(fleet: Fleet, flow: Flow, full_loads: bool) -> float:
    """Return the litres of one of a flow's loads: a full car, or else its mean load so far.

    A new product goes by its lane's loads, and a new lane by those of the most similar one.
    """
    is_new_lane = not flow.lane.shipments
    lane = most_similar_lane(fleet, flow.lane, flow.product.key) if is_new_lane else flow.lane
    rows = flow.rows if len(flow.rows) else np.arange(lane.rows.start, lane.rows.stop)
    mean_load = float(fleet.shipments.litres[rows].mean())
    full_car = float(full_load(fleet, flow.lane, rows))
    if not full_car:  # no capacity is known, or the lane's weight limit leaves none
        return max(mean_load, 1)
    if full_loads:
        return full_car
    if is_new_lane:
        return min(mean_load, full_car)  # the new lane may have a lower weight limit
    return mean_load


def given_loads(fleet: Fleet, flow: Flow, full_loads: bool) -> Floats:
    """Return a flow's loads in each month of the forecast.

    A forecast in loads means loads of the size shipped so far, so with full loads there are fewer.
    """
    size = load_size(fleet, flow, full_loads)
    per_usual_load = load_size(fleet, flow, full_loads=False) / size
    by_row = [  # a row of the forecast gives litres or loads, and the flow has a share of it
        share * (row.litres / size + row.loads * per_usual_load) for row, share in flow.forecast
    ]
    return np.asarray(np.sum(by_row, axis=0))


def expected_loads(
    baseline: Baseline,
    pool: Pool,
    orders: Orders,
    months: range,
    full_loads: bool,
    last_level_lasts: bool,
) -> ExpectedLoads:
    """Return a pool's loads in these months, which are counted from the first month ahead.

    Before the forecast starts, and where it has no row, a flow goes on as in `orders`. If
    `last_level_lasts`, the forecast's last months set the level past its end.
    """
    fleet, edges = baseline.fleet, baseline.edges(months.start, months.stop)
    assert fleet.forecast
    forecast_start = fleet.forecast.start - baseline.start
    forecast_month = np.array(months) - forecast_start  # negative before the forecast
    first_year_edges = baseline.edges(forecast_start, forecast_start + 12)
    loads, litres = np.zeros((2, len(pool.lanes), len(months)))
    for flow in pool.flows:
        history = orders.take(np.isin(pool.rows[orders.past_load], flow.rows))
        if flow.forecast:
            given = given_loads(fleet, flow, full_loads)
            season = _repeated_history(history, first_year_edges, smooth=True)
            later = _loads_past_the_end(given, forecast_month, season, last_level_lasts)
            within = given[np.clip(forecast_month, 0, len(given) - 1)]
            monthly = np.where(forecast_month < len(given), within, later)
        else:
            monthly = _repeated_history(history, edges, smooth=True)
        if forecast_month[0] < 0:
            as_it_was = _repeated_history(history, edges, smooth=False)
            monthly = np.where(forecast_month < 0, as_it_was, monthly)
        loads[pool.position(flow.lane)] += monthly
        litres[pool.position(flow.lane)] += monthly * load_size(fleet, flow, full_loads)
    return ExpectedLoads(loads, litres.sum(axis=1) / np.maximum(loads.sum(axis=1), 1e-9), edges)


def _repeated_history(orders: Orders, edges: Floats, smooth: bool) -> Floats:
    """Return the loads in each month if the orders repeat. `edges` are the months' first days.

    With `smooth`, last year's chance rushes and lulls are evened out, and only its season is kept.
    """
    if orders.steady and (orders.recurs_after != orders.period).any():
        # Orders on a schedule of their own have no season, so every day gets their mean rate.
        return np.diff(edges) * float(np.sum(1 / orders.recurs_after))
    daily = per_day(orders.day, orders.period)
    if smooth:
        daily = moving_mean(daily, _PACE_DAYS)
    ahead = np.take(daily, np.arange(edges[0], edges[-1]).astype(np.int64), mode="wrap")
    return np.add.reduceat(ahead, (edges[:-1] - edges[0]).astype(np.int64))


def _loads_past_the_end(
    given: Floats, months: Ints, season: Floats, last_level_lasts: bool
) -> Floats:
    """Extend a flow's forecast, `given`, and return its loads in `months`, counted from its start.

    `season` has the history's loads in the forecast's first 12 months. As a rule the forecast's
    last 12 months repeat. Its last few months alone set the level if `last_level_lasts`, and also
    where the forecast opens or closes a lane.
    """
    usual = season[np.arange(len(given)) % 12]  # the history's loads in each forecast month
    last_given, last_usual = given[-LEVEL_MONTHS:], usual[-LEVEL_MONTHS:]
    # The season goes on at the level of the last months, which is 0 for a lane that closes.
    closes = len(given) > LEVEL_MONTHS and not last_given.any()
    if last_usual.all() and (last_level_lasts or closes):
        return np.asarray(season[months % 12] * last_given.sum() / last_usual.sum())
    # A new lane has no season, and its start-up does not repeat: it stays at its last pace.
    opens = not season.any() and last_given.all()
    if opens and (last_level_lasts or not given[-12:].all()):
        return np.full(len(months), last_given.mean())

    # A forecast of under a year is first filled out with the season, at the forecast's level.
    if usual.any():
        filler = season * given.sum() / usual.sum()
    elif season.any():
        filler = season
    else:
        filler = np.full(12, given.mean())
    extended = np.append(given, filler[len(given) :])
    return extended[len(extended) - 12 + (months - len(extended)) % 12]
