"""Finds the cars that quicker customers, quicker loading and fuller cars would free.

*Dwell* is the days that a customer or a plant holds a car. Each change cuts it to a target, or
fills the cars, and the fleet is sized again with that change on top of the earlier ones.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

import numpy as np

from fleet.model import Progress
from fleet.options.option import EVERY_PLACE
from fleet.sizing.cycles.cycles import Cycles
from fleet.sizing.needs.needs import Needs
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.work.cycle_days import Dwell, mean_known

MOST_CUSTOMERS = 3  # with a row of their own
Change = Literal["customer", "customers", "loading", "full-loads"]


@dataclass(frozen=True)
class Gain:
    """The cars that one change frees, on top of those before it."""

    step: Change
    place: str | None  # of a customer
    cars: int
    yearly_cost: float | None
    scenario: Scenario = field(repr=False)  # with this change, and those before it


class _Idea(NamedTuple):
    """A change that may free cars."""

    step: Change
    place: str | None = None  # the customer, if it is for one alone

    def applied(self, scenario: Scenario, target_days: float) -> Scenario:
        """Return the scenario with this change made."""
        if self.step == "loading":
            return replace(scenario, loading_days=target_days)
        if self.step == "full-loads":
            return replace(scenario, full_loads=True)
        limit = (self.place or EVERY_PLACE, target_days)
        return replace(scenario, unloading_days=(*scenario.unloading_days, limit))


def find_gains(needs: Needs, dwell: Cycles | None, progress: Progress) -> tuple[Gain, ...]:
    """Try each change on top of those that freed cars before it, and list those that free more."""
    target_days = dwell.target_dwell if dwell else 0
    gains, scenario, cars = [], needs.scenario, needs.cars
    for idea in _ideas(needs, dwell):
        changed = idea.applied(scenario, target_days)
        freed = cars - needs.cars_under(changed, progress)
        if freed > 0:
            gains.append(
                Gain(idea.step, idea.place, freed, needs.fleet.yearly_cost(freed), changed)
            )
            scenario, cars = changed, cars - freed
    return tuple(gains)


def _ideas(needs: Needs, dwell: Cycles | None) -> Iterator[_Idea]:
    """Yield the changes to try: the worst customers, the other customers, loading, full loads."""
    if dwell:
        slow_customers = _slow_customers(needs, dwell)
        for place in slow_customers[:MOST_CUSTOMERS]:
            yield _Idea("customer", place)
        if slow_customers:
            yield _Idea("customers")
        if _mean_loading_days(needs) > dwell.target_dwell:
            yield _Idea("loading")
    if needs.fleet.has_volumes and not needs.scenario.full_loads:
        yield _Idea("full-loads")


def _slow_customers(needs: Needs, dwell: Cycles) -> list[str]:
    """List the customers that hold cars past the target in this scenario, the worst first."""
    asked, target = Dwell.of(needs.scenario), dwell.target_dwell
    # A customer drops out if the scenario already limits it to the target, or closes its lanes.
    lane_to = {
        lane.destination: lane
        for lane in needs.fleet.lanes
        if asked.unloading(lane) > target and not needs.scenario.closes(lane)
    }
    excess_days = {}
    for customer in dwell.customers:
        if customer.place not in lane_to:
            continue
        days_asked = asked.at_customer(lane_to[customer.place])
        if days_asked is None:
            excess_days[customer.place] = customer.excess_days
        else:
            excess_days[customer.place] = customer.trips * (days_asked - target)
    slow = [place for place, days in excess_days.items() if days > 0]
    return sorted(slow, key=lambda place: -excess_days[place])


def _mean_loading_days(needs: Needs) -> float:
    """Return a load's mean days at the plant: the loading days if given, else the whole dwell."""
    fleet, given = needs.fleet, Dwell(loading_days=needs.scenario.loading_days)
    by_lane = np.array([given.loading(lane) for lane in fleet.lanes], float)
    loading_days = np.repeat(by_lane, [lane.shipments for lane in fleet.lanes])
    origin_dwell = fleet.shipments.legs[:, 0]
    return mean_known(np.where(np.isnan(loading_days), origin_dwell, loading_days))
