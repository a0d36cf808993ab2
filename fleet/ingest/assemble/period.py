"""The days that the history covers."""

from datetime import date
from typing import NamedTuple

import numpy as np

from fleet.arrays import Flags, Floats
from fleet.ingest.log import Log
from fleet.ingest.values.records import Records
from fleet.phrases import count

_FEW_UNDATED = 0.2  # of the shipments


class Period(NamedTuple):
    days: int
    first: date | None
    last: date | None


def within_dates(detail: Records, since: date | None, until: date | None, log: Log) -> Records:
    """The shipments from `since` to `until`. One with no date stays."""
    if not len(detail) or not (since or until):
        return detail
    dates, header = detail["date"], detail.tables[0].place("ship_date")
    outside = (dates < (since or date.min).toordinal()) | (dates > (until or date.max).toordinal())
    flags = " ".join(f"--{flag} {day}" for flag, day in (("since", since), ("until", until)) if day)
    if np.isnan(dates).all():
        log.refuse(header, "No period", f"There are no ship dates for {flags} to go by.")
    elif (outside | np.isnan(dates)).all():
        first, last = (date.fromordinal(int(day)) for day in (np.nanmin(dates), np.nanmax(dates)))
        message = f"{flags} leaves no shipment: the ship dates run from {first} to {last}."
        log.refuse(header, "No period", message)
    else:
        log.note(header, "Period", f"{flags} leaves out {count(int(outside.sum()), 'shipment')}.")
        return detail.take(~outside)
    return detail


def settle_period(detail: Records, days: int | None, log: Log) -> Period:
    dates, header = detail["date"], detail.tables[0].place("ship_date")
    dated = ~np.isnan(dates)
    advice = "Add --days with the days that the shipments cover, such as --days 365."
    if not dated.any():
        if days is None:
            log.refuse((header[0], None), "No period", f"There are no ship dates. {advice}")
        return Period(int(days or 1), None, None)
    first, last = (date.fromordinal(int(day)) for day in (np.nanmin(dates), np.nanmax(dates)))
    span = (last - first).days
    if days is None and span == 0:
        log.refuse(header, "No period", f"Every shipment is dated {first}. {advice}")
    if days is not None and abs(days - span) > 1:
        # More days than the history has mean more turns, and so too few cars.
        message = f"The period is the {days:,} days of --days; the ship dates span {span:,}."
        if days > 1.1 * span > 0:
            log.warn(header, "Period", message, "the period is longer than the ship dates' span")
        else:
            log.note(header, "Period", message)
    for at in np.flatnonzero(~dated).tolist():
        message = "Ship Date is blank. The shipment is counted, but has no say in the period."
        log.warn(detail.place("ship_date", at), "No ship date", message)
    if (~dated).mean() > _FEW_UNDATED:
        message = (
            f"{count(int((~dated).sum()), 'shipment')} of {len(dates):,} have no Ship Date. If a "
            "blank repeats the date above it, add --fill-down. If not, fill them in."
        )
        log.warn(header, "Many with no date", message, "many shipments have no date")
    stray = _strays(dates)
    usual = int(np.nanmax(dates[~stray]) - np.nanmin(dates[~stray]))
    for at in np.flatnonzero(stray).tolist():
        message = f"{date.fromordinal(int(dates[at]))} is far from the other ship dates"
        if days is None:
            message += (
                f" and stretches the period from {usual:,} to {count(span, 'day')}, which makes "
                f"too few cars look enough. Correct it, or add --days {max(usual, 1)}"
            )
        log.warn(
            detail.place("ship_date", at),
            "Stray date",
            message + ".",
            alert="a stray date may stretch the period",
        )
    return Period(int(days or span or 1), first, last)


def _strays(dates: Floats) -> Flags:
    """The few dates at either end that a long gap parts from the rest."""
    known = np.sort(dates[~np.isnan(dates)])
    if len(known) < 5:
        return np.zeros(len(dates), bool)
    few = max(1, len(known) // 20)
    core = known[few:-few]
    wide = np.diff(known) > max(30, (core[-1] - core[0]) / 10, 3 * np.diff(core).max())
    before, after = np.flatnonzero(wide[:few]), np.flatnonzero(wide[-few:])
    low = known[before[-1] + 1] if len(before) else known[0]
    high = known[len(known) - few - 1 + after[0]] if len(after) else known[-1]
    stray: Flags = (dates < low) | (dates > high)
    return stray
