"""The loads that a forecast gives each of a pool's lanes, month by month."""

from dataclasses import dataclass

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.model import Fleet, Lane
from fleet.sizing.needs.tuning import LEVEL_MONTHS
from fleet.sizing.needs.work.baseline import Baseline
from fleet.sizing.needs.work.daily import per_day, smoothed
from fleet.sizing.needs.work.orders import Orders, full_load
from fleet.sizing.needs.work.pools import Flow, Pool

_PACE_DAYS = 61  # a lane with no forecast goes on at its mean pace over so many days


@dataclass(frozen=True, eq=False)
class Expected:
    loads: Floats  # by lane and month
    litres: Floats  # of a load, by lane
    edges: Floats  # the first day of each month, and of the one after


def like_lane(fleet: Fleet, new: Lane, product: str = "") -> Lane:
    """The running lane that a new one takes after: by origin, then product, then cycle time."""

    def distance(lane: Lane) -> tuple[bool, bool, float, str]:
        apart = abs(np.log(lane.cycle_days["actual"] / new.cycle_days["actual"]))
        return lane.origin != new.origin, product not in lane.products, apart, lane.name

    return min(fleet.lanes, key=distance)


def load_size(fleet: Fleet, flow: Flow, full_loads: bool) -> float:
    lane = flow.lane if flow.lane.shipments else like_lane(fleet, flow.lane, flow.product.key)
    rows = flow.rows if len(flow.rows) else np.arange(lane.rows.start, lane.rows.stop)
    mean, room = (
        float(fleet.shipments.litres[rows].mean()),
        float(full_load(fleet, flow.lane, rows)),
    )
    if not room:
        return max(mean, 1)
    return room if full_loads else mean if flow.lane.shipments else min(mean, room)


def given_loads(fleet: Fleet, flow: Flow, full_loads: bool) -> Floats:
    """By month of the forecast. Its loads are as the lane ships them, so fuller cars are fewer."""
    size = load_size(fleet, flow, full_loads)
    fewer = load_size(fleet, flow, False) / size
    parts = [share * (row.litres / size + row.loads * fewer) for row, share in flow.forecast]
    return np.asarray(np.sum(parts, axis=0))


def expected_loads(
    baseline: Baseline, pool: Pool, orders: Orders, ahead: range, full_loads: bool, carries_on: bool
) -> Expected:
    """In these months from the start. Before the forecast, and with no row, a lane goes on."""
    fleet, edges = baseline.fleet, baseline.edges(ahead.start, ahead.stop)
    assert fleet.forecast
    loads, litres = np.zeros((2, len(pool.lanes), len(ahead)))
    first = fleet.forecast.start - baseline.start
    index, year = np.array(ahead) - first, baseline.edges(first, first + 12)
    for flow in pool.flows:
        size = load_size(fleet, flow, full_loads)
        own = orders.take(np.isin(pool.rows[orders.at], flow.rows))
        if flow.forecast:
            season = _as_it_was(own, year, smooth=True)
            monthly = _continued(given_loads(fleet, flow, full_loads), index, season, carries_on)
        else:
            monthly = _as_it_was(own, edges, smooth=True)
        if index[0] < 0:
            monthly = np.where(index < 0, _as_it_was(own, edges, smooth=False), monthly)
        loads[pool.position(flow.lane)] += monthly
        litres[pool.position(flow.lane)] += monthly * size
    return Expected(loads, litres.sum(axis=1) / np.maximum(loads.sum(axis=1), 1e-9), edges)


def _as_it_was(orders: Orders, edges: Floats, smooth: bool) -> Floats:
    if orders.steady and (orders.recurs != orders.period).any():
        return np.diff(edges) * float(np.sum(1 / orders.recurs))
    daily = per_day(orders.day, orders.period)
    daily = smoothed(daily, _PACE_DAYS) if smooth else daily
    ahead = np.take(daily, np.arange(edges[0], edges[-1]).astype(np.int64), mode="wrap")
    return np.add.reduceat(ahead, (edges[:-1] - edges[0]).astype(np.int64))


def _continued(given: Floats, index: Ints, season: Floats, carries_on: bool) -> Floats:
    """The forecast's loads in these of its months. `season` is the history's, in its first 12.

    Past its end its last 12 months repeat, and a shorter one is filled out with the season. If it
    `carries_on`, its last months alone set the level. So they do where it opens or closes a lane.
    """
    months = np.arange(len(given))
    last, usual = given[-LEVEL_MONTHS:], season[months % 12]
    opens = not season.any() and last.all()
    closes = len(given) > LEVEL_MONTHS and not last.any()
    if usual[-LEVEL_MONTHS:].all() and (carries_on or closes):
        later = season[index % 12] * last.sum() / usual[-LEVEL_MONTHS:].sum()
    elif opens and (carries_on or not given[-12:].all()):
        later = np.full(len(index), last.mean())
    else:
        if usual.any():
            filled = season * given.sum() / usual.sum()
        else:
            filled = season if season.any() else np.full(12, given.mean())
        year = np.append(given, filled[len(given) :])
        later = year[len(year) - 12 + (index - len(year)) % 12]
    return np.where(index < len(given), given[np.clip(index, 0, len(given) - 1)], later)
