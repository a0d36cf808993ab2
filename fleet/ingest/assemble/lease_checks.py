"""Tests Cost Per Car against itself and against the shipments."""

from datetime import date, timedelta

import numpy as np

from fleet.findings import LEASING, SIZING
from fleet.ingest.assemble.linking import Linked
from fleet.ingest.currencies import is_like_dollars
from fleet.ingest.log import Log
from fleet.ingest.month_names import MONTH_AS_DAY, years_became_days
from fleet.ingest.names import nearest, product_key, product_keys
from fleet.ingest.values.records import Records
from fleet.phrases import count, quoted

_USUAL_RENTS = (100, 8000)  # a month, in dollars or a currency worth about as much
_FAR = {"Lease Offers": 2.5, "Cost Per Car": 8}  # times the fleet's usual rent, or that share of it
_LONGEST_LEASE = 21 * 365  # days
_NEARLY_ALL = 0.8
_LATELY = timedelta(90)  # a list is typed within so long of the last shipment


def check_costs(linked: Linked, last: date | None, log: Log) -> None:
    costs = linked.costs
    if not len(costs):
        return
    if (paid := costs["monthly_cost"] > 0).any():
        usual, (low, high) = float(np.median(costs["monthly_cost"][paid])), _USUAL_RENTS
        if not low <= usual <= high and is_like_dollars(costs["currency"][paid][0]):
            _doubt_rent(costs, int(paid.argmax()), usual > high, "a tank car's usual rent", log)
        check_rents(costs, usual, log)
    _check_lease_ends(costs, last, log)
    _check_products(linked, log)
    if not np.isin(linked.detail_car, linked.cost_car).any():
        message = (
            f"No car here, such as {costs['car'][0]}, is among those that shipped, such as "
            f"{linked.detail['car'][0]}. If they are the same cars, write their ids alike."
        )
        alert = "no car of Cost Per Car is among those that shipped"
        log.warn(costs.place("car", 0), "Near match", message, alert)


def check_rents(rows: Records, usual: float, log: Log) -> None:
    ratio, far = rows["monthly_cost"] / usual, _FAR[rows.tables[0].spec.name]
    if (odd := (ratio > far) | (ratio > 0) & (ratio < 1 / far)).any():
        at = int(odd.argmax())
        _doubt_rent(rows, at, ratio[at] > 1, f"the fleet's usual {usual:,.0f}", log)


def _doubt_rent(rows: Records, at: int, high: bool, beside: str, log: Log) -> None:
    cause = "by the day, or in thousands"
    if high:
        cause = (
            "by the year or the quarter, for several cars, in another currency, or a car's price"
        )
    message = (
        f"{rows['monthly_cost'][at]:,g} a month is far {'above' if high else 'below'} {beside}. It "
        f'may be {cause}. Give one car\'s rent, and any other period as in "Rent per day".'
    )
    spec = rows.tables[0].spec
    alert = f"a rent in {spec.name} may not be for one car and one month"
    log.warn(rows.place("monthly_cost", at), "Doubtful rent", message, alert, spec.bears_on)


def _check_lease_ends(costs: Records, last: date | None, log: Log) -> None:
    ends = costs["lease_end"]
    dated = np.flatnonzero(~np.isnan(ends))
    if not len(dated) or not last:
        return
    days = [date.fromordinal(int(day)) for day in np.unique(ends[dated])]
    at, backward = int(dated[0]), ends < costs["lease_start"]
    past, stray = ends < last.toordinal(), np.abs(ends - last.toordinal()) > _LONGEST_LEASE
    suspect = days if days[-1].year <= (last + _LATELY).year else [x for x in days if x < last]
    if years_became_days(suspect):
        at, alert = int(np.nanargmin(ends)), "Excel may have taken the lease ends' years for days"
        message = f"Leases end in {days[0].year}, on days that could be years. {MONTH_AS_DAY}"
    elif stray.any():
        at, alert = int(stray.argmax()), "a Lease End is decades away"
        message = "This is decades from the shipments. If it stands for no end, leave it blank."
    elif past.sum() >= _NEARLY_ALL * len(dated):
        at, alert = int(past.argmax()), "the lease ends are past"
        message = (
            f"The leases of {count(int(past.sum()), 'car')} ended before the last shipment. The "
            "list may be out of date, these may be the starts, or Excel may have misread the "
            "years. Leave Lease End blank for a car that runs month to month."
        )
    elif backward.any():
        at, alert = int(backward.argmax()), "a lease ends before it starts"
        message = "The lease ends before it starts. Check both dates, and their years."
    else:
        return
    log.warn(costs.place("lease_end", at), "Doubtful lease end", message, alert, LEASING)


def _check_products(linked: Linked, log: Log) -> None:
    """A list that names nothing that is shipped keeps its car from every load."""
    lists = linked.costs["products"].tolist()
    shipped = set(linked.detail["product"].tolist()) - {""} if any(lists) else set()
    keys = set(map(product_key, shipped))
    for names in filter(None, dict.fromkeys(lists)):
        if keys.isdisjoint(product_keys(names)) and (near := nearest(names, sorted(shipped))):
            message = (
                f"Nothing shipped is called {quoted(names)}, so this car may carry none of it. If "
                f"it is {quoted(near)}, spell it as Detail does."
            )
            place = linked.costs.place("products", lists.index(names))
            log.warn(
                place, "Near match", message, "a car's product is spelt unlike Detail's", SIZING
            )
            return
