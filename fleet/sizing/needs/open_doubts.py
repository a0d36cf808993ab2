"""Sums up each open doubt for the user: the cars that hang on it, and what would settle it.

A *doubt* is something that the data cannot tell, such as whether a silent lane has closed.
`doubts.py` finds those of each pool (the lanes that use the same cars), and the pool's `Need` has
its counts for either outcome. Here the doubts of one kind are added up over all the pools that they
touch. `_REMEDIES` shows what each kind asks. The kinds "dwell" and "cycle" are *hidden waits*: a
car's wait for an order is part of its days at the plant, or of its whole cycle, and looks like
work.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from fleet.model import Fleet
from fleet.sizing.needs import doubt_statements
from fleet.sizing.needs.answers import Answer, likely_answers
from fleet.sizing.needs.doubt_statements import Counts
from fleet.sizing.needs.pool_need import Need
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.needs.work.assumptions import DoubtKind
from fleet.sizing.needs.work.fleet_now import FleetNow


class _Remedy(NamedTuple):
    """What settles one kind of doubt."""

    fact: str  # that is missing
    question: str  # that asks for the fact
    advice: str  # how to give it
    option: str | None = None  # that takes it, if it is a number


_SAME_WORK = 1.05  # work has grown if it is over this many times last year's; less is noise
_CUT_OR_FORECAST = "Cut the history with --since, or add a Forecast."
_REMEDIES: dict[DoubtKind, _Remedy] = {
    "dwell": _Remedy(
        "the days that loading really takes",
        "How many days does the plant need to turn a car?",
        "Add --loading-days N, or Loading Days in the Fleet List.",
        "--loading-days",
    ),
    "cycle": _Remedy(
        "the days that a round trip really takes",
        "How many days is a round trip, when the car does not wait for an order?",
        "Add --cycle-days N.",
        "--cycle-days",
    ),
    "silent": _Remedy(
        "whether shipping has stopped for good", "Has shipping stopped for good?", _CUT_OR_FORECAST
    ),
    "opened": _Remedy(
        "whether the new pace will hold", "Will the new pace hold?", _CUT_OR_FORECAST
    ),
    "step": _Remedy(
        "whether the change will last",
        "Will the change last?",
        "Cut the history there with --since, or for loads add a Forecast.",
    ),
    "beyond-forecast": _Remedy(
        "the volume after the forecast ends",
        "What is the volume after the forecast ends?",
        "Extend the Forecast.",
    ),
    "unlisted": _Remedy(
        "whether the unlisted cars have gone back",
        "Have the unlisted cars gone back?",
        "Add --unlisted gone, or list the cars in Cost Per Car.",
    ),
}


@dataclass(frozen=True)
class Doubt:
    """One thing that the data cannot tell, with the cars of the pools that it touches."""

    kind: DoubtKind
    # Pools, lanes that fell silent or opened, or places whose dwell changed.
    places: tuple[str, ...]
    cars_low: int | None  # if it turns out low; None if the data gives no figure for that
    cars_high: int  # if it turns out high
    cars_needed: int  # the count to act on until it is settled
    statement: str = ""  # the sentences that tell the user of it
    answers: tuple[Answer, ...] = ()  # the whole fleet's count for likely values of `option`
    risk: str = ""  # the part of the statement that says that a slow answer takes more cars

    @property
    def fact(self) -> str:
        return _REMEDIES[self.kind].fact

    @property
    def question(self) -> str:
        return _REMEDIES[self.kind].question

    @property
    def advice(self) -> str:
        return _REMEDIES[self.kind].advice

    @property
    def option(self) -> str | None:
        """The flag that settles a hidden wait. Other doubts have none."""
        return _REMEDIES[self.kind].option


def state_doubts(
    fleet: Fleet, needs: Sequence[Need], now: FleetNow, cars_under: Callable[[Scenario], int]
) -> tuple[Doubt, ...]:
    """List the doubts that bear on the count, with the most cars at stake first.

    One with no low count comes last. `cars_under` gives the whole fleet's count for another
    scenario.
    """
    doubts = []
    for kind in _REMEDIES:
        if touched := [need for need in needs if _touches(need, kind)]:
            doubt = _doubt_across(fleet, touched, kind)
            if doubt.option:
                doubt = _with_answers(doubt, touched, needs, cars_under)
            doubts.append(doubt)
    if now.in_doubt.any():
        doubts.append(_unlisted_doubt(fleet, needs, now))
    return tuple(sorted(doubts, key=_cars_at_stake, reverse=True))


def _cars_at_stake(doubt: Doubt) -> int:
    """Return the cars between a doubt's low and high counts, or -1 if it has no low count."""
    if doubt.cars_low is None:
        return -1
    return doubt.cars_high - doubt.cars_low


def _touches(need: Need, kind: DoubtKind) -> bool:
    """Return whether a doubt of this kind changes the pool's count, or that of its months."""
    if not any(assumption.kind == kind for assumption in need.range.assumptions):
        return False
    if kind == "cycle":
        return need.range.has_no_low_end
    if kind == "step":
        return True  # even if the year's count is the same, the months' counts may differ
    counts = _pool_counts(need, kind)
    return counts.low != counts.high


def _doubt_across(fleet: Fleet, needs: Sequence[Need], kind: DoubtKind) -> Doubt:
    """Add up one kind of doubt over the pools that it touches."""
    assumptions = [
        assumption
        for need in needs
        for assumption in need.range.assumptions
        if assumption.kind == kind
    ]
    places = tuple(
        dict.fromkeys(place for assumption in assumptions for place in assumption.places)
    )
    total = Counts(*np.sum([_pool_counts(need, kind) for need in needs], axis=0).tolist())
    statement = doubt_statements.statement(fleet, kind, places, total, assumptions, needs)
    low = None if kind == "cycle" else total.low
    return Doubt(kind, places, low, total.high, total.cars, statement)


def _pool_counts(need: Need, kind: DoubtKind) -> Counts:
    """Return a pool's counts for one kind of doubt.

    For the doubt about the time past the forecast, they are those of the first whole year past it.
    """
    if kind == "beyond-forecast":
        # `sure` has each month's cars that are needed however the doubts turn out.
        cars, sure, _ = need.by_month(12 * need.years)
        high = need.in_year(need.years - 1).cars_high
        return Counts(int(sure[-12:].max()), high, int(cars[-12:].max()))
    low = min(need.range.low_by(kind) or 0, need.cars)
    if kind == "dwell" and need.range.held_back:
        low = need.cars  # it ran full even with quick loading, so no answer would free a car
    return Counts(low, max(need.range.high_by_doubts, need.cars), need.cars)


def _with_answers(
    doubt: Doubt,
    touched: Sequence[Need],
    needs: Sequence[Need],
    cars_under: Callable[[Scenario], int],
) -> Doubt:
    """Return a doubt about hidden waiting, with the count for each likely value of its option.

    `touched` are the needs of the pools in doubt, and `needs` those of the whole fleet.
    """
    answers = likely_answers(doubt.kind, touched, cars_under)
    fleet, cars = needs[0].range.base.baseline.fleet, sum(need.cars for need in needs)
    sentences = [doubt.statement]
    if doubt.kind == "cycle":  # which has no low end of its own to tell
        sentences.append(doubt_statements.if_round_trip_is(fleet, answers[0], cars))
    risk = ""
    if answers[-1].cars_needed > cars and any(map(_has_more_work_per_car, touched)):
        risk = doubt_statements.if_the_answer_is_slow(answers[-1], cars)
        sentences.append(risk)
    else:
        # Answers far over today's cars would only count the waiting as work. The first is kept, to
        # show from how many days no car is spare.
        too_slow = [answer for answer in answers if answer.cars_needed > cars]
        answers = tuple(answer for answer in answers if answer not in too_slow[1:])
    return replace(doubt, statement=" ".join(sentences), answers=answers, risk=risk)


def _has_more_work_per_car(need: Need) -> bool:
    """Return whether last year is no proof that today's cars will do.

    It is none if the work grows, or if the work would keep more cars out than the pool has today.
    """
    counts = need.range
    return counts.growth > _SAME_WORK or counts.raised.mean_cars_out > _SAME_WORK * counts.today


def _unlisted_doubt(fleet: Fleet, needs: Sequence[Need], now: FleetNow) -> Doubt:
    """Build the doubt about running cars that Cost Per Car, the table of leases, lacks.

    Its counts are of the listed cars needed: low if the unlisted cars are all still there, and high
    if they have all gone back.
    """
    places, low, high, counted_on = [], 0, 0, 0
    for need in needs:
        if unlisted := int(now.in_doubt[need.range.base.pool.cars].sum()):
            places.append(need.pool.name)
            low += max(0, need.cars - unlisted)
            high += need.cars
            counted_on += need.unlisted
    names = sorted(fleet.cars[car].name for car in np.flatnonzero(now.in_doubt))
    statement = doubt_statements.unlisted(names, counted_on, others_spare=high - low)
    return Doubt("unlisted", tuple(places), low, high, high - counted_on, statement)
