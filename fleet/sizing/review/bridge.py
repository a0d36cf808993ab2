"""Explains the way from the cars now to the cars needed, cause by cause, for a waterfall chart.

The last two causes are cars that are kept and not strictly needed: the *margin* for a busier
year, and those for a *doubt*, which is something that the data cannot tell.
"""

from dataclasses import dataclass, replace
from typing import Literal

from fleet.model import Progress
from fleet.sizing.needs.needs import Needs

Cause = Literal[
    "last-year", "forecast", "growth", "closed", "changes", "reserve", "margin", "doubt"
]


@dataclass(frozen=True)
class Span:
    """One bar of the waterfall: the cars that a cause adds, or frees if it is negative."""

    step: Cause
    cars: int


def find_bridge(needs: Needs, progress: Progress) -> tuple[Span, ...]:
    """Return the steps that add up to the cars needed less the cars now."""
    stages = _stages(needs, progress)
    counts = {
        cause: sum(need.cars_plain for need in stage.pools) for cause, stage in stages.items()
    }
    counts["margin"] = sum(need.cars_without_doubt for need in needs.pools)
    counts["doubt"] = needs.cars

    # A cause that the user asked about keeps its row at 0, unless 0 only means "not known".
    is_known = all(need.cars_low is not None for need in needs.pools)
    spans, cars_before = [], needs.cars_now
    for cause, cars in counts.items():
        if cars != cars_before or (is_known and cause in stages):
            spans.append(Span(cause, cars - cars_before))
        cars_before = cars
    return tuple(spans)


def _stages(needs: Needs, progress: Progress) -> dict[Cause, Needs]:
    """Size the fleet for last year's work, and again as each part of the question is added."""
    asked = needs.scenario
    without_reserve = replace(asked, reserve=0)
    as_it_ran = without_reserve.as_it_ran()
    grown = replace(as_it_ran, growth=asked.growth)
    with_lanes_closed = replace(grown, close_lane=asked.close_lane)

    stages: dict[Cause, Needs] = {"last-year": needs.under(as_it_ran, progress, forecast=False)}
    if needs.baseline.use_forecast:
        stages["forecast"] = needs.under(as_it_ran, progress)
    if asked.growth:
        stages["growth"] = needs.under(grown, progress)
    if asked.close_lane:
        stages["closed"] = needs.under(with_lanes_closed, progress)
    if without_reserve != with_lanes_closed:  # other dwell, or full loads
        stages["changes"] = needs.under(without_reserve, progress)
    if asked.reserve:
        stages["reserve"] = needs
    return stages
