"""Tells whether a pool ran so full that it may have made orders wait for a car.

A pool is the lanes that use the same cars. Ship dates show when cars left, and not when they were
wanted. So a pool that was often out of cars may have more demand than its shipments show.
"""

import numpy as np

from fleet.sizing.needs import tuning
from fleet.sizing.needs.pool_model import cars_out
from fleet.sizing.needs.work.orders import waits
from fleet.sizing.needs.work.workload import Workload

# Ship dates have no hours, so the count of cars out can be a little low. A pool of 100 cars is
# taken to be full with 98 out.
_CARS_PER_MISCOUNT = 50


def often_no_spare(last_year: Workload) -> bool:
    """Return whether many of a pool's loads (`tuning.OFTEN`) left on a day when no car was spare.

    `last_year` has the pool's orders and cycle times of the last 12 months.
    """
    fleet, pool, orders = last_year.baseline.fleet, last_year.pool, last_year.orders
    if last_year.replayed:
        return False  # the user asked to take the history's dates at their word
    if not last_year.scenario.service:
        return False  # with a service level of 0, it does not matter that an order waits
    has_ship_dates = fleet.first_date is not None
    has_order_dates = not np.isnan(waits(fleet, pool)).all()  # which would show any wait
    if not has_ship_dates or has_order_dates or not len(orders.day) or not len(pool.cars):
        return False
    nearly_all = len(pool.cars) - len(pool.cars) // _CARS_PER_MISCOUNT
    was_full = cars_out(orders.day, last_year.order_cycles) >= nearly_all  # by load
    return bool(was_full.mean() >= tuning.OFTEN)
