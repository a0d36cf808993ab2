"""Reads the dates on which a shipment's car reached the customer, left it, and came back.

These are optional columns of the Detail table of shipments, whose keys are TRIP_DATES.
`assemble.trip_dates` later turns them into the days spent in transit and at each end. Each column
is read in the order of day and month that puts it nearest to the ship dates.
"""

import numpy as np

from fleet.arrays import Floats
from fleet.ingest.layout.table import Table
from fleet.ingest.schema import TRIP_DATES
from fleet.ingest.values.dates import read_dates_near
from fleet.ingest.values.times import MINUTES_PER_DAY, read_clock, split_off_clock

_NOON = 0.5  # stands for an unknown time of day, so that no leg is biased either way


def read_trip_dates(table: Table, shipped: Floats) -> dict[str, Floats]:
    """Return each of TRIP_DATES and `ship_time` as ordinals, with the time of day as a fraction.

    `shipped` is each row's Ship Date. All are NaN unless the table has that and a trip date.
    """
    moments = dict.fromkeys((*TRIP_DATES, "ship_time"), np.full(len(table), np.nan))
    given = [key for key in TRIP_DATES if key in table]
    if not given or "ship_date" not in table:
        return moments
    for key in given:
        dates, clocks = split_off_clock(table, key)
        days = read_dates_near(dates, shipped, table.grid.calendar.day_zero)
        moments[key] = days + clocks.map(_share_of_day, float)
    _, clocks = split_off_clock(table, "ship_date")
    moments["ship_time"] = shipped + clocks.map(_share_of_day, float)
    return moments


def _share_of_day(clock: str) -> float:
    """Return a time of day as a fraction of the day, or noon if it is not known.

    Midnight counts as not known, since exports write it on every bare date.
    """
    minute = read_clock(clock).minute
    if minute is not None and 0 < minute < MINUTES_PER_DAY:
        return minute / MINUTES_PER_DAY
    return _NOON
