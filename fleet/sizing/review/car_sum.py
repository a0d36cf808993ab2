"""Explains the car count from the usual rule of thumb: loads a day times the days of a round trip.

Two loads a day on a 20-day round trip (a cycle) keep 40 cars out on an average day. The count that
the simulation finds is higher, and this module names each part of the difference.

`Needs` has a count for each pool, which is a group of lanes that share cars. A doubt is something
that the data cannot tell. A pool's `low_reading` is its model with every doubt turning out low.
"""

from dataclasses import dataclass

from fleet.sizing.needs.needs import Needs
from fleet.sizing.needs.work.pools import in_service

# A year is seasonal if its busiest quarter has over this many times the mean of cars out. In a
# level year, chance alone gives less.
_SEASONAL_PEAK = 1.1


@dataclass(frozen=True)
class CarSum:
    """The parts of the count.

    The five numbers of cars add up to the cars needed plus those on standby, which are spare cars
    that are held until a lane's future is known.
    """

    loads_a_day: float
    cycle_days: float
    cars_out: int  # on an average day: `loads_a_day` times `cycle_days`
    for_bunching: int  # for the days on which more than the average is out
    for_shop: int  # the reserve for repairs
    for_margin: int  # kept for a busier year
    for_doubt: int  # kept because the data cannot tell whether they are needed
    seasonal: bool  # busy months are a large part of the bunching


def find_car_sum(needs: Needs) -> CarSum | None:
    """Split the count into its parts, or return None where the sum would explain nothing.

    That is so if there are no loads, or the count is under the average day's cars. It is also so if
    a pool has no `cars_low`: its data has only whole cycles, which hide any wait for an order.
    """
    if any(need.cars_low is None for need in needs.pools):
        return None
    loads_a_day = sum(float(need.range.low_reading.lane_pace.loads.sum()) for need in needs.pools)
    cars_out = sum(need.range.low_reading.mean_cars_out for need in needs.pools)
    busiest = sum(need.range.low_reading.busiest_cars_out for need in needs.pools)
    # Three counts, each within the next: in service, with the shop's reserve, and with the margin.
    working = sum(in_service(need.cars_plain, needs.scenario.reserve) for need in needs.pools)
    with_reserve = sum(need.cars_plain for need in needs.pools)
    with_margin = sum(need.cars_without_doubt for need in needs.pools)
    if not loads_a_day or working < round(cars_out):
        return None
    return CarSum(
        loads_a_day=round(loads_a_day, 6),
        cycle_days=round(cars_out / loads_a_day, 6),
        cars_out=round(cars_out),
        for_bunching=working - round(cars_out),
        for_shop=with_reserve - working,
        for_margin=with_margin - with_reserve,
        for_doubt=needs.cars + needs.standby - with_margin,
        seasonal=busiest > _SEASONAL_PEAK * cars_out,
    )
