"""Sizes the fleet for each likely answer to the question that settles a hidden wait.

Where cycle times include the cars' wait for an order, the data cannot tell how many cars are spare.
That is a *doubt*. Its kind is "dwell" if the wait is in the days at the plant, and "cycle" if only
whole cycles are known. The user is asked how many days loading, or a round trip, really takes, and
is shown what a few answers would mean. A `Need` is the result for one pool of cars.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fleet.sizing.needs.pool_need import Need
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.tuning import QUICK_ROUND_TRIP
from fleet.sizing.needs.work.assumptions import DoubtKind
from fleet.sizing.needs.work.hidden_wait import origin_dwells
from fleet.sizing.needs.work.round_trip import mean_cycle_with_waiting

_MOST_ANSWERS = 4  # enough to show the trend; each one sizes the whole fleet again
_SLOW_LOADING_DAYS = 12  # few plants need longer to load and release a car
# A fleet that ships on time has cars waiting for at least this share of their days.
_LEAST_WAITING = 0.1


@dataclass(frozen=True)
class Answer:
    """The cars that the whole fleet needs if loading, or a round trip, takes `value` days."""

    value: int  # days
    cars_needed: int


def likely_answers(
    kind: DoubtKind, needs: Sequence[Need], cars_under: Callable[[Scenario], int]
) -> tuple[Answer, ...]:
    """Return the fleet's count for a few numbers of days, from quick to slow.

    The days are a round trip's if `kind` is "cycle", and else loading's. `needs` are those of the
    pools in doubt, and `cars_under` gives the whole fleet's count for a scenario.
    """
    scenario = needs[0].scenario
    if kind == "cycle":
        asked = {days: replace(scenario, cycle_days=days) for days in _round_trips(needs[0])}
    else:
        asked = {days: replace(scenario, loading_days=days) for days in _loading_days(needs)}
    return tuple(Answer(days, cars_under(scenario)) for days, scenario in asked.items())


def _round_trips(need: Need) -> list[int]:
    """Return likely round trips, from a quick one to just under the days seen between loads."""
    seen = mean_cycle_with_waiting(need.range.base.baseline, need.range.base.dwell)
    return _whole_days_between(QUICK_ROUND_TRIP * seen, (1 - _LEAST_WAITING) * seen)


def _loading_days(needs: Sequence[Need]) -> list[int]:
    """Return likely loading days, from the quickest to just under the dwell seen at the plants."""
    baseline = needs[0].range.base.baseline
    quickest = min(need.range.loading_days or 0 for need in needs)
    seen = np.concatenate([origin_dwells(baseline, need.pool) for need in needs]).mean()
    slowest = min(_SLOW_LOADING_DAYS, math.ceil((1 - _LEAST_WAITING) * seen))
    return _whole_days_between(quickest, max(quickest, slowest))


def _whole_days_between(fewest: float, most: float) -> list[int]:
    """Return a few evenly spaced whole days, both ends included: 3 to 12 gives 3, 6, 9, 12."""
    evenly_spaced = np.linspace(fewest, most, _MOST_ANSWERS).tolist()
    return sorted({max(1, round(days)) for days in evenly_spaced})
