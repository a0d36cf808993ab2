"""Screens Detail for rows that are no load of her cars: cancelled, planned, or sent by truck."""

from collections.abc import Sequence
from datetime import date

import numpy as np

from fleet.arrays import Flags, Floats
from fleet.ingest.assemble.screening.groups import Evidence, Screening
from fleet.ingest.assemble.screening.repeats import examine_repeats
from fleet.ingest.category_words import (
    NOT_HER_CAR,
    NOT_SHIPPED,
    cancelling_words,
    has_other_subject,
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

_LONGEST_SILENCE = 1.25  # times a slow trip: a load that old has some trip time if it ever left
_THIS_WEEK = 7  # days; loads that are about to ship change no count
_NOT_HERS = "took none of your cars"
_NOT_SHIPPED = "have not shipped"


def drop_cancelled(detail: Records, log: Log) -> Records:
    """Leave out the loads that a column about the shipment itself marks as cancelled."""
    if not len(detail) or not detail["cancelled"].any():
        return detail
    screening = Screening.of(detail, log)
    for column in screening.columns:
        words = cancelling_words(column.header)
        if words and words.fit_header(column.header):
            group = screening.named_by(column, words)
            if group.rows.any():
                screening.drop(group, "")
    return detail.take(screening.kept)


def screen_shipments(
    detail: Records, car_lists: Sequence[Records], options: ReadOptions, log: Log
) -> Records:
    """Return Detail without the rows that plainly do not belong, and ask about doubtful ones."""
    screening = Screening.of(detail, log)
    if screening.columns:
        cars = Cells.of(detail["car"].tolist()).apply(car_key)
        _examine_unshipped(screening, detail)
        _examine_cars(screening, detail, cars, car_lists)
        examine_repeats(screening, detail, cars.codes, options.same_day)
        _examine_other_cancellations(screening)
    _warn_of_future_dates(detail, screening.unexplained, log)
    return detail if screening.kept.all() else detail.take(screening.kept)


def _examine_unshipped(screening: Screening, detail: Records) -> None:
    """Look for planned loads. Some of them are often overdue, so half in the future will do."""
    dates = detail["date"]
    for odd, reason, share in (
        (dates > date.today().toordinal(), "dated after today", 0.5),
        (np.isnan(dates), "with no Ship Date", 1.0),
        (_after_last_trip(detail), "dated after the last load that has trip times", 1.0),
    ):
        screening.examine(Evidence(odd, reason, _NOT_SHIPPED, NOT_SHIPPED, share))
    screening.examine_words(NOT_SHIPPED, _NOT_SHIPPED)


def _after_last_trip(detail: Records) -> Flags:
    """Mark the loads after the last one with trip times, if they go on for longer than a trip."""
    dates = detail["date"]
    trip_days: Floats = np.fmax(
        detail["cycle_time"], np.nansum([detail[leg] for leg in LEGS], axis=0)
    )
    for key in TRIP_DATES:
        trip_days = np.fmax(trip_days, detail[key] - dates)
    timed = (trip_days > 0) & ~np.isnan(dates)
    if timed.any():
        last, slow_trip = dates[timed].max(), np.quantile(trip_days[timed], 0.9)
        if np.nanmax(dates) - last > _LONGEST_SILENCE * slow_trip:
            return np.asarray(dates > last)
    return np.zeros(len(detail), bool)


def _examine_cars(
    screening: Screening, detail: Records, cars: Cells, car_lists: Sequence[Records]
) -> None:
    """Look for loads that went by truck or barge, or in a customer's cars."""
    listed = {car_key(car) for records in car_lists for car in records["car"].tolist()}
    unlisted = ~cars.where(listed.__contains__)
    largest = np.zeros(len(cars.distinct))
    np.fmax.at(largest, cars.codes, detail["litres"])
    for odd, reason in (
        (unlisted, "with a car that is not listed"),
        (unlisted & (largest < LARGEST_TRUCK)[cars.codes], "with a load too small for a tank car"),
        (unlisted & (detail["litres"] > 2 * LARGEST_TANK_CAR), "with a load that no car holds"),
    ):
        screening.examine(Evidence(odd, reason, _NOT_HERS, NOT_HER_CAR))
    screening.examine_words(NOT_HER_CAR, _NOT_HERS, possible=unlisted)


def _examine_other_cancellations(screening: Screening) -> None:
    """Ask about rows that are marked as cancelled in a column whose subject is not known."""
    for column in screening.columns:
        words = cancelling_words(column.header)
        if words and not has_other_subject(column.header):
            group = screening.named_by(column, words)
            if group.rows.any():
                screening.question(group, "", "never shipped")


def _warn_of_future_dates(detail: Records, unexplained: Flags, log: Log) -> None:
    """Warn of a few loads after today. A history that lies mostly in the future is meant so."""
    today = date.today()
    future = unexplained & (detail["date"] > today.toordinal() + _THIS_WEEK)
    if 0 < future.sum() < len(detail) / 2:
        alert = (
            f"it counts {count(int(future.sum()), 'load')} with a Ship Date after today "
            f"(if they {_NOT_SHIPPED}, add --until {today})"
        )
        message = f"This load has yet to ship, going by its date, but {alert}."
        log.warn(detail.place("ship_date", int(future.argmax())), "Doubtful rows", message, alert)
