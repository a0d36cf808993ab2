"""Finds the points of two charts: the share of orders on time, and the cost, at each fleet size.

A pool is a group of lanes that share railcars. Its `Queue` holds simulated orders for many runs,
each a possible year, and can serve them with any number of cars. Only the *scored* orders count:
the earlier ones just get the cars moving. `Queue.scored` has their number in each run. Cars in
service are those left once the *reserve* for repairs is set aside.

An order calls for one load, which is *missed* if it gets no car in time. Shipments are past loads.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from fleet.sizing.needs.pool_need import Need
from fleet.sizing.needs.queueing import Queue
from fleet.sizing.needs.work.pools import in_service

_LOWEST_SERVICE = Fraction(6, 10)  # at which a curve starts
# A budget for shipments times runs times points. A large fleet gets fewer points, to stay quick,
# but never under the fewest.
_MOST_WORK = 12_000_000
_FEWEST_POINTS = 12
_SCALES = np.linspace(0.7, 1.3, 25)  # the sizes that are costed, as factors on the cars needed


@dataclass(frozen=True)
class CurvePoint:
    """The share on time with so many cars in service, and its 95% confidence interval."""

    cars: int
    service: float
    low: float
    high: float


@dataclass(frozen=True)
class CostPoint:
    """A year's cost with so many cars, reserve included."""

    cars: int
    rent: float
    shortage: float  # the price of the loads that get no car in time

    @property
    def total(self) -> float:
        return self.rent + self.shortage


def service_curve(
    queue: Queue, shipments: int, needed: int, also: set[int], priced: bool
) -> tuple[CurvePoint, ...]:
    """Simulate one pool at every size up to 100% on time, or at some if the fleet is large.

    `shipments` is the whole fleet's count, which limits the points, as do the pool's orders if a
    forecast makes them more. The curve always has the sizes in `also`, the `needed` size, and one
    car more and less. With no orders it is empty.

    It starts at 60% on time. But if a missed load is `priced`, it starts at 70% of the cars needed,
    as does the cost curve that is read off it.
    """
    if not queue.scored.any():
        return ()
    if priced:
        low = max(1, int(_SCALES[0] * needed))
    else:
        low = max(1, queue.lower_bound(_LOWEST_SERVICE) - 1)
    high = queue.most_cars_out()  # with so many, no order waits
    affordable = _MOST_WORK // (max(shipments, queue.orders) * queue.runs)
    points = min(high - low + 1, max(_FEWEST_POINTS, affordable))
    sizes = set(np.linspace(low, high, points).round().astype(int).tolist())
    sizes = {cars for cars in sizes | also | {needed - 1, needed, needed + 1} if cars > 0}
    queue.try_sizes(sizes)
    return tuple(_point(queue, cars) for cars in sorted(sizes))


def _point(queue: Queue, cars: int) -> CurvePoint:
    """Return the share on time at one size, with an interval from how much the runs differ."""
    share = queue.share(cars)
    # Runs differ in their number of orders, so this is the standard error of a ratio of two sums.
    residuals = (queue.on_time(cars) - share * queue.scored) / queue.scored.mean()
    error = _student_t(queue.runs - 1) * float(residuals.std(ddof=1)) / math.sqrt(queue.runs)
    return CurvePoint(cars, share, max(0.0, share - error), min(1.0, share + error))


def _student_t(degrees: int) -> float:
    """Return the 97.5% point of Student's t. It is right to 0.001 from 9 degrees of freedom up."""
    return 1.96 + 2.372 / degrees + 3.2 / degrees**2


def cost_curve(
    needs: Sequence[Need], curves: Sequence[Sequence[CurvePoint]]
) -> tuple[CostPoint, ...]:
    """Cost a year of the whole fleet at several sizes, with every pool's count scaled alike.

    `curves` are the pools' service curves. There is no cost curve unless a missed load has a price.
    """
    scenario = needs[0].scenario
    if not scenario.shortage_cost:
        return ()
    points = {}  # by size, since in a small fleet several scales round to the same one
    for scale in _SCALES:
        fleet_cars, rent, shortage = 0, 0.0, 0.0
        for need, curve in zip(needs, curves, strict=True):
            # Where the data is in doubt, a pool has several models. This one takes the most cars.
            model = need.range.high_reading
            cars = int(np.rint(scale * need.cars))
            late_share = 1 - _share_on_time(curve, in_service(cars, scenario.reserve))
            yearly_orders = model.missed(0)  # with no cars, every order is missed
            fleet_cars += cars
            rent += model.yearly_rent(cars)
            shortage += late_share * yearly_orders * scenario.shortage_cost
        points[fleet_cars] = CostPoint(fleet_cars, rent, shortage)
    return tuple(points.values())


def _share_on_time(curve: Sequence[CurvePoint], cars: int) -> float:
    """Read a size's share off a curve, between the sizes that were simulated."""
    sizes = [0, *(point.cars for point in curve)]
    shares = [0, *(point.service for point in curve)]
    return float(np.interp(cars, sizes, shares))
