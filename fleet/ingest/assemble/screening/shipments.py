"""Screens Detail, the table of shipments, for rows that are no load in one of the user's cars.

Such a row may be cancelled, only planned, sent by truck or in a customer's car, or a repeat. This
module marks the rows that look so, as evidence. `groups` then looks for an unread column, such as
Status or Mode, that sets them apart, and leaves them out or warns of them.

A `Screening` holds the table's unread `columns`, and marks the rows that are still `kept` and those
still `unexplained` by any finding. Its `examine` takes `Evidence`: the odd rows, two phrases for
the message, and the words that such rows go by, such as `NOT_SHIPPED` ("Planned") or
`OTHER_VEHICLE` ("Truck"). Its `examine_words` goes by the words alone, and only warns. Trip times
are a load's cycle time, its legs, or its arrival and return dates. Dates are ordinals, and a blank
is NaN.
"""

from collections.abc import Sequence
from datetime import date

import numpy as np

from fleet.arrays import Flags, Floats
from fleet.ingest.assemble.screening.groups import Evidence, Screening
from fleet.ingest.assemble.screening.repeats import examine_repeats
from fleet.ingest.category_words import (
    NOT_SHIPPED,
    OTHER_VEHICLE,
    cancelling_words,
    names_paperwork,
)
from fleet.ingest.layout.cells import Cells
from fleet.ingest.log import Log
from fleet.ingest.names import car_key
from fleet.ingest.options import ReadOptions
from fleet.ingest.schema import TRIP_DATES
from fleet.ingest.units import LARGEST_TANK_CAR, LARGEST_TRUCK
from fleet.ingest.values.records import Records
from fleet.model import LEGS
from fleet.phrases import count

# A value marks planned loads if this share of its rows are in the future. Others may be overdue.
_LEAST_FUTURE_SHARE = 0.5
_SLOW_TRIP_QUANTILE = 0.9  # a slow trip, but not the odd one that went through the repair shop
_OVERDUE_FACTOR = 1.25  # after this many slow trips' days, a load that did leave has trip times
_BULK_LOAD_LITRES = 2 * LARGEST_TANK_CAR  # no overloading explains it, but a barge does
_IMMINENT_DAYS = 7  # loads that are about to ship change no count
_DOUBT_OTHER_CARS = "took none of your cars"
_DOUBT_NOT_SHIPPED = "have not shipped"


def drop_cancelled(detail: Records, log: Log) -> Records:
    """Return the shipments without those that a column about the shipment calls cancelled.

    Such a column is Status or Cancelled, but not Invoice Status. `cancelling_words` gives the
    values that would cancel a row under a header, or None, and `fit_header` tells whether the
    header is about the shipment itself.
    """
    if not len(detail) or not detail["cancelled"].any():
        return detail
    screening = Screening.of(detail, log)
    for column in screening.columns:
        words = cancelling_words(column.header)
        if words and words.fit_header(column.header):
            group = screening.group_with_words(column, words)
            if group.rows.any():
                screening.leave_out(group, reason="")
    return detail.take(screening.kept)


def screen_shipments(
    detail: Records, car_lists: Sequence[Records], options: ReadOptions, log: Log
) -> Records:
    """Return the shipments without the rows that plainly do not belong, and warn of doubtful ones.

    `car_lists` are the tables that list the user's cars.
    """
    screening = Screening.of(detail, log)
    if screening.columns:
        cars = Cells.of(detail["car"].tolist()).apply(car_key)
        _examine_planned_loads(screening, detail)
        _examine_other_vehicles(screening, detail, cars, car_lists)
        examine_repeats(screening, detail, cars.codes, options.same_day)
        _examine_other_cancellations(screening)
    _warn_of_future_dates(detail, screening.unexplained, log)
    return detail if screening.kept.all() else detail.take(screening.kept)


def _examine_planned_loads(screening: Screening, detail: Records) -> None:
    """Look for loads that have not shipped: in the future, undated, or long without trip times."""
    dates = detail["date"]
    for odd, reason, least_odd_share in (
        (dates > date.today().toordinal(), "dated after today", _LEAST_FUTURE_SHARE),
        (np.isnan(dates), "with no Ship Date", 1.0),
        (_after_last_timed_load(detail), "dated after the last load that has trip times", 1.0),
    ):
        screening.examine(Evidence(odd, reason, _DOUBT_NOT_SHIPPED, NOT_SHIPPED, least_odd_share))
    screening.examine_words(NOT_SHIPPED, _DOUBT_NOT_SHIPPED)


def _after_last_timed_load(detail: Records) -> Flags:
    """Mark the loads after the last one with trip times, if they go on for longer than a trip.

    A shorter run of such loads may just be under way, and then none is marked.
    """
    dates = detail["date"]
    leg_days = np.nansum([detail[leg] for leg in LEGS], axis=0)
    trip_days: Floats = np.fmax(detail["cycle_time"], leg_days)
    for key in TRIP_DATES:
        trip_days = np.fmax(trip_days, detail[key] - dates)
    timed = (trip_days > 0) & ~np.isnan(dates)
    if timed.any():
        last_timed = dates[timed].max()
        slow_trip = np.quantile(trip_days[timed], _SLOW_TRIP_QUANTILE)
        if np.nanmax(dates) - last_timed > _OVERDUE_FACTOR * slow_trip:
            return np.asarray(dates > last_timed)
    return np.zeros(len(detail), bool)


def _examine_other_vehicles(
    screening: Screening, detail: Records, cars: Cells, car_lists: Sequence[Records]
) -> None:
    """Look for loads that went by truck or barge, or in a customer's cars.

    `cars` has the key of each shipment's car. A load in a car that is listed is never odd.
    """
    listed = {car_key(car) for records in car_lists for car in records["car"].tolist()}
    unlisted = ~cars.where(listed.__contains__)
    largest_load_by_car = np.zeros(len(cars.distinct))
    np.fmax.at(largest_load_by_car, cars.codes, detail["litres"])
    truck_sized = (largest_load_by_car < LARGEST_TRUCK)[cars.codes]
    barge_sized = detail["litres"] > _BULK_LOAD_LITRES
    for odd, reason in (
        (unlisted, "with a car that is not listed"),
        (unlisted & truck_sized, "with a load too small for a tank car"),
        (unlisted & barge_sized, "with a load that no car holds"),
    ):
        screening.examine(Evidence(odd, reason, _DOUBT_OTHER_CARS, OTHER_VEHICLE))
    screening.examine_words(OTHER_VEHICLE, _DOUBT_OTHER_CARS, plausible=unlisted)


def _examine_other_cancellations(screening: Screening) -> None:
    """Warn of rows marked as cancelled in a column that may or may not be about the shipment.

    A column that is plainly about something else, such as Invoice Status, is passed over.
    """
    for column in screening.columns:
        words = cancelling_words(column.header)
        if words and not names_paperwork(column.header):
            group = screening.group_with_words(column, words)
            if group.rows.any():
                screening.keep_with_warning(group, reason="", doubt="never shipped")


def _warn_of_future_dates(detail: Records, unexplained: Flags, log: Log) -> None:
    """Warn of unexplained loads that are dated over a week after today.

    Nothing is said if they are half of the loads or more, since the history is then a projection.
    """
    today = date.today()
    future = unexplained & (detail["date"] > today.toordinal() + _IMMINENT_DAYS)
    if 0 < future.sum() < len(detail) / 2:
        alert = (
            f"it counts {count(int(future.sum()), 'load')} with a Ship Date after today "
            f"(if they {_DOUBT_NOT_SHIPPED}, add --until {today})"
        )
        message = f"This Ship Date is in the future. The answer is unsure, since {alert}."
        log.warn(detail.place("ship_date", int(future.argmax())), "Doubtful rows", message, alert)
