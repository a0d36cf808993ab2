"""Picks the simulation of a pool from which the reports take their shares of orders on time.

A pool is a group of lanes that share cars. Where its data leaves something in doubt, such as
whether a lane has closed, the pool is simulated in several ways, and each is a `PoolModel`.
"""

from fleet.sizing.needs.pool_model import PoolModel
from fleet.sizing.needs.pool_need import Need


def promised_model(need: Need) -> PoolModel:
    """Return the model on which the pool's service level is promised.

    That is the model which takes the most cars, for a year like the last or like the forecast. It
    allows for a busier year only if the user leases cars for one, as with `--margin lease`.
    """
    return need.range.promised(need.range.high_reading)
