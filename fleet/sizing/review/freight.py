"""What shipping in full cars would save in freight in the year ahead, by taking fewer loads."""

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
    """Return last year's saving, as `analyze` finds it, with each lane scaled to its loads ahead.

    `usual_rate` is for lanes with no freight rate. Return None if rates or volumes are lacking.
    """
    fleet = needs.fleet
    has_rates = usual_rate is not None or any(lane.freight is not None for lane in fleet.lanes)
    if not has_rates or not fleet.has_volumes:
        return None
    analysis = analyze(fleet, mode="cycle", freight=usual_rate)
    if not analysis.freight or analysis.freight_saved("cycle") is None:
        return None
    before = _daily_loads([need.range.as_it_ran for need in needs.pools])
    ahead = _daily_loads([need.range.raised for need in needs.pools])
    loads_saved = []
    for result in analysis.lanes:
        as_shipped = result.figures["old"]["actual"].shipments
        in_full_cars = result.figures["cycle"]["actual"].shipments
        lane = result.lane.name
        if before[lane]:
            loads_saved.append((as_shipped - in_full_cars) * ahead[lane] / before[lane])
        else:
            loads_saved.append(0)
    return FreightSaving(round(analysis.freight.yearly(loads_saved), 2), analysis.freight.currency)


def _daily_loads(models: list[PoolModel]) -> dict[str, float]:
    """Return each lane's loads on a mean day, as full as it ships them now."""
    loads: dict[str, float] = {}
    for model in models:
        if model.scenario.full_loads:
            model = replace(model, scenario=replace(model.scenario, full_loads=False))
        for lane, pace in zip(model.pool.lanes, model.lane_pace.loads.tolist(), strict=True):
            loads[lane.name] = loads.get(lane.name, 0) + pace
    return loads
