"""The whole cost of each year of a calendar: its leases, its missed loads and its freight."""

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

    `freight` is what full loads save. It counts if they were asked for, in the leases' currency.
    """
    freight_saved = 0.0
    if freight and needs.scenario.full_loads and freight.currency == needs.fleet.currency:
        freight_saved = freight.amount

    price, months = needs.scenario.shortage_cost, calendar.months
    years = [calendar.year_one]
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
    """Simulate a year with the calendar's cars, and count the loads that get none in time."""
    missed = 0.0
    for number, need in enumerate(needs.pools):
        cars = [in_service(month.pools[number].cars, needs.scenario.reserve) for month in months]
        counts = need.in_year(min(year, need.years - 1)).range
        # What the data cannot tell is taken at its low end, as it is when cars are leased.
        served = counts.lowered.months_with(np.array(cars))
        missed += float((served.orders - served.on_time).sum())
    return missed
