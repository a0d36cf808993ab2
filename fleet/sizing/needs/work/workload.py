"""One pool's orders and cycles under one set of assumptions."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fleet.arrays import Flags, Floats
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.tuning import QUICK_ROUND_TRIP
from fleet.sizing.needs.work.assumptions import Assumption, DoubtKind
from fleet.sizing.needs.work.baseline import Baseline
from fleet.sizing.needs.work.cycle_days import Dwell, Observed, lane_cycles, pool_cycles
from fleet.sizing.needs.work.daily import per_day, smoothed
from fleet.sizing.needs.work.forecast import Expected, expected_loads, like_lane
from fleet.sizing.needs.work.hidden_wait import hidden_wait
from fleet.sizing.needs.work.orders import (
    Orders,
    Window,
    every_order,
    in_full_loads,
    recent_orders,
    ship_days,
)
from fleet.sizing.needs.work.pools import Pool
from fleet.sizing.needs.work.round_trip import days_seen, shortened_cycles

_QUARTER = 91  # days


@dataclass(frozen=True, eq=False)
class Workload:
    """A pool's orders and cycles in one year ahead, with these turns taken."""

    baseline: Baseline
    pool: Pool
    scenario: Scenario
    assumptions: frozenset[Assumption] = frozenset()
    year: int = 0
    follows_forecast: bool = True
    with_margin: bool = True  # allows for a year that differs from the last, or from the forecast

    def assumes(self, kind: DoubtKind) -> bool:
        return any(assumption.kind == kind for assumption in self.assumptions)

    def lanes_in(self, kind: DoubtKind) -> Flags:
        lanes = [
            lane
            for assumption in self.assumptions
            if assumption.kind == kind
            for lane in assumption.lanes
        ]
        return np.bincount(np.array(lanes, np.int64), minlength=len(self.pool.lanes)) > 0

    @property
    def dwell(self) -> Dwell:
        dwell = Dwell.of(self.scenario)
        for assumption in self.assumptions:
            if assumption.kind == "dwell":
                dwell = replace(dwell, origin_most=assumption.loading_days)
        return dwell

    @cached_property
    def closed_lanes(self) -> Flags:
        """Mark the pool's lanes that the scenario closes."""
        return np.array([self.scenario.closes(lane) for lane in self.pool.lanes])

    @cached_property
    def round_trip(self) -> float | None:
        """The days to which cycles that hide a wait are shortened, or None to leave them."""
        if hidden_wait(self.baseline, self.pool, self.dwell) != "cycle":
            return None
        if self.assumes("cycle"):
            return QUICK_ROUND_TRIP * days_seen(self.baseline, self.dwell)
        return self.scenario.cycle_days

    @property
    def replayed(self) -> bool:
        return self.scenario.future == "history"

    @property
    def months(self) -> range:
        """Counted from the start."""
        return range(12 * self.year, 12 * self.year + 12)

    @cached_property
    def edges(self) -> Floats:
        return self.baseline.edges(self.months.start, self.months.stop)

    @cached_property
    def forecast(self) -> bool:
        return self.follows_forecast and any(flow.forecast for flow in self.pool.flows)

    @property
    def window(self) -> Window:
        """The last 12 months, or the part of them since a step in the orders."""
        for assumption in self.assumptions:
            if assumption.step and assumption.step.of == "orders":
                return self.baseline.window.since(assumption.step.settled)
        return self.baseline.window

    @cached_property
    def orders(self) -> Orders:
        once, fleet, pool, window = self.baseline.once, self.baseline.fleet, self.pool, self.window
        closed, unbroken = self.lanes_in("silent") | self.closed_lanes, self.lanes_in("opened")
        key = ("orders", pool.name, window, closed.tobytes(), unbroken.tobytes())
        shipped = once(key, lambda: recent_orders(fleet, pool, window, closed, unbroken))
        if not self.scenario.full_loads:
            return shipped
        return once((key, "full"), lambda: in_full_loads(fleet, pool, shipped))

    @cached_property
    def level_orders(self) -> Orders:
        """Those that set the level: in a replay, the whole history's."""
        if not self.replayed:
            return self.orders
        fleet, pool = self.baseline.fleet, self.pool
        orders = every_order(fleet, pool).take(~self.closed_lanes[pool.lane])
        return in_full_loads(fleet, pool, orders) if self.scenario.full_loads else orders

    @cached_property
    def _cycles_since(self) -> tuple[float, ...]:
        """By lane, the day from which its trips show what is to come."""
        since = [-math.inf if self.replayed else self.baseline.window.start] * len(self.pool.lanes)
        for assumption in self.assumptions:
            if assumption.step and assumption.step.of != "orders":
                for lane in assumption.lanes:
                    since[lane] = max(since[lane], assumption.step.settled)
        return tuple(since)

    @cached_property
    def own_cycles(self) -> tuple[Floats, Floats]:
        """The cycle of each of the pool's loads, or NaN, and each lane's mean."""
        if self.round_trip:
            return shortened_cycles(self.baseline, self.pool, self.dwell, self.round_trip)
        fleet, pool, dwell, since = self.baseline.fleet, self.pool, self.dwell, self._cycles_since
        key = ("cycles", pool.name, dwell, since)
        return self.baseline.once(key, lambda: pool_cycles(fleet, pool, dwell, since))

    @cached_property
    def cycles(self) -> Observed:
        assumed = (self.dwell, self.round_trip, self._cycles_since)
        key = ("observed", self.pool.name, assumed, self.orders.period)
        return self.baseline.once(key, self._observed)

    def _observed(self) -> Observed:
        """Those of the last 12 months. A new lane has a like one's, scaled to its cycle time."""
        fleet, window, pool = self.baseline.fleet, self.baseline.window, self.pool
        (days, means), shipped = self.own_cycles, ship_days(fleet, pool, window)
        recent = (shipped >= window.start) & (shipped < window.end) | self.replayed
        parts = [(pool.lane[recent], shipped[recent], days[recent])]
        for at, lane in enumerate(pool.lanes):
            if not lane.shipments:
                like = like_lane(fleet, lane)
                seen, dates = (
                    lane_cycles(fleet, like, self.dwell)[0],
                    fleet.shipments.day[like.rows],
                )
                if (known := ~np.isnan(seen + dates)).any():
                    scaled = seen[known] * means[at] / seen[known].mean()
                    parts.append((np.full(len(scaled), at), dates[known], scaled))
        lanes, dates, lengths = (np.concatenate(each) for each in zip(*parts, strict=True))
        return Observed.of(lanes, dates, lengths, means, self.orders.period)

    @cached_property
    def held(self) -> Floats:
        """Each order's own cycle, or its lane's mean."""
        own = self.own_cycles[0][self.orders.at]
        return np.where(np.isnan(own), self.cycles.means[self.orders.lane], own)

    def expected(self, months: range) -> Expected:
        """The forecast's loads in these months, counted from the start."""
        full, carries_on = self.scenario.full_loads, self.assumes("beyond-forecast")
        key = ("expected", self.pool.name, self.orders, months, carries_on)
        expected = self.baseline.once(
            key,
            lambda: expected_loads(self.baseline, self.pool, self.orders, months, full, carries_on),
        )
        return replace(expected, loads=np.where(self.closed_lanes[:, None], 0, expected.loads))

    @cached_property
    def lane_pace(self) -> tuple[Floats, Floats]:
        """By lane, the loads and the litres of a mean day in the year ahead."""
        if self.forecast:
            expected = self.expected(self.months)
            loads = expected.loads.sum(axis=1) / np.ptp(expected.edges)
            litres = loads * expected.litres
        else:
            orders = self.level_orders
            loads, litres = (
                np.bincount(orders.lane, each / orders.recurs, len(self.pool.lanes))
                for each in (1, orders.litres)
            )
        return loads * (1 + self.scenario.growth), litres * (1 + self.scenario.growth)

    @cached_property
    def load(self) -> float:
        """By Little's law, the cars out on a mean day."""
        return float(self.lane_pace[0] @ self.cycles.means)

    @cached_property
    def busiest_load(self) -> float:
        """The same at the pace of the busiest three months."""
        if self.forecast:
            expected = self.expected(self.months)
            car_days, days = self.cycles.means @ expected.loads, np.diff(expected.edges)
            busiest = np.max(smoothed(car_days, 3) / smoothed(days, 3))
        else:
            orders = self.level_orders
            car_days = self.cycles.means[orders.lane]
            even = (orders.recurs != orders.period) | np.isnan(orders.day)
            daily = per_day(orders.day[~even], orders.period, car_days[~even])
            busiest = smoothed(daily, _QUARTER).max() + np.sum(car_days[even] / orders.recurs[even])
        return float(busiest * (1 + self.scenario.growth))
