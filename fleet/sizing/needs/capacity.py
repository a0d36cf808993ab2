"""Works out how many litres a car can carry in a pool, and how many the pool's orders call for.

A pool is the lanes that use the same cars, and a `PoolModel` has its orders and cycle times. A
car's *usable* capacity on a lane is less than its tank's where the lane has a weight limit. A
lane's *car-days* are its loads times the days that each holds a car. The commands `plan` and
`leases` use these figures to choose cars that are large enough, as well as many enough.
"""

from dataclasses import dataclass

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.model import Fleet, Lane, usable_litres
from fleet.sizing.needs.pool_model import PoolModel

_WEIGHTS_TOTAL = 1_000_000  # lanes' shares are whole millionths, so that sums are exact


@dataclass(frozen=True, eq=False)
class PoolCapacity:
    """What decides a car's usable capacity in one pool, and the least that the pool accepts."""

    # One lane for each weight limit, with that limit's share of the car-days as a whole number.
    lanes: tuple[tuple[Lane, int], ...]
    median_load: float  # litres
    ran: Ints  # the cars that have carried the pool's loads, as positions in `Fleet.cars`

    def usable(self, capacity: Ints, tare: Floats) -> Ints:
        """Return the usable litres in this pool of cars with these capacities and tare weights.

        They are averaged over the lanes, so that one light spur does not shrink every car.
        """
        total = sum(weight * usable_litres(lane, capacity, tare) for lane, weight in self.lanes)
        return np.asarray(total // sum(weight for _, weight in self.lanes))

    def of_cars(self, fleet: Fleet, cars: Ints) -> Ints:
        """Return the usable litres in this pool of these cars of the fleet."""
        return self.usable(fleet.capacities[cars], fleet.tares[cars])

    def least(self, fleet: Fleet) -> float:
        """Return the usable litres that a car needs to join the pool.

        It must hold the median load, or be no smaller than a car that has run in the pool.
        """
        least = self.of_cars(fleet, self.ran).astype(float).min(initial=self.median_load)
        return max(1.0, float(least))


def pool_room(model: PoolModel) -> PoolCapacity:
    """Return a pool's `PoolCapacity`, with lanes weighted by their car-days in the year ahead."""
    fleet, pool = model.baseline.fleet, model.pool
    loads, litres = model.lane_pace
    car_days = loads * model.cycles.means
    shares = car_days / car_days.sum() if car_days.any() else np.full(len(loads), 1 / len(loads))
    by_limit: dict[object, tuple[Lane, int]] = {}
    for lane, share in zip(pool.lanes, shares.tolist(), strict=True):
        # Lanes with the same limit and density, or with no limit, are alike for every car.
        limit = lane.weight_limit_kg and (lane.weight_limit_kg, lane.density)
        _, weight_so_far = by_limit.get(limit, (lane, 0))
        by_limit[limit] = (lane, weight_so_far + round(share * _WEIGHTS_TOTAL))
    sizes = model.orders.litres
    if not len(sizes):  # a pool with no recent orders goes by its forecast
        sizes = litres[loads > 0] / loads[loads > 0]
    median_load = float(np.median(sizes)) if len(sizes) else 0.0
    return PoolCapacity(
        tuple(by_limit.values()), median_load, np.unique(fleet.shipments.car[pool.rows])
    )


def mean_order(model: PoolModel) -> float:
    """Return the litres of the pool's mean order in the year ahead, or 0 if it has none."""
    loads, litres = model.lane_pace
    if not loads.any():
        return 0
    mean = float(litres.sum() / loads.sum())
    if any(lane.weight_limit_kg for lane in model.pool.lanes):
        # A slow lane with a low limit weighs heavily in a car's usable capacity. The orders are
        # then weighted by car-days too, or cars that fit every load could look too small.
        return min(mean, level_litres(model) / model.mean_cars_out)
    return mean


def level_litres(model: PoolModel) -> float:
    """Return the litres of all the pool's orders that hold a car on a mean day."""
    return float(model.lane_pace.litres @ model.cycles.means)


def least_share(ran: PoolModel) -> float:
    """Return the mean usable capacity of the cars that ran, as a share of the mean order, up to 1.

    `ran` is the pool's model of the last 12 months. The share is under 1 where the larger cars ran
    more often, and such a mix of cars has proved to be enough. If the loads did not fit their cars,
    the data proves nothing, and the share is 1.
    """
    fleet, pool = ran.baseline.fleet, ran.pool
    capacity_sent = sum(
        int(fleet.usable_capacity(flow.lane, fleet.shipments.car[flow.rows]).sum())
        for flow in pool.flows
        if len(flow.rows)
    )
    if not ran.mean_cars_out or capacity_sent < int(fleet.shipments.litres[pool.rows].sum()):
        return 1
    room = pool_room(ran)
    return min(1, float(room.of_cars(fleet, room.ran).mean()) / max(1, mean_order(ran)))
