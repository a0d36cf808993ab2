"""Works out how many litres a rail tank car can carry in a pool, and how many the orders call for.

A pool is the lanes that use the same cars, and a `PoolModel` has its orders and cycle times. A
car's *usable* capacity on a lane is less than its tank's where the lane has a weight limit. A
lane's *car-days* are its loads times the days that each holds a car. The commands `plan` and
`leases` use these figures to choose cars that are large enough, as well as many enough.

A model is of one year, as a rule the year ahead. Its `lane_pace` has each lane's loads and litres a
day, and `mean_cars_out` is the cars that those keep busy. `pool.rows` are the pool's shipments, and
a *flow* is those of one product on one lane.
"""

from dataclasses import dataclass

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.model import Fleet, Lane, usable_litres
from fleet.sizing.needs.pool_model import PoolModel

_SHARES_TOTAL = 1_000_000  # lanes' shares are whole millionths, so that sums are exact


@dataclass(frozen=True, eq=False)
class PoolCapacity:
    """What decides a car's usable capacity in one pool, and the least that the pool accepts."""

    # One lane for each weight limit, with that limit's share of the car-days as a whole number.
    lanes: tuple[tuple[Lane, int], ...]
    median_load: float  # litres
    ran: Ints  # the cars that have carried the pool's loads, as positions in `Fleet.cars`

    def usable(self, capacity: Ints, tare: Floats) -> Ints:
        """Return the usable litres in this pool of cars with these capacities and tare weights.

        They are averaged over the lanes, so that one lane with a low limit does not set the size.
        """
        total = sum(share * usable_litres(lane, capacity, tare) for lane, share in self.lanes)
        return np.asarray(total // sum(share for _, share in self.lanes))

    def of_cars(self, fleet: Fleet, cars: Ints) -> Ints:
        """Return the usable litres in this pool of these cars of the fleet."""
        return self.usable(fleet.capacities[cars], fleet.tares[cars])

    def least(self, fleet: Fleet) -> float:
        """Return the usable litres that a car needs to join the pool.

        It must hold the median load, or be no smaller than a car that has run in the pool.
        """
        smallest_that_ran = self.of_cars(fleet, self.ran).astype(float).min(initial=np.inf)
        return max(1.0, min(self.median_load, float(smallest_that_ran)))


def pool_room(model: PoolModel) -> PoolCapacity:
    """Return a pool's `PoolCapacity`, with lanes weighted by their car-days in its year."""
    fleet, pool = model.baseline.fleet, model.pool
    loads, litres = model.lane_pace
    car_days = loads * model.cycles.means
    shares = car_days / car_days.sum() if car_days.any() else np.full(len(loads), 1 / len(loads))
    by_limit: dict[tuple[float, float | None] | None, tuple[Lane, int]] = {}
    for lane, share in zip(pool.lanes, shares.tolist(), strict=True):
        # Lanes with the same limit and density, or with no limit, are alike for every car.
        limit = None if lane.weight_limit_kg is None else (lane.weight_limit_kg, lane.density)
        _, share_so_far = by_limit.get(limit, (lane, 0))
        by_limit[limit] = (lane, share_so_far + round(share * _SHARES_TOTAL))
    sizes = model.orders.litres
    if not len(sizes):  # a pool with no recent orders goes by its forecast
        sizes = litres[loads > 0] / loads[loads > 0]
    median_load = float(np.median(sizes)) if len(sizes) else 0.0
    return PoolCapacity(
        tuple(by_limit.values()), median_load, np.unique(fleet.shipments.car[pool.rows])
    )


def mean_order(model: PoolModel) -> float:
    """Return the litres of the pool's mean order, or 0 if it has none.

    With a weight limit, it is the lesser of the plain mean and the mean weighted by car-days.
    """
    loads, litres = model.lane_pace
    if not loads.any():
        return 0
    mean = float(litres.sum() / loads.sum())
    if any(lane.weight_limit_kg for lane in model.pool.lanes):
        # A slow lane with a low limit weighs heavily in a car's usable capacity. Unless the orders
        # are weighted in the same way, cars that fit every load could look too small.
        mean_by_car_days = level_litres(model) / model.mean_cars_out
        return min(mean, mean_by_car_days)
    return mean


def level_litres(model: PoolModel) -> float:
    """Return the litres that the pool's cars must hold if orders came at a level (even) pace."""
    return float(model.lane_pace.litres @ model.cycles.means)


def least_share(last_year: PoolModel) -> float:
    """Return the least share of the mean order that a pool's cars may average in capacity.

    It is the share that its cars had in `last_year`, the model of the last 12 months, up to 1. Each
    car counts once, so it is under 1 where the larger cars made more trips, and such a mix has
    proved to be enough. If the loads did not fit their cars, that proves nothing, and it is 1.
    """
    fleet, pool = last_year.baseline.fleet, last_year.pool
    capacity_sent = sum(
        int(fleet.usable_capacity(flow.lane, fleet.shipments.car[flow.rows]).sum())
        for flow in pool.flows
        if len(flow.rows)
    )
    litres_sent = int(fleet.shipments.litres[pool.rows].sum())
    if not last_year.mean_cars_out or capacity_sent < litres_sent:
        return 1
    capacity = pool_room(last_year)
    mean_car = float(capacity.of_cars(fleet, capacity.ran).mean())
    return min(1, mean_car / max(1, mean_order(last_year)))
