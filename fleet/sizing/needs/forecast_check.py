"""Sets the forecast against the last 12 months."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from fleet.arrays import Floats
from fleet.findings import Finding
from fleet.model import Forecast
from fleet.phrases import count, listing, over_or_under
from fleet.sizing.needs.pool_need import Need
from fleet.sizing.needs.tuning import FAR_OFF
from fleet.sizing.needs.work.workload import Workload

# Figures in the first, taken for the second, are so many times too large.
_UNITS = {
    2.20462: ("pounds", "kilograms"),
    3.78541: ("litres", "gallons"),
    4.54609: ("litres", "imperial gallons"),
    12: ("a year's volume", "a month's"),
    42: ("gallons", "barrels"),
    158.987: ("litres", "barrels"),
    1000: ("units", "thousands"),
}
_NEAR, _NEAREST = 0.1, 0.2  # of a ratio's logarithm: as a share of it, and at most


def _volumes(need: Need) -> Floats:
    """By lane, a day's litres in the year ahead, and in the last 12 months."""
    base = need.range.base
    ahead = Workload(base.baseline, base.pool, base.scenario.as_it_ran())
    return np.array([ahead.lane_pace[1], replace(ahead, follows_forecast=False).lane_pace[1]]).T


def forecast_change(needs: Sequence[Need]) -> float | None:
    ahead, before = np.sum([_volumes(need).sum(axis=0) for need in needs], axis=0)
    return float(ahead / before - 1) if before else None


def forecast_findings(forecast: Forecast, needs: Sequence[Need]) -> Iterator[Finding]:
    if far := _far_off(needs):
        in_units = any(row.litres.any() for row in forecast.lanes)
        worst = sorted(far, key=lambda name: (-abs(math.log(max(far[name], 1e-9))), name))
        causes = [cause for name in worst if in_units and (cause := _mistaken_unit(far[name]))]
        figures = listing((f"{over_or_under(far[name] - 1)} at {name}" for name in worst), most=3)
        alert = f"against last year, the forecast is {figures}"
        alert += f", as {causes[0]} would be" if causes else ""
        advice = "Check its unit." if causes else "Check that this is meant."
        yield Finding("warning", None, None, f"A{alert[1:]}. {advice}", "Forecast", alert, True)
    if lanes := without_forecast(needs):
        yield Finding("warning", None, None, no_forecast_statement(lanes), "Forecast", "", True)
    if forecast.months < 12:
        message = (
            f"The forecast is {count(forecast.months, 'month')}. The rest of the year has the "
            "history's season at the forecast's level."
        )
        yield Finding("warning", None, None, message, "Forecast", "the forecast is under a year")


def _far_off(needs: Sequence[Need]) -> dict[str, float]:
    """The forecast over the history, for lanes, and for pools that no such lane explains."""
    volumes: dict[str, Floats] = defaultdict(lambda: np.zeros(2))
    for need in needs:
        for lane, each in zip(need.pool.lanes, _volumes(need), strict=True):
            volumes[lane.name] += each
    far = {name: ratio for name, each in volumes.items() if (ratio := _if_far(each)) is not None}
    for need in needs:
        ratio = _if_far(_volumes(need).sum(axis=0))
        if ratio is not None and not any(lane.name in far for lane in need.pool.lanes):
            far[need.pool.name] = ratio
    return far


def _if_far(volumes: Floats) -> float | None:
    ahead, before = volumes.tolist()
    return ahead / before if before and abs(ahead / before - 1) > FAR_OFF else None


def _mistaken_unit(ratio: float) -> str:
    size = abs(math.log(ratio)) if ratio else math.inf
    factor = min(_UNITS, key=lambda each: abs(math.log(each) - size))
    if abs(math.log(factor) - size) > min(_NEAR * math.log(factor), _NEAREST):
        return ""
    small, large = _UNITS[factor]
    return f"{small} taken for {large}" if ratio > 1 else f"{large} taken for {small}"


def without_forecast(needs: Sequence[Need]) -> list[str]:
    flows = [flow for need in needs for flow in need.pool.flows]
    partly = {flow.lane.name for flow in flows if flow.forecast}
    names = (
        f"{flow.lane.name} ({flow.product.name})" if flow.lane.name in partly else flow.lane.name
        for flow in flows
        if not flow.forecast
    )
    return list(dict.fromkeys(names))


def no_forecast_statement(lanes: Sequence[str]) -> str:
    goes = "it goes on as it was" if len(lanes) == 1 else "they go on as they were"
    return f"The forecast has no row for {listing(lanes, most=3)}, so {goes}."
