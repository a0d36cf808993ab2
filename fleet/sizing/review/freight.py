"""Works out the freight that full cars would save in the year ahead, by taking fewer loads.

Freight is what the railroad charges for each carload on a lane, from a plant to a customer.
`analyze` finds the loads that full cars would have saved in the history. Those are scaled to the
year ahead, with the models of the pools: the groups of lanes that share cars.
"""

from dataclasses import replace
from typing import NamedTuple

from fleet.sizing.analysis.analyze import analyze
from fleet.sizing.needs.needs import Needs
from fleet.sizing.needs.pool_model import PoolModel


class FreightSaving(NamedTuple):
    """A year's saving, in the currency of the freight rates."""

    amount: float
    currency: str


def full_loads_saving(needs: Needs, usual_rate: float | None) -> FreightSaving | None:
    """Return the year's saving. A lane that is to ship twice as much saves twice as many loads.

    `usual_rate` is for lanes with no freight rate. Returns None if rates or volumes are lacking, if
    the rates are in several currencies, or if some lane's cars cannot carry its volume.
    """
    fleet = needs.fleet
    has_rates = usual_rate is not None or any(lane.freight is not None for lane in fleet.lanes)
    if not has_rates or not fleet.has_volumes:
        return None
    # The "cycle" mode fills each lane's own cars, and lets each make as many trips as it can.
    analysis = analyze(fleet, mode="cycle", freight=usual_rate)
    if not analysis.freight or analysis.freight_saved("cycle") is None:
        return None
    # `as_it_ran` models the last 12 months, and `raised` the year ahead. Where the data leaves the
    # work in doubt, both take it at its high end.
    before = _daily_loads([need.range.as_it_ran for need in needs.pools])
    ahead = _daily_loads([need.range.raised for need in needs.pools])
    loads_saved = []
    for result in analysis.lanes:
        # "old" is what was really shipped, and "actual" keeps the trips as long as they were.
        as_shipped = result.figures["old"]["actual"].shipments
        in_full_cars = result.figures["cycle"]["actual"].shipments
        lane = result.lane.name
        if before[lane]:
            loads_saved.append((as_shipped - in_full_cars) * ahead[lane] / before[lane])
        else:
            loads_saved.append(0)
    return FreightSaving(round(analysis.freight.yearly(loads_saved), 2), analysis.freight.currency)


def _daily_loads(models: list[PoolModel]) -> dict[str, float]:
    """Return each lane's loads on a mean day by its name, with cars filled as they are today.

    `--full-loads` is turned off, or the loads that it saves would be taken off twice.
    """
    loads: dict[str, float] = {}
    for model in models:
        if model.scenario.full_loads:
            model = replace(model, scenario=replace(model.scenario, full_loads=False))
        for lane, pace in zip(model.pool.lanes, model.lane_pace.loads.tolist(), strict=True):
            loads[lane.name] = loads.get(lane.name, 0) + pace
    return loads
