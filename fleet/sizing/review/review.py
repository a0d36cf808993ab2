"""`review`: how many cars are needed, what to do as each lease ends, and what more could be had.

Start reading at `review_in_stages`. It is the main way through the product: before it the files
are read into a `Fleet`, and after it `fleet.report` or `fleet.web` shows the `Review`.

A pool is a group of lanes (plant to customer) that share cars. The need is the cars with which each
pool ships on time. The calendar says which leases to renew, return or sign each month to meet it.
Dwell is the days that a car stands at a plant or a customer.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, ClassVar, Literal

import numpy as np

from fleet.arrays import Ints
from fleet.errors import InputError
from fleet.findings import Finding
from fleet.model import Fleet, Progress, no_progress
from fleet.options.keywords import takes_options
from fleet.options.option import Choice, Choices, choose
from fleet.options.sizing import REVIEW
from fleet.sizing.cycles.cycles import Cycles, find_cycles
from fleet.sizing.leases.leases import Leases, lease_calendar
from fleet.sizing.needs.evidence import Evidence
from fleet.sizing.needs.needs import find_needs
from fleet.sizing.needs.refusals import require_dates
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.work.baseline import KnownCounts
from fleet.sizing.review.bridge import Span, find_bridge
from fleet.sizing.review.car_sum import CarSum, find_car_sum
from fleet.sizing.review.freight import full_loads_saving
from fleet.sizing.review.gains import Gain, find_gains
from fleet.sizing.review.year_costs import YearCost, year_costs
from fleet.sizing.simulation.simulate import Simulation, describe_needs
from fleet.sizing.simulation.worst_month import WorstMonth, worst_month
from fleet.sizing.supply.rules import cost_fault

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Review:
    """The whole answer for one fleet. The parts with a default are filled in stage by stage."""

    kind: ClassVar[Literal["review"]] = "review"
    simulation: Simulation = field(repr=False)  # the need, for the user's options alone
    choices: Choices = field(repr=False)  # the value of each option
    leases: Leases | None = field(default=None, repr=False)  # the calendar; None with no costs
    cycles: Cycles | None = field(default=None, repr=False)  # the dwell; None if the data has none
    bridge: tuple[Span, ...] = ()  # from the cars now to the cars needed
    gains: tuple[Gain, ...] = ()  # the cars that better operations would free
    freight_saved: float | None = None  # in a year, by full loads
    freight_currency: str = ""
    car_sum: CarSum | None = None  # the count, split into its parts
    worst_month: WorstMonth | None = None  # with the calendar's cars, if there is one
    years: tuple[YearCost, ...] = ()  # empty without a calendar

    @property
    def fleet(self) -> Fleet:
        return self.simulation.fleet

    @property
    def scenario(self) -> Scenario:
        return self.simulation.scenario

    @property
    def grounds(self) -> Evidence:
        """Return what the count rests on, such as the doubts that the data leaves."""
        return self.simulation.grounds

    @property
    def findings(self) -> tuple[Finding, ...]:
        """Return the warnings and notes. The calendar's include those of the simulation."""
        return (self.leases or self.simulation).findings

    @property
    def cars_now(self) -> int:
        return self.simulation.cars_now

    @property
    def cars_needed(self) -> int:
        return self.simulation.cars_needed

    @property
    def cut_short(self) -> bool:
        """Return whether the time limit stopped the search for the calendar."""
        return self.leases is not None and self.leases.cut_short

    def to_frame(self) -> pd.DataFrame:
        """Return a table with a row for each decision of the calendar; empty if there is none."""
        import pandas as pd

        if self.leases is None:
            return pd.DataFrame([])
        return pd.DataFrame(map(vars, self.leases.decisions))


@takes_options(REVIEW)
def review(fleet: Fleet, *, progress: Progress = no_progress, **options: Any) -> Review:
    """Work out what to do about the fleet, why, and what more could be had.

    It takes the options of `leases`, and `target_dwell` and `freight`. One that is left out or None
    comes from the workbook's Settings, else from its default.
    """
    *_, whole = review_in_stages(fleet, options, progress, known_counts={})
    return whole


def review_in_stages(
    fleet: Fleet, options: Mapping[str, Any], progress: Progress, known_counts: KnownCounts
) -> Iterator[Review]:
    """Yield the answer three times, each fuller than the last, so the page can show it early.

    `known_counts` has the car counts from earlier questions about this fleet, and gains this one's.
    """
    # The options. Those that decide the need make up the scenario.
    choices = choose(REVIEW, options, fleet.source.settings)
    require_dates(fleet, "use fleet analyze, which needs none")
    scenario = Scenario.chosen(choices)

    # The need: the cars with which each pool ships on time.
    needs = find_needs(fleet, scenario, progress, choices["start"].value, known_counts)
    evidence = needs.evidence(progress, levers=False)  # levers would size the fleet several times
    simulation = describe_needs(needs, choices, evidence, progress)
    answer = Review(
        simulation, choices, car_sum=find_car_sum(needs), worst_month=simulation.worst_month
    )
    yield answer

    # The calendar: the cheapest way to have those cars, if the leases' costs are known.
    freight = full_loads_saving(needs, choices["freight"].value)
    can_price_every_car = not cost_fault(fleet)
    if can_price_every_car:
        calendar = lease_calendar(needs, choices, progress)
        answer = replace(
            answer,
            leases=calendar,
            years=year_costs(needs, calendar, freight),
            worst_month=worst_month(needs, _first_years_cars(calendar)),
        )
    yield answer

    # The gains: why the need differs from today's fleet, and what would lower it.
    cycles = cycles_of_all_customers(fleet, choices)
    bridge = find_bridge(needs, progress)
    gains = find_gains(needs, cycles, progress)

    # The whole answer. Full loads are a saving still to be had only if they were not asked for.
    answer = replace(answer, cycles=cycles, bridge=bridge, gains=gains)
    if freight and not scenario.full_loads:
        answer = replace(answer, freight_saved=freight.amount, freight_currency=freight.currency)
    yield answer


def _first_years_cars(calendar: Leases) -> Ints:
    """Return the cars that a calendar provides in its first year, by pool and month."""
    return np.array([[pool.cars for pool in month.pools] for month in calendar.year_one]).T


def cycles_of_all_customers(fleet: Fleet, choices: Choices) -> Cycles | None:
    """Measure how long each customer and plant holds cars, or return None if the data cannot."""
    every_customer = Choice(None, "default")  # even if Settings names one
    try:
        return find_cycles(fleet, {**choices, "customer": every_customer})
    except InputError:
        return None
