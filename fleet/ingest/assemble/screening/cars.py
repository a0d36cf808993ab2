"""Screens a table of cars, Fleet List or Cost Per Car, for cars that have left the fleet.

The evidence is that a car has not shipped lately. It counts only where some unread column, such as
Status, sets those cars apart; `groups` looks for that column.

`GONE_CAR` has the words for such cars, such as Returned or Scrapped under Status. Idle cars with
those words are left out. Idle cars that share some other value, and cars that have the words but
are not idle, stay with a warning. Dates in arrays are ordinals, and a blank is NaN.
"""

from datetime import date

import numpy as np

from fleet.arrays import Floats
from fleet.ingest.assemble.screening.groups import Evidence, Screening
from fleet.ingest.category_words import GONE_CAR
from fleet.ingest.layout.cells import Cells
from fleet.ingest.log import Log
from fleet.ingest.names import car_key
from fleet.ingest.values.records import Records

# A car is idle if it has had no load for the longer of these, since one slow trip proves nothing.
_IDLE_DAYS = 90
_IDLE_TRIPS = 2  # times the usual days between a car's loads
_DOUBT = "are no longer yours"  # follows "If they" in the warning


def screen_cars(cars: Records, detail: Records, log: Log) -> Records:
    """Return the table without the cars that it says are gone, and warn of doubtful ones.

    `detail` has the shipments.
    """
    if not len(cars):
        return cars
    screening = Screening.of(cars, log)
    can_tell_cars_apart = any(len(column.values) > 1 for column in screening.columns)
    if not can_tell_cars_apart:
        return cars
    shipped_cars = Cells.of(detail["car"].tolist())
    since = _idle_cutoff(detail["date"], len(shipped_cars.distinct))
    if since:
        shipped_earlier = detail["date"] < since.toordinal()
        shipped_cars = shipped_cars.take(~shipped_earlier)  # an undated load counts as recent
    active = set(map(car_key, shipped_cars.distinct))  # a key is the same for all spellings
    idle = Cells.of(cars["car"].tolist()).where(lambda car: car and car_key(car) not in active)
    if since and "lease_start" in cars.columns:
        new_or_on_order = cars["lease_start"] >= since.toordinal()
        idle &= ~new_or_on_order
    reason = f"with no load since {since}" if since else "with no load"
    screening.examine(Evidence(idle, reason, _DOUBT, GONE_CAR))
    screening.examine_words(GONE_CAR, _DOUBT)
    return cars.take(screening.kept)


def _idle_cutoff(ship_dates: Floats, car_count: int) -> date | None:
    """Return the day, some months before the history ends, since which an active car has shipped.

    Return None if the history has no dates, or is too short to reach back to such a day. A car is
    then idle only if it has no load at all.
    """
    if np.isnan(ship_dates).all():
        return None
    first, last = float(np.nanmin(ship_dates)), float(np.nanmax(ship_dates))
    today = date.today().toordinal()
    if first < today:  # otherwise the whole history is a projection
        last = min(last, today)  # later loads are only planned
    days_between_loads = (last - first) * car_count / len(ship_dates)
    cutoff = int(last - max(_IDLE_DAYS, _IDLE_TRIPS * days_between_loads))
    return date.fromordinal(cutoff) if cutoff > first else None
