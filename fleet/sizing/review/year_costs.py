"""Adds up the cost of each year of a calendar: its leases and missed loads, less freight saved.

The calendar is the plan of which cars to have on lease in each month, for each pool (a group of
lanes that share cars). A missed load is one that gets no car in time. It has a price only if the
user gave `--shortage-cost`.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fleet.sizing.leases.leases import Leases
from fleet.sizing.leases.recheck import LeaseMonth
from fleet.sizing.needs.needs import Needs
from fleet.sizing.needs.work.pools import in_service
from fleet.sizing.review.freight import FreightSaving


@dataclass(frozen=True)
class YearCost:
    """What 12 months of the calendar cost."""

    start: str  # the first month, as 2027-01
    cars: float  # on hand in a mean month
    leases: float  # with returns, deliveries, moves and storage
    missed_loads: float | None  # None unless they have a price
    missed_cost: float
    freight_saved: float  # by `--full-loads`

    @property
    def total(self) -> float:
        return self.leases + self.missed_cost - self.freight_saved


def year_costs(
    needs: Needs, calendar: Leases, freight: FreightSaving | None
) -> tuple[YearCost, ...]:
    """Cost each whole year that the calendar shows, and the first in any case.

    `freight` is what full loads save. It counts only if the user asked for `--full-loads`, and
    the saving is in the currency of the leases.
    """
    freight_saved = 0.0
    if freight and needs.scenario.full_loads and freight.currency == needs.fleet.currency:
        freight_saved = freight.amount

    price, months = needs.scenario.shortage_cost, calendar.months
    years = [calendar.year_one]  # always 12 months, even if the calendar shows fewer
    years += [months[first : first + 12] for first in range(12, len(months) - 11, 12)]
    costs = []
    for number, year in enumerate(years):
        missed = round(_missed_loads(needs, number, year)) if price else None
        cost = YearCost(
            start=year[0].month,
            cars=sum(month.cars for month in year) / 12,
            leases=round(sum(month.cost for month in year), 6),
            missed_loads=missed,
            missed_cost=(missed or 0) * (price or 0),
            freight_saved=freight_saved,
        )
        costs.append(cost)
    return tuple(costs)


def _missed_loads(needs: Needs, year: int, months: Sequence[LeaseMonth]) -> float:
    """Simulate a year with the calendar's cars, and count the loads that get none in time.

    `year` counts from 0. The cars that are set aside for repairs (the reserve) carry nothing.
    """
    missed = 0.0
    for number, need in enumerate(needs.pools):
        cars = [in_service(month.pools[number].cars, needs.scenario.reserve) for month in months]
        need_that_year = need.in_year(min(year, need.years - 1))  # later years repeat the last
        # `lowered` takes whatever the data cannot tell at its low end, as is done to lease cars.
        served = need_that_year.range.lowered.months_with(np.array(cars))
        missed += float((served.orders - served.on_time).sum())
    return missed
