"""Turns the dates of each shipment's trip into its four legs."""

from dataclasses import replace
from datetime import date

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.findings import TIMED
from fleet.ingest.assemble.events import tuning
from fleet.ingest.assemble.events.unfinished import likely_legs
from fleet.ingest.assemble.linking import Linked
from fleet.ingest.log import Log
from fleet.ingest.schema import DETAIL, TRIP_DATES
from fleet.ingest.values.records import Records
from fleet.model import LEGS
from fleet.phrases import count, quoted

_LONGEST_TRIP = 365  # days; a date that is further from its Ship Date is mistyped
_FITTING = 0.5  # of a column's dates must be in order, or it is about something else
_MANY = 0.1  # of a column's dates: with more out of order, the legs are in doubt


def legs_from_dates(linked: Linked, log: Log) -> Linked:
    """Fill in the legs that Detail leaves blank, from its trip dates.

    It takes a Return Date, or an arrival and a release. An arrival alone says nothing of the cycle.
    Detail gains `so_far`, the days of a leg that is under way, and `until_next_load`, which stands
    for the cycle of a trip whose return is not known.
    """
    detail = linked.detail
    if all(np.isnan(detail[key]).all() for key in TRIP_DATES):
        return linked
    if not np.isnan(linked.legs).all(axis=0).any():  # all four legs have columns of their own
        return linked
    previous, following = linked.neighbouring_loads
    shipped = detail["ship_time"]
    next_shipped = _of_rows(shipped, following)
    arrived, released, returned = _dates_in_order(detail, next_shipped, log)
    if np.isnan(returned).all() and np.isnan(released - arrived).all():
        return linked

    # The five moments that part the four legs. Origin dwell runs from the car's last return.
    moments = np.column_stack([_of_rows(returned, previous), shipped, arrived, released, returned])
    dated = np.diff(moments).clip(min=0)  # within one day, a date with no time may seem early
    legs = np.where(np.isnan(linked.legs), dated, linked.legs)
    so_far = _days_under_way(moments, legs, following < 0)
    legs = likely_legs(legs, so_far, linked.detail_lane)
    round_trip = returned - moments[:, 0]
    detail = detail.changed(
        **dict(zip(LEGS, legs.T, strict=True)),
        cycle_time=np.where(np.isnan(detail["cycle_time"]), round_trip, detail["cycle_time"]),
        so_far=so_far,
        until_next_load=np.where(np.isnan(returned), next_shipped - shipped, np.nan),
    )
    return replace(linked, detail=detail)


def _of_rows(values: Floats, rows: Ints) -> Floats:
    return np.where(rows >= 0, values[rows], np.nan)


def _dates_in_order(detail: Records, next_shipped: Floats, log: Log) -> list[Floats]:
    """Return each trip's arrival, release and return, without the dates that cannot be right.

    A date lies between the one before it and the car's next load. Arrival is the constructive
    placement if there is one, since the customer holds the car from then.
    """
    shipped = detail["date"]
    latest = np.fmin(np.floor(next_shipped), shipped + _LONGEST_TRIP)
    # A projected history has dates to come throughout. Otherwise they are estimates.
    today = date.today().toordinal()
    known_until = np.where(shipped <= today, today, np.inf)

    def checked(key: str, before: Floats) -> Floats:
        days = np.floor(detail[key])
        earliest = np.fmax(np.floor(before), shipped)
        fits = (days >= earliest) & (days <= latest)
        given = ~np.isnan(days + shipped)
        if (fits & (days > shipped)).sum() < _FITTING * given.sum():
            _tell_of_unused_column(detail, key, given, log)
            return np.full(len(days), np.nan)
        _warn_of_dates_out_of_order(detail, key, given & ~fits, int(given.sum()), log)
        return np.where(fits & (days <= known_until), detail[key], np.nan)

    arrived = np.fmin(
        checked("constructive_placement", shipped), checked("placement_date", shipped)
    )
    released = checked("empty_release", arrived)
    return [arrived, released, checked("return_date", np.fmax(arrived, released))]


def _tell_of_unused_column(detail: Records, key: str, given: Flags, log: Log) -> None:
    table, _ = detail.source(int(given.argmax()))
    message = (
        f"{quoted(table.header[key].header)} was not used as {DETAIL[key].name}, since most of its "
        "dates are not in a trip's order: shipped, placed, released, returned, shipped again."
    )
    ship_header = table.header["ship_date"]
    arrives_first = key == "placement_date" and np.nanmedian(detail[key] - detail["date"]) < 0
    if arrives_first and ship_header.rank > 0 and "releas" in ship_header.header.lower():
        message += (
            f" If {quoted(ship_header.header)} is the customer's release, name the day of shipping "
            'with --column "ship-date=HEADER".'
        )
        alert = f"{quoted(ship_header.header)} was read as Ship Date, but follows the arrival"
        log.warn(table.place(key), "Trip dates", message, alert)
    elif table.header[key].rank < 0:
        log.warn(table.place(key), "Trip dates", message, f"{DETAIL[key].name} was not used", TIMED)
    else:
        log.note(table.place(key), "Trip dates", message)


def _warn_of_dates_out_of_order(
    detail: Records, key: str, wrong: Flags, dates: int, log: Log
) -> None:
    if not wrong.any():
        return
    first, rows = int(wrong.argmax()), count(int(wrong.sum()), "row")
    header = quoted(detail.source(first)[0].header[key].header)
    message = (
        f"{header} is before the trip's earlier dates, or after the car's next load, on {rows} "
        "from this one. Those dates were read as blank, and the loads count."
    )
    alert = f"{header} is out of order on {rows}" if wrong.sum() > _MANY * dates else ""
    log.warn(detail.place(key, first), "Trip dates", message, alert, TIMED)


def _days_under_way(moments: Floats, legs: Floats, is_last_load: Flags) -> Floats:
    """Return, by trip and leg, the days so far of a leg that had not ended at the export.

    A leg that has lasted too long for that has only lost its date.
    """
    now = np.nanmax(moments[:, [1, 3, 4]])  # not by the arrivals, which may be estimates
    so_far = np.full(legs.shape, np.nan)
    patience = {1: tuning.STILL_MOVING, 2: tuning.STILL_STANDING, 3: tuning.STILL_MOVING}
    for leg, longest in patience.items():
        if np.isnan(moments[:, leg + 1]).all():  # the export never says when this leg ends
            continue
        elapsed = (now - moments[:, leg]).clip(min=0)
        is_open = is_last_load & np.isnan(moments[:, leg + 1 :]).all(axis=1)
        is_open &= np.isnan(legs[:, leg]) & (elapsed <= longest)
        so_far[is_open, leg] = elapsed[is_open]
    return so_far
