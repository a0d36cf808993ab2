"""From the cars now to the cars needed, one cause at a time."""

from dataclasses import dataclass, replace
from typing import Literal

from fleet.model import Progress
from fleet.sizing.needs.needs import Needs

Cause = Literal["last-year", "forecast", "growth", "changes", "reserve", "doubt"]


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
    if asked.growth:
        grown = replace(bare.as_it_ran(), growth=asked.growth)
        stages.append(("growth", needs.under(grown, progress)))
    if replace(bare, growth=0) != bare.as_it_ran():
        stages.append(("changes", needs.under(bare, progress)))
    if asked.reserve:
        stages.append(("reserve", needs))
    spans, cars = [], needs.cars_now
    for cause, stage in stages:
        spans.append(Span(cause, _sure(stage) - cars))
        cars += spans[-1].cars
    return (*spans, Span("doubt", needs.cars - cars)) if needs.cars != cars else tuple(spans)


def _sure(needs: Needs) -> int:
    """Where nothing gives a low end, nothing can be said to be held back."""
    return sum(
        need.cars if need.cars_low is None else min(need.cars, need.range.low_by_doubts)
        for need in needs.pools
    )
