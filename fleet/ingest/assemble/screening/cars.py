"""Screens a list of cars for those that have left the fleet."""

from datetime import date

import numpy as np

from fleet.ingest.assemble.screening.groups import Evidence, Screening
from fleet.ingest.category_words import GONE_CAR
from fleet.ingest.layout.cells import Cells
from fleet.ingest.log import Log
from fleet.ingest.names import car_key
from fleet.ingest.values.records import Records

_LATELY = 90  # days at least, or two of a car's usual turns if those are longer
_DOUBT = "are no longer yours"


def screen_cars(cars: Records, detail: Records, log: Log) -> Records:
    """Return the list without the cars that are plainly gone, and ask about doubtful ones."""
    if not len(cars):
        return cars
    screening = Screening.of(cars, log)
    if not any(len(column.values) > 1 for column in screening.columns):
        return cars
    since, running = _running_lately(detail)
    idle = ~Cells.of(cars["car"].tolist()).where(lambda car: not car or car_key(car) in running)
    if since and "lease_start" in cars.columns:
        idle &= ~(cars["lease_start"] >= since.toordinal())  # new, or still on order
    reason = f"with no load since {since}" if since else "with no load"
    screening.examine(Evidence(idle, reason, _DOUBT, GONE_CAR))
    screening.examine_words(GONE_CAR, _DOUBT)
    return cars.take(screening.kept)


def _running_lately(detail: Records) -> tuple[date | None, set[str]]:
    """Return a day some months before the history's end, and the cars that shipped from then on.

    The day is None if the history has no dates or starts later, and all its cars then count.
    """
    shipped, dates = Cells.of(detail["car"].tolist()), detail["date"]
    if not np.isnan(dates).all():
        first, last = np.nanmin(dates), np.nanmax(dates)
        if first < date.today().toordinal():
            last = min(last, date.today().toordinal())  # later loads are only planned
        usual_turn = (last - first) * len(shipped.distinct) / len(detail)
        since = int(last - max(_LATELY, 2 * usual_turn))
        if since > first:
            running = shipped.take(~(dates < since)).distinct
            return date.fromordinal(since), set(map(car_key, running))
    return None, set(map(car_key, shipped.distinct))
