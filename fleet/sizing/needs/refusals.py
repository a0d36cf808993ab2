"""Refuses a question about the need for cars that the user's tables cannot answer.

Each refusal is raised before any sizing is done, and says what to add or change. Detail, Events
and Cost Per Car are the user's tables of shipments, of railroad reports and of leases. A *dwell* is
the days that a customer holds a car.
"""

from collections.abc import Sequence

import numpy as np

from fleet.errors import InputError, OptionError, refusal
from fleet.findings import Finding
from fleet.model import Fleet
from fleet.options.option import EVERY_PLACE
from fleet.sizing.customers import find_customer, find_name
from fleet.sizing.needs.pool_model import usual_rent
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.tuning import MOST_MONTHLY_LOADS
from fleet.sizing.needs.work.cycle_days import customer_dwell
from fleet.sizing.needs.work.forecast import given_loads
from fleet.sizing.needs.work.pools import Pool


def require_dates(fleet: Fleet, otherwise: str) -> None:
    """Refuse a fleet with no ship dates. `otherwise` says what the user can do without them."""
    if fleet.first_date is None:
        raise refusal(
            "Detail has no ship dates, and the simulation draws on them. Add a Ship Date column "
            f'(or name it with --column "ship-date=HEADER"), or {otherwise}.',
            "No ship date",
        )


def check_question(fleet: Fleet, scenario: Scenario) -> None:
    """Refuse options that name an unknown customer or lane, or need figures that are missing."""
    lanes = list(fleet.lanes)
    if fleet.forecast:
        lanes += [row.lane for row in fleet.forecast.lanes]
    for place, _ in scenario.unloading_days:
        if place != EVERY_PLACE:
            # `find_customer` and `find_name` raise `OptionError` for a name that the data lacks.
            find_customer("unloading-days", place, (lane.destination for lane in lanes))
    for place, _ in scenario.customer_days:
        _require_dwell(fleet, place, [lane.destination for lane in lanes])
    for name in scenario.close_lane:
        find_name("close-lane", name, (lane.name for lane in lanes), "lane")
    if scenario.shortage_cost:
        require_dates(fleet, "leave out --shortage-cost")
        if not usual_rent(fleet) or len(fleet.currencies) > 1:
            raise refusal(
                "--shortage-cost is weighed against the rent, but no leased car has a Monthly Cost "
                "in one currency. Add that to Cost Per Car, or use --service.",
                "No monthly cost",
            )


def _require_dwell(fleet: Fleet, place: str, customers: list[str]) -> None:
    """Refuse to set the dwell of a customer, or of all, where no trip shows what it is now."""
    if place != EVERY_PLACE:
        customers = [find_customer("customer-days", place, customers)]
    if all(np.isnan(customer_dwell(fleet, customer)) for customer in customers):
        raise OptionError(
            f"--customer-days replaces a dwell, but no trip to {place or 'a customer'} has one. "
            "Add Destination Dwell, trip dates or Events."
        )


def forecast_loads(fleet: Fleet, pools: Sequence[Pool]) -> float:
    """Return the forecast's loads in a mean year, over all the lanes that it has a row for.

    Raise `InputError` if it gives one pool of lanes more loads in a month than any plant ships.
    """
    yearly = 0.0
    for pool in pools:
        flows = [flow for flow in pool.flows if flow.forecast]
        if not flows:
            continue
        loads = np.sum([given_loads(fleet, flow, full_loads=False) for flow in flows], axis=0)
        if loads.max() > MOST_MONTHLY_LOADS:
            message = (
                f"The forecast gives {pool.name} {loads.max():,.0f} loads in one month, and the "
                f"limit is {MOST_MONTHLY_LOADS:,}. Check its unit: a volume may have been read as "
                "loads, or a year's total as a month's."
            )
            first_row = flows[0].forecast[0].row
            raise InputError([Finding("error", *first_row.place, message, "Limit")])
        yearly += 12 * float(loads.mean())
    return yearly
