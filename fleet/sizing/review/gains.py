"""What quicker customers, quicker loading and fuller cars would free."""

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
    step: Change
    place: str | None = None

    def applied(self, scenario: Scenario, days: float) -> Scenario:
        if self.step == "loading":
            return replace(scenario, loading_days=days)
        if self.step == "full-loads":
            return replace(scenario, full_loads=True)
        cut = (self.place or EVERY_PLACE, days)
        return replace(scenario, unloading_days=(*scenario.unloading_days, cut))


def find_gains(needs: Needs, dwell: Cycles | None, progress: Progress) -> tuple[Gain, ...]:
    """A change that frees no car is left out, and so is not built on."""
    gains, scenario, cars = [], needs.scenario, needs.cars
    for idea in _ideas(needs, dwell):
        changed = idea.applied(scenario, dwell.target_dwell if dwell else 0)
        if (freed := cars - needs.cars_under(changed, progress)) > 0:
            gains.append(Gain(*idea, freed, needs.fleet.yearly_cost(freed), changed))
            scenario, cars = changed, cars - freed
    return tuple(gains)


def _ideas(needs: Needs, dwell: Cycles | None) -> Iterator[_Idea]:
    fleet, scenario = needs.fleet, needs.scenario
    if dwell:
        target = dwell.target_dwell
        slow = _slow_customers(needs, dwell)
        yield from (_Idea("customer", place) for place in slow[:MOST_CUSTOMERS])
        if slow:
            yield _Idea("customers")
        if _mean_loading(needs) > target:
            yield _Idea("loading")
    if fleet.has_volumes and not scenario.full_loads:
        yield _Idea("full-loads")


def _slow_customers(needs: Needs, dwell: Cycles) -> list[str]:
    """List the customers that hold cars past the target in this scenario, the worst first."""
    asked, target = Dwell.of(needs.scenario), dwell.target_dwell
    lanes = {
        lane.destination: lane
        for lane in needs.fleet.lanes
        if asked.unloading(lane) > target and not needs.scenario.closes(lane)
    }
    excess_days = {}
    for customer in dwell.customers:
        if customer.place in lanes:
            days = asked.at_customer(lanes[customer.place])
            if days is None:
                excess_days[customer.place] = customer.excess_days
            else:
                excess_days[customer.place] = customer.trips * (days - target)
    slow = [place for place, days in excess_days.items() if days > 0]
    return sorted(slow, key=lambda place: -excess_days[place])


def _mean_loading(needs: Needs) -> float:
    """The days given for it, or else the whole dwell at the plant."""
    fleet, given = needs.fleet, Dwell(loading_days=needs.scenario.loading_days)
    by_lane = np.array([given.loading(lane) for lane in fleet.lanes], float)
    days = np.repeat(by_lane, [lane.shipments for lane in fleet.lanes])
    return mean_known(np.where(np.isnan(days), fleet.shipments.legs[:, 0], days))
