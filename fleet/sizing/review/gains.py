"""Finds the cars that quicker customers, quicker loading and fuller cars would free.

*Dwell* is the days that a customer or a plant holds a car. Each change cuts it to a target, or
fills the cars, and the fleet is sized again with that change on top of the earlier ones.

`needs` has the cars needed under a `Scenario`, which is the user's options. `cycles` has the dwell
that the history shows, and the target. It is None if the data has no dwell, and then only fuller
cars are tried. A scenario can cap a customer's dwell (`unloading_days`), or set its mean.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

import numpy as np

from fleet.model import ORIGIN_DWELL, Progress
from fleet.options.option import EVERY_PLACE
from fleet.sizing.cycles.cycles import Cycles
from fleet.sizing.cycles.trips import lane_by_shipment
from fleet.sizing.needs.needs import Needs
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.work.cycle_days import Dwell, mean_known

_MOST_CUSTOMERS = 3  # that are tried one by one, and so can get a row of their own
Change = Literal[
    "customer",  # one customer's dwell is capped at the target
    "customers",  # every customer's is
    "loading",  # the plants load in the target's days
    "full-loads",  # every car leaves full
]


@dataclass(frozen=True)
class Gain:
    """The cars that one change frees, on top of those before it."""

    step: Change
    place: str | None  # the customer, if the change is for one alone
    cars: int
    yearly_cost: float | None  # the rent of those cars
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


def find_gains(needs: Needs, cycles: Cycles | None, progress: Progress) -> tuple[Gain, ...]:
    """Try each change on top of those that freed cars before it, and list those that free more."""
    target_days = cycles.target_dwell if cycles else 0
    gains, scenario, cars = [], needs.scenario, needs.cars
    for idea in _ideas(needs, cycles):
        changed = idea.applied(scenario, target_days)
        freed = cars - needs.cars_under(changed, progress)
        if freed > 0:
            gains.append(
                Gain(idea.step, idea.place, freed, needs.fleet.yearly_cost(freed), changed)
            )
            scenario, cars = changed, cars - freed
    return tuple(gains)


def _ideas(needs: Needs, cycles: Cycles | None) -> Iterator[_Idea]:
    """Yield the changes to try: the worst customers, the other customers, loading, full loads."""
    if cycles:
        slow_customers = _slow_customers(needs, cycles)
        for place in slow_customers[:_MOST_CUSTOMERS]:
            yield _Idea("customer", place)
        if slow_customers:
            yield _Idea("customers")
        if _mean_loading_days(needs) > cycles.target_dwell:
            yield _Idea("loading")
    if needs.fleet.has_volumes and not needs.scenario.full_loads:
        yield _Idea("full-loads")


def _slow_customers(needs: Needs, cycles: Cycles) -> list[str]:
    """List the customers that hold cars past the target in this scenario, the worst first."""
    asked, target = Dwell.of(needs.scenario), cycles.target_dwell
    # A customer drops out if the scenario already caps it at the target, or closes its lanes. The
    # scenario's figures are looked up by lane, and any lane to the customer will do.
    lane_to = {
        lane.destination: lane
        for lane in needs.fleet.lanes
        if asked.unloading(lane) > target and not needs.scenario.closes(lane)
    }
    excess_days = {}
    for customer in cycles.customers:
        if customer.place not in lane_to:
            continue
        days_asked = asked.at_customer(lane_to[customer.place])
        if days_asked is None:  # the scenario sets no mean, so the history's excess holds
            excess_days[customer.place] = customer.excess_days
        else:
            excess_days[customer.place] = customer.trips * (days_asked - target)
    slow = [place for place, days in excess_days.items() if days > 0]
    return sorted(slow, key=lambda place: -excess_days[place])


def _mean_loading_days(needs: Needs) -> float:
    """Return a load's mean days at the plant: the loading days if given, else the whole dwell."""
    fleet, given = needs.fleet, Dwell(loading_days=needs.scenario.loading_days)
    by_lane = np.array([given.loading(lane) for lane in fleet.lanes], float)  # NaN if not given
    loading_days = by_lane[lane_by_shipment(fleet)]
    origin_dwell = fleet.shipments.legs[:, ORIGIN_DWELL]
    return mean_known(np.where(np.isnan(loading_days), origin_dwell, loading_days))
