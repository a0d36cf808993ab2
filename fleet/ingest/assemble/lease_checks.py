"""Warns of rents, lease ends, products and car ids that look wrong. No figure is changed.

Cost Per Car is the user's table of cars and their leases. It is tested against itself, against what
tank cars usually cost, and against the shipments in Detail.

Dates in arrays are ordinals, and a blank is NaN. A warning's `alert` is a short form of it, which
is printed beside the program's answer. `LEASING` limits an alert to the answers that depend on the
leases, and `SIZING` to those that depend on future orders.
"""

from datetime import date, timedelta

import numpy as np

from fleet.arrays import Floats
from fleet.findings import LEASING, SIZING
from fleet.ingest.assemble.linking import LinkedTables
from fleet.ingest.currencies import is_like_dollars
from fleet.ingest.log import Log
from fleet.ingest.month_names import MONTH_AS_DAY, years_became_days
from fleet.ingest.names import nearest, product_key, product_keys
from fleet.ingest.values.records import Records
from fleet.phrases import count, quoted

# A tank car's rent for a month lies between these, in dollars or a currency worth about as much.
_LOWEST_USUAL_RENT = 100
_HIGHEST_USUAL_RENT = 8000
# By table: a rent is doubted if it is above the fleet's median times this, or below the median
# divided by this. The factor for offers is under 3, so it catches a quarter's rent.
_DOUBTFUL_RENT_FACTOR = {"Lease Offers": 2.5, "Cost Per Car": 8}
_LONGEST_LEASE_DAYS = 21 * 365  # an end further off is a stand-in for "never", or a typo
# Past lease ends are doubted from this share up. Fewer are only cars that run month to month.
_DOUBTFUL_SHARE_PAST = 0.8
_TYPING_DELAY = timedelta(90)  # the user is taken to type the table this soon after the last load


def check_costs(linked: LinkedTables, last_shipment: date | None, log: Log) -> None:
    """Run every check of this module on Cost Per Car."""
    costs = linked.costs
    if not len(costs):
        return
    _check_fleet_rents(costs, log)
    _check_lease_ends(costs, last_shipment, log)
    _check_products(linked, log)
    some_listed_car_shipped = np.isin(linked.detail_car, linked.cost_car).any()
    if not some_listed_car_shipped:
        message = (
            f"No car here, such as {costs['car'][0]}, is among those that shipped, such as "
            f"{linked.detail['car'][0]}. If they are the same cars, write their ids alike."
        )
        alert = "no car of Cost Per Car is among those that shipped"
        log.warn(costs.place("car", 0), "Near match", message, alert)


def _check_fleet_rents(costs: Records, log: Log) -> None:
    """Warn if the median rent is unlike a tank car's, or if some rent is far from the median."""
    has_rent = costs["monthly_cost"] > 0
    if not has_rent.any():
        return
    first_row = int(has_rent.argmax())
    median_rent = float(np.median(costs["monthly_cost"][has_rent]))
    is_usual = _LOWEST_USUAL_RENT <= median_rent <= _HIGHEST_USUAL_RENT
    if not is_usual and is_like_dollars(costs["currency"][first_row]):
        too_high = median_rent > _HIGHEST_USUAL_RENT
        _warn_of_rent(costs, first_row, too_high, "a tank car's usual rent", log)
    check_rents(costs, median_rent, log)


def check_rents(records: Records, usual_rent: float, log: Log) -> None:
    """Warn of the first rent in Cost Per Car or Lease Offers that is far from the usual one."""
    factor = _DOUBTFUL_RENT_FACTOR[records.tables[0].spec.name]
    ratio = records["monthly_cost"] / usual_rent
    too_high = ratio > factor
    too_low = (ratio > 0) & (ratio < 1 / factor)
    doubtful = too_high | too_low
    if doubtful.any():
        row = int(doubtful.argmax())
        _warn_of_rent(records, row, too_high[row], f"the fleet's usual {usual_rent:,.0f}", log)


def _warn_of_rent(records: Records, row: int, too_high: bool, benchmark: str, log: Log) -> None:
    """Warn that a row's rent is far above or below `benchmark`, and suggest why."""
    if too_high:
        side = "above"
        cause = (
            "by the year or the quarter, for several cars, in another currency, or a car's price"
        )
    else:
        side = "below"
        cause = "by the day, or in thousands"
    message = (
        f"{records['monthly_cost'][row]:,g} a month is far {side} {benchmark}. It may be {cause}. "
        'Give one car\'s rent, and any other period as in "Rent per day".'
    )
    spec = records.tables[0].spec  # the kind of table; `bears_on` names the answers that use it
    alert = f"a rent in {spec.name} may not be for one car and one month"
    log.warn(records.place("monthly_cost", row), "Doubtful rent", message, alert, spec.bears_on)


def _check_lease_ends(costs: Records, last_shipment: date | None, log: Log) -> None:
    """Warn once if the lease ends look misread, decades away, past, or before their starts."""
    ends = costs["lease_end"]
    known_ends = ends[~np.isnan(ends)]
    if not len(known_ends) or not last_shipment:
        return
    far_off = np.abs(ends - last_shipment.toordinal()) > _LONGEST_LEASE_DAYS
    past = ends < last_shipment.toordinal()
    before_start = ends < costs["lease_start"]
    if _years_read_as_days(known_ends, last_shipment):
        row = np.nanargmin(ends)
        year = date.fromordinal(int(ends[row])).year
        alert = "Excel may have taken the lease ends' years for days"
        message = f"Leases end in {year}, on days that could be years. {MONTH_AS_DAY}"
    elif far_off.any():
        row = far_off.argmax()
        alert = "a Lease End is decades away"
        message = "This is decades from the shipments. If it stands for no end, leave it blank."
    elif past.sum() >= _DOUBTFUL_SHARE_PAST * len(known_ends):
        row = past.argmax()
        alert = "the lease ends are past"
        message = (
            f"The leases of {count(int(past.sum()), 'car')} ended before the last shipment. The "
            "list may be out of date, these may be the starts, or Excel may have misread the "
            "years. Leave Lease End blank for a car that runs month to month."
        )
    elif before_start.any():
        row = before_start.argmax()
        alert = "a lease ends before it starts"
        message = "The lease ends before it starts. Check both dates, and their years."
    else:
        return
    log.warn(costs.place("lease_end", int(row)), "Doubtful lease end", message, alert, LEASING)


def _years_read_as_days(known_ends: Floats, last_shipment: date) -> bool:
    """Tell whether Excel seems to have taken ends such as `Jun-27` for days of the year of typing.

    Typed in 2025, `Jun-27` becomes 27 June 2025 and not June 2027. If some ends lie after the year
    of typing, those were read rightly, so only the ends before the last shipment are tested.
    """
    ends = [date.fromordinal(int(day)) for day in np.unique(known_ends)]
    latest_year_of_typing = (last_shipment + _TYPING_DELAY).year
    if ends[-1].year > latest_year_of_typing:
        ends = [end for end in ends if end < last_shipment]
    return years_became_days(ends)


def _check_products(linked: LinkedTables, log: Log) -> None:
    """Warn of the first car whose Products match nothing shipped, but look like a misspelling.

    A car may carry only the products that its Products cell lists, so that car could take no load.
    """
    product_lists = linked.costs["products"].tolist()
    if not any(product_lists):
        return
    shipped_names = sorted(set(linked.detail["product"].tolist()) - {""})
    shipped_keys = set(map(product_key, shipped_names))
    for product_list in filter(None, dict.fromkeys(product_lists)):
        if not shipped_keys.isdisjoint(product_keys(product_list)):
            continue
        similar = nearest(product_list, shipped_names)
        if similar:
            message = (
                f"Nothing shipped is called {quoted(product_list)}, so this car may carry none of "
                f"it. If it is {quoted(similar)}, spell it as Detail does."
            )
            alert = "a car's product is spelt unlike Detail's"
            place = linked.costs.place("products", product_lists.index(product_list))
            log.warn(place, "Near match", message, alert, SIZING)
            return
