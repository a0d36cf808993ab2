"""Finds the month in which the fewest orders, as a share, get a car on time.

A service level is promised for the year as a whole, so one busy month can be far below it. Each
pool (a group of lanes that share cars) is simulated by itself, and the orders are then added up.
"""

from dataclasses import dataclass

import numpy as np

from fleet.arrays import Ints
from fleet.months import iso_month
from fleet.sizing.needs.needs import Needs
from fleet.sizing.needs.work.pools import in_service
from fleet.sizing.simulation.promise import promised_model


@dataclass(frozen=True)
class WorstMonth:
    """The month of the first year with the lowest share of orders on time."""

    month: str  # as 2027-01
    service: float


def worst_month(needs: Needs, cars: Ints) -> WorstMonth | None:
    """Simulate the first year with `cars`, by pool and month. Return None if it has no orders.

    `cars` includes the reserve for repairs, which is set aside before any order is served.
    """
    orders, on_time = np.zeros(12), np.zeros(12)
    for need, sizes in zip(needs.pools, cars[:, :12].tolist(), strict=True):
        working = np.array([in_service(size, needs.scenario.reserve) for size in sizes])
        months = promised_model(need).months_with(working)
        orders += months.orders
        on_time += months.on_time
    if not orders.any():
        return None
    # A month with no orders gets an infinite share, so that it is never the worst.
    shares = np.divide(on_time, orders, out=np.full(12, np.inf), where=orders > 0)
    return WorstMonth(iso_month(needs.start + int(shares.argmin())), float(shares.min()))
