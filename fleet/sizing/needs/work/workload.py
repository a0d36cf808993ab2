"""One pool's orders and cycles in one year ahead, under a scenario and a set of assumptions.

A pool is the lanes that use the same cars. A cycle is the days for which one load holds a car, and
a *dwell* the part of it spent at the plant or at the customer. The scenario is what the user asks
for. An assumption is one way in which something that the data cannot tell may turn out:
`Assumption` lists the kinds. Days are counted from the first ship date. `future/` draws possible
years from a workload.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fleet.arrays import Flags, Floats
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.tuning import QUICK_ROUND_TRIP
from fleet.sizing.needs.work.assumptions import Assumption, DoubtKind
from fleet.sizing.needs.work.baseline import Baseline
from fleet.sizing.needs.work.cycle_days import Dwell, PoolCycles, lane_cycles, pool_cycles
from fleet.sizing.needs.work.cycle_sample import CycleSample
from fleet.sizing.needs.work.daily import moving_mean, per_day
from fleet.sizing.needs.work.forecast import ExpectedLoads, expected_loads, most_similar_lane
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
from fleet.sizing.needs.work.round_trip import mean_cycle_with_waiting, shortened_cycles

_QUARTER_DAYS = 91


class LanePace(NamedTuple):
    """What each of a pool's lanes ships on a mean day."""

    loads: Floats  # by lane
    litres: Floats  # by lane


@dataclass(frozen=True, eq=False)
class Workload:
    """A pool's orders and cycles in one year ahead, with these assumptions made."""

    baseline: Baseline
    pool: Pool
    scenario: Scenario
    assumptions: frozenset[Assumption] = frozenset()
    year: int = 0  # the first year ahead is 0
    follows_forecast: bool = True  # if false, the year is like the last despite any forecast
    with_margin: bool = True  # allows for a year that differs from the last, or from the forecast

    # What is assumed.

    def assumes(self, kind: DoubtKind) -> bool:
        return any(assumption.kind == kind for assumption in self.assumptions)

    def lanes_assumed(self, kind: DoubtKind) -> Flags:
        """Mark the pool's lanes about which an assumption of this kind is made."""
        marked = np.zeros(len(self.pool.lanes), bool)
        for assumption in self.assumptions:
            if assumption.kind == kind:
                marked[list(assumption.lanes)] = True
        return marked

    @property
    def dwell(self) -> Dwell:
        """The settings for the days at plant and customer: the scenario's, and any assumed."""
        dwell = Dwell.of(self.scenario)
        for assumption in self.assumptions:
            if assumption.kind == "dwell":
                dwell = replace(dwell, most_at_origin=assumption.loading_days)
        return dwell

    @cached_property
    def closed_lanes(self) -> Flags:
        """Mark the pool's lanes that the scenario closes."""
        return np.array([self.scenario.closes(lane) for lane in self.pool.lanes])

    @cached_property
    def round_trip(self) -> float | None:
        """The mean days of work in a cycle, if the pool's cycles must be shortened to that.

        They must if only their totals are known, and those include a car's wait for an order. The
        figure is a low guess under the "cycle" assumption, and else the user's `--cycle-days`. With
        neither, or for any other pool, this is None.
        """
        if hidden_wait(self.baseline, self.pool, self.dwell) != "cycle":
            return None
        if self.assumes("cycle"):
            return QUICK_ROUND_TRIP * mean_cycle_with_waiting(self.baseline, self.dwell)
        return self.scenario.cycle_days

    @property
    def replayed(self) -> bool:
        """Whether the whole history's exact dates come again, as `--future history` asks."""
        return self.scenario.future == "history"

    @cached_property
    def forecast(self) -> bool:
        """Whether a forecast sets the level of this pool's orders."""
        return self.follows_forecast and any(flow.forecast for flow in self.pool.flows)

    # The year ahead, and the history that stands for it.

    @property
    def months(self) -> range:
        """The year's months, counted from the first month ahead."""
        return range(12 * self.year, 12 * self.year + 12)

    @cached_property
    def edges(self) -> Floats:
        """The first day of each of the year's months, and of the month after."""
        return self.baseline.edges(self.months.start, self.months.stop)

    @property
    def window(self) -> Window:
        """The part of the history whose orders stand for the year ahead.

        It is the last 12 months, or only the time since a step (a sudden change of level) in the
        orders, if that step is assumed to last.
        """
        for assumption in self.assumptions:
            if assumption.step and assumption.step.of == "orders":
                return self.baseline.window.since(assumption.step.first_day_after)
        return self.baseline.window

    # The orders.

    @cached_property
    def orders(self) -> Orders:
        """The window's orders on the lanes that stay open, in full loads if those are asked for.

        A lane that is assumed "silent" is left out, and one assumed "opened" ships all year.
        """
        baseline, pool, window = self.baseline, self.pool, self.window
        closed = self.lanes_assumed("silent") | self.closed_lanes
        all_year = self.lanes_assumed("opened")
        key = ("orders", pool.name, window, closed.tobytes(), all_year.tobytes())
        as_shipped = baseline.cached(
            key, lambda: recent_orders(baseline.fleet, pool, window, closed, all_year)
        )
        if not self.scenario.full_loads:
            return as_shipped
        return baseline.cached(
            (key, "full"), lambda: in_full_loads(baseline.fleet, pool, as_shipped)
        )

    @cached_property
    def level_orders(self) -> Orders:
        """The orders that set the level: the window's, or in a replay the whole history's."""
        if not self.replayed:
            return self.orders
        fleet, pool = self.baseline.fleet, self.pool
        orders = every_order(fleet, pool).take(~self.closed_lanes[pool.lane])
        return in_full_loads(fleet, pool, orders) if self.scenario.full_loads else orders

    def expected(self, months: range) -> ExpectedLoads:
        """Return the forecast's loads in these months, counted from the first month ahead."""
        full_loads = self.scenario.full_loads
        last_level_lasts = self.assumes("beyond-forecast")
        expected = self.baseline.cached(
            ("expected", self.pool.name, self.orders, months, last_level_lasts),
            lambda: expected_loads(
                self.baseline, self.pool, self.orders, months, full_loads, last_level_lasts
            ),
        )
        return replace(expected, loads=np.where(self.closed_lanes[:, None], 0, expected.loads))

    # The cycles.

    @cached_property
    def _cycles_since(self) -> tuple[float, ...]:
        """The day from which each lane's trips show the cycles that are to come.

        It is the start of the last 12 months, or later if a step in the lane's days is assumed to
        last.
        """
        start = -math.inf if self.replayed else self.baseline.window.start
        since = [start] * len(self.pool.lanes)
        for assumption in self.assumptions:
            if assumption.step and assumption.step.of != "orders":
                for lane in assumption.lanes:
                    since[lane] = max(since[lane], assumption.step.first_day_after)
        return tuple(since)

    @cached_property
    def own_cycles(self) -> PoolCycles:
        """The cycle that each of the pool's past loads would take under this workload's dwell."""
        if self.round_trip:
            return shortened_cycles(self.baseline, self.pool, self.dwell, self.round_trip)
        fleet, pool, dwell, since = self.baseline.fleet, self.pool, self.dwell, self._cycles_since
        key = ("cycles", pool.name, dwell, since)
        return self.baseline.cached(key, lambda: pool_cycles(fleet, pool, dwell, since))

    @cached_property
    def cycles(self) -> CycleSample:
        """The cycles from which those of the year ahead are drawn."""
        assumed = (self.dwell, self.round_trip, self._cycles_since)
        key = ("observed", self.pool.name, assumed, self.orders.period)
        return self.baseline.cached(key, self._sample_cycles)

    def _sample_cycles(self) -> CycleSample:
        """Gather the cycles of the last 12 months, or in a replay those of the whole history.

        A new lane borrows the cycles of the most similar lane, scaled to its own cycle time.
        """
        fleet, window, pool = self.baseline.fleet, self.baseline.window, self.pool
        own = self.own_cycles
        shipped = ship_days(fleet, pool, window)
        used = window.holds(shipped) | self.replayed
        lanes, days, cycles = [pool.lane[used]], [shipped[used]], [own.by_load[used]]
        for number, lane in enumerate(pool.lanes):
            if lane.shipments:
                continue  # only a lane that the forecast adds has none
            similar = most_similar_lane(fleet, lane)
            borrowed = lane_cycles(fleet, similar, self.dwell).by_load
            borrowed_days = fleet.shipments.day[similar.rows]
            known = ~np.isnan(borrowed + borrowed_days)
            if known.any():
                lanes.append(np.full(known.sum(), number))
                days.append(borrowed_days[known])
                cycles.append(borrowed[known] * own.lane_means[number] / borrowed[known].mean())
        return CycleSample.of(
            np.concatenate(lanes),
            np.concatenate(days),
            np.concatenate(cycles),
            own.lane_means,
            self.orders.period,
        )

    @cached_property
    def order_cycles(self) -> Floats:
        """The days for which each order holds a car: its own cycle, or else its lane's mean."""
        own = self.own_cycles.by_load[self.orders.past_load]
        return np.where(np.isnan(own), self.cycles.means[self.orders.lane], own)

    # The level of the work, with the scenario's growth.

    @cached_property
    def lane_pace(self) -> LanePace:
        """The loads and the litres that each lane ships on a mean day of the year ahead."""
        if self.forecast:
            expected = self.expected(self.months)
            loads = expected.loads.sum(axis=1) / np.ptp(expected.edges)
            litres = loads * expected.load_litres
        else:
            orders, lanes = self.level_orders, len(self.pool.lanes)
            loads = np.bincount(orders.lane, 1 / orders.recurs_after, lanes)
            litres = np.bincount(orders.lane, orders.litres / orders.recurs_after, lanes)
        return LanePace(loads * (1 + self.scenario.growth), litres * (1 + self.scenario.growth))

    @cached_property
    def mean_cars_out(self) -> float:
        """The cars out on a mean day. By Little's law, that is loads a day times the cycle."""
        return float(self.lane_pace.loads @ self.cycles.means)

    @cached_property
    def busiest_cars_out(self) -> float:
        """The cars out on a mean day of the year's busiest three months."""
        if self.forecast:
            expected = self.expected(self.months)
            car_days, days = self.cycles.means @ expected.loads, np.diff(expected.edges)  # by month
            busiest = np.max(moving_mean(car_days, 3) / moving_mean(days, 3))
        else:
            orders = self.level_orders
            car_days = self.cycles.means[orders.lane]
            # Orders that repeat on a schedule of their own, or have no date, belong to no season.
            even = (orders.recurs_after != orders.period) | np.isnan(orders.day)
            even_load = np.sum(car_days[even] / orders.recurs_after[even])
            seasonal = per_day(orders.day[~even], orders.period, car_days[~even])
            busiest = moving_mean(seasonal, _QUARTER_DAYS).max() + even_load
        return float(busiest * (1 + self.scenario.growth))
