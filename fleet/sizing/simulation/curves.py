"""The share of orders on time, and the cost, at each fleet size."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from fleet.sizing.needs.pool_need import Need
from fleet.sizing.needs.queueing import Queue
from fleet.sizing.needs.work.pools import in_service

_FROM = Fraction(6, 10)
_WORK = 12_000_000  # shipments times runs times points
_FEWEST_POINTS = 12
_SCALES = np.linspace(0.7, 1.3, 25)  # on the cars needed, for the costs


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
    """Every size from 60% on time to 100%, or in a large fleet of `shipments`, some of them."""
    if not queue.scored.any():
        return ()
    low = max(1, int(_SCALES[0] * needed) if priced else queue.lower_bound(_FROM) - 1)
    high = int(queue.cars_out(0)[queue.draws.cycle > 0].max())
    points = min(
        high - low + 1, max(_FEWEST_POINTS, _WORK // (max(shipments, queue.orders) * queue.runs))
    )
    sizes = set(np.linspace(low, high, points).round().astype(int).tolist())
    sizes = (sizes | also | {needed - 1, needed, needed + 1}) - {-1, 0}
    queue.try_sizes(sizes)
    return tuple(_point(queue, cars) for cars in sorted(sizes))


def _point(queue: Queue, cars: int) -> CurvePoint:
    share, freedom = queue.share(cars), queue.runs - 1
    strays = (queue.on_time(cars) - share * queue.scored) / queue.scored.mean()
    student = 1.96 + 2.372 / freedom + 3.2 / freedom**2  # t at 97.5%, to 0.001 from 9 degrees up
    margin = student * float(strays.std(ddof=1)) / math.sqrt(queue.runs)
    return CurvePoint(cars, share, max(0.0, share - margin), min(1.0, share + margin))


def cost_curve(
    needs: Sequence[Need], curves: Sequence[Sequence[CurvePoint]]
) -> tuple[CostPoint, ...]:
    """With every pool's count scaled alike. Shares are interpolated between the sizes tried."""
    scenario, totals = needs[0].scenario, np.zeros((len(_SCALES), 3))
    if not scenario.shortage_cost:
        return ()
    for need, curve in zip(needs, curves, strict=True):
        trial, sizes = need.range.upper, [0, *(point.cars for point in curve)]
        shares = [0, *(point.service for point in curve)]
        for row, cars in zip(
            totals, np.rint(_SCALES * need.cars).astype(int).tolist(), strict=True
        ):
            late = 1 - np.interp(in_service(cars, scenario.reserve), sizes, shares)
            row += cars, trial.yearly_rent(cars), late * trial.missed(0) * scenario.shortage_cost
    points = {int(cars): CostPoint(int(cars), *costs) for cars, *costs in totals.tolist()}
    return tuple(points.values())
