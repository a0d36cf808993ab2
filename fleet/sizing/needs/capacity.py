"""What a car is worth to a pool, and how much room each of the pool's cars must bring."""

from dataclasses import dataclass

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.model import Fleet, Lane, usable_litres
from fleet.sizing.needs.pool_model import PoolModel

_WEIGHTS = 1_000_000  # whole numbers that add up to about this, so that the recheck is exact


@dataclass(frozen=True, eq=False)
class Room:
    lanes: tuple[tuple[Lane, int], ...]  # one for each weight limit, and its share of the car-days
    median_load: float
    ran: Ints  # the cars that have carried the pool's loads

    def usable(self, capacity: Ints, tare: Floats) -> Ints:
        """Averaged over the lanes, so that one light spur does not shrink every car."""
        total = sum(weight * usable_litres(lane, capacity, tare) for lane, weight in self.lanes)
        return np.asarray(total // sum(weight for _, weight in self.lanes))

    def of_cars(self, fleet: Fleet, cars: Ints) -> Ints:
        return self.usable(fleet.capacities[cars], fleet.tares[cars])

    def least(self, fleet: Fleet) -> float:
        """A car may join if it holds the median load, or is no smaller than a car that ran here."""
        return max(
            1.0, float(self.of_cars(fleet, self.ran).astype(float).min(initial=self.median_load))
        )


def pool_room(model: PoolModel) -> Room:
    fleet, pool = model.baseline.fleet, model.pool
    loads, litres = model.lane_pace
    car_days = loads * model.cycles.means
    shares = car_days / car_days.sum() if car_days.any() else np.full(len(loads), 1 / len(loads))
    weights: dict[object, tuple[Lane, int]] = {}
    for lane, share in zip(pool.lanes, shares.tolist(), strict=True):
        limit = lane.weight_limit_kg and (lane.weight_limit_kg, lane.density)
        weights[limit] = (lane, weights.get(limit, (lane, 0))[1] + round(share * _WEIGHTS))
    sizes = model.orders.litres if len(model.orders.day) else litres[loads > 0] / loads[loads > 0]
    median = float(np.median(sizes)) if len(sizes) else 0.0
    return Room(tuple(weights.values()), median, np.unique(fleet.shipments.car[pool.rows]))


def mean_order(model: PoolModel) -> float:
    loads, litres = model.lane_pace
    if not loads.any():
        return 0
    mean = float(litres.sum() / loads.sum())
    if any(lane.weight_limit_kg for lane in model.pool.lanes):
        # Capacity is weighted by car-days there, so a slow light lane must lighten the order too.
        return min(mean, level_litres(model) / model.load)
    return mean


def level_litres(model: PoolModel) -> float:
    """The litres that are on the rails on a mean day."""
    return float(model.lane_pace[1] @ model.cycles.means)


def least_share(ran: PoolModel) -> float:
    """The share of the mean order that cars like those which carried the loads have room for.

    It is under 1 where the larger ones ran more often. Loads that had no room show nothing.
    """
    fleet, pool = ran.baseline.fleet, ran.pool
    flows = [flow for flow in pool.flows if len(flow.rows)]
    had = sum(int(fleet.usable_capacity(f.lane, fleet.shipments.car[f.rows]).sum()) for f in flows)
    if not ran.load or had < int(fleet.shipments.litres[pool.rows].sum()):
        return 1
    room = pool_room(ran)
    return min(1, float(room.of_cars(fleet, room.ran).mean()) / max(1, mean_order(ran)))
