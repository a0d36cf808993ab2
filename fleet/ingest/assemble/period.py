"""Finds the period: the days that the history of shipments covers.

It runs from the first Ship Date to the last, unless `--days` gives its length. Too long a period
lets each car make more trips, and so makes too few cars look enough. Hence the warnings about stray
dates, which lie far from all the others. Dates in arrays are ordinals, and a blank is NaN.

`detail` has the shipments. A `Place` is the sheet and cell that a message points to. A warning's
`alert` is a short form of it, which is printed beside the program's answer. `log.refuse` logs an
error that will stop the reading later; it does not raise.
"""

from datetime import date
from typing import NamedTuple

import numpy as np

from fleet.arrays import Flags, Floats
from fleet.ingest.log import Log, Place
from fleet.ingest.values.records import Records
from fleet.phrases import count

# If more than this share of the dates are blank, the sheet probably prints each date only once.
_MANY_UNDATED = 0.2
_SAME_LENGTH_DAYS = 1  # `--days` may be this far off, since it may count both the first and last
# `--days` may be this many times the dates' span, since a history may start or end with quiet days.
_MUCH_LONGER = 1.1

_LEAST_DATES_TO_FIND_STRAYS = 5  # fewer have no usual range to stray from
_DATES_PER_STRAY = 20  # at each end, at most one date in 20 is a stray; more are a season
# The gap that parts a stray from the other dates must be longer than all three of these:
_STRAY_GAP_DAYS = 30  # 30 days, since a plant may rest for a month
_STRAY_GAPS_PER_SPAN = 10  # a tenth of the others' span, since less hardly moves the answer
_STRAY_GAP_FACTOR = 3  # 3 times the others' longest gap, since a thin history has long ones


class Period(NamedTuple):
    """The length of the history, and its first and last ship dates if it has any."""

    days: int
    first: date | None
    last: date | None


def within_dates(detail: Records, since: date | None, until: date | None, log: Log) -> Records:
    """Return the shipments from `since` to `until`, and those with no date.

    It is an error if that leaves no dated shipment, and all the shipments are then returned.
    """
    if not len(detail) or not (since or until):
        return detail
    dates, header = detail["date"], detail.tables[0].place("ship_date")
    outside = (dates < (since or date.min).toordinal()) | (dates > (until or date.max).toordinal())
    flags = " ".join(f"--{flag} {day}" for flag, day in (("since", since), ("until", until)) if day)
    if np.isnan(dates).all():
        log.refuse(header, "No period", f"There are no ship dates for {flags} to go by.")
        return detail
    if (outside | np.isnan(dates)).all():
        first, last = _first_and_last(dates)
        message = f"{flags} leaves no shipment: the ship dates run from {first} to {last}."
        log.refuse(header, "No period", message)
        return detail
    log.note(header, "Period", f"{flags} leaves out {count(int(outside.sum()), 'shipment')}.")
    return detail.take(~outside)


def settle_period(detail: Records, given_days: int | None, log: Log) -> Period:
    """Return the period of these shipments, and report ship dates that are blank or stray.

    `given_days` is the value of `--days`. Without it, fewer than two different dates are an error,
    and the period returned is a stand-in of 1 day. The span from 1 to 31 January is 30 days.
    """
    dates, header = detail["date"], detail.tables[0].place("ship_date")
    advice = "Add --days with the days that the shipments cover, such as --days 365."
    if np.isnan(dates).all():
        if given_days is None:
            sheet, _ = header
            log.refuse((sheet, None), "No period", f"There are no ship dates. {advice}")
        return Period(int(given_days or 1), None, None)
    first, last = _first_and_last(dates)
    span = (last - first).days
    if given_days is not None:
        _compare_given_days(given_days, span, header, log)
    elif span == 0:
        log.refuse(header, "No period", f"Every shipment is dated {first}. {advice}")
    _warn_of_blank_dates(detail, header, log)
    _warn_of_stray_dates(detail, span, given_days, log)
    return Period(int(given_days or span or 1), first, last)


def _first_and_last(dates: Floats) -> tuple[date, date]:
    return date.fromordinal(int(np.nanmin(dates))), date.fromordinal(int(np.nanmax(dates)))


def _compare_given_days(given_days: int, span: int, header: Place, log: Log) -> None:
    """Say if `--days` differs from the span of the dates, with a warning if it is much longer."""
    if abs(given_days - span) <= _SAME_LENGTH_DAYS:
        return
    message = f"The period is the {given_days:,} days of --days; the ship dates span {span:,}."
    if span > 0 and given_days > _MUCH_LONGER * span:
        log.warn(header, "Period", message, "the period is longer than the ship dates' span")
    else:
        log.note(header, "Period", message)


def _warn_of_blank_dates(detail: Records, header: Place, log: Log) -> None:
    undated = np.isnan(detail["date"])
    for row in np.flatnonzero(undated).tolist():
        message = "Ship Date is blank. The shipment is counted, but has no say in the period."
        log.warn(detail.place("ship_date", row), "No ship date", message)
    if undated.mean() > _MANY_UNDATED:
        message = (
            f"Ship Date is blank on {int(undated.sum()):,} of {len(detail):,} shipments. If a "
            "blank repeats the date above it, add --fill-down. If not, fill them in."
        )
        log.warn(header, "Many with no date", message, "many shipments have no date")


def _warn_of_stray_dates(detail: Records, span: int, given_days: int | None, log: Log) -> None:
    """Warn of each stray date, and of how far strays stretch the period without `--days`."""
    dates = detail["date"]
    stray = _stray_dates(dates)
    span_without_strays = int(np.nanmax(dates[~stray]) - np.nanmin(dates[~stray]))
    effect = ""
    if given_days is None:
        effect = (
            f" and stretches the period from {span_without_strays:,} to {count(span, 'day')}, "
            "which makes too few cars look enough. Correct it, or add "
            f"--days {max(span_without_strays, 1)}"
        )
    for row in np.flatnonzero(stray).tolist():
        message = f"{date.fromordinal(int(dates[row]))} is far from the other ship dates{effect}."
        alert = "a stray date may stretch the period"
        log.warn(detail.place("ship_date", row), "Stray date", message, alert)


def most_strays_at_an_end(date_count: int) -> int:
    """Return how many of the earliest dates, and how many of the latest, could be strays."""
    return max(1, date_count // _DATES_PER_STRAY)


def _stray_dates(dates: Floats) -> Flags:
    """Mark the few dates at either end that a long gap parts from the rest."""
    known = np.sort(dates[~np.isnan(dates)])
    if len(known) < _LEAST_DATES_TO_FIND_STRAYS:
        return np.zeros(len(dates), bool)
    edge = most_strays_at_an_end(len(known))
    core = known[edge:-edge]  # the dates that are too far in to be strays
    longest_usual_gap = max(
        _STRAY_GAP_DAYS,
        (core[-1] - core[0]) / _STRAY_GAPS_PER_SPAN,
        _STRAY_GAP_FACTOR * np.diff(core).max(),
    )
    # Gap `i` lies between `known[i]` and `known[i + 1]`.
    long_gaps = np.flatnonzero(np.diff(known) > longest_usual_gap)
    early_gaps = long_gaps[long_gaps < edge]
    late_gaps = long_gaps[long_gaps >= len(known) - 1 - edge]
    first_usual = known[early_gaps[-1] + 1] if len(early_gaps) else known[0]
    last_usual = known[late_gaps[0]] if len(late_gaps) else known[-1]
    stray: Flags = (dates < first_usual) | (dates > last_usual)
    return stray
