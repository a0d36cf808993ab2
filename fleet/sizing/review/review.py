"""`review`: the need, the calendar and what more could be had, from one set of draws."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, ClassVar, Literal

import numpy as np

from fleet.errors import InputError
from fleet.findings import Finding
from fleet.model import Fleet, Progress, no_progress
from fleet.options.option import Choice, Choices, choose
from fleet.options.sizing import REVIEW
from fleet.sizing.cycles.cycles import Cycles, find_cycles
from fleet.sizing.leases.leases import Leases, lease_calendar
from fleet.sizing.needs.evidence import Evidence
from fleet.sizing.needs.needs import find_needs
from fleet.sizing.needs.refusals import require_dates
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.review.bridge import Span, find_bridge
from fleet.sizing.review.car_sum import CarSum, find_car_sum
from fleet.sizing.review.freight import full_loads_saving
from fleet.sizing.review.gains import Gain, find_gains
from fleet.sizing.review.year_costs import YearCost, year_costs
from fleet.sizing.simulation.simulate import Simulation, describe
from fleet.sizing.simulation.worst_month import WorstMonth, worst_month
from fleet.sizing.supply.rules import cost_fault

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Review:
    kind: ClassVar[Literal["review"]] = "review"
    simulation: Simulation = field(repr=False)  # with no alternatives
    choices: Choices = field(repr=False)
    leases: Leases | None = field(default=None, repr=False)  # None where cars have no cost
    cycles: Cycles | None = field(default=None, repr=False)  # None where trips have no legs
    bridge: tuple[Span, ...] = ()
    gains: tuple[Gain, ...] = ()
    freight_saved: float | None = None  # in a year, by full loads
    freight_currency: str = ""
    car_sum: CarSum | None = None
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
        return self.simulation.grounds

    @property
    def findings(self) -> tuple[Finding, ...]:
        return (self.leases or self.simulation).findings

    @property
    def cars_now(self) -> int:
        return self.simulation.cars_now

    @property
    def cars_needed(self) -> int:
        return self.simulation.cars_needed

    @property
    def cut_short(self) -> bool:
        """True if the time limit stopped the search for the calendar."""
        return self.leases is not None and self.leases.cut_short

    def to_frame(self) -> pd.DataFrame:
        """A row for each decision."""
        import pandas as pd

        return pd.DataFrame(map(vars, self.leases.decisions if self.leases else ()))


def review(fleet: Fleet, *, progress: Progress = no_progress, **options: Any) -> Review:
    """What to do about the fleet, why, and what more could be had.

    It takes the options of `leases`, and `target_dwell` and `freight`. One that is left out or None
    comes from the workbook's Settings, else from its default.
    """
    *_, whole = review_in_stages(fleet, options, progress)
    return whole


def review_choices(fleet: Fleet, options: Mapping[str, Any]) -> Choices:
    given = dict.fromkeys(option.name for option in REVIEW)
    if unknown := options.keys() - given.keys():
        raise TypeError(f"review() got an unexpected keyword argument {min(unknown)!r}")
    return choose(REVIEW, given | dict(options), fleet.source.settings)


def review_in_stages(
    fleet: Fleet, options: Mapping[str, Any], progress: Progress
) -> Iterator[Review]:
    """First the need, then with the calendar, and then whole."""
    choices = review_choices(fleet, options)
    require_dates(fleet, "use fleet analyze, which needs none")
    needs = find_needs(fleet, Scenario.chosen(choices), progress, choices["start"].value)
    grounds = needs.grounds(progress, levers=False)
    sized = describe(needs, choices, grounds, progress)
    result = Review(sized, choices, car_sum=find_car_sum(needs), worst_month=sized.worst_month)
    yield result

    freight = full_loads_saving(needs, choices["freight"].value)
    if not cost_fault(fleet):
        calendar = lease_calendar(needs, choices, progress)
        cars = np.array([[pool.cars for pool in month.pools] for month in calendar.year_one]).T
        saved = 0.0
        if freight and needs.scenario.full_loads and freight.currency == fleet.currency:
            saved = freight.amount
        years = year_costs(needs, calendar, saved)
        result = replace(result, leases=calendar, years=years, worst_month=worst_month(needs, cars))
    yield result

    dwell = customers_dwell(fleet, choices)
    bridge, gains = find_bridge(needs, progress), find_gains(needs, dwell, progress)
    result = replace(result, cycles=dwell, bridge=bridge, gains=gains)
    if freight and not needs.scenario.full_loads:
        result = replace(result, freight_saved=freight.amount, freight_currency=freight.currency)
    yield result


def customers_dwell(fleet: Fleet, choices: Choices) -> Cycles | None:
    """For all of them, whoever Settings names. None if no trip has a leg."""
    try:
        return find_cycles(fleet, {**choices, "customer": Choice(None, "default")})
    except InputError:
        return None
