"""The points for two charts: the share of orders on time, and the cost, at each fleet size."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from fleet.sizing.needs.pool_need import Need
from fleet.sizing.needs.queueing import Queue
from fleet.sizing.needs.work.pools import in_service

_LOWEST_SERVICE = Fraction(6, 10)  # at which a curve starts
_MOST_WORK = 12_000_000  # shipments times runs times points, so that a large fleet's curve is quick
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
    shortage: float

    @property
    def total(self) -> float:
        return self.rent + self.shortage


def service_curve(
    queue: Queue, shipments: int, needed: int, also: set[int], priced: bool
) -> tuple[CurvePoint, ...]:
    """Simulate one pool at every size from 60% on time to 100%, or at some if the fleet is large.

    `shipments` are the whole fleet's. The curve always has the sizes `also`, and those next to
    `needed`. If a missed load is `priced`, it starts where the cost curve does.
    """
    if not queue.scored.any():
        return ()
    if priced:
        low = max(1, int(_SCALES[0] * needed))
    else:
        low = max(1, queue.lower_bound(_LOWEST_SERVICE) - 1)
    high = queue.most_cars_out()
    affordable = _MOST_WORK // (max(shipments, queue.orders) * queue.runs)
    points = min(high - low + 1, max(_FEWEST_POINTS, affordable))
    sizes = set(np.linspace(low, high, points).round().astype(int).tolist())
    sizes = (sizes | also | {needed - 1, needed, needed + 1}) - {-1, 0}
    queue.try_sizes(sizes)
    return tuple(_point(queue, cars) for cars in sorted(sizes))


def _point(queue: Queue, cars: int) -> CurvePoint:
    """Return the share on time at one size, with an interval from how much the runs differ."""
    share = queue.share(cars)
    residuals = (queue.on_time(cars) - share * queue.scored) / queue.scored.mean()
    margin = _student_t(queue.runs - 1) * float(residuals.std(ddof=1)) / math.sqrt(queue.runs)
    return CurvePoint(cars, share, max(0.0, share - margin), min(1.0, share + margin))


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
    points = {}
    for scale in _SCALES:
        fleet_cars, rent, shortage = 0, 0.0, 0.0
        for need, curve in zip(needs, curves, strict=True):
            model, cars = need.range.upper, int(np.rint(scale * need.cars))
            late_share = 1 - _share_on_time(curve, in_service(cars, scenario.reserve))
            yearly_orders = model.missed(0)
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
