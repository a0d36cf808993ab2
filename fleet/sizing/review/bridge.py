"""Explains the way from the cars now to the cars needed, cause by cause, for a waterfall chart.

For example: 100 cars now, 20 spare at last year's volume, 8 more for growth and 4 as a margin make
92 needed. `Needs` has the cars that each pool (a group of lanes that share cars) needs under one
`Scenario`, which is the user's options. `Needs.under` sizes the fleet again for another scenario.
"""

from dataclasses import dataclass, replace
from typing import Literal

from fleet.model import Progress
from fleet.sizing.needs.needs import Needs

# In the order of the chart. The last two are cars that are kept, though not strictly needed.
Cause = Literal[
    "last-year",  # the cars that are spare or lacking, if last year's work came again
    "forecast",  # the forecast's volume in place of last year's
    "growth",  # `--growth`
    "closed",  # `--close-lane`
    "changes",  # other days at the plant or at the customers, or full loads
    "reserve",  # cars to stand in for those in the repair shop
    "margin",  # cars for a year that is busier than expected
    "doubt",  # cars for something that the data cannot tell, such as whether a lane has closed
]


@dataclass(frozen=True)
class Span:
    """One bar of the waterfall: the cars that a cause adds, or frees if it is negative."""

    step: Cause
    cars: int


def find_bridge(needs: Needs, progress: Progress) -> tuple[Span, ...]:
    """Return the steps that add up to the cars needed less the cars now."""
    stages = _stages(needs, progress)
    # The running count after each cause. `cars_plain` has no cars for the margin or for a doubt.
    counts = {
        cause: sum(need.cars_plain for need in stage.pools) for cause, stage in stages.items()
    }
    counts["margin"] = sum(need.cars_without_doubt for need in needs.pools)
    counts["doubt"] = needs.cars

    # A cause that was sized keeps its row even at 0 cars, so that the user sees it has no effect.
    # But where the data gives a pool no low end (`cars_low`), 0 may only mean "not known".
    is_known = all(need.cars_low is not None for need in needs.pools)
    spans, cars_before = [], needs.cars_now
    for cause, cars in counts.items():
        if cars != cars_before or (is_known and cause in stages):
            spans.append(Span(cause, cars - cars_before))
        cars_before = cars
    return tuple(spans)


def _stages(needs: Needs, progress: Progress) -> dict[Cause, Needs]:
    """Size the fleet for last year's work, and again as each cause that applies is added."""
    asked = needs.scenario
    without_reserve = replace(asked, reserve=0)
    as_it_ran = without_reserve.as_it_ran()  # with none of the user's changes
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
