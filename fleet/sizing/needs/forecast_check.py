"""Compares the user's forecast with the last 12 months, and warns of what looks like a mistake.

It points out volumes that are far off, a likely mix-up of units, lanes that have no row, and a
forecast of under a year. A `Need` is the result for one pool, which is the lanes that use the same
cars. A *flow* is one product on one lane.
"""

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

# Figures in the first unit, if taken for the second, are too large by the key's factor.
_UNIT_MIX_UPS = {
    2.20462: ("pounds", "kilograms"),
    3.78541: ("litres", "gallons"),
    4.54609: ("litres", "imperial gallons"),
    12: ("a year's volume", "a month's"),
    42: ("gallons", "barrels"),
    158.987: ("litres", "barrels"),
    1000: ("units", "thousands"),
}
# The volume may really change too, so a ratio need only be near such a factor: within about 8% of
# 2.2, and 22% of 12 or more. Their logarithms may differ by this share of the factor's, and by no
# more than this much.
_NEAR_SHARE = 0.1
_NEAR_AT_MOST = 0.2


def _daily_litres(need: Need) -> Floats:
    """Return a row for each of a pool's lanes: its litres a day in the year ahead, and before."""
    base = need.range.base
    ahead = Workload(base.baseline, base.pool, base.scenario.as_it_ran())
    before = replace(ahead, follows_forecast=False)
    return np.array([ahead.lane_pace.litres, before.lane_pace.litres]).T


def forecast_change(needs: Sequence[Need]) -> float | None:
    """Return the change in volume from the last 12 months to the next: 0.1 is a tenth more.

    Return None if nothing shipped in the last 12 months.
    """
    ahead, before = np.sum([_daily_litres(need).sum(axis=0) for need in needs], axis=0)
    return float(ahead / before - 1) if before else None


def forecast_findings(forecast: Forecast, needs: Sequence[Need]) -> Iterator[Finding]:
    """Warn of a forecast that is far from the history, leaves lanes out or is under a year."""
    if ratios := _far_off_ratios(needs):
        yield _far_off_finding(forecast, ratios)
    if lanes := without_forecast(needs):
        message = no_forecast_statement(lanes)
        yield Finding("warning", None, None, message, "Forecast", in_answer=True)
    if forecast.months < 12:
        message = (
            f"The forecast is {count(forecast.months, 'month')}. The rest of the year has the "
            "history's season at the forecast's level."
        )
        yield Finding("warning", None, None, message, "Forecast", "the forecast is under a year")


def _far_off_finding(forecast: Forecast, ratios: dict[str, float]) -> Finding:
    """Name the places that are furthest off, and a mix-up of units that would explain one."""
    worst_first = sorted(ratios, key=lambda name: (-abs(math.log(max(ratios[name], 1e-9))), name))
    figures = [f"{over_or_under(ratios[name] - 1)} at {name}" for name in worst_first]
    comparison = f"last year, the forecast is {listing(figures, most=3)}"
    advice = "Check that this is meant."
    has_volumes = any(row.litres.any() for row in forecast.lanes)  # loads have no unit to mistake
    if has_volumes:
        for name in worst_first:
            if mix_up := _unit_mix_up(ratios[name]):
                comparison += f", as {mix_up} would be"
                advice = "Check its unit."
                break
    message, alert = f"Against {comparison}. {advice}", f"against {comparison}"
    return Finding("warning", None, None, message, "Forecast", alert, in_answer=True)


def _far_off_ratios(needs: Sequence[Need]) -> dict[str, float]:
    """Return, by name, the forecast's volume over the history's for each lane that is far off.

    A pool that is far off is listed too, unless one of its lanes already is.
    """
    by_lane: dict[str, Floats] = defaultdict(lambda: np.zeros(2))
    for need in needs:
        for lane, litres in zip(need.pool.lanes, _daily_litres(need), strict=True):
            by_lane[lane.name] += litres
    ratios = {}
    for name, litres in by_lane.items():
        ahead, before = litres.tolist()
        if _is_far_off(ahead, before):
            ratios[name] = ahead / before
    for need in needs:
        ahead, before = _daily_litres(need).sum(axis=0).tolist()
        if _is_far_off(ahead, before) and not any(lane.name in ratios for lane in need.pool.lanes):
            ratios[need.pool.name] = ahead / before
    return ratios


def _is_far_off(ahead: float, before: float) -> bool:
    return before != 0 and abs(ahead / before - 1) > FAR_OFF


def _unit_mix_up(ratio: float) -> str:
    """Name the mix-up of units that gives about this ratio, or return "" if none does."""
    if not ratio:
        return ""
    log_ratio = abs(math.log(ratio))
    nearest = min(_UNIT_MIX_UPS, key=lambda factor: abs(math.log(factor) - log_ratio))
    if abs(math.log(nearest) - log_ratio) > min(_NEAR_SHARE * math.log(nearest), _NEAR_AT_MOST):
        return ""
    small, large = _UNIT_MIX_UPS[nearest]
    return f"{small} taken for {large}" if ratio > 1 else f"{large} taken for {small}"


def without_forecast(needs: Sequence[Need]) -> list[str]:
    """Name the lanes that have no row in the forecast.

    Where only one of a lane's products has none, that is named with it, as in "A - B (RUM)".
    """
    flows = [flow for need in needs for flow in need.pool.flows]
    lanes_with_a_row = {flow.lane.name for flow in flows if flow.forecast}
    names = []
    for flow in flows:
        if flow.lane.name not in lanes_with_a_row:
            names.append(flow.lane.name)
        elif not flow.forecast:
            names.append(f"{flow.lane.name} ({flow.product.name})")
    return list(dict.fromkeys(names))


def no_forecast_statement(lanes: Sequence[str]) -> str:
    goes = "it goes on as it was" if len(lanes) == 1 else "they go on as they were"
    return f"The forecast has no row for {listing(lanes, most=3)}, so {goes}."
