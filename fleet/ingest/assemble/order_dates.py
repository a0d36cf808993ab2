"""Tests whether Order Date is the day on which a car was wanted.

In an ERP it is more often the day that the order was typed in, and a Due Date the invoice's.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fleet.arrays import Flags
from fleet.findings import SIZING
from fleet.ingest.assemble.cycle_times import GAPS, LaneCycle
from fleet.ingest.assemble.linking import LONGEST_WAIT, Linked
from fleet.ingest.log import Log
from fleet.model import DWELL_DAYS
from fleet.phrases import count, quoted

_SLACK = 3  # days by which a load may ship early or late, and still be on its day
_TURN = DWELL_DAYS["recommended"]  # days; a car that stands longer at the plant is idle
_TOPIC = "Order dates"


def check_order_dates(linked: Linked, cycles: Sequence[LaneCycle], log: Log) -> Linked:
    """Blank the order dates if the history belies them."""
    detail = linked.detail
    waits = detail["date"] - detail["order_date"]
    known = ~np.isnan(waits)
    if not known.any():
        return linked
    table, _ = detail.source(int(known.argmax()))
    match, place = table.header["order_date"], table.place("order_date")
    header, late = quoted(match.header), waits > _SLACK
    mostly_late = 2 * late.sum() > known.sum()
    lateness = ""
    if mostly_late:
        lateness = (
            f"{header} says that {late.sum():,} of {count(int(known.sum()), 'load')} were late, "
            f"typically by {count(round(float(np.median(waits[late]))), 'day')}"
        )
    is_a_guess = match.rank >= 0  # or else --column has named it
    use_it = f'--column "order-date={match.header}"'
    if is_a_guess and 2 * (waits < -_SLACK).sum() > known.sum():
        message = f"{header} is mostly after the Ship Date, so it was not used. {use_it} uses it."
        log.note(place, _TOPIC, message)
        return _without_order_dates(linked)
    if is_a_guess and mostly_late and _cars_stood_idle(linked, cycles, late):
        alert = f"{lateness}, yet cars stood idle, so it was not used ({use_it} uses it)"
        message = f'{alert}. To confirm it: --column "order-date=".'
        log.warn(place, _TOPIC, message, alert, SIZING)
        return _without_order_dates(linked)
    if is_a_guess and mostly_late:
        alert = f'{lateness} (if it is when orders were typed in, add --column "order-date=")'
        message = f"{alert}. To confirm it: {use_it}."
        log.warn(place, _TOPIC, message, alert, SIZING)
    if (stray := known & np.isnan(linked.ordered)).any():
        message = (
            f"The Order Date is over {LONGEST_WAIT} days from the Ship Date on "
            f"{count(int(stray.sum()), 'row')}, from this one on. The Ship Date was used."
        )
        log.warn(detail.place("order_date", int(stray.argmax())), "Stray order date", message)
    return linked


def _without_order_dates(linked: Linked) -> Linked:
    blank = np.full(len(linked.detail), np.nan)
    return replace(linked, detail=linked.detail.changed(order_date=blank))


def _cars_stood_idle(linked: Linked, cycles: Sequence[LaneCycle], late: Flags) -> bool:
    """Tell whether most late loads left in a car that had been back for longer than a turn.

    While orders wait for cars, each car is loaded as soon as it is back.
    """
    # A cycle that is only the gap between loads has any idle days in it.
    cycle_days = np.array([np.nan if source == GAPS else days["actual"] for days, source in cycles])
    away = linked.legs[:, 1:].sum(axis=1)
    for fallback in (linked.cycles, cycle_days[linked.detail_lane]):
        away = np.where(np.isnan(away), fallback, away)
    previous, _ = linked.neighbouring_loads
    shipped = linked.detail["date"]
    stood = np.where(previous >= 0, shipped - (shipped + away)[previous], np.nan)[late]
    return bool((stood > _TURN).sum() > (stood <= _TURN).sum())
