"""One pool's need: a low and a high count, and the count between them to act on."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.sizing.needs import capacity
from fleet.sizing.needs.demand import Demand, as_it_ran
from fleet.sizing.needs.doubts import Kind, PoolDoubts, often_no_spare
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.tuning import PLAIN_LOADING_DAYS
from fleet.sizing.needs.work.pools import Pool, whole_cars, with_reserve
from fleet.sizing.needs.work.setting import Setting

_BUSY_MONTH = 0.9  # of the present cars; orders can have been held back only in such a month


@dataclass(frozen=True, eq=False)
class Need:
    pool: Pool
    doubts: PoolDoubts
    high_demand: Demand  # every doubt taken at its worst
    low_demand: Demand
    cars_low: int | None  # all counts include the reserve
    cars_high: int
    cars: int
    level: int  # in service
    held_back: bool
    shares_cars: bool = False  # with other steady pools, so that each keeps what it has
    standby: int = 0  # spare cars to hold until a lane's future is known

    @property
    def scenario(self) -> Scenario:
        return self.high_demand.scenario

    @property
    def in_doubt(self) -> bool:
        return self.cars_low != self.cars_high

    @cached_property
    def room(self) -> capacity.Room:
        return capacity.pool_room(self.high_demand)

    @cached_property
    def litres_a_car(self) -> float:
        """The mean order. Cars that have carried the loads so far are not called too small."""
        demand, order = self.high_demand, capacity.mean_order(self.high_demand)
        as_before = demand.orders.steady or self.in_doubt or self.shares_cars
        if as_before and len(self.pool.cars) and capacity.loads_fit(demand):
            sizes = np.sort(self.room.of_cars(demand.setting.fleet, self.pool.cars))[::-1]
            return min(order, float(sizes[: max(self.cars, 1)].mean()))
        return order

    @property
    def litres(self) -> int:
        if self.scenario.service:
            return whole_cars(self.cars * self.litres_a_car)
        level = capacity.level_litres(self.high_demand)
        if self.high_demand.load > self.high_demand.most or self.shares_cars:
            level = min(level, self.level * self.litres_a_car)
        return whole_cars(level * (1 + self.scenario.reserve))

    def low_by(self, kind: Kind) -> int | None:
        """The count if this doubt alone turns out well."""
        high = self.high_demand
        if kind == "cycle":
            return None
        if kind == "dwell":
            demand = replace(high, origin_most=PLAIN_LOADING_DAYS)
        elif kind == "silent":
            demand = replace(high, closed=self.doubts.silent)
        else:
            demand = replace(high, unbroken=self.low_demand.unbroken)
        if len(self.kinds) == 1:
            demand = self.low_demand
        return min(self.cars_high, with_reserve(demand.cars, self.scenario.reserve))

    @property
    def kinds(self) -> list[Kind]:
        doubts = self.doubts
        kinds: list[Kind] = [doubts.hidden_in] if doubts.hidden_in and self.low_demand.load else []
        kinds += ["silent"] if doubts.silent.any() else []
        return kinds + (["opened"] if doubts.opened.any() else [])

    def by_month(self, months: int) -> tuple[Ints, Ints, Floats]:
        """Each month's cars, sure cars and loads, by the same rules as the year's."""
        high, low = self.high_demand, self.low_demand
        working, loads, out = high.by_month(months)
        most = self._with_reserve(working)
        if self.shares_cars:
            return np.full(months, self.cars), np.full(months, self.cars), loads
        if not (self.kinds or self.held_back):
            return most, most, loads
        low_working, _, low_out = (working, loads, out) if low is high else low.by_month(months)
        least = self._with_reserve(low_working)
        if self.doubts.hidden_in == "cycle":
            least = np.minimum(np.floor(low_out + 1e-6), _cars_that_ran(high)).astype(np.int64)
        scaled = (len(self.pool.cars) + self.standby) * _growth(high, working)
        present = np.ceil(scaled.round(6)).astype(np.int64)
        cars = np.clip(present, np.minimum(least, most), most)
        if self.held_back:
            cars = np.where(cars >= _BUSY_MONTH * present, np.maximum(cars, present), cars)
        return cars, np.minimum(least, cars), loads

    def _with_reserve(self, cars: Ints) -> Ints:
        return np.array([with_reserve(each, self.scenario.reserve) for each in cars.tolist()])


def pool_need(setting: Setting, pool: Pool, scenario: Scenario, doubts: PoolDoubts) -> Need:
    """The pool's present cars, scaled by the growth, and brought within the low and high counts."""
    plain = as_it_ran(setting, pool, scenario)
    high = low = replace(plain, unbroken=doubts.opened) if doubts.opened.any() else plain
    if doubts.hidden_in == "dwell" or doubts.silent.any() or doubts.opened.any():
        most = PLAIN_LOADING_DAYS if doubts.hidden_in == "dwell" else math.inf
        low = replace(plain, closed=doubts.silent, origin_most=most)
    cars_high = with_reserve(high.cars, scenario.reserve)
    floor = min(cars_high, with_reserve(low.cars, scenario.reserve))
    cars_low: int | None = floor
    if doubts.hidden_in == "cycle" and low.load:
        # The cycles are the cars' own days, so the level is no more than the cars that ran.
        cars_low, floor = None, min(math.floor(low.load + 1e-6), _cars_that_ran(high))
    cars, held_back = cars_high, not doubts.silent.all() and often_no_spare(plain)
    if cars_low != cars_high or held_back:
        present = whole_cars(len(pool.cars) * float(_growth(high)))
        if held_back and present > cars_high:
            cars_low, cars_high = present if cars_low == cars_high else cars_low, present
        cars = min(max(present, floor), cars_high)
    level = min(low.level, high.level, cars)
    return Need(pool, doubts, high, low, cars_low, cars_high, cars, level, held_back)


def _growth(demand: Demand, cars: Ints | None = None) -> Floats:
    """With a forecast, these cars, or the year's, over those that it takes with none."""
    if not demand.forecast:
        return np.asarray(1.0 + demand.scenario.growth)
    setting, scenario = demand.setting, replace(demand.scenario, growth=0)
    without = replace(as_it_ran(setting, demand.pool, scenario), follows_forecast=False)
    before = setting.once(("no forecast", demand.pool.name, scenario), lambda: without.cars)
    return np.asarray((demand.cars if cars is None else cars) / max(1, before))


def _cars_that_ran(demand: Demand) -> int:
    cars = demand.setting.fleet.shipments.car[demand.pool.rows[demand.orders.at]]
    return whole_cars(len(np.unique(cars)) * float(_growth(demand)))
