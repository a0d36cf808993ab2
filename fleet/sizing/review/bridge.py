"""From the cars now to the cars needed, one cause at a time."""

from dataclasses import dataclass, replace
from typing import Literal

from fleet.model import Progress
from fleet.sizing.needs.needs import Needs

Cause = Literal[
    "last-year", "forecast", "growth", "closed", "changes", "reserve", "margin", "doubt"
]


@dataclass(frozen=True)
class Span:
    """What one cause adds to the count."""

    step: Cause
    cars: int


def find_bridge(needs: Needs, progress: Progress) -> tuple[Span, ...]:
    """Each cause is sized on top of those before it, with every doubt at its low end."""
    asked, forecast = needs.scenario, needs.baseline.use_forecast
    bare = replace(asked, reserve=0)
    stages: list[tuple[Cause, Needs]] = [
        ("last-year", needs.under(bare.as_it_ran(), progress, forecast=False))
    ]
    if forecast:
        stages.append(("forecast", needs.under(bare.as_it_ran(), progress)))
    grown = replace(bare.as_it_ran(), growth=asked.growth)
    if asked.growth:
        stages.append(("growth", needs.under(grown, progress)))
    closed = replace(grown, close_lane=asked.close_lane)
    if asked.close_lane:
        stages.append(("closed", needs.under(closed, progress)))
    if bare != closed:
        stages.append(("changes", needs.under(bare, progress)))
    if asked.reserve:
        stages.append(("reserve", needs))
    counts = [(cause, sum(need.cars_plain for need in stage.pools)) for cause, stage in stages]
    counts.append(("margin", sum(need.cars_without_doubt for need in needs.pools)))
    counts.append(("doubt", needs.cars))

    # A cause that she asked about keeps its row at 0, unless 0 only means "not known".
    known = all(need.cars_low is not None for need in needs.pools)
    kept_at_zero = {cause for cause, _ in stages} if known else set()
    spans, before = [], needs.cars_now
    for cause, cars in counts:
        if cars != before or cause in kept_at_zero:
            spans.append(Span(cause, cars - before))
        before = cars
    return tuple(spans)
