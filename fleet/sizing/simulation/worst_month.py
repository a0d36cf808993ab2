"""The month in which a fleet of given monthly sizes ships least on time."""

from dataclasses import dataclass

import numpy as np

from fleet.arrays import Ints
from fleet.months import iso_month
from fleet.sizing.needs.needs import Needs
from fleet.sizing.needs.work.pools import in_service


@dataclass(frozen=True)
class WorstMonth:
    """The month of the first year with the lowest share of orders on time."""

    month: str  # as 2027-01
    service: float


def worst_month(needs: Needs, cars: Ints) -> WorstMonth | None:
    """Simulate the first year with `cars`, by pool and month. Return None if it has no orders."""
    orders, on_time = np.zeros(12), np.zeros(12)
    for need, sizes in zip(needs.pools, cars[:, :12].tolist(), strict=True):
        working = np.array([in_service(size, needs.scenario.reserve) for size in sizes])
        months = need.range.promised(need.range.upper).months_with(working)
        orders += months.orders
        on_time += months.on_time
    if not orders.any():
        return None
    shares = np.divide(on_time, orders, out=np.full(12, np.inf), where=orders > 0)
    return WorstMonth(iso_month(needs.start + int(shares.argmin())), float(shares.min()))
