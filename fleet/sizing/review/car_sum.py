"""Explains the car count from the trade's own sum: loads a day times the days of a cycle.

That product is the cars that are out on an average day. Each further part of the count is named.
"""

from dataclasses import dataclass

from fleet.sizing.needs.needs import Needs
from fleet.sizing.needs.work.pools import in_service

_BUSY = 1.1  # times the year's pace; the busiest quarter of a level year strays by less


@dataclass(frozen=True)
class CarSum:
    """The parts of the count. The five numbers of cars add up to it, standby included."""

    loads_a_day: float
    cycle_days: float
    cars_out: int  # on an average day: the product of the two
    for_bunching: int  # for the days on which more than the average is out
    for_shop: int  # the reserve for repairs
    for_margin: int  # kept for a busier year
    for_doubt: int  # kept because the data cannot tell whether they are needed
    seasonal: bool  # busy months are a large part of the bunching


def find_car_sum(needs: Needs) -> CarSum | None:
    """Split the count into its parts, or return None where the sum would explain nothing.

    That is so where whole cycles hide the waiting, and where the count is under the average day's.
    """
    if any(need.cars_low is None for need in needs.pools):
        return None
    loads_a_day = sum(float(need.range.lowest.lane_pace.loads.sum()) for need in needs.pools)
    cars_out = sum(need.range.lowest.mean_cars_out for need in needs.pools)
    busiest = sum(need.range.lowest.busiest_cars_out for need in needs.pools)
    plain = sum(need.cars_plain for need in needs.pools)
    working = sum(in_service(need.cars_plain, needs.scenario.reserve) for need in needs.pools)
    without_doubt = sum(need.cars_without_doubt for need in needs.pools)
    if not loads_a_day or working < round(cars_out):
        return None
    return CarSum(
        loads_a_day=round(loads_a_day, 6),
        cycle_days=round(cars_out / loads_a_day, 6),
        cars_out=round(cars_out),
        for_bunching=working - round(cars_out),
        for_shop=plain - working,
        for_margin=without_doubt - plain,
        for_doubt=needs.cars + needs.standby - without_doubt,
        seasonal=busiest > _BUSY * cars_out,
    )
