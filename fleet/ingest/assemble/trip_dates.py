"""Works out the legs of each shipment's round trip from the dates in Detail, the shipments' table.

A car ships, arrives (is placed) at the customer, is released empty, and returns. The days between
those moments are the four legs: loaded transit, destination dwell, empty transit and, from the
return to the next shipment, origin dwell. A trip starts with its origin dwell. Dates are ordinals,
with any time of day as their fraction, and a blank is NaN.

`linked.legs` has the days by shipment and leg, and `LOADED_TRANSIT` and the like are its columns 1
to 3. A cycle is a whole round trip. In `detail`, `date` is the day of shipping and `ship_time` is
that with its time. A warning's `alert` is a short form of it, which is printed beside the program's
answer. `TIMED` limits an alert to the answers that depend on the legs.
"""

from dataclasses import replace
from datetime import date
from typing import NamedTuple

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.findings import TIMED
from fleet.ingest.assemble.events import tuning
from fleet.ingest.assemble.events.unfinished import likely_legs
from fleet.ingest.assemble.linking import (
    DESTINATION_DWELL,
    EMPTY_TRANSIT,
    LOADED_TRANSIT,
    LinkedTables,
)
from fleet.ingest.log import Log
from fleet.ingest.schema import DETAIL, TRIP_DATES
from fleet.ingest.values.records import Records
from fleet.model import LEGS
from fleet.phrases import count, quoted

_TOPIC = "Trip dates"
_LONGEST_TRIP_DAYS = 365  # a date that is further from its Ship Date is mistyped
_LEAST_IN_ORDER = 0.5  # a column with a smaller share of its dates in order is about something else
_MANY_OUT_OF_ORDER = 0.1  # with a greater share of a column's dates out of order, there is an alert
# By leg, the most days that it can have been under way: 30 for a transit and 120 at the customer.
# A leg with no end date that began longer ago has ended, and its date is just missing.
_LONGEST_UNDER_WAY = {
    LOADED_TRANSIT: tuning.LONGEST_SILENCE_MOVING,
    DESTINATION_DWELL: tuning.LONGEST_SILENCE_STANDING,
    EMPTY_TRANSIT: tuning.LONGEST_SILENCE_MOVING,
}


class _Moments(NamedTuple):
    """The five moments that bound the four legs, in order. Each array is by shipment.

    Leg `n` runs from `moments[n]` to `moments[n + 1]`.
    """

    last_returned: Floats  # from the car's previous trip
    shipped: Floats
    arrived: Floats
    released: Floats
    returned: Floats


def legs_from_dates(linked: LinkedTables, log: Log) -> LinkedTables:
    """Return the tables with the legs that Detail leaves blank filled in from its trip dates.

    Nothing changes unless some trip has a Return Date, or both an arrival and a release; an arrival
    alone says nothing of the cycle. A blank Cycle Time is filled in too. Detail gains two columns:
    `so_far`, the days of a leg that is under way, and `until_next_load`, which stands for the cycle
    of a trip whose return is not known.
    """
    detail = linked.detail
    if all(np.isnan(detail[key]).all() for key in TRIP_DATES):
        return linked
    leg_is_absent = np.isnan(linked.legs).all(axis=0)
    if not leg_is_absent.any():  # all four legs have columns of their own
        return linked
    previous_load, next_load = linked.neighbouring_loads  # rows of the same car, or -1
    next_shipped = _values_at(detail["ship_time"], next_load)
    moments = _read_moments(detail, previous_load, next_shipped, log)
    if np.isnan(moments.returned).all() and np.isnan(moments.released - moments.arrived).all():
        return linked

    # A date with no time counts as midnight, so a leg within one day may come out below 0.
    dated_legs = np.diff(np.column_stack(moments)).clip(min=0)
    legs = np.where(np.isnan(linked.legs), dated_legs, linked.legs)
    so_far = _days_under_way(moments, legs, is_last_load=next_load < 0)
    # Estimate each leg under way, and those after it, from the lane's finished trips.
    legs = likely_legs(legs, so_far, linked.detail_lane)
    round_trip = moments.returned - moments.last_returned
    until_next_load = next_shipped - moments.shipped
    detail = detail.changed(
        **dict(zip(LEGS, legs.T, strict=True)),
        cycle_time=np.where(np.isnan(detail["cycle_time"]), round_trip, detail["cycle_time"]),
        so_far=so_far,
        until_next_load=np.where(np.isnan(moments.returned), until_next_load, np.nan),
    )
    return replace(linked, detail=detail)


def _values_at(values: Floats, rows: Ints) -> Floats:
    """Return the value at each of these rows, and NaN for row -1."""
    return np.where(rows >= 0, values[rows], np.nan)


def _read_moments(detail: Records, previous_load: Ints, next_shipped: Floats, log: Log) -> _Moments:
    """Return each trip's moments, without the dates that cannot be right.

    A date must lie between the trip's date before it and the car's next load. Arrival is the
    constructive placement if there is one: the day that the railroad began to hold the car for the
    customer, whose time runs from then.
    """
    ship_days = detail["date"]
    latest = np.fmin(np.floor(next_shipped), ship_days + _LONGEST_TRIP_DAYS)
    # For a load that has shipped, a date after today is only an estimate, and is not used. A load
    # that itself ships in the future is part of a projection, so all its dates are used.
    today = date.today().toordinal()
    known_until = np.where(ship_days <= today, today, np.inf)

    def dates_in_order(key: str, moment_before: Floats) -> Floats:
        """Return the dates of column `key`, blank where they are out of order or estimates.

        All are blank if too few are in order.
        """
        days = np.floor(detail[key])
        earliest = np.fmax(np.floor(moment_before), ship_days)
        in_order = (days >= earliest) & (days <= latest)
        given = ~np.isnan(days) & ~np.isnan(ship_days)
        # A column that only repeats the Ship Date is in order, but says nothing of the trip.
        if (in_order & (days > ship_days)).sum() < _LEAST_IN_ORDER * given.sum():
            _report_unused_column(detail, key, int(given.argmax()), log)
            return np.full(len(days), np.nan)
        _warn_of_dates_out_of_order(detail, key, given & ~in_order, int(given.sum()), log)
        return np.where(in_order & (days <= known_until), detail[key], np.nan)

    held = dates_in_order("constructive_placement", ship_days)
    arrived = np.fmin(held, dates_in_order("placement_date", ship_days))
    released = dates_in_order("empty_release", arrived)
    returned = dates_in_order("return_date", np.fmax(arrived, released))
    last_returned = _values_at(returned, previous_load)
    return _Moments(last_returned, detail["ship_time"], arrived, released, returned)


def _report_unused_column(detail: Records, key: str, first_row: int, log: Log) -> None:
    """Say that column `key` was not used, since most of its dates are out of order.

    That is a warning if the user named the column, or if the fault may lie with the Ship Date: a
    header such as Release Date is read as Ship Date, but may be the customer's release of the empty
    car. Otherwise it is a note.
    """
    table, _ = detail.source(first_row)
    column, ship_column = table.header[key], table.header["ship_date"]
    message = (
        f"{quoted(column.header)} was not used as {DETAIL[key].name}, since most of its "
        "dates are not in a trip's order: shipped, placed, released, returned, shipped again."
    )
    arrives_first = key == "placement_date" and np.nanmedian(detail[key] - detail["date"]) < 0
    ship_date_is_a_guess = ship_column.is_inferred  # its header is only a synonym of Ship Date
    if arrives_first and ship_date_is_a_guess and "releas" in ship_column.header.lower():
        message += (
            f" If {quoted(ship_column.header)} is the customer's release, name the day of shipping "
            'with --column "ship-date=HEADER".'
        )
        alert = f"{quoted(ship_column.header)} was read as Ship Date, but follows the arrival"
        log.warn(table.place(key), _TOPIC, message, alert)
    elif column.is_chosen:
        log.warn(table.place(key), _TOPIC, message, f"{DETAIL[key].name} was not used", TIMED)
    else:
        log.note(table.place(key), _TOPIC, message)


def _warn_of_dates_out_of_order(
    detail: Records, key: str, out_of_order: Flags, date_count: int, log: Log
) -> None:
    """Warn once of the marked dates in column `key`, with an alert if they are many."""
    if not out_of_order.any():
        return
    first_row = int(out_of_order.argmax())
    table, _ = detail.source(first_row)
    header, rows = quoted(table.header[key].header), count(int(out_of_order.sum()), "row")
    message = (
        f"{header} is before the trip's earlier dates, or after the car's next load, on {rows} "
        "from this one. Those dates were read as blank, and the loads count."
    )
    alert = ""
    if out_of_order.sum() > _MANY_OUT_OF_ORDER * date_count:
        alert = f"{header} is out of order on {rows}"
    log.warn(detail.place(key, first_row), _TOPIC, message, alert, TIMED)


def _days_under_way(moments: _Moments, legs: Floats, is_last_load: Flags) -> Floats:
    """Return, by trip and leg, the days so far of a leg that had not ended at the export, or NaN.

    Only a car's last load can be under way, and only in the leg after its last known moment.
    """
    # The export was made at about its latest moment. Arrivals do not count: they may be estimates.
    export_time = np.nanmax([moments.shipped, moments.released, moments.returned])
    so_far = np.full(legs.shape, np.nan)
    for leg, longest in _LONGEST_UNDER_WAY.items():
        start, end = moments[leg], moments[leg + 1]
        if np.isnan(end).all():  # the export never says when this leg ends
            continue
        elapsed = (export_time - start).clip(min=0)
        nothing_later = np.isnan(moments[leg + 1 :]).all(axis=0)
        under_way = is_last_load & nothing_later & np.isnan(legs[:, leg]) & (elapsed <= longest)
        so_far[under_way, leg] = elapsed[under_way]
    return so_far
