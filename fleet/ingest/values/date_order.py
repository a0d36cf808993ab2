"""Decides in which order a column's dates give their day, month and year.

`03/04/05` is three different days as dmy, mdy and ymd. One cell cannot settle which is meant, but
a whole column mostly can. Where it cannot, the user is asked for `--date-order`.

`days_by_order` maps each order to the column's dates as read in it: ordinals, or NaN for none.
"""

from collections.abc import Callable
from datetime import date
from typing import NamedTuple

import numpy as np

from fleet.arrays import Floats
from fleet.ingest.layout.cells import Cells
from fleet.ingest.log import Log, Place
from fleet.phrases import listing, quoted

_USUAL_ORDERS = ("dmy", "mdy")  # the rare ones are ymd, and julian: a year and a day's number
# An order stays in the running if it reads this share of what the best one does, so that a rare
# order cannot win by a mistyped date or two.
_NEARLY_AS_MANY = 0.9
# An order is not the one meant if it spreads the dates over more than a year, and over this many
# times the days that another does.
_SCATTER = 4
_YEAR = 365  # days


class OrderChoice(NamedTuple):
    """The order in which to read a column."""

    order: str
    rivals: list[str]  # if several orders do equally well and disagree, all of those


def choose_order(
    days_by_order: dict[str, Floats], given: str | None, close_together: bool
) -> OrderChoice:
    """Return the order that reads the most dates, and does not scatter them over the years.

    `given` is the user's order. It has no say in a column whose form it does not describe: `ymd`
    may be meant for another column, and does not spoil one of dates like `13/04/2025`.
    `close_together` is true of dates that fall within a year or two, such as ship dates, and false
    of lease ends.
    """
    dates_read = {order: int((~np.isnan(days)).sum()) for order, days in days_by_order.items()}
    read_by_all = int((~np.isnan(sum(days_by_order.values()))).sum())  # one NaN makes a sum NaN
    most_read = max(dates_read.values())
    order_matters = most_read > read_by_all  # it does not for dates such as 2025-04-13
    if given and (dates_read[given] > read_by_all or not order_matters):
        return OrderChoice(given, [])
    if most_read == 0:
        return OrderChoice("mdy", [])

    # Keep the orders that read nearly as many dates as the best. A rare one must also read some
    # date that not every order does, or nothing speaks for it.
    running = [order for order, read in dates_read.items() if read >= _NEARLY_AS_MANY * most_read]
    usual = _reading_most([order for order in running if order in _USUAL_ORDERS], dates_read)
    rare = [
        order for order in running if order not in _USUAL_ORDERS and dates_read[order] > read_by_all
    ]

    # A wrong order takes days for years: 25/03/01 to 25/03/28 span a month as ymd, 27 years as dmy.
    if usual and rare:
        usual_span = _shortest_span(usual, days_by_order)
        rare_span = _shortest_span(rare, days_by_order)
        if _is_scattered(usual_span, rare_span):
            usual = []
        elif _is_scattered(rare_span, usual_span) or rare_span == 0 or not close_together:
            rare = []  # the spans speak against the rare orders, or can show nothing
    # A rare order that is left must read as many dates as any other that is left.
    rare = [order for order in _reading_most(usual + rare, dates_read) if order in rare]

    finalists = usual + rare
    disagree = (np.ptp([days_by_order[order] for order in finalists], axis=0) > 0).any()
    best = finalists[0] if rare else usual[-1]  # between dmy and mdy alone, mdy is the default
    return OrderChoice(best, finalists if disagree else [])


def _reading_most(orders: list[str], dates_read: dict[str, int]) -> list[str]:
    """Return those of the orders that tie for reading the most dates."""
    most = max((dates_read[order] for order in orders), default=0)
    return [order for order in orders if dates_read[order] == most]


def _shortest_span(orders: list[str], days_by_order: dict[str, Floats]) -> float:
    """Return the fewest days from the first date to the last that any of the orders gives."""
    spans = (np.nanmax(days_by_order[order]) - np.nanmin(days_by_order[order]) for order in orders)
    return float(min(spans))


def _is_scattered(span: float, other_span: float) -> bool:
    return span > max(_YEAR, _SCATTER * other_span)


def ask_for_order(
    cells: Cells, days_by_rival: dict[str, Floats], place_of_row: Callable[[int], Place], log: Log
) -> None:
    """Log an error at the first row on which the rival orders disagree, with each one's option."""
    row = int((np.ptp(list(days_by_rival.values()), axis=0) > 0).argmax())
    order_of_date: dict[date, str] = {}
    for order, days in days_by_rival.items():
        order_of_date.setdefault(date.fromordinal(int(days[row])), order)
    choices = sorted(
        f"--date-order {order} for {day.day} {day:%B %Y}" for day, order in order_of_date.items()
    )
    message = (
        f"{quoted(cells[row])} can be read in more than one way. Add {listing(choices, last='or')}."
    )
    log.refuse(place_of_row(row), "Date order", message)
